// (shift - nu Laplace) u = right side, for each component of a velocity at the cell centres, with no slip at the walls.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { FieldReader } from "../../mesh/checked-field.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { MeshSide } from "../../mesh/side.js";
import type { Block } from "../../runtime/heap.js";
import { ConjugateGradient } from "../linear/conjugate-gradient.js";
import { Multigrid } from "../linear/multigrid.js";
import type { Vectors } from "../linear/vectors.js";
import { runFailure } from "../step-rule.js";
import type { Problem } from "./problem.js";

const MOST_ITERATIONS = 500;

/** Gives each face of each axis, which is stored with the cell above it, the value that `of` returns. */
export function fillFaces(mesh: CartesianMesh, faces: Arrays, of: (axis: number, isSide: boolean) => number): void {
  const { cells } = mesh.grid;
  for (const axis of [0, 1]) {
    const { values } = faces.array(axis);
    for (let along = 0; along <= cells[axis]!; along++) {
      const value = of(axis, along % cells[axis]! === 0);
      for (let across = 0; across < cells[1 - axis]!; across++)
        values[mesh.origin + along * mesh.steps[axis]! + across * mesh.steps[1 - axis]!] = value;
    }
  }
}

export class ViscousStep {
  readonly shift: Block;
  readonly sides: Arrays;
  /** The force of the moving walls on a fluid at rest. */
  readonly pull: Arrays;
  private readonly multigrid: Multigrid;
  private readonly solver: ConjugateGradient;
  private readonly emptyGhosts: (arrays: number) => void;
  private readonly lids;

  constructor(
    private readonly mesh: CartesianMesh,
    private readonly problem: Problem,
    private readonly vectors: Vectors,
  ) {
    this.multigrid = new Multigrid(mesh, problem.periodic, true);
    this.solver = new ConjugateGradient(vectors, this.multigrid, MOST_ITERATIONS);
    this.shift = this.multigrid.shift!;
    this.sides = mesh.allocate(2);
    this.pull = mesh.allocate(2);
    this.emptyGhosts = ghostFiller(mesh, 2, ["empty", "empty", "empty", "empty"]);
    this.lids = problem.walls.flatMap(({ axis, isHigh, gas_velocity: velocity, path }) => {
      if (!velocity) return [];
      const side = new MeshSide(mesh, axis, isHigh),
        speeds = new FieldReader(side.mesh).prepare(velocity[1 - axis]!, [...path, "gas_velocity", 1 - axis]);
      return [{ axis, faces: side.parameters, speeds }];
    });
  }

  start(): void {
    const { periodic, grid } = this.problem;
    fillFaces(this.mesh, this.multigrid.conductances, (axis, isSide) => {
      if (!periodic[axis]) return (isSide ? 2 : 1) * this.conductance(axis);
      return grid.cells[axis]! > 1 ? this.conductance(axis) : 0;
    });
    this.moveWalls(0);
  }

  moveWalls(time: number): void {
    if (this.lids.length > 0) this.pull.values.fill(0);
    for (const { axis, faces, speeds } of this.lids) {
      const { values } = this.pull.array(1 - axis);
      for (const [face, speed] of speeds(time).entries())
        values[faces.firstCell + face * faces.cellAlong]! += 2 * this.conductance(axis) * speed;
    }
  }

  /** Improves the first two arrays of `velocity`. It spends the right sides. */
  solve(velocity: Arrays): void {
    const sides = [0, 1].map((axis) => this.sides.array(axis)),
      scale = Math.max(...sides.map((side) => this.vectors.add(side, 1, side, 0, side)));
    this.multigrid.prepare();
    this.emptyGhosts(velocity.pointer);
    for (const [axis, side] of sides.entries()) {
      if (scale === 0) velocity.array(axis).values.fill(0);
      if (!this.solver.solve(velocity.array(axis), side, this.problem.config.scheme.tolerance * scale))
        throw runFailure(`the gas's viscous step did not converge, worst in ${worstCell(this.mesh, side)}`);
    }
  }

  private conductance(axis: number): number {
    const { viscosity, density } = this.problem.config.gas,
      spacing = this.mesh.spacing[axis]!;
    return viscosity / (density * spacing * spacing);
  }
}

/** Words for the cell where an array is largest, or not a number. */
export function worstCell(mesh: CartesianMesh, array: Block): string {
  const { values } = array,
    inside = mesh.inside.values;
  let worst = mesh.origin;
  for (let cell = 0; cell < inside.length && !Number.isNaN(values[worst]); cell++)
    if (inside[cell]! > 0 && !(Math.abs(values[cell]!) <= Math.abs(values[worst]!))) worst = cell;
  return mesh.describeCell(worst);
}
