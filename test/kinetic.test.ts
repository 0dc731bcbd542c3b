// The kinetic solver on problems beyond the papers': what must hold for every method.
import fc from "fast-check";
import { createSimulation, run } from "spume";
import { invert, invertBatch, momentExponents } from "spume/moments";
import { describe, expect, test } from "vitest";
import { between } from "./support/arbitraries.js";
import { runCase } from "./support/cases.js";
import { centroid, l1Error, massDefect } from "./support/flows.js";
import { largest, largestGap, range, sum } from "./support/numbers.js";

const CLOSURES = ["monokinetic", "two-node", "thirteen-moment", "third-order", "chyqmom"];
const PARTICLES = { name: "particles", per_cell: 200 };
const ON_A_LINE = [...CLOSURES, "hyqmom", "particles"];
const SIDES = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];

/** A case on the unit line, square or cube, with the same side all round unless `boundaries` says otherwise. */
function box(method, cells: number[], side, rest) {
  const mesh = { ...Object.fromEntries(cells.map((_, axis) => ["xyz"[axis], [0, 1]])), cells };
  const boundaries = {
    ...Object.fromEntries(SIDES.slice(0, 2 * cells.length).map((name) => [name, side])),
    ...rest.boundaries,
  };
  return {
    solver: "kinetic",
    method: method === "particles" ? PARTICLES : method,
    mesh,
    time: { end: 1 },
    ...rest,
    boundaries,
  };
}
const solve = (...parts: Parameters<typeof box>) => run(box(...parts), { threads: 1, exact: true });

describe.each(CLOSURES)("%s", (method) => {
  test("keeps mass and momentum, and no density is negative, for random clouds in any dimension", async () => {
    const cloud = fc.record({
      from: between(0, 0.6),
      density: between(0.01, 3),
      velocity: fc.array(between(-1, 1), { minLength: 3, maxLength: 3 }),
      variance: fc.constantFrom(0, 0.2),
    });
    await fc.assert(
      fc.asyncProperty(
        fc.array(cloud, { minLength: 1, maxLength: 4 }),
        fc.constantFrom([30], [13, 9], [6, 5, 4]),
        fc.constantFrom(1, 2),
        fc.constantFrom("periodic", "wall"),
        async (clouds, cells, order, side) => {
          const initial = clouds.map(({ from, velocity, ...rest }) => ({
            where: `${from} < x < ${from} + 0.4 and y < 0.7`,
            velocity: velocity.slice(0, cells.length),
            ...rest,
          }));
          const { history, steps } = await solve(method, cells, side, {
            initial,
            scheme: { order },
            time: { end: 0.4 },
          });
          for (const name of side === "wall" ? ["mass"] : ["mass", "momentum_x"])
            expect(history[name].at(-1)).toBeCloseTo(history[name][0], 11);
          expect(Math.min(...history.min_density)).toBeGreaterThanOrEqual(0);
          expect(steps).toBeLessThan(2000);
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });

  test("is of second order on a smooth beam", async () => {
    const errors = [];
    for (const n of [64, 128]) {
      const beam = (shift: number) => [{ density: `2 + sin(2*pi*(x + y - ${shift}))`, velocity: [1, -0.5] }],
        scheme = { order: 2, limiter: "minmod" };
      const moved = await solve(method, [n, n], "periodic", { initial: beam(0), scheme, time: { end: 0.1 } });
      errors.push(
        l1Error(
          moved.fields.density,
          (await solve(method, [n, n], "periodic", { initial: beam(0.05), time: { end: 0 } })).fields.density,
        ),
      );
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.7);
  });

  test("gives a status and finite nodes for any numbers, the same alone and in a batch", () => {
    const options = { method, dimensions: 2 },
      count = momentExponents(options).length;
    const set = fc.array(
      fc.oneof({ arbitrary: fc.double(), weight: 1 }, { arbitrary: fc.integer({ min: -1, max: 4 }), weight: 12 }),
      { minLength: count, maxLength: count },
    );
    fc.assert(
      fc.property(fc.array(set, { minLength: 1, maxLength: 20 }), (sets) => {
        const batch = invertBatch(sets.flat(), options);
        expect(invertBatch(sets.flat(), { ...options, kernels: "scalar" })).toEqual(batch);
        expect(
          [...batch.weights, ...batch.abscissas].every(Number.isFinite) && batch.weights.every((weight) => weight >= 0),
        ).toBe(true);
        expect(sets.map((moments) => invert(moments, options).status)).toEqual(batch.status);
        for (const [index, moments] of sets.entries())
          if (!moments.every(Number.isFinite)) expect(batch.status[index]).toBe("invalid");
      }),
      { seed: 2, numRuns: 150 },
    );
    expect([
      invert(
        range(count).map(() => 0),
        options,
      ),
      invert([-1, ...range(count - 1)], options),
    ]).toMatchObject([{ status: "empty", weights: [] }, { status: "unrealizable" }]);
  });
});

describe.each(ON_A_LINE)("%s, on a line", (method) => {
  test("runs an empty domain, and fills it through an inlet that opens later", async () => {
    expect((await solve(method, [20], "outflow", {})).diagnostics.mass).toBe(0);
    const result = await solve(method, [100], "outflow", {
      boundaries: { xmin: { type: "inflow", density: "t > 0.5 ? 3 : 0", velocity: 0.8 } },
    });
    expect(result.diagnostics.mass).toBeCloseTo(1.2, 1);
    expect(centroid(result)).toBeCloseTo(0.2, 1);
    expect(massDefect(result)).toBeLessThan(1e-12);
  });

  test("falls from rest onto a sticky wall, and counts what lands", async () => {
    const rest = {
      initial: [{ where: "0.6 < x < 0.8", density: 2 }],
      gravity: -2,
      boundaries: { xmin: { type: "wall", sticking: 1 } },
    };
    const falling = await solve(method, [200], "wall", { ...rest, time: { end: 0.5 } }),
      landed = await solve(method, [200], "wall", { ...rest, time: { end: 1.5 } });
    expect(falling.diagnostics.momentum_x).toBeCloseTo(-0.4, 8);
    expect(Math.abs(centroid(falling) - 0.45)).toBeLessThan(0.01);
    expect([landed.boundaries.xmin.mass[0], landed.diagnostics.mass_out, landed.diagnostics.mass]).toEqual(
      [0.4, 0.4, 0].map((value) => expect.closeTo(value, 5)),
    );
  });

  test("keeps its mass at a wall with no restitution", async () => {
    const { diagnostics } = await solve(
      method,
      [50],
      { type: "wall", restitution: 0 },
      { initial: [{ where: "x < 0.3", density: 1, velocity: -1 }], time: { end: 0.1 } },
    );
    expect([diagnostics.mass, diagnostics.momentum_x]).toEqual([
      expect.closeTo(0.3, 12),
      expect.closeTo(-0.2, method === "monokinetic" ? 1 : 2),
    ]);
  });

  test("follows the gas exactly, however stiff the drag", async () => {
    for (const [time, left] of [
      [0.5, Math.exp(-2)],
      [1e-12, 0],
    ]) {
      const { fields, steps } = await solve(method, [4], "periodic", {
        initial: [{ density: 1, velocity: 3, variance: 0.1 }],
        gas: { velocity: 1 },
        gravity: -1,
        drag: { law: "stokes", time },
      });
      expect(sum(fields.moment_1) / 4).toBeCloseTo(1 - time + (2 + time) * left, 9);
      expect(steps).toBeLessThan(100);
    }
  });

  test("settles at the slip that each nonlinear law gives", async () => {
    const materials = {
      gas: { density: 1.2, viscosity: 1.74e-4 },
      particles: { diameter: 252.9e-6, density: 1500 },
      gravity: -9.81,
      initial: [{ density: 0.01 }],
    };
    const slip = async (drag: string) => {
      const { diagnostics } = await solve(method, [1], "periodic", {
        ...materials,
        drag,
        time: { end: 0.6, max_dt: 0.005 },
      });
      return -diagnostics.momentum_x / diagnostics.mass;
    };
    expect(await slip("wen-yu")).toBeCloseTo(0.2688, 4);
    const free = await slip("schiller-naumann"),
      stokes = (1500 * 252.9e-6 ** 2) / 18 / 1.74e-4;
    expect(free * (1 + 0.15 * ((1.2 * 252.9e-6 * free) / 1.74e-4) ** 0.687)).toBeCloseTo(9.81 * stokes, 7);
  });
});

test.each(["third-order", "chyqmom", "hyqmom"])(
  "%s leaves a warm stream as it is, from inlet to open end",
  async (method) => {
    const stream = { density: 2, velocity: 0.4, variance: 1 };
    const { fields } = await solve(method, [20], "zero-gradient", {
      initial: [stream],
      boundaries: { xmin: { type: "inflow", ...stream } },
      collisions: { model: "bgk", time: 0.1 },
    });
    expect(
      largestGap(
        fields.density,
        range(20).map(() => 2),
      ),
    ).toBeLessThan(1e-12);
  },
);

test("a gas given as a function, or changing in time, moves closures and particles alike", async () => {
  for (const method of ["chyqmom", "particles"]) {
    const heights = [];
    for (const lift of ["t * x", (x, _y, _z, t) => t * x]) {
      const rest = {
        initial: [{ where: "0.4 < x < 0.6 and 0.2 < y < 0.3", density: 1 }],
        gas: { velocity: [0, lift] },
        drag: { law: "stokes", time: 0.1 },
      };
      heights.push(centroid(await solve(method, [40, 40], "periodic", rest), 1));
    }
    expect(heights[0]).toBeCloseTo(0.25 + 0.5 * (0.5 - 0.1 + 0.01), 2);
    expect(heights[1]).toBeCloseTo(heights[0], 9);
  }
});

test.each(["thirteen-moment", "third-order", "chyqmom"])(
  "%s keeps a jet whole on a rough wall, and tells where it lands",
  async (method) => {
    const set = { "scheme.order": 1, parameters: { normal: 1, tangential: 0.8 } },
      { fields, boundaries } = await runCase("thirteen-wall-bounce", { ...set, method });
    expect(l1Error(fields.density, (await runCase("thirteen-wall-bounce", set)).fields.density)).toBeLessThan(1e-3);
    expect(sum(boundaries.ymin.mass_flux) / 50).toBeCloseTo(0.1, 4);
    expect(sum(boundaries.ymin.mass_flux.map((flux, face) => flux * boundaries.ymin.x[face])) / 5).toBeCloseTo(0.36, 1);
  },
);

test("slopes on the velocities too sharpen a jet that drag bends", async () => {
  const reference = await runCase("thirteen-channel-drag", { "parameters.diameter": 0.08e-3, method: PARTICLES }),
    errors = [];
  for (const scheme of [{ order: 1 }, { order: 2 }, { order: 2, velocity_slopes: true }]) {
    const result = await runCase("thirteen-channel-drag", { "parameters.diameter": 0.08e-3, scheme });
    expect(massDefect(result)).toBeLessThan(1e-11);
    errors.push(l1Error(result.fields.density, reference.fields.density));
  }
  expect(Math.max(errors[1], errors[2])).toBeLessThan(0.7 * errors[0]);
  expect(errors[2]).not.toBe(errors[1]);
});

test("HyQMOM with the kinetic flux, at either order, nears the exact solution", async () => {
  for (const order of [1, 2])
    expect(
      (
        await runCase(
          "hyqmom-riemann",
          { "method.n": 8, "method.flux": "kinetic", "mesh.cells": 200, "scheme.order": order },
          { exact: true },
        )
      ).errors.density,
    ).toBeLessThan(0.04);
});

test("the collision times of spheres are those of their formulas", async () => {
  const times = {
    "dilute-spheres": 1e-3 / (6 * Math.sqrt(3) * 0.1),
    "dense-spheres": (Math.sqrt(Math.PI) * 1e-3) / ((12 * 0.1 * 1.9) / (2 * 0.9 ** 3)),
  };
  for (const [time, value] of Object.entries(times)) {
    const rest = {
      initial: [{ density: 0.1, variance: [1.5, 0.5] }],
      particles: { diameter: 1e-3 },
      collisions: { model: "bgk", time },
      time: { end: value },
    };
    expect((await solve("third-order", [1], "periodic", rest)).fields.variance_x[0]).toBeCloseTo(1 + 0.5 / Math.E, 10);
  }
});

describe("particles", () => {
  test("give the exact free streaming of warm and cold data within their noise, and depend on the seed", async () => {
    const solveWith = (seed: number) =>
      runCase(
        "hyqmom-riemann",
        { method: { name: "particles", per_cell: 4000 }, "mesh.cells": 50, "time.end": 0.3, seed },
        { exact: true },
      );
    const [first, second] = [await solveWith(1), await solveWith(2)];
    expect(first.errors.density).toBeLessThan(0.02);
    expect(first.errors.moment_2).toBeLessThan(0.03);
    expect(first.fields.density).not.toEqual(second.fields.density);
  });

  test("fold a smooth cold flow without breaking it into strips", async () => {
    const { fields } = await solve("particles", [100], "outflow", {
      initial: [{ density: 1, velocity: "x - 0.5" }],
      time: { end: 0.6 },
    });
    expect(
      largestGap(
        fields.density,
        range(100).map(() => 1 / 1.6),
      ),
    ).toBeLessThan(0.01);
  });

  test("from two warm inlets make the whole Maxwellian", async () => {
    const stream = { density: 2, velocity: [0.3, 1], variance: [1, 0.5], covariance: { xy: 0.4 } },
      inlet = { type: "inflow", ...stream };
    const { fields } = await solve({ name: "particles", per_cell: 10_000 }, [4], inlet, {
      initial: [stream],
      time: { end: 3 },
    });
    const means = ["density", "velocity_x", "velocity_y", "variance_x", "variance_y", "covariance_xy"].map(
      (name) => sum(fields[name]) / 4,
    );
    expect(largestGap(means, [2, 0.3, 1, 1, 0.5, 0.4])).toBeLessThan(0.04);
  });

  test("cool and relax by collisions as the moments do, and keep their momentum", async () => {
    const { fields, history } = await runCase("chyqmom-bgk", { method: { name: "particles", per_cell: 40_000 } });
    expect(history.momentum_x.at(-1)).toBeCloseTo(history.momentum_x[0], 10);
    expect(fields.temperature[0]).toBeCloseTo(0.909, 1);
    expect(Math.abs(fields.covariance_xy[0] - 0.4 * 0.3688)).toBeLessThan(0.02);
  });

  test("give the same bits with either build, on two threads and across a checkpoint", async () => {
    const input = box({ name: "particles", per_cell: 9 }, [9, 7, 5], "wall", {
      initial: [{ density: "1 + x", velocity: ["y", 0, 0.2], variance: 0.1 }],
      boundaries: {
        xmin: { type: "inflow", density: 1, velocity: [1, 0, 0], variance: 0.2 },
        xmax: "zero-gradient",
        zmin: "periodic",
        zmax: "periodic",
      },
      gas: { velocity: ["sin(y + t)", (x) => x, 0] },
      drag: { law: "schiller-naumann", time: 0.3, reynolds: 20 },
      collisions: { model: "es-bgk", time: "0.2 / density", restitution: 0.8 },
      time: { end: 0.3 },
    });
    const expected = await run(input, { threads: 1 }),
      begun = await createSimulation(input, { kernels: "scalar" });
    for (let step = 0; step < 2; step++) begun.step();
    const resumed = await run(input, { threads: 2, alwaysSplit: true, resume: begun.checkpoint() });
    expect([resumed.particles, resumed.fields, resumed.boundaries]).toEqual([
      expected.particles,
      expected.fields,
      expected.boundaries,
    ]);
  });

  test("stop with advice when their store is full, and keep their last state", async () => {
    const simulation = await createSimulation(
      box({ name: "particles", per_cell: 10, capacity: 55 }, [10], "wall", {
        boundaries: { xmin: { type: "inflow", density: 1, velocity: 1 } },
      }),
    );
    expect(() => range(20).forEach(() => simulation.step())).toThrow("Raise method.capacity");
    expect(simulation.diagnostics.mass).toBeCloseTo(simulation.time, 12);
  });
});

test.each([
  [
    "hyqmom",
    {},
    "hyqmom cannot do this case: it has one velocity component, and the case has 2. Use monokinetic, relaxation, two-node, thirteen-moment, third-order, chyqmom, multi-gaussian, gaussian-eqmom, level-set or particles",
  ],
  [
    "two-node",
    { collisions: { model: "bgk", time: 1 } },
    "Use relaxation, third-order, chyqmom, multi-gaussian, gaussian-eqmom or particles",
  ],
  ["particles", { initial: [{ moments: [1, 0, 0] }] }, "given by its moments"],
  [
    "thirteen-moment",
    { initial: [{ moments: [1, 0, 0, 1, "2*x", 1, 0, 0] }] },
    "initial[0].moments[4]: moment_1_1 = 1.25 is not realizable: the covariance is indefinite in cell (2, 0) at x = 0.625",
  ],
  [
    "chyqmom",
    { initial: [{ moments: [1, 0, 0, 1, 0, 1, 0, 0, 3, "y"] }] },
    "moment_0_4 = 0.125 is not realizable with the lower moments in cell (0, 0)",
  ],
  [
    "chyqmom",
    { initial: [{ density: 1, variance: 1, covariance: { xy: "4*y" } }] },
    "initial[0].covariance: is not positive semi-definite in cell (0, 1)",
  ],
  ["chyqmom", { initial: [{ density: 1, velocity: [1] }] }, "initial[0].velocity: expected 2 components"],
  ["chyqmom", { initial: [{ density: 1, velocity: [1e200, 0] }] }, "overflow in cell (0, 0)"],
  [
    "chyqmom",
    { initial: [{ density: 1, velocity: [1, 1] }], time: { end: 1, dt: 0.2 } },
    "time.dt = 0.2 is above the stable limit of 0.125",
  ],
  [
    "chyqmom",
    { boundaries: { xmin: { type: "inflow", density: "y - 0.5", velocity: [1, 0] } } },
    "boundaries.xmin.density: must not be negative, but is -0.375 in the face at x = 0, y = 0.125",
  ],
  ["chyqmom", { boundaries: { xmin: "inflow" } }, "needs a density and a velocity"],
  ["chyqmom", { boundaries: { xmin: { type: "wall", restitution: 1.1 } } }, "restitution: must be at most 1"],
  [
    "chyqmom",
    { boundaries: { xmin: { type: "outflow", restitution: 1 } } },
    "this key belongs to wall, not to outflow",
  ],
  ["chyqmom", { drag: "stokes" }, "drag.time: give it, or particles.diameter"],
  [
    "chyqmom",
    { drag: { law: "stokes", time: 1 }, gas: { velocity: ["sqrt(x - 0.5)", 0] } },
    "gas.velocity[0]: is not finite in cell (0, 0)",
  ],
  [
    "chyqmom",
    { collisions: { model: "es-bgk", time: 1, prandtl: 0.4 } },
    "below 0.5 the target covariance could be indefinite",
  ],
  [
    "chyqmom",
    { initial: [{ density: 1, variance: 1 }], collisions: { model: "bgk", time: "0.5 - x" } },
    "collisions.time is negative or not a number in cell (2, 0)",
  ],
  [{ name: "third-order", order: ["x", "x"] }, {}, "expected each of x, y once"],
])("a case that cannot be run says why (%#)", async (method, rest, message) => {
  await expect(solve(method, [4, 4], "wall", rest)).rejects.toThrow(message);
});

test("an inlet that points outward, and a gas without drag, get warnings", async () => {
  const { warnings, fields } = await solve("two-node", [4], "outflow", {
    gas: { velocity: 1 },
    boundaries: { xmin: { type: "inflow", density: 1, velocity: -1 } },
  });
  expect([warnings, largest(fields.density)]).toEqual([
    [expect.stringContaining("no drag"), expect.stringContaining("Nothing enters through xmin")],
    0,
  ]);
});

test.each(ON_A_LINE)("%s needs the gas only inside the mesh", async (method) => {
  const { diagnostics } = await run({
    solver: "kinetic",
    method,
    mesh: { x: [0, 1], cells: [20] },
    initial: [{ density: 1, variance: 1 }],
    boundaries: { xmin: "wall", xmax: "wall" },
    gas: { velocity: "sqrt(x * (1 - x))" },
    drag: { law: "stokes", time: 1 },
    time: { end: 0.05 },
  });
  expect(diagnostics.mass).toBeCloseTo(1, 10);
});
