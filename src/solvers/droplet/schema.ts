import { attachable } from "../../case/attachments.js";
import type { Field } from "../../case/field.js";
import {
  type Infer,
  Refusal,
  type Schema,
  type Values,
  block,
  choice,
  either,
  isBlock,
  list,
  oneOf,
  optional,
  reader,
  text,
  withDefault,
  named,
} from "../../case/schema.js";
import { MAX_TABLE_BYTES } from "../../case/sizes.js";
import { quoted } from "../../runtime/words.js";
import type { ConfigOf } from "../solver.js";
import { readFuelTable } from "./fuel-table.js";
import { KEROSENE_PROPERTIES } from "./kerosene.js";
import type { FuelProperties } from "./types.js";

const MOST_SPECIES = 10_000;

function fuelSchema(values: Values) {
  const amounts = list(values.number({ least: 0 }), 1, MOST_SPECIES),
    basis = optional(choice(["mole", "mass"]));
  const table = block({
    names: optional(list(text, 1, MOST_SPECIES)),
    boiling_points: list(values.number({ above: 0, most: 1e4 }), 1, MOST_SPECIES),
    fractions: amounts,
    basis,
    vapour: optional(amounts),
  });
  return attachable(
    values,
    either((input) => !isBlock(input), choice(["kerosene-surrogate"]), table),
    {
      keys: block({ file: text, basis, decimal: optional(choice([".", ","])) }),
      limit: MAX_TABLE_BYTES,
      read: (bytes, name, keys) => ({
        ...readFuelTable(bytes, name, keys.decimal),
        ...(keys.basis && { basis: keys.basis }),
      }),
    },
  );
}

function methodSchema(values: Values) {
  const tolerance = withDefault(values.number({ least: 1e-11, most: 0.1 }), 1e-6);
  const lumped = {
    nodes: withDefault(values.number({ whole: true, least: 1, most: 6 }), 3),
    delumping: withDefault(choice(["step", "after"]), "step"),
    rule: withDefault(choice(["exponential", "trapezoid"]), "exponential"),
    tolerance,
  };
  return oneOf("name", { discrete: { tolerance }, qmom: lumped, dqmom: lumped });
}

/** What all droplets of a batch share. */
export function physicsKeys(values: Values) {
  const polynomial = optional(list(list(values.number(), 1, 3), 1, 3)),
    properties = Object.fromEntries(Object.keys(KEROSENE_PROPERTIES).map((name) => [name, polynomial]));
  return {
    method: withDefault(methodSchema(values), "dqmom"),
    fuel: fuelSchema(values),
    properties: optional(block(properties) as Schema<FuelProperties>),
    heating: withDefault(choice(["parabolic", "uniform"]), "parabolic"),
    radius: withDefault(choice(["molar", "paper"]), "molar"),
    film_radius: optional(values.number({ above: 0 })),
    stop: withDefault(values.number({ least: 1e-3, below: 1 }), 0.1),
  };
}

export function dropletKeys(values: Values) {
  return {
    ...physicsKeys(values),
    initial: block({ diameter: values.number({ least: 1e-9, most: 1 }), temperature: values.number({ above: 0 }) }),
    gas: block({
      temperature: values.field({ above: 0 }),
      pressure: values.field({ above: 0 }),
      slip: withDefault(values.field({ least: 0 }), 0),
      vapour: optional(named(values.field({ least: 0, below: 1 }))),
    }),
  };
}

export type DropletKeys = ReturnType<typeof dropletKeys>;
export type DropletConfig = ConfigOf<DropletKeys>;
export type Physics = Infer<ReturnType<typeof block<ReturnType<typeof physicsKeys>>>>;
