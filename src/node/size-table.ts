import type { DecimalMark } from "../case/numerals.js";
import { readSizeColumns } from "../case/size-table.js";
import { MAX_TABLE_BYTES } from "../case/sizes.js";
import { checkKeys, finiteNumber } from "../moments/arguments.js";
import type { SizeTable } from "../moments/size-table.js";
import { readSmallFile } from "./files.js";

export interface SizeTableOptions extends Pick<SizeTable, "basis" | "form" | "within"> {
  /** Metres in one unit of the file's sizes: 1e-6 for micrometres. By default they stay as they are. */
  unit?: number;
  /** Needed only where the file leaves it open. */
  decimal?: DecimalMark;
}

/** Reads a sieve analysis or a histogram, for `momentsOf`. */
export function loadSizeTable(path: string, options: SizeTableOptions): SizeTable {
  checkKeys("The options", options, ["basis", "form", "within", "unit", "decimal"]);
  const { basis, form, within, decimal } = options,
    unit = finiteNumber("unit", options.unit ?? 1, 0);
  const { edges, values } = readSizeColumns(
    readSmallFile(path, MAX_TABLE_BYTES),
    path,
    form === "passing" || form === "retained",
    decimal,
  );
  return { name: "table", edges: edges.map((edge) => edge * unit), values, basis, form, within };
}
