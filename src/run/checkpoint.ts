// The checkpoint format; docs/running.md describes it. Every later version must open what this one writes.
import type { CaseInput } from "../case/overrides.js";
import { crc32 } from "../runtime/crc32.js";
import { SpumeError } from "../runtime/errors.js";
import type { Fields } from "../mesh/fields.js";

const MAGIC = new TextEncoder().encode("SPUMECKP");
const VERSION = 1;
const HEADER_START = 16;

export interface Checkpoint {
  case: CaseInput;
  time: number;
  steps: number;
  /** The diagnostics so far: a column for each name. */
  history: Record<string, number[]>;
  /** The times of the snapshots so far. */
  snapshots: number[];
  arrays: Fields;
}

type Header = Omit<Checkpoint, "arrays"> & { arrays: [name: string, length: number][] };

export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array[] {
  const arrays = Object.entries(checkpoint.arrays);
  const header: Header = { ...checkpoint, arrays: arrays.map(([name, values]) => [name, values.length]) };
  const text = new TextEncoder().encode(JSON.stringify(header));
  const start = new Uint8Array(HEADER_START + Math.ceil(text.length / 8) * 8),
    view = new DataView(start.buffer);
  start.set(MAGIC);
  view.setUint32(8, VERSION, true);
  view.setUint32(12, text.length, true);
  start.set(text, HEADER_START);
  const pieces = [
    start,
    ...arrays.map(([, values]) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength)),
  ];
  const end = new DataView(new ArrayBuffer(4));
  end.setUint32(
    0,
    pieces.reduce((sum, piece) => crc32(piece, sum), 0),
    true,
  );
  return [...pieces, new Uint8Array(end.buffer)];
}

export function decodeCheckpoint(bytes: Uint8Array): Checkpoint {
  const refuse = (problem: string): SpumeError => new SpumeError("checkpoint", `The checkpoint ${problem}.`);
  if (!(bytes instanceof Uint8Array))
    throw new SpumeError("invalid-argument", "resume must be the bytes of a checkpoint.");
  if (bytes.length < HEADER_START + 4 || MAGIC.some((byte, i) => bytes[i] !== byte))
    throw refuse("is damaged, or is not one of Spume's");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
    end = bytes.length - 4;
  if (view.getUint32(end, true) !== crc32(bytes.subarray(0, end)))
    throw refuse("is damaged: its checksum does not match");
  const version = view.getUint32(8, true);
  if (version !== VERSION)
    throw refuse(`has format ${version}, and this version of Spume reads format ${VERSION}. Upgrade Spume to open it`);

  try {
    const length = view.getUint32(12, true);
    const header = JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_START, HEADER_START + length))) as Header;
    let at = HEADER_START + Math.ceil(length / 8) * 8;
    const arrays = header.arrays.map(([name, count]) => {
      if (!(at + 8 * count <= end)) throw new RangeError(name);
      const values = new Float64Array(count);
      new Uint8Array(values.buffer).set(bytes.subarray(at, (at += 8 * count)));
      return [name, values] as const;
    });
    const columns = [header.snapshots, ...Object.values(header.history)];
    if (!(header.time >= 0 && header.steps >= 0 && columns.every((column) => Array.isArray(column))))
      throw new RangeError("header");
    return { ...header, arrays: Object.fromEntries(arrays) };
  } catch {
    throw refuse("is damaged: its header does not describe its contents");
  }
}
