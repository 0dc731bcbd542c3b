// What follows from the Gaussians of `gaussian-eqmom` and `multi-gaussian`: density, moments, quadratures and wave speeds.
import { badArgument, badData, numbers, permutation, wholeNumber } from "./arguments.js";
import { invert } from "./invert.js";
import { type MultivariateOptions, momentExponents } from "./multivariate.js";
import { type Nodes, gaussRuleOf } from "./recurrence.js";
import type { Inversion } from "./results.js";
import { exp } from "./special.js";

/** Weighted points, with a coordinate for each variable. */
export interface Points {
  weights: number[];
  abscissas: number[][];
}

/** The inversion of `gaussian-eqmom` or `multi-gaussian`, and the distribution that it stands for. */
export interface GaussianMixture extends Inversion<number[]> {
  covariances: number[][];
  /** It leaves out the Gaussians that have no width in some direction. */
  density(point: ArrayLike<number>): number;
  /** Any moment, by its powers: `[2, 1]` is the integral of u^2 v. */
  moment(powers: ArrayLike<number>): number;
  /** The dual quadrature: this many Gauss-Hermite points along each variable of each Gaussian. */
  quadrature(points: number): Points;
  /** The Gauss rule of the whole, with up to this many nodes along each variable. In two variables that is CQMOM's. */
  gaussRule(nodes: number): Points;
  /** The wave speeds along the leading variable, ascending: five, and in two variables two more. */
  speeds(): number[];
}

/** The Gauss rule of a unit Gaussian. */
export function hermiteRule(points: number): Nodes {
  const b = Array.from({ length: points }, (_, k) => k || 1);
  return gaussRuleOf({ a: b.map(() => 0), b });
}

const valueAt = (p: number[], x: number): number => p.reduceRight((sum, own) => sum * x + own, 0);
const derivative = (p: number[]): number[] => p.slice(1).map((own, k) => (k + 1) * own);

/** Of a polynomial that rises in the end and has only real roots, all within `bound`. Those of its derivative lie between them. */
function rootsOf(p: number[], bound: number): number[] {
  const ends = [-bound, ...(p.length > 2 ? rootsOf(derivative(p), bound) : []), bound];
  return ends.slice(1).map((high, k) => {
    const rises = (p.length - k) % 2 === 0;
    let low = ends[k]!;
    for (let round = 0; round < 60; round++) {
      const middle = (low + high) / 2;
      if (valueAt(p, middle) > 0 === rises) high = middle;
      else low = middle;
    }
    return high;
  });
}

/**
 * The polynomial whose mean over a Gaussian of this variance about x has these roots in x. Theorems 3.2 and 5.1 of
 * Chalons et al. (2017) come to this: the wave speeds are the roots of such a one, for u_1 and u_2 twice and the mean; and
 * in two variables, also for u_1 and u_2 once.
 */
function sharpenedRoots(roots: number[], variance: number, mean: number): number[] {
  const scale = Math.max(...roots.map((root) => Math.abs(root - mean)), Math.sqrt(variance));
  if (!(variance > 0)) return roots;
  let p = [1];
  for (const root of roots) {
    const slopes = derivative(p),
      last = p;
    p = [...p, 0].map(
      (own, k) => (last[k - 1] ?? 0) - ((root - mean) / scale) * own - (variance / scale / scale) * (slopes[k] ?? 0),
    );
  }
  return rootsOf(p, 4).map((root) => mean + scale * root);
}

/** G_i+1,j = u G_ij + i xx G_i-1,j + j xy G_i,j-1, and likewise along j. */
function gaussianMoment(i: number, j: number, [u, v = 0]: number[], [xx, xy = 0, yy = 0]: number[]): number {
  let level = [1],
    before: number[] = [];
  for (let k = 0; k < j; k++) level.push(v * level[k]! + k * yy * (level[k - 1] ?? 0));
  for (let k = 0; k < i; k++)
    [before, level] = [
      level,
      level.map((own, l) => u! * own + k * xx! * (before[l] ?? 0) + l * xy * (level[l - 1] ?? 0)),
    ];
  return level[j]!;
}

export function gaussianMixture(moments: ArrayLike<number>, options: MultivariateOptions): GaussianMixture {
  const inversion = invert(moments, options) as Inversion<number[]> & { covariances: number[][] },
    dimensions = moments.length > 5 ? 2 : 1,
    order = permutation(options.order, dimensions),
    [leading] = order as [number];
  const kernels = inversion.weights
    .map((weight, node) => ({ weight, mean: inversion.abscissas[node]!, covariance: inversion.covariances[node]! }))
    .filter(({ weight }) => weight > 0);
  const total = (term: (mean: number[], covariance: number[]) => number): number =>
    kernels.reduce((sum, { weight, mean, covariance }) => sum + weight * term(mean, covariance), 0);
  const coordinates = (what: string, values: ArrayLike<number>): number[] => {
    if (numbers(what, values).length === dimensions) return Array.from(values);
    throw badArgument(`${what} must have an entry for each of the ${dimensions} variables.`);
  };
  const centre = (): number[] => {
    if (kernels.length === 0) throw badData(`There is no distribution: the status is ${inversion.status}.`);
    return order.map((_, axis) => total((mean) => mean[axis]!) / total(() => 1));
  };

  return {
    ...inversion,
    density(point) {
      const [u, v = 0] = coordinates("The point", point) as [number, number?];
      return total(([a, b = 0], [xx, xy = 0, yy = 1 / (2 * Math.PI)]) => {
        const determinant = xx! * yy - xy * xy,
          x = u - a!,
          y = v - b;
        if (!(determinant > 1e-14 * xx! * yy)) return 0;
        return (
          exp((2 * xy * x * y - yy * x * x - xx! * y * y) / (2 * determinant)) / (2 * Math.PI * Math.sqrt(determinant))
        );
      });
    },
    moment(powers) {
      const [i, j = 0] = coordinates("The powers", powers).map((power) => wholeNumber("A power", power, 0, 100));
      return total((mean, covariance) => gaussianMoment(i!, j, mean, covariance));
    },
    quadrature(points) {
      const { weights, abscissas } = hermiteRule(wholeNumber("The number of points", points, 1, 150)),
        result: Points = { weights: [], abscissas: [] };
      for (const { weight, mean, covariance } of kernels) {
        const along = Math.sqrt(covariance[2 * leading]!),
          mixed = along && (covariance[1] ?? 0) / along,
          across = Math.sqrt(Math.max((covariance[2 - 2 * leading] ?? 0) - mixed * mixed, 0));
        for (const [i, s] of abscissas.entries()) {
          for (const [j, t] of (dimensions > 1 ? abscissas : [0]).entries()) {
            result.weights.push(weight * weights[i]! * (dimensions > 1 ? weights[j]! : 1));
            result.abscissas.push(
              mean.map((own, axis) => own + (axis === leading ? along * s : mixed * s + across * t)),
            );
          }
        }
      }
      return result;
    },
    gaussRule(count) {
      const origin = centre(),
        nodes = wholeNumber("The number of nodes", count, 1, 10),
        rule = {
          method: "cqmom",
          nodes: [nodes, dimensions > 1 ? nodes : 1],
          order: dimensions > 1 ? order : [0, 1],
        } as const;
      const central = momentExponents(rule).map(([i, j]) =>
        total((mean, covariance) =>
          gaussianMoment(
            i!,
            j!,
            mean.map((own, axis) => own - origin[axis]!),
            covariance,
          ),
        ),
      );
      const { weights, abscissas } = invert(central, rule);
      return { weights, abscissas: abscissas.map((point) => origin.map((own, axis) => own + point[axis]!)) };
    },
    speeds() {
      const mean = centre()[leading]!,
        pair = [kernels[0]!.mean[leading]!, kernels.at(-1)!.mean[leading]!],
        variance = kernels[0]!.covariance[2 * leading]!;
      if (dimensions > 1 && options.method !== "gaussian-eqmom")
        throw badArgument("The wave speeds of multi-gaussian are known for one variable only.");
      return [[...pair, ...pair, mean], pair]
        .slice(0, dimensions)
        .flatMap((roots) => sharpenedRoots(roots, variance, mean))
        .sort((a, b) => a - b);
    },
  };
}
