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
  private readonly sweeps: Job<"sweep">[];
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
      axis: 0,
      distance: 1,
      inverseX,
      inverseY,
      inverseZ,
      limiter,
      slopesVelocities,
    };
    // The last axis needs the most scratch; asking for it first saves the others from taking their own.
    this.sweeps = mesh.spacing
      .map((_, turn) => {
        const axis = dimensions - 1 - turn,
          distance = Math.ceil(mesh.steps[axis]! / TILE),
          ring = 2 * distance + 1;
        const scratchRows =
          ring * (2 * count + 1) + (order === 1 ? 1 : ring + 4) * (nodeRows + 1) + 2 * count + workRows;
        return runtime.job(
          "sweep",
          { ...shared, axis, distance },
          { items: tiles, scratchRows, nanoseconds: 2 * closure.nanoseconds },
        );
      })
      .reverse();

    this.sides = new SideFluxes(closure, faces, rates, (place, items) =>
      runtime.job(
        "addInflow",
        { ...shared, ...place },
        { items, scratchRows: 3 + 2 * count + nodeRows + workRows, nanoseconds: 0 },
      ),
    );
  }

  evaluate(moments: Arrays, projected: Arrays, isSecondStage: boolean): void {
    let emptying = 0;
    this.speed = this.repairs = 0;
    for (const job of this.sweeps) {
      job.parameters.moments = moments.pointer;
      job.parameters.projected = projected.pointer;
      const { highest, highestAt, lowest, repairs } = job.run();
      if (highest > emptying) this.fastestAt = highestAt;
      emptying = Math.max(emptying, highest);
      this.speed = Math.max(this.speed, -lowest);
      this.repairs += repairs;
    }
    const entering = this.sides.highest();
    if (entering > emptying) this.fastestAt = -1;
    this.stable = 1 / (this.peak * Math.max(emptying, entering));
    this.sides.balance(isSecondStage);
  }

  describeLimit(): string {
    return this.fastestAt < 0
      ? "the speed of the inflow"
      : `nodes of speeds up to ${brief(this.speed)} in ${this.mesh.describeCell(this.fastestAt)}`;
  }
}
