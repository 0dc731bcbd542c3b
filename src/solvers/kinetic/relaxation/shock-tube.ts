// The exact solution of a relaxation case that is a Riemann problem of an ideal gas.
import type { Fields } from "../../../mesh/fields.js";
import { cellCentres } from "../../../mesh/grid.js";
import { type RiemannSide, exactRiemann } from "../../exact-riemann.js";
import type { Problem } from "../problem.js";
import type { Spray } from "./spray.js";

/** Whether the case is one of gas dynamics on an endless line: it names its gas, or its collisions are instant and elastic. */
export function isShockTube({ grid, sides, hasForces, collisions }: Problem, { method, mode }: Spray): boolean {
  return (
    grid.cells.length === 1 &&
    sides.every((side) => side.ghost === "copy") &&
    !hasForces &&
    !collisions?.cooling &&
    mode !== "pgd" &&
    !method.equation_of_state &&
    (method.gamma !== undefined || collisions?.time.constant === 0)
  );
}

/** From the first fields, if those are two uniform states. Two cold ones that meet in the hybrid mode are no gas. */
export function shockTube(
  { grid }: Problem,
  { gamma, mode }: Spray,
  field: (name: string) => Float64Array,
): ((time: number) => Fields) | undefined {
  const rows = ["density", "velocity_x", "pressure"].map(field),
    jumps = [...rows[0]!.keys()].filter((i) => i > 0 && rows.some((row) => row[i] !== row[i - 1]));
  if (jumps.length !== 1) return undefined;
  const [left, right] = [0, -1].map((i) => {
    const [density, velocity, pressure] = rows.map((row) => row.at(i)!);
    return { density, velocity, pressure, gamma };
  }) as [RiemannSide, RiemannSide];
  if (mode === "hybrid" && left.pressure + right.pressure === 0 && left.velocity > right.velocity) return undefined;
  const solution = exactRiemann(left, right),
    centres = cellCentres(grid, 0),
    diaphragm = (centres[jumps[0]! - 1]! + centres[jumps[0]!]!) / 2;
  return (time) => {
    const states = Array.from(centres, (x) => solution.at((x - diaphragm) / time));
    return {
      density: Float64Array.from(states, (state) => state.density),
      velocity_x: Float64Array.from(states, (state) => state.velocity),
      pressure: Float64Array.from(states, (state) => state.pressure),
    };
  };
}
