// Which cell of a plane mesh each pixel of its picture shows.
import type { Grid, Polygons } from "../mesh/grid.js";

const MOST_PIXELS = 600;

export interface Raster {
  columns: number;
  rows: number;
  /** Row 0 is the top. -1 is outside the mesh. */
  cellAt: (column: number, row: number) => number;
}

/** Each cell fills, in each row, the pixels whose centres lie between two crossings of its outline. */
function scanned({ min, max }: Grid, { points, corners, ends }: Polygons, columns: number, rows: number): Int32Array {
  const cells = new Int32Array(columns * rows).fill(-1);
  const across = (vertex: number): number => ((points[2 * vertex]! - min[0]!) / (max[0]! - min[0]!)) * columns - 0.5,
    down = (vertex: number): number => ((max[1]! - points[2 * vertex + 1]!) / (max[1]! - min[1]!)) * rows - 0.5;
  for (const [cell, end] of ends.entries()) {
    const outline = [...corners.subarray(ends[cell - 1] ?? 0, end)],
      heights = outline.map(down);
    for (let row = Math.max(Math.ceil(Math.min(...heights)), 0); row < Math.min(Math.max(...heights), rows); row++) {
      const crossings = outline.flatMap((vertex, i) => {
        // From the lower number, so that two cells agree on their common edge.
        const [a, b] = [Math.min(vertex, outline.at(i - 1)!), Math.max(vertex, outline.at(i - 1)!)];
        if (down(a) > row === down(b) > row) return [];
        const column = Math.ceil(across(a) + ((row - down(a)) * (across(b) - across(a))) / (down(b) - down(a)));
        return row * columns + Math.max(0, Math.min(column, columns));
      });
      crossings.sort((a, b) => a - b);
      for (let i = 0; i < crossings.length; i += 2) cells.fill(cell, crossings[i], crossings[i + 1]);
    }
  }
  return cells;
}

/** A report draws many fields of one mesh. */
const scans = new WeakMap<Grid, Int32Array>();

/** A uniform grid gets a pixel for each cell, up to a limit. An unstructured mesh gets that limit along its longer side. */
export function rasterOf(grid: Grid): Raster {
  if (grid.polygons) {
    const sides = grid.min.map((low, axis) => grid.max[axis]! - low),
      [columns, rows] = sides.map((side) => Math.ceil(MOST_PIXELS * Math.max(side / Math.max(...sides), 0.25))) as [
        number,
        number,
      ];
    const cells = scans.get(grid) ?? scanned(grid, grid.polygons, columns, rows);
    scans.set(grid, cells);
    return { columns, rows, cellAt: (column, row) => cells[row * columns + column]! };
  }
  const [nx, ny] = grid.cells as [number, number],
    columns = Math.min(nx, MOST_PIXELS),
    rows = Math.min(ny, MOST_PIXELS);
  const cellAt = (column: number, row: number): number =>
    Math.floor(((column + 0.5) * nx) / columns) + nx * Math.floor(((rows - row - 0.5) * ny) / rows);
  return { columns, rows, cellAt };
}
