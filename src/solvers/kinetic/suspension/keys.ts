// The keys of an incompressible gas, and what they mean to it.
import { ZERO } from "../../../case/field.js";
import { type Values, block, flag, list, optional, withDefault } from "../../../case/schema.js";
import { AXES } from "../../../mesh/grid.js";
import { caseError } from "../../../runtime/errors.js";
import { property } from "../../drag.js";
import type { GasSideSpec } from "../../gas/gas-sides.js";
import type { IncompressibleSpec } from "../../gas/incompressible.js";
import { checkComponents } from "../populations.js";
import type { Problem } from "../problem.js";
import type { GasConfig } from "../schema.js";

export function incompressibleKeys(values: Values) {
  const component = optional(values.number({ least: -1e100, most: 1e100 })),
    alongAxes = optional(block({ x: component, y: component, z: component })),
    duration = optional(values.number({ above: 0 }));
  return {
    density: property(values),
    viscosity: values.number({ least: 0, most: 1e100 }),
    eddy_viscosity: optional(values.field({ least: 0 })),
    velocity: optional(list(values.field(), 1, 3)),
    mass_flux: alongAxes,
    pressure_drop: alongAxes,
    two_way: withDefault(flag, true),
    tolerance: withDefault(values.number({ least: 1e-14, most: 1e-2 }), 1e-9),
    first_dt: duration,
    dt_growth: optional(values.number({ least: 1, most: 1e100 })),
    min_dt: duration,
  };
}

export type IncompressibleConfig = Extract<GasConfig, { model: "incompressible" }>;

function sidesOf({ config, sides, components }: Problem): GasSideSpec[] {
  return sides.map(({ name }) => {
    const side = config.boundaries[name]!,
      path = ["boundaries", name, "gas_velocity"];
    const given = "gas_velocity" in side ? side.gas_velocity : undefined;
    checkComponents(given, components, path);
    if (side.type === "inflow" && !given) throw caseError(path, "an inflow needs this key when the gas is solved");
    const atWall = side.type === "wall" && side.gas_slip ? "slip" : "given";
    const kind =
      side.type === "periodic" ? "periodic" : side.type === "wall" || side.type === "inflow" ? atWall : "open";
    return { kind, velocity: given ?? Array<typeof ZERO>(components).fill(ZERO), path };
  });
}

export function incompressibleSpec(problem: Problem, gas: IncompressibleConfig): IncompressibleSpec {
  const { components, grid, gravity } = problem,
    sides = sidesOf(problem),
    axes = AXES.slice(0, components);
  for (const key of ["mass_flux", "pressure_drop"] as const) {
    for (const [i, axis] of AXES.entries()) {
      if (gas[key]?.[axis] === undefined) continue;
      const path = ["gas", key, axis];
      if (i >= components) throw caseError(path, `the velocity has no ${axis} component`);
      if ((sides[2 * i]?.kind ?? "periodic") !== "periodic")
        throw caseError(path, `${axis}min and ${axis}max must be periodic for this`);
      if (key === "pressure_drop" && gas.mass_flux?.[axis] !== undefined)
        throw caseError(path, "the mass flux sets this; give one of the two");
    }
  }
  if (gas.dt_growth !== undefined && gas.first_dt === undefined)
    throw caseError(["gas", "dt_growth"], "this needs gas.first_dt");
  return {
    density: gas.density,
    viscosity: gas.viscosity,
    eddyViscosity: gas.eddy_viscosity,
    velocity: axes.map((_, i) => gas.velocity?.[i] ?? ZERO),
    sides,
    gravity,
    gradients: axes.map((axis, i) => {
      const drop = gas.pressure_drop?.[axis];
      return drop && drop / (i < grid.cells.length ? grid.max[i]! - grid.min[i]! : 1);
    }),
    massFluxes: axes.map((axis) => gas.mass_flux?.[axis]),
    tolerance: gas.tolerance,
  };
}
