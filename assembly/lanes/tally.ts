import { Mask, Real, any, lane, only, real } from "lanes";
import { LANES } from "./tile";

/** The sum over the lanes. Use it for whole numbers only: other sums would depend on the number of lanes. */
@inline export function countOf(counts: Real): f64 {
  let count = 0.0;
  for (let i = 0; i < LANES; i++) count += lane(counts, i);
  return count;
}

/**
 * What a kernel reports beside its arrays. Each thread has one, and the runtime merges them. Only extremes and
 * whole counts are offered, because they come out the same in any order; real sums go through `sumTiles`.
 */
@unmanaged
export class Tally {
  highest: f64;
  lowest: f64;
  /** The lowest index of an item that went wrong. */
  fault: f64;
  /** Two counters, whose meaning each kernel states. */
  count: f64;
  repairs: f64;
  /** Items that reach the extremes, where a kernel tells. Among equals any may be named, so results must not depend on these. */
  highestAt: f64;
  lowestAt: f64;


  @inline raise(values: Real): void {
    for (let i = 0; i < LANES; i++) if (lane(values, i) > this.highest) this.highest = lane(values, i);
  }

  /** `raise` for the cells from `index` on, which also notes the place. */
  @inline raiseAt(values: Real, index: i32): void {
    if (!any(values > real(this.highest))) return;
    for (let i = 0; i < LANES; i++)
      if (lane(values, i) > this.highest) {
        this.highest = lane(values, i);
        this.highestAt = index + i;
      }
  }


  @inline lower(values: Real): void {
    for (let i = 0; i < LANES; i++) if (lane(values, i) < this.lowest) this.lowest = lane(values, i);
  }

  /** Notes the cells of `mask` as faulty. `offset` is the first lane's place in its array, in bytes. */
  @inline blame(mask: Mask, offset: usize): void {
    if (!any(mask)) return;
    const index = <f64>(offset / 8) + (lane(only(mask, real(1)), 0) > 0 ? 0.0 : 1.0);
    this.fault = min(this.fault, index);
  }
}
