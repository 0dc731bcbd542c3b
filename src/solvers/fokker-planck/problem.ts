// A Fokker-Planck case, checked across its keys.
import type { Grid } from "../../mesh/grid.js";
import { SIDE_NAMES, gridOf, sidesOf } from "../../mesh/schema.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import type { VelocityAxis } from "../phase-space.js";
import type { FokkerPlanckConfig } from "./keys.js";

/** In thermal speeds. The symmetric form divides by the root of a Maxwellian, which must not leave the range of doubles. */
const WIDEST_BOX = 16;

export type Wall = Extract<FokkerPlanckConfig["boundaries"]["xmin"], { type: "wall" }> & {
  axis: number;
  isHigh: boolean;
  path: Path;
};

export interface Problem {
  config: FokkerPlanckConfig;
  grid: Grid;
  periodic: boolean[];
  walls: Wall[];
  /** Both components have the same. */
  lattice: VelocityAxis;
  thermalSpeed: number;
  /** kappa: the particles' material density over the gas's, or 0 if they do not act on it. */
  loading: number;
  gravity: number[];
}

function latticeFor({ velocity_grid, particles }: FokkerPlanckConfig): VelocityAxis {
  const thermalSpeed = Math.sqrt(particles.temperature),
    { max = 6 * thermalSpeed, cells } = velocity_grid;
  if (cells % 2 === 1) throw caseError(["velocity_grid", "cells"], `must be even, but is ${cells}`);
  if (max > WIDEST_BOX * thermalSpeed) {
    throw caseError(
      ["velocity_grid", "max"],
      `must be at most ${brief(WIDEST_BOX * thermalSpeed)}, or ${WIDEST_BOX} thermal speeds. For colder particles use solver: kinetic`,
    );
  }
  return { middle: 0, step: (2 * max) / cells, count: cells };
}

export function problemOf(config: FokkerPlanckConfig): Problem {
  const grid = gridOf(config.mesh),
    { particles, gas } = config;
  if (grid.cells.length !== 2)
    throw caseError(["mesh"], "this solver needs x and y, and no z. For a line, give y one periodic cell");
  const sides = sidesOf(config.boundaries, 2);
  const walls = sides.flatMap((side, index): Wall[] =>
    side.type === "wall"
      ? [{ ...side, axis: index >> 1, isHigh: index % 2 === 1, path: ["boundaries", SIDE_NAMES[index]!] }]
      : [],
  );
  for (const { axis, gas_velocity: velocity, path } of walls) {
    if (grid.cells[axis]! < 2)
      throw caseError(["mesh", "cells", axis], "an axis between walls needs two cells or more");
    if (velocity && velocity[axis]!.constant !== 0)
      throw caseError([...path, "gas_velocity", axis], "must be 0: a wall moves only along itself");
  }
  return {
    config,
    grid,
    periodic: [0, 2].map((index) => sides[index]!.type === "periodic"),
    walls,
    lattice: latticeFor(config),
    thermalSpeed: Math.sqrt(particles.temperature),
    loading: gas.two_way === false ? 0 : particles.density / gas.density,
    gravity: config.gravity ?? [0, 0],
  };
}
