import { badArgument, badData, oneOf, wholeNumber } from "./arguments.js";
import { power } from "./binomial.js";
import { invert } from "./invert.js";
import { KERNEL_SHAPES, type KernelShape, stretched } from "./kernel-shapes.js";
import { type InvertOptions, UNIVARIATE_METHODS, planOf } from "./methods.js";
import { type GaussianMixture, gaussianMixture } from "./mixture.js";
import type { MultivariateOptions } from "./multivariate.js";
import { type Nodes, gaussRuleOf } from "./recurrence.js";
import type { Inversion } from "./results.js";

export type Basis = "number" | "volume";

/** An EQMOM inversion, and the distribution that it stands for. */
export interface Reconstruction extends Inversion {
  /** The kernels that have no width: all of them if sigma is 0, else those at an end of the support. */
  atoms: Nodes;
  /** The number density without the atoms. With them it integrates to m_0. */
  density(x: number): number;
  /** The share at or below x, from 0 to 1, atoms included. */
  cumulative(x: number, basis?: Basis): number;
  /** The x below which this share lies: `percentile(0.5, "volume")` is the volume median. */
  percentile(share: number, basis?: Basis): number;
  /** The secondary quadrature: each kernel's own Gauss rule with this many nodes, and the atoms. Ascending. */
  quadrature(nodesPerKernel: number): Nodes;
}

/** The search for sigma stops within 1e-13 of where a node reaches the end of the support. */
const AT_AN_END = 1e-11;

const MIXTURES = ["gaussian-eqmom", "multi-gaussian"];

/** Fits a mixture of kernels to an odd number of moments. `method` is one of the `eqmom` methods. */
export function reconstruct(moments: ArrayLike<number>, options: InvertOptions): Reconstruction;
/** Fits Gaussians to the moments of `gaussian-eqmom` or `multi-gaussian`. */
export function reconstruct(moments: ArrayLike<number>, options: MultivariateOptions): GaussianMixture;
export function reconstruct(
  moments: ArrayLike<number>,
  options: InvertOptions | MultivariateOptions,
): Reconstruction | GaussianMixture {
  const name = oneOf("method", options?.method, [
    ...Object.keys(UNIVARIATE_METHODS).filter((method) => method.startsWith("eqmom")),
    ...MIXTURES,
  ]);
  return MIXTURES.includes(name)
    ? gaussianMixture(moments, options as MultivariateOptions)
    : kernelMixture(moments, options as InvertOptions);
}

function kernelMixture(moments: ArrayLike<number>, options: InvertOptions): Reconstruction {
  const name = options.method!;
  const inversion = invert(moments, options),
    sigma = inversion.sigma!,
    { family } = UNIVARIATE_METHODS[name];
  const { lower, upper } = planOf(name, options, moments.length);
  const span = family === "beta" ? upper - lower : inversion.abscissas.at(-1)!;

  const atoms: Nodes = { weights: [], abscissas: [] },
    kernels: { weight: number; shape: KernelShape }[] = [];
  for (const [node, x] of inversion.abscissas.entries()) {
    const weight = inversion.weights[node]!,
      end = [lower, upper].find((one) => Math.abs(x - one) <= AT_AN_END * span);
    // A lognormal mixture may truly span so many decades, unless the search ended at the edge.
    const atEnd = end !== undefined && (x === end || inversion.status !== "ok");
    if (sigma === 0 || atEnd) {
      atoms.weights.push(weight);
      atoms.abscissas.push(sigma === 0 ? x : end!);
    } else {
      kernels.push({
        weight,
        shape:
          family === "beta"
            ? stretched(KERNEL_SHAPES.beta((x - lower) / span, sigma), lower, span)
            : KERNEL_SHAPES[family](x, sigma),
      });
    }
  }

  const below = (x: number, k: number): number =>
    kernels.reduce((sum, { weight, shape }) => sum + weight * shape.below(x, k), 0) +
    atoms.abscissas.reduce((sum, at, node) => sum + (at <= x ? atoms.weights[node]! * power(at, k) : 0), 0);
  const cumulative = (x: number, basis: Basis = "number"): number => {
    const k = oneOf("basis", basis, ["number", "volume"]) === "volume" ? 3 : 0;
    if (k > 0 && lower < 0) throw badArgument("Shares by volume need a support of sizes, which are not negative.");
    const total = below(Infinity, k);
    if (!(total > 0))
      throw badData(`The distribution has no ${basis} to share out: its status is ${inversion.status}.`);
    return below(x, k) / total;
  };

  return {
    ...inversion,
    atoms,
    cumulative,
    density: (x) => kernels.reduce((sum, { weight, shape }) => sum + weight * shape.density(x), 0),
    percentile(share, basis) {
      if (!(share >= 0 && share <= 1)) throw badArgument(`The share must lie between 0 and 1, not ${share}.`);
      const ends = [...atoms.abscissas, ...kernels.flatMap(({ shape }) => shape.range)];
      let low = Math.min(...ends),
        high = Math.max(...ends);
      if (cumulative(low, basis) >= share) return low;
      for (let middle; (middle = low + (high - low) / 2) > low && middle < high;) {
        if (cumulative(middle, basis) >= share) high = middle;
        else low = middle;
      }
      return high;
    },
    quadrature(nodesPerKernel) {
      wholeNumber("The number of nodes", nodesPerKernel, 1, 150);
      const pairs = atoms.abscissas.map((x, node) => [x, atoms.weights[node]!] as const);
      for (const { weight, shape } of kernels) {
        const recurrence = shape.recurrence(nodesPerKernel);
        if (![...recurrence.a, ...recurrence.b].every((value) => Math.abs(value) < 1e150))
          throw badData(`${nodesPerKernel} nodes overflow for so wide a kernel.`);
        const { weights, abscissas } = gaussRuleOf(recurrence);
        pairs.push(
          ...abscissas.map((x, node) => [Math.min(Math.max(x, lower), upper), weight * weights[node]!] as const),
        );
      }
      pairs.sort(([a], [b]) => a - b);
      return { weights: pairs.map(([, weight]) => weight), abscissas: pairs.map(([x]) => x) };
    },
  };
}
