// The systems sum_a x_a^s z_a = r_s, s < n, by the algorithm of Björck and Pereyra (1970). For ascending positive x
// its accuracy does not depend on their scale. Unlike vandermonde.ts it divides once for many right sides.
import { only, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";


@inline export function vandermondeRows(n: i32): i32 {
  return (n * (n + 1)) / 2;
}

/**
 * Prepares `factors`, whose first n rows hold the x. Where the last x of a cell repeat the one before them, they are
 * left out with as many of the last equations, and their z is 0.
 */
export function factorVandermonde(n: i32, factors: Rows): void {
  let inverse = factors.after(n);
  for (let k = n - 2; k >= 0; k--) {
    for (let i = k + 1; i < n; i++, inverse = inverse.after(1)) {
      const own = factors.after(i),
        other = factors.after(i - k - 1);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const x = own.get(0, at);
        inverse.set(0, at, only(x > own.get(-1, at), real(1) / (x - other.get(0, at))));
      }
    }
  }
}

/** Turns the r_s into the z_a. */
export function solveVandermonde(n: i32, factors: Rows, values: Rows): void {
  for (let k = 0; k < n - 1; k++) {
    const x = factors.after(k);
    for (let i = n - 1; i > k; i--) {
      const r = values.after(i);
      for (let at: usize = 0; at < ROW; at += STEP) r.set(0, at, r.get(0, at) - x.get(0, at) * r.get(-1, at));
    }
  }
  let inverse = factors.after(n);
  for (let k = n - 2; k >= 0; k--) {
    for (let i = k + 1; i < n; i++, inverse = inverse.after(1)) {
      const r = values.after(i);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const z = r.get(0, at) * inverse.get(0, at);
        r.set(0, at, z);
        r.set(-1, at, r.get(-1, at) - z);
      }
    }
  }
}
