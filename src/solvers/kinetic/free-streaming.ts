// The exact solution of collisionless transport without forces, on a line.
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { MomentSet } from "../../moments/moment-set.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { MomentFields } from "./fields.js";
import { COVARIANCE, DENSITY, MEAN, type Population, type PopulationSampler } from "./populations.js";
import type { Problem } from "./problem.js";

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
  private readonly moments: Arrays;
  private readonly marginal: MomentFields;
  private readonly job: Job<"streamFreely">;

  /** It gives those of the solver's `fields` that depend on the first velocity component alone. */
  constructor(
    private readonly mesh: CartesianMesh,
    private readonly problem: Problem,
    private readonly fields: MomentFields,
    private readonly sampler: PopulationSampler,
  ) {
    const { runtime, stride } = mesh,
      { set, frame } = fields,
      count = set.marginal(0).length;
    this.marginal = set.dimensions === 1 ? fields : new MomentFields(mesh, MomentSet.univariate(count), frame, false);
    this.moments = mesh.allocate(count);
    this.slabs = runtime.allocate(5 * MAX_SLABS);
    this.job = runtime.job(
      "streamFreely",
      {
        slabs: this.slabs.pointer,
        slabCount: 0,
        time: 0,
        x: mesh.points.pointer,
        moments: this.moments.pointer,
        count,
        stride,
        frame: frame.velocity,
        scale: frame.scale,
      },
      { items: mesh.tiles, scratchRows: count, nanoseconds: 0 },
    );
  }

  /** The exact fields at a positive time, unless the data is too intricate. */
  solve(time: number): Fields | undefined {
    if (!(time > 0) || !this.stream(time)) return undefined;
    const { marginal, fields } = this,
      names = marginal.quantities.map(({ name }) => name);
    marginal.vacuum = fields.vacuum;
    const shared = names.filter((name) => marginal === fields || name !== "temperature");
    return Object.fromEntries(shared.map((name) => [name, marginal.field(name, this.moments)]));
  }

  private stream(time: number): boolean {
    const limit = Math.min(MAX_SLABS, MAX_WORK / this.mesh.grid.cells[0]!);
    const slabs: Slab[] = [];
    for (const population of this.problem.populations) {
      const own = this.slabsOf(population, limit);
      // Cold cells of gradually changing speed would drift apart like the teeth of a comb, which the true flow does not.
      const combed =
        own.filter((slab) => slab[4] === 0).length > 4 && population.parts[MEAN]!.field.constant === undefined;
      if (combed || own.length > limit) return false;
      for (const slab of own) if (!this.addImages(slab, time, slabs, limit)) return false;
    }
    this.slabs.values.set(slabs.flat());
    Object.assign(this.job.parameters, { slabCount: slabs.length, time });
    this.job.run();
    return true;
  }

  private slabsOf(population: Population, limit: number): Slab[] {
    const { mesh, sampler } = this,
      ends = this.problem.sides.map((side) => side.ghost);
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
    const periodic = this.problem.sides[0]!.ghost === "wrap";
    const first = periodic ? Math.floor((-(mean + reach) * time) / length) : 0;
    const last = periodic ? Math.ceil((-(mean - reach) * time) / length) : 0;
    if (slabs.length + last - first + 1 > limit) return false;
    for (let image = first; image <= last; image++)
      slabs.push([left + image * length, right + image * length, density, mean, variance]);
    return true;
  }
}
