// The projection on a stretched grid. Its slender cells defeat a multigrid's smoother, but its Poisson equation separates: in the
// eigenvectors of the part across, it is a tridiagonal system along x for each. So it is solved exactly, in one pass.
import { Real, only, real } from "lanes";
import { quotientOf } from "../lanes/exact";
import { Doubles, Rows, STEP, rowAt } from "../lanes/tile";
import { MeanArray, MeanGrid } from "./grid";


@unmanaged
export class MeanProjection {
  grid: MeanGrid;
  /** Two arrays on the faces, and the one that their divergence is to be. */
  velocity: usize;
  expansion: usize;
  /** The pressure gains the potential times this. */
  rate: f64;
  /** Entry j of mode m is at m cellsY + j. */
  vectors: Doubles;
  /** 1 over the gap at each face along x, and for each mode the inverse pivots of its system. */
  links: Doubles;
  pivots: Doubles;
}

export function findMeanDefect(p: MeanProjection, from: i32, to: i32): void {
  const g = p.grid,
    row = g.row,
    u = rowAt(p.velocity),
    v = u.from(g.stride);
  for (let at = g.startOf(from), end = g.startOf(to); at < end; at += STEP) {
    const along = g.get(MeanArray.radius, at) * g.get(MeanArray.height, at) * (u.get(0, at + 8) - u.get(0, at)),
      across =
        g.get(MeanArray.faceRadius, at + row) * v.get(0, at + row) - g.get(MeanArray.faceRadius, at) * v.get(0, at),
      defect = load<Real>(p.expansion + at) - along - g.get(MeanArray.width, at) * across;
    g.set(MeanArray.source, at, only(g.get(MeanArray.inside, at) > real(0), defect));
  }
}

/** The start of a row of real cells, with its ghost cells. */
@inline function rowOfGrid(g: MeanGrid, array: i32, j: i32): Rows {
  return rowAt(changetype<usize>(g.array(array)) + <usize>(quotientOf(g.origin, g.pitch) + j) * g.row);
}

/** The sum of an array's rows, with weights that lie `step` apart. */
function combineRows(g: MeanGrid, array: i32, weights: Doubles, step: i32, into: Rows): void {
  const row = g.row,
    count = g.cellsY;
  for (let at: usize = 0; at < row; at += 4 * STEP) {
    let a = real(0),
      b = a,
      c = a,
      d = a;
    for (let j = 0, values = rowOfGrid(g, array, 0).from(at); j < count; j++, values = values.from(row)) {
      const weight = real(weights[j * step]);
      a += weight * values.get(0, 0);
      b += weight * values.get(0, STEP);
      c += weight * values.get(0, 2 * STEP);
      d += weight * values.get(0, 3 * STEP);
    }
    into.set(0, at, a);
    into.set(0, at + STEP, b);
    into.set(0, at + 2 * STEP, c);
    into.set(0, at + 3 * STEP, d);
  }
}

/** The items are modes. */
export function solveMeanModes(p: MeanProjection, from: i32, to: i32): void {
  const g = p.grid,
    count = g.cellsX,
    links = p.links;
  for (let mode = from; mode < to; mode++) {
    const x = g.array(MeanArray.modes).after(g.origin + mode * g.pitch),
      pivots = p.pivots.after(mode * count);
    combineRows(g, MeanArray.source, p.vectors.after(mode * g.cellsY), 1, rowOfGrid(g, MeanArray.modes, mode));
    for (let i = 0, last = 0.0; i < count; i++) x[i] = last = x[i] * pivots[i] + links[i] * pivots[i] * last;
    for (let i = count - 1, last = 0.0; i >= 0; i--) x[i] = last = x[i] + links[i + 1] * pivots[i] * last;
  }
}

/** The items are rows of cells. */
export function sumMeanModes(p: MeanProjection, from: i32, to: i32): void {
  const g = p.grid;
  for (let j = from; j < to; j++)
    combineRows(g, MeanArray.modes, p.vectors.after(j), g.cellsY, rowOfGrid(g, MeanArray.potential, j));
}

/** The potential's ghost cells must be filled. The pressure's follow from them. */
export function pushByPotential(p: MeanProjection, from: i32, to: i32): void {
  const g = p.grid,
    u = rowAt(p.velocity),
    v = u.from(g.stride),
    rate = real(p.rate);
  for (let at = g.startOf(from), end = g.startOf(to); at < end; at += STEP) {
    const own = g.get(MeanArray.potential, at),
      dropX = g.get(MeanArray.potential, at - 8) - own,
      dropY = g.get(MeanArray.potential, at - g.row) - own;
    u.add(0, at, (g.get(MeanArray.freeX, at) * dropX) / g.get(MeanArray.gapX, at));
    v.add(0, at, (g.get(MeanArray.freeY, at) * dropY) / g.get(MeanArray.gapY, at));
    g.set(MeanArray.pressure, at, g.get(MeanArray.pressure, at) + rate * own);
  }
}
