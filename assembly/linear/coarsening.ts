// Between two levels of multigrid. A coarse cell joins two fine ones along each axis that is coarsened, or one at an
// odd end. Values go up as constants and come down as sums, so the cycle is symmetric.
import { Doubles } from "../lanes/tile";

/** The kernels' items are the rows of the coarse mesh. */
@unmanaged
export class Coarsening {
  /** Both point at the first real cell. */
  fine: Doubles;
  coarse: Doubles;
  /** The fine mesh's cells, and 1 where an axis is coarsened, else 0. */
  cellsX: i32;
  cellsY: i32;
  cellsZ: i32;
  halvesX: i32;
  halvesY: i32;
  halvesZ: i32;
  /** Values from a cell to its neighbour. */
  fineY: i32;
  fineZ: i32;
  coarseY: i32;
  coarseZ: i32;
}


@inline function halved(cells: i32, halves: i32): i32 {
  return (cells + halves) >> halves;
}

/** The fine array must be 0 outside the mesh. */
export function restrictCells(p: Coarsening, from: i32, to: i32): void {
  const width = halved(p.cellsX, p.halvesX),
    height = halved(p.cellsY, p.halvesY);
  for (let row = from; row < to; row++) {
    const j = row % height,
      k = row / height,
      coarse = p.coarse.after(j * p.coarseY + k * p.coarseZ);
    for (let i = 0; i < width; i++) coarse[i] = 0;
    for (let z = k << p.halvesZ; z < min((k + 1) << p.halvesZ, p.cellsZ); z++) {
      for (let y = j << p.halvesY; y < min((j + 1) << p.halvesY, p.cellsY); y++) {
        const fine = p.fine.after(y * p.fineY + z * p.fineZ);
        if (p.halvesX) for (let i = 0; i < width; i++) coarse[i] += fine[2 * i] + fine[2 * i + 1];
        else for (let i = 0; i < width; i++) coarse[i] += fine[i];
      }
    }
  }
}

/** Adds the coarse values to the fine ones. */
export function prolongCells(p: Coarsening, from: i32, to: i32): void {
  const width = p.cellsX,
    halves = p.halvesX,
    height = halved(p.cellsY, p.halvesY);
  for (let row = from; row < to; row++) {
    const j = row % height,
      k = row / height,
      coarse = p.coarse.after(j * p.coarseY + k * p.coarseZ);
    for (let z = k << p.halvesZ; z < min((k + 1) << p.halvesZ, p.cellsZ); z++) {
      for (let y = j << p.halvesY; y < min((j + 1) << p.halvesY, p.cellsY); y++) {
        const fine = p.fine.after(y * p.fineY + z * p.fineZ);
        for (let i = 0; i < width; i++) fine[i] += coarse[i >> halves];
      }
    }
  }
}


@unmanaged
export class FaceCoarsening extends Coarsening {
  axis: i32;
  /** For each coarse face along the axis: the distance across the fine one, over its own. */
  factors: Doubles;
}

/**
 * The conductances of one axis. The plain sum of the fine ones would make the coarse operator twice too stiff, and
 * the cycles would grow with the mesh. Along the axis there is one face more than there are cells, and so a row more.
 */
export function coarsenFaces(p: FaceCoarsening, from: i32, to: i32): void {
  const axis = p.axis,
    width = halved(p.cellsX, p.halvesX) + i32(axis == 0),
    height = halved(p.cellsY, p.halvesY) + i32(axis == 1);
  for (let row = from; row < to; row++) {
    const j = row % height,
      k = row / height,
      firstY = min(j << p.halvesY, p.cellsY),
      firstZ = min(k << p.halvesZ, p.cellsZ);
    const endY = axis == 1 ? firstY + 1 : min((j + 1) << p.halvesY, p.cellsY),
      endZ = axis == 2 ? firstZ + 1 : min((k + 1) << p.halvesZ, p.cellsZ);
    for (let i = 0; i < width; i++) {
      const firstX = min(i << p.halvesX, p.cellsX),
        endX = axis == 0 ? firstX + 1 : min((i + 1) << p.halvesX, p.cellsX);
      let sum = 0.0;
      for (let z = firstZ; z < endZ; z++)
        for (let y = firstY; y < endY; y++)
          for (let x = firstX; x < endX; x++) sum += p.fine[x + y * p.fineY + z * p.fineZ];
      p.coarse[i + j * p.coarseY + k * p.coarseZ] = sum * p.factors[axis == 0 ? i : axis == 1 ? j : k];
    }
  }
}
