import { lane, precede, real } from "lanes";
import { ROW, STEP, rowAt } from "../lanes/tile";

const BLOCK: usize = 32 * ROW;


@unmanaged
export class HllStep {
  /** M_0..M_count, the last from the closure. */
  moments: usize;
  /** Takes the new M_0..M_count-1. */
  updated: usize;
  count: i32;
  stride: usize;
  /** The extreme wave speeds over the whole domain, widened to include 0, and not equal. */
  slowest: f64;
  fastest: f64;
  /** The moments are those of (u - frame)/scale, so that the flux of M_k is scale M_k+1 + frame M_k. */
  frame: f64;
  scale: f64;
  /** dt/dx. */
  ratio: f64;
}

/**
 * One forward Euler step of a 1-D moment system with the HLL flux
 *
 *     F = [S_R F_l - S_L F_r + S_L S_R (M_r - M_l)] / (S_R - S_L).
 *
 * The speeds are the same at every face, so the flux is a fixed combination of four moments.
 */
export function stepHll(p: HllStep, from: i32, to: i32): void {
  const width = p.fastest - p.slowest,
    stride = p.stride;
  const left = (p.ratio * p.fastest) / width,
    right = (-p.ratio * p.slowest) / width;
  const diffusion = (-p.ratio * p.slowest * p.fastest) / width;
  const ownWeight = real(left * p.frame + diffusion),
    ownAhead = real(right * p.frame - diffusion);
  const nextWeight = real(left * p.scale),
    nextAhead = real(right * p.scale);

  // Blocks small enough for the first-level cache, which then serves the second use of each M_k+1.
  for (let start = <usize>from * ROW, end = <usize>to * ROW; start < end; start += BLOCK) {
    const length = min(BLOCK, end - start);
    for (let k = 0; k < p.count; k++) {
      // These start one cell early, so that every place below is a constant offset.
      const own = rowAt(p.moments + <usize>k * stride + start - 8),
        next = own.from(stride),
        updated = rowAt(p.updated + <usize>k * stride + start);
      let before =
        own.get(0, 0) * ownWeight + next.get(0, 0) * nextWeight + own.get(0, 8) * ownAhead + next.get(0, 8) * nextAhead;
      before = real(lane(before, 0));
      for (let at: usize = 0; at < length; at += STEP) {
        const here = own.from(at),
          above = next.from(at),
          moment = here.get(0, 8);
        const flux =
          moment * ownWeight + above.get(0, 8) * nextWeight + here.get(0, 16) * ownAhead + above.get(0, 16) * nextAhead;
        updated.set(0, at, moment - (flux - precede(before, flux)));
        before = flux;
      }
    }
  }
}
