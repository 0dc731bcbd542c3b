// Transport of the HyQMOM moments on a line, as in section 6 of Fox and Laurent (2022).
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { powerOfTwoBelow } from "../../runtime/math.js";
import type { Job, KernelParameters, Tally } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import type { Frame } from "./fields.js";

export type HyqmomClosure = Pick<KernelParameters<"closeHyqmomField">, "n" | "gamma" | "centred">;

/** What closing a state shows. Speeds are in the laboratory's frame, and span 0. */
export interface Waves {
  slowest: number;
  fastest: number;
  /** The first cell that is not finite, or Infinity. */
  fault: number;
  boundaryCells: number;
  unrealizableCells: number;
}

export class HllTransport {
  readonly waves: Waves = { slowest: 0, fastest: 0, fault: Infinity, boundaryCells: 0, unrealizableCells: 0 };
  private slowestAt = 0;
  private fastestAt = 0;
  private readonly closing: Job<"closeHyqmomField">;
  private readonly stepping: Job<"stepHll">;

  constructor(
    private readonly mesh: CartesianMesh,
    closure: HyqmomClosure,
    private readonly frame: Frame,
  ) {
    const { runtime, stride, tiles } = mesh,
      { n, gamma, centred } = closure;
    this.closing = runtime.job(
      "closeHyqmomField",
      {
        n,
        gamma,
        centred,
        vacuum: 0,
        moments: 0,
        stride,
        inside: mesh.inside.pointer,
        lowest: 0,
        highest: 0,
        resolution: 0,
        probe: -1,
      },
      { items: tiles, scratchRows: 6 * n + 15, nanoseconds: 40 + 20 * n + 4 * n * n },
    );
    this.stepping = runtime.job(
      "stepHll",
      {
        moments: 0,
        updated: 0,
        count: 2 * n + 1,
        stride,
        slowest: 0,
        fastest: 0,
        frame: frame.velocity,
        scale: frame.scale,
        ratio: 0,
      },
      // Split whenever the closure is, so that each thread keeps its cells in its own cache.
      { items: tiles, nanoseconds: 40 + 20 * n + 4 * n * n },
    );
  }

  get speed(): number {
    return Math.max(-this.waves.slowest, this.waves.fastest);
  }

  /**
   * Adds M_2n+1 to a state with filled ghost cells, and renews `waves`. The cells that held the extreme speeds go
   * first: the search then starts nearly at its end, and has few cells left to solve for.
   */
  close(moments: Arrays, vacuum: number): void {
    const { waves, frame } = this,
      { parameters } = this.closing;
    parameters.moments = moments.pointer;
    parameters.vacuum = vacuum;
    waves.fault = Infinity;
    waves.unrealizableCells = 0;
    const rest = -frame.velocity / frame.scale;
    // The speeds are rounded in steps that depend on the speeds, so the search is repeated if those have changed much.
    for (let attempt = 0; attempt === 0 || (attempt < 3 && parameters.resolution !== this.resolution()); attempt++) {
      parameters.resolution = this.resolution();
      parameters.lowest = parameters.highest = rest;
      const { slowestAt, fastestAt } = this;
      this.probe(slowestAt);
      this.probe(fastestAt);
      parameters.probe = -1;
      waves.boundaryCells = this.widen(this.closing.run()).count;
      waves.slowest = (parameters.lowest - rest) * frame.scale;
      waves.fastest = (parameters.highest - rest) * frame.scale;
    }
  }

  /** From a closed state to the next. */
  step(moments: Arrays, updated: Arrays, dt: number): void {
    const { parameters } = this.stepping;
    if (this.speed === 0) return updated.values.set(moments.values);
    parameters.moments = moments.pointer;
    parameters.updated = updated.pointer;
    parameters.slowest = this.waves.slowest;
    parameters.fastest = this.waves.fastest;
    parameters.ratio = dt / this.mesh.spacing[0]!;
    this.stepping.run();
  }

  describeFastestWave(): string {
    const cell = this.speed === this.waves.fastest ? this.fastestAt : this.slowestAt;
    return `a wave of speed ${brief(this.speed)} in ${this.mesh.describeCell(cell)}`;
  }

  private probe(place: number): void {
    const cell = this.mesh.nearestHeld(place);
    this.closing.parameters.probe = cell;
    this.widen(this.closing.runAt(Math.floor(cell / TILE)));
  }

  private widen(tally: Tally): Tally {
    const { waves } = this,
      { parameters } = this.closing;
    if (tally.lowest < parameters.lowest) this.slowestAt = tally.lowestAt;
    if (tally.highest > parameters.highest) this.fastestAt = tally.highestAt;
    parameters.lowest = tally.lowest;
    parameters.highest = tally.highest;
    waves.fault = Math.min(waves.fault, tally.fault);
    // A cell is projected when it is first met, so no pass counts it twice.
    waves.unrealizableCells += tally.repairs;
    return tally;
  }

  /** About 1e-9 of the speed. The odd factor keeps round speeds, such as 1, away from the step between two powers. */
  private resolution(): number {
    return powerOfTwoBelow(1.2345e-9 * (this.speed / this.frame.scale));
  }
}
