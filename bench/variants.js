// The kinds of variant that the suites share. A variant is a function that measures once: it gives `value`, and
// may give a `result`, which must agree with that of the first variant.
import { spawnSync } from "node:child_process";
import { createSimulation } from "spume";
import { invertBatch, momentsOf } from "spume/moments";
import { native } from "./native.js";

export const SETS = 4096;

/** The state of a case after some steps, to start each measurement from. */
export async function warmedUp(input, steps) {
  const simulation = await createSimulation(input);
  for (let step = 0; step < steps; step++) simulation.step();
  const state = { resume: simulation.checkpoint(), fields: { ...simulation.fields } };
  simulation.dispose();
  return state;
}

/** Nanoseconds for a cell and step. The first step, in which the system hands over the memory, is not timed. */
export function stepping(input, steps, options = {}) {
  return async () => {
    const simulation = await createSimulation(input, { threads: 1, ...options });
    if (steps > 1) simulation.step();
    const timed = Math.max(steps - 1, 1),
      start = performance.now();
    for (let step = 0; step < timed; step++) simulation.step();
    const milliseconds = performance.now() - start,
      result = simulation.fields.density;
    simulation.dispose();
    return { value: (1e6 * milliseconds) / timed / result.length, result };
  };
}

/** The named fields, with those of one cell together. */
export function interleaved(fields, names) {
  return Float64Array.from(
    { length: names.length * fields.density.length },
    (_, i) => fields[names[i % names.length]][Math.floor(i / names.length)],
  );
}

/** Size distributions in SI units with two lognormal modes, each set different. */
export function twoLognormalSets(count) {
  const sets = Array.from({ length: SETS }, (_, i) => {
    const spread = (prime) => (i * Math.sqrt(prime)) % 1;
    const parts = [
      { name: "lognormal", median: 1e-5 * (1 + spread(2)), gsd: 1.15 + 0.3 * spread(3), weight: 0.2 + spread(5) },
      { name: "lognormal", median: 1e-5 * (3 + 3 * spread(7)), gsd: 1.15 + 0.3 * spread(11), weight: 0.2 + spread(13) },
    ];
    return momentsOf({ name: "mixture", parts }, count, { numberDensity: 1e12 });
  });
  return Float64Array.from(sets.flat());
}

function joined(first, second) {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Nanoseconds for a set, through `invertBatch`. */
export function inverting(rows, options, passes = 200) {
  return () => {
    const out = invertBatch(rows, options),
      start = performance.now();
    for (let pass = 0; pass < passes; pass++) invertBatch(rows, { ...options, out });
    return {
      value: (1e6 * (performance.now() - start)) / passes / out.status.length,
      result: joined(out.weights, out.abscissas),
    };
  };
}

/** The unit of the inversions: Wheeler's algorithm and `dstev` in C. */
export function wheeler(nodes, rows = twoLognormalSets(2 * nodes)) {
  return native("wheeler", { args: [nodes, SETS, 10], input: rows, items: 10 * SETS, libraries: ["-llapack"] });
}

/** The same, as a yardstick for a method with other results. */
export function wheelerUnit() {
  const run = wheeler(3);
  return run && (() => ({ value: run().value }));
}

/** The benchmark of a kinetic closure's inversion, on the sets that `clouds` makes. `least` is its target against C. */
export function closureInversion(options, clouds, least) {
  return {
    name: `${options.method} inversion, ${options.dimensions}-D`,
    unit: "ns a set",
    targets: least && { "c, Gauss 3": [least] },
    variants() {
      const rows = clouds(options);
      return {
        simd: inverting(rows, options, 50),
        scalar: inverting(rows, { ...options, kernels: "scalar" }, 50),
        "c, Gauss 3": wheelerUnit(),
      };
    },
  };
}

/** Runs Node, and gives its time and its peak memory. */
export function measuredProcess(args, stdout = "ignore") {
  const probe = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", probe, ...args], {
    stdio: ["ignore", stdout, "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: (Number(/peak (\d+)/.exec(stderr)[1]) * 1024) / 1e6,
  };
}
