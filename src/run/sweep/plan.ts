// The runs of a sweep: every combination of the table's rows, the varied keys and the seeds.
import { type CaseInput, parsePath, withValue } from "../../case/overrides.js";
import { isBlock } from "../../case/schema.js";
import { badArgument, checkKeys, finiteNumber, wholeNumber } from "../../moments/arguments.js";
import { SpumeError, formatPath } from "../../runtime/errors.js";
import { exp, log } from "../../runtime/math.js";
import { quoted } from "../../runtime/words.js";

const MAX_RUNS = 100_000;

/** Values by the path of their key, as `--set` gives them. */
export type Changes = Record<string, unknown>;

/** `count` values, both ends included, evenly spaced or with `log` evenly in their logarithms. */
export interface SweepRange {
  from: number;
  to: number;
  count: number;
  log?: boolean;
}

export interface SweepPlan {
  /** The values of each key, by its path. All combinations are run. */
  vary?: Record<string, readonly unknown[] | SweepRange>;
  /** One run a row, or one for each combination of `vary`. */
  table?: readonly Changes[];
  /** Repeats each run with this many seeds, counting up from the case's. */
  seeds?: number;
}

function valuesOf(path: string, given: readonly unknown[] | SweepRange): readonly unknown[] {
  if (Array.isArray(given) && given.length > 0) return given;
  if (!isBlock(given)) throw badArgument(`${path} needs a list of values or a range, not ${quoted(given)}.`);
  checkKeys(`The range of ${path}`, given, ["from", "to", "count", "log"]);
  const [from, to] = [given.from, given.to].map((end) => finiteNumber(`Each end of ${path}`, end)) as [number, number],
    count = wholeNumber(`The count of ${path}`, given.count, 2, MAX_RUNS);
  if (given.log && !(from * to > 0))
    throw badArgument(`A logarithmic range cannot reach or cross 0, as that of ${path} does.`);
  return Array.from({ length: count }, (_, k) => {
    const share = k / (count - 1),
      value = given.log ? from * exp(share * log(to / from)) : (1 - share) * from + share * to;
    // Rounding gives the 200 or the 0 that the user means.
    return !given.log && Math.abs(value) < 1e-14 * Math.abs(from) ? 0 : Number(value.toPrecision(13));
  });
}

function checked(changes: unknown): Changes {
  if (!isBlock(changes)) throw badArgument(`A row of the table holds values by path, not ${quoted(changes)}.`);
  const text = JSON.stringify(changes, (_, value: unknown) => {
    if (typeof value === "function" || (typeof value === "number" && !Number.isFinite(value)))
      throw badArgument(`A sweep varies finite numbers, text, lists and blocks, not ${quoted(value)}.`);
    return value;
  });
  return Object.fromEntries(
    Object.entries(JSON.parse(text) as Changes).map(([path, value]) => [formatPath(parsePath(path)), value]),
  );
}

/** The last list varies fastest. A combination that comes twice is run once. */
export function runsOf({ vary = {}, table, seeds }: SweepPlan, firstSeed: number): Changes[] {
  if (!isBlock(vary)) throw badArgument(`vary holds values by path, not ${quoted(vary)}.`);
  if (table !== undefined && !(Array.isArray(table) && table.length > 0))
    throw badArgument("The table needs a row at least.");
  const lists = [
    ...(table ? [table] : []),
    ...Object.entries(vary).map(([path, given]) => valuesOf(path, given).map((value) => ({ [path]: value }))),
    ...(seeds === undefined
      ? []
      : [Array.from({ length: wholeNumber("seeds", seeds, 1, MAX_RUNS) }, (_, k) => ({ seed: firstSeed + k }))]),
  ].map((list) => list.map(checked));
  if (lists.length === 0) throw badArgument("Say what to sweep: keys to vary, a table, or seeds.");
  const paths = lists.flatMap(pathsOf),
    twice = paths.find((path, place) => paths.indexOf(path) < place),
    count = lists.reduce((product, list) => product * list.length, 1);
  if (twice) throw badArgument(`${twice} is varied twice.`);
  if (count > MAX_RUNS) throw new SpumeError("too-large", `The sweep has ${count} runs, and the limit is ${MAX_RUNS}.`);
  const runs = lists.reduce((all, list) => all.flatMap((run) => list.map((changes) => ({ ...run, ...changes }))));
  return [...new Map(runs.map((run) => [keyOf(run), run])).values()];
}

export function pathsOf(runs: readonly Changes[]): string[] {
  return [...new Set(runs.flatMap(Object.keys))];
}

/** What tells a run from the others, apart from the keys in `ignored`. */
export function keyOf(changes: Changes, ...ignored: string[]): string {
  const paths = Object.keys(changes).filter((path) => !ignored.includes(path));
  return JSON.stringify(paths.sort().map((path) => [path, changes[path]]));
}

export function withChanges(input: CaseInput, changes: Changes): CaseInput {
  return Object.entries(changes).reduce((changed, [path, value]) => withValue(changed, parsePath(path), value), input);
}
