// A table of drops in a file, such as the atomization solver writes.
import { SpumeError } from "../runtime/errors.js";
import { listed, quoted } from "../runtime/words.js";
import type { DecimalMark } from "./numerals.js";
import { type Range, rangeProblem } from "./schema.js";
import { TableReader } from "./table.js";

export const MOST_DROPS = 1_000_000;

const ANY: Range = { least: -1e100, most: 1e100 },
  SIZE: Range = { above: 0, most: 1e50 },
  AMOUNT: Range = { least: 0, most: 1e100 };
/** Each unit that a header may name, and how many of it make the SI unit. */
const LENGTHS = { m: 1, cm: 100, mm: 1e3, um: 1e6, nm: 1e9 },
  SPEEDS = { "m/s": 1, "cm/s": 100, "mm/s": 1e3 };

/** The packed format holds columns in this order. */
export const DROP_COLUMNS = {
  x: { range: ANY, units: LENGTHS },
  y: { range: ANY, units: LENGTHS },
  z: { range: ANY, units: LENGTHS },
  velocity_x: { range: ANY, units: SPEEDS },
  velocity_y: { range: ANY, units: SPEEDS },
  velocity_z: { range: ANY, units: SPEEDS },
  diameter: { range: SIZE, units: LENGTHS },
  time: { range: AMOUNT, units: { s: 1, ms: 1e3, us: 1e6 } },
  count: { range: AMOUNT, units: { "1": 1 } },
  radius: { range: SIZE, units: LENGTHS },
};

export type DropColumn = keyof typeof DROP_COLUMNS;
export type GivenColumns = Partial<Record<DropColumn, Float64Array>>;
export const DROP_NAMES = Object.keys(DROP_COLUMNS) as DropColumn[];

/** `Velocity X (mm/s)` is velocity_x in mm/s, and so is `vx [mm/s]`. */
function heading(cell: string): { name: string; unit: string } {
  const [, name = cell, unit = ""] = /^(.*?)[([](.*)[)\]]$/s.exec(cell) ?? [];
  return {
    name: name
      .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
      .trim()
      .toLowerCase()
      .replace(/[\s_.-]+/g, "_")
      .replace(/^v(?:el|elocity)?_?(?=[xyz]$)/, "velocity_"),
    unit: unit.trim().replace(/^[µμ]/, "u").replace(/^-$/, "").toLowerCase(),
  };
}

const isDropColumn = (name: string): name is DropColumn => Object.hasOwn(DROP_COLUMNS, name);

/** The columns that a list of drops may have, in SI units. Others are passed over. */
export function readDropColumns(bytes: Uint8Array, file: string, decimal?: DecimalMark): GivenColumns {
  const table = new TableReader(file, { decimal, isKnownColumn: (cell) => isDropColumn(heading(cell).name) }),
    rows = table.push(bytes, true).filter(({ cells }) => !/^(total|sum)\b/i.test(cells.find(Boolean) ?? "")),
    headings = (table.header ?? []).map(heading),
    names = headings.map(({ name }) => name);
  const refuse = (problem: string): SpumeError => new SpumeError("invalid-data", `${file}${problem}.`);
  if (!names.includes("diameter") && !names.includes("radius")) {
    const found = table.header
      ? `its header has ${listed(table.header.slice(0, 12).map(quoted), "and")}`
      : "it has none";
    throw refuse(` needs a header with a column diameter or radius, but ${found}`);
  }
  if (rows.length > MOST_DROPS)
    throw new SpumeError("too-large", `${file} has ${rows.length} drops, and a list may have ${MOST_DROPS}.`);
  const long = rows.find((row) => table.widthProblem(row, 1));
  if (long) throw refuse(`:${long.line}: ${table.widthProblem(long)}`);

  const columns: GivenColumns = {};
  for (const [index, { name, unit: own }] of headings.entries()) {
    if (!isDropColumn(name)) continue;
    if (columns[name]) throw refuse(` has two columns ${name}`);
    const { range, units } = DROP_COLUMNS[name],
      unit = own || heading(table.units?.[index] ?? "").unit,
      divisor = unit ? Object.entries(units).find(([known]) => known === unit)?.[1] : 1;
    if (!divisor) throw refuse(`: the column ${name} is in ${quoted(unit)}. Expected ${listed(Object.keys(units))}`);
    columns[name] = Float64Array.from(rows, (row) => {
      const value = table.number(row, index);
      if (typeof value === "string") throw refuse(`:${row.line}: ${value}`);
      if (rangeProblem(value, range)) throw refuse(`:${row.line}: ${name} ${rangeProblem(value, range)}`);
      return value / divisor;
    });
  }
  return columns;
}
