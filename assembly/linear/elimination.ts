import { real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";

/**
 * Solves a small dense system in each cell by Gauss-Jordan elimination. There is no pivoting, so the matrix should be
 * an M-matrix. Entry (i, j) is row `i n + j` of `matrix`, which is lost. `values` holds `sides` right sides of n rows each.
 */
export function eliminate(n: i32, matrix: Rows, sides: i32, values: Rows): void {
  for (let k = 0; k < n; k++) {
    const pivots = matrix.after(k * n),
      pivot = pivots.after(k);
    for (let at: usize = 0; at < ROW; at += STEP) pivot.set(0, at, real(1) / pivot.get(0, at));
    for (let j = k + 1; j < n; j++) scaleRow(pivots.after(j), pivot);
    for (let side = 0; side < sides; side++) scaleRow(values.after(side * n + k), pivot);
    for (let i = 0; i < n; i++) {
      if (i == k) continue;
      const factor = matrix.after(i * n + k);
      for (let j = k + 1; j < n; j++) subtractProduct(matrix.after(i * n + j), factor, pivots.after(j));
      for (let side = 0; side < sides; side++)
        subtractProduct(values.after(side * n + i), factor, values.after(side * n + k));
    }
  }
}


@inline function scaleRow(row: Rows, factor: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) row.set(0, at, row.get(0, at) * factor.get(0, at));
}


@inline function subtractProduct(row: Rows, a: Rows, b: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) row.set(0, at, row.get(0, at) - a.get(0, at) * b.get(0, at));
}
