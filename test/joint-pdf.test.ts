import fc from "fast-check";
import { compare, createSimulation, run } from "spume";
import { describe, expect, test } from "vitest";
import { caseFile, runCase } from "./support/cases.js";
import { bitsOf, largestGap, range, sum } from "./support/numbers.js";

const INLET = { y: [0, 0.01], velocity: [20], rms: 1.5, frequency: 400 };
const SPRAY = {
  fuel: "n-heptane",
  mass_flow: 1e-4,
  temperature: 300,
  sizes: [20e-6, 60e-6],
  cone: { angle: "2*pi/9", angle_deviation: "pi/18", speed: 20 },
  parcels: 10,
};
const TUBE = {
  solver: "joint-pdf",
  mesh: { x: [0, 0.2], y: [0, 0.03], cells: [10, 6] },
  inlets: [INLET],
  gas: { temperature: 400, per_cell: 10 },
  averages: { memory: 30 },
  time: { end: 300 },
};
const solve = (changes, options = {}) => run({ ...TUBE, ...changes }, { threads: 1, ...options });
const relativeGap = (found: number, expected: number) => Math.abs(found / expected - 1);

describe("the gas", () => {
  test("in a plug flow decays as homogeneous turbulence does, at any scale", async () => {
    for (const [length, speed] of [
      [1, 10],
      [1e-3, 1e3],
    ]) {
      const frequency = (2 * speed) / length,
        { fields, grid, diagnostics } = await solve({
          mesh: { x: [0, length], y: [0, 0.3 * length], cells: [20, 3] },
          inlets: [{ y: [0, 0.3 * length], velocity: [speed], rms: speed / 30, frequency }],
          gas: { per_cell: 50 },
          time: { end: 400 },
        }),
        cell = 35,
        age = 1 + (0.9 * frequency * grid.polygons.centres[2 * cell]) / speed;
      expect(relativeGap(fields.gas_frequency[cell], frequency / age)).toBeLessThan(0.04);
      expect(relativeGap(fields.gas_k[cell], 1.5 * (speed / 30) ** 2 * age ** (-1 / 0.9))).toBeLessThan(0.06);
      expect(diagnostics.density_error).toBeLessThan(0.03);
    }
  });

  test("carries the vapour of two inlets out, through a tube with a core", async () => {
    const inlets = [
        { ...INLET, y: [0.01, 0.02], vapour: 0.2 },
        { ...INLET, y: [0.02, 0.03], velocity: [5, -1] },
      ],
      { diagnostics, particles } = await solve({
        mesh: { ...TUBE.mesh, y: [0.01, 0.03] },
        inlets,
        time: { end: 1000 },
      });
    expect(relativeGap(diagnostics.gas_out, diagnostics.gas_in)).toBeLessThan(0.03);
    expect(relativeGap(diagnostics.vapour_out, diagnostics.vapour_in)).toBeLessThan(0.05);
    expect(particles.y.every((y) => y >= 0.01 && y <= 0.03)).toBe(true);
  });

  test("takes an inlet from a profile as from its expression", async () => {
    const profile = { y: [0.012, 0], velocity_x: [8, 20], rms_x: [1.5, 1.5] },
      read = await solve({ inlets: [{ y: INLET.y, profile, frequency: 400 }], time: { end: 3 } }),
      given = await solve({ inlets: [{ ...INLET, velocity: ["20 - 1000 * y"] }], time: { end: 3 } });
    expect(largestGap(read.fields.gas_velocity_x, given.fields.gas_velocity_x)).toBeLessThan(1e-9);
  });

  test("conserves mass, and keeps its stress realizable and its number of particles, on any mesh", () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 2, max: 12 }),
        fc.integer({ min: 2, max: 9 }),
        fc.integer({ min: -3, max: 3 }),
        fc.integer({ min: 1, max: 29 }),
        fc.integer({ min: 2, max: 12 }),
        async (nx, ny, stretch, edge, per_cell) => {
          const mesh = { ...TUBE.mesh, cells: [nx, ny], stretch: { x: [stretch], y: [-stretch / 2] } },
            { fields, tables, diagnostics } = await solve({
              mesh,
              inlets: [{ ...INLET, y: [edge / 3e3, edge / 1e3] }],
              gas: { per_cell },
              time: { end: 150 },
            });
          for (const flow of tables.sections.gas_flow) expect(relativeGap(flow, diagnostics.gas_in)).toBeLessThan(1e-9);
          expect(
            fields.gas_covariance_xy.every(
              (own, cell) => Math.abs(own) <= (1 + 1e-9) * fields.gas_rms_x[cell] * fields.gas_rms_y[cell],
            ),
          ).toBe(true);
          expect(diagnostics.gas_particles).toBeLessThan(2 * per_cell * nx * ny + 10);
        },
      ),
      { seed: 3, numRuns: 15 },
    ));
});

describe("the spray", () => {
  test("gives the same bits on any threads and across a checkpoint, while particles split, leave and vanish", async () => {
    const input = { ...TUBE, spray: { ...SPRAY, parcels: 100, walls: "remove" }, time: { end: 80 } },
      alone = await run(input, { threads: 1 }),
      first = await createSimulation(input, { threads: 3, alwaysSplit: true, kernels: "scalar" });
    while (first.time < 50) first.step(0.7);
    const rest = await run(input, { threads: 2, alwaysSplit: true, resume: first.checkpoint() });
    first.dispose();
    expect([
      alone.diagnostics.parcels > 1024,
      alone.diagnostics.liquid_deposited > 0,
      alone.diagnostics.liquid_escaped > 0,
    ]).toEqual([true, true, true]);
    expect([rest.diagnostics, rest.tables]).toEqual([alone.diagnostics, alone.tables]);
    expect(
      Object.keys(alone.fields).filter((name) => !bitsOf(alone.fields[name]).equals(bitsOf(rest.fields[name]))),
    ).toEqual([]);
  });

  test.each(["reflect", "remove"])("accounts for its liquid with walls that %s", async (walls) => {
    const { diagnostics: own, fields } = await solve({ spray: { ...SPRAY, walls, x: 0.05 }, time: { end: 600 } });
    expect(relativeGap(own.liquid_evaporated + own.liquid_escaped + own.liquid_deposited, 1e-4)).toBeLessThan(0.01);
    expect(own.liquid_deposited > 0).toBe(walls === "remove");
    const empty = range(60).filter((cell) => fields.liquid_density[cell] === 0);
    expect(empty).toEqual(range(60).filter((cell) => Number.isNaN(fields.droplet_diameter_by_mass[cell])));
    expect(empty.length).toBeGreaterThan(0);
  });

  const PLUG = {
    inlets: [{ y: [0, 0.03], velocity: [10], rms: 0.05, frequency: 50 }],
    mesh: { ...TUBE.mesh, cells: [20, 3] },
    sections: [0.02, 0.18],
  };

  test("of tiny droplets gives the gas all its mass and momentum", async () => {
    const spray = { ...SPRAY, sizes: 0.3e-6, mass_flow: 5e-4, x: 0.05, cone: { angle: 0, speed: 40, radius: 0.015 } },
      { tables, diagnostics } = await solve({ ...PLUG, spray, time: { end: 700 } }),
      gain = (name: string) => tables.sections[name][1] - tables.sections[name][0];
    expect(relativeGap(diagnostics.liquid_evaporated, 5e-4)).toBeLessThan(1e-3);
    expect(relativeGap(gain("gas_flow"), 5e-4)).toBeLessThan(1e-3);
    expect(relativeGap(gain("gas_momentum_flow"), 5e-4 * 40)).toBeLessThan(0.02);
  });

  test("evaporates in the stream as the single droplet does", async () => {
    const spray = { ...SPRAY, sizes: 60e-6, mass_flow: 1e-12, cone: { angle: 0, speed: 10, radius: 0.015 } },
      { sections } = (await solve({ ...PLUG, inlets: [{ ...PLUG.inlets[0], rms: 1e-4 }], spray })).tables,
      single = {
        solver: "droplet",
        method: "film",
        fuel: "n-heptane",
        initial: { diameter: 60e-6, temperature: 300 },
        gas: { temperature: 400, pressure: 101325 },
      },
      { diagnostics } = await run({ ...single, time: { end: 0.018 } });
    expect(relativeGap(sections.droplet_diameter[1], diagnostics.diameter)).toBeLessThan(0.002);
    expect(sections.droplet_temperature[1]).toBeCloseTo(diagnostics.temperature, 1);
  });

  test("from a table has its flux, and its sizes by number and by mass, under the measurements", async () => {
    const rows = [0.005, 0.015, 0.025].flatMap((y) => [
        [y, 10e-6, 0.01],
        [y, 20e-6, 0.08],
      ]),
      table = {
        y: rows.map(([y]) => y),
        diameter: rows.map((row) => row[1]),
        flux: rows.map((row) => row[2]),
        velocity_x: rows.map(() => 10),
      },
      measured = { source: "a guess", x: [0.1, 0.1], y: [0, -0.01], gas_rms_y: [0.04, null] },
      simulation = await createSimulation(
        {
          ...TUBE,
          ...PLUG,
          measured,
          spray: { fuel: "isopropanol", temperature: 300, evaporation: "none", table, parcels: 54 },
        },
        { threads: 1 },
      );
    while (simulation.time < 300) simulation.step();
    const { fields, diagnostics, tables } = simulation,
      middle = (name: string) => sum(range(10).map((i) => fields[name][25 + i])) / 10;
    expect(relativeGap(diagnostics.liquid_in, 0.09 * Math.PI * 0.03 ** 2)).toBeLessThan(1e-9);
    expect(relativeGap(middle("liquid_flux"), 0.09)).toBeLessThan(0.02);
    expect(relativeGap(middle("droplet_diameter_by_number"), 15e-6)).toBeLessThan(0.02);
    expect(relativeGap(middle("droplet_rms_diameter_by_number"), 5e-6)).toBeLessThan(0.02);
    expect(relativeGap(middle("droplet_diameter_by_mass"), 170e-6 / 9)).toBeLessThan(0.02);
    expect([...tables.sections.x]).toEqual([0.02, 0.1, 0.18]);
    const { curves } = simulation.charts().find(({ name }) => name === "profiles of gas_rms_y");
    expect(curves.at(-1)).toMatchObject({ label: "a guess", style: "points", colour: 1, x: [0, 0.01], y: [0.04, NaN] });
    simulation.dispose();
  });

  test("that lingers is thinned, and then stops the run with its state whole", async () => {
    const spray = { ...SPRAY, evaporation: "none", sizes: 1e-3, cone: { angle: Math.PI, speed: 1 }, capacity: 100 },
      simulation = await createSimulation({ ...TUBE, spray, gravity: [-1e4] }, { threads: 1 });
    let before;
    expect(() => {
      for (; simulation.time < 300; simulation.step()) before = simulation.checkpoint();
    }).toThrow(/100 places for parcels are full/);
    expect(Buffer.compare(simulation.checkpoint(), before)).toBe(0);
    expect(simulation.warnings.join()).toMatch(/fewer, heavier parcels/);
    simulation.dispose();
  });

  test("sees the same statistics from gas particles as from their Gaussian", async () => {
    const changes = {
        "spray.parcels": 4000,
        "time.end": 0.1,
        "initial.frequency": 10,
        "constants.c_omega2": 0,
        "gas.velocity": 50,
        "drag.time": 1e100,
      },
      { diagnostics } = await runCase("jpdf-seen-velocity", { ...changes, "gas.frozen": false });
    expect(relativeGap(diagnostics.seen_variance_y, diagnostics.gas_variance_y)).toBeLessThan(0.08);
  });
});

describe("a pure droplet", () => {
  const droplet = (set) => runCase("jpdf-convective-droplet", set);

  test("grows in its own vapour, and rests in equilibrium with it", async () => {
    const { diagnostics } = await droplet({
      "gas.temperature": 330,
      "initial.temperature": 280,
      "gas.vapour": { isopropanol: 0.3 },
      "time.end": 0.002,
    });
    expect(diagnostics.diameter).toBeGreaterThan(50e-6);
    const saturated = Math.exp(((665e3 * 60.096) / 8314.462618) * (1 / 355.4 - 1 / 307)),
      rest = await droplet({ "gas.temperature": 307, "gas.vapour": { isopropanol: saturated } });
    expect(rest.diagnostics.diameter / 50e-6).toBeCloseTo(1, 10);
  });

  test("has the same life however long the run, and with its properties given by hand", async () => {
    const fuel = {
      ...{
        name: "isopropanol",
        molar_mass: 60.096,
        boiling_point: 355.4,
        critical_temperature: 508.3,
        latent_heat: 665e3,
        density: 785,
        heat_capacity: 2700,
      },
      diffusivity: { value: 1e-5, at: 298, power: 1.75 },
      vapour: {
        heat_capacity: { value: 1493, at: 300, slope: 3.8 },
        conductivity: { value: 0.0205, at: 356, power: 1.74 },
        viscosity: { value: 9.3e-6, at: 356, power: 1 },
      },
    };
    const [usual, long] = [await droplet({ "time.end": 0.1 }), await droplet({ fuel, "time.end": 1e3 })];
    expect([usual.diagnostics.evaporated, long.diagnostics.evaporated]).toEqual([1, 1]);
    expect(relativeGap(long.diagnostics.lifetime, usual.diagnostics.lifetime)).toBeLessThan(1e-4);
  });

  test("stays below its boiling point in a flame, and stops the run if the pressure falls from under it", async () => {
    const { diagnostics } = await droplet({ method: "ambient", "gas.temperature": 2500 });
    expect([diagnostics.evaporated, diagnostics.temperature < 355.4]).toEqual([1, true]);
    await expect(droplet({ "gas.pressure": "t < 0.01 ? 1e5 : 1e3" })).rejects.toThrow(/the droplet boils/);
  });

  test("is compared under both rules", async () => {
    const { reference, methods } = await compare(caseFile("jpdf-nomura-droplet"), {
      methods: ["film", "ambient", "dqmom"],
    });
    expect([reference.method, ...methods.map(({ status }) => status)]).toEqual(["film", "done", "done", "unable"]);
    expect(methods[1].errors.lifetime).toBeCloseTo(0.3, 1);
  });

  test.each([
    [{ "initial.temperature": 360 }, /initial.temperature: at 101325 Pa isopropanol is liquid only below 355.4 K/],
    [{ method: "dqmom" }, /dqmom cannot do this case: its fuel is a pure liquid. Use film or ambient/],
    [{ fuel: "kerosene-surrogate" }, /film cannot do this case: its fuel is a mixture/],
    [{ fuel: "heptane" }, /Did you mean "n-heptane"/],
    [{ "gas.vapour": { water: 0.1 } }, /gas.vapour.water: the only vapour is that of the fuel/],
    [{ measured: { time: [1] } }, /measured: give one of time and reduced_time, and one of diameter/],
  ])("refuses %j", (set, message) => expect((async () => droplet(set))()).rejects.toThrow(message));
});

const withInlet = (changes) => ({ inlets: [{ ...INLET, ...changes }] });
const HOMOGENEOUS = { mesh: undefined, inlets: undefined, initial: { k: 1, frequency: 1 } };

test.each([
  [
    withInlet({ velocity: undefined, profile: { y: [0, 0.008], velocity_x: [20, 10] } }),
    /inlets\[0\].profile: the profile does not cover the inlet: it runs from y = 0 to 0.008, and the inlet from 0 to 0.01/,
  ],
  [
    withInlet({ profile: { y: [0, 0.01], velocity_x: [20, 10] } }),
    /inlets\[0\].velocity\[0\]: the profile has the column velocity_x too/,
  ],
  [withInlet({ covariance: { xy: 3 } }), /inlets\[0\]: the stress is not positive semi-definite at y/],
  [withInlet({ rms: "1 - 200 * y" }), /inlets\[0\].rms\[0\]: must not be negative/],
  [withInlet({ frequency: -1 }), /inlets\[0\].frequency: must be at least/],
  [withInlet({ frequency: undefined }), /inlets\[0\].frequency: give it, or a profile/],
  [withInlet({ velocity: ["20 + t"] }), /local time steps and time averages hold only for a steady flow/],
  [withInlet({ y: [0, 0.1] }), /inlets\[0\].y: expected an inner and an outer radius within the mesh/],
  [withInlet({ rms: 0 }), /the model needs some turbulence/],
  [{ inlets: [INLET, { ...INLET, y: [0.005, 0.02] }] }, /inlets\[1\].y: it overlaps inlets\[0\]/],
  [{ initial: { k: -1 } }, /initial.k: must be at least/],
  [{ time: { end: 1, dt: 1e-3 } }, /time.dt: on a mesh the flow is steady/],
  [{ time: { end: 0.05 } }, /time.end: on a mesh it counts iterations/],
  [HOMOGENEOUS, /averages.memory: time averages hold only for a steady flow/],
  [{ gravity: [0, 9.81], spray: SPRAY }, /gravity: it must lie along the axis/],
  [{ spray: { ...SPRAY, temperature: 380 } }, /spray.temperature: at 101325 Pa n-heptane is liquid only below/],
  [{ spray: { ...SPRAY, cone: undefined } }, /spray: give either a cone, with sizes, or a table/],
  [{ spray: { ...SPRAY, mass_flow: undefined } }, /spray.mass_flow: this key is required/],
  [{ measured: { x: [25], y: [0], gas_k: [1] } }, /measured\[0\].x: x = 25 lies outside the mesh/],
  [{ measured: { x: [0.1], y: [0], liquid_flux: [1] } }, /measured\[0\].liquid_flux: the case has no spray/],
  [{ mesh: { ...TUBE.mesh, stretch: { y: [1, 2] } } }, /mesh.stretch.y: expected a value for each of the 1 parts/],
])("refuses %j", (changes, message) => expect(solve(changes)).rejects.toThrow(message));
