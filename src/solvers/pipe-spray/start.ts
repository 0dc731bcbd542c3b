// The gas in the pipe at the start.
import { PipeGas } from "../../generated/solvers.js";
import { type Grid, cellCentres } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import { pow } from "../../runtime/math.js";
import { lastOf, regionsAt } from "../line-gas.js";
import type { PipeKernels } from "./kernels.js";
import type { PipeConfig } from "./keys.js";

/** The density and the velocity of the gas in each cell at the start. */
export function startOf({ initial, gas }: PipeConfig, grid: Grid): { density: number; velocity: number }[] {
  const both = initial.findIndex((region) => region.gas.density && region.gas.pressure);
  if (both >= 0)
    throw caseError(["initial", both, "gas"], "the pressure follows from the density; give one or the other");
  const paint = regionsAt(initial, { above: 0, most: 1e100 });
  return Array.from(cellCentres(grid, 0), (x) => {
    const painted = paint(x).map(({ density, pressure, velocity }) => ({
      density: pressure === undefined ? density : gas.density * pow(pressure / gas.pressure, 1 / gas.gamma),
      velocity,
    }));
    return { density: lastOf(painted, "density") ?? gas.density, velocity: lastOf(painted, "velocity") ?? 0 };
  });
}

/** Around drops of these volume fractions. The pressure is left to the kernel. */
export function fillGas(
  { row }: PipeKernels,
  start: ReturnType<typeof startOf>,
  stretch: Float64Array,
  fractions: Float64Array,
): void {
  const masses = start.map(({ density }, cell) => ((1 - fractions[cell]!) * density) / stretch[cell]!);
  row("gas", PipeGas.mass).set(masses);
  row("gas", PipeGas.momentum).set(start.map(({ velocity }, cell) => masses[cell]! * velocity));
  row("gas", PipeGas.voidage).set(fractions.map((fraction) => 1 - fraction));
  row("gas", PipeGas.density).set(start.map(({ density }) => density));
  row("gas", PipeGas.velocity).set(start.map(({ velocity }) => velocity));
}
