import { run } from "spume";
import { invert, invertBatch, momentExponents } from "spume/moments";
import { THREADS, caseFile, runCase } from "../support/cases.js";
import {
  added,
  asymmetries,
  boxed,
  cellAt,
  correlation,
  l1Error,
  lineOf,
  massDefect,
  meanEnergy,
  statesAt,
  weightedMean,
} from "../support/flows.js";
import { centres, largest, largestGap, pointMoments, range, seeded, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

/** Jets as [n, u, v ...], in and out, in the order of their first velocity component and then their second. */
function recovered(jets: number[][], method = "thirteen-moment") {
  const options = { method, dimensions: jets[0].length - 1 };
  const moments = pointMoments(
    jets.map(([weight]) => weight),
    jets.map(([, ...velocity]) => velocity),
    momentExponents(options),
  );
  const { weights, abscissas } = invert(moments, options);
  return weights
    .map((weight, node) => [weight, ...abscissas[node]])
    .sort((a, b) => (Math.abs(a[1] - b[1]) > 1e-9 ? a[1] - b[1] : a[2] - b[2]))
    .flat();
}

validation("thirteen-invert", "any two streams come back", (check) => {
  const pairs = [
    [
      [1.5, 0, 1],
      [0.5, 1, 0],
    ],
    [
      [1, 0, 1],
      [1, 1, 0],
    ],
    [
      [1, 1, -1],
      [1, 1, 1],
    ],
    [
      [0.2, 2, -1, 3],
      [1.3, 2, 0.5, -4],
    ],
  ];
  for (const jets of pairs) check.near(jets.join(" and "), recovered(jets), jets.flat(), 1e-9, "exact");
  check.near(
    "the first pair by the two-node closure",
    recovered(pairs[0], "two-node"),
    [1, -0.183013, 0.316987, 1, 0.683013, 1.183013],
    1e-6,
    "exact",
  );
  check.near("the second pair by it", recovered(pairs[1], "two-node"), [1, 0, 0, 1, 1, 1], 1e-9, "paper");

  const random = seeded(1),
    options = { method: "thirteen-moment", dimensions: 3 } as const,
    exponents = momentExponents(options);
  const sets = range(1e5).map(() =>
    pointMoments(
      [random(0.05, 1), random(0.05, 1)],
      range(2).map(() => range(3).map(() => random(-1, 1))),
      exponents,
    ),
  );
  const { weights, abscissas } = invertBatch(sets.flat(), options);
  const back = (i: number) =>
    pointMoments(
      [weights[2 * i], weights[2 * i + 1]],
      [0, 3].map((at) => [...abscissas.subarray(6 * i + at, 6 * i + at + 3)]),
      exponents,
    );
  check.below(
    "1e5 random pairs: largest error of a moment",
    largest(sets.map((moments, i) => largestGap(moments, back(i)))),
    1e-9,
    "exact",
  );

  const many = invert([1, 0, 0, 1, 0.3, 0.5, 0.5, 0], { method: "thirteen-moment" });
  check.near(
    "a set of more than two streams",
    [...many.weights, ...many.abscissas.flat()],
    [0.621268, 0.378732, -0.780776, -0.234233, 1.280776, 0.384233],
    1e-6,
    "exact",
  );
});

/** The run, and its L1 distance from the sum of the runs of each stream alone, with the same steps. */
async function superposition(input, jets: [side: string, stream: object][]) {
  const solve = (chosen: typeof jets) => {
    const sides = Object.keys(input.boundaries).map((side) => [
      side,
      { type: "inflow", streams: chosen.filter(([own]) => own === side).map(([, stream]) => stream) },
    ]);
    return run({ ...input, boundaries: Object.fromEntries(sides) }, { threads: THREADS });
  };
  const result = await solve(jets),
    alone = await Promise.all(jets.map((jet) => solve([jet])));
  return { result, error: l1Error(result.fields.density, added(alone.map(({ fields }) => fields.density))) };
}

function jetsOf({ boundaries }) {
  return Object.entries(boundaries)
    .filter(([, side]) => side.type === "inflow")
    .map(([name, { type, ...stream }]) => [name, stream]);
}

const crossing = (id: string, set: object, full: boolean) =>
  superposition(caseFile(id, set, full), jetsOf(caseFile(id)));

async function checkEqual(check: Check, full: boolean) {
  const { result, error } = await crossing("thirteen-crossing-equal", {}, full);
  check.below("superposition error", error, 1e-9, "exact");
  check.near("density in the overlap", cellAt(result, result.fields.density, 0.5, 0.5), 2, 1e-3, "exact");
  check.above(
    "the two-node closure's error",
    (await crossing("thirteen-crossing-equal", { method: "two-node" }, full)).error,
    0.5,
    "independent",
  );
}

async function checkUnequal(check: Check, full: boolean) {
  const id = "thirteen-crossing-unequal",
    { result, error } = await crossing(id, { "output.nodes": true }, full);
  const at = (name: string) => cellAt(result, result.fields[name], 0.5, 0.5);
  const third = (axis: string, name: string) =>
    at(name) / at("density") - at(`velocity_${axis}`) ** 3 - 3 * at(`variance_${axis}`) * at(`velocity_${axis}`);
  check.below("superposition error", error, 1e-9, "exact");
  check.near("weights in the overlap", [at("node_1_weight"), at("node_2_weight")].sort(), [0.5, 1.5], 1e-3, "exact");
  check.near(
    "third central moments there",
    [third("x", "moment_3_0"), third("y", "moment_0_3")],
    [0.09375, -0.09375],
    1e-6,
    "exact",
  );
  check.above(
    "the two-node closure's error",
    (await crossing(id, { method: "two-node" }, full)).error,
    0.2,
    "independent",
  );
  check.above(
    "the error with summed third moments",
    (await crossing(id, { "method.variant": "summed" }, full)).error,
    0.2,
    "independent",
  );
}

validation("thirteen-crossing-equal", "50 × 50 cells", (check) => checkEqual(check, false));
fullValidation("thirteen-crossing-equal", "200 × 200 cells", (check) => checkEqual(check, true));
validation("thirteen-crossing-unequal", "50 × 50 cells", (check) => checkUnequal(check, false));
fullValidation("thirteen-crossing-unequal", "200 × 200 cells", (check) => checkUnequal(check, true));

/** Each jet is its side, the start of its slot, and [n, u, v]. */
const ANGLES = [
  [
    ["xmin", 0.2, [1, 1, 1]],
    ["xmin", 0.7, [0.5, 1, -1]],
  ],
  [
    ["xmin", 0.1, [1, 1, 1]],
    ["xmin", 0.4, [0.5, 0.5, 0]],
  ],
  [
    ["xmin", 0.2, [1, 1, 0.5]],
    ["xmax", 0.2, [0.5, -1, 0.5]],
  ],
  [
    ["ymin", 0.1, [1, 1, 0.5]],
    ["ymin", 0.4, [0.5, 0.3, 1]],
  ],
  [
    ["xmin", 0.6, [1, 1, -0.5]],
    ["ymin", 0.6, [0.5, -0.5, 1]],
  ],
] as const;

async function checkAngles(check: Check, full: boolean) {
  const input = (set = {}) => caseFile("thirteen-crossing-angles", set, full);
  for (const [row, pair] of ANGLES.entries()) {
    for (const mirrored of [false, true]) {
      const jets = pair.map(([side, start, [density, u, v]]) => {
        const along = side === "ymin" ? (mirrored ? "1 - x" : "x") : "y",
          own = mirrored ? { xmin: "xmax", xmax: "xmin", ymin: "ymin" }[side] : side;
        return [own, { where: `${start} < ${along} < ${start} + 0.1`, density, velocity: [mirrored ? -u : u, v] }];
      });
      const name = `pair ${row + 1}${mirrored ? ", mirrored" : ""}`,
        [[ua, va], [ub, vb]] = jets.map(([, { velocity }]) => velocity);
      check.below(`${name}: superposition error`, (await superposition(input(), jets)).error, 1e-5, "exact");
      if (full) continue;
      check.below(
        `${name}: the same with Superbee`,
        (await superposition(input({ "scheme.order": 2, "time.max_dt": 0.2 / 50 }), jets)).error,
        0.08,
        "independent",
      );
      const { error } = await superposition(input({ method: "two-node" }), jets);
      if ((ua - ub) * (va - vb) < 0) check.above(`${name}: the two-node closure fails`, error, 0.2, "independent");
      else check.below(`${name}: the two-node closure passes`, error, 1e-5, "exact");
    }
  }
}

validation("thirteen-crossing-angles", "50 × 50 cells", (check) => checkAngles(check, false));
fullValidation("thirteen-crossing-angles", "200 × 200 cells", (check) => checkAngles(check, true));

validation("thirteen-crossing-3d", "24³ cells", async (check) => {
  check.below("superposition error", (await crossing("thirteen-crossing-3d", {}, false)).error, 1e-8, "exact");
});

async function checkBounce(check: Check, full: boolean) {
  for (const [normal, tangential, height] of [
    [1, 1, 0.64],
    [0.5, 0.8, 0.4],
  ]) {
    for (const order of [1, 2]) {
      const result = await runCase(
          "thirteen-wall-bounce",
          { parameters: { normal, tangential }, "scheme.order": order },
          { full },
        ),
        { fields, diagnostics } = result;
      const name = `restitution ${normal} and ${tangential}, order ${order}`,
        y = centres(result, 1);
      const [mass, alongX, alongY] = ["density", "moment_1_0", "moment_0_1"].map((field) =>
        lineOf(result, fields[field], 0, 1),
      );
      check.near(
        `${name}: v/u and u at the end`,
        [sum(alongY) / sum(alongX), sum(alongX) / sum(mass)],
        [normal / tangential, tangential],
        1e-3,
        "exact",
      );
      check.near(
        `${name}: height at the end`,
        weightedMean(mass, (j) => y[j]),
        height,
        0.02,
        "exact",
      );
      check.near(`${name}: outflow`, diagnostics.mass_flow_xmax + diagnostics.mass_flow_ymax, 0.1, 1e-4, "exact");
      if (normal < 1 || order < 2) continue;
      check.between(
        `${name}: peak density at the wall`,
        largest(lineOf(result, fields.density, 1, 0)),
        1.5,
        2.05,
        "exact",
      );
      check.below(`${name}: variance along the wall`, largest(fields.variance_x), 1e-9, "paper");
      check.above(
        `${name}: variance across it, where the jets overlap`,
        cellAt(result, fields.variance_y, 0.35, 0),
        0.5,
        "paper",
      );
    }
  }
}

validation("thirteen-wall-bounce", "50 × 50 cells", (check) => checkBounce(check, false));
fullValidation("thirteen-wall-bounce", "200 × 200 cells", (check) => checkBounce(check, true));

validation("thirteen-channel-drag", "three sizes of grain", async (check) => {
  const table = [
    [0.25, [0.683, 0.358], [0.0866, 0.0196]],
    [0.15, [0.435, 0.116], [0.0206, 0.0374]],
    [0.08, [0.11, 0.003], [0.0428, 0.0427]],
  ] as const;
  for (const [size, speeds, spreads] of table) {
    for (const method of ["thirteen-moment", { name: "particles", per_cell: 100 }]) {
      const result = await runCase("thirteen-channel-drag", { "parameters.diameter": size * 1e-3, method }),
        y = centres(result, 1);
      const column = (name: string, x: number) => lineOf(result, result.fields[name], 0, x),
        name = `${size} mm, ${method.name ?? method}`;
      check.near(
        `${name}: rms of v`,
        [0.095, 0.295].map((x) => Math.sqrt(sum(column("moment_0_2", x)) / sum(column("density", x)))),
        speeds,
        0.02,
        "exact",
      );
      check.near(
        `${name}: spread`,
        [0.295, 0.895].map((x) => weightedMean(column("density", x), (j) => Math.abs(y[j] - 0.1))),
        spreads,
        0.006,
        "exact",
      );
      if (method === "thirteen-moment")
        check.relative(`${name}: flux at x = 0.895`, 0.01 * sum(column("moment_1_0", 0.895)), 0.04, 0.005, "exact");
    }
  }
});

const core = (density: Float64Array) =>
  sum([3, 4].flatMap((j) => [3, 4].map((i) => boxed(density, 16)[i + 16 * j]))) / 4;

async function checkVortices(check: Check, cells: number, correlations: number[]) {
  const input = (set) =>
    caseFile("thirteen-taylor-green", { "mesh.cells": [cells, cells], "time.max_dt": 0.4 / cells, ...set });
  const tracked = await statesAt(
    input({ method: { name: "particles", per_cell: 44 }, "mesh.cells": [48, 48], "time.max_dt": 0.01 }),
    [1, 4],
  );
  check.relative("particles: K at t = 1 and 4", tracked.map(meanEnergy), [0.0804, 0.1276], 0.005, "independent");

  const states = await statesAt(input({}), [1, 4]),
    { density } = states[1].fields;
  for (const [index, least] of correlations.entries()) {
    check.relative(
      `K at t = ${[1, 4][index]}`,
      meanEnergy(states[index]),
      [0.0804, 0.1276][index],
      [0.08, 0.15][index],
      "independent",
    );
    check.above(
      `correlation with particles at t = ${[1, 4][index]}`,
      correlation(boxed(states[index].fields.density, 16), boxed(tracked[index].fields.density, 16)),
      least,
      "independent",
    );
  }
  check.below("density in the core at t = 4", core(density), 0.25, "independent");
  check.near("mass", states[1].diagnostics.mass, 1, 1e-10, "exact");
  check.below("asymmetry at t = 4", Math.max(...Object.values(asymmetries(density))), 1e-2, "paper");
  const baseline = await run(input({ method: "two-node" }), { threads: THREADS });
  check.above(
    "the two-node closure's asymmetry",
    Math.max(...Object.values(asymmetries(baseline.fields.density))),
    0.1,
    "paper",
  );
  check.below("its mass balance", massDefect(baseline), 1e-10, "exact");
}

validation("thirteen-taylor-green", "48 × 48 cells", (check) => checkVortices(check, 48, [0.92, 0.55]));
fullValidation("thirteen-taylor-green", "96 × 96 cells", (check) => checkVortices(check, 96, [0.97, 0.7]));
fullValidation("thirteen-taylor-green", "200 × 200 cells", (check) => checkVortices(check, 200, [0.97]));
