// The observed order of convergence, where a sweep refines the mesh or the step.
import { log, pow } from "../../runtime/math.js";
import { type SweepMean, groupsOf, namesOf, rootOf } from "./means.js";
import type { SweepRow } from "./outcome.js";
import { type Changes, pathsOf } from "./plan.js";

const STEP_KEYS = ["time.dt", "time.cfl", "time.max_dt"];
const ROUND_OFF = 1e-11;
const HIGHEST_ORDER = 12;

export interface SweepOrder {
  /** Those of the finest run that it comes from. */
  parameters: Changes;
  refined: "mesh" | "step";
  diagnostic: string;
  order: number;
  /** Whether it comes from the errors of two runs, or from the differences between three. */
  from: "errors" | "differences";
}

interface Level extends SweepMean {
  size: number;
}

/** The p with which f = f₀ + c·hᵖ passes through three values, if they close in on a limit from one side. */
function orderOfDifferences(levels: Level[], name: string): number {
  const [a, b, c] = levels.map(({ diagnostics }) => diagnostics[name]!) as [number, number, number],
    [coarse, fine] = [levels[0]!.size / levels[1]!.size, levels[2]!.size / levels[1]!.size],
    excess = (order: number): number => (pow(coarse, order) - 1) / (1 - pow(fine, order)) - (a - b) / (b - c);
  const isClear = Math.abs(b - c) > ROUND_OFF * Math.max(Math.abs(c), 1e-3) + noiseOf(levels, name);
  return isClear && excess(1e-3) < 0 && excess(HIGHEST_ORDER) > 0 ? rootOf(excess, 1e-3, HIGHEST_ORDER) : NaN;
}

const noiseOf = (levels: Level[], name: string): number =>
  levels.reduce((sum, { intervals }) => sum + (intervals[name] ?? 0), 0) / levels.length;

function orderOfErrors([coarse, fine]: Level[], name: string): number {
  const [a, b] = [coarse!.diagnostics[name]!, fine!.diagnostics[name]!];
  return Math.min(a, b) > ROUND_OFF ? log(a / b) / log(coarse!.size / fine!.size) : NaN;
}

/** From coarse to fine. */
function ordersAlong(levels: Level[], refined: SweepOrder["refined"]): SweepOrder[] {
  if (levels.some(({ size }, k) => size === levels[k - 1]?.size)) return [];
  return namesOf(levels).flatMap((diagnostic) => {
    // As the step shrinks, an error tends to that of the mesh and not to 0.
    const from = refined === "mesh" && diagnostic.endsWith("_error") ? "errors" : "differences",
      [count, orderOf] = from === "errors" ? [2, orderOfErrors] : [3, orderOfDifferences];
    return levels
      .slice(count - 1)
      .map(({ parameters }, k): SweepOrder => ({
        parameters,
        refined,
        diagnostic,
        order: orderOf(levels.slice(k, k + count), diagnostic),
        from,
      }))
      .filter(({ order }) => Number.isFinite(order));
  });
}

/** `means` has an entry for each group of `rows` that differ in their seed alone. */
export function ordersOf(rows: readonly SweepRow[], means: SweepMean[]): SweepOrder[] {
  const spacings = groupsOf(rows, "seed").map((group) => group.find(({ spacing }) => spacing)?.spacing ?? []),
    done = means.map((mean, k) => ({ ...mean, spacing: spacings[k]! })).filter(({ runs }) => runs > 0),
    paths = pathsOf(done.map(({ parameters }) => parameters)),
    meshKeys = paths.filter((path) => /^(mesh$|mesh\.(cells|file)|adaptation\.size)/.test(path)),
    stepKeys = paths.filter((path) => STEP_KEYS.includes(path));
  const along = (
    refined: SweepOrder["refined"],
    keys: string[],
    sizesOf: (row: (typeof done)[number]) => unknown[],
  ): SweepOrder[] =>
    groupsOf(done, ...keys).flatMap((group) => {
      const sizes = group.map(sizesOf),
        axis = sizes[0]!.findIndex((size, k) => sizes.some((other) => other[k] !== size));
      const levels = group
        .map((mean, k) => ({ ...mean, size: Number(sizes[k]![axis]) }))
        .filter(({ size }) => size > 0);
      return ordersAlong(
        levels.sort((a, b) => b.size - a.size),
        refined,
      );
    });
  const byMesh = (keys: string[]): SweepOrder[] =>
    along("mesh", keys, ({ parameters, spacing }) => [parameters["adaptation.size"], ...spacing]);
  const apart = [
    ...(meshKeys.length > 0 ? byMesh(meshKeys) : []),
    ...stepKeys.flatMap((key) => along("step", [key], ({ parameters }) => [parameters[key]])),
  ];
  if (apart.length > 0) return apart;
  // A table may refine both at once, and a parameter may set the cells.
  return meshKeys.length > 0
    ? byMesh([...meshKeys, ...stepKeys])
    : paths.filter((path) => path.startsWith("parameters.")).flatMap((path) => byMesh([path]));
}
