// The particle store without a mesh: one array a quantity, of a fixed capacity. See assembly/particles/store.ts.
import type { Fields } from "../mesh/fields.js";
import { SpumeError } from "../runtime/errors.js";
import type { Block } from "../runtime/heap.js";
import type { Runtime, SharedBlock } from "../runtime/runtime.js";
import { TILE } from "../runtime/wasm.js";

export class ParticleArrays {
  /** The kernels' `Store`. */
  readonly pointer: number;
  /** Values from one array to the next. */
  readonly length: number;
  private data: Block;
  private readonly counters: Block;
  private readonly block: SharedBlock<"Store">;

  /** The arrays with `names` are saved. `extra` more follow them, which must hold 0 between steps. */
  constructor(
    runtime: Runtime,
    readonly capacity: number,
    private readonly names: readonly string[],
    extra = 0,
  ) {
    const arrays = names.length + extra;
    this.length = (Math.ceil(capacity / TILE) + 1 + (Math.ceil(capacity / TILE) % 2)) * TILE;
    this.data = runtime.allocate(arrays * this.length);
    this.counters = runtime.allocate(2);
    this.block = runtime.block("Store", {
      data: this.data.pointer,
      stride: 8 * this.length,
      arrays,
      capacity,
      counters: this.counters.pointer,
    });
    this.pointer = this.block.pointer;
  }

  get count(): number {
    return this.counters.values[0]!;
  }

  get tiles(): number {
    return Math.ceil(this.count / TILE);
  }

  get nextId(): number {
    return this.counters.values[1]!;
  }

  /** A view of one whole array, with the places after the last particle. */
  array(index: number): Float64Array {
    return this.data.values.subarray(index * this.length, (index + 1) * this.length);
  }

  /** A copy of the particles' values. */
  read(index: number): Float64Array {
    return this.array(index).slice(0, this.count);
  }

  /** For particles that have been written into the arrays directly. */
  recount(count: number, nextId = this.nextId): void {
    this.counters.values.set([count, nextId]);
  }

  /** Forgets the particles from `count` on. */
  truncate(count: number, nextId: number): void {
    for (let index = 0; index < this.block.values.arrays; index++) this.array(index).fill(0, count, this.count);
    this.recount(count, nextId);
  }

  /** Exchanges the arrays, but not the counters, with a store of the same shape into which a step has been written. */
  exchange(other: ParticleArrays): void {
    [this.data, other.data] = [other.data, this.data];
    for (const { block, data } of [this, other]) {
      block.values.data = data.pointer;
      block.write();
    }
  }

  save(): Fields {
    return {
      ...Object.fromEntries(this.names.map((name, index) => [`particle_${name}`, this.read(index)])),
      next_id: Float64Array.of(this.nextId),
    };
  }

  restore(arrays: Fields): void {
    const count = arrays.particle_x!.length;
    if (count > this.capacity)
      throw new SpumeError(
        "checkpoint",
        `The checkpoint has ${count} particles, and the run room for ${this.capacity}.`,
      );
    this.truncate(0, 0);
    for (const [index, name] of this.names.entries()) this.array(index).set(arrays[`particle_${name}`]!);
    this.recount(count, arrays.next_id![0]!);
  }
}
