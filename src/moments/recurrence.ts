// One recurrence at a time, on the kernels that the solvers run on tiles.
import { Family } from "../generated/moments.js";
import { ROW_BYTES } from "../runtime/wasm.js";
import { momentKernels } from "./kernels.js";

/** Of the monic orthogonal polynomials Q_k+1 = (x - a_k) Q_k - b_k Q_k-1, with b_0 = m_0. */
export interface Recurrence {
  a: number[];
  b: number[];
}

export interface Nodes {
  weights: number[];
  abscissas: number[];
}

/** Unchecked: past a b_k that is not positive the coefficients mean nothing. */
export function recurrenceOf(moments: ArrayLike<number>): Recurrence {
  const kernels = momentKernels(),
    count = moments.length,
    size = (count + 1) * ROW_BYTES;
  const [table, a, b] = kernels.reserve(2 * size, size, size);
  kernels.writeRows(table, moments);
  kernels.call.chebyshev!(count, table, a, b);
  return { a: kernels.readRows(a, Math.floor(count / 2)), b: kernels.readRows(b, Math.ceil(count / 2)) };
}

/** One moment for each coefficient. */
export function momentsOfRecurrence(recurrence: Recurrence): number[] {
  const kernels = momentKernels(),
    count = recurrence.a.length + recurrence.b.length,
    size = (count + 2) * ROW_BYTES;
  const [a, b, moments, work] = kernels.reserve(size, size, size, size);
  kernels.writeRows(a, recurrence.a);
  kernels.writeRows(b, recurrence.b);
  kernels.call.reverseChebyshev!(count, a, b, moments, work);
  return kernels.readRows(moments, count);
}

/** The Gauss rule with a node for each a_k, ascending. Every coefficient must be finite, and no b_k negative. */
export function gaussRuleOf(recurrence: Recurrence): Nodes {
  const kernels = momentKernels(),
    n = recurrence.a.length,
    size = (3 * n + 7) * ROW_BYTES;
  const [a, b, work] = kernels.reserve(size, size, size);
  kernels.writeRows(a, recurrence.a);
  kernels.writeRows(b, recurrence.b.slice(0, n));
  kernels.call.gaussRule!(n, a, b, work);
  const abscissas = kernels.readRows(a, n),
    weights = kernels.readRows(b, n);
  const order = abscissas.map((_, node) => node).sort((i, j) => abscissas[i]! - abscissas[j]!);
  return { weights: order.map((node) => weights[node]!), abscissas: order.map((node) => abscissas[node]!) };
}

/** The recurrence of the gamma, lognormal or beta (on [0, 1]) distribution with this mean and variance. */
export function familyRecurrence(
  family: "gamma" | "lognormal" | "beta",
  mean: number,
  variance: number,
  nodes: number,
): Recurrence {
  const kernels = momentKernels(),
    size = (nodes + 2) * ROW_BYTES;
  const [a, b, work] = kernels.reserve(size, size, size);
  kernels.writeRows(a, [mean]);
  kernels.writeRows(b, [1, variance]);
  kernels.call.continueBounded!(Family[family], 3, nodes, 0, 1, a, b, work);
  return { a: kernels.readRows(a, nodes), b: kernels.readRows(b, nodes) };
}

export function momentsOfNodes(
  { weights, abscissas }: { weights: ArrayLike<number>; abscissas: ArrayLike<number> },
  count: number,
): number[] {
  const moments = new Array<number>(count).fill(0);
  for (let node = 0; node < weights.length; node++) {
    for (let k = 0, term = weights[node]!; k < count; k++, term *= abscissas[node]!) moments[k]! += term;
  }
  return moments;
}
