// Moments in a table with M_ij in row 5 i + j. The power i is that of the component that leads: the one along the sweep.
import { Closure, ClosureKind } from "../closures/closure";
import { ROW, Rows, STEP } from "../lanes/tile";

/** Rows from one i to the next, and for all i up to 5, which fluxes need. */
export const LEVEL = 5,
  TABLE_ROWS = 30;

// The stored moments' rows, in the order of src/moments/closures.ts: with u leading, then with v.
const SIXTEEN = memory.data<u8>([
  0, 5, 1, 10, 6, 2, 15, 3, 20, 4, 7, 8, 9, 11, 16, 21, 0, 1, 5, 2, 6, 10, 3, 15, 4, 20, 11, 16, 21, 7, 8, 9,
]);
const FIFTEEN = memory.data<u8>([
  0, 5, 1, 10, 6, 2, 15, 3, 20, 4, 7, 8, 12, 11, 16, 0, 1, 5, 2, 6, 10, 3, 15, 4, 20, 11, 16, 12, 7, 8,
]);
const FIVE = memory.data<u8>([0, 5, 10, 15, 20]);

/** The table's row for each stored moment. */
@unmanaged
export class Places {

  @inline @operator("[]") get(k: i32): i32 {
    return load<u8>(changetype<usize>(this) + <usize>k);
  }
}


@inline export function placesOf(c: Closure, leading: i32): Places {
  const list = c.components == 1 ? FIVE : c.kind == ClosureKind.gaussianEqmom ? SIXTEEN : FIFTEEN;
  return changetype<Places>(list + <usize>(leading * c.count));
}

/** Fills a table with the stored moments, which lie `stride` bytes apart, times `factor`. */
export function readTable(c: Closure, leading: i32, moments: usize, stride: usize, factor: Rows, table: Rows): void {
  for (let k = 0, places = placesOf(c, leading), count = c.count; k < count; k++) {
    const from = changetype<Rows>(moments + <usize>k * stride),
      to = table.after(places[k]);
    for (let at: usize = 0; at < ROW; at += 2 * STEP) {
      to.set(0, at, from.get(0, at) * factor.get(0, at));
      to.set(0, at + STEP, from.get(0, at + STEP) * factor.get(0, at + STEP));
    }
  }
}

/** The moments of (u + a, v + b), with a and b in the rows of `shift`. Both lists of moments are closed under this. */
export function shiftTable(c: Closure, shift: Rows, table: Rows): void {
  if (c.components == 1) return shiftLine(table, ROW * LEVEL, 4, shift);
  for (let axis = 0; axis < 2; axis++) {
    for (let other = 0; other <= 4; other++) {
      const top = c.kind == ClosureKind.multiGaussian ? 4 - other : other < 2 ? 4 : 1;
      if (top > 0)
        shiftLine(table.after(axis ? other * LEVEL : other), axis ? ROW : ROW * LEVEL, top, shift.after(axis));
    }
  }
}

/** The binomial theorem for the orders up to `top`, which lie `pitch` bytes apart. */
function shiftLine(line: Rows, pitch: usize, top: i32, shift: Rows): void {
  const first = line.from(pitch),
    second = first.from(pitch),
    third = second.from(pitch),
    fourth = third.from(pitch);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const by = shift.get(0, at),
      m1 = first.get(0, at),
      a1 = m1 + by * line.get(0, at);
    first.set(0, at, a1);
    if (top < 2) continue;
    const m2 = second.get(0, at),
      a2 = m2 + by * m1,
      b2 = a2 + by * a1;
    second.set(0, at, b2);
    if (top < 3) continue;
    const m3 = third.get(0, at),
      a3 = m3 + by * m2,
      b3 = a3 + by * a2,
      c3 = b3 + by * b2;
    third.set(0, at, c3);
    if (top > 3) fourth.add(0, at, by * (m3 + a3 + b3 + c3));
  }
}
