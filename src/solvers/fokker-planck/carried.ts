// The limit of no drag time: particles that move with the gas. Goudon, Jin, Liu and Yan (2013), (10), (11), (13) and (15).
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { FieldReader } from "../../mesh/checked-field.js";
import { cellCount } from "../../mesh/grid.js";
import type { Block } from "../../runtime/heap.js";
import { velocityAt } from "../phase-space.js";
import type { Fluid } from "./fluid.js";
import { Evolving, type Stage } from "./multistep.js";
import type { Particles } from "./particles.js";
import { initialState } from "./populations.js";
import type { Problem } from "./problem.js";
import { cutOffWarning } from "./warnings.js";

/** The state's arrays: n and n u, then div(n u u) and div(n u). */
const DENSITY = 0,
  MOMENTUM = 1,
  CONVECTION = 3,
  OUTFLOW = 5;

export class CarriedParticles implements Particles {
  readonly state: Evolving;
  readonly dragTime: Block;
  readonly numbers = { lost_fraction: 0 };
  readonly pressureFactor: number;
  private readonly initial: ReturnType<typeof initialState>;

  constructor(
    private readonly mesh: CartesianMesh,
    private readonly problem: Problem,
    private readonly fluid: Fluid,
    reader: FieldReader,
  ) {
    this.state = new Evolving(mesh, "particles", 6);
    this.dragTime = mesh.allocate(1);
    this.pressureFactor = problem.loading * problem.config.particles.temperature;
    this.initial = initialState(reader, problem);
  }

  start(): void {
    const { lattice, grid } = this.problem,
      { next } = this.state,
      cells = cellCount(grid),
      moments = new Float64Array(3 * cells);
    this.numbers.lost_fraction = this.initial((node, values) => {
      const factors = [
        1,
        velocityAt(lattice, node % lattice.count),
        velocityAt(lattice, Math.floor(node / lattice.count)),
      ];
      for (const [k, factor] of factors.entries()) {
        for (let cell = 0; cell < cells; cell++)
          moments[k * cells + cell]! += lattice.step * lattice.step * factor * values[cell]!;
      }
    });
    this.mesh.write(next, moments);
    this.fluid.convect(next.array(CONVECTION), next.array(DENSITY));
  }

  /** The thermal speed stands in for what the forces will do to a gas at rest. */
  crossing(): number {
    const { thermalSpeed, gravity } = this.problem;
    return this.mesh.spacing.reduce(
      (sum, size, axis) => sum + thermalSpeed / size + Math.sqrt(Math.abs(gravity[axis]!) / size),
      this.fluid.numbers.gas_crossing,
    );
  }

  move({ dt, lead }: Stage): Arrays {
    const { next, ahead } = this.state,
      { vectors } = this.fluid;
    this.state.blend(next, lead);
    vectors.add(next, 1, next, -dt, ahead.array(OUTFLOW));
    for (const [axis, gravity] of this.problem.gravity.entries()) {
      const momentum = next.array(MOMENTUM + axis);
      vectors.add(momentum, 1, momentum, -dt, ahead.array(CONVECTION + axis));
      vectors.add(momentum, 1, momentum, dt * gravity, ahead.array(DENSITY));
    }
    return next;
  }

  /** Without a drag time, every share gives the same step. */
  share(): number {
    return 0.5;
  }

  relax(): void {
    const { next } = this.state;
    this.fluid.convect(next.array(CONVECTION), next.array(DENSITY), next.array(MOMENTUM));
  }

  moments(): Float64Array[] {
    const [density, x, y] = [0, 1, 2].map((k) => this.mesh.read(this.state.now.array(k))) as Float64Array[],
      { temperature } = this.problem.config.particles;
    const square = density!.map(
      (n, cell) => n && (x![cell]! * x![cell]! + y![cell]! * y![cell]!) / n + 2 * temperature * n,
    );
    return [density!, x!, y!, square];
  }

  disequilibrium(): Float64Array {
    return new Float64Array(cellCount(this.problem.grid));
  }

  warnings(): string[] {
    return cutOffWarning(this.problem, this.numbers.lost_fraction);
  }
}
