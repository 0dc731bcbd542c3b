import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compare, createSimulation, run } from "spume";
import { momentsOf, realizability } from "spume/moments";
import { loadCase } from "spume/node";
import { describe, expect, test } from "vitest";
import { sizeNodes } from "../src/case/size-nodes.js";
import { comparisonPlots } from "../src/output/comparison-report.js";
import { caseFile } from "./support/cases.js";
import { scratch } from "./support/command.js";
import { atomMoments, centres, largest, range, sum } from "./support/numbers.js";

const LOGNORMAL = { name: "lognormal", median: 2e-5, gsd: 1.4 };
const BATCH = {
  solver: "population-balance",
  initial: [{ density: 1e10, sizes: LOGNORMAL }],
  time: { end: 1, dt: 0.1 },
};
const solve = (own, options = {}) => run({ ...BATCH, ...own }, { threads: 1, ...options });
const gap = (found, exact) => largest([found].flat().map((own, i) => Math.abs(own / [exact].flat()[i] - 1)));
const moments = ({ diagnostics }, count = 4) => range(count).map((k) => diagnostics[`moment_${k}`]);
const PERIODIC = { xmin: "periodic", xmax: "periodic" };

test.each([
  LOGNORMAL,
  { name: "lognormal", mean: 3, deviation: 2 },
  { name: "normal", mean: 10, deviation: 1 },
  { name: "gamma", shape: 0.4, scale: 2 },
  { name: "gamma", mean: 5, deviation: 0.01 },
  { name: "beta", alpha: 0.5, beta: 3, min: 1, max: 4 },
  { name: "uniform", min: 1, max: 2 },
  { name: "rosin-rammler", size: 5e-5, exponent: 3.5 },
  { name: "rosin-rammler", size: 5e-5, exponent: 2, min: 1e-6 },
  { name: "table", edges: [1, 2, 4, 9], values: [0, 20, 70, 100], basis: "mass", form: "passing", within: "log" },
  { name: "table", edges: [0, 2, 5], values: [1, 3], basis: "number", form: "density" },
  {
    name: "mixture",
    parts: [
      { ...LOGNORMAL, weight: 3 },
      { name: "single", size: 1e-4, weight: 1 },
    ],
  },
])("the fine nodes of a $name distribution have its moments", (sizes) => {
  const { weights, abscissas } = sizeNodes(sizes, 7);
  expect(gap(atomMoments(weights, abscissas, 8), momentsOf(sizes, 8))).toBeLessThan(1e-9);
});

describe("the laws", () => {
  const gas = {
      temperature: 300,
      viscosity: 1e-3,
      density: 1000,
      mean_free_path: 1e-6,
      dissipation: 2,
      shear_rate: 50,
    },
    particles = { density: 2500, surface_tension: 0.03, volume_fraction: 0.1 },
    kT = 1.380649e-23 * 300;
  const slip = (d) => 1 + (2e-6 / d) * (1.257 + 0.4 * Math.exp((-0.55 * d) / 1e-6)),
    volume = (d) => (Math.PI / 6) * d ** 3;
  const sizes = [1e-5, 3e-5],
    STEP = 1e-7;
  /** The change of the number in a short step, for unit amounts of two sizes. */
  async function changeOf(own, density) {
    const initial = sizes.map((size) => ({ density, sizes: size })),
      { diagnostics } = await solve({
        gas,
        particles,
        gravity: [0, -9.81],
        initial,
        time: { end: STEP, dt: STEP },
        ...own,
      });
    return (diagnostics.number - 2 * density) / STEP;
  }

  test.each([
    ["brownian", (a, b) => ((2 * kT) / 3e-3) * (1 / a + 1 / b) * (a + b)],
    [{ kernel: "brownian", slip: true }, (a, b) => ((2 * kT) / 3e-3) * (slip(a) / a + slip(b) / b) * (a + b)],
    ["free-molecular", (a, b) => Math.sqrt((3 * kT) / 2500) * (a + b) ** 2 * Math.sqrt(a ** -3 + b ** -3)],
    [{ kernel: "shear", efficiency: 0.5 }, (a, b) => (25 / 6) * (a + b) ** 3],
    [
      { kernel: "turbulent", efficiency: "min(d1, d2) / max(d1, d2)" },
      (a, b) => (0.1618 * Math.sqrt(2e6) * (a + b) ** 3 * a) / b,
    ],
    ["settling", (a, b) => ((Math.PI / 4) * (a + b) ** 2 * 1500 * 9.81 * (b * b - a * a)) / 18e-3],
    [{ kernel: "settling", velocity: "sqrt(d)" }, (a, b) => (Math.PI / 4) * (a + b) ** 2 * (b ** 0.5 - a ** 0.5)],
    [
      { kernel: "coulaloglou-tavlarides", c3: 2, c4: 1e17 },
      (a, b) =>
        ((2 * 2 ** (1 / 3)) / 1.1) *
        (a + b) ** 2 *
        Math.sqrt(a ** (2 / 3) + b ** (2 / 3)) *
        Math.exp((-2e17 * ((a * b) / (a + b)) ** 4) / (9e-4 * 1.331)),
    ],
    [
      [
        { kernel: "sum", rate: 2 },
        { kernel: "constant", rate: 1e-14 },
      ],
      (a, b) => 2 * (volume(a) + volume(b)) + 1e-14,
    ],
    [{ kernel: "expression", rate: (a, b) => a * b }, (a, b) => a * b],
  ])("aggregation by %j", async (aggregation, kernel) => {
    const [a, b] = sizes,
      rate = kernel(a, a) / 2 + kernel(a, b) + kernel(b, b) / 2;
    expect(gap(await changeOf({ aggregation }, 10 / rate), -100 / rate)).toBeLessThan(1e-4);
  });

  test.each([
    [{ law: "exponential", rate: 3, exponent: 1e14 }, (d) => 3 * Math.exp(1e14 * volume(d))],
    [{ law: "power", rate: 1e8, exponent: 1.5, min_size: 2e-5 }, (d) => 1e8 * d ** 1.5 * Number(d > 2e-5)],
    [
      { law: "coulaloglou-tavlarides", c2: 8e-4 },
      (d) =>
        (0.00481 / 1.1) *
        (2 / d / d) ** (1 / 3) *
        Math.exp((-8e-4 * 0.03 * 1.21) / (2500 * 2 ** (2 / 3) * d ** (5 / 3))),
    ],
    [{ law: "constant", rate: 5, daughters: { name: "erosion", size: 1.5e-5 } }, (d) => 5 * Number(d > 1.5e-5)],
    [{ law: "constant", rate: 5, daughters: { name: "fragments", fractions: [0.5, 0.3, 0.2] } }, () => 10],
    [{ law: "expression", rate: "1e5 * d", daughters: { name: "expression", density: "6 * (1 - f)" } }, (d) => 2e5 * d],
  ])("breakage by %j", async (breakage, rate) => {
    expect(gap(await changeOf({ breakage }, 1), sum(sizes.map(rate)))).toBeLessThan(1e-4);
  });

  test.each([
    [{ law: "proportional", rate: 0.7 }, 2 * Math.exp(0.7)],
    [{ law: "power", rate: 1, exponent: 0.5 }, (Math.SQRT2 + 0.5) ** 2],
    [{ law: "diffusion", rate: 2.5 }, 3],
    [{ law: "expression", rate: "d * cos(t)" }, 2 * Math.exp(Math.sin(1))],
    [{ law: "expression", rate: (d, t) => -2 * t }, 1],
  ])("growth by %j keeps one size one size", async (growth, exact) => {
    for (const coordinate of ["length", "volume"]) {
      const { diagnostics } = await solve({ coordinate, growth, initial: [{ density: 1, sizes: 2 }] });
      expect(gap([diagnostics.d10, diagnostics.d43], [exact, exact])).toBeLessThan(1e-5);
    }
  });
});

const FAMILIES = ["gamma", "lognormal", "beta"].flatMap((family) =>
  ["gqmom", "eqmom"].map((rule) => ({ name: `${rule}-${family}`, ...(family === "beta" && { max: 2e-3 }) })),
);

test("every closure comes near the sections when particles stick and erode", async () => {
  const own = {
    ...BATCH,
    aggregation: { kernel: "constant", rate: 3e-10 },
    breakage: { law: "power", rate: 2e4, exponent: 1, daughters: { name: "erosion", size: 5e-6 } },
  };
  const comparison = await compare(own, { methods: ["qmom", "dqmom", ...FAMILIES], threads: 1 });
  expect(comparison.reference.method).toMatch(/^sectional/);
  for (const { errors } of comparison.methods)
    expect(Math.max(errors.density, errors.d32, errors.d43)).toBeLessThan(0.01);
  expect(comparisonPlots(comparison).filter(({ text }) => text.includes("dqmom"))).toHaveLength(7);
});

test.each(FAMILIES.filter(({ name }) => name.startsWith("eqmom")))(
  "$name has a smooth flux through size 0",
  async (method) => {
    const own = {
        coordinate: "area",
        growth: { law: "d-squared", rate: 3e-10 },
        method: { ...method, ...(method.max && { max: 2e-4 }) },
      },
      { weights, abscissas } = sizeNodes(LOGNORMAL, 2);
    const left = sum(weights.filter((_, i) => abscissas[i] ** 2 > 3e-10));
    const { number } = (await solve(own)).history,
      losses = number.slice(1).map((after, step) => number[step] - after);
    expect(gap(number.at(-1), 1e10 * left)).toBeLessThan(0.1);
    expect(Math.min(...losses.slice(2))).toBeGreaterThan(0);
    expect(largest(losses)).toBeLessThan(0.3 * sum(losses));
  },
);

test("any closure conserves volume and stays realizable, from any sizes and on any scale", async () => {
  const unit = fc.double({ min: 0, max: 1, noNaN: true });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("qmom", { name: "qmom", nodes: 5 }, "gqmom-gamma", "gqmom-lognormal", "eqmom-gamma"),
      fc.constantFrom("length", "volume"),
      fc.array(fc.tuple(unit, unit, fc.boolean()), { minLength: 1, maxLength: 3 }),
      fc.tuple(unit, unit, unit),
      async (method, coordinate, parts, [scale, sticking, breaking]) => {
        const size = 10 ** (-9 * scale),
          initial = parts.map(([amount, own, isWide]) => ({
            density: 10 ** (-6 * amount) / size,
            sizes: { name: "lognormal", median: size * (1 + 3 * own), gsd: isWide ? 1.2 : 1 },
          }));
        const { history, diagnostics } = await solve({
          method,
          coordinate,
          initial,
          aggregation: { kernel: "constant", rate: 3 * size * sticking },
          breakage: { law: "constant", rate: 2 * breaking, daughters: { name: "ratio", ratio: 3 } },
        });
        expect(gap(diagnostics.volume, history.volume[0])).toBeLessThan(1e-12);
        expect(realizability(moments({ diagnostics }, 5), { support: "positive" }).status).not.toBe("outside");
        expect(diagnostics.repaired_states).toBe(0);
      },
    ),
    { seed: 8, numRuns: 30 },
  );
});

describe("vessels", () => {
  test.each(["qmom", "dqmom", "eqmom-gamma", "sectional"])(
    "%s leaves an empty one empty, and follows nuclei that start late",
    async (method) => {
      const own = { method, initial: [], aggregation: { kernel: "constant", rate: 0 } };
      expect(moments(await solve(own))).toEqual([0, 0, 0, 0]);
      const { diagnostics } = await solve({ ...own, nucleation: { rate: "3e9 * (t > 0.25) * t^2", size: 1e-8 } });
      expect(gap(diagnostics.number, 1e9 * (1 - 0.25 ** 3))).toBeLessThan(1e-4);
    },
  );

  test("moments may stand for the sizes, at the start and for nuclei", async () => {
    const given = momentsOf(LOGNORMAL, 6),
      result = await solve({ initial: [{ moments: given }], nucleation: { rate: 2, moments: given } });
    expect(
      gap(
        moments(result, 6),
        given.map((own) => 3 * own),
      ),
    ).toBeLessThan(1e-10);
  });

  test("a node that rests at the smallest breakable size does not hold the step down", async () => {
    const breakage = { law: "constant", rate: 20, min_size: 8e-6, daughters: "uniform" },
      { diagnostics } = await solve({ breakage, vessel: { residence_time: 0.3, feed: BATCH.initial } });
    expect(diagnostics.source_steps).toBeLessThan(3000);
  });

  test("DQMOM leaves the step from one size to QMOM, and says so", async () => {
    const own = { initial: [{ density: 1, sizes: 1 }], aggregation: { kernel: "constant", rate: 1 } },
      direct = await solve({ ...own, method: "dqmom" });
    expect(direct.diagnostics.reduced_states).toBe(1);
    expect(gap(moments(direct), moments(await solve(own)))).toBeLessThan(1e-4);
  });

  test.each(["qmom", "eqmom-lognormal", "sectional", "spray-dqmom"])(
    "%s gives a density that holds the particles",
    async (method) => {
      const { diameter, number_density: density } = (await solve({ method })).tables.distribution;
      const integral = sum(
        diameter.slice(1).map((own, i) => ((own - diameter[i]) * (density[i] + density[i + 1])) / 2),
      );
      expect(gap(integral, 1e10)).toBeLessThan(0.01);
    },
  );

  test("a sieve table beside the case is read into it", async () => {
    const folder = scratch(),
      initial = [{ volume_fraction: 0.01, sizes: { file: "sand.csv", basis: "mass", unit: 1e-6 } }];
    writeFileSync(join(folder, "sand.csv"), "sieve;mass\n500;0\n250;30,5\n125;69,5\n");
    writeFileSync(join(folder, "case.json"), JSON.stringify({ ...BATCH, initial }));
    const { diagnostics } = await solve(loadCase(join(folder, "case.json")));
    expect(gap([diagnostics.volume, diagnostics.d43], [0.01, 0.305 * 375e-6 + 0.695 * 187.5e-6])).toBeLessThan(1e-10);
  });
});

describe("on a mesh", () => {
  const slab = [{ where: "0.2 < x < 0.4", density: 1e10, sizes: LOGNORMAL }],
    line = { mesh: { x: [0, 1], cells: [50] }, scheme: { order: 2 }, initial: slab, time: { end: 0.5 } };

  test.each(["qmom", "dqmom", "eqmom-gamma", { name: "sectional", per_doubling: 1 }])(
    "%j carries a slab through vacuum to a wall",
    async (method) => {
      const { diagnostics, history, fields } = await solve({
        ...line,
        method,
        boundaries: { xmin: "outflow", xmax: "wall" },
        gas: { velocity: ["8 * t"] },
        diffusivity: 1e-3,
        aggregation: { kernel: "constant", rate: 1e-11 },
      });
      expect(gap(diagnostics.volume, history.volume[0])).toBeLessThan(method === "dqmom" ? 1e-6 : 1e-12);
      expect(diagnostics.min_density).toBeGreaterThanOrEqual(0);
      expect(fields.volume_fraction[49] / sum(fields.volume_fraction)).toBeGreaterThan(0.99);
    },
  );

  test("face values, an expression and a function give one flow", async () => {
    const speed = (x) => 1 + x * x,
      own = {
        ...line,
        boundaries: { xmin: { type: "inflow", density: 1e9, sizes: 1e-5 }, xmax: "outflow" },
        time: { end: 0.4, dt: 0.004 },
      };
    const [first, ...others] = await Promise.all(
      [
        { velocity: ["1 + x^2"] },
        { velocity: [speed] },
        { face_velocities: [range(51).map((i) => speed(i / 50))] },
      ].map((gas) => solve({ ...own, gas })),
    );
    expect(first.fields.density[0] / 1e9).toBeCloseTo(1, 2);
    for (const other of others) expect(gap(moments(other), moments(first))).toBeLessThan(1e-12);
  });

  test("rates may depend on the place, also as functions on two threads", async () => {
    const own = { ...line, boundaries: PERIODIC, initial: [{ density: 1, sizes: 1 }], time: { end: 1, dt: 0.5 } };
    for (const rate of ["2 * x", (d1, d2, t, x) => 2 * x]) {
      const result = await solve(
        { ...own, aggregation: { kernel: "expression", rate } },
        { threads: 2, alwaysSplit: true },
      );
      expect(
        gap(
          [...result.fields.density],
          centres(result).map((x) => 1 / (1 + x)),
        ),
      ).toBeLessThan(1e-4);
    }
  });

  const packets = {
    ...line,
    method: { name: "spray-dqmom", nodes: 2 },
    mesh: { x: [0, 1], cells: [100] },
    boundaries: PERIODIC,
    output: { nodes: true },
    initial: [
      { where: "0.2 < x < 0.3", density: 1e9, sizes: 2e-5, velocity: [1] },
      { where: "0.7 < x < 0.8", density: 1e9, sizes: 4e-5, velocity: [-1] },
    ],
  };
  const centroid = (result, node) => {
    const weights = result.fields[`node_${node}_weight`];
    return sum(centres(result).map((x, i) => x * weights[i])) / sum(weights);
  };

  test("the nodes of a spray cross, each with the drag of its size", async () => {
    const result = await solve({ ...packets, drag: { law: "stokes", time: 1 }, particles: { diameter: 2e-5 } });
    expect(centroid(result, 1)).toBeCloseTo(0.25 + 1 - Math.exp(-0.5), 3);
    expect(centroid(result, 2)).toBeCloseTo(0.75 - 4 * (1 - Math.exp(-0.125)), 3);
  });

  test("packets that coalesce as they cross keep volume and momentum", async () => {
    const { diagnostics, history } = await solve({ ...packets, aggregation: "hard-spheres" });
    expect(gap([diagnostics.volume, diagnostics.momentum_x], [history.volume[0], history.momentum_x[0]])).toBeLessThan(
      1e-12,
    );
    // A small drop meets 1e8 large ones in unit area, each with a cross-section of pi (30 um)^2.
    expect(gap(2e8 - diagnostics.number, 1e8 * (1 - Math.exp(-1e8 * Math.PI * 9e-10)))).toBeLessThan(0.15);
  });

  test("where a cross flow sorts a spray by size, no node races off", async () => {
    const sizes = { name: "rosin-rammler", size: 6e-5, exponent: 3.5, min: 5e-6 },
      inlet = { type: "inflow", where: "0.02 < x < 0.04", volume_fraction: 1e-4, sizes, velocity: [0, 10] };
    const { fields, diagnostics } = await solve({
      ...packets,
      method: "spray-dqmom",
      mesh: { x: [0, 0.12], y: [0, 0.08], cells: [12, 10] },
      boundaries: { xmin: "outflow", xmax: "outflow", ymin: inlet, ymax: "outflow" },
      initial: [],
      gas: { velocity: [5, 0], density: 1.2, viscosity: 1.8e-5 },
      particles: { density: 800 },
      drag: "schiller-naumann",
      aggregation: "hard-spheres",
      time: { end: 0.03 },
    });
    expect(largest(fields.node_1_diameter)).toBeLessThan(1.3 * fields.node_1_diameter[2]);
    expect(diagnostics.rejected_steps).toBeLessThan(100);
  });

  test("a spray evaporates and falls", async () => {
    const { diagnostics, fields } = await solve({
      method: "spray-dqmom",
      initial: [{ density: 1, sizes: [1e-5, 5e-5] }],
      growth: { law: "d-squared", rate: 9e-10 },
      gravity: [0, -2],
    });
    expect(gap([diagnostics.number, diagnostics.d32, fields.velocity_y[0]], [0.5, 4e-5, -2])).toBeLessThan(1e-10);
  });

  test("all that a step does gives the same bits with either build and on two threads", async () => {
    const own = caseFile("pbe-advection", { "mesh.cells": [12, 9], diffusivity: 1e-3, "initial[0].scale": null });
    const sources = {
      aggregation: { kernel: "sum", rate: 1 },
      growth: { law: "expression", rate: "x" },
      nucleation: { rate: 1, size: 0.5 },
    };
    for (const method of ["dqmom", "eqmom-gamma", { name: "sectional", per_doubling: 1 }]) {
      const input = { ...own, ...sources, method, time: { end: 0.02, dt: 0.005 } },
        expected = await run(input, { threads: 1 });
      expect((await run(input, { kernels: "scalar", threads: 2, alwaysSplit: true })).fields).toEqual(expected.fields);
    }
  });
});

describe("what goes wrong", () => {
  const expression = (rate) => ({ aggregation: { kernel: "expression", rate } });
  test.each([
    [expression("d1"), "aggregation[0].rate: this must be symmetric"],
    [expression(-1), "must not be negative"],
    [{ ...expression("d1 * d2"), parameters: { d1: 1 } }, "the parameter needs another name"],
    [{ aggregation: "brownian" }, "gas.temperature: the brownian kernel needs this key"],
    [{ ...expression("1/d1 + 1/d2"), nucleation: { rate: 1, size: 0 } }, "nuclei need a size"],
    [{ growth: { law: "diffusion", rate: 1 }, nucleation: { rate: 1, size: 0 } }, "nuclei need a size"],
    [
      { breakage: { law: "constant", rate: 1, daughters: { name: "fragments", fractions: [0.5, 0.4] } } },
      "add up to 0.9 of their parent",
    ],
    [{ breakage: { law: "constant", rate: 1, daughters: { name: "expression", density: 1 } } }, "must conserve volume"],
    [{ initial: [{ sizes: 1 }] }, "give either density"],
    [{ initial: [{ moments: [1, 1, 0.5, 1, 1, 1] }] }, "that of order 2 is the first to fail"],
    [{ initial: [{ moments: [1, 1, 2, 6] }] }, "it needs 6 moments"],
    [{ initial: [{ density: 1, sizes: 1, velocity: [1] }] }, "Use spray-dqmom"],
    [{ method: "spray-dqmom", breakage: { law: "constant", rate: 1 } }, "it has no breakage"],
    [{ method: { name: "eqmom-beta", max: 1e-5 } }, "method.max: some of the case's particles are larger"],
    [{ diffusivity: 1 }, "diffusivity: this key needs a mesh"],
    [
      { mesh: { x: [0, 1], cells: [4] }, boundaries: PERIODIC, initial: [{ density: "x - 0.5", sizes: 1 }] },
      "must not be negative, but is -0.375 at x = 0.125",
    ],
  ])("%j is refused", async (own, message) => {
    await expect(createSimulation({ ...BATCH, ...own })).rejects.toMatchObject({
      code: "invalid-case",
      message: expect.stringContaining(message),
    });
  });

  test.each([
    [expression("1e-10 * (0.55 - t)"), /at t = 0\.55 the aggregation kernel is negative/],
    [{ nucleation: { rate: "-t", size: 1e-6 } }, /nucleation or the feed is negative/],
    [
      { breakage: { law: "exponential", rate: 1, exponent: 1e20 } },
      /the breakage rate is not finite for a diameter of/,
    ],
    [{ breakage: { law: "power", rate: 1e-13, exponent: -3 } }, /shattering/],
    [{ growth: { law: "power", rate: 1e5, exponent: 2 } }, /grows without bound/],
    [{ growth: { law: "expression", rate: "sqrt(0.3 - t) * 1e-6" } }, /the growth rate is not finite/],
    [
      { mesh: { x: [0, 1], cells: [4] }, boundaries: PERIODIC, ...expression("1e-10 * (0.5 - x)") },
      /in cell 2 at x = 0\.625/,
    ],
  ])("%j stops the run, and the last good state is kept", async (own, message) => {
    const simulation = await createSimulation({ ...BATCH, ...own }, { threads: 1 });
    let before;
    expect(() => {
      for (;;) {
        before = simulation.diagnostics;
        simulation.step();
      }
    }).toThrow(message);
    expect(simulation.diagnostics).toEqual(before);
    simulation.dispose();
  });

  test.each([20, 40])(
    "a step that fails half-way leaves all of %i cells, and the ledger, as they were",
    async (cells) => {
      const simulation = await createSimulation(
        {
          ...BATCH,
          method: { name: "sectional", max: 6e-5 },
          mesh: { x: [0, 1], cells: [cells] },
          boundaries: PERIODIC,
          gas: { velocity: [1] },
          growth: { law: "expression", rate: "1e-6 * sqrt(0.025 - t)" },
          time: { end: 1, dt: 0.01 },
        },
        { threads: 1 },
      );
      let before;
      expect(() => {
        while (simulation.time < 1) {
          before = simulation.checkpoint();
          simulation.step();
        }
      }).toThrow(/stopped at .*growth/);
      expect(simulation.steps).toBeGreaterThan(0);
      expect(simulation.checkpoint()).toEqual(before);
      simulation.dispose();
    },
  );

  test("sections that are too few say so", async () => {
    const { warnings } = await solve({
      method: { name: "sectional", max: 6e-5 },
      aggregation: { kernel: "constant", rate: 1e-8 },
    });
    expect(warnings).toEqual([expect.stringContaining("Raise method.max")]);
  });
});
