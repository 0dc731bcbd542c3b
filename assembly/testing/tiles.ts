// What the kernels' specs share.
import { ROW, Rows, TILE } from "../lanes/tile";

export function newRows(count: i32): Rows {
  const rows = changetype<Rows>(heap.alloc(<usize>count * ROW));
  rows.fill(count, 0);
  return rows;
}

export function setCell(rows: Rows, index: i32, values: f64[]): void {
  for (let k = 0; k < values.length; k++) rows.cell(index)[k] = values[k];
}

/** `count` rows whose every cell begins with `values`. */
export function rowsOf(values: f64[], count: i32): Rows {
  const rows = newRows(count);
  for (let i = 0; i < TILE; i++) setCell(rows, i, values);
  return rows;
}

export function expectCell(rows: Rows, index: i32, expected: f64[], tolerance: f64): void {
  for (let k = 0; k < expected.length; k++)
    expect(abs(rows.cell(index)[k] - expected[k])).toBeLessThanOrEqual(tolerance, `row ${k} of cell ${index}`);
}
