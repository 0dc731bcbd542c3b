import { not, only, real } from "lanes";
import { finite } from "../lanes/exact";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { encloseSpectra } from "../linear/extreme-eigenvalues";
import { Hyqmom, NEXT, NODES, OUTSIDE, STATE_ROWS, closeHyqmom, waveMatrix } from "../moments/hyqmom";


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
  tally.lowest = min(tally.lowest, p.lowest);
  tally.highest = max(tally.highest, p.highest);

  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    const inside = rowAt(p.inside + tile),
      closed = rowAt(p.moments + <usize>(2 * n + 1) * p.stride + tile);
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
    encloseSpectra(waveMatrix(p, a, b), a, b, check, p.resolution, tally);
  }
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
