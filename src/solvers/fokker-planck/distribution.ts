// The particles as a distribution over the mesh and a lattice of velocities.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Chart } from "../../mesh/chart.js";
import type { FieldReader } from "../../mesh/checked-field.js";
import type { Fields } from "../../mesh/fields.js";
import { cellCentre, cellCount } from "../../mesh/grid.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelParameters } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { PhaseSpace, type StageKernel, latticeOf } from "../phase-space.js";
import { runFailure } from "../step-rule.js";
import type { Fluid } from "./fluid.js";
import type { FokkerPlanckConfig } from "./keys.js";
import { Evolving, type Stage } from "./multistep.js";
import type { Particles } from "./particles.js";
import { PhaseWalls } from "./phase-walls.js";
import { initialState } from "./populations.js";
import type { Problem } from "./problem.js";
import { coarsenessWarning, cutOffWarning } from "./warnings.js";

type Options = Extract<FokkerPlanckConfig["method"], { name: "asymptotic-preserving" }>;

export class Distribution implements Particles {
  readonly state: Evolving;
  readonly dragTime: Block;
  readonly numbers = { lost_fraction: 0, velocity_iterations: 0 };
  readonly pressureFactor = 0;
  private readonly space: PhaseSpace;
  /** The same space without its mesh's directions, for gravity alone. */
  private readonly falling?: PhaseSpace;
  private readonly walls: PhaseWalls;
  private readonly sums: Arrays;
  private readonly result: Block;
  private readonly initial: ReturnType<typeof initialState>;
  private readonly readDragTime: (time: number) => Float64Array;
  private readonly streaming: Job<StageKernel>;
  private readonly accelerating?: Job<StageKernel>;
  private readonly summing: Job<"sumDistribution">;
  private readonly solve: KernelParameters<"solveFokkerPlanck">;
  private readonly solving: Job<"solveFokkerPlanck">;
  private readonly measuring: Job<"measureDisequilibrium">;

  constructor(
    private readonly mesh: CartesianMesh,
    private readonly problem: Problem,
    private readonly fluid: Fluid,
    reader: FieldReader,
    private readonly options: Options,
  ) {
    const { runtime } = mesh,
      { lattice, config, gravity } = problem,
      { count } = lattice,
      nodes = latticeOf([lattice, lattice]),
      kernel = config.scheme.limiter === "none" ? "transportPhaseUnlimited" : "transportPhaseVanLeer";
    this.space = new PhaseSpace(mesh, nodes);
    this.state = new Evolving(mesh, "distribution", this.space.count);
    this.walls = new PhaseWalls(this.space, problem);
    this.sums = mesh.allocate(4);
    this.result = mesh.allocate(1);
    this.dragTime = mesh.allocate(1);
    this.initial = initialState(reader, problem);
    this.readDragTime = reader.prepare(config.drag.time, ["drag", "time"], { least: 1e-30, most: 1e30 });
    this.streaming = this.space.stage(kernel);
    if (gravity.some((component) => component !== 0)) {
      const forces = runtime.block("Forces", {
        ...{ law: 0, rate: 0, reynolds: 0, solids: 0, impulse: 0, loading: 0 },
        ...{ gravityX: gravity[0]!, gravityY: gravity[1]!, gravityZ: 0, gas: mesh.allocate(2).pointer },
      });
      this.falling = new PhaseSpace(mesh, nodes);
      Object.assign(this.falling.block.values, { dimensions: 0, forces: forces.pointer, isUniform: true });
      this.accelerating = this.falling.stage(kernel, true);
    }
    const space = this.space.block.pointer,
      items = this.space.tiles,
      scratchRows = Math.ceil((2 * (6 * count + 4 * (count + 1) * (count + 2))) / TILE);
    this.summing = runtime.job(
      "sumDistribution",
      { space, field: 0, moments: this.sums.pointer },
      { items, scratchRows: 32, nanoseconds: 15 * this.space.count },
    );
    this.solve = {
      ...{ space, field: 0, gas: 0, dt: 0, dragTime: this.dragTime.pointer, result: this.result.pointer },
      temperature: config.particles.temperature,
      tolerance: config.scheme.tolerance,
      mostIterations: options.max_iterations,
    };
    const work = { items, scratchRows, nanoseconds: 200 * this.space.count };
    this.solving = runtime.job("solveFokkerPlanck", this.solve, work);
    this.measuring = runtime.job("measureDisequilibrium", this.solve, work);
  }

  start(): void {
    const { mesh } = this,
      { next } = this.state,
      width = mesh.grid.cells[0]!;
    const lost = this.initial((node, values) => {
      const field = next.array(node).values;
      mesh.forEachRow((padded, compact) => {
        for (let i = 0; i < width; i++) field[padded + i]! += values[compact + i]!;
      });
    });
    this.numbers.lost_fraction = Math.max(lost, this.walls.sample(0, true));
    mesh.write(this.dragTime, this.readDragTime(0));
  }

  crossing(): number {
    const { lattice, gravity } = this.problem,
      edge = (lattice.step * lattice.count) / 2;
    const own = this.mesh.spacing.reduce(
      (sum, size, axis) => sum + edge / size + Math.abs(gravity[axis]!) / lattice.step,
      0,
    );
    return Math.max(own, this.fluid.numbers.gas_crossing);
  }

  move(stage: Stage): Arrays {
    const { now, ahead, next } = this.state,
      { sums, result, numbers } = this,
      { vectors } = this.fluid;
    numbers.lost_fraction = Math.max(numbers.lost_fraction, this.walls.sample(stage.explicitTime));
    if (this.problem.config.drag.time.usesTime) this.mesh.write(this.dragTime, this.readDragTime(stage.endTime));
    this.walls.fill(ahead);
    this.transport(this.streaming, now, stage.lead, stage.dt);
    if (!this.accelerating) return this.sum(next);
    // The gas gets the exact weight. The momentum that the slopes in velocity would give is right only to second order.
    vectors.add(result, 1, this.sum(ahead), 0, sums);
    this.sum(next);
    for (const [axis, gravity] of this.problem.gravity.entries())
      vectors.add(sums.array(1 + axis), 1, sums.array(1 + axis), stage.dt * gravity, result);
    this.transport(this.accelerating, next, 0, stage.dt);
    return sums;
  }

  /** A fixed share would leave the scheme of first order where the drag time is near the step. */
  share({ isSecondOrder }: Stage, dt: number): number {
    const { grid, thermalSpeed } = this.problem,
      { horizon = Math.min(...grid.max.map((end, axis) => end - grid.min[axis]!)) / thermalSpeed } = this.options;
    return isSecondOrder ? Math.min(dt / horizon, 0.5) : 0.5;
  }

  relax({ dt }: Stage): void {
    const { mesh, numbers, solve } = this;
    solve.field = this.state.next.pointer;
    solve.gas = this.fluid.state.next.pointer;
    solve.dt = dt;
    const { fault, count } = this.solving.run();
    if (fault < Infinity) {
      throw runFailure(
        `the Fokker-Planck solve did not converge in ${mesh.describeCell(fault)}. It may take method.max_iterations = ${solve.mostIterations} iterations, and it fails where particles or gas are many thermal speeds apart`,
      );
    }
    const mass = mesh.measure(this.sums).integral;
    if (mass > 0) numbers.lost_fraction = Math.max(numbers.lost_fraction, mesh.measure(this.result).integral / mass);
    numbers.velocity_iterations += count / cellCount(mesh.grid);
  }

  moments(): Float64Array[] {
    const sums = this.sum(this.state.now);
    return [0, 1, 2, 3].map((k) => this.mesh.read(sums.array(k)));
  }

  disequilibrium(): Float64Array {
    this.solve.field = this.state.now.pointer;
    this.solve.gas = this.fluid.state.now.pointer;
    this.measuring.run();
    return this.mesh.read(this.result);
  }

  warnings(): string[] {
    return [...cutOffWarning(this.problem, this.numbers.lost_fraction), ...coarsenessWarning(this.problem)];
  }

  tables(): Record<string, Fields> {
    const { grid, config } = this.problem,
      { velocities } = this.space.nodes,
      { now } = this.state,
      cells = cellCount(grid);
    const column = (length: number, of: (row: number) => number): Float64Array =>
      Float64Array.from({ length }, (_, row) => of(row));
    const nodeColumns = (repeats: number): Fields => ({
      vx: column(repeats * now.count, (row) => velocities[Math.floor(row / repeats)]![0]!),
      vy: column(repeats * now.count, (row) => velocities[Math.floor(row / repeats)]![1]!),
    });
    const whole = config.output.nodes && {
      x: column(cells * now.count, (row) => cellCentre(grid, 0, row % grid.cells[0]!)),
      y: column(cells * now.count, (row) => cellCentre(grid, 1, Math.floor((row % cells) / grid.cells[0]!))),
      ...nodeColumns(cells),
      f: this.mesh.read(now, now.count),
    };
    return { velocities: { ...nodeColumns(1), f: this.overMesh() }, ...(whole && { distribution: whole }) };
  }

  charts(): Chart[] {
    const { step, count } = this.problem.lattice,
      edge = (step * count) / 2;
    return [
      {
        name: "distribution of all velocities",
        x: { name: "vx", unit: "m/s" },
        y: { name: "vy", unit: "m/s" },
        grid: { cells: [count, count], min: [-edge, -edge], max: [edge, edge] },
        values: this.overMesh(),
      },
    ];
  }

  private overMesh(): Float64Array {
    const { now } = this.state;
    return Float64Array.from({ length: now.count }, (_, node) => this.mesh.measure(now.array(node)).integral);
  }

  /** `state.next` = base + lead (f_e - base) + dt L(f_e). */
  private transport(job: Job<StageKernel>, base: Block, lead: number, dt: number): void {
    const { parameters } = job;
    parameters.source = this.state.ahead.pointer;
    parameters.base = base.pointer;
    parameters.target = this.state.next.pointer;
    parameters.baseShare = 1 - lead;
    parameters.sourceShare = lead;
    parameters.dt = dt;
    const { fault } = job.run();
    if (fault < Infinity)
      throw runFailure(`the distribution has grown without bound in ${this.mesh.describeCell(fault)}`);
  }

  private sum(field: Block): Arrays {
    this.summing.parameters.field = field.pointer;
    this.summing.run();
    return this.sums;
  }
}
