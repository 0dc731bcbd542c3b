// A list of drops in a case: rows, columns, or a file, whose data is packed into one word in its place.
import { quoted } from "../runtime/words.js";
import { attachable } from "./attachments.js";
import { DROPS_PREFIX } from "./document.js";
import { DROP_COLUMNS, DROP_NAMES, type GivenColumns, MOST_DROPS, readDropColumns } from "./drop-table.js";
import {
  Refusal,
  type Schema,
  type Values,
  block,
  choice,
  chosen,
  isBlock,
  list,
  optional,
  piped,
  rangeProblem,
  reader,
  text,
  taking,
  named,
} from "./schema.js";
import { sealed, unsealed } from "./sealed.js";

const PREFIX = `${DROPS_PREFIX}1:`;
const MAX_FILE_BYTES = 250_000_000;

/** Doubles: a number whose bits tell which columns there are, then those columns. Every later version must open it. */
function packed(columns: GivenColumns): string {
  const given = DROP_NAMES.flatMap((name) => columns[name] ?? []),
    rows = given[0]!.length,
    numbers = new Float64Array(1 + given.length * rows);
  numbers[0] = DROP_NAMES.reduce((bits, name, k) => bits | (Number(name in columns) << k), 0);
  for (const [k, column] of given.entries()) numbers.set(column, 1 + k * rows);
  return PREFIX + sealed(new Uint8Array(numbers.buffer));
}

function unpacked(word: string): GivenColumns {
  if (!word.startsWith(PREFIX))
    throw new Refusal("this version of Spume reads packed drops of format 1. Upgrade Spume to open these");
  try {
    const bytes = unsealed(word.slice(PREFIX.length)),
      numbers = new Float64Array(bytes.buffer, 0, bytes.length / 8),
      names = DROP_NAMES.filter((_, k) => (numbers[0]! >> k) & 1),
      rows = (numbers.length - 1) / names.length;
    return Object.fromEntries(names.map((name, k) => [name, numbers.subarray(1 + k * rows, 1 + (k + 1) * rows)]));
  } catch {
    throw new Refusal("the packed drops are cut off or damaged. Copy them whole, or name their file");
  }
}

export class DropList {
  readonly columns: Omit<GivenColumns, "radius"> & { diameter: Float64Array };

  /** `written` is what a resolved case holds; by default the packed columns. */
  constructor(
    { radius, ...columns }: GivenColumns,
    private written?: unknown,
  ) {
    const diameter = columns.diameter ?? radius?.map((half) => 2 * half);
    if (!diameter?.length) throw new Refusal("expected at least one drop, with a diameter or a radius");
    this.columns = { ...columns, diameter };
    for (const name of DROP_NAMES) {
      const column = name === "radius" ? undefined : this.columns[name],
        problem = (value: number): string | undefined => rangeProblem(value, DROP_COLUMNS[name].range),
        row = column?.findIndex((value) => problem(value) !== undefined) ?? -1;
      if (column && column.length !== diameter.length)
        throw new Refusal(`there are ${diameter.length} sizes, but ${column.length} values of ${name}`);
      if (row >= 0) throw new Refusal(`${name} of drop ${row + 1} ${problem(column![row]!)}`);
    }
    if (columns.count?.every((count) => count === 0)) throw new Refusal("every count is 0, so there is no drop");
  }

  toJSON(): unknown {
    return (this.written ??= packed(this.columns));
  }
}

/** A key that some rows lack is 0 in them, or 1 for the count. */
function fromRows(rows: Record<string, number | undefined>[]): DropList {
  const sizeless = rows.findIndex(({ diameter, radius }) => (diameter === undefined) === (radius === undefined));
  if (sizeless >= 0) throw new Refusal(`drop ${sizeless + 1} needs either a diameter or a radius`);
  const names = DROP_NAMES.filter((name) => rows.some((row) => row[name] !== undefined)),
    columns = names.map((name) => [name, Float64Array.from(rows, (row) => row[name] ?? Number(name === "count"))]),
    diameter = Float64Array.from(rows, (row) => row.diameter ?? 2 * row.radius!);
  return new DropList({ ...Object.fromEntries(columns), diameter }, rows);
}

const isColumn = (input: unknown): input is ArrayLike<number> => Array.isArray(input) || input instanceof Float64Array;
const isPacked = (input: unknown): input is string => typeof input === "string" && input.startsWith(DROPS_PREFIX);

/** The value of the key `drops`. The block that has the key must be read by `withDropsRead`. */
export function dropsSchema(values: Values): Schema<DropList> {
  const row = block(
    Object.fromEntries(DROP_NAMES.map((name) => [name, optional(values.number(DROP_COLUMNS[name].range))])),
  );
  const rows = piped(
    list(row, 1, MOST_DROPS),
    reader((given) => fromRows(given as Parameters<typeof fromRows>[0])),
  );
  const whole = reader((input) => {
    if (isPacked(input)) return new DropList(unpacked(input), input);
    if (!isBlock(input)) throw new Refusal(`expected a file's name or a list of drops, found ${quoted(input)}`);
    const names = DROP_NAMES.filter((name) => input[name] !== undefined),
      stray = names.find((name) => !isColumn(input[name]));
    if (stray) throw new Refusal(`${stray} must be a list, like the other columns`);
    return new DropList(Object.fromEntries(names.map((name) => [name, Float64Array.from(input[name] as number[])])));
  });
  const isRows = (input: unknown): boolean =>
    Array.isArray(input) || (isBlock(input) && !Object.values(input).some(isColumn));
  return taking(
    chosen((input) => (isRows(input) ? rows : whole)),
    rows,
    text,
    named(whole),
  );
}

/** A block whose `drops` may be a file's name, or a block with `file`. */
export function withDropsRead<T>(values: Values, schema: Schema<T>): Schema<T> {
  const contents = attachable(values, reader(String), {
    keys: block({ file: text, decimal: optional(choice([".", ","])) }),
    limit: MAX_FILE_BYTES,
    read: (bytes, name, { decimal }) => new DropList(readDropColumns(bytes, name, decimal)).toJSON(),
  });
  const filled = reader((input) => {
    if (!isBlock(input)) return input;
    const { drops } = input,
      source = typeof drops === "string" && !isPacked(drops) ? { file: drops } : drops;
    if (!isBlock(source) || source.file === undefined) return input;
    const read = (): unknown => {
      const { data, error } = contents.safeParse(source);
      if (error) throw new Refusal(`drops: ${error.issues[0]!.message}`);
      return { ...input, drops: data };
    };
    return values.attachments ? values.attachments.contentOf(input, read) : read();
  });
  return piped(filled, schema);
}
