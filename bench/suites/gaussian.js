import { momentExponents } from "spume/moments";
import { loadCase } from "spume/node";
import { SETS, closureInversion, stepping, warmedUp } from "../variants.js";

/** Two warm streams through each other: every cell is occupied, and has all its Gaussians. */
function streams(method, cells, set = {}) {
  const plane = cells.length > 1,
    velocity = (...components) => components.slice(0, set.components ?? cells.length);
  return loadCase(plane ? "gaussian-eqmom-crossing-clouds" : "gaussian-eqmom-riemann", {
    set: {
      method,
      "mesh.cells": cells,
      initial: [
        {
          density: "1 + 0.5*sin(2*pi*x)*cos(4*pi*y)",
          velocity: velocity("0.5 + 0.3*sin(2*pi*y)", 0.3),
          variance: 0.05,
        },
        { density: "1 + 0.5*cos(2*pi*x)", velocity: velocity(-0.4, "0.2*cos(2*pi*x) - 0.4"), variance: 0.03 },
      ],
      time: { end: 10 },
      output: {},
      ...set,
    },
  });
}

const step = (method, title, cells, steps, set) => ({
  name: `${method} step, ${title}`,
  unit: "ns a cell and step",
  targets: { scalar: [1.5], ...(cells.length > 1 && { "2 threads": [0, 0.625] }) },
  async variants() {
    const input = streams(method, cells, set),
      { resume } = await warmedUp(input, 10);
    return {
      simd: stepping(input, steps, { resume }),
      scalar: stepping(input, steps, { resume, kernels: "scalar" }),
      ...(cells.length > 1 && { "2 threads": stepping(input, steps, { resume, threads: 2 }) }),
    };
  },
});

/** Clouds of three streams, each set different. Each stream is a square of beams. */
function clouds(options) {
  const exponents = momentExponents(options),
    spread = (index) => 2 * ((index * index * Math.SQRT2 + index * Math.PI) % 1) - 1;
  return Float64Array.from({ length: SETS * exponents.length }, (_, entry) => {
    const first = 6 * Math.floor(entry / exponents.length);
    const stream = (index) =>
      exponents[entry % exponents.length].reduce((product, k, axis) => {
        const mean = spread(first + 2 * index + axis);
        return (product * ((mean - 0.4) ** k + 4 * mean ** k + (mean + 0.4) ** k)) / 6;
      }, 1 + index);
    return stream(0) + stream(1) + stream(2);
  });
}

const inversion = (method, dimensions, least) => closureInversion({ method, dimensions }, clouds, least);

const DRAG = { gas: { turbulence: { speed: 0.3 } }, drag: { law: "stokes", time: 1 } };

export default [
  inversion("gaussian-eqmom", 1, 10),
  inversion("gaussian-eqmom", 2),
  inversion("multi-gaussian", 2),
  step("gaussian-eqmom", "4,000 cells", [4000], 300),
  step("gaussian-eqmom", "256², with drag", [256, 256], 16, DRAG),
  step("multi-gaussian", "4,000 cells", [4000], 150),
  step("multi-gaussian", "256², with drag", [256, 256], 8, DRAG),
];
