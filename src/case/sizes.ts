// The one way in which a case gives the sizes of particles or drops: a size, a named distribution, a sieve table, a list
// of sizes or a table of drops.
import { type Distribution, momentsOf } from "../moments/distributions.js";
import { TABLE_BASES, TABLE_FORMS, TABLE_SPREADS } from "../moments/size-table.js";
import { SpumeError } from "../runtime/errors.js";
import { attachable } from "./attachments.js";
import { type DropList, dropsSchema, withDropsRead } from "./drops.js";
import {
  Refusal,
  type Schema,
  type Shape,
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
  piped,
  withDefault,
  taking,
} from "./schema.js";
import { readSizeColumns } from "./size-table.js";

export const MAX_TABLE_BYTES = 10_000_000;
const MOST_ENTRIES = 10_000;

/** `extra` are further keys of each kind. */
function singleSchema(values: Values, extra: Shape): Schema<unknown> {
  const any = optional(values.number()),
    amounts = list(values.number({ least: 0 }), 1, MOST_ENTRIES);
  const keys = (...names: string[]): Shape => ({ ...Object.fromEntries(names.map((name) => [name, any])), ...extra });
  const reading = {
    basis: choice(TABLE_BASES),
    form: optional(choice(TABLE_FORMS)),
    within: optional(choice(TABLE_SPREADS)),
    ...extra,
  };
  const inline = oneOf("name", {
    single: keys("size"),
    normal: keys("mean", "deviation"),
    lognormal: keys("mu", "sigma", "median", "gsd", "mean", "deviation"),
    gamma: keys("shape", "scale", "mean", "deviation"),
    beta: keys("alpha", "beta", "min", "max"),
    uniform: keys("min", "max"),
    "rosin-rammler": { ...keys("size", "exponent", "min"), basis: optional(choice(TABLE_BASES)) },
    table: { edges: amounts, values: amounts, ...reading },
  });
  const fileKeys = block({
    name: withDefault(choice(["table"]), "table"),
    file: text,
    unit: withDefault(values.number({ above: 0 }), 1),
    decimal: optional(choice([".", ","])),
    ...reading,
  });
  return attachable(values, inline, {
    keys: fileKeys,
    limit: MAX_TABLE_BYTES,
    read(bytes, name, { file, unit, decimal, ...rest }) {
      const table = readSizeColumns(bytes, name, rest.form === "passing" || rest.form === "retained", decimal);
      const given = Object.entries(rest).filter(([, value]) => value !== undefined);
      return { ...Object.fromEntries(given), edges: table.edges.map((edge) => edge * unit), values: table.values };
    },
  });
}

/** A size alone is `single`, and a list of sizes a mixture of such in equal numbers. */
function spelledOut(input: unknown): unknown {
  if (Array.isArray(input))
    return { name: "mixture", parts: input.map((size: unknown) => ({ name: "single", size, weight: 1 })) };
  return isBlock(input) ? input : { name: "single", size: input };
}

/** The drops' sizes as a mixture, which a resolved case holds as the list that it came from. */
function mixtureOf(drops: DropList): Distribution {
  const { diameter, count } = drops.columns,
    parts = Array.from(diameter, (size, row) => ({ name: "single" as const, size, weight: count?.[row] ?? 1 }));
  return Object.defineProperty({ name: "mixture" as const, parts }, "toJSON", { value: () => ({ drops }) });
}

/** Whether they come from a sieve table or a list of drops, and so cannot be read as volumes or areas. */
export const areMeasured = (sizes: Distribution): boolean => sizes.name === "table" || "toJSON" in sizes;

/** What `momentsOf` takes. */
export function sizesSchema(values: Values): Schema<Distribution> {
  const parts = list(singleSchema(values, { weight: values.number({ least: 0 }) }), 1, MOST_ENTRIES);
  const isMixture = (input: unknown): boolean => isBlock(input) && String(input.name).toLowerCase() === "mixture";
  const kinds = either(isMixture, block({ name: choice(["mixture"]), parts }), singleSchema(values, {}));
  const checked = reader((distribution) => {
    try {
      const [, mean] = momentsOf(distribution as Distribution, 4);
      if (!(mean! > 0)) throw new Refusal("the mean size must be positive");
      return distribution as Distribution;
    } catch (error) {
      throw error instanceof SpumeError ? new Refusal(error.message) : error;
    }
  });
  const listed = piped(
    withDropsRead(values, block({ drops: dropsSchema(values) })),
    reader((given) => mixtureOf((given as { drops: DropList }).drops)),
  );
  const isListed = (input: unknown): boolean => isBlock(input) && "drops" in input;
  const size = values.number({ above: 0 });
  return taking(
    piped(either(isListed, listed, piped(reader(spelledOut), kinds)), checked),
    list(size, 1, MOST_ENTRIES),
    kinds,
    listed,
  );
}
