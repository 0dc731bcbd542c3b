import { run } from "spume";
import { closure, invert, momentExponents } from "spume/moments";
import { THREADS, caseFile, runCase } from "../support/cases.js";
import {
  added,
  asymmetries,
  boxed,
  centroid,
  correlation,
  l1Error,
  lineOf,
  meanEnergy,
  statesAt,
  upwinded,
  weightedMean,
} from "../support/flows.js";
import { centres, largest, largestGap, pointMoments, range, seeded, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const exponentsOf = (dimensions: number) => momentExponents({ method: "chyqmom", dimensions });
const nodesOf = (moments: number[], order?: number[]) => invert(moments, { method: "chyqmom", order });
const momentsOf = ({ weights, abscissas }, exponents: number[][]) => pointMoments(weights, abscissas, exponents);
const flat = ({ weights, abscissas }) => [...weights, ...abscissas.flat()];

validation("chyqmom-invert-1d", "three nodes", (check) => {
  const three = nodesOf(pointMoments([0.5, 0.3, 0.2], [[0.6], [0.4], [0.2]], exponentsOf(1)));
  check.near(
    "three beams: nodes and m_5",
    [...flat(three), ...momentsOf(three, [[5]])],
    [0.252473, 0.34584, 0.401686, 0.216393, 0.46, 0.613115, 0.0420442],
    1e-6,
    "exact",
  );
  const repaired = nodesOf([1, 0, 1, 1, 1.5]);
  check.near(
    "an unrealizable set: the repaired nodes",
    flat(repaired),
    [0.723607, 0, 0.276393, -0.618034, 0, 1.618034],
    1e-6,
    "exact",
  );
  check.equal("its status", repaired.status, "unrealizable", "exact");

  // Each speed must be a root of the characteristic polynomial of the differenced flux Jacobian.
  const moments = [1, 0, 1, 1, 4],
    speeds = [-1.88736, -0.394712, 0, 1.394712, 2.88736],
    next = (set: number[]) => momentsOf(nodesOf(set), [[5]])[0];
  const row = moments.map(
    (moment, k) => (next(moments.with(k, moment + 1e-6)) - next(moments.with(k, moment - 1e-6))) / 2e-6,
  );
  const newton = (x: number) =>
    x -
    (x ** 5 - sum(row.map((entry, k) => entry * x ** k))) /
      (5 * x ** 4 - sum(row.slice(1).map((entry, k) => (k + 1) * entry * x ** k)));
  check.near(
    "eigenvalues of the flux Jacobian",
    speeds.map((speed) => newton(newton(speed))),
    speeds,
    1e-5,
    "exact",
  );
  check.near("the same from closure()", closure(moments, { variant: "2018" }).speeds, speeds, 1e-6, "exact");
});

/** The moments of a Gaussian that CHyQMOM carries. */
function gaussian(mean: number[], covariance: number[][]) {
  return exponentsOf(mean.length).map((powers) => {
    const [i, j] = powers.flatMap((power, axis) => range(power).map(() => axis)),
      u = mean[i],
      s = covariance[i]?.[i];
    return [1, u, u * mean[j] + covariance[i]?.[j], u ** 3 + 3 * u * s, u ** 4 + 6 * u * u * s + 3 * s * s][
      sum(powers)
    ];
  });
}

validation("chyqmom-invert-2d", "nine nodes", (check) => {
  const unit = [1 / 6, 2 / 3, 1 / 6],
    grid = range(9).map((node) => [Math.floor(node / 3), node % 3]);
  for (const [mixed, slope, spread] of [
    [1.5, 0.375, 3.211308],
    [3, 0.75, 2.291288],
  ]) {
    const moments = gaussian(
        [10, 20],
        [
          [4, mixed],
          [mixed, 4],
        ],
      ),
      offsets = grid.map(([i, j]) => [(i - 1) * 3.464102, slope * (i - 1) * 3.464102 + (j - 1) * spread]);
    const weights = grid.map(([i, j]) => unit[i] * unit[j]);
    check.near(
      `Gaussian with m_11 = ${200 + mixed}, u first`,
      flat(nodesOf(moments)),
      [...weights, ...offsets.flatMap(([a, b]) => [10 + a, 20 + b])],
      1e-6,
      "paper",
    );
    check.near(
      `Gaussian with m_11 = ${200 + mixed}, v first`,
      flat(nodesOf(moments, [1, 0])),
      [...weights, ...offsets.flatMap(([a, b]) => [10 + b, 20 + a])],
      1e-6,
      "paper",
    );
  }
  const skewed = [1, 0, 0, 1, 0.5, 1, 0.4, -0.3, 3.5, 4];
  for (const [order, fourth] of [
    [[0, 1], 1.525],
    [[1, 0], 1.6675],
  ] as const) {
    const nodes = nodesOf(skewed, [...order]);
    check.near(`skewed, order ${order}: the ten moments`, momentsOf(nodes, exponentsOf(2)), skewed, 1e-12, "exact");
    check.near(
      `skewed, order ${order}: m_21, m_12 and m_22`,
      momentsOf(nodes, [
        [2, 1],
        [1, 2],
        [2, 2],
      ]),
      [0.2, -0.15, fourth],
      1e-6,
      "exact",
    );
  }
  const steep = [1, 0, 0, 1, 0.8, 1, -0.5, 0.5, 4, 6],
    clipped = nodesOf(steep);
  check.near(
    "b_1 clipped: the three nodes that coincide",
    clipped.abscissas.slice(0, 3).flat(),
    range(3).flatMap(() => [-2.202562, -1.76205]),
    1e-6,
    "exact",
  );
  check.near(
    "b_1 clipped: the ten moments, and m_12",
    momentsOf(clipped, [...exponentsOf(2), [1, 2]]),
    [...steep, -0.156554],
    1e-6,
    "exact",
  );
});

validation("chyqmom-invert-3d", "27 nodes", (check) => {
  const moments = [1, 0, 0, 0, 1, 0.5, 0.3, 1, -0.2, 1, 0.4, -0.3, 0.2, 3.5, 4, 3.2],
    nodes = nodesOf(moments);
  check.equal("positive weights", nodes.weights.filter((weight) => weight > 0).length, 27, "independent");
  check.near("the 16 moments", momentsOf(nodes, exponentsOf(3)), moments, 1e-12, "exact");
  check.near(
    "m_111, m_102 and m_005",
    momentsOf(nodes, [
      [1, 1, 1],
      [1, 0, 2],
      [0, 0, 5],
    ]),
    [0.176667, -0.018444, 1.311027],
    1e-6,
    "independent",
  );
});

const ORDERS = [
  [[0]],
  [
    [0, 1],
    [1, 0],
  ],
  [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ],
];

validation("chyqmom-degenerate", "beams and singular Gaussians, in every order", (check) => {
  const fifth = ({ weights, abscissas }) => sum(weights.map((weight, node) => weight * sum(abscissas[node]) ** 5)),
    random = seeded(1);
  for (const [index, orders] of ORDERS.entries()) {
    const exponents = exponentsOf(index + 1),
      points = range(3 ** (index + 1)).map((k) =>
        range(index + 1).map((axis) => [-1, 0, 2][Math.floor(k / 3 ** axis) % 3]),
      );
    const errors = points.flatMap((a) =>
      points.flatMap((b) =>
        orders.map((order) => {
          const beams = { weights: [0.7, 0.3], abscissas: [a, b] },
            moments = momentsOf(beams, exponents),
            nodes = nodesOf(moments, order);
          return largestGap([...moments, fifth(beams)], [...momentsOf(nodes, exponents), fifth(nodes)]);
        }),
      ),
    );
    check.below(
      `${errors.length} pairs of beams in ${index + 1}-D: error of the moments and of a fifth`,
      largest(errors),
      1e-10,
      "exact",
    );

    const low = exponents.filter((powers) => sum(powers) <= 2),
      clouds = range(300).flatMap(() => {
        const moments = pointMoments(
          range(20).map(() => random(0, 0.1)),
          range(20).map(() => range(index + 1).map(() => random(-1, 1))),
          exponents,
        );
        return orders.map((order) => [moments, nodesOf(moments, order)] as const);
      });
    check.above(
      `random clouds in ${index + 1}-D: least weight`,
      Math.min(...clouds.flatMap(([, nodes]) => nodes.weights)),
      -1e-300,
      "exact",
    );
    check.below(
      `random clouds in ${index + 1}-D: error up to order two`,
      largest(clouds.map(([moments, nodes]) => largestGap(momentsOf(nodes, low), moments))),
      1e-12,
      "exact",
    );
  }

  const matrix = (entry: (i: number, j: number) => number) => range(3).map((i) => range(3).map((j) => entry(i, j)));
  const singular = [
    [0, matrix(() => 0)],
    ...range(3).map((axis) => [1, matrix((i, j) => Number(i === axis && j === axis))]),
    ...range(3).map((axis) => [2, matrix((i, j) => (i === axis || j === axis ? 0 : i === j ? 1 : 0.5))]),
    [
      2,
      [
        [1, 1, 0.5],
        [1, 1, 0.5],
        [0.5, 0.5, 1],
      ],
    ],
    [
      2,
      [
        [1, 0, 1],
        [0, 1, 1],
        [1, 1, 2],
      ],
    ],
    [1, matrix((i, j) => [1, -1, 2][i] * [1, -1, 2][j])],
  ];
  const found = singular.flatMap(([rank, covariance]) =>
    ORDERS[2].map((order) => ({
      rank,
      moments: gaussian([1, -2, 0.5], covariance),
      nodes: nodesOf(gaussian([1, -2, 0.5], covariance), order),
    })),
  );
  check.below(
    "singular Gaussians: error of the 16 moments",
    largest(found.map(({ moments, nodes }) => largestGap(momentsOf(nodes, exponentsOf(3)), moments))),
    1e-12,
    "exact",
  );
  check.equal(
    "those without 3^rank positive weights",
    found.filter(({ rank, nodes }) => nodes.weights.filter((weight) => weight > 0).length !== 3 ** rank).length,
    0,
    "exact",
  );
});

/** Each beam carried alone on a line with the run's own steps. A wall is a line of twice the length, folded. */
function beamsAlone(input, { steps }) {
  const walled = input.boundaries.xmin !== "periodic",
    cells = walled ? 1200 : 600;
  return added(
    input.initial.map(({ where, density, velocity: [speed] }) => {
      const [low, high] = where.split(" < x < ").map(Number),
        start = range(cells).map((i) => ((i + 0.5) / 300 > low && (i + 0.5) / 300 < high ? density : 0));
      const carried = upwinded(
        start,
        [cells],
        steps.map((dt) => [300 * dt * speed]),
      );
      return range(600).map((i) => carried[i] + (walled ? carried[1199 - i] : 0));
    }),
  );
}

/** The superposition error as [most] or [value, tolerance], and one further check. */
const LINES = {
  "chyqmom-segregation-mono": [[1e-8], "centroid", 1.7, 1e-3],
  "chyqmom-segregation-bi": [[1e-5], "centroid", 1.55, 1e-3],
  "chyqmom-segregation-tri": [[0.69, 0.05], "momentum", 0.092, 1e-8],
  "chyqmom-crossing-still": [[1e-5], "centroid", 1.25, 1e-4],
  "chyqmom-crossing-opposed": [[1e-5], "centroid", 1, 1e-4],
  "chyqmom-crossing-three": [[0.73, 0.08], "centroid", 1, 1e-3],
  "chyqmom-wall-mono": [[1e-5], "momentum", 0.2, 1e-6],
  "chyqmom-wall-bi-far": [[1e-4], "centroid", 0.55, 1e-3],
  "chyqmom-wall-bi-near": [[1.06, 0.15], "momentum", 0.149, 0.003],
} as const;

async function checkLine(check: Check, id: string, full: boolean) {
  const [[error, spread], metric, value, tolerance] = LINES[id],
    input = caseFile(id, {}, full),
    [state] = await statesAt(input, [input.time.end]);
  const superposition = l1Error(state.fields.density, beamsAlone(input, state)),
    mass = 0.2 * sum(input.initial.map(({ density }) => density));
  if (spread)
    check.near("superposition error: the closure's known failure", superposition, error, spread, "independent");
  else check.below("superposition error", superposition, error, "exact");
  check.near(
    metric,
    metric === "centroid" ? centroid(state) : state.diagnostics.momentum_x,
    value,
    tolerance,
    id.endsWith("near") ? "independent" : "exact",
  );
  check.near("mass", state.diagnostics.mass, mass, 1e-8, "exact");
}

for (const id of Object.keys(LINES)) {
  validation(id, "first order", (check) => checkLine(check, id, false));
  fullValidation(id, "the paper's step", (check) => checkLine(check, id, true));
}

for (const id of ["chyqmom-segregation-mono", "chyqmom-segregation-bi", "chyqmom-crossing-opposed"]) {
  validation(id, "second order", async (check) => {
    const { fields, exact } = await runCase(id, { "scheme.order": 2 }, { exact: true });
    check.below("L1 error against the exact boxes", l1Error(fields.density, exact.density), 0.2, "exact");
  });
}

validation("chyqmom-crossing-opposed", "without the speed limit", async (check) => {
  const [{ fastest }] = await statesAt(caseFile("chyqmom-crossing-opposed", { "method.speed_limit": "none" }), [1]);
  check.below("largest node speed", fastest, 1.01, "exact");
});

validation("chyqmom-wall-mono", "an inelastic wall", async (check) => {
  const { diagnostics } = await runCase("chyqmom-wall-mono", { "parameters.e": 0.5 });
  check.near("mass and momentum", [diagnostics.mass, diagnostics.momentum_x], [0.2, 0.1], 1e-6, "exact");
});

validation("chyqmom-riemann", "two warm streams", async (check) => {
  const coarse = await runCase("chyqmom-riemann", {}, { exact: true }),
    fine = await runCase("chyqmom-riemann", { "mesh.cells": 1600 });
  check.below("L1 error of the density", l1Error(coarse.fields.density, coarse.exact.density), 0.035, "exact");
  check.near("largest density", coarse.diagnostics.max_density, 2.32, 0.05, "independent");
  check.relative(
    "the same on a mesh four times as fine",
    fine.diagnostics.max_density,
    coarse.diagnostics.max_density,
    0.02,
    "independent",
  );
});

async function checkJets(check: Check, full: boolean) {
  const streams = [
    { where: "0.1 < x < 0.2", density: 1, velocity: [1, 0.5] },
    { where: "0.6 < x < 0.7", density: 1, velocity: [1, 2] },
  ];
  const free = (chosen) =>
    runCase(
      "chyqmom-jets",
      { drag: null, gas: null, "boundaries.ymin.streams": chosen, "time.end": 1.2, "time.cfl": 1 },
      { full },
    );
  const alone = await Promise.all(streams.map((stream) => free([stream])));
  check.below(
    "no drag: superposition error",
    l1Error((await free(streams)).fields.density, added(alone.map(({ fields }) => fields.density))),
    1e-5,
    "exact",
  );

  const rising = await runCase("chyqmom-jets", {}, { full }),
    row = (name: string) => lineOf(rising, rising.fields[name], 1, 0.49),
    x = centres(rising);
  check.relative(
    "rising gas: mean u² at y = 0.49",
    sum(row("moment_2_0")) / sum(row("density")),
    0.3753,
    0.02,
    "exact",
  );
  check.near(
    "rising gas: mean distance from the middle there",
    weightedMean(row("density"), (i) => Math.abs(x[i] - 0.5)),
    0.1374,
    0.02,
    "exact",
  );

  const still = await runCase("chyqmom-jets", { parameters: { updraught: 0, St: 0.6 } }, { full }),
    { density } = still.fields;
  check.near("still gas: mass", still.diagnostics.mass, 0.3, 1e-3, "exact");
  check.relative("still gas: momentum along y", still.diagnostics.momentum_y, 0.11015, 0.01, "exact");
  check.near("still gas: mean y", centroid(still, 1), 0.3797, 0.015, "exact");
  check.below(
    "still gas: share above y = 0.8",
    sum(density.subarray(0.8 * density.length)) / sum(density),
    0.01,
    "exact",
  );
}

validation("chyqmom-jets", "50 × 50 cells", (check) => checkJets(check, false));
fullValidation("chyqmom-jets", "200 × 200 cells", (check) => checkJets(check, true));

validation("chyqmom-beams-3d", "12³ cells", async (check) => {
  const [{ fields, steps }] = await statesAt(caseFile("chyqmom-beams-3d"), [0.5]),
    points = range(1728).map((cell) => [1, 12, 144].map((step) => ((Math.floor(cell / step) % 12) + 0.5) / 12));
  const beams = [
    [points.map(([x, , z]) => 1 + 0.9 * Math.sin(2 * Math.PI * x) * Math.cos(2 * Math.PI * z)), [1, 0.5, 0.25]],
    [points.map(([, y]) => (Math.abs(y - 0.5) < 0.25 ? 0.5 : 0)), [-0.5, -1, 0.25]],
  ];
  const alone = beams.map(([start, velocity]) =>
    upwinded(
      start,
      [12, 12, 12],
      steps.map((dt) => velocity.map((speed) => 12 * dt * speed)),
    ),
  );
  check.equal("steps", steps.length, 30, "exact");
  check.below("superposition error", l1Error(fields.density, added(alone)), 1e-8, "exact");
});

validation("chyqmom-bgk", "one cell", async (check) => {
  for (const [name, set] of [
    ["50 steps", {}],
    ["one step", { "time.max_dt": 1, mesh: { x: [0, 100], y: [0, 100], cells: [1, 1] } }],
  ] as const) {
    const { fields } = await runCase("chyqmom-bgk", set);
    check.near(
      `e = 0.9, ${name}: what is left of T and of the shear stress`,
      [fields.temperature[0], fields.covariance_xy[0] / 0.4],
      [0.909373, 0.3688],
      1e-4,
      "exact",
    );
    check.near(
      `e = 0.9, ${name}: mass and momentum`,
      [fields.density[0], fields.moment_1_0[0], fields.moment_0_1[0]],
      [2, 0.6, -0.4],
      1e-12,
      "exact",
    );
  }
  const { fields } = await runCase("chyqmom-bgk", {
    "parameters.e": 1,
    initial: [{ moments: [1, 0, 0, 1, 0, 1, 0.4, -0.3, 3.5, 4] }],
  });
  const left = [
    fields.moment_3_0[0] / 0.4,
    fields.moment_0_3[0] / -0.3,
    (fields.moment_4_0[0] - 3) / 0.5,
    fields.moment_0_4[0] - 3,
  ];
  check.near(
    "e = 1: what is left of C_3 and of C_4 - 3T²",
    left,
    range(4).map(() => 1 / Math.E),
    1e-4,
    "exact",
  );
});

const vortices = (id: string, St: number, full: boolean, set = {}) =>
  caseFile(id, { "parameters.St": St, ...set }, full);
const TRACKED = { method: { name: "particles", per_cell: 16 }, "time.max_dt": 0.01 };

async function checkSymmetric(check: Check, full: boolean) {
  const id = "chyqmom-tgv-symmetric";
  for (const [St, energy] of [
    [0.2, 0.1506],
    [0.5, 0.1229],
  ]) {
    const [state, later] = await statesAt(vortices(id, St, full), [1, 2]),
      tracked = await statesAt(vortices(id, St, false, TRACKED), [1, 2]),
      { fields } = state;
    check.relative(`St = ${St}: K of the particles at t = 1`, meanEnergy(tracked[0]), energy, 0.005, "independent");
    check.relative(`St = ${St}: K at t = 1`, meanEnergy(state), energy, 0.05, "independent");
    check.above(
      `St = ${St}: correlation with the particles`,
      correlation(boxed(fields.density, 10), boxed(tracked[0].fields.density, 10)),
      0.98,
      "independent",
    );
    check.below(`St = ${St}: asymmetry`, Math.max(...Object.values(asymmetries(fields.density))), 1e-5, "exact");
    if (St !== 0.5) continue;
    if (!full)
      check.near(
        "St = 0.5: share of K that is variance",
        weightedMean(fields.density, (cell) => fields.temperature[cell]) / meanEnergy(state),
        0.52,
        0.05,
        "independent",
      );
    check.relative("St = 0.5: K of the particles at t = 2", meanEnergy(tracked[1]), 0.1427, 0.005, "independent");
    check.relative(
      "St = 0.5: K at t = 2, the closure's known failure",
      meanEnergy(later),
      full ? 0.0846 : 0.0905,
      0.1,
      "independent",
    );
  }
  if (full)
    check.near(
      "mass at t = 4",
      (await run(vortices(id, 0.5, true), { threads: THREADS })).diagnostics.mass,
      1,
      1e-8,
      "exact",
    );
}

async function checkDisc(check: Check, full: boolean) {
  for (const [St, height, energy] of [
    [0.2, 0.4534, 0.1766],
    [0.5, 0.4283, 0.1138],
  ]) {
    const [state] = await statesAt(vortices("chyqmom-tgv-disc", St, full), [1]);
    check.near(`St = ${St}: mean y`, centroid(state, 1), height, 0.015, "independent");
    check.relative(`St = ${St}: K`, meanEnergy(state), energy, 0.12, "independent");
  }
}

validation("chyqmom-tgv-symmetric", "50 × 50 cells", (check) => checkSymmetric(check, false));
fullValidation("chyqmom-tgv-symmetric", "100 × 100 cells", (check) => checkSymmetric(check, true));
validation("chyqmom-tgv-disc", "50 × 50 cells", (check) => checkDisc(check, false));
fullValidation("chyqmom-tgv-disc", "100 × 100 cells", (check) => checkDisc(check, true));
