// The words and numbers of a Gmsh file, whose sections are text or binary.
import { MeshFault } from "../../mesh/unstructured/geometry.js";
import { quoted } from "../../runtime/words.js";
import { decodeText } from "../text.js";

const LINE_FEED = 10,
  RETURN = 13,
  SPACE = 32;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const LONGEST_WORD = 100;

export class Scanner {
  /** Of the numbers that follow; and the bytes of a size in a binary file. */
  isBinary = false;
  isLittleEndian = true;
  sizeBytes = 8;
  section = "";
  /** Where the last word or number began. */
  start = 0;
  private at = 0;
  private hasBinary = false;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    readonly name: string,
  ) {
    // Only an editor gives a file a mark or wide characters, so such a file is text.
    const isEdited = bytes[0]! >= 0xef || bytes[0] === 0 || bytes[1] === 0;
    this.bytes = isEdited ? new TextEncoder().encode(decodeText(bytes)) : bytes;
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  }

  /** The line of an offset or, in a binary file, the byte. */
  placeOf(offset: number): string {
    if (this.hasBinary) return `byte ${offset}`;
    const { bytes } = this;
    let line = 1;
    for (let at = 0; at < offset; at++)
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) line++;
    return `line ${line}`;
  }

  fault(problem: string, offset = this.start): MeshFault {
    return new MeshFault(`${this.name}, ${this.placeOf(offset)}: ${problem}`);
  }

  /** Empty at the end of the file. */
  word(): string {
    const { bytes } = this;
    let { at } = this,
      word = "";
    while (at < bytes.length && bytes[at]! <= SPACE) at++;
    if (at < bytes.length) this.start = at;
    for (; at < bytes.length && bytes[at]! > SPACE; at++)
      if (word.length < LONGEST_WORD) word += String.fromCharCode(bytes[at]!);
    this.at = at;
    return word;
  }

  restOfLine(): string {
    const { bytes, at } = this;
    while (this.at < bytes.length && bytes[this.at] !== LINE_FEED && bytes[this.at] !== RETURN) this.at++;
    return decodeText(bytes.subarray(at, this.at)).trim();
  }

  /** Binary numbers start on the next line. */
  startBinary(): void {
    this.restOfLine();
    if (this.bytes[this.at] === RETURN) this.at++;
    this.at++;
    this.isBinary = this.hasBinary = true;
  }

  real(): number {
    const value = this.isBinary ? this.view.getFloat64(this.take(8), this.isLittleEndian) : this.numeral();
    if (!(Math.abs(value) < Infinity)) throw this.fault(`expected a finite number in $${this.section}, found ${value}`);
    return value;
  }

  integer(): number {
    const value = this.isBinary ? this.view.getInt32(this.take(4), this.isLittleEndian) : this.numeral();
    if (!Number.isSafeInteger(value)) throw this.fault(`expected a whole number in $${this.section}, found ${value}`);
    return value;
  }

  /** A tag or a count of format 4. */
  size(): number {
    if (!this.isBinary || this.sizeBytes === 4) return this.integer();
    return Number(this.view.getBigUint64(this.take(8), this.isLittleEndian));
  }

  /** Checks a number of things that are to follow. */
  count(value: number): number {
    if (value < 0) throw this.fault(`a count in $${this.section} is negative`);
    if (value > this.bytes.length)
      throw this.fault(
        `$${this.section} announces ${value} entries, but the file is too short for them. It may be cut off`,
      );
    return value;
  }

  endSection(): void {
    this.isBinary = false;
    const word = this.word(),
      end = `$End${this.section}`;
    if (word === end) return;
    throw end.startsWith(word)
      ? this.cutOff()
      : this.fault(`expected ${end}, found ${quoted(word)}. A count in this section may be wrong`);
  }

  skipSection(): void {
    // Binary data may run on into the closing word.
    const end = new TextEncoder().encode(`$End${this.section}`),
      { bytes } = this;
    for (let at = this.at; (at = bytes.indexOf(end[0]!, at)) >= 0; at++) {
      if (!end.every((byte, i) => bytes[at + i] === byte)) continue;
      this.at = at + end.length;
      return;
    }
    throw this.cutOff();
  }

  private cutOff(): MeshFault {
    return this.fault(`the file ends inside $${this.section}: it is cut off`, this.bytes.length - 1);
  }

  private numeral(): number {
    const word = this.word();
    if (this.at === this.bytes.length) throw this.cutOff();
    if (word.length < LONGEST_WORD && NUMBER.test(word)) return Number(word);
    const hint = word.startsWith("$") ? ". The section is shorter than its counts say" : "";
    throw this.fault(`expected a number in $${this.section}, found ${quoted(word)}${hint}`);
  }

  private take(size: number): number {
    if (this.at + size > this.bytes.length) throw this.cutOff();
    this.start = this.at;
    this.at += size;
    return this.start;
  }
}
