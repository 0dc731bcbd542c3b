// Whatever is done to a file, its reader gives a result or a SpumeError. Expressions, decks and Gmsh files have such tests in their own files.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { SpumeError, createSimulation, run } from "spume";
import { loadCase } from "spume/node";
import { expect, test } from "vitest";
import { bundledCases } from "../src/case/bundled.js";
import { parseCaseText } from "../src/case/document.js";
import { withValue } from "../src/case/overrides.js";
import { readRunTable } from "../src/case/run-table.js";
import { sealed, unsealed } from "../src/case/sealed.js";
import { decodeText } from "../src/case/text.js";
import { mixedRectangle } from "../src/mesh/unstructured/elements.js";
import { packMesh } from "../src/mesh/unstructured/packed.js";
import { encodeCheckpoint } from "../src/run/checkpoint.js";
import { resolveCase } from "../src/run/resolve.js";
import { decodeLink, encodeLink } from "../src/web/playground/link.js";
import { OWN_CASE } from "./support/cases.js";
import { decodeCheckpoint } from "./support/checkpoint.js";
import { scratch } from "./support/command.js";

const PIECES = [
  ..."\n\r\t\0 ,;:.-#\"'[]{}&*!|>%e019é",
  "1e999",
  "nan",
  "null",
  "__proto__",
  "*a",
  "&a ",
  "<<: ",
  "\ufeff",
  "1,5",
  "- ",
];
const edits = fc.array(
  fc.record({
    place: fc.nat(1e6),
    cut: fc.constantFrom(0, 0, 1, 1, 2, 7, 40, 1e6),
    put: fc.oneof(
      fc.constantFrom("", ...PIECES).map((piece) => Buffer.from(piece)),
      fc.uint8Array({ maxLength: 2 }),
    ),
  }),
  { minLength: 1, maxLength: 3 },
);

const edited = (original, changes) =>
  changes.reduce((bytes, { place, cut, put }) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + cut)]);
  }, Buffer.from(original));

/** Both outcomes must come up, or the edits do not reach the reader. */
async function holds(arbitraries, numRuns, read) {
  const outcomes = new Set();
  const property = fc.asyncProperty(...arbitraries, async (...values) => {
    try {
      await read(...values);
      outcomes.add("read");
    } catch (error) {
      if (!(error instanceof SpumeError) || /unreachable|out of bounds/.test(error.message)) throw error;
      outcomes.add("refused");
    }
  });
  await fc.assert(property, { seed: 11, numRuns, unbiased: true });
  expect(outcomes.size).toBe(2);
}

const short = bundledCases.filter(({ text }) => text.length < 3000),
  ODD_VALUES = [
    null,
    [],
    {},
    [[]],
    [null],
    "",
    "x",
    "1/0",
    true,
    NaN,
    -Infinity,
    2.5,
    [1, 2, 3, 4],
    { file: 1 },
    { name: {} },
    "constructor",
  ];

function pathsIn(value, path = []) {
  const own = typeof value === "object" && value !== null ? Object.entries(value).slice(0, 20) : [];
  return own.flatMap(([key, item]) => {
    const next = [...path, Array.isArray(value) ? Number(key) : key];
    return [next, ...pathsIn(item, next)];
  });
}

function withOddValue(input, place, value) {
  const paths = pathsIn(input);
  return withValue(input, paths[place % paths.length], value);
}

test("the text of a case", () =>
  holds([fc.constantFrom(...short.map(({ text }) => text)), edits], 600, (text, changes) =>
    resolveCase(parseCaseText(decodeText(edited(text, changes)), "case.yaml").value),
  ));

test("a value of the wrong kind in a case", () =>
  holds(
    [fc.constantFrom(...short.map(({ id }) => id)), fc.nat(1e6), fc.constantFrom(...ODD_VALUES)],
    400,
    async (id, place, value) => {
      const { full, ...input } = loadCase(id);
      (await createSimulation(withOddValue(input, place, value), { threads: 1, memoryLimit: 2e7 })).dispose();
    },
  ));

const file = "table.csv",
  balance = (sizes) => ({ solver: "population-balance", initial: [{ density: 1, sizes }], time: { end: 0 } });

test.for([
  [
    "sieves",
    "Sand\nlower (mm),upper (mm),share\n0.1,0.2,10\n0.2,0.4,55.5\n0.4,0.8,34.5\n",
    balance({ file, basis: "mass" }),
  ],
  ["drops", "x;diameter (µm);count\n0,5;20;3\n1,5;35,5;1\n", balance({ drops: file })],
  [
    "a fuel",
    "name\tboiling point\tmole fraction\nlight\t400\t0.3\nheavy\t500\t0.7\n",
    { ...loadCase("droplet-cost"), full: undefined, fuel: { file } },
  ],
])("a table of %s", ([, text, input]) => {
  const folder = scratch();
  writeFileSync(join(folder, "case.yaml"), JSON.stringify(input));
  return holds([edits], 200, (changes) => {
    writeFileSync(join(folder, file), edited(text, changes));
    loadCase(join(folder, "case.yaml"));
  });
});

test("a table of runs", () =>
  holds([edits], 1000, (changes) =>
    readRunTable(edited('method,parameters.a,mesh.cells\nhyqmom,0.5,"[1, 2]"\nchyqmom,,3\n', changes), file, {
      method: 0,
      mesh: 0,
      parameters: {},
    }),
  ));

test("a link", () => {
  const link = encodeLink({ text: short[0].text, field: "density" });
  return holds([edits], 1000, (changes) =>
    expect(decodeLink(edited(link, changes).toString("latin1")).text).toBeTypeOf("string"),
  );
});

test("a packed mesh, with its checksum made to fit", () => {
  const [, prefix, word] = /^(.*:)(.*)$/.exec(packMesh(mixedRectangle({ cells: [3, 3], min: [0, 0], max: [1, 1] }, 1))),
    boundaries = { xmin: "wall", xmax: "wall", ymin: "wall", ymax: "wall" };
  return holds([fc.nat(1e6), fc.nat(255)], 400, (place, byte) => {
    const bytes = unsealed(word),
      mesh = { packed: prefix + sealed(bytes.with(place % bytes.length, byte)) };
    return run(
      { solver: "kinetic", method: "two-node", mesh, boundaries, initial: [{ density: 1 }], time: { end: 0 } },
      { threads: 1 },
    );
  });
});

test.for(["hyqmom", "particles"])("a checkpoint of %s, as it is and with its checksum made to fit", async (method) => {
  const input = {
    ...OWN_CASE,
    method,
    mesh: { x: [0, 2], cells: [10] },
    ...(method === "particles" && { method: { name: method, per_cell: 4 } }),
  };
  let saved;
  await run({ ...input, time: { end: 0.01 } }, { threads: 1, onCheckpoint: (bytes) => void (saved = bytes) });
  const resume = (bytes) => run(input, { threads: 1, resume: bytes, memoryLimit: 1e8 }),
    { arrays, ...header } = decodeCheckpoint(saved),
    names = Object.keys(arrays),
    encoded = (checkpoint) => Buffer.concat([...encodeCheckpoint(checkpoint)]);
  await holds([edits], 200, (changes) => resume(edited(saved, changes)));
  await holds([fc.nat(1e6), fc.constantFrom(...ODD_VALUES)], 200, (place, value) =>
    resume(encoded({ ...withOddValue(header, place, value), arrays })),
  );
  await holds([fc.constantFrom(...names), fc.constantFrom(-8, -1, 0, 1, 1e5)], 40, (name, more) => {
    const resized = Float64Array.from(
      { length: Math.max(arrays[name].length + more, 0) },
      (_, i) => arrays[name][i] ?? 1,
    );
    return resume(encoded({ ...header, arrays: { ...arrays, [name]: resized } }));
  });
});
