// What the steps of all moment methods have in common, and the two ways in which a closure with nodes takes one.
import { type Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Cells } from "../../mesh/cells.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { caseError } from "../../runtime/errors.js";
import type { Job } from "../../runtime/runtime.js";
import { StepRule, runFailure } from "../step-rule.js";
import { collisionBlock } from "./collisions.js";
import type { OpenSides, SideRecords } from "./faces.js";
import type { Forces } from "./forces.js";
import { HllTransport } from "./hll-transport.js";
import type { CellClosure, NodeClosure } from "./node-closure.js";
import type { Inlets } from "./inlets.js";
import { type DataScale, GAUSSIAN_ROWS, usesTime } from "./populations.js";
import type { Problem } from "./problem.js";

export const DEFAULT_CFL = 0.5;
/** Data that changes in time is looked at this often in a run at least, even while nothing moves. */
export const LEAST_LOOKS = 200;

export function stagesOf({ config: { scheme } }: Problem): number {
  return scheme.stages ?? scheme.order;
}

/** A mesh of any kind, with its sides. */
export interface Domain {
  mesh: Cells;
  sides: SideRecords;
}

export interface CartesianDomain {
  mesh: CartesianMesh;
  sides: OpenSides;
}

export type Parts<Closure extends CellClosure = NodeClosure, Own extends Domain = CartesianDomain> = Own & {
  problem: Problem;
  closure: Closure;
  forces: Forces;
  scale: DataScale;
};

/** The kinetic fluxes of a closure with nodes, on one kind of mesh. */
export interface Transport {
  /** Of the last `evaluate`: the step at a CFL number of 1, the largest speed along an axis, and the inversion's repairs. */
  readonly stable: number;
  readonly speed: number;
  readonly repairs: number;
  readonly rates: Arrays;
  readonly sides: Inlets;
  /** Writes `projected` and `rates` for a state with filled ghost cells. A second stage is averaged into the sides' fluxes. */
  evaluate(moments: Arrays, projected: Arrays, isSecondStage: boolean): void;
  describeLimit(): string;
}

/** The arrays, the sources and the counters that all schemes have. */
export abstract class Scheme<Closure extends CellClosure = NodeClosure, Own extends Domain = CartesianDomain> {
  /** With filled ghost cells. */
  state: Arrays;
  /** Free between steps. */
  spare: Arrays;
  /** Counters that belong to the state, by their names among the diagnostics. */
  abstract readonly counts: Record<string, number>;
  /** Further numbers that belong to the state, and are not shown. */
  readonly memory: Record<string, number> = {};
  readonly fillGhosts: (arrays: number) => void;
  protected readonly rule: StepRule;
  protected readonly sources: { forces: number; collisions: number };
  private readonly updating: Job<"update">;
  private readonly usesTime: boolean;

  /** `transports` tells whether the scheme also calls `update` for its transport, or for the sources only. */
  constructor(
    protected readonly parts: Parts<Closure, Own>,
    arrays: number,
    transports: boolean,
  ) {
    const { mesh, problem, closure, forces } = parts,
      { runtime } = mesh,
      { set, nodeRows, workRows } = closure;
    // Two velocities give no variance to relax, and collisions leave mass and momentum as they are.
    const collisions = set.count > 2 && !problem.spheres ? problem.collisions : undefined;
    this.state = mesh.allocate(arrays);
    this.spare = mesh.allocate(arrays);
    const rules = problem.sides.map((side) => side.ghost);
    this.fillGhosts = mesh instanceof CartesianMesh ? ghostFiller(mesh, set.count, rules) : () => {};
    this.rule = new StepRule(problem.config.time, DEFAULT_CFL, () => this.describeLimit());
    this.sources = { forces: forces.pointer, collisions: collisions ? collisionBlock(mesh, collisions) : 0 };
    this.usesTime = forces.usesTime || problem.sides.some((side) => side.streams.some(usesTime));
    const isIdle = !forces.pointer && !collisions && !transports;
    this.updating = runtime.job(
      "update",
      {
        closure: closure.block.pointer,
        start: 0,
        rates: 0,
        earlier: 0,
        result: 0,
        inside: mesh.inside.pointer,
        stride: mesh.stride,
        time: 0,
        dt: 0,
        ...this.sources,
        recipe: runtime.integers(set.gaussianRecipe()).pointer,
        gasDensities: problem.coupling?.gasDensities?.pointer ?? 0,
        heat: problem.coupling?.heat?.pointer ?? 0,
      },
      {
        items: mesh.tiles,
        scratchRows: 3 * set.count + nodeRows + workRows + 9 + (collisions?.time.depth ?? 0),
        nanoseconds: isIdle ? 0 : 2 * closure.nanoseconds,
      },
    );
  }

  /** Arrays that populations may be sampled in between steps, if there are any. */
  get workArrays(): Arrays | undefined {
    return undefined;
  }

  /** The step at a CFL number of 1, as the last step found it. */
  get stable(): number {
    return this.rule.stable;
  }

  /** Readies `state`, which has just been written. */
  abstract start(time: number): void;
  abstract advance(time: number, maxDt: number): number;
  protected abstract describeLimit(): string;

  warnings(): string[] {
    return [];
  }

  protected rescale(time: number): void {
    const { closure, scale, forces } = this.parts;
    closure.scaleTo(scale.density, forces.reachable(scale.speed, time));
  }

  /** The bound on a free step that does not come from the particles' present speeds. */
  accurateStep(): number {
    const { forces } = this.parts,
      { cfl = DEFAULT_CFL, end } = this.parts.problem.config.time;
    return Math.min(cfl * forces.crossingTime(), this.usesTime && end > 0 ? end / LEAST_LOOKS : Infinity);
  }

  /** `result` = `start` + dt `rates`, averaged with `earlier` if that is given. The last stage then applies the sources. */
  protected update(
    start: Arrays,
    rates: Arrays | undefined,
    earlier: Arrays | undefined,
    result: Arrays,
    time: number,
    dt: number,
    isLast: boolean,
  ): void {
    const { parameters } = this.updating,
      { forces, mesh, closure } = this.parts;
    if (isLast && forces.usesTime) forces.sample(time + dt / 2);
    parameters.start = start.pointer;
    parameters.rates = rates?.pointer ?? 0;
    parameters.earlier = earlier?.pointer ?? 0;
    parameters.result = result.pointer;
    parameters.time = time + dt / 2;
    parameters.dt = dt;
    parameters.forces = isLast ? this.sources.forces : 0;
    parameters.collisions = isLast ? this.sources.collisions : 0;
    const { fault } = this.updating.run();
    if (fault === Infinity) return;
    const isFinite = closure.set.exponents.every((_, k) => Number.isFinite(mesh.valueAt(result.array(k), fault)));
    throw runFailure(
      `${isFinite && this.sources.collisions ? "collisions.time is negative or not a number" : "the moments are no longer finite"} in ${mesh.describeCell(fault)}`,
    );
  }

  protected swap(): void {
    const last = this.state;
    this.state = this.spare;
    this.spare = last;
  }
}

/** HyQMOM as its paper has it: forward Euler with the HLL flux. */
export class HllScheme extends Scheme {
  readonly counts = { max_speed: 0, boundary_states: 0, unrealizable_states: 0 };
  private readonly transport: HllTransport;

  constructor(parts: Parts) {
    super(parts, parts.closure.set.count + 1, false);
    this.transport = new HllTransport(parts.mesh, parts.closure.block.values, parts.closure.frame);
  }

  start(time: number): void {
    this.rescale(time);
    const fault = this.close(this.state);
    if (fault < Infinity) {
      throw caseError(
        ["initial"],
        `the moments overflow in ${this.parts.mesh.describeCell(fault)}. Set method.velocity_scale to a typical speed`,
      );
    }
    this.counts.max_speed = this.transport.speed;
  }

  advance(time: number, maxDt: number): number {
    const { transport, counts, spare } = this,
      { mesh } = this.parts;
    const dt = this.rule.next(mesh.spacing[0]! / transport.speed, maxDt, this.accurateStep());
    transport.step(this.state, spare, dt);
    if (this.sources.forces || this.sources.collisions) this.update(spare, undefined, undefined, spare, time, dt, true);
    const fault = this.close(spare);
    if (fault < Infinity) {
      this.close(this.state);
      throw runFailure(`the moments are no longer finite in ${mesh.describeCell(fault)}`);
    }
    counts.max_speed = transport.speed;
    counts.boundary_states += transport.waves.boundaryCells;
    counts.unrealizable_states += transport.waves.unrealizableCells;
    this.swap();
    return dt;
  }

  protected describeLimit(): string {
    return this.transport.describeFastestWave();
  }

  private close(moments: Arrays): number {
    this.fillGhosts(moments.pointer);
    this.transport.close(moments, this.parts.closure.vacuum);
    return this.transport.waves.fault;
  }
}

/** Kinetic fluxes with forward Euler, or the strong-stability-preserving Runge-Kutta scheme of two stages. */
export class KineticScheme<Own extends Domain> extends Scheme<NodeClosure, Own> {
  readonly counts = { max_speed: 0, repaired_states: 0 };
  private readonly transport: Transport;
  /** The first stage, and its projection. */
  private readonly stages?: [Arrays, Arrays];
  private now = 0;
  private readonly rescaleNow = (): void => this.rescale(this.now);

  constructor(parts: Parts<NodeClosure, Own>, transportOf: (rates: Arrays) => Transport) {
    const { mesh, problem, closure } = parts,
      { count } = closure.set;
    super(parts, count, true);
    this.transport = transportOf(mesh.allocate(Math.max(count, GAUSSIAN_ROWS + 1)));
    if (stagesOf(problem) === 2) this.stages = [mesh.allocate(count), mesh.allocate(count)];
  }

  override get workArrays(): Arrays {
    return this.transport.rates;
  }

  start(time: number): void {
    this.prepare(time, true);
    this.fillGhosts(this.state.pointer);
  }

  advance(time: number, maxDt: number): number {
    const { transport, spare, stages, rule } = this,
      { rates } = transport;
    for (let longest = this.accurateStep(); ;) {
      this.prepare(time, false);
      transport.evaluate(this.state, spare, false);
      const { speed, repairs } = transport,
        inflow = transport.sides.inflow(),
        dt = rule.next(transport.stable, maxDt, longest);
      if (!stages) {
        this.update(spare, rates, undefined, spare, time, dt, true);
        return this.commit(dt, speed, repairs, inflow);
      }
      this.update(spare, rates, undefined, stages[0], time, dt, false);
      this.fillGhosts(stages[0].pointer);
      this.prepare(time + dt, false);
      transport.evaluate(stages[0], stages[1], true);
      // The second stage may have faster nodes than the step was chosen for.
      if (rule.allows(dt, transport.stable)) {
        this.update(stages[1], rates, spare, spare, time, dt, true);
        return this.commit(
          dt,
          Math.max(speed, transport.speed),
          repairs + transport.repairs,
          (inflow + transport.sides.inflow()) / 2,
        );
      }
      longest = Math.min(rule.next(transport.stable, dt), 0.9 * dt);
    }
  }

  override warnings(): string[] {
    const negative = this.parts.closure.method.name === "off-lattice" && this.counts.repaired_states > 0;
    return [
      ...this.transport.sides.warnings(),
      ...(negative ? ["Some weights were negative: the fixed velocities do not cover the flow."] : []),
    ];
  }

  protected describeLimit(): string {
    return this.transport.describeLimit();
  }

  private prepare(time: number, allInlets: boolean): void {
    this.now = time;
    this.transport.sides.sampleInlets(time, allInlets, this.parts.scale, this.rescaleNow);
    this.rescale(time);
  }

  private commit(dt: number, speed: number, repairs: number, inflow: number): number {
    this.fillGhosts(this.spare.pointer);
    this.swap();
    this.parts.sides.commit(dt, inflow);
    this.counts.max_speed = speed;
    this.counts.repaired_states += repairs;
    return dt;
  }
}
