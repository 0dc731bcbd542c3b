import { Parcel, ParcelTotal, WaveRow } from "../../generated/solvers.js";
import type { Chart, Trend } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { AXES, type Grid } from "../../mesh/grid.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { SPHERE } from "../drag.js";
import type { Parcels } from "../injection/parcels.js";
import { dotsOf, histogramChart, histogramOf, sizesOfSums } from "../injection/spectrum.js";
import type { Model } from "../solver.js";
import type { BreakupConfig } from "./keys.js";
import { BreakupScheme } from "./scheme.js";

const UNITS = { d32: "m", d10: "m", d43: "m", drops: "", mass: "kg" };
/** Shares of the mass that are worth a warning. */
const NOTABLE_BANK = 0.2,
  NOTABLE_CHANGE = 0.2;

export class BreakupModel implements Model {
  readonly method: string;
  readonly grid: Grid = { cells: [], min: [], max: [] };
  readonly quantities: Quantity[] = Object.entries(UNITS).map(([name, unit]) => ({ name, unit, featured: true }));
  readonly trends: Trend[] = [
    { name: "mean diameters", y: { name: "diameter", unit: "m", log: true }, diagnostics: ["d32", "d10"] },
    { name: "drops over time", y: { name: "number", unit: "", log: true }, diagnostics: ["drops", "parcels"] },
    { name: "penetration over time", y: { name: "x", unit: "m" }, diagnostics: ["centre_x", "max_x"] },
  ];
  private readonly scheme: BreakupScheme;
  private readonly parcels: Parcels;

  constructor(
    private readonly config: BreakupConfig,
    runtime: Runtime,
  ) {
    this.method = config.method.name;
    this.scheme = new BreakupScheme(config, runtime);
    this.parcels = this.scheme.kernels.parcels;
  }

  advance(time: number, maxDt: number): number {
    return this.scheme.advance(time, maxDt);
  }

  field(name: string): Float64Array {
    return Float64Array.of(this.diagnostics()[name]!);
  }

  diagnostics(): Record<string, number> {
    const { parcels, scheme } = this,
      unit = SPHERE * this.config.particles.density,
      { total, totals } = scheme.kernels,
      of = (index: number): number => totals.values[index]!;
    total.run();
    return {
      parcels: parcels.count,
      ...sizesOfSums(totals.values, of(ParcelTotal.leastRadius), of(ParcelTotal.mostRadius)),
      mass: unit * of(ParcelTotal.cubes),
      banked_mass: unit * of(ParcelTotal.banks),
      ...Object.fromEntries(AXES.map((axis, k) => [`momentum_${axis}`, unit * of(ParcelTotal.u + k)])),
      ...Object.fromEntries(
        AXES.map((axis, k) => [`centre_${axis}`, of(ParcelTotal.x + k) / (of(ParcelTotal.cubes) || 1)]),
      ),
      max_x: parcels.count > 0 ? of(ParcelTotal.mostX) : 0,
      ...scheme.injection.totals,
      ...scheme.counts,
    };
  }

  /** With the wave that each drop has now, whether or not it breaks. */
  particles(): Fields {
    const { parcels, scheme } = this,
      { waves, moved } = scheme.kernels,
      row = (index: number): Float64Array => moved.array(index).slice(0, parcels.count);
    parcels.padTile();
    waves.parameters.time = scheme.clock.time;
    waves.items = parcels.tiles;
    waves.run();
    return {
      ...parcels.fields(),
      banked_volume: parcels.read(Parcel.bank).map((bank) => SPHERE * bank),
      weber: row(WaveRow.weber),
      ohnesorge: row(WaveRow.ohnesorge),
      wavelength: row(WaveRow.wavelength),
      growth_rate: row(WaveRow.growthRate),
      breakup_time: row(WaveRow.rate).map((rate) => 1 / rate),
    };
  }

  /** `drops` can be given to an injector. Its counts include the banks, so that it holds all the liquid. */
  tables(): Record<string, Fields> {
    const { weight, id: _, ...columns } = this.parcels.fields(),
      { radii } = this.parcels.sized(),
      banks = this.parcels.array(Parcel.bank),
      count = weight!.map((own, i) => own * (1 + banks[i]! / (radii[i]! * radii[i]! * radii[i]!)));
    return { sizes: histogramOf(this.parcels.sized()), drops: { ...columns, count } };
  }

  charts(): Chart[] {
    const { parcels } = this,
      x = { name: "x", unit: "m" },
      places = parcels.read(Parcel.x),
      diameters = this.parcels.sized().radii.map((radius) => 2 * radius);
    return [
      histogramChart(this.parcels.sized()),
      { name: "places", x, y: { name: "y", unit: "m" }, curves: [dotsOf(places, parcels.read(Parcel.y))] },
      { name: "sizes along x", x, y: { name: "diameter", unit: "m", log: true }, curves: [dotsOf(places, diameters)] },
    ];
  }

  warnings(): string[] {
    const {
      mass,
      mass_in: given,
      banked_mass: banked,
    } = this.diagnostics() as Record<"mass" | "mass_in" | "banked_mass", number>;
    return [
      banked > NOTABLE_BANK * mass &&
        `${brief((100 * banked) / mass, 2)} % of the liquid has been stripped but makes no whole child. It counts in the mass, and not in the sizes.`,
      Math.abs(mass - given) > NOTABLE_CHANGE * given &&
        `By chance the liquid's mass is ${brief(mass / given, 3)} times what was injected. Use more parcels, or method: conservative.`,
    ].filter((warning) => warning !== false);
  }

  save(): Fields {
    return this.scheme.save();
  }

  restore(arrays: Fields): void {
    this.scheme.restore(arrays);
  }
}
