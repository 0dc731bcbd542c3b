// Aggarwal, Fix, Lee and Sirignano (1983). The paper gives no constants, so the references are those of an independent
// implementation with the constants of the bundled cases.
import { createSimulation, run } from "spume";
import { THREADS, caseFile, runCase } from "../support/cases.js";
import { largest, largestGap, range, sum } from "../support/numbers.js";
import { fullValidation, validation } from "./check.js";

const grid = (rays, dt, cells, period) => ({
  "parameters.rays": rays,
  "parameters.period": period,
  "time.dt": dt,
  "mesh.cells": [cells, cells],
});
const FINE = grid(24, 0.005, 40, 0.01);

/** The temperature at a node of the unit square. */
function at({ grid: { cells }, fields }, x: number, y: number) {
  return fields.gas_temperature[Math.round(x * (cells[0] - 1)) + cells[0] * Math.round(y * (cells[1] - 1))];
}

const asReference = ({ grid: { cells }, fields }) => ({
  reference: { cells: cells.map((nodes) => nodes - 1), gas_temperature: fields.gas_temperature },
});

async function withSnapshots(id: string, set, times: number[], full = false) {
  const snapshots = [];
  await runCase(id, { ...set, "output.times": times }, { full, onSnapshot: (own) => void snapshots.push(own) });
  return snapshots;
}

const runs = new Map();
function cone(name: "base" | "fine") {
  if (!runs.has(name)) runs.set(name, withSnapshots("axisym-cone", name === "fine" ? FINE : {}, [0.5, 2.6, 3]));
  return runs.get(name);
}

// The place, whether it is read at t = 0.5, the tolerance, and the value on the base grid, the fine one and in the limit.
const PROBES = [
  [0.1, 0, true, 0.02, 1.6766, 1.6294, 1.62],
  [0.5, 0, true, 0.015, 1.818, 1.8071, 1.804],
  [0, 0, false, 0.015, 1.935, 1.9159, 1.912],
  [0.5, 0, false, 0.01, 1.4119, 1.404, 1.403],
  [1, 0, false, 0.01, 1.3945, 1.3794, 1.377],
  [0.5, 0.2, false, 0.004, 1.5785, 1.5772, 1.577],
  [1, 0.3, false, 0.004, 1.6863, 1.6847, 1.685],
] as const;

function checkCone(check, early, steady, column: number) {
  for (const [x, y, isEarly, tolerance, ...values] of PROBES) {
    const state = isEarly ? early : steady;
    check.near(`θ(${x}, ${y}) at t = ${state.time}`, at(state, x, y), values[column], tolerance, "independent");
  }
  check.relative(
    "heat deficit",
    steady.diagnostics.heat_deficit,
    [0.21235, 0.21192, 0.2116][column],
    0.01,
    "independent",
  );
}

for (const [k, name] of (["base", "fine"] as const).entries()) {
  validation("axisym-cone", `the ${name} grid`, async (check) => {
    const [early, late, steady] = await cone(name),
      { diagnostics, particles } = steady,
      rays = [6, 24][k];
    checkCone(check, early, steady, k);
    check.near("smallest S", diagnostics.min_diameter ** 2 / 4, [0.2894, 0.2725][k], 0.01, "independent");
    check.near("largest radius of a parcel", largest(particles.y), [0.3056, 0.3145][k], 0.003, "independent");
    check.relative("parcels", diagnostics.parcels, [332, 2658][k], 0.02, "independent");
    if (name === "base") {
      const change = largestGap(late.fields.gas_temperature, steady.fields.gas_temperature);
      check.below("change from t = 2.6 to 3", change, 1e-6, "independent");
    }
    const last = (ray: number) => particles.diameter[particles.id.findIndex((id) => id % rays === ray)];
    check.below("the outermost drops' last diameter over the innermost's", last(rays - 1) / last(0), 0.95, "paper");
  });

  validation("axisym-ring", `the ${name} grid`, async (check) => {
    const result = await runCase("axisym-ring", k ? FINE : {}),
      { x, y, velocity_y: outward, id } = result.particles,
      rays = [6, 24][k];
    check.near("θ(0.5, 0)", at(result, 0.5, 0), [1.0856, 1.0437][k], 0.02, "independent");
    check.near("θ(0.5, 0.2)", at(result, 0.5, 0.2), [1.706, 1.7028][k], 0.006, "independent");
    check.near("θ(1, 0.3)", at(result, 1, 0.3), [1.829, 1.8251][k], 0.006, "independent");
    check.relative("heat deficit", result.diagnostics.heat_deficit, [0.15363, 0.15548][k], 0.01, "independent");
    const wentInward = (i: number) => -0.7 + (1.2 * ((id[i] % rays) + 0.5)) / rays < 0,
      crossed = range(id.length).filter((i) => wentInward(i) && outward[i] > 0);
    check.near("share that has crossed the axis", crossed.length / id.length, [0.215, 0.207][k], 0.02, "independent");
    const cellsOf = (sign: number) =>
        range(id.length)
          .filter((i) => sign * outward[i] > 0)
          .map((i) => `${Math.floor(20 * x[i])} ${Math.floor(20 * y[i])}`),
      inward = new Set(cellsOf(-1));
    check.above(
      "cells with drops of both directions",
      new Set(cellsOf(1).filter((cell) => inward.has(cell))).size,
      0,
      "paper",
    );
  });
}

fullValidation("axisym-cone", "80 × 80 cells and 48 rays", async (check) => {
  const [early, steady] = await withSnapshots("axisym-cone", {}, [0.5, 3], true);
  checkCone(check, early, steady, 2);
});

validation("axisym-cone", "the conservative form has the same limit", async (check) => {
  const [early, steady] = await withSnapshots("axisym-cone", { ...FINE, "scheme.conservative": true }, [0.5, 3]);
  checkCone(check, early, steady, 2);
});

validation("axisym-convergence", "the error against the fine grid, by deposition", async (check) => {
  const reference = asReference((await cone("fine"))[2]);
  const errors = async (deposition: string) => {
    const set = { ...reference, "scheme.deposition": deposition },
      results = [await runCase("axisym-convergence", set), await runCase("axisym-cone", set)];
    return results.map(({ diagnostics }) => diagnostics.error_norm);
  };
  const [coarse, base] = await errors("volume");
  check.below("E on the base grid", base, 7.5e-3, "independent");
  check.above("E coarse over E base", coarse / base, 2.7, "independent");
  for (const [deposition, expected, least] of [
    ["cell", [2.07e-2, 8.02e-3], 1.3],
    ["nearest", [3.9e-2, 1.32e-2], 1.5],
  ] as const) {
    const own = await errors(deposition);
    check.above(`${deposition}: E base over that by volume`, own[1] / base, least, "independent");
    check.relative(`${deposition}: E coarse and E base`, own, expected, 0.1, "independent");
  }
});

validation("axisym-convergence", "the order in time", async (check) => {
  for (const [method, low, high] of [
    ["quasilinear", 3.5, 4.5],
    ["lagged", 1.7, 2.4],
  ] as const) {
    const errors = [];
    let before;
    for (const dt of [0.02, 0.01, 0.005, 0.0025]) {
      const set = { method, "parameters.period": 0.04, time: { end: 0.4, dt }, ...(before && asReference(before)) };
      before = await runCase("axisym-cone", set);
      errors.push(before.diagnostics.error_norm);
    }
    check.between(`${method}: the last ratio of differences`, errors[2] / errors[3], low, high, "exact");
  }
});

validation("axisym-sensitivity", "fewer rays, and fewer cells", async (check) => {
  const reference = asReference((await cone("base"))[2]),
    change = async (id, set) =>
      largest((await runCase(id, { ...reference, ...set })).fields.relative_difference.map(Math.abs));
  check.relative("3 rays", await change("axisym-sensitivity", {}), 0.036, 0.3, "independent");
  check.relative("10 × 10 cells", await change("axisym-cone", { "mesh.cells": [10, 10] }), 0.016, 0.3, "independent");
});

validation("axisym-source-iteration", "the iterated and the quasilinear source", async (check) => {
  const both = (set) =>
    Promise.all(["quasilinear", "iterated"].map((method) => runCase("axisym-source-iteration", { method, ...set })));
  const light = await both({ "evaporation.cooling": 0.1 });
  check.below("their difference", largestGap(...light.map(({ fields }) => fields.gas_temperature)), 1e-6, "exact");
  const [quasilinear, iterated] = (await both({})).map(({ diagnostics }) => diagnostics);
  check.below(
    "ratio of their passes at 30 times the loading",
    quasilinear.passes / iterated.passes,
    0.8,
    "independent",
  );
  check.near("lowest temperature", quasilinear.lowest_gas_temperature, 0.618, 0.02, "independent");

  for (const method of ["quasilinear", "iterated"]) {
    const set = { method, "parameters.period": 0.1, "time.dt": 0.05 },
      message = await runCase("axisym-source-iteration", set).then(
        () => "",
        (error) => error.message,
      );
    check.equal(
      `${method}: a step of 0.05 stops by t = 0.2`,
      /t = 0\.(0|1|2,).* is colder than/.test(message),
      true,
      "independent",
    );
  }
});

/** J0, by its series. */
const bessel = (x: number) => range(30).reduceRight((rest, k) => 1 - (rest * x * x) / (4 * (k + 1) ** 2), 1);

validation("axisym-exact", "radial diffusion", async (check) => {
  const root = 3.8317059702,
    errors = [];
  for (const cells of [10, 20, 40]) {
    const gas = { velocity: [0], temperature: (_, y) => 2 + bessel(root * y), diffusivity: 0.02 },
      { tables } = await runCase("axisym-exact", { gas, "mesh.cells": [4, cells], time: { end: 1, dt: 0.2 / cells } }),
      exact = tables.nodes.y.map((y) => 2 + bessel(root * y) * Math.exp(-0.02 * root * root));
    errors.push(largestGap(tables.nodes.gas_temperature, exact));
    check.below(`error on ${cells} cells`, errors.at(-1), 1.3 * [2.9e-3, 7.5e-4, 1.9e-4][errors.length - 1], "exact");
  }
  check.above("least ratio of errors", Math.min(errors[0] / errors[1], errors[1] / errors[2]), 3.5, "exact");
});

validation("axisym-exact", "a uniform sink", async (check) => {
  for (const conservative of [false, true]) {
    const { x, gas_temperature: temperature } = (await runCase("axisym-exact", { scheme: { conservative } })).tables
      .nodes;
    check.near(
      conservative ? "in the conservative form" : "temperature",
      temperature,
      x.map((own) => 2 - 0.5 * (own + 0.02)),
      1e-10,
      "exact",
    );
  }
});

validation("axisym-exact", "one drop", async (check) => {
  const { particles } = await runCase("axisym-exact", {
    "gas.heating": 0,
    time: { end: 1, dt: 0.01 },
    injectors: [{ drops: [{ y: 0.1, radius: 1, velocity_x: 0.8, velocity_y: 0.3 }] }],
  });
  const rate = 0.6 * Math.log(1 + 1.5 * 1.3),
    decay = Math.exp((-4 * (1 - Math.sqrt(1 - rate))) / rate);
  check.near("S", particles.diameter[0] ** 2 / 4, 1 - rate, 1e-12, "exact");
  check.relative(
    "slip",
    [1 - particles.velocity_x[0], particles.velocity_y[0]],
    [0.2 * decay, 0.3 * decay],
    1e-3,
    "exact",
  );
});

validation("axisym-exact", "deposition keeps the heat, on the axis and the boundaries too", async (check) => {
  const drops = [0, 0.013, 0.5, 0.97, 1].flatMap((x) =>
      [0, 0.02, 0.35, 0.99, 1].map((y) => ({ x, y, radius: 0.5 + x * y })),
    ),
    volumeOf = (node: number) => {
      const [i, j] = [node % 21, Math.floor(node / 21)];
      return ((i % 20 ? 1 : 0.5) * Math.PI * 0.05 ** 3 * (Math.min(j + 1, 20) ** 2 - Math.max(j - 1, 0) ** 2)) / 2;
    };
  for (const deposition of ["volume", "cell", "nearest"]) {
    const input = caseFile("axisym-cone", { injectors: [{ drops }], "scheme.deposition": deposition }),
      simulation = await createSimulation(input, { threads: 1 }),
      atNodes = sum(simulation.fields.gas_cooling.map((sink, node) => sink * volumeOf(node)));
    check.relative(deposition, atNodes, sum(simulation.particles.cooling), 1e-12, "exact");
    simulation.dispose();
  }
});

validation("axisym-exact", "water in hot air takes the heat that it needs", async (check) => {
  // At a light loading every drop evaporates into gas at the inlet's temperature, and takes L + c_p (T - T_l).
  const { diagnostics } = await run(
    {
      solver: "axisymmetric-spray",
      mesh: { x: [0, 0.3], y: [0, 0.05], cells: [60, 10] },
      gas: {
        velocity: [2],
        temperature: 700,
        diffusivity: 5e-3,
        density: 0.5,
        heat_capacity: 1075,
        conductivity: 0.052,
        viscosity: 3.3e-5,
      },
      particles: { density: 1000, temperature: 330, latent_heat: 2.37e6 },
      injectors: [
        { mass_flow: 1e-6, speed: 4, cone: 0.3, sizes: { name: "lognormal", median: 25e-6, gsd: 1.2 }, parcels: 5000 },
      ],
      time: { end: 0.4 },
    },
    { threads: THREADS },
  );
  check.relative(
    "heat deficit",
    diagnostics.heat_deficit,
    (1e-6 * (2.37e6 + 1075 * 370)) / (0.5 * 1075),
    0.01,
    "exact",
  );
  check.relative("mass injected", diagnostics.mass_in, 4e-7, 1e-9, "exact");
});
