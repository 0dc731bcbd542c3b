// The hyperbolic quadrature method of moments (Fox and Laurent 2022) on one tile.
import { Real, any, larger, only, real, root, smaller } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { chebyshev, reverseChebyshev, sigmaLevel } from "./chebyshev";


@unmanaged
export class Hyqmom {
  /** The moments are M_0..M_2n. */
  n: i32;
  /** For n = 2: the member of the family (B.3); 0 is the closure of every other n. */
  gamma: f64;
  /** For n = 2: the closure of Fox, Laurent and Vie (2018), with its middle node at the mean. */
  centred: bool;
  /** Densities up to this are vacuum. */
  vacuum: f64;
}

// Rows of `state`, the result of `closeHyqmom`.
/** M_2n+1. */
export const NEXT = 0;
/** The number of nodes: 0 in vacuum, k for a sum of k atoms, n + 1 in the interior of the moment space. */
export const NODES = 1;
/** 1 where a b_k was negative beyond round-off. */
export const OUTSIDE = 2;
export const STATE_ROWS = 3;

export const LARGEST_TOLERANCE = 1e-7;

/**
 * The closure a_n = (a_0 + ... + a_n-1)/n of (4.16), and the moment M_2n+1 that it implies (Algorithms 2 and 5).
 *
 * Every sigma_k,2n+1-k is M_2n+1 plus terms in the lower moments. So Chebyshev's algorithm runs with M_2n+1 = 0, and
 * M_2n+1 is what the last level lacks: this is the paper's backward sweep, summed on the way forward. Where level k
 * vanishes the set is a sum of k atoms; then b_j = 0 and a_j is the mean of a_0..a_k-1 for all j >= k.
 *
 * `table` holds M_0..M_2n and needs 4n + 6 rows; `a` and `b` get n + 1 rows. Tells whether every cell is interior.
 * If not, `table` is left with the moments of those recurrences.
 */
export function closeHyqmom(p: Hyqmom, table: Rows, a: Rows, b: Rows, state: Rows): bool {
  const n = p.n,
    count = 2 * n + 2,
    zero = real(0),
    vacuum = real(p.vacuum),
    share = real(1.0 / n);
  table.after(count - 1).fill(1, 0);
  chebyshev(count, table, a, b);

  // With the largest tolerance for every level, this passes most tiles at once.
  const last = sigmaLevel(count, table, n).after(n),
    closing = a.after(n);
  let least = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const energy = energyOf(a.get(0, at), b.get(1, at));
    let norm = real(1),
      limit = real(LARGEST_TOLERANCE),
      sum = zero,
      margin = table.get(0, at) - vacuum;
    for (let row = at; row < <usize>n * ROW; row += ROW) {
      sum += a.get(0, row);
      norm *= b.get(1, row);
      limit *= energy;
      margin = smaller(margin, norm - limit);
    }
    let closure = sum * share;
    if (p.centred) closure = a.get(0, at);
    else if (p.gamma != 0) closure += real(p.gamma) * rootGap(a, b, at);
    state.set(NEXT, at, last.get(0, at) * (closure - closing.get(0, at)));
    closing.set(0, at, closure);
    least = smaller(least, margin);
  }
  state.after(NODES).fill(1, n + 1);
  return !any(least <= zero) || closeBoundary(p, table, a, b, state);
}

/** M_2/M_0. */
@inline export function energyOf(mean: Real, variance: Real): Real {
  return mean * mean + variance;
}

/**
 * Level k counts as zero when sigma_k,k <= tolerance(k) M_0 (M_2/M_0)^k. The tolerance must grow with k, because
 * what is dropped at one level comes back as noise in the next, and from there as false wave speeds.
 */
@inline function tolerance(k: i32): f64 {
  return k == 1 ? 1e-13 : k == 2 ? 1e-10 : LARGEST_TOLERANCE;
}

/** The distance between the roots of Q_2: sqrt(4 + S_3^2) in standardized units. */
@inline function rootGap(a: Rows, b: Rows, at: usize): Real {
  const skew = a.get(1, at) - a.get(0, at);
  return root(real(4) * b.get(1, at) + skew * skew);
}

/** Finds the level at which each cell's recurrence ends, and mends the rest. Tells whether none ends after all. */
function closeBoundary(p: Hyqmom, table: Rows, a: Rows, b: Rows, state: Rows): bool {
  const n = p.n,
    count = 2 * n + 2,
    zero = real(0),
    one = real(1);
  let fewest = real(n + 1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const energy = energyOf(a.get(0, at), b.get(1, at));
    let alive = table.get(0, at) > real(p.vacuum),
      nodes = only(alive, one),
      norm = one,
      power = one,
      sum = zero,
      outside = zero;
    for (let k = 1; k <= n; k++) {
      sum += only(alive, a.get(k - 1, at));
      norm *= b.get(k, at);
      power *= energy;
      const limit = power * real(tolerance(k));
      outside += only(alive & (norm < -limit), one);
      alive = alive & (norm > limit);
      nodes += only(alive, one);
    }
    const mean = only(nodes > zero, sum / nodes);
    for (let k = 0; k <= n; k++) {
      const beyond = nodes <= real(k);
      a.update(k, at, beyond, mean);
      b.update(k, at, beyond, zero);
    }
    state.set(NODES, at, nodes);
    state.set(OUTSIDE, at, outside);
    fewest = smaller(fewest, nodes);
  }
  if (!any(fewest <= real(n))) return true;
  reverseChebyshev(count, a, b, table, table.after(count));
  for (let at: usize = 0; at < ROW; at += STEP)
    state.update(NEXT, at, state.get(NODES, at) <= real(n), table.get(count - 1, at));
  return false;
}

/**
 * Turns the closed recurrence into a Jacobi matrix whose spectrum holds the extreme wave speeds, and returns its size,
 * for which `a` and `b` need n + 2 rows. The other speeds are the roots of Q_n or, for the centred closure, the mean.
 */
export function waveMatrix(p: Hyqmom, a: Rows, b: Rows): i32 {
  const n = p.n;
  if (p.centred) return centredWaveMatrix(a, b);
  if (p.gamma != 0) return familyWaveMatrix(p.gamma, a, b);
  // (4.20): b_n becomes beta_n = (2n + 1)/n b_n.
  const factor = real(<f64>(2 * n + 1) / n),
    last = b.after(n);
  for (let at: usize = 0; at < ROW; at += STEP) last.set(0, at, last.get(0, at) * factor);
  return n + 1;
}

/**
 * By the values of R_3 at the roots of Q_2 in the proof of Theorem B.1, R_3 = (x - a_2) Q_2 - beta (x - c), where c lies
 * between those roots. That is the last step of a recurrence which starts from x - c and passes through Q_2.
 */
function familyWaveMatrix(gamma: f64, a: Rows, b: Rows): i32 {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const variance = b.get(1, at),
      warm = variance > real(0);
    const skew = a.get(1, at) - a.get(0, at),
      gap = rootGap(a, b, at);
    const slope = real(2.5) * gap + real(gamma) * skew;
    const offset = only(warm, (real(-2 * gamma) * variance) / slope);
    a.add(0, at, offset);
    a.add(1, at, -offset);
    b.set(1, at, larger(variance + (skew - offset) * offset, real(0)));
    b.set(2, at, only(warm, (b.get(2, at) * slope) / gap));
  }
  return 3;
}

/**
 * The centred closure's outer speeds are (a_0 + a_1)/2 + y with y^2 = A +- B, where A = b_1 + b_2 + (a_1 - a_0)^2/4 and
 * B^2 = (b_1 + b_2) b_2. So are the eigenvalues of a matrix with that diagonal and couplings C, 2 (A - C), C, for
 * C^2 = A^2 - B^2.
 */
function centredWaveMatrix(a: Rows, b: Rows): i32 {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const half = (a.get(1, at) - a.get(0, at)) * real(0.5),
      centre = a.get(0, at) + half;
    const square = half * half,
      spread = b.get(1, at) + b.get(2, at);
    const outer = root(spread * (b.get(1, at) + square + square) + square * square);
    for (let k = 0; k < 4; k++) a.set(k, at, centre);
    b.set(1, at, outer);
    b.set(2, at, larger(real(2) * (spread + square - outer), real(0)));
    b.set(3, at, outer);
  }
  return 4;
}
