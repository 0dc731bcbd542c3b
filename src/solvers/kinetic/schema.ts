import { type Values, block, choice, list, oneOf, optional, withDefault } from "../../case/schema.js";
import { meshSchema } from "../../mesh/schema.js";
import type { ConfigOf } from "../solver.js";

export const SIDES = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"] as const;

function population(values: Values) {
  return {
    where: values.condition(),
    density: optional(values.field({ least: 0 })),
    velocity: optional(list(values.field(), 1, 3)),
    variance: optional(list(values.field({ least: 0 }), 1, 3)),
    moments: optional(list(values.field(), 1, 100)),
  };
}

export function kineticKeys(values: Values) {
  const side = optional(oneOf("type", { periodic: {}, "zero-gradient": {} }));
  return {
    method: oneOf("name", {
      hyqmom: {
        n: withDefault(values.number({ whole: true, least: 1, most: 40 }), 2),
        variant: withDefault(choice(["2022", "2018"]), "2022"),
        gamma: withDefault(values.number({ above: -2.5, below: 2.5 }), 0),
        reference_velocity: withDefault(values.number(), 0),
        velocity_scale: withDefault(values.number({ above: 0 }), 1),
      },
    }),
    scheme: withDefault(block({ order: withDefault(values.number({ whole: true, least: 1, most: 1 }), 1) }), {}),
    mesh: meshSchema(values),
    initial: withDefault(list(block(population(values)), 0, 1000), []),
    boundaries: block({ xmin: side, xmax: side, ymin: side, ymax: side, zmin: side, zmax: side }),
  };
}

export type KineticKeys = ReturnType<typeof kineticKeys>;
export type KineticConfig = ConfigOf<KineticKeys>;
export type PopulationConfig = KineticConfig["initial"][number];
