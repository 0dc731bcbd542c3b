import { existsSync, readFileSync } from "node:fs";
import { run } from "spume";
import { loadCase } from "spume/node";
import { colourMap, linePlot, solve, x } from "../drawing.js";

/** A full size takes minutes. `npm run validate -- --full` leaves its last state, and this goes on from that. */
function solveFull(id) {
  const file = `build/checkpoints/${id}.spume`;
  return run(loadCase(id, { full: true }), { resume: existsSync(file) ? readFileSync(file) : undefined });
}

/** Four maps of the part of a result from `left` to `right`, and below `top`. */
function maps({ grid, fields }, left, right, top) {
  const [nx] = grid.cells,
    [dx, dy] = grid.cells.map((count, axis) => (grid.max[axis] - grid.min[axis]) / count),
    first = Math.round((left - grid.min[0]) / dx),
    cells = [Math.round((right - left) / dx), Math.round(top / dy)];
  const map = (title, value) =>
    colourMap({
      title,
      grid: { cells, min: [left, 0], max: [right, top] },
      values: Float64Array.from({ length: cells[0] * cells[1] }, (_, i) =>
        value(first + (i % cells[0]) + nx * Math.floor(i / cells[0])),
      ),
    });
  const dusty = (value) => (cell) => (fields.volume_fraction[cell] > 1e-6 ? value(cell) : NaN);
  return [
    map(
      "log₁₀ of the volume fraction",
      dusty((cell) => Math.log10(fields.volume_fraction[cell])),
    ),
    map(
      "d43 (µm)",
      dusty((cell) => 1e6 * fields.d43[cell]),
    ),
    map("schlieren", (cell) => fields.schlieren[cell]),
    map("gas pressure (bar)", (cell) => fields.gas_pressure[cell] / 1e5),
  ];
}

async function tube() {
  const results = {};
  for (const method of ["monodisperse", "bins", "gqmom"])
    results[method] = await solve("hsp-dilute-shock-tube", { method });
  const profile = (yLabel, value) =>
    linePlot({
      xLabel: "x (m)",
      yLabel,
      series: Object.entries(results).map(([label, result]) => ({
        label,
        x: x(result).slice(210, 370),
        y: result.fields.density.map((_, i) => value(result.fields, i)).slice(210, 370),
      })),
    });
  const sizes = results.gqmom.tables.size_distribution,
    series = [1, 2, 3].map((probe) => {
      const own = (values) => values.filter((_, i) => sizes.probe[i] === probe && sizes.diameter[i] < 55e-6);
      return {
        label: `x = ${own(sizes.x)[0].toFixed(3)}`,
        x: own(sizes.diameter).map((size) => 1e6 * size),
        y: own(sizes.volume_density).map((share) => 1e-6 * share),
      };
    });
  return [
    profile("bulk density (kg/m³)", ({ density }, i) => density[i]),
    profile("d43 (µm)", ({ density, d43 }, i) => (density[i] > 0.013 ? 1e6 * d43[i] : NaN)),
    linePlot({ xLabel: "diameter (µm)", yLabel: "share of the volume (1/µm)", series }),
  ];
}

export default {
  "dusty-gas-tube": tube,
  "dusty-gas-layer": async () => maps(await solveFull("hsp-dilute-dust-layer"), 0.18, 0.512, 0.064),
  "dusty-gas-pile": async () => maps(await solveFull("hsp-dense-dust-pile"), 0.15, 0.4, 0.1),
};
