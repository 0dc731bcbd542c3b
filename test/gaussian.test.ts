// The Gaussian methods beyond their papers' cases: edges, bad input, and properties of random data.
import fc from "fast-check";
import { createSimulation, run } from "spume";
import { closure, invert, invertBatch, momentExponents, reconstruct } from "spume/moments";
import { describe, expect, test } from "vitest";
import { caseFile } from "./support/cases.js";
import { spume } from "./support/command.js";
import { l1Error, massDefect } from "./support/flows.js";
import { gaussiansOf, mixtureMoment, normalMoment } from "./support/gaussians.js";
import { atomMoments, bitsOf, largest, largestGap, range, sum } from "./support/numbers.js";

const METHODS = ["gaussian-eqmom", "multi-gaussian"] as const;
const A = { method: "gaussian-eqmom" } as const;
const within = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((n) => low + ((high - low) * n) / 1e6);
const PERIODIC = { xmin: "periodic", xmax: "periodic" },
  BOX = { ...PERIODIC, ymin: "periodic", ymax: "periodic" };
const LINE = { solver: "kinetic", mesh: { x: [0, 1], cells: [40] }, boundaries: PERIODIC, time: { end: 0.3 } },
  PLANE = { ...LINE, mesh: { x: [0, 1], y: [0, 1], cells: [12, 12] }, boundaries: BOX };
const solve = (input) => run(input, { threads: 1 });

describe("the inversions", () => {
  test("two Gaussians come back, in any units", () => {
    const unit = fc.constantFrom(1, 1e-12, 1e12);
    fc.assert(
      fc.property(
        within(1e-3, 1),
        within(-2, 2),
        within(0.3, 3),
        within(0, 1),
        unit,
        unit,
        (weight, u, gap, variance, speed, mass) => {
          const moments = range(5).map(
            (k) => mass * speed ** k * (weight * normalMoment(k, u, variance) + normalMoment(k, u + gap, variance)),
          );
          const { status, weights, abscissas, covariances } = invert(moments, A);
          const found = [
            ...weights.map((w) => w / mass),
            ...abscissas.map(([x]) => x / speed),
            covariances[0][0] / speed ** 2,
          ];
          expect(status).toBe("ok");
          expect(largestGap(found, [weight, 1, u, u + gap, variance])).toBeLessThan(1e-6);
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  test.each(METHODS)("%s turns any cloud into Gaussians that keep its moments to second order", (method) => {
    const exponents = momentExponents({ method, dimensions: 2 }),
      variance = fc.oneof(fc.constant(0), within(0, 0.5));
    const stream = fc.tuple(within(1e-3, 1), within(-1, 1), within(-1, 1), variance, variance, within(-1, 1));
    fc.assert(
      fc.property(
        fc.array(stream, { minLength: 1, maxLength: 5 }),
        fc.boolean(),
        fc.boolean(),
        (streams, turned, limited) => {
          const cloud = streams.map(([weight, u, v, xx, yy, r]) => ({
            weight,
            mean: [u, v],
            covariance: [xx, r * Math.sqrt(xx * yy), yy],
          }));
          const moments = exponents.map((powers) => mixtureMoment(cloud, powers)),
            options = { method, order: turned ? [1, 0] : [0, 1], limiter: limited ? ([6, 8] as const) : undefined };
          const fit = reconstruct(moments, options);
          expect(["ok", "reduced"]).toContain(fit.status);
          expect(
            Math.min(
              ...fit.weights,
              ...fit.covariances.flatMap(([xx, xy, yy]) => [xx, yy, xx * yy * (1 + 1e-12) - xy * xy]),
            ),
          ).toBeGreaterThanOrEqual(0);
          expect(
            largestGap(
              exponents.slice(0, 6).map((powers) => fit.moment(powers)),
              moments.slice(0, 6),
            ),
          ).toBeLessThan(1e-8);
          expect(invert(moments, { ...options, kernels: "scalar" })).toEqual(invert(moments, options));
        },
      ),
      { seed: 2, numRuns: 300 },
    );
  });

  test("bad data gives a status, and a set gets the same bits alone and in a batch", () => {
    const sets = [
      [[1, 0, 1, 0, 3], "ok", 5],
      [[2, 6, 18, 54, 162], "ok", 5],
      [atomMoments([0.3, 0.7], [-1, 2], 5), "ok", 5],
      [[1, 0, 1, 0, 4], "reduced", 4],
      [[1, 0, 1, 1, 1.5], "unrealizable", 4],
      [[1, 2, 1, 0, 3], "unrealizable", 2],
      [[-1, 0, 1, 0, 3], "unrealizable", 0],
      [[0, 0, 0, 0, 0], "empty", 0],
      [[1, 0, 1, 0, NaN], "invalid", 0],
      [[1, 0, 1, Infinity, 3], "invalid", 0],
    ] as const;
    const batch = invertBatch(
      sets.flatMap(([moments]) => moments),
      { ...A, momentCount: 5 },
    );
    for (const [index, [moments, status, momentsUsed]] of sets.entries()) {
      const alone = invertBatch(moments, { ...A, momentCount: 5 });
      expect([batch.status[index], batch.momentsUsed[index]], String(moments)).toEqual([status, momentsUsed]);
      for (const key of ["weights", "abscissas", "covariances"] as const) {
        expect(alone[key].every(Number.isFinite)).toBe(true);
        expect(bitsOf(batch[key].slice(2 * index, 2 * index + 2))).toEqual(bitsOf(alone[key]));
      }
    }
  });

  test("the density and the dual quadrature are those of the Gaussians", () => {
    const cloud = [
      { weight: 1, mean: [-1, 0.5], covariance: [0.2, 0.1, 0.3] },
      { weight: 2, mean: [1, -0.4], covariance: [0.2, 0.1, 0.3] },
    ];
    const options = { method: "multi-gaussian", order: [1, 0] } as const,
      fit = reconstruct(
        momentExponents({ ...options, dimensions: 2 }).map((powers) => mixtureMoment(cloud, powers)),
        options,
      );
    const grid = range(60 * 60).map((n) => [((n % 60) - 30) / 6, (Math.floor(n / 60) - 30) / 6]),
      { weights, abscissas } = fit.quadrature(4),
      exact = mixtureMoment(cloud, [4, 3]);
    expect(sum(grid.map(([u, v]) => fit.density([u, v]) * u ** 4 * v ** 3)) / 36).toBeCloseTo(exact, 6);
    expect(sum(abscissas.map(([u, v], i) => weights[i] * u ** 4 * v ** 3))).toBeCloseTo(exact, 8);
    expect(mixtureMoment(gaussiansOf(fit), [4, 3])).toBeCloseTo(exact, 8);
    expect(reconstruct([2, 0, 2, 0, 6], A).density([0])).toBeCloseTo(2 / Math.sqrt(2 * Math.PI), 12);
  });

  test.each([
    [() => invert([1, 0, 1], A), "takes 5, 16 moments in 1 or 2 dimensions, not 3"],
    [() => invert([1, 0, 1, 0, 3], { ...A, limiter: [4, 3] }), "limiter[1] must be a finite number above 4"],
    [() => invert([1, 0, 1, 0, 3], { ...A, limiter: 3 }), "two speeds"],
    [() => momentExponents({ ...A, dimensions: 3 }), "from 1 to 2"],
    [() => closure([1, 0, 1], A), "five moments"],
    [() => closure([1, 0, 1, 1, 1.5], A), "order 4 is the first that fails"],
    [() => reconstruct([0, 0, 0, 0, 0], A).speeds(), "the status is empty"],
    [() => reconstruct([1, 0, 1, 0, 3], A).moment([1, 1]), "each of the 1 variables"],
  ])("bad arguments throw: %#", (call, message) => expect(call).toThrow(message));

  test("the command line prints the covariances", () => {
    const flags = ["--method", "gaussian-eqmom", "--limiter", "3,4"],
      [header, row] = spume(["invert", "-", ...flags], undefined, "1,0,1,0.01,4\n").stdout.split("\n");
    expect(header).toMatch(/abscissa_2_x,covariance_1_xx,covariance_2_xx$/);
    expect(Number(row.split(",").at(-1))).toBeCloseTo(0.9975, 10);
  });
});

describe.each(METHODS)("%s", (method) => {
  test("conserves mass, momentum and energy, and stays realizable, from any streams", async () => {
    const variance = fc.oneof(fc.constant(0), within(0, 0.2)),
      stream = fc.tuple(within(0.2, 0.8), within(1e-3, 1), within(-1, 1), within(-1, 1), variance);
    await fc.assert(
      fc.asyncProperty(
        fc.array(stream, { minLength: 1, maxLength: 4 }),
        fc.constantFrom(0, 1, 2),
        fc.constantFrom(1, 2),
        async (streams, shape, order) => {
          const initial = streams.map(([place, density, u, v, variance]) => ({
            where: `abs(x - ${place}) < 0.2 and y < ${place}`,
            density,
            velocity: shape ? [u, v] : [u],
            variance,
          }));
          const { history, fields } = await solve({
            ...(shape > 1 ? PLANE : LINE),
            method,
            initial,
            scheme: { order },
            time: { end: 0.3, cfl: 1 },
          });
          for (const name of ["mass", "momentum_x"])
            expect(Math.abs(history[name].at(-1) - history[name][0])).toBeLessThan(1e-13);
          expect(Math.abs(history.energy.at(-1) - history.energy[0])).toBeLessThan(1e-6);
          expect(Math.min(...history.min_density)).toBeGreaterThan(-1e-15);
          const [skewness, kurtosis] = [3, 4].map((k) => fields[`standardized_${k}`] ?? fields[`standardized_${k}_x`]);
          const outside = fields.density.filter(
            (own, i) => own > 1e-4 && fields.variance_x[i] > 1e-4 && kurtosis[i] < 0.99 * (1 + skewness[i] ** 2),
          );
          if (shape === 0) expect(outside).toHaveLength(0);
        },
      ),
      { seed: 3, numRuns: 20 },
    );
  });

  test("with walls, an inlet, gravity and drag, other units give the same flow", async () => {
    const scaled = (speed: number, density: number) =>
      solve({
        ...LINE,
        method,
        boundaries: {
          xmin: { type: "inflow", density, velocity: [speed], variance: 0.05 * speed ** 2 },
          xmax: { type: "wall", restitution: 0.7, sticking: 0.2 },
        },
        gravity: [0.3 * speed ** 2],
        drag: { law: "schiller-naumann", time: 8 / speed, reynolds: 20 / speed },
        time: { end: 2 / speed },
      });
    const [unit, other] = [await scaled(1, 1), await scaled(2 ** -20, 2 ** 40)];
    expect(other.steps).toBe(unit.steps);
    expect(
      l1Error(
        other.fields.density.map((own) => own / 2 ** 40),
        unit.fields.density,
      ),
    ).toBeLessThan(1e-6);
    expect(massDefect(unit)).toBeLessThan(1e-13);
    expect(unit.diagnostics.mass_out).toBeGreaterThan(0.1);
  });

  test.each([1, 2])("a gas at rest between walls, or fed by inlets, stays so at order %i", async (order) => {
    const gas = { density: 2, variance: [0.3, 0.1] },
      inlet = { type: "inflow", ...gas };
    const boundaries = { xmin: "wall", xmax: inlet, ymin: inlet, ymax: "wall" },
      { fields, steps } = await solve({ ...PLANE, method, initial: [gas], boundaries, scheme: { order } });
    expect(steps).toBeGreaterThan(5);
    expect(largest(fields.density.map((own) => Math.abs(own - 2)))).toBeLessThan(1e-9);
  });

  test("two cold beams cross as passive scalars do, and second order is sharper", async () => {
    const bump = (centre: number) => `exp(-(x - ${centre})^2/0.01)`,
      initial = [1, -1].map((u) => ({ density: bump(0.5 - 0.2 * u), velocity: [u] })),
      input = { ...LINE, mesh: { x: [0, 1], cells: [100] }, initial, time: { end: 0.4, dt: 0.002 } };
    const errors = [];
    for (const order of [1, 2]) {
      const { fields } = await solve({ ...input, method, scheme: { order } });
      errors.push(l1Error(fields.density, (await solve({ ...input, method, time: { end: 0 } })).fields.density));
      if (order === 1)
        expect(l1Error(fields.density, (await solve({ ...input, method: "two-node" })).fields.density)).toBeLessThan(
          1e-5,
        );
    }
    expect(errors[1]).toBeLessThan(0.5 * errors[0]);
  });

  const STREAMS = [
    { density: 1, velocity: [1, 0.5], variance: 0.05 },
    { density: 2, velocity: [-0.5, -1], variance: 0.05 },
  ];
  const UNIFORM = { ...LINE, mesh: { x: [0, 1], cells: [1] }, method, initial: STREAMS, time: { end: 0.5, dt: 0.01 } };

  test("Stokes drag is exact, and stiff drag leaves a cold cell at the gas velocity", async () => {
    const input = { ...UNIFORM, gas: { velocity: [0.2, 0.1] }, gravity: [0, -1] },
      { fields } = await solve({ ...input, drag: { law: "stokes", time: 1 } }),
      kept = Math.exp(-0.5);
    const exact = STREAMS.map(({ density, velocity }) => ({
      weight: density,
      mean: [0.2, -0.9].map((terminal, i) => terminal + kept * (velocity[i] - terminal)),
      covariance: [0.05 * kept ** 2, 0, 0.05 * kept ** 2],
    }));
    for (const powers of momentExponents({ method, dimensions: 2 }).slice(0, method === "multi-gaussian" ? 15 : 6))
      expect(fields[`moment_${powers.join("_")}`][0]).toBeCloseTo(mixtureMoment(exact, powers), 6);
    const stiff = (await solve({ ...input, drag: { law: "stokes", time: 1e-12 } })).fields;
    expect(largestGap([stiff.velocity_x[0], stiff.velocity_y[0], stiff.temperature[0]], [0.2, 0.1, 0])).toBeLessThan(
      1e-11,
    );
  });

  test.each(["schiller-naumann", "wen-yu"])("%s drag slows the streams as it does particles", async (law) => {
    const initial = STREAMS.map((stream) => ({ ...stream, density: stream.density / 20 })),
      input = { ...UNIFORM, initial, drag: { law, time: 4, reynolds: 300 } };
    const own = (await solve(input)).diagnostics,
      tracked = (await solve({ ...input, method: { name: "particles", per_cell: 4000 } })).diagnostics;
    for (const name of ["momentum_y", "energy"]) expect(Math.abs(own[name] / tracked[name] - 1)).toBeLessThan(0.05);
  });

  test("collisions lead to a Maxwellian of the same energy", async () => {
    const { fields, history } = await solve({ ...UNIFORM, collisions: { model: "bgk", time: 0.01 } });
    expect(history.energy.at(-1)).toBeCloseTo(history.energy[0], 10);
    expect(
      largestGap([fields.standardized_4_y[0], fields.covariance_xy[0], fields.kernel_share_x[0]], [3, 0, 1]),
    ).toBeLessThan(1e-6);
  });

  test("sides, sources and second order give the same bits with either build, on two threads and across a checkpoint", async () => {
    const input = {
      ...PLANE,
      method,
      scheme: { order: 2 },
      initial: [{ ...STREAMS[1], where: "x > 0.5" }],
      boundaries: {
        ...BOX,
        xmin: { type: "inflow", ...STREAMS[0], density: "1 + t" },
        xmax: { type: "wall", restitution: 0.5 },
      },
      gas: { turbulence: { speed: 0.3, modes: 2 } },
      drag: { law: "schiller-naumann", time: 1, reynolds: 50 },
      collisions: { model: "bgk", time: 0.5 },
    };
    const after = async (steps: number, options = {}) => {
      const simulation = await createSimulation(input, { threads: 1, ...options });
      for (let step = 0; step < steps; step++) simulation.step();
      const state = { fields: { ...simulation.fields }, resume: simulation.checkpoint() };
      simulation.dispose();
      return state;
    };
    const { resume } = await after(5, { kernels: "scalar", threads: 2, alwaysSplit: true });
    expect((await after(5, { resume })).fields).toEqual((await after(10)).fields);
  });

  test("a vacuum cell keeps its mass, and does not set the step", async () => {
    const initial = [
      { where: "x < 0.5", density: 1 },
      { where: "x > 0.5", density: 1e-13, velocity: [1e3] },
    ];
    const { steps, fields } = await solve({ ...LINE, method, initial });
    expect([steps, fields.density[30]]).toEqual([1, 1e-13]);
  });

  test.each([
    [{ components: 3 }, "at most two velocity components, and the case has 3. Use monokinetic"],
    [{ method: { name: method, limiter: [4, 3] } }, "method.limiter: its second speed must be above its first"],
    [{ method: { name: method, limiter: "off" } }, "method.limiter"],
    [{ method: { name: method, limiter: 3 } }, "expected a list of 2 entries"],
    [{ scheme: { order: 2, velocity_slopes: true } }, "scheme.velocity_slopes"],
    [{ initial: [{ moments: [1, 0, 1, 1, 1.5] }] }, "moment_4 = 1.5 is not realizable"],
    [{ time: { end: 1, dt: 0.1 } }, "above the stable limit"],
  ])("refuses %j", (change, message) =>
    expect(solve({ ...LINE, method, initial: [{ density: 1, variance: 1 }], ...change })).rejects.toThrow(message),
  );
});

test("without the limiter a collapsing step stops the run, and names the remedy", async () => {
  const input = {
    ...LINE,
    method: { name: "gaussian-eqmom", limiter: "none" },
    initial: [{ moments: [1, 0, 1, 2e-6, 1e4] }],
  };
  await expect(solve(input)).rejects.toThrow(/collapsed .* method.limiter/);
  expect((await solve({ ...input, method: "gaussian-eqmom" })).steps).toBeLessThan(400);
});

test("a fixed step that only the later sweep refuses leaves the state as it was", async () => {
  const initial = [{ density: "1 + x", velocity: [0.1, 5] }],
    simulation = await createSimulation({ ...PLANE, method: "gaussian-eqmom", initial, time: { end: 1, dt: 0.1 } }),
    before = simulation.fields.density.slice();
  expect(() => simulation.step()).toThrow("speeds up to 5");
  expect(simulation.fields.density).toEqual(before);
  simulation.dispose();
});

test.each(METHODS)("%s on a line keeps its bits while a front passes from one thread to another", async (method) => {
  const input = caseFile("gaussian-eqmom-oblique-streams", { "method.name": method, "time.end": 0.05 });
  expect(await run(input, { threads: 2, alwaysSplit: true })).toEqual(await run(input, { threads: 1 }));
});

test("more nodes bring the flux of multi-gaussian nearer to the half-range one", async () => {
  const density = async (method) =>
    (await solve(caseFile("gaussian-eqmom-riemann", { method, "mesh.cells": [60], time: { end: 0.3, dt: 0.004 } })))
      .fields.density;
  const exact = await density("gaussian-eqmom"),
    errors = [];
  for (const nodes of [3, 4, 8]) errors.push(l1Error(await density({ name: "multi-gaussian", nodes }), exact));
  expect(errors[2]).toBeLessThan(0.7 * Math.min(errors[0], errors[1]));
});

describe("frozen turbulence", () => {
  const MESH = { x: [-1, 1], y: [2, 3], cells: [48, 24] };
  const field = async (turbulence, change = {}) =>
    (
      await solve({
        ...PLANE,
        mesh: MESH,
        method: "monokinetic",
        initial: [{ density: 1 }],
        gas: { turbulence: { entrainment: 1, ...turbulence } },
        time: { end: 0 },
        ...change,
      })
    ).fields;

  test("has the speed that is asked for, no mean and no divergence, and follows its own seed", async () => {
    const { velocity_x: u, velocity_y: v } = await field({ speed: 3, modes: 2 });
    const difference = (own, cell: number, step: number, period: number) =>
      own[cell - (cell % period) + ((cell + step) % period)] -
      own[cell - (cell % period) + ((cell + period - step) % period)];
    const along = u.map((_, cell) => difference(u, cell, 1, 48));
    expect(Math.sqrt(sum(u.map((own, i) => own * own + v[i] ** 2)) / (2 * u.length))).toBeCloseTo(3, 10);
    expect(Math.abs(sum(u)) + Math.abs(sum(v))).toBeLessThan(1e-10);
    expect(largest(along.map((own, cell) => own + difference(v, cell, 48, 48 * 24)))).toBeLessThan(
      0.02 * largest(along),
    );
    expect((await field({ speed: 3, modes: 2 }, { seed: 9 })).velocity_x).toEqual(u);
    expect(largestGap((await field({ speed: 3, modes: 2, seed: 9 })).velocity_x, u)).toBeGreaterThan(1);
  });

  test("adds to an expression as to a function, in the cells, at inlets and for every method", async () => {
    const moved = (speed, method: string) =>
      field(
        { speed: 0.2 },
        {
          method,
          gas: { velocity: [speed, 0], turbulence: { speed: 0.2, modes: 2, entrainment: 0.5 } },
          boundaries: { ...BOX, xmin: { type: "inflow", density: 1, velocity: [speed, 0] }, xmax: "outflow" },
          drag: { law: "stokes", time: 0.01 },
          time: { end: 0.04, dt: 0.004 },
        },
      );
    const expression = await moved("y/3", "gaussian-eqmom");
    expect(largestGap((await moved((_, y) => y / 3, "gaussian-eqmom")).velocity_y, expression.velocity_y)).toBeLessThan(
      1e-9,
    );
    expect(largest(expression.velocity_y)).toBeGreaterThan(0.2);
    for (const method of ["chyqmom", "particles"])
      expect(largestGap((await moved("y/3", method)).velocity_y, expression.velocity_y)).toBeLessThan(0.05);
  });

  test.each([
    [{}, {}, "gas.turbulence: give its strength"],
    [{ speed: 1, time: 1 }, {}, "give its strength as one of"],
    [{ speed: 1, modes: 100 }, {}, "the most is 20000"],
    [{ speed: 1, phase: "c" }, {}, 'gas.turbulence.phase: unknown name "c"'],
    [{ speed: 1, phase: "1/a" }, {}, "is not finite for a = 0 and b = 1"],
    [{ speed: 1, phase: "a", seed: 2 }, {}, "nothing is random"],
    [{ speed: 1, dissipation_length: 1e3 }, {}, "no energy"],
    [{ speed: 1 }, LINE, "needs a mesh with x and y"],
  ])("refuses %j", (turbulence, change, message) => expect(field(turbulence, change)).rejects.toThrow(message));
});
