import { createSimulation, run } from "spume";
import { loadCase } from "spume/node";
import { warmedUp } from "../variants.js";

const MEDIUM = { "mesh.cells": [40, 30], "parameters.iterations": 3000 };

/** Milliseconds for an iteration, once the spray has filled the tube. */
async function iterating(set, variants) {
  const input = loadCase("jpdf-evaporating-spray", { set: { ...MEDIUM, "spray.start": 0, ...set } }),
    { resume } = await warmedUp(input, 400);
  const timed = (options) => async () => {
    const simulation = await createSimulation(input, { threads: 1, resume, ...options }),
      start = performance.now();
    for (let step = 0; step < 30; step++) simulation.step();
    const value = (performance.now() - start) / 30,
      result = simulation.fields.gas_k;
    simulation.dispose();
    return { value, result };
  };
  return Object.fromEntries(Object.entries(variants).map(([name, options]) => [name, timed(options)]));
}

/** As many parcels as gas particles. */
const withPerCell = (count) => ({ "gas.per_cell": count, "spray.parcels": 8 * count });

export default [
  {
    name: "joint-pdf iteration, 40 × 30, 20 of each kind a cell",
    unit: "ms",
    rounds: 3,
    variants: () =>
      iterating(withPerCell(20), { simd: {}, scalar: { kernels: "scalar" }, "2 threads": { threads: 2 } }),
  },
  {
    name: "joint-pdf iteration by particles a cell",
    unit: "ms",
    rounds: 3,
    compare: false,
    variants: async () => ({
      ...(await iterating(withPerCell(20), { "20 a cell": {} })),
      ...(await iterating(withPerCell(80), { "80 a cell": {} })),
    }),
    targets: { "80 a cell": [2.5, 4.5] },
  },
  {
    name: "joint-pdf full spray, 100 × 70",
    unit: "s",
    rounds: 1,
    most: 300,
    variants: () => ({
      async "2 threads"() {
        const start = performance.now();
        await run(loadCase("jpdf-evaporating-spray", { full: true }), { threads: 2 });
        return { value: (performance.now() - start) / 1000 };
      },
    }),
  },
];
