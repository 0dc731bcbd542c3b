export const AXES = ["x", "y", "z"] as const;

/** A uniform grid. Each list has an entry for each dimension. */
export interface Grid {
  cells: number[];
  min: number[];
  max: number[];
  /** @internal The cells of an unstructured plane mesh. `min` and `max` are then its bounds, and `cells` its count. */
  polygons?: Polygons;
}

/** @internal Cell i has the corners from `ends[i - 1]` to `ends[i]`. Each corner is the index of an x, y pair in `points`. */
export interface Polygons {
  points: Float64Array;
  corners: Uint32Array;
  ends: Uint32Array;
}

export function cellCount(grid: Pick<Grid, "cells">): number {
  return grid.cells.reduce((product, count) => product * count, 1);
}

export function describeCells({ cells }: Pick<Grid, "cells">): string {
  return cells.length > 0 ? `${cells.join(" × ")} cells` : "no mesh";
}

/** The centre of cell `index` along an axis. Cells at the same distance from the middle get mirrored values exactly. */
export function cellCentre(grid: Grid, axis: number, index: number): number {
  const count = grid.cells[axis]!,
    low = grid.min[axis]!,
    high = grid.max[axis]!;
  return (low + high) / 2 + ((2 * index + 1 - count) / (2 * count)) * (high - low);
}

export function cellCentres(grid: Grid, axis: number): Float64Array {
  return Float64Array.from({ length: grid.cells[axis]! }, (_, index) => cellCentre(grid, axis, index));
}
