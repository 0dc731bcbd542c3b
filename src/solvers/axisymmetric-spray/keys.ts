import { type Values, block, choice, flag, list, oneOf, optional, withDefault } from "../../case/schema.js";
import { meshSchema } from "../../mesh/schema.js";
import { dropDragSchema, property } from "../drag.js";
import { injectorsSchema, parcelKeys } from "../injection/schema.js";
import type { ConfigOf } from "../solver.js";
import { referenceSchema } from "./reference.js";

export function axisymmetricKeys(values: Values) {
  const material = optional(property(values)),
    coefficient = optional(values.number({ least: 0, most: 1e100 })),
    temperature = values.field({ above: 0, most: 1e100 }),
    loop = {
      tolerance: withDefault(values.number({ least: 1e-14, most: 0.1 }), 5e-9),
      max_iterations: withDefault(values.number({ whole: true, least: 1, most: 10_000 }), 50),
    };
  return {
    method: withDefault(oneOf("name", { quasilinear: loop, iterated: loop, lagged: {} }, "quasilinear"), "quasilinear"),
    scheme: withDefault(
      block({
        deposition: withDefault(choice(["volume", "cell", "nearest"]), "volume"),
        conservative: withDefault(flag, true),
      }),
      {},
    ),
    mesh: meshSchema(values),
    gas: block({
      velocity: list(values.number({ least: 0, most: 1e100 }), 1, 1),
      temperature,
      initial_temperature: optional(temperature),
      heating: optional(values.field()),
      diffusivity: material,
      density: material,
      heat_capacity: material,
      conductivity: material,
      viscosity: material,
    }),
    particles: block({ density: property(values), temperature: property(values), latent_heat: material }),
    evaporation: withDefault(
      block({ cooling: coefficient, rate: coefficient, convection: coefficient, transfer: coefficient }),
      {},
    ),
    drag: withDefault(dropDragSchema(values), "schiller-naumann"),
    gravity: optional(list(values.number({ least: -1e100, most: 1e100 }), 1, 1)),
    injectors: withDefault(injectorsSchema(values), []),
    parcels: withDefault(block(parcelKeys(values)), {}),
    reference: optional(referenceSchema(values)),
  };
}

export type AxisymmetricKeys = ReturnType<typeof axisymmetricKeys>;
export type AxisymmetricConfig = ConfigOf<AxisymmetricKeys>;
