import fc from "fast-check";
import { run } from "spume";
import { expect, test } from "vitest";
import { caseFile, runCase } from "./support/cases.js";
import { sum } from "./support/numbers.js";
import { expectRefusal, expectSameBits, expectStop } from "./support/sprays.js";

const AIR = {
  solver: "rigid-slab",
  mesh: { x: [-1, 1], cells: [100] },
  slab: { position: [0], length: 0.2, density: 50 },
  initial: [{ gas: { density: 1.2, pressure: 1e5 } }],
  time: { end: 0.01 },
};
const solve = (input) => run({ ...AIR, ...input }, { threads: 1 });

test("mass and momentum are kept, and the density stays positive", async () => {
  const number = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  await fc.assert(
    fc.asyncProperty(
      number(-0.3, 0.3),
      number(1e-3, 0.4),
      number(-3000, 3000),
      number(0.1, 20),
      fc.constantFrom(0, 1e6),
      async (position, length, velocity, ratio, stiffening) => {
        const {
          diagnostics: end,
          history,
          fields,
        } = await solve({
          gas: { stiffening },
          slab: { position: [position], length, density: 200, velocity: [velocity] },
          initial: [...AIR.initial, { where: "x < -0.6", gas: { pressure: 1e5 * ratio } }],
          time: { end: 1e-4 },
        });
        for (const name of ["gas_mass_left", "gas_mass_right"]) expect(end[name] / history[name][0]).toBeCloseTo(1, 12);
        expect(end.momentum_x - end.wall_impulse).toBeCloseTo(history.momentum_x[0], 7);
        expect((0.02 * sum(fields.density)) / (end.gas_mass_left + end.gas_mass_right + 200 * length)).toBeCloseTo(
          1,
          8,
        );
        expect(0.02 * sum(fields.volume_fraction)).toBeCloseTo(length, 8);
        expect(fields.density.every((density) => density > 0)).toBe(true);
      },
    ),
    { seed: 8, numRuns: 30 },
  );
});

test("cells are split and joined with the same bits everywhere", async () => {
  const diagnostics = await expectSameBits(caseFile("slab-shock-tube", { "mesh.cells": [101] }), 600);
  expect(Math.min(diagnostics.clipped_faces, diagnostics.vacuum_cells)).toBeGreaterThan(0);
});

test("a slab at rest on the faces of the grid stays so, and a cut cell is a mixture", async () => {
  expect(Math.abs((await solve({})).diagnostics.slab_velocity)).toBeLessThan(1e-10);
  const { fields } = await solve({ slab: { ...AIR.slab, position: [0.005] }, time: { end: 0 } });
  expect(fields.gas_mass_fraction[45]).toBeCloseTo(0.3 / (0.3 + 37.5), 12);
  expect([44, 50].map((cell) => fields.gas_mass_fraction[cell])).toEqual([1, 0]);
});

test("a heavy slab swings on its two gas springs", async () => {
  // Slow against sound, each side is adiabatic: ω² = 2 γ p/(gap M).
  const frequency = Math.sqrt((2 * 1.4e5) / (0.9 * 1000)),
    slab = { ...AIR.slab, density: 5000, velocity: [0.1] },
    { diagnostics } = await solve({ slab, time: { end: Math.PI / 2 / frequency } });
  expect((diagnostics.slab_position * frequency) / 0.1).toBeCloseTo(1, 2);
});

test("a slab far lighter than a cell follows the fluid", async () => {
  const initial = [...AIR.initial, { where: "x < 0", gas: { pressure: 1.01e5 } }],
    { diagnostics } = await solve({
      slab: { position: [0], length: 1e-3, density: 0.1 },
      initial,
      time: { end: 1e-3 },
    });
  expect(diagnostics.slab_velocity / (1000 / (2 * Math.sqrt(1.4 * 1.005e5 * 1.2)))).toBeCloseTo(1, 2);
});

test("a slab that reaches a wall stops the run", async () => {
  const diagnostics = await expectStop(
    { ...AIR, slab: { ...AIR.slab, density: 8000, velocity: [-300] } },
    /the slab has reached a wall.* gap on its left is 0.0\d+ m/,
  );
  expect(diagnostics.slab_position).toBeCloseTo(-0.87, 2);
});

test("a large drift of the energy gets a warning", async () => {
  expect((await runCase("slab-shock-tube", { "mesh.cells": [50], "time.cfl": 0.9 })).warnings).toEqual([
    expect.stringMatching(/energy has drifted/),
  ]);
});

test.each([
  [{ gas: { gamma: 1 } }, /gamma: must be above 1/],
  [{ gas: { stiffening: -1 } }, /must not be negative/],
  [
    { gas: { stiffening: 5 }, initial: [{ gas: { density: 1, pressure: -5 } }] },
    /initial\[0\].gas.pressure: must be above -5/,
  ],
  [
    { initial: [{ where: "x < 0", gas: { density: 1, pressure: 1 } }] },
    /no region gives the gas a density at x = 0.99/,
  ],
  [{ slab: { ...AIR.slab, density: 0 } }, /density: must be at least/],
  [{ slab: { ...AIR.slab, position: [0.9] } }, /must start clear of the walls, but the gap on its right/],
])("%j is refused", (change, message) => expectRefusal({ ...AIR, ...change }, message));
