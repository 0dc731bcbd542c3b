import fc from "fast-check";
import { createSimulation, run } from "spume";
import { describe, expect, test } from "vitest";
import { nearestMarked } from "../src/solvers/kinetic/level-set/nearest.js";
import { branchesAt } from "./support/branches.js";
import { caseFile } from "./support/cases.js";
import { bitsOf, centres, largest, largestGap, range, sum } from "./support/numbers.js";

const both = (side) => ({ xmin: side, xmax: side });
const all = (side) => ({ ...both(side), ymin: side, ymax: side });
const LINE = {
  solver: "kinetic",
  method: "level-set",
  mesh: { x: [0, 1], cells: [60] },
  initial: [{ density: "exp(-100 * (x - 0.4)^2)", velocity: ["1 - x"] }],
  boundaries: both("outflow"),
  time: { end: 0.3 },
};
const PLANE = {
  mesh: { x: [0, 1], y: [0, 1], cells: [12, 12] },
  initial: [{ density: 1, velocity: [0.6, -0.3] }],
  boundaries: all("periodic"),
};
const solve = (changes, options?) => run({ ...LINE, ...changes }, { threads: 1, ...options });
const method = (options) => ({ method: { name: "level-set", ...options } });
const stokes = (time: number) => ({ drag: { law: "stokes", time } });
const number = (min: number, max: number) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);

describe("against particles", () => {
  const FALL = { initial: [{ density: "exp(-100 * (x - 0.5)^2)", velocity: [-1] }], gravity: [-2], time: { end: 0.7 } };
  test.each([
    ["Schiller-Naumann drag and gravity", { drag: { law: "schiller-naumann", time: 2, reynolds: 50 }, gravity: [-1] }],
    [
      "Wen-Yu drag",
      {
        initial: [{ density: "0.3 * exp(-50 * (x - 0.4)^2)", velocity: [1] }],
        drag: { law: "wen-yu", time: 1, reynolds: 1 },
      },
    ],
    ["a gas that changes in space and time", { gas: { velocity: ["-4 * t * x"] }, ...stokes(0.5) }],
    [
      "a bounce under gravity",
      {
        ...FALL,
        mesh: { x: [0, 1], cells: [240] },
        boundaries: both({ type: "wall", restitution: 0.6, sticking: 0.3 }),
      },
    ],
    [
      "a stream whose speed oscillates",
      {
        initial: [],
        mesh: { x: [0, 1], cells: [120] },
        boundaries: { xmin: { type: "inflow", density: 2, velocity: ["2 + 0.5 * sin(30 * t)"] }, xmax: "outflow" },
      },
    ],
    [
      "a slanting rebound of a varying velocity",
      {
        ...method({ velocity_grid: { nodes: [45, 25] } }),
        initial: [{ density: "exp(-200 * (x - 0.6)^2)", velocity: [1, "1 + x"] }],
        boundaries: both({ type: "wall", restitution: 0.8, tangential_restitution: 0.5 }),
        time: { end: 0.8 },
      },
    ],
  ])("%s", async (_, changes) => {
    const own = await solve(changes),
      tracked = await solve({ ...changes, method: { name: "particles", per_cell: 50 } });
    expect(own.fields.branches, "it is a level set").toBeDefined();
    for (const name of ["mass", "momentum_x", "momentum_y", "energy", "mass_in"].filter(
      (key) => tracked.diagnostics[key],
    ))
      expect(Math.abs(own.diagnostics[name] / tracked.diagnostics[name] - 1), name).toBeLessThan(0.05);
    const centroid = (result) =>
      sum(centres(result).map((x, i) => x * result.fields.density[i])) / sum(result.fields.density);
    expect(Math.abs(centroid(own) - centroid(tracked))).toBeLessThan(0.012);
  });
});

describe("two signed functions", () => {
  test("follow drag and gravity, with one branch at the exact velocity", async () => {
    const result = await solve({
        ...PLANE,
        ...stokes(1),
        gas: { velocity: [0, 0.2] },
        gravity: [0.1, 0],
        output: { nodes: true },
      }),
      decay = Math.exp(-0.3),
      [branch, ...others] = branchesAt(result, 17);
    expect(others).toEqual([]);
    expect(largestGap(branch.velocity, [0.1 + 0.5 * decay, 0.2 - 0.5 * decay])).toBeLessThan(1e-3);
    expect(branch.weight).toBeCloseTo(1, 1);
  });

  test("follow a velocity that varies, as it turns and thins a cloud", async () => {
    // With u = A r the density is 1/det(I + t A), and the velocity A (I + t A)^-1 r.
    const result = await solve({
      mesh: { x: [-1, 1], y: [-1, 1], cells: [21, 21] },
      initial: [{ density: 1, velocity: ["-y", "x"] }],
      boundaries: all("outflow"),
      time: { end: 0.4 },
      output: { nodes: true },
    });
    const cell = 12 + 21 * 10,
      x = centres(result)[12];
    expect(result.fields.density[cell] * 1.16).toBeCloseTo(1, 1);
    expect(largestGap(branchesAt(result, cell)[0].velocity, [(0.4 * x) / 1.16, x / 1.16])).toBeLessThan(2e-3);
  });

  test("give the same bits in every build and across a checkpoint, at walls and inlets too", async () => {
    const input = {
      ...LINE,
      ...PLANE,
      boundaries: {
        ...all("zero-gradient"),
        xmin: { type: "inflow", density: "1 + t", velocity: ["1 + y", 0] },
        ymin: { type: "wall", restitution: 0.5 },
      },
      gas: { velocity: ["y", "t"] },
      drag: { law: "wen-yu", time: 500, reynolds: 1 },
      output: { nodes: true },
    };
    const after = async (steps: number, options) => {
      const simulation = await createSimulation(input, { threads: 1, ...options });
      for (let step = 0; step < steps; step++) simulation.step();
      const state = { bits: Object.values(simulation.fields).map(bitsOf), diagnostics: simulation.diagnostics },
        resume = simulation.checkpoint();
      simulation.dispose();
      return { state, resume };
    };
    const { resume } = await after(1, { kernels: "scalar", threads: 2, alwaysSplit: true });
    expect((await after(1, { resume })).state).toEqual((await after(2, {})).state);
  });
});

describe("properties", () => {
  const side = fc.oneof(
    fc.constantFrom("outflow", "zero-gradient"),
    fc.record({ type: fc.constant("wall"), restitution: number(0.2, 1), sticking: number(0, 1) }),
    fc.record({ type: fc.constant("inflow"), density: number(0, 2), velocity: number(-1, 1) }),
  );
  const clouds = fc.array(
    fc.record({
      where: number(0.1, 0.9).map((x) => `abs(x - ${x}) < 0.2`),
      density: number(0.1, 2),
      velocity: number(-1, 1),
    }),
    { minLength: 1, maxLength: 3 },
  );

  test("the conservative form balances its mass to round-off, and keeps it positive", () =>
    fc.assert(
      fc.asyncProperty(clouds, side, side, number(-2, 2), async (initial, xmin, xmax, gravity) => {
        const { diagnostics } = await solve({
          ...method({ form: "conservative", velocity_grid: { nodes: 30 } }),
          ...stokes(0.5),
          initial,
          boundaries: { xmin, xmax },
          gravity,
        });
        expect(Math.abs(diagnostics.mass_error)).toBeLessThan(1e-12);
        expect(diagnostics.min_density).toBeGreaterThanOrEqual(0);
      }),
      { seed: 1, numRuns: 25 },
    ));

  test("clouds keep their mass to 2 %, and their moments stay realizable", () =>
    fc.assert(
      fc.asyncProperty(clouds, side, side, async (initial, xmin, xmax) => {
        const { diagnostics, fields } = await solve({ initial, boundaries: { xmin, xmax }, time: { end: 1 } });
        expect(Math.abs(diagnostics.mass_error)).toBeLessThan(0.02);
        expect(diagnostics.min_density).toBeGreaterThanOrEqual(0);
        expect(largest(fields.density.map((m0, i) => fields.moment_1[i] ** 2 - m0 * fields.moment_2[i]))).toBeLessThan(
          1e-12,
        );
      }),
      { seed: 2, numRuns: 25 },
    ));

  test("the nearest cell is that of a search through all", () =>
    fc.assert(
      fc.property(
        fc.uniqueArray(fc.nat(34), { minLength: 1, maxLength: 4 }),
        fc.tuple(fc.boolean(), fc.boolean()),
        (cells, periodic) => {
          const gap = (a: number, b: number, axis: number) => {
            const apart = Math.abs(a - b);
            return Math.max((periodic[axis] ? Math.min(apart, [7, 5][axis] - apart) : apart) - 0.5, 0) * [1, 2][axis];
          };
          const between = (a: number, b: number) =>
            gap(a % 7, b % 7, 0) ** 2 + gap(Math.floor(a / 7), Math.floor(b / 7), 1) ** 2;
          const { cell, squared } = nearestMarked(
            { grid: { cells: [7, 5], min: [0, 0], max: [7, 10] }, periodic },
            Uint8Array.from(range(35), (i) => Number(cells.includes(i))),
          );
          const least = range(35).map((i) => Math.min(...cells.map((other) => between(i, other))));
          expect([[...squared], range(35).map((i) => between(i, cell[i]))]).toEqual([least, least]);
        },
      ),
      { seed: 3 },
    ));

  test.each([
    [
      "signed",
      (length: number, speed: number) => [
        { density: 1, where: `x < ${length / 2}`, velocity: [`${speed} * (1 - x / ${length})`] },
      ],
    ],
    [
      "distance",
      (length: number, speed: number) => [
        { density: 1, where: `x < ${length / 2}`, velocity: [speed] },
        { density: 2, velocity: [-speed / 4] },
      ],
    ],
  ])("the default grid of the %s form does not depend on the units", async (_, initial) => {
    const [plain, scaled] = await Promise.all(
      [
        [1, 1],
        [2 ** -20, 2 ** 10],
      ].map(([length, speed]) =>
        solve({
          mesh: { x: [0, length], cells: [64] },
          initial: initial(length, speed),
          time: { end: (0.3 * length) / speed },
        }),
      ),
    );
    expect(largestGap(plain.fields.density, scaled.fields.density)).toBeLessThan(1e-9);
  });
});

describe("edge cases", () => {
  test("an empty domain has zeros, and no branch", async () => {
    for (const forces of [{}, { gravity: [1] }]) {
      const { fields, diagnostics, warnings } = await solve({ initial: [], ...forces });
      expect([
        new Set(Object.values(fields).flatMap((values) => [...values])),
        diagnostics.mass_error,
        warnings,
      ]).toEqual([new Set([0]), 0, []]);
    }
  });

  test("overlapping clouds each keep their own density, in moments of any order", async () => {
    const result = await solve({
      ...method({ highest_moment: 9 }),
      initial: [
        { density: 1, velocity: [Math.SQRT2] },
        { density: 3, velocity: [-0.5] },
      ],
      boundaries: both("periodic"),
      output: { nodes: true },
    });
    expect(branchesAt(result, 5)).toEqual([
      { weight: 3, velocity: [-0.5] },
      { weight: 1, velocity: [Math.SQRT2] },
    ]);
    expect(result.fields.moment_9[5]).toBeCloseTo(2 ** 4.5 - 3 / 512, 12);
  });

  test("overlapping clouds under drag fall back on the conservative form, and say so", async () => {
    const result = await solve({ initial: [{ density: 1, velocity: [1] }, { density: 1 }], ...stokes(1) });
    expect([result.fields.branches, result.warnings]).toEqual([
      undefined,
      [expect.stringContaining("conservative form")],
    ]);
  });

  test("a wall that takes all keeps a tally of its deposit", async () => {
    const { diagnostics, boundaries } = await solve({
      initial: [{ density: 2, velocity: [1] }],
      boundaries: both({ type: "wall", restitution: 0, sticking: 1 }),
    });
    expect([diagnostics.mass_out, boundaries.xmax.mass[0]]).toEqual([expect.closeTo(0.6, 6), expect.closeTo(0.6, 6)]);
  });

  test("particles that fall off the velocity grid are reported", async () => {
    const { warnings } = await solve({ ...method({ velocity_grid: { x: [-0.2, 1.2] } }), gravity: [-5] });
    expect(warnings).toEqual([
      expect.stringContaining("drifted"),
      expect.stringContaining("edge of the velocity grid"),
    ]);
  });

  test("a long run under drag is warned of before its first step", async () => {
    const simulation = await createSimulation({ ...LINE, ...stokes(0.1) }, { threads: 1 });
    expect(simulation.warnings).toEqual([expect.stringContaining("3 drag times")]);
    simulation.dispose();
  });

  test("a step that fails leaves the state as it was", async () => {
    const simulation = await createSimulation(
        { ...LINE, ...stokes(1), gas: { velocity: ["t > 0 ? sqrt(-t) : 1"] }, time: { end: 0 } },
        { threads: 1 },
      ),
      before = simulation.checkpoint();
    expect(() => simulation.step()).toThrow("gas.velocity[0]: is not finite");
    expect(Buffer.compare(simulation.checkpoint(), before)).toBe(0);
    simulation.dispose();
  });

  test("a checkpoint resumes to a later end, unless the velocity grid follows the end", async () => {
    const resumed = async (changes) => {
      const simulation = await createSimulation({ ...LINE, ...changes }, { threads: 1 }),
        resume = simulation.checkpoint();
      simulation.dispose();
      return solve({ ...changes, time: { end: 0.4 } }, { resume });
    };
    expect((await resumed(stokes(1))).time).toBe(0.4);
    await expect(resumed({ gravity: [1], boundaries: both("periodic") })).rejects.toThrow("other velocity nodes");
  });
});

describe("the Burgers gas", () => {
  const gas = (more) => ({ gas: { model: "burgers", ...more } });

  test("moves a shock at the mean of its speeds, and opens a fan through 0", async () => {
    const result = await solve({
      ...gas({ velocity: ["0.3 < x < 0.7 ? 1 : -0.5"] }),
      mesh: { x: [0, 1], cells: [200] },
      time: { end: 0.2 },
    });
    const exact = centres(result).map((x) => (x > 0.75 ? -0.5 : Math.min(Math.max((x - 0.3) / 0.2, -0.5), 1)));
    expect(sum(exact.map((u, i) => Math.abs(u - result.fields.gas_velocity_x[i]))) / 200).toBeLessThan(0.006);
    expect(result.warnings).toEqual([]);
  });

  test.each([
    [true, (3 / 4) * (1 - Math.exp(-0.4))],
    [false, 0],
  ])("with two_way: %s takes its share of the momentum", async (twoWay, expected) => {
    const { fields } = await solve({
      ...gas({ density: 2, two_way: twoWay }),
      ...stokes(3),
      particles: { density: 600 },
      initial: [{ density: 0.01, velocity: [1] }],
      boundaries: both("periodic"),
    });
    expect(fields.gas_velocity_x[9]).toBeCloseTo(expected, 2);
  });
});

test.each([
  [
    { initial: [{ density: 1, variance: 1 }] },
    /cannot take a warm population.* Use monokinetic, .*hyqmom.* or particles/,
  ],
  [{ components: 3, initial: [] }, /at most two velocity components.* Use /],
  [{ collisions: { model: "bgk", time: 1 } }, /collisions lead to\. Use relaxation, third-order/],
  [{ boundaries: both({ type: "wall", restitution: 0 }) }, /restitution of 0 at xmin.*sticking: 1/],
  [{ method: "hyqmom", gas: { model: "burgers" } }, /gas of the model burgers\. Use level-set$/],
  [{ ...PLANE, gas: { model: "burgers" } }, /one dimension.* Nor can any other/],
  [{ gas: { model: "burgers", density: 1.2 }, ...stokes(1) }, /^particles.density: two-way coupling needs both/],
  [
    method({ velocity_grid: { x: [0, 0.5], nodes: 11 } }),
    /velocity_grid.x: does not cover.* needs \[-0.09167, 1.092\], with 25 nodes/,
  ],
  [method({ velocity_grid: { x: [1, 0] } }), /low end must come first/],
  [method({ velocity_grid: { y: [0, 1] } }), /no y component/],
  [method({ velocity_grid: { nodes: 5 } }), /needs at least 10 nodes/],
  [
    { ...PLANE, ...stokes(1), ...method({ velocity_grid: { nodes: 9000 } }) },
    /9000 × 9000 nodes in each of 144 cells need \d+ GB of memory/,
  ],
  [
    { ...caseFile("vortex-caustics"), method: "level-set" },
    /need \d+ MB and about \d+ steps.* give nodes: \[\d+, \d+\]/,
  ],
  [method({ form: "distance" }), /up to 16 clouds/],
  [
    {
      ...method({ form: "distance", velocity_grid: { x: [0, 1], nodes: 5 } }),
      initial: [{ density: 1, velocity: [0.3] }],
    },
    /velocity 0.3 .* is no node/,
  ],
  [
    { ...method({ form: "signed" }), initial: [{ density: 1, velocity: [1] }, { density: 1 }] },
    /different velocities overlap/,
  ],
  [method({ periodic_phi: true }), /zero-gradient or periodic/],
  [{ initial: [{ density: "0.5 - x" }] }, /initial\[0\].density: must not be negative/],
])("bad input %# is refused with its cause", async (changes, message) => {
  await expect(solve(changes)).rejects.toThrow(message);
});
