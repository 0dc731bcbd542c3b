// What the sheets of pictures are drawn with.
import { buildSync } from "esbuild";
import { compare, run } from "spume";
import { loadCase } from "spume/node";

// The plots are no part of the package's surface, so they are built apart.
const files = ["axes", "line-plot", "chart-plot", "colour-map", "comparison-report", "inversion-plot", "section-plot"];
const contents = files.map((name) => `export * from "./src/output/${name}.ts";`).join("\n");
buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", outfile: "build/plots.js" });
export const { sheet, linePlot, chartPlot, colourMap, comparisonPlots, inversionPlot, sectionPlot } =
  await import("../../build/plots.js");

export const x = ({ grid }) =>
  Array.from(
    { length: grid.cells[0] },
    (_, i) => grid.min[0] + ((i + 0.5) * (grid.max[0] - grid.min[0])) / grid.cells[0],
  );
export const solve = (id, set, full = false) => run(loadCase(id, { set, full }), { exact: true });
export const compared = async (id, methods, set) =>
  comparisonPlots(await compare(loadCase(id, { set, full: true }), { methods }));
export const density = async (title, ...how) => {
  const { grid, fields } = await solve(...how);
  return colourMap({ title, grid, values: fields.density });
};

export async function profiles(id, name, runs, full) {
  const series = [];
  for (const [label, set] of runs) {
    const result = await solve(id, set, full);
    if (series.length === 0 && result.exact && id.startsWith("hyqmom"))
      series.push({ label: "exact", x: x(result), y: result.exact[name], style: "reference" });
    series.push({ label, x: x(result), y: result.fields[name] });
  }
  return linePlot({ xLabel: "x", yLabel: name, series });
}
