import { Doubles } from "../lanes/tile";

/** Layers of ghost cells on each side: what a limited slope in the first ghost cell needs. */
const LAYERS = 2;

export enum Ghost {
  empty,
  copy,
  wrap,
}

/** One axis of a padded Cartesian array, seen as `lines` blocks of `length` + 4 slices of `slice` values. */
@unmanaged
export class GhostAxis {
  arrays: usize;
  stride: usize;
  lines: i32;
  /** Values from one block to the next. */
  pitch: i32;
  length: i32;
  slice: i32;
  low: i32;
  high: i32;
}

/** Fills the ghost cells of the arrays `from` to `to` along one axis. */
export function fillGhosts(p: GhostAxis, from: i32, to: i32): void {
  const length = p.length;
  for (let array = from; array < to; array++) {
    for (let line = 0; line < p.lines; line++) {
      const first = changetype<Doubles>(p.arrays + <usize>array * p.stride).after(line * p.pitch + LAYERS * p.slice);
      for (let layer = 0; layer < LAYERS; layer++) {
        const wrapped = layer % length;
        fillSlice(first, p.slice, p.low, -1 - layer, p.low == Ghost.wrap ? length - 1 - wrapped : 0);
        fillSlice(first, p.slice, p.high, length + layer, p.high == Ghost.wrap ? wrapped : length - 1);
      }
    }
  }
}


@inline function fillSlice(first: Doubles, slice: i32, rule: Ghost, ghost: i32, source: i32): void {
  for (let i = 0; i < slice; i++) first[ghost * slice + i] = rule == Ghost.empty ? 0 : first[source * slice + i];
}
