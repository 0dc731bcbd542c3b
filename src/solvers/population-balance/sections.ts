// The grid of the sectional method, and how particles are shared among its pivots.
import { SizeForm } from "../../generated/solvers.js";
import type { Nodes } from "../../moments/recurrence.js";
import { power } from "../../moments/binomial.js";
import { exp, log } from "../../moments/special.js";
import { caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { type Form, logOfRate, remembering } from "./forms.js";
import { growthOf, reachOf } from "./growth.js";
import type { Problem } from "./problem.js";
import type { MethodConfig } from "./schema.js";

const MOST_SECTIONS = 2000;
/** How far past the given diameters the grid reaches, where aggregation, breakage or evaporation leads that way. */
const ROOM = 30;

/** The diameter below which this share of the moment of some order lies. */
function percentile({ weights, abscissas }: Nodes, share: number, order: number): number {
  const pairs = abscissas.map((size, i) => [size, weights[i]! * power(size, order)] as const).sort(([a], [b]) => a - b);
  let rest = share * pairs.reduce((sum, [, amount]) => sum + amount, 0);
  return (pairs.find(([, amount]) => (rest -= amount) <= 0) ?? pairs.at(-1)!)[0];
}

function usualRange(problem: Problem, unit: number): [number, number] {
  const { config, samples } = problem,
    rangeOf = remembering((nodes) => [percentile(nodes, 1e-5, 0), percentile(nodes, 1 - 1e-6, 6)] as const);
  const ends = samples.flatMap(({ nodes, scale }) => rangeOf(nodes).map((size) => size * scale)),
    low = ends.reduce((least, size) => Math.min(least, size), unit),
    high = ends.reduce((most, size) => Math.max(most, size), 0);
  const growth = growthOf(problem),
    { size, shrinks } = reachOf(growth, problem, high),
    top = (size || unit) * (growth ? 1.5 : 1) * (config.aggregation?.length ? ROOM : 1);
  return [Math.max(low / (config.breakage || shrinks ? ROOM : 1), 1e-3 * unit), 1.1 * top];
}

/** Shares a number of particles of one volume between two pivots. Beyond the ends only their volume can be kept. */
function deposit(volumes: number[], volume: number, number: number, into: number[]): void {
  let low = 0,
    high = volumes.length - 1;
  if (volume <= volumes[low]!) into[low]! += number * (volume > 0 ? volume / volumes[low]! : 1);
  else if (volume >= volumes[high]!) into[high]! += (number * volume) / volumes[high]!;
  else {
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (volumes[middle]! < volume) low = middle;
      else high = middle;
    }
    const share = (volume - volumes[low]!) / (volumes[high]! - volumes[low]!);
    into[low]! += number * (1 - share);
    into[high]! += number * share;
  }
}

export function sectionForm(
  method: Extract<MethodConfig, { name: "sectional" }>,
  problem: Problem,
  unit: number,
): Form {
  const [low, high] = usualRange(problem, unit),
    { min = low, max = high, per_doubling: perDoubling = problem.grid.cells.length > 0 ? 4 : 8 } = method;
  if (!(min < max))
    throw caseError(
      ["method", method.max ? "max" : "min"],
      `the sections would run from ${brief(min)} down to ${brief(max)} m`,
    );
  // A single size falls on a pivot.
  const lone = problem.samples.find(({ nodes }) => nodes.weights.length === 1 && nodes.abscissas[0]! > 0),
    anchor = lone ? lone.nodes.abscissas[0]! * lone.scale : min,
    step = Math.LN2 / (3 * perDoubling),
    first = Math.floor(log(min / anchor) / step + 1e-9),
    count = Math.max(Math.ceil(log(max / anchor) / step) - first + 1, 4);
  if (count > MOST_SECTIONS)
    throw caseError(
      ["method"],
      `this takes ${count} sections, and ${MOST_SECTIONS} are the most. Lower per_doubling, or narrow min and max`,
      "too-large",
    );
  const pivots = Array.from({ length: count }, (_, i) => anchor * exp((first + i) * step)),
    volumes = pivots.map((size) => power(size / unit, 3));

  const shared = ({ weights, abscissas }: Nodes, volumeOf: (abscissa: number) => number): number[] => {
    const numbers = new Array<number>(count).fill(0);
    for (const [i, weight] of weights.entries()) deposit(volumes, volumeOf(abscissas[i]!), weight, numbers);
    return numbers;
  };
  const unscaled = remembering((nodes) => shared(nodes, (size) => power(size / unit, 3)));
  return {
    form: SizeForm.sections,
    label: `sectional, ${count} sections`,
    count,
    nodes: count,
    width: 1,
    pivots,
    stateOf: ({ nodes, scale }) =>
      scale === 1 ? unscaled(nodes) : shared(nodes, (size) => power((size * scale) / unit, 3)),
    fragmentTable(breakage) {
      const table = pivots.flatMap((diameter, parent) => {
        const { fragments, rate } = breakage.eventAt(diameter),
          gains = shared(fragments, (fraction) => Math.max(fraction * volumes[parent]!, Number.MIN_VALUE));
        // Fragments below the first pivot are gathered into it, so its own particles do not break.
        return [logOfRate(rate), ...gains.map((gain, i) => (parent === 0 ? 0 : gain - Number(i === parent)))];
      });
      return { table, lines: count, spacing: 0 };
    },
  };
}
