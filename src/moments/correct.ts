// Makes an unrealizable set realizable. Nothing else in Spume does this unasked.
import {
  type Support,
  badArgument,
  badData,
  checkKeys,
  endsOf,
  finiteMoments,
  oneOf,
  wholeNumber,
} from "./arguments.js";
import { power } from "./binomial.js";
import { invert } from "./invert.js";
import { UNIVARIATE_METHODS, planOf } from "./methods.js";
import { nonnegativeLeastSquares } from "./nonnegative.js";
import { boundaryPlan, classifyTable, realizability } from "./realizability.js";
import { momentsOfNodes } from "./recurrence.js";
import { exp, log } from "./special.js";

export const CORRECTIONS = [
  "boundary",
  "gqmom-gaussian",
  "gqmom-gamma",
  "gqmom-lognormal",
  "gqmom-beta",
  "nearest",
] as const;

export interface CorrectOptions {
  /**
   * `"boundary"`, the default, and the `gqmom` methods keep the realizable leading moments and rebuild the others from
   * their nodes. `"nearest"` spreads the least relative change over all the moments that are not held.
   */
  method?: (typeof CORRECTIONS)[number];
  support?: Support;
  /** For `nearest`: the orders that must not change. `[0]` by default. */
  hold?: readonly number[];
  tolerance?: number;
}

export interface Correction {
  moments: number[];
  /** The orders that changed; none for a realizable set. */
  changed: number[];
  /** The 2-norm of the relative changes. */
  distance: number;
}

const GRID = 1500;
/** The weight of a held moment. A far larger one would drown the others in round-off. */
const HOLD = 300;

/** The |m_k/m_0|^(1/k) that are not 0. */
function lengthsOf(moments: number[]): number[] {
  const lengths = moments
    .map((moment, k) => (k > 0 ? exp(log(Math.abs(moment / moments[0]!)) / k) : 0))
    .filter((length) => length > 0);
  return lengths.length > 0 ? lengths : [1];
}

/** What a change is relative to: the moment itself or, if that is 0, a typical one of its order. */
function sizesOf(moments: number[]): number[] {
  const length = Math.max(...lengthsOf(moments));
  return moments.map((moment, k) => Math.abs(moment) || moments[0]! * power(length, k));
}

/** Sizes in even ratios around those that the moments suggest, and evenly across an interval. */
function gridOf(moments: number[], lower: number, upper: number): number[] {
  const lengths = lengthsOf(moments),
    first = log(Math.min(...lengths) / 100),
    last = log(Math.max(...lengths) * 100);
  const positive = Array.from({ length: GRID + 1 }, (_, i) => exp(first + ((last - first) * i) / GRID));
  const across =
    upper < Infinity ? Array.from({ length: GRID }, (_, i) => lower + ((upper - lower) * i) / GRID).concat(upper) : [];
  return [0, ...positive, ...positive.map((x) => -x), ...across].filter((x) => x >= lower && x <= upper);
}

function nearest(moments: number[], support: Support, hold: readonly number[]): number[] {
  const sizes = sizesOf(moments),
    weights = sizes.map((size, k) => (hold.includes(k) ? HOLD : 1) / size);
  const points = gridOf(moments, ...endsOf(support)).map((x) => ({
    x,
    column: weights.map((weight, k) => weight * moments[0]! * power(x, k)),
  }));
  const grid = points.filter(({ column }) => column.every((entry) => Math.abs(entry) < 1e150));
  // Each round moves the target of the held moments by what the last one missed (an augmented Lagrangian).
  const target = [...moments];
  for (let round = 0; round < 30; round++) {
    const shares = nonnegativeLeastSquares(
      grid.map(({ column }) => column),
      target.map((moment, k) => moment * weights[k]!),
    );
    const nodes = {
      weights: [...shares.values()].map((share) => share * moments[0]!),
      abscissas: [...shares.keys()].map((j) => grid[j]!.x),
    };
    const found = momentsOfNodes(nodes, moments.length);
    if (hold.every((k) => Math.abs(found[k]! - moments[k]!) <= 1e-14 * sizes[k]!))
      return found.map((moment, k) => (hold.includes(k) ? moments[k]! : moment));
    for (const k of hold) target[k]! += moments[k]! - found[k]!;
  }
  throw badData(`No realizable set was found with the orders ${hold.join(", ")} held. Hold fewer.`);
}

export function correct(values: ArrayLike<number>, options: CorrectOptions = {}): Correction {
  checkKeys("The options", options, ["method", "support", "hold", "tolerance"]);
  const method = oneOf("method", options.method ?? "boundary", CORRECTIONS),
    { tolerance, hold = [0] } = options;
  const original = finiteMoments(values, 1),
    count = original.length,
    family = method === "boundary" || method === "nearest" ? undefined : method;
  const support = options.support ?? (family ? UNIVARIATE_METHODS[family].support : "real");
  if (family) planOf(family, { support }, count);
  if (!(hold instanceof Array) || (options.hold && method !== "nearest"))
    throw badArgument("hold is a list of orders, for the method nearest.");
  for (const order of hold) wholeNumber("Each held order", order, 0, count - 1);

  const { status, realizable } = realizability(original, { support, tolerance });
  if (status !== "outside") return { moments: original, changed: [], distance: 0 };
  if (realizable === 0) throw badData(`A set with m_0 = ${original[0]} cannot be corrected.`);

  let moments: number[];
  if (method === "nearest") {
    moments = nearest(original, support, hold);
  } else {
    const nodes =
      family && realizable >= 3
        ? invert(original.slice(0, realizable), { method: family, support, tolerance, nodes: Math.ceil(count / 2) })
        : classifyTable(Float64Array.from(original), boundaryPlan(count, support, tolerance), () => undefined);
    moments = momentsOfNodes(nodes, count).map((moment, k) => (k < realizable ? original[k]! : moment));
  }
  if (!moments.every(Number.isFinite)) throw badData("The corrected moments overflow.");
  const sizes = sizesOf(original),
    changes = moments.map((moment, k) => (moment - original[k]!) / sizes[k]!);
  const changed = original.flatMap((moment, k) => (moment === moments[k] ? [] : [k]));
  return { moments, changed, distance: Math.sqrt(changes.reduce((sum, change) => sum + change * change, 0)) };
}
