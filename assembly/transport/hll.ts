import { Real, real } from "lanes";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";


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
 * The speeds are the same at every face, so the update is a fixed combination of four differences. A uniform state
 * stays exactly as it is.
 */
export function stepHll(p: HllStep, from: i32, to: i32): void {
  const width = p.fastest - p.slowest,
    stride = p.stride;
  const left = (p.ratio * p.fastest) / width,
    right = (-p.ratio * p.slowest) / width;
  const diffusion = (-p.ratio * p.slowest * p.fastest) / width;
  const ownLeft = real(left * p.frame + diffusion),
    ownRight = real(right * p.frame - diffusion);
  const nextLeft = real(left * p.scale),
    nextRight = real(right * p.scale);

  for (let k = 0; k < p.count; k++) {
    // These two start one cell early, so that every place below is a constant offset.
    const own = rowAt(p.moments + <usize>k * stride - 8),
      next = own.from(stride),
      updated = rowAt(p.updated + <usize>k * stride);
    for (let at = <usize>from * ROW; at < <usize>to * ROW; at += STEP) {
      const change = differences(own.from(at), ownLeft, ownRight) + differences(next.from(at), nextLeft, nextRight);
      updated.set(0, at, own.from(at).get(0, 8) - change);
    }
  }
}


@inline function differences(values: Rows, left: Real, right: Real): Real {
  const centre = values.get(0, 8);
  return left * (centre - values.get(0, 0)) + right * (values.get(0, 16) - centre);
}
