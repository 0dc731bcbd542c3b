import { invert, momentExponents } from "spume/moments";
import { caseFile, runCase } from "../support/cases.js";
import { massDefect, statesAt, weightedMean } from "../support/flows.js";
import { centres, largest, largestGap, pointMoments, range, seeded, sum, valueAt } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const OPTIONS = { method: "third-order", dimensions: 3 } as const,
  EXPONENTS = momentExponents(OPTIONS);
const nodesOf = (weights: number[], points: number[][], options = {}) =>
  invert(pointMoments(weights, points, EXPONENTS), { ...OPTIONS, ...options });

validation("qmom3-inversion", "eight nodes from twenty moments", (check) => {
  const moments = [
    1, 0.15, 0.25, 0.15, 1.55, 0.2, 0.2, 1.75, -0.05, 1.35, 0.45, 0.3, -0.1, -1.5, -0.1, 0.4, 1.15, 0.15, -0.85, 1.35,
  ];
  const expected = [
    [0.164348, -1.167236, -1.054024, -0.903883],
    [0.154615, 1.309625, -0.790528, -0.616064],
    [0.106103, -1.167236, 1.544891, -1.069419],
    [0.152595, 1.309625, 1.808387, -0.7816],
    [0.094165, -1.167236, -1.054024, 1.40457],
    [0.139034, 1.309625, -0.790528, 1.692388],
    [0.103567, -1.167236, 1.544891, 1.239034],
    [0.085573, 1.309625, 1.808387, 1.526852],
  ];
  const five = invert(moments, OPTIONS);
  check.near(
    "five points: the nodes",
    five.weights.flatMap((weight, node) => [weight, ...five.abscissas[node]]),
    expected.flat(),
    2e-6,
    "independent",
  );

  const random = seeded(1),
    errors = { cholesky: [], again: [], eigenvectors: [] };
  for (let trial = 0; trial < 2000; trial++) {
    const weights = range(12).map(() => random(0.01, 0.2)),
      points = range(12).map(() => range(3).map(() => random(-1, 1))),
      exact = pointMoments(weights, points, EXPONENTS);
    const [once, turned] = [{}, { variant: "eigenvectors" }].map((options) => nodesOf(weights, points, options)),
      twice = nodesOf(once.weights, once.abscissas);
    const [first, second, other] = [once, twice, turned].map((nodes) =>
      pointMoments(nodes.weights, nodes.abscissas, EXPONENTS),
    );
    errors.cholesky.push(largestGap(exact.slice(0, 11), first));
    errors.again.push(largestGap(first, second));
    errors.eigenvectors.push(largestGap(exact.slice(0, 10), other));
  }
  check.below("2000 random sets: error of the first 11 moments", largest(errors.cholesky), 1e-12, "exact");
  check.below("change by a second projection", largest(errors.again), 1e-12, "exact");
  check.below("with eigenvectors: error of the first 10", largest(errors.eigenvectors), 1e-12, "exact");

  const limited = nodesOf(
    [1, 1, 1, 1, 0.2],
    [
      [1, 1, 1],
      [1, -1, -1],
      [-1, 1, -1],
      [-1, -1, 1],
      [3, 3, 3],
    ],
  );
  check.near(
    "weights where the limiter acts",
    limited.weights,
    [0.3305, 0.84445, 1.06274, 0.05517, 0.97729, 0, 0.18156, 0.74828],
    2e-5,
    "independent",
  );
  const line = nodesOf(
    [0.5, 0.3, 0.2],
    [
      [0, 0, 0],
      [1, 1, 1],
      [2, 2, 2],
    ],
  );
  check.near(
    "rank one: the two weights",
    [0, 1].map((side) => sum(line.weights.filter((_, node) => node % 2 === side))),
    [0.6391, 0.3609],
    1e-4,
    "independent",
  );
  check.near(
    "rank one: the abscissas",
    line.abscissas.flat(),
    range(8).flatMap((node) => range(3).map(() => (node % 2 ? 1.73936 : 0.1131))),
    1e-5,
    "independent",
  );
});

/** Mass, weights, and the moments that are odd in one of the components that nothing drives. */
function checkInvariants(check: Check, name: string, result, idle = [1, 2]) {
  const odd = EXPONENTS.filter((powers) => idle.some((axis) => powers[axis] % 2 === 1)).map(
    (powers) => result.fields[`moment_${powers.join("_")}`],
  );
  check.below(`${name}: mass balance`, massDefect(result), 1e-12, "exact");
  check.below(
    `${name}: largest of the ${odd.length} moments that vanish by symmetry`,
    largest(odd.map((field) => largest(field.map(Math.abs)))),
    1e-12,
    "exact",
  );
  check.above(
    `${name}: least weight`,
    Math.min(...range(8).flatMap((node) => [...result.fields[`node_${node + 1}_weight`]])),
    -1e-300,
    "exact",
  );
}

const solve = (id: string, set = {}, full = false) => runCase(id, { "output.nodes": true, ...set }, { full });
const pressureOf = ({ fields }) => fields.density.map((density, i) => density * fields.temperature[i]);

/** The density of the exact solution for gamma = 5/3 and the ratio 3.093, from its star state and shock speed. */
function eulerDensity(x: number) {
  const speed = (x - 0.5) / 0.23,
    sound = Math.sqrt(5 / 3),
    star = 0.435689;
  if (speed > star) return speed > 1.613725 ? 1 / 3.093 : 0.442885;
  return speed < -sound ? 1 : Math.max((0.75 - speed / (4 * sound)) ** 3, 0.699058);
}

validation("qmom3-riemann-euler", "the limit of instant collisions", async (check) => {
  const result = await solve("qmom3-riemann-euler"),
    at = (field, x: number) => valueAt(result, field, x),
    { density, velocity_x } = result.fields;
  check.relative("p at 0.62", at(pressureOf(result), 0.62), 0.550625, 0.005, "exact");
  check.relative("V at 0.62", at(velocity_x, 0.62), 0.435689, 0.01, "exact");
  check.relative("rho at 0.53", at(density, 0.53), 0.699058, 0.006, "exact");
  check.relative("rho at 0.75", at(density, 0.75), 0.442885, 0.003, "exact");
  const meanError = (one) =>
    sum(centres(one).map((x, i) => Math.abs(one.fields.density[i] - eulerDensity(x)))) / one.grid.cells[0];
  check.below("mean error of rho, 400 cells", meanError(result), 0.011, "exact");
  check.below(
    "mean error of rho, 100 cells",
    meanError(await solve("qmom3-riemann-euler", { "mesh.cells": 100 })),
    0.025,
    "exact",
  );
  check.relative("energy", result.diagnostics.energy, result.history.energy[0], 1e-12, "exact");
  checkInvariants(check, "400 cells", result);
});

/** The places of the local maxima of the weight of the four faster nodes. */
function weightPeaks(result) {
  const weight = centres(result).map((_, i) =>
    sum([2, 4, 6, 8].map((node) => result.fields[`node_${node}_weight`][i])),
  );
  return centres(result).filter((_, i) => weight[i] > weight[i - 1] + 1e-9 && weight[i] > weight[i + 1]);
}

validation("qmom3-riemann-knudsen", "from a gas to free streaming", async (check) => {
  const table = [
    [0.01, 0.7557, [0.6965, 0.4738, 0.4324], [-0.035, 0.212], 1.221],
    [0.1, 0.8383, [0.6494, 0.5375, 0.4306], [-0.303, 0.093], 1.054],
    [1, 0.6848, [0.6589, 0.6371, 0.4954], [-0.2, 0.001], 1],
    [10, 0.6639, [0.6614, 0.6589, 0.5096], [-0.191, 0], 1],
  ] as const;
  for (const [kappa, first, others, anisotropy, hottest] of table) {
    const result = await solve("qmom3-riemann-knudsen", { "parameters.kappa": kappa }),
      { density, velocity_x, variance_x, temperature } = result.fields;
    const stress = variance_x.map((variance, i) => variance / temperature[i] - 1),
      name = `kappa = ${kappa}`;
    check.relative(
      `${name}: rho at 0.35`,
      valueAt(result, density, 0.35),
      first,
      kappa === 0.1 ? 0.015 : 0.005,
      "independent",
    );
    check.relative(
      `${name}: rho at 0.5 and 0.65, V at 0.5`,
      [valueAt(result, density, 0.5), valueAt(result, density, 0.65), valueAt(result, velocity_x, 0.5)],
      others,
      0.005,
      "independent",
    );
    check.near(
      `${name}: least and largest a_vv`,
      [Math.min(...stress), Math.max(...stress)],
      anisotropy,
      0.025,
      "independent",
    );
    check.relative(`${name}: largest T`, largest(temperature), hottest, 0.01, "independent");
    const peaks = weightPeaks(result).filter((x) => x > 0.6 && x < 0.9);
    if (kappa === 0.1)
      check.between(`${name}: place of the peak in the faster nodes' weight`, peaks[0], 0.74, 0.79, "paper");
    if (kappa === 1) check.equal(`${name}: such peaks`, peaks.length, 0, "paper");
    checkInvariants(check, name, result);
  }
  const free = await solve("qmom3-riemann-knudsen", { collisions: null });
  const middle = ["density", "velocity_x", "variance_x", "variance_y", "variance_z"].map((name) =>
    valueAt(free, free.fields[name], 0.5),
  );
  check.near(
    "no collisions: rho, V and the three variances at 0.5",
    middle,
    [0.661655, 0.511361, 0.73851, 1, 1],
    1e-5,
    "exact",
  );
});

validation("qmom3-riemann-strong", "a density ratio of 8.333", async (check) => {
  const gas = await solve("qmom3-riemann-strong", { "parameters.kappa": 0 }),
    thin = await solve("qmom3-riemann-strong");
  check.relative(
    "kappa = 0: p and V at 0.62",
    [valueAt(gas, pressureOf(gas), 0.62), valueAt(gas, gas.fields.velocity_x, 0.62)],
    [0.308856, 0.811042],
    0.01,
    "exact",
  );
  check.relative("kappa = 0: rho at 0.75", valueAt(gas, gas.fields.density, 0.75), 0.20619, 0.005, "exact");
  check.relative(
    "kappa = 0.1: rho at 0.35, 0.5 and 0.65",
    [0.35, 0.5, 0.65].map((x) => valueAt(thin, thin.fields.density, x)),
    [0.581, 0.5445, 0.4039],
    0.01,
    "independent",
  );
  check.below("kappa = 0.1: the slower abscissa at its largest", largest(thin.fields.node_1_velocity_x), 0, "paper");
  checkInvariants(check, "kappa = 0.1", thin);
});

validation("qmom3-impinging", "two clouds meet", async (check) => {
  const table = [
    [Infinity, [0.0767, 0.1108], 0, 0.1],
    [1, [0.0705, 0.101], 0, 0.12],
    [0.1, [0.0415, 0.0582], 0.7, 0.9],
    [0.01, [0.0275, 0.0425], 0.9999, 1],
    [0, [0.027, 0.0428], 0.9999, 1],
  ] as const;
  for (const [kappa, distances, least, most] of table) {
    const set = kappa === Infinity ? { collisions: null } : { "parameters.kappa": kappa },
      name = `kappa = ${kappa}`,
      origin = kappa === Infinity ? "exact" : "independent";
    const [meeting, ...later] = await statesAt(caseFile("qmom3-impinging", set), [1.81, 2, 2.1]),
      x = centres(meeting),
      { density, velocity_x } = later[1].fields;
    check.near(
      `${name}: mean distance from the middle at t = 2 and 2.1`,
      later.map(({ fields }) => weightedMean(fields.density, (i) => Math.abs(x[i]))),
      distances,
      0.0025,
      origin,
    );
    check.between(
      `${name}: density in the middle over the largest`,
      density[200] / largest(density),
      least,
      most,
      origin,
    );
    check.below(`${name}: asymmetry`, largestGap(density, density.toReversed()), 1e-10, "exact");
    check.relative(`${name}: mass`, later[1].diagnostics.mass, 0.2 + 1.8 * 8e-10, 1e-12, "exact");
    if (kappa === Infinity)
      check.relative(
        `${name}: the peak at t = 1.81 is in the middle`,
        meeting.fields.density[200],
        largest(meeting.fields.density),
        1e-9,
        "paper",
      );
    if (kappa === 0) check.between(`${name}: largest mean speed at t = 2.1`, largest(velocity_x), 3, 4.5, "paper");
  }
});

async function checkChannel(
  check: Check,
  id: string,
  cells: number,
  [mean, wall, centre, temperature, density, shear]: number[],
) {
  const result = await solve(id, { "mesh.cells": cells }),
    { fields } = result,
    name = `${cells} cells`,
    middle = cells / 2;
  const averaged = (field: Float64Array) => weightedMean(fields.density, (i) => field[i]);
  check.relative(
    `${name}: U on average, at the wall and in the centre`,
    [averaged(fields.velocity_y), fields.velocity_y[0], fields.velocity_y[middle]],
    [mean, wall, centre],
    0.005,
    "independent",
  );
  check.relative(`${name}: mean T`, averaged(fields.temperature), temperature, 0.04, "independent");
  if (density) check.relative(`${name}: density in the centre`, fields.density[middle], density, 0.06, "independent");
  if (shear)
    check.relative(
      `${name}: largest a_uv`,
      largest(fields.covariance_xy.map((stress, i) => Math.abs(stress) / fields.temperature[i])),
      shear,
      0.08,
      "independent",
    );
  checkInvariants(check, name, result, [2]);
  return result;
}

validation("qmom3-channel-st41", "St = 40.9", async (check) => {
  const { fields } = await checkChannel(
    check,
    "qmom3-channel-st41",
    40,
    [0.8433, 0.795, 0.8677, 6.23e-4, 1.858, 0.314],
  );
  check.near("U at the wall", fields.velocity_y[0], 0.8, 0.02, "paper");
  await checkChannel(check, "qmom3-channel-st41", 100, [0.8479, 0.7963, 0.8723, 6.42e-4, 2.39, 0.341]);

  const initial = [{ density: 1, velocity: [0, "(1 - x^2)^0.2 - settling", 0] }],
    cold = await solve("qmom3-channel-st41", { initial, "time.end": 500 });
  check.below(
    "a cold start at the terminal slip: largest T after 500",
    largest(cold.fields.temperature),
    1e-14,
    "paper",
  );
  check.below(
    "and the change of U",
    largestGap(
      cold.fields.velocity_y,
      centres(cold).map((x) => (1 - x * x) ** 0.2 - 0.0932),
    ),
    1e-4,
    "paper",
  );
});
fullValidation(
  "qmom3-channel-st41",
  "St = 40.9",
  async (check) => void (await checkChannel(check, "qmom3-channel-st41", 400, [0.85, 0.798, 0.875, 6.5e-4])),
);

validation("qmom3-channel-st238", "St = 238", async (check) => {
  const { fields } = await checkChannel(
    check,
    "qmom3-channel-st238",
    40,
    [0.6169, 0.588, 0.6362, 5.41e-4, 1.369, 0.103],
  );
  check.between("slip in the centre", 1 - fields.velocity_y[20], 0.34, 0.4, "paper");
  await checkChannel(check, "qmom3-channel-st238", 100, [0.6225, 0.5883, 0.6439, 5.87e-4, 1.656, 0.122]);
});

validation("qmom3-olbm", "fixed velocities", async (check) => {
  const uniform = (drift: number, set = {}) =>
    solve("qmom3-olbm", { initial: [{ density: 1, velocity: drift, variance: 1 }], "time.end": 0.01, ...set });
  const first = ({ fields }, ...names: string[]) => names.map((name) => fields[`node_${name}`][0]),
    weights = ["1_weight", "2_weight", "3_weight"];
  const [still, fast] = [await uniform(0), await uniform(2)];
  check.near("equilibrium weights at rest", first(still, ...weights), [1 / 6, 2 / 3, 1 / 6], 1e-12, "exact");
  check.near("at u = 2", first(fast, ...weights), [0.25598, -0.66667, 1.41068], 1e-5, "exact");
  check.equal(
    "warnings at rest, and at u = 2",
    [still.warnings.length, fast.warnings.filter((warning) => warning.includes("negative")).length],
    [0, 1],
    "paper",
  );
  check.near(
    "the two-node rule at u = 2",
    first(await uniform(2, { method: "third-order" }), "1_weight", "2_weight", "1_velocity_x", "2_velocity_x"),
    [0.5, 0.5, 1, 3],
    1e-10,
    "exact",
  );

  const two = { "method.velocities": [-1, 1] },
    [colliding, free] = [await solve("qmom3-olbm", two), await solve("qmom3-olbm", { ...two, collisions: null })];
  check.below(
    "with two velocities: the effect of collisions",
    largestGap(colliding.fields.density, free.fields.density),
    0,
    "exact",
  );
  const pulse = await solve("qmom3-olbm"),
    x = centres(pulse),
    ahead = pulse.fields.density.slice(120);
  check.near(
    "an isothermal pulse travels at the drift plus 1",
    x[120 + ahead.indexOf(largest(ahead))],
    0.5 + 0.2 * 1.3,
    0.015,
    "exact",
  );
});
