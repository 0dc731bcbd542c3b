// One run of a sweep, and what is kept of it.
import { cellCount, dimensionsOf } from "../../mesh/grid.js";
import { messageOf } from "../../runtime/errors.js";
import { pow } from "../../runtime/math.js";
import type { RuntimeOptions } from "../../runtime/runtime.js";
import { drive, resultOf } from "../driver.js";
import { LiveSimulation } from "../simulation.js";
import type { Case } from "../types.js";
import type { Changes } from "./plan.js";

export interface Outcome {
  status: "done" | "failed" | "missing";
  /** Why it failed. */
  reason?: string;
  /** Those at the end, with `NAME_error` for each field's relative L2 error where there is an exact solution. */
  diagnostics: Record<string, number>;
  warnings?: string[];
  steps?: number;
  seconds?: number;
  /** In proportion to the cells' size along each axis, at the start. */
  spacing?: number[];
}

export interface SweepRow extends Outcome {
  parameters: Changes;
}

export const failure = (error: unknown): Outcome => ({ status: "failed", reason: messageOf(error), diagnostics: {} });

export async function outcomeOf(input: Case, options: RuntimeOptions, signal?: AbortSignal): Promise<Outcome> {
  const start = performance.now();
  let simulation: LiveSimulation | undefined;
  try {
    simulation = await LiveSimulation.create(input, options);
    const { grid } = simulation,
      spacing =
        grid.cells.length < dimensionsOf(grid)
          ? [pow(cellCount(grid), -1 / dimensionsOf(grid))]
          : grid.cells.map((count, axis) => (grid.max[axis]! - grid.min[axis]!) / count);
    await drive(simulation, { signal, history: false });
    const { diagnostics, errors = {}, warnings, steps } = resultOf(simulation, true),
      values = [
        ...Object.entries(diagnostics),
        ...Object.entries(errors).map(([name, error]) => [`${name}_error`, error] as const),
      ];
    return {
      status: "done",
      diagnostics: Object.fromEntries(values.filter(([, value]) => Number.isFinite(value))),
      warnings,
      steps,
      seconds: (performance.now() - start) / 1000,
      spacing,
    };
  } catch (error) {
    return failure(error);
  } finally {
    simulation?.dispose();
  }
}
