// The relaxation method on problems beyond its paper's.
import fc from "fast-check";
import { compare, createSimulation, run } from "spume";
import { describe, expect, test } from "vitest";
import { exactRiemann } from "../src/solvers/exact-riemann.js";
import { between } from "./support/arbitraries.js";
import { caseFile, runCase } from "./support/cases.js";
import { centroid, l1Error, massDefect } from "./support/flows.js";
import { centres, largest, largestGap, range } from "./support/numbers.js";

const SIDES = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];
const KINDS = [{ mode: "hybrid" }, { mode: "ggd" }, { mode: "pgd" }, { flux: "bouchut" }];

/** A case on the unit line, square or cube, with the same side all round unless `boundaries` says otherwise. */
function box(options, cells: number[], side, { boundaries = {}, ...rest }) {
  return {
    solver: "kinetic",
    method: { name: "relaxation", ...options },
    mesh: { ...Object.fromEntries(cells.map((_, axis) => ["xyz"[axis], [0, 1]])), cells },
    time: { end: 1 },
    boundaries: { ...Object.fromEntries(SIDES.slice(0, 2 * cells.length).map((name) => [name, side])), ...boundaries },
    ...rest,
  };
}
const solve = (...parts: Parameters<typeof box>) => run(box(...parts), { threads: 1, exact: true });

test("random clouds keep their mass, momentum and energy, and stay positive, in any dimension", async () => {
  const cloud = fc.record({
    from: between(0, 0.6),
    density: between(0.01, 3),
    velocity: fc.array(between(-1, 1), { minLength: 3, maxLength: 3 }),
    variance: fc.constantFrom(0, 0.2),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(cloud, { minLength: 1, maxLength: 4 }),
      fc.constantFrom(...KINDS),
      fc.constantFrom([30], [13, 9], [6, 5, 4]),
      fc.constantFrom({ order: 1 }, { order: 2 }, { order: 2, limiter: "superbee" }),
      fc.constantFrom("periodic", "wall"),
      async (clouds, kind, cells, scheme, side) => {
        const initial = clouds.map(({ from, velocity, ...rest }) => ({
          where: `${from} < x < ${from} + 0.4 and y < 0.7`,
          velocity: velocity.slice(0, cells.length),
          ...rest,
        }));
        const { history, diagnostics } = await solve(kind, cells, side, { initial, scheme, time: { end: 0.4 } }),
          kept = ["mass"];
        if (side === "periodic") kept.push("momentum_x");
        if (kind.mode === "ggd" && diagnostics.repaired_states === 0) kept.push("energy");
        for (const name of kept) expect(history[name].at(-1)).toBeCloseTo(history[name][0], 8);
        expect(Math.min(...history.min_density)).toBeGreaterThanOrEqual(0);
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});

test("the defaults suit any scale of density and speed", async () => {
  const scaled = (mass: number, speed: number) =>
    solve({}, [100], "outflow", {
      initial: [
        { where: "x < 0.3", density: mass, variance: speed * speed },
        { where: "x > 0.6", density: 2 * mass, velocity: `-${speed} * x` },
      ],
      scheme: { order: 2 },
      time: { end: 0.0625 / speed },
    });
  const { fields } = await scaled(1, 1);
  expect(new Set(fields.has_pressure).size).toBe(2);
  for (const [mass, speed] of [
    [2 ** -200, 2 ** -40],
    [2 ** 200, 2 ** 40],
  ]) {
    const own = (await scaled(mass, speed)).fields;
    expect([own.has_pressure, own.density.map((value) => value / mass)]).toEqual([fields.has_pressure, fields.density]);
  }
});

test("with the method alone changed, it is the Euler limit of a collisional case", async () => {
  const set = { boundaries: { xmin: "zero-gradient", xmax: "zero-gradient" }, "collisions.time": 0 },
    { fields, exact } = await runCase("qmom3-riemann-euler", { ...set, method: "relaxation" }, { exact: true }),
    closure = await runCase("qmom3-riemann-euler", set);
  expect(l1Error(fields.density, exact.density)).toBeLessThan(0.015);
  expect(l1Error(fields.temperature, closure.fields.temperature)).toBeLessThan(0.02);
  const { reference, methods } = await compare(caseFile("twonode-packets", { "time.end": 0.1 }), {
    methods: ["relaxation"],
    threads: 1,
  });
  expect([reference.method, methods[0].status]).toEqual(["exact", "done"]);
});

test("a tube along any axis gives the same flow", async () => {
  const lines = [];
  for (const [axis, name] of ["x", "y", "z"].entries()) {
    const initial = [
        { density: `${name} < 0.5 ? 1 : 0.2`, variance: 1, velocity: range(3).map((i) => (i - axis + 3) % 3) },
      ],
      boundaries = { [`${name}min`]: { type: "wall", tangential_restitution: 0.5 }, [`${name}max`]: "outflow" },
      cells = range(3).map((i) => (i === axis ? 40 : 1));
    lines.push(
      (await solve({}, cells, "periodic", { initial, boundaries, time: { end: 0.2, dt: 0.002 } })).fields.pressure,
    );
  }
  expect(Math.max(largestGap(lines[0], lines[1]), largestGap(lines[0], lines[2]))).toBeLessThan(1e-12);
});

describe("the equation of state", () => {
  test("gives the built-in gas when it is written out, with or without its speed of sound", async () => {
    const { fields } = await runCase("relax-sod-hybrid"),
      pressure = "(gamma - 1) * density * energy";
    for (const law of [{ pressure }, { pressure, sound_speed: "sqrt(gamma * (gamma - 1) * energy)" }]) {
      const own = await runCase("relax-sod-hybrid", { "method.equation_of_state": law });
      expect(largestGap(own.fields.density, fields.density)).toBeLessThan(1e-6);
    }
  });

  test("of stiffened water follows the exact solution", async () => {
    const water = { density: 1000, velocity: 0, gamma: 4.4, stiffening: 6e8 },
      solution = exactRiemann({ ...water, pressure: 1e9 }, { ...water, pressure: 1e5 });
    const result = await solve(
      { gamma: 4.4, equation_of_state: { pressure: "3.4 * density * energy - 4.4 * 6e8" } },
      [400],
      "zero-gradient",
      {
        initial: [{ density: 1000, variance: "2 * ((x < 0.5 ? 1e9 : 1e5) + 4.4 * 6e8) / 3400" }],
        scheme: { order: 2 },
        time: { end: 1e-4 },
      },
    );
    const exact = centres(result).map((x) => solution.at((x - 0.5) / 1e-4).pressure);
    expect(l1Error(result.fields.pressure, exact)).toBeLessThan(0.01);
  });

  test("of the density alone acts on a cold start: shallow water breaks a dam", async () => {
    const result = await solve({ equation_of_state: { pressure: "density^2 / 2" } }, [400], "zero-gradient", {
      initial: [{ where: "x < 0.5", density: 1 }],
      scheme: { order: 2 },
      time: { end: 0.2 },
    });
    const depth = centres(result).map((x) => Math.min(Math.max((2 - (x - 0.5) / 0.2) / 3, 0), 1) ** 2);
    expect(l1Error(result.fields.density, depth)).toBeLessThan(0.004);
  });

  test("that fails on the way stops the run with the place, and keeps the last state", async () => {
    const law = { equation_of_state: { pressure: "density * energy * sqrt(1.5 - density)", sound_speed: 2 } },
      input = box(law, [50], "periodic", { initial: [{ density: 1, velocity: "sin(2*pi*x)", variance: 0.1 }] }),
      simulation = await createSimulation(input, { threads: 1 });
    let before: Uint8Array;
    expect(() => {
      for (; ; simulation.step()) before = simulation.checkpoint();
    }).toThrow(/equation_of_state gives no finite pressure and real speed of sound in cell 2\d/);
    expect(simulation.checkpoint()).toEqual(before);
    simulation.dispose();
  });
});

describe.each(KINDS)("%o", (kind) => {
  test("runs an empty domain in one step, and fills it through an inlet that opens later", async () => {
    expect(await solve(kind, [20], "outflow", {})).toMatchObject({ steps: 1, diagnostics: { mass: 0 } });
    const result = await solve(kind, [100], "outflow", {
      boundaries: { xmax: { type: "inflow", density: "t > 0.5 ? 3 : 0", velocity: -0.8 } },
      scheme: { order: 2 },
    });
    expect([result.diagnostics.mass, centroid(result)]).toEqual([expect.closeTo(1.2, 1), expect.closeTo(0.8, 2)]);
    expect(massDefect(result)).toBeLessThan(1e-12);
  });

  test("falls from rest onto a sticky wall, and counts what lands", async () => {
    const rest = {
      initial: [{ where: "0.6 < x < 0.8", density: 2 }],
      gravity: -2,
      boundaries: { xmin: { type: "wall", sticking: 1 } },
    };
    const falling = await solve(kind, [200], "wall", { ...rest, time: { end: 0.5 } }),
      landed = await solve(kind, [200], "wall", { ...rest, time: { end: 1.5 } });
    expect([falling.diagnostics.momentum_x, centroid(falling)]).toEqual([
      expect.closeTo(-0.4, 8),
      expect.closeTo(0.45, 3),
    ]);
    expect([landed.boundaries.xmin.mass[0], landed.diagnostics.mass_out]).toEqual(
      [0.4, 0.4].map((m) => expect.closeTo(m, 5)),
    );
  });
});

describe("sides", () => {
  const gas = { density: 2, velocity: [0.4, 0.3], variance: 1 };

  test("an elastic wall is a mirror", async () => {
    const initial = [{ density: "1 + abs(x)", velocity: "-x", variance: 0.1 }],
      time = { end: 0.5, dt: 0.002 };
    const half = await solve({}, [40], "wall", { initial, time }),
      whole = await solve({}, [80], "wall", { initial, time, mesh: { x: [-1, 1], cells: [80] } });
    expect(largestGap(half.fields.density, whole.fields.density.subarray(40))).toBeLessThan(1e-12);
  });

  test("a wall's restitutions take energy and tangential momentum, and no mass", async () => {
    const losses = async (wall) => {
      const { history } = await solve({}, [20], { type: "wall", ...wall }, { initial: [gas] });
      return ["mass", "momentum_y", "energy"].map((name) => history[name].at(-1) < history[name][0] - 1e-10);
    };
    expect(await losses({})).toEqual([false, false, false]);
    expect(await losses({ restitution: 0 })).toEqual([false, false, true]);
    expect(await losses({ tangential_restitution: 0.5 })).toEqual([false, true, true]);
  });

  test.each([0.4, 3, -0.4])("a warm stream of speed %d passes from its inlet undisturbed", async (speed) => {
    const stream = { ...gas, velocity: [speed, 0.3] },
      result = await solve({}, [20], "zero-gradient", {
        initial: [stream],
        boundaries: { xmin: { type: "inflow", ...stream } },
      }),
      { mass_in, mass_out } = result.diagnostics;
    expect(largest(result.fields.pressure.map((value) => Math.abs(value - 2)))).toBeLessThan(1e-12);
    expect([mass_in - mass_out, result.warnings]).toEqual([expect.closeTo(2 * speed, 12), []]);
  });

  test("cold jets deliver their whole flux, from a wall too, and one that points out is reported", async () => {
    const jet = (from: number, velocity: number[]) => ({ where: `${from} < x < ${from} + 0.2`, density: 1, velocity });
    const result = await solve({}, [20, 20], "outflow", {
      initial: [{ density: 50 }],
      boundaries: {
        ymin: { type: "wall", sticking: 0.5, streams: [jet(0.1, [1, 2]), jet(0.2, [-1, 1])] },
        ymax: { type: "inflow", ...jet(0.5, [0, 1]) },
      },
    });
    expect([result.diagnostics.mass_in, massDefect(result)]).toEqual([expect.closeTo(0.6, 12), expect.closeTo(0, 12)]);
    expect(result.warnings).toEqual([expect.stringContaining("Nothing enters through ymax")]);
  });
});

describe("sources", () => {
  const cloud = [{ density: 0.01, velocity: 3, variance: 0.1 }];

  test.each([0.5, 1e-12, 1e100])("drag of the time %d and agitation are exact", async (time) => {
    const rest = { initial: cloud, gas: { velocity: 1 }, drag: { law: "stokes", time } },
      { fields, steps } = await solve({ agitation: 0.3 }, [4], "periodic", rest),
      left = Math.exp(-1 / time);
    expect(fields.velocity_x[0]).toBeCloseTo(1 + 2 * left, 11);
    expect(fields.internal_energy[0]).toBeCloseTo(0.3 - 0.25 * left * left, 11);
    expect(steps).toBeLessThan(50);
  });

  test.each(["schiller-naumann", "wen-yu"])("%s gives the settling speed of the other methods", async (drag) => {
    const rest = {
      gas: { density: 1.2, viscosity: 1.74e-4 },
      particles: { diameter: 252.9e-6, density: 1500 },
      gravity: -9.81,
      initial: [{ density: 0.01 }],
      drag,
      time: { end: 0.6, max_dt: 0.005 },
    };
    const own = await solve({}, [1], "periodic", rest),
      other = await solve({}, [1], "periodic", { ...rest, method: "monokinetic" });
    expect(own.fields.velocity_x[0]).toBeCloseTo(other.fields.velocity_x[0], 7);
  });

  test("inelastic collisions cool by Haff's law, and isothermal ones hold their temperature", async () => {
    const after = async (collisions) => {
      const rest = { initial: cloud, collisions: { model: "bgk", ...collisions }, time: { end: 1, max_dt: 0.002 } };
      return (await solve({}, [1], "periodic", rest)).fields.temperature[0];
    };
    const haff = 0.1 / (1 + (0.36 * Math.sqrt(0.1)) / 0.2) ** 2;
    expect(await after({ time: "0.1 / sqrt(temperature)", restitution: 0.8 })).toBeCloseTo(haff, 4);
    expect(await after({ time: 0, temperature: 0.7 })).toBeCloseTo(0.7, 12);
  });

  test("agitation that starts later warms a spray at rest", async () => {
    const rest = { initial: [{ density: 1 }], drag: { law: "stokes", time: 1 } },
      { fields } = await solve({ agitation: "t > 0.5" }, [4], "periodic", rest);
    expect(fields.internal_energy[0]).toBeCloseTo(1 - Math.exp(-1), 2);
  });
});

test("the trace of gas between two clouds that meet is cooled, at little cost in energy", async () => {
  const peak = async (cool_thin_cells: boolean) => {
    const set = { method: { name: "relaxation", mode: "ggd", cool_thin_cells }, "mesh.cells": 120, "time.end": 0.4 },
      { history } = await runCase("twonode-packets", set);
    return [largest(history.max_speed), Math.abs(history.energy.at(-1) / history.energy[0] - 1)];
  };
  const [cooled, free] = [await peak(true), await peak(false)];
  expect(cooled[0]).toBeLessThan(free[0]);
  expect(cooled[1]).toBeLessThan(1e-3);
  expect(free[1]).toBeLessThan(1e-9);
});

test("a CFL number of 1 stays positive by taking steps again", async () => {
  const { history, diagnostics } = await runCase("relax-delta-shock", { "time.cfl": 1, "mesh.cells": 100 });
  expect(Math.min(...history.min_density)).toBeGreaterThan(0);
  expect(diagnostics.rejected_steps).toBeGreaterThan(0);
});

test("sides, a user's law and data that changes give the same bits with either build, on threads, and after a checkpoint", async () => {
  const law = { equation_of_state: { pressure: "density * energy / (1 - density / 50)" }, agitation: "t * (x > 0.5)" },
    input = box(law, [21, 18], "outflow", {
      boundaries: {
        xmin: { type: "inflow", where: "y < 0.5", density: "1 + t", velocity: [1, -0.5], variance: "3 * y" },
        ymin: { type: "wall", restitution: 0.5, sticking: 0.2 },
      },
      gravity: [0, -1],
      drag: { law: "schiller-naumann", time: 1, reynolds: 10 },
      scheme: { order: 2 },
    });
  const after = async (steps: number, options) => {
    const simulation = await createSimulation(input, { threads: 1, ...options });
    for (let step = 0; step < steps; step++) simulation.step();
    const state = simulation.checkpoint();
    simulation.dispose();
    return state;
  };
  const half = await after(20, { kernels: "scalar", threads: 2, alwaysSplit: true });
  expect(await after(20, { resume: half })).toEqual(await after(40, {}));
});

const DRAG = { drag: { law: "stokes", time: 1 } };
test.each([
  [{ gamma: 1 }, {}, "method.gamma: must be above 1"],
  [{ mode: "hybird" }, {}, 'Did you mean "hybrid"?'],
  [{ flux: "bouchut", mode: "ggd" }, {}, "method.flux: bouchut has no pressure"],
  [{ mode: "pgd", agitation: 1 }, DRAG, "method.agitation: the mode pgd has no pressure"],
  [{ agitation: 1 }, {}, "the case has no drag"],
  [{ agitation: "0.5 - x" }, DRAG, "method.agitation: must not be negative, but is -0.05 in cell 5"],
  [
    { equation_of_state: { pressure: "densty" } },
    {},
    'pressure: unknown name "densty" in "densty". Did you mean "density"?',
  ],
  [{ equation_of_state: { pressure: "x" } }, {}, "is a function of density and energy, so it cannot depend on x"],
  [{ equation_of_state: { pressure: "1 / density" } }, {}, "no finite pressure and real speed of sound in cell 0"],
  [{}, { collisions: { model: "bgk", time: "x - 0.5", restitution: 0.5 } }, "collisions.time is negative"],
  [{}, { initial: [{ moments: [1, 0, 1] }] }, "relaxation cannot do this case: it cannot start from a population"],
  [{}, { time: { end: 1, dt: 0.1 } }, "is above the stable limit of 0.057735, set by waves of speeds up to 1.73205"],
])("bad input is refused with its cause (%#)", async (options, rest, message) => {
  await expect(solve(options, [10], "periodic", { initial: [{ density: 1, variance: 1 }], ...rest })).rejects.toThrow(
    message,
  );
});
