// The extreme eigenvalues over many Jacobi matrices, without solving most of them.
// A matrix is its diagonal a_0.. and the squares b_1.. of its off-diagonal entries.
import { any, lane, only, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { Cell, LANES, ROW, Rows, STEP } from "../lanes/tile";

/**
 * Widens the range `tally.lowest` to `tally.highest` until it holds the spectrum of each cell where `counts` is
 * positive. One Sturm sequence at each end clears most cells. The ends move in multiples of `resolution`, which is
 * far above round-off: the result then does not depend on the order of the cells, nor on the threads.
 * `first` is the index by which the tally knows the tile's first cell.
 */
export function encloseSpectra(
  size: i32,
  a: Rows,
  b: Rows,
  counts: Rows,
  resolution: f64,
  first: i32,
  tally: Tally,
): void {
  const margin = marginOf(resolution),
    zero = real(0),
    one = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const high = real(clearedUpTo(tally, resolution)),
      low = real(clearedDownTo(tally, resolution));
    // Every eigenvalue lies below x exactly when each leading minor of x - J is positive.
    let above = high - a.get(0, at),
      beforeAbove = one,
      leastAbove = above;
    let below = a.get(0, at) - low,
      beforeBelow = one,
      leastBelow = below;
    for (let k = 1; k < size; k++) {
      const diagonal = a.get(k, at),
        coupling = b.get(k, at);
      const nextAbove = (high - diagonal) * above - coupling * beforeAbove;
      const nextBelow = (diagonal - low) * below - coupling * beforeBelow;
      beforeAbove = above;
      beforeBelow = below;
      above = nextAbove;
      below = nextBelow;
      leastAbove = smaller(leastAbove, above);
      leastBelow = smaller(leastBelow, below);
    }
    const counted = counts.get(0, at) > zero;
    if (!any(counted & (smaller(leastAbove, leastBelow) <= zero))) continue;
    for (let i = 0; i < LANES; i++) {
      if (lane(only(counted, one), i) == 0) continue;
      const index = <i32>(at / 8) + i,
        diagonal = a.cell(index),
        couplings = b.cell(index);
      const highest =
        lane(leastAbove, i) > 0 ? -Infinity : roundUp(farthest(size, diagonal, couplings, 1) + margin, resolution);
      const lowest =
        lane(leastBelow, i) > 0 ? Infinity : -roundUp(farthest(size, diagonal, couplings, -1) + margin, resolution);
      if (highest > tally.highest) tally.highestAt = first + index;
      if (lowest < tally.lowest) tally.lowestAt = first + index;
      tally.highest = max(tally.highest, highest);
      tally.lowest = min(tally.lowest, lowest);
    }
  }
}


@inline function marginOf(resolution: f64): f64 {
  return resolution * (1.0 / 1024);
}
/** A spectrum that lies strictly between these two cannot move the range. */
@inline export function clearedUpTo(tally: Tally, resolution: f64): f64 {
  return tally.highest - 2 * marginOf(resolution);
}


@inline export function clearedDownTo(tally: Tally, resolution: f64): f64 {
  return tally.lowest + 2 * marginOf(resolution);
}


@inline function roundUp(x: f64, resolution: f64): f64 {
  return resolution > 0 ? ceil(x / resolution) * resolution : x;
}

/** The largest eigenvalue of `side` times the matrix. From Gershgorin's bound, Newton's method falls monotonically. */
function farthest(size: i32, a: Cell, b: Cell, side: f64): f64 {
  let x = -Infinity;
  for (let k = 0; k < size; k++)
    x = max(x, side * a[k] + (k > 0 ? sqrt(b[k]) : 0) + (k + 1 < size ? sqrt(b[k + 1]) : 0));
  for (let iteration = 0; iteration < 2000; iteration++) {
    let value = x - side * a[0],
      before = 1.0,
      slope = 1.0,
      slopeBefore = 0.0;
    for (let k = 1; k < size; k++) {
      const distance = x - side * a[k];
      const nextValue = distance * value - b[k] * before,
        nextSlope = value + distance * slope - b[k] * slopeBefore;
      before = value;
      slopeBefore = slope;
      value = nextValue;
      slope = nextSlope;
    }
    const next = x - value / slope;
    if (!(value > 0 && next < x)) break;
    x = next;
  }
  return x;
}
