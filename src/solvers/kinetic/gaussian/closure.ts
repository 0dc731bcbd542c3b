// A Gaussian method, as the kernels see it.
import {
  LEAST_VARIANCE,
  type MixtureName,
  NO_GUARD,
  closureParameters,
  closureShape,
} from "../../../moments/closures.js";
import { hermiteRule } from "../../../moments/mixture.js";
import type { MomentSet } from "../../../moments/moment-set.js";
import { caseError } from "../../../runtime/errors.js";
import type { Runtime, SharedBlock } from "../../../runtime/runtime.js";
import { LAB_FRAME } from "../fields.js";
import { type CellClosure, NEGLIGIBLE } from "../node-closure.js";
import type { Problem } from "../problem.js";
import type { MethodConfig } from "../schema.js";

export type MixtureMethod = Extract<MethodConfig, { name: MixtureName }>;

/** Densities below this share of the largest in the data are vacuum. The further a tail is followed, the faster it is. */
const VACUUM = 1e-12;
/** The automatic limiter, over the largest speed that the data and the forces can give. Two true streams never reach it. */
const AUTOMATIC = [2, 3] as const;

export class MixtureClosure implements CellClosure {
  readonly set: MomentSet;
  /** The Gaussians in a cell. */
  readonly nodes: number;
  readonly frame = LAB_FRAME;
  readonly nodeRows: number;
  readonly workRows = 144;
  /** Scratch rows for inverting a tile and finding its fluxes, as assembly/gaussian/sweep.ts has them. */
  readonly fluxRows: number;
  readonly nanoseconds: number;
  readonly block: SharedBlock<"MixtureSettings">;
  /** The speed that isothermal collisions give. */
  private readonly thermal: number;

  constructor(
    runtime: Runtime,
    readonly method: MixtureMethod,
    { components, collisions, grid }: Problem,
  ) {
    const { limiter, secondary: points } = method,
      shape = closureShape(method.name, components),
      fluxNodes = method.name === "multi-gaussian" ? method.nodes : 0;
    if (typeof limiter !== "string" && !(limiter[1]! > limiter[0]!))
      throw caseError(
        ["method", "limiter"],
        `its second speed must be above its first, but they are ${limiter.join(" and ")}`,
      );
    this.set = shape.set;
    this.nodes = shape.nodes;
    this.nodeRows = 1 + 4 * shape.nodes;
    this.fluxRows = 66 + Math.max(130, 22 * fluxNodes + 7);
    this.nanoseconds = (60 + 20 * fluxNodes) * shape.set.count;
    this.thermal = 3 * Math.sqrt(collisions?.fixed ?? 0);
    const { weights, abscissas } = hermiteRule(points),
      hermite = runtime.doubles([...weights, ...abscissas]).pointer;
    // On a line no sweep conditions on v, and a second order would only wear down the moments of multi-gaussian.
    const conditionings = method.name === "multi-gaussian" ? grid.cells.length : components;
    this.block = runtime.block("MixtureSettings", {
      ...closureParameters(shape),
      alternative: grid.cells.length > 1,
      fluxNodes,
      conditionings,
      points,
      hermite,
    });
  }

  get vacuum(): number {
    return this.block.values.vacuum;
  }

  scaleTo(density: number, dataSpeed: number): void {
    const { values } = this.block,
      { limiter } = this.method,
      speed = dataSpeed + this.thermal;
    values.vacuum = VACUUM * density;
    values.cold = NEGLIGIBLE * speed * speed + LEAST_VARIANCE;
    values.limitStart = typeof limiter === "string" ? AUTOMATIC[0] * speed || NO_GUARD / 2 : limiter[0]!;
    values.limitEnd = values.speedLimit = typeof limiter === "string" ? AUTOMATIC[1] * speed || NO_GUARD : limiter[1]!;
    // The guard of the conditional moments stays: without it no run in two components lasts.
    if (limiter === "none") values.limitStart = values.limitEnd = Infinity;
    this.block.write();
  }
}
