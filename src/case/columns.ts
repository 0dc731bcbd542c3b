// A table with named columns, such as a profile or measurements: as lists in the case, or as a file with a header.
import { SpumeError } from "../runtime/errors.js";
import { listed, nearestName, quoted } from "../runtime/words.js";
import { attachable } from "./attachments.js";
import {
  type Range,
  Refusal,
  type Schema,
  type Values,
  block,
  choice,
  either,
  list,
  optional,
  piped,
  rangeProblem,
  reader,
  text,
  withDefault,
} from "./schema.js";
import { MAX_TABLE_BYTES } from "./sizes.js";
import { type Row, TableReader } from "./table.js";
import { decodeText } from "./text.js";

export interface Column extends Range {
  /** In SI, as quantities state it. */
  unit: string;
  required?: boolean;
  /** Whether a cell may be empty. It then holds NaN. */
  hasGaps?: boolean;
  /** What else a file's header may call it. */
  aliases?: readonly string[];
}

/** `source` says where the data come from. */
export type Columns<Name extends string = string> = { [Key in Name]?: number[] } & { source?: string };

const MOST_ROWS = 200_000;
const LENGTHS = new Map(Object.entries({ m: 1, cm: 1e-2, mm: 1e-3, um: 1e-6, μm: 1e-6, micron: 1e-6 }));
const BRACKETS = /[([]([^()[\]]*(?:\([^()]*\))?)[)\]]/g;

const nameIn = (title: string): string =>
  title
    .replace(BRACKETS, "")
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_");
const plainUnit = (unit: string): string =>
  unit
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s^*·()/-]/g, "");

/** What stands in brackets in each title, or in a row of its own beneath the titles. */
function unitsOf(header: string[], bytes: Uint8Array, first: Row): (string | undefined)[] {
  const inBrackets = (line: string): string[] => [...line.matchAll(BRACKETS)].map(([, unit]) => unit!),
    above = decodeText(bytes).split("\n", first.line - 1),
    last = above.findLast((line) => /[^\s,;|"]/.test(line)) ?? "",
    beneath = /^[\s,;|"#=:-]*$/.test(last.replace(BRACKETS, "")) ? inBrackets(last) : [];
  return header.map(
    (title, column) => inBrackets(title)[0] ?? (beneath.length === header.length ? beneath[column] : undefined),
  );
}

/** `length` is the unit of lengths whose header states none. */
function readColumns(
  columns: Record<string, Column>,
  bytes: Uint8Array,
  file: string,
  length: number,
  decimal?: "." | ",",
) {
  const names = Object.keys(columns),
    meaningOf = (title: string): string | undefined =>
      names.find((name) => name === nameIn(title) || columns[name]!.aliases?.includes(nameIn(title)));
  const table = new TableReader(file, { decimal, isKnownColumn: (title) => meaningOf(title) !== undefined }),
    rows = table.push(bytes, true),
    { header } = table;
  const refuse = (problem: string, row?: Row): SpumeError =>
    new SpumeError("invalid-data", `${file}${row ? `:${row.line}:` : ""} ${problem}.`);
  const required = names.filter((name) => columns[name]!.required);
  if (!header) throw refuse(`needs a header that names its columns, such as ${listed(names.slice(0, 3), "and")}`);
  if (rows.length === 0) throw refuse("holds no row of numbers");
  const units = unitsOf(header, bytes, rows[0]!),
    result: Record<string, (number | null)[]> = {};
  for (const [place, title] of header.entries()) {
    const name = meaningOf(title),
      slip = name === undefined && title.length > 3 && nearestName(nameIn(title), names);
    if (slip) throw refuse(`has an unknown column ${quoted(title)}. Did you mean "${slip}"? If not, remove it`);
    if (name === undefined) continue;
    if (result[name]) throw refuse(`has two columns that could be ${name}`);
    const column = columns[name]!,
      unit = plainUnit(units[place] ?? ""),
      scale =
        column.unit === "m" ? (unit ? LENGTHS.get(unit) : length) : ["", plainUnit(column.unit)].includes(unit) && 1;
    if (!scale)
      throw refuse(
        `gives ${name} in ${quoted(units[place])}. Give it ${column.unit ? `in ${column.unit}` : "as a pure number"}`,
      );
    result[name] = rows.map((row) => {
      const isGap = column.hasGaps && /^(|-|nan|n\/?a)$/i.test(row.cells[place] ?? ""),
        value = table.widthProblem(row, 1) ?? (isGap ? null : table.number(row, place));
      if (typeof value === "string") throw refuse(value, row);
      const problem = value !== null && rangeProblem(value * scale, column);
      if (problem) throw refuse(`${name} ${problem}`, row);
      return value && value * scale;
    });
  }
  const missing = required.filter((name) => !result[name]);
  if (missing.length > 0) throw refuse(`lacks the column ${listed(missing, "and")}; it has ${header.join(", ")}`);
  return result;
}

export function columnsSchema<Name extends string>(
  values: Values,
  columns: Record<Name, Column>,
): Schema<Columns<Name>> {
  const lists = Object.entries<Column>(columns).map(([name, column]) => {
    const isGap = (input: unknown): boolean => column.hasGaps === true && (input === null || Number.isNaN(input)),
      numbers = list(
        either(
          isGap,
          reader(() => NaN),
          values.number(column),
        ),
        1,
        MOST_ROWS,
      );
    return [name, column.required ? numbers : optional(numbers)] as const;
  });
  const even = reader((table) => {
    const [first, ...others] = Object.entries(table as object).filter(([, own]) => Array.isArray(own)) as [
        string,
        number[],
      ][],
      odd = others.find(([, own]) => own.length !== first![1].length);
    if (odd) throw new Refusal(`${odd[0]} has ${odd[1].length} values, but ${first![0]} has ${first![1].length}`);
    return table as Columns<Name>;
  });
  return attachable(values, piped(block({ ...Object.fromEntries(lists), source: optional(text) }), even), {
    keys: block({
      file: text,
      unit: withDefault(values.number({ above: 0 }), 1),
      decimal: optional(choice([".", ","])),
      source: optional(text),
    }),
    limit: MAX_TABLE_BYTES,
    read: (bytes, name, { unit, decimal, source }) => ({
      ...readColumns(columns, bytes, name, unit, decimal),
      ...(source !== undefined && { source }),
    }),
  });
}

/** The distinct values of a column, ascending. Those within round-off of each other are one. */
export function distinct(column: readonly number[]): number[] {
  const sorted = Float64Array.from(column).sort(),
    slack = 1e-9 * (sorted.at(-1)! - sorted[0]!);
  return [...sorted.filter((value, i) => i === 0 || value - sorted[i - 1]! > slack)];
}

/** The last but one at most of ascending points that is not above x, and how far x lies towards the next. */
export function bracket(points: ArrayLike<number>, x: number): [index: number, share: number] {
  if (points.length < 2) return [0, 0];
  let low = 0;
  for (let high = points.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (points[middle]! > x) high = middle;
    else low = middle;
  }
  return [low, (x - points[low]!) / (points[low + 1]! - points[low]!)];
}
