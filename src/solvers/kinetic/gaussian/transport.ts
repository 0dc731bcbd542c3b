// The fluxes of a Gaussian method along one axis, with what its sides add to them.
import type { Arrays } from "../../../mesh/cartesian.js";
import { caseError } from "../../../runtime/errors.js";
import type { Job } from "../../../runtime/runtime.js";
import { TILE } from "../../../runtime/wasm.js";
import { slopesOf } from "../node-transport.js";
import type { Parts } from "../schemes.js";
import { SideFluxes } from "../side-fluxes.js";
import type { MixtureClosure } from "./closure.js";

export class AxisTransport {
  /** Of the last `evaluate`: the bound on the speeds, its cell or -1 for an inlet, and the cells of the limiter and the guard. */
  speed = 0;
  fastestAt = -1;
  limited = 0;
  repaired = 0;
  readonly sides: SideFluxes;
  private readonly sweep: Job<"sweepMixtures">;
  /** How far the fastest may move in a stable step. */
  private readonly reach: number;

  constructor(
    { mesh, problem, closure, sides }: Parts<MixtureClosure>,
    readonly axis: number,
    rates: Arrays,
  ) {
    const { runtime, stride, tiles, dimensions } = mesh,
      { set, block, fluxRows } = closure,
      { limiter, peak } = slopesOf(problem, "minmod"),
      distance = Math.ceil(mesh.steps[axis]! / TILE);
    if (problem.config.scheme.velocity_slopes && peak > 1)
      throw caseError(["scheme", "velocity_slopes"], "this is for the closures with two nodes");
    this.reach = mesh.spacing[axis]! / peak;
    const [inverseX = 0, inverseY = 0] = mesh.spacing.map((spacing) => 1 / spacing);
    const shared = {
      closure: block.pointer,
      settings: block.pointer,
      moments: 0,
      projected: 0,
      rates: rates.pointer,
      inside: mesh.inside.pointer,
      stride,
      tiles,
      dimensions,
      axis,
      distance,
      neighbour: 8 * mesh.steps[axis]!,
      inverseX,
      inverseY,
      inverseZ: 0,
      limiter,
      slopesVelocities: false,
      inward: 0,
    };
    this.sweep = runtime.job("sweepMixtures", shared, {
      items: tiles,
      scratchRows: (2 * distance + 1) * (2 * set.count + 1) + fluxRows,
      nanoseconds: 2 * closure.nanoseconds,
    });
    const own = sides.faces.filter(({ side }) => side.axis === axis);
    this.sides = new SideFluxes(closure, own, rates, (place, items) =>
      runtime.job(
        "addMixtureInflow",
        { ...shared, ...place },
        { items, scratchRows: 2 * set.count + fluxRows, nanoseconds: 0 },
      ),
    );
  }

  /** Writes `projected` and the rates for a state with filled ghost cells, and returns the step at a CFL number of 1. */
  evaluate(moments: Arrays, projected: Arrays, isSecondStage: boolean): number {
    this.sweep.parameters.moments = moments.pointer;
    this.sweep.parameters.projected = projected.pointer;
    const { highest, highestAt, count, repairs } = this.sweep.run(),
      entering = this.sides.highest();
    this.speed = Math.max(highest, entering);
    this.fastestAt = highest > entering ? highestAt : -1;
    this.limited = count;
    this.repaired = repairs;
    this.sides.balance(isSecondStage);
    return this.stepAt(this.speed);
  }

  stepAt(speed: number): number {
    return this.reach / speed;
  }
}
