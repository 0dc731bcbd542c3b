import fc from "fast-check";
import { compare, run } from "spume";
import { expect, test } from "vitest";
import { caseFile } from "./support/cases.js";
import { WATER, expectRefusal, expectSameBits, expectStop } from "./support/sprays.js";

const solve = (input) => run({ ...WATER, ...input }, { threads: 1 });
const drop = (diameter: number, speed = 0) => [{ count: 1, sizes: diameter, speed }];
/** It would make about 7e7 children. */
const BLAST = { ...WATER, drag: "none", injectors: drop(2e-3, 450), time: { end: 5e-3 } };

test("past the budget, parcels are merged and no mass is lost", async () => {
  const { diagnostics, history } = await solve({ ...BLAST, parcels: { capacity: 300 }, time: { end: 5e-4 } });
  expect(Math.max(...history.parcels)).toBeLessThanOrEqual(300);
  expect(diagnostics.drops).toBeGreaterThan(1e7);
  expect(Math.min(diagnostics.merged_parcels, diagnostics.grouped_litters)).toBeGreaterThan(0);
  expect(diagnostics.mass / diagnostics.mass_in).toBeCloseTo(1, 12);
});

test("or the run stops, with all its mass", async () => {
  const diagnostics = await expectStop(
    { ...BLAST, parcels: { when_full: "stop" } },
    /needs more than 100000 parcels.*merge/,
  );
  expect(diagnostics.mass / diagnostics.mass_in).toBeCloseTo(1, 12);
});

test("a burst larger than the budget is merged as it enters, and keeps its Sauter diameter", async () => {
  const injectors = [{ mass: 1, parcels: 5000, sizes: { name: "lognormal", median: 1e-4, gsd: 2 }, speed: 3, cone: 1 }],
    [whole, merged] = await Promise.all(
      [{}, { capacity: 64 }].map((parcels) => solve({ injectors, parcels, time: { end: 0 } })),
    );
  expect(merged.diagnostics.parcels).toBeLessThanOrEqual(64);
  for (const name of ["mass", "d32", "momentum_x"])
    expect(merged.diagnostics[name] / whole.diagnostics[name]).toBeCloseTo(1, 12);
});

test("mass is kept and drops never grow, whatever the flow and the budget", async () => {
  const number = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  await fc.assert(
    fc.asyncProperty(
      number(2e-5, 3e-3),
      number(0, 300),
      number(-200, 200),
      fc.integer({ min: 16, max: 400 }),
      async (size, speed, wind, capacity) => {
        const { diagnostics } = await solve({
          gas: { ...WATER.gas, velocity: [0, `${wind} * cos(30 * x)`] },
          injectors: [{ rate: 1e6, sizes: [size, size / 2], speed, cone: 0.5, parcels: 5e5 }],
          parcels: { capacity },
          time: { end: 2e-4, dt: 5e-6 },
        });
        expect(diagnostics.mass / diagnostics.mass_in).toBeCloseTo(1, 12);
        expect(diagnostics.parcels).toBeLessThanOrEqual(capacity);
        expect(diagnostics.max_diameter).toBeLessThanOrEqual(size * (1 + 1e-14));
      },
    ),
    { seed: 11, numRuns: 20 },
  );
});

test.each(["conservative", "stochastic"])("%s emission and merging give the same bits everywhere", async (method) => {
  const injectors = [{ rate: 2e6, sizes: [6e-5, 2e-4], speed: 200, cone: 0.3, parcels: 3e6, sampling: "random" }],
    diagnostics = await expectSameBits(
      { ...WATER, method, injectors, parcels: { capacity: 200 }, time: { end: 1e-3 } },
      200,
    );
  expect(diagnostics.merged_parcels).toBeGreaterThan(100);
});

test("a drop without slip, or too slow to break, is left alone", async () => {
  for (const speed of [0, 5]) {
    const { particles } = await solve({
      wave: { criterion: false },
      injectors: drop(1e-3, speed),
      time: { end: 0.01 },
    });
    expect([...particles.diameter]).toEqual([1e-3]);
    expect(particles.velocity_x[0]).toBeLessThanOrEqual(speed);
  }
});

test("the children of a drop at rest leave across the wind", async () => {
  const { particles } = await solve({
    gas: { ...WATER.gas, velocity: [0, 80] },
    drag: "none",
    injectors: drop(1e-3),
    time: { end: 1e-3 },
  });
  expect(particles.x.length).toBeGreaterThan(20);
  expect(particles.velocity_y.every((v) => Math.abs(v) < 0.01)).toBe(true);
  expect(particles.velocity_x.some((u) => Math.abs(u) > 0.1)).toBe(true);
});

test("a fine drop settles at Stokes's speed without short steps", async () => {
  const { particles, steps } = await solve({
    drag: "stokes",
    gravity: [0, -9.81],
    injectors: drop(5e-6),
    time: { end: 10 },
  });
  expect(particles.velocity_y[0] / ((-9.81 * 1000 * 25e-12) / (18 * 1.8e-5))).toBeCloseTo(1, 10);
  expect(steps).toBeLessThan(500);
});

test("a function gives the gas as an expression does", async () => {
  const results = [];
  for (const wind of ["60 + 1000 * x + 1e4 * t", (x, _y, _z, t) => 60 + 1000 * x + 1e4 * t])
    results.push(
      (await solve({ gas: { ...WATER.gas, velocity: [wind] }, injectors: drop(1e-3), time: { end: 2e-3 } }))
        .diagnostics,
    );
  expect(results[0].drops).toBeGreaterThan(10);
  expect(results[1]).toEqual(results[0]);
});

test("a gas without a value stops the run", () =>
  expectStop(
    {
      ...WATER,
      gas: { ...WATER.gas, velocity: ["sqrt(0.01 - x)"] },
      injectors: [{ rate: 1e3, sizes: 1e-3, speed: 5 }],
      time: { end: 0.01 },
    },
    /gas.velocity or gas.density is not finite.* at the drop at \(0.01/,
  ));

test("compare sets the two emissions side by side", async () => {
  const { methods } = await compare(caseFile("jet-shock"), { threads: 1 });
  expect(methods.map(({ method, errors }) => [method, errors.d32 < 0.01])).toEqual([
    ["conservative", true],
    ["stochastic", true],
  ]);
});

test.each([
  [{ particles: { ...WATER.particles, surface_tension: 0 } }, /surface_tension: must be at least/],
  [{ drag: "wen-yu" }, /needs the volume fraction/],
  [{ parcels: { capacity: 5e7 } }, /The problem needs .* GB/],
  [
    { parcels: { capacity: 16, when_full: "stop" }, injectors: [{ count: 20, sizes: 1 }] },
    /at the start, the spray needs more than 16/,
  ],
])("%j is refused", (change, message) =>
  expectRefusal({ ...WATER, injectors: drop(1e-3), time: { end: 1 }, ...change }, message),
);
