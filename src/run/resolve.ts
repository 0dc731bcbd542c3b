// From a case as the user wrote it to a checked one, with its defaults filled in.
import type { Attachments } from "../case/attachments.js";
import { formatSchema, leadingKeys, readParameters, trailingKeys } from "../case/common.js";
import { checkSize } from "../case/document.js";
import type { CaseInput } from "../case/overrides.js";
import { type Shape, type Values, block, choice, isBlock, optional, parseWith, text } from "../case/schema.js";
import { type Path, caseError } from "../runtime/errors.js";
import { nearestName, quoted, suggestion } from "../runtime/words.js";
import { SOLVERS } from "../solvers/registry.js";
import type { ConfigOf, Solver } from "../solvers/solver.js";

export interface ResolvedCase {
  solver: Solver;
  config: ConfigOf<Shape>;
}

export function caseSchema(solver: Solver, values: Values) {
  // `full` is taken out before. It is listed so that a slip in its name gets the right suggestion.
  return block<Shape>({
    ...leadingKeys(values),
    ...solver.keys(values),
    ...trailingKeys(values),
    full: optional(text),
  });
}

let last: { solver: Solver; parameters: string; schema: ReturnType<typeof caseSchema> } | undefined;

/** Making a schema costs more than a short run does, and a batch asks for the same one again and again. */
function schemaFor(solver: Solver, values: Values): ReturnType<typeof caseSchema> {
  if (values.attachments) return caseSchema(solver, values);
  const parameters = Array.from(values.parameters, ([name, value]) => `${name} ${value} ${1 / value}`).join();
  if (last?.solver !== solver || last.parameters !== parameters)
    last = { solver, parameters, schema: caseSchema(solver, values) };
  return last.schema;
}

export function resolveCase(input: unknown, attachments?: Attachments): ResolvedCase {
  if (!isBlock(input))
    throw caseError([], `a case is a block of keys, such as solver and mesh, but this is ${quoted(input)}`);
  checkSize(input);
  const { full, ...own } = input;
  if (full !== undefined && !isBlock(full))
    throw caseError(["full"], `expected the keys to change, found ${quoted(full)}`);
  parseWith(formatSchema, own.format, ["format"]);
  // These two keys say how to read the rest, so a slip in their names must be caught before anything else.
  for (const key of ["solver", "parameters"].filter((name) => !(name in own))) {
    const slip = Object.keys(own).find((name) => nearestName(name, [key]));
    if (slip) throw caseError([slip], `unknown key. ${suggestion(slip, [key])}`);
  }
  const solver = SOLVERS[parseWith(choice(Object.keys(SOLVERS)), own.solver, ["solver"])]!;
  const config = parseWith(schemaFor(solver, readParameters(own.parameters, attachments)), own);
  return { solver, config: config as ResolvedCase["config"] };
}

/** A valid case, with an empty entry for each other key that it may have at its top. */
export function topKeysOf(input: CaseInput): CaseInput {
  const keys = caseSchema(resolveCase(input).solver, readParameters(input.parameters)).shape;
  return Object.fromEntries(Object.keys(keys).map((key) => [key, input[key]]));
}

/** The resolved case as data that can be saved and run again. A function becomes `{ function: its text }`. */
export function plainCase({ config }: ResolvedCase): CaseInput {
  return JSON.parse(JSON.stringify(config)) as CaseInput;
}

/** Resolves a saved case afresh, so that it gains the defaults of keys that are newer than it. */
export function refreshed(saved: CaseInput): CaseInput {
  const revive = (_: string, value: unknown): unknown =>
    isBlock(value) && typeof value.function === "string"
      ? Object.assign(() => NaN, { toString: () => value.function })
      : value;
  return plainCase(resolveCase(JSON.parse(JSON.stringify(saved), revive)));
}

/** The first place where two plain cases differ. */
export function firstDifference(a: unknown, b: unknown, path: Path = []): Path | undefined {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b ? undefined : path;
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const found = firstDifference((a as CaseInput)[key], (b as CaseInput)[key], [
      ...path,
      Array.isArray(a) ? Number(key) : key,
    ]);
    if (found) return found;
  }
  return undefined;
}
