import type { Fields } from "../mesh/fields.js";
import { AXES, type Grid, cellCentres } from "../mesh/grid.js";

const ROWS_PER_PIECE = 2000;

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. */
function csvCell(value: string | number | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRow(values: readonly (string | number | undefined)[]): string {
  return `${values.map(csvCell).join(",")}\n`;
}

/** A table with a header, in pieces. Numbers have the digits that it takes to read back the same bits. */
export function* csvTable(columns: Record<string, ArrayLike<number>>): Generator<string> {
  const arrays = Object.values(columns),
    rows = arrays[0]?.length ?? 0;
  yield csvRow(Object.keys(columns));
  for (let start = 0; start < rows; start += ROWS_PER_PIECE) {
    let piece = "";
    for (let row = start; row < Math.min(rows, start + ROWS_PER_PIECE); row++)
      piece += csvRow(arrays.map((array) => array[row]));
    yield piece;
  }
}

/** The fields of a 1-D grid, or the one row of a solver without a mesh. */
export function csvProfiles(grid: Grid, fields: Fields): Generator<string> {
  return csvTable(grid.cells.length > 0 ? { [AXES[0]]: cellCentres(grid, 0), ...fields } : fields);
}

/** The faces of all sides in one table. */
export function* csvSides(sides: Record<string, Fields>): Generator<string> {
  yield csvRow(["side", ...Object.keys(Object.values(sides)[0]!)]);
  for (const [name, side] of Object.entries(sides)) {
    const columns = Object.values(side);
    yield Array.from(columns[0]!, (_, face) => csvRow([name, ...columns.map((column) => column[face])])).join("");
  }
}
