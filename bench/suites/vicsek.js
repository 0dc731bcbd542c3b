import { loadCase } from "spume/node";
import { inverting, stepping, warmedUp } from "../variants.js";

/** A Poisson kernel and some sines, as in Table 2 of Chen, Huang, Yong and Zhang. */
function circleSets(order) {
  const sets = Array.from({ length: 100 }, (_, i) => {
    const spread = (prime) => ((i + 1) * Math.sqrt(prime)) % 1,
      sine = (k) => ([1, 2, 3, 5, 7, 11].includes(k) ? (spread(k + 0.5) - 0.5) / 12 : 0);
    return [1, ...Array.from({ length: order }, (_, k) => [0.5 * (0.9 * spread(2)) ** (k + 1), sine(k + 1)]).flat()];
  });
  return Float64Array.from(sets.flat());
}

/** Nanoseconds for a particle and step, in a square that grows with their number. */
function flocking(count) {
  const half = Math.sqrt(count) / 20,
    set = { method: { name: "particles", count, radius: 0.2 }, "mesh.x": [-half, half], "mesh.y": [-half, half] },
    measure = stepping(loadCase("poisson-eqmom-particles", { set }), Math.ceil(5e5 / count));
  return async () => {
    const { value, result } = await measure();
    return { value: (value * result.length) / count };
  };
}

export default [
  {
    name: "vicsek step, n = 8, 50²",
    unit: "ns a cell and step",
    async variants() {
      const input = loadCase("poisson-eqmom-vortex", { full: true }),
        { resume } = await warmedUp(input, 200);
      return {
        simd: stepping(input, 50, { resume }),
        scalar: stepping(input, 50, { resume, kernels: "scalar" }),
        "2 threads": stepping(input, 50, { resume, threads: 2 }),
      };
    },
    targets: { scalar: [1.5] },
  },
  {
    name: "vicsek particles at one density, by count",
    unit: "ns a particle and step",
    rounds: 3,
    variants: () => ({ "10,000": flocking(1e4), "100,000": flocking(1e5), "1,000,000": flocking(1e6) }),
    targets: { "100,000": [0, 1.5], "1,000,000": [0, 1.5] },
  },
  ...[8, 32].map((order) => ({
    name: `vicsek inversion with nodes, n = ${order}`,
    unit: "ns a set",
    variants() {
      const timed = (lift) => {
        const measure = inverting(circleSets(order), { method: "poisson-eqmom", momentCount: 2 * order + 1, lift }, 3);
        return () => ({ value: measure().value });
      };
      return { "automatic lift": timed("auto"), "no lift": timed(0) };
    },
    targets: { "no lift": [1] },
  })),
];
