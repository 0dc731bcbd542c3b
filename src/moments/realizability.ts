import { Report, Rule } from "../generated/moments.js";
import { MAX_MOMENTS, type Support, checkKeys, endsOf, numbers, wholeNumber } from "./arguments.js";
import { type InvertOptions, type Plan, toleranceOf } from "./methods.js";
import { PLACES, invertTable } from "./univariate.js";

export interface Realizability {
  /**
   * - `interior`: the moments of a density.
   * - `boundary`: those of a few atoms, and of nothing else.
   * - `limited`: interior as far as the digits reach, which is not to the last moment.
   * - `outside`: those of no distribution.
   * - `vacuum`: all 0.
   * - `invalid`: one is NaN or infinite.
   */
  status: "interior" | "boundary" | "limited" | "outside" | "vacuum" | "invalid";
  /** How many leading moments are realizable. For `outside`, this is also the first order that fails. */
  realizable: number;
  /** On the boundary, the number of atoms. */
  atoms?: number;
}

/** Gauss's rule with room for the atoms of any set on the boundary. */
export function boundaryPlan(count: number, support: Support = "real", tolerance?: number): Plan {
  const [lower, upper] = endsOf(support);
  wholeNumber("The number of moments", count, 1, MAX_MOMENTS);
  return {
    rule: Rule.gauss,
    family: 0,
    count,
    nodes: Math.floor(count / 2) + 1,
    lower,
    upper,
    tolerance: toleranceOf(tolerance),
    fixed: 0,
    exponent: 1,
  };
}

/** Gives the nodes of each set's realizable leading moments. Sets that `onSet` does not hear of are interior. */
export function classifyTable(
  table: Float64Array,
  plan: Plan,
  onSet: (set: number, verdict: Realizability) => void,
): { weights: Float64Array; abscissas: Float64Array } {
  const length = (table.length / plan.count) * plan.nodes;
  const nodes = { weights: new Float64Array(length), abscissas: new Float64Array(length) };
  invertTable(plan, table, plan.count, nodes, (set, read) => {
    const verdict: Realizability = { status: PLACES[read(Report.place)]!, realizable: read(Report.realizable) };
    if (verdict.status === "boundary") verdict.atoms = read(Report.nodesUsed);
    onSet(set, verdict);
  });
  return nodes;
}

/** Where a set lies in the moment space of a support. */
export function realizability(
  moments: ArrayLike<number>,
  options: Pick<InvertOptions, "support" | "tolerance"> = {},
): Realizability {
  checkKeys("The options", options, ["support", "tolerance"]);
  const set = numbers("The moments", moments);
  let result: Realizability = { status: "interior", realizable: set.length };
  classifyTable(set, boundaryPlan(set.length, options.support, options.tolerance), (_, verdict) => (result = verdict));
  return result;
}
