// A moment method, as the kernels see it.
import { ClosureKind } from "../../generated/solvers.js";
import { AXES } from "../../mesh/grid.js";
import {
  type ClosureName,
  type ClosureShape,
  LEAST_VARIANCE,
  closureParameters,
  closureShape,
} from "../../moments/closures.js";
import { lagrange } from "../../moments/cqmom.js";
import { MomentSet } from "../../moments/moment-set.js";
import { isAlternative } from "../../moments/velocity-nodes.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime, SharedBlock } from "../../runtime/runtime.js";
import { type Frame, LAB_FRAME } from "./fields.js";
import type { MethodConfig } from "./schema.js";

export type MomentMethod = Extract<MethodConfig, { name: ClosureName | "hyqmom" | "off-lattice" }>;

/** Densities below this share of the largest in the data are vacuum, and variances below it of the largest squared speed none. */
export const NEGLIGIBLE = 1e-14;
/** CHyQMOM's automatic speed limit, over the largest speed that the data and the forces can give. */
const SPEED_MARGIN = 2;
/** See `Closure.alignment`. */
const ALIGNMENT = 1e-4;

function shapeOf(method: MomentMethod, components: number): ClosureShape {
  if (method.name === "hyqmom")
    return { kind: ClosureKind.hyqmom, set: MomentSet.univariate(2 * method.n + 1), nodes: method.n + 1 };
  if (method.name !== "off-lattice") return closureShape(method.name, components);
  const { length } = method.velocities;
  if (new Set(method.velocities).size < length) throw caseError(["method", "velocities"], "no two may be the same");
  return { kind: ClosureKind.offLattice, set: MomentSet.univariate(length), nodes: length };
}

function orderOf(method: MomentMethod, components: number): number[] | undefined {
  const order = method.name === "third-order" ? method.order?.map((axis) => AXES.indexOf(axis)) : undefined;
  if (order && order.toSorted().join() !== [0, 1, 2].slice(0, components).join()) {
    throw caseError(["method", "order"], `expected each of ${AXES.slice(0, components).join(", ")} once`);
  }
  return order;
}

/** What the model, the sources and the sides ask of any moment method. */
export interface CellClosure {
  readonly set: MomentSet;
  readonly frame: Frame;
  /** Scratch rows, as `Closure` in assembly/closures/closure.ts has them. */
  readonly nodeRows: number;
  readonly workRows: number;
  /** Roughly what inverting and projecting a tile costs. */
  readonly nanoseconds: number;
  /** The kernels' `Closure`. */
  readonly block: { pointer: number };
  readonly vacuum: number;
  /** Sets the thresholds from the largest density and speed that the data has had. */
  scaleTo(density: number, speed: number): void;
}

export class NodeClosure implements CellClosure {
  readonly set: MomentSet;
  readonly nodes: number;
  readonly frame: Frame = LAB_FRAME;
  readonly nodeRows: number;
  readonly workRows: number;
  readonly nanoseconds: number;
  readonly block: SharedBlock<"Closure">;

  constructor(
    runtime: Runtime,
    readonly method: MomentMethod,
    components: number,
  ) {
    const shape = shapeOf(method, components),
      values = closureParameters(shape, orderOf(method, components));
    this.set = shape.set;
    this.nodes = shape.nodes;
    this.nodeRows = 1 + 4 * shape.nodes + (method.name === "chyqmom" ? 2 : 0);
    this.workRows = 80 + 5 * shape.set.count;
    this.nanoseconds = 100 + 4 * shape.nodes * shape.set.count;
    if (method.name === "thirteen-moment" || method.name === "third-order")
      values.alternative = isAlternative(method.name, method.variant);
    if (method.name === "chyqmom") values.alternative = method.fourth_moments === "conserved";
    if (method.name === "off-lattice") {
      const { velocities } = method;
      values.lattice = runtime.doubles([
        ...velocities,
        ...velocities.flatMap((_, node) => lagrange(velocities, node)),
      ]).pointer;
    }
    if (method.name === "hyqmom") {
      const { n, gamma, variant, reference_velocity: velocity, velocity_scale: scale } = method,
        centred = variant === "2018";
      if (n !== 2 && (gamma !== 0 || centred))
        throw caseError(["method", centred ? "variant" : "gamma"], "this closure exists for n = 2 only");
      if (gamma !== 0 && centred) throw caseError(["method", "gamma"], "the 2018 closure is no member of this family");
      this.frame = { velocity, scale };
      Object.assign(values, { gamma, centred, frame: velocity, scale });
    }
    values.alignment = ALIGNMENT;
    this.block = runtime.block("Closure", values);
  }

  get vacuum(): number {
    return this.block.values.vacuum;
  }

  scaleTo(density: number, speed: number): void {
    const { values } = this.block,
      limit = this.method.name === "chyqmom" ? this.method.speed_limit : "none";
    values.vacuum = NEGLIGIBLE * density;
    values.cold = NEGLIGIBLE * speed * speed + LEAST_VARIANCE;
    values.speedLimit = limit === "none" ? Infinity : limit === "auto" ? SPEED_MARGIN * speed || Infinity : limit;
    this.block.write();
  }
}
