// The case keys that the spray solvers share.
import { dropsSchema, withDropsRead } from "../../case/drops.js";
import {
  type Infer,
  type Schema,
  type Values,
  block,
  choice,
  either,
  isBlock,
  list,
  optional,
} from "../../case/schema.js";
import { sizesSchema } from "../../case/sizes.js";
import type { ConfigOf } from "../solver.js";

const MOST_INJECTORS = 100;
export const MOST_PARCELS = 50_000_000;

function placeKeys(values: Values) {
  const vector = optional(list(values.number({ least: -1e100, most: 1e100 }), 1, 3));
  return {
    position: vector,
    direction: vector,
    speed: optional(values.field({ least: 0, most: 1e100 })),
    start: optional(values.number({ least: 0 })),
  };
}

function nozzleSchema(values: Values) {
  const amount = values.number({ least: 0, most: 1e100 }),
    flow = optional(values.field({ least: 0, most: 1e100 }));
  return block({
    ...placeKeys(values),
    radius: optional(list(amount, 1, 2)),
    length: optional(amount),
    cone: optional(list(values.number(), 1, 2)),
    variance: optional(amount),
    sizes: optional(sizesSchema(values)),
    rate: flow,
    mass_flow: flow,
    count: optional(amount),
    mass: optional(amount),
    end: optional(values.number({ least: 0 })),
    period: optional(values.number({ above: 0 })),
    parcels: optional(values.number({ above: 0, most: 1e100 })),
    sampling: optional(choice(["even", "random"])),
    // Listed so that a slip in its name gets the right suggestion.
    drops: optional(choice([])),
  });
}

const listSchema = (values: Values) => block({ drops: dropsSchema(values), ...placeKeys(values) });

export type NozzleConfig = Infer<ReturnType<typeof nozzleSchema>>;
export type ListConfig = Infer<ReturnType<typeof listSchema>>;

export function injectorsSchema(values: Values): Schema<(NozzleConfig | ListConfig)[]> {
  const nozzle = nozzleSchema(values),
    listed = withDropsRead(values, listSchema(values));
  return list(
    either((input) => !isBlock(input) || input.drops === undefined, nozzle, listed),
    0,
    MOST_INJECTORS,
  );
}

/** Of the block `parcels`. */
export function parcelKeys(values: Values) {
  return {
    weight: optional(values.number({ least: 1e-100, most: 1e100 })),
    capacity: optional(values.number({ whole: true, least: 16, most: MOST_PARCELS })),
  };
}

export type SprayConfig = ConfigOf<{ injectors: ReturnType<typeof injectorsSchema> }> & {
  particles: { density: number };
  parcels: { weight?: number; capacity?: number };
};
