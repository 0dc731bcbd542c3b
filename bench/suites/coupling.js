import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { measuredProcess, stepping, warmedUp } from "../variants.js";

/** The iterations of a pressure solve in the first steps of the cavity, where the pressure changes most. */
const iterating = (n) => async () => {
  const simulation = await createSimulation(
    loadCase("gas-cavity", { set: { "mesh.cells": [n, n], "parameters.reynolds": 1e4 } }),
  );
  for (let step = 0; step < 5; step++) simulation.step();
  const value = simulation.diagnostics.pressure_iterations / 10;
  simulation.dispose();
  return { value };
};

export default [
  {
    name: "coupling, pressure solve by cells",
    unit: "iterations",
    rounds: 1,
    variants: () => ({ "64²": iterating(64), "512²": iterating(512) }),
    targets: { "512²": [0, 1.5] },
  },
  {
    name: "coupling, Boltzmann step of two species, 1000 cells",
    unit: "ns a cell and step",
    variants() {
      const input = loadCase("gsqmom-bidisperse-relaxation", { set: { "mesh.cells": [1000] } });
      return { simd: stepping(input, 20), scalar: stepping(input, 20, { kernels: "scalar" }) };
    },
    targets: { scalar: [1.6] },
  },
  {
    name: "coupling, channel, 20 × 200",
    unit: "ns a cell and gas step",
    async variants() {
      const input = loadCase("gsqmom-channel-mono", { full: true }),
        { resume } = await warmedUp(input, 20);
      return {
        simd: stepping(input, 8, { resume }),
        scalar: stepping(input, 8, { resume, kernels: "scalar" }),
        "2 threads": stepping(input, 8, { resume, threads: 2 }),
      };
    },
    targets: { "2 threads": [0, 0.667] },
  },
  {
    name: "coupling, spume run of the full channel",
    unit: "s",
    rounds: 1,
    most: 300,
    variants: () => ({
      "gsqmom-channel-mono": () => ({
        value: measuredProcess([
          "dist/cli.js",
          "run",
          "gsqmom-channel-mono",
          "--full",
          "--out",
          "build/channel",
          "--overwrite",
        ]).seconds,
      }),
    }),
  },
];
