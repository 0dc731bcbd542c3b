import { real } from "lanes";
import { Doubles, ROW, Rows, STEP } from "../lanes/tile";
import { cos, sin } from "../lanes/trigonometric";

/**
 * A Fourier series in two angles, X and Y in the first two rows of `stack`, into the first:
 *
 *     sum over a, b >= 0 of  (p cos bY + q sin bY) cos aX + (r cos bY + s sin bY) sin aX.
 *
 * The multiples' sines and cosines come from rotations, so a mode costs a few products and no cosine of its own. `table`
 * holds the counts of a and of b; then for each a the count of its own b, and p, q, r and s for each. `stack` needs 7 rows,
 * and two for each b.
 */
export function sumWaves(table: Doubles, stack: Rows): void {
  const columns = <i32>table[0],
    multiples = <i32>table[1],
    turn = stack.after(3),
    phase = turn.after(2),
    across = phase.after(2);
  for (let at: usize = 0; at < ROW; at += STEP) {
    turn.set(0, at, cos(stack.get(0, at)));
    turn.set(1, at, sin(stack.get(0, at)));
    stack.set(2, at, sin(stack.get(1, at)));
    stack.set(1, at, cos(stack.get(1, at)));
  }
  stack.fill(1, 0);
  start(phase);
  start(across);
  for (let b = 1; b < multiples; b++) rotate(across.after(2 * b - 2), stack.after(1), across.after(2 * b));
  for (let a = 0, column = table.after(2); a < columns; a++) {
    const count = <i32>column[0];
    for (let at: usize = 0; at < ROW; at += 2 * STEP) {
      let even = real(0),
        odd = even,
        nextEven = even,
        nextOdd = even;
      for (let b = 0, mode = column.after(1), own = across.from(at); b < count; b++) {
        const p = real(mode[0]),
          q = real(mode[1]),
          r = real(mode[2]),
          s = real(mode[3]);
        even += p * own.get(0, 0) + q * own.get(1, 0);
        odd += r * own.get(0, 0) + s * own.get(1, 0);
        nextEven += p * own.get(0, STEP) + q * own.get(1, STEP);
        nextOdd += r * own.get(0, STEP) + s * own.get(1, STEP);
        mode = mode.after(4);
        own = own.after(2);
      }
      stack.add(0, at, even * phase.get(0, at) + odd * phase.get(1, at));
      stack.add(0, at + STEP, nextEven * phase.get(0, at + STEP) + nextOdd * phase.get(1, at + STEP));
    }
    rotate(phase, turn, phase);
    column = column.after(1 + 4 * count);
  }
}

function start(angle: Rows): void {
  angle.fill(1, 1);
  angle.after(1).fill(1, 0);
}

/** Each is a row of cosines and one of sines. */
function rotate(angle: Rows, by: Rows, result: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cosine = angle.get(0, at),
      sine = angle.get(1, at);
    result.set(0, at, cosine * by.get(0, at) - sine * by.get(1, at));
    result.set(1, at, sine * by.get(0, at) + cosine * by.get(1, at));
  }
}
