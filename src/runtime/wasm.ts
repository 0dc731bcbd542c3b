// What every WebAssembly module here has in common: how it is embedded, its memory, and its parameter blocks.
import { inflateSync } from "fflate";

/** Cells in a tile, and bytes in one of its rows, as in assembly/lanes/tile.ts. */
export const TILE = 16;
export const ROW_BYTES = 8 * TILE;
export const PAGE_BYTES = 65536;
/** The first page holds a module's constant tables. */
export const FIRST_FREE_BYTE = PAGE_BYTES;

export type Variant = "simd" | "scalar";

/** A module with one function that returns a vector. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

export function bestVariant(): Variant {
  return WebAssembly.validate(new Uint8Array(SIMD_PROBE)) ? "simd" : "scalar";
}

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** The binary of a module, from the text that the build embeds. */
export function unpackModule(text: string): Uint8Array<ArrayBuffer> {
  return inflateSync(decodeBase64(text));
}

/** Kernels use no atomics, so a module for threads differs in one bit: the flag after the name and kind of its imported memory. */
export function withSharedMemory(binary: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const entry = new TextEncoder().encode("\x03env\x06memory\x02"),
    flags = binary.findIndex((_, at) => entry.every((byte, i) => binary[at + i] === byte)) + entry.length;
  return binary.with(flags, binary[flags]! | 2);
}

export function createMemory(shared = false): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 2, maximum: 65536, shared });
}

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const missing = Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES);
  if (missing > 0) memory.grow(missing);
}

export type Exports = Record<string, (...values: number[]) => number>;

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}

/** The byte offset and type of each field of a kernel's parameter block. The build writes these. */
export interface Layout {
  readonly bytes: number;
  readonly fields: Readonly<Record<string, readonly [number, "f64" | "i32" | "u32" | "bool"]>>;
}

export type BlockValues<L extends Layout> = {
  -readonly [Name in keyof L["fields"]]: L["fields"][Name][1] extends "bool" ? boolean : number;
};

/** Returns a function that stores `values`, as they then are, in the parameter block at `pointer`. */
export function blockWriter<L extends Layout>(
  layout: L,
  pointer: number,
): (view: DataView, values: BlockValues<L>) => void {
  const fields = Object.entries(layout.fields).map(([name, [offset, type]]) => ({ name, at: pointer + offset, type }));
  return (view, values) => {
    for (let i = 0; i < fields.length; i++) {
      const { name, at, type } = fields[i]!;
      const value = Number(values[name]);
      if (type === "f64") view.setFloat64(at, value, true);
      else if (type === "bool") view.setUint8(at, value);
      else view.setUint32(at, value, true);
    }
  };
}
