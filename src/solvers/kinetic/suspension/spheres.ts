// Boltzmann collisions within and between species: see assembly/kinetic/hard-spheres.ts.
import type { Cells } from "../../../mesh/cells.js";
import type { Block } from "../../../runtime/heap.js";
import type { Job } from "../../../runtime/runtime.js";
import { runFailure } from "../../step-rule.js";
import { PACKED, type SphereModel } from "../collisions.js";
import type { Phase } from "../phase.js";

export class Spheres {
  private readonly pointers: Block;
  private readonly job: Job<"collideSpheres">;

  constructor(
    private readonly mesh: Cells,
    private readonly phases: Phase[],
    { species, restitution, midpoint }: SphereModel,
  ) {
    const { runtime } = mesh,
      { set, nodeRows, workRows, nanoseconds } = phases[0]!.parts.closure,
      { length } = phases;
    const pairs = species.flatMap((own) =>
      species.flatMap((other) => {
        const ratio = own.diameter / other.diameter,
          masses = (own.density / other.density) * ratio * ratio * ratio;
        return [(1.5 * (1 + ratio) * (1 + ratio)) / other.diameter, (1 + restitution) / (1 + masses)];
      }),
    );
    this.pointers = runtime.integers(phases.map(() => 0));
    this.job = runtime.job(
      "collideSpheres",
      {
        species: length,
        closures: runtime.integers(phases.map(({ parts }) => parts.closure.block.pointer)).pointer,
        moments: this.pointers.pointer,
        pairs: runtime.doubles(pairs).pointer,
        ...{ stride: mesh.stride, packed: PACKED, midpoint, dt: 0 },
      },
      {
        items: mesh.tiles,
        scratchRows: 24 + length * (4 * set.count + nodeRows) + set.count + workRows,
        nanoseconds: length * (2 * nanoseconds + 3 * length * nodeRows * nodeRows),
      },
    );
  }

  collide(dt: number): void {
    const pointers = this.pointers.integers;
    for (const [index, { scheme }] of this.phases.entries()) pointers[index] = scheme.state.pointer;
    this.job.parameters.dt = dt;
    const { fault } = this.job.run();
    if (fault < Infinity)
      throw runFailure(
        `a particle would collide more than 10000 times in one step in ${this.mesh.describeCell(fault)}. Set time.max_dt, or use es-bgk`,
      );
    for (const { scheme } of this.phases) scheme.fillGhosts(scheme.state.pointer);
  }
}
