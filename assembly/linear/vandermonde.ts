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
    }
  }
}
