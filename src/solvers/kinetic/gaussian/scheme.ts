// The split step of the Gaussian methods: a sweep along each axis, in an order that alternates, and then the sources.
import type { Arrays } from "../../../mesh/cartesian.js";
import { cellCount } from "../../../mesh/grid.js";
import { brief } from "../../../runtime/words.js";
import { GAUSSIAN_ROWS } from "../populations.js";
import { DEFAULT_CFL, type Parts, Scheme, stagesOf } from "../schemes.js";
import type { MixtureClosure } from "./closure.js";
import { AxisTransport } from "./transport.js";

/** What the step under way has met so far. */
interface Attempt {
  /** NaN until the first stage has chosen it. */
  dt: number;
  /** A bound on it, from accuracy or from an attempt that a later stage refused. */
  longest: number;
  speeds: number[];
  inflow: number;
  limited: number;
  repaired: number;
}

export class SplitScheme extends Scheme<MixtureClosure> {
  readonly counts = { max_speed: 0, swept_states: 0, limited_states: 0, repaired_states: 0 };
  /** Which sweep comes first, and the bound on the speeds of the other in the last step. */
  override readonly memory = { first_sweep: 0, later_speed: 0 };
  private readonly rates: Arrays;
  private readonly sweeps: AxisTransport[];
  /** Takes a sweep's projection. A lone sweep leaves it in the spare arrays. */
  private readonly projected?: Arrays;
  /** The first stage of a sweep at second order, and its projection. */
  private readonly stages?: [Arrays, Arrays];
  private latest: AxisTransport;
  private now = 0;
  private readonly rescaleNow = (): void => this.rescale(this.now);

  constructor(parts: Parts<MixtureClosure>) {
    const { mesh, problem, closure } = parts,
      { count } = closure.set;
    super(parts, count, true);
    this.rates = mesh.allocate(Math.max(count, GAUSSIAN_ROWS + 1));
    // Nothing moves along an axis of one cell between closed sides, but its sweep would still project.
    const moving = mesh.grid.cells.flatMap((cells, axis) =>
      cells > 1 || problem.sides.some((side) => side.axis === axis && side.ghost === "empty") ? [axis] : [],
    );
    this.sweeps = (moving.length > 0 ? moving : [0]).map((axis) => new AxisTransport(parts, axis, this.rates));
    this.latest = this.sweeps[0]!;
    if (this.sweeps.length > 1) this.projected = mesh.allocate(count);
    if (stagesOf(problem) === 2) this.stages = [mesh.allocate(count), mesh.allocate(count)];
  }

  override get workArrays(): Arrays {
    return this.rates;
  }

  start(time: number): void {
    for (const sweep of this.sweeps) this.prepare(sweep, time, true);
    this.fillGhosts(this.state.pointer);
  }

  advance(time: number, maxDt: number): number {
    const { memory, counts } = this,
      { mesh, problem, sides } = this.parts,
      order = memory.first_sweep ? this.sweeps.toReversed() : this.sweeps;
    let longest = Math.min(
      this.accurateStep(),
      (problem.config.time.cfl ?? DEFAULT_CFL) * (order[1]?.stepAt(memory.later_speed) ?? Infinity),
    );
    for (;;) {
      const attempt: Attempt = { dt: NaN, longest, speeds: [0, 0], inflow: 0, limited: 0, repaired: 0 };
      if (!order.every((sweep) => this.sweepOnce(sweep, order, time, maxDt, attempt))) {
        ({ longest } = attempt);
        continue;
      }
      this.swap();
      sides.commit(attempt.dt, attempt.inflow);
      counts.max_speed = Math.max(...attempt.speeds);
      counts.swept_states += order.length * stagesOf(problem) * cellCount(mesh.grid);
      counts.limited_states += attempt.limited;
      counts.repaired_states += attempt.repaired;
      memory.first_sweep = 1 - memory.first_sweep;
      memory.later_speed = attempt.speeds[order[0]!.axis]!;
      return attempt.dt;
    }
  }

  override warnings(): string[] {
    return this.sweeps.flatMap((sweep) => sweep.sides.warnings());
  }

  protected describeLimit(): string {
    const { fastestAt, speed } = this.latest,
      { mesh, closure } = this.parts;
    if (fastestAt < 0) return "the speed of the inflow";
    const hint = closure.method.limiter === "none" ? ", which method.limiter would hold back" : "";
    return `speeds up to ${brief(speed)} in ${mesh.describeCell(fastestAt)}${hint}`;
  }

  /** Into `spare`, by forward Euler or the two-stage SSP Runge-Kutta scheme. Tells whether the step was short enough. */
  private sweepOnce(
    sweep: AxisTransport,
    order: AxisTransport[],
    time: number,
    maxDt: number,
    attempt: Attempt,
  ): boolean {
    const { spare, projected = spare, rates, stages } = this,
      isLast = sweep === order.at(-1);
    this.prepare(sweep, time, false);
    if (!this.admits(sweep, sweep.evaluate(sweep === order[0] ? this.state : spare, projected, false), maxDt, attempt))
      return false;
    const { dt } = attempt;
    if (stages) {
      this.update(projected, rates, undefined, stages[0], time, dt, false);
      this.fillGhosts(stages[0].pointer);
      this.prepare(sweep, time + dt, false);
      if (!this.admits(sweep, sweep.evaluate(stages[0], stages[1], true), maxDt, attempt)) return false;
      this.update(stages[1], rates, projected, spare, time, dt, isLast);
    } else this.update(projected, rates, undefined, spare, time, dt, isLast);
    this.fillGhosts(spare.pointer);
    return true;
  }

  /** Tails speed up as they enter vacuum, so each stage is held to the bound of its own state. */
  private admits(sweep: AxisTransport, stable: number, maxDt: number, attempt: Attempt): boolean {
    const { rule } = this;
    this.latest = sweep;
    if (Number.isNaN(attempt.dt)) attempt.dt = rule.next(stable, maxDt, attempt.longest);
    else if (!rule.allows(attempt.dt, stable)) {
      attempt.longest = Math.min(rule.next(stable, attempt.dt), 0.9 * attempt.dt);
      return false;
    }
    attempt.speeds[sweep.axis] = Math.max(attempt.speeds[sweep.axis]!, sweep.speed);
    attempt.inflow += sweep.sides.inflow() / (this.stages ? 2 : 1);
    attempt.limited += sweep.limited;
    attempt.repaired += sweep.repaired;
    return true;
  }

  private prepare(sweep: AxisTransport, time: number, allInlets: boolean): void {
    this.now = time;
    sweep.sides.sampleInlets(time, allInlets, this.parts.scale, this.rescaleNow);
    this.rescale(time);
  }
}
