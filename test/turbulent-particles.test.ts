import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compare, createSimulation, run } from "spume";
import { loadCase } from "spume/node";
import { describe, expect, test } from "vitest";
import { caseFile } from "./support/cases.js";
import { scratch } from "./support/command.js";
import { bitsOf, centres, largest, largestGap, range, sum } from "./support/numbers.js";

const sidesOf = (kind, axes = "x") =>
  Object.fromEntries(
    [...axes].flatMap((axis) => [
      [`${axis}min`, kind],
      [`${axis}max`, kind],
    ]),
  );
const BOX = {
  solver: "turbulent-particles",
  mesh: { x: [0, 1], y: [0, 1], cells: [4, 4] },
  initial: [{ density: 2 }],
  boundaries: sidesOf("periodic", "xy"),
  gas: { velocity: [1, 0], k: 0.3, epsilon: 1 },
  particles: { count: 500 },
  drag: { law: "stokes", time: 0.1 },
  time: { end: 0.2, dt: 0.05 },
};
const LINE = { ...BOX, mesh: { x: [0, 1], cells: [10] }, boundaries: sidesOf("periodic"), gas: { k: 0.3, epsilon: 1 } };
const solve = (changes, base: object = BOX) => run({ ...base, ...changes }, { threads: 1 });
const relativeGap = (found: number, expected: number) => Math.abs(found / expected - 1);

describe("the Langevin step", () => {
  const constants = (time, drag, dt = 0.1) =>
    solve({
      langevin: { model: "constants", time, diffusion: 1, forcing: [1, 0] },
      drag: { law: "stokes", time: drag },
      gravity: [0, -1],
      time: { end: dt, dt },
    });

  test.each([
    ["T = τ", [0.1, 0.1], [0.1, 0.1 + 1e-9]],
    ["τ = 0", [0.1, 0], [0.1, 1e-13]],
    ["an infinite T", [1e100, 0.1], [1e9, 0.1]],
    ["an infinite τ", [0.1, 1e100], [0.1, 1e9]],
  ])("is continuous at %s", async (_, at, near) => {
    const [own, other] = [(await constants(...at)).particles, (await constants(...near)).particles];
    for (const name of ["x", "velocity_x", "velocity_y", "seen_velocity_y"])
      expect(largestGap(own[name], other[name])).toBeLessThan(1e-4);
  });

  test("gives the stationary variances in one step of any length beyond both times", () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: -9, max: 2 }),
        fc.integer({ min: -9, max: 2 }),
        fc.integer({ min: 2, max: 6 }),
        async (a, b, c) => {
          const [time, drag] = [10 ** a, 10 ** b],
            dt = 10 ** c * Math.max(time, drag),
            langevin = { model: "constants", time, diffusion: Math.sqrt(2 / time) },
            { diagnostics } = await solve(
              { langevin, drag: { law: "stokes", time: drag }, particles: { count: 4000 }, time: { end: dt, dt } },
              LINE,
            );
          expect(relativeGap(diagnostics.seen_variance_x, 1)).toBeLessThan(0.08);
          expect(relativeGap(diagnostics.variance_x, time / (time + drag))).toBeLessThan(0.08);
        },
      ),
      { seed: 1, numRuns: 20 },
    ));

  test.each(["particles", "hybrid"])(
    "sees a laminar gas at once, and never forgets one without dissipation, with %s",
    async (method) => {
      const initial = [{ density: 1, velocity: [0, 0], seen_variance: 1 }],
        laminar = await solve({ method, initial, gas: { velocity: [1, 0], k: 0, epsilon: 0 } });
      expect(laminar.diagnostics.seen_variance_x).toBeLessThan(1e-20);
      expect(laminar.diagnostics.velocity_x).toBeCloseTo(1 - Math.exp(-2), 6);
      const frozen = { method, initial, gas: { k: 1, epsilon: 0 } },
        [start, end] = [await solve({ ...frozen, time: { end: 0 } }), await solve(frozen)];
      expect(end.particles.seen_velocity_x).toEqual(start.particles.seen_velocity_x);
    },
  );

  test("takes the gas's stresses into the full model's diffusion", async () => {
    // A slip of 1 along x, where all the energy is: k~/k = 3 b/(b + 2 b') for b = sqrt(2.5) and b' = sqrt(7).
    const gas = { k: 1, epsilon: 1, variance: [2, 0, 0] },
      { diagnostics } = await solve({
        gas,
        langevin: { mean_velocity: [1, 0] },
        particles: { count: 4e4 },
        time: { end: 5, dt: 5 },
      }),
      [along, across] = [Math.sqrt(2.5), Math.sqrt(7)],
      variance = (b: number) => ((2.1 + 2 / 3) * b * ((3 * along) / (along + 2 * across)) - 2 / 3) / (2 * 2.075 * b);
    expect(relativeGap(diagnostics.seen_variance_x, variance(along))).toBeLessThan(0.025);
    expect(relativeGap(diagnostics.seen_variance_y, variance(across))).toBeLessThan(0.025);
    const starved = await solve({
      gas,
      langevin: { c0: 0, mean_velocity: [10, 0] },
      initial: [{ density: 1, seen_variance: 0 }],
      particles: { count: 10 },
      gravity: [0, 0],
    });
    expect(Object.values(starved.diagnostics).every(Number.isFinite)).toBe(true);
  });

  test("settles each size at its own speed under Schiller and Naumann's drag", async () => {
    const { particles } = await solve({
      gas: { k: 0, epsilon: 0, density: 1.2, viscosity: 1.8e-5 },
      particles: { sizes: [50e-6, 100e-6, 200e-6], density: 2500, count: 730 },
      drag: "schiller-naumann",
      gravity: [0, -9.81],
      time: { end: 3, dt: 0.02 },
    });
    expect([50e-6, 100e-6, 200e-6].map((size) => particles.diameter.filter((own) => own === size).length > 0)).toEqual([
      true,
      true,
      true,
    ]);
    expect(relativeGap(particles.diameter.filter((own) => own === 200e-6).length, 640)).toBeLessThan(0.05);
    const balances = particles.diameter.map((size, i) => {
      const speed = -particles.velocity_y[i];
      return (
        (18 * 1.8e-5 * speed * (1 + 0.15 * ((1.2 * speed * size) / 1.8e-5) ** 0.687)) / (2500 * size * size * 9.81)
      );
    });
    expect(
      largestGap(
        balances,
        balances.map(() => 1),
      ),
    ).toBeLessThan(1e-6);
  });

  test("keeps tracers far better mixed with the pressure that k implies than without one", async () => {
    const unevenness = async (more) => {
      const gas = { k: "0.1 + x^2", epsilon: "3 * (0.1 + x^2)", ...more },
        changes = {
          gas,
          langevin: "simple",
          boundaries: sidesOf("wall"),
          drag: { law: "stokes", time: 0 },
          particles: { count: 4000 },
        },
        { average_density: density } = (
          await solve({ ...changes, averages: { start: 10 }, time: { end: 20, dt: 0.04 } }, LINE)
        ).fields;
      return Math.abs(Math.log(density[0] / density[9]));
    };
    expect(await unevenness({})).toBeLessThan(0.5 * (await unevenness({ pressure: 0, density: 1 })));
  });
});

describe("sides and statistics", () => {
  test("a particle may meet the walls many times in a step", async () => {
    const initial = [{ position: [0.25], velocity: [7.5], seen_velocity: [3] }],
      { particles } = await solve(
        {
          initial,
          boundaries: sidesOf("wall"),
          gas: { k: 1, epsilon: 0 },
          drag: { law: "stokes", time: 1e100 },
          particles: { count: 1 },
          time: { end: 1, dt: 1 },
        },
        LINE,
      );
    expect(particles.x[0]).toBeCloseTo(0.25, 12);
    expect(particles.velocity_x[0]).toBeCloseTo(-7.5, 12);
    expect(particles.seen_velocity_x[0]).toBeLessThan(0);
  });

  const stream = (own, more = {}) => ({
    initial: [],
    boundaries: { xmin: "outflow", xmax: { type: "inflow", ...own } },
    ...more,
  });

  test("a fraction of a particle waits for the next step, with its mass", async () => {
    const changes = stream(
        { density: "1 + t", velocity: [-2] },
        { particles: { rate: 30 }, drag: { law: "stokes", time: 1e100 }, time: { end: 0.4, dt: 0.01 } },
      ),
      { diagnostics } = await solve(changes, LINE);
    expect(diagnostics.particles).toBe(12);
    expect(diagnostics.mass).toBeCloseTo(2 * (0.4 + 0.4 * 0.195), 12);
  });

  test("a warm stream enters with its half-range flux, and keeps its density", async () => {
    const changes = stream(
        { density: 2, velocity: [0], variance: 1 },
        { particles: { rate: 2e5 }, drag: { law: "stokes", time: 1e100 }, time: { end: 0.1, dt: 0.01 } },
      ),
      { diagnostics } = await solve(changes, LINE);
    expect(diagnostics.mass_in).toBeCloseTo(0.2 / Math.sqrt(2 * Math.PI), 12);
    expect(diagnostics.velocity_x).toBeCloseTo(-Math.sqrt(Math.PI / 2), 1.5);
  });

  test("empty cells have no statistics, and a lone particle no variance", async () => {
    const { fields } = await solve(
        {
          initial: [{ position: [0.55], velocity: [1] }],
          particles: { count: 1 },
          averages: { start: 0 },
          time: { end: 0.01, dt: 0.01 },
        },
        LINE,
      ),
      known = (name: string) => range(10).filter((cell) => !Number.isNaN(fields[name][cell]));
    for (const name of ["velocity_x", "seen_velocity_x", "drag_x", "average_velocity_x"])
      expect(known(name)).toEqual([5]);
    expect([known("variance_x"), known("velocity_x_confidence")]).toEqual([[], []]);
    expect(fields.density[0]).toBe(0);
  });

  test("the stress keeps its digits in a fast stream, and 19 of 20 intervals hold the mean", async () => {
    const initial = [{ density: 1, velocity: [1e7, 0], variance: 1e-4 }],
      { fields } = await solve({
        initial,
        mesh: { ...BOX.mesh, cells: [30, 30] },
        particles: { count: 9e4 },
        time: { end: 0 },
      });
    expect(relativeGap(sum(fields.variance_x) / 900, 0.99e-4)).toBeLessThan(0.02);
    const held = fields.velocity_x.filter((own, cell) => Math.abs(own - 1e7) < fields.velocity_x_confidence[cell]);
    expect(held.length / 900).toBeCloseTo(0.95, 1.3);
  });

  test("the cells' statistics add up to those of all particles, from several blocks", async () => {
    const { fields, diagnostics } = await solve({
        particles: { count: 2e4 },
        initial: [{ density: "1 + x", velocity: ["y", "x"], variance: 0.1 }],
      }),
      total = (value) => sum(fields.density.map((own, cell) => own * value(cell))) / sum(fields.density);
    expect(total((cell) => fields.velocity_y[cell])).toBeCloseTo(diagnostics.velocity_y, 12);
    expect(
      total((cell) => fields.variance_y[cell] + (fields.velocity_y[cell] - diagnostics.velocity_y) ** 2),
    ).toBeCloseTo(diagnostics.variance_y, 12);
  });

  const DUCT = {
    method: "hybrid",
    mesh: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [4, 2, 2] },
    initial: [],
    boundaries: {
      xmin: { type: "inflow", density: "1 + y" },
      xmax: "outflow",
      ...sidesOf("wall", "y"),
      ...sidesOf("periodic", "z"),
    },
    gas: { velocity: ["2 + sin(9 * t)", 0, "y"], k: 0.1, epsilon: 1, density: 1.2, viscosity: 1.8e-5 },
    scheme: { projection: "linear" },
    particles: { sizes: { name: "lognormal", median: 3e-5, gsd: 1.5 }, density: 2000, rate: 5e4 },
    drag: "schiller-naumann",
    gravity: [0, -9.81, 0],
    averages: { start: 0.2 },
    time: { end: 0.6, dt: 0.05 },
  };

  test("a changing duct in three dimensions balances its mass, with the same bits on any threads", async () => {
    const alone = await solve(DUCT),
      split = await run({ ...BOX, ...DUCT }, { threads: 3, alwaysSplit: true, kernels: "scalar" }),
      { mass, mass_in, mass_out, eulerian_mass, eulerian_mass_in, eulerian_mass_out } = alone.diagnostics;
    expect(mass_out).toBeGreaterThan(0.1);
    expect(mass + mass_out).toBeCloseTo(mass_in, 11);
    expect(eulerian_mass + eulerian_mass_out).toBeCloseTo(eulerian_mass_in, 6);
    expect(split.diagnostics).toEqual(alone.diagnostics);
    expect(
      Object.keys(alone.fields).filter((name) => !bitsOf(alone.fields[name]).equals(bitsOf(split.fields[name]))),
    ).toEqual([]);
  });

  test("the hybrid's volumes follow tracers too", async () => {
    const changes = {
        method: "hybrid",
        drag: { law: "stokes", time: 0 },
        gas: { velocity: [1], k: 0.01, epsilon: 0.1 },
        particles: { count: 2e4 },
      },
      { fields } = await solve({ ...changes, time: { end: 1, dt: 0.01 } }, LINE);
    expect(
      largestGap(
        fields.eulerian_velocity_x,
        range(10).map(() => 1),
      ),
    ).toBeLessThan(0.05);
  });

  test("a full store stops the run, and leaves the state", async () => {
    const simulation = await createSimulation(
      { ...BOX, ...DUCT, particles: { ...DUCT.particles, capacity: 6000 } },
      { threads: 1 },
    );
    simulation.step();
    simulation.step();
    const before = simulation.checkpoint();
    expect(() => simulation.step()).toThrow(/6000 places for particles are full. Raise particles.capacity/);
    expect(Buffer.compare(simulation.checkpoint(), before)).toBe(0);
    simulation.dispose();
  });
});

describe("the finite volumes", () => {
  const VOLUMES = { ...BOX, method: "relaxation", gas: undefined, drag: undefined, stress: { variance: 1 } };

  test("conserve mass and momentum and stay positive, with any wave speed and noise", () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom("two-speed", "whitham", "secant", "amin"),
        fc.constantFrom("x", "xy", "xyz"),
        fc.constantFrom("periodic", "wall"),
        fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 4, maxLength: 4 }),
        async (wave_speed, axes, kind, [a, b, c, d]) => {
          const mesh = {
              ...Object.fromEntries([...axes].map((axis) => [axis, [0, 1]])),
              cells: [...axes].map((_, i) => 7 - i),
            },
            initial = [
              {
                density: `exp(${1.5 * a} * sign(sin(9 * x + 5 * y + 3 * z)))`,
                velocity: [`${3 * b} * cos(7 * y + 4 * x)`, `${3 * c} * sign(x - 0.5)`, "x"],
              },
            ],
            stress = { variance: [1, 2, 0.5], covariance: { xy: d, yz: 0.3 }, noise: 1.5 },
            { diagnostics: end, history } = await solve(
              { scheme: { wave_speed }, mesh, initial, stress, boundaries: sidesOf(kind, axes), time: { end: 0.2 } },
              VOLUMES,
            );
          expect(end.mass).toBeCloseTo(history.mass[0], 11);
          expect(end.momentum_y - end.net_momentum_y_in).toBeCloseTo(history.momentum_y[0], 10);
          expect([end.min_density > 0, end.floored_states]).toEqual([true, 0]);
        },
      ),
      { seed: 2, numRuns: 20 },
    ));

  test("take a step above their limit in parts, and fill a vacuum from an inflow under no stress", async () => {
    const boundaries = { xmin: { type: "inflow", density: 3, velocity: [2] }, xmax: "outflow" },
      { fields, diagnostics, steps } = await solve(
        { mesh: LINE.mesh, initial: [], boundaries, stress: { variance: 0 }, time: { end: 3, dt: 1 } },
        VOLUMES,
      );
    expect([steps, diagnostics.substeps > 100]).toEqual([3, true]);
    expect(
      largestGap(
        fields.density,
        range(10).map(() => 3),
      ),
    ).toBeLessThan(1e-9);
    expect(diagnostics.mass + diagnostics.mass_out).toBeCloseTo(diagnostics.mass_in, 10);
  });

  test("take gravity, a given acceleration, drag, and a stress from a function", async () => {
    const stress = { variance: (x, y, z, t) => 1 + t, acceleration: [2, 0] },
      { diagnostics } = await solve({ stress, gravity: [0, -1], gas: { velocity: [1, 0] }, drag: BOX.drag }, VOLUMES);
    expect(diagnostics.momentum_x / 2).toBeCloseTo(1 + 0.2 * (1 - Math.exp(-2)), 12);
    expect(diagnostics.momentum_y / 2).toBeCloseTo(-0.1 * (1 - Math.exp(-2)), 12);
    expect(diagnostics.fluctuating_energy).toBeCloseTo(2 * 1.2, 12);
    expect(diagnostics.energy).toBeCloseTo(2.4 + (diagnostics.momentum_x ** 2 + diagnostics.momentum_y ** 2) / 4, 12);
  });

  test("stop when their step collapses", () =>
    expect(solve({ initial: [{ density: 1, velocity: [1e13, 0] }] }, VOLUMES)).rejects.toThrow(
      /the time step has collapsed .* a wave in cell/,
    ));

  test("leave their state when a step fails", async () => {
    const simulation = await createSimulation(caseFile("hybrid-riemann-strong-shock", { method: "vfroe" }), {
      threads: 1,
    });
    let before;
    expect(() => {
      for (; ; simulation.step()) before = simulation.checkpoint();
    }).toThrow(/density has become negative or lost in cell \d+/);
    expect(Buffer.compare(simulation.checkpoint(), before)).toBe(0);
    simulation.dispose();
  });

  test("compare sets each flux against the exact solution, and the hybrid against particles", async () => {
    const tube = await compare(caseFile("hybrid-riemann-sonic-tube", { "mesh.cells": [200] }), { threads: 1 });
    expect([tube.reference.method, ...tube.methods.map(({ status }) => status)]).toEqual([
      "exact",
      "unable",
      "unable",
      "done",
      "done",
    ]);
    expect(tube.methods[3].errors.density).toBeLessThan(0.02);
    const jet = await compare(caseFile("hybrid-wall-jet-errors", { "time.end": 1.3 }), { threads: 1 });
    expect(jet.methods.map(({ status }) => status)).toEqual(["done", "done", "unable", "unable"]);
    expect(largest(jet.methods.slice(0, 2).flatMap(({ errors }) => Object.values(errors)))).toBeLessThan(0.2);
  });
});

describe("the gas", () => {
  const FIELDS = {
    velocity_x: (x, y) => 1 + x * y,
    velocity_y: (x) => -x,
    k: (x, y) => 1 + x + y,
    epsilon: (x) => 2 + x,
    pressure: (x, y) => 3 * x - y,
  };
  const points = range(13).flatMap((i) => range(9).map((j) => [(12 - i) / 12, j / 8]));
  const table = {
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    ...Object.fromEntries(
      Object.entries(FIELDS).map(([name, value]) => [name, points.map((point) => value(...point))]),
    ),
  };

  test("from a finer table, in any order, moves particles as its expressions do", async () => {
    const given = await solve({
        gas: { velocity: ["1 + x * y", "-x"], k: "1 + x + y", epsilon: "2 + x", pressure: "3 * x - y", density: 2 },
      }),
      read = await solve({ gas: { table, density: 2 } });
    expect(largestGap(read.fields.gas_k, given.fields.gas_k)).toBeLessThan(1e-12);
    expect(largestGap(read.particles.velocity_y, given.particles.velocity_y)).toBeLessThan(1e-7);
  });

  function withFile(text: string) {
    const folder = scratch();
    writeFileSync(join(folder, "gas.csv"), text);
    writeFileSync(join(folder, "case.json"), JSON.stringify({ ...LINE, gas: { table: { file: "gas.csv" } } }));
    return loadCase(join(folder, "case.json")).gas.table;
  }

  test("from a file heeds its names and units", () => {
    const expected = { x: [0, 1], velocity_x: [1.5, 2], k: [1, 2], epsilon: [3, 4] };
    expect(
      withFile("\uFEFFA channel\r\nX (mm);U [m/s];TKE (m^2/s^2);eps;remark\r\n0;1,5;1;3;a\r\n1000;2;2;4;b\r\n"),
    ).toEqual(expected);
    expect(withFile("x\tu\tk\tepsilon\n[cm]\t[m/s]\t[m²/s²]\t[m2/s3]\n0\t1.5\t1\t3\n100\t2\t2\t4\n")).toEqual(expected);
  });

  test.each([
    ["x,k,epsilon\n0,1,1\n1,-2,1\n", /gas.csv:3: k must not be negative/],
    ["x,k\n0,1\n1,2\n", /lacks the column epsilon/],
    ["x,k,epsilon,velocty_x\n0,1,1,1\n1,2,1,1\n", /Did you mean "velocity_x"/],
    ["x,k,epsilon,u (km/h)\n0,1,1,1\n1,2,1,1\n", /gives velocity_x in "km\/h". Give it in m\/s/],
    ["0,1,1\n1,2,1\n", /needs a header/],
  ])("refuses the file %j", (text, message) => expect(() => withFile(text)).toThrow(message));

  test.each([
    ["k-epsilon", 0.1],
    ["rij-epsilon", 0.15],
  ])("of %s has the friction of Dean's channel, and keeps its flow", async (model, tolerance) => {
    const xmin = { type: "inflow", gas_velocity: [10, 0], gas_k: 0.3, gas_epsilon: 3 },
      result = await solve({
        mesh: { x: [0, 12], y: [0, 0.05], cells: [12, 4] },
        boundaries: { xmin, xmax: "outflow", ymin: "wall", ymax: { type: "wall", gas_slip: true } },
        gas: { model, density: 1.2, viscosity: 1.8e-5, cells: [60, 12] },
        time: { end: 0 },
      }),
      { gas_pressure: pressure, gas_velocity_x: u } = result.fields,
      x = centres(result),
      friction = (0.05 * (pressure[8] - pressure[10])) / (x[10] - x[8]) / (0.6 * 100);
    expect(relativeGap(friction, 0.073 * (1 / 1.5e-5) ** -0.25)).toBeLessThan(tolerance);
    expect(sum(range(4).map((j) => u[10 + 12 * j])) / 4).toBeCloseTo(10, 9);
  });
});

test.each([
  [{ gas: { k: -1, epsilon: 1 } }, /gas.k: must not be negative/],
  [{ gas: { k: 1, epsilon: "0.5 - x" } }, /gas.epsilon: must not be negative.* in cell \(2, 0\)/],
  [{ gas: { k: 1 } }, /gas.epsilon: the full Langevin model needs it/],
  [
    { gas: { k: 1, epsilon: 1, variance: 0.5, covariance: { xy: 0.6 } } },
    /gas.covariance: the stress is not positive semi-definite/,
  ],
  [{ gas: { k: 1, epsilon: 1, variance: 2 } }, /gas.variance: the variances add up to 4, above 2k = 2/],
  [{ gas: { k: 1, epsilon: 1, pressure: "x" } }, /gas.density: the pressure needs it/],
  [
    { gas: { table: { x: [0, 0.2], y: [0, 0], k: [1, 1], epsilon: [1, 1] } } },
    /gas.table.x: the table does not cover the mesh/,
  ],
  [{ gas: { table: { x: [0, 1], y: [0, 1], k: [1, 1], epsilon: [1, 1] } } }, /2 rows do not fill a grid of its 2 × 2/],
  [{ gas: { table: { x: [0, 1], k: [1], epsilon: [1, 1] } } }, /k has 1 values, but x has 2/],
  [{ gas: { model: "k-epsilon", density: 1, viscosity: 1 } }, /boundaries.xmin: a solved gas has no periodic sides/],
  [{ gas: { model: "k-epsilon", density: 1, viscosity: 1 }, boundaries: sidesOf("wall", "xy") }, /needs an inflow/],
  [
    { method: "relaxation", stress: { variance: 1, covariance: { xy: "2 * x" } } },
    /stress.covariance: the stress is not positive semi-definite in cell \(2, 0\)/,
  ],
  [
    { method: "relaxation", stress: { variance: [1, 1, 1], covariance: { xy: 0.9, xz: 0.9, yz: -0.9 } } },
    /covariances contradict each other/,
  ],
  [{ method: "relaxation", stress: { variance: -1 } }, /stress.variance: must not be negative/],
  [{ method: "relaxation", stress: { variance: 1, noise: 2 } }, /stress.noise: must be below 2/],
  [{ method: "relaxation" }, /relaxation cannot do this case: it gives no stress/],
  [{ boundaries: sidesOf("zero-gradient", "xy") }, /particles have no zero-gradient side/],
  [{ drag: undefined }, /drag: the particles need it/],
  [{ gravity: [1] }, /gravity: expected 2 components, found 1/],
  [{ initial: [{ position: [2, 0] }] }, /initial\[0\].position: expected a point within the mesh/],
  [{ particles: { sizes: [1e-5, 2e-5] } }, /drag.time: with particles.sizes/],
  [{ sections: [3] }, /sections\[0\]: x = 3 lies outside the mesh/],
])("refuses %j", (changes, message) => expect(solve(changes)).rejects.toThrow(message));
