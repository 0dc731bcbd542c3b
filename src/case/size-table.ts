// A sieve analysis or a histogram in a file.
import { SpumeError } from "../runtime/errors.js";
import { type DecimalMark, readNumeral } from "./numerals.js";
import { type Row, TableReader } from "./table.js";

const isSizeName = (column: string): boolean => /size|sieve|diam|lower|from/i.test(column);

/** The columns in the order they are read. Under a header, remarks are passed over, and sizes may stand second. */
function dataColumns({ header, width }: TableReader, rows: Row[]): number[] {
  const all = Array.from({ length: width }, (_, column) => column);
  if (!header) return all;
  const columns = all.filter((column) => rows.some(({ cells }) => readNumeral(cells[column] ?? "")));
  const [first, second] = columns.map((column) => isSizeName(header[column]!));
  return columns.length === 2 && second && !first ? columns.reverse() : columns;
}

/**
 * Reads two columns, size and value, or three: the two ends of a bin and its value. Rows may run from fine to coarse or,
 * as sieves are stacked, from coarse to fine. With two columns of shares by bin, a value is what lies on its sieve:
 * between its size and the next larger one. A size of `pan` is 0.
 */
export function readSizeColumns(
  bytes: Uint8Array,
  name: string,
  cumulative: boolean,
  decimal?: DecimalMark,
): { edges: number[]; values: number[] } {
  const table = new TableReader(name, { decimal, isKnownColumn: isSizeName });
  const rows = table.push(bytes, true).filter(({ cells }) => !cells.some((cell) => /^(total|sum)\b/i.test(cell)));
  const columns = dataColumns(table, rows);
  const refuse = (row: Row, problem: string): SpumeError =>
    new SpumeError("invalid-data", `${name}:${row.line}: ${problem}.`);
  const width = columns.length;
  if (width !== 2 && (width !== 3 || cumulative)) {
    throw new SpumeError(
      "invalid-data",
      `${name} has ${width} columns. Expected size and value${cumulative ? "" : ", or lower size, upper size and value"}.`,
    );
  }

  const entries = rows.map((row) => {
    const problem = table.widthProblem(row, 1);
    if (problem) throw refuse(row, problem);
    // The coarsest sieve may be left without a value.
    const given = columns.filter((column, index) => row.cells[column] || index === 0 || cumulative || width === 3);
    const cells = given.map((column, index) =>
      index === 0 && /^pan$/i.test(row.cells[column] ?? "") ? 0 : table.number(row, column),
    );
    const fault = cells.find((cell) => typeof cell === "string");
    if (fault) throw refuse(row, fault);
    const [size, second] = cells as number[];
    if (!cells.every((cell) => (cell as number) >= 0 && cell !== Infinity))
      throw refuse(row, "sizes and values must be finite and not negative");
    return width === 2
      ? { row, low: size!, high: size!, value: second }
      : { row, low: Math.min(size!, second!), high: Math.max(size!, second!), value: cells[2] as number };
  });
  if (entries[0]!.low > entries.at(-1)!.low) entries.reverse();
  for (const [index, { row, low, value }] of entries.entries()) {
    const before = entries[index - 1];
    if (before && low <= before.low)
      throw refuse(row, `the sizes are not in order: ${low} and ${before.low} are the wrong way round, or the same`);
    if (before && width === 3 && low !== before.high)
      throw refuse(row, `this bin starts at ${low}, but the one below it ends at ${before.high}`);
    if (value === undefined && index < entries.length - 1) throw refuse(row, "the value is missing");
  }

  const edges = entries.map(({ low }) => low),
    values = entries.map(({ value }) => value ?? 0),
    top = entries.at(-1)!;
  if (width === 3) return { edges: [...edges, top.high], values };
  if (cumulative) return { edges, values };
  if (top.value)
    throw refuse(
      top.row,
      "the coarsest sieve holds material, so its bin has no upper edge. Add a row with that size and the value 0",
    );
  return { edges, values: values.slice(0, -1) };
}
