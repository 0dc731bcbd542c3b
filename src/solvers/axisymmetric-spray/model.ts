import type { Chart } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import type { Grid } from "../../mesh/grid.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { SPHERE } from "../drag.js";
import { dotsOf, histogramChart, histogramOf, meanSizes } from "../injection/spectrum.js";
import type { Model } from "../solver.js";
import type { AxisymmetricConfig } from "./keys.js";
import { type Constants, type Lattice, constantsOf, latticeOf } from "./problem.js";
import { referenceAt } from "./reference.js";
import { AxisymmetricScheme } from "./scheme.js";

const QUANTITIES: Quantity[] = [
  { name: "gas_temperature", unit: "K", featured: true },
  { name: "gas_cooling", unit: "K/s", featured: true },
  { name: "volume_fraction", unit: "", featured: false },
];
const DIFFERENCE: Quantity = { name: "relative_difference", unit: "", featured: true, everywhere: true };
/** Central differences can oscillate above this cell Peclet number. */
const MONOTONE_PECLET = 2;

export class AxisymmetricModel implements Model {
  readonly method: string;
  readonly grid: Grid;
  readonly quantities: Quantity[];
  private readonly lattice: Lattice;
  private readonly constants: Constants;
  private readonly scheme: AxisymmetricScheme;
  private readonly reference?: Float64Array;

  constructor(
    private readonly config: AxisymmetricConfig,
    runtime: Runtime,
  ) {
    this.method = config.method.name;
    this.lattice = latticeOf(config);
    this.constants = constantsOf(config);
    this.grid = this.lattice.nodes;
    this.scheme = new AxisymmetricScheme(config, this.lattice, this.constants, runtime);
    this.reference = config.reference && referenceAt(config.reference, this.lattice);
    this.quantities = this.reference ? [...QUANTITIES, DIFFERENCE] : QUANTITIES;
  }

  advance(time: number, maxDt: number): number {
    return this.scheme.advance(time, maxDt);
  }

  field(name: string): Float64Array {
    const { gas, cloud } = this.scheme;
    if (name === "gas_cooling") return cloud.atNodes()[0]!;
    if (name === "volume_fraction") return cloud.atNodes()[1]!.map((cubes) => SPHERE * cubes);
    const temperature = gas.mesh.read(gas.temperature);
    return name === DIFFERENCE.name
      ? this.reference!.map((own, node) => (own - temperature[node]!) / own)
      : temperature;
  }

  diagnostics(): Record<string, number> {
    const { scheme, reference } = this,
      { parcels } = scheme.cloud,
      [axial, radial] = this.lattice.spacing,
      temperature = this.field("gas_temperature"),
      mass = SPHERE * this.config.particles.density * parcels.cubesFrom(0),
      squares = reference?.reduce((sum, own, node) => sum + (own - temperature[node]!) * (own - temperature[node]!), 0);
    return {
      min_gas_temperature: temperature.reduce((least, own) => Math.min(least, own)),
      heat_deficit: this.heatDeficit(temperature),
      ...(reference && { error_norm: Math.sqrt(squares! * axial * radial) }),
      ...meanSizes(parcels.sized()),
      mass,
      mass_evaporated: scheme.injection.totals.mass_in - scheme.totals.mass_out - mass,
      ...scheme.injection.totals,
      ...scheme.totals,
    };
  }

  particles(): Fields {
    return this.scheme.cloud.fields();
  }

  tables(): Record<string, Fields> {
    const { cells, nodes, spacing } = this.lattice,
      width = nodes.cells[0]!,
      temperature = this.field("gas_temperature");
    return {
      sizes: histogramOf(this.scheme.cloud.parcels.sized()),
      nodes: {
        x: temperature.map((_, node) => cells.min[0]! + (node % width) * spacing[0]),
        y: temperature.map((_, node) => Math.floor(node / width) * spacing[1]),
        gas_temperature: temperature,
      },
    };
  }

  charts(): Chart[] {
    const { x: places, y, diameter } = this.particles(),
      x = { name: "x", unit: "m" };
    return [
      { name: "places", x, y: { name: "y", unit: "m" }, curves: [dotsOf(places!, y!)] },
      { name: "sizes along x", x, y: { name: "diameter", unit: "m" }, curves: [dotsOf(places!, diameter!)] },
      histogramChart(this.scheme.cloud.parcels.sized()),
    ];
  }

  warnings(): string[] {
    const peclet = (this.config.gas.velocity[0]! * this.lattice.spacing[0]) / this.constants.diffusivity;
    return peclet > MONOTONE_PECLET * (1 + 1e-9)
      ? [
          `The cell Peclet number along x is ${brief(peclet, 3)}. Above ${MONOTONE_PECLET} the temperature can oscillate upstream of a sharp sink; ${Math.ceil((this.lattice.cells.cells[0]! * peclet) / MONOTONE_PECLET - 1e-9)} cells would prevent that.`,
        ]
      : [];
  }

  save(): Fields {
    return this.scheme.save();
  }

  restore(arrays: Fields): void {
    this.scheme.restore(arrays);
  }

  /** U times the integral of T_in - T over the outlet, in rings that end midway between the nodes. */
  private heatDeficit(temperature: Float64Array): number {
    const { gas, clock } = this.scheme,
      { nodes, cells, spacing } = this.lattice;
    return gas.inletAt(clock.time).reduce((sum, inlet, j) => {
      const outer = Math.min(j + 0.5, cells.cells[1]!) * spacing[1],
        inner = Math.max(j - 0.5, 0) * spacing[1],
        deficit = inlet - temperature[(j + 1) * nodes.cells[0]! - 1]!;
      return sum + this.config.gas.velocity[0]! * Math.PI * (outer * outer - inner * inner) * deficit;
    }, 0);
  }
}
