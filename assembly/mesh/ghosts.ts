import { Doubles } from "../lanes/tile";

export enum Ghost {
  empty,
  copy,
  wrap,
  /** The image in the side, and the same with the opposite sign. */
  mirror,
  negate,
}

/** One axis of a padded Cartesian array, seen as `lines` blocks of `length` + 2 `layers` slices of `slice` values. */
@unmanaged
export class GhostAxis {
  arrays: usize;
  stride: usize;
  lines: i32;
  /** Values from one block to the next. */
  pitch: i32;
  length: i32;
  layers: i32;
  slice: i32;
  low: i32;
  high: i32;
}

/** Fills the ghost cells of the arrays `from` to `to` along one axis. */
export function fillGhosts(p: GhostAxis, from: i32, to: i32): void {
  const length = p.length;
  for (let array = from; array < to; array++) {
    for (let line = 0; line < p.lines; line++) {
      const first = changetype<Doubles>(p.arrays + <usize>array * p.stride).after(line * p.pitch + p.layers * p.slice);
      for (let layer = 0; layer < p.layers; layer++) {
        fillSlice(first, p.slice, p.low, -1 - layer, sourceOf(p.low, layer, length));
        fillSlice(first, p.slice, p.high, length + layer, length - 1 - sourceOf(p.high, layer, length));
      }
    }
  }
}

/** Counted inward from the side. On a very short axis an image may be that of a ghost cell of an earlier layer. */
@inline function sourceOf(rule: Ghost, layer: i32, length: i32): i32 {
  return rule == Ghost.wrap ? length - 1 - (layer % length) : rule >= Ghost.mirror ? layer : 0;
}


@inline function fillSlice(first: Doubles, slice: i32, rule: Ghost, ghost: i32, source: i32): void {
  const sign = rule == Ghost.negate ? -1.0 : 1.0;
  for (let i = 0; i < slice; i++) first[ghost * slice + i] = rule == Ghost.empty ? 0 : sign * first[source * slice + i];
}
