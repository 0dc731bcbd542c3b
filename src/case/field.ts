import { type Program, compileExpression, constantProgram } from "./expression.js";

const COORDINATES = ["x", "y", "z"];

export type FieldFunction = (x: number, y: number, z: number, t: number) => number | boolean;

/** A quantity over space and time, as the user gave it: a number, an expression or a function. */
export class Field {
  /** Absent for a function. */
  private readonly program?: Program;

  constructor(
    readonly source: number | string | FieldFunction,
    private readonly parameters: ReadonlyMap<string, number> = new Map(),
  ) {
    if (typeof source !== "function") this.program = this.programFor([0, 1, 2], []);
  }

  /** The program of a number or an expression, whose variables are the coordinates `axes`. The others are those of `point`. */
  programFor(axes: readonly number[], point: readonly number[]): Program {
    if (typeof this.source !== "string") return constantProgram(Number(this.source));
    const constants = new Map([
      ...this.parameters,
      ...point.map((value, axis) => [COORDINATES[axis]!, value] as const),
    ]);
    return compileExpression(this.source, {
      variables: axes.map((axis) => COORDINATES[axis]!),
      timed: true,
      constants,
    });
  }

  get constant(): number | undefined {
    return this.program?.constant;
  }

  /** A function is always taken to. */
  get usesTime(): boolean {
    return this.program?.usesTime ?? true;
  }

  toJSON(): unknown {
    return typeof this.source === "function" ? { function: String(this.source) } : this.source;
  }
}

export const ZERO = new Field(0);
export const ONE = new Field(1);
