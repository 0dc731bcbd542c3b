import type { CommonConfig } from "../case/common.js";
import { compileExpression } from "../case/expression.js";
import { Field } from "../case/field.js";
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

  /** For a distribution: see `Values.formula`. Its variables are x, y and others, which `at` is given. */
  prepareFormula(source: string, names: readonly string[], { parameters = {} }: CommonConfig, path: Path) {
    const { mesh } = this,
      program = compileExpression(source, {
        variables: names,
        timed: true,
        constants: new Map(Object.entries(parameters)),
      }),
      variables = mesh.allocate(names.length),
      places = ["x", "y"].map((name, axis) => mesh.sampler(new Field(name), variables.array(axis))),
      evaluate = mesh.evaluator(program, names.length, this.values);
    const at = (time: number, others: number[], where: Float64Array): Float64Array => {
      for (const place of places.splice(0)) place(0);
      for (const [k, value] of others.entries()) variables.array(2 + k).values.fill(value);
      evaluate(variables.pointer, time);
      return this.checked(mesh.read(this.values), path, { least: 0, most: 1e100 }, where);
    };
    return { at, usesTime: program.usesTime };
  }

  private checked(values: Float64Array, path: Path, range: Range, where?: Float64Array): Float64Array {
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
