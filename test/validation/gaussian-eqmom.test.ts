import { createSimulation, run } from "spume";
import { closure, invert, momentExponents, reconstruct } from "spume/moments";
import { caseFile, runCase } from "../support/cases.js";
import { boxed, correlation, massDefect, weightedMean } from "../support/flows.js";
import { gaussiansOf, l2Error, mixtureMoment, normalMoment, partialMoment } from "../support/gaussians.js";
import { atomMoments, centres, largest, largestGap, pointMoments, range, sum, valueAt } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const A = { method: "gaussian-eqmom" } as const,
  B = { method: "multi-gaussian" } as const;
const FIVE = [1.2, 0.15, 0.717, -0.1155, 0.95241];
const name = (powers: number[]) => `moment_${powers.join("_")}`;
const flat = ({ weights, abscissas, covariances }) => [weights, abscissas, covariances].flat(2);
const smallest = (values: ArrayLike<number>) => -largest(Array.from(values, (value) => -value));

/** What one cell sends to an empty neighbour above it along an axis, in unit time. */
async function upwardFlux(method: string, moments: number[], axis = 0) {
  const dt = 2 ** -6,
    open = { [`${"xy"[axis]}min`]: "outflow", [`${"xy"[axis]}max`]: "outflow" };
  const { fields } = await run(
    {
      solver: "kinetic",
      method: { name: method, limiter: "none" },
      components: moments.length > 5 ? 2 : 1,
      mesh: axis ? { x: [0, 1], y: [0, 2], cells: [1, 2] } : { x: [0, 2], cells: [2] },
      initial: [{ where: `${"xy"[axis]} < 1`, moments }],
      boundaries: { xmin: "periodic", xmax: "periodic", ...open },
      time: { end: dt, dt },
    },
    { threads: 1 },
  );
  return (powers: number[]) => fields[name(powers)][1] / dt;
}

validation("gaussian-eqmom-inversion", "two and three Gaussians, their flux and their wave speeds", async (check) => {
  const pair = reconstruct(FIVE, A),
    closed = closure(FIVE, A);
  check.near("weights, abscissas and variances", flat(pair), [0.3, 0.9, -1, 0.5, 0.16, 0.16], 1e-8, "exact");
  check.near("M5", closed.next, -0.514275, 1e-8, "exact");
  const flux = await upwardFlux(A.method, FIVE);
  check.near(
    "half-range flux",
    range(5).map((k) => flux([k])),
    [0.46845177, 0.36294964, 0.33129303, 0.33983325, 0.38193181],
    1e-8,
    "exact",
  );
  for (const polynomial of ["speeds", "derivatives"] as const) {
    const row = closure(FIVE, { ...A, polynomial })
      .polynomial.slice(0, 5)
      .map((own) => -own);
    check.near(
      `last row of the Jacobian, from ${polynomial}`,
      row,
      [-0.10095, -1.1165, 1.24625, 2.475, -0.875],
      1e-8,
      "exact",
    );
  }
  check.near("speeds", closed.speeds, [-1.68401297, -0.96087268, -0.0839031, 0.58693636, 1.26685239], 1e-8, "exact");

  const apart = reconstruct([1.1, 0.1, 1.375, 0.175, 2.95625], A);
  check.near(
    "three real roots",
    [...flat(apart), apart.moment([5])],
    [0.5, 0.6, -1, 1, 0.25, 0.25, 0.44375],
    1e-8,
    "exact",
  );
  const [outer, inner] = [1, -1].map((sign) => Math.sqrt(5 + sign * Math.sqrt(10))),
    gaussian = range(5).map((k) => 2 * normalMoment(k, 0.3, 0.49));
  check.near(
    "speeds of a Gaussian",
    closure(gaussian, A).speeds,
    [-outer, -inner, 0, inner, outer].map((own) => 0.3 + 0.7 * own),
    1e-8,
    "paper",
  );

  const three = invert([1, 0.05, 1.725, -0.55, 7.11875, -5.54375, 38.2953125], { method: "eqmom-gaussian" });
  check.near(
    "three Gaussians",
    [...three.weights, ...three.abscissas, three.sigma ** 2],
    [0.2, 0.5, 0.3, -2, 0, 1.5, 0.25],
    1e-6,
    "exact",
  );
  for (const [method, dual] of [
    ["gaussian-eqmom", pair.quadrature(3)],
    ["eqmom-gaussian", reconstruct(FIVE, { method: "eqmom-gaussian" }).quadrature(3)],
  ] as const) {
    const { weights } = dual,
      u = dual.abscissas.flat();
    check.near(`dual quadrature of ${method}`, atomMoments(weights, u, 6), [...FIVE, -0.514275], 1e-8, "exact");
    const pairs = sum(weights.flatMap((w, i) => weights.map((other, j) => w * other * (u[i] - u[j]) ** 2)));
    check.near("its double integral of (u - u')²", pairs, 2 * (FIVE[0] * FIVE[2] - FIVE[1] ** 2), 1e-8, "exact");
  }
});

validation("gaussian-eqmom-limiter", "the limiter bounds the normalized flux", (check) => {
  const limiter = [3, 4] as const,
    fit = (skewness: number, kurtosis: number, on: boolean) =>
      reconstruct([1, 0, 1, skewness, kurtosis], { ...A, limiter: on ? limiter : undefined });
  for (const [skewness, kurtosis, on, ...expected] of [
    [0.01, 4, false, 0.9999, 4, 100.099996],
    [0.01, 4, true, 0.9975, 3.0399875, 0.2598],
    [0.3, 3.5, false, 0.83724499, 3.5, 3.62867163],
    [0.3, 3.5, true, 0.83724499, 3.5, 3.62867163],
  ] as const) {
    const own = fit(skewness, kurtosis, on),
      found = [own.covariances[0][0], own.moment([4]), own.moment([5])];
    check.relative(
      `σ², M4 and s* at (${skewness}, ${kurtosis}), limiter ${on ? "on" : "off"}`,
      found,
      expected,
      1e-6,
      "independent",
    );
  }
  const map = range(60).flatMap((i) => {
    const skewness = -2.95 + i / 10;
    return range(21).map((j) => [skewness, 1 + skewness ** 2 + (j * (9 - skewness ** 2)) / 20]);
  });
  const flux = (on: boolean) => largest(map.map(([q, eta]) => Math.abs(fit(q, eta, on).moment([5]))));
  // s* = 10 σ² Q + 2 Q D + Q³/D², and the limiter holds Q/D to 4.
  check.below("largest s* on the map, limited", flux(true), 3 * (10 + 16), "exact");
  check.above("largest s* on the map, not limited", flux(false), 900, "exact");
});

const PLACES = [0, 0.25, 0.5, 0.75, 1];

/** Steps a Riemann problem, and measures it against the exact solution. */
async function riemann(id: string, set = {}) {
  const simulation = await createSimulation(caseFile(id, set), { threads: 1 });
  let fastest = 0;
  while (simulation.time < 0.5) {
    simulation.step();
    const { node_1_velocity_x: low, node_2_velocity_x: high } = simulation.fields;
    if (id.startsWith("gaussian")) fastest = Math.max(fastest, largest(high), -smallest(low));
  }
  const { grid, steps, diagnostics } = simulation,
    result = { grid, steps, diagnostics, fastest, fields: { ...simulation.fields } };
  simulation.dispose();
  const moments = range(5).map((k) => result.fields[`moment_${k}`] ?? result.fields[`moment_${k}_0`]);
  const errors = moments.map((moment, k) =>
    l2Error(
      moment,
      centres(result).map((x) => partialMoment(k, 1, 1 / 3, 2 * x, 1) + partialMoment(k, -1, 1 / 3, 2 * x, -1)),
    ),
  );
  const points = PLACES.map((x) => valueAt(result, moments[0], x));
  return { ...result, moments, errors, points, share: valueAt(result, result.fields.kernel_share_x, 0) };
}

validation("gaussian-eqmom-riemann", "two warm streams, with half-range fluxes", async (check) => {
  const limited = await riemann("gaussian-eqmom-riemann"),
    free = await riemann("gaussian-eqmom-riemann", { "method.limiter": "none" });
  for (const [label, own, errors, points, tolerance] of [
    ["limited", limited, [0.0398, 0.0619, 0.0347, 0.0834, 0.054], [1.8206, 1.7759, 1.6252, 1.1567, 1.035], 1e-9],
    ["no limiter", free, [0.0392, 0.0604, 0.0335, 0.0785, 0.0461], [1.8205, 1.7763, 1.6216, 1.1574, 1.036], 1e-4],
  ] as const) {
    const { standardized_3: skewness, standardized_4: kurtosis } = own.fields;
    check.relative(`errors of M0 to M4, ${label}`, own.errors, errors, 0.05, "independent");
    check.near(`density at five places, ${label}`, own.points, points, 0.004, "independent");
    check.near(`σ²/e at the centre, ${label}`, own.share, 0.178, 0.005, "independent");
    check.near(`mass, ${label}`, own.diagnostics.mass, 5, tolerance, "exact");
    check.above(
      `least distance from the boundary, ${label}`,
      smallest(kurtosis.map((eta, i) => eta - 1 - skewness[i] ** 2)),
      0.5,
      "independent",
    );
    check.equal(`repaired states, ${label}`, own.diagnostics.repaired_states, 0, "paper");
  }
  check.relative("steps, limited", limited.steps, 415, 0.02, "independent");
  check.above("steps, no limiter", free.steps, 1.3 * limited.steps, "paper");
  check.below("fastest node, limited", limited.fastest, 3, "independent");
  check.below("the limiter's change of the density", largestGap(limited.points, free.points), 0.01, "paper");
});

validation("gaussian-eqmom-ecqmom-closure", "16 moments into four Gaussians about a line", async (check) => {
  const exponents = momentExponents({ ...A, dimensions: 2 });
  const table = [
    [1, 0.15, 0.5815, 0.191475, 0.87828375],
    [-0.1, 0.335, 0.02075, 0.5646975, -0.009526125],
    [0.71, -0.0445],
    [-0.373, 0.44655],
    [1.0423, -0.261365],
  ];
  const built = [
    [0.1, -1, -0.9, 0.09],
    [0.3, -1, 0.3, 0.09],
    [0.3, 0.5, -0.6, 0.04],
    [0.3, 0.5, 0.6, 0.04],
  ];
  for (const axis of [0, 1]) {
    const turned = (values: number[]) => (axis ? values.toReversed() : values),
      label = `conditioned on ${"uv"[axis]}`;
    const moments = exponents.map(turned).map(([i, j]) => table[i][j]),
      fit = reconstruct(moments, { ...A, order: turned([0, 1]) });
    const expected = {
      weights: built.map(([weight]) => weight),
      abscissas: built.map(([, u, y]) => turned([u, 0.2 + 0.5 * u + y])),
      covariances: built.map(([, , , variance]) => turned([0.16, 0.08, 0.04 + variance])),
    };
    check.equal(`status, ${label}`, [fit.status, fit.momentsUsed], ["ok", 16], "exact");
    check.near(`parameters, ${label}`, flat(fit), flat(expected), 1e-8, "exact");
    const closing = [
        [2, 2],
        [2, 3],
        [2, 4],
        [5, 0],
        [5, 1],
      ].map(turned),
      values = [0.479815, -0.08199525, 0.931813537, -0.93965, 0.8892775],
      dual = fit.quadrature(4);
    check.near(
      `closing moments, ${label}`,
      closing.map((powers) => fit.moment(powers)),
      values,
      1e-8,
      "exact",
    );
    check.near(
      `the same by dual quadrature, ${label}`,
      pointMoments(dual.weights, dual.abscissas, closing),
      values,
      1e-8,
      "exact",
    );
    const flux = await upwardFlux(A.method, moments, axis);
    check.near(
      `half-range fluxes, ${label}`,
      [
        [0, 0],
        [1, 1],
        [0, 4],
        [4, 1],
      ]
        .map(turned)
        .map(flux),
      [0.31246151, 0.158838435, 0.403833239, 0.205201022],
      1e-8,
      "exact",
    );
    const extra = [-1, 1].map((sign) => -0.25 + sign * Math.sqrt(1.5 ** 2 / 4 + 0.16)),
      five = closure(
        table.map(([moment]) => moment),
        A,
      ).speeds;
    check.near(
      `seven speeds, ${label}`,
      fit.speeds(),
      [...five, ...extra].sort((a, b) => a - b),
      1e-8,
      "paper",
    );
  }
  const one = [{ weight: 2, mean: [0.4, -0.7], covariance: [0.3, -0.2, 0.5] }],
    found = gaussiansOf(
      invert(
        exponents.map((powers) => mixtureMoment(one, powers)),
        A,
      ),
    ).filter(({ weight }) => weight > 0);
  check.near(
    "a correlated Gaussian",
    found.flatMap(Object.values).flat(),
    one.flatMap(Object.values).flat(),
    1e-8,
    "exact",
  );
});

validation("gaussian-eqmom-oblique-streams", "16 moments against an exact solution", async (check) => {
  const input = caseFile("gaussian-eqmom-oblique-streams");
  const alongY = (width: number) => ({
    ...input,
    mesh: { x: [0, 1], y: [-2, 2], cells: [width, 402] },
    initial: input.initial.map(({ where, density, velocity, variance }) => ({
      where: where.replace("x", "y"),
      density,
      velocity: velocity.toReversed(),
      variance: variance.toReversed(),
    })),
    boundaries: { xmin: "periodic", xmax: "periodic", ymin: "zero-gradient", ymax: "zero-gradient" },
  });
  const line = await run(input, { threads: 1 }),
    column = await run(alongY(1), { threads: 1 });
  const exact = ([i, j]: number[]) =>
    centres(line).map(
      (x) =>
        partialMoment(i, 1, 0.01, 2 * x, 1) * normalMoment(j, 0.5, 0.04) +
        0.5 * partialMoment(i, -1, 0.01, 2 * x, -1) * normalMoment(j, -0.8, 0.09),
    );
  for (const [label, field] of [
    ["along x", (powers: number[]) => line.fields[name(powers)]],
    ["along y", (powers: number[]) => column.fields[name(powers.toReversed())]],
  ] as const) {
    const centre = (...powers: number[]) => valueAt(line, field(powers), 0);
    check.near(
      `M00, M10, M20 and M11 at the centre, ${label}`,
      [centre(0, 0), centre(1, 0), centre(2, 0), centre(1, 1)],
      [1.5, 0.5, 1.515, 0.9],
      0.005,
      "exact",
    );
    check.near(`M01 there, ${label}`, centre(0, 1), 0.1, 0.01, "exact");
    check.near(`M02 there, ${label}`, centre(0, 2), 0.655, 0.02, "exact");
    for (const [i, j, limit] of [
      [0, 0, 0.03],
      [1, 1, 0.03],
      [0, 2, 0.045],
      [0, 4, 0.065],
    ])
      check.below(`error of M${i}${j}, ${label}`, l2Error(field([i, j]), exact([i, j])), limit, "exact");
  }
});

validation("gaussian-eqmom-crossing-clouds", "clouds pass through each other", async (check) => {
  const result = await runCase("gaussian-eqmom-crossing-clouds"),
    { density } = result.fields,
    places = centres(result),
    point = (cell: number) => [places[cell % 64], places[cell >> 6]];
  const share = (holds: (x: number, y: number) => boolean) =>
    weightedMean(density, (cell) => Number(holds(...point(cell))));
  for (const [a, b] of [
    [0.75, 0.5],
    [0.5, 0.75],
  ])
    check.above(
      `mass near (${a}, ${b})`,
      share((x, y) => Math.hypot(x - a, y - b) < 0.15),
      0.37,
      "independent",
    );
  check.below(
    "mass on the diagonal",
    share((x, y) => Math.abs(x - y) < 0.1),
    0.13,
    "independent",
  );
  const half = density.map((value, cell) => (cell % 64 > cell >> 6 ? value : 0));
  check.near(
    "centroid of one half",
    [0, 1].map((axis) => weightedMean(half, (cell) => point(cell)[axis])),
    [0.745, 0.496],
    0.015,
    "independent",
  );
  check.below("mass defect", massDefect(result), 1e-12, "exact");
  check.near("mean square speed", (2 * result.diagnostics.energy) / result.diagnostics.mass, 1.002, 0.001, "exact");
});

const TURBULENCE = "gaussian-eqmom-frozen-turbulence",
  STOKES = [1, 5, 10, 20],
  ENERGIES = [0.02741, 0.01557, 0.01141, 0.01466];

async function turbulent(St: number, set = {}, full = false) {
  const result = await runCase(TURBULENCE, { "parameters.St": St, ...set }, { full }),
    { density, velocity_x: u, velocity_y: v } = result.fields,
    { mass, energy } = result.diagnostics;
  const ordered = sum(density.map((own, cell) => own * (u[cell] ** 2 + v[cell] ** 2))) / density.length;
  const segregation = sum(density.map((own) => own * own)) / density.length / mass ** 2;
  return { ...result, density, energy, segregation, agitation: 1 - ordered / (2 * energy) };
}

function checkEulerian(check: Check, runs, energies: number[]) {
  const rises = (values: number[]) => values.slice(1).every((value, i) => value > values[i]);
  check.relative(
    "energy, against particles",
    runs.map(({ energy }) => energy),
    energies,
    0.12,
    "independent",
  );
  check.below("mass defect", largest(runs.map(massDefect)), 1e-12, "exact");
  check.above("least density", smallest(runs.map(({ density }) => smallest(density))), 0, "exact");
  check.equal("segregation falls with St", rises(runs.map(({ segregation }) => -segregation)), true, "paper");
  check.equal("agitation rises with St", rises(runs.map(({ agitation }) => agitation)), true, "paper");
}

validation(TURBULENCE, "the field", async (check) => {
  const { fields, diagnostics } = await runCase(TURBULENCE, { "mesh.cells": [64, 64], "time.end": 0 });
  check.near(
    "velocity in the first cell",
    [fields.velocity_x[0], fields.velocity_y[0]],
    [-0.22835282, -0.03093466],
    1e-6,
    "independent",
  );
  check.near("energy", diagnostics.energy, 0.03310065, 1e-6, "independent");
});

validation(TURBULENCE, "against particles", async (check) => {
  const runs = [],
    tracked = [];
  for (const St of STOKES) {
    runs.push(await turbulent(St));
    tracked.push(await turbulent(St, { method: { name: "particles", per_cell: 64 }, time: { end: 4, dt: 0.04 } }));
  }
  const each = (list, key: string) => list.map((own) => own[key]);
  check.relative("energy of the particles", each(tracked, "energy"), ENERGIES, 0.02, "independent");
  check.relative("their segregation", each(tracked, "segregation"), [4.29, 1.6, 1.2, 1.1], 0.05, "independent");
  check.near("their agitation", each(tracked, "agitation"), [0.022, 0.287, 0.615, 0.866], 0.02, "independent");
  checkEulerian(check, runs, each(tracked, "energy"));
  check.relative("segregation", each(runs, "segregation"), [1.62, 1.33, 1.21, 1.11], 0.08, "independent");
  check.near("agitation", each(runs, "agitation"), [0.08, 0.348, 0.695, 0.911], 0.04, "independent");
  check.below("least density at St = 1", smallest(runs[0].density), 0.02, "paper");
  check.above("least density at St = 20", smallest(runs[3].density), 0.25, "paper");
  for (const [index, least] of [0.65, 0.5].entries()) {
    const [own, reference] = [runs, tracked].map((list) => boxed(list[index].density, 16));
    check.above(
      `correlation of the densities at St = ${STOKES[index]}`,
      correlation(own, reference),
      least,
      "independent",
    );
  }
  const { repaired_states, swept_states } = runs[1].diagnostics;
  check.between(
    "share of the states that the guard repairs at St = 5",
    repaired_states / swept_states,
    0.65,
    0.85,
    "independent",
  );
});

fullValidation(TURBULENCE, "against a million particles", async (check) => {
  const runs = [],
    energies = [];
  for (const St of STOKES) {
    runs.push(await turbulent(St, {}, true));
    energies.push(
      (await turbulent(St, { method: { name: "particles", per_cell: 62 }, time: { end: 4, dt: 0.04 } }, true)).energy,
    );
  }
  check.relative("energy of the particles", energies, ENERGIES, 0.02, "independent");
  checkEulerian(check, runs, energies);
  check.relative(
    "energy and segregation at St = 5",
    [runs[1].energy, runs[1].segregation],
    [0.01629, 1.82],
    0.08,
    "independent",
  );
});

validation("multi-gaussian-four-node", "the Gauss rule of two Gaussians", async (check) => {
  const fit = reconstruct(FIVE, B),
    { weights, abscissas } = fit.gaussRule(4),
    u = abscissas.flat();
  check.near("weights", weights, [0.08183706, 0.28854323, 0.67446147, 0.15515824], 1e-7, "independent");
  check.near("abscissas", u, [-1.59572332, -0.72238821, 0.45036346, 1.1941147], 1e-7, "independent");
  check.near(
    "M0 to M7",
    atomMoments(weights, u, 8),
    range(8).map((k) => 0.3 * normalMoment(k, -1, 0.16) + 0.9 * normalMoment(k, 0.5, 0.16)),
    1e-10,
    "exact",
  );
  const flux = await upwardFlux(B.method, FIVE);
  check.near(
    "the solver's flux",
    range(5).map((k) => flux([k])),
    atomMoments(
      weights.map((w, i) => w * Math.max(u[i], 0)),
      u,
      5,
    ),
    1e-10,
    "exact",
  );
  const cold = reconstruct(atomMoments([0.3, 0.9], [-1, 0.5], 5), B).gaussRule(4);
  check.near("two beams", [...cold.weights, ...cold.abscissas.flat()], [0.3, 0.9, -1, 0.5], 1e-10, "exact");
});

const FOUR_NODES = {
  limited: { errors: [0.0406, 0.063, 0.0351, 0.0838, 0.0543], points: [1.8129, 1.776, 1.6287, 1.1559, 1.0346] },
  "no limiter": { errors: [0.0391, 0.0596, 0.0331, 0.0778, 0.0455], points: [1.8136, 1.777, 1.6197, 1.1581, 1.0368] },
};

function checkFourNodes(check: Check, own, label: keyof typeof FOUR_NODES) {
  const { errors, points } = FOUR_NODES[label];
  check.relative(`errors of M0 to M4, ${label}`, own.errors, errors, 0.05, "independent");
  check.near(`density at the centre, ${label}`, own.points[0], points[0], 0.003, "independent");
  check.near(`density at four more places, ${label}`, own.points.slice(1), points.slice(1), 0.01, "independent");
  check.near(`σ²/e at the centre, ${label}`, own.share, 0.176, 0.005, "independent");
  check.near(`mass, ${label}`, own.diagnostics.mass, 5, 1e-3, "exact");
}

validation("multi-gaussian-riemann-1d", "two warm streams, with the flux of four nodes", async (check) => {
  const limited = await riemann("multi-gaussian-riemann-1d");
  checkFourNodes(check, limited, "limited");
  check.relative("steps, limited", limited.steps, 315, 0.05, "independent");
  // This run is chaotic. With other last bits its step collapses at an end about one time in four.
  checkFourNodes(check, await riemann("multi-gaussian-riemann-1d", { "method.limiter": "none" }), "no limiter");
});

validation("multi-gaussian-inversion-2d", "15 moments into four Gaussians of one covariance", async (check) => {
  const exponents = momentExponents({ ...B, dimensions: 2 });
  const table = [
    [1, 0.63, 1.329, 1.7952, 3.37251],
    [-0.1, 0.464, 0.4962, 1.30251, 2.157048],
    [1.02, 0.5372, 1.33016, 1.713978],
    [-0.304, 0.64836, 0.573828],
    [1.8088, 0.807808],
    [-0.88416],
  ];
  for (const xy of [0.05, -0.1]) {
    const built = {
      weights: [0.3, 0.2, 0.1, 0.4],
      abscissas: [
        [-1, -0.5],
        [-1, 1],
        [0.8, -0.2],
        [0.8, 1.5],
      ],
      covariances: range(4).map(() => [0.2, xy, 0.15]),
    };
    const exact = (powers: number[]) => mixtureMoment(gaussiansOf(built), powers),
      given = xy > 0 ? ([i, j]: number[]) => table[i][j] : exact,
      fit = reconstruct(exponents.map(given), B),
      label = `σ12 = ${xy}`;
    check.equal(`status, ${label}`, [fit.status, fit.momentsUsed], ["ok", 15], "exact");
    check.near(`parameters, ${label}`, flat(fit), flat(built), 1e-8, "exact");
    const fifth = range(5).map((j) => [5 - j, j]);
    check.near(
      `fifth moments, ${label}`,
      fifth.map((powers) => fit.moment(powers)),
      fifth.map(given),
      1e-8,
      "exact",
    );
    const { weights, abscissas } = fit.gaussRule(4),
      kept = range(4).flatMap((i) => [[i + 4, 0], ...range(5).map((j) => [i, j])]);
    check.equal(`nodes of the flux, ${label}`, weights.length, xy > 0 ? 16 : 14, "independent");
    check.near(`their moments, ${label}`, pointMoments(weights, abscissas, kept), kept.map(exact), 1e-8, "exact");
    const flux = await upwardFlux(B.method, exponents.map(given)),
      carried = weights.map((weight, node) => weight * Math.max(abscissas[node][0], 0));
    check.near(
      `the solver's flux, ${label}`,
      exponents.map(flux),
      pointMoments(carried, abscissas, exponents),
      1e-8,
      "exact",
    );
  }
});

validation("multi-gaussian-riemann-2d", "the velocity across the streams stays Gaussian", async (check) => {
  const line = await riemann("multi-gaussian-riemann-1d"),
    plane = await riemann("multi-gaussian-riemann-2d"),
    { fields } = plane;
  checkFourNodes(check, plane, "limited");
  const gaps = line.moments.map((moment, k) => largestGap(moment, plane.moments[k]) / largest(moment.map(Math.abs)));
  check.below("difference from one component", largest(gaps), 0.01, "paper");
  const odd = momentExponents({ ...B, dimensions: 2 }).filter(([, j]) => j % 2);
  check.below(
    `the ${odd.length} moments that are odd in v`,
    largest(odd.map((powers) => largest(fields[name(powers)].map(Math.abs)))),
    1e-10,
    "exact",
  );
  for (const [i, j] of [
    [0, 2],
    [0, 4],
    [1, 2],
    [2, 2],
  ])
    check.near(
      `M${i}${j}`,
      fields[name([i, j])],
      plane.moments[i].map((moment) => moment / 3),
      1e-5,
      "exact",
    );
  const shared = (field: string) => range(4).flatMap((node) => [...fields[`node_${node + 1}_${field}`]]);
  check.near(
    "σ22",
    shared("variance_y"),
    range(4 * 402).map(() => 1 / 3),
    1e-5,
    "exact",
  );
  check.below("σ12", largest(shared("covariance_xy").map(Math.abs)), 1e-5, "exact");
});
