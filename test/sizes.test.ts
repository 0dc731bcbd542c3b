import { expect, test } from "vitest";
import { Attachments } from "../src/case/attachments.js";
import { Values, block, parseWith } from "../src/case/schema.js";
import { sizesSchema } from "../src/case/sizes.js";

const SIEVES = new TextEncoder().encode("Size (µm);Mass\n300;0\n200;25,5\n100;74,5\n");
const read = (sizes, attachments?) =>
  parseWith(block({ sizes: sizesSchema(new Values(new Map([["d", 2e-4]]), attachments)) }), { sizes }).sizes;

test("sizes are a number, a list or a distribution, with expressions", () => {
  expect(read("d / 2")).toEqual({ name: "single", size: 1e-4 });
  expect(read([1, "d"]).parts).toEqual([1, 2e-4].map((size) => ({ name: "single", size, weight: 1 })));
  expect(read({ name: "LogNormal", median: "d", gsd: 1.5 })).toEqual({ name: "lognormal", median: 2e-4, gsd: 1.5 });
});

test("a sieve table in a file takes the place of its block, also within a mixture", () => {
  const attachments = new Attachments((name) => ({ bytes: SIEVES, name }));
  const sizes = { name: "mixture", parts: [{ file: "sand.csv", basis: "mass", unit: 0.5, weight: 2 }] };
  const table = { name: "table", basis: "mass", weight: 2, edges: [50, 100, 150], values: [74.5, 25.5] };
  expect(read(sizes, attachments).parts).toEqual([table]);
  expect(attachments.inlined({ sizes })).toEqual({ sizes: { name: "mixture", parts: [table] } });
  expect(() => read({ file: "sand.csv", bassis: "mass" }, attachments)).toThrow(
    /^sizes: bassis: unknown key. Did you mean "basis"/,
  );
});

test.each([
  [{ file: "sand.csv", basis: "mass" }, /^sizes: only the command line and loadCase can read a file/],
  [{ name: "lognormal", median: 1 }, /^sizes: The lognormal distribution is given by/],
  [{ name: "gamma", shap: 1 }, /^sizes.shap: unknown key/],
  [-1, /mean size must be positive/],
])("%j is refused as sizes", (sizes, message) => expect(() => read(sizes)).toThrow(message));
