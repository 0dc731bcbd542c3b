import {
  convert,
  correct,
  invert,
  meanDiameter,
  momentExponents,
  momentsOf,
  realizability,
  reconstruct,
  statistics,
} from "spume/moments";
import { Report } from "../../src/generated/moments.js";
import { planOf } from "../../src/moments/methods.js";
import { invertTable } from "../../src/moments/univariate.js";
import { atomMoments, largest, largestGap, pointMoments, range, seeded, sum } from "../support/numbers.js";
import { validation } from "./check.js";

const UNIT = [0, 1] as const;
const typed = (moments: number[]) => moments.map((moment) => Number(moment.toPrecision(11)));
const ramp = (count: number) => range(count).map((k) => 2 / (k + 2));
const ends = (values: number[]) => [values[0], values.at(-1)];
const verdict = (moments: number[], support) => Object.values(realizability(moments, { support })).join(" ");

validation("toolbox-realizability", "the table of sets", (check) => {
  for (const support of ["real", "positive", UNIT] as const) {
    const { status, weights } = invert([0, 0, 0, 0, 0], { support });
    check.equal(
      `five zeros on ${support}`,
      `${realizability([0, 0, 0, 0, 0], { support }).status}, ${status}, ${weights.length} nodes`,
      "vacuum, empty, 0 nodes",
      "exact",
    );
  }
  const atoms = [
    [[7e14], [4e-8], 6, "positive"],
    [[3e-25, 5e-26], [2e-10, 7e-10], 6, "positive"],
    [[2, 1], [0, 5], 6, "positive"],
    [[0.4], [-1.7], 6, "real"],
    [[0.15, 0.85], [0, 1], 7, UNIT],
    [[1, 2], [300, 450], 6, [300, 900]],
    [[1], [Math.PI / 2], 6, "positive", true],
    [[1 / 3, 2 / 3], [Math.SQRT2, Math.PI], 7, "positive", true],
  ] as const;
  for (const [weights, abscissas, count, support, rounded] of atoms) {
    const exact = atomMoments(weights, abscissas, count),
      moments = rounded ? typed(exact) : exact,
      found = invert(moments, { support });
    const name = `atoms at ${abscissas.map((x) => Number(x.toPrecision(4))).join(", ")}`;
    check.equal(
      `${name}: class, realizable moments and atoms`,
      verdict(moments, support),
      `boundary ${count} ${weights.length}`,
      "exact",
    );
    check.relative(
      `${name}: nodes`,
      [...found.weights, ...found.abscissas],
      [...weights, ...abscissas],
      rounded ? 1e-8 : 1e-10,
      "exact",
    );
  }
  const others = [
    [[1, 2, 5, 12, 60, 400], "positive", "outside 3"],
    [[1, 2, 5, 12, 60, 400], "real", "interior 6"],
    [[1, 3, 8.999991], "real", "outside 2"],
    [[1, 0.6, 0.7, 0.5], UNIT, "outside 2"],
    [[1, 3, 9, 27, 90], "positive", "outside 4"],
    [[-2, 1, 3], "positive", "outside 0"],
  ] as const;
  for (const [moments, support, expected] of others)
    check.equal(`${moments.join(", ")} on ${support}`, verdict([...moments], support), expected, "exact");

  check.equal("20 moments of 2x on [0, 1]", verdict(ramp(20), UNIT), "interior 20", "exact");
  check.equal("40 moments of it", realizability(ramp(40), { support: UNIT }).status, "limited", "exact");
  const { abscissas } = invert(ramp(40), { support: UNIT });
  check.between(
    "their nodes strictly inside",
    abscissas.every((x) => x > 0 && x < 1) ? abscissas.length : 0,
    9,
    11,
    "independent",
  );
});

validation("toolbox-realizability", "6000 random sets of atoms", (check) => {
  const random = seeded(1),
    whole = (low: number, high: number) => Math.floor(random(low, high + 1));
  const wrong = { exact: 0, rounded: 0, lowered: 0 },
    worst = { exact: 0, rounded: 0 };
  for (let trial = 0; trial < 6000; trial++) {
    const support = (["real", "positive", UNIT] as const)[trial % 3],
      n = whole(1, 3);
    let places: number[];
    do
      places = range(n)
        .map(() => random(support === "real" ? -1 : 0.02, 0.98))
        .sort((a, b) => a - b);
    while (places.some((x, i) => x - places[i - 1] < 0.1));
    if (support !== "real" && n > 1 && random() < 0.25) places[0] = 0;
    if (support === UNIT && random() < 0.25) places[n - 1] = 1;
    const mass = 10 ** random(-30, 15),
      size = support === UNIT ? 1 : 10 ** random(-10, 3),
      abscissas = places.map((x) => x * size);
    const moments = atomMoments(
      range(n).map(() => mass * random(0.05, 1)),
      abscissas,
      2 * n + whole(1, 4),
    );

    for (const [kind, set] of [
      ["exact", moments],
      ["rounded", typed(moments)],
    ] as const) {
      if (verdict(set, support) !== `boundary ${set.length} ${n}`) wrong[kind]++;
      worst[kind] = Math.max(
        worst[kind],
        largestGap(abscissas, invert(set, { support }).abscissas) / largest(abscissas.map(Math.abs)),
      );
    }
    if (realizability(moments.with(2 * n, moments[2 * n] * (1 - 1e-6)), { support }).status !== "outside")
      wrong.lowered++;
  }
  check.equal("not found on the boundary with n atoms", wrong.exact, 0, "exact");
  check.equal("the same, rounded to 11 digits", wrong.rounded, 0, "exact");
  check.equal("not found outside once m_2n is lowered by 1e-6", wrong.lowered, 0, "exact");
  check.below("error of the abscissas over the largest", worst.exact, 1e-9, "exact");
  check.below("the same, rounded to 11 digits", worst.rounded, 1e-4, "exact");
});

validation("toolbox-quadrature", "the density 2x on [0, 1]", (check) => {
  check.near("p_1..p_4", convert(ramp(5), { to: "canonical" }).slice(1), [2 / 3, 1 / 4, 3 / 5, 1 / 3], 1e-9, "exact");
  check.near(
    "Gauss: nodes",
    invert(ramp(6), { support: UNIT }).abscissas,
    [0.2123405382, 0.5905331356, 0.9114120405],
    1e-9,
    "independent",
  );
  const radau = invert(ramp(5), { method: "radau", support: UNIT }),
    lobatto = invert(ramp(6), { method: "lobatto" });
  check.near(
    "Radau: nodes and first weight",
    [...radau.abscissas, radau.weights[0]],
    [0, 0.455848156, 0.8774851773, 1 / 36],
    1e-9,
    "independent",
  );
  check.near(
    "Lobatto: nodes and end weights",
    [...lobatto.abscissas, ...ends(lobatto.weights)],
    [0, 0.3693980625, 0.7734590803, 1, 1 / 60, 2 / 15],
    1e-9,
    "independent",
  );
  check.equal("the fixed nodes", [radau.abscissas[0], ...ends(lobatto.abscissas)], [0, 0, 1], "exact");
});

validation("toolbox-gqmom", "each family's own Gauss rule", (check) => {
  // An n-node rule that gives back 2n moments is the Gauss rule.
  const families = [
    ["beta", { name: "beta", alpha: 3.5, beta: 1.5 }, 8],
    ["gamma", { name: "gamma", shape: 2.5, scale: 1 }, 8],
    ["lognormal", { name: "lognormal", mu: 0, sigma: 0.3 }, 6],
    ["gaussian", { name: "normal", mean: 1, deviation: 2 }, 40],
  ] as const;
  const rules = {};
  for (const [family, distribution, nodes] of families) {
    rules[family] = [3, 4, 5, 6].map((count) =>
      invert(momentsOf(distribution, count), { method: `gqmom-${family}`, nodes }),
    );
    const count = Math.min(2 * nodes, 30),
      exact = momentsOf(distribution, count);
    const found = rules[family].flatMap(({ weights, abscissas }) => atomMoments(weights, abscissas, count));
    check.relative(
      `${family}: ${count} moments of the rules from 3 to 6`,
      found,
      range(4).flatMap(() => exact),
      1e-10,
      "exact",
    );
  }
  check.near(
    "beta: outer nodes",
    rules.beta.flatMap(({ abscissas }) => ends(abscissas)),
    range(4).flatMap(() => [0.08116765716, 0.97515603392]),
    1e-10,
    "exact",
  );
  check.near(
    "normal: last of 40 nodes",
    rules.gaussian.map(({ abscissas }) => abscissas.at(-1)),
    range(4).map(() => 23.9067556831),
    1e-10,
    "exact",
  );
  check.relative(
    "normal: its weight",
    rules.gaussian.map(({ weights }) => weights.at(-1)),
    range(4).map(() => 1.46184e-29),
    1e-3,
    "exact",
  );
});

validation("toolbox-gqmom", "narrow, large and mixed", (check) => {
  const narrow = invert(momentsOf({ name: "beta", alpha: 30000, beta: 20000 }, 3), { method: "gqmom-beta", nodes: 20 });
  check.near(
    "Beta(30000, 20000): outer nodes of 20",
    ends(narrow.abscissas),
    [0.583186988, 0.616557139],
    1e-8,
    "exact",
  );
  const many = invert([1, 3, 12], { method: "gqmom-gamma", nodes: 250 });
  check.relative(
    "gamma: first of 250 nodes, its weight, and the sum",
    [many.abscissas[0], many.weights[0], sum(many.weights)],
    [0.02621759212, 1.153795128e-5, 1],
    1e-8,
    "exact",
  );
  check.equal("gamma: finite nodes", many.abscissas.filter(Number.isFinite).length, 250, "exact");
  const outer = {
    gaussian: [-0.055664423, 0.955493679],
    gamma: [0.093459689, 1.415497874],
    lognormal: [0.136628573, 4.043160787],
    beta: [0.060154818, 0.921912901],
  };
  for (const [family, expected] of Object.entries(outer)) {
    const { abscissas } = invert([1, 0.39, 0.211, 0.1347, 0.09475], { method: `gqmom-${family}`, nodes: 5 });
    check.near(`five moments, ${family}: outer nodes`, ends(abscissas), expected, 1e-8, "independent");
  }
});

const product = (k: number, factor: (i: number) => number) => range(k).reduce((result, i) => result * factor(i), 1);
const KERNEL_MOMENTS = {
  gaussian: (k, x, s) =>
    k < 2 ? x ** k : x * KERNEL_MOMENTS.gaussian(k - 1, x, s) + (k - 1) * s * s * KERNEL_MOMENTS.gaussian(k - 2, x, s),
  laplace: (k, x, s) => x ** k + (k < 2 ? 0 : k * (k - 1) * s * s * KERNEL_MOMENTS.laplace(k - 2, x, s)),
  lognormal: (k, x, s) => x ** k * Math.exp((k * k * s * s) / 2),
  gamma: (k, x, s) => product(k, (i) => x + i * s),
  beta: (k, x, s) => product(k, (i) => (x + i * s) / (1 + i * s)),
};
const mixtureMoments = (kernel, weights, abscissas, sigma, count) =>
  range(count).map((k) => sum(weights.map((w, i) => w * KERNEL_MOMENTS[kernel](k, abscissas[i], sigma))));

/** Three-point Gauss on each of many panels, whose ends include the kinks of the Laplace kernels. */
function integrate(f: (x: number) => number, low: number, high: number) {
  const panels = 4000,
    h = (high - low) / panels,
    reach = Math.sqrt(0.15) * h;
  return sum(
    range(panels)
      .map((i) => low + (i + 0.5) * h)
      .map((x) => (h * (5 * f(x - reach) + 8 * f(x) + 5 * f(x + reach))) / 18),
  );
}

validation("toolbox-eqmom", "three kernels of each kind come back", (check) => {
  const weights = [0.5, 1.2, 0.3];
  const table = [
    ["gaussian", [-1, 0.5, 2], 0.4, 0.7, 1.0577774146, [-20, 20]],
    ["laplace", [-1, 0.5, 2], 0.3, 0.7, 1.0362789169, [-20, 20]],
    ["lognormal", [1, 2.5, 6], 0.2, 2.2, 0.8871981606, [0, 40]],
    ["gamma", [1, 2.5, 6], 0.15, 2.2, 0.7906251742, [0, 40]],
    ["beta", [0.2, 0.5, 0.85], 0.02, 0.45, 5.2950559075, [0, 1]],
  ] as const;
  for (const [kernel, abscissas, sigma, x, density, [low, high]] of table) {
    const method = `eqmom-${kernel}` as const,
      moments = mixtureMoments(kernel, weights, abscissas, sigma, 7),
      found = reconstruct(moments, { method });
    check.near(
      `${kernel}: weights, abscissas and sigma`,
      [...found.weights, ...found.abscissas, found.sigma],
      [...weights, ...abscissas, sigma],
      1e-9,
      "exact",
    );
    check.near(`${kernel}: density at ${x}`, found.density(x), density, 1e-9, "exact");
    check.relative(
      `${kernel}: moments of the density`,
      range(7).map((k) => integrate((y) => y ** k * found.density(y), low, high)),
      moments,
      1e-9,
      "exact",
    );
    const end = low < 0 ? 0 : x;
    check.near(
      `${kernel}: cumulative share`,
      found.cumulative(end),
      integrate(found.density, low, end) / 2,
      1e-9,
      "exact",
    );
    const secondary = found.quadrature(5);
    check.relative(
      `${kernel}: ten moments of the secondary quadrature`,
      atomMoments(secondary.weights, secondary.abscissas, 10),
      mixtureMoments(kernel, weights, abscissas, sigma, 10),
      1e-9,
      "exact",
    );
    const nodes = { weights: new Float64Array(3), abscissas: new Float64Array(3) };
    invertTable(planOf(method, {}, 7), Float64Array.from(moments), 7, nodes, (_, read) =>
      check.below(`${kernel}: evaluations of m*`, read(Report.evaluations), 40, "independent"),
    );
  }
});

validation("toolbox-eqmom", "when no sigma fits, and narrow kernels", (check) => {
  const lost = [
    ["gamma", 2 / 3, [1 / 7, 6 / 7], [0, 7 / 3], 286 / 3],
    ["lognormal", Math.sqrt(Math.log(11 / 9)), [5 / 27, 22 / 27], [0, 2.220219901], 98.59259259],
  ] as const;
  for (const [kernel, sigma, weights, abscissas, fourth] of lost) {
    const found = reconstruct([1, 2, 6, 22, 200], { method: `eqmom-${kernel}` });
    check.near(
      `${kernel}: sigma, nodes and m_4`,
      [found.sigma, ...found.weights, ...found.abscissas, 200 * (1 + found.lastMomentError)],
      [sigma, ...weights, ...abscissas, fourth],
      1e-8,
      "exact",
    );
    check.equal(
      `${kernel}: status, moments used and point masses`,
      [found.status, found.momentsUsed, found.atoms.abscissas],
      ["reduced", 4, 0],
      "exact",
    );
  }
  const peaked = invert([1, 0, 2, 0, 20], { method: "eqmom-gaussian" });
  check.near(
    "gaussian: sigma and m_4",
    [peaked.sigma, 20 * (1 + peaked.lastMomentError)],
    [Math.SQRT2, 12],
    1e-8,
    "exact",
  );
  check.below("gaussian: furthest abscissa", largest(peaked.abscissas.map(Math.abs)), 1e-5, "exact");

  const atoms = invert(atomMoments([0.6, 0.9], [2, 7], 5), { method: "eqmom-lognormal" });
  check.near(
    "two atoms: sigma and nodes",
    [atoms.sigma, ...atoms.weights, ...atoms.abscissas],
    [0, 0.6, 0.9, 2, 7],
    1e-10,
    "exact",
  );
  const gamma = reconstruct([1, 5, 25.002], { method: "eqmom-gamma" }),
    beta = reconstruct(mixtureMoments("beta", [1], [0.6], 1e-5, 3), { method: "eqmom-beta" });
  check.relative(
    "narrow gamma: sigma and density at 5",
    [gamma.sigma, gamma.density(5)],
    [4e-4, 8.92056111],
    1e-7,
    "exact",
  );
  check.relative("narrow beta: density at 0.6", beta.density(0.6), 257.515455, 1e-7, "exact");
});

validation("toolbox-cqmom", "five points in three variables", (check) => {
  const weights = [0.1, 0.2, 0.3, 0.15, 0.25],
    points = [
      [1, -1, 0],
      [1, -1, 2],
      [1, 2, 1],
      [3, 0, -1],
      [3, 4, 5],
    ];
  const nodesOf = (nodes: number[]) => {
    const options = { method: "cqmom", nodes } as const,
      found = invert(pointMoments(weights, points, momentExponents(options)), options);
    return [...found.weights, ...found.abscissas.flat()];
  };
  check.near("2 × 2 × 2 nodes", nodesOf([2, 2, 2]), [...weights, ...points.flat()], 1e-10, "exact");
  check.near(
    "the first two variables",
    nodesOf([2, 2]),
    [0.3, 0.3, 0.15, 0.25, 1, -1, 1, 2, 3, 0, 3, 4],
    1e-10,
    "exact",
  );
});

validation("toolbox-correction", "(1, 2, 5, 12, 60, 400) on the half line", (check) => {
  const moments = [1, 2, 5, 12, 60, 400],
    support = "positive";
  const rebuilt = {
    boundary: [12.5, 31.25, 78.125],
    "gqmom-gamma": [15, 52.5, 210],
    "gqmom-lognormal": [15.625, 61.03515625, 298.023223877],
  };
  for (const [method, expected] of Object.entries(rebuilt))
    check.near(method, correct(moments, { method, support }).moments, [1, 2, 5, ...expected], 1e-10, "exact");
  const nearest = correct(moments, { method: "nearest", support, hold: [0, 1] });
  check.relative("nearest", nearest.moments, [1, 2, 4.589, 12.88, 57.1, 405.5], 0.005, "independent");
  check.near("nearest: norm of the relative changes", nearest.distance, 0.1212, 0.001, "independent");
  check.equal("nearest: orders changed", nearest.changed, [2, 3, 4, 5], "exact");
  check.equal(
    "a realizable set",
    correct([1, 2, 5, 15], { method: "nearest", support }).moments,
    [1, 2, 5, 15],
    "exact",
  );
});

validation("toolbox-distributions", "lognormal, Rosin-Rammler and sieves", (check) => {
  const means = (distribution, ...names: string[]) => names.map((name) => statistics(momentsOf(distribution, 5))[name]);
  for (const form of [
    { mean: 80, deviation: 30 },
    { mu: 4.316238456, sigma: 0.3627345555 },
    { median: Math.exp(4.316238456), gsd: Math.exp(0.3627345555) },
  ]) {
    check.relative(
      `lognormal by ${Object.keys(form).join(" and ")}: mean, deviation, d32, d43`,
      means({ name: "lognormal", ...form }, "mean", "deviation", "d32", "d43"),
      [80, 30, 104.08203125, 118.7185669],
      1e-8,
      "exact",
    );
  }
  const spray = { name: "rosin-rammler", size: 60, exponent: 3.5 } as const;
  check.relative(
    "Rosin-Rammler by volume: d10, d32, d43",
    means(spray, "d10", "d32", "d43"),
    [18.9446413, 47.02221349, 53.98483059],
    1e-8,
    "exact",
  );
  check.relative(
    "Rosin-Rammler by number: d32",
    meanDiameter(momentsOf({ ...spray, basis: "number" }, 4), 3, 2),
    63.85233389,
    1e-8,
    "exact",
  );
  let refusal = "";
  try {
    momentsOf({ ...spray, exponent: 2.5 }, 4);
  } catch (error) {
    refusal = error.code;
  }
  check.equal("Rosin-Rammler by volume with exponent 2.5", refusal, "invalid-data", "exact");

  const forms = {
    fraction: [0.08, 0.22, 0.35, 0.25, 0.1],
    passing: [0, 8, 30, 65, 90, 100],
    retained: [1, 0.92, 0.7, 0.35, 0.1, 0],
  };
  for (const [form, values] of Object.entries(forms)) {
    const table = { name: "table", edges: [45, 63, 90, 125, 180, 250], values, basis: "mass", form };
    check.relative(
      `sieves, ${form}: d10, d32, d43`,
      means(table, "d10", "d32", "d43"),
      [77.17978222, 101.9007201, 118.4],
      1e-8,
      "exact",
    );
  }
});
