// The Fokker-Planck solver, away from the paper's cases.
import { compare, createSimulation, run } from "spume";
import { expect, test } from "vitest";
import { caseFile } from "./support/cases.js";
import { centres, largest, largestGap, range, seeded, sum } from "./support/numbers.js";

const sides = (x, y) => ({ xmin: x, xmax: x, ymin: y, ymax: y });
const BOX = {
  solver: "fokker-planck",
  mesh: { x: [0, 1], y: [0, 1], cells: [4, 4] },
  initial: [{ density: 1, variance: 1 }],
  boundaries: sides("wall", "wall"),
  particles: { density: 2, temperature: 1 },
  gas: { density: 1, viscosity: 0.01 },
  drag: { time: 0.1 },
  time: { end: 0.05 },
};
const CELL = { mesh: { x: [0, 1e3], y: [0, 1e3], cells: [1, 1] }, boundaries: sides("periodic", "periodic") };
const solve = (change) => run({ ...BOX, ...change }, { threads: 1 });

test("a homogeneous mixture follows its exact momenta and temperature, with steps of any length", async () => {
  const { fields } = await solve({
    ...CELL,
    velocity_grid: { max: 3, cells: 64 },
    particles: { density: 3, temperature: 0.2 },
    gas: { density: 2, viscosity: 1 },
    initial: [{ density: 2, velocity: [0.8, 0], variance: 0.05 }],
    drag: { time: 1 },
    gravity: [0, -0.5],
    time: { end: 0.5, max_dt: 0.01 },
    output: { every: 0.037 },
  });
  const decay = Math.exp(-2),
    fall = -0.125 * (1 - decay),
    found = ["velocity_x", "gas_velocity_x", "velocity_y", "gas_velocity_y", "temperature"].map(
      (name) => fields[name][0],
    );
  const exact = [
    0.6 + 0.2 * decay,
    0.6 - 0.6 * decay,
    -0.1875 + fall / 4,
    -0.1875 - 0.75 * fall,
    0.2 - 0.15 * Math.exp(-1),
  ];
  expect(largestGap(found, exact)).toBeLessThan(3e-3);
});

test.each([1e-3, 1, 1e4])(
  "the implicit step is that of a direct solve, for a far beam and a stiffness of %d",
  async (stiffness) => {
    const count = 32,
      step = 0.75,
      gas = -4;
    const { tables } = await solve({
      ...CELL,
      velocity_grid: { max: 12, cells: count },
      gas: { density: 1, viscosity: 1, velocity: [gas, 0], two_way: false },
      initial: [{ distribution: "(abs(vx - 7) < 0.4) * exp(-vy^2/2)" }],
      drag: { time: 1 / stiffness },
      time: { end: 1, dt: 1 },
    });
    // Along vy it is in equilibrium, which leaves a tridiagonal system in vx.
    const speeds = range(count).map((i) => (i + 0.5) * step - 12),
      root = (i) => (speeds[i] === undefined ? 0 : Math.exp(-((speeds[i] - gas) ** 2) / 4)),
      rate = (from, to) => ((stiffness / step ** 2) * root(to)) / (root(from) || 1),
      diagonal = range(count).map((i) => 1 + rate(i, i - 1) + rate(i, i + 1)),
      values = speeds.map((speed) => Number(Math.abs(speed - 7) < 0.4));
    for (let i = 1; i < count; i++) {
      const factor = rate(i - 1, i) / diagonal[i - 1];
      diagonal[i] -= factor * rate(i, i - 1);
      values[i] += factor * values[i - 1];
    }
    for (let i = count - 1; i >= 0; i--)
      values[i] = (values[i] + (i < count - 1 ? rate(i + 1, i) * values[i + 1] : 0)) / diagonal[i];
    const row = tables.velocities.f
      .subarray(16 * count, 17 * count)
      .map((f) => f / (1e6 * Math.exp(-(0.375 ** 2) / 2)));
    expect(largestGap(row, values)).toBeLessThan(1e-8);
  },
);

test.each([
  [24, 24],
  [23, 26],
])("a periodic vortex of a uniform mixture decays at the rate of its density, on %i × %i cells", async (...cells) => {
  const velocity = ["sin(x) * cos(y)", "-cos(x) * sin(y)"];
  const result = await solve({
    method: "limit",
    mesh: { x: [0, "2*pi"], y: [0, "2*pi"], cells },
    initial: [{ density: 1, velocity, variance: 1 }],
    boundaries: sides("periodic", "periodic"),
    gas: { density: 1, viscosity: 0.3, velocity },
    time: { end: 1 },
  });
  const [xs, ys] = [0, 1].map((axis) => centres(result, axis)),
    exact = (of) => ys.flatMap((y) => xs.map((x) => of(x, y)));
  expect(
    largestGap(
      result.fields.gas_velocity_x,
      exact((x, y) => Math.exp(-0.2) * Math.sin(x) * Math.cos(y)),
    ),
  ).toBeLessThan(3e-3);
  const pressure = exact((x, y) => 0.75 * Math.exp(-0.4) * (Math.cos(2 * x) + Math.cos(2 * y)));
  expect(largestGap(result.fields.gas_pressure, pressure)).toBeLessThan(0.05);
});

test("a wall that oscillates drives Stokes's layer", async () => {
  const result = await solve({
    method: "limit",
    mesh: { x: [0, 12], y: [0, 100], cells: [120, 1] },
    initial: [],
    boundaries: { ...sides("wall", "periodic"), xmin: { type: "wall", gas_velocity: [0, "cos(2*t)"] } },
    gas: { density: 2, viscosity: 2, velocity: [0, "exp(-x) * cos(x)"] },
    time: { end: 2 },
  });
  const exact = centres(result).map((x) => Math.exp(-x) * Math.cos(4 - x));
  expect(largestGap(result.fields.gas_velocity_y, exact)).toBeLessThan(3e-3);
});

test("mass is kept, and the gas has no divergence, on random problems", async () => {
  const random = seeded(2);
  for (let trial = 0; trial < 8; trial++) {
    const [nx, ny] = [3 + trial, 2 + (trial % 5)],
      wraps = trial % 2 === 1,
      [a, b] = [random(-2, 2), random(-2, 2)];
    const { fields, diagnostics, history } = await solve({
      method: trial === 5 ? "limit" : "asymptotic-preserving",
      scheme: { order: 1 + Number(trial % 3 > 0) },
      mesh: { x: [0, 1], y: [0, 0.5], cells: [nx, ny] },
      velocity_grid: { cells: 8 },
      initial: [{ where: "x > 0.3", density: `exp(${5 * a}*y)`, velocity: [a, `${b}*x`], variance: trial % 3 }],
      boundaries: sides(wraps ? "periodic" : "wall", "wall"),
      drag: { time: `10^(-8*x*y - t)` },
      gravity: [a, b],
    });
    expect(diagnostics.mass / history.mass[0]).toBeCloseTo(1, 12);
    const at = (values, i, j) =>
      j < 0 || j >= ny
        ? -at(values, i, j - Math.sign(j))
        : i < 0 || i >= nx
          ? wraps
            ? at(values, (i + nx) % nx, j)
            : -at(values, i - Math.sign(i), j)
          : values[i + nx * j];
    const { gas_velocity_x: u, gas_velocity_y: v } = fields;
    const divergence = range(nx * ny).map((cell) => {
      const [i, j] = [cell % nx, Math.floor(cell / nx)];
      return Math.abs(nx * (at(u, i + 1, j) - at(u, i - 1, j)) + 2 * ny * (at(v, i, j + 1) - at(v, i, j - 1)));
    });
    expect(largest(divergence)).toBeLessThan(1e-7);
  }
});

test("an inlet that covers part of a face, and opens late, lets in its own flux", async () => {
  const streams = [{ where: "x > 0.125 and x < 0.5 and t > 0.0051", density: 2, velocity: [0, -2.625] }];
  const { diagnostics } = await solve({
    scheme: { order: 1 },
    initial: [],
    boundaries: { ...sides("wall", "wall"), ymax: { type: "wall", streams } },
    drag: { time: 1e9 },
    time: { end: 0.02, dt: 0.005 },
  });
  expect(diagnostics.mass).toBeCloseTo(2 * 2.625 * 0.375 * 0.01, 9);
});

test("compare shows the kinetic method tending to its limit", async () => {
  const errors = [];
  for (const epsilon of [1e-1, 1e-2, 1e-6]) {
    const input = caseFile("ap-convergence", { "parameters.epsilon": epsilon, "mesh.cells": [20, 20] });
    errors.push((await compare(input, { methods: ["limit"], threads: 1 })).methods[0].errors.gas);
  }
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
  expect(errors[2]).toBeLessThan(errors[0] / 2);
});

test("a small or coarse lattice gets a warning, with what is lost", async () => {
  const start = await solve({ initial: [{ density: 1, velocity: [5, 0], variance: 1 }], time: { end: 0 } });
  expect(start.warnings).toEqual([expect.stringMatching(/±6, cuts off up to 16 %/)]);
  const later = await solve({ ...CELL, gas: { density: 1, viscosity: 1, velocity: [0, -4], two_way: false } });
  expect(later.diagnostics.lost_fraction).toBeCloseTo(0.02275, 5);
  expect((await solve({ velocity_grid: { cells: 8 } })).warnings).toEqual([expect.stringMatching(/25 %.*cells to 16/)]);
  expect((await solve({})).warnings).toEqual([]);
});

test("a solve that does not converge names its cell, and keeps the state", async () => {
  const simulation = await createSimulation({
    ...BOX,
    method: { name: "asymptotic-preserving", max_iterations: 3 },
    initial: [{ where: "x > 0.75 and y > 0.75", density: 1, velocity: [1.125, 1.125] }],
    drag: { time: 1e-4 },
  });
  expect(() => simulation.step()).toThrow(/did not converge in cell \(3, 3\) at x = 0.875/);
  expect([simulation.time, sum(simulation.fields.density), largest(simulation.fields.gas_velocity_x)]).toEqual([
    0,
    expect.closeTo(1, 12),
    0,
  ]);
  simulation.dispose();
});

test.each([
  [{ mesh: { x: [0, 1], cells: [4] } }, /needs x and y/],
  [{ mesh: { x: [0, 1], y: [0, 1], cells: [4, 1] } }, /two cells or more/],
  [{ mesh: { x: [0, 1], y: [0, 1], cells: [512, 512] }, velocity_grid: { cells: 32 } }, /needs 6.\d+ GB/],
  [{ velocity_grid: { cells: 15 } }, /must be even/],
  [{ velocity_grid: { max: 20 } }, /16 thermal speeds/],
  [{ drag: { time: "x - 0.5" } }, /drag.time: must be at least .* cell \(0, 0\)/],
  [{ drag: { law: "wen-yu", time: 1 } }, /Expected stokes/],
  [{ initial: [{ distribution: "vx" }] }, /distribution: must not be negative/],
  [{ initial: [{ distribution: 1, density: 1 }] }, /takes only where/],
  [{ boundaries: { ...BOX.boundaries, xmin: { type: "wall", gas_velocity: [1, 0] } } }, /moves only along itself/],
  [
    { method: "limit", boundaries: { ...BOX.boundaries, xmin: { type: "wall", streams: [{ density: 1 }] } } },
    /Use asymptotic/,
  ],
])("refuses %j", (change, message) => expect(solve(change)).rejects.toThrow(message));
