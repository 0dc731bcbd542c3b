import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileExpression } from "../src/case/expression.js";
import { CartesianMesh } from "../src/mesh/cartesian.js";
import { Runtime } from "../src/runtime/runtime.js";
import { bitsOf, largest } from "./support/numbers.js";

const REFERENCES = JSON.parse(readFileSync(new URL("fixtures/functions.json", import.meta.url), "utf8"));
const ULPS = { exp: 1.5, log: 1, pow: 1.5, erfc: 5, erf: 3, sin: 2, cos: 2 };

async function evaluate(text: string, columns: number[][], kernels) {
  const runtime = await Runtime.create("kinetic", { kernels, threads: 1 });
  const mesh = new CartesianMesh(runtime, { cells: [columns[0].length], min: [0], max: [1] });
  const variables = mesh.allocate(columns.length),
    values = mesh.allocate(1);
  const run = mesh.evaluator(
    compileExpression(text, { variables: ["x", "y"], timed: false, constants: new Map() }),
    columns.length,
    values,
  );
  mesh.write(variables, Float64Array.from(columns.flat()));
  run(variables.pointer, 0);
  return mesh.read(values);
}

const ulp = (value: number) => Math.max(2 ** (Math.floor(Math.log2(Math.abs(value))) - 52), Number.MIN_VALUE);

describe.each(Object.entries(ULPS))("%s", (name, allowed) => {
  const text = name === "pow" ? "pow(x, y)" : `${name}(x)`;

  test(`is within ${allowed} units in the last place of 60-digit values, with the same bits in both builds`, async () => {
    const rows: number[][] = REFERENCES[name],
      columns = rows[0].slice(2).map((_, k) => rows.map((row) => row[k]));
    const simd = await evaluate(text, columns, "simd");
    expect(
      largest(rows.map((row, i) => Math.abs(simd[i] - row.at(-2) - row.at(-1)) / ulp(row.at(-2)))),
    ).toBeLessThanOrEqual(allowed);
    expect(bitsOf(await evaluate(text, columns, "scalar")).equals(bitsOf(simd))).toBe(true);
  });

  test("hands a NaN on", async () => {
    expect((await evaluate(text, [[NaN], [2.5]], "simd"))[0]).toBeNaN();
  });
});

test("pow follows the usual rules for signs, zeros and infinities", async () => {
  const pairs = [
    [-2, 3],
    [-2, -2],
    [-2, 0.5],
    [0, 0],
    [0, 3],
    [0, -1],
    [Infinity, -1],
    [Infinity, 0.5],
    [2, Infinity],
    [0.5, Infinity],
    [10, 400],
    [10, -400],
    [5, 1e308],
    [3, 4],
    [10, 22],
  ];
  const values = await evaluate("pow(x, y)", [pairs.map(([x]) => x), pairs.map(([, y]) => y)], "simd");
  expect([...values]).toEqual(pairs.map(([x, y]) => x ** y));
});
