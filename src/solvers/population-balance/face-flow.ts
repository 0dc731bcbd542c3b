// The given velocity at the faces of the cells.
import type { Field } from "../../case/field.js";
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { AXES } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import type { Problem } from "./problem.js";

export class FaceFlow {
  /** For each axis, the velocity at each cell's low face. The high side's is that of the first ghost cell. */
  readonly velocities: Arrays;
  readonly isSteady: boolean;
  private readonly samplers: ((time: number) => void)[];
  private readonly wrap: (arrays: number) => void;
  private time?: number;

  constructor(
    private readonly problem: Problem,
    velocity: Field[],
    private readonly mesh: CartesianMesh,
  ) {
    const { dimensions, grid } = mesh,
      given = problem.config.gas?.face_velocities;
    if (given && given.length !== dimensions)
      throw caseError(
        ["gas", "face_velocities"],
        `expected a list for each of the mesh's ${dimensions} axes, found ${given.length}`,
      );
    this.velocities = mesh.allocate(dimensions);
    this.isSteady = !velocity.some((field) => field.usesTime);
    this.samplers = velocity.map((field, axis) =>
      given ? this.copier(given[axis]!, axis) : this.sampler(field, axis),
    );
    const rules = grid.cells.flatMap((_, axis) =>
      [0, 1].map(() => (problem.sides[2 * axis]!.type === "periodic" ? "wrap" : "copy")),
    );
    this.wrap = ghostFiller(mesh, dimensions, rules);
  }

  update(time: number): void {
    if (this.time === time || (this.isSteady && this.time !== undefined)) return;
    this.time = undefined;
    for (const sample of this.samplers) sample(time);
    // Filling the ghost cells overwrites the faces of the high sides, so the sides are settled after it.
    const sides = this.problem.sides.map((_, side) =>
      this.facesOf(side).map((face) => [face, this.velocities.values[face]!] as const),
    );
    this.wrap(this.velocities.pointer);
    const { values } = this.velocities;
    for (const [side, { type }] of this.problem.sides.entries()) {
      const outgoing = side % 2 ? Math.max : Math.min;
      for (const [face, speed] of type === "periodic" ? [] : sides[side]!)
        values[face] = type === "wall" ? 0 : type === "outflow" ? outgoing(speed, 0) : speed;
    }
    for (let axis = 0; axis < this.mesh.dimensions; axis++) {
      const own = this.velocities.array(axis),
        bad = this.mesh.firstNotFinite(own),
        isHighBad = sides[2 * axis + 1]!.some(([face]) => !Number.isFinite(values[face]));
      if (bad < 0 && !isHighBad) continue;
      const place = bad < 0 ? `the side ${AXES[axis]}max` : `the low face of ${this.mesh.describeCell(bad)}`;
      throw caseError(["gas", "velocity", axis], `must be a finite number, but is not at ${place}, t = ${brief(time)}`);
    }
    this.time = time;
  }

  /** The places of a side's faces among all the velocities. */
  private facesOf(side: number): number[] {
    const { origin, steps, stride, grid } = this.mesh,
      axis = side >> 1,
      first = (axis * stride) / 8 + origin + (side % 2) * grid.cells[axis]! * steps[axis]!;
    return Array.from({ length: grid.cells[1 - axis] ?? 1 }, (_, face) => first + face * steps[1 - axis]!);
  }

  /** Visits the faces across an axis, x fastest: the place in an array, and the count so far. */
  private forEachFace(axis: number, visit: (place: number, index: number) => void): number {
    const { origin, steps, grid } = this.mesh,
      [nx, ny = 1] = grid.cells.map((cells, own) => cells + Number(own === axis)) as [number, number?];
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) visit(origin + i + j * steps[1]!, i + j * nx);
    return nx * ny;
  }

  private copier(given: number[], axis: number): () => void {
    const count = this.forEachFace(axis, () => {});
    if (given.length !== count)
      throw caseError(
        ["gas", "face_velocities", axis],
        `the mesh has ${count} faces across ${AXES[axis]}, but there are ${given.length} values`,
      );
    return () => {
      const { values } = this.velocities.array(axis);
      this.forEachFace(axis, (place, index) => (values[place] = given[index]!));
    };
  }

  private sampler(field: Field, axis: number): (time: number) => void {
    const { mesh } = this,
      { source } = field,
      into = this.velocities.array(axis);
    const points = mesh.allocate(mesh.dimensions, (own) => {
      own.values.set(mesh.points.values);
      const { values } = own.array(axis);
      for (let i = 0; i < mesh.tiles * TILE; i++)
        values[i] = Math.min(
          Math.max(values[i]! - mesh.spacing[axis]! / 2, mesh.grid.min[axis]!),
          mesh.grid.max[axis]!,
        );
    });
    if (typeof source !== "function") {
      const evaluate = mesh.evaluator(mesh.programOf(field), mesh.dimensions, into);
      return (time) => evaluate(points.pointer, time);
    }
    return (time) => {
      const { values } = into,
        at = points.values;
      this.forEachFace(
        axis,
        (place) => (values[place] = Number(source(at[place]!, at[mesh.stride / 8 + place] ?? 0, 0, time))),
      );
    };
  }
}
