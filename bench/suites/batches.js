import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { loadCase, sweep } from "spume/node";

const hasMpi = spawnSync("mpirun", ["--version"]).status === 0;
/** Shared memory and loopback alone. */
const MPIRUN =
  "--allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo -n 2".split(" ");

/** Milliseconds a run, from the call to the written report. */
async function sweeping(cells, count, options) {
  const input = loadCase("hyqmom-riemann", { set: { "mesh.cells": [cells] } }),
    vary = { "initial[0].density": { from: 1, to: 2, count } },
    start = performance.now(),
    { rows } = await sweep(input, { vary, out: "build/bench-sweep", overwrite: true, ...options });
  return { value: (performance.now() - start) / count, result: rows.map(({ diagnostics }) => diagnostics.energy) };
}

function memoryOverRuns() {
  const peaks = [0, 0, 0, 0];
  const onProgress = ({ done }) => {
    const quarter = Math.floor((done - 1) / 500);
    peaks[quarter] = Math.max(peaks[quarter], process.memoryUsage.rss() / 1e6);
  };
  return {
    "runs 501 to 1,000": () => sweeping(200, 2000, { workers: 2, onProgress }).then(() => ({ value: peaks[1] })),
    "runs 1,501 to 2,000": () => ({ value: peaks[3] }),
  };
}

/** The summary of `spume run` on CHyQMOM with drag. */
function summaryOf(cells, steps, isSplit) {
  const dt = 0.1 / Math.max(...cells),
    input = loadCase("chyqmom-tgv-symmetric", {
      set: { "mesh.cells": cells, "scheme.order": 1, time: { dt, end: steps * dt }, output: {} },
    }),
    run = "dist/cli.js run build/ranks.json --json --threads 1 --out build/bench-run --overwrite".split(" ");
  writeFileSync("build/ranks.json", JSON.stringify(input));
  const { status, stdout, stderr } = isSplit
    ? spawnSync("mpirun", [...MPIRUN, process.execPath, ...run, "--mpi"], { encoding: "utf8" })
    : spawnSync(process.execPath, run, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

const byRanks = (measure) => () => ({
  "one process": () => measure(false),
  "2 ranks": hasMpi && (() => measure(true)),
});

export default [
  {
    name: "batches, a sweep of 200 runs on 1,000 cells",
    unit: "ms a run",
    rounds: 5,
    targets: { "2 workers": [0, 0.556] },
    variants: () => ({
      "1 worker": () => sweeping(1000, 200, { workers: 1 }),
      "2 workers": () => sweeping(1000, 200, { workers: 2 }),
    }),
  },
  {
    name: "batches, overhead: a sweep of 200 runs on 4 cells",
    unit: "ms a run",
    rounds: 3,
    most: 10,
    variants: () => ({ "1 worker": () => sweeping(4, 200, { workers: 1 }) }),
  },
  {
    name: "batches, peak memory of a sweep",
    unit: "MB",
    rounds: 1,
    targets: { "runs 1,501 to 2,000": [0, 1.15] },
    variants: memoryOverRuns,
  },
  {
    name: "batches, chyqmom with drag on 512², with history and checkpoint",
    unit: "ns a cell and step",
    rounds: 3,
    targets: { "2 ranks": [0, 0.588] },
    variants: byRanks((isSplit) => {
      const { seconds, steps, diagnostics } = summaryOf([512, 512], 80, isSplit);
      return { value: (1e9 * seconds) / steps / 512 ** 2, result: [diagnostics.energy] };
    }),
  },
  {
    name: "batches, field memory of a rank on 512²",
    unit: "MB",
    rounds: 1,
    targets: { "2 ranks": [0, 0.6] },
    variants: byRanks((isSplit) => ({ value: summaryOf([512, 512], 1, isSplit).memoryBytes / 1e6 })),
  },
  {
    name: "batches, exchange: 512 × 2 cells on each rank",
    unit: "µs a step",
    rounds: 3,
    variants: byRanks((isSplit) => {
      const { seconds, steps } = summaryOf([512, isSplit ? 4 : 2], 2000, isSplit);
      return { value: (1e6 * seconds) / steps };
    }),
  },
];
