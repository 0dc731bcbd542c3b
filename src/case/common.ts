// The keys that mean the same in every solver.
import { caseError } from "../runtime/errors.js";
import { quoted } from "../runtime/words.js";
import type { Attachments } from "./attachments.js";
import { RESERVED_NAMES } from "./expression.js";
import {
  type Infer,
  Refusal,
  Values,
  block,
  flag,
  isBlock,
  list,
  optional,
  parseWith,
  reader,
  text,
  withDefault,
  taking,
  named,
} from "./schema.js";

const CASE_FORMAT = 1;
export const MAX_SNAPSHOTS = 10_000;

export const formatSchema = withDefault(
  reader((input) => {
    if (String(input) === String(CASE_FORMAT)) return CASE_FORMAT;
    const hint = Number(input) > CASE_FORMAT ? " Upgrade Spume to open it." : "";
    throw new Refusal(`this version of Spume reads format ${CASE_FORMAT}, not ${quoted(input)}.${hint}`);
  }),
  CASE_FORMAT,
);

/** The keys that stand before a solver's own in a resolved case. */
export function leadingKeys(values: Values) {
  return {
    format: formatSchema,
    title: optional(text),
    description: optional(text),
    solver: reader((input) => String(input).toLowerCase()),
    parameters: optional(
      taking(
        reader(() => Object.fromEntries(values.parameters)),
        named(values.number()),
      ),
    ),
  };
}

export function trailingKeys(values: Values) {
  return {
    time: block({
      end: values.number({ least: 0 }),
      cfl: optional(values.number({ above: 0, most: 1 })),
      dt: optional(values.number({ above: 0 })),
      max_dt: optional(values.number({ above: 0 })),
    }),
    output: withDefault(
      block({
        every: optional(values.number({ above: 0 })),
        times: optional(list(values.number({ least: 0 }), 0, MAX_SNAPSHOTS)),
        moments: optional(flag),
        nodes: optional(flag),
      }),
      {},
    ),
    seed: withDefault(values.number({ whole: true, least: 0, most: 0xffffffff }), 1),
  };
}

type Parsed<Keys> = { [Key in keyof Keys]: Infer<Keys[Key]> };
export type CommonConfig = Parsed<ReturnType<typeof leadingKeys> & ReturnType<typeof trailingKeys>>;

/** Works out the parameters in order, so that each may use those before it. */
export function readParameters(input: unknown, attachments?: Attachments): Values {
  const parameters = new Map<string, number>();
  const values = new Values(parameters, attachments);
  if (input === undefined || input === null) return values;
  if (!isBlock(input)) throw caseError(["parameters"], `expected names with values, found ${quoted(input)}`);
  const number = values.number();
  for (const [name, value] of Object.entries(input)) {
    const path = ["parameters", name];
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name))
      throw caseError(path, "a name is made of letters, digits and _, and starts with a letter");
    if (RESERVED_NAMES.includes(name))
      throw caseError(path, "this name has a meaning in expressions already; choose another");
    parameters.set(name, parseWith(number, value, path));
  }
  return values;
}
