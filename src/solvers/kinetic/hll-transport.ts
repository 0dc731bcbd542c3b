// Transport of the HyQMOM moments on a line, as in section 6 of Fox and Laurent (2022).
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { powerOfTwoBelow } from "../../runtime/math.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { locateTile } from "../step-rule.js";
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
  private readonly closing: Job<"closeHyqmomField">;
  private readonly stepping: Job<"stepHll">;

  constructor(
    private readonly mesh: CartesianMesh,
    closure: HyqmomClosure,
    private readonly frame: Frame,
  ) {
    const { runtime, stride, tiles } = mesh,
      { n } = closure;
    this.closing = runtime.job(
      "closeHyqmomField",
      { ...closure, vacuum: 0, moments: 0, stride, inside: mesh.inside.pointer, lowest: 0, highest: 0, resolution: 0 },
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
   * Adds M_2n+1 to a state with filled ghost cells, and renews `waves`. The search starts just inside the last speeds,
   * where it has few cells to solve for, and starts again from rest if the speeds have fallen further than that.
   */
  close(moments: Arrays, vacuum: number): void {
    const { waves, frame } = this,
      { parameters } = this.closing;
    parameters.moments = moments.pointer;
    parameters.vacuum = vacuum;
    const rest = -frame.velocity / frame.scale;
    for (let attempt = 0, share = 0.998; attempt < 3; attempt++) {
      parameters.resolution = this.resolution();
      parameters.lowest = rest + (share * waves.slowest) / frame.scale;
      parameters.highest = rest + (share * waves.fastest) / frame.scale;
      const { lowest, highest, fault, count, repairs } = this.closing.run();
      waves.slowest = Math.min(0, (lowest - rest) * frame.scale);
      waves.fastest = Math.max(0, (highest - rest) * frame.scale);
      // The first pass projects the cells, so a later one finds nothing to repair.
      if (attempt === 0) {
        waves.fault = fault;
        waves.boundaryCells = count;
        waves.unrealizableCells = repairs;
      }
      const found =
        (lowest < parameters.lowest || lowest === rest) && (highest > parameters.highest || highest === rest);
      if (found && parameters.resolution === this.resolution()) return;
      if (!found) share = 0;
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
    const { frame, speed } = this;
    const cell = locateTile(this.closing, ({ lowest, highest }) => {
      return (
        Math.max(-(frame.velocity + frame.scale * lowest), frame.velocity + frame.scale * highest) > 0.9999 * speed
      );
    });
    return `a wave of speed ${brief(speed)} near ${this.mesh.describeCell(cell)}`;
  }

  /** About 1e-9 of the speed. The odd factor keeps round speeds, such as 1, away from the step between two powers. */
  private resolution(): number {
    return powerOfTwoBelow(1.2345e-9 * (this.speed / this.frame.scale));
  }
}
