import { type Values, block, choice, flag, list, oneOf, optional, withDefault } from "../../case/schema.js";
import { dropDragSchema, property } from "../drag.js";
import { injectorsSchema, parcelKeys } from "../injection/schema.js";
import type { ConfigOf } from "../solver.js";

export function breakupKeys(values: Values) {
  const positive = property(values),
    steps = values.number({ least: 1, most: 1e6 });
  return {
    method: withDefault(oneOf("name", { conservative: {}, stochastic: {} }), "conservative"),
    scheme: withDefault(
      block({ steps_per_breakup_time: withDefault(steps, 20), steps_per_drag_time: withDefault(steps, 50) }),
      {},
    ),
    gas: block({
      velocity: optional(list(values.field({ least: -1e100, most: 1e100 }), 1, 3)),
      density: values.field({ least: 0, most: 1e100 }),
      viscosity: positive,
    }),
    particles: block({ density: positive, viscosity: positive, surface_tension: positive }),
    drag: withDefault(dropDragSchema(values), "putnam"),
    gravity: optional(list(values.number({ least: -1e100, most: 1e100 }), 1, 3)),
    wave: withDefault(
      block({
        criterion: withDefault(flag, true),
        size_factor: withDefault(values.number({ above: 0, most: 100 }), 0.61),
        time_factor: withDefault(values.number({ above: 0, most: 1e6 }), 37.88),
        kick_factor: withDefault(values.number({ least: 0, most: 100 }), 0.5),
        taylor_exponent: withDefault(values.number({ above: 0, most: 2 }), 0.4),
      }),
      {},
    ),
    injectors: injectorsSchema(values),
    parcels: withDefault(
      block({ ...parcelKeys(values), when_full: withDefault(choice(["merge", "stop"]), "merge") }),
      {},
    ),
  };
}

export type BreakupKeys = ReturnType<typeof breakupKeys>;
export type BreakupConfig = ConfigOf<BreakupKeys>;
