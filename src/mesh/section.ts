// Values at the points of triangles or tetrahedra, as a uniform plane grid: for pictures, and for profiles.
import type { Grid, Simplices } from "./grid.js";

/** Past this many edges, a picture of them is all ink. */
const MOST_EDGES = 40_000;

export interface SectionOptions {
  /** The two axes of the plane; x and y by default. */
  axes?: [number, number];
  /** In 3-D, the plane's place along the third. By default the middle. */
  at?: number;
  /** Along the longer side. */
  pixels?: number;
}

export interface Section {
  grid: Grid;
  at: number;
  /** Interpolates. Pixels outside the mesh are NaN. */
  of(values: Float64Array): Float64Array;
  /** The two ends of each edge of the cut cells, as four coordinates. */
  edges(): number[];
}

/** The corners of the cells' cuts. Each lies between two points of the mesh, at a share of the way. */
interface Corner {
  from: number;
  to: number;
  share: number;
  x: number;
  y: number;
}

function* polygonsOf(
  { points, corners }: Simplices,
  dimensions: number,
  [across, up]: [number, number],
  at: number,
): Generator<Corner[]> {
  const normal = 3 - across - up,
    height = (point: number): number => points[3 * point + normal]! - at;
  const corner = (from: number, to = from): Corner => {
    const share = to === from ? 0 : height(from) / (height(from) - height(to)),
      along = (axis: number): number =>
        (1 - share) * points[dimensions * from + axis]! + share * points[dimensions * to + axis]!;
    return { from, to, share, x: along(across), y: along(up) };
  };
  for (let start = 0; start < corners.length; start += dimensions + 1) {
    let raised = 0;
    for (let k = 0; dimensions === 3 && k < 4; k++) raised += Number(height(corners[start + k]!) > 0);
    if (dimensions === 3 && raised % 4 === 0) continue;
    const own = [...corners.subarray(start, start + dimensions + 1)];
    if (dimensions === 2) yield own.map((point) => corner(point));
    else {
      const above = own.filter((point) => height(point) > 0),
        below = own.filter((point) => height(point) <= 0);
      yield below.flatMap((from, i) => (i === 1 ? above.toReversed() : above).map((to) => corner(from, to)));
    }
  }
}

/** Calls `visit` for each pixel whose centre is in a triangle, with the weights of its second and third corner. */
export function fillTriangle(
  { cells, min, max }: Grid,
  [a, b, c]: { x: number; y: number }[],
  visit: (pixel: number, second: number, third: number) => void,
): void {
  const [columns, rows] = cells as [number, number],
    width = (max[0]! - min[0]!) / columns,
    height = (max[1]! - min[1]!) / rows,
    [bx, by, cx, cy] = [b!.x - a!.x, b!.y - a!.y, c!.x - a!.x, c!.y - a!.y],
    area = bx * cy - by * cx;
  if (!(Math.abs(area) > 1e-9 * width * height)) return;
  const first = (low: number, step: number): number => Math.max(Math.ceil(low / step - 0.500001), 0),
    left = first(Math.min(a!.x, b!.x, c!.x) - min[0]!, width),
    right = Math.min((Math.max(a!.x, b!.x, c!.x) - min[0]!) / width - 0.499999, columns - 1),
    top = Math.min((Math.max(a!.y, b!.y, c!.y) - min[1]!) / height - 0.499999, rows - 1);
  for (let row = first(Math.min(a!.y, b!.y, c!.y) - min[1]!, height); row <= top; row++) {
    for (let column = left; column <= right; column++) {
      const x = min[0]! + (column + 0.5) * width - a!.x,
        y = min[1]! + (row + 0.5) * height - a!.y,
        second = (x * cy - y * cx) / area,
        third = (bx * y - by * x) / area;
      if (Math.min(second, third, 1 - second - third) > -1e-9) visit(row * columns + column, second, third);
    }
  }
}

/** A uniform grid over two axes of a mesh, with so many pixels along its longer side. */
export function pictureGrid({ min, max }: Pick<Grid, "min" | "max">, axes: number[], pixels: number): Grid {
  const sides = axes.map((axis) => max[axis]! - min[axis]!),
    cells = sides.map((side) => Math.ceil(pixels * Math.max(side / Math.max(...sides), 0.2)));
  return { cells, min: axes.map((axis) => min[axis]!), max: axes.map((axis) => max[axis]!) };
}

/** The grid must have `simplices`. */
export function sectionOf(mesh: Grid, { axes = [0, 1], at: wanted, pixels = 400 }: SectionOptions = {}): Section {
  const normal = 3 - axes[0] - axes[1],
    [low = 0, high = 0] = [mesh.min[normal], mesh.max[normal]],
    at = Math.min(wanted ?? (low + high) / 2, high - 1e-6 * (high - low));
  const grid = pictureGrid(mesh, axes, pixels),
    size = grid.cells[0]! * grid.cells[1]!,
    polygons = [...polygonsOf(mesh.simplices!, mesh.min.length, axes, at + 1e-9 * (high - low))];
  const triangles = Array<Corner[] | undefined>(size),
    weights = new Float64Array(2 * size);
  for (const polygon of polygons) {
    for (let k = 2; k < polygon.length; k++) {
      const triangle = [polygon[0]!, polygon[k - 1]!, polygon[k]!];
      fillTriangle(grid, triangle, (pixel, second, third) => {
        triangles[pixel] = triangle;
        weights[2 * pixel] = second;
        weights[2 * pixel + 1] = third;
      });
    }
  }
  return {
    grid,
    at,
    of(values) {
      const valueAt = ({ from, to, share }: Corner): number => values[from]! + share * (values[to]! - values[from]!);
      return new Float64Array(size).map((_, pixel) => {
        const triangle = triangles[pixel];
        if (!triangle) return NaN;
        const first = valueAt(triangle[0]!);
        return (
          first +
          weights[2 * pixel]! * (valueAt(triangle[1]!) - first) +
          weights[2 * pixel + 1]! * (valueAt(triangle[2]!) - first)
        );
      });
    },
    edges() {
      const found = new Map<string, number[]>(),
        shortest = (1e-3 * (grid.max[0]! - grid.min[0]!)) / pixels;
      for (const polygon of polygons) {
        for (const [k, a] of polygon.entries()) {
          const b = polygon.at(k - 1)!,
            ends = [a, b].map(({ from, to, share }) => (share < 1e-3 ? `${from}` : `${from}-${to}`));
          if (Math.abs(a.x - b.x) + Math.abs(a.y - b.y) > shortest) found.set(ends.sort().join(), [a.x, a.y, b.x, b.y]);
        }
        if (found.size > MOST_EDGES) return [];
      }
      return [...found.values()].flat();
    },
  };
}
