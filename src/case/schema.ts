// The pieces that case schemas are made of. Each words its own refusals, so that all solvers' messages read alike.
import * as z from "zod/mini";
import { type Path, caseError } from "../runtime/errors.js";
import { brief, listed, quoted, suggestion } from "../runtime/words.js";
import type { Attachments } from "./attachments.js";
import { ExpressionError, compileExpression } from "./expression.js";
import { Field, type FieldFunction } from "./field.js";

export type Schema<T = unknown> = z.ZodMiniType<T>;
export type Infer<S> = z.output<S>;
export type Shape = Record<string, Schema>;
/** What a schema takes, for the reference and for editors. */
export type Form =
  | { kind: "any" | "text" | "flag" | "condition" }
  | { kind: "number" | "field" | "formula"; range: Range }
  | { kind: "choice"; names: readonly string[] }
  | { kind: "list"; item: Schema; least: number; most: number }
  | { kind: "block"; shape: Shape; others?: Schema }
  | { kind: "kinds"; key: string; shapes: Record<string, Shape>; usual?: string }
  | { kind: "optional"; inner: Schema; preset?: unknown }
  | { kind: "either"; options: Schema[] };

const forms = new WeakMap<Schema, Form>();

export const formOf = (schema: Schema): Form => forms.get(schema) ?? { kind: "any" };

export function withForm<S extends Schema>(schema: S, form: Form): S {
  forms.set(schema, form);
  return schema;
}

/** States what a schema takes where its pieces do not tell: any of these. */
export function taking<S extends Schema>(schema: S, ...options: Schema[]): S {
  return withForm(schema, { kind: "either", options });
}

export function optional<S extends Schema>(inner: S): z.ZodMiniOptional<S> {
  return withForm(z.optional(inner), { kind: "optional", inner });
}

/** Thrown inside `reader` to refuse the value. */
export class Refusal extends Error {}

/** A schema from a function that returns the checked value. */
export function reader<T>(read: (input: unknown) => T): Schema<T> {
  return z.transform((input: unknown, context) => {
    try {
      if (input === undefined) throw new Refusal("this key is required");
      return read(input);
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof ExpressionError)) throw error;
      context.issues.push({ code: "custom", message: error.message, input });
      return z.NEVER;
    }
  });
}

/** The default is an input like any other, and goes through the schema. */
export function withDefault<T>(schema: Schema<T>, input: unknown): Schema<T> {
  return withForm(z.prefault(schema, input) as Schema<T>, { kind: "optional", inner: schema, preset: input });
}

/** Rewrites a short way of giving a value into the full one. */
function shorthand<T>(expand: (input: unknown) => unknown, schema: Schema<T>): Schema<T> {
  return z.pipe(z.transform(expand), schema);
}

/** The second schema reads what the first has passed. */
export function piped<T>(first: Schema, second: Schema<T>): Schema<T> {
  return withForm(z.pipe(first, second), formOf(formOf(first).kind === "any" ? second : first));
}

export function isBlock(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function block<S extends Shape>(shape: S): z.ZodMiniObject<S, z.core.$strict> {
  const keys = Object.keys(shape);
  const schema = z.strictObject(shape, {
    error: (issue) => {
      if (issue.code === "unrecognized_keys") return `unknown key. ${suggestion(issue.keys[0]!, keys)}`;
      return issue.input === undefined
        ? "this key is required"
        : `expected keys such as ${listed(keys.slice(0, 4))}, found ${quoted(issue.input)}`;
    },
  }) as z.ZodMiniObject<S, z.core.$strict>;
  return withForm(schema, { kind: "block", shape });
}

/** A block whose keys the user chooses. */
export function named<T>(value: Schema<T>): Schema<Record<string, T>> {
  const schema = chosen((input) =>
    block(Object.fromEntries(Object.keys(isBlock(input) ? input : { name: 0 }).map((name) => [name, value]))),
  );
  return withForm(schema, { kind: "block", shape: {}, others: value });
}

/** A list of `least` to `most` items. A single item may stand for a list of one. */
export function list<T>(item: Schema<T>, least = 0, most = 10_000): Schema<T[]> {
  const wanted = least === most ? `${least}` : `${least} to ${most}`;
  const asList = reader((input) => {
    const items: unknown[] = Array.isArray(input)
      ? input
      : input instanceof Float64Array
        ? [...input]
        : input === null
          ? []
          : [input];
    if (items.length < least || items.length > most)
      throw new Refusal(`expected a list of ${wanted} entries, found ${items.length}`);
    return items;
  });
  const isSingle = (input: unknown): boolean => least <= 1 && ["number", "string", "function"].includes(typeof input);
  const schema = either(
    isSingle,
    z.pipe(
      item,
      z.transform((value: T) => [value]),
    ),
    z.pipe(asList, z.array(item)),
  );
  return withForm(schema, { kind: "list", item, least, most });
}

function match<T extends string>(input: unknown, names: readonly T[]): T | undefined {
  const word = typeof input === "string" || typeof input === "number" ? String(input).toLowerCase() : undefined;
  return names.find((name) => name === word);
}

export function choice<const T extends string>(names: readonly T[]): Schema<T> {
  const schema = reader((input) => {
    const name = match(input, names);
    if (name !== undefined) return name;
    throw new Refusal(`${quoted(input)} is not known here. ${suggestion(String(input), names)}`);
  });
  return withForm(schema, { kind: "choice", names });
}

export type OneOf<Key extends string, Shapes extends Record<string, Shape>> = {
  [Name in keyof Shapes]: Record<Key, Name> & Infer<z.ZodMiniObject<Shapes[Name]>>;
}[keyof Shapes];

/**
 * A block whose `key` names one of several kinds, each with keys of its own. The name alone takes their defaults. With
 * a `usual` kind, the name may be left out.
 */
export function oneOf<const Key extends string, Shapes extends Record<string, Shape>>(
  key: Key,
  shapes: Shapes,
  usual?: keyof Shapes,
): Schema<OneOf<Key, Shapes>> {
  const kinds = Object.keys(shapes);
  const everyKey = [key, ...new Set(Object.values(shapes).flatMap((shape) => Object.keys(shape)))];
  const read = z.transform((input: Record<string, unknown>, context) => {
    const kind = match(input[key], kinds);
    // Without a kind, every kind's keys pass, so that the one complaint is about the kind or its misspelt key.
    const shape = kind ? shapes[kind]! : Object.fromEntries(everyKey.map((name) => [name, optional(z.unknown())]));
    const result = block({ [key]: z.unknown(), ...shape, ...{ [key]: choice(kinds) } }).safeParse(input);
    for (const issue of result.error?.issues ?? []) {
      const stray = issue.code === "unrecognized_keys" ? issue.keys[0]! : "";
      const owners = kinds.filter((other) => Object.hasOwn(shapes[other]!, stray));
      const message = owners.length > 0 ? `this key belongs to ${listed(owners)}, not to ${kind}` : issue.message;
      context.issues.push({ ...issue, message, input } as z.core.$ZodRawIssue);
    }
    return result.data as OneOf<Key, Shapes>;
  });
  const spelledOut = reader((input) => (isBlock(input) ? { [key]: usual, ...input } : { [key]: input }));
  return withForm(z.pipe(spelledOut, read), { kind: "kinds", key, shapes, usual: usual as string | undefined });
}

/** A value that takes one of two forms, told apart by a look at it, so that a refusal speaks of the right one. */
export function either<A, B>(isFirst: (input: unknown) => boolean, first: Schema<A>, second: Schema<B>): Schema<A | B> {
  return taking(
    chosen((input): Schema<A | B> => (isFirst(input) ? first : second)),
    first,
    second,
  );
}

/** A value whose schema is chosen by a look at it. */
export function chosen<T>(choose: (input: unknown) => Schema<T>): Schema<T> {
  return z.transform((input: unknown, context) => {
    const result = choose(input).safeParse(input);
    for (const issue of result.error?.issues ?? []) context.issues.push({ ...issue, input } as z.core.$ZodRawIssue);
    return result.data as T;
  });
}

export const text: Schema<string> = reader((input) => {
  if (typeof input === "string" || typeof input === "number") return String(input);
  throw new Refusal(`expected text, found ${quoted(input)}`);
});

export const flag: Schema<boolean> = shorthand(
  (input) => (input === "yes" ? true : input === "no" ? false : input),
  z.boolean({ error: (issue) => `expected true or false, found ${quoted(issue.input)}` }),
);

withForm(text, { kind: "text" });
withForm(flag, { kind: "flag" });

export interface Range {
  least?: number;
  above?: number;
  most?: number;
  below?: number;
  whole?: boolean;
}

/** What is wrong with a number, if anything. */
export function rangeProblem(value: number, range: Range): string | undefined {
  const demand = unmetDemand(value, range);
  return demand && `${demand}, but is ${brief(value, 10)}`;
}

function unmetDemand(value: number, { least, above, most, below, whole }: Range): string | undefined {
  if (!Number.isFinite(value)) return "must be a finite number";
  if (whole && !Number.isInteger(value)) return "must be a whole number";
  if (least !== undefined && value < least) return least === 0 ? "must not be negative" : `must be at least ${least}`;
  if (above !== undefined && value <= above) return above === 0 ? "must be positive" : `must be above ${above}`;
  if (most !== undefined && value > most) return `must be at most ${most}`;
  if (below !== undefined && value >= below) return `must be below ${below}`;
  return undefined;
}

function checked(value: number, range: Range): number {
  const problem = rangeProblem(value, range);
  if (problem) throw new Refusal(problem);
  return value;
}

/** The schemas of values that may use the case's parameters. */
export class Values {
  /** Without `attachments`, no key can read a file. */
  constructor(
    readonly parameters: ReadonlyMap<string, number>,
    readonly attachments?: Attachments,
  ) {}

  /** A number, or an expression that gives one. */
  number(range: Range = {}): Schema<number> {
    const schema = reader((input) => {
      if (typeof input === "number") return checked(input, range);
      if (typeof input !== "string") throw new Refusal(`expected a number, found ${quoted(input)}`);
      return checked(
        compileExpression(input, { variables: [], timed: false, constants: this.parameters }).constant!,
        range,
      );
    });
    return withForm(schema, { kind: "number", range });
  }

  /** A constant is held to `range` here; anything else must be checked where it is evaluated. */
  field(range: Range = {}): Schema<Field> {
    const schema = reader((source) => {
      if (typeof source !== "number" && typeof source !== "string" && typeof source !== "function") {
        throw new Refusal(`expected a number or an expression, found ${quoted(source)}`);
      }
      const field = new Field(source as number | string | FieldFunction, this.parameters);
      if (field.constant !== undefined) checked(field.constant, range);
      return field;
    });
    return withForm(schema, { kind: "field", range });
  }

  /** An expression in these variables and `t`, kept as its text. */
  formula(variables: readonly string[]): Schema<string> {
    const compiled = reader((source) => {
      compileExpression(source as string, { variables, timed: true, constants: this.parameters });
      return source as string;
    });
    return withForm(piped(text, compiled), { kind: "formula", range: {} });
  }

  /** A field that is true where it is not 0. */
  condition(): Schema<Field> {
    return withForm(
      shorthand((input) => (typeof input === "boolean" ? Number(input) : input), this.field()),
      { kind: "condition" },
    );
  }
}

/** A misspelt key comes first, since it also makes the right one missing. */
export function firstFault(issues: z.core.$ZodIssue[]): { key: Path; message: string } {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]!;
  return {
    key: [...(issue.path as Path), ...(issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [])],
    message: issue.message,
  };
}

/** Checks `input`, and throws its first fault. */
export function parseWith<T>(schema: Schema<T>, input: unknown, prefix: Path = []): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const { key, message } = firstFault(result.error.issues);
  throw caseError([...prefix, ...key], message);
}
