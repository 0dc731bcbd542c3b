// From the options of an inversion in one variable to the kernel's parameters.
import { Family, Rule } from "../generated/moments.js";
import type { Variant } from "../runtime/wasm.js";
import { MAX_MOMENTS, MAX_NODES, type Support, badArgument, endsOf, finiteNumber, wholeNumber } from "./arguments.js";

export type KernelFamily = keyof typeof Family;

export type UnivariateMethod =
  | "qmom"
  | "radau"
  | "lobatto"
  | "hyqmom"
  | "gqmom-gaussian"
  | "gqmom-gamma"
  | "gqmom-lognormal"
  | "gqmom-beta"
  | "eqmom-gaussian"
  | "eqmom-laplace"
  | "eqmom-gamma"
  | "eqmom-lognormal"
  | "eqmom-beta";

export interface InvertOptions {
  /** `"qmom"` by default. */
  method?: UnivariateMethod;
  /** By default what the method implies: positive for gamma, lognormal and radau, [0, 1] for beta and lobatto, else real. */
  support?: Support;
  /** By default as many as the moments determine. GQMOM takes any number, and by default one for each moment. */
  nodes?: number;
  /** The relative change of the moments that counts as none. The default, 1e-10, suits moments typed to 11 digits. */
  tolerance?: number;
  /** For `radau`: its given node. By default the lower end of the support. */
  fixed?: number;
  /** For `gqmom-gaussian`: the b_k grow as k to this power. 1 by default. */
  exponent?: number;
  /** Both builds give the same bits; `"scalar"` is there for benchmarks. */
  kernels?: Variant;
}

interface Method {
  rule: number;
  family: KernelFamily;
  /** The moments that n nodes take are 2 n + this. */
  extraMoments: number;
  leastMoments: number;
  support: Support;
}

const SUPPORTS: Record<KernelFamily, Support> = {
  gaussian: "real",
  laplace: "real",
  gamma: "positive",
  lognormal: "positive",
  beta: [0, 1],
};

const inFamily = (rule: number, family: KernelFamily, extraMoments: number): Method => ({
  rule,
  family,
  extraMoments,
  leastMoments: 3,
  support: SUPPORTS[family],
});

export const UNIVARIATE_METHODS: Record<UnivariateMethod, Method> = {
  qmom: { rule: Rule.gauss, family: "gaussian", extraMoments: 0, leastMoments: 2, support: "real" },
  radau: { rule: Rule.radau, family: "gaussian", extraMoments: -1, leastMoments: 1, support: "positive" },
  lobatto: { rule: Rule.lobatto, family: "gaussian", extraMoments: -2, leastMoments: 2, support: [0, 1] },
  hyqmom: inFamily(Rule.gqmom, "gaussian", -1),
  "gqmom-gaussian": inFamily(Rule.gqmom, "gaussian", 0),
  "gqmom-gamma": inFamily(Rule.gqmom, "gamma", 0),
  "gqmom-lognormal": inFamily(Rule.gqmom, "lognormal", 0),
  "gqmom-beta": inFamily(Rule.gqmom, "beta", 0),
  "eqmom-gaussian": inFamily(Rule.eqmom, "gaussian", 1),
  "eqmom-laplace": inFamily(Rule.eqmom, "laplace", 1),
  "eqmom-gamma": inFamily(Rule.eqmom, "gamma", 1),
  "eqmom-lognormal": inFamily(Rule.eqmom, "lognormal", 1),
  "eqmom-beta": inFamily(Rule.eqmom, "beta", 1),
};

export const INVERT_KEYS = ["method", "support", "nodes", "tolerance", "fixed", "exponent", "kernels"];

/** The fields of `Inversion` in assembly/moments/inversion-plan.ts. */
export interface Plan {
  rule: number;
  family: number;
  count: number;
  nodes: number;
  lower: number;
  upper: number;
  tolerance: number;
  fixed: number;
  exponent: number;
}

export function toleranceOf(tolerance = 1e-10): number {
  if (typeof tolerance === "number" && tolerance >= 0 && tolerance <= 0.01) return tolerance;
  throw badArgument(`tolerance must lie between 0 and 0.01, not ${tolerance}.`);
}

const kindOf = ([lower, upper]: [number, number]): string =>
  upper < Infinity ? "an interval" : lower === 0 ? '"positive"' : '"real"';

/** `given` is the number of moments in a set. Those that the nodes asked for do not need are left out. */
export function planOf(name: UnivariateMethod, options: InvertOptions, given: number): Plan {
  const method = UNIVARIATE_METHODS[name],
    { rule, extraMoments, leastMoments } = method;
  wholeNumber(`The number of moments for ${name}`, given, leastMoments, MAX_MOMENTS);
  if (options.fixed !== undefined && name !== "radau")
    throw badArgument(`fixed is an option of radau, not of ${name}.`);
  if (options.exponent !== undefined && name !== "gqmom-gaussian")
    throw badArgument(`exponent is an option of gqmom-gaussian, not of ${name}.`);

  const ends = endsOf(options.support ?? (options.fixed === undefined ? method.support : "real")),
    [lower, upper] = ends;
  const implied = kindOf(endsOf(method.support));
  if (rule !== Rule.gauss && rule !== Rule.radau && kindOf(ends) !== implied)
    throw badArgument(`The support of ${name} is ${implied}, not ${kindOf(ends)}.`);
  if (name === "radau" && options.fixed === undefined && lower === -Infinity)
    throw badArgument("On the real line, radau needs the option fixed.");
  const fixed = name === "radau" ? finiteNumber("fixed", options.fixed ?? lower) : 0;
  if (name === "radau" && lower > -Infinity && fixed !== lower && fixed !== upper) {
    throw badArgument(`fixed must be an end of the support, not ${fixed}; elsewhere it could push a node outside.`);
  }

  const continues = name.startsWith("gqmom");
  const most = continues ? MAX_NODES : Math.floor((given - extraMoments) / 2),
    least = Math.ceil((leastMoments - extraMoments) / 2);
  const nodes = wholeNumber(
    `nodes, for ${name} with ${given} moments,`,
    options.nodes ?? (continues ? given : most),
    continues ? 1 : least,
    most,
  );
  // Gauss has no use for a last even moment, but still checks it.
  const count = name === "qmom" && options.nodes === undefined ? given : Math.min(given, 2 * nodes + extraMoments);
  const exponent = finiteNumber("exponent", options.exponent ?? 1);
  return {
    rule,
    family: Family[method.family],
    count,
    nodes,
    lower,
    upper,
    tolerance: toleranceOf(options.tolerance),
    fixed,
    exponent,
  };
}
