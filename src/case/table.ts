// The one reader of tables: comma, semicolon, tab, bar or space between the cells, with or without a title and a header.
import Papa from "papaparse";
import { SpumeError } from "../runtime/errors.js";
import { type DecimalMark, NumberReader, readNumeral } from "./numerals.js";
import { TextReader } from "./text.js";

/** The layout is taken from this many lines. */
const SAMPLE_LINES = 200;
const MAX_LINE_LENGTH = 100_000;
/** In order of preference. A space stands for any run of blanks. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
/** A spreadsheet's error in the first cell makes a bad row, not a comment. */
const COMMENT = /^\s*(#(?!N\/A\b|NAME\?|[A-Z]{3,5}(?:\/0)?!)|%(?=\s|\w)|\/\/)\s*/;

export interface TableOptions {
  decimal?: DecimalMark;
  /** Tells a header from a title or a row of units, where there are several lines of text. */
  isKnownColumn?: (name: string) => boolean;
  /** For rows that may have no number in them. The header is then the first line that is mostly known columns. */
  holdsWords?: boolean;
}

export interface Row {
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  cells: string[];
}

interface Line {
  line: number;
  text: string;
}

function split(text: string, delimiter: string): string[] {
  const joined = delimiter === " " ? text.trim().replace(/[ \t]+/g, " ") : text;
  const raw = joined.includes('"')
    ? (Papa.parse<string[]>(joined.replace(/(^|[,;|\t]) +"/g, '$1"'), { delimiter }).data[0] ?? [])
    : joined.split(delimiter);
  const cells = raw.map((cell) => cell.trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

const countNumbers = (cells: string[]): number => cells.filter((cell) => readNumeral(cell)).length;

function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]![0];
}

/** The delimiter under which most of the text turns into numbers. Counting cells instead would favour splitting `1,5`. */
function delimiterOf(lines: Line[]): string {
  const score = (delimiter: string): number =>
    lines.reduce((sum, { text }) => {
      const cells = split(text, delimiter);
      return cells.length < 2
        ? sum
        : cells.reduce((digits, cell) => digits + (readNumeral(cell) ? cell.replace(/\D/g, "").length + 1e-9 : 0), sum);
    }, 0);
  const scores = DELIMITERS.map(score),
    best = Math.max(...scores);
  return DELIMITERS[scores.findIndex((own) => own > best - 0.5 && (own > 0 || best === 0))]!;
}

/** Takes a file piece by piece and gives its rows. A bad row is the caller's to name; it never stops the others. */
export class TableReader {
  /** The header's cells, if there is one. Known once a row has been given. */
  header?: string[];
  /** The row under the header, if it holds only units in brackets or rules. */
  units?: string[];
  /** The number of columns: the header's or, without one, that of most rows. */
  width = 0;
  private readonly decoder = new TextReader();
  private numbers?: NumberReader;
  private delimiter?: string;
  private sample: Line[] = [];
  private rest = "";
  private lineCount = 0;
  /** Empty columns to the left of the table. */
  private margin = 0;

  /** `name` stands for the file in messages. */
  constructor(
    readonly name: string,
    private readonly options: TableOptions = {},
  ) {}

  push(bytes: Uint8Array, last = false): Row[] {
    const texts = (this.rest + this.decoder.push(bytes, last)).split("\n");
    this.rest = last ? "" : texts.pop()!;
    const rows: Row[] = [];
    for (const raw of texts) {
      const text = this.checked(raw, ++this.lineCount).replaceAll("\u001a", "");
      if (/^[\s,;|"]*$/.test(text)) continue;
      if (!this.numbers) {
        this.sample.push({ line: this.lineCount, text });
        if (this.sample.length >= SAMPLE_LINES) rows.push(...this.settle(true));
      } else if (!COMMENT.test(text)) rows.push(this.row({ line: this.lineCount, text }));
    }
    this.checked(this.rest, this.lineCount + 1);
    return last ? rows.concat(this.settle(true)) : rows;
  }

  /** Fixes the layout from the lines so far, and gives their rows. Call it early when a live stream has gone quiet. */
  settle(must = false): Row[] {
    if (this.numbers) return [];
    const stated = /^"?sep=(.)"?$/i.exec(this.sample[0]?.text ?? "")?.[1];
    const lines = this.sample.slice(stated ? 1 : 0),
      plain = lines.filter(({ text }) => !COMMENT.test(text));
    if (this.options.holdsWords) return this.rowsFrom(this.findHeader(lines, stated), plain);
    this.delimiter = stated ?? delimiterOf(plain);
    this.margin = 0;
    const numeric = plain
      .map((line) => this.row(line))
      .filter(({ cells }) => 2 * countNumbers(cells) >= cells.filter(Boolean).length);
    const withNumbers =
      numeric.length > 0
        ? numeric
        : plain.map((line) => this.row(line)).filter(({ cells }) => cells.length > 1 && countNumbers(cells) > 0);
    if (withNumbers.length === 0) {
      if (!must) return [];
      throw new SpumeError(
        "invalid-data",
        `${this.name} holds no row of numbers${lines.length >= SAMPLE_LINES - 1 ? ` in its first ${SAMPLE_LINES} lines` : ""}.`,
      );
    }
    this.margin = Math.min(...withNumbers.map(({ cells }) => cells.findIndex(Boolean)));
    this.width = commonest(withNumbers.map(({ cells }) => cells.length)) - this.margin;

    return this.rowsFrom(this.findStart(lines, withNumbers), plain);
  }

  /** The number in a cell, or a sentence on what is wrong with it. */
  number({ cells }: Row, column: number): number | string {
    const value = this.numbers!.read(cells[column] ?? "");
    return typeof value === "number" ? value : `column ${this.header?.[column] || column + 1}: ${value}`;
  }

  /** What is wrong with a row's length, if anything. It needs `least` cells. */
  widthProblem({ cells }: Row, least = this.width): string | undefined {
    return cells.length < least || cells.length > this.width
      ? `expected ${this.width} cells, found ${cells.length}`
      : undefined;
  }

  private rowsFrom(start: number, lines: Line[]): Row[] {
    const rows = lines.filter(({ line }) => line >= start).map((line) => this.row(line));
    this.numbers = new NumberReader(this.delimiter === ";" ? "," : ".", this.options.decimal);
    for (const { cells } of rows) for (const cell of cells) this.numbers.learn(cell);
    this.sample = [];
    return rows;
  }

  /** Takes the whole layout from the header, and returns the first line of the data. */
  private findHeader(lines: Line[], stated?: string): number {
    for (const { line, text } of lines) {
      for (const delimiter of stated ? [stated] : DELIMITERS) {
        const cells = split(text.replace(COMMENT, ""), delimiter),
          titles = cells.filter(Boolean),
          known = titles.filter(this.options.isKnownColumn!).length;
        // A title in words may well have a column's name among them.
        if (known === 0 || known < titles.length / (delimiter === " " || COMMENT.test(text) ? 1 : 2)) continue;
        [this.delimiter, this.margin] = [delimiter, cells.findIndex(Boolean)];
        this.header = cells.slice(this.margin);
        this.width = this.header.length;
        return line + 1;
      }
    }
    throw new SpumeError("invalid-data", `${this.name} has no header with the names of its columns.`);
  }

  /** Finds the header, and returns the first line of the data. */
  private findStart(lines: Line[], withNumbers: Row[]): number {
    const { isKnownColumn = () => false } = this.options;
    const full = withNumbers.filter(({ cells }) => cells.length - this.margin === this.width);
    const usual = commonest(full.map(({ cells }) => countNumbers(cells)));
    const whole = full.find(({ cells }) => countNumbers(cells) >= usual)!.line;
    const above = lines
      .filter(({ line }) => line < whole)
      .map(({ line, text }) => this.row({ line, text: text.replace(COMMENT, "") }));
    const texts = above.filter(({ cells }) => cells.length >= this.width && countNumbers(cells) === 0);
    const header =
      texts.findLast(({ cells }) => cells.some(isKnownColumn)) ??
      texts.findLast(({ cells }) => cells.length === this.width);
    if (!header) {
      // A line that starts with a number, or has the table's shape, is a row even if it is broken. A title does neither.
      const isRow = ({ cells }: Row): boolean =>
        cells.length > 1 && (readNumeral(cells[0]!) !== undefined || cells.length === this.width);
      return above.find(isRow)?.line ?? whole;
    }
    this.header = header.cells;
    this.width = header.cells.length;
    const next = above[above.indexOf(header) + 1];
    const isDecoration = next?.cells.every((cell) => /^([-=:\s]*|\[.*\]|\(.*\))$/.test(cell));
    if (isDecoration) this.units = next!.cells;
    return (isDecoration ? next!.line : header.line) + 1;
  }

  private row({ line, text }: Line): Row {
    const cells = split(text, this.delimiter!);
    return {
      line,
      cells: this.margin > 0 && !cells.slice(0, this.margin).some(Boolean) ? cells.slice(this.margin) : cells,
    };
  }

  private checked(text: string, line: number): string {
    if (text.length > MAX_LINE_LENGTH)
      throw new SpumeError("too-large", `${this.name}:${line}: a line may have ${MAX_LINE_LENGTH} characters at most.`);
    if (!this.numbers && text.includes("\0"))
      throw new SpumeError("invalid-data", `${this.name} is not text. Save a spreadsheet as CSV first.`);
    return text;
  }
}
