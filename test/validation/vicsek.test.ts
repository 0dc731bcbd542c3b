import { run } from "spume";
import { invert, invertBatch, reconstruct } from "spume/moments";
import { Hydrodynamics } from "../../src/solvers/vicsek/hydrodynamics.js";
import { caseFile, runCase } from "../support/cases.js";
import { cellMoments, circleMoments, distance, kernelMoments, vonMises } from "../support/circle.js";
import { centres, largest, largestGap, range, seeded, sum, valueAt } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const method = "poisson-eqmom";

/** The flux F+ of some moments: what one step carries into an empty cell. */
async function forwardFlux(moments, options) {
  const n = (moments.length - 1) / 2;
  const result = await run({
    solver: "vicsek",
    method: { name: method, n, ...options },
    mesh: { x: [-1, 1], cells: [2] },
    initial: [{ where: "x < 0", moments }],
    boundaries: { xmin: "zero-gradient", xmax: "zero-gradient" },
    time: { end: 1, dt: 1 },
    output: { moments: true },
  });
  return cellMoments(result, n, 1);
}

validation("poisson-eqmom-inversion", "nodes, closure and half-circle fluxes", async (check) => {
  const three = reconstruct(kernelMoments(0.7, [0.5, 1.2, 0.3], [-2, 0.4, 1.5], 3), { method, lift: 0 });
  const found = [three.radius, ...three.weights, ...three.abscissas, ...three.moment(4)];
  check.near(
    "r, weights, angles and m₄",
    found,
    [0.7, 0.5, 1.2, 0.3, -2, 0.4, 1.5, 0.04328082, 0.14909839],
    1e-7,
    "exact",
  );

  const [m0, ...parts] = kernelMoments(0.8, [0.2, 0.9, 0.4, 0.5], [-1, 0.1, 0.9, 2.8], 2),
    [[a, b], [c, d]] = [parts.slice(0, 2), parts.slice(2)],
    t = 1 / invert([m0, ...parts], { method, lift: 0 }).radius;
  const determinant =
    m0 ** 3 -
    2 * m0 * (a * a + b * b) * t ** 2 +
    (2 * ((a * a - b * b) * c + 2 * a * b * d) - m0 * (c * c + d * d)) * t ** 4;
  check.near("the polynomial p₂ at 1/r", determinant, 0, 1e-10, "paper");

  // F_k = (I_k+1 + I_k-1)/2.
  const flux = await forwardFlux(kernelMoments(0.6, [1], [0.7], 3), { max_radius: 1 });
  const halves = [0.5654139869, (0.5654139869 - 0.1686052022) / 2, (0.3330330665 + 0.2039609265) / 2];
  check.near("one kernel of r = 0.6: F₀ and F₂", [flux[0], flux[3], flux[4]], halves, 1e-9, "independent");
  for (const radius of [0.05, 0.6, 0.95]) {
    const kernel = (angle) =>
      (1 - radius ** 2) / (1 - 2 * radius * Math.cos(angle - 0.7) + radius ** 2) / (2 * Math.PI);
    const simpson = (of) =>
      sum(range(20001).map((j) => (j % 20000 ? 2 + 2 * (j % 2) : 1) * of(Math.PI * (j / 20000 - 0.5)))) *
      (Math.PI / 60000);
    const expected = range(19)
      .flatMap((k) =>
        [Math.cos, Math.sin].map((of) => simpson((angle) => Math.cos(angle) * kernel(angle) * of(k * angle))),
      )
      .filter((_, part) => part !== 1);
    const own = await forwardFlux(kernelMoments(radius, [1], [0.7], 18), { max_radius: 1 });
    check.near(`one kernel of r = ${radius}: F₀ to F₁₈`, own, expected, 1e-9, "exact");
  }

  const moments = circleMoments(vonMises(2.5, 0.7, 2), 4),
    lifted = reconstruct(moments, { method }),
    fluxes = await forwardFlux(moments, {});
  check.near(
    "von Mises: the lift, m₅, F₀ and F₄",
    [lifted.lift, ...lifted.moment(5), fluxes[0], ...fluxes.slice(7)],
    [1.79868258, -0.02475073, -0.00927127, 1.25322209, -0.09384149, 0.14408213],
    1e-7,
    "independent",
  );

  const one = reconstruct([2, 0.6, 0.8], { method, lift: 0 }),
    { jacobian, speeds } = one.waves(0.3),
    along = 0.3 * Math.cos(0.3) + 0.4 * Math.sin(0.3);
  check.near("one kernel: m₂", one.moment(2), [-0.14, 0.48], 1e-12, "paper");
  const polynomial = speeds.map((speed) => (speed - along) * (speed * speed - along * speed - 0.375));
  check.near("its characteristic polynomial at the speeds", polynomial, [0, 0, 0], 1e-12, "paper");
  const fluxOf = (state) => {
    const [re, im] = reconstruct(state, { method, lift: 0 }).moment(2),
      [x, y] = [Math.cos(0.3), Math.sin(0.3)];
    return [x * state[1] + y * state[2], (x * (state[0] + re) + y * im) / 2, (x * im + y * (state[0] - re)) / 2];
  };
  const columns = range(3).map((k) =>
    [1e-5, -1e-5].map((h) => fluxOf([2, 0.6, 0.8].map((m, i) => m + (i === k ? h : 0)))),
  );
  const differences = range(9).map(
    (i) => (columns[i % 3][0][Math.floor(i / 3)] - columns[i % 3][1][Math.floor(i / 3)]) / 2e-5,
  );
  check.near("its Jacobian, against differences", jacobian.flat(), differences, 1e-8, "exact");
});

/** Table 1: for each lift, the errors at N = 4, 8, 12, 16, 24 and 32. */
const TABLE_1 = [
  [0, [0.1154, 0.09176, 0.07687, 0.06484, 0.04627]],
  [0.5, [0.01698, 0.001776, 1.599e-4, 8.005e-6, 6.069e-7, 3.727e-8]],
  [1, [0.005697, 0.001535, 1.011e-6, 8.88e-6, 4.172e-8, 1.018e-10]],
  [2, [0.01389, 3.694e-4, 3.685e-6, 1.727e-6, 7.589e-10, 4.056e-12]],
];

validation("poisson-eqmom-von-mises", "Table 1 and Figure 2", (check) => {
  const exact = circleMoments(vonMises(2.5), 33);
  for (const [lift, expected] of TABLE_1) {
    const errors = [4, 8, 12, 16, 24, 32].slice(0, expected.length).map((n) => {
      const [re, im] = reconstruct(exact.slice(0, 2 * n + 1), { method, lift }).moment(n + 1);
      return Math.hypot(re - exact[2 * n + 1], im - exact[2 * n + 2]);
    });
    check.relative(`error of the next moment, lift ${lift}`, errors, expected, 0.01, "paper");
  }
  for (const [noise, lift, radius, lifted, error] of [
    [0.8, 0, 0.716082, 0, 0.02298],
    [0.8, "auto", 0.5, 0.26, 2.741e-4],
    [0.4, 0, 0.953235, 0, 0.6434],
    [0.4, "auto", 0.5, 1.118, 7.786e-4],
  ]) {
    const density = vonMises(1 / noise),
      mixture = reconstruct(circleMoments(density, 8), { method, lift }),
      label = `d = ${noise}, lift ${lift}`;
    check.near(`${label}: r`, mixture.radius, radius, 1e-5, "independent");
    check.near(`${label}: the lift`, mixture.lift, lifted, 1e-3, "paper");
    check.relative(`${label}: L2 error`, distance(mixture.density, density), error, 0.01, "independent");
  }
});

function checkStress(check: Check, samples: number) {
  const random = seeded(5);
  let failures = 0,
    unreported = 0,
    worst = 0;
  for (const n of range(8).map((k) => 4 * k + 4)) {
    for (let done = 0; done < samples;) {
      const moments = kernelMoments(random(), [0.5], [0], n);
      moments[0] = 1;
      for (const p of [1, 2, 3, 5, 7, 11].filter((own) => own <= n)) moments[2 * p] = random(-0.5, 0.5) / 4;
      const [lifted, plain] = ["auto", 0].map((lift) => invertBatch(moments, { method, lift, momentCount: 2 * n + 1 }));
      if (lifted.status[0] === "unrealizable") continue;
      done++;
      const miss = ({ radius, lift, weights, abscissas }) => {
        const rebuilt = kernelMoments(radius[0], [...weights], [...abscissas], n);
        rebuilt[0] -= lift[0];
        return largestGap(rebuilt, moments) / (1 + Math.max(lift[0], 0));
      };
      worst = Math.max(worst, miss(lifted));
      failures += Number(!lifted.weights.subarray(0, lifted.nodesUsed[0]).every((weight) => weight > 0));
      unreported += Number(plain.momentsUsed[0] === 2 * n + 1 ? !(miss(plain) < 2e-10) : plain.status[0] !== "reduced");
    }
  }
  check.below("automatic lift: error of the rebuilt moments, over m₀ + ℓ", worst, 1e-10, "exact");
  check.equal("automatic lift: sets with a weight that is not positive", failures, 0, "paper");
  check.equal("no lift: failures that the status hides", unreported, 0, "exact");
}

validation("poisson-eqmom-inversion-stress", "200 sets for each N", (check) => checkStress(check, 200));
fullValidation("poisson-eqmom-inversion-stress", "10,000 sets for each N", (check) => checkStress(check, 10_000));

validation("poisson-eqmom-homogeneous", "N = 4 to 32", async (check) => {
  for (const [n, heading, ...errors] of [
    [4, 1.34208, 1.51e-2, 0.237],
    [8, 1.34723, 1.17e-3, 0.0268],
    [16, 1.34722, 7.1e-7, 8.5e-5],
    [32, 1.34722, 2.4e-7, 1.6e-6],
  ]) {
    const result = await runCase("poisson-eqmom-homogeneous", { "method.n": n, "output.moments": true }),
      moments = cellMoments(result, n),
      equilibrium = vonMises(5, result.fields.heading[0], moments[0]),
      exact = circleMoments(equilibrium, n),
      turns = result.fields.heading[0] / Math.PI + 2;
    const found = [
      Math.hypot(...moments.map((moment, k) => moment - exact[k])) / Math.hypot(...exact),
      distance(reconstruct(moments, { method }).density, equilibrium),
    ];
    check.near(`N = ${n}: heading over π`, turns, n < 8 ? heading : 1.3477, 1e-3, n < 8 ? "independent" : "paper");
    check.relative(`N = ${n}: mass`, moments[0], result.history.mass[0], 1e-13, "exact");
    if (n <= 8) check.relative(`N = ${n}: errors of the moments and of f`, found, errors, 0.1, "independent");
    else {
      check.below(
        `N = ${n}: those errors over the reference's`,
        largest(found.map((own, k) => own / errors[k])),
        2,
        "independent",
      );
      check.near(`N = ${n}: polarization`, result.fields.polarization[0], 0.893383, 1e-5, "exact");
    }
  }
  const start = await runCase("poisson-eqmom-homogeneous", { "time.end": 0, "output.moments": true });
  check.near("the first m₀ and m₁", cellMoments(start, 1), [7.31450829, -1.36876048, -3.14486576], 1e-7, "independent");
});

/** Cells, ε, the density at x = -2 ... 3, and the heading at x = -2, 0, 2. */
const PROFILES = {
  rarefaction: [
    [200, 1.0, 1.6331, 1.1301, 0.6917, 0.3969, 0.2269, 0.1534, 1.585, 1.1735, 0.6864],
    [200, 0.1, 1.7079, 1.0614, 0.6144, 0.3626, 0.2322, 0.1957, 1.6227, 1.1214, 0.5812],
    [1000, 1.0, 1.6371, 1.1193, 0.6863, 0.396, 0.2258, 0.1531, 1.5857, 1.1685, 0.6712],
    [1000, 0.1, 1.74, 1.0363, 0.6009, 0.3569, 0.2271, 0.2053, 1.6318, 1.1079, 0.5514],
    [1000, 0.01, 1.7991, 1.0106, 0.5796, 0.3458, 0.2218, 0.2133, 1.6504, 1.0902, 0.5259],
  ],
  shock: [
    [200, 1.0, 1.5471, 1.9145, 2.012, 2.0464, 2.0161, 2.0014, 1.7547, 1.8245, 1.8244],
    [200, 0.1, 1.64, 2.0047, 2.0008, 2.0096, 2.0001, 2.0, 1.75, 1.8298, 1.83],
    [1000, 1.0, 1.558, 1.9211, 2.0133, 2.0483, 2.0152, 2.001, 1.7591, 1.8246, 1.8247],
    [1000, 0.1, 1.7073, 2.0073, 2.0041, 2.0112, 2.0, 2.0, 1.7699, 1.8289, 1.83],
    [1000, 0.01, 1.914, 2.0085, 2.0078, 2.0013, 2.0, 2.0, 1.8087, 1.8281, 1.83],
  ],
  contact: [
    [200, 1.0, 1.0103, 1.0023, 0.9067, 0.679, 0.8407, 1.5033, 1.0089, 0.9317, -0.4591],
    [200, 0.1, 1.0, 1.0, 0.9597, 0.6817, 1.1745, 1.4239, 1.0, 0.9755, -0.8448],
    [1000, 1.0, 1.0113, 1.0054, 0.9113, 0.6865, 0.8325, 1.5213, 1.0097, 0.9359, -0.4807],
    [1000, 0.1, 1.0, 1.0, 0.9778, 0.6974, 1.2759, 1.3771, 1.0, 0.9863, -0.898],
    [1000, 0.01, 1.0, 1.0, 0.9972, 0.694, 1.2576, 1.2925, 1.0, 0.9984, -0.9072],
  ],
};
const MASSES = { rarefaction: 9.48548, shock: 17.08465, contact: 10 };

const crossing = (result, values, level) => {
  const x = centres(result),
    i = values.findIndex((value, k) => (value - level) * (values[k + 1] - level) <= 0);
  return x[i] + ((x[1] - x[0]) * (level - values[i])) / (values[i + 1] - values[i]);
};

async function checkProfiles(check: Check, name, cells) {
  const results = [];
  for (const [, epsilon, ...expected] of PROFILES[name].filter(([own]) => own === cells)) {
    const result = await runCase(`poisson-eqmom-${name}`, { "mesh.cells": [cells], "parameters.epsilon": epsilon }),
      at = (field) => (x) => valueAt(result, result.fields[field], x);
    const found = [...[-2, -1, 0, 1, 2, 3].map(at("density")), ...[-2, 0, 2].map(at("heading"))];
    check.near(`ε = ${epsilon}: density and heading`, found, expected, 2e-3, "independent");
    check.near(`ε = ${epsilon}: mass`, result.diagnostics.mass, MASSES[name], 1e-4, "exact");
    results.push(result);
  }
  return results;
}

async function limitGaps(results) {
  const limit = await runCase("poisson-eqmom-rarefaction", { method: "hydrodynamic", "mesh.cells": [1000] });
  const densities = (result) => [-1, 0, 1].map((x) => valueAt(result, result.fields.density, x));
  return results.map((result) => largestGap(densities(result), densities(limit)));
}

validation("poisson-eqmom-rarefaction", "200 cells", async (check) => {
  const [kinetic, stiff] = await limitGaps(await checkProfiles(check, "rarefaction", 200));
  check.below("distance from the limit at ε = 0.1, over that at 1", stiff / kinetic, 1, "paper");
  const model = new Hydrodynamics(5),
    solution = model.riemann({ density: 2, heading: 1.7 }, { density: 0.2176, heading: 0.5 });
  check.near("the limit's c₁ and c₂", [model.c1, model.c2], [0.893383137, 0.694589], 1e-6, "independent");
  const found = [
    ...[-2, -1, 0, 1, 2, 3].map((x) => solution(x / 4).density),
    ...[-2, 0, 2].map((x) => solution(x / 4).heading),
  ];
  const expected = [1.8773, 0.9867, 0.5685, 0.3411, 0.2176, 0.2176, 1.6708, 1.0783, 0.5];
  check.near("the limit's density and heading", found, expected, 2e-4, "independent");
});

fullValidation("poisson-eqmom-rarefaction", "1000 cells", async (check) => {
  const gaps = await limitGaps(await checkProfiles(check, "rarefaction", 1000));
  check.below(
    "distance from the limit: the most that it keeps as ε falls",
    Math.max(gaps[1] / gaps[0], gaps[2] / gaps[1]),
    1,
    "paper",
  );
  check.below("distance from the limit at ε = 0.01", gaps[2], 0.03, "independent");
});

validation("poisson-eqmom-shock", "200 cells", async (check) => {
  await checkProfiles(check, "shock", 200);
  const low = await runCase("poisson-eqmom-shock", { "method.n": 4, "parameters.epsilon": 1 });
  const densities = [-3, -2, -1, 0].map((x) => valueAt(low, low.fields.density, x));
  check.near("N = 4: density", densities, [1.09099, 1.52735, 1.85852, 2.02792], 4e-3, "independent");
  const limit = await runCase("poisson-eqmom-shock", { method: "hydrodynamic", "mesh.cells": [1000] });
  check.near("the limit's shock", crossing(limit, limit.fields.density, 1.5), -2.085, 0.04, "exact");
  check.near("the limit's mass", limit.diagnostics.mass, MASSES.shock, 0.01, "exact");
});

fullValidation("poisson-eqmom-shock", "1000 cells", async (check) => {
  const stiff = (await checkProfiles(check, "shock", 1000)).at(-1);
  check.near(
    "ε = 0.01: where the density passes 1.5",
    crossing(stiff, stiff.fields.density, 1.5),
    -2.085,
    0.04,
    "exact",
  );
});

validation("poisson-eqmom-contact", "200 cells", async (check) => void (await checkProfiles(check, "contact", 200)));
fullValidation("poisson-eqmom-contact", "1000 cells", async (check) => {
  const stiff = (await checkProfiles(check, "contact", 1000)).at(-1);
  check.near(
    "ε = 0.01: where the heading changes sign",
    crossing(stiff, stiff.fields.heading, 0),
    1.71,
    0.03,
    "independent",
  );
  check.near("ε = 0.01: least density", Math.min(...stiff.fields.density), 0.382, 0.01, "independent");
});

const mean = (values) => sum(values) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => value * value)) - mean(values) ** 2 + 1e-15);
const after = ({ history }, name, start) => history[name].filter((_, row) => history.time[row] > start);
const keepsMass = (check: Check, { diagnostics, history }) =>
  check.relative("mass", diagnostics.mass, history.mass[0], 1e-12, "exact");

/** From the times at which the centroid passes the middle. */
function period(result, start) {
  const [times, places] = ["time", "centre_x"].map((name) => after(result, name, start));
  const passes = range(times.length - 1)
    .filter((k) => places[k] * places[k + 1] < 0)
    .map((k) => times[k] + ((times[k + 1] - times[k]) * places[k]) / (places[k] - places[k + 1]));
  return (2 * (passes.at(-1) - passes[0])) / (passes.length - 1);
}

async function checkPeriodic(check: Check, full: boolean) {
  const result = await runCase("poisson-eqmom-periodic", {}, { full });
  check.below("standard deviation of the density", deviation(result.fields.density), 1e-3, "paper");
  check.near("polarization", result.diagnostics.polarization, 0.8934, 0.002, "exact");
  keepsMass(check, result);
}
validation("poisson-eqmom-periodic", "20² cells", (check) => checkPeriodic(check, false));
fullValidation("poisson-eqmom-periodic", "50² cells", (check) => checkPeriodic(check, true));

async function checkTwoWalls(check: Check, full: boolean, rows) {
  for (const [cells, n, expected, ...extremes] of rows) {
    const atWall = [],
      onSnapshot = ({ time, fields }) => void (time > 200 && atWall.push(fields.density[0]));
    const set = { "parameters.n": cells, "mesh.cells": [cells, 1], "method.n": n, "output.every": 0.25 },
      result = await runCase("poisson-eqmom-two-walls", set, { onSnapshot }),
      label = `${cells} cells, N = ${n}`;
    check.near(`${label}: period`, period(result, 150), expected, 0.5, "independent");
    check.near(
      `${label}: range of the density at a wall`,
      [Math.min(...atWall), largest(atWall)],
      extremes,
      0.05,
      "independent",
    );
    keepsMass(check, result);
  }
  const { initial } = caseFile("poisson-eqmom-periodic"),
    scrambled = await runCase("poisson-eqmom-two-walls", { initial }, { full });
  check.near("period of the small wave from random headings", period(scrambled, 150), 47.3, 1, "exact");
}
validation("poisson-eqmom-two-walls", "20 cells across", (check) =>
  checkTwoWalls(check, false, [[20, 8, 43.6, 0.36, 3.28]]),
);
fullValidation("poisson-eqmom-two-walls", "50 cells across", (check) =>
  checkTwoWalls(check, true, [
    [50, 4, 40.3, 0.34, 3.71],
    [50, 8, 39, 0.3, 3.9],
    [50, 16, 39, 0.3, 3.9],
  ]),
);

/** The mean density of the middle `width`² cells. */
function core({ fields, grid }, width) {
  const [n] = grid.cells,
    first = (n - width) / 2;
  return mean(
    range(width * width).map((k) => fields.density[first + (k % width) + n * (first + Math.floor(k / width))]),
  );
}

async function checkVortex(check: Check, full: boolean) {
  const result = await runCase("poisson-eqmom-vortex", {}, { full });
  check.near("rotation", Math.abs(result.diagnostics.rotation), 0.8, 0.03, "independent");
  check.below("density at the centre", core(result, 2), 0.06, "paper");
  check.near("period", period(result, 60), 32.8, 1, "independent");
  keepsMass(check, result);
}
validation("poisson-eqmom-vortex", "20² cells", async (check) => {
  const early = await runCase("poisson-eqmom-vortex", { "time.end": 10 }),
    { density } = early.fields;
  check.near(
    "t = 10: the density's deviation, peak, corner and centre, and the rotation",
    [deviation(density), largest(density), density[0], core(early, 2), early.diagnostics.rotation],
    [0.754, 3.358, 2.334, 0.096, -0.348],
    0.01,
    "independent",
  );
  await checkVortex(check, false);
});
fullValidation("poisson-eqmom-vortex", "50² cells", (check) => checkVortex(check, true));

async function checkParticles(check: Check, full: boolean) {
  const between = (x, y) => ({ boundaries: { xmin: x, xmax: x, ymin: y, ymax: y } });
  for (const [label, x] of [
    ["periodic", "periodic"],
    ["two walls", "wall"],
  ]) {
    const result = await runCase("poisson-eqmom-particles", between(x, "periodic"), { full });
    check.near(`${label}: polarization`, mean(after(result, "polarization", 150)), 0.87, 0.04, "independent");
  }
  const cores = [],
    onSnapshot = (snapshot) => void (snapshot.time > 150 && cores.push(core(snapshot, 4)));
  const box = await runCase("poisson-eqmom-particles", { "output.every": 2 }, { full, onSnapshot });
  check.above("four walls: rotation", Math.abs(mean(after(box, "rotation", 150))), 0.6, "independent");
  check.below("four walls: density in the middle", mean(cores), 0.4, "independent");
  check.between("four walls: period", period(box, 100), 28, 40, "paper");
  keepsMass(check, box);
}
validation("poisson-eqmom-particles", "2500 particles", (check) => checkParticles(check, false));
fullValidation("poisson-eqmom-particles", "10,000 particles", (check) => checkParticles(check, true));
