// Expressions at single points, for set-up and for the few values that lie on no mesh.
import { Operation } from "../generated/math.js";
import { type Path, caseError } from "../runtime/errors.js";
import { operate } from "../runtime/math.js";
import { brief } from "../runtime/words.js";
import type { Program } from "./expression.js";
import type { Field } from "./field.js";
import { type Range, rangeProblem } from "./schema.js";

/** What `runProgram` gives in one cell. */
export function valueOfProgram({ code }: Program, variables: readonly number[], time = 0): number {
  const stack: number[] = [];
  for (let i = 1; i < code.length; i += 3) {
    const operation = code[i]!,
      top = code[i + 1]!,
      argument = code[i + 2]!;
    if (operation === Operation.constant) stack[top] = argument;
    else if (operation === Operation.variable) stack[top] = variables[argument]!;
    else if (operation === Operation.time) stack[top] = time;
    else stack[top] = operate(operation, stack[top]!, stack[top + 1], stack[top + 2]);
  }
  return stack[0]!;
}

/** The coordinates that a point lacks are 0. */
export type Pointwise = (point: readonly number[], time: number) => number;

/** A field as a function that refuses values outside the range. */
export function pointwise(field: Field, path: Path, range: Range = {}): Pointwise {
  const { source, constant } = field;
  if (constant !== undefined) return () => constant;
  const program = typeof source === "function" ? undefined : field.programFor([0, 1, 2], []);
  return (point, time) => {
    const [x = 0, y = 0, z = 0] = point,
      value = typeof source === "function" ? Number(source(x, y, z, time)) : valueOfProgram(program!, [x, y, z], time),
      problem = rangeProblem(value, range);
    if (!problem) return value;
    const place = [...point.map((own, axis) => `${"xyz"[axis]} = ${brief(own)}`), `t = ${brief(time)}`];
    throw caseError(path, `${problem} at ${place.join(", ")}`);
  };
}
