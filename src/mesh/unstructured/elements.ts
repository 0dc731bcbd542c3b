// An unstructured mesh as a user or a file gives it, and the generator of mixed rectangles.
import type { Grid } from "../grid.js";

/** Triangles and quadrilaterals, or tetrahedra, in either orientation. */
export interface Elements {
  dimensions: 2 | 3;
  /** The coordinates of each vertex in turn. */
  points: Float64Array;
  /** Cell i has the vertices from `ends[i - 1]` to `ends[i]` of `corners`. */
  corners: Uint32Array;
  ends: Uint32Array;
  /** Faces by name, each as `dimensions` vertices. Groups may overlap. */
  groups: Map<string, Uint32Array>;
}

/** Stands for the faces of the boundary that are in no group. */
export const UNNAMED = "unnamed";
export const MOST_ELEMENTS = 2_000_000;

export function elementsOf(
  dimensions: 2 | 3,
  points: ArrayLike<number>,
  cells: readonly (readonly number[])[],
  groups: Iterable<readonly [name: string, faces: readonly (readonly number[])[]]>,
): Elements {
  let end = 0;
  return {
    dimensions,
    points: Float64Array.from(points),
    corners: Uint32Array.from(cells.flat()),
    ends: Uint32Array.from(cells, ({ length }) => (end += length)),
    groups: new Map(Array.from(groups, ([name, faces]) => [name, Uint32Array.from(faces.flat())])),
  };
}

/** A plane grid whose outer `layers` stay quadrilaterals. The other cells are cut in two, along alternating diagonals. */
export function mixedRectangle({ cells: counts, min, max }: Grid, layers: number): Elements {
  const [nx, ny] = counts as [number, number],
    vertex = (i: number, j: number): number => i + (nx + 1) * j;
  const along = (axis: number, index: number): number => {
    const share = index / counts[axis]!;
    return (1 - share) * min[axis]! + share * max[axis]!;
  };
  const points: number[] = [],
    cells: number[][] = [];
  for (let j = 0; j <= ny; j++) for (let i = 0; i <= nx; i++) points.push(along(0, i), along(1, j));
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
      if (Math.min(i, j, nx - 1 - i, ny - 1 - j) < layers) cells.push([a, b, c, d]);
      else if ((i + j) % 2 === 0) cells.push([a, b, c], [a, c, d]);
      else cells.push([a, b, d], [b, c, d]);
    }
  }
  const column = (i: number): number[][] => Array.from({ length: ny }, (_, j) => [vertex(i, j), vertex(i, j + 1)]),
    row = (j: number): number[][] => Array.from({ length: nx }, (_, i) => [vertex(i, j), vertex(i + 1, j)]);
  return elementsOf(
    2,
    points,
    cells,
    Object.entries({ xmin: column(0), xmax: column(nx), ymin: row(0), ymax: row(ny) }),
  );
}
