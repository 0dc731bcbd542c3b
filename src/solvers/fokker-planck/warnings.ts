// What a lattice of velocities does to the results when it is too small or too coarse.
import { exp } from "../../runtime/math.js";
import { brief } from "../../runtime/words.js";
import type { Problem } from "./problem.js";

const NOTABLE_LOSS = 1e-3;
/** In thermal speeds. */
const COARSEST_STEP = 0.75;

export function cutOffWarning({ lattice }: Problem, lost: number): string[] {
  if (lost < NOTABLE_LOSS) return [];
  return [
    `The velocity box, ±${brief((lattice.step * lattice.count) / 2)}, cuts off up to ${brief(100 * lost, 2)} % of the distribution. That mass is kept, at lower speeds. Raise velocity_grid.max.`,
  ];
}

export function coarsenessWarning({ lattice, thermalSpeed }: Problem): string[] {
  const step = lattice.step / thermalSpeed;
  if (step <= COARSEST_STEP * (1 + 1e-9)) return [];
  const weakness = 1 - exp((-step * step) / 8);
  return [
    `The velocities lie ${brief(step, 3)} thermal speeds apart, which weakens the drag by about ${brief(100 * weakness, 2)} %. Raise velocity_grid.cells to ${2 * Math.ceil((lattice.count * step) / COARSEST_STEP / 2)}.`,
  ];
}
