// The kernels of EQMOM as distributions. Densities go through logarithms, which narrow kernels need.
import { binomials, power } from "./binomial.js";
import type { KernelFamily } from "./methods.js";
import { type Recurrence, familyRecurrence, gaussRuleOf } from "./recurrence.js";
import { betaI, erfc, exp, expRatio, gammaP, log, log1p, logBeta, logGamma } from "./special.js";

/** One kernel of unit mass. The beta kernel lives on [0, 1]. */
export interface KernelShape {
  density(y: number): number;
  /** The integral of y^k times the density, up to y. Kernels on the whole line know k = 0 only. */
  below(y: number, k: number): number;
  recurrence(nodes: number): Recurrence;
  /** An interval outside of which even the volume is negligible. */
  range: [number, number];
}

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
const normalBelow = (z: number): number => erfc(-z * Math.SQRT1_2) / 2;
const sequence = (length: number, entry: (k: number) => number): number[] => Array.from({ length }, (_, k) => entry(k));
/** p ln y, with 0 ln 0 = 0. */
const powerLog = (p: number, y: number): number => (p === 0 ? 0 : p * log(y));

/**
 * The b_k of exp(-|y|)/2. Chebyshev's algorithm on its moments fails from some 30 nodes on. This is Stieltjes'
 * procedure on the Gauss-Laguerre rule, which integrates the squares of these polynomials exactly.
 */
function laplaceCouplings(nodes: number): number[] {
  const { weights, abscissas } = gaussRuleOf({
    a: sequence(nodes, (k) => 2 * k + 1),
    b: sequence(nodes, (k) => k * k || 1),
  });
  const b = [1];
  let own = weights.map(Math.sqrt),
    before = own.map(() => 0);
  while (b.length < nodes) {
    const coupling = Math.sqrt(b.at(-1)!),
      next = own.map((value, i) => abscissas[i]! * value - coupling * before[i]!);
    const square = next.reduce((sum, value) => sum + value * value, 0);
    b.push(square);
    [before, own] = [own, next.map((value) => value / Math.sqrt(square))];
  }
  return b;
}

export const KERNEL_SHAPES: Record<KernelFamily, (x: number, sigma: number) => KernelShape> = {
  gaussian: (x, sigma) => ({
    density: (y) => exp(-power((y - x) / sigma, 2) / 2) / (ROOT_TWO_PI * sigma),
    below: (y) => normalBelow((y - x) / sigma),
    recurrence: (nodes) => ({
      a: sequence(nodes, () => x),
      b: sequence(nodes, (k) => (k > 0 ? k * sigma * sigma : 1)),
    }),
    range: [x - 10 * sigma, x + 10 * sigma],
  }),
  laplace: (x, sigma) => ({
    density: (y) => exp(-Math.abs(y - x) / sigma) / (2 * sigma),
    below: (y) => (y < x ? exp((y - x) / sigma) / 2 : 1 - exp((x - y) / sigma) / 2),
    recurrence: (nodes) => ({
      a: sequence(nodes, () => x),
      b: laplaceCouplings(nodes).map((b, k) => (k > 0 ? b * sigma * sigma : 1)),
    }),
    range: [x - 50 * sigma, x + 50 * sigma],
  }),
  lognormal: (x, sigma) => ({
    density: (y) => (y > 0 ? exp(-power(log(y / x) / sigma, 2) / 2) / (ROOT_TWO_PI * sigma * y) : 0),
    below: (y, k) =>
      y > 0 ? power(x, k) * exp(power(k * sigma, 2) / 2) * normalBelow(log(y / x) / sigma - k * sigma) : 0,
    recurrence(nodes) {
      const square = sigma * sigma,
        mean = x * exp(square / 2);
      return familyRecurrence("lognormal", mean, mean * mean * square * expRatio(square), nodes);
    },
    range: [0, x * exp(sigma * (10 + 3 * sigma))],
  }),
  gamma(x, sigma) {
    const shape = x / sigma;
    return {
      density: (y) =>
        y >= 0 && y < Infinity ? exp(powerLog(shape - 1, y / sigma) - y / sigma - logGamma(shape)) / sigma : 0,
      below: (y, k) =>
        sequence(k, (i) => x + i * sigma).reduce((product, factor) => product * factor, gammaP(shape + k, y / sigma)),
      recurrence: (nodes) => familyRecurrence("gamma", x, x * sigma, nodes),
      range: [0, x + 10 * Math.sqrt(x * sigma) + 60 * sigma],
    };
  },
  beta(x, sigma) {
    const p = x / sigma,
      q = (1 - x) / sigma;
    return {
      density: (y) =>
        y >= 0 && y <= 1
          ? exp(powerLog(p - 1, y) + (y < 0.5 ? (q - 1) * log1p(-y) : powerLog(q - 1, 1 - y)) - logBeta(p, q))
          : 0,
      below: (y, k) =>
        sequence(k, (i) => (p + i) / (p + q + i)).reduce((product, factor) => product * factor, betaI(p + k, q, y)),
      recurrence: (nodes) => familyRecurrence("beta", x, (x * (1 - x) * sigma) / (1 + sigma), nodes),
      range: [0, 1],
    };
  },
};

/** The shape of `lower + width y`. */
export function stretched(shape: KernelShape, lower: number, width: number): KernelShape {
  return {
    density: (y) => shape.density((y - lower) / width) / width,
    below: (y, k) =>
      binomials(k).reduce(
        (sum, factor, j) => sum + factor * power(lower, k - j) * power(width, j) * shape.below((y - lower) / width, j),
        0,
      ),
    recurrence(nodes) {
      const { a, b } = shape.recurrence(nodes);
      return {
        a: a.map((value) => lower + width * value),
        b: b.map((value, k) => (k > 0 ? width * width * value : value)),
      };
    },
    range: [lower + width * shape.range[0], lower + width * shape.range[1]],
  };
}
