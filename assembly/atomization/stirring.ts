// Synthetic turbulence at an inlet: a sum of Fourier modes, a cos(k . x + phase).
import { real } from "lanes";
import { Doubles, ROW, STEP, rowAt } from "../lanes/tile";
import { cos } from "../lanes/trigonometric";


@unmanaged
export class InletModes {
  /** Seven numbers each: k, the phase, and a. */
  modes: Doubles;
  count: i32;

  /** Three arrays each, `stride` bytes apart. */
  places: usize;
  sums: usize;
  stride: usize;
}

/** Over tiles. */
export function sumInletModes(p: InletModes, from: i32, to: i32): void {
  const stride = p.stride;
  for (let at = <usize>from * ROW; at < <usize>to * ROW; at += STEP) {
    const places = rowAt(p.places + at),
      sums = rowAt(p.sums + at),
      x = places.get(0, 0),
      y = places.get(0, stride),
      z = places.get(0, 2 * stride);
    let u = real(0),
      v = u,
      w = u;
    for (let index = 0; index < p.count; index++) {
      const mode = p.modes.after(7 * index),
        wave = cos(x * real(mode[0]) + y * real(mode[1]) + z * real(mode[2]) + real(mode[3]));
      u += wave * real(mode[4]);
      v += wave * real(mode[5]);
      w += wave * real(mode[6]);
    }
    sums.set(0, 0, u);
    sums.set(0, stride, v);
    sums.set(0, 2 * stride, w);
  }
}
