import { loadCase } from "spume/node";
import { stepping } from "../variants.js";

const AIR = { temperature: 298.15, viscosity: 1.83e-5, mean_free_path: 66.5e-9 };
const BROWNIAN = "2 * 1.380649e-23 * 298.15 / (3 * 1.83e-5) * (d1 + d2)^2 / (d1 * d2)";
const PERIODIC = { xmin: "periodic", xmax: "periodic" };

/** An aerosol at rest that differs from cell to cell, so that nearly all of a step goes to the sources. */
function aerosol(aggregation, method = "qmom") {
  const sizes = { name: "lognormal", median: 50e-9, gsd: 1.5 };
  return {
    solver: "population-balance",
    method,
    mesh: { x: [0, 1], cells: [4096] },
    boundaries: PERIODIC,
    gas: AIR,
    particles: { density: 1000 },
    initial: [{ density: "1e14 * (1 + x)", sizes, scale: "1 + 0.5 * sin(9 * x)" }],
    aggregation,
    time: { end: 10, dt: 0.01 },
  };
}

const builds = (name, input, steps, targets) => ({
  name,
  unit: "ns a cell and step",
  targets,
  variants: () => ({
    simd: stepping(input(), steps),
    scalar: stepping(input(), steps, { kernels: "scalar" }),
    "2 threads": stepping(input(), steps, { threads: 2 }),
  }),
});

export default [
  builds("population sources, QMOM, transition kernel", () => aerosol("transition"), 8, { scalar: [1.5] }),
  builds("population sources, GQMOM, transition kernel", () => aerosol("transition", "gqmom-gamma"), 2, {
    scalar: [1.5],
  }),
  {
    name: "population sources, a user's Brownian kernel",
    unit: "ns a cell and step",
    targets: { expression: [0, 4] },
    variants: () => ({
      "built in": stepping(aerosol("brownian"), 8),
      expression: stepping(aerosol({ kernel: "expression", rate: BROWNIAN }), 8),
    }),
  },
  builds(
    "population transport, zeta scheme, 128²",
    () => loadCase("pbe-advection", { set: { "mesh.cells": [128, 128], "time.dt": 1 / 2048 } }),
    15,
  ),
];
