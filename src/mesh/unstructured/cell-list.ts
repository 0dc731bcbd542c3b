import type { Program } from "../../case/expression.js";
import type { Field } from "../../case/field.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { type Arrays, CartesianMesh } from "../cartesian.js";
import type { Cells } from "../cells.js";
import type { Grid } from "../grid.js";

const TILES_PER_SUM = 64;

export interface Items {
  /** Volumes of cells, or areas of faces. */
  sizes: Float64Array;
  /** The length across the smallest. */
  width: number;
  pointOf(item: number): ArrayLike<number>;
  describe(item: number): string;
}

/** Arrays over the cells of an unstructured mesh, or over some of its faces. They are laid out as one row of a grid. */
export class CellList implements Cells {
  readonly dimensions: number;
  readonly grid: Grid;
  readonly held: number[];
  readonly spacing: number[];
  readonly cellVolume: number;
  /** The place of the first item in an array. */
  readonly origin: number;
  readonly tiles: number;
  readonly stride: number;
  readonly inside: Block;
  readonly points: Arrays;
  private readonly row: CartesianMesh;
  private readonly sums: Block;
  private readonly summation: Job<"sumTiles">;

  constructor(
    readonly runtime: Runtime,
    private readonly items: Items,
  ) {
    const { sizes } = items,
      row = new CartesianMesh(runtime, { cells: [sizes.length], min: [0], max: [1] });
    this.row = row;
    ({
      grid: this.grid,
      held: this.held,
      origin: this.origin,
      tiles: this.tiles,
      stride: this.stride,
      inside: this.inside,
    } = row);
    this.dimensions = items.pointOf(0).length;
    this.spacing = Array<number>(this.dimensions).fill(items.width);
    this.cellVolume = sizes.reduce((sum, size) => sum + size) / sizes.length;
    this.points = row.allocate(this.dimensions, ({ values }) => {
      for (let slot = 0; slot < this.tiles * TILE; slot++) {
        const point = items.pointOf(this.itemAt(slot));
        for (let axis = 0; axis < point.length; axis++) values[(axis * this.stride) / 8 + slot] = point[axis]!;
      }
    });
    const weights = row.allocate(1, (array) => row.write(array, sizes));
    this.sums = runtime.allocate(Math.ceil(this.tiles / TILES_PER_SUM));
    this.summation = runtime.job(
      "sumTiles",
      { values: 0, inside: weights.pointer, tiles: this.tiles, tilesPerBlock: TILES_PER_SUM, sums: this.sums.pointer },
      { items: this.sums.length, scratchRows: 1, nanoseconds: 8 * TILES_PER_SUM },
    );
  }

  /** The item at a place in an array; for the padding, the nearest. */
  itemAt(slot: number): number {
    return Math.max(0, Math.min(slot - this.origin, this.items.sizes.length - 1));
  }

  allocate(count: number, fill?: (arrays: Arrays) => void): Arrays {
    return this.row.allocate(count, fill);
  }

  forEachRow(visit: (padded: number, compact: number) => void): void {
    this.row.forEachRow(visit);
  }

  read(arrays: Block, count = 1): Float64Array {
    return this.row.read(arrays, count);
  }

  write(arrays: Block, compact: Float64Array): void {
    this.row.write(arrays, compact);
  }

  measure(array: Block): { integral: number; min: number; max: number } {
    this.summation.parameters.values = array.pointer;
    const { lowest, highest } = this.summation.run();
    return { integral: this.sums.values.reduce((sum, value) => sum + value, 0), min: lowest, max: highest };
  }

  evaluator(program: Program, count: number, into: Block): (variables: number, time: number) => void {
    return this.row.evaluator(program, count, into);
  }

  sampler(field: Field, into: Block): (time: number) => void {
    const { source, constant } = field;
    if (constant !== undefined) return () => void into.values.fill(constant);
    if (typeof source !== "function") {
      const program = field.programFor([0, 1, 2].slice(0, this.dimensions), [0, 0, 0]),
        evaluate = this.evaluator(program, this.dimensions, into);
      return (time) => evaluate(this.points.pointer, time);
    }
    return (time) => {
      const { values } = into;
      for (let slot = 0; slot < this.tiles * TILE; slot++) {
        const point = this.items.pointOf(this.itemAt(slot));
        values[slot] = Number(source(point[0]!, point[1]!, point[2] ?? 0, time));
      }
    };
  }

  valueAt(array: Block, slot: number): number {
    return array.values[slot]!;
  }

  findCell(array: Block, passes: (value: number) => boolean): number {
    return this.row.findCell(array, passes);
  }

  firstNotFinite(array: Block): number {
    return this.row.firstNotFinite(array);
  }

  describeHeldCell(slot: number): string {
    return this.describeCell(slot);
  }

  describeCell(slot: number): string {
    return this.items.describe(this.itemAt(slot));
  }
}
