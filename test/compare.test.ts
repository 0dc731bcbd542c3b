import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { compare } from "spume";
import { expect, test } from "vitest";
import { OWN_CASE, caseFile } from "./support/cases.js";
import { scratch, spume } from "./support/command.js";

test("free streaming on a line is compared with the exact solution, and the case's method keeps its options", async () => {
  const { reference, box, methods } = await compare(
    { ...OWN_CASE, time: { end: 0.3 } },
    { methods: ["monokinetic", "hyqmom", { name: "hyqmom", n: 8 }], threads: 1 },
  );
  expect([reference.method, box, methods.map(({ method }) => method)]).toEqual([
    "exact",
    [1],
    ["monokinetic", "hyqmom, n = 3", "hyqmom, n = 8"],
  ]);
  expect(methods[0].errors.density).toBeGreaterThan(2 * methods[1].errors.density);
});

test("a method that cannot do the case, or fails, is listed with the reason and stops no other", async () => {
  const { methods, reference } = await compare(caseFile("thirteen-crossing-unequal", { "time.dt": 0.015 }), {
    threads: 1,
  });
  const byName = Object.fromEntries(methods.map((outcome) => [outcome.method, outcome]));
  expect(reference.method).toBe("particles");
  expect(byName.hyqmom).toMatchObject({ status: "unable", reason: expect.stringContaining("one velocity component") });
  expect(byName.chyqmom).toMatchObject({ status: "failed", reason: expect.stringContaining("stable limit") });
  expect(byName["thirteen-moment"].errors.density).toBeLessThan(0.02);
});

test("a case that is bad for every method, or an unknown method, throws", async () => {
  await expect(compare({ ...OWN_CASE, initial: [{ density: "1 - x" }] })).rejects.toThrow("initial[0].density");
  await expect(compare(OWN_CASE, { methods: ["chyqmon"] })).rejects.toThrow('Did you mean "chyqmom"?');
});

test("the command prints a table and writes the pictures side by side", () => {
  const cwd = scratch(),
    { status, stdout } = spume(
      ["compare", "thirteen-crossing-equal", "--methods", "two-node,{name: thirteen-moment},hyqmom", "--out", "o"],
      cwd,
    );
  expect([status, readdirSync(join(cwd, "o")).sort()]).toEqual([
    0,
    ["case.yaml", "comparison.csv", "report.html", "summary.json"],
  ]);
  expect(stdout).toMatch(
    /two-node +\d\d[\d.]* %.*\n +thirteen-moment +0\.\d+ %.* s +[\d.]+ [kM]B.*\n +hyqmom +cannot do this case/,
  );
  expect(readFileSync(join(cwd, "o", "report.html"), "utf8").match(/<svg/g)).toHaveLength(3);
  expect(spume(["compare", "thirteen-crossing-equal", "--methods", "nope"], cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--methods"),
  });
});
