import { Mask, any, larger, magnitude, not, only, pick, real, root, smaller, withSign } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";

const MAX_SWEEPS = 60;
// Rows of `work`: what one rotation hands to the next, and the last row of each cell's unsplit block.
const PIVOT = 0,
  SINE = 1,
  COSINE = 2,
  CORRECTION = 3,
  BOTTOM = 4;

/**
 * Implicit QL on a tile of symmetric tridiagonal matrices, all cells in lock step. Each cell's sweep stops at its own
 * first negligible off-diagonal entry, so matrices of different sizes share a tile, padded with zeros.
 * `diagonal` becomes the eigenvalues; `first`, given as (1, 0, ...), the eigenvectors' first components.
 * `off` needs n rows and `work` five. Every entry must be finite.
 */
export function diagonalize(n: i32, diagonal: Rows, off: Rows, first: Rows, work: Rows): void {
  for (let top = 0; top < n - 2; top++) {
    for (let sweep = 0; sweep < MAX_SWEEPS && findBlocks(top, n, diagonal, off, work); sweep++) {
      shift(top, diagonal, off, work);
      for (let k = n - 1; k > top; k--) rotate(k, diagonal, off, first, work);
      for (let at: usize = 0; at < ROW; at += STEP) {
        diagonal.set(top, at, diagonal.get(top, at) - work.get(CORRECTION, at));
        off.update(top, at, work.get(BOTTOM, at) > real(top), work.get(PIVOT, at));
      }
    }
  }
  if (n > 1) finishPair(n - 2, diagonal, off, first);
}


@inline function isCoupled(k: i32, at: usize, diagonal: Rows, off: Rows): Mask {
  const size = magnitude(diagonal.get(k, at)) + magnitude(diagonal.get(k + 1, at));
  return magnitude(off.get(k, at)) > real(f64.EPSILON) * size + real(1e-150);
}

/** Notes where each cell's block from `top` ends, and its last diagonal entry. Tells whether any needs a sweep. */
function findBlocks(top: i32, n: i32, diagonal: Rows, off: Rows, work: Rows): bool {
  let deepest = real(top);
  for (let at: usize = 0; at < ROW; at += STEP) {
    let coupled = isCoupled(top, at, diagonal, off);
    let bottom = real(top),
      last = diagonal.get(top, at);
    for (let k = top + 1; any(coupled); k++) {
      bottom += only(coupled, real(1));
      last = pick(coupled, diagonal.get(k, at), last);
      if (k == n - 1) break;
      coupled = coupled & isCoupled(k, at, diagonal, off);
    }
    work.set(BOTTOM, at, bottom);
    work.set(PIVOT, at, last);
    deepest = larger(deepest, bottom);
  }
  return any(deepest > real(top));
}

/** Starts a sweep with Wilkinson's shift. */
function shift(top: i32, diagonal: Rows, off: Rows, work: Rows): void {
  const level = real(top);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const coupling = off.get(top, at) * off.get(top, at);
    const gap = (diagonal.get(top + 1, at) - diagonal.get(top, at)) * real(0.5);
    const offset = coupling / (gap + withSign(root(gap * gap + coupling), gap));
    work.set(PIVOT, at, only(work.get(BOTTOM, at) > level, work.get(PIVOT, at) - diagonal.get(top, at) + offset));
    work.set(SINE, at, real(1));
    work.set(COSINE, at, real(1));
    work.set(CORRECTION, at, real(0));
  }
}

/** The Givens rotation that chases the bulge from row `k` to row `k - 1`. Below a cell's block it is the identity. */
function rotate(k: i32, diagonal: Rows, off: Rows, first: Rows, work: Rows): void {
  const level = real(k),
    one = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const bottom = work.get(BOTTOM, at),
      active = bottom >= level;
    const pivot = work.get(PIVOT, at);
    const bulge = work.get(SINE, at) * off.get(k - 1, at);
    const kept = work.get(COSINE, at) * off.get(k - 1, at);
    const length = root(bulge * bulge + pivot * pivot);
    const turns = active & (length > real(0));
    const scale = one / length;
    const sine = only(turns, bulge * scale);
    const cosine = pick(turns, pivot * scale, one);
    const lower = diagonal.get(k, at) - work.get(CORRECTION, at);
    const mixed = (diagonal.get(k - 1, at) - lower) * sine + (cosine + cosine) * kept;
    const above = first.get(k - 1, at);
    const below = first.get(k, at);

    off.update(k, at, bottom > level, length);
    diagonal.set(k, at, lower + sine * mixed);
    first.set(k, at, sine * above + cosine * below);
    first.set(k - 1, at, cosine * above - sine * below);
    work.set(PIVOT, at, pick(active, cosine * mixed - kept, pivot));
    work.set(SINE, at, sine + only(not(active), one));
    work.set(COSINE, at, cosine);
    work.set(CORRECTION, at, sine * mixed);
  }
}

/** The last 2 x 2 block needs no iteration: one Jacobi rotation, by the smaller of its two angles. */
function finishPair(top: i32, diagonal: Rows, off: Rows, first: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const coupling = off.get(top, at);
    const gap = (diagonal.get(top + 1, at) - diagonal.get(top, at)) * real(0.5);
    const reach = root(gap * gap + coupling * coupling);
    const tangent = only(reach > real(0), coupling / (gap + withSign(reach, gap)));
    const cosine = real(1) / root(real(1) + tangent * tangent);
    const above = first.get(top, at),
      below = first.get(top + 1, at);
    diagonal.set(top, at, diagonal.get(top, at) - tangent * coupling);
    diagonal.set(top + 1, at, diagonal.get(top + 1, at) + tangent * coupling);
    first.set(top, at, cosine * (above - tangent * below));
    first.set(top + 1, at, cosine * (below + tangent * above));
  }
}

/** Sorts each cell's `keys` upward and carries `values` along. A fixed network of exchanges, so no cell branches. */
export function sortPairs(n: i32, keys: Rows, values: Rows): void {
  for (let end = 1; end < n; end++) {
    for (let k = end; k > 0; k--) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        const low = keys.get(k - 1, at),
          high = keys.get(k, at),
          swap = high < low;
        const lowValue = values.get(k - 1, at),
          highValue = values.get(k, at);
        keys.set(k - 1, at, smaller(low, high));
        keys.set(k, at, larger(high, low));
        values.set(k - 1, at, pick(swap, highValue, lowValue));
        values.set(k, at, pick(swap, lowValue, highValue));
      }
    }
  }
}
