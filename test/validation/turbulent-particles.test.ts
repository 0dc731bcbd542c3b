// Langevin particles and the hybrid method, after Dorogan (2012).
import { run } from "spume";
import { describe } from "vitest";
import { THREADS, runCase } from "../support/cases.js";
import { centres, range, sum } from "../support/numbers.js";
import { normalsOf, philox } from "../support/philox.js";
import { type Check, fullValidation, validation } from "./check.js";

const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const deviation = (values: number[]) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

/** The diagnostics at some times. */
async function diagnosticsAt(id: string, times: number[], set = {}) {
  const found = [];
  await runCase(
    id,
    { ...set, "output.times": times },
    { onSnapshot: ({ diagnostics }) => void found.push(diagnostics) },
  );
  return found;
}

describe("the exponential scheme", () => {
  validation("hybrid-langevin-step", "the covariances of one step", async (check) => {
    const hex = (words: number[]) => words.map((word) => word.toString(16).padStart(8, "0")).join(" "),
      ones = 0xffffffff;
    check.equal(
      "Philox4x32-10 of zeros",
      hex(philox([0, 0, 0, 0], [0, 0])),
      "6627e8d5 e169c58d bc57ac4c 9b00dbd8",
      "paper",
    );
    check.equal(
      "Philox4x32-10 of ones",
      hex(philox([ones, ones, ones, ones], [ones, ones])),
      "408f276d 41c83b0e a20bc7c6 6d5451fd",
      "paper",
    );

    // A step from rest is a matrix times a particle's three normal numbers, so three particles give the matrix.
    const [a, b, c] = range(3).map((item) => normalsOf(1, item).slice(0, 3)),
      cross = (p, q) => range(3).map((i) => p[(i + 1) % 3] * q[(i + 2) % 3] - p[(i + 2) % 3] * q[(i + 1) % 3]),
      dot = (p, q) => sum(p.map((value, i) => value * q[i])),
      duals = [cross(b, c), cross(c, a), cross(a, b)],
      rowOf = (values) => range(3).map((k) => sum(duals.map((dual, i) => values[i] * dual[k])) / dot(a, duals[0]));
    const rows = [
      [
        1e-3,
        0.2,
        0.1,
        [9.950166251e-4, 3.296061514e-8, 4.958526136e-15, 4.958530575e-6, 1.654218594e-9, 1.237567449e-11],
      ],
      [
        0.05,
        0.1,
        0.1,
        [3.160602794e-2, 2.007534927e-3, 9.094860739e-7, 6.606027941e-3, 1.134878146e-4, 4.068381749e-5],
      ],
    ] as const;
    for (const [dt, time, drag, expected] of rows) {
      const set = {
          time: { end: dt, dt },
          "langevin.time": time,
          "langevin.diffusion": 1,
          "drag.time": drag,
          "particles.count": 3,
        },
        { particles } = await runCase("hybrid-point-source", set),
        [s, p, x] = [particles.seen_velocity_x, particles.velocity_x, particles.x].map(rowOf);
      const found = [dot(s, s), dot(p, p), dot(x, x), dot(s, p), dot(s, x), dot(p, x)];
      check.relative(`covariances, dt = ${dt}, T = ${time}, τ = ${drag}`, found, expected, 1e-8, "exact");
    }
  });

  const SOURCES = {
    "hybrid-point-source": [
      [6.321206, 1.145059, 2.259233e-3, 2.284147],
      [10, 6.666667, 14.33333, 6.666667],
    ],
    "hybrid-point-source-tracer": [
      [4.323324, 4.322688, 1.680513e-2, 4.322756],
      [5, 4.9995, 3.84999, 4.9995],
    ],
    "hybrid-point-source-white-noise": [
      [5, 4.322688e-4, 1.680513e-6],
      [5, 4.9995e-4, 3.84999e-4],
    ],
  };
  for (const [id, references] of Object.entries(SOURCES))
    validation(id, "the second moments, in short steps and in long ones", async (check) => {
      for (const dt of [1e-3, 0.1])
        for (const [k, own] of (await diagnosticsAt(id, [0.1, 4], { "time.dt": dt })).entries()) {
          const when = `t = ${[0.1, 4][k]}, dt = ${dt}`,
            [covariance] = references[k].slice(3);
          check.relative(
            `variances of Us, Up and x, ${when}`,
            [own.seen_variance_x, own.variance_x, own.spread_x],
            references[k].slice(0, 3),
            0.06,
            "exact",
          );
          if (covariance)
            check.relative(`covariance of Us and Up, ${when}`, own.seen_covariance_x, covariance, 0.07, "exact");
        }
    });

  async function statisticalError(check: Check, full: boolean) {
    const errors = [];
    for (const count of [100, 1000, 10000]) {
      // The particles are independent, so one run holds all the repeats.
      const { particles } = await runCase("hybrid-statistical-error", { "particles.count": 200 * count }, { full }),
        repeats = range(200).map((repeat) => {
          const velocities = [particles.seen_velocity_x, particles.velocity_x].map((all) =>
            all.subarray(repeat * count, (repeat + 1) * count),
          );
          return [...velocities, ...velocities.map((own) => own.map((value) => value * value))].map(mean);
        });
      errors.push(range(4).map((k) => deviation(repeats.map((repeat) => repeat[k]))));
      const expected = [Math.sqrt(10), Math.sqrt(20 / 3), Math.SQRT2 * 10, (Math.SQRT2 * 20) / 3].map(
        (one) => one / Math.sqrt(count),
      );
      check.relative(
        `deviations of the means of Us, Up and their squares, N = ${count}`,
        errors.at(-1),
        expected,
        0.2,
        "exact",
      );
    }
    const slopes = range(4).map((k) => Math.log10(errors[2][k] / errors[0][k]) / 2);
    check.near("slopes against N", slopes, [-0.5, -0.5, -0.5, -0.5], 0.06, "exact");
  }
  validation("hybrid-statistical-error", "the error of a mean over 200 repeats", (check) =>
    statisticalError(check, false),
  );
  fullValidation("hybrid-statistical-error", "the error of a mean over 200 repeats", (check) =>
    statisticalError(check, true),
  );

  validation("hybrid-convection", "first order with coefficients that change", async (check) => {
    const errors = [];
    for (const dt of [1e-2, 1e-3, 1e-4]) {
      const { diagnostics } = await runCase("hybrid-convection", { "time.dt": dt });
      errors.push([diagnostics.velocity_x - 0.3478413262, diagnostics.seen_velocity_x - 0.1868727059]);
    }
    check.relative("errors of Up and Us, dt = 1e-3", errors[1], [-3.696e-4, -9.941e-5], 0.02, "independent");
    check.near(
      "orders",
      range(2).map((k) => Math.log10(errors[0][k] / errors[2][k]) / 2),
      [1, 1],
      0.03,
      "paper",
    );
  });
});

describe("the full model", () => {
  /** The particles at t = 1, 1.1 ... 3. */
  async function settling(set = {}) {
    const found = [],
      output = { times: range(21).map((k) => 1 + k / 10) };
    await runCase(
      "hybrid-crossing-trajectories",
      { ...set, output },
      { onSnapshot: ({ particles }) => void found.push(particles) },
    );
    return found;
  }
  const along = (x, y, [a, b]: number[]) => Array.from(x, (value: number, i) => a * value + b * y[i]);
  const DIRECTIONS = [
    [0.6, -0.8],
    [0.8, 0.6],
  ];
  const variances = (found, name: string) =>
    DIRECTIONS.map((direction) =>
      mean(found.map((own) => deviation(along(own[`${name}x`], own[`${name}y`], direction)) ** 2)),
    );

  validation("hybrid-crossing-trajectories", "Csanady's time scales along gravity and across it", async (check) => {
    const found = await settling(),
      [first, last] = [found.slice(0, 1), found.slice(-1)].map((own) => variances(own, ""));
    check.relative("variances of Us", variances(found, "seen_velocity_"), [0.0363608, 0.0380746], 0.02, "exact");
    check.relative("variances of Up", variances(found, "velocity_"), [0.0153167, 0.0105856], 0.02, "exact");
    check.relative(
      "growth of the variances of x",
      range(2).map((k) => (last[k] - first[k]) / 2),
      [2.64648e-3, 1.46621e-3],
      0.06,
      "exact",
    );
    check.relative(
      "settling speed",
      mean(found.map((own) => mean(along(own.velocity_x, own.velocity_y, DIRECTIONS[0])))),
      0.4905,
      0.01,
      "exact",
    );
  });

  validation("hybrid-crossing-trajectories", "the same with the slip from the finite volumes", async (check) => {
    const boundaries = { xmin: "periodic", xmax: "periodic", ymin: "periodic", ymax: "periodic" },
      found = await settling({ method: "hybrid", boundaries, "particles.count": 1e4 });
    check.relative("variances of Us", variances(found, "seen_velocity_"), [0.0363608, 0.0380746], 0.02, "exact");
    check.relative("variances of Up", variances(found, "velocity_"), [0.0153167, 0.0105856], 0.02, "exact");
  });

  validation("hybrid-crossing-trajectories", "without a mean slip it is the simple model", async (check) => {
    // The scheme is exact here, so long steps lose nothing.
    for (const [name, langevin] of [
      ["simple model", "simple"],
      ["mean velocity from outside", { mean_velocity: [0, 0] }],
    ])
      check.relative(
        `variances of Us, ${name}`,
        variances(await settling({ langevin, "time.dt": 0.05 }), "seen_velocity_"),
        [0.030361, 0.030361],
        0.02,
        "exact",
      );
  });

  validation(
    "hybrid-crossing-trajectories",
    "the mean gradient keeps the seen velocity with the gas",
    async (check) => {
      const set = {
          "gas.velocity": ["2 * y", 0],
          gravity: [0, -9.81],
          "scheme.projection": "linear",
          "mesh.x": [-9, 9],
          "time.dt": 1e-3,
          "particles.count": 5000,
        },
        lag = (found) => mean(found.map((own) => mean(along(own.seen_velocity_x, own.y, [1, -2]))));
      check.near("mean of Us - 2y", lag(await settling(set)), 0, 0.004, "exact");
      check.above(
        "the same with the simple model",
        lag(await settling({ ...set, langevin: "simple", "time.dt": 0.01 })),
        0.02,
        "exact",
      );
    },
  );
});

describe("the wall jet", () => {
  /** Sums over the two columns beside each x, weighted by the time-averaged density. */
  function sections(result, prefix = "average_", places = [0.25, 0.5, 0.75]) {
    const [nx, ny] = result.grid.cells,
      { fields } = result,
      y = centres(result, 1),
      density = fields[`${prefix}density`],
      u = fields[`${prefix}velocity_x`];
    const found = places.map((x) => {
      const cells = range(2 * ny)
          .map((k) => Math.round(x * nx) - (k % 2) + nx * (k >> 1))
          .filter((cell) => density[cell] > 0),
        total = (value) => sum(cells.map((cell) => density[cell] * value(cell))),
        flux = total((cell) => u[cell]);
      return {
        flux: (flux * 0.1) / ny / (result.diagnostics.mass_in / result.time),
        outer: total((cell) => (y[Math.floor(cell / nx)] > 0.05 ? u[cell] : 0)) / flux,
        velocity: flux / total(() => 1),
        stress: total((cell) => fields.average_variance_y[cell]) / total(() => 1),
      };
    });
    return (name: string) => found.map((own) => own[name]);
  }

  function checkParticles(check: Check, result, [outer, velocity, stress]: number[][]) {
    const own = sections(result);
    check.relative("axial flux over the injected", own("flux"), [1, 1, 1], 0.01, "exact");
    check.near("outer share", own("outer"), outer, 0.012, "independent");
    check.near("mean Up", own("velocity"), velocity, 0.007, "independent");
    check.relative("R_yy", own("stress"), stress, 0.05, "independent");
  }

  function checkCopies(check: Check, result, mismatch = 0.07) {
    check.relative(
      "axial flux of the volumes over the injected",
      sections(result, "average_eulerian_")("flux"),
      [1, 1, 1],
      0.01,
      "exact",
    );
    check.below(
      "mismatch of the two averaged densities",
      result.diagnostics.average_density_mismatch,
      mismatch,
      "independent",
    );
  }

  let usual;
  const usualJet = () => (usual ??= runCase("hybrid-wall-jet"));

  validation("hybrid-wall-jet", "the spreading of both copies", async (check) => {
    const result = await usualJet();
    checkParticles(check, result, [
      [0.097, 0.143, 0.204],
      [1.465, 1.437, 1.412],
      [1.56e-3, 1.93e-3, 2.27e-3],
    ]);
    checkCopies(check, result);
    check.near(
      "outer share of the volumes",
      sections(result, "average_eulerian_")("outer"),
      [0.098, 0.167, 0.226],
      0.02,
      "independent",
    );
    const heavy = await runCase("hybrid-wall-jet", { method: "particles", "particles.diameter": 1e-4 });
    check.relative(
      "R_yy of 100 µm particles",
      sections(heavy)("stress"),
      [0.99e-3, 1.37e-3, 1.78e-3],
      0.06,
      "independent",
    );
  });

  // The turbulent drift is a mean slip, which the gas's shear acts on. So the full model differs even for tracers.
  validation("hybrid-wall-jet", "the full model, classical and hybrid", async (check) => {
    const classical = await runCase("hybrid-wall-jet", { method: "particles", langevin: "full" });
    checkParticles(check, classical, [
      [0.087, 0.132, 0.19],
      [1.446, 1.413, 1.381],
      [1.85e-3, 2.28e-3, 2.72e-3],
    ]);
    const hybrid = sections(await runCase("hybrid-wall-jet", { langevin: "full" }));
    check.relative("hybrid: axial flux over the injected", hybrid("flux"), [1, 1, 1], 0.01, "exact");
    check.near(
      "hybrid: mean Up against the classical",
      hybrid("velocity"),
      sections(classical)("velocity"),
      0.014,
      "paper",
    );
    check.relative("hybrid: R_yy against the classical", hybrid("stress"), sections(classical)("stress"), 0.1, "paper");
  });

  function checkNoise(check: Check, result, perStep: number, noise: number, bias?: [number, number]) {
    const { diagnostics, fields, grid } = result,
      [x, y] = [0, 1].map((axis) => centres(result, axis));
    check.relative(
      `noise of the particles' density, ${perStep} a step`,
      diagnostics.noise_density,
      noise,
      0.1,
      "independent",
    );
    check.below(
      `that of the volumes over it, ${perStep} a step`,
      diagnostics.noise_eulerian_density / diagnostics.noise_density,
      0.4,
      "independent",
    );
    const core = range(fields.density.length).filter(
        (cell) => Math.abs(x[cell % grid.cells[0]] - 0.5) < 0.25 && y[Math.floor(cell / grid.cells[0])] < 0.03,
      ),
      total = (name: string) => sum(core.map((cell) => fields[name][cell]));
    if (bias)
      check.near(
        `instantaneous R_yy over the pooled, ${perStep} a step`,
        total("average_cell_variance_y") / total("average_variance_y"),
        ...bias,
        "exact",
      );
  }

  validation("hybrid-wall-jet-errors", "noise and bias against the number of particles", async (check) => {
    checkNoise(check, await runCase("hybrid-wall-jet-errors"), 8, 0.52);
    checkNoise(check, await usualJet(), 40, 0.233, [0.947, 0.015]);
  });

  fullValidation("hybrid-wall-jet-errors", "noise and bias with 200 particles a step", async (check) => {
    checkNoise(
      check,
      await runCase("hybrid-wall-jet-errors", { "parameters.per_step": 200 }),
      200,
      0.104,
      [0.991, 0.005],
    );
  });

  fullValidation("hybrid-wall-jet-errors", "the two copies draw together on finer meshes", async (check) => {
    const gaps = [];
    for (const [cells, per_step] of [
      [100, 72],
      [200, 145],
      [400, 290],
    ]) {
      const result = await runCase(
          "hybrid-wall-jet-errors",
          { "mesh.cells": [cells, cells / 5], "parameters.dt": 0.25 / cells, "parameters.per_step": per_step },
          { full: true },
        ),
        [own, other] = ["average_", "average_eulerian_"].map((prefix) => sections(result, prefix)("outer"));
      gaps.push(mean(own.map((share, k) => Math.abs(share - other[k]))));
    }
    check.below("gap of the outer shares, 200 × 40 over 100 × 20", gaps[1] / gaps[0], 1, "paper");
    check.below("gap of the outer shares, 400 × 80 over 200 × 40", gaps[2] / gaps[1], 1, "paper");
  });

  /** A computed gas has a thin layer at the wall. The mismatch there falls slowly with the cells, and not with the particles. */
  const BESIDE_WALL = 0.1;

  /** The thesis injects 1 and 10 particles in each millisecond. */
  async function computedJets(check: Check, dt: number, set = {}) {
    const jet = (perStep: number, method: string) =>
      runCase("hybrid-wall-jet-rans", {
        ...set,
        method,
        "parameters.dt": dt,
        "parameters.per_step": 1e3 * dt * perStep,
      });
    const few = await jet(1, "particles"),
      many = await jet(10, "hybrid");
    check.below("the gas's mass balance", many.diagnostics.gas_imbalance, 1e-6, "exact");
    check.relative(
      "particles in the domain",
      [few, many].map((own) => own.diagnostics.particles),
      [710, 7100],
      0.2,
      "paper",
    );
    check.relative(
      "fall of the noise",
      few.diagnostics.noise_density / many.diagnostics.noise_density,
      Math.sqrt(10),
      0.25,
      "exact",
    );
    check.relative("axial flux over the injected", sections(many)("flux"), [1, 1, 1], 0.01, "exact");
    checkCopies(check, many, BESIDE_WALL);
    check.equal("sections of the profiles", [...new Set(many.tables.profiles.x)], [0.25, 0.5, 0.75, 1], "paper");
  }
  validation("hybrid-wall-jet-rans", "cases A and B in a computed gas, shortened", (check) =>
    computedJets(check, 2.5e-3, { "time.end": 3, "averages.start": 1.2 }),
  );
  fullValidation("hybrid-wall-jet-rans", "cases A and B in a computed gas", (check) => computedJets(check, 1e-3));

  fullValidation("hybrid-wall-jet-rans", "80,000 particles in a gas on 400 × 80 cells", async (check) => {
    const result = await runCase("hybrid-wall-jet-rans", {}, { full: true });
    check.below("the gas's mass balance", result.diagnostics.gas_imbalance, 1e-6, "exact");
    check.relative("particles in the domain", result.diagnostics.particles, 8e4, 0.2, "paper");
    check.relative("axial flux over the injected", sections(result)("flux"), [1, 1, 1], 0.01, "exact");
    checkCopies(check, result, BESIDE_WALL);
  });

  /** Uniform shear in a fast stream, which carries the turbulence through 40 times 1/S. */
  async function shearedGas(model: string) {
    const xmin = { type: "inflow", gas_velocity: ["100 + y", 0], gas_k: 1e-12, gas_epsilon: 2e-13 },
      input = {
        solver: "turbulent-particles",
        mesh: { x: [0, 4000], y: [-1, 1], cells: [80, 9] },
        boundaries: {
          xmin,
          xmax: "outflow",
          ymin: { type: "wall", gas_slip: true },
          ymax: { type: "wall", gas_slip: true },
        },
        gas: { model, density: 1, viscosity: 1e-12 },
        drag: { law: "stokes", time: 1 },
        time: { end: 0 },
      };
    const { fields } = await run(input, { threads: THREADS });
    return (name: string) => fields[`gas_${name}`][4 * 80 + 75];
  }

  validation("hybrid-wall-jet-rans", "both closures in homogeneous shear", async (check) => {
    const at = await shearedGas("rij-epsilon"),
      k = at("k"),
      found = [
        -at("covariance_xy") / at("epsilon"),
        k / at("epsilon"),
        at("variance_x") / (2 * k) - 1 / 3,
        at("covariance_xy") / (2 * k),
      ];
    check.relative("Rij-ε: P/ε, S k/ε, b11 and b12", found, [2.091, 5.23, 0.266, -0.1999], 0.01, "exact");
    const plain = await shearedGas("k-epsilon");
    check.relative("k-ε: S k/ε", plain("k") / plain("epsilon"), Math.sqrt(0.92 / 0.44 / 0.09), 0.01, "exact");
  });
});
