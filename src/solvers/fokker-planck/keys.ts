import { type Infer, type Values, block, choice, flag, list, oneOf, optional, withDefault } from "../../case/schema.js";
import { meshSchema } from "../../mesh/schema.js";
import { property } from "../drag.js";
import type { ConfigOf } from "../solver.js";

/** What a `distribution` is an expression of. */
export const PHASE_VARIABLES = ["x", "y", "vx", "vy"];

function populationSchema(values: Values) {
  return block({
    where: optional(values.condition()),
    density: optional(values.field({ least: 0, most: 1e100 })),
    velocity: optional(list(values.field(), 2, 2)),
    variance: optional(list(values.field({ least: 0 }), 1, 2)),
    distribution: optional(values.formula(PHASE_VARIABLES)),
  });
}

export function fokkerPlanckKeys(values: Values) {
  const vector = optional(list(values.field(), 2, 2)),
    population = populationSchema(values);
  const side = oneOf("type", {
    periodic: {},
    wall: { gas_velocity: vector, streams: optional(list(population, 0, 100)) },
  });
  const method = oneOf("name", {
    "asymptotic-preserving": {
      horizon: optional(property(values)),
      max_iterations: withDefault(values.number({ whole: true, least: 1, most: 1e6 }), 1000),
    },
    limit: {},
  });
  const scheme = block({
    order: withDefault(values.number({ whole: true, least: 1, most: 2 }), 2),
    limiter: withDefault(choice(["van-leer", "none"]), "van-leer"),
    tolerance: withDefault(values.number({ least: 1e-14, most: 1e-3 }), 1e-10),
  });
  const velocities = block({
    max: optional(property(values)),
    cells: withDefault(values.number({ whole: true, least: 4, most: 256 }), 16),
  });
  return {
    method: withDefault(method, "asymptotic-preserving"),
    scheme: withDefault(scheme, {}),
    mesh: meshSchema(values),
    velocity_grid: withDefault(velocities, {}),
    initial: withDefault(list(population, 0, 1000), []),
    boundaries: block({ xmin: side, xmax: side, ymin: side, ymax: side }),
    particles: block({ density: property(values), temperature: property(values) }),
    gas: block({ density: property(values), viscosity: property(values), velocity: vector, two_way: optional(flag) }),
    drag: oneOf("law", { stokes: { time: values.field({ least: 1e-30, most: 1e30 }) } }, "stokes"),
    gravity: optional(list(values.number({ least: -1e100, most: 1e100 }), 2, 2)),
  };
}

export type FokkerPlanckKeys = ReturnType<typeof fokkerPlanckKeys>;
export type FokkerPlanckConfig = ConfigOf<FokkerPlanckKeys>;
export type PopulationConfig = Infer<ReturnType<typeof populationSchema>>;
