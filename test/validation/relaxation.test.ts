import { createSimulation, run } from "spume";
import { exactRiemann } from "../../src/solvers/exact-riemann.js";
import { THREADS, caseFile, runCase } from "../support/cases.js";
import { massDefect, statesAt, weightedMean } from "../support/flows.js";
import { centres, largest, largestGap, range, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const meanGap = (found: ArrayLike<number>, exact: ArrayLike<number>) =>
  sum(Array.from(exact, (value, i) => Math.abs(found[i] - value))) / exact.length;
const least = (values: ArrayLike<number>) => -largest(Array.from(values, (value) => -value));

/** The flux between two states (rho, u, v, e), from what one step does to the left one of two cells. */
async function fluxBetween(...states: number[][]) {
  const dt = 0.01,
    simulation = await createSimulation(
      {
        solver: "kinetic",
        method: { name: "relaxation", mode: "ggd", gamma: 1.4, min_sound_speed: 1e-5 },
        mesh: { x: [-1, 1], cells: [2] },
        initial: states.map(([density, u, v, variance], i) => ({
          where: i === 0 ? "x < 0" : "x > 0",
          density,
          velocity: [u, v],
          variance,
        })),
        boundaries: { xmin: "zero-gradient", xmax: "zero-gradient" },
        time: { end: dt, dt },
      },
      { threads: 1 },
    );
  const conserved = ({ fields: f } = simulation) => [
    ...[f.density[0], f.moment_1_0[0], f.moment_0_1[0]],
    (f.moment_2_0[0] + f.moment_0_2[0]) / 2,
  ];
  const before = conserved(),
    [density, u, , energy] = states[0],
    pressure = 0.4 * density * energy;
  simulation.step();
  const after = conserved();
  simulation.dispose();
  return before.map((value, k) => value * u + [0, pressure, 0, pressure * u][k] - (after[k] - value) / dt);
}

validation("relax-flux", "Suliciu's flux, with pressure, without, and beside vacuum", async (check) => {
  // prettier-ignore
  const rows = [
    ["a gas and a cold spray", [1, 0, 0, 2.75], [0.125, 0, 0, 0], [0.4866535993, 0.4960787654, 0, 1.3901028987]],
    ["two gases with shear", [1, 0.3, 0.5, 2.5], [0.5, -0.2, -1, 1], [0.3781910735, 1.0209403962, 0.1890955367, 1.3495737185]],
    ["cold streams that meet", [1, 1, 0, 0], [0.25, -1, 0, 0], [0.7199994, 1.39200364, 0, 0.763202244]],
    ["a gas and vacuum", [1, 0, 0, 2.5], [0, 0, 0, 0], [0.4930066486, 0.4166666667, 0, 1.2325166215]],
    ["cold streams that part", [1, -1, 0, 0], [1, 1, 0, 0], [0, -0.00001, 0, 0]],
  ] as [string, number[], number[], number[]][];
  for (const [name, left, right, flux] of rows)
    check.near(name, await fluxBetween(left, right), flux, 1e-8, "independent");
});

// prettier-ignore
const TUBES = [
  {
    gamma: 1.4,
    star: [0.230833, 1.240518, 0.327828, 0.75],
    places: [0.296, 0.5407, 0.7039, 0.7447],
    density: [[0.0321, 0.015, 0.0061], [0.0196, 0.0073, 0.0023]],
    pressure: [[0.0191, 0.0073, 0.0025], [0.0083, 0.0025, 0.00063]],
  },
  {
    gamma: 5 / 3,
    star: [0.214195, 1.133653, 0.374671, 0.5],
    places: [0.2774, 0.5259, 0.6864, 0.7485],
    density: [[0.0227, 0.0083, 0.0032], [0.0132, 0.0034, 0.0011]],
    pressure: [[0.0198, 0.0072, 0.0025], [0.0087, 0.0022, 0.00058]],
  },
];

validation("relax-sod-hybrid", "a shock runs into a pressureless spray", async (check) => {
  const time = 0.1644;
  for (const { gamma, star, places, ...seen } of TUBES) {
    const gas = `gamma ${gamma.toFixed(2)}`,
      { left, right } = exactRiemann(
        { density: 1, velocity: 0, pressure: 1.1, gamma },
        { density: 0.125, velocity: 0, pressure: 0, gamma },
      );
    const waves = [left.head, left.tail, left.velocity, right.head].map((speed) => 0.5 + speed * time);
    check.near(`${gas}: star states`, [left.pressure, left.velocity, left.density, right.density], star, 1e-6, "exact");
    check.near(`${gas}: places of the waves`, waves, places, 1e-4, "exact");
    for (const order of [1, 2]) {
      const name = `${gas}, order ${order}`,
        results = [];
      for (const cells of [80, 320, 1280]) {
        const set = { "parameters.gamma": gamma, "scheme.order": order, "mesh.cells": cells };
        results.push(await runCase("relax-sod-hybrid", set, { exact: true }));
      }
      for (const field of ["density", "pressure"]) {
        const ratios = results.map(
          ({ fields, exact }, i) => meanGap(fields[field], exact[field]) / seen[field][order - 1][i],
        );
        check.below(`${name}: L1 of ${field} over the prototype's, worst mesh`, largest(ratios), 1.25, "independent");
      }
      check.near(
        `${name}: mass, momentum and energy`,
        results.flatMap(({ diagnostics: d }) => [d.mass, d.momentum_x, d.energy]),
        results.flatMap(() => [0.5625, 1.1 * time, 0.55 / (gamma - 1)]),
        1e-5,
        "exact",
      );
      const { fields } = results[2];
      check.relative(`${name}: shocked density`, largest(fields.density.subarray(871)), star[3], 0.01, "exact");
      const lasts = results.map((result) => result.fields.has_pressure.lastIndexOf(1)),
        leaks = results.map(({ grid }, i) => lasts[i] + 0.5 - waves[3] * grid.cells[0]);
      check.near(`${name}: cells under pressure ahead of the shock`, leaks, [4.5, 4.5, 4.5], 4.5, "independent");
      const beyond = results.map((result, i) => largest(result.fields.pressure.subarray(lasts[i] + 1)));
      check.equal(`${name}: pressure beyond them`, largest(beyond), 0, "exact");
    }
  }
});

validation("relax-delta-shock", "cold streams stick in a moving point mass", async (check) => {
  for (const mode of ["pgd", "hybrid"]) {
    for (const order of [1, 2]) {
      const name = `${mode}, order ${order}`,
        result = await runCase("relax-delta-shock", { "method.mode": mode, "scheme.order": order }),
        x = centres(result);
      const excess = x.map((own, i) =>
        Math.abs(own - 0.6) < 0.05 ? result.fields.density[i] - (own < 0.6 ? 1 : 0.25) : 0,
      );
      check.near(`${name}: excess mass`, sum(excess) / 800, 0.3, 1e-6, "exact");
      check.near(
        `${name}: its centroid`,
        weightedMean(excess, (i) => x[i]),
        0.6,
        0.004,
        "exact",
      );
      check.above(`${name}: peak density`, result.diagnostics.max_density, 40, "independent");
      check.equal(`${name}: cells under pressure`, largest(result.history.pressure_cells), 0, "exact");
    }
  }
  const { fields } = await runCase("relax-delta-shock", { "method.flatten_peaks": false }),
    peak = (fields.density.indexOf(largest(fields.density)) + 0.5) / 800;
  check.near("the misplaced peak of plain MUSCL", peak, 0.588, 0.002, "independent");
});

validation("relax-vacuum", "cold streams part, and a gas expands into nothing", async (check) => {
  for (const order of [1, 2]) {
    const cold = await runCase("relax-vacuum", { "scheme.order": order }),
      x = centres(cold),
      parted = x.map((own) => (own > 0.25 && own < 0.7 ? 0 : 0.5));
    check.below(`cold, order ${order}: L1`, meanGap(cold.fields.density, parted), [0.025, 0.016][order - 1], "exact");
    check.below(
      `cold, order ${order}: density in the gap`,
      largest(cold.fields.density.subarray(75, 115)),
      1e-6,
      "exact",
    );

    const set = {
      "scheme.order": order,
      "method.mode": "hybrid",
      initial: [{ where: "x < 0.5", density: 1, variance: 5 }],
      "time.end": 0.06,
    };
    const warm = await runCase("relax-vacuum", set, { exact: true }),
      sound = Math.sqrt(1.4),
      fan = x.map((own) => Math.min(Math.max((2 - (0.4 * (own - 0.5)) / 0.06 / sound) / 2.4, 0), 1) ** 5);
    check.below(`gas, order ${order}: L1`, meanGap(warm.fields.density, fan), [0.0055, 0.0026][order - 1], "exact");
    check.near(`gas, order ${order}: the solver's exact density`, warm.exact.density, fan, 1e-13, "exact");
    const lowest = least([...cold.history.min_density, ...warm.history.min_density]);
    check.equal(`order ${order}: some density is negative`, lowest < 0, false, "exact");
    check.equal(`gas, order ${order}: negative energies`, warm.diagnostics.repaired_states, 0, "exact");
  }
});

validation("relax-smooth-order", "the order on a smooth cold wave", async (check) => {
  for (const [name, set, order] of [
    ["order 1", { "scheme.order": 1 }, 0.9],
    ["order 2", {}, 1.75],
    ["Bouchut's scheme", { method: { name: "relaxation", flux: "bouchut" } }, 1.75],
  ] as const) {
    const errors = [];
    for (const cells of [200, 800]) {
      const result = await runCase("relax-smooth-order", { ...set, "mesh.cells": cells }),
        wave = centres(result).map((x) => 1 + 0.5 * Math.sin(2 * Math.PI * x));
      errors.push(meanGap(result.fields.density, wave));
    }
    check.above(`${name}: observed order`, Math.log2(errors[0] / errors[1]) / 2, order, "exact");
  }
});

/** The mass-weighted mean of a function of x, y and the cell. */
function meanOf(state, value: (x: number, y: number, cell: number) => number) {
  const places = centres(state),
    n = places.length;
  return weightedMean(state.fields.density, (cell) => value(places[cell % n], places[Math.floor(cell / n)], cell));
}
const band = (state) => meanOf(state, (_, y) => Number(Math.abs(y) < 0.02));
const height = (state) => meanOf(state, (_, y) => Math.abs(y));

function asymmetry({ grid, fields: { density } }) {
  const [n] = grid.cells,
    mirrored = range(n * n).map((cell) => density[(cell % n) + n * (n - 1 - Math.floor(cell / n))]);
  return largestGap(density, mirrored) / largest(density);
}

async function parcel(check: Check, full: boolean) {
  const densities = [];
  for (const flux of ["suliciu", "bouchut"]) {
    const result = await runCase("relax-tg-parcel", { "method.flux": flux }, { full }),
      { mass, momentum_x, momentum_y, energy } = result.diagnostics,
      centre = [meanOf(result, (x) => x), meanOf(result, (_, y) => (y < -0.3 ? y + 1 : y))];
    check.below(`${flux}: mass drift`, massDefect(result), 1e-12, "exact");
    check.equal(`${flux}: some density is negative`, least(result.history.min_density) < 0, false, "exact");
    check.near(`${flux}: mean place`, centre, [0.031, 0.1322], 0.002, "independent");
    check.near(
      `${flux}: mean velocity`,
      [momentum_x / mass, momentum_y / mass],
      [-0.0322, -0.5404],
      0.006,
      "independent",
    );
    check.relative(`${flux}: mean kinetic energy`, energy / mass, 0.1599, 0.02, "independent");
    densities.push(result.fields.density);
  }
  const distance = (meanGap(densities[0], densities[1]) * densities[0].length) / sum(densities[0]);
  check.below("distance between the two schemes", distance, 0.2, "paper");
}

validation("relax-tg-parcel", "a parcel leaves its vortex, by both schemes", (check) => parcel(check, false));
fullValidation("relax-tg-parcel", "a parcel leaves its vortex, by both schemes", (check) => parcel(check, true));

const PRESSURELESS = { "method.mode": "pgd", "method.agitation": null };

async function collision(check: Check, full: boolean) {
  // The band, mean |y|, mean e, the peak density and its |y|.
  const references = full
    ? { pgd: [0.747, 0.0295, 0, 14.7, 0.0025], hybrid: [0.276, 0.0546, 0.232, 1.65, 0.0225] }
    : { pgd: [0.723, 0.0347, 0, 6.9, 0.005], hybrid: [0.243, 0.0595, 0.235, 1.2, 0.025] };
  for (const [mode, reference] of Object.entries(references)) {
    const input = caseFile("relax-tg-collision", mode === "pgd" ? PRESSURELESS : {}, full),
      [start, meeting, end] = await statesAt(input, [0, 0.75, 1.1]);
    const { density, internal_energy } = end.fields,
      [n] = end.grid.cells,
      peak = Math.abs(centres(end, 1)[Math.floor(density.indexOf(largest(density)) / n)]);
    check.between(`${mode}: share in the band at t = 0.75`, band(meeting), 0.02, 0.09, "independent");
    check.near(`${mode}: share in the band`, band(end), reference[0], 0.04, "independent");
    check.near(`${mode}: mean |y|`, height(end), reference[1], 0.004, "independent");
    check.near(
      `${mode}: mean e`,
      meanOf(end, (_x, _y, cell) => internal_energy[cell]),
      reference[2],
      0.02,
      "independent",
    );
    check.relative(`${mode}: peak density`, largest(density), reference[3], 0.2, "independent");
    check.near(`${mode}: |y| of the peak`, peak, reference[4], 1.5 / n, "independent");
    if (mode === "hybrid") check.above("hybrid: the peak's distance from y = 0, in cells", peak * n, 1, "paper");
    check.relative(`${mode}: mass`, end.diagnostics.mass, start.diagnostics.mass, 1e-12, "exact");
    check.below(`${mode}: asymmetry`, asymmetry(end), 1e-6, "exact");
  }
  const sharp = await run(caseFile("relax-tg-collision", { ...PRESSURELESS, "scheme.order": 2 }, full), {
    threads: THREADS,
  });
  check.below("pgd, order 2: asymmetry", asymmetry(sharp), 1e-6, "exact");
  if (!full) return;
  check.near("pgd, order 2: share in the band, against sticky particles", band(sharp), 0.772, 0.02, "independent");
  check.near("pgd, order 2: mean |y|, against sticky particles", height(sharp), 0.0243, 0.004, "independent");
}

validation("relax-tg-collision", "two parcels stick, or are held apart", (check) => collision(check, false));
fullValidation("relax-tg-collision", "two parcels stick, or are held apart", (check) => collision(check, true));

async function subcritical(check: Check, full: boolean) {
  const result = await runCase("relax-tg-subcritical", {}, { full });
  check.below(
    "share that has left the vortices",
    meanOf(result, (x) => Number(x < 0)),
    0.1,
    "exact",
  );
  check.near(
    "mean x",
    meanOf(result, (x) => (x < -0.25 ? x + 1 : x)),
    0.427,
    0.012,
    "independent",
  );
  check.near("mean |y|", height(result), 0.173, 0.004, "independent");
}

validation("relax-tg-subcritical", "parcels stay in their vortices", (check) => subcritical(check, false));
fullValidation("relax-tg-subcritical", "parcels stay in their vortices", (check) => subcritical(check, true));
