import {
  type Infer,
  type Values,
  block,
  choice,
  either,
  list,
  oneOf,
  optional,
  withDefault,
} from "../../case/schema.js";
import { meshSchema } from "../../mesh/schema.js";
import { CircleLimit, MOST_LIFT, MOST_RADIUS } from "../../moments/circle.js";
import type { ConfigOf } from "../solver.js";

/** What a `distribution` is an expression of. */
export const HEADING_VARIABLES = ["x", "y", "theta"];
export const MOST_CONCENTRATION = 1e6;

function populationSchema(values: Values) {
  const word = <const Word extends string>(own: Word, range = {}) =>
    optional(either((input) => input === own, choice([own]), values.field(range)));
  return block({
    where: optional(values.condition()),
    density: optional(values.field({ least: 0, most: 1e100 })),
    heading: word("random"),
    concentration: word("beam", { least: 0, most: MOST_CONCENTRATION }),
    distribution: optional(values.formula(HEADING_VARIABLES)),
    moments: optional(list(values.field(), 1, 2 * CircleLimit.order + 1)),
  });
}

export function vicsekKeys(values: Values) {
  const side = optional(oneOf("type", { periodic: {}, "zero-gradient": {}, wall: {} })),
    rate = values.number({ least: 0, most: 1e30 }),
    positive = values.number({ least: 1e-30, most: 1e30 });
  const method = oneOf("name", {
    "poisson-eqmom": {
      n: withDefault(values.number({ whole: true, least: 1, most: CircleLimit.order }), 8),
      lift: withDefault(
        either((input) => input === "auto", choice(["auto"]), rate),
        "auto",
      ),
      max_radius: withDefault(values.number({ above: 0, most: 1 }), MOST_RADIUS),
      max_lift: withDefault(values.number({ least: 1, most: MOST_LIFT }), MOST_LIFT),
    },
    particles: {
      count: withDefault(values.number({ whole: true, least: 1, most: 1e7 }), 10_000),
      radius: optional(positive),
    },
    hydrodynamic: {},
  });
  const collisions = {
    vicsek: { alignment: rate, noise: rate, time: withDefault(positive, 1) },
    tumbling: { time: positive },
  };
  return {
    method: withDefault(method, "poisson-eqmom"),
    mesh: optional(meshSchema(values)),
    speed: withDefault(positive, 1),
    initial: list(populationSchema(values), 1, 1000),
    boundaries: optional(block({ xmin: side, xmax: side, ymin: side, ymax: side })),
    collisions: optional(oneOf("model", collisions, "vicsek")),
  };
}

export type VicsekKeys = ReturnType<typeof vicsekKeys>;
export type VicsekConfig = ConfigOf<VicsekKeys>;
export type MethodConfig<Name> = Extract<VicsekConfig["method"], { name: Name }>;
export type PopulationConfig = Infer<ReturnType<typeof populationSchema>>;
