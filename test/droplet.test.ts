import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compare, createSimulation, run } from "spume";
import { loadCase } from "spume/node";
import { describe, expect, test } from "vitest";
import { createDroplets } from "../src/solvers/droplet/batch.js";
import { caseFile } from "./support/cases.js";
import { scratch } from "./support/command.js";
import { syntheticFuel } from "./support/fuels.js";
import { largestGap, range, sum } from "./support/numbers.js";

const OWN = {
  solver: "droplet",
  fuel: { names: ["light", "middle", "heavy"], boiling_points: [340, 420, 520], fractions: [20, 50, 30] },
  initial: { diameter: 1e-4, temperature: 300 },
  gas: { temperature: 600, pressure: 1e5 },
  time: { end: 0.02, dt: 1e-3 },
};
const solve = (own) => run({ ...OWN, ...own }, { threads: 1 });
const inGas = (gas) => ({ gas: { ...OWN.gas, ...gas } });
const gap = (found, exact) => Math.abs(found / exact - 1);

describe("the film", () => {
  test("is regular where nothing evaporates", async () => {
    const still = {
      heating: "uniform",
      fuel: { boiling_points: [400], fractions: [1] },
      initial: { diameter: 1e-4, temperature: 400 },
    };
    const { diagnostics, tables } = await solve({
      ...still,
      gas: { temperature: 400, pressure: 202650, vapour: { 400: 0.5 } },
    });
    expect(Math.abs(tables.film.spalding[0])).toBeLessThan(1e-14);
    expect(gap(diagnostics.diameter, 1e-4) + gap(diagnostics.temperature, 400)).toBeLessThan(1e-12);
  });

  test("follows the correlations of Abramzon and Sirignano in a slip", async () => {
    const { film } = (await solve({ ...inGas({ slip: 10 }), time: { end: 0.005 } })).tables,
      { diameter } = (await solve({ ...inGas({ slip: 10 }), time: { end: 0.005 } })).diagnostics,
      own = Object.fromEntries(Object.entries(film).map(([name, [value]]) => [name, value]));
    const t = (2 * own.surface_temperature + 600) / 3,
      vapour = (2 * own.surface_vapour) / 3,
      air = 1 - vapour,
      mass = (own.film_molar_mass - 28.97 * air) / vapour,
      airViscosity = 1.13e-6 * Math.sqrt(t);
    const wilke = (mu, m) => (1 + Math.sqrt(mu) / m ** 0.25) ** 2 / Math.sqrt(8 * (1 + m)),
      viscosity =
        (vapour * own.vapour_viscosity) / (vapour + air * wilke(own.vapour_viscosity / airViscosity, mass / 28.97)) +
        (air * airViscosity) / (air + vapour * wilke(airViscosity / own.vapour_viscosity, 28.97 / mass));
    const kinematic = viscosity / ((1e5 / (8314 * t)) * own.film_molar_mass),
      capacity = vapour * own.vapour_heat_capacity + air * (28110 + 1.967 * t + 4.802e-3 * t ** 2 - 1.966e-6 * t ** 3),
      prandtl = (viscosity * capacity) / (own.film_conductivity * own.film_molar_mass);
    const modified = (ratio, b) =>
      2 + (0.6 * Math.sqrt((10 * diameter) / kinematic) * Math.cbrt(ratio) * b) / ((1 + b) ** 0.7 * Math.log1p(b));
    expect(gap(own.sherwood, modified(kinematic / own.diffusivity, own.spalding))).toBeLessThan(1e-10);
    expect(gap(own.nusselt, modified(prandtl, Math.expm1(own.heat_exponent)))).toBeLessThan(1e-10);
  });

  test("gives a species no latent heat above its critical temperature", async () => {
    const hot = {
        fuel: { boiling_points: [331, 560], fractions: [0.05, 0.95] },
        initial: { diameter: 1e-4, temperature: 480 },
      },
      { diagnostics } = await solve({
        ...hot,
        gas: { temperature: 900, pressure: 2e6, vapour: { 331: 0.1 } },
        time: { end: 0.03 },
      });
    expect(diagnostics.surface_temperature).toBeGreaterThan(520);
    expect(diagnostics.molar_flow).toBeGreaterThan(0);
  });
});

describe("the methods", () => {
  test("have no more nodes than the fuel has species", async () => {
    const { diagnostics } = await solve({ method: { name: "dqmom", nodes: 5 } });
    expect(diagnostics.equations).toBe(8);
  });

  test.each(["qmom", "dqmom"])(
    "%s absorbs a species that only the gas has, also one that comes late",
    async (method) => {
      for (const light of [0.2, "0.2 * (t > 0.01)"]) {
        const own = {
            fuel: { ...OWN.fuel, fractions: [0, 60, 40] },
            ...inGas({ temperature: 350, vapour: { light } }),
            time: { end: 0.02, dt: 2e-4 },
          },
          [lumped, discrete] = [await solve({ ...own, method }), await solve({ ...own, method: "discrete" })];
        expect(discrete.tables.species.fraction[0]).toBeGreaterThan(0.01);
        expect(largestGap(lumped.tables.species.fraction, discrete.tables.species.fraction)).toBeLessThan(1e-4);
        expect(lumped.diagnostics.reduced_states > 0).toBe(method === "dqmom");
      }
    },
  );

  test("the paper's trapezoid delumps volatile species worse", async () => {
    const fractionsBy = async (method) =>
      (await run(caseFile("droplet-kerosene", { method }), { threads: 1 })).tables.species.fraction;
    const fine = await fractionsBy({ name: "dqmom", nodes: 4, tolerance: 1e-9 }),
      [usual, paper] = await Promise.all(
        ["exponential", "trapezoid"].map((rule) => fractionsBy({ name: "dqmom", nodes: 4, rule })),
      );
    expect(largestGap(usual, fine)).toBeLessThan(1e-4);
    expect(largestGap(paper, fine)).toBeGreaterThan(10 * largestGap(usual, fine));
  });

  test("a far field that changes is followed to second order", async () => {
    const temperatureWith = async (dt) =>
      (
        await solve({
          ...inGas({ temperature: (x, y, z, t) => 400 + 2e4 * t }),
          method: { name: "dqmom", tolerance: 1e-9 },
          time: { end: 0.02, dt },
        })
      ).diagnostics.temperature;
    const [coarse, middle, fine] = await Promise.all([2e-3, 1e-3, 5e-4].map(temperatureWith));
    expect((coarse - middle) / (middle - fine)).toBeCloseTo(4, 0);
  });

  test("compare takes the discrete model as the truth", async () => {
    const { reference, methods } = await compare(caseFile("droplet-kerosene"), {
      methods: [{ name: "dqmom", nodes: 2 }, "dqmom"],
      threads: 1,
    });
    expect(reference.method).toBe("discrete");
    expect(methods.map(({ errors }) => errors.composition.toFixed(2))).toEqual(["0.07", "0.02"]);
  });

  test("any fuel in any gas evaporates, with fractions that stay fractions", async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom("discrete", "qmom", "dqmom", { name: "dqmom", nodes: 4 }),
        fc.array(fc.tuple(between(335, 560), between(-6, 0), between(0, 1)), { minLength: 1, maxLength: 7 }),
        fc.tuple(between(-6, -3), between(600, 1200), between(5, 6), between(0, 30), fc.boolean()),
        async (method, species, [size, temperature, pressure, slip, isWet]) => {
          const amounts = species.map(([, amount]) => 10 ** amount),
            fuel = {
              boiling_points: species.map(([point]) => point),
              fractions: amounts.map((own) => own / sum(amounts)),
              vapour: species.map(([, , own]) => (isWet ? 0.01 * own : 0)),
            };
          const end = 1e8 * 10 ** (2 * size),
            { diagnostics, tables } = await solve({
              method,
              fuel,
              initial: { diameter: 10 ** size, temperature: 290 },
              gas: { temperature, pressure: 10 ** pressure, slip },
              time: { end, dt: end / 100 },
            });
          expect(diagnostics.evaporated).toBe(1);
          expect(gap(diagnostics.diameter, 0.1 * 10 ** size)).toBeLessThan(1e-3);
          expect(Math.min(...tables.species.fraction)).toBeGreaterThanOrEqual(-1e-90);
          expect(gap(sum(tables.nodes?.weight ?? tables.film.delumped_sum), 1)).toBeLessThan(1e-6);
        },
      ),
      { seed: 8, numRuns: 25 },
    );
  });
});

describe("fuels", () => {
  function fromFile(content, keys = {}) {
    const folder = scratch();
    writeFileSync(join(folder, "fuel.csv"), content);
    writeFileSync(join(folder, "case.json"), JSON.stringify({ ...OWN, fuel: { file: "fuel.csv", ...keys } }));
    return loadCase(join(folder, "case.json")).fuel;
  }

  test.each([
    "name,boiling_point,fraction\nlight,340,20\nmiddle,420,50\nheavy,520,30\n",
    "\ufeffMy fuel\r\n\r\nMole %;Species;Tb (K)\r\n20,0;light;340\r\n50;middle;420,0\r\n30;heavy;520\r\n100;Total;\r\n",
    "light 340 20\nmiddle 420 50\nheavy 520 30\n",
  ])("a table is read: %j", (content) => {
    expect(fromFile(content)).toEqual(OWN.fuel);
  });

  test("a header's units are heeded, and a bad row is named", () => {
    expect(fromFile("boiling point (°C),mass fraction,vapour %\n100,1,5\n")).toEqual({
      boiling_points: [373.15],
      fractions: [1],
      vapour: [0.05],
      basis: "mass",
    });
    expect(() => fromFile("tb,fraction\n400,0.5\n450,-0.5\n")).toThrow("fuel.csv:3: a fraction cannot be -0.5");
    expect(() => fromFile("name,tb,fraction\n,400,1\n")).toThrow("has no text under name");
    expect(() => fromFile("a,b\n400,1\n")).toThrow("needs the columns boiling_point and fraction");
  });

  test("fractions by mass become fractions by mole", async () => {
    const { fraction } = (await solve({ fuel: { ...OWN.fuel, basis: "mass" }, time: { end: 0 } })).tables.species;
    expect(gap(fraction[0] / fraction[2], (20 / (0.6247 * 340 - 123.6)) * ((0.6247 * 520 - 123.6) / 30))).toBeLessThan(
      1e-12,
    );
  });

  test("another family has its own properties, and kerosene's warn outside their range", async () => {
    const own = { fuel: { boiling_points: [600], fractions: [1] }, time: { end: 0 } };
    expect((await solve(own)).warnings).toEqual([expect.stringContaining("boils at 600 K")]);
    const { warnings, diagnostics } = await solve({ ...own, properties: { liquid_concentration: [[1], [0.01]] } });
    expect(warnings).toEqual([]);
    expect(gap(diagnostics.moles, (4 * Math.PI * 1e-12) / 6)).toBeLessThan(1e-12);
  });
});

describe("what goes wrong", () => {
  const fuel = (own) => ({ fuel: { ...OWN.fuel, ...own } });
  test.each([
    [fuel({ fractions: [20, 50, 20] }), "fuel.fractions: they add up to 90, not to 1 or 100"],
    [fuel({ fractions: [0.7, 0.5, -0.2] }), "fuel.fractions[2]: must not be negative"],
    [fuel({ fractions: [0.5, 0.5] }), "there are 3 boiling points, but 2"],
    [fuel({ boiling_points: [98, 150, 250] }), "Boiling points are in kelvins"],
    [inGas({ vapour: { light: 0.6, heavy: 0.4 } }), "leaves no air"],
    [inGas({ vapour: { ligth: 0.1 } }), 'Did you mean "light"?'],
    [{ initial: { diameter: 1e-4, temperature: 420 } }, "initial.temperature: the droplet boils"],
    [{ ...inGas({ slip: 1 }), film_radius: 1 }, "give one or the other"],
    [{ fuel: { file: "fuel.csv" } }, "only the command line and loadCase can read a file"],
  ])("%j is refused", async (own, message) => {
    await expect(createSimulation({ ...OWN, ...own })).rejects.toMatchObject({
      code: "invalid-case",
      message: expect.stringContaining(message),
    });
  });

  test.each([
    [inGas({ pressure: "t < 0.01 ? 1e5 : 1e3" }), "the droplet boils"],
    [inGas({ temperature: "600 - 1e5 * t" }), "gas.temperature: must be positive"],
  ])("%j stops the run, and the last good state is kept", async (own, message) => {
    const simulation = await createSimulation({ ...OWN, ...own }, { threads: 1 });
    let before;
    expect(() => {
      while (simulation.time < 0.02) {
        before = simulation.checkpoint();
        simulation.step();
      }
    }).toThrow(message);
    expect(simulation.checkpoint()).toEqual(before);
    simulation.dispose();
  });
});

describe("a batch", () => {
  const MODEL = { fuel: syntheticFuel(12) },
    COUNT = 37,
    temperature = range(COUNT).map((i) => 500 + 10 * i),
    slip = range(COUNT).map((i) => i % 3);

  async function stepped(options) {
    const droplets = await createDroplets(MODEL, COUNT, options);
    for (let i = 0; i < COUNT - 1; i++)
      droplets.inject(i, { diameter: (1 + 2 * i) * 2e-6, temperature: i === 5 ? 480 : 300 });
    for (let step = 0; step < 4; step++) droplets.advance(1e-3, { temperature, pressure: 2e5, slip });
    const outcome = { ...droplets.states(), ...droplets.species() };
    droplets.dispose();
    return outcome;
  }

  test("gives each droplet what it would get alone, with either build and on two threads", async () => {
    const batch = await stepped({ threads: 1 });
    expect([0, 5, 20, 36].map((i) => batch.status[i])).toEqual(["evaporated", "boiling", "ok", "empty"]);
    expect(await stepped({ kernels: "scalar", threads: 2, alwaysSplit: true })).toEqual(batch);
    const alone = await solve({
      ...MODEL,
      initial: { diameter: 41 * 2e-6, temperature: 300 },
      gas: { temperature: temperature[20], pressure: 2e5, slip: slip[20] },
      time: { end: 4e-3, dt: 1e-3 },
    });
    expect(gap(batch.fields.diameter[20], alone.diagnostics.diameter)).toBeLessThan(1e-10);
    expect(largestGap(batch.fractions.slice(240, 252), alone.tables.species.fraction)).toBeLessThan(1e-10);
  });

  test("takes a far field for each droplet, and a slot may be used again", async () => {
    const droplets = await createDroplets({ fuel: OWN.fuel }, 2, { threads: 1 }),
      fresh = { diameter: 5e-5, temperature: 300 };
    for (const slot of [0, 1]) droplets.inject(slot, fresh);
    const start = droplets.species().moles;
    droplets.advance(1e-3, { temperature: 320, pressure: 1e5, vapour: [0, 0, 0, 0.4, 0, 0] });
    const { moles } = droplets.species();
    expect([moles[0] < start[0], moles[3] > start[3]]).toEqual([true, true]);
    droplets.inject(1, fresh);
    expect(droplets.species().moles.slice(3)).toEqual(start.slice(3));
    droplets.dispose();
  });

  test("refuses bad arguments before it changes anything", async () => {
    const droplets = await createDroplets(MODEL, 2, { threads: 1 }),
      gas = { temperature: 500, pressure: 1e5 };
    expect(() => droplets.inject(2, { diameter: 1e-5, temperature: 300 })).toThrow("slot");
    expect(() => droplets.advance(-1, gas)).toThrow("dt must not be negative");
    expect(() => droplets.advance(1, { ...gas, temperature: [500, NaN] })).toThrow(
      "temperature[1] must be a finite number",
    );
    expect(() => droplets.advance(1, { ...gas, vapour: [0.1] })).toThrow("vapour needs 12 fractions");
    expect(() => droplets.advance(1, { ...gas, vapor: [] })).toThrow("vapour");
    droplets.dispose();
    expect(() => droplets.states()).toThrow("disposed");
    await expect(createDroplets({ ...MODEL, method: { name: "dqmom", delumping: "after" } }, 1)).rejects.toThrow(
      "keeps no history",
    );
    await expect(createDroplets(MODEL, 1e6, { memoryLimit: 1e6 })).rejects.toMatchObject({ code: "too-large" });
  });
});
