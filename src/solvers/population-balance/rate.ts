// Rates as users give them: a number, an expression in sizes, place and time, or from code a function.
import { type Program, compileExpression, constantProgram } from "../../case/expression.js";
import type { Field } from "../../case/field.js";
import { valueOfProgram } from "../../case/pointwise.js";
import { type Range, Refusal, type Schema, type Values, rangeProblem, reader, withForm } from "../../case/schema.js";
import { SizeVariable } from "../../generated/solvers.js";
import type { Runtime } from "../../runtime/runtime.js";
import { ROW_BYTES, TILE } from "../../runtime/wasm.js";
import { quoted } from "../../runtime/words.js";

type RateFunction = (...values: number[]) => number | boolean;

/** The names of the rows of `SizeVariable`, and the rows that a function gets as its arguments. */
const KINDS = {
  pair: { names: ["x", "y", "t", "d1", "v1", "d2", "v2"], given: ["d1", "d2", "t", "x", "y"] },
  single: { names: ["x", "y", "t", "d", "v"], given: ["d1", "t", "x", "y"] },
  field: { names: ["x", "y", "t"], given: ["x", "y", undefined, "t"] },
  fraction: { names: ["f"], given: ["x"] },
} as const;

export class Rate {
  private readonly program?: Program;

  constructor(
    private readonly source: number | string | RateFunction,
    private readonly kind: keyof typeof KINDS,
    parameters: ReadonlyMap<string, number> = new Map(),
  ) {
    const constants = new Map([...parameters, ["z", 0]]);
    if (typeof source === "number") this.program = constantProgram(source);
    if (typeof source === "string")
      this.program = compileExpression(source, { variables: KINDS[kind].names, timed: false, constants });
  }

  static ofField({ source }: Field, parameters: ReadonlyMap<string, number>): Rate {
    return new Rate(source as Rate["source"], "field", parameters);
  }

  get constant(): number | undefined {
    return this.program?.constant;
  }

  get depth(): number {
    return this.program?.depth ?? 1;
  }

  get isFunction(): boolean {
    return !this.program;
  }

  /** Whether it is the same at all places and times. A function is if it takes only diameters. */
  get isUniform(): boolean {
    const { source } = this;
    if (typeof source !== "function") return !/(?<![\p{L}\d_])[xyt](?![\p{L}\d_])/u.test(String(source));
    return source.length === (this.kind === "pair" ? 2 : 1);
  }

  /** `variables` are in the order of `SizeVariable`. */
  at(variables: readonly number[]): number {
    if (this.program) return valueOfProgram(this.program, variables);
    const values = KINDS[this.kind].given.map((row) => (row ? variables[SizeVariable[row]]! : 0));
    return Number((this.source as RateFunction)(...values));
  }

  /** The address of its program. */
  placeIn(runtime: Runtime): number {
    if (this.program) return runtime.doubles(this.program.code).pointer;
    const own = new Array<number>(SizeVariable.rows);
    return runtime.hostProgram((memory, variables, values) => {
      for (let cell = 0; cell < 8 * TILE; cell += 8) {
        for (let row = 0; row < own.length; row++)
          own[row] = memory.getFloat64(variables + row * ROW_BYTES + cell, true);
        memory.setFloat64(values + cell, this.at(own), true);
      }
    }).pointer;
  }

  toJSON(): unknown {
    return typeof this.source === "function" ? { function: String(this.source) } : this.source;
  }
}

export function rateSchema(values: Values, kind: keyof typeof KINDS, range: Range = {}): Schema<Rate> {
  const schema = reader((source) => {
    if (typeof source !== "number" && typeof source !== "string" && typeof source !== "function")
      throw new Refusal(`expected a number or an expression, found ${quoted(source)}`);
    const words: string[] = typeof source === "string" ? (source.match(/(?<![\d.])[\p{L}_][\p{L}\d_]*/gu) ?? []) : [],
      hidden = KINDS[kind].names.find((name) => values.parameters.has(name) && words.includes(name));
    if (hidden) throw new Refusal(`${hidden} is a variable of this expression, so the parameter needs another name`);
    const rate = new Rate(source as number | string | RateFunction, kind, values.parameters),
      problem = rate.constant !== undefined && rangeProblem(rate.constant, range);
    if (problem) throw new Refusal(problem);
    return rate;
  });
  return withForm(schema, { kind: "formula", range });
}
