import { attachable } from "../../case/attachments.js";
import { columnsSchema } from "../../case/columns.js";
import {
  type Infer,
  type Schema,
  type Values,
  block,
  choice,
  either,
  isBlock,
  list,
  oneOf,
  optional,
  text,
  withDefault,
  named,
} from "../../case/schema.js";
import { MAX_TABLE_BYTES } from "../../case/sizes.js";
import { LIQUID_NAMES, type Liquid, type LiquidName, liquidSchema, speciesSchema } from "../pure-liquid.js";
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

const toleranceSchema = (values: Values) => withDefault(values.number({ least: 1e-11, most: 0.1 }), 1e-6);

function mixtureMethods(values: Values) {
  const tolerance = toleranceSchema(values);
  const lumped = {
    nodes: withDefault(values.number({ whole: true, least: 1, most: 6 }), 3),
    delumping: withDefault(choice(["step", "after"]), "step"),
    rule: withDefault(choice(["exponential", "trapezoid"]), "exponential"),
    tolerance,
  };
  return { discrete: { tolerance }, qmom: lumped, dqmom: lumped };
}

/** What all droplets of a batch share. */
export function physicsKeys(values: Values) {
  const polynomial = optional(list(list(values.number(), 1, 3), 1, 3)),
    properties = Object.fromEntries(Object.keys(KEROSENE_PROPERTIES).map((name) => [name, polynomial]));
  return {
    method: withDefault(oneOf("name", mixtureMethods(values)), "dqmom"),
    fuel: fuelSchema(values),
    properties: optional(block(properties) as Schema<FuelProperties>),
    heating: withDefault(choice(["parabolic", "uniform"]), "parabolic"),
    radius: withDefault(choice(["molar", "paper"]), "molar"),
    film_radius: optional(values.number({ above: 0 })),
    stop: withDefault(values.number({ least: 1e-3, below: 1 }), 0.1),
  };
}

/** A pure liquid has a name of its own, or a block with keys that no mixture has. */
export const isPureFuel = (fuel: unknown): boolean =>
  isBlock(fuel)
    ? ["molar_mass", "latent_heat", "critical_temperature"].some((key) => key in fuel)
    : String(fuel).toLowerCase() !== "kerosene-surrogate";

const MEASURED = {
  time: { unit: "s", least: 0, aliases: ["t"] },
  reduced_time: { unit: "s/m²", least: 0 },
  diameter: { unit: "m", least: 0, aliases: ["d"] },
  reduced_area: { unit: "", least: 0 },
};

export function dropletKeys(values: Values) {
  const physics = physicsKeys(values),
    pure = { tolerance: toleranceSchema(values) },
    liquid = either(isBlock, liquidSchema(values), choice(["kerosene-surrogate", ...LIQUID_NAMES]));
  return {
    ...physics,
    method: withDefault(oneOf("name", { ...mixtureMethods(values), film: pure, ambient: pure }), "dqmom"),
    fuel: either(isPureFuel, liquid, physics.fuel),
    initial: block({ diameter: values.number({ least: 1e-9, most: 1 }), temperature: values.number({ above: 0 }) }),
    gas: block({
      temperature: values.field({ above: 0 }),
      pressure: values.field({ above: 0 }),
      slip: withDefault(values.field({ least: 0 }), 0),
      vapour: optional(named(values.field({ least: 0, below: 1 }))),
      species: optional(speciesSchema(values)),
    }),
    measured: optional(columnsSchema(values, MEASURED)),
  };
}

export type DropletKeys = ReturnType<typeof dropletKeys>;

export type Physics = Infer<ReturnType<typeof block<ReturnType<typeof physicsKeys>>>>;
export type DropletConfig = Omit<ConfigOf<DropletKeys>, "method" | "fuel"> & Physics;
export type PureConfig = Omit<ConfigOf<DropletKeys>, "fuel"> & { fuel: Liquid | LiquidName };
