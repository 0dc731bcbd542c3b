// How each method holds a cell's particles.
import { Family, Rule, SizeForm } from "../../generated/solvers.js";
import { invert } from "../../moments/invert.js";
import type { Plan } from "../../moments/methods.js";
import type { Nodes } from "../../moments/recurrence.js";
import { exp, log } from "../../moments/special.js";
import { power } from "../../moments/binomial.js";
import { caseError } from "../../runtime/errors.js";
import type { Breakage } from "./breakage.js";
import { type Sample, meanPower } from "./populations.js";
import type { Problem } from "./problem.js";
import type { MethodConfig } from "./schema.js";

export interface Form {
  form: number;
  label: string;
  /** Rows of the state, the nodes that sums run over, and the rows that transport takes together. */
  count: number;
  nodes: number;
  width: number;
  closure?: Plan;
  /** For EQMOM, the nodes of each kernel. */
  secondary?: number;
  /** For sections, their diameters. */
  pivots?: number[];
  /** For a spray, those of the velocity. */
  components?: number;
  /** The state of one particle in unit volume. */
  stateOf(sample: Sample): number[];
  /** The table of `SizeBreakage`. */
  fragmentTable?(breakage: Breakage): { table: number[]; lines: number; spacing: number };
}

/** A law with fragments of its own is tabulated over five decades of the diameter. */
const LINES = 385,
  SPACING = 0.03;

export function remembering<Result>(find: (nodes: Nodes) => Result): (nodes: Nodes) => Result {
  const known = new WeakMap<Nodes, Result>();
  return (nodes) => known.get(nodes) ?? known.set(nodes, find(nodes)).get(nodes)!;
}

export const logOfRate = (rate = 1): number => Math.max(log(rate), -700);

export function momentForm(
  method: Exclude<MethodConfig, { name: "sectional" | "spray-dqmom" }>,
  problem: Problem,
  unit: number,
): Form {
  const { moments: count, geometry } = problem,
    [rule, family = "gaussian"] = method.name.split("-") as [string, ("gamma" | "lognormal" | "beta")?],
    orders = Array.from({ length: count }, (_, k) => k * geometry.power);
  const secondary = "secondary" in method ? method.secondary : undefined,
    max = "max" in method ? method.max : Infinity;
  if (2 * method.nodes * (secondary ?? 1) < count - (family === "gaussian" ? 1 : 0))
    throw caseError(["method", "nodes"], `${count} moments need at least ${Math.ceil(count / 2)} nodes`);
  const closure: Plan = {
    rule: rule === "gqmom" ? Rule.gqmom : rule === "eqmom" ? Rule.eqmom : Rule.gauss,
    family: Family[family],
    count,
    nodes: method.nodes,
    lower: 0,
    upper: power(max / unit, geometry.power),
    tolerance: 1e-11,
    fixed: 0,
    exponent: 1,
  };
  const momentsOf = remembering((nodes) => orders.map((order) => meanPower(nodes, order, 1 / unit)));
  for (const { nodes, scale } of max < Infinity ? problem.samples : []) {
    const moments = momentsOf(nodes).map((moment, k) => moment * power(scale, orders[k]!));
    if (invert(moments, { support: [0, closure.upper] }).status === "unrealizable")
      throw caseError(["method", "max"], "some of the case's particles are larger than this");
  }
  /** ln(rate), and theta_k - 1. */
  const lineOf = ({ fragments, rate }: ReturnType<Breakage["eventAt"]>): number[] => {
    const ratios = { ...fragments, abscissas: fragments.abscissas.map((fraction) => exp(log(fraction) / 3)) };
    return [logOfRate(rate), ...orders.map((order) => (order === 3 ? 0 : meanPower(ratios, order) - 1))];
  };
  return {
    form: rule === "dqmom" ? SizeForm.direct : SizeForm.moments,
    label: `${method.name}, ${count} moments`,
    count,
    nodes: method.nodes * (secondary ?? 1),
    width: count,
    closure,
    secondary,
    stateOf: ({ nodes, scale }) => momentsOf(nodes).map((moment, k) => moment * power(scale, orders[k]!)),
    fragmentTable(breakage) {
      const lines = breakage.rate ? 1 : LINES,
        each = Array.from({ length: lines }, (_, line) => breakage.smallest * exp(line * SPACING));
      return { table: each.flatMap((diameter) => lineOf(breakage.eventAt(diameter))), lines, spacing: SPACING };
    },
  };
}

function componentsOf({ config, grid, samples }: Problem): number {
  const vectors = [config.gravity, config.gas?.velocity, ...samples.map(({ velocity }) => velocity)];
  return vectors.reduce((most, vector) => Math.max(most, vector?.length ?? 0), Math.max(grid.cells.length, 1));
}

/**
 * A population with all the nodes fills them in order of size. One with fewer, such as a single size, puts each into the
 * nearest of the nodes of all populations together, so that different sizes can cross.
 */
export function sprayForm(wanted: number, problem: Problem, unit: number): Form {
  const components = componentsOf(problem),
    width = 2 + components;
  const volumeMoments = (nodes: Nodes, scale: number): number[] =>
    Array.from({ length: 2 * wanted }, (_, k) => meanPower(nodes, 3 * k, scale / unit));
  const unitMoments = remembering((nodes) => volumeMoments(nodes, 1)),
    ruleOf = remembering((nodes) => invert(unitMoments(nodes), { support: "positive" }));
  const all = problem.samples.reduce(
    (sums, { nodes, scale }) => sums.map((sum, k) => sum + unitMoments(nodes)[k]! * power(scale, 3 * k)),
    new Array<number>(2 * wanted).fill(0),
  );
  const places = invert(all, { support: "positive" }).abscissas,
    nodes = Math.max(places.length, 1);
  const nearest = (volume: number): number => {
    const gaps = places.map((place) => Math.abs(log(volume / place)));
    return Math.max(gaps.indexOf(Math.min(...gaps)), 0);
  };
  return {
    form: SizeForm.spray,
    label: `spray-dqmom, ${nodes} node${nodes > 1 ? "s" : ""}`,
    count: nodes * width,
    nodes,
    width,
    components,
    stateOf(sample) {
      const { weights, abscissas } = ruleOf(sample.nodes),
        state = new Array<number>(nodes * width).fill(0);
      for (const [i, weight] of weights.entries()) {
        const volume = abscissas[i]! * power(sample.scale, 3),
          first = width * (weights.length === nodes ? i : nearest(volume));
        const amounts = [1, volume, ...sample.velocity.map((speed) => volume * speed)];
        for (const [k, amount] of amounts.entries()) state[first + k]! += weight * amount;
      }
      return state;
    },
  };
}
