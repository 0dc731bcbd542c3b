import { any, pick, real } from "lanes";
import { Doubles, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { addHalfRangeMoments } from "../moments/gaussian";


@unmanaged
export class FreeStreaming {
  /** Five numbers a slab: its two ends at t = 0, then the density, mean and variance of its Maxwellian. */
  slabs: Doubles;
  slabCount: i32;
  time: f64;
  x: usize;
  /** Takes `count` moments of (u - frame)/scale. */
  moments: usize;
  count: i32;
  stride: usize;
  frame: f64;
  scale: f64;
}

/**
 * The exact solution of f_t + u f_x = 0 for initial data made of uniform slabs. The particles of a slab that are
 * found at x are those with (x - right)/t < u < (x - left)/t. Scratch: `count` rows.
 */
export function streamFreely(p: FreeStreaming, from: i32, to: i32, scratch: Rows): void {
  const time = real(p.time),
    frame = real(p.frame),
    scale = real(p.scale);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    scratch.fill(p.count, 0);
    for (let index = 0; index < p.slabCount; index++) {
      const slab = p.slabs.after(5 * index);
      const mean = (real(slab[3]) - frame) / scale,
        variance = real(slab[4]) / (scale * scale);
      const reach = real((14 * sqrt(slab[4])) / p.scale);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const x = rowAt(p.x + tile).get(0, at);
        const slow = ((x - real(slab[1])) / time - frame) / scale,
          fast = ((x - real(slab[0])) / time - frame) / scale;
        const near = (slow <= mean + reach) & (fast >= mean - reach);
        if (!any(near)) continue;
        // The difference of the two smaller tails; that of the larger ones would cancel.
        const side = pick(slow - mean > mean - fast, real(1), real(-1)),
          weight = pick(near, side * real(slab[2]), real(0));
        addHalfRangeMoments(p.count, mean, variance, slow, side, weight, scratch.from(at));
        addHalfRangeMoments(p.count, mean, variance, fast, side, -weight, scratch.from(at));
      }
    }
    scratch.write(p.count, p.moments + tile, p.stride);
  }
}
