// Checks of what callers pass to `spume/moments`.
import { SpumeError } from "../runtime/errors.js";
import { quoted, suggestion } from "../runtime/words.js";

/** The real line, the half line from 0, or an interval. */
export type Support = "real" | "positive" | readonly [lower: number, upper: number];

export const MAX_MOMENTS = 128;
export const MAX_NODES = 1000;

export function badArgument(problem: string): SpumeError {
  return new SpumeError("invalid-argument", problem);
}

export function badData(problem: string): SpumeError {
  return new SpumeError("invalid-data", problem);
}

/** A misspelt option would otherwise be a silent default. */
export function checkKeys(what: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw badArgument(`${what} must be an object, not ${quoted(options)}.`);
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(key))
      throw badArgument(`${what} cannot have ${quoted(key)}. ${suggestion(key, known)}`);
  }
}

export function oneOf<Name extends string>(what: string, value: unknown, names: readonly Name[]): Name {
  if (names.includes(value as Name)) return value as Name;
  throw badArgument(`${what} cannot be ${quoted(value)}. ${suggestion(String(value), names)}`);
}

export function wholeNumber(what: string, value: unknown, least: number, most: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  throw badArgument(`${what} must be a whole number from ${least} to ${most}, not ${quoted(value)}.`);
}

export function finiteNumber(what: string, value: unknown, above = -Infinity): number {
  if (typeof value === "number" && value > above && value < Infinity) return value;
  throw badArgument(
    `${what} must be a ${above === 0 ? "positive " : ""}finite number${above > 0 ? ` above ${above}` : ""}, not ${quoted(value)}.`,
  );
}

/** Any array of numbers, finite or not, as doubles. */
export function numbers(what: string, values: unknown): Float64Array {
  if (values instanceof Float64Array) return values;
  const isTyped = ArrayBuffer.isView(values) && !(values instanceof DataView);
  if (!isTyped && !Array.isArray(values))
    throw badArgument(`${what} must be an array of numbers, not ${quoted(values)}.`);
  const list = values as ArrayLike<unknown>,
    doubles = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) {
    const value = list[i];
    if (typeof value !== "number") throw badArgument(`${what} must be numbers, but entry ${i} is ${quoted(value)}.`);
    doubles[i] = value;
  }
  return doubles;
}

/** For the functions that have no status to give: a list of finite moments. */
export function finiteMoments(values: unknown, least: number): number[] {
  const moments = [...numbers("The moments", values)];
  wholeNumber("The number of moments", moments.length, least, MAX_MOMENTS);
  const bad = moments.findIndex((moment) => !Number.isFinite(moment));
  if (bad >= 0) throw badData(`Entry ${bad} is ${moments[bad]}.`);
  return moments;
}

export function endsOf(support: unknown): [lower: number, upper: number] {
  if (support === "real" || support === "positive") return [support === "real" ? -Infinity : 0, Infinity];
  const [lower, upper] = Array.isArray(support) && support.length === 2 ? (support as unknown[]) : [];
  if (typeof lower === "number" && typeof upper === "number" && lower < upper) {
    if (Number.isFinite(upper - lower) || (upper === Infinity && (lower === 0 || lower === -Infinity)))
      return [lower, upper];
  }
  throw badArgument(
    `support must be "real", "positive" or a finite interval [a, b] with a < b, not ${Array.isArray(support) ? `[${support.join(", ")}]` : quoted(support)}.`,
  );
}

/** An order of the variables, or the plain one. */
export function permutation(order: unknown, dimensions: number): number[] {
  const plain = Array.from({ length: dimensions }, (_, axis) => axis);
  if (order === undefined) return plain;
  if (Array.isArray(order) && order.length === dimensions && plain.every((axis) => order.includes(axis)))
    return order as number[];
  throw badArgument(`order must hold each of ${plain.join(", ")} once.`);
}
