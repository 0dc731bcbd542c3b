// The nodes and the constants of a case.
import type { Grid } from "../../mesh/grid.js";
import { gridOf } from "../../mesh/schema.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { pow } from "../../runtime/math.js";
import type { AxisymmetricConfig } from "./keys.js";

export interface Lattice {
  /** The cells between the nodes, as the case gives them. */
  cells: Grid;
  /** A cell around each node, which is how fields are held and shown. */
  nodes: Grid;
  spacing: [number, number];
}

export function latticeOf({ mesh }: AxisymmetricConfig): Lattice {
  if (!mesh.y || mesh.z) throw caseError(["mesh"], "this solver needs x, along the axis, and y, the radius");
  if (mesh.y[0] !== 0) throw caseError(["mesh", "y"], "the radius must start on the axis, at 0");
  const cells = gridOf(mesh),
    spacing = cells.cells.map((count, axis) => (cells.max[axis]! - cells.min[axis]!) / count) as [number, number];
  if (cells.cells.some((count) => count < 2)) throw caseError(["mesh", "cells"], "each axis needs 2 cells at least");
  const nodes = {
    cells: cells.cells.map((count) => count + 1),
    min: cells.min.map((end, axis) => end - spacing[axis]! / 2),
    max: cells.max.map((end, axis) => end + spacing[axis]! / 2),
  };
  return { cells, nodes, spacing };
}

/** The paper's alpha, K1, K2, K4 and K5. Each is given, or follows from the materials by film theory with Ranz and Marshall's correction. */
export function constantsOf({ gas, particles, evaporation, drag }: AxisymmetricConfig) {
  const { density = NaN, heat_capacity: capacity = NaN, conductivity = NaN, viscosity = NaN } = gas,
    { latent_heat: latent = NaN } = particles,
    either = (path: Path, given: number | undefined, derived: number, materials: string): number => {
      if (given === undefined && Number.isNaN(derived)) throw caseError(path, `give it, or ${materials}`);
      return given ?? derived;
    };
  if (gas.density === undefined && (drag.law === "schiller-naumann" || drag.law === "putnam"))
    throw caseError(["gas", "density"], `this key is required by the drag law ${drag.law}`);
  const molecular = conductivity / (density * capacity),
    thermal = "gas.conductivity, gas.density, gas.heat_capacity";
  return {
    diffusivity: either(["gas", "diffusivity"], gas.diffusivity, molecular, thermal),
    cooling: either(
      ["evaporation", "cooling"],
      evaporation.cooling,
      (4 * Math.PI * molecular * latent) / capacity,
      `${thermal} and particles.latent_heat`,
    ),
    evaporation: either(
      ["evaporation", "rate"],
      evaporation.rate,
      (2 * conductivity) / (particles.density * capacity),
      "gas.conductivity and gas.heat_capacity",
    ),
    convection: either(
      ["evaporation", "convection"],
      evaporation.convection,
      0.3 * pow((viscosity * capacity) / conductivity, 1 / 3) * Math.sqrt((2 * density) / viscosity),
      `${thermal} and gas.viscosity`,
    ),
    transfer: either(
      ["evaporation", "transfer"],
      evaporation.transfer,
      capacity / latent,
      "gas.heat_capacity and particles.latent_heat",
    ),
  };
}

export type Constants = ReturnType<typeof constantsOf>;
