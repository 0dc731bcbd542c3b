import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { compare, createSimulation, run } from "spume";
import { momentsOf } from "spume/moments";
import { loadCase } from "spume/node";
import { describe, expect, test } from "vitest";
import { caseFile, runCase } from "./support/cases.js";
import { ATM, H10, NO_SOURCES, cellCase, massBalance, nodeValues, oneSize } from "./support/dusty.js";
import { bitsOf, centres, largest, largestGap, sum, valueAt } from "./support/numbers.js";

const solve = (input, options = {}) => run(input, { threads: 1, ...options });
const AIR = { gas: { pressure: ATM, temperature: 300 } };
const tube = (initial, keys = {}) => ({
  solver: "dusty-gas",
  mesh: { x: [0, 1], cells: [100] },
  particles: H10,
  initial: [AIR, ...initial],
  boundaries: { xmin: "wall", xmax: "wall" },
  time: { end: 5e-4 },
  ...keys,
});
const BURST = [
  { where: "x < 0.3", gas: { pressure: 5 * ATM } },
  { where: "0.4 < x < 0.6", dust: { volume_fraction: 1e-3 } },
];
const relative = (found: number, expected: number) => Math.abs(found / expected - 1);

describe("the gas", () => {
  const state = async (gas, species) => (await solve(cellCase(undefined, { gas: { species } }, gas))).diagnostics;
  const energy = async (temperature: number, species: string) => {
    const { energy, gas_mass } = await state({ temperature }, species);
    return energy / gas_mass;
  };

  test.each([
    // c_p in J/(mol K), from the JANAF tables.
    ["nitrogen", 28.0134e-3, 300, 29.125],
    ["nitrogen", 28.0134e-3, 2000, 35.971],
    ["oxygen", 31.9988e-3, 600, 32.09],
    ["oxygen", 31.9988e-3, 1500, 36.544],
    ["helium", 4.002602e-3, 5000, 20.786],
  ])("has the heat capacity of %s", async (species, molarMass, temperature, expected) => {
    const capacity = (await energy(temperature + 0.5, species)) - (await energy(temperature - 0.5, species));
    expect(relative(capacity * molarMass + 8.31446, expected)).toBeLessThan(2e-3);
  });

  test.each([20, 199, 1000, 5999, 40000])("recovers a temperature of %d K from its energy", async (temperature) => {
    const { fields } = await solve(cellCase(undefined, { gas: {} }, { temperature }));
    expect(relative(fields.gas_temperature[0], temperature)).toBeLessThan(1e-12);
  });

  test("is the same as air and as its two species", async () => {
    const mixed = [{ gas: { species: { nitrogen: 0.767, oxygen: 0.233 } } }, ...BURST],
      [air, both] = await Promise.all([
        solve(tube(BURST)),
        solve(tube(mixed, { gas: { species: ["nitrogen", "oxygen"] } })),
      ]);
    expect(largestGap(air.fields.gas_pressure, both.fields.gas_pressure) / ATM).toBeLessThan(2e-3);
    expect(largestGap(both.fields.gas_fraction_oxygen, new Array(100).fill(0.233))).toBeLessThan(1e-12);
  });

  test("mixes viscosities by Wilke's rule", async () => {
    const species = [
      { name: "light", molar_mass: 4e-3, gamma: 5 / 3, viscosity: 2e-5 },
      { name: "heavy", molar_mass: 36e-3, gamma: 1.4, viscosity: 1e-5 },
    ];
    const keys = { ...NO_SOURCES, drag: "stokes", gas: { species }, particles: oneSize(10), time: { end: 1e-5 } },
      { fields } = await solve(
        cellCase({ volume_fraction: 1e-9, velocity: [1] }, keys, { species: { light: 0.1, heavy: 0.9 } }),
      );
    const phi = (mu: number, mass: number) => (1 + Math.sqrt(mu) * mass ** -0.25) ** 2 / Math.sqrt(8 + 8 * mass),
      viscosity = 2e-5 / (1 + phi(2, 1 / 9)) + 1e-5 / (1 + phi(0.5, 9));
    expect(relative(-Math.log(fields.velocity_x[0]), (18 * viscosity * 1e-5) / 2700e-10)).toBeLessThan(1e-6);
  });

  test("solves a Riemann problem between two gases", async () => {
    const initial = [{ where: "x < 0.5", gas: { species: "helium", pressure: 8 * ATM, density: 1 } }],
      keys = {
        particles: undefined,
        gas: { species: ["simple-air", "helium"] },
        mesh: { x: [0, 1], cells: [400] },
        time: { end: 3e-4 },
      };
    const { fields, exact } = await solve(tube(initial, keys), { exact: true });
    for (const name of ["gas_pressure", "gas_velocity_x", "gas_density"])
      expect(
        sum(fields[name].map((value, i) => Math.abs(value - exact[name][i]))) / sum(exact[name]),
        name,
      ).toBeLessThan(0.015);
  });

  test("carries a smooth wave to better than third order", async () => {
    const errorWith = async (cells: number) => {
      // A front and not a sine, whose crests the limiter would clip.
      const profile = (x: number) => 300 + 1e-3 * Math.tanh(x / 0.06),
        initial = [{ gas: { velocity: [200], temperature: (x) => profile(x - 0.4) } }];
      const keys = {
          particles: undefined,
          mesh: { x: [0, 1], cells: [cells] },
          boundaries: { xmin: "inflow", xmax: "outflow" },
        },
        result = await solve(tube(initial, keys));
      return largestGap(
        result.fields.gas_temperature,
        centres(result).map((x) => profile(x - 0.5)),
      );
    };
    expect((await errorWith(60)) / (await errorWith(120))).toBeGreaterThan(12);
  });

  const PRODUCTS = {
    name: "products",
    gas_constant: 347,
    gamma: 1.28,
    jwl: { density: 1500, a: 625.3e9, b: 23.29e9, r1: 5.25, r2: 1.6 },
  };

  test("follows the JWL law, and its sound runs at the speed of its isentrope", async () => {
    const pressureAt = (density: number, temperature: number) =>
      density * 347 * temperature +
      625.3e9 * Math.exp((-5.25 * 1500) / density) +
      23.29e9 * Math.exp((-1.6 * 1500) / density);
    for (const density of [1, 400, 1500, 3000]) {
      const { fields, diagnostics } = await solve(
          cellCase(
            undefined,
            { gas: { species: PRODUCTS } },
            { pressure: pressureAt(density, 4142), temperature: 4142 },
          ),
        ),
        along = (ratio: number) => pressureAt(density * ratio, 4142 * ratio ** 0.28);
      expect(relative(fields.gas_density[0], density)).toBeLessThan(1e-12);
      expect(relative(diagnostics.max_speed ** 2, (along(1 + 1e-5) - along(1 - 1e-5)) / (2e-5 * density))).toBeLessThan(
        1e-8,
      );
    }
  });

  test("sends a blast wave out as Sedov's solution does", async () => {
    const initial = [
        { gas: { pressure: 1, density: 1 } },
        { where: "x < 0.02", gas: { pressure: (0.4 * 1e6) / ((4 / 3) * Math.PI * 0.02 ** 3), density: 1 } },
      ],
      keys = {
        geometry: "spherical",
        particles: undefined,
        gas: { species: "simple-air" },
        boundaries: { xmax: "wall" },
      };
    const result = await solve(tube(initial, { ...keys, mesh: { x: [0, 1], cells: [200] } })),
      { gas_density } = result.fields;
    expect(
      relative(centres(result)[gas_density.indexOf(largest(gas_density))], 1.033 * (1e6 * 25e-8) ** 0.2),
    ).toBeLessThan(0.02);
    expect(relative(result.diagnostics.energy, result.history.energy[0])).toBeLessThan(1e-12);
  });
});

describe("the sides", () => {
  test.each([1.2, 1.6, 2, 5])("let a shock of Mach %d leave as if the tube went on", async (mach) => {
    const pressuresWith = async (end: number) => {
      const mesh = { x: [0, end], cells: [100 * end] },
        boundaries = { xmin: "non-reflecting", xmax: "non-reflecting" },
        keys = { particles: undefined, mesh, boundaries, time: { end: 3e-3 / mach } };
      return (await solve(tube([{ where: "x < 0.5", shock: { mach } }], keys))).fields.gas_pressure;
    };
    const [short, long] = await Promise.all([1, 2].map(pressuresWith));
    expect(largestGap(short, long) / (long[0] - ATM)).toBeLessThan(0.02);
  });

  test("let a reflected shock out against a subsonic stream", async () => {
    const pressureWith = async (start: number) => {
      const mesh = { x: [start, 1], cells: [100 * (1 - start)] },
        keys = {
          particles: undefined,
          mesh,
          boundaries: { xmin: "non-reflecting", xmax: "wall" },
          time: { end: 5e-3 },
        };
      const result = await solve(tube([{ where: "x < 0.9", shock: { mach: 1.6 } }], keys));
      return valueAt(result, result.fields.gas_pressure, 0.5);
    };
    expect(relative(await pressureWith(0), await pressureWith(-2))).toBeLessThan(5e-3);
  });

  test("feed dust that changes in time, and book what enters and leaves", async () => {
    const dust = { volume_fraction: "t < 2e-3 ? 1e-9 * t / 1e-6 : 0", velocity: [200] },
      boundaries = { xmin: { type: "inflow", dust }, xmax: "outflow" };
    const result = await solve(tube([{ gas: { velocity: [200] } }], { boundaries, time: { end: 6e-3 } }));
    expect(relative(result.diagnostics.mass_in, (2700 * 200 * 2e-6 * 2e-3) / 2)).toBeLessThan(0.02);
    expect(result.diagnostics.mass_out).toBeGreaterThan(0.1 * result.diagnostics.mass_in);
    const { lost, removed } = massBalance(result);
    expect(Math.abs(lost - removed)).toBeLessThan(1e-12);
  });

  test("let dust in where they are non-reflecting, and not where they are outflows", async () => {
    const entered = async (xmin: string) => {
      const initial = [{ gas: { velocity: [100] }, dust: { volume_fraction: 1e-5, velocity: [100] } }];
      return (await solve(tube(initial, { boundaries: { xmin, xmax: "outflow" } }))).diagnostics.mass_in;
    };
    expect(await entered("non-reflecting")).toBeCloseTo(2700 * 1e-5 * 100 * 5e-4, 12);
    expect(await entered("outflow")).toBeLessThan(1e-12);
  });

  test("mirror the flow at a wall", async () => {
    const initial = [
        { where: "abs(x) > 0.3", gas: { pressure: 5 * ATM } },
        { where: "abs(x) < 0.2", dust: { volume_fraction: 0.01 } },
      ],
      [half, whole] = await Promise.all([
        solve(tube(initial)),
        solve(tube(initial, { mesh: { x: [-1, 1], cells: [200] } })),
      ]);
    expect(largestGap(half.fields.density, whole.fields.density.subarray(100))).toBeLessThan(1e-6);
  });
});

describe("the powder", () => {
  const { density, heat_capacity } = H10,
    withSizes = (sizes, keys = {}) =>
      cellCase({ volume_fraction: 0.01 }, { particles: { density, heat_capacity, sizes }, ...keys });
  const SIEVES = { name: "table", edges: [5e-6, 1e-5, 2e-5, 4e-5, 8e-5], values: [10, 40, 35, 15], basis: "mass" };

  test.each([
    [SIEVES],
    [{ name: "lognormal", median: 2e-5, gsd: 1.5 }],
    [{ name: "rosin-rammler", size: 1e-3, exponent: 3.5, min: 1e-4 }],
    [{ name: "normal", mean: 1e-4, deviation: 1e-6 }],
    [{ name: "uniform", min: 1e-7, max: 1e-6 }],
  ])("keeps the d43 of %j with every method", async (sizes) => {
    const [, , , third, fourth] = momentsOf(sizes, 5);
    for (const method of ["monodisperse", "bins", "gqmom", { nodes: 2, q: 3 }, { nodes: 6 }, { nodes: 4, q: 3 }]) {
      const { fields } = await solve(withSizes(sizes, { method }));
      expect(relative(fields.d43[0], fourth / third), JSON.stringify(method)).toBeLessThan(
        method.nodes === 2 ? 0.15 : 0.02,
      );
      expect(fields.volume_fraction[0]).toBeCloseTo(0.01, 15);
    }
  });

  test("is the same from a sieve table in a file", async () => {
    const folder = mkdtempSync(join(tmpdir(), "spume-"));
    writeFileSync(join(folder, "sieves.csv"), "sieve;retained\n80;0\n40;15\n20;35\n10;40\n5;10\n");
    writeFileSync(
      join(folder, "case.json"),
      JSON.stringify(withSizes({ file: "sieves.csv", unit: 1e-6, basis: "mass" })),
    );
    const [read, inline] = await Promise.all(
      [loadCase(join(folder, "case.json")), withSizes(SIEVES)].map((input) => solve(input)),
    );
    rmSync(folder, { recursive: true });
    expect(relative(read.fields.d43[0], inline.fields.d43[0])).toBeLessThan(1e-9);
  });

  test("of one size runs alike under every method", async () => {
    const [first, ...others] = await Promise.all(
      ["monodisperse", "bins", "gqmom"].map((method) => solve(tube(BURST, { method, particles: oneSize(20) }))),
    );
    for (const { fields } of others) expect(fields.density).toEqual(first.fields.density);
  });

  test("gets fewer nodes where its sizes cannot be told apart, and loses no mass", async () => {
    const particles = { ...H10, diameter: [2e-5, 2.000001e-5, 2.000002e-5] },
      [narrow, single] = await Promise.all(
        [particles, oneSize(20)].map((own) => solve(tube(BURST, { particles: own, output: { nodes: true } }))),
      );
    expect(largest(narrow.fields.node_3_volume_fraction)).toBe(0);
    expect(largestGap(narrow.fields.density, single.fields.density)).toBeLessThan(1e-3);
  });

  test("sorts into bins that are all but empty", async () => {
    const result = await runCase("hsp-dilute-shock-tube", { method: "bins", "output.nodes": true, "time.end": 3e-4 }),
      { node_1_volume_fraction: fine, node_1_velocity_x: speed, volume_fraction } = result.fields;
    expect(fine.some((fraction, i) => fraction < 1e-6 * volume_fraction[i])).toBe(true);
    expect(largest(speed.map(Math.abs))).toBeLessThan(400);
  });

  test("is kept when it is gravel, with few stones in a cubic metre", async () => {
    const { diagnostics } = await solve(tube(BURST, { particles: { density, heat_capacity, diameter: 0.01 } }));
    expect(relative(diagnostics.mass, 2700 * 1e-3 * 0.2)).toBeLessThan(1e-6);
  });

  test("comes to rest with the gas in one step, however fine and dense", async () => {
    const particles = { density, heat_capacity, diameter: [1e-8, 1e-7, 1e-6], shares: [1, 1, 1] },
      keys = { particles, mesh: { x: [0, 1e3], cells: [1] }, time: { end: 0.1 } };
    const result = await solve(
        cellCase({ volume_fraction: 0.49, variance: 10, material_temperature: 900 }, keys, { velocity: [300] }),
      ),
      { gas_velocity_x, gas_temperature } = result.fields;
    expect(result.steps).toBe(1);
    expect(largestGap(nodeValues(result, "velocity_x"), new Array(3).fill(gas_velocity_x[0]))).toBeLessThan(1e-9);
    expect(largestGap(nodeValues(result, "material_temperature"), new Array(3).fill(gas_temperature[0]))).toBeLessThan(
      1e-6,
    );
  });

  test("is damped by friction into its own heat", async () => {
    const keys = {
        ...NO_SOURCES,
        friction: {},
        particles: { density, heat_capacity, diameter: 1e-3 },
        time: { end: 1e-9 },
      },
      { fields } = await solve(cellCase({ volume_fraction: 0.505, variance: 4 }, keys));
    const collisionTime = (1e-3 * Math.sqrt(Math.PI) * (1 - Math.cbrt(0.505 / 0.65))) / (12 * 0.505 * 2),
      lost = 4 - fields.temperature[0];
    expect(relative(lost, (4e-9 * (1 + Math.tanh(0.5))) / (0.02 * collisionTime))).toBeLessThan(0.01);
    expect(relative(fields.material_temperature[0] - 300, (1.5 * lost) / 1176)).toBeLessThan(1e-6);
  });
});

describe("faults", () => {
  const CRASH = [{ dust: { volume_fraction: 0.45, velocity: ["x < 0.5 ? 300 : -300"] } }];

  test("a step that packs a bed too fast is taken again", async () => {
    const { diagnostics } = await solve(tube(CRASH, { time: { end: 1e-4 } }));
    expect(diagnostics.rejected_steps).toBeGreaterThan(0);
    expect(diagnostics.peak_volume_fraction).toBeLessThan(0.65);
  });

  test("dust that nothing holds back is trimmed at the packing limit, counted and reported", async () => {
    const keys = {
        ...NO_SOURCES,
        finite_size: false,
        friction: { pressure: 0 },
        particles: oneSize(20),
        time: { end: 1e-4 },
      },
      result = await solve(tube(CRASH, keys)),
      { lost, removed } = massBalance(result);
    expect(result.diagnostics.peak_volume_fraction).toBeCloseTo(0.9999 * 0.65, 12);
    expect(Math.abs(lost - removed)).toBeLessThan(1e-12);
    expect(result.warnings).toEqual([expect.stringMatching(/% of the dust was removed/)]);
  });

  test("a fixed step that fails stops the run, and leaves the state as it was", async () => {
    const simulation = await createSimulation(tube(CRASH, { time: { end: 1e-3, dt: 2e-5 } }), { threads: 1 });
    let before;
    expect(() => {
      for (;;) {
        before = { ...simulation.fields, diagnostics: simulation.diagnostics };
        simulation.step();
      }
    }).toThrow(/The run stopped at t = .* in cell \d+ at x = .*time\.cfl/);
    expect(simulation.diagnostics).toEqual(before.diagnostics);
    expect(simulation.snapshot().fields.gas_pressure).toEqual(before.gas_pressure);
    simulation.dispose();
  });

  test("negative granular temperatures are clipped and counted", async () => {
    const { diagnostics, fields } = await solve(tube(BURST, { output: { nodes: true } }));
    expect(diagnostics.clipped_temperatures).toBeGreaterThan(0);
    expect([1, 2, 3].every((node) => fields[`node_${node}_temperature`].every((value) => value >= 0))).toBe(true);
  });

  test("a bed above the onset of friction gets a warning", async () => {
    expect((await solve(cellCase({ volume_fraction: 0.55 }))).warnings).toEqual([
      expect.stringMatching(/will not stay at rest/),
    ]);
  });

  test.each([
    [
      { initial: [{ ...AIR, dust: { volume_fraction: "0.7 * x" } }] },
      /initial\[0\].dust.volume_fraction: must be below the packing limit of 0.65.* cell 93/,
    ],
    [{ initial: [{ gas: { pressure: -1, temperature: 300 } }] }, /initial\[0\].gas.pressure: must be positive/],
    [
      { initial: [{ gas: { pressure: "0.5 - x", temperature: 300 } }] },
      /initial\[0\].gas.pressure: must be positive.* cell 50/,
    ],
    [{ initial: [{ where: "x < 0.5", ...AIR }] }, /initial: no region gives a gas.pressure in cell 50/],
    [{ initial: [{ shock: { mach: 2 } }, AIR] }, /initial\[0\].shock: the gas ahead of it must be given first/],
    [{ initial: [AIR, { shock: { mach: 0.8 } }] }, /shock.mach: must be above 1/],
    [{ initial: [AIR, { gas: { velocity: [1, 2] } }] }, /velocity: expected one component for each/],
    [{ initial: [AIR, { gas: { density: 1, temperature: 300 } }] }, /temperature or density, not both/],
    [{ initial: [AIR, { gas: { species: "helium" } }] }, /"helium" is not listed in gas.species/],
    [{ initial: [AIR, { gas: { species: { air: 0.5 } } }] }, /mass fractions sum to 0.5/],
    [{ initial: [AIR, { dust: { nodes: [{}] } }] }, /one entry for each of the method's 3 nodes/],
    [
      { particles: { ...H10, max_diameter: 2e-5 } },
      /particles.max_diameter: must be above every size, but the powder reaches 2.907e-5 m/,
    ],
    [{ particles: { ...H10, shares: [1] } }, /particles.shares: give one share/],
    [{ particles: { ...H10, sizes: 1e-5 } }, /either sizes or diameter/],
    [{ particles: undefined }, /particles: this key is required, because the case has dust/],
    [{ friction: { critical_fraction: 0.7 } }, /critical_fraction: must be below particles.packing_limit/],
    [{ gas: { species: "nitrogn" } }, /Did you mean "nitrogen"/],
    [{ gas: { species: { name: "argon", molar_mass: 39.95, gamma: 1.67 } } }, /molar_mass: this is in kg\/mol/],
    [{ gas: { species: ["air", "Air"] } }, /listed twice/],
    [{ method: { nodes: 7 } }, /method.nodes: must be at most 6/],
    [{ boundaries: { xmin: "wall" } }, /boundaries.xmax: this key is required/],
    [{ boundaries: { xmin: "periodic", xmax: "wall" } }, /xmax must be periodic too/],
    [{ boundaries: { xmin: "axis", xmax: "wall" } }, /an axis lies at radius 0/],
    [{ geometry: "spherical", boundaries: { xmin: "outflow", xmax: "wall" } }, /must be an axis/],
    [{ geometry: "spherical", mesh: { x: [-1, 1], cells: [10] } }, /mesh.x: this is the radius/],
    [{ mesh: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [2, 2, 2] } }, /one or two dimensions/],
    [{ mesh: { x: [0, 1], cells: [1e8] } }, /needs .* GB of memory/],
    [{ probes: [[2]] }, /probes\[0\]: expected a point of the mesh/],
    [{ diagram: { x: [0.5, 0.2] } }, /diagram.x: expected two ascending places/],
  ])("bad input is refused: %j", async (keys, message) => {
    await expect(solve(tube(BURST, keys))).rejects.toThrow(message);
  });
});

describe("the output", () => {
  test("has a diagram and size distributions, which survive a checkpoint", async () => {
    const input = caseFile("hsp-dilute-shock-tube", { "mesh.cells": [100], "output.times": [1e-4] }),
      simulation = await createSimulation(input, { threads: 1 });
    while (simulation.time < 1e-4) simulation.step(1e-4 - simulation.time);
    const [whole, resumed] = await Promise.all([solve(input), solve(input, { resume: simulation.checkpoint() })]);
    simulation.dispose();
    expect(resumed.tables).toEqual(whole.tables);

    const { diagram, size_distribution: sizes } = whole.tables;
    expect([diagram.time[0], diagram.time.at(-1)]).toEqual([0, 184e-6]);
    expect(diagram.gas_pressure.subarray(-100)).toEqual(whole.fields.gas_pressure);
    for (const probe of [1, 2, 3]) {
      const own = (values) => values.filter((_, i) => sizes.probe[i] === probe),
        d43 = sum(own(sizes.diameter.map((diameter, i) => diameter * sizes.volume_share[i])));
      expect(own(sizes.diameter).length).toBeGreaterThan(10);
      expect(relative(d43, valueAt(whole, whole.fields.d43, own(sizes.x)[0]))).toBeLessThan(0.01);
    }
  });

  test("keeps its diagram bounded when a simulation goes on past its end", async () => {
    const simulation = await createSimulation(cellCase({ volume_fraction: 1e-3 }, { time: { end: 1e-6 } }), {
      threads: 1,
    });
    for (let step = 0; step < 700; step++) simulation.step(1e-6);
    const { time } = simulation.tables.diagram,
      gaps = time.slice(1).map((at, k) => at - time[k]);
    expect(time.length).toBeLessThanOrEqual(201);
    expect(largest(gaps)).toBeLessThan(1e-5);
    simulation.dispose();
  });

  test("shows a shock in the schlieren, and both phases in the mixture's density", async () => {
    const { fields } = await solve(
      tube([{ where: "x < 0.5", shock: { mach: 2 } }, { dust: { volume_fraction: 1e-4 } }], { time: { end: 0 } }),
    );
    expect([...fields.schlieren.keys()].filter((i) => fields.schlieren[i] < 0.99)).toEqual([49, 50]);
    expect(fields.mixture_density[99]).toBeCloseTo(0.27 + 0.9999 * fields.gas_density[99], 12);
  });

  test("compares the methods", async () => {
    const { methods } = await compare(caseFile("hsp-dilute-shock-tube", { "mesh.cells": [100] }), { threads: 1 }),
      [single, bins, gqmom] = methods.map(({ errors }) => errors.density);
    expect(gqmom).toBe(0);
    expect(bins).toBeLessThan(single);
  });
});

test("tiles that repeat their neighbours get the bits that they would compute", async () => {
  // Each part of a split call computes its first tile, and here there is a part for every other tile.
  const input = caseFile("hsp-dust-lifting", {
      mesh: { x: [0, 0.15], y: [0, 0.008], cells: [106, 5] },
      "time.end": 1.5e-5,
    }),
    [whole, split] = [await solve(input), await solve(input, { threads: 4, alwaysSplit: true })];
  expect(
    Object.keys(whole.fields).filter((name) => !bitsOf(whole.fields[name]).equals(bitsOf(split.fields[name]))),
  ).toEqual([]);
});

test("random closed boxes keep their dust, gas and bounds", async () => {
  const between = (min: number, max: number) =>
      fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000),
    decades = (min: number, max: number) => between(min, max).map((power) => 10 ** power);
  const region = fc.record({
    centre: fc.tuple(between(0, 0.1), between(0, 0.05)),
    pressure: decades(4.5, 6.5),
    temperature: between(200, 2000),
    fraction: fc.oneof(fc.constant(0), decades(-7, -1), between(0.1, 0.55)),
    speed: between(-300, 300),
    variance: fc.oneof(fc.constant(0), decades(-2, 3)),
  });
  const problem = fc.record({
    regions: fc.array(region, { minLength: 2, maxLength: 4 }),
    method: fc.oneof(
      fc.record({
        name: fc.constant("gqmom"),
        nodes: fc.integer({ min: 1, max: 6 }),
        q: fc.integer({ min: 1, max: 3 }),
      }),
      fc.record({ name: fc.constant("bins"), nodes: fc.integer({ min: 2, max: 6 }) }),
    ),
    geometry: fc.constantFrom("planar", "axisymmetric"),
    plane: fc.boolean(),
    median: decades(-6, -3.5),
    gsd: between(1.1, 1.8),
  });
  const property = fc.asyncProperty(problem, async ({ regions, method, geometry, plane, median, gsd }) => {
    const vector = (speed: number) => (plane ? [speed, -speed / 2] : [speed]),
      initial = regions.map(({ centre: [x, y], pressure, temperature, fraction, speed, variance }) => ({
        where: `(x - ${x})^2 + ${plane ? `(y - ${y})^2` : 0} < 0.025^2`,
        gas: { pressure, temperature },
        dust: { volume_fraction: fraction, velocity: vector(speed), variance },
      }));
    const result = await solve(
      tube(initial, {
        method,
        geometry,
        mesh: plane ? { x: [0, 0.1], y: [0, 0.05], cells: [16, 8] } : { x: [0, 0.1], cells: [58] },
        boundaries: { xmin: "wall", xmax: "wall", ...(plane && { ymin: "wall", ymax: "wall" }) },
        particles: { density: 2000, heat_capacity: 900, sizes: { name: "lognormal", median, gsd } },
        output: { nodes: true },
        time: { end: 1e-4 },
      }),
    );
    const { diagnostics, history, fields } = result;
    expect(Math.abs(diagnostics.mass + diagnostics.removed_mass - history.mass[0])).toBeLessThanOrEqual(
      1e-11 * history.mass[0],
    );
    expect(Math.abs(diagnostics.removed_mass)).toBeLessThanOrEqual(1e-2 * history.mass[0]);
    expect(relative(diagnostics.gas_mass, history.gas_mass[0])).toBeLessThan(1e-6);
    // The granular temperature's equation is not in conservation form, and the work of friction is lost.
    expect(relative(diagnostics.energy, history.energy[0])).toBeLessThan(
      diagnostics.peak_volume_fraction < 0.5 ? 0.02 : 0.3,
    );
    expect(diagnostics.peak_volume_fraction).toBeLessThan(0.65);
    expect(largest(history.max_speed)).toBeLessThan(1e5);
    const amounts = Object.keys(fields).filter((name) => /fraction|temperature|pressure|diameter/.test(name));
    expect(amounts.filter((name) => !fields[name].every((value) => value >= 0))).toEqual([]);
  });
  await fc.assert(property, { seed: 9, numRuns: 30, endOnFailure: true });
});
