import { kernelVariants } from "../kernels.js";
import { SETS, twoLognormalSets } from "../variants.js";

const orders = (count) => Array.from({ length: count }, (_, k) => k);

/** The error is the largest relative one of a moment that the nodes give back. */
const gauss = (nodes) => ({
  name: `variants, Gauss rule of ${nodes} nodes, without the checks`,
  unit: "ns a set",
  variants() {
    const all = twoLognormalSets(2 * nodes),
      sets = orders(SETS).map((set) => orders(2 * nodes).map((k) => all[2 * nodes * set + k] / 1e12 / 3e-5 ** k));
    const errorOf = (rule, set) =>
      Math.max(
        ...sets[set].map((moment, k) =>
          Math.abs(orders(nodes).reduce((sum, node) => sum + rule[nodes + node] * rule[node] ** k, 0) / moment - 1),
        ),
      );
    return kernelVariants("gauss", { sets, outputs: 2 * nodes, errorOf });
  },
});

/** The sets are mixtures of two kernels, and the error is that of their known sigma. */
const sigma = {
  name: "variants, sigma of two lognormal kernels",
  unit: "ns a set",
  variants() {
    const spread = (set, prime) => (set * Math.sqrt(prime)) % 1,
      sigmaOf = (set) => 0.1 + 0.4 * spread(set, 2),
      sets = orders(SETS).map((set) =>
        orders(5).map(
          (k) =>
            (0.5 ** k + (0.2 + spread(set, 3)) * (1.2 + spread(set, 5)) ** k) * Math.exp((k * sigmaOf(set)) ** 2 / 2),
        ),
      );
    return kernelVariants("sigma", {
      sets,
      outputs: 1,
      passes: 4,
      errorOf: ([found], set) => Math.abs(found / sigmaOf(set) - 1),
    });
  },
};

export default [gauss(3), gauss(5), sigma];
