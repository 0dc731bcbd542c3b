// A Vicsek case, checked across its keys and free of any method.
import type { Grid } from "../../mesh/grid.js";
import { gridOf, sidesOf } from "../../mesh/schema.js";
import { caseError } from "../../runtime/errors.js";
import type { VicsekConfig } from "./keys.js";

export interface Problem {
  config: VicsekConfig;
  /** As users see it: empty without a mesh. */
  grid: Grid;
  /** As the kernels see it: then one periodic cell of unit size. */
  cells: Grid;
  dimensions: number;
  sides: ("periodic" | "zero-gradient" | "wall")[];
  /** All per unit time. */
  rates: { alignment: number; noise: number; tumbling: number };
}

function ratesOf({ collisions }: VicsekConfig): Problem["rates"] {
  if (collisions?.model !== "vicsek") return { alignment: 0, noise: 0, tumbling: collisions ? 1 / collisions.time : 0 };
  return { alignment: collisions.alignment / collisions.time, noise: collisions.noise / collisions.time, tumbling: 0 };
}

export function problemOf(config: VicsekConfig): Problem {
  if (config.mesh?.z)
    throw caseError(["mesh", "z"], "these particles move in a plane, so the mesh has x and y at most");
  const grid = config.mesh ? gridOf(config.mesh) : { cells: [], min: [], max: [] },
    dimensions = grid.cells.length,
    sides = sidesOf(config.boundaries ?? {}, dimensions).map(({ type }) => type);
  return {
    config,
    grid,
    cells: config.mesh ? grid : { cells: [1], min: [-0.5], max: [0.5] },
    dimensions,
    sides: config.mesh ? sides : ["periodic", "periodic"],
    rates: ratesOf(config),
  };
}

/** A bound on free steps where no mesh gives one. */
export function homogeneousStep({ dimensions, rates }: Problem): number {
  return dimensions > 0 ? Infinity : 0.1 / Math.max(rates.alignment, rates.noise, rates.tumbling);
}
