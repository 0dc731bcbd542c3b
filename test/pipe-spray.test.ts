import fc from "fast-check";
import { run } from "spume";
import { expect, test } from "vitest";
import { caseFile } from "./support/cases.js";
import { largest, largestGap, sum } from "./support/numbers.js";
import { PIPE, expectRefusal, expectSameBits, expectStop } from "./support/sprays.js";

const solve = (input) => run({ ...PIPE, ...input }, { threads: 1 });
const LOOP = { boundaries: { xmin: "periodic", xmax: "periodic" }, gravity: [0, 0] };
const stream = (more) => ({
  mass_flow: 0.5,
  speed: 30,
  sizes: { name: "uniform", min: 1e-3, max: 2e-3 },
  sampling: "random",
  ...more,
});

test.each(["explicit", "implicit"])(
  "inflow at both ends, bends and collisions give the same bits everywhere, with %s drag",
  async (drag) => {
    const injectors = [stream({ speed: 150, variance: 100 }), stream({ position: [2], direction: [-1], speed: 120 })],
      input = {
        ...PIPE,
        scheme: { drag },
        pipe: { diameter: 0.1, angle: "0.3 * sin(5 * x)" },
        injectors,
        averages: { start: 0.005 },
      },
      diagnostics = await expectSameBits(input, 120);
    expect(Math.min(diagnostics.collisions, diagnostics.parcels_out)).toBeGreaterThan(20);
  },
);

test("the seed decides the run", async () => {
  const collisions = async (seed) =>
    (await solve({ injectors: [stream({ variance: 50 })], seed, time: { end: 0.02 } })).diagnostics.collisions;
  expect(await collisions(1)).toBe(await collisions(1));
  expect(await collisions(1)).not.toBe(await collisions(2));
});

test("gas and drops are conserved, whatever the pipe and the scheme", async () => {
  const number = (min: number, max: number) => fc.double({ min, max, noNaN: true }),
    scheme = fc.record({
      drag: fc.constantFrom("explicit", "implicit"),
      pressure: fc.constantFrom("conservative", "direct"),
    });
  await fc.assert(
    fc.asyncProperty(number(-1, 1), number(0, 80), number(0, 400), scheme, async (angle, speed, variance, scheme) => {
      const {
        diagnostics: end,
        history,
        fields,
      } = await solve({
        scheme,
        pipe: { diameter: 0.1, angle: `${angle} * sin(4 * x)` },
        injectors: [stream({ speed, variance, position: [0.3], parcels: 1e5 })],
        time: { end: 0.02 },
      });
      expect((end.gas_mass + end.gas_mass_out) / (history.gas_mass[0] + end.gas_mass_in)).toBeCloseTo(1, 12);
      expect((end.mass + end.mass_out) / end.mass_in).toBeCloseTo(1, 12);
      expect(end.parcels + end.parcels_out).toBe(end.parcels_in);
      expect(fields.gas_density.every((density) => density > 0)).toBe(true);
    }),
    { seed: 5, numRuns: 15 },
  );
});

test("a drop keeps its speed and its direction in space through a bend, even a sharp one", async () => {
  for (const cells of [200, 8]) {
    const { particles } = await solve({
      ...{ mesh: { x: [0, 2], cells: [cells] }, drag: "none", gravity: [0, 0], particles: { density: 1e12 } },
      pipe: {
        diameter: 0.1,
        angle: [
          [0, 0],
          [0.5, 0],
          [1, 1],
          [2, 1],
        ],
      },
      injectors: [{ drops: [{ diameter: 1e-4, velocity_x: 40 }] }],
    });
    expect(particles.x[0]).toBeGreaterThan(1);
    expect(particles.velocity_x[0]).toBeCloseTo(40 * Math.cos(1), 8);
    expect(particles.velocity_y[0]).toBeCloseTo(-40 * Math.sin(1), 8);
  }
});

test("an elevation gives the hydrostatic head, corners and all", async () => {
  const { fields } = await solve({
    mesh: { x: [0, 10], cells: [100] },
    pipe: {
      diameter: 0.2,
      elevation: [
        [0, 0],
        [3, 0],
        [7, 2],
        [10, 2],
      ],
    },
    time: { end: 2 },
    averages: { start: 1 },
  });
  expect(fields.average_gas_pressure[10] - fields.average_gas_pressure[90]).toBeCloseTo(1.2 * 9.81 * 2, 0);
});

test("stiff drag at a heavy loading brings both phases to their common velocity, and keeps the momentum", async () => {
  const mist = {
      ...LOOP,
      mesh: { x: [0, 2], cells: [1] },
      collisions: "none",
      injectors: [{ mass: 0.2, length: 2, sizes: 2e-6 }],
    },
    { diagnostics: end, history, fields } = await solve(mist),
    momentum = history.gas_momentum_x[0];
  expect((end.momentum_x + end.gas_momentum_x) / momentum).toBeCloseTo(1, 12);
  for (const name of ["velocity_x", "gas_velocity_x"])
    expect(fields[name][0]).toBeCloseTo(momentum / (end.mass + end.gas_mass), 9);
  await expectStop(
    { ...PIPE, ...mist, scheme: { drag: "explicit" }, time: { end: 1, dt: 1e-3 } },
    /stable limit .* the drag/,
  );
});

test("the pipe may be run backwards", async () => {
  const { xmin, xmax } = PIPE.boundaries,
    start = (sign: number) => [{ gas: { velocity: [`${sign} * (10 + 5 * (x - 1)^2)`] } }],
    forward = await solve({ initial: start(1) }),
    backward = await solve({ initial: start(-1), boundaries: { xmin: xmax, xmax: xmin } });
  expect(largestGap(forward.fields.gas_pressure, backward.fields.gas_pressure.reverse())).toBeLessThan(1e-6);
});

test("drops turn back on a slope and leave at the inlet; one at the very end is outside", async () => {
  const drops = [
      { diameter: 1e-3, x: 0.1, velocity_x: 2 },
      { diameter: 1e-3, x: 2 },
    ],
    { diagnostics, history } = await solve({
      pipe: { diameter: 0.1, angle: 1.5 },
      drag: "none",
      injectors: [{ drops }],
      time: { end: 0.6 },
    });
  expect([history.parcels[0], diagnostics.parcels, diagnostics.parcels_out]).toEqual([1, 0, 2]);
});

test("a cold beam has no collisions, and empty cells have no velocity", async () => {
  const { diagnostics, fields } = await solve({
    ...LOOP,
    drag: "none",
    scheme: { pressure: "direct" },
    injectors: [{ count: 500, length: 0.5, speed: 5, sizes: 1e-4 }],
    time: { end: 0 },
  });
  expect(diagnostics.collisions).toBe(0);
  expect([fields.velocity_x[2].toFixed(9), fields.velocity_x[19], fields.d32[19]]).toEqual(["5.000000000", 0, 0]);
});

test("supersonic faces are upwinded, and a supersonic stream leaves freely", async () => {
  const pulse = { gas: { velocity: [700], density: "1.2 + 0.01 * (0.5 < x < 0.7)" } },
    { fields } = await solve({ ...LOOP, initial: [pulse], time: { end: 5e-4 } });
  expect(largest(fields.gas_density.slice(0, 5).map((density) => Math.abs(density - 1.2)))).toBeLessThan(1e-13);
  const leaving = await solve({
    initial: [...PIPE.initial, { where: "x > 1", gas: { velocity: [500] } }],
    time: { end: 4e-4 },
  });
  expect(leaving.fields.gas_velocity_x[19]).toBeCloseTo(500, 9);
});

test("the averages begin at their time", async () => {
  const { fields } = await solve({
    ...LOOP,
    pipe: { diameter: 0.1, angle: -Math.PI / 2 },
    gravity: [0, -10],
    averages: { start: 0.5 },
    time: { end: 1 },
  });
  expect(sum(fields.average_gas_velocity_x) / 20).toBeCloseTo(27.5, 2);
});

test("a cell that fills with liquid stops the run", async () => {
  const injectors = [{ mass_flow: 30, sizes: 5e-3, position: [1.05] }];
  await expectStop(
    { ...PIPE, drag: "none", collisions: "none", injectors },
    /cell 10 at x = 1.05 is fill(ed|ing) with liquid/,
  );
  await expectStop(
    caseFile("thick-angle-sweep", { "parameters.angle": 1.55, "parcels.weight": 4 }),
    /fill(ed|ing) with liquid/,
  );
});

test("other faults stop it with their cause", async () => {
  await expectStop({ ...PIPE, time: { end: 1, dt: 1e-3 } }, /above the stable limit .* the gas's waves/);
  await expectStop({ ...PIPE, injectors: [stream({})], parcels: { capacity: 100 } }, /needs more than 100 parcels/);
  const outflow = { type: "outflow", pressure: "t > 0.01 ? 1e7 : 1e5" };
  await expectStop(
    { ...PIPE, boundaries: { ...PIPE.boundaries, xmax: outflow } },
    /the gas at xmax is supersonic|cannot reach the pressure of xmax/,
  );
});

test("few parcels and a high volume fraction get warnings", async () => {
  const { warnings } = await solve({
    injectors: [{ count: 20, length: 0.1, sizes: 0.03, parcels: 20 }],
    time: { end: 0 },
  });
  expect(warnings).toEqual([expect.stringMatching(/taken up 0.36/), expect.stringMatching(/only 20 parcels/)]);
});

test.each([
  [{ pipe: { diameter: 0.1, angle: "x > 1 ? 0.5 : 0" } }, /pipe.angle: the bend at x = 1 is tighter than the pipe/],
  [{ pipe: { diameter: 0.5, angle: "5 * x" } }, /its radius, 0.2 m or less, must exceed the pipe's 0.25 m/],
  [
    {
      pipe: {
        diameter: 0.1,
        angle: [
          [0, 0],
          [1, 0.1],
        ],
      },
    },
    /must reach over the whole mesh/,
  ],
  [{ pipe: { diameter: 0.1, elevation: "2 * x" } }, /changes faster than x/],
  [{ initial: [{ gas: { velocity: [500] } }] }, /at the start, the gas at xmin is supersonic/],
  [{ initial: [{ gas: { density: 1, pressure: 1e5 } }] }, /give one or the other/],
  [{ injectors: [{ count: 100, sizes: 0.05 }] }, /at the start, cell 0 .* is filled with liquid/],
  [{ injectors: [stream({ position: [3] })] }, /outside the pipe/],
  [{ injectors: [stream({})], parcels: { weight: 1e-9 } }, /would hold about .* parcels/],
  [{ boundaries: { ...PIPE.boundaries, xmin: "periodic" } }, /needs xmax to be periodic/],
  [{ gas: { density: 1, pressure: 1e5 } }, /gas.viscosity: this key is required by the drag law/],
])("%j is refused", (change, message) => expectRefusal({ ...PIPE, ...change }, message));
