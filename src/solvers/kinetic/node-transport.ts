// Kinetic fluxes for any node-based closure, with what the sides add to them.
import { Limiter } from "../../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";

import { caseError } from "../../runtime/errors.js";
import type { Job } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import type { SideFaces } from "./faces.js";
import type { NodeClosure } from "./node-closure.js";
import type { Problem } from "./problem.js";
import type { Transport } from "./schemes.js";
import { SideFluxes } from "./side-fluxes.js";

/** The kernels' `Limiter`, and how much more than its mean a cell can then hold at a face. */
export function slopesOf({ config }: Problem, usual: "minmod" | "superbee"): { limiter: number; peak: number } {
  const { order, limiter = usual } = config.scheme;
  return order === 1
    ? { limiter: Limiter.none, peak: 1 }
    : { limiter: Limiter[limiter], peak: limiter === "minmod" ? 1.5 : 2 };
}

export class NodeTransport implements Transport {
  stable = Infinity;
  speed = 0;
  repairs = 0;
  private fastestAt = -1;
  private readonly sweep: Job<"sweep">;
  readonly sides: SideFluxes;

  private readonly peak: number;

  constructor(
    private readonly mesh: CartesianMesh,
    problem: Problem,
    closure: NodeClosure,
    faces: SideFaces[],
    readonly rates: Arrays,
  ) {
    const { runtime, stride, tiles, dimensions } = mesh,
      { set, nodeRows, workRows } = closure,
      { count } = set;
    const { order, velocity_slopes = false } = problem.config.scheme,
      { limiter, peak } = slopesOf(problem, closure.method.name === "thirteen-moment" ? "superbee" : "minmod");
    const slopesVelocities = velocity_slopes && order === 2;
    if (slopesVelocities && closure.nodes !== 2)
      throw caseError(["scheme", "velocity_slopes"], "this is for the closures with two nodes");
    this.peak = peak;

    const [inverseX = 0, inverseY = 0, inverseZ = 0] = mesh.spacing.map((spacing) => 1 / spacing);
    const shared = {
      closure: closure.block.pointer,
      moments: 0,
      projected: 0,
      rates: rates.pointer,
      inside: mesh.inside.pointer,
      stride,
      tiles,
      dimensions,
      inverseX,
      inverseY,
      inverseZ,
      limiter,
      slopesVelocities,
    };
    const distances = mesh.spacing.map((_, axis) => Math.ceil(mesh.steps[axis]! / TILE)),
      [, distanceY = 0, distanceZ = 0] = distances,
      keepers = closure.method.name === "chyqmom" ? distances : distances.slice(-1);
    const rings = [
      ...distances.map((distance) => (2 * distance + 1) * (2 * count + 1)),
      ...keepers.map((distance) => (2 * (order - 1) * distance + 1) * (nodeRows + 1)),
    ];
    this.sweep = runtime.job(
      "sweep",
      { ...shared, distanceY, distanceZ },
      {
        items: tiles,
        scratchRows: rings.reduce((sum, rows) => sum + rows, 3 * count + 4 * nodeRows + workRows),
        nanoseconds: 2 * dimensions * closure.nanoseconds,
      },
    );

    this.sides = new SideFluxes(closure, faces, rates, (place, items) =>
      runtime.job(
        "addInflow",
        { ...shared, ...place },
        { items, scratchRows: 3 + 2 * count + nodeRows + workRows, nanoseconds: 0 },
      ),
    );
  }

  evaluate(moments: Arrays, projected: Arrays, isSecondStage: boolean): void {
    this.sweep.parameters.moments = moments.pointer;
    this.sweep.parameters.projected = projected.pointer;
    const { highest, highestAt, lowest, repairs } = this.sweep.run(),
      entering = this.sides.highest();
    this.speed = Math.max(0, -lowest);
    this.repairs = repairs;
    this.fastestAt = highest > Math.max(entering, 0) ? highestAt : -1;
    this.stable = 1 / (this.peak * Math.max(0, highest, entering));
    this.sides.balance(isSecondStage);
  }

  describeLimit(): string {
    return this.fastestAt < 0
      ? "the speed of the inflow"
      : `nodes of speeds up to ${brief(this.speed)} in ${this.mesh.describeCell(this.fastestAt)}`;
  }
}
