import { type Values, block, list, withDefault } from "../../case/schema.js";
import { meshSchema } from "../../mesh/schema.js";
import { property } from "../drag.js";
import { regionsSchema } from "../line-gas.js";
import type { ConfigOf } from "../solver.js";

export function slabKeys(values: Values) {
  const along = list(values.number({ least: -1e100, most: 1e100 }), 1, 1);
  return {
    mesh: meshSchema(values),
    gas: withDefault(
      block({
        gamma: withDefault(values.number({ above: 1, most: 100 }), 1.4),
        stiffening: withDefault(values.number({ least: 0, most: 1e100 }), 0),
      }),
      {},
    ),
    slab: block({
      position: along,
      length: property(values),
      density: property(values),
      velocity: withDefault(along, [0]),
    }),
    initial: regionsSchema(values),
  };
}

export type SlabKeys = ReturnType<typeof slabKeys>;
export type SlabConfig = ConfigOf<SlabKeys>;
