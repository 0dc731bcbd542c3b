import fc from "fast-check";
import { compare, createSimulation, run } from "spume";
import { describe, expect, test } from "vitest";
import { exactRiemann } from "../src/solvers/exact-riemann.js";
import { PERIODIC, WALLS, atCentres, integral, jittered, mixed } from "./support/unstructured.js";

const CLOSURES = ["monokinetic", "two-node", "thirteen-moment", "third-order", "chyqmom"];
const AIR = { model: "compressible", density: 1, pressure: 20, viscosity: 0.01 };
const BASE = {
  solver: "kinetic",
  method: "third-order",
  scheme: { order: 2 },
  mesh: jittered(6, 1),
  boundaries: WALLS,
  time: { end: 0.1 },
};
const solve = (changes) => run({ ...BASE, ...changes }, { threads: 1 });
const furthest = (values, expected) =>
  Math.max(...values.map((value, i) => Math.abs(value - (typeof expected === "number" ? expected : expected[i]))));
const turned = (x: number, y: number) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y];

describe("the mesh", () => {
  test.each([
    [16, 2, 400],
    [32, 3, 1700],
    [64, 6, 6800],
  ])("mixed(%i, %i) has %i cells", async (n, layers, count) => {
    const { grid } = await solve({ mesh: mixed(n, layers), time: { end: 0 } });
    expect([grid.cells, grid.min, grid.max]).toEqual([[count], [0, 0], [1, 1]]);
    expect([integral(grid, () => 1), integral(grid, (x) => x)]).toEqual([
      expect.closeTo(1, 12),
      expect.closeTo(0.5, 12),
    ]);
  });

  test("has exact gradients: a linear density moves exactly, away from the sides", async () => {
    const initial = [{ density: "3 + x - 2 * y", velocity: [1, 0.25] }];
    const { grid, fields } = await solve({
      mesh: jittered(12, 4),
      initial,
      scheme: { order: 2, stages: 1 },
      time: { end: 1e-3, dt: 1e-3 },
    });
    const errors = atCentres(grid, (x, y, cell) =>
      Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.32
        ? Math.abs(fields.density[cell] - (3 + x - 2 * y - 0.5e-3))
        : 0,
    );
    // The limiter may cut even a linear field where a midpoint lies beyond all neighbours' centres.
    expect(errors.filter((error) => error > 1e-12).length).toBeLessThan(0.1 * errors.length);
    const gas = { ...AIR, limiter: "none", viscosity: 0, velocity: [1, 0.25], regions: [{ density: "3 + x - 2 * y" }] };
    const side = { type: "inflow", gas_velocity: [1, 0.25], gas_density: "3 + x - 2 * y - t / 2" };
    const flow = await solve({
      mesh: jittered(20, 8),
      gas,
      boundaries: { xmin: side, ymin: side, xmax: "outflow", ymax: "outflow" },
      time: { end: 1e-3 },
    });
    const inner = atCentres(flow.grid, (x, y, cell) =>
      Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.16
        ? flow.fields.gas_density[cell] - (3 + x - 2 * y - 0.5e-3)
        : 0,
    );
    expect(furthest(inner, 0)).toBeLessThan(1e-12);
  });

  test.each(CLOSURES)(
    "keeps a uniform state of %s uniform, between periodic or zero-gradient sides",
    async (method) => {
      for (const type of ["periodic", "zero-gradient"]) {
        const velocity = [0.7, -0.4, 0.2],
          boundaries = { xmin: type, xmax: type, ymin: type, ymax: type };
        const { fields } = await solve({
          method,
          boundaries,
          initial: [{ density: 1e-3, velocity, variance: [0.1, 0.2, 0.3] }],
          gas: { ...AIR, velocity },
        });
        const exact = {
          density: 1e-3,
          velocity_y: -0.4,
          gas_velocity_x: 0.7,
          gas_velocity_z: 0.2,
          gas_pressure: 20,
          gas_density: 1,
        };
        for (const [name, value] of Object.entries(exact))
          expect(furthest(fields[name], value) / Math.abs(value), name).toBeLessThan(1e-12);
      }
    },
  );

  test("gives the same with its cells renumbered and turned over", async () => {
    const initial = [{ density: "1e-3 * (1 + x)", velocity: ["y", "-x"], variance: 0.1 }];
    const input = {
      initial,
      gas: { ...AIR, velocity: ["sin(3 * y)", 0] },
      particles: { density: 1000 },
      drag: { law: "stokes", time: 0.2 },
    };
    const cells = BASE.mesh.cells.map((cell, index) => (index % 3 ? cell : cell.toReversed())).reverse();
    const [one, other] = [await solve(input), await solve({ ...input, mesh: { ...BASE.mesh, cells } })];
    for (const name of ["velocity_x", "temperature", "gas_velocity_y", "gas_pressure"])
      expect(furthest(one.fields[name], other.fields[name].toReversed()), name).toBeLessThan(1e-11);
  });

  const SQUARE = {
    vertices: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [2, 0],
      [0.8, 0.1],
    ],
    cells: [
      [0, 1, 2],
      [0, 2, 3],
    ],
  };
  const square = (changes, boundaries = { unnamed: "wall" }) => ({ mesh: { ...SQUARE, ...changes }, boundaries });
  test.each([
    [
      square({
        cells: [
          [0, 1, 2],
          [0, 1, 4],
        ],
      }),
      /cell 1 at x = 1, y = 0 has no area/,
    ],
    [square({ cells: [[0, 1, 1, 2]] }), /cell 0 .* a face of no size/],
    [square({ cells: [[0, 4, 3, 2]] }), /cell 0 .* is twisted/],
    [
      square({
        cells: [
          [0, 1, 2],
          [0, 2, 5],
        ],
      }),
      /cell 1 .* overlaps cell 0/,
    ],
    [
      square({ cells: [...SQUARE.cells, [0, 2, 5]] }),
      /face of cell 2 at x = 0.5, y = 0.5 also belongs to cell 0 and cell 1/,
    ],
    [square({ cells: [[0, 1, 6]] }), /mesh.cells\[0\]: there is no vertex 6/],
    [
      square({
        vertices: [
          [0, 0],
          [1, 0],
          [1, 1, 1],
        ],
      }),
      /vertices\[2\]: expected 2 coordinates/,
    ],
    [
      square({ boundaries: { floor: [[0, 1]] } }, { floor: "wall" }),
      /face of cell 0 at x = 1, y = 0.5 is on the boundary, but in none/,
    ],
    [square({ boundaries: { a: [[0, 1]], b: [[1, 0]] } }, { a: "wall", b: "wall" }), /boundaries.b: .* is in "a" too/],
    [square({ boundaries: { constructor: [[0, 1]] } }), /cannot be called "constructor"/],
    [{ boundaries: { ...WALLS, xmin: "periodic", ymin: "periodic" } }, /xmin: a periodic side needs another/],
    [
      { boundaries: { ...WALLS, top: "wall" } },
      /boundaries.top: unknown key. Expected xmin, xmax, ymin, ymax or unnamed/,
    ],
    [
      { mesh: { ...mixed(4, 1), quadrilateral_layers: undefined, quadrilateral_layer: 1 } },
      /Did you mean "quadrilateral_layers"/,
    ],
    [{ mesh: mixed(5000, 1) }, /2000000 cells at most/],
    [
      { method: "particles" },
      /it needs a Cartesian mesh. Use monokinetic, two-node, thirteen-moment, third-order or chyqmom/,
    ],
    [{ scheme: { order: 2, limiter: "superbee" } }, /scheme.limiter: on an unstructured mesh/],
    [{ gas: { model: "incompressible", density: 1, viscosity: 1 } }, /given or compressible/],
    [{ gas: AIR, mesh: { x: [0, 1], y: [0, 1], cells: [4, 4] } }, /needs an unstructured mesh/],
    [
      { gas: { ...AIR, regions: [{ pressure: "x - 0.5" }] } },
      /regions\[0\].pressure: must be positive, .* in cell 0 at x = /,
    ],
    [
      { gas: AIR, boundaries: { ...WALLS, xmin: { type: "inflow", density: 1e-3 } } },
      /xmin.gas_velocity: an inflow needs/,
    ],
    [{ boundaries: { ...WALLS, xmin: { type: "outflow", gas_pressure: 1 } } }, /for a gas that is solved/],
    [{ initial: [{ density: "0.5 - y" }] }, /initial\[0\].density: must not be negative.* in cell \d+ at x = /],
  ])("is refused in bad case %#", (changes, message) => expect(solve(changes)).rejects.toThrow(message));
});

describe("particles", () => {
  test("conserve mass and stay realizable, for any closure, walls and beams", async () => {
    const unit = fc.double({ min: 0, max: 1, noNaN: true }),
      speed = fc.integer({ min: -20, max: 20 }).map((tenths) => tenths / 10);
    const population = fc.record({
      where: fc.constantFrom("x < 0.2", "y > 0.7", "x + y < 0.8", true),
      density: fc.constantFrom(1, 1e-3, 1e-9),
      velocity: fc.tuple(speed, speed, speed),
      variance: fc.constantFrom(0, 0.01, 1),
    });
    const wall = fc.record({
      type: fc.constant("wall"),
      restitution: unit,
      tangential_restitution: unit,
      sticking: unit,
    });
    const input = fc.record({
      method: fc.constantFrom(...CLOSURES, { name: "chyqmom", fourth_moments: "conserved" }),
      scheme: fc.record({ order: fc.constantFrom(1, 2) }),
      mesh: fc.tuple(fc.nat(3), fc.nat(1000)).map(([layers, seed]) => jittered(5, layers, seed, turned)),
      initial: fc.array(population, { minLength: 1, maxLength: 3 }),
      boundaries: fc.record({
        xmin: wall,
        xmax: fc.oneof(wall, fc.constant("outflow")),
        ymin: fc.constant("periodic"),
        ymax: fc.constant("periodic"),
      }),
    });
    const holds = async (changes) => {
      const { history, diagnostics, fields } = await solve({ ...changes, time: { end: 0.2, cfl: 0.9 } });
      expect((diagnostics.mass + diagnostics.mass_out) / history.mass[0]).toBeCloseTo(1, 12);
      expect(Math.min(...history.min_density)).toBeGreaterThanOrEqual(0);
      if (!fields.moment_2_0_0) return;
      expect(diagnostics.energy).toBeLessThanOrEqual(history.energy[0] * (1 + 1e-9));
      const spread = fields.density.map(
        (mass, i) => mass * fields.moment_2_0_0[i] * (1 + 1e-9) - fields.moment_1_0_0[i] ** 2,
      );
      expect(Math.min(...spread)).toBeGreaterThan(-1e-200);
    };
    await fc.assert(fc.asyncProperty(input, holds), { seed: 5, numRuns: 40 });
  });

  test("rebound from a slanted wall as its restitutions and sticking say", async () => {
    const wall = { type: "wall", restitution: 0.5, tangential_restitution: 0.8, sticking: 0.25 },
      beam = { density: 2, velocity: turned(0.5, -1) };
    const boundaries = { xmin: "periodic", xmax: "periodic", ymin: wall, ymax: { type: "inflow", ...beam } };
    const { diagnostics, boundaries: sides } = await solve({
      mesh: jittered(4, 1, 1, turned),
      boundaries,
      initial: [beam],
      time: { end: 14 },
    });
    // Three quarters return at half the speed, so 1.5 times as dense.
    const momentum = turned(2 * 0.5 + 3 * 0.4, -2 + 3 * 0.5);
    expect(furthest([diagnostics.mass, diagnostics.momentum_x, diagnostics.momentum_y], [5, ...momentum])).toBeLessThan(
      1e-6,
    );
    expect(furthest(sides.ymin.deposit, 0.25 * 2 * 14)).toBeLessThan(1e-3);
  });

  test.each(["stokes", "schiller-naumann", "wen-yu"])(
    "feel %s drag, gravity and collisions as on a Cartesian mesh",
    async (law) => {
      const input = {
        ...{ method: "chyqmom", boundaries: PERIODIC, gravity: [0, -1], time: { end: 0.2, dt: 0.005 } },
        initial: [{ density: 0.1, velocity: [0.3, 0], variance: [0.2, 0.01] }],
        gas: { velocity: ["1 + t", 0], density: 1, viscosity: 1e-3 },
        ...{
          particles: { diameter: 0.01, density: 100 },
          drag: law,
          collisions: { model: "bgk", time: 0.3, restitution: 0.9 },
        },
      };
      const [found, expected] = [
        await solve(input),
        await solve({ ...input, mesh: { x: [0, 1], y: [0, 1], cells: [2, 2] } }),
      ];
      for (const name of ["velocity_x", "velocity_y", "variance_x", "variance_y"])
        expect(furthest(found.fields[name], expected.fields[name][0]), name).toBeLessThan(1e-11);
    },
  );

  test("start to fall from rest, in steps that resolve the fall", async () => {
    const { diagnostics, steps } = await solve({
      initial: [{ density: 1 }],
      gravity: [0, -2],
      boundaries: { ...WALLS, ymin: "outflow" },
      time: { end: 0.5 },
    });
    expect([steps > 5, diagnostics.mass_out]).toEqual([true, expect.closeTo(0.21, 1)]);
  });

  test("of two species collide, and each has its deposit", async () => {
    const particles = [1, 2].map((size) => ({ diameter: 1e-3 * size, density: 1000 })),
      initial = [1, 2].map((species) => ({ species, density: 0.01, velocity: [species, 0, 0], variance: 0.1 }));
    const boundaries = { ...PERIODIC, ymin: { type: "wall", sticking: 1 }, ymax: "wall" };
    const { diagnostics: d, boundaries: sides } = await solve({
      particles,
      initial,
      boundaries,
      collisions: "boltzmann",
    });
    expect(d.species_1_momentum_x / d.species_1_mass).toBeGreaterThan(1.3);
    expect(d.mass + d.species_1_deposit_ymin + d.species_2_deposit_ymin).toBeCloseTo(0.02, 14);
    expect(sides.ymin.deposit[0]).toBe(sides.ymin.species_1_deposit[0] + sides.ymin.species_2_deposit[0]);
  });

  test("can be compared across the closures", async () => {
    const initial = [{ where: "x < 0.5", density: 1, velocity: [1, 0], variance: 0.1 }];
    const { methods } = await compare({ ...BASE, initial }, { reference: "chyqmom", threads: 1 });
    const errors = methods.filter(({ status }) => status === "done").map((outcome) => outcome.errors.density);
    expect([errors.length, errors[0] > errors[3], errors[4]]).toEqual([5, true, 0]);
  });
});

describe("the compressible gas", () => {
  const strip = { x: [0, 1], y: [0, 0.02], cells: [100, 2], quadrilateral_layers: 0 },
    ends = { ...PERIODIC, xmin: "zero-gradient", xmax: "zero-gradient" };
  const tube = (left, right, changes = {}) => ({
    ...{ mesh: strip, boundaries: ends, time: { end: 0.15 } },
    gas: { ...AIR, viscosity: 0, regions: [left, { ...right, where: "x > 0.4" }], ...changes },
  });

  test("opens a standing expansion shock into a fan", async () => {
    // The two sides of a shock at Mach 2, the wrong way round.
    const speed = 2 * Math.sqrt(1.4),
      states = [
        { density: 8 / 3, velocity: (3 * speed) / 8, pressure: 4.5 },
        { density: 1, velocity: speed, pressure: 1 },
      ];
    const { grid, fields } = await solve(
      tube(...states.map((state) => ({ ...state, velocity: [state.velocity, 0] })), { order: 1 }),
    );
    const exact = exactRiemann(...states.map((state) => ({ ...state, gamma: 1.4 })));
    expect(
      furthest(
        fields.gas_density,
        atCentres(grid, (x) => exact.at((x - 0.4) / 0.15).density),
      ),
    ).toBeLessThan(0.2);
  });

  test("drops to first order at a face that would not be positive", async () => {
    const { diagnostics } = await solve(tube({ pressure: 1 }, { density: 0.1, pressure: 0.1 }, { limiter: "none" }));
    expect(diagnostics.first_order_faces).toBeGreaterThan(0);
  });

  test.each([
    [
      "vacuum",
      tube({ pressure: 0.1, velocity: [-5, 0] }, { pressure: 0.1, velocity: [5, 0] }),
      /pressure of the gas is not positive and finite in cell \d+ at x = 0\.[34]/,
    ],
    [
      "packing",
      {
        gas: AIR,
        initial: [{ density: 0.3, velocity: [0, -1] }],
        boundaries: { ...WALLS, ymin: { type: "wall", restitution: 0 } },
      },
      /volume fraction of 0.6\d* in cell \d+ at/,
    ],
  ])("stops at %s with its state kept", async (_, changes, message) => {
    const simulation = await createSimulation({ ...BASE, ...changes }, { threads: 1 });
    let before;
    expect(() => {
      while (simulation.time < 1) {
        before = simulation.checkpoint();
        simulation.step();
      }
    }).toThrow(message);
    expect(simulation.checkpoint()).toEqual(before);
    simulation.dispose();
  });

  test("flows down a slanted channel as Poiseuille says, dragged along z as Couette does", async () => {
    const gas = { ...AIR, viscosity: 0.5, limiter: "none" },
      boundaries = { ...PERIODIC, ymin: "wall", ymax: { type: "wall", gas_velocity: [0, 0, 0.01] } };
    // So slowly that friction does not heat it.
    const errors = [];
    for (const n of [4, 8]) {
      const { grid, fields } = await solve({
        mesh: jittered(n, 1, 1, turned),
        gas,
        boundaries,
        gravity: [...turned(0.04, 0), 0],
        time: { end: 1.3 },
      });
      const height = atCentres(grid, (x, y) => 0.8 * y - 0.6 * x);
      errors.push(
        furthest(
          fields.gas_velocity_x,
          height.map((y) => 0.8 * 0.04 * y * (1 - y)),
        ),
      );
      expect(
        furthest(
          fields.gas_velocity_z,
          height.map((y) => 0.01 * y),
        ),
      ).toBeLessThan(1e-3 / n);
    }
    expect(errors[1]).toBeLessThan(Math.min(2.5e-4, errors[0] / 2.5));
  });

  test("stays at rest under gravity, with open sides at two heights", async () => {
    const boundaries = { ...WALLS, ymin: "outflow", xmax: "outflow" };
    const { diagnostics } = await solve({
      gas: { ...AIR, limiter: "none" },
      boundaries,
      gravity: [0, -1],
      time: { end: 0.5 },
    });
    // A free fall would reach 0.09.
    expect(diagnostics.max_mach).toBeLessThan(1e-3);
  });

  test("takes the mass flow of an inflow, and slips along a wall without loss", async () => {
    const slip = { type: "wall", gas_slip: true },
      xmin = { type: "inflow", gas_velocity: [2, 0], gas_density: 1.5, gas_pressure: 19 };
    const boundaries = { xmin, xmax: { type: "outflow", gas_pressure: 19 }, ymin: slip, ymax: slip };
    const { fields } = await solve({ gas: AIR, boundaries, time: { end: 12 } });
    expect(
      furthest(
        fields.gas_density.map((density, i) => density * fields.gas_velocity_x[i]),
        3,
      ),
    ).toBeLessThan(0.01);
  });

  test.each(CLOSURES)("exchanges momentum and energy with %s exactly, under stiff drag too", async (method) => {
    const initial = [{ density: "0.01 * (1.5 + sin(2 * pi * x))", velocity: [0, "cos(2 * pi * x)"] }],
      particles = { diameter: 3e-4, density: 1000 };
    const gas = { ...AIR, velocity: ["1 + sin(2 * pi * y)", 0] };
    const { history } = await solve({
      method,
      initial,
      particles,
      gas,
      drag: "wen-yu",
      boundaries: PERIODIC,
      time: { end: 0.01 },
    });
    expect(furthest(history.mixture_momentum_x, history.mixture_momentum_x[0])).toBeLessThan(1e-12);
    // Drag hands over all energy, but the transport of some closures changes it where they must repair a state.
    const energy = history.gas_total_energy.map((own, row) => own + 1000 * history.energy[row]),
      allowed = { monokinetic: 1e-3, "thirteen-moment": 1e-5, chyqmom: 1e-8 }[method] ?? 1e-12;
    expect(furthest(energy, energy[0]) / energy[0]).toBeLessThan(allowed);
  });

  test("gives the drag law its density in the cell", async () => {
    const input = {
      initial: [{ density: 1e-6 }],
      particles: { diameter: 0.1, density: 100 },
      drag: "schiller-naumann",
      boundaries: PERIODIC,
      time: { end: 0.02, dt: 1e-3 },
    };
    const found = await solve({
        ...input,
        gas: { ...AIR, two_way: false, velocity: [1, 0], regions: [{ density: 9 }] },
      }),
      expected = await solve({ ...input, gas: { density: 9, viscosity: 0.01, velocity: [1, 0] } });
    expect(found.fields.velocity_x[0] / expected.fields.velocity_x[0]).toBeCloseTo(1, 5);
  });
});
