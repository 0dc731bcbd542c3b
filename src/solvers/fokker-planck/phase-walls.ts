// The ghost cells of a distribution: periodic, specular, or those of an inlet.
import { ONE } from "../../case/field.js";
import { CartesianMesh } from "../../mesh/cartesian.js";
import { FieldReader } from "../../mesh/checked-field.js";
import { ghostFiller } from "../../mesh/ghosts.js";
import { MeshSide } from "../../mesh/side.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import type { PhaseSpace } from "../phase-space.js";
import { populationOf } from "./populations.js";
import type { Problem, Wall } from "./problem.js";

/** The points of a face at which an inlet's `where` is asked, so that a face may be partly open. */
const POINTS = 64;

class PhaseWall {
  private readonly mirroring: Job<"mirrorPhaseSide">;
  private readonly closed: Block;
  private readonly held?: Block;
  private readonly inlets;
  private readonly usesTime: boolean;

  constructor(
    private readonly space: PhaseSpace,
    problem: Problem,
    { axis, isHigh, streams: inlets = [], path }: Wall,
  ) {
    const { runtime, grid } = space.mesh,
      { mesh, parameters } = new MeshSide(space.mesh, axis, isHigh),
      { along: faces, firstCell, cellAlong, outward } = parameters;
    const plane = { axes: [1 - axis], normal: axis, position: (isHigh ? grid.max : grid.min)[axis]! },
      points = new FieldReader(new CartesianMesh(runtime, { ...mesh.grid, cells: [faces * POINTS] }, plane)),
      reader = new FieldReader(mesh);
    this.inlets = inlets.map((config, index) => ({
      population: populationOf(reader, problem, config, [...path, "streams", index]),
      where: points.prepare(config.where ?? ONE, [...path, "streams", index, "where"]),
    }));
    this.usesTime = this.inlets.some(({ population }, index) => population.usesTime || inlets[index]!.where?.usesTime);
    this.closed = runtime.allocate(faces);
    if (inlets.length > 0) this.held = runtime.allocate(faces * space.count);
    const side = runtime.block("PhaseSide", { space: space.block.pointer, axis, faces, firstCell, cellAlong, outward });
    this.mirroring = runtime.job(
      "mirrorPhaseSide",
      { side: side.pointer, field: 0, closed: this.closed.pointer, held: this.held?.pointer ?? 0 },
      { items: space.count, nanoseconds: 8 * faces },
    );
  }

  /** Returns the largest share of an inlet's particles that the lattice cuts off. */
  sample(time: number, isFirst: boolean): number {
    if (!this.held || !(isFirst || this.usesTime)) return 0;
    const faces = this.closed.length,
      held = new Float64Array(this.held.length),
      isOpen = new Uint8Array(faces * POINTS);
    let lost = 0;
    for (const { population, where } of this.inlets) {
      const shares = new Float64Array(faces);
      for (const [point, value] of where(time).entries()) {
        if (value === 0) continue;
        isOpen[point] = 1;
        shares[Math.floor(point / POINTS)]! += 1 / POINTS;
      }
      const values = population.sample(time, shares);
      lost = Math.max(lost, values.mass && values.lost / values.mass);
      for (let node = 0; node < this.space.count; node++)
        values.at(node).forEach((value, face) => (held[node * faces + face]! += value));
    }
    const closed = this.closed.values.fill(1);
    isOpen.forEach((open, point) => (closed[Math.floor(point / POINTS)]! -= open / POINTS));
    this.held.values.set(held);
    return lost;
  }

  fill(field: Block): void {
    this.mirroring.parameters.field = field.pointer;
    this.mirroring.run();
  }
}

export class PhaseWalls {
  private readonly walls: PhaseWall[];
  private readonly wrap: (arrays: number) => void;

  constructor(space: PhaseSpace, problem: Problem) {
    this.walls = problem.walls.map((wall) => new PhaseWall(space, problem, wall));
    this.wrap = ghostFiller(
      space.mesh,
      space.count,
      problem.periodic.flatMap((wraps) => (wraps ? ["wrap", "wrap"] : [undefined, undefined])),
    );
  }

  /** See `PhaseWall.sample`. After the first call, only what changes in time is looked at. */
  sample(time: number, isFirst = false): number {
    return Math.max(0, ...this.walls.map((wall) => wall.sample(time, isFirst)));
  }

  fill(field: Block): void {
    this.wrap(field.pointer);
    for (const wall of this.walls) wall.fill(field);
  }
}
