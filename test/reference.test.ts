import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { loadCase } from "spume/node";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { outlines } from "../scripts/reference/outlines.js";
import { referencePage } from "../scripts/reference/page.js";
import { bundledCases } from "../src/case/bundled.js";
import { plainCase, resolveCase } from "../src/run/resolve.js";
import { OWN_CASE } from "./support/cases.js";
import { ROOT } from "./support/command.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8"),
  validate = new Ajv({ strict: false }).compile(JSON.parse(read("dist/case.schema.json"))),
  faultOf = (input) =>
    validate(input)
      ? undefined
      : JSON.stringify(validate.errors.map(({ instancePath, params }) => [instancePath, params]));

test("the reference is that of the schemas: npm run reference renews it", async () => {
  expect(read("docs/reference.md")).toBe(referencePage(await outlines()));
});

test("the JSON Schema passes every bundled case, as written and as resolved", () => {
  const faults = bundledCases.flatMap(({ id, text }) =>
    [parse(text), plainCase(resolveCase(loadCase(id, { full: true })))]
      .map(faultOf)
      .flatMap((fault) => (fault ? `${id}: ${fault}` : [])),
  );
  expect(faults).toEqual([]);
});

test.for([
  [{ solver: "kinetik" }, "/solver"],
  [{ method: { name: "hyqmom", nodes: 3 } }, "nodes"],
  [{ method: "hyqmon" }, "/method"],
  [{ time: { end: -1 } }, "/time/end"],
  [{ time: { cfl: 0.5 } }, "end"],
  [{ boundaries: { xmin: { type: "wall", restitution: 2 } } }, "/boundaries/xmin/restitution"],
])("the JSON Schema finds the slip in %j", ([change, place]) => {
  expect(faultOf(OWN_CASE)).toBeUndefined();
  expect(faultOf({ ...OWN_CASE, ...change })).toContain(place);
});
