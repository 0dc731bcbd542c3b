// Data that a case names by its file. Whoever opens the case puts the data in its place, so that a run, its checkpoint
// and its resolved case need no file, and a case from a link can reach none.
import { formatPath } from "../runtime/errors.js";
import { Refusal, type Schema, type Values, firstFault, isBlock, reader, piped, taking } from "./schema.js";

export class Attachments {
  private readonly contents = new Map<unknown, unknown>();

  /** `open` gives a file's bytes, and its name for messages. */
  constructor(readonly open: (file: string, limit: number) => { bytes: Uint8Array; name: string }) {}

  /** Reads a block's file once. */
  contentOf(block: object, read: () => unknown): unknown {
    if (!this.contents.has(block)) this.contents.set(block, read());
    return this.contents.get(block);
  }

  /** The input, with the content in the place of each block that has been read. */
  inlined<T>(input: T): T {
    if (this.contents.has(input)) return this.contents.get(input) as T;
    if (this.contents.size === 0) return input;
    if (Array.isArray(input)) return input.map((item: unknown) => this.inlined(item)) as T;
    return isBlock(input)
      ? (Object.fromEntries(Object.entries(input).map(([key, value]) => [key, this.inlined(value)])) as T)
      : input;
  }
}

export interface FileForm<Keys extends { file: string }> {
  /** The block that names the file. */
  keys: Schema<Keys>;
  /** In bytes. */
  limit: number;
  /** Gives what the user could have written in its place. */
  read(bytes: Uint8Array, name: string, keys: Keys): unknown;
}

/** A value that is given as `inline`, or as a block with the key `file`. */
export function attachable<T, Keys extends { file: string }>(
  values: Values,
  inline: Schema<T>,
  form: FileForm<Keys>,
): Schema<T> {
  const content = reader((input) => {
    if (!isBlock(input) || input.file === undefined) return input;
    const { attachments } = values;
    if (!attachments) throw new Refusal("only the command line and loadCase can read a file; give the data itself");
    return attachments.contentOf(input, () => {
      const keys = form.keys.safeParse(input);
      if (!keys.success) {
        const { key, message } = firstFault(keys.error.issues);
        throw new Refusal(`${formatPath(key)}: ${message}`);
      }
      const { bytes, name } = attachments.open(keys.data.file, form.limit);
      return form.read(bytes, name, keys.data);
    });
  });
  return taking(piped(content, inline), inline, form.keys);
}
