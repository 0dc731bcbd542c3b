import type { Block } from "../../runtime/heap.js";
import type { Job, Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";

const TILES_PER_SUM = 32;

/** Operations on arrays of one length, in whole tiles: see assembly/linear/vectors.ts. */
export class Vectors {
  private readonly sums: Block;
  private readonly adding: Job<"addVectors">;
  private readonly multiplying: Job<"multiplyVectors">;

  constructor(
    private readonly runtime: Runtime,
    private readonly tiles: number,
  ) {
    const blocks = Math.ceil(tiles / TILES_PER_SUM);
    this.sums = runtime.allocate(blocks);
    this.adding = runtime.job("addVectors", { a: 0, x: 0, b: 0, y: 0, result: 0 }, { items: tiles, nanoseconds: 8 });
    this.multiplying = runtime.job(
      "multiplyVectors",
      { x: 0, y: 0, tiles, tilesPerBlock: TILES_PER_SUM, sums: this.sums.pointer },
      { items: blocks, scratchRows: 1, nanoseconds: 6 * TILES_PER_SUM },
    );
  }

  allocate(): Block {
    return this.runtime.allocate(this.tiles * TILE);
  }

  /** From now on only so many of the tiles take part. */
  resize(tiles: number): void {
    this.adding.items = this.multiplying.parameters.tiles = tiles;
    this.multiplying.items = Math.ceil(tiles / TILES_PER_SUM);
  }

  /** `result` = a x + b y. Returns its largest magnitude. */
  add(result: Block, a: number, x: Block, b: number, y: Block): number {
    const { parameters } = this.adding;
    parameters.result = result.pointer;
    parameters.a = a;
    parameters.x = x.pointer;
    parameters.b = b;
    parameters.y = y.pointer;
    return this.adding.run().highest;
  }

  dot(x: Block, y: Block): number {
    this.multiplying.parameters.x = x.pointer;
    this.multiplying.parameters.y = y.pointer;
    this.multiplying.run();
    const { values } = this.sums;
    let sum = 0;
    for (let block = 0; block < this.multiplying.items; block++) sum += values[block]!;
    return sum;
  }
}
