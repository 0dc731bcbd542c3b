// Bytes to text, for every file that people write.

/** UTF-16 by its byte-order mark or, without one, by the zero byte that goes with each ASCII character. */
function wideEncoding(start: Uint8Array): string | undefined {
  const [first, second] = start;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== undefined && second !== 0)) return "utf-16be";
  return undefined;
}

/** What Windows-1252 puts at 0x80 to 0x9f. Some Node versions decode that code page as Latin-1. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1")
      .decode(bytes)
      .replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
  }
}

/** Decodes a stream piece by piece: by its mark, else as strict UTF-8, else as Windows-1252. Every line end becomes `\n`. */
export class TextReader {
  private held = new Uint8Array(0);
  private wide?: InstanceType<typeof TextDecoder> | null;
  private afterReturn = false;

  push(piece: Uint8Array, last = false): string {
    const bytes = new Uint8Array(this.held.length + piece.length);
    bytes.set(this.held);
    bytes.set(piece, this.held.length);
    if (this.wide === undefined && (bytes.length >= 2 || last)) {
      const encoding = wideEncoding(bytes);
      this.wide = encoding ? new TextDecoder(encoding) : null;
    }
    // A character's bytes must stay together, so what follows the last ASCII byte waits for the next piece.
    let end = this.wide === undefined ? 0 : bytes.length;
    if (!this.wide && !last) while (end > 0 && bytes[end - 1]! >= 0x80 && bytes.length - end < 4096) end--;
    this.held = bytes.slice(end);

    let text = this.wide ? this.wide.decode(bytes, { stream: !last }) : decodeNarrow(bytes.subarray(0, end));
    if (text === "") return text;
    if (this.afterReturn && text.startsWith("\n")) text = text.slice(1);
    this.afterReturn = text.endsWith("\r");
    return text.replace(/\r\n?/g, "\n");
  }
}

export function decodeText(bytes: Uint8Array): string {
  return new TextReader().push(bytes, true);
}
