// From the kernels of a case to the terms of assembly/population/aggregation.ts.
import { AggregationLaw } from "../../generated/solvers.js";
import { exp, log } from "../../moments/special.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { type Problem, needed } from "./problem.js";
import { Rate } from "./rate.js";
import type { BalanceConfig } from "./schema.js";

const BOLTZMANN = 1.380649e-23;

type KernelConfig = NonNullable<BalanceConfig["aggregation"]>[number];

export interface Term {
  law: number;
  factor: number;
  second?: number;
  /** What multiplies the law, beside the factor. */
  rate?: Rate;
}

export interface Aggregation {
  terms: Term[];
  freePath: number;
  settling?: Rate;
}

function termOf(kernel: KernelConfig, config: BalanceConfig): Term {
  const gas = (key: string): number => needed(config, "gas", key, `the ${kernel.kernel} kernel`),
    particles = (key: string): number => needed(config, "particles", key, `the ${kernel.kernel} kernel`);
  const continuum = (): number => (2 * BOLTZMANN * gas("temperature")) / (3 * gas("viscosity")),
    molecular = (): number => Math.sqrt((3 * BOLTZMANN * gas("temperature")) / particles("density"));
  switch (kernel.kernel) {
    case "constant":
    case "sum":
    case "product":
      return { law: AggregationLaw[kernel.kernel], factor: kernel.rate };
    case "brownian":
      return { law: kernel.slip ? AggregationLaw.slip : AggregationLaw.continuum, factor: continuum() };
    case "free-molecular":
      return { law: AggregationLaw.freeMolecular, factor: molecular() };
    case "transition":
      return { law: AggregationLaw.transition, factor: continuum(), second: molecular() };
    case "shear":
      return { law: AggregationLaw.shear, factor: gas("shear_rate") / 6 };
    case "turbulent": {
      const square = (gas("dissipation") * gas("density")) / gas("viscosity");
      return { law: AggregationLaw.shear, factor: Math.sqrt((Math.PI / 120) * square) };
    }
    case "settling":
      return { law: AggregationLaw.settling, factor: Math.PI / 4 };
    case "hard-spheres":
      return { law: AggregationLaw.hardSpheres, factor: Math.PI / 4 };
    case "coulaloglou-tavlarides": {
      const damping = 1 + (config.particles?.volume_fraction ?? 0),
        tension = particles("surface_tension"),
        drainage = gas("viscosity") * gas("density") * gas("dissipation");
      return {
        law: AggregationLaw.coulaloglou,
        factor: (kernel.c3 * exp(log(gas("dissipation")) / 3)) / damping,
        second: (kernel.c4 * drainage) / (tension * tension * damping * damping * damping),
      };
    }
    case "expression":
      return { law: AggregationLaw.constant, factor: 1, rate: kernel.rate };
  }
}

function stokesVelocity(config: BalanceConfig): Rate {
  const user = "settling without a velocity of its own";
  if (!config.gravity) throw caseError(["gravity"], `${user} needs this key`);
  const gravity = Math.sqrt(config.gravity.reduce((sum, own) => sum + own * own, 0)),
    excess = needed(config, "particles", "density", user) - needed(config, "gas", "density", user);
  const factor = (excess * gravity) / (18 * needed(config, "gas", "viscosity", user));
  return new Rate("factor * d^2", "single", new Map([["factor", factor]]));
}

/** Tries some pairs of diameters around `unit`, in the middle of the mesh. */
function checkSymmetry(rate: Rate, path: Path, { grid, geometry }: Problem, unit: number): void {
  const [x = 0, y = 0] = grid.min.map((low, axis) => (low + grid.max[axis]!) / 2),
    sized = (d: number): number[] => [d, geometry.shape * d * d * d];
  for (const [first, second] of [
    [0.7, 1.9],
    [0.13, 1.1],
    [1.3, 17],
  ] as const) {
    const [a, b] = [first * unit, second * unit];
    for (const time of [0, 1]) {
      const one = rate.at([x, y, time, ...sized(a), ...sized(b)]),
        other = rate.at([x, y, time, ...sized(b), ...sized(a)]);
      if (!(Math.abs(one - other) > 1e-9 * Math.abs(one + other))) continue;
      const found = `it is ${brief(one)} for d1 = ${brief(a)} and d2 = ${brief(b)}, and ${brief(other)} the other way round`;
      throw caseError(path, `this must be symmetric in the two particles, but ${found}`);
    }
  }
}

export function aggregationOf(problem: Problem, unit: number): Aggregation {
  const { config } = problem,
    kernels = config.aggregation ?? [];
  const terms = kernels.map((kernel, index): Term => {
    const term = termOf(kernel, config),
      { efficiency } = kernel,
      path = ["aggregation", index];
    if (term.rate) checkSymmetry(term.rate, [...path, "rate"], problem, unit);
    if (!efficiency || efficiency.constant !== undefined) {
      const share = efficiency?.constant ?? 1;
      // The transition kernel is a harmonic mean, so both of its parts are scaled.
      const second = term.law === AggregationLaw.transition ? term.second! * share : term.second;
      return { ...term, factor: term.factor * share, second };
    }
    if (term.rate) throw caseError([...path, "efficiency"], "write an efficiency that varies into the rate itself");
    checkSymmetry(efficiency, [...path, "efficiency"], problem, unit);
    return { ...term, rate: efficiency };
  });
  const settling = kernels.filter((kernel) => kernel.kernel === "settling"),
    slips = terms.some(({ law }) => law === AggregationLaw.slip || law === AggregationLaw.transition);
  if (settling.length > 1) throw caseError(["aggregation"], "particles settle in one way; list that kernel once");
  return {
    terms: terms.filter(({ factor }) => factor > 0),
    freePath: slips ? needed(config, "gas", "mean_free_path", "the slip correction") : 0,
    settling: settling[0] && (settling[0].velocity ?? stokesVelocity(config)),
  };
}

const SINGULAR: number[] = [
  AggregationLaw.continuum,
  AggregationLaw.slip,
  AggregationLaw.freeMolecular,
  AggregationLaw.transition,
];

/** Whether the kernel is infinite for a particle of size 0. */
export function isSingular({ terms }: Aggregation, unit: number): boolean {
  return terms.some(
    ({ law, rate }) =>
      SINGULAR.includes(law) || !Number.isFinite(rate?.at([0, 0, 0, 0, 0, unit, unit * unit * unit]) ?? 0),
  );
}
