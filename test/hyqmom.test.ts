// HyQMOM on problems beyond the paper's.
import fc from "fast-check";
import { run } from "spume";
import { closure, convert, realizability } from "spume/moments";
import { expect, test } from "vitest";
import { between } from "./support/arbitraries.js";
import { OWN_CASE } from "./support/cases.js";
import { largest, largestGap, range } from "./support/numbers.js";

const PERIODIC = { xmin: "periodic", xmax: "periodic" };
const solve = (change, n = 3, method = {}) =>
  run({ ...OWN_CASE, method: { name: "hyqmom", n, ...method }, ...change }, { exact: true, threads: 1 });

test("random populations on a ring keep mass, momentum and energy, and stay realizable", async () => {
  const population = fc.record({
    from: between(0, 1.5),
    density: between(0.01, 3),
    velocity: between(-2, 2),
    variance: fc.oneof(fc.constant(0), between(0.05, 1)),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(population, { minLength: 1, maxLength: 4 }),
      fc.integer({ min: 1, max: 6 }),
      async (populations, n) => {
        const initial = populations.map(({ from, ...rest }) => ({ where: `${from} < x < ${from} + 0.5`, ...rest }));
        const { history, fields } = await solve({ initial, boundaries: PERIODIC, time: { end: 0.3 } }, n);
        for (const name of ["mass", "momentum_x", "energy"])
          expect(history[name].at(-1)).toBeCloseTo(history[name][0], 9);
        const cells = range(100).filter((i) => fields.density[i] > 1e-10);
        const places = cells.map(
          (i) =>
            realizability(
              range(2 * n + 1).map((k) => fields[`moment_${k}`][i]),
              { tolerance: 1e-6 },
            ).status,
        );
        expect(places).not.toContain("outside");
        expect(Math.min(...fields.density)).toBeGreaterThanOrEqual(0);
      },
    ),
    { seed: 2, numRuns: 80 },
  );
});

test.each([2, 3, 6])("cold beams cross on a fine mesh and into vacuum, n = %i", async (n) => {
  const initial = [
    { where: "0.6 < x < 0.8", density: 1, velocity: 0.7 },
    { where: "1.2 < x < 1.4", density: 0.5, velocity: -0.31 },
  ];
  const { steps, errors, diagnostics } = await solve(
    { initial, mesh: { x: [0, 2], cells: [2000] }, time: { end: 1 } },
    n,
  );
  expect(steps).toBeLessThan(1.2 * 1400);
  expect(errors.density).toBeLessThan(0.3);
  expect(diagnostics.max_density).toBeLessThan(1 + 1e-6);
  expect(diagnostics.boundary_states).toBeGreaterThan(0);
});

test("an empty domain and one at rest take a single step", async () => {
  for (const initial of [[], [{ density: "1 + x" }]]) {
    const { steps, history, fields } = await solve({ initial });
    expect([steps, history.mass[1], largest(fields.velocity_x)]).toEqual([1, history.mass[0], 0]);
  }
});

test("cold cells are counted, and their standardized moments are 0, not NaN", async () => {
  const { diagnostics, fields } = await solve({
    initial: [{ density: 1, velocity: 0.3, variance: "x > 1" }],
    time: { end: 0 },
  });
  expect(diagnostics.cold_cells).toBe(50);
  expect([fields.standardized_4[0], fields.standardized_4[99]]).toEqual([0, expect.closeTo(3, 12)]);
  expect(() => convert([2, 0.6, 0.18, 0.054], { to: "standardized" })).toThrow("undefined");
});

test("smooth periodic data converges to the exact solution at first order", async () => {
  const initial = [{ density: "1 + 0.5*sin(pi*x)", velocity: 0.5, variance: 0.2 }],
    errors = [];
  for (const cells of [100, 200])
    errors.push(
      (await solve({ initial, boundaries: PERIODIC, mesh: { x: [0, 2], cells }, time: { end: 0.3 } }, 5)).errors
        .density,
    );
  expect(errors[0] / errors[1]).toBeCloseTo(2, 1);
});

test("a reference velocity and scale change nothing but the round-off", async () => {
  const plain = await solve({}),
    framed = await solve({}, 3, { reference_velocity: 0.7, velocity_scale: 3 });
  for (const name of Object.keys(plain.fields)) {
    expect(largestGap(plain.fields[name], framed.fields[name]), name).toBeLessThan(1e-6);
    expect(largestGap(plain.exact[name], framed.exact[name]), name).toBeLessThan(1e-9);
  }
  expect(framed.diagnostics.energy).toBeCloseTo(plain.diagnostics.energy, 9);
});

test("a fast, narrow stream gets a warning, and a reference velocity cures it", async () => {
  const change = {
    initial: OWN_CASE.initial.map((one) => ({ ...one, velocity: 30 + one.velocity[0] })),
    mesh: { x: [0, 2], cells: [400] },
    time: { end: 0.02 },
  };
  const plain = await solve(change, 6),
    framed = await solve(change, 6, { reference_velocity: 30 });
  expect(plain.warnings).toEqual([expect.stringContaining("reference_velocity")]);
  expect([framed.warnings, framed.diagnostics.boundary_states]).toEqual([[], 0]);
  expect(framed.errors.density).toBeLessThan(0.06);
});

test("initial moments give the run of the Maxwellian that has them", async () => {
  const given = await solve({ initial: [{ moments: ["1 + x", 0, "1 + x", 0, "3 + 3*x"] }] }, 2),
    named = await solve({ initial: [{ density: "1 + x", variance: 1 }] }, 2);
  expect(largestGap(given.fields.density, named.fields.density)).toBeLessThan(1e-12);
});

test("the closure names the first order that fails, and closes vacuum and one atom", () => {
  expect(() => closure([1, 0, 1, 0, 3, 0, 1])).toThrow("order 6 is the first that fails");
  expect(() => closure([1, 0, 1, 0])).toThrow("odd number");
  expect(closure([0, 0, 0])).toMatchObject({ next: 0, speeds: [0, 0, 0] });
  expect(closure([2, 4, 8, 16, 32])).toMatchObject({ next: 64, speeds: [2, 2, 2, 2, 2] });
  expect(closure([1, 2, 7]).speeds).toEqual([-1, 2, 5].map((speed) => expect.closeTo(speed, 12)));
});
