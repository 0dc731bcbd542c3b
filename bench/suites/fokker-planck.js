import { loadCase } from "spume/node";
import { measuredProcess, stepping } from "../variants.js";

const stiff = (cells, nodes, max) =>
  loadCase("ap-volcano", {
    set: { "parameters.epsilon": 1e-5, "mesh.cells": [cells, cells], velocity_grid: { cells: nodes, max } },
  });

export default [
  {
    name: "fokker-planck step, 32² × 16², stiff",
    unit: "ns a cell and step",
    variants() {
      const input = stiff(32, 16, 6);
      return {
        simd: stepping(input, 10),
        scalar: stepping(input, 10, { kernels: "scalar" }),
        "2 threads": stepping(input, 10, { threads: 2 }),
      };
    },
    targets: { scalar: [1.6], "2 threads": [0, 0.588] },
  },
  {
    name: "fokker-planck step, 128² × 32², stiff",
    unit: "s a step",
    rounds: 1,
    variants() {
      const seconds = (threads) => async () => {
        const { value, result } = await stepping(stiff(128, 32, 8), 3, { threads })();
        return { value: (value * result.length) / 1e9, result };
      };
      return { simd: seconds(1), "2 threads": seconds(2) };
    },
    targets: { "2 threads": [0, 0.588] },
  },
  {
    name: "fokker-planck at 128² × 32², peak memory of spume run",
    unit: "MB",
    rounds: 1,
    most: 1000,
    variants() {
      const set = ["mesh.cells=[128,128]", "time.end=5e-4"].flatMap((change) => ["--set", change]),
        command = ["dist/cli.js", "run", "ap-volcano", "--full", ...set, "--out", "build/volcano", "--overwrite"];
      return { "ap-volcano": () => ({ value: measuredProcess(command).megabytes }) };
    },
  },
];
