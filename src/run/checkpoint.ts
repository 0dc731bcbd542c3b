// The checkpoint format; docs/running.md describes it. Every later version must open what this one writes.
import type { CaseInput } from "../case/overrides.js";
import { isBlock } from "../case/schema.js";
import { crc32 } from "../runtime/crc32.js";
import { SpumeError } from "../runtime/errors.js";
import type { Fields } from "../mesh/fields.js";
import { slabShapes, wholeLength, wholePieces } from "../mesh/slab.js";

const MAGIC = new TextEncoder().encode("SPUMECKP");
const VERSION = 1;
const HEADER_START = 16;
const CHUNK_BYTES = 1 << 24;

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

/** A checkpoint's bytes, which need not all be in memory. */
export interface CheckpointSource {
  readonly length: number;
  /** Fills `bytes` from this offset. */
  read(offset: number, bytes: Uint8Array): void;
}

/** A checkpoint whose arrays are read on demand. */
export interface OpenCheckpoint extends Omit<Checkpoint, "arrays"> {
  lengths: Map<string, number>;
  /** Fills `values` from this place in an array. */
  read(name: string, start: number, values: Float64Array): void;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
const refuse = (problem: string): SpumeError => new SpumeError("checkpoint", `The checkpoint ${problem}.`);

/** Where ranks share a run, the first gets the pieces, and the others must run through them to send theirs. */
export function* encodeCheckpoint(checkpoint: Checkpoint): Generator<Uint8Array> {
  const arrays = Object.entries(checkpoint.arrays);
  const header: Header = { ...checkpoint, arrays: arrays.map(([name, values]) => [name, wholeLength(values)]) };
  const text = new TextEncoder().encode(JSON.stringify(header));
  const start = new Uint8Array(HEADER_START + Math.ceil(text.length / 8) * 8),
    view = new DataView(start.buffer);
  start.set(MAGIC);
  view.setUint32(8, VERSION, true);
  view.setUint32(12, text.length, true);
  start.set(text, HEADER_START);
  let sum = crc32(start);
  yield start;
  for (const [, values] of arrays) {
    for (const piece of wholePieces(values)) {
      sum = crc32(bytesOf(piece), sum);
      yield bytesOf(piece);
    }
  }
  const end = new DataView(new ArrayBuffer(4));
  end.setUint32(0, sum, true);
  yield new Uint8Array(end.buffer);
}

export function sourceOf(bytes: Uint8Array): CheckpointSource {
  if (!(bytes instanceof Uint8Array))
    throw new SpumeError("invalid-argument", "resume must be the bytes of a checkpoint.");
  return { length: bytes.length, read: (offset, into) => into.set(bytes.subarray(offset, offset + into.length)) };
}

function take(source: CheckpointSource, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  source.read(offset, bytes);
  return bytes;
}

const integerAt = (source: CheckpointSource, offset: number): number =>
  new DataView(take(source, offset, 4).buffer).getUint32(0, true);

/** Reads all of it once, to see that it is whole. */
export function verifyCheckpoint(source: CheckpointSource): void {
  if (source.length < HEADER_START + 4 || take(source, 0, MAGIC.length).some((byte, i) => MAGIC[i] !== byte))
    throw refuse("is damaged, or is not one of Spume's");
  const end = source.length - 4;
  let sum = 0;
  for (let at = 0; at < end; at += CHUNK_BYTES) sum = crc32(take(source, at, Math.min(CHUNK_BYTES, end - at)), sum);
  if (integerAt(source, end) !== sum) throw refuse("is damaged: its checksum does not match");
  const version = integerAt(source, 8);
  if (version !== VERSION)
    throw refuse(`has format ${version}, and this version of Spume reads format ${VERSION}. Upgrade Spume to open it`);
}

/** Of a source that has been verified. */
export function openCheckpoint(source: CheckpointSource): OpenCheckpoint {
  try {
    const length = integerAt(source, 12),
      text = take(source, HEADER_START, Math.min(length, source.length - HEADER_START)),
      { arrays, ...header } = JSON.parse(new TextDecoder().decode(text)) as Header;
    let at = HEADER_START + Math.ceil(length / 8) * 8;
    const offsets = new Map(arrays.map(([name, count]) => [name, (at += 8 * count) - 8 * count])),
      columns = [header.snapshots, ...Object.values(header.history)],
      fits = at <= source.length - 4 && arrays.every(([, count]) => Number.isInteger(count) && count >= 0);
    const isCount = (value: number): boolean => Number.isFinite(value) && value >= 0;
    if (!(
      fits &&
      isCount(header.time) &&
      isCount(header.steps) &&
      isBlock(header.history) &&
      columns.every((column) => Array.isArray(column))
    ))
      throw new RangeError("header");
    return {
      ...header,
      lengths: new Map(arrays),
      read: (name, start, values) => source.read(offsets.get(name)! + 8 * start, bytesOf(values)),
    };
  } catch {
    throw refuse("is damaged: its header does not describe its contents");
  }
}

/** `like` has arrays as this run saves them. Of one that is a slab there, only that slab is read. */
export function arraysOf(checkpoint: OpenCheckpoint, like: Fields = {}): Fields {
  const missing = Object.keys(like).find((name) => !checkpoint.lengths.has(name));
  if (missing) throw refuse(`is damaged: it lacks the array ${missing}`);
  const read = (name: string, length: number): Float64Array => {
    const shape = like[name] && slabShapes.get(like[name]),
      values = new Float64Array(shape ? like[name]!.length : length);
    if (!shape) checkpoint.read(name, 0, values);
    else {
      const { slab, size } = shape,
        own = slab.count * size;
      for (let k = 0; k < values.length / own; k++)
        checkpoint.read(name, (k * slab.layers + slab.first) * size, values.subarray(k * own, (k + 1) * own));
    }
    return values;
  };
  return Object.fromEntries(Array.from(checkpoint.lengths, ([name, length]) => [name, read(name, length)]));
}
