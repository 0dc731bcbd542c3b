// The inversions in several variables. Each is one line of the table below.
import type { Variant } from "../runtime/wasm.js";
import { type Support, checkKeys, oneOf } from "./arguments.js";
import { prepareCqmom } from "./cqmom.js";
import type { BatchInversion } from "./results.js";
import { prepareVelocityNodes } from "./velocity-nodes.js";

export type MultivariateMethod =
  | "cqmom"
  | "monokinetic"
  | "two-node"
  | "thirteen-moment"
  | "third-order"
  | "chyqmom"
  | "gaussian-eqmom"
  | "multi-gaussian";

export interface MultivariateOptions {
  method: MultivariateMethod;
  /** For `cqmom`: the number of nodes for each variable. */
  nodes?: readonly number[];
  /** The variables in the order in which they are conditioned, counted from 0. By default as they come. */
  order?: readonly number[];
  /** For `cqmom`: the support of each variable. `"real"` by default. */
  support?: readonly Support[];
  tolerance?: number;
  /** For the kinetic closures: the number of velocity components. By default the one that fits the number of moments. */
  dimensions?: number;
  /** The comparison methods: `"summed"` for `thirteen-moment`, `"eigenvectors"` for `third-order`. */
  variant?: "pivot" | "summed" | "cholesky" | "eigenvectors";
  /** For `chyqmom`: a bound on the nodes' speeds. None by default. */
  speedLimit?: number;
  /** For `gaussian-eqmom` and `multi-gaussian`: the speeds at which the limiter sets in, and to which it holds. None by default. */
  limiter?: readonly [start: number, end: number];
  kernels?: Variant;
}

export interface Inverter {
  /** The powers of the variables in each moment that it takes. */
  exponents: readonly (readonly number[])[];
  nodes: number;
  /** For nodes that are Gaussians: the entries of their covariances in a set. */
  covariances?: number;
  /** Fills in a result whose sets are all `ok` so far. */
  invert(table: Float64Array, result: BatchInversion): void;
}

interface Method {
  /** Its options, beside `method` and `kernels`. */
  keys: readonly string[];
  /** `count` is the number of moments in a set, if the caller has told. */
  prepare(options: MultivariateOptions, count?: number): Inverter;
}

export const MULTIVARIATE_METHODS: Record<MultivariateMethod, Method> = {
  cqmom: { keys: ["nodes", "order", "support", "tolerance"], prepare: prepareCqmom },
  monokinetic: { keys: ["dimensions"], prepare: prepareVelocityNodes },
  "two-node": { keys: ["dimensions"], prepare: prepareVelocityNodes },
  "thirteen-moment": { keys: ["dimensions", "variant"], prepare: prepareVelocityNodes },
  "third-order": { keys: ["dimensions", "variant", "order"], prepare: prepareVelocityNodes },
  chyqmom: { keys: ["dimensions", "order", "speedLimit"], prepare: prepareVelocityNodes },
  "gaussian-eqmom": { keys: ["dimensions", "order", "limiter"], prepare: prepareVelocityNodes },
  "multi-gaussian": { keys: ["dimensions", "order", "limiter"], prepare: prepareVelocityNodes },
};

export function inverterOf(options: MultivariateOptions, count?: number, otherKeys: string[] = []): Inverter {
  const name = oneOf("method", options?.method, Object.keys(MULTIVARIATE_METHODS) as MultivariateMethod[]);
  checkKeys(`The options of ${name}`, options, ["method", "kernels", ...MULTIVARIATE_METHODS[name].keys, ...otherKeys]);
  return MULTIVARIATE_METHODS[name].prepare(options, count);
}

/** The moments that a method in several variables takes, in their order: `[2, 1]` stands for the mean of x^2 y. */
export function momentExponents(options: MultivariateOptions): number[][] {
  return inverterOf(options).exponents.map((powers) => [...powers]);
}
