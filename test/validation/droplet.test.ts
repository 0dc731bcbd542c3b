import { createSimulation, run } from "spume";
import { caseFile, runCase } from "../support/cases.js";
import { syntheticFuel } from "../support/fuels.js";
import { largest, largestGap, sum } from "../support/numbers.js";
import { validation } from "./check.js";

const DISCRETE = { method: "discrete" },
  NANO = 1e12;
const direct = (nodes: number, more = {}) => ({ method: { name: "dqmom", nodes, ...more } });
const pure = (boilingPoint: number) => ({ fuel: { boiling_points: [boilingPoint], fractions: [1] } });
const distance = (a, b) => sum(a.map((own, i) => Math.abs(own - b[i])));

/** The snapshots at these times, and then the end. */
async function at(id: string, times: number[], set = {}) {
  const snapshots = [],
    input = caseFile(id, { ...set, output: { times } });
  const result = await run(input, { threads: 1, onSnapshot: (snapshot) => void snapshots.push(snapshot) });
  return [...snapshots, result].map(({ diagnostics, tables }) => ({ ...diagnostics, ...tables.species, tables }));
}

validation("droplet-properties", "the correlations, the first film and the first nodes", async (check) => {
  const names = [
    "surface_vapour",
    "liquid_concentration",
    "liquid_heat_capacity",
    "liquid_conductivity",
    "latent_heat",
  ];
  names.push("vapour_heat_capacity", "vapour_viscosity", "vapour_conductivity", "diffusivity", "air_conductivity");
  for (const [point, temperature, ...values] of [
    [
      331,
      350,
      174786 / 5e5,
      6.73852,
      203533,
      0.0854887,
      2.64541e7,
      159441,
      7.9562e-6,
      0.0185737,
      2.10713e-6,
      0.0300553,
    ],
    [
      450,
      400,
      27596.7 / 5e5,
      4.59091,
      401053,
      0.102148,
      4.3094e7,
      329859,
      7.35475e-6,
      0.0178305,
      1.87769e-6,
      0.0336106,
    ],
  ]) {
    const set = {
        ...pure(point),
        heating: "uniform",
        "initial.temperature": temperature,
        "gas.temperature": temperature,
      },
      { film } = (await runCase("droplet-limits", { ...set, "time.end": 0 })).tables;
    check.relative(
      `properties at I = ${point} K`,
      names.map((name) => film[name][0]),
      values,
      1e-5,
      "independent",
    );
  }
  const { tables, diagnostics } = await runCase("droplet-kerosene", { ...DISCRETE, "time.end": 0 }),
    first = [
      "surface_temperature",
      "spalding",
      "diffusivity",
      "film_conductivity",
      "liquid_concentration",
      "heat_exponent",
      "heating",
    ];
  check.relative(
    "the first film",
    [...first.map((name) => tables.film[name][0]), NANO * diagnostics.molar_flow],
    [316.132, -0.297372, 2.38426e-6, 0.0271415, 5.101, -0.830948, 30090, -42.125],
    1e-4,
    "independent",
  );
  for (const [points, weights] of [
    [
      [423.67, 495.229],
      [0.500035, 0.499965],
    ],
    [
      [391.552, 454.198, 516.667],
      [0.125012, 0.665594, 0.209394],
    ],
    [
      [362.688, 427.498, 479.634, 531.754],
      [0.02409, 0.416443, 0.476162, 0.083305],
    ],
  ]) {
    const { nodes } = (await runCase("droplet-kerosene", { ...direct(points.length), "time.end": 0 })).tables;
    check.near(`nodes, N = ${points.length}`, nodes.boiling_point, points, 1e-3, "independent");
    check.near(`weights, N = ${points.length}`, nodes.weight, weights, 1e-5, "independent");
  }
});

validation("droplet-kerosene", "Singer's first test, with the surrogate", async (check) => {
  const times = [0.0034, 0.01, 0.03, 0.05],
    truth = await at("droplet-kerosene", times, { ...DISCRETE, "time.end": 0.07 }),
    column = (runs, read) => runs.slice(0, 4).map(read);
  check.relative("lifetime", truth[4].lifetime, 0.06172, 5e-3, "independent");
  check.relative(
    "R/R0",
    column(truth, (own) => own.diameter / 50e-6),
    [1.09589, 1.08146, 0.82907, 0.47685],
    1e-3,
    "independent",
  );
  for (const [name, values] of Object.entries({
    temperature: [367.722, 399.473, 430.911, 450.618],
    surface_temperature: [377.253, 401.48, 431.524, 450.824],
    mean_boiling_point: [425.864, 426.442, 459.825, 490.471],
  }))
    check.near(
      name,
      column(truth, (own) => own[name]),
      values,
      0.1,
      "independent",
    );
  check.relative(
    "flow",
    column(truth, (own) => NANO * own.molar_flow),
    [-17.056, 15.246, 9.4245, 4.0495],
    5e-3,
    "independent",
  );
  check.relative(
    "isohexane",
    column(truth, (own) => own.fraction[0]),
    [0.26613, 0.2792, 0.13811, 0.09851],
    5e-3,
    "independent",
  );
  check.equal("species that condense at 3.4 ms", truth[0].flow.filter((own) => own < 0).length, 1, "paper");
  check.relative("flow of isohexane then", NANO * truth[0].flow[0], -20.15, 5e-3, "independent");

  for (const [nodes, flows, errors, flowError, delumpedSum] of [
    [2, [-17.634, 17.686, 8.82, 5.13], [2.6e-2, 6.7e-2]],
    [3, [-16.95, 15.076, 9.83, 3.795], [3.8e-3, 2e-2], 0.46, 0.92],
    [4, [-17.048, 15.206, 9.328, 4.146], [7e-4, 5.5e-3], 0.14, 1.03],
  ] as const) {
    const own = await at("droplet-kerosene", times, direct(nodes));
    check.relative(
      `N = ${nodes}, flow`,
      column(own, (one) => NANO * one.molar_flow),
      flows,
      5e-3,
      "independent",
    );
    check.relative(
      `N = ${nodes}, delumping error`,
      [2, 3].map((i) => distance(own[i].fraction, truth[i].fraction)),
      errors,
      0.25,
      "independent",
    );
    if (nodes === 2) continue;
    const error = distance(own[3].flow, truth[3].flow) / sum(truth[3].flow.map(Math.abs));
    check.near(`N = ${nodes}, error of the flows at 0.05 s`, error, flowError, 0.02, "independent");
    check.near(`N = ${nodes}, delumped sum then`, own[3].delumped_sum, delumpedSum, 0.01, "independent");
    if (nodes === 4) continue;
    check.near("N = 3, nodes at 0.05 s", own[3].tables.nodes.boiling_point, [331, 444.28, 511.22], 0.1, "independent");
    check.near("N = 3, weights at 0.05 s", own[3].tables.nodes.weight, [0.094, 0.0156, 0.8904], 1e-3, "independent");
  }

  const [paper] = await at("droplet-kerosene", [], { ...DISCRETE, radius: "paper" });
  check.relative("the paper's radius, R/R0", paper.diameter / 50e-6, 0.82795, 1e-3, "independent");
  check.near("the paper's radius, temperature", paper.temperature, 444.353, 0.1, "independent");
  check.relative("the paper's radius, flow", NANO * paper.molar_flow, 7.871, 5e-3, "independent");
});

validation("droplet-200-species", "Singer's second test", async (check) => {
  const times = [0.01, 0.04, 0.07],
    truth = await at("droplet-200-species", times, { ...DISCRETE, "time.end": 0.1 }),
    column = (runs, read) => runs.slice(0, 3).map(read);
  check.relative(
    "the case's fractions",
    caseFile("droplet-200-species").fuel.fractions,
    syntheticFuel(200).fractions,
    1e-5,
    "exact",
  );
  check.relative("lifetime", truth[3].lifetime, 0.0975, 5e-3, "independent");
  check.relative(
    "R/R0",
    column(truth, (own) => own.diameter / 50e-6),
    [1.02806, 0.82096, 0.55457],
    1e-3,
    "independent",
  );
  check.near(
    "temperature",
    column(truth, (own) => own.temperature),
    [395.996, 464.136, 476.453],
    0.1,
    "independent",
  );
  check.near(
    "mean boiling point",
    column(truth, (own) => own.mean_boiling_point),
    [462.826, 516.451, 532.052],
    0.1,
    "independent",
  );
  check.relative(
    "flow",
    column(truth, (own) => NANO * own.molar_flow),
    [8.399, 4.3155, 2.2546],
    5e-3,
    "independent",
  );
  const condensing = truth[0].boiling_point.filter((_, i) => truth[0].flow[i] < 0);
  check.near("species that condense at 0.01 s", condensing.length, 80, 2, "independent");
  check.above("the lightest of them", condensing[0], 397.5, "independent");

  for (const [nodes, flows, bounds] of [
    [3, [8.5962, 4.1798, 2.3303], [0.02, 0.12, 0.12]],
    [4, [8.3157, 4.4146, 2.1685], [0.04, 0.04, 0.04]],
  ] as const) {
    const own = await at("droplet-200-species", times, direct(nodes));
    check.relative(
      `N = ${nodes}, flow`,
      column(own, (one) => NANO * one.molar_flow),
      flows,
      5e-3,
      "independent",
    );
    for (const [i, time] of times.entries()) {
      const exact = truth[i].flow,
        least = 0.3 * largest(exact.map(Math.abs)),
        errors = exact.map((flow, k) => (Math.abs(flow) > least ? Math.abs(own[i].flow[k] / flow - 1) : 0));
      check.below(`N = ${nodes}, error of the larger flows at ${time} s`, largest(errors), bounds[i], "paper");
    }
  }
});

validation("droplet-cost", "the size of the system", async (check) => {
  for (const count of [50, 100, 200]) {
    const sizeOf = async (set) =>
      (await runCase("droplet-cost", { ...set, fuel: syntheticFuel(count), time: { end: 0.09, dt: 0.01 } })).diagnostics
        .equations;
    const sizes = [];
    for (const nodes of [2, 3, 4])
      for (const delumping of ["after", "step"]) sizes.push(await sizeOf(direct(nodes, { delumping })));
    check.equal(`${count} species, N = 2, 3, 4 in both modes`, sizes, [6, 6, 8, 8, 10, 10], "paper");
  }
  check.equal("50 species, discrete", (await runCase("droplet-cost", DISCRETE)).diagnostics.equations, 52, "paper");
});

validation("droplet-limits", "identities and conservation", async (check) => {
  const [start, dry] = await at("droplet-limits", [0]);
  check.near("dry air, nodes", dry.tables.nodes.boiling_point, start.tables.nodes.boiling_point, 1e-8, "exact");
  check.near("dry air, weights", dry.tables.nodes.weight, [0.030864, 0.681308, 0.287828], 1e-4, "independent");
  const [early, gone] = await at("droplet-limits", [0.02], { ...pure(450), "time.end": 0.06 });
  check.relative("one species, R/R0", early.diameter / 50e-6, 0.92126, 1e-3, "independent");
  check.near("one species, temperature", early.temperature, 424.547, 0.1, "independent");
  check.relative("one species, lifetime", gone.lifetime, 0.04888, 5e-3, "independent");

  const outcome = async (set) => {
    const [own] = await at("droplet-kerosene", [], set);
    return [own.diameter, own.temperature, own.mean_boiling_point, own.molar_flow];
  };
  const three = { fuel: { names: ["iso-C6", "b", "c"], boiling_points: [331, 450, 540], fractions: [0.2, 0.5, 0.3] } };
  check.relative(
    "three species, dqmom against discrete",
    await outcome(three),
    await outcome({ ...three, ...DISCRETE }),
    1e-5,
    "exact",
  );
  for (const nodes of [2, 3])
    check.relative(
      `N = ${nodes}, qmom against dqmom`,
      await outcome({ method: { name: "qmom", nodes } }),
      await outcome(direct(nodes)),
      1e-5,
      "exact",
    );

  const changing = { "gas.vapour": { "iso-C6": "0.3 * exp(-40 * t)" }, "gas.pressure": "5e5 * (1 + 4 * t)" },
    [stepped] = await at("droplet-kerosene", [], changing),
    [after] = await at("droplet-kerosene", [], { ...changing, ...direct(3, { delumping: "after" }) });
  check.below(
    "delumping after the run against step by step",
    largestGap(after.fraction, stepped.fraction),
    1e-12,
    "exact",
  );
  check.near("sum of the weights", sum(stepped.tables.nodes.weight), 1, 1e-10, "exact");

  const simulation = await createSimulation(caseFile("droplet-kerosene", DISCRETE), { threads: 1 }),
    first = simulation.tables.species;
  let lost = first.flow.map(() => 0),
    { flow } = first;
  while (simulation.time < 0.05) {
    const dt = simulation.step(simulation.time < 0.005 ? 1e-5 : 5e-5),
      before = flow;
    ({ flow } = simulation.tables.species);
    lost = lost.map((own, i) => own + (dt * (before[i] + flow[i])) / 2);
  }
  const { moles } = simulation.tables.species;
  check.relative("sum of the species' flows", sum(flow), simulation.diagnostics.molar_flow, 1e-10, "exact");
  check.below(
    "moles lost against the flows' integrals",
    largestGap(
      moles.map((own, i) => own + lost[i]),
      first.moles,
    ) / sum(first.moles),
    1e-4,
    "exact",
  );
  simulation.dispose();
});
