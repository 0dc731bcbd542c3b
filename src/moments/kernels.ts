// The WebAssembly behind `spume/moments`. It is compiled at the first call, synchronously.
import { lengths, wasm } from "../generated/moments-twins.js";
import {
  type Exports,
  FIRST_FREE_BYTE,
  ROW_BYTES,
  TILE,
  type Variant,
  bestVariant,
  createMemory,
  unpackModule,
  growTo,
  instantiate,
} from "../runtime/wasm.js";
import { unweave } from "./twin-binaries.js";

/** A call owns the memory from `FIRST_FREE_BYTE` on while it lasts, so nothing is ever allocated or freed. */
export class Kernels {
  readonly call: Exports;
  view!: DataView;
  doubles!: Float64Array;
  private readonly memory = createMemory();

  constructor(variant: Variant) {
    this.call = instantiate(new WebAssembly.Module(unweave(unpackModule(wasm), lengths, variant)), this.memory);
    this.reserve(0);
  }

  /** Places areas of these sizes in bytes one after another, and returns their addresses. */
  reserve<Sizes extends number[]>(...sizes: Sizes): { [Index in keyof Sizes]: number } {
    let end = FIRST_FREE_BYTE;
    const pointers = sizes.map((size) => {
      const start = end;
      end += Math.ceil(size / ROW_BYTES) * ROW_BYTES;
      return start;
    });
    if (!(end <= this.doubles?.byteLength)) {
      growTo(this.memory, end);
      this.view = new DataView(this.memory.buffer);
      this.doubles = new Float64Array(this.memory.buffer);
    }
    return pointers as { [Index in keyof Sizes]: number };
  }

  /** Puts one set into every cell of a tile. */
  writeRows(pointer: number, values: ArrayLike<number>): void {
    for (let k = 0; k < values.length; k++)
      this.doubles.fill(values[k]!, pointer / 8 + k * TILE, pointer / 8 + (k + 1) * TILE);
  }

  readRows(pointer: number, count: number): number[] {
    return Array.from({ length: count }, (_, k) => this.doubles[pointer / 8 + k * TILE]!);
  }
}

const instances: Partial<Record<Variant, Kernels>> = {};

export function momentKernels(variant: Variant = "simd"): Kernels {
  return (instances[variant] ??= new Kernels(variant === "simd" ? bestVariant() : variant));
}
