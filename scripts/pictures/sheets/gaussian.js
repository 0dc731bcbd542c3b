import { reconstruct } from "spume/moments";
import { colourMap, density, linePlot, solve, x } from "../drawing.js";

async function streams() {
  const [halves, nodes] = [await solve("gaussian-eqmom-riemann"), await solve("multi-gaussian-riemann-1d")];
  const line = (label, y, style) => ({ label, x: x(halves), y, style });
  return [
    linePlot({
      xLabel: "x",
      yLabel: "density",
      series: [
        line("exact", halves.exact.density, "reference"),
        line("half ranges", halves.fields.density),
        line("four nodes", nodes.fields.density),
      ],
    }),
    linePlot({
      xLabel: "x",
      yLabel: "the two Gaussians",
      series: [
        line("slower", halves.fields.node_1_velocity_x),
        line("faster", halves.fields.node_2_velocity_x),
        line("σ²/e", halves.fields.kernel_share_x),
      ],
    }),
  ];
}

/** The normalized flux s* over skewness and kurtosis, held to the range of the colours. It is 0 where no distribution is. */
function flux(title, limiter) {
  const n = 80,
    grid = { cells: [n, n], min: [-3, 1], max: [3, 10] };
  const values = Float64Array.from({ length: n * n }, (_, cell) => {
    const skewness = -3 + (6 * ((cell % n) + 0.5)) / n,
      kurtosis = 1 + (9 * (Math.floor(cell / n) + 0.5)) / n;
    const fit = reconstruct([1, 0, 1, skewness, kurtosis], { method: "gaussian-eqmom", limiter });
    return fit.status === "unrealizable" ? 0 : Math.max(-60, Math.min(fit.moment([5]), 60));
  });
  return colourMap({ title, grid, values, labels: ["skewness", "kurtosis"] });
}

const turbulence = (title, St, set) =>
  density(`St = ${St}, ${title}`, "gaussian-eqmom-frozen-turbulence", {
    "parameters.St": St,
    "mesh.cells": [64, 64],
    time: { end: 4, cfl: 0.9 },
    ...set,
  });
const TRACKED = { method: { name: "particles", per_cell: 50 }, time: { end: 4, dt: 0.04 } };

export default {
  gaussian: async () => [
    ...(await streams()),
    await density("crossing clouds", "gaussian-eqmom-crossing-clouds"),
    flux("s*, no limiter"),
    await turbulence("particles", 1, TRACKED),
    await turbulence("gaussian-eqmom", 1),
    flux("s*, limiter [3, 4]", [3, 4]),
    await turbulence("particles", 5, TRACKED),
    await turbulence("gaussian-eqmom", 5),
  ],
};
