// The sides of an incompressible gas: see assembly/fluid/staggered-sides.ts.
import type { Field } from "../../case/field.js";
import { GasSideKind } from "../../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { MeshSide } from "../../mesh/side.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { Job } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";

export interface GasSideSpec {
  kind: keyof typeof GasSideKind | "periodic";
  /** For each component. Across the side it is the volume flux. */
  velocity: Field[];
  path: Path;
}

class GasSide extends MeshSide {
  readonly given: Arrays;
  readonly samplers: ((time: number) => void)[];
  readonly fixing: Job<"fixGasSide">;
  readonly mirroring: Job<"mirrorGasSide">;

  constructor(
    cells: CartesianMesh,
    staggered: number,
    readonly spec: GasSideSpec,
    readonly axis: number,
    readonly isHigh: boolean,
  ) {
    super(cells, axis, isHigh);
    this.given = this.mesh.allocate(spec.velocity.length);
    this.samplers = spec.velocity.map((field, i) => this.mesh.sampler(field, this.given.array(i), true));
    const kind = GasSideKind[spec.kind as keyof typeof GasSideKind];
    const parameters = { ...this.parameters, mesh: staggered, kind, axis, flux: 0, given: this.given.pointer },
      work = { items: 1, nanoseconds: 0, serial: true };
    this.fixing = cells.runtime.job("fixGasSide", parameters, work);
    this.mirroring = cells.runtime.job("mirrorGasSide", parameters, work);
  }
}

export class GasSides {
  readonly usesTime: boolean;
  /** Whether no side fixes the pressure. */
  readonly isClosed: boolean;
  /** The most cells that a side's own velocity crosses in unit time. */
  crossing = 0;
  private readonly sides: GasSide[];

  /** `specs` has xmin, xmax, ymin ..., and `staggered` is the kernels' `Staggered`. */
  constructor(
    private readonly mesh: CartesianMesh,
    private readonly specs: GasSideSpec[],
    staggered: number,
  ) {
    this.sides = specs.flatMap((spec, index) =>
      spec.kind === "periodic" ? [] : [new GasSide(mesh, staggered, spec, index >> 1, index % 2 === 1)],
    );
    this.usesTime = specs.some(({ velocity }) => velocity.some((field) => field.usesTime));
    this.isClosed = specs.every(({ kind }) => kind !== "open");
  }

  /** The conductance of each face in a clear gas: see `Multigrid`. */
  fillOpenings(openings: Arrays): void {
    const { mesh, specs } = this,
      { cells } = mesh.grid;
    for (const [axis, count] of cells.entries()) {
      const { values } = openings.array(axis),
        step = mesh.steps[axis]!,
        inner = 1 / (mesh.spacing[axis]! * mesh.spacing[axis]!);
      const [low, high] = [specs[2 * axis]!, specs[2 * axis + 1]!].map(({ kind }) =>
        kind === "open" ? 2 * inner : kind === "periodic" && count > 1 ? inner : 0,
      ) as [number, number];
      const pitch = cells.slice(0, axis).reduce((product, length) => product * length, 1);
      mesh.forEachRow((padded, compact) => {
        for (let i = 0; i < cells[0]!; i++) {
          const index = Math.floor((compact + i) / pitch) % count;
          values[padded + i] = index > 0 ? inner : low;
          if (index === count - 1) values[padded + i + step] = high;
        }
      });
    }
  }

  sample(time: number): void {
    let net = 0,
      gross = 0;
    this.crossing = 0;
    for (const { samplers, given, mesh, spec, axis, isHigh } of this.sides) {
      let crossing = 0;
      for (const [i, sample] of samplers.entries()) {
        sample(time);
        const { integral, min, max } = mesh.measure(given.array(i)),
          fastest = Math.max(max, -min);
        if (!Number.isFinite(integral))
          throw caseError(
            [...spec.path, i],
            `is not finite at ${mesh.describeCell(mesh.firstNotFinite(given.array(i)))}`,
          );
        crossing += fastest / (this.mesh.spacing[i] ?? Infinity);
        if (i !== axis) continue;
        net += isHigh ? -integral : integral;
        gross += fastest * mesh.measure(mesh.inside).integral;
      }
      this.crossing = Math.max(this.crossing, crossing);
    }
    if (this.isClosed && Math.abs(net) > 1e-9 * gross) {
      const problem = `the sides let ${net > 0 ? "in" : "out"} a net volume flow of ${brief(Math.abs(net), 4)} of an incompressible gas`;
      throw caseError(["boundaries"], `${problem}. Make one of them an outflow`);
    }
  }

  fix(flux: Arrays): void {
    for (const { fixing } of this.sides) {
      fixing.parameters.flux = flux.pointer;
      fixing.run();
    }
  }

  mirror(): void {
    for (const { mirroring } of this.sides) mirroring.run();
  }
}
