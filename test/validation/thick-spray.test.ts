// Benjelloun, Desvillettes, Ghidaglia and Nielsen (2012), in a stand-in pipe. The references solve the steady equations
// without collisions, as ordinary differential equations.
import { runCase } from "../support/cases.js";
import { centres, range, sum } from "../support/numbers.js";
import { fullValidation, validation } from "./check.js";

/** The pressure at 2, 10 and 18 m, the volume fraction at 10 m, and the drops' velocity at 10 and 18 m. */
const STEADY = {
  0: [79946, 79970, 79994, 0.03142, 250, 249.99],
  0.3: [79961, 79956, 79994, 0.0329, 238.71, 249.99],
  0.6: [79976, 79886, 79994, 0.03811, 206.1, 249.99],
  0.9: [79991, 79703, 79994, 0.05065, 155.06, 249.99],
  1.2: [80014, 79106, 79994, 0.08716, 90.11, 249.99],
  1.3: [80028, 78521, 79994, 0.11842, 66.32, 249.99],
  1.4: [80064, 76918, 79994, 0.18776, 41.83, 249.99],
};
const DRAGGED = {
  0: [69601, 74141, 78813, 0.03149, 249.43, 248.95],
  0.6: [70157, 74321, 78813, 0.03819, 205.65, 248.85],
};

function meanOver(result, name: string, from: number, to: number) {
  const values = centres(result).flatMap((x, cell) => (from < x && x < to ? [result.fields[name][cell]] : []));
  return sum(values) / values.length;
}

function checkBudgets(check, { diagnostics: end, history }) {
  const given = history.gas_mass[0] + end.gas_mass_in;
  check.relative("gas present and gone", end.gas_mass + end.gas_mass_out, given, 1e-12, "exact");
  check.equal("parcels present and gone", end.parcels + end.parcels_out, end.parcels_in, "exact");
  check.relative("their mass", end.mass + end.mass_out, end.mass_in, 1e-10, "exact");
}

function checkSteady(check, result, row: number[], speedTolerance = 0.003) {
  const around = (name: string, x: number) => meanOver(result, `average_${name}`, x - 0.5, x + 0.5);
  check.near("pressure at 2 m", around("gas_pressure", 2), row[0], 350, "exact");
  check.near(
    "pressure at 10 and 18 m",
    [10, 18].map((x) => around("gas_pressure", x)),
    row.slice(1, 3),
    150,
    "exact",
  );
  check.relative("volume fraction at 10 m", around("volume_fraction", 10), row[3], 0.02, "exact");
  check.relative(
    "drops' velocity at 10 and 18 m",
    [10, 18].map((x) => around("velocity_x", x)),
    row.slice(4),
    speedTolerance,
    "exact",
  );
  checkBudgets(check, result);
}

for (const [kind, full] of [
  [validation, false],
  [fullValidation, true],
] as const) {
  kind("thick-gentle-pipe", "a slope of 0.6 rad", async (check) => {
    checkSteady(check, await runCase("thick-gentle-pipe", { output: {} }, { full }), STEADY[0.6]);
  });

  kind("thick-steep-pipe", "a slope of 1.3 rad, with collisions", async (check) => {
    const result = await runCase("thick-steep-pipe", { output: {} }, { full });
    checkSteady(check, result, STEADY[1.3], 0.005);
    if (!full) check.relative("collisions", result.diagnostics.collisions, 9e5, 0.15, "independent");
  });
}

validation("thick-steep-pipe", "without collisions", async (check) => {
  checkSteady(check, await runCase("thick-steep-pipe", { collisions: "none", output: {} }), STEADY[1.3]);
});

validation("thick-steep-pipe", "the direct form of the pressure, with implicit drag and free steps", async (check) => {
  const set = { scheme: { pressure: "direct" }, time: { end: 0.9 }, collisions: "none", output: {} };
  checkSteady(check, await runCase("thick-steep-pipe", set), STEADY[1.3]);
});

async function checkSweep(check, angles: number[]) {
  const peaks = [];
  for (const angle of angles) {
    const result = await runCase("thick-angle-sweep", { "parameters.angle": angle }),
      named = new Proxy(check, {
        get:
          (own, kind) =>
          (metric, ...rest) =>
            own[kind](`${angle} rad: ${metric}`, ...rest),
      });
    checkSteady(named, result, STEADY[angle]);
    named.between("peak of the mean pressure", result.diagnostics.max_average_gas_pressure, 79950, 80450, "exact");
    peaks.push(result.diagnostics.max_average_volume_fraction);
  }
  check.above(
    "least rise of the peak volume fraction",
    Math.min(...peaks.slice(1).map((peak, k) => peak - peaks[k])),
    0,
    "paper",
  );
}

validation("thick-angle-sweep", "two slopes", (check) => checkSweep(check, [0.6, 1.4]));
fullValidation("thick-angle-sweep", "seven slopes, on 200 cells", (check) =>
  checkSweep(check, [0, 0.3, 0.6, 0.9, 1.2, 1.3, 1.4]),
);

validation("thick-drag", "a level pipe, with implicit drag", async (check) => {
  checkSteady(check, await runCase("thick-drag", { "parameters.angle": 0, "scheme.drag": "implicit" }), DRAGGED[0]);
});

validation("thick-drag", "a slope of 0.6 rad", async (check) => {
  checkSteady(check, await runCase("thick-drag"), DRAGGED[0.6]);
});

validation("thick-gas-only", "steady flow", async (check) => {
  const alone = (angle: number) =>
      runCase("thick-angle-sweep", { "parameters.angle": angle, injectors: [], "time.end": 2 }),
    level = await alone(0),
    steep = await alone(1.3);
  check.near("pressure", level.fields.gas_pressure, Array(200).fill(8e4), 1, "exact");
  check.near("mass flux", level.fields.gas_mass_flux, Array(200).fill(100), 0.01, "exact");
  const heads = [2, 10].map((x) => meanOver(steep, "gas_pressure", x - 0.5, x + 0.5));
  check.near("pressure at 2 and 10 m on a slope", heads, [80048, 80024], 2, "exact");
  checkBudgets(check, steep);
});

validation("thick-gas-only", "a Riemann problem", async (check) => {
  const result = await runCase("thick-gas-only"),
    shock = centres(result)[result.fields.gas_density.findLastIndex((density) => density > (1 + 1.4294) / 2)] + 0.02;
  check.relative("middle density", meanOver(result, "gas_density", 9, 13), 1.4294, 2e-3, "exact");
  check.relative("middle velocity", meanOver(result, "gas_velocity_x", 9, 13), 139.626, 2e-3, "exact");
  check.near("place of the shock", shock, 16.972, 0.08, "exact");
});

validation("thick-collisions", "the rate of equal spheres", async (check) => {
  const [count, deviation, volume, end] = [4e4, 2, 100 * Math.PI * 0.25 ** 2, 0.5],
    expected =
      ((count / volume) ** 2 * Math.PI * 0.02 ** 2 * ((4 * deviation) / Math.sqrt(Math.PI)) * volume * end) / 2;
  for (const [weight, cells] of [
    [1, 1],
    [0.5, 1],
    [1, 200],
  ]) {
    const { diagnostics } = await runCase("thick-collisions", {
      injectors: [{ count, length: 100, variance: deviation ** 2, sizes: 0.02 }],
      "parcels.weight": weight,
      "mesh.cells": [cells],
      time: { end, max_dt: 0.01 },
    });
    check.relative(
      `collisions, weight ${weight}, ${cells} cells`,
      weight * diagnostics.collisions,
      expected,
      0.02,
      "exact",
    );
    check.above("those that were counted", diagnostics.collisions, 1e5, "exact");
  }
});

validation("thick-collisions", "two beams of unequal spheres", async (check) => {
  const { particles, diagnostics, history } = await runCase("thick-collisions"),
    variances = (diameter: number) => {
      const own = range(diagnostics.parcels).filter((i) => particles.diameter[i] === diameter);
      return ["x", "y", "z"].map((axis) => sum(own.map((i) => particles[`velocity_${axis}`][i] ** 2)) / own.length);
    },
    momenta = ["x", "y", "z"].map((axis) =>
      sum(particles[`velocity_${axis}`].map((v, i) => v * (particles.diameter[i] / 0.02) ** 3)),
    );
  check.above("collisions of each sphere", (2 * diagnostics.collisions) / diagnostics.parcels, 50, "exact");
  check.relative("energy", diagnostics.energy, history.energy[0], 1e-12, "exact");
  check.below("momentum over that of a beam", Math.hypot(...momenta) / 8e4, 1e-12, "exact");
  // The energy of a pair, 1 · 8² + 8 · 1², is shared by its six components.
  check.relative("variances of the small spheres", variances(0.02), [12, 12, 12], 0.05, "exact");
  check.relative("variances of the large", variances(0.04), [1.5, 1.5, 1.5], 0.05, "exact");
});
