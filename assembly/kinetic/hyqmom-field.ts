import { Real, any, not, only, real, smaller } from "lanes";
import { finite } from "../lanes/exact";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { clearedDownTo, clearedUpTo, encloseSpectra } from "../linear/extreme-eigenvalues";
import {
  Hyqmom,
  LARGEST_TOLERANCE,
  NEXT,
  NODES,
  OUTSIDE,
  STATE_ROWS,
  closeHyqmom,
  energyOf,
  waveMatrix,
} from "../moments/hyqmom";


@unmanaged
export class HyqmomField extends Hyqmom {
  /** M_0..M_2n, and one more array that takes M_2n+1. */
  moments: usize;
  stride: usize;
  inside: usize;
  /** A range of speeds, in the moments' frame, for the search to start from. */
  lowest: f64;
  highest: f64;
  resolution: f64;
  /** If not negative, the one cell whose speeds are wanted. */
  probe: i32;
}

/**
 * Closes the moments of every cell and finds the extreme wave speeds. The tally counts the cells on the boundary of
 * the moment space, and as repairs those outside it, which are closed as if on it. Cells that are not finite are blamed.
 * Scratch: 6n + 15 rows.
 */
export function closeHyqmomField(p: HyqmomField, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const n = p.n,
    state = scratch,
    check = state.after(STATE_ROWS);
  const a = check.after(1),
    b = a.after(n + 2),
    table = b.after(n + 2),
    zero = real(0);
  const isPlainPair = n == 2 && p.gamma == 0 && !p.centred;
  tally.lowest = min(tally.lowest, p.lowest);
  tally.highest = max(tally.highest, p.highest);

  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    const inside = rowAt(p.inside + tile),
      closed = rowAt(p.moments + <usize>(2 * n + 1) * p.stride + tile);
    if (isPlainPair && closeFiveMoments(p, tile, table, tally)) continue;
    table.read(2 * n + 1, p.moments + tile, p.stride);
    // Overflow shows first in the highest moment, and a NaN reaches the closure from any other.
    for (let at: usize = 0; at < ROW; at += STEP) check.set(0, at, table.get(0, at) + table.get(2 * n, at));
    if (!closeHyqmom(p, table, a, b, state)) {
      countBoundaryStates(n, state, inside, tally);
      project(p, tile, state, table);
    }

    for (let at: usize = 0; at < ROW; at += STEP) {
      const next = state.get(NEXT, at),
        counted = inside.get(0, at) > zero,
        sound = finite(check.get(0, at) + next);
      closed.set(0, at, next);
      tally.blame(counted & not(sound), tile + at);
      check.set(0, at, only(counted & sound, state.get(NODES, at)));
    }
    for (let i = 0; p.probe >= 0 && i < TILE; i++) if (i != p.probe % TILE) check.cell(i)[0] = 0;
    encloseSpectra(waveMatrix(p, a, b), a, b, check, p.resolution, <i32>(tile / 8), tally);
  }
}

/**
 * The same arithmetic for n = 2, operation for operation, without the general loops. Tells whether that settles the
 * tile: every cell finite, well inside the moment space, and with speeds inside the range so far.
 */
function closeFiveMoments(p: HyqmomField, tile: usize, work: Rows, tally: Tally): bool {
  const first = p.moments + tile,
    stride = p.stride,
    vacuum = real(p.vacuum);
  const high = real(clearedUpTo(tally, p.resolution)),
    low = real(clearedDownTo(tally, p.resolution));
  let least = real(1),
    sum = real(0);
  // Two loops, so that the divisions of several cells overlap.
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cell = first + at,
      w = work.from(at);
    const m0 = load<Real>(cell),
      m1 = load<Real>(cell + stride),
      m2 = load<Real>(cell + 2 * stride);
    const inverse = real(1) / m0,
      a0 = m1 * inverse,
      s1 = m2 - a0 * m1;
    w.set(0, 0, a0);
    w.set(1, 0, s1 * inverse);
    w.set(2, 0, real(1) / s1);
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cell = first + at,
      w = work.from(at),
      a0 = w.get(0, 0),
      b1 = w.get(1, 0),
      inverse = w.get(2, 0);
    const m2 = load<Real>(cell + 2 * stride),
      m3 = load<Real>(cell + 3 * stride),
      m4 = load<Real>(cell + 4 * stride);
    const s2 = m3 - a0 * m2,
      s3 = m4 - a0 * m3,
      s4 = real(0) - a0 * m4,
      lead = s2 * inverse,
      a1 = lead - a0;
    const norm = s3 - a1 * s2 - b1 * m2;
    const next = norm * ((a0 + a1) * real(0.5) - ((s4 - a1 * s3 - b1 * m3) * (real(1) / norm) - lead));
    store<Real>(cell + 5 * stride, next);
    sum += m4 + next;
    w.set(2, 0, a1);
    w.set(3, 0, norm * inverse);
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at),
      a0 = w.get(0, 0),
      b1 = w.get(1, 0),
      a1 = w.get(2, 0),
      b2 = w.get(3, 0);
    const m0 = load<Real>(first + at),
      a2 = (a0 + a1) * real(0.5);
    const energy = energyOf(a0, b1),
      limit = real(LARGEST_TOLERANCE) * energy,
      beta = b2 * real(2.5);
    const above1 = high - a0,
      above2 = (high - a1) * above1 - b1,
      above3 = (high - a2) * above2 - beta * above1;
    const below1 = a0 - low,
      below2 = (a1 - low) * below1 - b1,
      below3 = (a2 - low) * below2 - beta * below1;
    const margin = smaller(smaller(m0 - vacuum, b1 - limit), b1 * b2 - limit * energy);
    least = smaller(
      least,
      smaller(margin, smaller(smaller(smaller(above1, above2), above3), smaller(smaller(below1, below2), below3))),
    );
  }
  return !any(not(finite(sum) & (least > real(0))));
}

function countBoundaryStates(n: i32, state: Rows, inside: Rows, tally: Tally): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const nodes = state.get(NODES, at);
    tally.count += countOf(only((nodes > real(0)) & (nodes <= real(n)), inside.get(0, at)));
    tally.repairs += countOf(state.get(OUTSIDE, at) * inside.get(0, at));
  }
}

/**
 * A cell taken for k atoms gets the moments of those atoms from order 2k on, and a vacuum cell's mass is put at rest.
 * Otherwise what the threshold has dropped stays behind, drifts out of the moment space and returns as false waves:
 * beams then collapse the step on a finer mesh or at a front into vacuum. No mass changes.
 */
function project(p: HyqmomField, tile: usize, state: Rows, atoms: Rows): void {
  for (let k = 1; k <= 2 * p.n; k++) {
    const stored = rowAt(p.moments + <usize>k * p.stride + tile),
      level = real(k / 2);
    for (let at: usize = 0; at < ROW; at += STEP) stored.update(0, at, state.get(NODES, at) <= level, atoms.get(k, at));
  }
}
