// Passalacqua and Fox (2012), and the riser of Li and Marchisio (2022).
import { run } from "spume";
import { loadCase } from "spume/node";
import { firstDifference, plainCase, resolveCase } from "../../src/run/resolve.js";
import { THREADS, caseFile, runCase } from "../support/cases.js";
import { ROOT } from "../support/command.js";
import { cellAt, massDefect, statesAt, weightedMean } from "../support/flows.js";
import { largest, range, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const PERIODIC = { "boundaries.xmin": "periodic", "boundaries.xmax": "periodic" };
const BGK = { model: "es-bgk", time: "dense-spheres" };
const meanOf = ({ fields }, name: string, prefix = "") =>
  weightedMean(fields[`${prefix}density`], (cell) => fields[prefix + name][cell]);
const columnMean = (
  {
    grid: {
      cells: [nx, ny],
    },
  },
  field,
  i: number,
) => sum(range(ny).map((j) => field[i + nx * j])) / ny;
const timeMean = ({ time }, values: number[], from: number) => {
  const late = values.filter((_, row) => time[row] >= from);
  return sum(late) / late.length;
};

validation("gsqmom-boltzmann-source", "two beams of one species", async (check) => {
  const dt = 1e-3,
    initial = [
      { density: 0.006, velocity: [1, 0, 0] },
      { density: 0.004, velocity: [-1, 1, 0.5] },
    ];
  const input = caseFile("gsqmom-homogeneous-cooling", {
    initial,
    collisions: { model: "boltzmann", restitution: 0.9 },
    "time.dt": dt,
  });
  const [before, after] = await statesAt(input, [0, dt]);
  const rates = Object.keys(before.fields)
    .filter((name) => name.startsWith("moment_"))
    .map((name) => (after.fields[name][0] - before.fields[name][0]) / dt);
  check.near("rates of orders 0 and 1", rates.slice(0, 4), [0, 0, 0, 0], 1e-12, "exact");
  check.near(
    "of order 2",
    rates.slice(4, 10),
    [-0.4078113, 0.337499, 0.1687495, 0.0984372, -0.0843748, 0.2249994],
    1e-6,
    "exact",
  );
  check.near(
    "of order 3",
    rates.slice(10),
    [0, -0.2039057, -0.1019528, 0.337499, 0.1687495, 0.0843748, 0.1476558, -0.0597655, 0.0703123, 0.1687495],
    1e-6,
    "exact",
  );
});

validation("gsqmom-homogeneous-cooling", "Haff's law, and the return to isotropy", async (check) => {
  for (const [restitution, bgk, boltzmann] of [
    [0.95, 0.348339, 0.2904884],
    [0.5, 0.0248703, 0.0174048],
  ]) {
    const { fields } = await runCase("gsqmom-homogeneous-cooling", { "collisions.restitution": restitution });
    check.relative(`e = ${restitution}: temperature, Boltzmann`, fields.temperature, boltzmann, 1e-5, "exact");
    check.near(
      `e = ${restitution}: mean velocity`,
      [fields.velocity_x[0], fields.velocity_y[0], fields.velocity_z[0]],
      [0.3, 0, -0.2],
      1e-12,
      "exact",
    );
    const relaxed = await runCase("gsqmom-homogeneous-cooling", { collisions: { ...BGK, restitution } });
    check.relative(`e = ${restitution}: temperature, BGK`, relaxed.fields.temperature, bgk, 0.005, "exact");
  }
  const set = { "initial[0].variance": [2, 0.5, 0.5], "collisions.restitution": 1, time: { end: 0.01, dt: 2.5e-5 } };
  const variance = async (more) => (await runCase("gsqmom-homogeneous-cooling", { ...set, ...more })).fields.variance_x;
  check.near("anisotropic start: variance, BGK", await variance({ collisions: BGK }), 1.240683, 1e-4, "exact");
  check.near("anisotropic start: variance, Boltzmann", await variance({}), 1.12615, 1e-4, "independent");
});

validation("gsqmom-bidisperse-relaxation", "one cell", async (check) => {
  const states = await statesAt(caseFile("gsqmom-bidisperse-relaxation"), [0, 1e-9, 0.002, 0.01, 0.2]);
  const [start, instant, ...later] = states,
    both = (values, name) => [1, 2].map((species) => values[`species_${species}_${name}`]);
  const rates = both(instant.diagnostics, "momentum_y").map(
    (value, k) => (value - both(start.diagnostics, "momentum_y")[k]) / 1e-9,
  );
  check.near("first exchange of momentum", rates, [-0.832086, 0.832086], 1e-5, "independent");
  const table = [
    [0.398995, 0.101005, 0.034174, 0.012693],
    [0.271531, 0.228469, 0.049482, 0.011875],
    [0.25, 0.25, 0.050401, 0.011266],
  ];
  for (const [k, { fields }] of later.entries()) {
    const found = [...both(fields, "velocity_y"), ...both(fields, "temperature")].map(([value]) => value);
    check.relative(`t = ${[0.002, 0.01, 0.2][k]}: velocities and temperatures`, found, table[k], 0.002, "independent");
  }
  for (const name of ["momentum_y", "energy"])
    check.relative(name, later[2].diagnostics[name], start.diagnostics[name], 1e-11, "exact");

  const cloud = { velocity: [0.3, 0, -0.2], variance: [2, 0.5, 1] },
    short = { "time.end": 0.01 };
  const whole = await runCase("gsqmom-homogeneous-cooling", { ...short, initial: [{ ...cloud, density: 0.02 }] });
  const halves = await runCase("gsqmom-homogeneous-cooling", {
    ...short,
    particles: [1, 2].map(() => ({ diameter: 1e-3, density: 1 })),
    initial: [1, 2].map((species) => ({ ...cloud, species, density: 0.01 })),
  });
  check.relative(
    "one species in two halves: variance",
    halves.fields.species_2_variance_x,
    whole.fields.variance_x,
    1e-10,
    "exact",
  );
});

validation("gsqmom-suspension", "exact states of the coupling", async (check) => {
  const box = { ...PERIODIC, "mesh.cells": [1, 1], "mesh.y": [0, 0.1], "time.end": 1 };
  const settled = await runCase("gsqmom-channel-mono", box);
  check.relative(
    "periodic box: slip",
    settled.fields.gas_velocity_y[0] - settled.fields.velocity_y[0],
    0.276256,
    1e-3,
    "exact",
  );
  check.relative("periodic box: pressure gradient", settled.diagnostics.pressure_gradient_y, 26.5017, 1e-3, "exact");

  const clear = await runCase("gsqmom-channel-mono", {
    initial: [],
    "mesh.cells": [20, 1],
    "mesh.y": [0, 1],
    "time.end": 30,
  });
  check.relative(
    "Poiseuille flow: pressure gradient less the weight",
    clear.diagnostics.pressure_gradient_y - 1.2 * 9.81,
    0.41866,
    0.02,
    "exact",
  );
  check.relative("Poiseuille flow: peak velocity", largest(clear.fields.gas_velocity_y), 3.025, 0.01, "exact");

  const { history } = await runCase("gsqmom-channel-mono", {
    ...box,
    "mesh.cells": [3, 3],
    gravity: null,
    "gas.mass_flux": null,
    "gas.velocity": [1, 2, -0.5],
    "time.end": 0.2,
  });
  for (const axis of "xyz") {
    const momenta = history[`mixture_momentum_${axis}`];
    check.relative(
      `no forces: mixture momentum along ${axis}`,
      momenta,
      momenta.map(() => momenta[0]),
      1e-12,
      "exact",
    );
  }
  check.above(
    "no forces: the particles' share of it",
    (1500 * history.momentum_y.at(-1)) / history.mixture_momentum_y[0],
    0.55,
    "exact",
  );
});

async function checkCloud(check: Check, full: boolean) {
  const result = await runCase("gsqmom-suspension", { "time.end": 0.05 }, { full }),
    { gas_velocity_y: rise } = result.fields;
  check.below("largest error in the voidage of a step", result.diagnostics.continuity_error, 1e-9, "exact");
  check.below("change of the solids' mass", massDefect(result), 1e-12, "exact");
  check.below("gas velocity in the cloud", cellAt(result, rise, 0.5 * 0.1, 0.6), -0.1, "exact");
  check.above("gas velocity beside it", cellAt(result, rise, 0.015, 0.6), 0.02, "exact");
}
validation("gsqmom-suspension", "a falling cloud, 32² cells", (check) => checkCloud(check, false));
fullValidation("gsqmom-suspension", "a falling cloud, 128² cells", (check) => checkCloud(check, true));

/** The pressure gradient, the particles' mean velocity, the gas at the centre and the density at the wall, each with its tolerance. */
const MONO = {
  0.5: [
    [27.49, 0.01],
    [1.749, 0.01],
    [2.298, 0.02],
    [0.979, 0.01],
  ],
  5: [
    [27.26, 0.01],
    [1.752, 0.015],
    [3.15, 0.03],
    [0.87, 0.04],
  ],
};

async function checkMono(check: Check, input, times: number[]) {
  for (const [k, state] of (await statesAt(input, times)).entries()) {
    const time = times[k],
      [gradient, speed, centre, wall] = MONO[time],
      { fields, diagnostics, grid } = state,
      area = grid.max[0] * grid.max[1];
    check.relative(`t = ${time}: pressure gradient`, diagnostics.pressure_gradient_y, ...gradient, "independent");
    check.relative(`t = ${time}: mean particle velocity`, meanOf(state, "velocity_y"), ...speed, "independent");
    check.relative(
      `t = ${time}: gas velocity at the centre`,
      columnMean(state, fields.gas_velocity_y, 10),
      ...centre,
      "independent",
    );
    check.near(
      `t = ${time}: relative density at the wall`,
      columnMean(state, fields.density, 0) / 0.001,
      ...wall,
      "independent",
    );
    check.relative(`t = ${time}: gas flux`, diagnostics.gas_momentum_y / area, 2.42, 1e-6, "exact");
    check.relative(`t = ${time}: solids`, diagnostics.mass / area, 0.001, 1e-12, "exact");
  }
}

validation("gsqmom-channel-mono", "20 × 4 cells", async (check) => {
  await checkMono(check, caseFile("gsqmom-channel-mono"), [0.5]);
  const row = { "mesh.cells": [20, 1], "mesh.y": [0, 0.05], "time.end": 5 };
  const { diagnostics } = await runCase("gsqmom-channel-mono", { ...row, "gas.two_way": false });
  check.relative(
    "one row, one way, t = 5: pressure gradient",
    diagnostics.pressure_gradient_y,
    12.19,
    0.01,
    "independent",
  );
  await checkMono(check, caseFile("gsqmom-channel-mono", row), [5]);
});
fullValidation("gsqmom-channel-mono", "20 × 200 cells", (check) =>
  checkMono(check, caseFile("gsqmom-channel-mono", {}, true), [0.5, 5]),
);

const BIDISPERSE = { 0.2: [624.5, 0.1882, 0.1124, 4.06e-3, 1.16e-3], 0.5: [617.3, 0.1963, 0.1206, 3.97e-3, 1.13e-3] };

async function checkBidisperse(check: Check, times: number[]) {
  for (const [k, state] of (await statesAt(caseFile("gsqmom-channel-bidisperse"), times)).entries()) {
    const time = times[k],
      row = BIDISPERSE[time],
      both = (name) => [1, 2].map((species) => meanOf(state, name, `species_${species}_`));
    check.relative(
      `t = ${time}: pressure gradient`,
      state.diagnostics.pressure_gradient_y,
      row[0],
      0.01,
      "independent",
    );
    check.near(`t = ${time}: mean velocities`, both("velocity_y"), row.slice(1, 3), 0.005, "independent");
    check.relative(`t = ${time}: mean temperatures`, both("temperature"), row.slice(3), 0.06, "independent");
  }
}

validation("gsqmom-channel-bidisperse", "25 × 2 cells", (check) => checkBidisperse(check, [0.2]));
fullValidation("gsqmom-channel-bidisperse", "25 × 2 cells to t = 0.5, and 25 × 60 to t = 2", async (check) => {
  await checkBidisperse(check, [0.5]);
  const result = await runCase("gsqmom-channel-bidisperse", {}, { full: true }),
    { history } = result;
  check.below("change of the solids' mass", massDefect(result), 1e-11, "exact");
  check.above(
    "least density of a species",
    Math.min(...history.species_1_min_density, ...history.species_2_min_density),
    0,
    "exact",
  );
  check.relative(
    "mean pressure gradient, against the weight",
    timeMean(history, history.pressure_gradient_y, 0.5),
    615.5,
    0.05,
    "exact",
  );
});

validation("gsqmom-mfix-deck", "the bidisperse deck", (check) => {
  const physics = (input) => {
    const { title, description, output, time, gas, gravity, initial, ...rest } = plainCase(resolveCase(input));
    const { first_dt, dt_growth, min_dt, velocity = [0, 0, 0], ...fluid } = gas;
    const populations = initial.map((population) => ({ velocity: [0, 0, 0], ...population }));
    return { ...rest, components: 3, gas: { ...fluid, velocity }, initial: populations, time: [time.cfl, time.max_dt] };
  };
  const deck = loadCase(`${ROOT}/test/fixtures/bidisperse.dat`);
  const difference = firstDifference(physics(deck), physics(caseFile("gsqmom-channel-bidisperse", {}, true)));
  check.equal("first key that differs from the bundled case", difference ?? "none", "none", "paper");
  check.equal("gravity and end time", [deck.gravity, deck.time.end], [0, -9.80665, 0, 20], "paper");
});

validation("chyqmom-riser", "10 × 50 cells", async (check) => {
  check.below("change of the particles' mass", massDefect(await runCase("chyqmom-riser")), 1e-10, "exact");

  const free = {
    ...PERIODIC,
    gravity: null,
    "gas.mass_flux": null,
    "initial[0].velocity": [0, 0.5],
    "mesh.cells": [10, 4],
    "time.end": 0.05,
  };
  const { history } = await runCase("chyqmom-riser", {
    ...free,
    "initial[0].density": "fraction * (1 + 0.5 * sin(20 * pi * x))",
  });
  check.relative(
    "no walls or forces: mixture momentum",
    history.mixture_momentum_y,
    history.time.map(() => history.mixture_momentum_y[0]),
    1e-10,
    "exact",
  );
  check.below(
    "no walls or forces: the gas's share of it",
    history.gas_momentum_y.at(-1) / history.mixture_momentum_y[0],
    0.12,
    "exact",
  );

  const { fields } = await runCase("chyqmom-riser", {
    ...PERIODIC,
    "initial[0].density": "fraction",
    "mesh.cells": [1, 1],
  });
  check.relative("uniform: slip", fields.gas_velocity_y[0] - fields.velocity_y[0], 0.2688, 0.005, "exact");
});

fullValidation("chyqmom-riser", "20 × 200 cells", async (check) => {
  const peaks = [];
  for (const restitution of [1, 0.95]) {
    const walls = [],
      cores = [],
      shears = [];
    const onSnapshot = (state) => {
      const across = (name, columns) =>
        sum(columns.map((i) => columnMean(state, state.fields[name], i))) / columns.length;
      if (state.time < 1) return;
      walls.push(across("temperature", [0, 19]));
      cores.push(across("temperature", [9, 10]));
      shears.push((2 * 1.74e-4 * across("gas_velocity_y", [0, 19])) / 0.0025 / 0.1);
    };
    const input = caseFile("chyqmom-riser", { "collisions.restitution": restitution, "output.every": 0.02 }, true);
    const result = await run(input, { threads: THREADS, onSnapshot }),
      { history } = result,
      e = `e = ${restitution}`;
    peaks.push(largest(history.max_density));
    check.below(`${e}: change of the particles' mass`, massDefect(result), 1e-10, "exact");
    const carried = 0.99 * timeMean(history, history.pressure_gradient_y, 1);
    check.relative(
      `${e}: pressure force, against weight and wall shear`,
      carried,
      158.8 + sum(shears) / shears.length,
      0.05,
      "exact",
    );
    check.above(`${e}: largest volume fraction`, peaks.at(-1), 0.03, "paper");
    // With elastic collisions the stand-in has no warm layer: see docs/methods/gas-solid.md.
    if (restitution === 1) continue;
    check.above(`${e}: temperature at the walls over that in the core`, sum(walls) / sum(cores), 1, "paper");
  }
  check.above("largest volume fraction, e = 0.95 over e = 1", peaks[1] / peaks[0], 1, "paper");
});
