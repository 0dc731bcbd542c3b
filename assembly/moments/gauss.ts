import { any, not, only, pick, real, root, smaller } from "lanes";
import { Cell, Doubles, ROW, Rows, STEP, TILE } from "../lanes/tile";
import { diagonalize } from "../linear/jacobi";
import { directRule, hasDirectRule, pairRule } from "./direct-gauss";

/** QL gives an eigenvector's components to 1e-16 absolutely. Weights below this share of the mass are found again. */
const SMALL = 1e-12;


@inline export function gaussRows(n: i32): i32 {
  return 3 * n + 7;
}

/**
 * The Gauss rule of a recurrence. `a` becomes the abscissas, in no order, and `b` the weights. A cell with b_k = 0 gets k
 * nodes; its later rows get weight 0. Whether a cell's rule is found directly depends on that cell alone.
 */
export function gaussRule(n: i32, a: Rows, b: Rows, work: Rows): void {
  if (n == 2) return pairRule(a, b);
  const solved = work.after(3 * n);
  if (!hasDirectRule(n)) solved.fill(1, 0);
  else if (directRule(n, a, b, work, work.after(n), work.after(2 * n))) {
    a.copy(n, work);
    return b.copy(n, work.after(n));
  }
  finishByEigenvalues(n, a, b, work);
}

/**
 * Golub and Welsch: the abscissas are the eigenvalues of the Jacobi matrix, and each weight is b_0 times the square of its
 * eigenvector's first component. `work` has the results of `directRule`, and then its work. A cell that is solved already passes through as a
 * diagonal matrix, with its weights for the components and -1 for its mass.
 */
export function finishByEigenvalues(n: i32, a: Rows, b: Rows, work: Rows): void {
  const oldA = work,
    oldB = oldA.after(n),
    off = oldB.after(n),
    first = b,
    zero = real(0);
  for (let at: usize = 0; at < <usize>n * ROW; at += STEP) {
    const isSolved = off.get(n, at % ROW) > zero,
      diagonal = pick(isSolved, oldA.get(0, at), a.get(0, at)),
      own = b.get(0, at);
    first.set(0, at, pick(isSolved, oldB.get(0, at), real(at < ROW ? 1 : 0)));
    a.set(0, at, diagonal);
    oldA.set(0, at, diagonal);
    oldB.set(0, at, pick(isSolved, real(-1), own));
    if (at >= ROW) off.set(-1, at, only(not(isSolved), root(own)));
  }
  diagonalize(n, a, off, first, off.after(n));

  let least = real(1);
  for (let k = 0; k < n; k++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const share = first.get(k, at) * first.get(k, at),
        isSolved = oldB.get(0, at) < zero;
      least = smaller(least, pick(isSolved, least, share));
      b.set(k, at, pick(isSolved, first.get(k, at), oldB.get(0, at) * share));
      // Idle sweeps, made for the tile's other cells, may turn -0 into 0; this does so always.
      a.add(k, at, zero);
    }
  }
  if (!any(least < real(2 * SMALL))) return;
  for (let i = 0; i < TILE; i++)
    refineSmallWeights(n, oldA.cell(i), oldB.cell(i), a.cell(i), b.cell(i), changetype<Doubles>(off));
}

/**
 * A far node of tiny weight may carry much of a high moment, so that weight needs relative accuracy. A twisted
 * factorization gives it: each part of the eigenvector is built outward from its largest component (Parlett and Dhillon 1997).
 */
function refineSmallWeights(n: i32, a: Cell, b: Cell, abscissas: Cell, weights: Cell, work: Doubles): void {
  let size = 1;
  while (size < n && b[size] > 0) size++;
  const down = work,
    up = work.after(n);
  for (let node = 0; node < size; node++) {
    if (!(weights[node] < SMALL * b[0])) continue;
    const x = abscissas[node];
    for (let k = 0, j = size - 1; k < size; k++, j--) {
      down[k] = a[k] - x - (k > 0 ? b[k] / down[k - 1] : 0);
      up[j] = a[j] - x - (k > 0 ? b[j + 1] / up[j + 1] : 0);
    }
    let twist = 0,
      least = Infinity;
    for (let k = 0; k < size; k++) {
      const residual = abs(down[k] + up[k] - (a[k] - x));
      if (!(residual < least)) continue;
      least = residual;
      twist = k;
    }
    let sum = 1.0,
      square = 1.0;
    for (let k = twist + 1; k < size; k++) sum += square *= b[k] / (up[k] * up[k]);
    square = 1;
    for (let k = twist - 1; k >= 0; k--) sum += square *= b[k + 1] / (down[k] * down[k]);
    if (square / sum < 2 * SMALL) weights[node] = b[0] * (square / sum);
  }
}
