// Moments of a sieve analysis or a histogram.
import { badData, numbers, oneOf } from "./arguments.js";
import { power } from "./binomial.js";
import { expRatio, log } from "./special.js";

export const TABLE_BASES = ["number", "volume", "mass"] as const;
export const TABLE_FORMS = ["fraction", "density", "passing", "retained"] as const;
export const TABLE_SPREADS = ["uniform", "log", "midpoint"] as const;

export interface SizeTable {
  name: "table";
  /** The sizes between the bins, ascending. */
  edges: ArrayLike<number>;
  /** One for each bin, or for the cumulative forms one for each edge. Fractions, percent and counts all do. */
  values: ArrayLike<number>;
  /** What the values measure. */
  basis: (typeof TABLE_BASES)[number];
  /** `"fraction"` of each bin, the default; `"density"` per unit size; cumulative `"passing"` or `"retained"`. */
  form?: (typeof TABLE_FORMS)[number];
  /** How that quantity lies within a bin: `"uniform"` in size, the default; uniform in its `"log"`; at the `"midpoint"`. */
  within?: (typeof TABLE_SPREADS)[number];
}

/** Rounded columns do not quite reach 1 or 100. */
const SLACK = 0.005;

function fractionsOfCumulative(edges: number[], values: number[], form: "passing" | "retained"): number[] {
  const fractions = edges.slice(1).map((_, bin) => (values[bin + 1]! - values[bin]!) * (form === "passing" ? 1 : -1));
  const wrong = fractions.findIndex((fraction) => fraction < 0);
  if (wrong >= 0) {
    throw badData(
      `The cumulative ${form} share must not ${form === "passing" ? "fall" : "rise"} with size, but does from ${edges[wrong]} to ${edges[wrong + 1]}.`,
    );
  }
  const whole = Math.max(...values) > 1 + SLACK ? 100 : 1;
  if (Math.max(...values) > 100 * (1 + SLACK)) throw badData("A cumulative share cannot exceed 100 percent.");
  const passing = values.map((value) => (form === "passing" ? value / whole : 1 - value / whole));
  if (passing[0]! > 1e-9)
    throw badData(
      `Some of the material is finer than the first edge, ${edges[0]}. Add a lower edge that nothing passes.`,
    );
  if (passing.at(-1)! < 1 - SLACK)
    throw badData(
      `Some of the material is coarser than the last edge, ${edges.at(-1)}. Add an upper edge that all of it passes.`,
    );
  return fractions;
}

/** The mean of d^p over a bin, for a whole p. */
function binMean(low: number, high: number, p: number, within: SizeTable["within"]): number {
  const raised = (x: number): number => (p < 0 ? 1 / power(x, -p) : power(x, p));
  if (within === "midpoint") return raised((low + high) / 2);
  if (low === 0) return raised(high) / (p + 1);
  const span = log(high / low);
  return raised(low) * (within === "log" ? expRatio(p * span) : expRatio((p + 1) * span) / expRatio(span));
}

/** In proportion to the number moments. */
export function tableMoments(table: SizeTable, count: number): number[] {
  const basis = oneOf("basis", table.basis, TABLE_BASES),
    form = oneOf("form", table.form ?? "fraction", TABLE_FORMS);
  const within = oneOf("within", table.within ?? "uniform", TABLE_SPREADS);
  const edges = [...numbers("edges", table.edges)],
    values = [...numbers("values", table.values)];
  const cumulative = form === "passing" || form === "retained",
    wanted = edges.length - (cumulative ? 0 : 1);
  if (edges.length < 2 || values.length !== wanted) {
    throw badData(
      `A table needs at least two edges, and a value for each ${cumulative ? "edge" : "bin between them"}; found ${edges.length} edges and ${values.length} values.`,
    );
  }
  for (const [index, edge] of edges.entries()) {
    if (!(edge >= 0 && edge < Infinity)) throw badData(`An edge must be a size, not ${edge}.`);
    if (edge <= edges[index - 1]!) throw badData(`The edges must ascend, but ${edge} follows ${edges[index - 1]}.`);
  }
  const bad = values.findIndex((value) => !(value >= 0 && value < Infinity));
  if (bad >= 0) throw badData(`A table's values must not be negative, but the one at ${edges[bad]} is ${values[bad]}.`);

  const fractions = cumulative
    ? fractionsOfCumulative(edges, values, form)
    : values.map((value, bin) => value * (form === "density" ? edges[bin + 1]! - edges[bin]! : 1));
  if (!fractions.some((fraction) => fraction > 0)) throw badData("The table is empty: every bin holds 0.");
  if (edges[0] === 0 && fractions[0]! > 0 && within !== "midpoint" && (basis !== "number" || within === "log")) {
    throw badData(
      "The finest bin starts at size 0, which makes the number of particles infinite. Give it a lower edge above 0.",
    );
  }
  const shift = basis === "number" ? 0 : 3;
  return Array.from({ length: count }, (_, k) =>
    fractions.reduce(
      (sum, fraction, bin) =>
        fraction > 0 ? sum + fraction * binMean(edges[bin]!, edges[bin + 1]!, k - shift, within) : sum,
      0,
    ),
  );
}
