import type { Field } from "../case/field.js";
import { type Range, rangeProblem } from "../case/schema.js";
import { type Path, caseError } from "../runtime/errors.js";
import type { CartesianMesh } from "./cartesian.js";
import { cellCentre } from "./grid.js";

/** Reads a case's fields at the cell centres, as compact arrays. A value out of its range is refused with its key and its cell. */
export class FieldReader {
  private readonly values;

  constructor(readonly mesh: CartesianMesh) {
    this.values = mesh.allocate(1);
  }

  /** The function's `where` tells the cells that matter. The others get 0. */
  prepare(field: Field, path: Path, range: Range = {}): (time: number, where?: Float64Array) => Float64Array {
    const sample = this.mesh.sampler(field, this.values);
    return (time, where) => {
      sample(time);
      return this.checked(this.mesh.read(this.values), path, range, where);
    };
  }

  checked(values: Float64Array, path: Path, range: Range, where?: Float64Array): Float64Array {
    for (let cell = 0; cell < values.length; cell++) {
      if (where?.[cell] === 0) values[cell] = 0;
      else if (rangeProblem(values[cell]!, range))
        throw caseError(path, `${rangeProblem(values[cell]!, range)} in ${this.describe(cell)}`);
    }
    return values;
  }

  describe(cell: number): string {
    const { grid } = this.mesh;
    return this.mesh.describePoint(
      grid.cells.map((count, axis) => {
        const index = cell % count;
        cell = (cell - index) / count;
        return cellCentre(grid, axis, index);
      }),
    );
  }
}
