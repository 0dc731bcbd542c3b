// Lists of drops: inline, from files, and as sizes.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "spume";
import { loadCase } from "spume/node";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { readDropColumns } from "../src/case/drop-table.js";
import { scratch, spume } from "./support/command.js";
import { range, seeded, sum } from "./support/numbers.js";
import { PIPE, WATER, expectRefusal } from "./support/sprays.js";

const TABLE = `x,y,z,velocity_x,velocity_y,velocity_z,diameter,time,sphericity
0.01,1e-3,-2e-3,30,1,-2,2e-4,2e-3,0.9
0.02,0,0,25,0,0.5,1e-4,0,1
0.015,-1e-3,0,28,-1,0,3e-4,1e-3,0.8
`;
const MASS = (Math.PI / 6) * 1000 * 36e-12;

function opened(input, table = TABLE) {
  const folder = scratch();
  writeFileSync(join(folder, "drops.csv"), table);
  writeFileSync(join(folder, "case.yaml"), stringify(input));
  return { folder, load: () => loadCase(join(folder, "case.yaml")) };
}

const columnsOf = (text: string) =>
  Object.fromEntries(
    Object.entries(readDropColumns(Buffer.from(text), "a.csv")).map(([name, own]) => [name, [...own]]),
  );

describe("the table of an atomization", () => {
  test("is released by breakup at its places and times", async () => {
    const input = opened({ ...WATER, drag: "none", injectors: [{ drops: "drops.csv" }], time: { end: 1.5e-3 } }).load(),
      { particles } = await run(input);
    expect([...particles.diameter]).toEqual([1e-4, 3e-4]);
    expect(particles.x[0]).toBeCloseTo(0.02 + 25 * 1.5e-3, 14);
    expect(particles.y[1]).toBeCloseTo(-1e-3 - 0.5e-3, 14);
  });

  test("enters the pipe drop by drop", async () => {
    const { diagnostics } = await run(
      opened({ ...PIPE, injectors: [{ drops: "drops.csv" }], time: { end: 0.01 } }).load(),
    );
    expect(diagnostics).toMatchObject({ parcels: 3, parcel_weight: 1 });
    expect(diagnostics.mass / MASS).toBeCloseTo(1, 14);
  });

  test("gives a population balance its sizes", async () => {
    const input = {
        solver: "population-balance",
        initial: [{ density: 1e9, sizes: { drops: "drops.csv" } }],
        time: { end: 0 },
      },
      { fields } = await run(opened(input).load());
    expect(fields.d32[0] / (36e-12 / 14e-8)).toBeCloseTo(1, 10);
  });

  test("may be far longer than a case, and its run still stands alone", () => {
    const random = seeded(1),
      sizes = range(60_000).map(() => random(1e-5, 2e-5)),
      injectors = [{ drops: "drops.csv" }, { count: 10, sizes: { drops: "drops.csv" } }],
      { folder } = opened(
        { ...WATER, injectors, time: { end: 1e-6, dt: 1e-6 } },
        `x,y,diameter\n${sizes.map((size) => `0,1,${size}\n`).join("")}`,
      );
    expect(spume(["run", "case.yaml", "--out", "first"], folder).status).toBe(0);
    writeFileSync(join(folder, "drops.csv"), "");
    const { stdout, stderr } = spume(
      ["run", "first/case.yaml", "--out", "first", "--resume", "--set", "time.end=2e-6", "--json"],
      folder,
    );
    expect(JSON.parse(stdout || stderr)).toMatchObject({ steps: 2, diagnostics: { parcels: 60_010 } });
    expect(readFileSync(join(folder, "first/report.html"), "utf8").length).toBeLessThan(500_000);
  });
});

test("packed drops of format 1 keep opening", async () => {
  const drops = "drops:1:AAAAAAAAaEAtQxzr4jYqPy1DHOviNho/YTJVMCqpMz/6fmq8dJNoPwAAAAAAAAAA/Knx0k1iUD9wRyWY",
    { particles } = await run({ ...WATER, injectors: [{ drops }], time: { end: 2e-3, dt: 2e-3 }, drag: "none" });
  expect([...particles.diameter]).toEqual([1e-4, 3e-4]);
  await expectRefusal({ ...WATER, injectors: [{ drops: drops.slice(0, -8) }], time: { end: 0 } }, /cut off or damaged/);
  await expectRefusal({ ...WATER, injectors: [{ drops: "drops:2:AAAA" }], time: { end: 0 } }, /Upgrade Spume/);
});

test("one run's table of drops starts the next, with all its liquid", async () => {
  const first = await run({ ...WATER, injectors: [{ count: 1, sizes: 2e-3, speed: 70 }], time: { end: 2e-3 } }),
    next = await run({ ...WATER, injectors: [{ drops: first.tables.drops }], time: { end: 0 } });
  expect(first.diagnostics.banked_mass).toBeGreaterThan(0);
  expect(next.diagnostics.mass / first.diagnostics.mass).toBeCloseTo(1, 13);
  expect(next.diagnostics.momentum_x / first.diagnostics.momentum_x).toBeCloseTo(1, 13);
});

test("a count weighs a row, and parcels of one weight share it out", async () => {
  const drops = [
      { radius: 1e-4, count: 30 },
      { diameter: 1e-4 },
      { diameter: 1, count: 0 },
      { diameter: 1e-4, count: 9 },
    ],
    weightsOf = async (parcels) => [
      ...(await run({ ...WATER, injectors: [{ drops }], parcels, time: { end: 0 } })).particles.weight,
    ];
  expect(await weightsOf({})).toEqual([30, 1, 9]);
  expect(sum(await weightsOf({ weight: 4 }))).toBe(40);
});

test.each([
  ["Radius (µm);Count;VX [mm/s]\n2,5;3;500\n", { radius: [2.5e-6], count: [3], velocity_x: [0.5] }],
  ["Drops of run 7\ndiameter\ttime\tkind\n[mm]\t[ms]\t[-]\n2\t4\tround\n", { diameter: [2e-3], time: [4e-3] }],
  ["diameter\n1e-4\n2e-4\n", { diameter: [1e-4, 2e-4] }],
])("%j is read", (text, columns) => expect(columnsOf(text)).toEqual(columns));

test.each([
  ["1,2\n3,4\n", /needs a header with a column diameter or radius, but it has none/],
  ["x,size\n1,2\n", /its header has "x" and "size"/],
  ["x,diameter\n1,2\n1,-2\n", /a.csv:3: diameter must be positive/],
  ["x,diameter\n1,2\nNaN,2\n", /a.csv:3: x must be a finite number/],
  ["x,diameter\n1,2\n1,2\n1\n", /a.csv:4: column diameter: it is empty/],
  ["x,diameter\n1,2\n1,2\n1,2,3\n", /a.csv:4: expected 2 cells, found 3/],
  ["x,diameter\n#DIV/0!,2\n1,2\n", /a.csv:2: column x: "#DIV\/0!" is not a number/],
  ["x,diameter (in)\n1,2\n", /the column diameter is in "in"/],
  ["diameter,Diameter\n1,2\n", /two columns diameter/],
  ["x,diameter\n", /holds no row of numbers/],
])("%j is refused", (text, message) => expect(() => columnsOf(text)).toThrow(message));

test.each([
  ["drops.csv", /only the command line and loadCase can read a file/],
  [[{ x: 1 }], /drop 1 needs either a diameter or a radius/],
  [[{ diamter: 1 }], /Did you mean "diameter"/],
  [{ diameter: [1, 2], x: [0] }, /2 sizes, but 1 values of x/],
  [{ diameter: [1, 0] }, /diameter of drop 2 must be positive/],
  [[{ diameter: 1, count: 0 }], /every count is 0/],
])("the drops %j are refused", (drops, message) =>
  expectRefusal({ ...WATER, injectors: [{ drops }], time: { end: 0 } }, message),
);
