import { fileURLToPath } from "node:url";
import { run } from "spume";
import { loadCase } from "spume/node";
import { findBundledCase } from "../../src/case/bundled.js";

/** A bundled case, read from its file. */
export function caseFile(id: string, set = {}, full = false) {
  const { solver } = findBundledCase(id);
  return loadCase(fileURLToPath(new URL(`../../cases/${solver}/${id}.yaml`, import.meta.url)), { set, full });
}

/** Test files run side by side, so each keeps to one thread; the full sizes run one after another. */
export const THREADS = process.env.SPUME_FULL ? undefined : 1;

export function runCase(id: string, set = {}, { full = false, ...options } = {}) {
  return run(caseFile(id, set, full), { threads: THREADS, ...options });
}

/** A small problem that is none of the bundled ones. */
export const OWN_CASE = {
  solver: "kinetic",
  method: { name: "hyqmom", n: 3 },
  mesh: { x: [0, 2], cells: [100] },
  initial: [
    { where: "x < 1", density: 3, velocity: [0.2], variance: 1 },
    { where: "x >= 1", density: 0.5, velocity: [-0.1], variance: 0.4 },
  ],
  boundaries: { xmin: "zero-gradient", xmax: "zero-gradient" },
  time: { end: 0.05 },
};
