import type { CommonConfig } from "../case/common.js";
import { SpumeError } from "../runtime/errors.js";
import { brief } from "../runtime/words.js";

/** Sums of steps carry round-off. A remainder this much over one step is taken whole, and leaves no sliver. */
const SLACK = 1 + 1e-9;

export function runFailure(cause: string): SpumeError {
  return new SpumeError("run-failed", cause);
}

/** Turns the `time` block and a solver's stability limit into steps, and refuses to crawl. */
export class StepRule {
  /** The limit that the last step was chosen for. */
  stable = Infinity;
  private longest = 0;

  /** `describeLimit` says what sets the limit and where. It is called only for a failure's message. */
  constructor(
    private readonly time: CommonConfig["time"],
    private readonly defaultCfl: number,
    private readonly describeLimit: () => string,
  ) {}

  allows(dt: number, stable: number): boolean {
    return dt <= stable * SLACK * SLACK;
  }

  /** `stable` is the step at a CFL number of 1, and may be infinite. `accurate` is a further bound on a free step. */
  next(stable: number, maxDt: number, accurate = Infinity): number {
    const { dt: fixed, cfl = this.defaultCfl, max_dt: cap = Infinity, end } = this.time;
    const wanted = fixed ?? Math.min(cfl * stable, cap, accurate);
    const dt = maxDt <= wanted * SLACK ? maxDt : wanted;
    if (fixed !== undefined && !this.allows(dt, stable)) {
      throw runFailure(
        `time.dt = ${brief(fixed)} is above the stable limit of ${brief(stable)}, set by ${this.describeLimit()}. Lower it, or give time.cfl instead`,
      );
    }
    const steps = end / stable;
    if (fixed === undefined && !(steps < 1e9 && (steps < 1e6 || stable > 1e-4 * this.longest))) {
      throw runFailure(`the time step has collapsed to ${brief(wanted, 3)}, because of ${this.describeLimit()}`);
    }
    this.stable = stable;
    this.longest = Math.max(this.longest, dt);
    return dt;
  }
}
