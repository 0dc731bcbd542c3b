// A mesh as one word of a case. docs/methods/unstructured.md describes the format; every later version must open it.
// It is not compressed, so that a mesh always gives the same word, and a checkpoint knows its case.
import { PACKED_PREFIX } from "../../case/document.js";
import { sealed, unsealed } from "../../case/sealed.js";
import { type Elements, MOST_ELEMENTS } from "./elements.js";
import { MeshFault } from "./geometry.js";

const PREFIX = `${PACKED_PREFIX}1:`;

export function packMesh({ dimensions, points, corners, ends, groups }: Elements): string {
  const bytes: number[] = [];
  const whole = (value: number): void => {
    for (; value > 127; value >>>= 7) bytes.push((value & 127) | 128);
    bytes.push(value);
  };
  const list = (values: Uint8Array | Uint32Array): void => {
    whole(values.length);
    for (const value of values) whole(value);
  };
  whole(dimensions);
  whole(points.length);
  for (const byte of new Uint8Array(points.buffer, points.byteOffset, points.byteLength)) bytes.push(byte);
  list(ends.map((end, cell) => end - (ends[cell - 1] ?? 0)));
  list(corners);
  whole(groups.size);
  for (const [name, faces] of groups) {
    list(new TextEncoder().encode(name));
    list(faces);
  }
  return PREFIX + sealed(Uint8Array.from(bytes));
}

export function unpackMesh(text: string): Elements {
  if (text.startsWith(PACKED_PREFIX) && !text.startsWith(PREFIX))
    throw new MeshFault("this version of Spume reads packed meshes of format 1. Upgrade Spume to open this one");
  try {
    if (text.startsWith(PREFIX)) return decode(unsealed(text.slice(PREFIX.length)));
  } catch {
    // Whatever has gone wrong, the remedy is the same.
  }
  throw new MeshFault("the packed mesh is cut off or damaged. Copy it whole, or name the mesh's file");
}

function decode(bytes: Uint8Array<ArrayBuffer>): Elements {
  const end = bytes.length;
  let at = 0;
  const demand = (holds: boolean): void => {
    if (!holds) throw new RangeError("damaged");
  };
  const whole = (): number => {
    for (let value = 0, shift = 0; ; shift += 7) {
      demand(at < end && shift < 28);
      value |= (bytes[at]! & 127) << shift;
      if (bytes[at++]! < 128) return value;
    }
  };
  const list = (): Uint32Array => {
    const length = whole();
    demand(length <= end - at);
    return Uint32Array.from({ length }, whole);
  };
  const dimensions = whole(),
    size = 8 * whole(),
    points = new Float64Array(bytes.buffer.slice(at, (at += size)));
  const counts = list(),
    corners = list(),
    groups = new Map<string, Uint32Array>();
  for (let left = whole(); left > 0; left--) groups.set(new TextDecoder().decode(Uint8Array.from(list())), list());

  let last = 0;
  const ends = counts.map((count) => (last += count)),
    areVertices = (indices: Uint32Array): boolean =>
      indices.every((index) => dimensions * (index + 1) <= points.length);
  demand((dimensions === 2 || dimensions === 3) && points.length % dimensions === 0 && points.every(Number.isFinite));
  demand(ends.length > 0 && ends.length <= MOST_ELEMENTS && last === corners.length && areVertices(corners));
  demand(counts.every((count) => count === 4 || count === dimensions + 1));
  demand([...groups.values()].every((faces) => faces.length % dimensions === 0 && areVertices(faces)));
  return { dimensions: dimensions as 2 | 3, points, corners, ends, groups };
}
