import { writeFileSync } from "node:fs";
import { momentExponents } from "spume/moments";
import { loadCase } from "spume/node";
import { native } from "../native.js";
import { SETS, closureInversion, interleaved, measuredProcess, stepping, warmedUp } from "../variants.js";

/** A warm, rippled cloud in Taylor-Green vortices: every cell is occupied, and has all its nodes. */
function vortices(cells, set = {}) {
  const initial = [{ density: "1 + 0.5*sin(2*pi*x)*cos(4*pi*y)", velocity: ["0.3*sin(2*pi*y)", 0.1], variance: 0.05 }];
  return loadCase("chyqmom-tgv-symmetric", {
    set: { "mesh.cells": [cells, cells], initial, time: { end: 10, dt: 0.2 / cells }, ...set },
  });
}

const NO_DRAG = { drag: null, gas: null };

const step = (title, set, dragTime) => ({
  name: `chyqmom step, 256², ${title}`,
  unit: "ns a cell and step",
  targets: { scalar: [1.6], c: [1.5], "2 threads": [0, 0.588] },
  async variants() {
    const input = vortices(256, set),
      { resume, fields } = await warmedUp(input, 20),
      steps = 30;
    const moments = interleaved(
      fields,
      momentExponents({ method: "chyqmom", dimensions: 2 }).map((powers) => `moment_${powers.join("_")}`),
    );
    return {
      simd: stepping(input, steps, { resume }),
      scalar: stepping(input, steps, { resume, kernels: "scalar" }),
      "2 threads": stepping(input, steps, { resume, threads: 2 }),
      c: native("chyqmom", { args: [256, steps, 0.2 / 256, dragTime, 2], input: moments, items: 256 * 256 * steps }),
    };
  },
});

/** Clouds of twelve beams, each set different. */
function clouds(options) {
  const exponents = momentExponents(options),
    spread = (index) => (index * index * Math.SQRT2 + index * Math.PI) % 1;
  return Float64Array.from({ length: SETS * exponents.length }, (_, entry) => {
    const first = 36 * Math.floor(entry / exponents.length),
      powers = exponents[entry % exponents.length];
    return Array.from({ length: 12 }, (_, beam) =>
      powers.reduce((product, k, axis) => product * (2 * spread(first + 3 * beam + axis) - 1) ** k, 1),
    ).reduce((sum, term) => sum + term);
  });
}

const inversion = (method, dimensions, least) => closureInversion({ method, dimensions }, clouds, least);

function cubePeak() {
  const cube = loadCase("chyqmom-beams-3d", { set: { "mesh.cells": [100, 100, 100], time: { end: 0.004 } } });
  writeFileSync("build/cube.json", JSON.stringify(cube));
  return {
    value: measuredProcess(["dist/cli.js", "run", "build/cube.json", "--out", "build/bench-run", "--overwrite"])
      .megabytes,
  };
}

export default [
  inversion("chyqmom", 2, 6),
  inversion("chyqmom", 3, 2),
  inversion("third-order", 3),
  step("transport", NO_DRAG, 0),
  step("with drag", {}, 0.5),
  {
    name: "chyqmom step with drag, by cells",
    unit: "ns a cell and step",
    compare: false,
    targets: { "256²": [0.77, 1.3], "512²": [0.77, 1.3] },
    variants: () => ({
      "128²": stepping(vortices(128), 128),
      "256²": stepping(vortices(256), 32),
      "512²": stepping(vortices(512), 12),
    }),
  },
  {
    name: "kinetic step with drag, 128², by method",
    unit: "ns a cell and step",
    compare: false,
    variants: () => ({
      ...Object.fromEntries(
        ["two-node", "monokinetic", "thirteen-moment", "third-order", "chyqmom"].map((method) => [
          method,
          stepping(vortices(128, { method }), 60),
        ]),
      ),
      "chyqmom, second order": stepping(vortices(128, { "scheme.order": 2 }), 30),
      "particles, 10 a cell": stepping(vortices(128, { method: { name: "particles", per_cell: 10 } }), 20),
    }),
  },
  {
    name: "chyqmom at 100³, peak memory of spume run",
    unit: "MB",
    rounds: 1,
    most: 1000,
    variants: () => ({ "first order": cubePeak }),
  },
];
