// Populations, the one way in which a case describes particles: in the domain at the start, or at an inlet.
import { type Field, ONE, ZERO } from "../../case/field.js";
import { type Range, rangeProblem } from "../../case/schema.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Cells } from "../../mesh/cells.js";
import { type MomentSet, covarianceIndex } from "../../moments/moment-set.js";
import { type Path, type SpumeError, caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import type { Frame } from "./fields.js";
import type { MaxwellianConfig } from "./schema.js";

/** Rows that describe a Gaussian, as in assembly/moments/gaussian.ts. */
export const DENSITY = 0,
  MEAN = 1,
  COVARIANCE = 4,
  GAUSSIAN_ROWS = 10;

interface Part {
  field: Field;
  path: Path;
  range: Range;
}

/** A Maxwellian over some region. */
export interface Population {
  path: Path;
  where: Part;
  /** One for each row of a Gaussian. */
  parts: Part[];
}

/** The largest density and speed that the data has had. Thresholds are relative to these. */
export type DataScale = Record<"density" | "speed", number>;

export function checkComponents(vector: readonly unknown[] | undefined, components: number, path: Path): void {
  if (vector && vector.length !== components) {
    throw caseError(
      path,
      `expected ${components} component${components > 1 ? "s" : ""}, as the mesh or the other vectors have, but found ${vector.length}`,
    );
  }
}

export function usesTime({ where, parts }: Population): boolean {
  return [where, ...parts].some(({ field }) => field.usesTime);
}

export function maxwellian(config: MaxwellianConfig, components: number, path: Path): Population {
  const { where = ONE, density, velocity = [], variance = [], covariance = {} } = config;
  if (!density) throw caseError([...path, "density"], "this key is required");
  checkComponents(config.velocity, components, [...path, "velocity"]);
  if (variance.length > 1 && variance.length !== components) {
    throw caseError(
      [...path, "variance"],
      `expected one value, or one for each of the ${components} components, found ${variance.length}`,
    );
  }
  const parts: Part[] = Array.from({ length: GAUSSIAN_ROWS }, () => ({ field: ZERO, path, range: {} }));
  parts[DENSITY] = { field: density, path: [...path, "density"], range: { least: 0 } };
  for (let i = 0; i < components; i++) {
    parts[MEAN + i] = { field: velocity[i] ?? ZERO, path: [...path, "velocity", i], range: {} };
    const variancePath = [...path, "variance", ...(variance.length > 1 ? [i] : [])];
    parts[COVARIANCE + covarianceIndex(i, i)] = {
      field: variance[i] ?? variance[0] ?? ZERO,
      path: variancePath,
      range: { least: 0 },
    };
  }
  for (const [pair, field] of Object.entries<Field | undefined>(covariance)) {
    const [i, j] = [...pair].map((axis) => "xyz".indexOf(axis)) as [number, number],
      own = [...path, "covariance", pair];
    if (j >= components) throw caseError(own, `the velocity has no ${pair[1]} component`);
    parts[COVARIANCE + covarianceIndex(i, j)] = { field: field ?? ZERO, path: own, range: {} };
  }
  return { path, where: { field: where, path: [...path, "where"], range: {} }, parts };
}

/** Evaluates populations on a mesh, one at a time in the same arrays, and adds up their moments. */
export class PopulationSampler {
  readonly gaussians: Arrays;
  readonly where: Block;
  private readonly samplers = new Map<Population, ((time: number) => void)[]>();
  private readonly addition: Job<"addPopulation">;

  /** `work` may lend the 11 arrays that this needs. */
  constructor(
    private readonly mesh: Cells,
    set: MomentSet,
    frame: Frame,
    populations: Population[],
    work?: Arrays,
  ) {
    const { runtime, stride } = mesh;
    this.gaussians = work ?? mesh.allocate(GAUSSIAN_ROWS + 1);
    this.where = this.gaussians.array(GAUSSIAN_ROWS);
    for (const population of populations) {
      const parts = population.parts.map(({ field }, row) => mesh.sampler(field, this.gaussians.array(row)));
      this.samplers.set(population, [mesh.sampler(population.where.field, this.where), ...parts]);
    }
    this.addition = runtime.job(
      "addPopulation",
      {
        gaussians: this.gaussians.pointer,
        where: this.where.pointer,
        inside: mesh.inside.pointer,
        stride,
        count: set.count,
        recipe: runtime.integers(set.gaussianRecipe()).pointer,
        frame: frame.velocity,
        scale: frame.scale,
        moments: 0,
      },
      { items: mesh.tiles, scratchRows: GAUSSIAN_ROWS + set.count, nanoseconds: 0 },
    );
  }

  /** Leaves the population in `gaussians` and `where`. */
  sample(population: Population, time: number): void {
    for (const sample of this.samplers.get(population)!) sample(time);
  }

  /** Samples and checks a population, and adds it to `moments` and `scale` if those are given. Returns the number of its cells. */
  add(population: Population, time: number, moments?: Block, scale?: DataScale): number {
    this.sample(population, time);
    this.addition.parameters.moments = moments?.pointer ?? 0;
    const { fault, highest, lowest, count } = this.addition.run();
    if (fault < Infinity) throw this.explain(population, fault);
    if (scale) {
      scale.density = Math.max(scale.density, highest);
      scale.speed = Math.max(scale.speed, -lowest);
    }
    return count;
  }

  private explain(population: Population, cell: number): SpumeError {
    const place = `in ${this.mesh.describeCell(cell)}`;
    const arrays = [this.where, ...population.parts.map((_, row) => this.gaussians.array(row))];
    for (const [index, { path, range }] of [population.where, ...population.parts].entries()) {
      const problem = rangeProblem(this.mesh.valueAt(arrays[index]!, cell), range);
      if (problem) return caseError(path, `${problem} ${place}`);
    }
    return caseError([...population.path, "covariance"], `is not positive semi-definite ${place}`);
  }
}
