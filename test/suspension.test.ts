// Solved gases, several species and the Boltzmann integral, beyond their validation cases.
import fc from "fast-check";
import { createSimulation, run } from "spume";
import { describe, expect, test } from "vitest";
import { caseFile } from "./support/cases.js";
import { massDefect } from "./support/flows.js";
import { bitsOf, centres, largest, largestGap, range, sum } from "./support/numbers.js";

const solve = (input) => run(input, { threads: 1 });
const sides = (dimensions: number, type) =>
  Object.fromEntries(
    [..."xyz"].slice(0, dimensions).flatMap((axis) => [
      [`${axis}min`, type],
      [`${axis}max`, type],
    ]),
  );
const clearGas = (mesh, boundaries, gas, time) => ({
  solver: "kinetic",
  method: "monokinetic",
  mesh,
  boundaries,
  gas: { model: "incompressible", density: 2, viscosity: 0.2, ...gas },
  time,
});
const SQUARE = { x: [0, 1], y: [0, 1], cells: [12, 9] };
const DUSTY = {
  ...clearGas(SQUARE, sides(2, "wall"), { viscosity: 0.002 }, { end: 0.1 }),
  method: "third-order",
  initial: [{ where: "y > 0.5 and x < 0.6", density: 0.01, velocity: [1, -1], variance: 0.05 }],
  particles: { diameter: 1e-3, density: 1000 },
  drag: "wen-yu",
};

describe("the incompressible gas", () => {
  test("develops Poiseuille flow from an inlet to an outflow, in either direction", async () => {
    for (const speed of [1, -1]) {
      const [inlet, outlet] = speed > 0 ? ["xmin", "xmax"] : ["xmax", "xmin"];
      const boundaries = {
        ...sides(2, "wall"),
        [inlet]: { type: "inflow", gas_velocity: [speed, 0] },
        [outlet]: "outflow",
      };
      const { fields } = await solve(clearGas({ x: [0, 3], y: [0, 1], cells: [30, 15] }, boundaries, {}, { end: 4 }));
      const last = 7 * 30 + (speed > 0 ? 29 : 0);
      expect(fields.gas_velocity_x[last] / (1.5 * speed)).toBeCloseTo(1, 1.7);
      expect((fields.gas_pressure[last - speed] - fields.gas_pressure[last]) / 0.1 / (12 * 0.2)).toBeCloseTo(1, 1.6);
      expect(fields.gas_pressure[last] / (12 * 0.2 * 0.05)).toBeCloseTo(1, 1.5);
    }
  });

  test("follows an oscillating wall, also along an axis that the mesh lacks", async () => {
    const wave = (x) => `exp(-${x} * sqrt(50)) * cos(10 * t - ${x} * sqrt(50))`;
    const boundaries = { xmin: { type: "wall", gas_velocity: [0, wave("x")] }, xmax: "wall" };
    const errors = [];
    for (const cells of [45, 90]) {
      const result = await solve(
        clearGas({ x: [0, 1.5], cells }, boundaries, { velocity: [0, wave("x")] }, { end: 0.5 }),
      );
      const exact = centres(result).map((x) => Math.exp(-x * Math.sqrt(50)) * Math.cos(5 - x * Math.sqrt(50)));
      errors.push(largestGap(result.fields.gas_velocity_y, exact));
    }
    expect(errors[1]).toBeLessThan(0.005);
    expect(errors[0] / errors[1]).toBeGreaterThan(3.5);
  });

  test("is driven by a pressure drop under a free surface, and slowed by an eddy viscosity", async () => {
    const boundaries = { ...sides(2, "periodic"), ymin: "wall", ymax: { type: "wall", gas_slip: true } };
    const gas = { pressure_drop: { x: 6 }, eddy_viscosity: "0.8 * y" };
    const result = await solve(clearGas({ x: [0, 2], y: [0, 1], cells: [2, 20] }, boundaries, gas, { end: 10 }));
    // (0.2 + 0.8 y) du/dy = 3 (1 - y).
    const exact = centres(result, 1).map((y) => (3 / 0.64) * Math.log(1 + 4 * y) - (3 * y) / 0.8);
    expect(
      largestGap(
        result.fields.gas_velocity_x.filter((_, i) => i % 2),
        exact,
      ) / exact.at(-1),
    ).toBeLessThan(0.02);
  });

  test("lets a Beltrami flow decay at second order in three dimensions", async () => {
    const errors = [];
    for (const n of [10, 20]) {
      const mesh = { x: [0, "2 * pi"], y: [0, "2 * pi"], z: [0, "2 * pi"], cells: [n, n, n] };
      const velocity = ["sin(z) + cos(y)", "sin(x) + cos(z)", "sin(y) + cos(x)"];
      const result = await solve(clearGas(mesh, sides(3, "periodic"), { velocity }, { end: 0.5 })),
        x = centres(result);
      const exact = range(n ** 3).map(
        (i) => Math.exp(-0.05) * (Math.sin(x[Math.floor(i / n) % n]) + Math.cos(x[i % n])),
      );
      errors.push(sum(result.fields.gas_velocity_z.map((value, i) => Math.abs(value - exact[i]))) / n ** 3);
    }
    expect(errors[1]).toBeLessThan(0.01);
    expect(errors[0] / errors[1]).toBeGreaterThan(3.5);
  });

  test("keeps to continuity in few iterations on any mesh, with any sides", async () => {
    const axis = fc.record({
      cells: fc.integer({ min: 1, max: 23 }),
      length: fc.constantFrom(0.05, 1, 7),
      kind: fc.constantFrom("wall", "periodic", "outflow"),
    });
    const check = async (axes) => {
      const names = [..."xyz"].slice(0, axes.length);
      const mesh = {
        ...Object.fromEntries(names.map((name, i) => [name, [0, axes[i].length]])),
        cells: axes.map(({ cells }) => cells),
      };
      const boundaries = Object.fromEntries(
        names.flatMap((name, i) => [
          [`${name}min`, axes[i].kind],
          [`${name}max`, axes[i].kind],
        ]),
      );
      const velocity = names.map((_, i) => `sin(${3 + i} * x + 40 * y^2 + ${i} * z + 1)`);
      const simulation = await createSimulation(clearGas(mesh, boundaries, { velocity, viscosity: 1e-4 }, { end: 1 }), {
        threads: 1,
      });
      simulation.step();
      expect(simulation.diagnostics.pressure_iterations).toBeLessThan(2 * 20);
      expect(simulation.diagnostics.continuity_error).toBeLessThan(1e-9);
      simulation.dispose();
    };
    await fc.assert(fc.asyncProperty(fc.array(axis, { minLength: 1, maxLength: 3 }), check), { seed: 7, numRuns: 60 });
  });

  test("starts at gas.first_dt, and lengthens its steps by gas.dt_growth", async () => {
    const simulation = await createSimulation(
      clearGas(SQUARE, sides(2, "wall"), { first_dt: 1e-5, dt_growth: 1.5 }, { end: 1 }),
    );
    expect(
      largestGap(
        range(3).map(() => simulation.step()),
        [1e-5, 1.5e-5, 2.25e-5],
      ),
    ).toBeLessThan(1e-18);
    simulation.dispose();
  });
});

describe.each([
  "monokinetic",
  "two-node",
  "thirteen-moment",
  "third-order",
  "chyqmom",
  "gaussian-eqmom",
  "multi-gaussian",
])("coupled with %s", (method) => {
  test("particles and gas keep their momentum in stripes, at any loading", async () => {
    const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
    const check = async (loading, speed, drag, order) => {
      const initial = [{ density: "0.02 * (1 + 0.9 * sin(2 * pi * x))", velocity: [0.2, speed], variance: 0.01 }];
      const particles = { diameter: 1e-3, density: 100 * loading },
        mesh = { ...SQUARE, cells: [8, 2] };
      const result = await solve({
        ...DUSTY,
        method,
        scheme: { order },
        mesh,
        boundaries: sides(2, "periodic"),
        initial,
        particles,
        drag,
        time: { end: 0.02 },
      });
      const { mixture_momentum_y: momenta, gas_momentum_y: taken } = result.history;
      expect(momenta.at(-1) / momenta[0]).toBeCloseTo(1, 11);
      expect(taken.at(-1) / momenta[0]).toBeGreaterThan(0.01);
      expect(massDefect(result)).toBeLessThan(1e-12);
    };
    const property = fc.asyncProperty(
      number(0.1, 30),
      number(0.5, 3),
      fc.constantFrom("stokes", "wen-yu"),
      fc.constantFrom(1, 2),
      check,
    );
    await fc.assert(property, { seed: 11, numRuns: 5 });
  });
});

describe("a suspension", () => {
  test("gives the gas's momentum to particles in a frame of their own", async () => {
    const method = { name: "hyqmom", reference_velocity: 2, velocity_scale: 0.5 };
    const { fields } = await solve({
      ...DUSTY,
      method,
      mesh: { x: [0, 1], cells: [2] },
      boundaries: sides(1, "periodic"),
      initial: [{ density: 0.01, velocity: 3, variance: 0.1 }],
      time: { end: 0.2 },
    });
    for (const name of ["velocity_x", "gas_velocity_x"])
      expect(fields[name][0]).toBeCloseTo((10 * 3) / (10 + 2 * 0.99), 6);
  });

  test("lets species settle at their own speeds in a given gas, and books each at the sides", async () => {
    const { fields, boundaries, diagnostics } = await solve({
      solver: "kinetic",
      method: "two-node",
      mesh: { x: [0, 1], cells: [40] },
      particles: [1e-4, 2e-4].map((diameter) => ({ diameter, density: 1800 })),
      boundaries: {
        xmin: { type: "inflow", streams: [1, 2].map((species) => ({ species, density: 1e-3, velocity: 1 })) },
        xmax: "outflow",
      },
      gas: { viscosity: 1e-4 },
      drag: "stokes",
      gravity: [50],
      time: { end: 4 },
    });
    expect(fields.species_1_velocity_x[39]).toBeCloseTo(0.5, 6);
    expect(fields.species_2_velocity_x[39]).toBeCloseTo(2, 3);
    expect(fields.density[39]).toBeCloseTo(2.5e-3, 5);
    expect(fields.velocity_x[39]).toBeCloseTo(0.8, 3);
    expect(boundaries.xmax.mass_flux[0]).toBeCloseTo(2e-3, 6);
    expect(boundaries.xmax.species_2_mass_flux[0]).toBeCloseTo(1e-3, 8);
    expect(diagnostics.mass).toBeCloseTo(diagnostics.mass_in - diagnostics.mass_out, 14);
  });

  test("takes several steps of the particles in one of the gas", async () => {
    const { steps, diagnostics } = await solve({
      ...DUSTY,
      particles: { diameter: 0.02, density: 200 },
      time: { end: 0.2, cfl: 0.1 },
    });
    expect(diagnostics.particle_steps).toBeGreaterThan(3 * steps);
  });

  test("stops at packing, with the state before that step and all its mass", async () => {
    const input = {
      ...DUSTY,
      packing_limit: 0.03,
      gravity: [0, -50],
      boundaries: sides(2, { type: "wall", restitution: 0 }),
      time: { end: 5 },
    };
    const simulation = await createSimulation(input, { threads: 1 }),
      { mass } = simulation.diagnostics;
    let before;
    expect(() => {
      for (;;) {
        before = {
          diagnostics: simulation.diagnostics,
          checkpoint: simulation.checkpoint(),
          gas: simulation.snapshot().fields.gas_velocity_y,
        };
        simulation.step();
      }
    }).toThrow(/would reach a volume fraction of 0\.03\d* in cell \(\d+, 0\).*packing is at 0.03/);
    expect(simulation.diagnostics).toEqual(before.diagnostics);
    expect(Buffer.from(simulation.checkpoint()).equals(before.checkpoint)).toBe(true);
    expect(bitsOf(simulation.snapshot().fields.gas_velocity_y).equals(bitsOf(before.gas))).toBe(true);
    expect(simulation.diagnostics.mass / mass).toBeCloseTo(1, 12);
    simulation.dispose();
  });

  test("resumes to the same bits between an inlet and outflows", async () => {
    const boundaries = {
      ...sides(2, "outflow"),
      xmin: { type: "inflow", gas_velocity: ["1 + y * t", 0], density: 1e-3, velocity: [1, 0] },
    };
    const input = { ...DUSTY, boundaries },
      first = await createSimulation(input);
    for (let step = 0; step < 5; step++) first.step();
    const second = await createSimulation(input, { resume: first.checkpoint(), threads: 1 });
    for (const simulation of [first, second]) for (let step = 0; step < 5; step++) simulation.step();
    expect(Buffer.from(second.checkpoint()).equals(first.checkpoint())).toBe(true);
    for (const simulation of [first, second]) simulation.dispose();
  });

  test("warns of a dense suspension, and of a gas without drag", async () => {
    const { warnings } = await solve({ ...DUSTY, drag: undefined, initial: [{ density: 0.1 }], time: { end: 0 } });
    expect(warnings).toEqual([
      expect.stringContaining("no drag"),
      expect.stringContaining("mean volume fraction is 0.1"),
    ]);
  });

  const two = [DUSTY.particles, DUSTY.particles],
    gas = (more) => ({ gas: { ...DUSTY.gas, ...more } });
  const side = (xmin) => ({ boundaries: { ...DUSTY.boundaries, xmin } });
  test.each([
    [{ initial: [{ density: 2 }] }, /initial: the density is a volume fraction.*cell \(0, 0\)/],
    [{ particles: two }, /initial\[0\]\.species: expected the number of an entry of particles, from 1 to 2/],
    [{ initial: [{ density: 0.01, species: 2 }] }, /from 1 to 1/],
    [{ particles: undefined, drag: { law: "stokes", time: 1 } }, /particles\.density: the drag on the gas needs/],
    [{ collisions: "boltzmann" }, /expected 3 components/],
    [{ collisions: "boltzmann", components: 2 }, /three components/],
    [{ initial: [], particles: two, collisions: { model: "bgk", time: 1 } }, /several collide by boltzmann/],
    [{ method: "particles" }, /particles cannot do this case.*incompressible.*Use monokinetic/],
    [gas({ mass_flux: { x: 1 } }), /gas\.mass_flux\.x: xmin and xmax must be periodic/],
    [gas({ pressure_drop: { z: 1 } }), /no z component/],
    [gas({ velocity: ["log(x - 0.5)", 0] }), /gas\.velocity\[0\]: is not finite in cell/],
    [gas({ eddy_viscosity: "x - 0.5" }), /eddy_viscosity: must be finite, and not negative/],
    [gas({ min_dt: 1 }), /below gas\.min_dt, because of the drag of the particles/],
    [side({ type: "inflow", gas_velocity: [1, 0] }), /let in a net volume flow of 1 .*outflow/],
    [side({ type: "inflow", density: 0.01, velocity: [1, 0] }), /xmin\.gas_velocity: an inflow needs this key/],
    [
      { ...side({ type: "wall", gas_slip: true }), gas: { viscosity: 1, density: 1 } },
      /gas_slip: this is for a gas that is solved/,
    ],
    [{ time: { end: 1, dt: 0.5 } }, /time\.dt = 0\.5 is above the stable limit/],
  ])("refuses %j", (change, message) => expect(solve({ ...DUSTY, ...change })).rejects.toThrow(message));
});

describe.each(["third-order", "chyqmom"])("the Boltzmann integral with %s", (method) => {
  test("keeps momentum, loses energy only when inelastic, and stays realizable in steps of many collisions", async () => {
    const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
    const vector = (min, max) => fc.array(number(min, max), { minLength: 3, maxLength: 3 });
    const species = fc.record({
      size: number(0.5, 2),
      material: number(1, 3),
      density: number(0, 0.05),
      velocity: vector(-1, 1),
      variance: vector(0, 0.3),
    });
    const check = async (all, restitution) => {
      const particles = all.map(({ size, material }) => ({ diameter: 1e-3 * size, density: material }));
      const initial = all.map(({ density, velocity, variance }, k) => ({
        species: k + 1,
        density,
        velocity,
        variance,
      }));
      const set = {
        method,
        particles,
        initial,
        collisions: { model: "boltzmann", restitution },
        time: { end: 0.01, dt: 0.005 },
      };
      const { history, fields } = await solve(caseFile("gsqmom-bidisperse-relaxation", set));
      const total = (name, row) =>
        sum(all.map(({ material }, k) => material * history[`species_${k + 1}_${name}`].at(row)));
      for (const axis of "xyz") expect(total(`momentum_${axis}`, -1)).toBeCloseTo(total(`momentum_${axis}`, 0), 13);
      if (restitution === 1) expect(total("energy", -1)).toBeCloseTo(total("energy", 0), 9);
      else expect(total("energy", -1)).toBeLessThanOrEqual(total("energy", 0) + 1e-15);
      for (const k of all.keys()) {
        const m = (name) => fields[`species_${k + 1}_moment_${name}`][0];
        expect(m("0_0_0") * m("2_0_0") - m("1_0_0") ** 2).toBeGreaterThan(-1e-15);
      }
    };
    await fc.assert(
      fc.asyncProperty(fc.array(species, { minLength: 2, maxLength: 3 }), fc.constantFrom(1, 0.7), check),
      { seed: 3, numRuns: 12 },
    );
  });

  test("scatters two beams onto a sphere", async () => {
    const initial = [1, -1].map((u) => ({ density: 0.005, velocity: [u + 0.3, 0, 0] })),
      dt = 1e-3;
    const { fields } = await solve(
      caseFile("gsqmom-homogeneous-cooling", { method, initial, collisions: "boltzmann", time: { end: dt, dt } }),
    );
    const scattered = (6 * (0.995 / 0.99 ** 3) * 0.005 * 2 * dt) / 1e-3;
    // On the unit sphere the means of a component's powers 2 and 4 are 1/3 and 1/5.
    const mean = (second, fourth) => [0.027 + 0.9 * second, 0.0081 + 0.54 * second + fourth];
    const expected = mean(1 - (2 * scattered) / 3, 1 - 0.8 * scattered);
    expect(fields.moment_3_0_0[0] / 0.01).toBeCloseTo(expected[0], 10);
    expect(fields.moment_0_2_0[0] / 0.01).toBeCloseTo(scattered / 3, 10);
    if (method === "chyqmom")
      expect(
        largestGap([fields.moment_4_0_0[0] / 0.01, fields.moment_0_0_4[0] / 0.01], [expected[1], scattered / 5]),
      ).toBeLessThan(1e-10);
  });
});

test("CHyQMOM with conserved fourth moments lets a jet rebound under drag", async () => {
  const jet = (method, drag) =>
    solve({
      solver: "kinetic",
      method,
      scheme: { order: 2 },
      mesh: { x: [0, 1.8], y: [0, 1], cells: [45, 25] },
      boundaries: {
        ...sides(2, "outflow"),
        xmin: { type: "inflow", where: "0.6 < y < 0.8", density: 0.4, velocity: [2.5, -0.5] },
        ymin: { type: "wall", restitution: 0.8 },
      },
      gravity: [0, -9.81],
      gas: { velocity: ["3 * sqrt(y)", 0] },
      drag,
      time: { end: 1 },
    }).then(
      ({ fields }) =>
        sum(range(25).map((j) => ((j + 0.5) / 25) * fields.density[35 + 45 * j])) /
        sum(range(25).map((j) => fields.density[35 + 45 * j])),
    );
  for (const drag of [
    { law: "stokes", time: 1.5 },
    { law: "schiller-naumann", time: 2, reynolds: 2 },
  ]) {
    const [found, tracked] = [
      await jet({ name: "chyqmom", fourth_moments: "conserved" }, drag),
      await jet({ name: "particles", per_cell: 4 }, drag),
    ];
    expect(largest([found / tracked, tracked / found])).toBeLessThan(1.25);
  }
});
