// A sweep's tables as cells, for CSV, the report and the terminal.
import { namesOf } from "../run/sweep/means.js";
import { type Changes, pathsOf } from "../run/sweep/plan.js";
import type { SweepTables } from "../run/sweep/tables.js";

export type Cell = string | number | undefined;

export interface Cells {
  header: string[];
  rows: Cell[][];
}

export function cellOf(value: unknown): Cell {
  if (Array.isArray(value) && value.length === 1) return cellOf(value[0]);
  return typeof value === "object" || typeof value === "boolean" ? JSON.stringify(value) : (value as Cell);
}

function cellsOf<Row extends { parameters: Changes }>(
  rows: Row[],
  header: string[],
  cells: (row: Row) => Cell[],
): Cells {
  const paths = pathsOf(rows.map(({ parameters }) => parameters));
  return {
    header: [...paths, ...header],
    rows: rows.map((row) => [...paths.map((path) => cellOf(row.parameters[path])), ...cells(row)]),
  };
}

export function runCells({ rows }: SweepTables, names = namesOf(rows)): Cells {
  return cellsOf(
    rows,
    ["status", ...names, "steps", "seconds", "note"],
    ({ status, diagnostics, steps, seconds, reason, warnings }) => [
      status,
      ...names.map((name) => diagnostics[name]),
      steps,
      seconds,
      reason ?? warnings?.join(" "),
    ],
  );
}

export function meanCells({ means }: SweepTables, names = namesOf(means)): Cells {
  return cellsOf(
    means,
    ["runs", ...names.flatMap((name) => [name, `${name}_ci95`])],
    ({ runs, diagnostics, intervals }) => [runs, ...names.flatMap((name) => [diagnostics[name], intervals[name]])],
  );
}

export function orderCells({ orders }: Pick<SweepTables, "orders">): Cells {
  return cellsOf(orders, ["refined", "diagnostic", "order", "from"], ({ refined, diagnostic, order, from }) => [
    refined,
    diagnostic,
    order,
    from,
  ]);
}

/** The diagnostics that differ between the runs by more than round-off. The density's error comes first. */
export function changingNames({ rows }: SweepTables): string[] {
  const changes = (name: string): boolean => {
    const values = rows.flatMap(({ diagnostics }) => diagnostics[name] ?? []);
    return values.some((value) => Math.abs(value - values[0]!) > 1e-11 * Math.abs(value) + 1e-14);
  };
  return namesOf(rows)
    .filter(changes)
    .sort((a, b) => Number(b === "density_error") - Number(a === "density_error"));
}

export function describeCounts({ rows }: SweepTables): string {
  const counts = ["done", "failed", "missing"].map(
    (own) => [rows.filter(({ status }) => status === own).length, own] as const,
  );
  return `${rows.length} runs: ${counts
    .filter(([count]) => count > 0)
    .map((words) => words.join(" "))
    .join(", ")}`;
}
