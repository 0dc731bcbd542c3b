// What a steady run gives: the long averages of its cells, as fields, profiles and integrals over sections.
import { distinct } from "../../case/columns.js";
import { MeanArray, PdfCrossing, PdfDropMoment, PdfDropSum, PdfSum } from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Chart } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import { type MeanFlow, centresOf } from "../mean-flow/mean-flow.js";
import { MOST_SECTIONS, Sections, checkSection } from "../sections.js";
import { DROP_SUMS, type Droplets } from "./droplets.js";
import { type GasParticles, blender } from "./gas-particles.js";
import { ringOf, volumesOf } from "./geometry.js";
import type { JointPdfConfig } from "./keys.js";
import { GAS_QUANTITIES, SPRAY_QUANTITIES, WEIGHTINGS } from "./quantities.js";

/** The arrays: the gas's sums, the mean velocity and the pressure, and the droplets' sums. */
const VELOCITY = PdfSum.arrays,
  PRESSURE = VELOCITY + 2,
  DROPS = PRESSURE + 1;
/** Without sections or measurements, profiles are taken at these shares of the length. */
const USUAL_SECTIONS = [0.05, 0.1, 0.2, 0.4, 0.6];

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** The x of the sections, which include those of the measurements. */
export function placesOf({ sections = [], measured = [], spray }: JointPdfConfig, ends: number[]): number[] {
  for (const [k, x] of sections.entries()) checkSection(x, ends, ["sections", k]);
  for (const [k, table] of measured.entries()) {
    const given = (list: Quantity[]): Quantity | undefined => list.find(({ name }) => table[name]),
      ofSpray = given(SPRAY_QUANTITIES);
    for (const x of table.x!) checkSection(x, ends, ["measured", k, "x"]);
    if (!given(GAS_QUANTITIES) && !ofSpray)
      throw caseError(["measured", k], "it has no column with the name of a field, such as gas_velocity_x");
    if (ofSpray && !spray) throw caseError(["measured", k, ofSpray.name], "the case has no spray");
  }
  const given = [...sections, ...measured.flatMap(({ x }) => x!)],
    places =
      given.length > 0 ? distinct(given) : USUAL_SECTIONS.map((share) => ends[0]! + share * (ends[1]! - ends[0]!));
  if (places.length > MOST_SECTIONS)
    throw caseError(
      ["measured"],
      `they lie at ${places.length} values of x, and ${MOST_SECTIONS} sections are the most`,
    );
  return places;
}

export class Results {
  readonly quantities: Quantity[];
  readonly arrays: Arrays;
  readonly crossed: Block;
  private readonly sections: Sections;
  private readonly blenders: ((share: number) => void)[];
  private readonly density: number;

  constructor(
    private readonly config: JointPdfConfig,
    private readonly flow: MeanFlow,
    private readonly gas: GasParticles,
    places: number[],
    private readonly droplets?: Droplets,
  ) {
    const { mesh, geometry } = flow;
    this.density = gas.parameters.density;
    this.quantities = droplets ? [...GAS_QUANTITIES, ...SPRAY_QUANTITIES] : GAS_QUANTITIES;
    this.sections = new Sections(places, geometry.faces.map(centresOf));
    this.arrays = mesh.allocate(DROPS + (droplets ? DROP_SUMS : 0));
    this.crossed = mesh.runtime.allocate(droplets?.crossed.length ?? 0);
    const samples: [number, Block | undefined][] = [
      [0, gas.sample],
      [VELOCITY, flow.array(MeanArray.centreU, 2)],
      [PRESSURE, flow.array(MeanArray.pressure)],
      [DROPS, droplets?.sums],
    ];
    this.blenders = samples.flatMap(([first, sample]) =>
      sample ? [blender(mesh.runtime, this.arrays.part((first * mesh.stride) / 8, sample.length), sample)] : [],
    );
  }

  add(share: number): void {
    for (const blend of this.blenders) blend(share);
    const { values } = this.crossed;
    for (const [at, value] of this.droplets?.crossed.entries() ?? []) values[at]! += share * (value - values[at]!);
  }

  /** `iterations` is how many the averages hold. The pressure is 0 in the mean over the exit. */
  fields(iterations: number): Fields {
    const mean = (sum: number): Float64Array => this.ratio(sum, PdfSum.mass, 0),
      [xx, yy, zz] = [PdfSum.xx, PdfSum.yy, PdfSum.zz].map(mean) as [Float64Array, Float64Array, Float64Array],
      pressure = this.read(PRESSURE),
      rings = this.rings(),
      [xs] = this.flow.geometry.faces,
      level = sumOf(this.sections.profile(pressure, xs.at(-1)!).map((own, j) => own * rings[j]!)) / sumOf(rings);
    return {
      gas_velocity_x: this.read(VELOCITY),
      gas_velocity_y: this.read(VELOCITY + 1),
      ...{ gas_rms_x: xx.map(Math.sqrt), gas_rms_y: yy.map(Math.sqrt), gas_rms_z: zz.map(Math.sqrt) },
      gas_covariance_xy: mean(PdfSum.xy),
      gas_k: xx.map((own, cell) => (own + yy[cell]! + zz[cell]!) / 2),
      gas_frequency: this.ratio(PdfSum.highFrequency, PdfSum.highMass, 0).map(
        (own) => this.gas.parameters.cOmega * own,
      ),
      gas_pressure: pressure.map((own) => this.density * (own - level)),
      gas_vapour: mean(PdfSum.vapour),
      gas_particle_density: this.read(PdfSum.mass),
      ...(this.config.spray && this.sprayFields(iterations)),
    };
  }

  /** How far the gas particles are from the mean flow, as root mean squares over the cells; and the liquid's balance in kg/s. */
  diagnostics(): Record<string, number> {
    const mass = this.read(PdfSum.mass),
      [u, v, xx, yy, zz] = [PdfSum.u, PdfSum.v, PdfSum.xx, PdfSum.yy, PdfSum.zz].map((sum) => this.read(sum)),
      drifts = mass.map(
        (own, cell) =>
          (2 * (u![cell]! * u![cell]! + v![cell]! * v![cell]!)) / (own * (xx![cell]! + yy![cell]! + zz![cell]!)) || 0,
      ),
      total = (sum: number): number => sumOf(this.read(DROPS + sum));
    return {
      density_error: Math.sqrt(sumOf(mass.map((own) => (own - 1) * (own - 1))) / mass.length),
      velocity_error: Math.sqrt(sumOf(drifts) / mass.length),
      ...(this.config.spray && {
        liquid_evaporated: total(PdfDropSum.evaporated),
        liquid_escaped: total(PdfDropSum.escaped),
        liquid_deposited: total(PdfDropSum.deposited),
      }),
    };
  }

  tables(fields: Fields): Record<string, Fields> {
    const { sections, density } = this,
      rings = this.rings(),
      across = (field: Float64Array): Float64Array =>
        Float64Array.from(sections.places, (x) => sumOf(sections.profile(field, x).map((own, j) => own * rings[j]!)));
    const { gas_velocity_x: u, gas_rms_x: rms, gas_pressure: pressure } = fields,
      momentum = u!.map((own, cell) => density * (own * own + rms![cell]! * rms![cell]!) + pressure![cell]!),
      integrals: Fields = {
        x: Float64Array.from(sections.places),
        gas_flow: across(u!).map((own) => density * own),
        gas_momentum_flow: across(momentum),
      };
    if (this.config.spray) {
      const crossed = (entry: number): Float64Array =>
          this.crossed.values.filter((_, at) => at % PdfCrossing.entries === entry),
        flow = (integrals.liquid_flow = crossed(PdfCrossing.flow)),
        mean = (entry: number): Float64Array => crossed(entry).map((own, k) => (flow[k] ? own / flow[k] : NaN));
      integrals.droplet_velocity_x = mean(PdfCrossing.velocity);
      for (const name of ["diameter", "radius", "temperature"] as const)
        integrals[`droplet_${name}`] = mean(PdfCrossing[name]);
    }
    return { profiles: sections.table(fields), sections: integrals };
  }

  /** The featured fields, and all that have been measured. */
  charts(fields: Fields): Chart[] {
    const { measured = [] } = this.config;
    return this.quantities
      .filter(({ name, featured }) => featured || measured.some((table) => table[name]))
      .map((quantity) => this.sections.chart(quantity, fields[quantity.name]!, measured));
  }

  private sprayFields(iterations: number): Fields {
    const volumes = volumesOf(this.flow.geometry),
      perVolume = (sums: Float64Array): Float64Array => sums.map((own, cell) => own / (2 * Math.PI * volumes[cell]!));
    const statistics = WEIGHTINGS.flatMap((weighting, index) => {
      const first = DROPS + PdfDropSum.moments + index * PdfDropMoment.entries,
        mean = (moment: number): Float64Array => this.ratio(first + moment, first, NaN);
      const rms = (square: number, moment: number): Float64Array => {
        const means = mean(moment);
        return mean(square).map((own, cell) =>
          Number.isNaN(own) ? NaN : Math.sqrt(Math.max(own - means[cell]! * means[cell]!, 0)),
        );
      };
      const own = {
        ...{ velocity_x: mean(PdfDropMoment.u), velocity_y: mean(PdfDropMoment.v) },
        ...{ rms_x: rms(PdfDropMoment.uu, PdfDropMoment.u), rms_y: rms(PdfDropMoment.vv, PdfDropMoment.v) },
        ...{ diameter: mean(PdfDropMoment.diameter), rms_diameter: rms(PdfDropMoment.area, PdfDropMoment.diameter) },
        temperature: mean(PdfDropMoment.temperature),
      };
      return Object.entries(own).map(([name, values]) => [`droplet_${name}_by_${weighting}`, values] as const);
    });
    return {
      liquid_density: perVolume(this.read(DROPS + PdfDropSum.moments + PdfDropMoment.entries)),
      liquid_flux: perVolume(this.read(DROPS + PdfDropSum.momentum)),
      evaporation: perVolume(this.read(DROPS + PdfDropSum.evaporated)),
      ...Object.fromEntries(statistics),
      droplet_samples: this.read(DROPS + PdfDropSum.parcels).map((own) => Math.round(own * iterations)),
    };
  }

  /** The areas of the rows of cells. */
  private rings(): Float64Array {
    const [, ys] = this.flow.geometry.faces;
    return Float64Array.from(ys.slice(1), (outer, j) => 2 * Math.PI * ringOf(ys[j]!, outer));
  }

  private ratio(sum: number, weight: number, empty: number): Float64Array {
    const weights = this.read(weight);
    return this.read(sum).map((own, cell) => (weights[cell]! > 0 ? own / weights[cell]! : empty));
  }

  private read(array: number): Float64Array {
    return this.flow.mesh.read(this.arrays.array(array));
  }
}
