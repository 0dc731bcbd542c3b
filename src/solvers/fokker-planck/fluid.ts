// The incompressible gas among the particles: a viscous step and a projection, each with its share of the drag.
import { ZERO } from "../../case/field.js";
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { FieldReader } from "../../mesh/checked-field.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { tilesAround } from "../../mesh/span.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { Vectors } from "../linear/vectors.js";
import { runFailure } from "../step-rule.js";
import { Evolving, type Stage } from "./multistep.js";
import type { Problem } from "./problem.js";
import { ViscousStep, fillFaces, worstCell } from "./viscous-step.js";
import { WidePoisson } from "./wide-poisson.js";

export class Fluid {
  /** The velocity, and div(u u). */
  readonly state: Evolving;
  /** Over the gas's density. */
  readonly pressure: Block;
  /** The most cells that the gas crosses in unit time, and the pressure's iterations so far. */
  readonly numbers = { gas_crossing: 0, pressure_iterations: 0 };
  readonly vectors: Vectors;
  private readonly correction: Block;
  private readonly viscous: ViscousStep;
  private readonly poisson: WidePoisson;
  private readonly open: Arrays;
  private readonly fillGhosts: (array: number) => void;
  private readonly initial: ((time: number) => Float64Array)[];
  private readonly drag: KernelParameters<"startViscousStep">;
  private readonly projection: KernelParameters<"pushByGradient">;
  private readonly convection: Job<"findConvection">;
  private readonly jobs: Record<"viscous" | "projection" | "divergence" | "push", Pick<Job<"pushByGradient">, "run">>;
  private crossing = 0;

  constructor(
    private readonly mesh: CartesianMesh,
    private readonly problem: Problem,
    reader: FieldReader,
  ) {
    const { runtime, spacing } = mesh,
      { periodic, config } = problem,
      { first, count } = tilesAround(mesh, 0),
      work = { items: count, nanoseconds: 60 },
      mobility = mesh.allocate(1);
    this.state = new Evolving(mesh, "gas", 4);
    this.pressure = mesh.allocate(1);
    this.correction = mesh.allocate(1);
    this.open = mesh.allocate(2);
    this.vectors = new Vectors(runtime, mesh.tiles);
    this.viscous = new ViscousStep(mesh, problem, this.vectors);
    this.poisson = new WidePoisson(mesh, periodic, mobility, this.correction);
    this.fillGhosts = ghostFiller(
      mesh,
      1,
      periodic.flatMap((wraps) => (wraps ? ["wrap", "wrap"] : ["copy", "copy"])),
    );
    this.initial = [0, 1].map((axis) => reader.prepare(config.gas.velocity?.[axis] ?? ZERO, ["gas", "velocity", axis]));
    const centred = runtime.block("CentredMesh", {
      inside: mesh.inside.pointer,
      open: this.open.pointer,
      stride: mesh.stride,
      pitch: 8 * mesh.steps[1]!,
      inverseX: 1 / spacing[0]!,
      inverseY: 1 / spacing[1]!,
      firstTile: first,
    }).pointer;
    this.drag = {
      ...{
        mesh: centred,
        loading: problem.loading,
        dragTime: 0,
        dt: 0,
        share: 0,
        particles: 0,
        velocity: 0,
        pressure: 0,
      },
      convection: this.state.ahead.array(2).pointer,
      pull: this.viscous.pull.pointer,
      shift: this.viscous.shift.pointer,
      sides: this.viscous.sides.pointer,
      mobility: mobility.pointer,
    };
    this.projection = {
      mesh: centred,
      velocity: 0,
      mobility: mobility.pointer,
      dt: 0,
      values: this.correction.pointer,
    };
    const isLimited = config.scheme.limiter !== "none";
    this.convection = runtime.job(
      "findConvection",
      { mesh: centred, velocity: 0, density: 0, isLimited, rates: 0, momentum: 0 },
      work,
    );
    this.jobs = {
      viscous: runtime.job("startViscousStep", this.drag, work),
      projection: runtime.job("startProjection", this.drag, work),
      divergence: runtime.job("findCentredDivergence", this.projection, work),
      push: runtime.job("pushByGradient", this.projection, work),
    };
  }

  /** Leaves the first state in `state.next`. */
  start(): void {
    const { next } = this.state;
    fillFaces(this.mesh, this.open, (axis, isSide) => Number(!isSide || this.problem.periodic[axis]));
    this.viscous.start();
    for (const [axis, read] of this.initial.entries()) this.mesh.write(next.array(axis), read(0));
    this.numbers.gas_crossing = this.convect(next.array(2));
  }

  /** Leaves the new state in `state.next`. See `SplitDrag` for the rest. */
  step(stage: Stage, particles: Arrays, dragTime: Block, share: number): void {
    const { state, drag, projection, jobs } = this,
      { next } = state;
    state.blend(next, stage.lead);
    this.viscous.moveWalls(stage.endTime);
    this.fillGhosts(this.pressure.pointer);
    drag.dt = projection.dt = stage.dt;
    drag.velocity = projection.velocity = next.pointer;
    drag.share = share;
    drag.particles = particles.pointer;
    drag.dragTime = dragTime.pointer;
    drag.pressure = stage.isSecondOrder ? this.pressure.pointer : 0;
    jobs.viscous.run();
    this.viscous.solve(next);
    jobs.projection.run();

    this.fillVelocityGhosts();
    const scale = jobs.divergence.run().highest;
    if (!this.poisson.solve(this.problem.config.scheme.tolerance * scale))
      throw runFailure(
        `the gas's pressure did not converge, and is largest in ${worstCell(this.mesh, this.correction)}`,
      );
    this.fillGhosts(this.correction.pointer);
    jobs.push.run();
    this.crossing = this.convect(next.array(2));
    const fault = Math.max(...[0, 1].map((axis) => this.mesh.firstNotFinite(next.array(axis))));
    if (fault >= 0) throw runFailure(`the gas's velocity is no longer finite in ${this.mesh.describeCell(fault)}`);
  }

  /** Call it when the whole step has succeeded. */
  accept(stage: Stage): void {
    this.vectors.add(this.pressure, Number(stage.isSecondOrder), this.pressure, 1, this.correction);
    this.numbers.gas_crossing = this.crossing;
    this.numbers.pressure_iterations += this.poisson.iterations;
  }

  /** The rates of `findConvection` by the velocity of `state.next`. Returns the cells that it crosses in unit time. */
  convect(rates: Block, density?: Block, momentum?: Block): number {
    const { parameters } = this.convection;
    this.fillVelocityGhosts();
    if (density) this.fillGhosts(density.pointer);
    parameters.velocity = this.state.next.pointer;
    parameters.density = density?.pointer ?? 0;
    parameters.rates = rates.pointer;
    parameters.momentum = momentum?.pointer ?? 0;
    return this.convection.run().highest;
  }

  private fillVelocityGhosts(): void {
    for (const axis of [0, 1]) this.fillGhosts(this.state.next.array(axis).pointer);
  }
}
