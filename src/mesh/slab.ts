// How the layers of a Cartesian mesh, along its last axis, are shared out among the ranks of a run.
import { caseError } from "../runtime/errors.js";
import { NOBODY, type Ranks, joined } from "../runtime/ranks.js";
import type { Fields } from "./fields.js";
import { type Grid, cellCount } from "./grid.js";

/** A picture needs no more cells along an axis than these, in a plane and in a box. */
const SHOWN_CELLS = [512, 96];

export class Slab {
  /** This rank's layers. */
  readonly first: number;
  readonly count: number;

  /** `starts` has each rank's first layer, and then the number of all. */
  private constructor(
    readonly ranks: Ranks | undefined,
    readonly starts: number[],
  ) {
    this.first = starts[ranks?.own ?? 0]!;
    this.count = starts[(ranks?.own ?? 0) + 1]! - this.first;
  }

  /** Each rank gets `least` layers at least. */
  static even(ranks: Ranks | undefined, layers: number, least: number): Slab {
    const count = ranks?.count ?? 1;
    if (ranks && layers < least * count)
      throw caseError(
        ["mesh", "cells"],
        `each rank needs ${least} cells along the last axis, so ${layers} are too few for ${count} ranks`,
      );
    return new Slab(
      ranks,
      Array.from({ length: count + 1 }, (_, rank) => Math.floor((rank * layers) / count)),
    );
  }

  /** All go to the first rank, or to the last. */
  static atEnd(ranks: Ranks | undefined, layers: number, isHigh: boolean): Slab {
    const count = ranks?.count ?? 1;
    return new Slab(
      ranks,
      Array.from({ length: count + 1 }, (_, rank) => (rank === 0 || (isHigh && rank < count) ? 0 : layers)),
    );
  }

  get layers(): number {
    return this.starts.at(-1)!;
  }

  /** Whether this rank holds the low or the high end. */
  reaches(isHigh: boolean): boolean {
    return isHigh ? this.first + this.count === this.layers : this.first === 0;
  }

  ownerOf(layer: number): number {
    return this.starts.findLastIndex((start) => start <= layer);
  }

  /** The rank beyond an end of this one's layers. */
  neighbour(isHigh: boolean, wraps: boolean): number {
    const { own = 0, count = 1 } = this.ranks ?? {};
    return this.reaches(isHigh) && !wraps ? NOBODY : (own + (isHigh ? 1 : count - 1)) % count;
  }
}

/** What a compact array holds: this rank's layers of some arrays, each layer of `size` cells. */
export interface SlabShape {
  slab: Slab;
  size: number;
}

/** The compact arrays that hold only one rank's layers. Any other is the same on all ranks. */
export const slabShapes = new WeakMap<Float64Array, SlabShape>();

export function wholeLength(values: Float64Array): number {
  const { slab } = slabShapes.get(values) ?? {};
  return slab ? (values.length / slab.count) * slab.layers : values.length;
}

/** The whole of a compact array, piece by piece, on the first rank. The others send theirs, and get none. */
export function* wholePieces(values: Float64Array): Generator<Float64Array> {
  const shape = slabShapes.get(values);
  if (!shape) return yield values;
  const { slab, size } = shape,
    ranks = slab.ranks!,
    own = slab.count * size,
    nothing = new Float64Array(0);
  for (let start = 0; start < values.length; start += own) {
    const mine = values.subarray(start, start + own);
    if (ranks.own > 0) ranks.pass(mine, 0, nothing, NOBODY);
    else yield mine;
    for (let rank = 1; ranks.own === 0 && rank < ranks.count; rank++) {
      const theirs = new Float64Array((slab.starts[rank + 1]! - slab.starts[rank]!) * size);
      ranks.pass(nothing, NOBODY, theirs, rank);
      yield theirs;
    }
  }
}

/** The part of the fields that this rank has, unless it has all. */
export function slabOfFields({ cells }: Grid, ranks?: Ranks): Slab | undefined {
  return ranks && cells.length > 1 ? Slab.even(ranks, cells.at(-1)!, 0) : undefined;
}

/** The whole fields at evenly spaced cells, few enough for one rank to draw. */
export function thinnedFields(
  slab: Slab,
  { grid, fields }: { grid: Grid; fields: Fields },
): { grid: Grid; fields: Fields } {
  const cells = grid.cells.map((count) => Math.min(count, SHOWN_CELLS[grid.cells.length - 2]!)),
    layer = cellCount({ cells: grid.cells.slice(0, -1) });
  const taken = cells
    .reduceRight(
      (starts, count, axis) => {
        const all = grid.cells[axis]!,
          indices = Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * all) / count));
        return starts.flatMap((start) => indices.map((index) => start * all + index));
      },
      [0],
    )
    .map((cell) => cell - slab.first * layer)
    .filter((cell) => cell >= 0 && cell < slab.count * layer);
  const thinned = (values: Float64Array): Float64Array =>
    joined(
      slab.ranks,
      Float64Array.from(taken, (cell) => values[cell]!),
    );
  return {
    grid: { ...grid, cells },
    fields: Object.fromEntries(Object.entries(fields).map(([name, values]) => [name, thinned(values)])),
  };
}
