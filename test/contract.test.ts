// What every solver promises. A new solver joins by having a bundled case.
import { readdirSync } from "node:fs";
import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { describe, expect, test } from "vitest";
import { bundledCases } from "../src/case/bundled.js";
import { plainCase, resolveCase } from "../src/run/resolve.js";
import { ROOT } from "./support/command.js";
import { bitsOf } from "./support/numbers.js";

const STEPS = 6;

/** With `looks`, everything is read after the first step too, which must change nothing. */
async function stateAfter(input, steps: number, { looks = false, ...options }) {
  const simulation = await createSimulation(input, { threads: 1, ...options });
  const { runtime } = simulation;
  expect(runtime.threads).toBe(options.threads ?? 1);
  for (let step = 0; step < steps; step++) {
    const { bytes } = runtime;
    simulation.step();
    expect(runtime.bytes, "a step takes no memory").toBe(bytes);
    if (!looks || step > 0) continue;
    simulation.snapshot();
    simulation.charts();
  }
  const { time, diagnostics } = simulation;
  const state = {
    time,
    steps: simulation.steps,
    diagnostics,
    fields: { ...simulation.fields },
    withGaps: simulation.quantities.filter(({ hasGaps }) => hasGaps).map(({ name }) => name),
    checkpoint: simulation.checkpoint(),
  };
  simulation.dispose();
  return state;
}

function expectSameBits(found, expected) {
  expect([found.time, found.steps, found.diagnostics]).toEqual([expected.time, expected.steps, expected.diagnostics]);
  expect(
    Object.keys(expected.fields).filter((name) => !bitsOf(found.fields[name]).equals(bitsOf(expected.fields[name]))),
  ).toEqual([]);
}

test("every case file is bundled", () => {
  const files = readdirSync(`${ROOT}/cases`, { recursive: true }).filter((name) => name.endsWith(".yaml"));
  expect(bundledCases.map(({ solver, id }) => `${solver}/${id}.yaml`).sort()).toEqual(
    files.map((name) => name.replaceAll("\\", "/")).sort(),
  );
});

describe.each(bundledCases)("the bundled case $id", ({ id, solver }) => {
  const input = loadCase(id);

  test("says what it shows, and resolves to a case that resolves to itself", () => {
    expect(input).toMatchObject({ format: 1, solver, title: expect.any(String), description: expect.any(String) });
    const resolved = plainCase(resolveCase(loadCase(id, { full: true })));
    expect(plainCase(resolveCase(resolved))).toEqual(resolved);
  });

  test("gives the same finite bits with either build, on two threads, and across a checkpoint", async () => {
    const expected = await stateAfter(input, STEPS, {});
    expect(expected.time).toBeGreaterThan(0);
    const fields = Object.entries(expected.fields).map(([name, values]) =>
      expected.withGaps.includes(name) ? values.filter((value) => !Number.isNaN(value)) : values,
    );
    expect([Object.values(expected.diagnostics), ...fields].every((values) => values.every(Number.isFinite))).toBe(
      true,
    );
    expectSameBits(await stateAfter(input, STEPS, { kernels: "scalar", looks: true }), expected);

    const { checkpoint } = await stateAfter(input, STEPS / 2, { kernels: "scalar", threads: 2, alwaysSplit: true });
    expectSameBits(await stateAfter(input, STEPS / 2, { resume: checkpoint, threads: 2, alwaysSplit: true }), expected);
  });
});
