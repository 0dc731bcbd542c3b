import { PipeCount, PipeDrop, PipeGas } from "../../generated/solvers.js";
import type { Chart } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { type Grid, cellCentre } from "../../mesh/grid.js";
import { cos, sin } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { type Sized, histogramChart, histogramOf } from "../injection/spectrum.js";
import { lineOf } from "../line-gas.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model } from "../solver.js";
import { Averages } from "./averages.js";
import { VALID_FRACTION } from "./faults.js";
import type { PipeConfig } from "./keys.js";
import { MEAN_QUANTITIES, QUANTITIES, fieldsOf, presentParts } from "./readings.js";
import { PipeScheme } from "./scheme.js";

/** A cell with fewer parcels than this makes noise in the gas, if its drops take up more than `FELT`. */
const FEW_PARCELS = 50,
  FELT = 1e-3;

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value));

export class PipeModel implements Model {
  readonly method: string;
  readonly grid: Grid;
  readonly quantities: Quantity[];
  private readonly scheme: PipeScheme;
  private readonly averages?: Averages;
  private readonly peak = { peak_volume_fraction: 0 };
  private cached?: Fields;

  constructor(
    private readonly config: PipeConfig,
    runtime: Runtime,
  ) {
    this.method = config.collisions.model === "none" ? "FVCF and PIC" : "FVCF and PIC-DSMC";
    this.grid = lineOf(config.mesh);
    this.scheme = new PipeScheme(config, this.grid, runtime);
    this.averages = config.averages && new Averages(this.scheme.kernels, config.averages.start, this.grid.cells[0]!);
    this.quantities = this.averages ? [...QUANTITIES, ...MEAN_QUANTITIES] : QUANTITIES;
    this.notePeak();
  }

  advance(time: number, maxDt: number): number {
    const dt = this.scheme.advance(time, maxDt);
    this.averages?.add(time, dt);
    this.notePeak();
    this.cached = undefined;
    return dt;
  }

  field(name: string): Float64Array {
    return this.fields[name]!.slice();
  }

  diagnostics(): Record<string, number> {
    const { scheme, fields } = this,
      { drops, row, pipe } = scheme.kernels,
      total = (values: Float64Array): number =>
        scheme.area * pipe.values.spacing * values.reduce((sum, own) => sum + own),
      radii = drops.array(PipeDrop.radius),
      [us, vs, ws] = [PipeDrop.u, PipeDrop.v, PipeDrop.w].map((array) => drops.array(array)) as [
        Float64Array,
        Float64Array,
        Float64Array,
      ],
      unit = this.config.particles.density * scheme.unitVolume;
    let [mass, momentum, energy] = [0, 0, 0];
    for (let i = 0, { count } = drops; i < count; i++) {
      const cube = radii[i]! * radii[i]! * radii[i]!;
      mass += cube;
      momentum += cube * us[i]!;
      energy += cube * (us[i]! * us[i]! + vs[i]! * vs[i]! + ws[i]! * ws[i]!);
    }
    return {
      parcels: drops.count,
      parcel_weight: scheme.state.weight,
      mass: unit * mass,
      momentum_x: unit * momentum,
      energy: (unit * energy) / 2,
      gas_mass: total(row("gas", PipeGas.mass)),
      gas_momentum_x: total(row("gas", PipeGas.momentum)),
      ...scheme.injection.totals,
      ...scheme.totals,
      max_volume_fraction: largest(fields.volume_fraction!),
      ...this.peak,
      ...(this.averages && {
        max_average_volume_fraction: largest(fields.average_volume_fraction!),
        max_average_gas_pressure: largest(fields.average_gas_pressure!),
      }),
    };
  }

  particles(): Fields {
    const { drops } = this.scheme.kernels;
    return {
      x: drops.read(PipeDrop.x),
      ...{ velocity_x: drops.read(PipeDrop.u), velocity_y: drops.read(PipeDrop.v), velocity_z: drops.read(PipeDrop.w) },
      diameter: this.sized().radii.map((radius) => 2 * radius),
    };
  }

  tables(): Record<string, Fields> {
    return { sizes: histogramOf(this.sized()) };
  }

  charts(): Chart[] {
    const { spacing } = this.scheme.kernels.pipe.values,
      walk = (part: (angle: number) => number): number[] => {
        let sum = 0;
        return [0, ...this.scheme.shape.angles.map((angle) => (sum += spacing * part(angle)))];
      },
      line = { x: walk(cos), y: walk(sin) };
    return [
      {
        name: "line of the pipe",
        x: { name: "distance", unit: "m" },
        y: { name: "elevation", unit: "m" },
        curves: [line],
      },
      histogramChart(this.sized()),
    ];
  }

  warnings(): string[] {
    const { peak_volume_fraction: peak } = this.peak,
      fractions = this.fields.volume_fraction!,
      most = largest(fractions),
      cell = fractions.indexOf(most),
      starts = this.scheme.kernels.starts(PipeCount.start),
      parcels = starts[cell + 1]! - starts[cell]!;
    return [
      peak > VALID_FRACTION &&
        `The drops have taken up ${brief(peak, 3)} of a cell. The model holds up to about ${VALID_FRACTION}.`,
      most > FELT &&
        parcels < FEW_PARCELS &&
        `The fullest cell, at x = ${brief(cellCentre(this.grid, 0, cell), 4)}, has only ${parcels} parcels, and their noise drives the gas. Lower parcels.weight.`,
    ].filter((warning) => warning !== false);
  }

  save(): Fields {
    return { ...this.scheme.save(), ...this.averages?.save(), ...savedNumbers(this.peak) };
  }

  restore(arrays: Fields): void {
    this.scheme.restore(arrays);
    this.averages?.restore(arrays);
    restoreNumbers(arrays, this.peak);
    this.cached = undefined;
  }

  /** Until the averaging begins, a mean is the present value. */
  private get fields(): Fields {
    if (this.cached) return this.cached;
    const { scheme } = this,
      { density } = this.config.particles,
      parts = presentParts(scheme),
      means = Object.entries(fieldsOf(scheme, this.averages?.means() ?? parts, density));
    return (this.cached = {
      ...fieldsOf(scheme, parts, density),
      ...Object.fromEntries(means.map(([name, values]) => [`average_${name}`, values])),
    });
  }

  private notePeak(): void {
    const voidage = this.scheme.kernels.row("gas", PipeGas.voidage);
    for (let cell = 0; cell < voidage.length; cell++)
      this.peak.peak_volume_fraction = Math.max(this.peak.peak_volume_fraction, 1 - voidage[cell]!);
  }

  private sized(): Sized {
    const { kernels, state } = this.scheme;
    return { radii: kernels.drops.array(PipeDrop.radius).subarray(0, kernels.drops.count), weights: state.weight };
  }
}
