// A fuel's species in a file.
import { type DecimalMark, readNumeral } from "../../case/numerals.js";
import { type Row, TableReader } from "../../case/table.js";
import { SpumeError } from "../../runtime/errors.js";

/** What a header may call each column. The first that matches is meant. */
const COLUMNS = {
  boiling_points: /boil|^(t_?n?b|n?bp|i)\b/i,
  vapour: /vapou?r|far|gas/i,
  fractions: /frac|^mol(e|es|ar)?\s*[(%_]|^mole?s?$|^(mass|weight|wt)\s*($|[(%_])|percent|share|^[xy]\b|^%$/i,
  names: /name|species|compo/i,
};
type Column = keyof typeof COLUMNS;

const kindOf = (title: string): Column | undefined =>
  (Object.keys(COLUMNS) as Column[]).find((kind) => COLUMNS[kind].test(title));

/** Without a header the numbers are the boiling point, the fraction and perhaps the vapour, and any text is the name. */
function placesOf({ header, width, name }: TableReader, rows: Row[]): Partial<Record<Column, number>> {
  const refuse = (problem: string): SpumeError => new SpumeError("invalid-data", `${name} ${problem}.`),
    all = Array.from({ length: width }, (_, column) => column);
  if (!header) {
    const numeric = all.filter((column) => rows.some(({ cells }) => readNumeral(cells[column] ?? "")));
    if (numeric.length < 2 || numeric.length > 3)
      throw refuse(
        `has ${numeric.length} columns of numbers. Expected boiling point, fraction and perhaps vapour, or a header`,
      );
    const [boiling_points, fractions, vapour] = numeric;
    return { boiling_points, fractions, vapour, names: all.find((column) => !numeric.includes(column)) };
  }
  const places: Partial<Record<Column, number>> = {};
  for (const [column, title] of header.entries()) {
    const kind = kindOf(title);
    if (kind && kind !== "names" && kind in places)
      throw refuse(
        `has two columns that could be the ${kind.replace("_", " ")}: ${header[places[kind]!]} and ${title}`,
      );
    if (kind) places[kind] ??= column;
  }
  if (places.boiling_points === undefined || places.fractions === undefined)
    throw refuse(`needs the columns boiling_point and fraction, but has ${header.join(", ")}`);
  // The reader takes a first column without values for a margin, and the rows then no longer lie under their titles.
  if (places.names === 0 && rows.every(({ cells }) => cells.length < width && readNumeral(cells[0]!)))
    throw refuse(`has no text under ${header[0]}. Fill that column, or remove it`);
  return places;
}

/** Gives the block that a case would hold. A header that says °C, or mass, is taken at its word. */
export function readFuelTable(bytes: Uint8Array, name: string, decimal?: DecimalMark): Record<string, unknown> {
  const table = new TableReader(name, { decimal, isKnownColumn: (title) => kindOf(title) !== undefined });
  const rows = table.push(bytes, true).filter(({ cells }) => !cells.some((cell) => /^(total|sum)\b/i.test(cell))),
    places = placesOf(table, rows);
  const refuse = (row: Row, problem: string): SpumeError =>
    new SpumeError("invalid-data", `${name}:${row.line}: ${problem}.`);
  const numbersOf = (kind: Column): number[] =>
    rows.map((row) => {
      const column = places[kind]!,
        value = table.widthProblem(row, 1) ?? (kind === "vapour" && !row.cells[column] ? 0 : table.number(row, column));
      if (typeof value === "string") throw refuse(row, value);
      if (!Number.isFinite(value) || (value < 0 && kind !== "boiling_points"))
        throw refuse(row, `a ${kind === "boiling_points" ? "boiling point" : "fraction"} cannot be ${value}`);
      return value;
    });
  const titleOf = (kind: Column): string => table.header?.[places[kind]!] ?? "",
    offset = /celsius|°\s*c|deg\s*c|[(_[]c[)\]]?$/i.test(titleOf("boiling_points")) ? 273.15 : 0,
    vapourUnit = /%|percent/i.test(titleOf("vapour")) ? 0.01 : 1;
  return {
    ...(places.names !== undefined && { names: rows.map(({ cells }) => cells[places.names!] ?? "") }),
    boiling_points: numbersOf("boiling_points").map((value) => value + offset),
    fractions: numbersOf("fractions"),
    ...(places.vapour !== undefined && { vapour: numbersOf("vapour").map((value) => value * vapourUnit) }),
    ...(/mass|weight|\bwt/i.test(titleOf("fractions")) && { basis: "mass" }),
  };
}
