// The steady, axisymmetric flow. Its time counts iterations. In each, the gas particles' averaged sums drive a few steps of the mean
// flow; then the droplets take a step in that, and then the gas particles.
import { MeanArray, PdfArray, PdfDropSum } from "../../generated/solvers.js";
import type { Chart, Trend } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { type Grid, cellCount } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { type MeanBoundary, MeanFlow } from "../mean-flow/mean-flow.js";
import { carrierOf } from "../pure-liquid.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { checkSection } from "../sections.js";
import type { Model } from "../solver.js";
import { runFailure } from "../step-rule.js";
import { DEFAULT_CFL, Droplets } from "./droplets.js";
import { GasParticles, blender } from "./gas-particles.js";
import { geometryOf, gridOf, ringOf } from "./geometry.js";
import { type Opening, meanOver, openingsOf } from "./inlets.js";
import type { JointPdfConfig, MeshConfig } from "./keys.js";
import { paceOf } from "./pace.js";
import { Results, placesOf } from "./results.js";

const FLOW_STEPS = 3;
const USUAL_PER_CELL = 20,
  USUAL_MEMORY = 200;
/** The iterations over which the corrections look at the particles. */
const SHORT_MEMORY = 10;
/** A parcel takes about this many steps for each cell along x and y, and there is room for this many times their due number. */
const STEPS_PER_CELL = 2,
  SPRAY_ROOM = 6;
/** No iteration fills more than this share of the room that is left. */
const MOST_FILLED = 1 / 20;
/** A run warns if the vapour would change the density by more than this, in more than this share of the cells. */
const HEAVY = 0.1,
  HEAVY_CELLS = 0.05;

function sidesOf(openings: Opening[], ys: number[]): MeanBoundary[] {
  const onFaces = ys.slice(1).map((_, face) => openings.filter((own) => own.face === face)),
    wall = { kind: "given", isSheared: false } as const;
  const normal = onFaces.map(
      (own, face) => own.reduce((sum, { flow }) => sum + flow, 0) / ringOf(ys[face]!, ys[face + 1]!),
    ),
    tangential = onFaces.map((own) => meanOver(own, ({ velocity_y }) => velocity_y));
  return [{ ...wall, normal, tangential }, { kind: "exit", isSheared: true }, wall, wall];
}

export class SteadyModel implements Model {
  readonly iterates = true;
  readonly method = "joint PDF";
  readonly grid: Grid;
  readonly quantities: Quantity[];
  readonly trends: Trend[] = [
    { name: "residual of the mean flow", y: { name: "residual", unit: "", log: true }, diagnostics: ["residual"] },
  ];
  private readonly flow: MeanFlow;
  private readonly gas: GasParticles;
  private readonly droplets?: Droplets;
  private readonly results: Results;
  /** The state on the mesh. An iteration that fails has changed only the first three, which are kept in `backups`. */
  private readonly blocks: Record<string, Block>;
  private readonly backups: [Block, Block][];
  private readonly blend: Record<"averages" | "recent" | "reference" | "sources", (share: number) => void>;
  private readonly inflow: { gas: number; vapour: number; liquid: number; parcels: number; acceleration: number };
  private readonly numbers = {
    iteration: 0,
    averaged: 0,
    gasParticles: 0,
    residual: 0,
    gasOut: 0,
    vapourOut: 0,
    liquidIn: 0,
    throttled: 0,
    clipped: 0,
  };
  private cached?: Fields;

  constructor(
    private readonly config: JointPdfConfig,
    meshConfig: MeshConfig,
    runtime: Runtime,
  ) {
    const { spray, initial, time } = config,
      geometry = geometryOf(meshConfig),
      [xs, ys] = geometry.faces,
      openings = openingsOf(config.inlets!, geometry),
      flow = (this.flow = new MeanFlow(runtime, geometry, sidesOf(openings, ys))),
      { mesh } = flow,
      perCell = config.gas.per_cell ?? USUAL_PER_CELL,
      due = perCell * cellCount(mesh.grid),
      pace = paceOf(geometry, openings, time.cfl ?? DEFAULT_CFL, perCell);
    // By default the gas starts with the inlets' k in eddies of half the mesh's height, which outlast the first iterations.
    const k = initial.k ?? meanOver(openings, ({ rms_x: x, rms_y: y, rms_z: z }) => (x * x + y * y + z * z) / 2),
      vapour = meanOver(openings, (own) => own.vapour),
      start = {
        perCell,
        k,
        frequency: initial.frequency ?? (2 * Math.sqrt(k)) / (ys.at(-1)! - ys[0]!),
        vapour: initial.vapour ?? vapour,
      },
      gas = (this.gas = new GasParticles(config, flow, start, pace.inflow)),
      life = STEPS_PER_CELL * (xs.length + ys.length),
      parcels = spray?.parcels ?? Math.ceil(due / life);
    const ends = [xs[0]!, xs.at(-1)!],
      places = placesOf(config, ends);
    if (spray?.x !== undefined) checkSection(spray.x, ends, ["spray", "x"]);
    const droplets = (this.droplets =
        spray && new Droplets(config, spray, flow, gas, spray.capacity ?? SPRAY_ROOM * parcels * life, places)),
      liquid = spray ? (spray.mass_flow ?? droplets!.tableFlow) : 0;
    if (liquid === undefined) throw caseError(["spray", "mass_flow"], "this key is required");
    this.results = new Results(config, flow, gas, places, droplets);
    this.quantities = this.results.quantities;

    const length = mesh.stride / 8,
      sources = gas.arrays.part(PdfArray.evaporated * length, (spray?.momentum_source ? 3 : 1) * length),
      velocity = flow.array(MeanArray.u, MeanArray.xx - MeanArray.u);
    this.blocks = {
      velocity,
      averages: gas.averages,
      recent: gas.recent,
      sources,
      results: this.results.arrays,
      crossed: this.results.crossed,
    };
    this.backups = [velocity, gas.averages, gas.recent].map((block) => [block, runtime.allocate(block.length)]);
    this.blend = {
      averages: blender(runtime, gas.averages, gas.sample),
      recent: blender(runtime, gas.recent, gas.sample),
      reference: blender(runtime, flow.array(MeanArray.referenceU, 2), flow.array(MeanArray.u, 2)),
      sources: blender(runtime, sources, droplets?.sums.array(PdfDropSum.evaporated) ?? sources),
    };
    const gasFlow = this.perRadian * openings.reduce((sum, own) => sum + own.flow, 0),
      speed = meanOver(openings, (own) => own.velocity_x);
    this.inflow = {
      gas: gasFlow,
      vapour: vapour * gasFlow,
      liquid,
      parcels,
      acceleration: (speed * speed) / (ys.at(-1)! - ys[0]!),
    };

    for (const [index, values] of pace.arrays.entries()) mesh.write(gas.arrays.array(PdfArray.pace + index), values);
    this.grid = gridOf(geometry);
    gas.fill(pace.targets);
    flow.start();
    this.numbers.gasParticles = gas.collect(0, 1).count;
    for (const name of ["averages", "recent", "reference"] as const) this.blend[name](1);
    this.results.add(1);
  }

  advance(time: number, maxDt: number): number {
    const rest = this.numbers.iteration + 1 - time;
    if (maxDt > rest - 1e-9) this.iterate();
    return maxDt < rest + 1e-9 ? maxDt : rest;
  }

  field(name: string): Float64Array {
    return this.fields[name]!.slice();
  }

  diagnostics(): Record<string, number> {
    const { numbers, inflow, droplets } = this;
    return {
      residual: numbers.residual,
      gas_particles: numbers.gasParticles,
      clipped_frequencies: numbers.clipped,
      averaged_iterations: numbers.averaged,
      ...{ gas_in: inflow.gas, gas_out: numbers.gasOut, vapour_in: inflow.vapour, vapour_out: numbers.vapourOut },
      ...(droplets && {
        parcels: droplets.store.count,
        liquid_in: numbers.liquidIn,
        throttled_iterations: numbers.throttled,
      }),
      ...this.results.diagnostics(),
    };
  }

  particles(): Fields {
    return (this.droplets ?? this.gas).fields();
  }

  tables(): Record<string, Fields> {
    return this.results.tables(this.fields);
  }

  charts(): Chart[] {
    return this.results.charts(this.fields);
  }

  warnings(): string[] {
    const { config, droplets, numbers } = this;
    if (!droplets) return [];
    const vapours = this.fields.gas_vapour!.toSorted(),
      vapour = vapours[Math.floor((1 - HEAVY_CELLS) * vapours.length)]!,
      change = 1 / (1 - vapour * (1 - carrierOf(config.gas.species).molar_mass / droplets.liquid.molar_mass)) - 1;
    return [
      Math.abs(change) > HEAVY &&
        `The vapour's mass fraction passes ${brief(vapour, 2)} in many cells, which would change the gas's density by ${brief(100 * change, 2)} %. The model holds the density and the temperature constant.`,
      config.spray!.start >= this.from &&
        "The spray starts after the averaging does, so its averages are too low. Raise averages.start.",
      numbers.throttled > 0 &&
        `In ${numbers.throttled} iterations fewer, heavier parcels were injected, because droplets linger and their store was filling up. See spray.capacity and spray.walls.`,
    ].filter((warning) => typeof warning === "string");
  }

  save(): Fields {
    const arrays = Object.entries(this.blocks).map(([name, { values }]) => [name, values.slice()] as const);
    return {
      ...Object.fromEntries(arrays),
      ...this.gas.moved.save(),
      ...this.droplets?.store.save(),
      ...savedNumbers(this.numbers),
    };
  }

  restore(arrays: Fields): void {
    for (const [name, { values }] of Object.entries(this.blocks)) values.set(arrays[name]!);
    this.gas.moved.restore(arrays);
    this.droplets?.store.restore(arrays);
    restoreNumbers(arrays, this.numbers);
    this.flow.measure();
    this.cached = undefined;
  }

  private get fields(): Fields {
    return (this.cached ??= this.results.fields(this.numbers.averaged || this.memoryAt(this.numbers.iteration)));
  }

  private get from(): number {
    return this.config.averages.start ?? this.config.time.end / 2;
  }

  /** From a volume a radian to a mass. */
  private get perRadian(): number {
    return 2 * Math.PI * this.gas.parameters.density;
  }

  /** It starts short, so that the first guess is soon forgotten. */
  private memoryAt(iteration: number): number {
    return Math.min(this.config.averages.memory ?? USUAL_MEMORY, 5 + iteration / 8);
  }

  private iterate(): void {
    const { gas, droplets, flow, numbers, inflow, config } = this,
      iteration = numbers.iteration + 1,
      share = 1 / this.memoryAt(iteration),
      isSpraying = droplets && iteration > config.spray!.start,
      room = droplets ? droplets.store.capacity - droplets.store.count : 0;
    if (isSpraying && room === 0)
      throw runFailure(
        `the ${droplets.store.capacity} places for parcels are full of droplets that neither evaporate nor leave. Raise spray.capacity, or set spray.walls: remove`,
      );
    const { count, left, vapourLeft } = gas.collect(iteration, share);
    this.advanceFlow(share);

    const correction = gas.arrays.part((PdfArray.correctionU * flow.mesh.stride) / 8, flow.mesh.stride / 4);
    correction.values.fill(0);
    flow.project(correction, gas.arrays.array(PdfArray.crowding));
    gas.prepare();
    if (isSpraying) {
      const parcels = Math.min(inflow.parcels, Math.ceil(MOST_FILLED * room));
      numbers.throttled += Number(parcels < inflow.parcels);
      droplets.inject(parcels, inflow.liquid);
      droplets.advance();
      this.blend.sources(share);
    }
    numbers.clipped += gas.advance();

    numbers.averaged = iteration > this.from || numbers.averaged > 0 ? numbers.averaged + 1 : 0;
    const weight = numbers.averaged > 0 ? 1 / numbers.averaged : share;
    this.results.add(weight);
    numbers.gasOut += weight * (this.perRadian * left - numbers.gasOut);
    numbers.vapourOut += weight * (this.perRadian * vapourLeft - numbers.vapourOut);
    numbers.liquidIn += weight * ((isSpraying ? inflow.liquid : 0) - numbers.liquidIn);
    Object.assign(numbers, { iteration, gasParticles: count, residual: flow.residual / inflow.acceleration });
    this.cached = undefined;
  }

  private advanceFlow(share: number): void {
    const { flow, blend, backups } = this;
    for (const [block, backup] of backups) backup.values.set(block.values);
    try {
      blend.averages(share);
      blend.recent(1 / SHORT_MEMORY);
      this.gas.close();
      for (let step = 0; step < FLOW_STEPS; step++) flow.advance();
      blend.reference(share);
    } catch (error) {
      for (const [block, backup] of backups) block.values.set(backup.values);
      flow.measure();
      throw error;
    }
  }
}
