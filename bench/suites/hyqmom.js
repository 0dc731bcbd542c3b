import { loadCase } from "spume/node";
import { native } from "../native.js";
import { interleaved, measuredProcess, stepping, warmedUp } from "../variants.js";

const riemann = (n, cells, set) =>
  loadCase("hyqmom-riemann", { set: { "method.n": n, "mesh.cells": [cells], ...set } });

const step = (n, steps) => ({
  name: `hyqmom step, n = ${n}, 4000 cells`,
  unit: "ns a cell and step",
  targets: { scalar: [1.6], c: [2] },
  async variants() {
    const input = riemann(n, 4000, { "time.end": 1 }),
      { resume, fields } = await warmedUp(input, 1500);
    const moments = interleaved(
      fields,
      Array.from({ length: 2 * n + 1 }, (_, k) => `moment_${k}`),
    );
    return {
      simd: stepping(input, steps, { resume }),
      scalar: stepping(input, steps, { resume, kernels: "scalar" }),
      "2 threads": stepping(input, steps, { resume, threads: 2 }),
      c: native("hyqmom", { args: [n, 4000, steps, 1 / 4000], input: moments, items: 4000 * steps }),
    };
  },
});

const command = (...args) =>
  measuredProcess(["dist/cli.js", "run", "hyqmom-riemann", "--out", "build/bench-run", "--overwrite", ...args]);

export default [
  step(2, 1500),
  step(10, 500),
  {
    name: "hyqmom step, n = 3, by cells",
    unit: "ns a cell and step",
    targets: { "40,000": [0, 1.2] },
    variants: () => ({
      "4,000": stepping(riemann(3, 4000), 2000),
      "40,000": stepping(riemann(3, 40000), 400),
      "400,000": stepping(riemann(3, 400000), 100),
    }),
    compare: false,
  },
  {
    name: "hyqmom, spume run from start to report",
    unit: "s",
    most: 1,
    variants: () => ({ "hyqmom-riemann": () => ({ value: command().seconds }) }),
  },
  {
    name: "hyqmom, peak memory by steps",
    unit: "MB",
    rounds: 1,
    targets: { "t = 100": [0, 1.1] },
    variants: () =>
      Object.fromEntries(
        [10, 100].map((end) => [`t = ${end}`, () => ({ value: command("--set", `time.end=${end}`).megabytes })]),
      ),
  },
];
