// Posey, Fox and Houim, in one cell and on a line. The independent values are those of another implementation.
import { run } from "spume";
import { invert } from "spume/moments";
import { runCase } from "../support/cases.js";
import {
  ATM,
  H10,
  H10_SIX,
  H2,
  NO_SOURCES,
  cellCase,
  massBalance,
  massMean,
  nodeValues,
  oneSize,
  quantile,
  runFull,
} from "../support/dusty.js";
import { centres, largest, range, sum, valueAt } from "../support/numbers.js";
import { fullValidation, validation } from "./check.js";

const MICRON = 1e-6;
const solve = (input) => run(input, { threads: 1 });

validation("hsp-gqmom", "beta-GQMOM gives the Gauss-Jacobi rule, and the powders' own nodes", async (check) => {
  const moments = range(5).map((k) => range(k).reduce((product, j) => (product * (2 + j)) / (7 + j), 1)),
    rule = (nodes: number) => invert(moments, { method: "gqmom-beta", support: [0, 1], nodes });
  check.near("three abscissas", rule(3).abscissas, [0.110907, 0.343313, 0.636689], 1e-6, "exact");
  check.near("their weights", rule(3).weights, [0.374205, 0.52569, 0.100106], 1e-6, "exact");
  check.near("five abscissas", rule(5).abscissas, [0.060018, 0.192312, 0.376406, 0.58462, 0.786644], 1e-6, "exact");

  const diameters = async (particles, q: number) => {
    const nodes = particles.diameter.length,
      result = await solve(cellCase({ volume_fraction: 0.01 }, { particles, method: { nodes, q } }));
    return nodeValues(result, "diameter", nodes).map((diameter) => diameter / MICRON);
  };
  for (const [name, powder] of Object.entries({ "H-2": H2, "H-10": H10, "H-10 with six nodes": H10_SIX }))
    check.relative(
      `the solver's diameters of ${name} (µm)`,
      await diameters(powder, 2),
      powder.diameter.map((size) => size / MICRON),
      2e-3,
      "paper",
    );
  const expected = [
    [8.99339, 23.39878, 31.6932],
    [7.12933, 15.42575, 29.06446],
    [6.95442, 13.63437, 25.6762],
  ];
  for (const q of [1, 2, 3])
    check.near(`those of H-10 with q = ${q} (µm)`, await diameters(H10, q), expected[q - 1], 1e-4, "independent");
});

validation("hsp-closures", "restitution, drag and the nodes' pressures", async (check) => {
  // The collisional pressure of two cold sizes that slip is in proportion to 1 + e.
  const restitution = async (speed: number) => {
    const dust = { volume_fraction: 0.1, nodes: [{ velocity: [speed] }, {}] },
      keys = { method: "bins", particles: { ...H10, diameter: [1e-5, 2e-5], shares: [1, 1] } };
    const [own, plastic] = await Promise.all(
      [{}, { restitution: 0 }].map((collisions) => solve(cellCase(dust, { ...keys, collisions }))),
    );
    return own.fields.pressure[0] / plastic.fields.pressure[0] - 1;
  };
  const found = await Promise.all([1e-10, 1.482, 10, 100, 800.000001].map(restitution));
  check.relative("e at 0, 1.482, 10, 100 and 800 m/s", found, [1, 0.39635, 0.26934, 0.1421, 0], 1e-4, "independent");

  const density = ATM / (288.19 * 300),
    viscosity = (1.458e-6 * 300 ** 1.5) / 410.4,
    sound = Math.sqrt(1.4 * 288.19 * 300);
  const dragCoefficient = async ([reynolds, mach, fraction]: number[]) => {
    const slip = mach * sound,
      diameter = (reynolds * viscosity) / (density * slip),
      end = (1e-7 * diameter) / slip;
    const keys = {
      ...NO_SOURCES,
      drag: "osnes-ergun",
      particles: { ...oneSize(diameter / MICRON), max_diameter: 1 },
      vacuum: { volume_fraction: 1e-20, number_density: 0 },
      time: { end },
    };
    const { fields } = await solve(cellCase({ volume_fraction: fraction || 1e-18 }, keys, { velocity: [slip] }));
    return ((fields.velocity_x[0] / end) * 4 * 2700 * diameter) / (3 * density * slip * slip);
  };
  const states = [
    [1, 0.01, 0],
    [10, 0.3, 0],
    [20, 1.5, 0],
    [500, 0.5, 0.1],
    [500, 2, 0.1],
    [100, 0.3, 0.4],
  ];
  check.relative(
    "C_D",
    await Promise.all(states.map(dragCoefficient)),
    [26.4609, 3.77697, 2.29907, 0.98014, 2.13074, 3.6652],
    1e-4,
    "independent",
  );

  for (const [fraction, pressures, speeds] of [
    [0.3, [3982.98, 7176.27, 2167.42], [9.6644, 9.6999, 8.293]],
    [0.6, [101672, 223988, 76197], [97.451, 121.201, 102.628]],
  ]) {
    const dust = { volume_fraction: fraction, nodes: [4, 2, 1].map((variance) => ({ variance })) },
      result = await solve(cellCase(dust, { method: "bins" }));
    check.relative(
      `the nodes' pressures at a volume fraction of ${fraction} (Pa)`,
      nodeValues(result, "pressure"),
      pressures,
      1e-4,
      "independent",
    );
    check.relative(
      "their compaction speeds (m/s)",
      nodeValues(result, "compaction_speed"),
      speeds,
      1e-4,
      "independent",
    );
  }
});

/** A plane patch around the origin, without sources. Gives the fields of its middle cell after a moment. */
async function afterMoment(gas, dust, keys, end: number) {
  const result = await solve({
    ...cellCase(dust, NO_SOURCES, gas),
    mesh: { x: [-0.021, 0.021], y: [-0.021, 0.021], cells: [21, 21] },
    boundaries: { xmin: "zero-gradient", xmax: "zero-gradient", ymin: "zero-gradient", ymax: "zero-gradient" },
    time: { end },
    ...keys,
  });
  return Object.fromEntries(Object.entries(result.fields).map(([name, values]) => [name, values[220]]));
}

validation("hsp-closures", "lift drives a resting particle towards the faster gas", async (check) => {
  const { velocity_y } = await afterMoment(
    { velocity: ["1000 * (y + 0.05)", 0] },
    { volume_fraction: 1e-6 },
    { finite_size: false },
    1e-8,
  );
  check.relative(
    "its acceleration (m/s²)",
    velocity_y / 1e-8,
    (0.5 * ATM * 1e6 * 0.05) / (288.19 * 300 * 2700),
    1e-6,
    "exact",
  );
});

validation("hsp-closures", "the finite-size terms of a step are those of eqs. 40, 41 and 48", async (check) => {
  const linear = {
      rho: [40, 90, -70],
      alpha: [0.3, 0.8, 0.5],
      theta: [300, -900, 1200],
      ug: [20, 150, -220],
      vg: [-10, 310, 120],
      up: [70, -260, 180],
      vp: [35, 90, -330],
    },
    texts = Object.fromEntries(Object.entries(linear).map(([name, [c, a, b]]) => [name, `${c} + ${a} * x + ${b} * y`]));
  const stateAt = (x: number, y: number) => {
    const { rho, alpha, theta, ug, vg, up, vp } = Object.fromEntries(
        Object.entries(linear).map(([name, [c, a, b]]) => [name, c + a * x + b * y]),
      ),
      w = [up - ug, vp - vg];
    const R = (i: number, j: number) => (i === j ? (w[0] ** 2 + w[1] ** 2) / 5 : 0) + 0.4 * w[i] * w[j],
      stress = (i: number, j: number) => (i === j ? theta : 0) + R(i, j);
    return { rho, alpha, theta, w, R, stress, g: [ug, vg], p: [up, vp] };
  };
  const h = 1e-6,
    slope = (f, j: number) => (f(stateAt(j ? 0 : h, j ? h : 0)) - f(stateAt(j ? 0 : -h, j ? -h : 0))) / (2 * h),
    overAxes = (f) => f(0) + f(1),
    divergence = (f) => overAxes((j) => slope((s) => f(s, j), j));
  const { rho, alpha, theta, w, R, g, p } = stateAt(0, 0),
    rhoSlope = (j: number) => slope((s) => s.rho, j);
  const exchange = (i: number) =>
    overAxes((j) => ((i === j ? theta : 0) + (1 - alpha) * R(i, j)) * rhoSlope(j)) -
    (2 / 3) * rho * w[i] * divergence((s, j) => (1 - s.alpha) * s.g[j] + s.alpha * s.p[j]);
  const between = (i: number) => alpha * exchange(i) + divergence((s, j) => s.rho * s.alpha ** 2 * s.R(i, j)),
    cooling = 2 * theta * (overAxes((j) => w[j] * rhoSlope(j)) - rho * divergence((s, j) => s.g[j]));
  const force = [0, 1].map((i) => between(i) - divergence((s, j) => s.rho * s.alpha * s.stress(i, j))),
    power =
      overAxes((i) => p[i] * between(i)) -
      divergence((s, j) => s.rho * s.alpha * (overAxes((i) => s.p[i] * s.stress(i, j)) + 2 * s.theta * s.w[j])) +
      alpha * cooling;

  const end = 1e-10,
    gas = { pressure: `288.19 * 300 * (${texts.rho})`, velocity: [texts.ug, texts.vg] },
    dust = { volume_fraction: texts.alpha, variance: texts.theta, velocity: [texts.up, texts.vp] };
  const [on, off] = await Promise.all(
      [true, false].map((finite_size) =>
        afterMoment(gas, dust, { finite_size, collisions: { model: "none", restitution: 1 } }, end),
      ),
    ),
    rate = (name: string) => (on[name] - off[name]) / end,
    bulk = (1 - alpha) * rho;
  const found = ["x", "y"].map((axis) => bulk * rate(`gas_velocity_${axis}`));
  check.relative("the force on the gas", found, force, 1e-5, "exact");
  check.relative(
    "its power",
    (bulk * 288.19 * rate("gas_temperature")) / 0.4 + overAxes((i) => g[i] * found[i]),
    power,
    1e-5,
    "exact",
  );
  check.relative(
    "the dust's acceleration",
    [rate("velocity_x"), rate("velocity_y")],
    [0, 1].map((i) => -between(i) / (2700 * alpha)),
    1e-5,
    "exact",
  );
  check.relative("its cooling", rate("temperature"), (-2 * cooling) / (3 * 2700), 1e-5, "exact");
});

validation("hsp-relaxation", "dust in a hot blast of air", async (check) => {
  const result = await runCase("hsp-relaxation"),
    { gas_velocity_x, gas_temperature } = result.fields;
  check.relative(
    "the gas's velocity and temperature",
    [gas_velocity_x[0], gas_temperature[0]],
    [104.51, 386.42],
    5e-3,
    "exact",
  );
  check.relative("the nodes' velocities", nodeValues(result, "velocity_x"), [72.02, 37.11, 18.58], 5e-3, "exact");
  check.relative("their granular temperatures", nodeValues(result, "temperature"), [87.2, 5.17, 1.381], 0.02, "exact");
  check.relative(
    "their material temperatures",
    nodeValues(result, "material_temperature"),
    [372.52, 326.11, 309.87],
    5e-3,
    "exact",
  );
  for (const dt of [1e-6, 1e-4, 1]) {
    const { history, diagnostics } = await runCase("hsp-relaxation", { "mesh.x": [0, 1e4], time: { end: 2 * dt, dt } });
    check.relative(
      `momentum and energy with steps of ${dt} s`,
      [diagnostics.momentum_x, diagnostics.energy],
      [history.momentum_x[0], history.energy[0]],
      1e-10,
      "exact",
    );
  }
});

validation("hsp-relaxation", "collisions alone, in one step of the solver", async (check) => {
  const collide = (dust, end: number, collisions = {}, keys = {}) =>
    solve(
      cellCase(
        { volume_fraction: 0.1, variance: 1, ...dust },
        { ...NO_SOURCES, collisions: { tolerance: 1e-3, ...collisions }, time: { end }, ...keys },
      ),
    );
  const slipping = await collide({ nodes: [30, 10, 0].map((speed) => ({ velocity: [speed] })) }, 1e-6);
  check.relative("velocities", nodeValues(slipping, "velocity_x"), [25.204, 11.314, 2.502], 5e-3, "exact");
  check.relative("granular temperatures", nodeValues(slipping, "temperature"), [32.76, 2.882, 1.4], 5e-3, "exact");
  const elastic = await collide({}, 1e-3, { restitution: 1 }, { method: "bins" });
  check.relative("equipartition", nodeValues(elastic, "temperature"), [3.22727, 0.31842, 0.04762], 1e-3, "exact");
  const cooling = await collide({}, 1e-4, { restitution: 0.8 }, { particles: oneSize(20) });
  check.relative("Haff's cooling", cooling.fields.temperature[0], 0.364493, 1e-3, "exact");
});

validation("hsp-granular-sod", "the nodes' Riemann solver against Sod's solution", async (check) => {
  const result = await runCase("hsp-granular-sod"),
    { volume_fraction, velocity_x, temperature } = result.fields,
    both = (field) => [0.58, 0.78].map((x) => valueAt(result, field, x)),
    fractions = volume_fraction.map((fraction) => fraction / 1e-4);
  check.relative("the volume fraction behind the contact, over 1e-4", both(fractions)[0], 0.47969, 0.015, "exact");
  check.relative("and ahead of it", both(fractions)[1], 0.22981, 0.04, "exact");
  check.relative("the velocity", both(velocity_x), [841.19, 841.19], 0.015, "exact");
  check.relative(
    "the pressure",
    both(fractions.map((fraction, i) => (fraction * temperature[i]) / 1e6)),
    [0.29395, 0.29395],
    0.02,
    "exact",
  );
  check.below(
    "cells in the contact",
    fractions.filter((fraction) => fraction > 0.25 && fraction < 0.46).length,
    10,
    "independent",
  );
});

async function checkAdvection(check, full: boolean, allowed: number) {
  const result = await runCase("hsp-curtain-advection", {}, { full }),
    { gas_pressure, gas_temperature, volume_fraction, d43 } = result.fields,
    exact = centres(result).map((x) => (Math.abs(x - 0.5 - 100 * result.time) < 0.1 ? 0.4 : 0));
  check.below(
    "the disturbance of the pressure",
    largest(gas_pressure.map((p) => Math.abs(p / ATM - 1))),
    1e-8,
    "exact",
  );
  check.below("and of the temperature", largest(gas_temperature.map((t) => Math.abs(t / 300 - 1))), 1e-8, "exact");
  check.below(
    "the L1 error of the volume fraction",
    sum(exact.map((value, i) => Math.abs(value - volume_fraction[i]))) / sum(exact),
    allowed,
    "exact",
  );
  check.below("its largest value", result.diagnostics.peak_volume_fraction, 0.4 + 1e-9, "exact");
  const sizes = d43.filter((size) => size > 0).map((size) => size / MICRON);
  check.near(
    "d43 (µm)",
    sizes,
    sizes.map(() => 15.93),
    0.01,
    "exact",
  );
  check.below("the share of the dust that was removed", massBalance(result).removed, 1e-7, "exact");
}

validation("hsp-curtain-advection", "a moving curtain leaves the gas alone", (check) =>
  checkAdvection(check, false, 0.09),
);
fullValidation("hsp-curtain-advection", "in helium, over a metre", (check) => checkAdvection(check, true, 0.13));

const LENGTH = 0.257798;

validation("hsp-dilute-shock-tube", "five ways to carry the sizes", async (check) => {
  const variants = {
    "GQMOM 3": [{}, [14.34, 8.74, 2.36, 6.34, 5.59, 21.3, 15.2, 2.912]],
    "GQMOM 6": [{ method: { nodes: 6 }, particles: H10_SIX }, [14.35, 8.74, 2.37, 6.31, 5.59, 21.3, 15.2, 2.912]],
    "3 bins": [{ method: "bins" }, [14.34, 8.74, 2.26, 6.36, 5.64, 18.6, 15.21, 2.912]],
    "6 bins": [{ method: "bins", particles: H10_SIX }, [14.35, 8.74, 2.26, 6.34, 5.59, 20.6, 15.2, 2.912]],
    "one size": [
      { method: "monodisperse", particles: oneSize(24.656) },
      [10.44, 8.89, 2.42, 5.89, 5.66, 24.656, 24.656, 2.874],
    ],
  };
  for (const [name, [set, [momentum, shock, peak, peakAt, edge, coarse, fine, pressure]]] of Object.entries(variants)) {
    const result = await runCase("hsp-dilute-shock-tube", set),
      { density, velocity_x, gas_pressure, d43 } = result.fields;
    const places = centres(result).map((x) => (10 * x) / LENGTH),
      at = (field, place: number) => valueAt(result, field, (place * LENGTH) / 10);
    check.relative(
      `${name}: the dust's momentum`,
      massMean(result, velocity_x) * result.diagnostics.mass,
      momentum,
      0.015,
      "independent",
    );
    check.near(
      `${name}: the shock, in tenths of the tube`,
      places.findLast((_, i) => gas_pressure[i] > 1.2 * ATM),
      shock,
      0.05,
      "independent",
    );
    check.relative(`${name}: the largest bulk density`, largest(density), peak, 0.04, "independent");
    check.near(`${name}: its place`, places[density.indexOf(largest(density))], peakAt, 0.15, "independent");
    check.near(
      `${name}: the dust's edge`,
      places.find((_, i) => density[i] > 0.013),
      edge,
      0.1,
      "independent",
    );
    check.near(`${name}: d43 at 6 (µm)`, at(d43, 6) / MICRON, coarse, 1, "independent");
    check.near(`${name}: d43 at 7.5 (µm)`, at(d43, 7.5) / MICRON, fine, 0.1, "independent");
    check.relative(`${name}: the pressure at 7.5 (atm)`, at(gas_pressure, 7.5) / ATM, pressure, 0.01, "independent");
    check.below(`${name}: the loss of dust`, massBalance(result).lost, 1e-5, "exact");
  }
});

validation("hsp-dilute-shock-tube", "clean air against the exact solution", async (check) => {
  const result = await runCase("hsp-dilute-shock-tube", { "initial.2.dust.volume_fraction": 0 }, { exact: true }),
    { gas_pressure, gas_velocity_x } = result.fields,
    at = (field) => valueAt(result, field, 0.75 * LENGTH);
  check.relative(
    "the pressure (atm) and the velocity behind the shock",
    [at(gas_pressure) / ATM, at(gas_velocity_x)],
    [2.8482, 285.7],
    5e-3,
    "exact",
  );
  check.relative(
    "the shock's place",
    (10 * centres(result).findLast((_, i) => gas_pressure[i] > 1.9 * ATM)) / LENGTH,
    8.992,
    5e-3,
    "exact",
  );
  check.below("the L2 error of the density", result.errors.gas_density, 0.02, "exact");
});

fullValidation("hsp-dilute-shock-tube", "with the heat capacity of real air", async (check) => {
  const result = await runCase("hsp-dilute-shock-tube", {}, { full: true }),
    { density, d43 } = result.fields,
    at = (place: number) => valueAt(result, d43, (place * LENGTH) / 10) / MICRON;
  check.near("the dust's edge", (10 * centres(result).find((_, i) => density[i] > 0.013)) / LENGTH, 5.5, 0.15, "paper");
  check.above("d43 at 6 (µm)", at(6), 18, "paper");
  check.below("d43 at 7.5 (µm)", at(7.5), 15.93, "paper");
});

const WIDTH = 4e-3;

function curtainOf(result) {
  const ends = [0.05, 0.95].map((share) => quantile(result, share));
  return {
    centroid: massMean(result, centres(result)) / WIDTH,
    velocity: massMean(result, result.fields.velocity_x),
    ends: ends.map((x) => x / WIDTH),
    sizes: ends.map((x) => valueAt(result, result.fields.d43, x) / MICRON),
    pressures: [-3, 10].map((x) => valueAt(result, result.fields.gas_pressure, x * WIDTH) / ATM),
  };
}

validation("hsp-shock-curtain", "a curtain spreads, with its fine particles in front", async (check) => {
  const variants = {
    "10 cells a width": [{}, 1.737, 63.3, [1.18, 2.13], [16.7, 15.2], [12.47, 1.529]],
    "20 cells a width": [{ "mesh.cells": [800] }, 1.752, 64.4, [1.25, 2.08], [16.3, 15.3], [12.56, 1.493]],
    "no collisions": [{ collisions: "none" }, 1.725, 61.9, [0.88, 2.47], [22.7, 9.1], [12.16, 1.495]],
  };
  for (const [name, [set, centroid, velocity, ends, sizes, pressures]] of Object.entries(variants)) {
    const found = curtainOf(await runCase("hsp-shock-curtain", set));
    check.relative(`${name}: the centroid, in widths`, found.centroid, centroid, 0.03, "independent");
    check.relative(`${name}: the mean velocity`, found.velocity, velocity, 0.04, "independent");
    check.near(`${name}: where 5 % and 95 % of the mass lie`, found.ends, ends, 0.12, "independent");
    check.near(`${name}: d43 there (µm)`, found.sizes, sizes, 0.7, "independent");
    check.above(`${name}: the first over the second`, found.sizes[0] / found.sizes[1], 1, "paper");
    check.relative(
      `${name}: the pressures before and behind it (atm)`,
      found.pressures,
      pressures,
      0.04,
      "independent",
    );
  }
});

validation("hsp-shock-curtain", "the shock is that of Rankine and Hugoniot", async (check) => {
  const initial = [{ gas: { pressure: ATM, temperature: 300 }, shock: { mach: 2 } }],
    { fields } = await solve(cellCase({}, { initial }));
  const found = [fields.gas_pressure[0] / ATM, fields.gas_temperature[0], fields.gas_velocity_x[0]];
  check.relative(
    "the pressure, temperature and velocity behind it",
    found,
    [4.5, 506.25, 1.25 * Math.sqrt(1.4 * 288.19 * 300)],
    1e-12,
    "exact",
  );
});

fullValidation("hsp-shock-curtain", "to 1.5 ms", async (check) => {
  const result = await runFull("hsp-shock-curtain"),
    { ends, sizes } = curtainOf(result);
  check.above("the width between 5 % and 95 % of the mass, over the first", ends[1] - ends[0], 1, "paper");
  check.above("d43 at the upstream edge over that downstream", sizes[0] / sizes[1], 1, "paper");
  check.below("the loss of dust", massBalance(result).lost, 1e-4, "exact");
});

validation("hsp-dense-bed", "a bed is packed, and its sizes move together", async (check) => {
  const result = await runCase("hsp-dense-bed"),
    { centroid, velocity, sizes } = curtainOf(result);
  check.between("the largest volume fraction ever", result.diagnostics.peak_volume_fraction, 0.58, 0.65, "independent");
  check.relative("the centroid, in widths", centroid, 1.569, 0.04, "independent");
  check.relative("the mean velocity", velocity, 85.1, 0.05, "independent");
  check.below("the share of the dust that was removed", massBalance(result).removed, 1e-6, "exact");
  check.relative("d43 where 5 % and 95 % of the mass lie (µm)", sizes, [4.288, 4.288], 0.04, "paper");
});
