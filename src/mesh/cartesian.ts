import type { Field } from "../case/field.js";
import type { Program } from "../case/expression.js";
import type { Block } from "../runtime/heap.js";
import type { Job, Runtime } from "../runtime/runtime.js";
import { RANK_PLACE, fromAll, joined } from "../runtime/ranks.js";
import { TILE } from "../runtime/wasm.js";
import { brief } from "../runtime/words.js";
import { AXES, type Grid, cellCentre, cellCount } from "./grid.js";
import { Slab, slabShapes } from "./slab.js";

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
  /** Whether it is at the high end of that. */
  isHigh?: boolean;
}

export interface Measures {
  readonly integral: number;
  min: number;
  max: number;
}

/**
 * A uniform grid as the kernels hold it. An array has x fastest and `ghosts` ghost cells beyond each end of each of the
 * mesh's axes, and its rows are padded to whole tiles. Kernels run over all of it, and `inside` tells the real cells.
 *
 * Where several ranks share a run, each holds a slab of layers along the last axis, and `grid` stays that of the whole. Places
 * in arrays then carry their rank. The compact arrays of lines and of sides are whole on every rank, and the others are slabs.
 */
export class CartesianMesh {
  readonly dimensions: number;
  readonly slab: Slab;
  /** The real cells that are held here, along each axis. */
  readonly held: number[];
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
    // A side across the last axis belongs to the rank at its end. The others are split as the cells are.
    this.slab =
      plane && plane.normal === plane.axes.length
        ? Slab.atEnd(runtime.ranks, grid.cells.at(-1)!, plane.isHigh ?? false)
        : Slab.even(runtime.ranks, grid.cells.at(-1)!, ghosts);
    this.held = grid.cells.with(-1, this.slab.count);
    this.steps = this.stepsOf(this.held);
    this.origin = grid.cells.reduce((sum, _, axis) => sum + ghosts * this.steps[axis]!, 0);
    this.tiles = this.steps.at(-1)! / TILE;
    this.stride = 8 * TILE * (this.tiles + 1 - (this.tiles % 2));

    this.inside = this.allocate(1, (inside) =>
      this.forEachRow((start) => inside.values.fill(1, start, start + this.held[0]!)),
    );
    this.points = this.allocate(this.dimensions, (points) => this.fillPoints(points));
    // Each layer is summed on its own, so that an integral does not depend on the slabs.
    const tilesPerBlock = this.dimensions > 1 ? this.steps.at(-2)! / TILE : TILES_PER_SUM,
      blocks = Math.ceil(this.tiles / tilesPerBlock);
    this.sums = runtime.allocate(blocks);
    this.summation = runtime.job(
      "sumTiles",
      { values: 0, inside: this.inside.pointer, tiles: this.tiles, tilesPerBlock, sums: this.sums.pointer },
      { items: blocks, scratchRows: 1, nanoseconds: 8 * tilesPerBlock },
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
    const [nx, ny = 1, nz = 1] = this.held as [number, number?, number?];
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++)
        visit(this.origin + j * this.steps[1]! + k * (this.steps[2] ?? 0), nx * (j + ny * k));
    }
  }

  /** The real cells of some arrays, as a new compact array. */
  read(arrays: Block, count = 1): Float64Array {
    const { slab, isGathered } = this,
      cells = cellCount({ cells: isGathered ? this.grid.cells : this.held }),
      width = this.held[0]!,
      compact = new Float64Array(count * cells);
    for (let index = 0; index < count; index++) {
      const values = arrays.values.subarray((index * this.stride) / 8),
        own = compact.subarray(index * cells, index * cells + cellCount({ cells: this.held }));
      this.forEachRow((from, to) => own.set(values.subarray(from, from + width), to));
      if (isGathered) compact.set(joined(slab.ranks, own), index * cells);
    }
    if (slab.ranks && !isGathered) slabShapes.set(compact, { slab, size: cells / slab.count });
    return compact;
  }

  /** The inverse of `read`. */
  write(arrays: Block, compact: Float64Array): void {
    const { slab, isGathered } = this,
      cells = cellCount({ cells: isGathered ? this.grid.cells : this.held }),
      width = this.held[0]!;
    for (let index = 0; index < compact.length / cells; index++) {
      const values = arrays.values.subarray((index * this.stride) / 8),
        own = compact.subarray(index * cells + (isGathered ? (slab.first * cells) / slab.layers : 0));
      this.forEachRow((to, from) => values.set(own.subarray(from, from + width), to));
    }
  }

  /** The integral of an array over the mesh, and its extremes. Read the integral at once, or not at all. */
  measure(array: Block): Measures {
    this.summation.parameters.values = array.pointer;
    const { lowest: min, highest: max } = this.summation.run(),
      integral = (): number => this.blockSums(array).reduce((sum, value) => sum + value, 0) * this.cellVolume;
    if (!this.slab.ranks) return { integral: integral(), min, max };
    return {
      min,
      max,
      get integral() {
        return integral();
      },
    };
  }

  /** The place of a real cell, by its indices in the whole mesh. */
  placeOf(indices: readonly number[]): number {
    const rank = this.slab.ownerOf(indices.at(-1)!),
      own = indices.with(-1, indices.at(-1)! - this.slab.starts[rank]!);
    return own.reduce((place, index, axis) => place + index * this.steps[axis]!, this.origin + rank * RANK_PLACE);
  }

  /** That place if it is held here, else one that is. */
  nearestHeld(place: number): number {
    return Math.floor(place / RANK_PLACE) === (this.slab.ranks?.own ?? 0) ? place % RANK_PLACE : this.origin;
  }

  valueAt(array: Block, place: number): number {
    return fromAll(this.slab.ranks, [array.values[this.nearestHeld(place)]!])[Math.floor(place / RANK_PLACE)]![0]!;
  }

  /** A whole row of cells along x, by its other indices. */
  row(array: Block, ...indices: number[]): Float64Array {
    if (this.dimensions === 1) return this.read(array);
    const place = this.placeOf([0, ...indices]),
      start = this.nearestHeld(place),
      row = array.values.slice(start, start + this.held[0]!);
    this.slab.ranks?.broadcast(Math.floor(place / RANK_PLACE), row);
    return row;
  }

  /** The place of the first real cell whose value passes the test, or -1. */
  findCell(array: Block, passes: (value: number) => boolean): number {
    const inside = this.inside.values,
      found = fromAll(this.slab.ranks, [array.values.findIndex((value, i) => inside[i]! > 0 && passes(value))]).flat(),
      rank = found.findIndex((place) => place >= 0);
    return rank < 0 ? -1 : found[rank]! + rank * RANK_PLACE;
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
      { items: this.tiles, scratchRows: count + program.depth, nanoseconds: 3 * program.code.length, silent: true },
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
    if (Number.isFinite(this.measure(array).integral)) return -1;
    return this.findCell(array, (value) => !Number.isFinite(value));
  }

  /** Words for the real cell nearest to a place in a padded array. */
  describeCell(place: number): string {
    const { starts } = this.slab,
      rank = Math.floor(Math.max(place, 0) / RANK_PLACE),
      steps = this.stepsOf(this.held.with(-1, starts[rank + 1]! - starts[rank]!)),
      indices = this.held.map(
        (_, axis) => Math.floor(((place % RANK_PLACE) % steps[axis + 1]!) / steps[axis]!) - this.ghosts,
      );
    return this.describe(indices.with(-1, indices.at(-1)! + starts[rank]!));
  }

  /** The same for a place that this rank has found on its own. */
  describeHeldCell(index: number): string {
    return this.describeCell(index + (this.slab.ranks?.own ?? 0) * RANK_PLACE);
  }

  describePoint(point: readonly number[]): string {
    return this.describe(
      this.spacing.map((spacing, axis) => Math.floor((point[axis]! - this.grid.min[axis]!) / spacing)),
    );
  }

  private get isGathered(): boolean {
    return this.slab.ranks !== undefined && (this.dimensions === 1 || this.plane !== undefined);
  }

  private stepsOf([first, ...others]: number[]): number[] {
    const steps = [1, Math.ceil((first! + 2 * this.ghosts) / TILE) * TILE];
    for (const count of others) steps.push(steps.at(-1)! * (count + 2 * this.ghosts));
    return steps;
  }

  /** What the summation has found; or on a line that is split, what it would have found on the whole. */
  private blockSums(array: Block): Float64Array {
    const { ranks, count } = this.slab,
      { ghosts } = this;
    if (!ranks) return this.sums.values;
    if (this.dimensions > 1) return joined(ranks, this.sums.values.subarray(ghosts, ghosts + count));
    const line = this.read(array.part(0, this.stride / 8)),
      size = TILES_PER_SUM * TILE;
    return new Float64Array(Math.ceil((line.length + ghosts) / size)).map((_, block) => {
      const columns = new Float64Array(TILE);
      for (let i = 0; i < size; i++) columns[i % TILE]! += line[block * size + i - ghosts] ?? 0;
      return columns.reduce((sum, value) => sum + value, 0);
    });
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
      const first = (axis === this.dimensions - 1 ? this.slab.first : 0) - this.ghosts;
      for (let i = 0; i < period / step; i++)
        values.fill(cellCentre(this.grid, axis, first + i), i * step, (i + 1) * step);
      for (let start = period; start < this.tiles * TILE; start += period) values.copyWithin(start, 0, period);
    }
  }
}
