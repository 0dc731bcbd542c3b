// The exact solution of collisionless transport without forces, on a line.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { MomentSet } from "../../moments/moment-set.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import type { Frame } from "./fields.js";
import { COVARIANCE, DENSITY, MEAN, type Population, type PopulationSampler } from "./populations.js";

/** What lies beyond an end of the mesh: its last cell for ever, the mesh again, or nothing. */
export type Beyond = "copy" | "wrap" | "empty";

/** Its two ends, then the density, mean and variance of its Maxwellian. */
type Slab = [left: number, right: number, density: number, mean: number, variance: number];

const MAX_SLABS = 20_000;
/** Slabs times cells. More would take longer than most runs. */
const MAX_WORK = 4e7;
/** Standard deviations beyond which a Maxwellian adds nothing, as in assembly/kinetic/free-streaming.ts. */
const REACH = 14;

/**
 * The initial data is taken as the solver takes it, uniform in each cell, and runs of equal cells become slabs.
 * For data that jumps only at faces, such as a Riemann problem, the result is exact to round-off.
 */
export class FreeStreaming {
  private readonly slabs: Block;
  private readonly job: Job<"streamFreely">;

  constructor(
    private readonly mesh: CartesianMesh,
    set: MomentSet,
    frame: Frame,
    private readonly sampler: PopulationSampler,
    private readonly populations: Population[],
    private readonly ends: readonly Beyond[],
  ) {
    const { runtime, stride } = mesh;
    this.slabs = runtime.allocate(5 * MAX_SLABS);
    this.job = runtime.job(
      "streamFreely",
      {
        slabs: this.slabs.pointer,
        slabCount: 0,
        time: 0,
        x: mesh.points.pointer,
        moments: 0,
        count: set.count,
        stride,
        frame: frame.velocity,
        scale: frame.scale,
      },
      { items: mesh.tiles, scratchRows: set.count, nanoseconds: 0 },
    );
  }

  /** Writes the exact moments at a positive time, unless the data is too intricate. Tells whether it did. */
  solve(time: number, moments: Arrays): boolean {
    const limit = Math.min(MAX_SLABS, MAX_WORK / this.mesh.grid.cells[0]!);
    const slabs: Slab[] = [];
    for (const population of this.populations) {
      const own = this.slabsOf(population, limit);
      // Cold cells of gradually changing speed would drift apart like the teeth of a comb, which the true flow does not.
      const combed =
        own.filter((slab) => slab[4] === 0).length > 4 && population.parts[MEAN]!.field.constant === undefined;
      if (combed || own.length > limit) return false;
      for (const slab of own) if (!this.addImages(slab, time, slabs, limit)) return false;
    }
    this.slabs.values.set(slabs.flat());
    Object.assign(this.job.parameters, { slabCount: slabs.length, time, moments: moments.pointer });
    this.job.run();
    return true;
  }

  private slabsOf(population: Population, limit: number): Slab[] {
    const { mesh, sampler, ends } = this;
    sampler.sample(population, 0);
    const where = mesh.read(sampler.where);
    const [density, mean, variance] = [DENSITY, MEAN, COVARIANCE].map((row) => mesh.read(sampler.gaussians.array(row)));
    const face = (i: number): number => {
      if (i === 0 && ends[0] === "copy") return -1e100;
      return i === where.length && ends[1] === "copy" ? 1e100 : mesh.grid.min[0]! + i * mesh.spacing[0]!;
    };
    const slabs: Slab[] = [];
    for (let i = 0; i < where.length && slabs.length <= limit; i++) {
      if (where[i] === 0 || density![i] === 0) continue;
      const slab: Slab = [face(i), face(i + 1), density![i]!, mean![i]!, variance![i]!];
      const last = slabs.at(-1);
      if (last?.[1] === slab[0] && last.every((value, k) => k < 2 || value === slab[k])) last[1] = slab[1];
      else slabs.push(slab);
    }
    return slabs;
  }

  /** On a periodic mesh, a slab comes with each of its copies whose particles can have arrived. */
  private addImages(slab: Slab, time: number, slabs: Slab[], limit: number): boolean {
    const [left, right, density, mean, variance] = slab;
    const length = this.mesh.grid.max[0]! - this.mesh.grid.min[0]!,
      reach = REACH * Math.sqrt(variance);
    const periodic = this.ends[0] === "wrap";
    const first = periodic ? Math.floor((-(mean + reach) * time) / length) : 0;
    const last = periodic ? Math.ceil((-(mean - reach) * time) / length) : 0;
    if (slabs.length + last - first + 1 > limit) return false;
    for (let image = first; image <= last; image++)
      slabs.push([left + image * length, right + image * length, density, mean, variance]);
    return true;
  }
}
