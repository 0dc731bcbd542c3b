import { createSimulation } from "spume";
import { decodeCheckpoint } from "../support/checkpoint.js";
import { coarsened, integrals, relativeNorm } from "../support/brownian.js";
import { THREADS, caseFile, runCase } from "../support/cases.js";
import { centres, largest, range, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const FINE = { "velocity_grid.max": 8, "velocity_grid.cells": 32 };
const withEpsilon = (epsilon, set = {}) => ({ "parameters.epsilon": epsilon, ...set });
const square = (n) => ({ "mesh.cells": [n, n] });
const keepsMass = (check: Check, { history }) =>
  check.relative("mass", history.mass.at(-1), history.mass[0], 1e-11, "exact");

validation("ap-fokker-planck-step", "one cell", async (check) => {
  for (const [label, set, expected] of [
    ["32", FINE, [0.92895053, 0.60561109, 0.20000082]],
    ["16", {}, [0.93100378, 0.61269686, 0.20000085]],
  ]) {
    const results = [];
    for (const stiffness of [0.1, 1, 1e6])
      results.push(await runCase("ap-fokker-planck-step", { ...set, "parameters.stiffness": stiffness }));
    const read = (name) => results.map(({ fields }) => fields[name][0]);
    check.near(`velocity on ${label}² nodes`, read("velocity_x"), expected, 1e-6, "independent");
    check.near(`density on ${label}² nodes`, read("density"), [1, 1, 1], 1e-13, "exact");
  }
});

/** Equation 38: the largest differences between meshes, at the times of the coarsest one's steps. */
async function meshErrors(epsilon, sizes) {
  const runs = [];
  for (const n of sizes)
    runs.push(
      await createSimulation(caseFile("ap-convergence", withEpsilon(epsilon, square(n))), { threads: THREADS }),
    );
  const errors = sizes.slice(1).map(() => [0, 0]);
  for (let step = 0; step < 12; step++) {
    const states = runs.map((simulation, k) => {
      for (let own = 0; own < sizes[k] / 16; own++) simulation.step();
      const { distribution, gas } = decodeCheckpoint(simulation.checkpoint()).arrays;
      return [distribution, gas.subarray(0, gas.length / 2)];
    });
    for (const [k, worst] of errors.entries()) {
      for (const part of [0, 1]) {
        const error = relativeNorm(states[k][part], coarsened(states[k + 1][part], sizes[k + 1]), part + 1);
        worst[part] = Math.max(worst[part], error);
      }
    }
  }
  for (const simulation of runs) simulation.dispose();
  return errors;
}

const SEEN_ERRORS = new Map([
  [1, [0.0412, 0.0485, 0.0098, 0.0146]],
  [1e-5, [0.0315, 0.0434, 0.0081, 0.0131]],
  [1e-8, [0.0316, 0.0435, 0.0081, 0.0132]],
]);

async function checkConvergence(check: Check, epsilon, sizes) {
  const errors = await meshErrors(epsilon, sizes),
    [coarse, fine] = errors.slice(-2);
  const excess = largest(SEEN_ERRORS.get(epsilon).map((seen, k) => errors.flat()[k] / seen));
  check.below(`ε = ${epsilon}: errors to 64², over the reference's`, excess, 1.3, "independent");
  check.above(`ε = ${epsilon}: order of f`, Math.log2(coarse[0] / fine[0]), 1.8, "paper");
  check.above(`ε = ${epsilon}: order of u`, Math.log2(coarse[1] / fine[1]), 1.55, "paper");
}

validation("ap-convergence", "16² to 64² cells", (check) => checkConvergence(check, 1e-5, [16, 32, 64]));
fullValidation("ap-convergence", "16² to 128² cells", async (check) => {
  for (const epsilon of SEEN_ERRORS.keys()) await checkConvergence(check, epsilon, [16, 32, 64, 128]);
});

validation("ap-time-order", "four steps, each half the last", async (check) => {
  for (const order of [1, 2]) {
    const states = [];
    for (const parts of [1, 2, 4, 8]) {
      const set = { "scheme.order": order, "time.dt": 1 / 480 / parts, "output.nodes": true };
      states.push((await runCase("ap-time-order", set)).tables.distribution.f);
    }
    const gaps = range(3).map((k) => relativeNorm(states[k], states[k + 1], 1));
    for (const k of [0, 1]) {
      const found = Math.log2(gaps[k] / gaps[k + 1]);
      if (order === 2) check.above(`second order, halving ${k + 1}`, found, 1.8, "independent");
      else check.between(`first order, halving ${k + 1}`, found, 0.8, 1.1, "independent");
    }
  }
});

validation("ap-relaxation", "16² cells, 20 steps", async (check) => {
  const distances = new Map();
  for (const epsilon of [1, 1e-3, 1e-5, 1e-8]) {
    const simulation = await createSimulation(caseFile("ap-relaxation", withEpsilon(epsilon)), { threads: 1 });
    const own = [simulation.diagnostics.disequilibrium];
    for (let step = 0; step < 20; step++) {
      simulation.step();
      own.push(simulation.diagnostics.disequilibrium);
    }
    simulation.dispose();
    distances.set(epsilon, own);
  }
  const scaled = (step) => [1e-3, 1e-5, 1e-8].map((epsilon) => distances.get(epsilon)[step] / epsilon);
  check.relative("distance at the start", distances.get(1)[0], 0.0739, 0.01, "independent");
  check.relative("distance over ε after one step", scaled(1), [11.8, 16.6, 16.6], 0.15, "independent");
  check.relative("distance over ε after 20 steps", scaled(20), [1.78, 1.75, 1.75], 0.15, "independent");
  check.relative("distance at ε = 1 after 20 steps", distances.get(1)[20], 0.103, 0.05, "independent");
});

validation("ap-volcano", "32² cells", async (check) => {
  const start = integrals(await runCase("ap-volcano", { "time.end": 0 }));
  check.relative(
    "first mass, r² and spin",
    [start.mass, start.radius, start.spin],
    [0.23559, 0.0458, 0.01656],
    2e-3,
    "independent",
  );
  for (const [epsilon, radius, ...others] of [
    [1, 0.0665, 0.813, 0.01507, 0.000804],
    [1e-5, 0.046, 1.089, 0.000645, 0.002217],
  ]) {
    const result = await runCase("ap-volcano", withEpsilon(epsilon)),
      found = integrals(result);
    check.relative(`ε = ${epsilon}: r²`, found.radius, radius, 0.02, "independent");
    const own = [largest(result.fields.density), found.spin, found.gasSpin];
    check.relative(`ε = ${epsilon}: peak, and the spins of particles and gas`, own, others, 0.04, "independent");
    keepsMass(check, result);
  }
});

fullValidation("ap-volcano", "64² cells and 32² nodes", async (check) => {
  for (const [epsilon, radius] of [
    [1, 0.0665],
    [1e-5, 0.046],
  ]) {
    const result = await runCase("ap-volcano", withEpsilon(epsilon), { full: true });
    check.relative(`ε = ${epsilon}: r², against 32² cells`, integrals(result).radius, radius, 0.02, "independent");
    keepsMass(check, result);
  }
});

const LIMIT_AT_1 = [0.2853, 0.3943, 0.0487, 0.0917];

function checkDam(check: Check, label, result, [x, y, ...others], tolerance = 0.005) {
  const { centroid, energy, gasSpin } = integrals(result);
  check.near(`${label}: centroid`, centroid, [x, y], tolerance, "independent");
  check.relative(`${label}: the gas's energy and spin`, [energy, gasSpin], others, 0.06, "independent");
}

validation("ap-dam", "16² cells, to t = 1", async (check) => {
  for (const [epsilon, ...expected] of [
    [1, 0.4939, 0.426, 0.0005, 0.0114],
    [1e-2, 0.2958, 0.4172, 0.0424, 0.0981],
    [1e-3, 0.2854, 0.4097, 0.0491, 0.1011],
    [1e-8, 0.2837, 0.4104, 0.0478, 0.0991],
  ]) {
    const result = await runCase("ap-dam", withEpsilon(epsilon));
    checkDam(check, `ε = ${epsilon}`, result, expected);
    keepsMass(check, result);
  }
});

fullValidation("ap-dam", "32² cells, to t = 5", async (check) => {
  const snapshots = [],
    onSnapshot = (snapshot) => void snapshots.push(snapshot);
  const stiff = await runCase("ap-dam", withEpsilon(1e-8, { "output.times": [1, 2] }), { full: true, onSnapshot });
  checkDam(check, "ε = 1e-8, t = 1", snapshots[0], [0.2825, 0.4025, 0.0488, 0.0958]);
  checkDam(check, "ε = 1e-8, t = 2", snapshots[1], [0.48, 0.2767, 0.0886, 0.1278]);
  const gap = ({ diagnostics }) => Math.abs(diagnostics.centre_y - LIMIT_AT_1[1]);
  const coarse = await runCase("ap-dam", withEpsilon(1e-8));
  check.below(
    "the centroid's distance from the limit, over that on 16² cells",
    gap(snapshots[0]) / gap(coarse),
    1,
    "independent",
  );
  const distances = [];
  for (const epsilon of [1e-2, 1e-3]) {
    const { fields } = await runCase("ap-dam", withEpsilon(epsilon), { full: true });
    distances.push(relativeNorm(fields.density, stiff.fields.density, 1));
  }
  check.below("distance from ε = 1e-8 at ε = 1e-3, over that at 1e-2", distances[1] / distances[0], 1, "paper");
  keepsMass(check, stiff);
});

validation("ap-dam-limit", "64² cells, against a staggered solver", async (check) => {
  const result = await runCase("ap-dam-limit");
  checkDam(check, "t = 1", result, LIMIT_AT_1, 0.006);
  keepsMass(check, result);
});

validation("ap-barometric", "8² cells and 32² nodes", async (check) => {
  const result = await runCase("ap-barometric"),
    heights = centres(result, 1).map((y) => y - 0.5),
    logs = range(8).map((j) => sum(result.fields.density.subarray(8 * j, 8 * j + 8).map(Math.log)) / 8);
  const slope = sum(heights.map((y, j) => y * logs[j])) / sum(heights.map((y) => y * y));
  check.near("slope of ln n", slope, -1, 0.05, "exact");
  check.near("height of the centroid", result.diagnostics.centre_y, 1 - 1 / (Math.E - 1), 0.006, "exact");
  check.below("the gas's energy", result.diagnostics.gas_energy, 3e-5, "exact");
  keepsMass(check, result);
});

/** A slip in brackets is a bound. */
function checkInjection(check: Check, label, result, [mass, x, energy, ...slips], energyTolerance = 0.2) {
  const found = integrals(result);
  check.relative(`${label}: mass`, found.mass, mass, 0.03, "independent");
  check.relative(`${label}: centroid`, found.centroid[0], x, 0.1, "independent");
  check.near(`${label}: height of the centroid`, found.centroid[1], 0.5, 1e-6, "exact");
  check.relative(`${label}: the gas's energy`, found.energy, energy, energyTolerance, "independent");
  for (const [k, picks] of [(at) => at < 0.2, (at) => Math.abs(at - 0.5) < 0.15].entries()) {
    const name = `${label}: slip ${k ? "in the middle" : "at the inlet"}`;
    if (Array.isArray(slips[k])) check.below(name, found.slip(picks), slips[k][0], "independent");
    else check.relative(name, found.slip(picks), slips[k], 0.15, "independent");
  }
}

validation("ap-injection", "20² cells, to t = 0.5", async (check) => {
  for (const [epsilon, expected, energyTolerance] of [
    [1, [1, 0.514, 0.0747, 2.53, 1.72]],
    [1e-3, [0.972, 0.232, 0.113, [0.05], [0.02]]],
    [1e-6, [0.959, 0.196, 0.068, [0.01], [0.003]], 0.4],
  ])
    checkInjection(
      check,
      `ε = ${epsilon}`,
      await runCase("ap-injection", withEpsilon(epsilon)),
      expected,
      energyTolerance,
    );
  const { diagnostics, steps } = await runCase("ap-injection", { "time.end": 0.0025 });
  check.relative("mass after one step", [steps, diagnostics.mass], [1, 0.005], 1e-6, "exact");
});

validation("ap-mixing", "20² cells, to t = 0.5", async (check) =>
  checkInjection(check, "ε of equation 42", await runCase("ap-mixing"), [0.998, 0.239, 0.201, 1.24, [0.006]]),
);

fullValidation("ap-injection", "40² cells, to t = 5", async (check) => {
  const depths = [];
  for (const epsilon of [1, 1e-3, 1e-6]) {
    const early = [],
      options = { full: true, onSnapshot: (snapshot) => void early.push(snapshot) },
      result = await runCase("ap-injection", withEpsilon(epsilon, { "output.times": [0.5] }), options);
    check.near(`ε = ${epsilon}: height of the centroid`, result.diagnostics.centre_y, 0.5, 1e-3, "exact");
    depths.push(early[0].diagnostics.centre_x);
  }
  // On this mesh the third goes 6 % deeper than the second, unlike the paper's: see the method's page.
  check.below("depth at t = 0.5, run 2 over run 1", depths[1] / depths[0], 1, "paper");
});

fullValidation("ap-mixing", "40² cells, to t = 5", async (check) => {
  const { centroid, slip } = integrals(await runCase("ap-mixing", {}, { full: true }));
  check.near("height of the centroid", centroid[1], 0.5, 1e-3, "exact");
  const contrast = slip((x) => Math.abs(x - 0.5) < 0.15) / slip((x) => x < 0.2);
  check.below("slip in the middle over that at the inlet", contrast, 0.1, "paper");
});

validation("ap-cavity", "16² cells, to t = 1", async (check) => {
  const result = await runCase("ap-cavity"),
    { energy, gasSpin, centroid } = integrals(result);
  check.relative("the gas's energy and spin", [energy, gasSpin], [0.00335, -0.01035], 0.08, "independent");
  check.near("centroid", centroid, [0.2548, 0.2599], 0.003, "independent");
  check.below("peak density", largest(result.fields.density), 1.03, "independent");
  keepsMass(check, result);
});

fullValidation("ap-cavity", "32² cells, to t = 16", async (check) => {
  const result = await runCase("ap-cavity", {}, { full: true }),
    floor = result.fields.gas_velocity_x.subarray(0, 32);
  check.below("u along the middle of the floor, under the main eddy", floor[16], 0, "paper");
  check.above("u along its right end, under the second eddy", largest(floor.subarray(26)), 0, "paper");
  keepsMass(check, result);
});

fullValidation("ap-cavity", "the gas alone on 128² cells, against Ghia, Ghia and Shin (1982)", async (check) => {
  const set = { method: "limit", initial: [], "mesh.cells": [128, 128], "particles.temperature": 1e-4, "time.end": 40 },
    { fields } = await runCase("ap-cavity", set);
  const u = range(128).map((j) => (fields.gas_velocity_x[63 + 128 * j] + fields.gas_velocity_x[64 + 128 * j]) / 2),
    v = range(128).map((i) => (fields.gas_velocity_y[i + 128 * 63] + fields.gas_velocity_y[i + 128 * 64]) / 2);
  const extremes = [Math.min(...u), Math.min(...v), largest(v)];
  check.relative(
    "least u, least v and most v on the centre lines",
    extremes,
    [-0.383, -0.516, 0.371],
    0.05,
    "independent",
  );
});
