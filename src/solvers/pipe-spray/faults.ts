// Words for what has gone wrong in a step. `fractions` are the drops' volume fractions in it.
import { PipeFault } from "../../generated/solvers.js";
import { type Grid, cellCentre } from "../../mesh/grid.js";
import { brief } from "../../runtime/words.js";

/** Above this volume fraction the model, which has no pressure of the drops, does not hold. */
export const VALID_FRACTION = 0.2;

export function describeCell(grid: Grid, cell: number): string {
  return `cell ${cell} at x = ${brief(cellCentre(grid, 0, cell))}`;
}

/** The gas often fails before a cell is quite full, so every failure tells of a crowded one. */
export function describeCrowding(grid: Grid, fractions: Float64Array): string | undefined {
  const most = fractions.reduce((a, b) => Math.max(a, b));
  if (!(most > VALID_FRACTION)) return undefined;
  const state = `${describeCell(grid, fractions.indexOf(most))} is ${most < 1 ? "filling" : "filled"} with liquid`;
  return `${state}: the drops take up ${brief(most, 3)} of it, because they pile up or the parcels are too heavy`;
}

export function describeFault(grid: Grid, fractions: Float64Array, fault: number): string {
  const kind = fault % PipeFault.kinds,
    cell = (fault - kind) / PipeFault.kinds,
    end = cell === 0 ? "xmin" : "xmax",
    crowding = describeCrowding(grid, fractions),
    explained = (symptom: string, remedy: string): string =>
      crowding ? `${symptom}, as ${crowding}` : `${symptom}. ${remedy}`;
  if (kind === PipeFault.filled && crowding) return crowding;
  if (kind === PipeFault.supersonic)
    return explained(`the gas at ${end} is supersonic`, "Only an outflow can let such a stream out");
  if (kind === PipeFault.choked)
    return explained(
      `the gas cannot reach the pressure of ${end} below the speed of sound`,
      "Give one nearer to the pipe's",
    );
  return explained(
    `the gas in ${describeCell(grid, cell)} has no mass left, or is not finite`,
    "Use more parcels, or a lower time.cfl",
  );
}
