// Kinetic fluxes for any node-based closure, with what the sides add to them.
import { Limiter } from "../../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { power } from "../../moments/binomial.js";
import { caseError } from "../../runtime/errors.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import { type SideFaces, idleInletWarning } from "./faces.js";
import type { NodeClosure } from "./node-closure.js";
import { type DataScale, PopulationSampler, usesTime } from "./populations.js";
import type { Problem } from "./problem.js";

/** The streams of one side. */
class Inlet {
  readonly fluxes: Arrays;
  readonly usesTime: boolean;
  /** The mass that enters in unit time, and the largest share of a node that would leave a cell in it. */
  flow = 0;
  emptying = 0;
  private readonly moments: Arrays;
  private readonly sampler: PopulationSampler;
  private readonly job: Job<"addInflow">;

  constructor(
    readonly faces: SideFaces,
    closure: NodeClosure,
    sweep: KernelParameters<"sweep">,
  ) {
    const { mesh, side } = faces,
      { count } = closure.set;
    this.usesTime = side.streams.some(usesTime);
    this.fluxes = mesh.allocate(count);
    this.moments = mesh.allocate(count);
    this.sampler = new PopulationSampler(mesh, closure.set, closure.frame, side.streams);
    this.job = mesh.runtime.job(
      "addInflow",
      {
        ...sweep,
        axis: side.axis,
        inward: side.isHigh ? -1 : 1,
        moments: this.moments.pointer,
        rates: this.fluxes.pointer,
        inside: mesh.inside.pointer,
        stride: mesh.stride,
      },
      { items: mesh.tiles, scratchRows: 3 + 2 * count + closure.nodeRows + closure.workRows, nanoseconds: 0 },
    );
  }

  /** Widens `scale` by the streams, and calls `rescale` before their nodes are found. */
  sample(time: number, scale: DataScale, rescale: () => void): void {
    this.fluxes.values.fill(0);
    this.emptying = 0;
    for (const stream of this.faces.side.streams) {
      this.moments.values.fill(0);
      this.sampler.add(stream, time, this.moments, scale);
      rescale();
      this.emptying = Math.max(this.emptying, this.job.run().highest);
    }
    this.flow = this.faces.mesh.measure(this.fluxes).integral;
  }
}

export class NodeTransport {
  /** Of the last `evaluate`: the step at a CFL number of 1, the largest speed along an axis, and the inversion's repairs. */
  stable = Infinity;
  speed = 0;
  repairs = 0;
  private fastestAt = -1;
  private readonly sweeps: Job<"sweep">[];
  private readonly inlets: Inlet[] = [];
  private readonly balances: Job<"balanceSide">[];
  /** How much more than its mean a cell can hold at a face. */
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
    const {
      order,
      limiter = closure.method.name === "thirteen-moment" ? "superbee" : "minmod",
      velocity_slopes = false,
    } = problem.config.scheme;
    const slopesVelocities = velocity_slopes && order === 2;
    if (slopesVelocities && closure.nodes !== 2)
      throw caseError(["scheme", "velocity_slopes"], "this is for the closures with two nodes");
    this.peak = order === 1 ? 1 : limiter === "minmod" ? 1.5 : 2;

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
      limiter: order === 1 ? Limiter.none : Limiter[limiter],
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

    this.balances = faces.map((own) => {
      const { axis, returned, normal, tangential, streams } = own.side;
      const inlet = streams.length > 0 ? new Inlet(own, closure, shared) : undefined;
      if (inlet) this.inlets.push(inlet);
      const factors = set.exponents.map((powers) =>
        powers.reduce((factor, k, i) => factor * power(i === axis ? -normal : tangential, k), returned),
      );
      return runtime.job(
        "balanceSide",
        {
          ...own.parameters,
          count,
          rates: rates.pointer,
          stride,
          returned: runtime.doubles(factors).pointer,
          inflow: inlet?.fluxes.pointer ?? 0,
          arriving: own.arriving.pointer,
          kept: 0,
          added: 1,
        },
        { items: count, nanoseconds: 2 * own.parameters.along * own.parameters.across },
      );
    });
  }

  get usesTime(): boolean {
    return this.inlets.some((inlet) => inlet.usesTime);
  }

  /** The mass that enters in unit time. */
  get inflow(): number {
    return this.inlets.reduce((sum, inlet) => sum + inlet.flow, 0);
  }

  sampleInlets(time: number, all: boolean, scale: DataScale, rescale: () => void): void {
    for (const inlet of this.inlets) if (all || inlet.usesTime) inlet.sample(time, scale, rescale);
  }

  /** Writes `projected` and `rates` for a state with filled ghost cells. A second stage is averaged into the sides' fluxes. */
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
    for (const inlet of this.inlets) {
      if (inlet.emptying > emptying) this.fastestAt = -1;
      emptying = Math.max(emptying, inlet.emptying);
    }
    this.stable = 1 / (this.peak * emptying);
    for (const job of this.balances) {
      job.parameters.kept = isSecondStage ? 0.5 : 0;
      job.parameters.added = 1 - job.parameters.kept;
      job.run();
    }
  }

  describeLimit(): string {
    return this.fastestAt < 0
      ? "the speed of the inflow"
      : `nodes of speeds up to ${brief(this.speed)} in ${this.mesh.describeCell(this.fastestAt)}`;
  }

  warnings(): string[] {
    return this.inlets
      .filter((inlet) => !inlet.usesTime && inlet.flow === 0)
      .map((inlet) => idleInletWarning(inlet.faces.side));
  }
}
