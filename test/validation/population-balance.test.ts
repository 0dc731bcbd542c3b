import { createSimulation, run } from "spume";
import { realizability } from "spume/moments";
import { exp, gammaP, logGamma } from "../../src/moments/special.js";
import { caseFile, runCase } from "../support/cases.js";
import { centres, largest, range, sum } from "../support/numbers.js";
import { fullValidation, validation } from "./check.js";

const momentsOf = ({ diagnostics }, count = 6) => range(count).map((k) => diagnostics[`moment_${k}`]);
/** The moments of phi^2 exp(-phi v), in a coordinate whose p-th power is v. */
const exponential = (phi: number, p: number, count = 6) =>
  range(count).map((k) => exp(logGamma(1 + k / p)) * phi ** (1 - k / p));
const volumeDrift = ({ history }) => largest(history.volume.map((own) => Math.abs(own / history.volume[0] - 1)));
const VOLUME = { coordinate: "volume" },
  SECTIONS = { method: "sectional" },
  ONE_SIZE = { initial: [{ density: 1, sizes: 1 }] };

validation("pbe-aggregation", "constant, sum and product kernels", async (check) => {
  const volume = await runCase("pbe-aggregation", VOLUME),
    length = await runCase("pbe-aggregation");
  check.relative("constant kernel, volume form, m0..m5", momentsOf(volume), exponential(1 / 6, 1), 2e-5, "exact");
  check.relative("constant kernel, length form, m0..m5", momentsOf(length), exponential(1 / 6, 3), 1e-3, "exact");
  check.below("drift of the volume", Math.max(volumeDrift(volume), volumeDrift(length)), 1e-12, "exact");

  const withKernel = async (kernel, end) =>
    momentsOf(await runCase("pbe-aggregation", { ...VOLUME, "aggregation.kernel": kernel, "time.end": end }), 4);
  const { E } = Math;
  check.relative(
    "sum kernel, m0..m3",
    await withKernel("sum", 1),
    [1 / E, 1, 2 * E ** 2, 12 * E ** 4 - 6 * E ** 3],
    1e-4,
    "exact",
  );
  check.relative("product kernel, m0..m3", await withKernel("product", 0.4), [0.8, 1, 10, 750], 1e-4, "exact");
  const message = await withKernel("product", 0.6).then(String, (error) => error.message);
  check.near(
    "time of gelation",
    Number(/collapsed at t = ([\d.]+)\. .*gelation/.exec(message)?.[1]),
    0.5,
    1e-3,
    "exact",
  );

  const sections = await runCase("pbe-aggregation", SECTIONS);
  check.relative("sections, m0..m5", momentsOf(sections), exponential(1 / 6, 3), 3e-3, "exact");
  check.below("sections, drift of the volume", volumeDrift(sections), 1e-12, "exact");
});

validation("pbe-breakage", "the solutions of Ziff and McGrady, and Luo and Svendsen's rate", async (check) => {
  const length = await runCase("pbe-breakage");
  check.relative("length form, m0..m5", momentsOf(length), exponential(5, 3), 6e-3, "exact");
  check.below("drift of the volume", volumeDrift(length), 1e-12, "exact");
  for (const [method, count] of [
    ["gqmom-gamma", 5],
    [{ name: "eqmom-gamma", nodes: 1 }, 3],
  ] as const) {
    const found = momentsOf(await runCase("pbe-breakage", { ...VOLUME, method }), count);
    check.relative(`volume form, ${method.name ?? method}`, found, exponential(5, 1, count), 5e-5, "exact");
  }
  check.near("volume form, qmom, m2", momentsOf(await runCase("pbe-breakage", VOLUME))[2], 0.3768, 1e-3, "independent");
  check.relative(
    "sections, m0..m5",
    momentsOf(await runCase("pbe-breakage", SECTIONS)),
    exponential(5, 3),
    3e-3,
    "exact",
  );

  const fromOne = async (set) => momentsOf(await runCase("pbe-breakage", { ...ONE_SIZE, "time.end": 2, ...set }));
  const squared = range(6).map((k) => {
    const a = (k / 3 + 1) / 2;
    return Math.exp(-2) + 2 ** (1 - a) * exp(logGamma(a)) * gammaP(a, 2);
  });
  check.relative("a = v², from one size", await fromOne({ "breakage.exponent": 6 }), squared, 3e-3, "exact");
  for (const ratio of [1, 4]) {
    const daughters = ratio === 1 ? "symmetric" : { name: "ratio", ratio },
      exact = range(6).map((k) => Math.exp(2 * ((1 + ratio ** (k / 3)) / (1 + ratio) ** (k / 3) - 1)));
    check.relative(
      `a = 1, fragments ${ratio}:1`,
      await fromOne({ breakage: { law: "constant", rate: 1, daughters } }),
      exact,
      5e-5,
      "exact",
    );
  }

  for (const method of ["qmom", "sectional"]) {
    const { diagnostics } = await runCase("pbe-breakage", {
      method,
      initial: [{ density: 1, sizes: 5e-3 }],
      gas: { dissipation: 1, density: 998, viscosity: 998e-6 },
      particles: { surface_tension: 0.072, volume_fraction: 0.1 },
      breakage: "luo-svendsen",
      time: { end: 1e-6, dt: 1e-6 },
    });
    check.relative(`Luo-Svendsen rate at 5 mm, ${method}`, (diagnostics.number - 1) / 1e-6, 13.03, 5e-3, "independent");
  }
});

validation("pbe-mccoy-madras", "aggregation with breakage", async (check) => {
  for (const [S, phi] of [
    [0.125, 0.5281313879],
    [2, 1.9999394677],
  ]) {
    const result = await runCase("pbe-mccoy-madras", { "parameters.S": S }),
      direct = await runCase("pbe-mccoy-madras", { "parameters.S": S, method: "dqmom" });
    check.relative(`S = ${S}, m0`, result.diagnostics.number, phi, 2e-5, "exact");
    check.relative(`S = ${S}, m0..m5`, momentsOf(result), exponential(phi, 3), 3e-3, "exact");
    check.below(`S = ${S}, drift of the volume`, volumeDrift(result), 1e-12, "exact");
    check.relative(`S = ${S}, dqmom against qmom`, momentsOf(direct), momentsOf(result), 2e-5, "exact");
    check.equal(`S = ${S}, steps that dqmom left to qmom`, direct.diagnostics.reduced_states, 0, "exact");
  }
});

validation("pbe-msmpr", "vessels that start empty", async (check) => {
  const exact = [0.993262, 0.959572, 1.750696, 4.409845, 13.428161, 46.084721],
    errorWith = async (set) =>
      largest(momentsOf(await runCase("pbe-msmpr", set)).map((own, k) => Math.abs(own / exact[k] - 1)));
  const fine = await errorWith({ "time.dt": 0.05 });
  check.below("crystallizer, 100 split steps, m0..m5", fine, 5e-4, "exact");
  check.between("order of the splitting", Math.log2((await errorWith({ "time.dt": 0.1 })) / fine), 1.9, 2.1, "exact");
  check.below("with step doubling", await errorWith({}), 5e-5, "exact");
  check.below("sections", await errorWith(SECTIONS), 0.02, "exact");

  const feed = caseFile("pbe-aggregation").initial,
    fed = await runCase("pbe-aggregation", { initial: [], vessel: { residence_time: 4, feed }, "time.end": 80 });
  check.relative("fed vessel, m0 and m3", [fed.diagnostics.number, fed.diagnostics.moment_3], [0.5, 1], 1e-5, "exact");

  const { diagnostics } = await runCase("pbe-aggregation", {
    initial: [],
    nucleation: { rate: 1e14, size: 2e-9 },
    "aggregation.rate": 1e-15,
  });
  check.relative("nucleation with aggregation, m0", diagnostics.number, 4.37112e14, 2e-5, "exact");
  check.relative("nucleation with aggregation, m3", diagnostics.moment_3, 8e-12, 1e-10, "exact");
});

validation("pbe-evaporation", "the d² law, down to size 0", async (check) => {
  const exact = [(t) => Math.exp(-t) * (1 + t + t ** 2 / 2), (t) => (Math.exp(-t) * (3 + 2 * t + t ** 2 / 2)) / 3];
  async function errorsOf(method) {
    const { history, diagnostics } = await runCase("pbe-evaporation", { method });
    const errors = exact.map((own, k) =>
      largest(history.time.map((t, i) => Math.abs(history[`moment_${k}`][i] / (1 + 2 * k) - own(t)))),
    );
    const rise = largest(history.number.slice(1).map((own, i) => own / history.number[i] - 1));
    return { errors, rise, repairs: diagnostics.repaired_states };
  }
  check.below(
    "eqmom, 7 moments, m0 and m1",
    largest((await errorsOf({ name: "eqmom-gamma", nodes: 3 })).errors),
    1e-6,
    "exact",
  );
  const { errors } = await errorsOf("eqmom-gamma");
  check.below("eqmom, 5 moments, m0", errors[0], 6e-3, "exact");
  check.below("eqmom, 5 moments, m1", errors[1], 1e-3, "exact");
  for (const [method, seen] of [
    ["gqmom-gamma", 0.13],
    ["qmom", 0.31],
  ] as const) {
    const { errors, rise, repairs } = await errorsOf(method);
    check.near(`${method}, error of m0`, errors[0], seen, 0.02, "independent");
    check.below(`${method}, rise of m0`, rise, 1e-13, "exact");
    check.equal(`${method}, unrealizable states`, repairs, 0, "exact");
  }
  check.below("sections, m0 and m1", largest((await errorsOf("sectional")).errors), 5e-3, "exact");

  for (const growth of [
    { law: "d-squared", rate: 1e-10 },
    { law: "expression", rate: "-1e-10 / (2 * d)" },
  ]) {
    const drops = (end) =>
      runCase("pbe-evaporation", { initial: [{ density: 4e10, sizes: 9e-6 }], growth, time: { end } });
    const tolerance = growth.law === "expression" ? 1e-6 : 1e-9;
    check.relative(
      `one size, ${growth.law}, m0 and m1 at 0.5 s`,
      momentsOf(await drops(0.5), 2),
      [4e10, 1.24],
      tolerance,
      "exact",
    );
    check.near(
      `one size, ${growth.law}, moments at 0.82 s`,
      momentsOf(await drops(0.82), 7),
      range(7).fill(0),
      0,
      "exact",
    );
  }
});

validation("pbe-self-preserving", "the Brownian continuum limit", async (check) => {
  for (const method of ["qmom", "sectional"]) {
    const result = await runCase("pbe-self-preserving", { method, "output.nodes": true }),
      { fields, history, tables } = result,
      [m0, m1, , m3] = momentsOf(result);
    const { diameter, number_density: density } = tables.distribution,
      sixth =
        method === "qmom"
          ? sum([1, 2, 3].map((i) => fields[`node_${i}_weight`][0] * fields[`node_${i}_diameter`][0] ** 6))
          : (sum(density.map((own, i) => own * diameter[i] ** 7)) * Math.LN2) / 24;
    const decay = (1 / m0 - 1 / history.number.at(-2)) / (500 - history.time.at(-2));
    check.relative(
      `${method}: m0, μ(1/3), decay constant`,
      [m0, m1 / m0 / Math.cbrt(m3 / m0), decay],
      [9.314e-4, 0.9047, 2.146],
      2e-3,
      "independent",
    );
    check.near(`${method}: μ(2)`, (sixth * m0) / m3 ** 2, 1.93, 0.02, "independent");
    check.below(`${method}: drift of the volume`, volumeDrift(result), 1e-12, "exact");
  }
});

validation("pbe-aerosol", "coagulation in the transition regime, in SI units", async (check) => {
  const pair = await runCase("pbe-aerosol", { "initial[0].sizes": 50e-9, time: { end: 1e-6, dt: 1e-6 } });
  check.relative("kernel at 50 nm", (2 * (1 / pair.diagnostics.number - 1e-14)) / 1e-6, 1.80093e-15, 1e-5, "exact");
  for (const method of ["qmom", "sectional"]) {
    const result = await runCase("pbe-aerosol", { method }),
      { number, volume, d32, d43 } = result.diagnostics;
    check.relative(`${method}: volume fraction`, volume, 1.371524e-8, 1e-6, "exact");
    check.below(`${method}: its drift`, volumeDrift(result), 1e-12, "exact");
    check.relative(`${method}: number`, number, 2.463e12, 0.01, "independent");
    check.relative(`${method}: d32 and d43`, [d32, d43], [237.4e-9, 252.7e-9], 5e-3, "independent");
  }
});

const lognormal = (median: number, sigma = 0.3) => ({ name: "lognormal", mu: Math.log(median), sigma });
const distance = (found, exact) => sum(found.map((own, i) => Math.abs(own - exact[i]))) / sum(exact);

/** Runs a periodic case whose first field should return, and checks every cell of every tenth step. */
async function returned(input, last: number) {
  const simulation = await createSimulation(input, { threads: 1 }),
    first = { ...simulation.fields },
    totals = momentsOf(simulation, last + 1),
    bounds = [Infinity, 0];
  let outside = 0;
  while (simulation.time < 1) {
    simulation.step();
    if (simulation.grid.cells.length > 1 && simulation.time < 1) continue;
    const { min_density: min, max_density: max } = simulation.diagnostics,
      moments = range(last + 1).map((k) => simulation.fields[`moment_${k}`]);
    bounds.splice(0, 2, Math.min(bounds[0], min), Math.max(bounds[1], max));
    for (let i = 0; (simulation.steps % 10 === 0 || simulation.time === 1) && i < first.density.length; i++)
      outside += Number(
        realizability(
          moments.map((own) => own[i]),
          { support: "positive" },
        ).status === "outside",
      );
  }
  const errors = [0, last].map((k) => distance(simulation.fields[`moment_${k}`], first[`moment_${k}`])),
    drift = largest(momentsOf(simulation, last + 1).map((own, k) => Math.abs(own / totals[k] - 1)));
  const flattened = simulation.diagnostics.flattened_states;
  simulation.dispose();
  return { errors, drift, outside, bounds, flattened };
}

const line = (cells: number, initial, set = {}) =>
  caseFile("pbe-advection", {
    method: "qmom",
    mesh: { x: [0, 1], cells: [cells] },
    boundaries: { xmin: "periodic", xmax: "periodic" },
    gas: { velocity: [1] },
    initial,
    "time.dt": 0.25 / cells,
    ...set,
  });

validation("pbe-advection", "the zeta scheme", async (check) => {
  async function holds(name, input, last, seen) {
    const outcome = await returned(input, last);
    check.below(`${name}, error of m0`, outcome.errors[0], 1.5 * seen[0], "independent");
    check.below(`${name}, error of m${last}`, outcome.errors[1], 1.5 * seen[1], "independent");
    check.below(`${name}, drift of the totals`, outcome.drift, 1e-12, "exact");
    check.equal(`${name}, unrealizable cells`, outcome.outside, 0, "exact");
    return outcome;
  }
  const wave = [{ density: "1 + sin(2*pi*x)/2", sizes: lognormal(1), scale: "1 + cos(2*pi*x)/2" }];
  await holds("wave, 100 cells", line(100, wave), 5, [1.43e-3, 7.6e-3]);
  await holds("wave, 200 cells", line(200, wave), 5, [3.7e-4, 2e-3]);
  const first = await returned(line(100, wave, { "scheme.order": 1 }), 5);
  check.below("wave, first order, error of m0", first.errors[0], 0.057, "independent");

  const slab = [
    { where: "0.25 < x < 0.5", density: 1, sizes: lognormal(1, 0.05) },
    { where: "not 0.25 < x < 0.5", density: 1e-3, sizes: lognormal(10, 0.05) },
  ];
  const { bounds, flattened } = await holds("slab", line(100, slab), 5, [0.153, 0.221]);
  check.below("slab, excess of m0 over its bounds", Math.max(1e-3 - bounds[0], bounds[1] - 1), 1e-13, "exact");
  check.above("slab, cells that lost their slopes", flattened, 0, "independent");

  await holds("rotation, 32²", caseFile("pbe-advection"), 3, [0.268, 0.47]);
  await holds(
    "rotation, 64²",
    caseFile("pbe-advection", { "mesh.cells": [64, 64], "time.dt": 1 / 1024 }),
    3,
    [0.095, 0.154],
  );
});

validation("pbe-advection", "with diffusion, and with sources", async (check) => {
  const parts = [1, 2].map((median) => ({
    density: `0.5 + ${median === 1 ? 0.4 : -0.4} * sin(2*pi*x)`,
    sizes: lognormal(median),
  }));
  const mixed = await run(line(100, parts, { diffusivity: 0.002 }), { threads: 1 });
  const errors = range(6).map((k) => {
    const [a, b] = [1, 2].map((median) => median ** k * Math.exp(0.045 * k * k));
    const exact = centres(mixed).map(
      (x) => (a + b) / 2 + 0.4 * (a - b) * Math.exp(-0.008 * Math.PI ** 2) * Math.sin(2 * Math.PI * x),
    );
    return distance(mixed.fields[`moment_${k}`], exact);
  });
  check.below("diffusion, m0..m5", largest(errors), 2e-3, "exact");

  const reactor = await runCase("pbe-mccoy-madras", {
    scheme: { order: 2 },
    mesh: { x: [0, 2], cells: [100] },
    initial: [],
    boundaries: { xmin: { type: "inflow", streams: caseFile("pbe-mccoy-madras").initial }, xmax: "outflow" },
    gas: { velocity: [2] },
    "time.end": 1.5,
  });
  const batch = centres(reactor).map((x) => exponential((2 * (1 + 2 * Math.tanh(x / 2))) / (2 + Math.tanh(x / 2)), 3));
  const gaps = range(6).map((k) =>
    distance(
      reactor.fields[`moment_${k}`],
      batch.map((own) => own[k]),
    ),
  );
  check.below("plug flow against the batch, m0..m5", largest(gaps), 5e-3, "exact");
});

fullValidation("pbe-advection", "one turn on 256² cells", async (check) => {
  const { errors, drift, outside } = await returned(caseFile("pbe-advection", {}, true), 3);
  check.below("error of m0", errors[0], 0.015, "independent");
  check.below("drift of the totals", drift, 1e-12, "exact");
  check.equal("unrealizable cells", outside, 0, "exact");
});

validation("twonode-dqmom-coalescence", "DQMOM in volume and velocity", async (check) => {
  const nodesOf = ({ fields }) =>
    ["weight", "diameter", "velocity_x"].map((name) =>
      [1, 2].map((i) => fields[`node_${i}_${name}`][0] ** (name === "diameter" ? 3 : 1)),
    );
  const result = await runCase("twonode-dqmom-coalescence"),
    [w, v, u] = nodesOf(result),
    mixed = [1, 2].map((k) => sum(w.map((weight, i) => weight * v[i] ** k * u[i])));
  check.relative("<1>, <v>, <v²>, <v³>", momentsOf(result, 4), [0.5, 1.5, 7, 47.25], 1e-5, "exact");
  check.relative("<v u>, <v² u>", mixed, [-0.5, -3], 1e-5, "exact");
  check.relative(
    "nodes",
    [...w, ...v, ...u],
    [0.427325, 0.072675, 2.077855, 8.422144, -0.214987, -0.505013],
    1e-5,
    "independent",
  );
  const still = nodesOf(await runCase("twonode-dqmom-coalescence", { "aggregation.rate": 0 }));
  check.relative("nodes without coalescence", still.flat(), [0.5, 0.5, 1, 2, 1, -1], 1e-12, "exact");
});
