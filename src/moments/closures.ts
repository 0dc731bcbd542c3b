// The node-based closures of the kinetic equation: their moments and nodes. Both the solver and `invert` start here.
import { ClosureKind } from "../generated/moments.js";
import { MomentSet } from "./moment-set.js";

export type ClosureName = "monokinetic" | "two-node" | "thirteen-moment" | "third-order" | "chyqmom";

/** The closures whose nodes are Gaussians. They have one or two components. */
export type MixtureName = "gaussian-eqmom" | "multi-gaussian";

export interface ClosureShape {
  kind: number;
  set: MomentSet;
  nodes: number;
}

/** For each order from 1 on: all its moments, or the pure ones only. As assembly/closures/central.ts expects them. */
type Orders = ("all" | "pure")[];

interface Definition {
  kind: number;
  orders: Orders;
  /** In two components, these follow: first those that the inversion keeps. As assembly/gaussian/table.ts expects them. */
  mixed?: string;
  nodes: (components: number) => number;
}

const mixture = (kind: number, mixed: string): Definition => ({
  kind,
  orders: ["all", "all", "pure", "pure"],
  mixed,
  nodes: (components) => 2 * components,
});

const CLOSURES: Record<ClosureName | MixtureName, Definition> = {
  monokinetic: { kind: ClosureKind.monokinetic, orders: ["all"], nodes: () => 1 },
  "two-node": { kind: ClosureKind.twoNode, orders: ["all", "pure", "pure"], nodes: () => 2 },
  "thirteen-moment": { kind: ClosureKind.thirteenMoment, orders: ["all", "all", "pure"], nodes: () => 2 },
  "third-order": {
    kind: ClosureKind.thirdOrder,
    orders: ["all", "all", "all"],
    nodes: (components) => 1 << components,
  },
  chyqmom: {
    kind: ClosureKind.chyqmom,
    orders: ["all", "all", "pure", "pure"],
    nodes: (components) => [3, 9, 27][components - 1]!,
  },
  "gaussian-eqmom": mixture(ClosureKind.gaussianEqmom, "12 13 14 21 31 41"),
  "multi-gaussian": mixture(ClosureKind.multiGaussian, "12 13 22 21 31"),
};

/** The ways of sharing a total among the variables, those with more for the earlier ones first. */
function sharings(total: number, variables: number): number[][] {
  if (variables === 1) return [[total]];
  return Array.from({ length: total + 1 }, (_, rest) =>
    sharings(rest, variables - 1).map((powers) => [total - rest, ...powers]),
  ).flat();
}

const shapes = new Map<string, ClosureShape>();

export function closureShape(name: ClosureName | MixtureName, components: number): ClosureShape {
  const key = name + components;
  if (!shapes.has(key)) shapes.set(key, newShape(name, components));
  return shapes.get(key)!;
}

function newShape(name: ClosureName | MixtureName, components: number): ClosureShape {
  const { kind, orders, mixed, nodes } = CLOSURES[name];
  const exponents = ["all", ...orders].flatMap((which, order) =>
    sharings(order, components).filter((powers) => which === "all" || powers.includes(order)),
  );
  if (mixed && components === 2) exponents.push(...mixed.split(" ").map((powers) => [...powers].map(Number)));
  return { kind, set: new MomentSet(exponents), nodes: nodes(components) };
}

/** The fields of `Closure` in assembly/closures/closure.ts, with no variant and no limit. */
export function closureParameters({ kind, set, nodes }: ClosureShape, order: readonly number[] = [0, 1, 2]) {
  return {
    kind,
    components: set.dimensions,
    count: set.count,
    nodes,
    alternative: false,
    order: order.reduce((bits, axis, level) => bits | (axis << (2 * level)), 0),
    vacuum: 0,
    cold: LEAST_VARIANCE,
    speedLimit: Infinity,
    limitStart: Infinity,
    limitEnd: Infinity,
    alignment: 0,
    frame: 0,
    scale: 1,
    lattice: 0,
    n: nodes - 1,
    gamma: 0,
    centred: false,
  };
}

/** Keeps the fourth power of a deviation from underflowing. */
export const LEAST_VARIANCE = 1e-100;

/** The `speedLimit` of a mixture that has none. Infinity would give NaN in a product with 0. */
export const NO_GUARD = 1e60;
