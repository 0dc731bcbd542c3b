// The SIMD and the scalar build of one source, as one stream. They say much the same in the same order, but deflate looks
// back 32 kB only. So their slices take turns, and the commonest vector instructions are spelt as the scalar ones.

const SLICES = 8;
/** Add, subtract, multiply, divide, load and store. Each spelling stands for the other, and none begins inside another. */
const SPELLINGS = [
  [[0xfd, 0xf0, 1], [0xa0]],
  [[0xfd, 0xf1, 1], [0xa1]],
  [[0xfd, 0xf2, 1], [0xa2]],
  [[0xfd, 0xf3, 1], [0xa3]],
  [
    [0xfd, 0, 4],
    [0x2b, 3],
  ],
  [
    [0xfd, 0x0b, 4],
    [0x39, 3],
  ],
] as const;

/** Its own inverse. */
function respelt(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const key = (first: number, second = 0): number =>
    first >= 0xa0 && first <= 0xa3 ? first << 8 : (first << 8) | second;
  const others = new Map(
    SPELLINGS.flatMap((pair) => [pair, pair.toReversed()]).map(
      ([own, other]) => [key(own[0], own[1]), [own, other]] as const,
    ),
  );
  const result = new Uint8Array(3 * bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const pair = others.get(key(bytes[at]!, bytes[at + 1]));
    if (pair && (pair[0].length < 3 || pair[0][2] === bytes[at + 2])) {
      for (const byte of pair[1]) result[length++] = byte;
      at += pair[0].length;
    } else result[length++] = bytes[at++]!;
  }
  return result.subarray(0, length);
}

/** Visits each slice of both: which binary it is of, its range there, and its place in the stream. */
function forEachSlice(
  lengths: readonly number[],
  visit: (binary: number, from: number, to: number, place: number) => void,
): void {
  for (let slice = 0, place = 0; slice < SLICES; slice++) {
    for (const [binary, length] of lengths.entries()) {
      const from = Math.floor((slice * length) / SLICES),
        to = Math.floor(((slice + 1) * length) / SLICES);
      visit(binary, from, to, place);
      place += to - from;
    }
  }
}

/** For the build. */
export function weave(simd: Uint8Array, scalar: Uint8Array): { stream: Uint8Array; lengths: number[] } {
  const binaries = [respelt(simd), scalar],
    lengths = binaries.map(({ length }) => length),
    stream = new Uint8Array(lengths[0]! + lengths[1]!);
  forEachSlice(lengths, (binary, from, to, place) => stream.set(binaries[binary]!.subarray(from, to), place));
  return { stream, lengths };
}

export function unweave(
  stream: Uint8Array,
  lengths: readonly number[],
  variant: "simd" | "scalar",
): Uint8Array<ArrayBuffer> {
  const wanted = variant === "simd" ? 0 : 1,
    bytes = new Uint8Array(lengths[wanted]!);
  forEachSlice(lengths, (binary, from, to, place) => {
    if (binary === wanted) bytes.set(stream.subarray(place, place + to - from), from);
  });
  return variant === "simd" ? respelt(bytes) : bytes;
}
