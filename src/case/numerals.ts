// Numbers as people and their programs write them in tables.
import { quoted } from "../runtime/words.js";

export type DecimalMark = "." | ",";

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** `1,234` or `1.234`: a fraction, or a thousand and more. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;
const NOT_FINITE = /^([-+]?)(nan|inf|infinity|∞)$/i;

interface Numeral {
  /** With an ambiguous mark taken as the decimal one. */
  value: number;
  /** The decimal mark that it has, or that its grouping implies. */
  mark?: DecimalMark;
  ambiguous: boolean;
}

const otherMark = (mark: string): DecimalMark | undefined => (mark === "." ? "," : mark === "," ? "." : undefined);

export function readNumeral(cell: string): Numeral | undefined {
  if (cell.length > 400) return undefined;
  if (cell.endsWith("%")) {
    const numeral = readNumeral(cell.slice(0, -1).trim());
    return numeral && { ...numeral, value: numeral.value / 100 };
  }
  // Fortran writes D for E, and drops the letter before an exponent of three digits.
  const text = cell
    .replace(/[−–]/g, "-")
    .replace(/[\u00a0\u2009\u202f]/g, " ")
    .replace(/(?<=[\d.,])d(?=[-+]?\d)/i, "e")
    .replace(/(?<=\.\d+)(?=[-+]\d{3}$)/, "e");
  const pointed = text.replace(",", ".");
  if (PLAIN.test(pointed))
    return {
      value: Number(pointed),
      mark: /[.,]/.exec(text)?.[0] as DecimalMark | undefined,
      ambiguous: AMBIGUOUS.test(text),
    };
  const [, group, mark] = GROUPED.exec(text) ?? [];
  if (group)
    return {
      value: Number(text.replaceAll(group, "").replace(",", ".")),
      mark: (mark as DecimalMark | undefined) ?? otherMark(group),
      ambiguous: false,
    };
  const [, sign, word] = NOT_FINITE.exec(text) ?? [];
  return word ? { value: /nan/i.test(word) ? NaN : sign === "-" ? -Infinity : Infinity, ambiguous: false } : undefined;
}

/** Reads the numbers of one table. Only `1,234` and `1.234` depend on the decimal mark, which the other cells show. */
export class NumberReader {
  private readonly seen = new Set<DecimalMark>();

  /** `usual` is the mark that goes with the table's delimiter. `stated` is the user's word, and settles everything. */
  constructor(
    private readonly usual: DecimalMark,
    private readonly stated?: DecimalMark,
  ) {}

  learn(cell: string): Numeral | undefined {
    const numeral = readNumeral(cell);
    if (numeral?.mark && !numeral.ambiguous) this.seen.add(numeral.mark);
    return numeral;
  }

  /** The number, or what is wrong with the cell. */
  read(cell: string): number | string {
    if (this.seen.has(".") && PLAIN.test(cell) && this.stated !== "," && !this.seen.has(",")) return Number(cell);
    const numeral = this.learn(cell);
    if (!numeral) return cell === "" ? "it is empty" : `${quoted(cell)} is not a number`;
    if (!numeral.ambiguous) return numeral.value;
    const mark = numeral.mark!;
    if (this.stated) return mark === this.stated ? numeral.value : readNumeral(cell.replace(mark, ""))!.value;
    if (!this.seen.has(otherMark(mark)!) && (this.seen.has(mark) || mark === this.usual)) return numeral.value;
    return `${quoted(cell)} could be ${numeral.value} or a thousand times that; say which mark is the decimal one (--decimal)`;
  }
}
