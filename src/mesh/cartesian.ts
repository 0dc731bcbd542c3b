import type { Field } from "../case/field.js";
import type { Program } from "../case/expression.js";
import type { Block } from "../runtime/heap.js";
import type { Job, Runtime } from "../runtime/runtime.js";
import { TILE } from "../runtime/wasm.js";
import { brief } from "../runtime/words.js";
import { AXES, type Grid, cellCentre, cellCount } from "./grid.js";

/** The usual layers of ghost cells on each side: what a limited slope in the first ghost cell needs. */
export const GHOSTS = 2;
const TILES_PER_SUM = 64;

/** Several arrays over a mesh, one after the other. */
export interface Arrays extends Block {
  readonly count: number;
  array(index: number): Block;
}

/** Where a mesh of faces lies: the axes of space along which it runs, and its position along the one that it does not. */
export interface Plane {
  axes: number[];
  normal: number;
  position: number;
}

/**
 * A uniform grid as the kernels hold it. An array has x fastest and `ghosts` ghost cells beyond each end of each of the
 * mesh's axes, and its rows are padded to whole tiles. Kernels run over all of it, and `inside` tells the real cells.
 */
export class CartesianMesh {
  readonly dimensions: number;
  readonly spacing: number[];
  readonly cellVolume: number;
  /** Values from a cell to its neighbour along each axis; one more entry gives the length of an array. */
  readonly steps: number[];
  readonly tiles: number;
  /** The place of the first real cell. */
  readonly origin: number;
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
    private readonly plane?: Plane,
    readonly ghosts = GHOSTS,
  ) {
    this.dimensions = grid.cells.length;
    this.spacing = grid.cells.map((count, axis) => (grid.max[axis]! - grid.min[axis]!) / count);
    this.cellVolume = this.spacing.reduce((product, size) => product * size, 1);
    this.steps = [1, Math.ceil((grid.cells[0]! + 2 * ghosts) / TILE) * TILE];
    for (const count of grid.cells.slice(1)) this.steps.push(this.steps.at(-1)! * (count + 2 * ghosts));
    this.origin = grid.cells.reduce((sum, _, axis) => sum + ghosts * this.steps[axis]!, 0);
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
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++)
        visit(this.origin + j * this.steps[1]! + k * (this.steps[2] ?? 0), nx * (j + ny * k));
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

  /** The program of a number or an expression, over the mesh's coordinates. Those that it lacks are 0. */
  programOf(field: Field): Program {
    return field.programFor(this.axes, this.fixedPoint());
  }

  /** Prepares to evaluate a field at the cell centres. A function is asked for ghost cells only on request: it gets the nearest point of the mesh. */
  sampler(field: Field, into: Block, withGhosts = false): (time: number) => void {
    const { source, constant } = field,
      { axes, grid } = this;
    if (constant !== undefined) return () => void into.values.fill(constant);
    if (typeof source !== "function") {
      const evaluate = this.evaluator(this.programOf(field), axes.length, into);
      return (time) => evaluate(this.points.pointer, time);
    }
    return (time) => {
      const { values } = into,
        inside = this.inside.values,
        points = this.points.values,
        point = this.fixedPoint(),
        length = this.stride / 8;
      for (let i = 0; i < this.tiles * TILE; i++) {
        if (!withGhosts && inside[i] === 0) continue;
        for (let k = 0; k < axes.length; k++)
          point[axes[k]!] = Math.min(Math.max(points[k * length + i]!, grid.min[k]!), grid.max[k]!);
        values[i] = Number(source(point[0]!, point[1]!, point[2]!, time));
      }
    };
  }

  firstNotFinite(array: Block): number {
    const inside = this.inside.values;
    return array.values.findIndex((value, i) => inside[i]! > 0 && !Number.isFinite(value));
  }

  /** Words for the real cell nearest to a place in a padded array. */
  describeCell(index: number): string {
    return this.describe(
      this.grid.cells.map((_, axis) => Math.floor((index % this.steps[axis + 1]!) / this.steps[axis]!) - this.ghosts),
    );
  }

  describePoint(point: readonly number[]): string {
    return this.describe(
      this.spacing.map((spacing, axis) => Math.floor((point[axis]! - this.grid.min[axis]!) / spacing)),
    );
  }

  private get axes(): number[] {
    return this.plane?.axes ?? this.grid.cells.map((_, axis) => axis);
  }

  private fixedPoint(): number[] {
    return AXES.map((_, axis) => (axis === this.plane?.normal ? this.plane.position : 0));
  }

  private describe(indices: number[]): string {
    const cell = indices.map((index, axis) => Math.max(0, Math.min(index, this.grid.cells[axis]! - 1)));
    const place = this.axes.map((axis, k) => `${AXES[axis]} = ${brief(cellCentre(this.grid, k, cell[k]!))}`);
    if (this.plane)
      return `the face at ${[`${AXES[this.plane.normal]} = ${brief(this.plane.position)}`, ...place].join(", ")}`;
    return `cell ${cell.length > 1 ? `(${cell.join(", ")})` : cell[0]} at ${place.join(", ")}`;
  }

  private fillPoints(points: Arrays): void {
    for (let axis = 0; axis < this.dimensions; axis++) {
      const { values } = points.array(axis);
      const step = this.steps[axis]!,
        period = this.steps[axis + 1]!;
      for (let i = 0; i < period / step; i++)
        values.fill(cellCentre(this.grid, axis, i - this.ghosts), i * step, (i + 1) * step);
      for (let start = period; start < this.tiles * TILE; start += period) values.copyWithin(start, 0, period);
    }
  }
}
