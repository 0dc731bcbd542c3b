import { closure, convert, invert, momentsOf, reconstruct } from "spume/moments";
import { compared, density, inversionPlot, linePlot, profiles } from "../drawing.js";

/** The wave speeds while the last moment moves away from the boundary of the moment space. */
function roots(n) {
  const start = convert([1, 0, 1, -1, 5, -8, 67.3, -100, 3000].slice(0, 2 * n + 1), { to: "recurrence" }),
    last = Array.from({ length: 80 }, (_, i) => 1e-4 + i / 10);
  const speeds = last.map((b) => closure(convert(start.with(-1, b), { from: "recurrence" })).speeds);
  const series = speeds[0].map((_, k) => ({
    label: [`roots of R${n + 1}`, `roots of Q${n}`][k],
    x: last,
    y: speeds.map((all) => all[k]),
    colour: 1 - (k % 2),
  }));
  return linePlot({ xLabel: `b${n}, in proportion to H${2 * n}`, yLabel: "standardized speed", series });
}

const orders = (...ns) => ns.map((n) => [`n = ${n}`, { "method.n": n }]);
const modes = momentsOf(
  {
    name: "mixture",
    parts: [
      { name: "lognormal", median: 20, gsd: 1.3, weight: 2 },
      { name: "lognormal", median: 60, gsd: 1.3, weight: 1 },
    ],
  },
  6,
);
const mixture = reconstruct(modes, { method: "eqmom-lognormal" });
export default {
  hyqmom: async () => [
    await profiles("hyqmom-riemann", "density", orders(2, 4, 20), true),
    await profiles("hyqmom-riemann", "standardized_4", orders(2, 4, 20), true),
    roots(2),
    roots(4),
  ],
  moments: () => [inversionPlot("qmom", invert(modes)), inversionPlot("eqmom-lognormal", mixture, mixture)],
  "two-node": async () => [
    await density("crossing jets, two-node", "twonode-crossing-jets", {}, true),
    await density("crossing jets, monokinetic", "twonode-crossing-jets", { method: "monokinetic" }, true),
    await density("rebound, two-node", "twonode-wall-rebound", {}, true),
    await density("rebound, monokinetic", "twonode-wall-rebound", { method: "monokinetic" }, true),
  ],
  "thirteen-moment": async () => [
    ...(await compared("thirteen-crossing-unequal", ["two-node", "thirteen-moment"])),
    await density("rebound, second order", "thirteen-wall-bounce", {}, true),
  ],
  "third-order": async () => [
    await profiles(
      "qmom3-riemann-knudsen",
      "density",
      [0, 0.01, 0.1, 10].map((kappa) => [`kappa = ${kappa}`, { "parameters.kappa": kappa }]),
    ),
    await profiles(
      "qmom3-channel-st41",
      "density",
      [100, 400].map((cells) => [`channel, ${cells} cells`, { "mesh.cells": cells }]),
    ),
  ],
  chyqmom: async () => [
    await density("jets in a rising gas", "chyqmom-jets", {}, true),
    await density("a disc in vortices, t = 1", "chyqmom-tgv-disc", { "time.end": 1 }, true),
  ],
  choosing: () =>
    compared("chyqmom-tgv-symmetric", ["monokinetic", "two-node", "thirteen-moment", "third-order", "chyqmom"], {
      "time.end": 1,
      "scheme.order": 2,
    }),
};
