// A name in these lists has to keep working in every later release. Add to them with care, and never remove one.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createSimulation } from "spume";
import { expect, test } from "vitest";
import { outlines } from "../scripts/reference/outlines.js";
import { ROOT, node, spume } from "./support/command.js";
import { wordsOf } from "./support/schema-words.js";

test.each([
  ["spume", "SpumeError compare createDroplets createSimulation run"],
  ["./dist/index.js", "SpumeError compare createDroplets createSimulation run"],
  [
    "spume/moments",
    "SpumeError closure convert correct invert invertBatch meanDiameter momentExponents momentsOf realizability reconstruct statistics",
  ],
  ["spume/node", "loadCase loadSizeTable runToFolder sweep"],
  ["spume/element", "SpumeView"],
])("%s exports what it has promised, and no more", (entry, names) => {
  const program = `console.log(Object.keys(await import("${entry}")).join(" "))`;
  expect(node(["--input-type=module", "-e", program], ROOT).stdout.trim()).toBe(names);
});

test.for([
  ["run", "set full out overwrite threads kernels json resume checkpoint-every mpi"],
  ["compare", "set full out overwrite threads kernels json methods reference"],
  ["sweep", "set full out overwrite threads kernels json vary table decimal seeds workers shard"],
  ["list", "json"],
  ["init", "overwrite"],
  [
    "invert",
    "method support nodes order dimensions variant limiter lift max-radius tolerance fixed exponent correct hold with secondary plot overwrite decimal json",
  ],
  ["moments", "count basis form within unit number-density volume-fraction decimal json"],
  ["serve", "port export overwrite"],
])("spume %s has the flags that it has promised, and no more", ([command, flags]) => {
  const found = spume([command, "--help"]).stdout.matchAll(/^ {2}--([\w-]+)/gm);
  expect(Array.from(found, ([, flag]) => flag).join(" ")).toBe(flags);
});

const stored = JSON.parse(readFileSync(join(ROOT, "test/fixtures/format-1-cases.json"), "utf8"));

test("every solver still has each key and each name that it has had", async () => {
  const now = await outlines();
  for (const [solver, { words }] of Object.entries(stored)) {
    const own = wordsOf(now[solver]);
    expect(
      words.split(" ").filter((word) => !own.has(word)),
      solver,
    ).toEqual([]);
  }
});

test.for(Object.keys(stored))(
  "a stored case of %s still runs, and gives the results of the same names",
  async (solver) => {
    const simulation = await createSimulation(stored[solver].case, { threads: 1 });
    simulation.step();
    expect([...Object.keys(simulation.fields), ...Object.keys(simulation.diagnostics)]).toEqual(
      expect.arrayContaining(stored[solver].results.split(" ")),
    );
    simulation.dispose();
  },
);
