import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SpumeError, createSimulation, run } from "spume";
import { loadCase } from "spume/node";
import { describe, expect, test } from "vitest";
import { OWN_CASE } from "./support/cases.js";
import { ROOT, scratch } from "./support/command.js";

const RIEMANN = readFileSync(join(ROOT, "cases/kinetic/hyqmom-riemann.yaml"), "utf8");

function load(content: string | Uint8Array, options = {}) {
  const path = join(scratch(), "mine.yaml");
  writeFileSync(path, content);
  return loadCase(path, options);
}

const bomb = [
  "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]",
  ...Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`),
].join("\n");

describe("a case file", () => {
  test.each([
    ["variance: 1/3 }", "varience: 1/3 }", 'mine.yaml:10: initial[0].varience: unknown key. Did you mean "variance"?'],
    ["variance: 1/3 }", "variance: -1/3 }", "mine.yaml:10: initial[0].variance: must not be negative"],
    ["x >= 0", "x >= (0", "mine.yaml:11: initial[1].where: cannot read the expression"],
    ["mesh: { x: [-0.5", "msh: { x: [-0.5", 'mine.yaml:8: msh: unknown key. Did you mean "mesh"?'],
    ["solver:", "Solver:", 'mine.yaml:6: Solver: unknown key. Did you mean "solver"?'],
    ["name: hyqmom", "name: hyqmon", 'mine.yaml:7: method.name: "hyqmon" is not known here. Did you mean "hyqmom"?'],
    ["name: hyqmom", "nme: hyqmom", 'method.nme: unknown key. Did you mean "name"?'],
    ["n: 3", "n: 2.5", "method.n: must be a whole number"],
    ["end: 0.1, ", "", "mine.yaml:13: time.end: this key is required"],
    ["cells: [4000]", "cels: [4000]", "mine.yaml:14: full.mesh.cels: unknown key"],
    ["format: 1", "format: 2", "Upgrade Spume"],
    ["format: 1", "format: 1\nformat: 1", 'mine.yaml:2: the key "format" is given twice'],
    ["cfl: 0.5 }", "cfl: 0.5", "not valid YAML"],
    ["format: 1", "parameters: { pi: 3 }", "mine.yaml:1: parameters.pi: this name has a meaning"],
    ["format: 1", bomb, "aliases"],
    ["format: 1", "a: &a [*a]", "may not contain itself"],
    ["format: 1", `a: ${"[".repeat(100_000)}`, "nested 40 deep"],
    ["format: 1", `# ${"x".repeat(3e6)}`, "larger than the limit"],
  ])("is refused with its line and key (%#)", (good, bad, message) => {
    expect(() => load(RIEMANN.replace(good, bad))).toThrow(message);
  });

  test.each(["", "3", "- a"])("that is only %j is refused", (text) => {
    expect(() => load(text)).toThrow("a case is a block of keys");
  });

  test("reads the same however it was saved", () => {
    const text = RIEMANN.replace("Two warm", "Größe – two warm"),
      expected = load(text);
    const windows = Buffer.from(text.replace("–", "\x96"), "latin1"),
      wide = Buffer.from(`\ufeff${text}`, "utf16le");
    const forms = [
      `\ufeff${text}`,
      text.replaceAll("\n", "\r\n"),
      text.replaceAll("\n", "\r"),
      wide,
      Buffer.from(wide).swap16(),
      wide.subarray(2),
      windows,
      JSON.stringify(expected, null, "\t"),
    ];
    for (const form of forms) expect(load(form)).toEqual(expected);
  });

  test("takes its full block, then the changes", () => {
    expect(load(RIEMANN, { full: true }).mesh).toEqual({ x: [-0.5, 0.5], cells: [4000] });
    const set = {
      "mesh.cells[0]": 7,
      "initial.1.density": 2,
      "initial[0].variance": null,
      method: "hyqmom",
      "method.n": 5,
    };
    const changed = load(RIEMANN, { full: true, set });
    expect([changed.mesh.cells, changed.method, changed.initial[1].density, "variance" in changed.initial[0]]).toEqual([
      [7],
      { name: "hyqmom", n: 5 },
      2,
      false,
    ]);
    expect(() => load(RIEMANN, { set: { "time.end": -1 } })).toThrow(
      "with time.end set: time.end: must not be negative",
    );
    expect(() => load(RIEMANN, { set: { "__proto__.polluted": 1 } })).toThrow(SpumeError);
    expect({}.polluted).toBeUndefined();
  });
});

describe("a case from code", () => {
  test("may use parameters, expressions and functions alike", async () => {
    const parameters = { top: 3, half: "top / 6" };
    const initial = [
      { where: (x) => x < 1, density: "top", velocity: 0.2, variance: () => 1 },
      { ...OWN_CASE.initial[1], density: "half + 0*x" },
    ];
    expect((await run({ ...OWN_CASE, parameters, initial, time: { end: "half / 10" } })).fields).toEqual(
      (await run(OWN_CASE)).fields,
    );
  });

  test.each([
    [
      { initial: [{ density: 1, variance: "1 - x" }] },
      "initial[0].variance: must not be negative, but is -0.01 in cell 50 at x = 1.01",
    ],
    [{ initial: [{ density: "sqrt(x - 1)" }] }, "initial[0].density: must be a finite number, but is NaN in cell 0"],
    [{ initial: [{ density: () => undefined }] }, "must be a finite number"],
    [
      { initial: [{ moments: [1, 0, 1, 0, "3 - 2*x", 0, 100] }] },
      "initial[0].moments[4]: moment_4 = 0.98 is not realizable with the lower moments in cell 50",
    ],
    [{ initial: [{ moments: [1, 0, 1] }] }, "carries 7 moments"],
    [{ initial: [{ density: 1, velocity: 1e80 }] }, "velocity_scale"],
    [{ mesh: { x: [0, 1], cells: [1e12] } }, "mesh.cells: 1e+12 cells cannot fit"],
    [{ mesh: { x: [0, 1], cells: [1e8] } }, /needs 2\d\.?\d* GB of memory, and the limit is 4.29 GB/],
    [{ mesh: { x: [1, 0], cells: [4] } }, "mesh.x: the first end must be below the second"],
    [{ boundaries: { xmin: "periodic", xmax: "zero-gradient" } }, "needs xmax to be periodic too"],
    [{ method: { name: "hyqmom", n: 3, gamma: 1 } }, "method.gamma: this closure exists for n = 2 only"],
    [{ method: { name: "hyqmom", gamma: 2.5 } }, "must be below 2.5"],
  ])("is refused before any work (%#)", async (change, message) => {
    await expect(createSimulation({ ...OWN_CASE, ...change })).rejects.toThrow(message);
  });

  test("may hold nonsense where its population is not", async () => {
    const { diagnostics } = await run({
      ...OWN_CASE,
      initial: [{ where: "x > 1", density: "sqrt(x - 1)", variance: "x - 1" }],
      time: { end: 0 },
    });
    expect(diagnostics.mass).toBeCloseTo(2 / 3, 2);
  });
});
