// Conditional QMOM (Yuan and Fox 2011): the nodes of the first variable, then those of the next given each node so far.
import { Report } from "../generated/moments.js";
import { type Support, badArgument, endsOf, permutation, wholeNumber } from "./arguments.js";
import { affineMoments, power } from "./binomial.js";
import { planOf } from "./methods.js";
import { MomentSet } from "./moment-set.js";
import type { Inverter, MultivariateOptions } from "./multivariate.js";
import type { BatchInversion } from "./results.js";
import { STATUSES, invertTable } from "./univariate.js";

const MAX_NODES_A_VARIABLE = 10;

/** A moment of the variables that are left, given by its powers, and the size of the terms that it was summed from. */
type Conditional = (powers: number[]) => { value: number; size: number };

interface Variable {
  nodes: number;
  support: Support;
}

/** Each variable's own moments up to 2N - 1, times the powers below N of the variables before it. */
function exponentsOf(nodes: number[]): number[][] {
  const exponents: number[][] = [nodes.map(() => 0)];
  let prefixes: number[][] = [[]];
  for (const [level, count] of nodes.entries()) {
    const rest = nodes.slice(level + 1).map(() => 0);
    for (let own = 1; own < 2 * count; own++) for (const prefix of prefixes) exponents.push([...prefix, own, ...rest]);
    prefixes = Array.from({ length: count }, (_, own) => prefixes.map((prefix) => [...prefix, own])).flat();
  }
  return exponents;
}

/** The coefficients of the polynomial that is 1 at one abscissa and 0 at the others: a row of the Vandermonde inverse. */
export function lagrange(abscissas: readonly number[], node: number): number[] {
  let coefficients = [1];
  for (const [other, x] of abscissas.entries()) {
    const gap = abscissas[node]! - x,
      last = coefficients;
    if (other !== node) coefficients = [...last, 0].map((own, k) => ((last[k - 1] ?? 0) - x * own) / gap);
  }
  return coefficients;
}

/** The nodes of one set, found depth first. */
class Tree {
  readonly leaves: { weight: number; point: number[] }[] = [];
  unrealizable = false;

  constructor(
    private readonly variables: Variable[],
    private readonly options: MultivariateOptions,
  ) {}

  grow(moment: Conditional, point: number[]): void {
    const [variable, ...rest] = this.variables.slice(point.length) as [Variable, ...Variable[]];
    const marginal = Array.from({ length: 2 * variable.nodes }, (_, k) => moment([k, ...rest.map(() => 0)]));
    const { weights, abscissas } = this.invertMarginal(variable, marginal, point.length > 0);
    for (const [node, x] of abscissas.entries()) {
      if (rest.length === 0) {
        this.leaves.push({ weight: weights[node]!, point: [...point, x] });
        continue;
      }
      const row = lagrange(abscissas, node);
      const given: Conditional = (powers) => {
        const terms = row.map((_, k) => moment([k, ...powers]));
        const size = terms.reduce((sum, term, k) => sum + Math.abs(row[k]!) * term.size, 0);
        return {
          value: powers.some(Boolean) ? terms.reduce((sum, term, k) => sum + row[k]! * term.value, 0) : weights[node]!,
          size,
        };
      };
      this.grow(given, [...point, x]);
    }
  }

  /**
   * A conditional moment is a difference of larger ones, and is only as good as they are. So the tolerance grows by what
   * has cancelled, and a variance that is lost in it gives one node: an atom at 0 has no size of its own to judge it by.
   */
  private invertMarginal(
    { support }: Variable,
    marginal: ReturnType<Conditional>[],
    conditional: boolean,
  ): { weights: number[]; abscissas: number[] } {
    const moments = marginal.map(({ value }) => value);
    const plan = planOf("qmom", { support, tolerance: this.options.tolerance }, moments.length);
    const mass = moments[0]!,
      mean = moments[1]! / mass,
      second = marginal[2];
    if (conditional) {
      const noise = plan.tolerance * (second ? Math.sqrt(second.size / mass) : marginal[1]!.size / mass);
      const inside = Math.min(Math.max(mean, plan.lower), plan.upper);
      const single = !second || Math.abs(affineMoments(moments, -mean)[2]!) <= plan.tolerance * second.size;
      if (single && Math.abs(inside - mean) <= noise) return { weights: [mass], abscissas: [inside] };
      const lost = marginal.map(({ value, size }, k) => (k % 2 === 0 ? size / Math.abs(value) : 0));
      plan.tolerance = Math.max(plan.tolerance, Math.min(1e-13 * Math.max(...lost), 1e-4));
    }
    const nodes = { weights: new Float64Array(plan.nodes), abscissas: new Float64Array(plan.nodes) };
    let used = plan.nodes;
    invertTable(
      plan,
      Float64Array.from(moments),
      moments.length,
      nodes,
      (_, read) => {
        used = read(Report.nodesUsed);
        this.unrealizable ||= !["ok", "reduced"].includes(STATUSES[read(Report.status)]!);
      },
      this.options.kernels,
    );
    return { weights: [...nodes.weights.subarray(0, used)], abscissas: [...nodes.abscissas.subarray(0, used)] };
  }
}

/** How many of the leading moments the nodes give back, to the digits that conditioning leaves. */
function countReproduced(moments: Float64Array, exponents: number[][], leaves: Tree["leaves"]): number {
  const reach = exponents[0]!.map((_, axis) => Math.max(0, ...leaves.map(({ point }) => Math.abs(point[axis]!))));
  const monomial = (point: number[], powers: number[]): number =>
    powers.reduce((product, k, axis) => product * power(point[axis]!, k), 1);
  const failing = exponents.findIndex((powers, index) => {
    const sum = leaves.reduce((total, { weight, point }) => total + weight * monomial(point, powers), 0);
    return !(Math.abs(sum - moments[index]!) <= 1e-7 * moments[0]! * monomial(reach, powers));
  });
  return failing < 0 ? exponents.length : failing;
}

export function prepareCqmom(options: MultivariateOptions): Inverter {
  const { nodes: counts, support: supports } = options;
  if (!(counts instanceof Array) || counts.length < 2 || counts.length > 3)
    throw badArgument("cqmom needs nodes for each of 2 or 3 variables, such as [2, 2].");
  if (supports !== undefined && !(supports instanceof Array && supports.length === counts.length))
    throw badArgument("cqmom needs a support for each variable.");
  supports?.forEach(endsOf);
  const order = permutation(options.order, counts.length);
  const variables = order.map((axis) => ({
    nodes: wholeNumber("Each entry of nodes", counts[axis], 1, MAX_NODES_A_VARIABLE),
    support: supports?.[axis] ?? "real",
  }));
  const ordered = exponentsOf(variables.map(({ nodes }) => nodes)),
    set = new MomentSet(ordered);
  const toCaller = (values: number[]): number[] => values.map((_, axis) => values[order.indexOf(axis)]!);
  const nodes = variables.reduce((product, variable) => product * variable.nodes, 1);

  const invertOne = (moments: Float64Array, index: number, result: BatchInversion): void => {
    const tree = new Tree(variables, options);
    const finite = moments.every(Number.isFinite),
      empty = moments.every((moment) => moment === 0);
    const moment: Conditional = (powers) => ({
      value: moments[set.indexOf(powers)!]!,
      size: Math.abs(moments[set.indexOf(powers)!]!),
    });
    if (finite && !empty) tree.grow(moment, []);
    const { leaves } = tree,
      used = leaves.length > 0 ? countReproduced(moments, ordered, leaves) : 0;
    const complete = leaves.length === nodes && used === set.count;
    result.status[index] = !finite
      ? "invalid"
      : empty
        ? "empty"
        : tree.unrealizable
          ? "unrealizable"
          : complete
            ? "ok"
            : "reduced";
    result.nodesUsed[index] = leaves.length;
    result.momentsUsed[index] = used;
    for (let node = 0; node < nodes; node++) {
      result.weights[index * nodes + node] = leaves[node]?.weight ?? 0;
      result.abscissas.set(toCaller(leaves[node]?.point ?? order.map(() => 0)), (index * nodes + node) * order.length);
    }
  };
  return {
    exponents: ordered.map(toCaller),
    nodes,
    invert(table, result) {
      for (let index = 0; index < result.status.length; index++)
        invertOne(table.subarray(index * set.count, (index + 1) * set.count), index, result);
    },
  };
}
