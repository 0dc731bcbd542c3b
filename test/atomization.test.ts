// The atomization solver, away from the thesis's cases.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { createSimulation, run } from "spume";
import { describe, expect, test } from "vitest";
import { readGmsh } from "../src/case/gmsh/index.js";
import { packMesh } from "../src/mesh/unstructured/packed.js";
import { caseFile } from "./support/cases.js";
import { ROOT } from "./support/command.js";
import { bitsOf, largest, largestGap, range, sum } from "./support/numbers.js";
import {
  allSides,
  ball,
  bubbleOf,
  cellsOf,
  hangingFaces,
  pointsOf,
  rms,
  still,
  unitBox,
  watch,
} from "./support/two-phase.js";

const solve = (input, options = {}) => run({ solver: "atomization", ...input }, { threads: 1, ...options });
const WATER = {
  liquid: { density: 1000, viscosity: 1e-3, surface_tension: 0.07 },
  gas: { density: 1.2, viscosity: 1.8e-5 },
};
const DROP = {
  mesh: unitBox("bis", 16),
  boundaries: allSides("slip", 2),
  ...WATER,
  initial: [ball(0.25, [0, 0])],
  time: { end: 0.01 },
};
const CHANNEL = {
  mesh: { x: [0, 2], y: [0, 1], cells: [24, 12] },
  boundaries: { xmin: { type: "inflow", velocity: ["6*y*(1 - y)", 0] }, xmax: "outflow", ymin: "wall", ymax: "wall" },
  liquid: { density: 1 },
  gas: { density: 2, viscosity: 1 },
  time: { end: 2 },
};
/** A pulsed sheet of water in a wind: the mesh adapts, and drops convert and leave. */
const SPRAY = {
  solver: "atomization",
  mesh: { x: [0, 0.012], y: [0, 0.006], cells: [8, 4] },
  adaptation: { size: 0.012 / 64, layers: 4 },
  boundaries: {
    xmin: { type: "inflow", velocity: [8, 0], turbulence: { intensity: 0.05, length: 2e-3, modes: 20 } },
    xmax: "outflow",
    ymin: { type: "wall", holes: [{ centre: [0.003, 0], diameter: 6e-4, speed: "1.5*(1 + sin(6000*t))" }] },
    ymax: "slip",
  },
  ...WATER,
  gas: { density: 10, viscosity: 1.8e-5 },
  turbulence: "dynamic-smagorinsky",
  initial: [ball(4e-4, [0.008, 0.004])],
  conversion: { small: 6, steps: 25 },
  averages: { jet: { origin: [0.003, 0], diameter: 6e-4, axis: "y", across: "x" } },
  time: { end: 2e-3 },
};
const at = ({ grid, fields }, name, holds) =>
  pointsOf(grid.simplices, grid.min.length).flatMap((point, node) =>
    holds(point) ? [[...point, fields[name][node]]] : [],
  );

describe("meshes", () => {
  test("stay conforming, and keep the liquid, wherever a drop takes them", async () => {
    const number = (min, max) => fc.double({ min, max, noNaN: true });
    const cases = fc.record({
      dimensions: fc.constantFrom(2, 2, 3),
      lattice: fc.constantFrom("bisected", "regular"),
      jitter: fc.constantFrom(0, 0.1),
      wraps: fc.boolean(),
      centre: fc.array(number(-0.5, 0.5), { minLength: 3, maxLength: 3 }),
      seed: fc.nat(1000),
    });
    let adaptations = 0;
    const holds = async ({ dimensions, lattice, jitter, wraps, centre, seed }) => {
      const mesh = { ...unitBox("bis", 4, dimensions), lattice, jitter: wraps ? 0 : jitter },
        boundaries = { ...allSides("slip", dimensions), ...(wraps && { xmin: "periodic", xmax: "periodic" }) },
        velocity = [wraps ? 1 : "cos(pi*x)*sin(pi*y)", wraps ? 0 : "-sin(pi*x)*cos(pi*y)", 0].slice(0, dimensions),
        adaptation = { size: dimensions === 2 ? 1 / 40 : 1 / 12, layers: 3 };
      const { grid, diagnostics, fields } = await solve(
        still(mesh, [ball(0.2, centre.slice(0, dimensions))], {
          boundaries,
          adaptation,
          seed,
          gas: { velocity },
          time: { end: 0.3 },
        }),
      );
      const { volumes, loose } = cellsOf(grid);
      adaptations += diagnostics.adaptations;
      expect(Math.min(...volumes)).toBeGreaterThan(0);
      expect([sum(volumes), sum(fields.node_volume)].map((volume) => Math.abs(volume - 1) < 1e-12)).toEqual([
        true,
        true,
      ]);
      expect(Math.abs(diagnostics.mass_error)).toBeLessThan(1e-12);
      // The regular lattices end in a zigzag on a periodic side.
      if (!wraps || lattice === "bisected") expect(hangingFaces(grid, loose)).toBe(0);
    };
    await fc.assert(fc.asyncProperty(cases, holds), { seed: 7, numRuns: 10 });
    expect(adaptations).toBeGreaterThan(8);
  });

  test("from Gmsh refine around a drop, which then has Laplace's pressure", async () => {
    const file = `${ROOT}/test/fixtures/gmsh/box-22.msh`,
      radius = 0.3,
      mesh = { packed: packMesh(readGmsh(readFileSync(file), file)) },
      boundaries = { left: "wall", right: "wall", rest: "slip" },
      initial = [ball(radius, [0.5, 1, 1.5])];
    const input = {
        solver: "atomization",
        mesh,
        boundaries,
        adaptation: { size: radius / 4, layers: 3 },
        ...WATER,
        initial,
        time: { end: 100 },
      },
      { grid, fields } = await watch(input, ({ steps }) => steps === 3),
      mean = (side) =>
        sum(fields.pressure.filter((_, node) => side * fields.band[node] === 2)) /
        fields.band.filter((band) => side * band === 2).length;
    expect(hangingFaces(grid)).toBe(0);
    expect(((mean(1) - mean(-1)) * radius) / 0.14).toBeCloseTo(1, 1);
  });

  test("can be a pipe, in which the flow is Poiseuille's", async () => {
    const mesh = { x: [0, 1], y: [-1, 1], z: [-1, 1], cells: [4, 10, 10], shape: "cylinder" },
      boundaries = { xmin: "periodic", xmax: "periodic", side: "wall" },
      result = await solve({
        mesh,
        boundaries,
        liquid: { density: 1 },
        gas: { density: 1, viscosity: 1 },
        gravity: [4, 0, 0],
        time: { end: 2 },
      });
    expect(sum(result.fields.node_volume) / Math.PI).toBeCloseTo(1, 1);
    expect(rms(at(result, "velocity_x", () => true).map(([, y, z, u]) => u - (1 - y * y - z * z)))).toBeLessThan(0.02);
  });

  test("are at their finest on an inlet before liquid enters, and bare again once it has gone", async () => {
    const inflow = { type: "inflow", velocity: [1, 0], liquid: "0.3 < y < 0.7 and 0.1 < t < 0.4" },
      boundaries = { xmin: inflow, xmax: "outflow", ymin: "slip", ymax: "slip" },
      sizes = [];
    const input = {
      ...CHANNEL,
      solver: "atomization",
      mesh: { x: [0, 1], y: [0, 1], cells: [4, 4] },
      adaptation: { size: 1 / 32 },
      boundaries,
      gas: { density: 1 },
      time: { end: 1.8, max_dt: 0.01 },
    };
    const { diagnostics } = await watch(input, (simulation) => {
      if (sizes.length === 0 && simulation.diagnostics.mass_in > 0)
        sizes.push(...at(simulation, "cell_size", ([x, y]) => x === 0 && y === 0.5));
    });
    expect(sizes[0][2]).toBeCloseTo(1 / 32, 12);
    expect(diagnostics.mass_in).toBeCloseTo(0.12, 1);
    expect(diagnostics).toMatchObject({ nodes: 25, structures: 0 });
    expect(diagnostics.mass_out / diagnostics.mass_in).toBeGreaterThan(0.95);
    expect(Math.abs(diagnostics.mass_error)).toBeLessThan(1e-12);
  });
});

describe("the flow", () => {
  test.each(["explicit", "implicit"])("through a channel is Poiseuille's, with %s viscosity", async (viscosity) => {
    const result = await solve({ ...CHANNEL, scheme: { viscosity } }),
      [[, , ahead], [, , behind]] = [0.5, 1.5].map(
        (place) => at(result, "pressure", ([x, y]) => x === place && y === 0.5)[0],
      ),
      [[, , yPlus]] = at(result, "y_plus", ([x, y]) => x === 1 && y === 0);
    expect(
      largest(at(result, "velocity_x", ([x]) => x === 1).map(([, y, u]) => Math.abs(u - 6 * y * (1 - y)))),
    ).toBeLessThan(0.03);
    expect((ahead - behind) / 12).toBeCloseTo(1, 1);
    expect(yPlus / (Math.sqrt(12) / 12)).toBeCloseTo(1, 1);
    expect(result.diagnostics.volume_flow_out / result.diagnostics.volume_flow_in).toBeCloseTo(1, 4);
    expect(result.steps < 200).toBe(viscosity === "implicit");
  });

  test("under a moving wall is Couette's, with Smagorinsky's viscosity and none of the dynamic one", async () => {
    const boundaries = { xmin: "periodic", xmax: "periodic", ymin: "wall", ymax: { type: "wall", velocity: [3, 0] } },
      couette = {
        ...CHANNEL,
        mesh: { x: [0, 1], y: [0, 1], cells: [8, 8], lattice: "regular" },
        boundaries,
        time: { end: 4 },
      },
      inner = ([, y]) => y > 0.2 && y < 0.8,
      fixed = await solve({ ...couette, turbulence: { model: "smagorinsky", constant: 0.2 }, averages: { start: 3 } });
    expect(rms(at(fixed, "average_velocity_x", inner).map(([, y, u]) => u - 3 * y))).toBeLessThan(1e-3);
    expect(largest(fixed.fields.rms_x)).toBeLessThan(1e-3);
    expect(rms(at(fixed, "eddy_viscosity", inner).map(([, , own]) => own / ((2 * 0.04 * 3) / 64) - 1))).toBeLessThan(
      0.01,
    );
    expect(
      largest((await solve({ ...couette, turbulence: "dynamic-smagorinsky" })).fields.eddy_viscosity),
    ).toBeLessThan(1e-5);
  });

  test("of a Taylor-Green vortex decays at the exact rate as the step shrinks, and has its Q", async () => {
    const mesh = { x: [0, "2*pi"], y: [0, "2*pi"], cells: [32, 32] },
      initial = [{ fluid: "gas", velocity: ["sin(x)*cos(y)", "-cos(x)*sin(y)"] }],
      result = await solve({
        mesh,
        boundaries: allSides("periodic", 2),
        liquid: { density: 1 },
        gas: { density: 1, viscosity: 0.05 },
        initial,
        time: { end: 2, max_dt: 0.005 },
      }),
      { energy: energy } = result.history;
    expect(Math.abs(energy.at(-1) / energy[0] / Math.exp(-0.4) - 1)).toBeLessThan(0.01);
    expect(largest(result.fields.q_criterion) / Math.exp(-0.4)).toBeCloseTo(1, 1);
  });

  test("at an inlet has the turbulence that is asked for, and a steady rate", async () => {
    const xmin = { type: "inflow", velocity: [2, 0], turbulence: { intensity: 0.05, length: 0.1 } },
      boundaries = { ...CHANNEL.boundaries, xmin, ymin: "slip", ymax: "slip" },
      result = await solve({
        ...CHANNEL,
        boundaries,
        gas: { density: 1, viscosity: 1e-3 },
        averages: {},
        time: { end: 4 },
      }),
      parts = ["x", "y"].flatMap((axis) => at(result, `rms_${axis}`, ([x]) => x === 0).map(([, , own]) => own));
    expect(Math.abs(rms(parts) / 0.1 - 1)).toBeLessThan(0.15);
    expect(largest(result.history.volume_flow_in.map((rate) => Math.abs(rate - 2)))).toBeLessThan(1e-12);
  });

  test("meets a wall at a right angle", async () => {
    const fluids = { liquid: { density: 1, viscosity: 0.1, surface_tension: 1 }, gas: { density: 1, viscosity: 0.1 } },
      { surface, diagnostics } = await solve({
        ...DROP,
        mesh: unitBox("bis", 28),
        ...fluids,
        initial: [ball(0.3, [0, -0.65])],
        time: { end: 1.5 },
      }),
      radius = Math.sqrt((2 * diagnostics.enclosed_volume) / Math.PI);
    expect(largest(pointsOf(surface, 2).map(([x, y]) => Math.abs(Math.hypot(x, y + 0.5) / radius - 1)))).toBeLessThan(
      0.08,
    );
  });

  test("slows a bubble if the viscous jump is counted too, and takes shorter steps under equation 2.61", async () => {
    const bubble = (scheme, end = 0.9) =>
        solve(caseFile("acls-rising-bubble", { scheme, "time.end": end, "mesh.cells": [16, 32] })),
      [plain, jumping, careful] = [
        await bubble({}),
        await bubble({ viscous_jump: true }),
        await bubble({ tension_number: 0.1 }),
      ];
    expect(bubbleOf(jumping).velocity / bubbleOf(plain).velocity).toBeLessThan(0.98);
    expect(careful.steps).toBeGreaterThan(2 * plain.steps);
  });

  test("takes a surface through its nodes, and two that nearly touch", async () => {
    const initial = [{ level: "-y" }, ball(0.2, [0, 0.21])],
      { fields, diagnostics } = await solve({ ...DROP, initial, gravity: [0, -9.81] });
    expect(Object.values(fields).every((values) => values.every(Number.isFinite))).toBe(true);
    expect(diagnostics.max_speed).toBeLessThan(0.5);
  });

  test("is the same for any level function of one surface", async () => {
    const [exact, other] = [ball(0.25, [0, 0]), { level: "40*(0.0625 - x^2 - y^2)" }].map((shape) =>
      solve(still(unitBox("bis", 48), [shape])),
    );
    expect(largestGap((await exact).fields.liquid_fraction, (await other).fields.liquid_fraction)).toBeLessThan(0.02);
  });
});

describe("drops", () => {
  test("slide along a wall, cross periodic sides, and are counted when they leave", async () => {
    const drops = [{ position: [0.4, 0], diameter: 5e-3, velocity: [1, -2] }],
      falling = { ...DROP, initial: [], drops, drag: "none", gravity: [0, -1], time: { end: 0.5 } },
      { particles } = await solve({
        ...falling,
        boundaries: { ...DROP.boundaries, xmin: "periodic", xmax: "periodic" },
      }),
      { diagnostics, tables } = await solve({ ...falling, boundaries: { ...DROP.boundaries, xmax: "outflow" } });
    expect(
      largestGap(
        ["x", "y", "velocity_x", "velocity_y"].map((name) => particles[name][0]),
        [-0.1, -0.5, 1, 0],
      ),
    ).toBeLessThan(1e-9);
    expect(diagnostics).toMatchObject({
      particles: 0,
      particle_mass: 0,
      mass_out: expect.closeTo(250 * Math.PI * 25e-6, 12),
    });
    expect([...tables.drops.x]).toEqual([0.4]);
  });

  test("far quicker than the step follow the gas", async () => {
    const { particles } = await solve(
      still(unitBox("bis", 16), [], {
        gas: { velocity: ["-y", "x"], viscosity: 1 },
        boundaries: allSides("outflow", 2),
        drops: [{ position: [0.3, 0], diameter: 1e-6 }],
        time: { end: Math.PI },
      }),
    );
    expect(Math.hypot(particles.x[0] + 0.3, particles.y[0])).toBeLessThan(1e-3);
  });

  test("never come from a bubble or a jet, and what is too thin for a surface is reported", async () => {
    const conversion = { small: 1000, at_start: true },
      bubble = await solve({
        ...DROP,
        boundaries: allSides("periodic", 2),
        initial: [{}, { ...ball(0.1, [0, 0]), fluid: "gas" }],
        conversion,
      }),
      jet = await solve({ ...SPRAY, initial: [], conversion, time: { end: 0 } }),
      thin = await solve({ ...DROP, initial: [ball(0.01, [0.03, 0.03])], conversion });
    expect([bubble, jet].map(({ diagnostics }) => [diagnostics.structures, diagnostics.particles])).toEqual([
      [1, 0],
      [1, 0],
    ]);
    expect(thin.diagnostics.residue_mass).toBe(thin.diagnostics.mass);
    expect(thin.warnings.join()).toMatch(/100 % of the liquid is spread too thin/);
  });

  test("that are few cells across come with a warning", async () => {
    const { warnings, diagnostics, tables } = await solve({ ...DROP, initial: [ball(0.09, [0, 0])], time: { end: 0 } });
    expect(diagnostics.d32_over_h).toBeCloseTo(16 * tables.drops.diameter[0], 10);
    expect(warnings).toEqual([expect.stringMatching(/d32 = .* is only .* cells: the mesh sets it/)]);
  });

  test("of a straight jet show no spreading, and its tip as the trajectory", async () => {
    const initial = [{ shape: "box", from: [-0.1, -1], to: [0.1, 0.2] }],
      averages = { jet: { origin: [0, -0.5], diameter: 0.2, axis: "y", across: "x" } },
      { tables } = await solve(still(unitBox("bis", 32), initial, { averages, time: { end: 1 } }));
    expect(Math.abs(tables.spreading.angle[tables.spreading.angle.length >> 1])).toBeLessThan(4);
    expect(tables.trajectory.penetration[0]).toBeCloseTo(0.7, 1);
  });
});

describe("a spray", () => {
  const finish = async (input, options = {}) => {
    let checkpoint;
    const result = await solve(input, { ...options, onCheckpoint: (bytes) => void (checkpoint = bytes) }).catch(
      (error) => ({ error }),
    );
    return { ...result, checkpoint };
  };
  const bits = ({ fields, tables, diagnostics }) => [
    diagnostics,
    ...[fields, ...Object.values(tables)].map((columns) =>
      Object.values(columns).map((values) => bitsOf(values).toString("base64")),
    ),
  ];

  test("has the same bits in any build", async () => {
    const short = { ...SPRAY, conversion: { small: 6, steps: 5 }, time: { end: 1e-4 } },
      expected = await finish(short);
    expect(expected.diagnostics).toMatchObject({ adaptations: expect.toSatisfy((count) => count > 0), particles: 1 });
    expect(bits(await finish(short, { kernels: "scalar", threads: 2, alwaysSplit: true }))).toEqual(bits(expected));
  });

  test("stops when its budget runs out, and goes on from there with a larger one", async () => {
    const growing = { ...SPRAY, initial: [] },
      expected = await finish(growing),
      { error, checkpoint } = await finish({ ...growing, budget: { nodes: largest(expected.history.nodes) - 1 } });
    expect(expected.tables.drops.resolved).toContain(0);
    expect(Math.abs(expected.diagnostics.mass_error)).toBeLessThan(1e-12);
    expect(error).toMatchObject({
      code: "run-failed",
      message: expect.stringMatching(/more than the \d+ nodes of budget.nodes/),
    });
    expect(bits(await finish(growing, { resume: checkpoint }))).toEqual(bits(expected));
    const cramped = await finish(
      { ...growing, budget: { nodes: expected.history.nodes[0] + 1 } },
      { resume: expected.checkpoint },
    );
    expect(cramped.error.message).toMatch(/The checkpoint has \d+ nodes, which is too many for budget.nodes/);
  });

  test("that fails is left as it was", async () => {
    const xmin = { type: "inflow", velocity: ["t < 0.05 ? 1 : 1e300*1e300*t", 0] },
      simulation = await createSimulation(
        {
          ...CHANNEL,
          solver: "atomization",
          initial: [ball(0.3, [1, 0.5])],
          boundaries: { ...CHANNEL.boundaries, xmin },
        },
        { threads: 1 },
      );
    let before;
    expect(() => range(100).forEach(() => ((before = simulation.checkpoint()), simulation.step()))).toThrow(
      /The run stopped at .*xmin.velocity\[0\]: must be a finite number/,
    );
    expect(Buffer.from(simulation.checkpoint()).equals(before)).toBe(true);
    simulation.dispose();
  });
});

describe("refuses", () => {
  const square = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    own = (vertices, cells, boundaries = {}) => ({
      mesh: { vertices, cells, boundaries },
      boundaries: { unnamed: "wall" },
    }),
    side = (xmin, xmax = "outflow") => ({ boundaries: { ...DROP.boundaries, xmin, xmax } });
  const apart = {
    ...own(
      [...square, ...square.map(([x, y]) => [x + 2, y])],
      [
        [0, 1, 2],
        [0, 2, 3],
        [4, 5, 6],
        [4, 6, 7],
      ],
      { inlet: [[0, 3]], outlet: [[5, 6]] },
    ),
    boundaries: { unnamed: "slip", inlet: { type: "inflow", velocity: [1, 0] }, outlet: "outflow" },
  };
  test.each([
    [{ mesh: { x: [0, 1], cells: [8] }, boundaries: { xmin: "wall", xmax: "wall" } }, /mesh: it needs x and y/],
    [{ mesh: unitBox("bis", 4000) }, /nodes, and budget.nodes is 500000/],
    [
      { mesh: { ...unitBox("bis", 16, 3), jitter: 0.3 }, boundaries: allSides("slip", 3) },
      /mesh.jitter: .* inside out/,
    ],
    [{ mesh: unitBox("bis", 5), ...side("periodic", "periodic") }, /periodic axis x needs an even number/],
    [
      { adaptation: { size: 1e-4 }, budget: { nodes: 2000 } },
      /adaptation.size: the first mesh would have more than the 2000 nodes/,
    ],
    [{ adaptation: { size: 1e-12 } }, /adaptation.size: it may be a millionth/],
    [own(square, [[0, 1, 2, 3]]), /is a quadrilateral/],
    [
      own(
        [...square, [0.5, 0.5]],
        [
          [0, 1, 2],
          [0, 4, 3],
          [4, 2, 3],
        ],
      ),
      /not conforming/,
    ],
    [
      own(
        [...square, [0.9, 0.2]],
        [
          [0, 1, 2],
          [0, 2, 4],
        ],
      ),
      /one of them is inverted/,
    ],
    [apart, /the pressure solve did not converge/],
    [side({ type: "inflow", velocity: [1, 0] }, "wall"), /boundaries.xmin: .* needs an outflow/],
    [
      side({ type: "wall", holes: [{ centre: [3, 3], diameter: 0.1, speed: 1 }] }),
      /holes\[0\]: no node of this side lies within/,
    ],
    [{ liquid: undefined }, /liquid: this key is required/],
    [{ initial: [{ level: "y < 0.01" }] }, /initial\[0\].level: this must pass smoothly through 0/],
    [{ initial: [{ level: "sqrt(x)" }] }, /initial\[0\].level: must be a finite number, but is NaN at x = /],
    [{ initial: [ball(0.1, [0, 0, 0])] }, /initial\[0\].centre: expected 2 components/],
    [{ drops: [{ position: [2, 0], diameter: 1e-3 }] }, /drops\[0\].position: this lies outside the mesh/],
    [{ gas: { density: 1 }, conversion: {} }, /gas.viscosity: point drops need it/],
    [{ time: { end: 100, dt: 10 } }, /above the stable limit .* surface tension/],
  ])("case %#", async (change, message) => {
    await expect(solve({ ...DROP, ...change })).rejects.toThrow(message);
  });
});
