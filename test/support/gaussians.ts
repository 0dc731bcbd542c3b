// Exact moments of Gaussians, written without any of the solver's code.
import { range, sum } from "./numbers.js";

const choose = (n: number, k: number) => range(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
const unitMoment = (k: number) => (k % 2 ? 0 : range(k / 2).reduce((product, i) => product * (2 * i + 1), 1));

export const normalMoment = (k: number, mean: number, variance: number) =>
  sum(range(k + 1).map((l) => choose(k, l) * mean ** (k - l) * variance ** (l / 2) * unitMoment(l)));

export interface Gaussian {
  weight: number;
  mean: number[];
  /** xx, or xx, xy and yy. */
  covariance: number[];
}

/** With v = slope u + z, where z is independent of u. */
export function mixtureMoment(gaussians: Gaussian[], [i, j = 0]: number[]) {
  return sum(
    gaussians.flatMap(({ weight, mean: [u, v = 0], covariance: [xx, xy = 0, yy = 0] }) => {
      const slope = xx && xy / xx;
      return range(j + 1).map(
        (l) =>
          weight *
          choose(j, l) *
          slope ** l *
          normalMoment(i + l, u, xx) *
          normalMoment(j - l, v - slope * u, yy - slope * xy),
      );
    }),
  );
}

export const gaussiansOf = ({ weights, abscissas, covariances }): Gaussian[] =>
  weights.map((weight, node) => ({ weight, mean: abscissas[node], covariance: covariances[node] }));

/** The integral of u^k over the part of a Gaussian that lies above `cut` (side 1) or below it (-1), by Simpson's rule. */
export function partialMoment(k: number, mean: number, variance: number, cut: number, side: number) {
  const deviation = Math.sqrt(variance),
    start = Math.min(Math.max((side * (cut - mean)) / deviation, -9), 9),
    step = (9 - start) / 200;
  let total = 0;
  for (let n = 0; n <= 200; n++) {
    const z = start + n * step;
    total += (n % 200 === 0 ? 1 : n % 2 ? 4 : 2) * (mean + side * deviation * z) ** k * Math.exp((-z * z) / 2);
  }
  return (total * step) / (3 * Math.sqrt(2 * Math.PI));
}

export const l2Error = (found: ArrayLike<number>, exact: number[]) =>
  Math.sqrt(sum(exact.map((value, i) => (found[i] - value) ** 2)) / sum(exact.map((value) => value * value)));
