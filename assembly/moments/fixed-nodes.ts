// Rules with nodes at given places, by changing the last coefficients of a recurrence (Golub 1973). Both give n + 1 nodes.
import { Cell } from "../lanes/tile";

/** Q_n-1(x)/Q_n(x), as a continued fraction, which cannot overflow as the polynomials can. */
function ratio(n: i32, a: Cell, b: Cell, x: f64): f64 {
  let r = 0.0;
  for (let k = 0; k < n; k++) r = 1 / (x - a[k] - b[k] * r);
  return r;
}

/** Gauss-Radau: one node at `fixed`, from 2n + 1 moments. */
export function fixOneNode(n: i32, a: Cell, b: Cell, fixed: f64): void {
  a[n] = fixed - b[n] * ratio(n, a, b, fixed);
}

/** Gauss-Lobatto: a node at each end, from 2n moments. */
export function fixBothEnds(n: i32, a: Cell, b: Cell, lower: f64, upper: f64): void {
  const atLower = ratio(n, a, b, lower);
  b[n] = (upper - lower) / (ratio(n, a, b, upper) - atLower);
  a[n] = lower - b[n] * atLower;
}
