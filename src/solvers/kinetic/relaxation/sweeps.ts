// The transport of the relaxation method along one axis at a time, in one stage or two.
import { Limiter } from "../../../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../../../mesh/cartesian.js";
import { ghostFiller } from "../../../mesh/ghosts.js";
import type { Block } from "../../../runtime/heap.js";
import type { Job, KernelParameters } from "../../../runtime/runtime.js";
import { brief } from "../../../runtime/words.js";
import { runFailure } from "../../step-rule.js";
import type { SideFaces } from "../faces.js";
import { GAUSSIAN_ROWS } from "../populations.js";
import type { Problem } from "../problem.js";
import { RelaxationSide } from "./sides.js";
import type { Spray } from "./spray.js";

/** An internal energy this far below 0, over the square of the fastest wave, means that the step was too long. */
const DEFICIT = 0.01;

export const NO_ANSWER = "method.equation_of_state gives no finite pressure and real speed of sound";

export class Sweeps {
  /** The primitives, then the fluxes. Between steps they are free. */
  readonly work: Arrays;
  /** What the kernels over the mesh share. */
  readonly pass: Pick<KernelParameters<"relaxationUpdate">, "spray" | "primitives" | "inside" | "stride">;
  readonly sides: RelaxationSide[];
  /** Since `reset`: the largest wave speed over the spacing, the largest speed, and the energies that were repaired. */
  rate = 0;
  speed = 0;
  repairs = 0;
  private fastestAt: number | RelaxationSide = 0;
  private readonly stage?: Arrays;
  private readonly fillGhosts: (arrays: number) => void;
  private readonly fluxes: Job<"relaxationFluxes">;
  private readonly update: Job<"relaxationUpdate">;

  constructor(
    private readonly mesh: CartesianMesh,
    { config, components, sides }: Problem,
    private readonly spray: Spray,
    faces: SideFaces[],
  ) {
    const { runtime, stride, tiles } = mesh,
      { order, limiter = "minmod" } = config.scheme,
      { scratchRows, method } = spray,
      isKinetic = method.flux === "bouchut",
      count = components + 3;
    this.work = mesh.allocate(Math.max(2 * count, GAUSSIAN_ROWS + 1));
    if (order === 2 && !isKinetic) this.stage = mesh.allocate(components + 2);
    const fluxes = this.work.array(count).pointer,
      arrays = { spray: spray.block.pointer, primitives: this.work.pointer, stride };
    this.pass = { ...arrays, inside: mesh.inside.pointer };
    this.sides = faces.map((own) => new RelaxationSide(own, spray, { ...arrays, fluxes }));
    this.fillGhosts = ghostFiller(
      mesh,
      count,
      sides.map((side) => side.ghost),
    );
    const shared = { ...this.pass, fluxes, distance: 0, ratio: 0 };
    this.fluxes = runtime.job(
      "relaxationFluxes",
      {
        ...shared,
        axis: 0,
        limiter: order === 1 ? Limiter.none : Limiter[limiter],
        flattensPeaks: method.flatten_peaks,
        isKinetic,
      },
      { items: tiles, scratchRows, nanoseconds: 200 * order },
    );
    this.update = runtime.job(
      "relaxationUpdate",
      { ...shared, start: 0, earlier: 0, result: 0, heated: mesh.allocate(1).pointer, deficit: 0 },
      { items: tiles, scratchRows, nanoseconds: 150 },
    );
  }

  reset(): void {
    this.rate = this.speed = this.repairs = 0;
  }

  /**
   * Advances `cells`, whose primitives are in `work`, along one axis. It gives up, and says why, if a cell goes wrong or
   * the CFL number passes `most`.
   */
  sweep(axis: number, cells: Arrays, dt: number, most: number): string | undefined {
    const { stage } = this;
    for (const isSecond of stage ? [false, true] : [false]) {
      this.findFluxes(axis, dt, isSecond);
      if (dt * this.rate > most) return `the step is too long for ${this.describeLimit()}`;
      const fault = isSecond ? this.apply(stage!, cells, cells) : this.apply(cells, undefined, stage ?? cells);
      if (fault) return fault;
    }
    return undefined;
  }

  /** Writes the fluxes along an axis, and notes their waves. */
  findFluxes(axis: number, dt: number, isSecond: boolean): void {
    const spacing = this.mesh.spacing[axis]!,
      { parameters } = this.fluxes;
    parameters.axis = axis;
    parameters.distance = 8 * this.mesh.steps[axis]!;
    parameters.ratio = dt / spacing;
    this.fillGhosts(this.work.pointer);
    const { highest, highestAt } = this.fluxes.run();
    this.note(highest, spacing, highestAt);
    for (const own of this.sides) {
      const { side, mesh } = own.faces;
      if (side.axis !== axis) continue;
      own.job.parameters.kept = isSecond ? 0.5 : 0;
      const tally = own.job.run();
      if (tally.fault < Infinity) throw runFailure(`${NO_ANSWER} in ${mesh.describeCell(tally.fault)}`);
      own.isIdle = side.streams.length > 0 && !own.usesTime && tally.lowest === 0;
      this.note(tally.highest, spacing, own);
    }
  }

  describeLimit(): string {
    const { fastestAt } = this,
      place =
        typeof fastestAt === "number" ? `in ${this.mesh.describeCell(fastestAt)}` : `at ${fastestAt.faces.side.name}`;
    return `waves of speeds up to ${brief(this.speed)} ${place}`;
  }

  private note(speed: number, spacing: number, place: number | RelaxationSide): void {
    if (speed / spacing > this.rate) this.fastestAt = place;
    this.rate = Math.max(this.rate, speed / spacing);
    this.speed = Math.max(this.speed, speed);
  }

  private apply(start: Block, earlier: Block | undefined, result: Block): string | undefined {
    const { parameters } = this.update;
    parameters.distance = this.fluxes.parameters.distance;
    parameters.ratio = this.fluxes.parameters.ratio;
    parameters.start = start.pointer;
    parameters.earlier = earlier?.pointer ?? 0;
    parameters.result = result.pointer;
    // A user's law may do work that its energy does not pay for, as one of the density alone does.
    parameters.deficit = this.spray.method.equation_of_state ? Infinity : DEFICIT * this.speed * this.speed;
    const { fault, count, repairs } = this.update.run();
    this.repairs += repairs;
    if (fault === Infinity) return undefined;
    const cause = count > 0 ? NO_ANSWER : "the density or the internal energy is negative or not finite";
    return `${cause} in ${this.mesh.describeCell(fault)}`;
  }
}
