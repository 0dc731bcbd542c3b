import type { Fields } from "./fields.js";

export const AXES = ["x", "y", "z"] as const;

/** A uniform grid, or an unstructured mesh if it has `polygons` or `simplices`. Each list has an entry for each dimension. */
export interface Grid {
  /** Of an unstructured mesh: one entry, the number of all its cells. */
  cells: number[];
  min: number[];
  max: number[];
  polygons?: Polygons;
  /** With these, a field has a value for each point, not for each cell, and the grid may change from step to step. */
  simplices?: Simplices;
}

/** The triangles or tetrahedra of a mesh; or the segments or triangles of a surface in one. */
export interface Simplices {
  /** The coordinates of each point in turn, as many as the mesh has dimensions. */
  points: Float64Array;
  /** The points of each simplex in turn. */
  corners: Uint32Array;
}

export interface Surface extends Simplices {
  /** One value a point. */
  fields: Fields;
}

/** The cells of a plane unstructured mesh, in the order of the fields. */
export interface Polygons {
  /** The x and y of each vertex in turn. */
  points: Float64Array;
  /** Cell i has the vertices from `ends[i - 1]`, or 0, up to `ends[i]` of `corners`. */
  corners: Uint32Array;
  ends: Uint32Array;
  /** The x and y of each cell's centroid in turn. */
  centres: Float64Array;
  areas: Float64Array;
}

export function dimensionsOf(grid: Grid): number {
  return grid.min.length;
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
