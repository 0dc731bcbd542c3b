<<<<<<< HEAD
// Vandermonde systems by the algorithm of Bjorck and Pereyra (1970): the moments go to Newton's basis, and the divided
// differences are undone. It needs no pivots and no scaling, so cells never branch. Equal nodes give infinities.
import { Rows } from "../lanes/tile";

/** Solves sum_j x_j^k a_j = b_k, k < n. The a_j replace the b_k. */
export function solveVandermonde(n: i32, x: Rows, b: Rows, at: usize): void {
  toNewtonBasis(n, 0, x, b, at);
  undoDifferences(n, 0, x, b, at);
}

/**
 * The system of DQMOM, sum_j (x_j^k a_j + k x_j^(k-1) c_j) = b_k for k < 2n, in which a_j is the rate of a weight and c_j
 * the weight times the rate of its node. a_j replaces b_2j, and c_j replaces b_2j+1.
 */
export function solveConfluent(n: i32, x: Rows, b: Rows, at: usize): void {
  toNewtonBasis(2 * n, 1, x, b, at);
  undoDifferences(2 * n, 1, x, b, at);
  for (let j = 1; j < n; j++) {
    const value = b.get(2 * j, at) / (x.get(j, at) - x.get(j - 1, at));
    b.set(2 * j, at, value);
    b.add(2 * j - 2, at, -value);
  }
}

/** With `twice` = 1 each node counts twice. */
function toNewtonBasis(size: i32, twice: i32, x: Rows, b: Rows, at: usize): void {
  for (let k = 0; k < size - 1; k++) {
    const node = x.get(k >> twice, at);
    for (let i = size - 1; i > k; i--) b.set(i, at, b.get(i, at) - node * b.get(i - 1, at));
  }
}

function undoDifferences(size: i32, twice: i32, x: Rows, b: Rows, at: usize): void {
  for (let level = size - 1; level > twice; level--) {
    for (let i = level; i < size; i++) {
      const value = b.get(i, at) / (x.get(i >> twice, at) - x.get((i - level) >> twice, at));
      b.set(i, at, value);
      b.add(i - 1, at, -value);
=======
// The systems sum_a x_a^s z_a = r_s, s < n, by the algorithm of Björck and Pereyra (1970). For ascending positive x
// its accuracy does not depend on their scale, so the moments need no reference mass.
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
>>>>>>> dusty
    }
  }
}
