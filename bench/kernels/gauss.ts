// Ways from a tile of 2n moments to its Gauss rule. Each writes the abscissas, ascending, and then the weights.
import { larger, only, pick, real, root, smaller } from "lanes";
import { ROW, Rows, STEP } from "../../assembly/lanes/tile";
import { sortPairs } from "../../assembly/linear/jacobi";
import { chebyshev } from "../../assembly/moments/chebyshev";
import { finishByEigenvalues, gaussRule } from "../../assembly/moments/gauss";

const HALVINGS = 56;

function recur(count: i32, moments: Rows, result: Rows, work: Rows): i32 {
  work.copy(count, moments);
  chebyshev(count, work, result, result.after(count / 2));
  return count / 2;
}

/** What the product does. */
export function closedForm(count: i32, moments: Rows, result: Rows, work: Rows): void {
  const n = recur(count, moments, result, work);
  gaussRule(n, result, result.after(n), work);
  sortPairs(n, result, result.after(n));
}

export function ql(count: i32, moments: Rows, result: Rows, work: Rows): void {
  const n = recur(count, moments, result, work);
  work.after(3 * n).fill(1, 0);
  finishByEigenvalues(n, result, result.after(n), work);
  sortPairs(n, result, result.after(n));
}

/** Sturm's count of the eigenvalues below a point, from Gershgorin's bounds inward; and Christoffel's weights. */
export function bisection(count: i32, moments: Rows, result: Rows, work: Rows): void {
  const n = recur(count, moments, work, work.after(count)),
    a = work,
    b = a.after(n),
    low = b.after(n),
    high = low.after(1),
    one = real(1);
  for (let node = 0; node < n; node++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      low.set(0, at, real(Infinity));
      high.set(0, at, real(-Infinity));
      for (let k = 0; k < n; k++) {
        const reach = (k > 0 ? root(b.get(k, at)) : real(0)) + (k + 1 < n ? root(b.get(k + 1, at)) : real(0));
        low.set(0, at, smaller(low.get(0, at), a.get(k, at) - reach));
        high.set(0, at, larger(high.get(0, at), a.get(k, at) + reach));
      }
    }
    for (let step = 0; step < HALVINGS; step++) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        const x = real(0.5) * (low.get(0, at) + high.get(0, at));
        let pivot = a.get(0, at) - x,
          below = only(pivot < real(0), one);
        for (let k = 1; k < n; k++) {
          pivot = a.get(k, at) - x - b.get(k, at) / pivot;
          below += only(pivot < real(0), one);
        }
        low.set(0, at, pick(below > real(node), low.get(0, at), x));
        high.set(0, at, pick(below > real(node), x, high.get(0, at)));
      }
    }
    for (let at: usize = 0; at < ROW; at += STEP) {
      const x = low.get(0, at);
      let last = real(0),
        q = one,
        norm = b.get(0, at),
        sum = one / norm;
      for (let k = 1; k < n; k++) {
        const next = (x - a.get(k - 1, at)) * q - b.get(k - 1, at) * last;
        last = q;
        q = next;
        norm *= b.get(k, at);
        sum += (q * q) / norm;
      }
      result.set(node, at, x);
      result.set(n + node, at, one / sum);
    }
  }
}
