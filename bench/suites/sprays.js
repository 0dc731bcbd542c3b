import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { measuredProcess, stepping, warmedUp } from "../variants.js";

/** Nanoseconds for a parcel and step, after `before` steps that are not timed. */
function parcelStepping(input, steps, options = {}, before = 2) {
  return async () => {
    const simulation = await createSimulation(input, { threads: 1, ...options });
    for (let step = 0; step < before; step++) simulation.step();
    const start = performance.now();
    for (let step = 0; step < steps; step++) simulation.step();
    const milliseconds = performance.now() - start,
      { parcels, mass } = simulation.diagnostics;
    simulation.dispose();
    return { value: (1e6 * milliseconds) / steps / parcels, result: [parcels, mass] };
  };
}

const builds = (input, steps, options) => ({
  simd: parcelStepping(input, steps, options),
  scalar: parcelStepping(input, steps, { ...options, kernels: "scalar" }),
});

/**
 * The paper's gentle pipe on its own grid, full from the start. The drops in it are the same for any number of parcels,
 * and so is each parcel's rate of collisions.
 */
function fullPipe(parcels, set = {}) {
  const drops = 2000 * 20 * Math.PI * 0.25 ** 2,
    own = { speed: 250, variance: 25, sizes: { name: "uniform", min: 0.02, max: 0.04 } };
  const injectors = [
    { ...own, count: drops, length: 20 },
    { ...own, rate: (drops / 20) * 250, sampling: "random" },
  ];
  return loadCase("thick-gentle-pipe", { full: true, set: { injectors, "parcels.weight": drops / parcels, ...set } });
}

const SPHERES = { drag: "schiller-naumann", "gas.viscosity": 1.8e-5, "scheme.drag": "implicit" };

export default [
  ...[
    ["the paper's drag", {}],
    ["Schiller-Naumann drag", SPHERES],
  ].map(([name, set]) => ({
    name: `pipe-spray push, 100,000 parcels, ${name}`,
    unit: "ns a parcel and step",
    variants: () => builds(fullPipe(1e5, { collisions: "none", "mesh.cells": [100], ...set }), 20),
    targets: { scalar: [1.5] },
  })),
  {
    name: "pipe-spray step with collisions, by parcels",
    unit: "ns a parcel and step",
    rounds: 3,
    compare: false,
    variants: () => ({ "100,000": parcelStepping(fullPipe(1e5), 100), "1,000,000": parcelStepping(fullPipe(1e6), 20) }),
    targets: { "1,000,000": [0, 1.25] },
  },
  ...[1e5, 1e6].map((parcels) => ({
    name: `pipe-spray step with collisions, ${parcels.toLocaleString("en")} parcels`,
    unit: "ns a parcel and step",
    rounds: 3,
    variants: () => ({
      "2 threads": parcelStepping(fullPipe(parcels), 2e7 / parcels, { threads: 2 }, 10),
      "1 thread": parcelStepping(fullPipe(parcels), 2e7 / parcels, {}, 10),
    }),
    targets: { "1 thread": [1.5] },
  })),
  {
    name: "pipe-spray memory, 4 million parcels",
    unit: "MB",
    rounds: 1,
    most: 600,
    variants() {
      const input = fullPipe(4e6, { "parcels.capacity": 4.1e6 }),
        program = `const { createSimulation } = await import("spume");
          const simulation = await createSimulation(${JSON.stringify(input)});
          for (let step = 0; step < 5; step++) simulation.step();
          if (simulation.diagnostics.parcels < 3.99e6) process.exit(1);
          simulation.dispose();`;
      return {
        "the process at its peak": () => ({ value: measuredProcess(["--input-type=module", "-e", program]).megabytes }),
        async "counted for the paper's weight, with the default room"() {
          const paper = loadCase("thick-gentle-pipe", { full: true, set: { "parcels.weight": "0.01 * area" } }),
            simulation = await createSimulation(paper, { threads: 1 }),
            { bytes } = simulation.runtime;
          simulation.dispose();
          return { value: bytes / 1e6 };
        },
      };
    },
  },
  {
    name: "breakup step with drag, 9000 parcels",
    unit: "ns a parcel and step",
    async variants() {
      const input = loadCase("jet-transport", { set: { "wave.criterion": false } }),
        { resume } = await warmedUp(input, 100);
      return { ...builds(input, 100, { resume }), "2 threads": parcelStepping(input, 100, { resume, threads: 2 }) };
    },
    targets: { scalar: [1.5] },
  },
  {
    name: "axisymmetric-spray step, 40² cells, 2700 parcels",
    unit: "ns a parcel and step",
    async variants() {
      const set = { parameters: { rays: 24, period: 0.01 }, "mesh.cells": [40, 40], "time.dt": 0.005 },
        input = loadCase("axisym-cone", { set }),
        { resume } = await warmedUp(input, 250);
      return builds(input, 40, { resume });
    },
    targets: { scalar: [1.5] },
  },
  {
    name: "rigid-slab step, 1000 cells",
    unit: "ns a cell and step",
    variants() {
      const input = loadCase("slab-stiffened", { set: { "mesh.cells": [1000] } });
      return { simd: stepping(input, 2000), scalar: stepping(input, 2000, { kernels: "scalar" }) };
    },
  },
];
