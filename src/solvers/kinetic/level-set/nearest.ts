// The nearest of a set of cells, on a grid of one or two dimensions.
import type { Grid } from "../../../mesh/grid.js";

export interface Region {
  grid: Grid;
  /** For each axis. */
  periodic: boolean[];
}

export interface Nearest {
  /** -1 if the set is empty. */
  cell: Int32Array;
  /** The square of the distance from each centre to the union of the cells, which is exact. */
  squared: Float64Array;
}

/** From a centre to the edge of the cell this many further on. */
function squaredGap(cells: number, spacing: number): number {
  const gap = Math.max(cells - 0.5, 0) * spacing;
  return gap * gap;
}

function nearestInRows({ grid, periodic }: Region, marked: Uint8Array): Nearest {
  const width = grid.cells[0]!,
    spacing = (grid.max[0]! - grid.min[0]!) / width;
  const cell = new Int32Array(marked.length).fill(-1),
    squared = new Float64Array(marked.length).fill(Infinity);
  for (let row = 0; row < marked.length; row += width) {
    for (const backwards of [false, true]) {
      for (let step = 0, last = -1, since = Infinity; step < (periodic[0] ? 2 : 1) * width; step++, since++) {
        const own = row + (backwards ? width - 1 - (step % width) : step % width);
        if (marked[own]) [last, since] = [own, 0];
        const gap = squaredGap(since, spacing);
        if (gap < squared[own]!) [cell[own], squared[own]] = [last, gap];
      }
    }
  }
  return { cell, squared };
}

export function nearestMarked(region: Region, marked: Uint8Array): Nearest {
  const rows = nearestInRows(region, marked),
    { grid, periodic } = region,
    [width, height] = grid.cells as [number, number?];
  if (height === undefined) return rows;
  const spacing = (grid.max[1]! - grid.min[1]!) / height,
    cell = rows.cell.slice(),
    squared = rows.squared.slice();
  // The search along a column begins at the nearest row with a mark, and ends when not even the column's best row could win.
  const hasMark = Uint8Array.from({ length: height }, (_, row) => Number(rows.cell[row * width]! >= 0)),
    toMark = nearestInRows(
      { grid: { cells: [height], min: [0], max: [height] }, periodic: [periodic[1]!] },
      hasMark,
    ).squared,
    best = new Float64Array(width).fill(Infinity);
  for (let own = 0; own < marked.length; own++) best[own % width] = Math.min(best[own % width]!, squared[own]!);
  for (let own = 0; own < marked.length; own++) {
    const first = Math.max(Math.ceil(Math.sqrt(toMark[Math.floor(own / width)]!)), 1),
      least = best[own % width]!;
    for (let away = first; away < height && squaredGap(away, spacing) + least < squared[own]!; away++) {
      for (let way = -1; way <= 1; way += 2) {
        const beyond = own + way * away * width,
          other = periodic[1] ? (beyond + marked.length) % marked.length : beyond;
        if (other < 0 || other >= marked.length) continue;
        const gap = squaredGap(away, spacing) + rows.squared[other]!;
        if (gap < squared[own]!) [cell[own], squared[own]] = [rows.cell[other]!, gap];
      }
    }
  }
  return { cell, squared };
}
