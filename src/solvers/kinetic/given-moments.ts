// Initial data that the user gives as moments, not as a Maxwellian.
import { type Field, ONE } from "../../case/field.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Cells } from "../../mesh/cells.js";
import { affineMoments } from "../../moments/binomial.js";
import type { MomentSet } from "../../moments/moment-set.js";
import { boundaryPlan, classifyTable } from "../../moments/realizability.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import { fromAll, together } from "../../runtime/ranks.js";
import type { Frame } from "./fields.js";
import type { DataScale } from "./populations.js";
import type { PopulationConfig } from "./schema.js";

/** The relative round-off that a correlation may carry. */
const SLACK = 1e-10;

/** The cross moment, if any, that makes the covariance indefinite. */
function indefiniteMoment(set: MomentSet, m: Float64Array): number | undefined {
  if (set.dimensions < 2 || set.product(0, 1) === undefined || m[0] === 0) return undefined;
  const mean = (...axes: number[]): number => m[set.product(...axes)!]! / m[0]!;
  const s = (i: number, j: number): number => mean(i, j) * (i === j ? 1 + SLACK : 1) - mean(i) * mean(j);
  for (let j = 1; j < set.dimensions; j++)
    for (let i = 0; i < j; i++) if (s(i, j) * s(i, j) > s(i, i) * s(j, j)) return set.product(i, j);
  if (set.dimensions < 3) return undefined;
  const minor = (i: number, j: number): number => s(0, 0) * s(i, j) - s(0, i) * s(0, j);
  return minor(1, 2) * minor(1, 2) > minor(1, 1) * minor(2, 2) * (1 + 1e-6) ? set.product(1, 2) : undefined;
}

export class GivenMoments {
  private readonly samplers: ((time: number) => void)[];

  /** `work` takes the moments on their way in. `where` takes one array. */
  constructor(
    private readonly mesh: Cells,
    private readonly set: MomentSet,
    config: PopulationConfig & { moments: Field[] },
    private readonly path: Path,
    private readonly work: Arrays,
    private readonly where: Block,
  ) {
    const other = (["density", "velocity", "variance", "covariance"] as const).find((key) => config[key] !== undefined);
    if (other) throw caseError([...path, other], "a population is given by its moments or as a Maxwellian, not both");
    if (config.moments.length !== set.count) {
      const names = set.exponents.map((_, index) => set.name(index)).join(", ");
      throw caseError(
        [...path, "moments"],
        `this method carries ${set.count} moments (${names}), but ${config.moments.length} are given`,
      );
    }
    this.samplers = [
      mesh.sampler(config.where ?? ONE, where),
      ...config.moments.map((field, index) => mesh.sampler(field, work.array(index))),
    ];
  }

  /** Checks each marginal in full, and the covariance. Third-order cross moments are not checked. */
  addTo(state: Arrays, frame: Frame, scale: DataScale): void {
    const { ranks } = this.mesh.runtime;
    for (const sample of this.samplers) sample(0);
    together(ranks, () => this.addRows(state, frame, scale));
    scale.speed = Math.max(...fromAll(ranks, [scale.speed]).flat());
  }

  private addRows(state: Arrays, frame: Frame, scale: DataScale): void {
    const { mesh, set } = this,
      length = mesh.stride / 8,
      width = mesh.held[0]!;
    const given = this.work.values,
      where = this.where.values,
      sums = state.values;
    const marginals = Array.from({ length: set.dimensions }, (_, axis) => set.marginal(axis));

    mesh.forEachRow((start) => {
      const cells = Array.from({ length: width }, (_, i) => start + i).filter((cell) => where[cell] !== 0);
      const sets = cells.map((cell) => Float64Array.from(set.exponents, (_, index) => given[index * length + cell]!));
      const refuse = (at: number, index: number, problem: string): never => {
        throw caseError(
          [...this.path, "moments", index],
          `${set.name(index)} = ${sets[at]![index]} ${problem} in ${mesh.describeHeldCell(cells[at]!)}`,
        );
      };
      for (const [at, moments] of sets.entries()) {
        const bad = moments.findIndex((moment) => !Number.isFinite(moment));
        if (bad >= 0) refuse(at, bad, "is not finite");
      }
      for (const indices of marginals) {
        const table = Float64Array.from(sets.flatMap((moments) => indices.map((index) => moments[index]!)));
        classifyTable(table, boundaryPlan(indices.length), (at, { status, realizable }) => {
          if (status === "outside") refuse(at, indices[realizable]!, "is not realizable with the lower moments");
        });
      }
      for (const [at, moments] of sets.entries()) {
        const cross = indefiniteMoment(set, moments);
        if (cross !== undefined) refuse(at, cross, "is not realizable: the covariance is indefinite");
        for (const indices of marginals) {
          const mean = moments[indices[1]!]! / moments[0]!,
            variance = (moments[indices[2]!] ?? 0) / moments[0]! - mean * mean;
          scale.speed = Math.max(scale.speed, Math.abs(mean) + 3 * Math.sqrt(Math.max(variance, 0)) || 0);
        }
        const framed =
          set.dimensions === 1 ? affineMoments(moments, -frame.velocity / frame.scale, 1 / frame.scale) : moments;
        for (let index = 0; index < set.count; index++) sums[index * length + cells[at]!]! += framed[index]!;
      }
    });
  }
}
