import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { stepping, warmedUp } from "../variants.js";

/** Two signed functions. With its ghost cells the mesh fills rows of 64. */
const vortices = (nodes) => ({
  ...loadCase("vortex-caustics", { set: { "mesh.cells": [60, 60] } }),
  method: { name: "level-set", velocity_grid: { nodes } },
});

const step = (name, input, [before, steps], targets) => ({
  name: `level-set step, ${name}`,
  unit: "ns a cell and step",
  targets,
  async variants() {
    const { resume } = await warmedUp(input, before);
    return {
      simd: stepping(input, steps, { resume }),
      scalar: stepping(input, steps, { resume, kernels: "scalar" }),
      "2 threads": stepping(input, steps, { resume, threads: 2 }),
    };
  },
});

/** All the memory of a run, in arrays of the phase-space grid, to one decimal. */
const arrays = (input, paddedCells) => async () => {
  const simulation = await createSimulation(input, { threads: 1 }),
    share = simulation.runtime.bytes / (8 * paddedCells * simulation.diagnostics.velocity_nodes);
  simulation.dispose();
  return { value: Math.round(10 * share) / 10 };
};

const PLANE_TARGETS = { scalar: [1.5], "2 threads": [0, 1 / 1.6] };

export default [
  step("400 cells × 241 nodes", loadCase("levelset-drag-exact"), [100, 100], { scalar: [1.5] }),
  step("320² cells × 2 clouds", loadCase("levelset-wall-rebound", { full: true }), [100, 60], PLANE_TARGETS),
  step("60² cells × 17² nodes", vortices(17), [2, 4], PLANE_TARGETS),
  {
    name: "level-set memory, two signed functions",
    unit: "arrays of the grid's size",
    rounds: 1,
    most: 6,
    variants: () => ({ "60² cells × 41² nodes": arrays(vortices(41), 64 * 64) }),
  },
];
