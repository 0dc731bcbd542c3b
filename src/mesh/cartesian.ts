import type { Field } from "../case/field.js";
import type { Program } from "../case/expression.js";
import type { Block } from "../runtime/heap.js";
import type { Job, Runtime } from "../runtime/runtime.js";
import { TILE } from "../runtime/wasm.js";
import { brief } from "../runtime/words.js";
import { AXES, type Grid, cellCentre, cellCount } from "./grid.js";

/** Layers of ghost cells on each side, as in assembly/mesh/ghosts.ts. */
export const GHOSTS = 2;
const TILES_PER_SUM = 64;

/** Several arrays over a mesh, one after the other. */
export interface Arrays extends Block {
  readonly count: number;
  array(index: number): Block;
}

/**
 * A uniform grid as the kernels hold it. An array has x fastest and two ghost cells beyond each end of each of the
 * mesh's axes, and its rows are padded to whole tiles. Kernels run over all of it, and `inside` tells the real cells.
 */
export class CartesianMesh {
  readonly dimensions: number;
  readonly spacing: number[];
  readonly cellVolume: number;
  /** Values from a cell to its neighbour along each axis; one more entry gives the length of an array. */
  readonly steps: number[];
  readonly tiles: number;
  /** Bytes from one array to the next. An odd number of tiles, or the arrays would compete for the same cache lines. */
  readonly stride: number;
  /** 1 in the real cells, else 0. */
  readonly inside: Block;
  /** The cell centres: an array for each dimension. */
  readonly points: Arrays;
  private readonly sums: Block;
  private readonly summation: Job<"sumTiles">;

  constructor(
    readonly runtime: Runtime,
    readonly grid: Grid,
  ) {
    this.dimensions = grid.cells.length;
    this.spacing = grid.cells.map((count, axis) => (grid.max[axis]! - grid.min[axis]!) / count);
    this.cellVolume = this.spacing.reduce((product, size) => product * size, 1);
    this.steps = [1, Math.ceil((grid.cells[0]! + 2 * GHOSTS) / TILE) * TILE];
    for (const count of grid.cells.slice(1)) this.steps.push(this.steps.at(-1)! * (count + 2 * GHOSTS));
    this.tiles = this.steps.at(-1)! / TILE;
    this.stride = 8 * TILE * (this.tiles + 1 - (this.tiles % 2));

    this.inside = this.allocate(1, (inside) =>
      this.forEachRow((start) => inside.values.fill(1, start, start + grid.cells[0]!)),
    );
    this.points = this.allocate(this.dimensions, (points) => this.fillPoints(points));
    const blocks = Math.ceil(this.tiles / TILES_PER_SUM);
    this.sums = runtime.allocate(blocks);
    this.summation = runtime.job(
      "sumTiles",
      {
        values: 0,
        inside: this.inside.pointer,
        tiles: this.tiles,
        tilesPerBlock: TILES_PER_SUM,
        sums: this.sums.pointer,
      },
      { items: blocks, scratchRows: 1, nanoseconds: 8 * TILES_PER_SUM },
    );
  }

  allocate(count: number, fill?: (arrays: Arrays) => void): Arrays {
    const length = this.stride / 8;
    const whole = this.runtime.allocate(count * length, fill && (() => fill(arrays)));
    const arrays: Arrays = Object.assign(whole, {
      count,
      array: (index: number) => whole.part(index * length, length),
    });
    return arrays;
  }

  /** Visits each row of real cells: where it starts in a padded array and in a compact one. */
  forEachRow(visit: (padded: number, compact: number) => void): void {
    const [nx, ny = 1, nz = 1] = this.grid.cells as [number, number?, number?];
    const origin = this.grid.cells.reduce((sum, _, axis) => sum + GHOSTS * this.steps[axis]!, 0);
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) visit(origin + j * this.steps[1]! + k * (this.steps[2] ?? 0), nx * (j + ny * k));
    }
  }

  /** The real cells of some arrays, as a new compact array. */
  read(arrays: Block, count = 1): Float64Array {
    const cells = cellCount(this.grid),
      width = this.grid.cells[0]!;
    const compact = new Float64Array(count * cells);
    for (let index = 0; index < count; index++) {
      const values = arrays.values.subarray((index * this.stride) / 8);
      this.forEachRow((from, to) => compact.set(values.subarray(from, from + width), index * cells + to));
    }
    return compact;
  }

  /** The inverse of `read`. */
  write(arrays: Block, compact: Float64Array): void {
    const cells = cellCount(this.grid),
      width = this.grid.cells[0]!;
    for (let index = 0; index < compact.length / cells; index++) {
      const values = arrays.values.subarray((index * this.stride) / 8);
      this.forEachRow((to, from) =>
        values.set(compact.subarray(index * cells + from, index * cells + from + width), to),
      );
    }
  }

  /** The integral of an array over the mesh, and its extremes. */
  measure(array: Block): { integral: number; min: number; max: number } {
    this.summation.parameters.values = array.pointer;
    const { lowest, highest } = this.summation.run();
    return {
      integral: this.sums.values.reduce((sum, value) => sum + value, 0) * this.cellVolume,
      min: lowest,
      max: highest,
    };
  }

  /** Prepares a program whose variables are `count` arrays from the pointer that the returned function is given. */
  evaluator(program: Program, count: number, into: Block): (variables: number, time: number) => void {
    const job = this.runtime.job(
      "evaluate",
      {
        program: this.runtime.doubles(program.code).pointer,
        time: 0,
        variables: 0,
        variableCount: count,
        stride: this.stride,
        values: into.pointer,
      },
      { items: this.tiles, scratchRows: count + program.depth, nanoseconds: 3 * program.code.length },
    );
    return (variables, time) => {
      job.parameters.variables = variables;
      job.parameters.time = time;
      job.run();
    };
  }

  /** Prepares to evaluate a field at the cell centres. Coordinates that the mesh lacks are 0. */
  sampler(field: Field, into: Block): (time: number) => void {
    const { source, constant } = field;
    if (constant !== undefined) return () => void into.values.fill(constant);
    if (typeof source !== "function") {
      const evaluate = this.evaluator(field.programFor(this.dimensions), this.dimensions, into);
      return (time) => evaluate(this.points.pointer, time);
    }
    return (time) => {
      const { values } = into;
      const [x, y, z] = this.grid.cells.map((_, axis) => this.points.array(axis).values);
      this.forEachRow((start) => {
        for (let i = start; i < start + this.grid.cells[0]!; i++)
          values[i] = Number(source(x![i]!, y?.[i] ?? 0, z?.[i] ?? 0, time));
      });
    };
  }

  /** Words for the real cell nearest to a place in a padded array. */
  describeCell(index: number): string {
    const cell = this.grid.cells.map((count, axis) => {
      const position = Math.floor((index % this.steps[axis + 1]!) / this.steps[axis]!) - GHOSTS;
      return Math.max(0, Math.min(position, count - 1));
    });
    const place = cell.map((position, axis) => `${AXES[axis]} = ${brief(cellCentre(this.grid, axis, position))}`);
    return `cell ${cell.length > 1 ? `(${cell.join(", ")})` : cell[0]} at ${place.join(", ")}`;
  }

  private fillPoints(points: Arrays): void {
    for (let axis = 0; axis < this.dimensions; axis++) {
      const { values } = points.array(axis);
      const step = this.steps[axis]!,
        period = this.steps[axis + 1]!;
      for (let i = 0; i < period / step; i++)
        values.fill(cellCentre(this.grid, axis, i - GHOSTS), i * step, (i + 1) * step);
      for (let start = period; start < this.tiles * TILE; start += period) values.copyWithin(start, 0, period);
    }
  }
}
