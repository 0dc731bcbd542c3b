// Parses expressions into programs for the stack machine of assembly/expression. Nothing here reaches `eval`.
import { Operation } from "../generated/math.js";
import { operate } from "../runtime/math.js";
import { quoted, suggestion } from "../runtime/words.js";

interface Instruction {
  operation: number;
  operands: number;
  /** A constant's value, or a variable's position. */
  argument: number;
}

/** Instructions in postfix order. */
type Code = Instruction[];

export interface Scope {
  /** Names that vary from point to point, in the order in which a kernel holds them. */
  variables: readonly string[];
  /** Whether `t` is known. */
  timed: boolean;
  constants: ReadonlyMap<string, number>;
}

export interface Program {
  /** As `runProgram` reads it. */
  code: number[];
  /** Rows of stack that it needs. */
  depth: number;
  /** Its value, if that depends on nothing. */
  constant?: number;
  usesTime: boolean;
}

export class ExpressionError extends Error {}

const MAX_EXPRESSION_LENGTH = 20_000;
const MAX_NESTING = 100;

const ONE_OPERAND = [
  "abs",
  "sign",
  "floor",
  "ceil",
  "sqrt",
  "exp",
  "log",
  "log10",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "erf",
  "erfc",
  "lgamma",
] as const;
const FUNCTIONS = new Map<string, [operation: number, operands: number]>([
  ...ONE_OPERAND.map((name): [string, [number, number]] => [name, [Operation[name], 1]]),
  ["ln", [Operation.log, 1]],
  ["min", [Operation.min, 2]],
  ["max", [Operation.max, 2]],
  ["mod", [Operation.mod, 2]],
  ["pow", [Operation.pow, 2]],
  ["atan2", [Operation.atan2, 2]],
  ["if", [Operation.choose, 3]],
]);
const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
  ["true", 1],
  ["false", 0],
]);

/** Names that a parameter cannot take. `e` is free, because it is the usual name of a restitution coefficient. */
export const RESERVED_NAMES = ["x", "y", "z", "t", "pi", "true", "false", "and", "or", "not", ...FUNCTIONS.keys()];

const COMPARISONS = new Map<string, (a: Code, b: Code) => Code>([
  ["<", (a, b) => apply(Operation.less, a, b)],
  [">", (a, b) => apply(Operation.less, b, a)],
  ["<=", (a, b) => apply(Operation.lessOrEqual, a, b)],
  [">=", (a, b) => apply(Operation.lessOrEqual, b, a)],
  ["==", (a, b) => apply(Operation.equal, a, b)],
  ["!=", (a, b) => apply(Operation.not, apply(Operation.equal, a, b))],
]);
const SPELLINGS = new Map([
  ["**", "^"],
  ["&&", "and"],
  ["||", "or"],
  ["!", "not"],
  ["−", "-"],
  ["≤", "<="],
  ["≥", ">="],
  ["π", "pi"],
]);
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[edED][-+]?\d+)?|[\p{L}_][\p{L}\d_]*|\*\*|&&|\|\||[<>=!]=|\S/gu;

export function compileExpression(text: string, scope: Scope): Program {
  if (text.length > MAX_EXPRESSION_LENGTH)
    throw new ExpressionError(`an expression may have ${MAX_EXPRESSION_LENGTH} characters at most`);
  return assemble(new Parser(text, scope).whole());
}

export function constantProgram(value: number): Program {
  return assemble(constant(value));
}

function assemble(instructions: Code): Program {
  const code = [instructions.length];
  let height = 0;
  let depth = 0;
  for (const { operation, operands, argument } of instructions) {
    height -= operands;
    code.push(operation, height++, argument);
    depth = Math.max(depth, height);
  }
  const usesTime = instructions.some(({ operation }) => operation === Operation.time);
  return { code, depth: depth + 2, constant: valueOf(instructions), usesTime };
}

function constant(value: number): Code {
  return [{ operation: Operation.constant, operands: 0, argument: value }];
}

function valueOf(code: Code): number | undefined {
  return code.length === 1 && code[0]!.operation === Operation.constant ? code[0]!.argument : undefined;
}

/** Joins operands under an operation, and works it out at once if they are constants. */
function apply(operation: number, ...operands: Code[]): Code {
  const values = operands.map(valueOf);
  if (operation === Operation.pow && values[1] === 2) return apply(Operation.square, operands[0]!);
  if (values.every((value) => value !== undefined))
    return constant(operate(operation, values[0]!, values[1], values[2]));
  const code = ([] as Code).concat(...operands, { operation, operands: operands.length, argument: 0 });
  if (code.length > MAX_EXPRESSION_LENGTH) throw new ExpressionError("the expression is too long");
  return code;
}

/** Recursive descent, from the loosest binding to the tightest: `?:`, or, and, not, comparisons, + -, * /, sign, ^. */
class Parser {
  private readonly tokens: { text: string; column: number }[];
  private position = 0;
  private nesting = 0;

  constructor(
    private readonly text: string,
    private readonly scope: Scope,
  ) {
    this.tokens = [...text.matchAll(TOKEN)].map((match) => ({
      text: SPELLINGS.get(match[0]) ?? match[0],
      column: match.index + 1,
    }));
  }

  whole(): Code {
    const code = this.choice();
    if (this.next !== undefined) throw this.unexpected("an operator");
    return code;
  }

  private get next(): string | undefined {
    return this.tokens[this.position]?.text;
  }

  private accept(text: string): boolean {
    if (this.next !== text) return false;
    this.position++;
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  private unexpected(wanted: string): ExpressionError {
    const token = this.tokens[this.position];
    const found = token ? `${quoted(token.text)} at character ${token.column}` : "its end";
    const hint = token?.text === "," && /\d,\d/.test(this.text) ? " (write decimals with a point)" : "";
    return new ExpressionError(
      `cannot read the expression ${quoted(this.text)}: expected ${wanted}, found ${found}${hint}`,
    );
  }

  private nested(parse: () => Code): Code {
    if (++this.nesting > MAX_NESTING)
      throw new ExpressionError(`an expression may be nested ${MAX_NESTING} deep at most`);
    const code = parse();
    this.nesting--;
    return code;
  }

  private leftToRight(operators: Record<string, number>, operand: () => Code): Code {
    let code = operand();
    while (this.next !== undefined && Object.hasOwn(operators, this.next)) {
      code = apply(operators[this.tokens[this.position++]!.text]!, code, operand());
    }
    return code;
  }

  private choice(): Code {
    return this.nested(() => {
      const condition = this.leftToRight({ or: Operation.or }, () =>
        this.leftToRight({ and: Operation.and }, () => this.negation()),
      );
      if (!this.accept("?")) return condition;
      const yes = this.choice();
      this.expect(":");
      return apply(Operation.choose, condition, yes, this.choice());
    });
  }

  private negation(): Code {
    return this.accept("not")
      ? apply(
          Operation.not,
          this.nested(() => this.negation()),
        )
      : this.comparison();
  }

  /** `a < x < b` means both. */
  private comparison(): Code {
    let left = this.sum();
    let all: Code | undefined;
    for (let compare; (compare = COMPARISONS.get(this.next ?? ""));) {
      this.position++;
      const right = this.sum();
      all = all ? apply(Operation.and, all, compare(left, right)) : compare(left, right);
      left = right;
    }
    return all ?? left;
  }

  private sum(): Code {
    const product = (): Code =>
      this.leftToRight({ "*": Operation.multiply, "/": Operation.divide }, () => this.signed());
    return this.leftToRight({ "+": Operation.add, "-": Operation.subtract }, product);
  }

  /** `-x^2` is `-(x^2)`, `2^-x` is allowed, and `2^3^2` is `2^9`. */
  private signed(): Code {
    const operand = (): Code => this.nested(() => this.signed());
    if (this.accept("-")) return apply(Operation.negate, operand());
    if (this.accept("+")) return operand();
    const base = this.atom();
    return this.accept("^") ? apply(Operation.pow, base, operand()) : base;
  }

  private atom(): Code {
    if (this.accept("(")) {
      const code = this.choice();
      this.expect(")");
      return code;
    }
    const token = this.next ?? "";
    if (!/^(\.?\d|[\p{L}_])/u.test(token)) throw this.unexpected("a number, a name or a bracket");
    this.position++;
    if (/^[\d.]/.test(token)) return constant(Number(token.replace(/d/i, "e")));
    return this.accept("(") ? this.call(token) : this.name(token);
  }

  private call(name: string): Code {
    const known = FUNCTIONS.get(name);
    if (!known)
      throw new ExpressionError(`unknown function ${quoted(name)}. ${suggestion(name, [...FUNCTIONS.keys()])}`);
    const [operation, count] = known;
    const operands = [this.choice()];
    while (this.accept(",")) operands.push(this.choice());
    this.expect(")");
    if ((name === "min" || name === "max") && operands.length > 2)
      return operands.reduce((a, b) => apply(operation, a, b));
    if (operands.length !== count)
      throw new ExpressionError(`${name} takes ${count} argument${count > 1 ? "s" : ""}, not ${operands.length}`);
    return apply(operation, ...operands);
  }

  private name(name: string): Code {
    const { variables, timed, constants } = this.scope;
    if (variables.includes(name))
      return [{ operation: Operation.variable, operands: 0, argument: variables.indexOf(name) }];
    if (timed && name === "t") return [{ operation: Operation.time, operands: 0, argument: 0 }];
    const value = constants.get(name) ?? CONSTANTS.get(name);
    if (value !== undefined) return constant(value);
    if (/^[xyzt]$/.test(name))
      throw new ExpressionError(`this value must be a constant, so it cannot depend on ${name}`);
    const known = [...variables, ...(timed ? ["t"] : []), ...constants.keys(), "pi"];
    throw new ExpressionError(`unknown name ${quoted(name)} in ${quoted(this.text)}. ${suggestion(name, known)}`);
  }
}
