import { type Values, block, choice, either, list, oneOf, optional, withDefault } from "../../case/schema.js";
import { meshSchema } from "../../mesh/schema.js";
import { dropDragSchema, property } from "../drag.js";
import { injectorsSchema, parcelKeys } from "../injection/schema.js";
import { regionsSchema } from "../line-gas.js";
import type { ConfigOf } from "../solver.js";

export function pipeKeys(values: Values) {
  const positive = property(values),
    profile = optional(either(Array.isArray, list(list(values.number(), 2, 2), 2), values.field())),
    end = oneOf("type", {
      inflow: { mass_flux: values.field() },
      outflow: { pressure: values.field({ above: 0 }) },
      periodic: {},
    });
  return {
    scheme: withDefault(
      block({
        drag: withDefault(choice(["implicit", "explicit"]), "implicit"),
        pressure: withDefault(choice(["conservative", "direct"]), "conservative"),
      }),
      {},
    ),
    mesh: meshSchema(values),
    pipe: block({ diameter: positive, angle: profile, elevation: profile }),
    gas: block({
      density: positive,
      pressure: positive,
      gamma: withDefault(values.number({ least: 1, most: 100 }), 1.4),
      viscosity: optional(positive),
    }),
    particles: block({ density: positive }),
    drag: withDefault(dropDragSchema(values), "schiller-naumann"),
    collisions: withDefault(oneOf("model", { "hard-spheres": {}, none: {} }), "hard-spheres"),
    gravity: withDefault(list(values.number({ least: -1e100, most: 1e100 }), 2, 2), [0, -9.81]),
    initial: withDefault(regionsSchema(values), []),
    boundaries: block({ xmin: end, xmax: end }),
    injectors: withDefault(injectorsSchema(values), []),
    parcels: withDefault(block(parcelKeys(values)), {}),
    averages: optional(block({ start: values.number({ least: 0 }) })),
  };
}

export type PipeKeys = ReturnType<typeof pipeKeys>;
export type PipeConfig = ConfigOf<PipeKeys>;
