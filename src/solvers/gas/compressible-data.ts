// What a compressible gas is given: its state at the start and at its boundaries.
import { type Field, ONE } from "../../case/field.js";
import { rangeProblem } from "../../case/schema.js";
import { CompressibleSide } from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { CellList } from "../../mesh/unstructured/cell-list.js";
import type { LinkedMesh } from "../../mesh/unstructured/linked.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { Job } from "../../runtime/runtime.js";

export interface GivenField {
  field: Field;
  path: Path;
}

export interface GivenState {
  where?: GivenField;
  /** The density, the pressure and each component of the velocity. */
  rows: (GivenField | undefined)[];
}

export interface CompressibleSpec {
  /** What the exchange with particles is measured in. */
  density: number;
  gamma: number;
  viscosity: number;
  /** An entry for each component. */
  gravity: number[];
  order: number;
  limits: boolean;
  cfl: number;
  /** The first gives every row, everywhere. */
  regions: GivenState[];
  /** For each of the mesh's boundaries. */
  sides: Map<string, GivenState & { kind: keyof typeof CompressibleSide }>;
}

/** Evaluates and checks a state, in an array for each row and one more. */
export class StateSampler {
  readonly usesTime: boolean;
  private readonly parts: (GivenField & { row: number; sample: (time: number) => void })[];

  constructor(
    private readonly mesh: CellList,
    private readonly state: GivenState,
    private readonly arrays: Arrays,
  ) {
    this.parts = [...state.rows, state.where ?? { field: ONE, path: [] }].flatMap((given, row) =>
      given ? { ...given, row, sample: mesh.sampler(given.field, arrays.array(row)) } : [],
    );
    this.usesTime = this.parts.some(({ field }) => field.usesTime);
  }

  sample(time: number): void {
    const { mesh, arrays } = this,
      last = this.state.rows.length;
    for (const { sample } of this.parts) sample(time);
    const where = arrays.array(last).values;
    for (const { row, path } of this.parts) {
      const { values } = arrays.array(row),
        range = row < 2 ? { above: 0 } : {};
      for (let slot = 0; slot < mesh.origin + mesh.grid.cells[0]!; slot++) {
        if (where[slot] === 0 || (Number.isFinite(values[slot]) && (row >= 2 || values[slot]! > 0))) continue;
        throw caseError(path, `${rangeProblem(values[slot]!, range)} in ${mesh.describeCell(slot)}`);
      }
    }
  }

  /** Puts the rows that it has into `state`, in the cells where it holds at the start. */
  overwrite(state: Float64Array[]): void {
    this.sample(0);
    const where = this.mesh.read(this.arrays.array(state.length));
    for (const { row } of this.parts.slice(0, -1))
      for (const [cell, value] of this.mesh.read(this.arrays.array(row)).entries())
        if (where[cell]) state[row]![cell] = value;
  }
}

export class CompressibleSides {
  readonly usesTime: boolean;
  private readonly sides: {
    sampler: StateSampler;
    ghosts: Job<"fillCompressibleGhosts">;
    fluxes: Job<"findBoundaryFluxes">;
  }[];

  /** `gas` is the kernels' `NavierStokes`. */
  constructor({ runtime, boundaries }: LinkedMesh, gas: number, specs: CompressibleSpec["sides"]) {
    this.sides = [...boundaries].map(([name, { arrays, pointer, tiles }]) => {
      const spec = specs.get(name)!,
        given = arrays.allocate(spec.rows.length + 1);
      const parameters = {
          gas,
          faces: pointer,
          kind: CompressibleSide[spec.kind],
          given: given.pointer,
          stride: arrays.stride,
        },
        work = { items: tiles, scratchRows: 28, nanoseconds: 500 };
      return {
        sampler: new StateSampler(arrays, spec, given),
        ghosts: runtime.job("fillCompressibleGhosts", parameters, work),
        fluxes: runtime.job("findBoundaryFluxes", parameters, work),
      };
    });
    this.usesTime = this.sides.some(({ sampler }) => sampler.usesTime);
  }

  sample(time: number, all: boolean): void {
    for (const { sampler } of this.sides) if (all || sampler.usesTime) sampler.sample(time);
  }

  fillGhosts(): void {
    for (const { ghosts } of this.sides) ghosts.run();
  }

  findFluxes(): void {
    for (const { fluxes } of this.sides) fluxes.run();
  }
}
