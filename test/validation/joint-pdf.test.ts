// The joint-PDF spray and its single droplet, after Anand and Jenny (2009).
import { describe } from "vitest";
import { caseFile, runCase } from "../support/cases.js";
import { largest, range, sum } from "../support/numbers.js";
import { type Check, fullValidation, validation } from "./check.js";

const mean = (values: ArrayLike<number>) => sum(values) / values.length;

/** Linearly between the two rows where `x` passes a value. */
function between(x: ArrayLike<number>, y: ArrayLike<number>, value: number) {
  const k = Array.from(x).findIndex((own, i) => i > 0 && (own - value) * (x[i - 1] - value) <= 0);
  return y[k - 1] + ((y[k] - y[k - 1]) * (value - x[k - 1])) / (x[k] - x[k - 1]);
}

describe("one droplet", () => {
  /** The time to half its area; the slope of the area from there to a fifth, in mm²/s; and the temperature then. */
  async function lifeOf(id: string, set = {}) {
    const { time, diameter, temperature } = (await runCase(id, set)).history,
      areas = diameter.map((own) => (own / diameter[0]) ** 2),
      [half, fifth] = [0.5, 0.2].map((area) => between(areas, time, area));
    return {
      time,
      areas,
      half,
      slope: (0.3e6 * diameter[0] ** 2) / (fifth - half),
      temperature: between(areas, temperature, 0.2),
    };
  }

  validation("jpdf-nomura-droplet", "both property rules, and the measurements of Nomura et al.", async (check) => {
    const references = {
        film: [
          [2.0815, 0.09653, 322.02],
          [1.4954, 0.13774, 329.16],
          [1.1501, 0.18124, 334.44],
          [0.938, 0.22321, 338.26],
        ],
        ambient: [
          [1.5224, 0.14361, 336.78],
          [0.9756, 0.23764, 348.68],
          [0.676, 0.3547, 356.89],
          [0.5058, 0.48083, 361.87],
        ],
      },
      lives = {};
    for (const [method, rows] of Object.entries(references)) {
      const found = (lives[method] = []);
      for (const temperature of [471, 555, 648, 741])
        found.push(await lifeOf("jpdf-nomura-droplet", { method, "gas.temperature": temperature }));
      check.relative(
        `t50 and K, ${method}`,
        found.flatMap(({ half, slope }) => [half, slope]),
        rows.flatMap((row) => row.slice(0, 2)),
        0.005,
        "independent",
      );
      check.near(
        `T20, ${method}`,
        found.map(({ temperature }) => temperature),
        rows.map((row) => row[2]),
        0.2,
        "independent",
      );
    }
    const { reduced_time, reduced_area } = caseFile("jpdf-nomura-droplet").measured,
      { time, areas } = lives.ambient[0];
    check.near(
      "ambient against the points measured at 471 K",
      reduced_time.map((own) => between(time, areas, own * 0.36e-6)),
      reduced_area,
      0.04,
      "paper",
    );
    check.below("K of film at 741 K, against the measured", lives.film[3].slope, 0.397, "paper");
    check.above("K of ambient at 741 K, against the measured", lives.ambient[3].slope, 0.397, "paper");
  });

  validation("jpdf-convective-droplet", "the film's numbers, and the life with and without slip", async (check) => {
    const { diagnostics, tables } = await runCase("jpdf-convective-droplet", { "time.end": 0 }),
      first = [diagnostics.mass_flow, tables.film.mass_spalding[0], tables.film.heat_spalding[0]],
      { half, slope, temperature } = await lifeOf("jpdf-convective-droplet"),
      still = await lifeOf("jpdf-convective-droplet", { "gas.slip": 0 });
    check.relative("mass flow, B_M and B_T at the start", first, [2.18801e-9, 0.266333, 0.238743], 1e-4, "independent");
    check.relative(
      "t50, K, and t50 without slip",
      [half, slope, still.half],
      [0.026261, 0.042588, 0.050218],
      0.005,
      "independent",
    );
    check.near("T20", temperature, 300.63, 0.2, "independent");
  });
});

describe("homogeneous turbulence", () => {
  /** The mean of something over the rows of the history after a time. */
  const averageOf =
    ({ history }, from: number) =>
    (value) =>
      mean(
        range(history.time.length)
          .filter((k) => history.time[k] > from)
          .map((k) => value((name: string) => history[name][k])),
      );

  validation("jpdf-homogeneous-decay", "k and the frequency's law", async (check) => {
    const { diagnostics: own } = await runCase("jpdf-homogeneous-decay");
    check.relative("mean frequency", own.gas_mean_frequency, 0.35714, 0.02, "exact");
    check.relative("k", own.gas_k, 0.31854, 0.04, "exact");
    check.relative("conditional mean over the mean", own.gas_frequency / own.gas_mean_frequency, 1, 0.02, "exact");
    check.relative(
      "variance of the frequency over its mean squared",
      own.gas_frequency_variance / own.gas_mean_frequency ** 2,
      0.25,
      0.06,
      "exact",
    );
  });

  validation("jpdf-homogeneous-shear", "the equilibrium", async (check) => {
    const average = averageOf(await runCase("jpdf-homogeneous-shear"), 10);
    const found = [
      average((at) => (-3.47 * at("gas_covariance_xy")) / (at("gas_k") * at("gas_frequency"))),
      average((at) => 3.47 / at("gas_frequency")),
      average((at) => at("gas_variance_x") / (2 * at("gas_k")) - 1 / 3),
      average((at) => at("gas_covariance_xy") / (2 * at("gas_k"))),
    ];
    check.relative("P/(k Ω), S/Ω, b11 and b12", found, [1.2857, 3.4708, 0.19324, -0.18522], 0.02, "exact");
  });

  async function seenVelocity(check: Check, common = {}) {
    const setUps = [
      [
        "held in a stream",
        { "gas.velocity": 5, gravity: [0], "drag.time": 1e100 },
        [-0.084, 0],
        [0.628, 0.611],
        "independent",
      ],
      ["settling", {}, [0.087, 1.068], [0.551, 0.534, 0.124, 0.121], "independent"],
      [
        "settling, without decorrelation",
        { "spray.decorrelation": false },
        [0, 0.981],
        [0.506, 0.506, 0.1646, 0.1646],
        "exact",
      ],
    ] as const;
    for (const [name, set, means, variances, origin] of setUps) {
      const average = averageOf(await runCase("jpdf-seen-velocity", { ...set, ...common }), 1),
        of = (...names: string[]) => names.map((own) => average((at) => at(own)));
      check.near(`means of u_s and Up, ${name}`, of("seen_fluctuation_x", "droplet_velocity_x"), means, 0.012, origin);
      const found = of("seen_variance_x", "seen_variance_y", "droplet_variance_x", "droplet_variance_y");
      check.relative(`variances along and across, ${name}`, found.slice(0, variances.length), variances, 0.03, origin);
    }
  }
  validation("jpdf-seen-velocity", "means and variances, of 3000 droplets", (check) =>
    seenVelocity(check, { "spray.parcels": 3000 }),
  );
  fullValidation("jpdf-seen-velocity", "means and variances", (check) => seenVelocity(check));
});

const MEDIUM = { "mesh.cells": [40, 30], "parameters.iterations": 3000, "averages.memory": 200 };
const FINE = { "mesh.cells": [70, 50], "parameters.iterations": 4000, "averages.memory": 300 };

/** A column of the profiles at one section. */
const profile = ({ tables: { profiles } }, name: string, x: number) =>
  profiles[name].filter((_, row) => profiles.x[row] === x);
const onAxis = (result, x: number) => profile(result, "gas_velocity_x", x)[0];

function checkConsistency(check: Check, { diagnostics, tables: { sections }, grid }, perCell = 20) {
  // The integral of the inlet's U^2 over its area, times the density.
  const inletMomentum = 0.946 * 18 * 18 * (72 / 91) * 2 * Math.PI * 0.026 * 0.012,
    momenta = sections.gas_momentum_flow;
  check.near(
    "flow of momentum, over the inlet's",
    momenta.map((own) => (own - momenta[0]) / inletMomentum),
    momenta.map(() => 0),
    0.05,
    "exact",
  );
  check.below("rms error of the particles' density", diagnostics.density_error, 0.08, "independent");
  check.below("rms of the mean fluctuation over the root of k", diagnostics.velocity_error, 0.06, "independent");
  check.relative("gas particles", diagnostics.gas_particles, perCell * grid.cells[0], 0.1, "exact");
}

describe("the annular jet", () => {
  function checkFlow(check: Check, result) {
    const flows = result.tables.sections.gas_flow;
    check.relative("inflow", result.diagnostics.gas_in, 28.6e-3, 0.002, "exact");
    check.relative(
      "mass flow through each section",
      flows,
      flows.map(() => result.diagnostics.gas_in),
      1e-6,
      "exact",
    );
    checkConsistency(check, result);
  }

  validation("jpdf-annular-jet", "the particles are consistent with the mean flow", async (check) =>
    checkFlow(check, await runCase("jpdf-annular-jet")),
  );

  for (const [name, set, bubble, back, axis, fastest, wall, k] of [
    ["40 × 30", MEDIUM, 42, -7.7, [10.5, 12.3, 13.0], 15.1, -1.4, 6.7],
    ["70 × 50", FINE, 47, -7.9, [10.5, 12.7, 13.4], 15.2, -1.43, 7.0],
  ] as const)
    fullValidation("jpdf-annular-jet", `on ${name} cells`, async (check) => {
      const result = await runCase("jpdf-annular-jet", set),
        columns = range(set["mesh.cells"][0]).slice(3),
        along = [(i) => result.fields.gas_velocity_x[i], (i) => 1e3 * result.grid.polygons.centres[2 * i]].map(
          (value) => columns.map(value),
        );
      checkFlow(check, result);
      check.near("end of the bubble, mm", between(along[0], along[1], 0), bubble, 8, "independent");
      check.relative("U on the axis at 25 mm", onAxis(result, 0.025), back, 0.25, "independent");
      check.relative(
        "U on the axis at 100, 200 and 300 mm",
        [0.1, 0.2, 0.3].map((x) => onAxis(result, x)),
        axis,
        0.08,
        "independent",
      );
      check.relative(
        "largest U at 200 mm",
        largest(profile(result, "gas_velocity_x", 0.2)),
        fastest,
        0.05,
        "independent",
      );
      check.relative(
        "U beside the wall at 300 mm",
        profile(result, "gas_velocity_x", 0.3).at(-1),
        wall,
        0.2,
        "independent",
      );
      check.relative("largest k at 200 mm", largest(profile(result, "gas_k", 0.2)), k, 0.2, "independent");
    });

  fullValidation("jpdf-annular-jet", "the sensitivity to C_ω1", async (check) => {
    const found = [];
    for (const constant of [0.7, 0.56])
      found.push(onAxis(await runCase("jpdf-annular-jet", { ...MEDIUM, "constants.c_omega1": constant }), 0.4));
    check.relative("U on the axis at 400 mm, with 0.7 and 0.56", found, [12.4, 8.2], 0.08, "independent");
  });
});

describe("the spray", () => {
  function checkSpray(check: Check, result, slack: number, velocityTolerance: number, perCell?: number) {
    const { sections } = result.tables,
      { liquid_in, liquid_evaporated, liquid_escaped, gas_in } = result.diagnostics;
    check.relative(
      "liquid flow over the injected",
      sections.liquid_flow.map((flow) => flow / 0.44e-3),
      [0.609, 0.514, 0.42, 0.295, 0.204, 0.131],
      0.1 * slack,
      "independent",
    );
    check.relative(
      "axial velocity",
      sections.droplet_velocity_x,
      [7.85, 12.0, 12.9, 13.1, 12.3, 11.0],
      velocityTolerance,
      "independent",
    );
    check.relative(
      "diameter, µm",
      sections.droplet_diameter.map((size) => 1e6 * size),
      [44.5, 44.3, 44.2, 43.1, 42.1, 41.0],
      0.05 * slack,
      "independent",
    );
    check.relative(
      "radius, mm",
      sections.droplet_radius.map((radius) => 1e3 * radius),
      [19.4, 19.1, 16.0, 16.0, 18.3, 21.7],
      0.12 * slack,
      "independent",
    );
    check.near(
      "temperature",
      sections.droplet_temperature,
      [304.7, 301.5, 301.0, 301.1, 301.0, 300.9],
      1.5 * slack,
      "independent",
    );
    check.relative("evaporated and escaped liquid", liquid_evaporated + liquid_escaped, liquid_in, 0.01, "exact");
    const gained = sections.gas_flow.map((flow, k) => flow - gas_in + sections.liquid_flow[k]);
    check.relative(
      "liquid, and what the gas has gained, through each section",
      gained,
      gained.map(() => liquid_in),
      0.02,
      "exact",
    );
    checkConsistency(check, result, perCell);
  }

  // The velocity at 50 mm, just behind the bubble, needs cells: it is 10.5 m/s on 20 × 20, 11.1 on 40 × 30 and 11.5 on 70 × 50.
  validation("jpdf-evaporating-spray", "flow, velocity, size, radius and temperature of the droplets", async (check) =>
    checkSpray(check, await runCase("jpdf-evaporating-spray"), 1.5, 0.15),
  );

  fullValidation(
    "jpdf-evaporating-spray",
    "on 100 × 70 cells, with 30 particles of each kind in a cell",
    async (check) => {
      const result = await runCase("jpdf-evaporating-spray", {}, { full: true });
      checkSpray(check, result, 1, 0.08, 30);
      check.relative("parcels", result.diagnostics.parcels, 30 * 7000, 0.15, "paper");
    },
  );

  fullValidation("jpdf-evaporating-spray", "the coupling, and the vapour's way out", async (check) => {
    const spray = (set) => runCase("jpdf-evaporating-spray", { ...MEDIUM, "spray.parcels": 50, ...set }),
      loaded = await spray({}),
      light = await spray({ "spray.mass_flow": 1e-9 }),
      massOnly = await spray({ "spray.momentum_source": false });
    check.above("drop of U on the axis at 50 mm", onAxis(light, 0.05) - onAxis(loaded, 0.05), 1.5, "independent");
    const [own, other] = [loaded, light].map(({ tables }) => tables.sections.droplet_velocity_x.slice(1));
    check.relative("the droplets' velocity from 50 mm on, against a light spray's", own, other, 0.06, "paper");
    check.relative(
      "the same without the momentum source",
      massOnly.tables.sections.droplet_velocity_x.slice(1),
      own,
      0.06,
      "paper",
    );
    const { diagnostics } = await spray({
      "parameters.iterations": 16000,
      "averages.start": 9000,
      "spray.start": 600,
      "spray.parcels": 20,
    });
    check.relative(
      "vapour that leaves, in a long run",
      diagnostics.vapour_out,
      diagnostics.liquid_evaporated,
      0.05,
      "exact",
    );
  });
});

describe("the errors of the spray", () => {
  const PROBES = [
    [0.1, 0.06],
    [0.2, 0.04],
    [0.4, 0.02],
  ];
  const probe = (result, name: string, [x, y]: number[]) =>
    between(profile(result, "y", x), profile(result, name, x), y);
  const meansAt = (result, place: number[]) =>
    ["droplet_velocity_x_by_mass", "droplet_diameter_by_mass"].map((name) => probe(result, name, place));

  validation("jpdf-convergence", "a short run has samples at the probes", async (check) => {
    const result = await runCase("jpdf-convergence", { "parameters.iterations": 500 });
    check.above(
      "samples at the second and third probe",
      Math.min(...PROBES.slice(1).map((place) => probe(result, "droplet_samples", place))),
      100,
      "independent",
    );
    check.between("mean axial velocity at the third", meansAt(result, PROBES[2])[0], 5, 15, "independent");
  });

  /** The value that a line through the points has at 0. */
  function intercept(x: number[], y: number[]) {
    const [a, b] = [mean(x), mean(y)];
    return b - (a * sum(x.map((own, k) => (own - a) * (y[k] - b)))) / sum(x.map((own) => (own - a) ** 2));
  }

  /** Fits each quantity at the two well-sampled probes against `sizes`, and holds the last run to the line's limit. */
  function checkLimit(check: Check, name: string, sizes: number[], results, tolerance: number) {
    const names = ["velocity_x", "rms_x", "rms_y", "diameter"].map((own) => `droplet_${own}_by_mass`),
      series = PROBES.slice(1).flatMap((place) =>
        names.map((own) => results.map((result) => probe(result, own, place))),
      );
    check.relative(
      `the finest run against the limit of ${name}`,
      series.map((values) => values.at(-1)),
      series.map((values) => intercept(sizes, values)),
      tolerance,
      "paper",
    );
    for (const [k, place] of PROBES.entries())
      check.above(
        `samples at probe ${k + 1}, finest ${name}`,
        probe(results.at(-1), "droplet_samples", place),
        k ? 1000 : 0,
        "independent",
      );
  }

  async function runs(sets) {
    const results = [];
    for (const set of sets) results.push(await runCase("jpdf-convergence", set, { full: true }));
    return results;
  }

  fullValidation("jpdf-convergence", "against the particles in a cell", async (check) => {
    const counts = [10, 20, 40, 80],
      results = await runs(counts.map((count) => ({ "gas.per_cell": count, "spray.parcels": 5 * count })));
    check.relative(
      "U on the axis at 200 mm, 10 against 20",
      onAxis(results[0], 0.2),
      onAxis(results[1], 0.2),
      0.03,
      "independent",
    );
    const [few, many] = [results[1], results[3]].map((result) =>
      PROBES.slice(1).flatMap((place) => meansAt(result, place)),
    );
    check.relative("mean velocity and diameter at probes 2 and 3, 20 against 80", few, many, 0.05, "paper");
    checkLimit(
      check,
      "1/N",
      counts.map((count) => 1 / count),
      results,
      0.05,
    );
  });

  fullValidation("jpdf-convergence", "against the memory of the averages", async (check) => {
    const memories = [25, 100, 400];
    checkLimit(
      check,
      "1/K",
      memories.map((memory) => 1 / memory),
      await runs(memories.map((memory) => ({ "averages.memory": memory }))),
      0.05,
    );
  });

  fullValidation("jpdf-convergence", "against the cells", async (check) => {
    const meshes = [
        [40, 30],
        [70, 50],
        [100, 70],
      ],
      results = await runs(meshes.map((cells) => ({ "mesh.cells": cells, "parameters.iterations": 4000 })));
    checkLimit(
      check,
      "1/cells",
      meshes.map(([nx, ny]) => 1 / (nx * ny)),
      results,
      0.05,
    );
  });
});
