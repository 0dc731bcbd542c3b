// Central moments. Every list of moments begins with M_0 and the M_i; then come the M_ij, all or only the M_ii, and
// then the higher orders, all or only the pure ones.
import { Real, only, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { COVARIANCE, DENSITY, GAUSSIAN_ROWS, MEAN } from "../moments/gaussian";
import { Closure, ClosureKind, pairIndex } from "./closure";

// The rows that `centre` writes begin with those of a Gaussian. Components that the closure lacks are left alone.
/** 1/M_0, or 0 in vacuum. */
export const INVERSE = GAUSSIAN_ROWS;
/** The sum of the M_ii/M_0. */
export const ENERGY = INVERSE + 1;
export const THIRD = ENERGY + 1,
  FOURTH = THIRD + 3,
  CENTRAL_ROWS = FOURTH + 3;


@inline function hasCrossMoments(c: Closure): bool {
  return c.kind != ClosureKind.twoNode;
}
/** The row of the first moment of order three. */
@inline export function thirdOrderRow(c: Closure): i32 {
  return 1 + c.components + (hasCrossMoments(c) ? (c.components * (c.components + 1)) / 2 : c.components);
}


@inline export function variance(central: Rows, i: i32): Rows {
  return central.after(COVARIANCE + pairIndex(i, i));
}


@inline export function covariance(central: Rows, i: i32, j: i32): Rows {
  return central.after(COVARIANCE + pairIndex(i, j));
}

/** Zero variance is the normal state of a beam. Below this it is round-off, which would make light nodes of any speed. */
@inline export function coldVariance(c: Closure, central: Rows, at: usize, share: Real): Real {
  return share * central.get(ENERGY, at) + real(c.cold);
}

/** Density, means and, for a `top` of 2 or more, covariances; for 3 and 4 also the pure central moments of those orders. */
export function centre(c: Closure, top: i32, moments: Rows, central: Rows): void {
  const d = c.components,
    vacuum = real(c.vacuum),
    cross = hasCrossMoments(c),
    third = moments.after(thirdOrderRow(c));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = central.from(at),
      mass = moments.get(0, at),
      occupied = mass > vacuum;
    own.set(DENSITY, 0, only(occupied, mass));
    own.set(INVERSE, 0, only(occupied, real(1) / mass));
    own.set(ENERGY, 0, real(0));
  }
  for (let i = 0; i < d; i++) {
    const first = moments.after(1 + i),
      mean = central.after(MEAN + i);
    for (let at: usize = 0; at < ROW; at += STEP) mean.set(0, at, first.get(0, at) * central.get(INVERSE, at));
    if (top < 2) continue;
    const second = moments.after(1 + d + (cross ? pairIndex(i, i, d) : i)),
      c2 = variance(central, i);
    const m3 = third.after(i),
      m4 = third.after(d + i),
      c3 = central.after(THIRD + i),
      c4 = central.after(FOURTH + i);
    if (top == 2) centreHigher(2, central, mean, second, c2, m3, c3, m4, c4);
    else if (top == 3) centreHigher(3, central, mean, second, c2, m3, c3, m4, c4);
    else centreHigher(4, central, mean, second, c2, m3, c3, m4, c4);
    for (let j = 0; cross && j < i; j++) {
      const mixed = moments.after(1 + d + pairIndex(j, i, d)),
        other = central.after(MEAN + j),
        s = covariance(central, i, j);
      for (let at: usize = 0; at < ROW; at += STEP)
        s.set(0, at, mixed.get(0, at) * central.get(INVERSE, at) - mean.get(0, at) * other.get(0, at));
    }
  }
}


@inline function centreHigher(
  top: i32,
  central: Rows,
  mean: Rows,
  m2: Rows,
  c2: Rows,
  m3: Rows,
  c3: Rows,
  m4: Rows,
  c4: Rows,
): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const inverse = central.get(INVERSE, at),
      u = mean.get(0, at),
      square = u * u;
    const raw = m2.get(0, at) * inverse,
      spread = raw - square;
    central.add(ENERGY, at, raw);
    c2.set(0, at, spread);
    if (top < 3) continue;
    const skew = m3.get(0, at) * inverse - u * (real(3) * spread + square);
    c3.set(0, at, skew);
    if (top > 3) c4.set(0, at, m4.get(0, at) * inverse - u * (real(4) * skew + u * (real(6) * spread + square)));
  }
}
