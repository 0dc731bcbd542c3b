// A step of the dusty gas: transport over its first half, the sources over all of it, and transport over the second
// (Posey, Fox and Houim, eq. 78). Each transport is the three stages of SSP-RK3.
import { DragLaw, DustyLedger, HeatLaw } from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { caseError } from "../../runtime/errors.js";
import type { Job } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import { StepRule, runFailure } from "../step-rule.js";
import { type Flow, LAYERS, SCRATCH_ROWS } from "./flow.js";
import { fillMetrics, radialAxis } from "./geometry.js";
import { Painter } from "./regions.js";
import type { DustyConfig } from "./schema.js";
import { Sides } from "./sides.js";

const DEFAULT_CFL = 0.5;
const MOST_HALVINGS = 12;
/** How many steps a run takes at least, if its inflows change in time. */
const LEAST_LOOKS = 100;
/** The share of the first state in each stage's result, and of that result in the last; and when its rates are taken. */
const STAGES = [
  { kept: 0, weight: 1 / 6, time: 0 },
  { kept: 3 / 4, weight: 2 / 3, time: 1 },
  { kept: 1 / 3, weight: 1, time: 1 / 2 },
];
const DRAG_LAWS = {
  "osnes-ergun": DragLaw.osnesErgun,
  stokes: DragLaw.stokes,
  "schiller-naumann": DragLaw.schillerNaumann,
  "wen-yu": DragLaw.wenYu,
  none: DragLaw.none,
};

export class DustyScheme {
  /** The conserved arrays once they agree with the nodes. The primitive ones belong to them. */
  readonly cleaned: Arrays;
  readonly sides: Sides;
  readonly counts = {
    mass_in: 0,
    mass_out: 0,
    removed_mass: 0,
    clipped_temperatures: 0,
    repaired_states: 0,
    unresolved_collisions: 0,
    rejected_steps: 0,
    peak_volume_fraction: 0,
  };
  /** The fastest waves along x and y, and the cell of the first. */
  readonly waves = { x: 0, y: 0, cell: 0 };
  /** The state as the last stage left it. All else follows from it, which a cleaned one would do only to round-off. */
  private state: Arrays;
  private spare: Arrays;
  private readonly found = { clipped_temperatures: 0, repaired_states: 0, unresolved_collisions: 0 };
  private readonly areas?: Arrays;
  private readonly painter: Painter;
  private readonly rule: StepRule;
  private readonly stage: Job<"advanceDusty">;
  private readonly recovery: Job<"recoverDusty">;
  private readonly sources: Job<"relaxDusty">;

  constructor(
    private readonly flow: Flow,
    private readonly config: DustyConfig,
  ) {
    const { mesh, materials } = flow,
      { runtime, grid, spacing } = mesh,
      { conservedCount, powder } = materials,
      radial = radialAxis(config.geometry, grid),
      regions = config.initial.map((region, index) => ({ ...region, path: ["initial", index] }));
    this.state = mesh.allocate(conservedCount);
    this.spare = mesh.allocate(conservedCount);
    this.cleaned = mesh.allocate(conservedCount);
    if (radial >= 0) this.areas = mesh.allocate(2);
    this.painter = new Painter(flow, regions, mesh.dimensions);
    this.sides = new Sides(flow, config, regions, radial);
    this.rule = new StepRule(config.time, DEFAULT_CFL, () => this.describeWaves());

    const columns = mesh.steps[1]! / TILE,
      faceRows = 10 + conservedCount + 2 * powder.nodes,
      work = (nanoseconds: number, scratchRows = SCRATCH_ROWS) => ({ items: flow.tiles, scratchRows, nanoseconds });
    this.stage = runtime.job(
      "advanceDusty",
      {
        ...{ flow: flow.pointer, start: 0, current: 0, result: 0, kept: 0, dt: 0, weight: 0, columns, radial },
        ghosts: LAYERS,
        cellsX: mesh.held[0]!,
        cellsY: mesh.held[1] ?? 1,
        perDx: 1 / spacing[0]!,
        perDy: 1 / (spacing[1] ?? Infinity),
        areas: this.areas?.pointer ?? 0,
        open: this.sides.open,
        lift: config.lift,
        finiteSize: config.finite_size,
      },
      { ...work(1200 * mesh.dimensions, 245 + faceRows * (mesh.dimensions > 1 ? columns + 4 : 3)), silent: true },
    );
    this.recovery = runtime.job("recoverDusty", { flow: flow.pointer, given: 0, cleaned: 0, weight: 0 }, work(1000));
    this.sources = runtime.job(
      "relaxDusty",
      {
        flow: flow.pointer,
        conserved: this.cleaned.pointer,
        dt: 0,
        drag: runtime.block("Drag", { law: DRAG_LAWS[config.drag.law], rate: 1, reynolds: 1 }).pointer,
        heat: HeatLaw[config.heat_transfer],
        tolerance: config.collisions.model === "bgk" ? config.collisions.tolerance : 0,
        friction: config.friction.damping,
      },
      work(2000),
    );
  }

  start(): void {
    const { flow, areas } = this;
    fillMetrics(flow.mesh, this.config.geometry, flow.array("volume"), areas ? [areas.array(0), areas.array(1)] : []);
    this.painter.paint(0, this.state);
    this.sides.start();
    const fault = this.recover(this.state, this.cleaned, 1);
    if (fault) throw caseError(["initial"], fault);
    this.commit();
  }

  advance(time: number, maxDt: number): number {
    const { end, dt: fixed } = this.config.time;
    let dt = this.rule.next(2 / this.waveRate, maxDt, this.sides.usesTime && end > 0 ? end / LEAST_LOOKS : Infinity),
      halvings = 0;
    try {
      for (let fault; (fault = this.attempt(time, dt / 2)); halvings++, dt /= 2) {
        if (fixed !== undefined) throw runFailure(`${fault}. Lower time.dt, or give time.cfl instead`);
        if (halvings === MOST_HALVINGS) throw runFailure(`${fault}, even with the step halved ${halvings} times`);
        this.recover(this.state, this.cleaned, 0);
      }
    } catch (error) {
      this.recover(this.state, this.cleaned, 0);
      throw error;
    }
    [this.state, this.spare] = [this.spare, this.state];
    this.counts.rejected_steps += halvings;
    this.commit();
    return dt;
  }

  save(): Fields {
    const counts = Object.entries(this.counts).map(([name, value]) => [name, Float64Array.of(value)] as const);
    return { conserved: this.flow.mesh.read(this.state, this.state.count), ...Object.fromEntries(counts) };
  }

  restore(arrays: Fields): void {
    this.flow.mesh.write(this.state, arrays.conserved!);
    Object.assign(this.counts, Object.fromEntries(Object.keys(this.counts).map((name) => [name, arrays[name]![0]])));
    this.recover(this.state, this.cleaned, 0);
  }

  /** 1 over the transport's step at a CFL number of 1 (eq. 79). */
  private get waveRate(): number {
    const { perDx, perDy } = this.stage.parameters;
    return this.waves.x * perDx + this.waves.y * perDy;
  }

  private describeWaves(): string {
    return `waves of ${brief(this.waves.x, 3)} m/s in ${this.flow.mesh.describeCell(this.waves.cell)}`;
  }

  /** Tries a step of twice `dt` into `spare`, and says why if it fails. */
  private attempt(time: number, dt: number): string | undefined {
    const { found } = this;
    this.flow.ledger.values.fill(0);
    found.clipped_temperatures = found.repaired_states = found.unresolved_collisions = 0;
    return this.transport(time, dt) ?? this.relax(dt) ?? this.transport(time + dt, dt);
  }

  private transport(time: number, dt: number): string | undefined {
    const { cleaned, spare } = this,
      { parameters } = this.stage;
    for (const { kept, weight, time: share } of STAGES) {
      // Near packing the compaction speed can grow tenfold in a stage.
      if (dt * this.waveRate > 1 + 1e-6) return `the step is too long for the ${this.describeWaves()}`;
      this.sides.fill(time + share * dt);
      parameters.start = cleaned.pointer;
      parameters.current = (kept > 0 ? spare : cleaned).pointer;
      parameters.result = spare.pointer;
      parameters.kept = kept;
      parameters.dt = dt;
      parameters.weight = weight * (1 - kept);
      this.stage.run();
      const fault = this.recover(spare, weight < 1 ? spare : cleaned, weight);
      if (fault) return fault;
    }
    return undefined;
  }

  private relax(dt: number): string | undefined {
    if (!this.config.particles) return undefined;
    this.sources.parameters.dt = dt;
    this.found.unresolved_collisions += this.sources.run().count;
    return this.recover(this.cleaned, this.cleaned, 1);
  }

  private recover(given: Arrays, cleaned: Arrays, weight: number): string | undefined {
    const { parameters } = this.recovery,
      { waves, found } = this;
    parameters.given = given.pointer;
    parameters.cleaned = cleaned.pointer;
    parameters.weight = weight;
    const { fault, highest, highestAt, lowest, count, repairs } = this.recovery.run();
    waves.x = highest;
    waves.y = -lowest;
    waves.cell = highestAt;
    found.clipped_temperatures += count;
    found.repaired_states += repairs;
    return fault === Infinity ? undefined : this.describeFault(fault);
  }

  private describeFault(cell: number): string {
    const { flow } = this,
      value = (name: "density" | "temperature"): number => flow.mesh.valueAt(flow.array(name), cell),
      bad = (["density", "temperature"] as const).find((name) => !(value(name) > 0 && value(name) < Infinity));
    const what = bad ? `the gas's ${bad} is ${brief(value(bad), 3)}` : "the dust has no physical state";
    return `${what} in ${flow.mesh.describeCell(cell)}`;
  }

  private commit(): void {
    const { counts, found, flow } = this,
      { mesh, materials } = flow;
    const booked = (entry: number): number => {
      const measures = mesh.measure(flow.ledger.array(entry));
      return measures.min === 0 && measures.max === 0 ? 0 : measures.integral * materials.powder.density;
    };
    counts.mass_in += booked(DustyLedger.entered);
    counts.mass_out += booked(DustyLedger.left);
    counts.removed_mass += booked(DustyLedger.removed);
    counts.clipped_temperatures += found.clipped_temperatures;
    counts.repaired_states += found.repaired_states;
    counts.unresolved_collisions += found.unresolved_collisions;
    counts.peak_volume_fraction = Math.max(counts.peak_volume_fraction, mesh.measure(flow.array("fraction")).max);
  }
}
