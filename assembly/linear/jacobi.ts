import { Mask, Real, any, larger, magnitude, not, only, pick, real, root, smaller, withSign } from "lanes";
import { finite } from "../lanes/exact";
import { ROW, Rows, STEP } from "../lanes/tile";

const MAX_SWEEPS = 60;
const LAGUERRE_STEPS = 4;
const NEGLIGIBLE = 4 * f64.EPSILON;
/** Far below any entry that matters, and still with a square that is not 0. */
const TINY = 1e-150;
// Rows of `work`: what one rotation hands to the next, and the last row of each cell's unsplit block.
const PIVOT = 0,
  SINE = 1,
  COSINE = 2,
  CORRECTION = 3,
  BOTTOM = 4,
  LENGTH = 5,
  KEPT = 6,
  SHIFT = KEPT;

/**
 * Implicit QL on a tile of symmetric tridiagonal matrices, all cells in lock step. Each cell's sweep stops at its own
 * first negligible off-diagonal entry, so matrices of different sizes share a tile, padded with zeros.
 * `diagonal` becomes the eigenvalues; `first`, given as (1, 0, ...), the eigenvectors' first components.
 * `off` needs n rows and `work` seven. Every entry must be finite.
 */
export function diagonalize(n: i32, diagonal: Rows, off: Rows, first: Rows, work: Rows): void {
  for (let top = 0; top < n - 2; top++) {
    const size = n - top,
      d = diagonal.after(top),
      e = off.after(top),
      z = first.after(top);
    for (let sweep = 0; sweep < MAX_SWEEPS && anyCoupled(d, e); sweep++) {
      const whole = findBlocks(size, d, e, work);
      wilkinsonShift(d, e, work);
      for (let step = 0; sweep == 0 && step < LAGUERRE_STEPS; step++) improveShift(size, d, e, work);
      startSweep(work);
      for (let k = size - 1; k > 0; k--) {
        if (whole) rotateAll(k == size - 1, d.after(k - 1), e.after(k - 1), z.after(k - 1), work);
        else rotateSome(k, d.after(k - 1), e.after(k - 1), z.after(k - 1), work);
      }
      for (let at: usize = 0; at < ROW; at += STEP) {
        const w = work.from(at);
        d.set(0, at, d.get(0, at) - w.get(CORRECTION, 0));
        e.update(0, at, w.get(BOTTOM, 0) > real(0), w.get(PIVOT, 0));
      }
    }
  }
  if (n > 1) finishPair(diagonal.after(n - 2), off.after(n - 2), first.after(n - 2));
}


@inline function isCoupled(d: Rows, e: Rows): Mask {
  return magnitude(e.get(0, 0)) > real(NEGLIGIBLE) * (magnitude(d.get(0, 0)) + magnitude(d.get(1, 0))) + real(TINY);
}


@inline function anyCoupled(d: Rows, e: Rows): bool {
  for (let at: usize = 0; at < ROW; at += STEP) if (any(isCoupled(d.from(at), e.from(at)))) return true;
  return false;
}

/** Notes where each cell's first block ends, and its last diagonal entry. Tells whether all reach the last row. */
function findBlocks(size: i32, d: Rows, e: Rows, work: Rows): bool {
  const end = <usize>(size - 1) * ROW;
  let split = false;
  for (let at: usize = 0; at < end; at += STEP) if (any(not(isCoupled(d.from(at), e.from(at))))) split = true;
  if (!split) {
    work.after(BOTTOM).fill(1, size - 1);
    work.after(PIVOT).copy(1, d.after(size - 1));
    return true;
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    let coupled = isCoupled(d.from(at), e.from(at)),
      bottom = real(0),
      last = d.get(0, at);
    for (let row = at + ROW; any(coupled); row += ROW) {
      bottom += only(coupled, real(1));
      last = pick(coupled, d.get(0, row), last);
      if (row >= end) break;
      coupled = coupled & isCoupled(d.from(row), e.from(row));
    }
    work.set(BOTTOM, at, bottom);
    work.set(PIVOT, at, last);
  }
  return false;
}

/** Wilkinson's shift, with which QL always converges. */
function wilkinsonShift(d: Rows, e: Rows, work: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = d.get(0, at),
      coupling = e.get(0, at) * e.get(0, at),
      gap = (d.get(1, at) - own) * real(0.5);
    work.set(SHIFT, at, own - coupling / (gap + withSign(root(gap * gap + coupling), gap)));
  }
}

/**
 * One step of Laguerre's method on the characteristic polynomial. It gains as much as a sweep does, at a fraction of the
 * cost, and a sweep whose shift is an eigenvalue splits that off. Cells whose matrix has split keep their shift.
 */
function improveShift(size: i32, d: Rows, e: Rows, work: Rows): void {
  const degree = real(size),
    others = real(size - 1),
    end = <usize>size * ROW;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at),
      x = w.get(SHIFT, 0),
      first = x - d.get(0, at),
      second = x - d.get(1, at);
    // The polynomial, its slope and half its curvature, for the leading blocks of two sizes.
    let p = second * first - e.get(0, at) * e.get(0, at),
      slope = first + second,
      bend = real(1);
    let lastP = first,
      lastSlope = real(1),
      lastBend = real(0);
    for (let row = at + 2 * ROW; row < end; row += ROW) {
      const distance = x - d.get(0, row),
        coupling = e.get(-1, row) * e.get(-1, row);
      const nextP = distance * p - coupling * lastP,
        nextSlope = p + distance * slope - coupling * lastSlope;
      const nextBend = slope + distance * bend - coupling * lastBend;
      lastP = p;
      lastSlope = slope;
      lastBend = bend;
      p = nextP;
      slope = nextSlope;
      bend = nextBend;
    }
    w.set(SINE, 0, degree * p);
    w.set(COSINE, 0, slope);
    w.set(CORRECTION, 0, others * (others * slope * slope - degree * p * (bend + bend)));
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at),
      slope = w.get(COSINE, 0);
    const step = w.get(SINE, 0) / (slope + withSign(root(w.get(CORRECTION, 0)), slope));
    w.add(SHIFT, 0, -only(finite(step) & (w.get(BOTTOM, 0) >= others), step));
  }
}

function startSweep(work: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at);
    w.set(PIVOT, 0, only(w.get(BOTTOM, 0) > real(0), w.get(PIVOT, 0) - w.get(SHIFT, 0)));
    w.set(SINE, 0, real(1));
    w.set(COSINE, 0, real(1));
    w.set(CORRECTION, 0, real(0));
  }
}

// The Givens rotation that chases the bulge from row 1 to row 0 of `d`, `e` and `z`. Its square root and division have a
// loop of their own, so that those of many cells overlap; it leaves its results in `work`.

function rotateAll(isFirst: bool, d: Rows, e: Rows, z: Rows, work: Rows): void {
  findAngles(e, work);
  if (!isFirst) e.after(1).copy(1, work.after(LENGTH));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at);
    w.set(PIVOT, 0, turn(d.from(at), z.from(at), w, w.get(SINE, 0), w.get(COSINE, 0)));
  }
}

/** Below a cell's block the rotation is the identity, and hands on what starts a sweep. */
function rotateSome(k: i32, d: Rows, e: Rows, z: Rows, work: Rows): void {
  findAngles(e, work);
  const level = real(k);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at),
      bottom = w.get(BOTTOM, 0),
      active = bottom >= level;
    const sine = only(active, w.get(SINE, 0)),
      cosine = pick(active, w.get(COSINE, 0), real(1));
    e.update(1, at, bottom > level, w.get(LENGTH, 0));
    w.update(PIVOT, 0, active, turn(d.from(at), z.from(at), w, sine, cosine));
    w.set(SINE, 0, sine + only(bottom < level, real(1)));
    w.set(COSINE, 0, cosine);
  }
}

function findAngles(e: Rows, work: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at),
      pivot = w.get(PIVOT, 0) + real(TINY),
      bulge = w.get(SINE, 0) * e.get(0, at);
    const length = root(bulge * bulge + pivot * pivot),
      scale = real(1) / length;
    w.set(KEPT, 0, w.get(COSINE, 0) * e.get(0, at));
    w.set(LENGTH, 0, length);
    w.set(SINE, 0, bulge * scale);
    w.set(COSINE, 0, pivot * scale);
  }
}

/** Returns the next pivot. */
@inline function turn(d: Rows, z: Rows, w: Rows, sine: Real, cosine: Real): Real {
  const kept = w.get(KEPT, 0),
    lower = d.get(1, 0) - w.get(CORRECTION, 0);
  const mixed = (d.get(0, 0) - lower) * sine + (cosine + cosine) * kept;
  const above = z.get(0, 0),
    below = z.get(1, 0);
  d.set(1, 0, lower + sine * mixed);
  z.set(1, 0, sine * above + cosine * below);
  z.set(0, 0, cosine * above - sine * below);
  w.set(CORRECTION, 0, sine * mixed);
  return cosine * mixed - kept;
}

/** The last 2 x 2 block needs no iteration: one Jacobi rotation, by the smaller of its two angles. */
function finishPair(d: Rows, e: Rows, z: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const coupling = e.get(0, at),
      gap = (d.get(1, at) - d.get(0, at)) * real(0.5);
    const reach = root(gap * gap + coupling * coupling);
    e.set(1, at, only(reach > real(0), coupling / (gap + withSign(reach, gap))));
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const tangent = e.get(1, at),
      cosine = real(1) / root(real(1) + tangent * tangent);
    const above = z.get(0, at),
      below = z.get(1, at),
      change = tangent * e.get(0, at);
    d.add(0, at, -change);
    d.add(1, at, change);
    z.set(0, at, cosine * (above - tangent * below));
    z.set(1, at, cosine * (below + tangent * above));
  }
}

/** Sorts each cell's `keys` upward and carries `values` along. A fixed network of exchanges, so no cell branches. */
export function sortPairs(n: i32, keys: Rows, values: Rows): void {
  for (let end = 1; end < n; end++) {
    for (let k = end; k > 0 && exchange(keys.after(k - 1), values.after(k - 1)); k--);
  }
}

/** Tells whether any cell's pair was out of order. */
@inline function exchange(keys: Rows, values: Rows): bool {
  let disorder = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) disorder = larger(disorder, keys.get(0, at) - keys.get(1, at));
  if (!any(disorder > real(0))) return false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const low = keys.get(0, at),
      high = keys.get(1, at),
      swap = high < low;
    const lowValue = values.get(0, at),
      highValue = values.get(1, at);
    keys.set(0, at, smaller(low, high));
    keys.set(1, at, larger(high, low));
    values.set(0, at, pick(swap, highValue, lowValue));
    values.set(1, at, pick(swap, lowValue, highValue));
  }
  return true;
}
