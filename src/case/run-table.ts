// A table with one run a row: the header has the paths of keys, and an empty cell leaves the case's value.
import { SpumeError, messageOf } from "../runtime/errors.js";
import { parseCaseText } from "./document.js";
import { type DecimalMark, readNumeral } from "./numerals.js";
import { type CaseInput, parsePath } from "./overrides.js";
import { isBlock } from "./schema.js";
import { TableReader } from "./table.js";

/** `known` has all the keys that the case may have at its top, and its parameters, whose letter case a header need not keep. */
export function readRunTable(
  bytes: Uint8Array,
  name: string,
  known: CaseInput,
  decimal?: DecimalMark,
): Record<string, unknown>[] {
  const parameters = Object.keys(isBlock(known.parameters) ? known.parameters : {}),
    isKnownColumn = (title: string): boolean =>
      /^[\w.[\]]+$/.test(title) && Object.hasOwn(known, title.split(/[.[]/)[0]!.toLowerCase()),
    table = new TableReader(name, { decimal, isKnownColumn, holdsWords: true }),
    rows = table
      .push(bytes, true)
      .filter(({ cells }) => !cells.every((cell) => /^[-=:`]*$/.test(cell)) && !/^(total|sum)$/i.test(cells[0]!));
  const paths = table.header!.map((title, column) => {
    const [first, second, ...rest] = isKnownColumn(title) ? title.toLowerCase().split(".") : [];
    if (!first)
      throw new SpumeError(
        "invalid-data",
        `${name}: column ${column + 1}, "${title}", is not the path of a key, such as time.end or parameters.size.`,
      );
    if (first !== "parameters" || second === undefined) return title.toLowerCase();
    const written = title.split(".")[1]!;
    return [
      first,
      parameters.includes(written) ? written : (parameters.find((own) => own.toLowerCase() === second) ?? written),
      ...rest,
    ].join(".");
  });
  const twice = paths.find((path, column) => parsePath(path) && paths.indexOf(path) < column);
  if (twice || rows.length === 0)
    throw new SpumeError("invalid-data", `${name} has ${twice ? `two columns ${twice}` : "no row under its header"}.`);

  return rows.map((row) => {
    const refuse = (problem: string): never => {
      throw new SpumeError("invalid-data", `${name}:${row.line}: ${problem}.`);
    };
    const valueOf = (cell: string, column: number): unknown => {
      if (/^#|^[^"]*"$|^[-+]?(nan|inf|infinity|∞)$/i.test(cell)) refuse(`column ${paths[column]} holds ${cell}`);
      const number = readNumeral(cell) && table.number(row, column);
      if (number !== undefined) return typeof number === "number" ? number : refuse(number);
      try {
        return /^(true|false|null)$/i.test(cell)
          ? JSON.parse(cell.toLowerCase())
          : /^[[{]/.test(cell)
            ? parseCaseText(cell, "the cell").value
            : cell;
      } catch (error) {
        return refuse(`column ${paths[column]}: ${messageOf(error).replace(/\.$/, "")}`);
      }
    };
    const problem = table.widthProblem(row, 1);
    if (problem) refuse(problem);
    return Object.fromEntries(
      row.cells.flatMap((cell, column) => (cell === "" ? [] : [[paths[column], valueOf(cell, column)]])),
    );
  });
}
