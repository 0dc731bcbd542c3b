import { Session } from "node:inspector/promises";
import { run } from "spume";
import { loadCase } from "spume/node";

const SECONDS = 4;
/** For each solver, a case whose full size takes seconds at least. */
const CASES = {
  kinetic: ["chyqmom-tgv-symmetric"],
  "population-balance": ["pbe-advection"],
  droplet: ["droplet-200-species"],
  "dusty-gas": ["hsp-shock-curtain"],
  "fokker-planck": ["ap-dam"],
  vicsek: ["poisson-eqmom-vortex"],
  "axisymmetric-spray": ["axisym-cone"],
  "pipe-spray": ["thick-gentle-pipe"],
  breakup: ["jet-transport", { "injectors[0].count": 1e5 }],
  "rigid-slab": ["slab-shock-tube", { "mesh.cells": [20_000] }],
  "turbulent-particles": ["hybrid-wall-jet", { "parameters.per_step": 200 }],
  "joint-pdf": ["jpdf-evaporating-spray"],
  atomization: ["acls-rising-bubble"],
};

/** Of the profiler's samples in the first seconds of `run`, with its set-up and history. A short run is repeated. */
async function shareOutside(id, set) {
  const input = loadCase(id, { full: true, set }),
    session = new Session(),
    signal = AbortSignal.timeout(1000 * SECONDS);
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.start");
  for (const start = performance.now(); performance.now() - start < 1000 * SECONDS;) {
    await run(input, { threads: 1, signal }).catch((error) => error.code === "cancelled" || Promise.reject(error));
  }
  const { nodes } = (await session.post("Profiler.stop")).profile,
    hitsOf = (wanted) => nodes.reduce((sum, { callFrame, hitCount }) => sum + (wanted(callFrame) ? hitCount : 0), 0);
  session.disconnect();
  return {
    value:
      100 -
      (100 * hitsOf(({ url }) => url.startsWith("wasm:"))) / hitsOf(({ functionName }) => functionName !== "(idle)"),
  };
}

export default [
  {
    name: "share of a run's time outside WebAssembly",
    unit: "%",
    rounds: 1,
    most: 10,
    variants: () =>
      Object.fromEntries(
        Object.entries(CASES).map(([solver, [id, set]]) => [`${solver}: ${id}`, () => shareOutside(id, set)]),
      ),
  },
];
