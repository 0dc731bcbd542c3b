import { SpumeError } from "./errors.js";
import { FIRST_FREE_BYTE, PAGE_BYTES, ROW_BYTES, createMemory, growTo } from "./wasm.js";
import { formatBytes } from "./words.js";

/** 32-bit addresses, less a page, so that no pointer just past an array wraps around. */
export const MEMORY_CEILING = 65535 * PAGE_BYTES;

/** An array of doubles in the kernels' memory. */
export class Block {
  private view?: Float64Array;

  constructor(
    private readonly heap: Heap,
    readonly pointer: number,
    readonly length: number,
  ) {}

  /** Do not keep this view: it goes stale when the memory grows. */
  get values(): Float64Array {
    const buffer = this.heap.commit();
    if (this.view?.buffer !== buffer) this.view = new Float64Array(buffer, this.pointer, this.length);
    return this.view;
  }

  /** The same bytes as 32-bit integers. */
  get integers(): Int32Array {
    return new Int32Array(this.heap.commit(), this.pointer, 2 * this.length);
  }

  part(start: number, length: number): Block {
    return new Block(this.heap, this.pointer + 8 * start, length);
  }
}

/**
 * One run's memory. `allocate` only counts; the memory is taken when something is first read or run. So a solver that
 * allocates everything before it computes is refused at once, with its whole need, if that is too much.
 */
export class Heap {
  private end = FIRST_FREE_BYTE;
  private committed = 0;
  private pending: (() => void)[] = [];
  private storage?: { memory: WebAssembly.Memory; buffer: ArrayBufferLike; view: DataView };

  constructor(
    shared: boolean,
    private readonly limit: number,
  ) {
    const memory = createMemory(shared);
    this.storage = { memory, buffer: memory.buffer, view: new DataView(memory.buffer) };
  }

  get bytes(): number {
    return this.end;
  }

  get memory(): WebAssembly.Memory {
    return this.live().memory;
  }

  get view(): DataView {
    this.commit();
    return this.live().view;
  }

  /** Zeros, or what `fill` writes once the memory is there. Kernels may read a few bytes past either end. */
  allocate(length: number, fill?: (block: Block) => void): Block {
    const block = new Block(this, this.end + ROW_BYTES, length);
    this.end = block.pointer + Math.ceil((8 * length) / ROW_BYTES) * ROW_BYTES;
    if (fill) this.pending.push(() => fill(block));
    return block;
  }

  commit(): ArrayBufferLike {
    const storage = this.live();
    if (this.committed === this.end) return storage.buffer;
    const need = `The problem needs ${formatBytes(this.end)} of memory`;
    if (!(this.end <= this.limit)) {
      throw new SpumeError(
        "too-large",
        `${need}, and the limit is ${formatBytes(this.limit)}. Use fewer cells or particles.`,
      );
    }
    try {
      growTo(storage.memory, this.end + ROW_BYTES);
    } catch {
      throw new SpumeError("too-large", `${need}, which this machine refused. Use fewer cells or particles.`);
    }
    storage.buffer = storage.memory.buffer;
    storage.view = new DataView(storage.buffer);
    this.committed = this.end;
    for (const fill of this.pending.splice(0)) fill();
    return storage.buffer;
  }

  /** Drops the memory, so that the engine can give it back. */
  release(): void {
    this.storage = undefined;
  }

  private live(): NonNullable<Heap["storage"]> {
    if (!this.storage) throw new SpumeError("invalid-argument", "The simulation has been disposed of.");
    return this.storage;
  }
}
