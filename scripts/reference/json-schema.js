// A JSON Schema of cases, for editors. It knows keys, names and ranges; expressions and what keys ask of each other are Spume's to check.
import { mapValues } from "./outlines.js";

/** A part that is longer than this is defined once. */
const SHARED_LENGTH = 300;

export function jsonSchema(outlines) {
  const definitions = new Map();
  const shared = (schema) => {
    const text = JSON.stringify(schema);
    if (text.length <= SHARED_LENGTH) return schema;
    if (!definitions.has(text)) definitions.set(text, `part${definitions.size}`);
    return { $ref: `#/definitions/${definitions.get(text)}` };
  };
  const required = (shape) => Object.keys(shape).filter((key) => shape[key].kind !== "optional");
  const block = (shape, others) => ({
    type: "object",
    properties: mapValues(shape, schemaOf),
    required: required(shape),
    additionalProperties: others ? schemaOf(others) : false,
  });
  const number = ({ range: { least, above, most, below, whole } }) => ({
    type: [whole ? "integer" : "number", "string"],
    minimum: least,
    exclusiveMinimum: above,
    maximum: most,
    exclusiveMaximum: below,
  });
  const kinds = ({ key, shapes, usual }) => {
    const names = Object.keys(shapes),
      branch = (name) => ({
        if: { properties: { [key]: { const: name } }, required: name === usual ? [] : [key] },
        then: shared(block({ [key]: { kind: "optional", inner: { kind: "any" } }, ...shapes[name] })),
      });
    return {
      if: { type: "object" },
      then: { properties: { [key]: { enum: names } }, required: usual ? [] : [key], allOf: names.map(branch) },
      else: { enum: names.filter((name) => required(shapes[name]).length === 0) },
    };
  };
  const WRITERS = {
    any: () => ({}),
    text: () => ({ type: ["string", "number"] }),
    flag: () => ({ enum: [true, false, "yes", "no"] }),
    condition: () => ({ type: ["string", "number", "boolean"] }),
    number,
    field: number,
    formula: number,
    choice: ({ names }) => ({ enum: names.flatMap((name) => (/^\d+$/.test(name) ? [Number(name), name] : name)) }),
    list: ({ item, least, most }) => ({
      if: { type: "array" },
      then: { items: schemaOf(item), minItems: least, maxItems: most },
      else: least > 1 ? false : { anyOf: [schemaOf(item), ...(least === 0 ? [{ type: "null" }] : [])] },
    }),
    block: ({ shape, others }) => block(shape, others),
    kinds,
    optional: ({ inner, preset }) =>
      preset === undefined ? schemaOf(inner) : { default: preset, allOf: [schemaOf(inner)] },
    either: ({ options }) => ({ anyOf: options.map(schemaOf) }),
  };
  function schemaOf(outline) {
    const schema = WRITERS[outline.kind](outline);
    return schema.else?.enum?.length === 0 ? shared({ ...schema, else: false }) : shared(schema);
  }

  const allOf = Object.entries(outlines).map(([solver, { shape }]) => ({
    if: { properties: { solver: { const: solver } }, required: ["solver"] },
    then: block({ ...shape, full: { kind: "optional", inner: { kind: "block", shape: {}, others: { kind: "any" } } } }),
  }));
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A Spume case",
    type: "object",
    properties: { solver: { enum: Object.keys(outlines) } },
    required: ["solver"],
    allOf,
    definitions: Object.fromEntries(Array.from(definitions, ([text, name]) => [name, JSON.parse(text)])),
  };
}
