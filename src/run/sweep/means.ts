// Means over the seeds of a sweep, with their confidence intervals.
import { cos, sin } from "../../runtime/math.js";
import type { SweepRow } from "./outcome.js";
import { type Changes, keyOf } from "./plan.js";

const CONFIDENCE = 0.95;

export interface SweepMean {
  /** Without the seed. */
  parameters: Changes;
  /** Those of its runs that are done. */
  runs: number;
  diagnostics: Record<string, number>;
  /** Half the width of each mean's 95 % confidence interval, where there are two runs or more. */
  intervals: Record<string, number>;
}

/** The place in the interval where a function that rises reaches 0. */
export function rootOf(rising: (x: number) => number, low: number, high: number): number {
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}

/** Student's two-sided t, from the finite series in the angle atan(t/√ν) that its distribution has for whole ν. */
export function studentFactor(freedom: number): number {
  const isOdd = freedom % 2 === 1;
  const within = (angle: number): number => {
    const cosine = cos(angle);
    let sum = 0;
    for (let k = freedom % 2, term = isOdd ? cosine : 1; k <= freedom - 2; k += 2) {
      sum += term;
      term *= (cosine * cosine * (k + 1)) / (k + 2);
    }
    return isOdd ? (2 / Math.PI) * (angle + sin(angle) * sum) : sin(angle) * sum;
  };
  const angle = rootOf((at) => within(at) - CONFIDENCE, 0, Math.PI / 2);
  return (Math.sqrt(freedom) * sin(angle)) / cos(angle);
}

/** The rows that agree in all but these keys. */
export function groupsOf<Row extends { parameters: Changes }>(rows: readonly Row[], ...ignored: string[]): Row[][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keyOf(row.parameters, ...ignored);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups.values()];
}

export function namesOf(rows: readonly Pick<SweepRow, "diagnostics">[]): string[] {
  const names = new Set<string>();
  for (const { diagnostics } of rows) for (const name in diagnostics) names.add(name);
  return [...names];
}

export function meansOf(rows: readonly SweepRow[]): SweepMean[] {
  const factors: number[] = [];
  return groupsOf(rows, "seed").map((group) => {
    const { seed, ...parameters } = group[0]!.parameters,
      mean: SweepMean = {
        parameters,
        runs: group.filter(({ status }) => status === "done").length,
        diagnostics: {},
        intervals: {},
      };
    for (const name of namesOf(group)) {
      const values = group.flatMap(({ diagnostics }) => diagnostics[name] ?? []),
        count = values.length,
        centre = values[0]! + values.reduce((sum, value) => sum + (value - values[0]!), 0) / count,
        squares = values.reduce((sum, value) => sum + (value - centre) * (value - centre), 0);
      mean.diagnostics[name] = centre;
      if (count > 1)
        mean.intervals[name] = (factors[count] ??= studentFactor(count - 1)) * Math.sqrt(squares / (count - 1) / count);
    }
    return mean;
  });
}
