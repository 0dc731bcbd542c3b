// Breakage laws and their fragments.
import { panelRule } from "../../case/size-nodes.js";
import type { Nodes } from "../../moments/recurrence.js";
import { exp, log } from "../../moments/special.js";
import { caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { type Problem, needed } from "./problem.js";
import { Rate } from "./rate.js";
import type { BalanceConfig } from "./schema.js";

type BreakageConfig = NonNullable<BalanceConfig["breakage"]>;
type Daughters = Extract<BreakageConfig, { law: "constant" }>["daughters"];

export interface Breakage {
  /** Missing for a law that gives its rate with its fragments. */
  rate?: Rate;
  /** No particle at or below this diameter breaks. */
  smallest: number;
  /** The diameter of what erosion takes off, or 0. */
  piece: number;
  /** How many fragments of each volume fraction one event gives, for a particle of this diameter. */
  eventAt(diameter: number): { fragments: Nodes; rate?: number };
}

const raised = (base: number, exponent: number): number => exp(exponent * log(base));
const pair = (fraction: number): Nodes => ({ weights: [1, 1], abscissas: [fraction, 1 - fraction] });

/** Volume fractions up to `top` in their logit, in which densities that are singular at 0 or 1 are smooth. */
function fractionRule(top: number, panels: number): Nodes {
  const { weights, abscissas } = panelRule(-36, top, panels);
  return {
    abscissas: abscissas.map((u) => 1 / (1 + exp(-u))),
    weights: abscissas.map((u, i) => weights[i]! / (2 + exp(u) + exp(-u))),
  };
}

/** Refuses fragments that miss the parent's volume by more than `slack`, and then scales their numbers to meet it. */
function conserving({ weights, abscissas }: Nodes, key: string, slack: number): Nodes {
  const volume = weights.reduce((sum, weight, i) => sum + weight * abscissas[i]!, 0);
  if (!(Math.abs(volume - 1) <= slack))
    throw caseError(
      ["breakage", "daughters", key],
      `the fragments must conserve volume, but they add up to ${brief(volume)} of their parent`,
    );
  return { abscissas, weights: weights.map((weight) => weight / volume) };
}

function spread(density: (fraction: number) => number): Nodes {
  const { weights, abscissas } = fractionRule(36, 900),
    values = abscissas.map(density),
    bad = values.findIndex((value) => !(value >= 0 && value < Infinity));
  if (bad >= 0)
    throw caseError(
      ["breakage", "daughters", "density"],
      `must be finite and not negative, but is ${brief(values[bad]!)} at f = ${brief(abscissas[bad]!)}`,
    );
  return conserving({ abscissas, weights: weights.map((weight, i) => weight * values[i]!) }, "density", 0.01);
}

function fragmentsOf(daughters: Exclude<Daughters, { name: "erosion" }>): Nodes {
  switch (daughters.name) {
    case "symmetric":
      return pair(0.5);
    case "ratio":
      return pair(1 / (1 + daughters.ratio));
    case "uniform":
      return spread(() => 2);
    case "fragments":
      return conserving(
        { abscissas: daughters.fractions, weights: daughters.fractions.map(() => 1) },
        "fractions",
        1e-6,
      );
    case "expression":
      return spread((fraction) => daughters.density.at([fraction]));
  }
}

/**
 * Luo and Svendsen (1996). With c_f = f^(2/3) + (1 - f)^(2/3) - 1, and xi_0 the smallest eddy over the diameter,
 *
 *     Omega(f) = 0.923 (1 - phi) (eps/d^2)^(1/3) int_xi0^1 (1 + xi)^2 xi^(-11/3) exp(-12 c_f gamma/(2.05 rho eps^(2/3) d^(5/3) xi^(11/3))) dxi.
 */
function luoSvendsen(config: BalanceConfig, least: number): Breakage {
  const gas = (key: string): number => needed(config, "gas", key, "the luo-svendsen law"),
    tension = needed(config, "particles", "surface_tension", "the luo-svendsen law");
  const dissipation = gas("dissipation"),
    eddy = 11.4 * raised(gas("viscosity") / gas("density"), 0.75) * raised(dissipation, -0.25);
  const { weights, abscissas } = fractionRule(0, 24),
    surfaces = abscissas.map((f) => raised(f, 2 / 3) + raised(1 - f, 2 / 3) - 1);
  return {
    smallest: Math.max(eddy, least),
    piece: 0,
    eventAt(diameter) {
      const eddies = panelRule(Math.min(log(eddy / diameter), -1e-3), 0, 8),
        barrier = (12 * tension) / (2.05 * gas("density") * raised(dissipation, 2 / 3) * raised(diameter, 5 / 3));
      const steepness = eddies.abscissas.map((u) => barrier * exp((-11 / 3) * u)),
        arrivals = eddies.abscissas.map((u, i) => eddies.weights[i]! * (1 + exp(u)) * (1 + exp(u)) * exp((-8 / 3) * u));
      const shares = surfaces.map(
        (surface, i) => weights[i]! * arrivals.reduce((sum, own, k) => sum + own * exp(-surface * steepness[k]!), 0),
      );
      const total = shares.reduce((sum, share) => sum + share, 0),
        numbers = shares.map((share) => share / total),
        factor =
          0.923 * (1 - (config.particles?.volume_fraction ?? 0)) * raised(dissipation / (diameter * diameter), 1 / 3);
      if (!(total > 0)) return { rate: 0, fragments: pair(0.5) };
      return {
        rate: factor * total,
        fragments: { weights: [...numbers, ...numbers], abscissas: [...abscissas, ...abscissas.map((f) => 1 - f)] },
      };
    },
  };
}

function rateOf(breakage: Exclude<BreakageConfig, { law: "luo-svendsen" }>, config: BalanceConfig): Rate {
  const formula = (text: string, a: number, b: number): Rate =>
    new Rate(text, "single", new Map(Object.entries({ a, b })));
  switch (breakage.law) {
    case "constant":
      return new Rate(breakage.rate, "single");
    case "power": {
      const product = ["1", "d", "d^2", "d * d^2"][breakage.exponent];
      return formula(`a * ${product ?? "d^b"}`, breakage.rate, breakage.exponent);
    }
    case "exponential":
      return formula("a * exp(b * v)", breakage.rate, breakage.exponent);
    case "coulaloglou-tavlarides": {
      const user = "the coulaloglou-tavlarides law",
        damping = 1 + (config.particles?.volume_fraction ?? 0),
        eddies = raised(needed(config, "gas", "dissipation", user), 1 / 3);
      const strength =
        needed(config, "particles", "surface_tension", user) / needed(config, "particles", "density", user);
      return formula(
        "a * exp(-2/3 * log(d) - b * exp(-5/3 * log(d)))",
        (breakage.c1 * eddies) / damping,
        (breakage.c2 * strength * damping * damping) / (eddies * eddies),
      );
    }
    case "expression":
      return breakage.rate;
  }
}

export function breakageOf({ config }: Problem): Breakage | undefined {
  const { breakage } = config;
  if (!breakage) return undefined;
  if (breakage.law === "luo-svendsen")
    return config.gas?.dissipation === 0 ? undefined : luoSvendsen(config, breakage.min_size);
  const { daughters, min_size: smallest } = breakage,
    rate = rateOf(breakage, config);
  if (daughters.name !== "erosion") {
    const event = { fragments: fragmentsOf(daughters) };
    return { rate, smallest, piece: 0, eventAt: () => event };
  }
  const piece = daughters.size,
    eventAt = (diameter: number) => ({ fragments: pair(Math.min(raised(piece / diameter, 3), 1)) });
  return { rate, smallest: Math.max(smallest, piece), piece, eventAt };
}
