// Limited slopes.
import { Real, larger, magnitude, only, real, smaller, withSign } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";

export enum Limiter {
  none,
  minmod,
  superbee,
}

/** Half the limited slope, from the differences to the two neighbours. */
@inline export function halfSlope(limiter: Limiter, behind: Real, ahead: Real): Real {
  const a = magnitude(behind),
    b = magnitude(ahead),
    least = smaller(a, b);
  const size = limiter == Limiter.minmod ? least : smaller(least + least, larger(a, b));
  return only(
    ((behind > real(0)) & (ahead > real(0))) | ((behind < real(0)) & (ahead < real(0))),
    withSign(size * real(0.5), ahead),
  );
}

/** The values of `rows` quantities at the low and the high face of each cell. */
export function reconstruct(
  limiter: Limiter,
  rows: i32,
  behind: Rows,
  own: Rows,
  ahead: Rows,
  low: Rows,
  high: Rows,
): void {
  for (let at: usize = 0; at < <usize>rows * ROW; at += STEP) {
    const value = own.get(0, at),
      half = halfSlope(limiter, value - behind.get(0, at), ahead.get(0, at) - value);
    low.set(0, at, value - half);
    high.set(0, at, value + half);
  }
}
