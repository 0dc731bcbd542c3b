import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { measuredProcess } from "../variants.js";

const AXES = ["x", "y", "z"];

/** A drop of water that is thrown through air, on a mesh of n cells along each axis. */
function thrownDrop(dimensions, n) {
  const axes = AXES.slice(0, dimensions),
    vector = (...parts) => parts.slice(0, dimensions);
  return {
    solver: "atomization",
    mesh: { ...Object.fromEntries(axes.map((axis) => [axis, [0, 4e-3]])), cells: axes.map(() => n) },
    boundaries: Object.fromEntries(
      axes.flatMap((axis) => [
        [`${axis}min`, "slip"],
        [`${axis}max`, "slip"],
      ]),
    ),
    liquid: { density: 1000, viscosity: 1e-3, surface_tension: 0.07 },
    gas: { density: 1.2, viscosity: 1.8e-5 },
    initial: [{ shape: "sphere", centre: vector(1.7e-3, 1.9e-3, 2e-3), radius: 1e-3, velocity: vector(1, 0.3, 0.1) }],
    budget: { nodes: 600_000 },
    time: { end: 1 },
  };
}

/** Has each call of a kernel on the main thread reported, with its range and its milliseconds. */
function spyOn({ runtime }, name, report) {
  const index = runtime.names.indexOf(name),
    kernel = runtime.kernels[index];
  runtime.kernels[index] = (parameters, from, to, scratch, tally) => {
    const start = performance.now();
    kernel(parameters, from, to, scratch, tally);
    report(to - from, performance.now() - start);
  };
}

/** Microseconds a node: of a whole step, and of the pressure solver's own matrix-vector product within it. */
async function costs(input, steps, options = {}) {
  const simulation = await createSimulation(input, { threads: 1, ...options });
  let [products, milliseconds] = [0, 0];
  for (let step = 0; step < 3; step++) simulation.step();
  spyOn(simulation, "multiplyGraph", (nodes, own) => ((products += nodes), (milliseconds += own)));
  const start = performance.now();
  for (let step = 0; step < steps; step++) simulation.step();
  const elapsed = performance.now() - start,
    result = simulation.fields.liquid_fraction;
  simulation.dispose();
  return { step: (1e3 * elapsed) / steps / result.length, product: (1e3 * milliseconds) / products, result };
}

/** The time by which the steps that change the mesh exceed those before them, as a share of the run. */
function adapting(input) {
  return async () => {
    const simulation = await createSimulation(input, { threads: 1 });
    let [total, excess, usual, adaptations] = [0, 0, 0, 0];
    spyOn(simulation, "adoptDraft", () => adaptations++);
    while (simulation.time < simulation.config.time.end) {
      const start = performance.now();
      const before = adaptations;
      simulation.step();
      const own = performance.now() - start;
      total += own;
      if (adaptations > before) excess += own - usual;
      else usual = own;
    }
    simulation.dispose();
    return { value: (100 * excess) / total };
  };
}

export default [
  ...[
    [2, 140, 446],
    [3, 28, 62],
  ].flatMap(([dimensions, small, large]) => {
    const label = (n) => `${((n + 1) ** dimensions).toLocaleString("en")} nodes`;
    const stepping = (n, steps, options) => async () => {
      const { step, result } = await costs(thrownDrop(dimensions, n), steps, options);
      return { value: step, ...(n === small && { result }) };
    };
    return [
      {
        name: `atomization step in ${dimensions}-D`,
        unit: "µs a node and step",
        rounds: 3,
        variants: () => ({
          [label(small)]: stepping(small, 20),
          scalar: stepping(small, 20, { kernels: "scalar" }),
          "2 threads": stepping(small, 20, { threads: 2 }),
          [label(large)]: stepping(large, 4),
        }),
        targets: { [label(large)]: [0, 2] },
      },
      {
        name: `atomization step in ${dimensions}-D, in matrix-vector products`,
        unit: "products",
        rounds: 3,
        variants: () => ({
          [label(small)]: async () => {
            const { step, product } = await costs(thrownDrop(dimensions, small), 20);
            return { value: step / product };
          },
        }),
      },
    ];
  }),
  {
    name: "atomization, share of adaptation",
    unit: "% of a run",
    rounds: 1,
    most: 25,
    variants: () => ({
      "bubble, 2-D": adapting(loadCase("acls-rising-bubble", { full: true })),
      "jet, 3-D": adapting(
        loadCase("acls-jet-in-crossflow-hybrid", { full: true, set: { "adaptation.size": "d/3", "time.end": 2e-4 } }),
      ),
      "given vortex, 3-D": adapting(
        loadCase("acls-vortex-3d", {
          full: true,
          set: { "parameters.period": 0.6, "adaptation.size": "1/48", "mesh.cells": [6, 6, 6] },
        }),
      ),
    }),
  },
  {
    name: "atomization, memory for a 3-D node of the budget",
    unit: "bytes",
    rounds: 1,
    most: 3000,
    variants: () => ({
      "with eddies, means and drops": async () => {
        const simulation = await createSimulation(loadCase("acls-jet-in-crossflow-hybrid", { full: true }), {
            threads: 1,
          }),
          value = simulation.runtime.bytes / simulation.config.budget.nodes;
        simulation.dispose();
        return { value };
      },
    }),
  },
  {
    name: "atomization on 493,039 nodes, peak memory of spume run",
    unit: "MB",
    rounds: 1,
    variants() {
      const set = ["mesh.cells=[78,78,78]", "time.end=0.004", "time.dt=0.002"].flatMap((change) => ["--set", change]);
      return {
        "acls-vortex-3d": () => ({
          value: measuredProcess([
            "dist/cli.js",
            "run",
            "acls-vortex-3d",
            ...set,
            "--out",
            "build/vortex",
            "--overwrite",
          ]).megabytes,
        }),
      };
    },
  },
];
