// Tridiagonal systems, one for each cell of a tile.
import { real } from "lanes";
import { Doubles, ROW, Rows, STEP } from "../lanes/tile";

/**
 * Elimination without pivoting (Thomas). The systems share the entries beside the diagonal, of which `lower[0]` and
 * `upper[size - 1]` are not read. `values` go from the right-hand sides to the solutions, and `diagonal` is used up.
 */
export function solveTridiagonals(size: i32, lower: Doubles, upper: Doubles, diagonal: Rows, values: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) diagonal.set(0, at, real(1) / diagonal.get(0, at));
  for (let k = 1; k < size; k++) {
    const below = real(lower[k]),
      above = real(upper[k - 1]),
      pivots = diagonal.after(k - 1),
      sides = values.after(k - 1);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const factor = below * pivots.get(0, at);
      pivots.set(1, at, real(1) / (pivots.get(1, at) - factor * above));
      sides.set(1, at, sides.get(1, at) - factor * sides.get(0, at));
    }
  }
  for (let at: usize = 0; at < ROW; at += STEP)
    values.set(size - 1, at, values.get(size - 1, at) * diagonal.get(size - 1, at));
  for (let k = size - 2; k >= 0; k--) {
    const above = real(upper[k]),
      pivots = diagonal.after(k),
      sides = values.after(k);
    for (let at: usize = 0; at < ROW; at += STEP)
      sides.set(0, at, (sides.get(0, at) - above * sides.get(1, at)) * pivots.get(0, at));
  }
}
