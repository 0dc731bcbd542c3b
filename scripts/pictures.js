// npm run pictures: draws docs/pictures from the solvers and the plots of the reports.
import { mkdirSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { compare, run } from "spume";
import { closure, convert, invert, momentsOf, reconstruct } from "spume/moments";
import { loadCase } from "spume/node";
import { ISOLATION, host, launch } from "./chromium.js";

// The plots are no part of the package's surface, so they are built apart.
const files = ["axes", "line-plot", "colour-map", "comparison-report", "inversion-plot"];
const contents = files.map((name) => `export * from "./src/output/${name}.ts";`).join("\n");
buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", outfile: "build/plots.js" });
const { sheet, linePlot, colourMap, comparisonPlots, inversionPlot } = await import("../build/plots.js");

const x = ({ grid }) =>
  Array.from(
    { length: grid.cells[0] },
    (_, i) => grid.min[0] + ((i + 0.5) * (grid.max[0] - grid.min[0])) / grid.cells[0],
  );
const solve = (id, set, full = false) => run(loadCase(id, { set, full }), { exact: true });
const compared = async (id, methods, set) =>
  comparisonPlots(await compare(loadCase(id, { set, full: true }), { methods }));
const density = async (title, ...how) => {
  const { grid, fields } = await solve(...how);
  return colourMap({ title, grid, values: fields.density });
};

async function profiles(id, name, runs, full) {
  const series = [];
  for (const [label, set] of runs) {
    const result = await solve(id, set, full);
    if (series.length === 0 && result.exact && id.startsWith("hyqmom"))
      series.push({ label: "exact", x: x(result), y: result.exact[name], style: "reference" });
    series.push({ label, x: x(result), y: result.fields[name] });
  }
  return linePlot({ xLabel: "x", yLabel: name, series });
}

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
const PICTURES = {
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

mkdirSync("docs/pictures", { recursive: true });
for (const [name, draw] of Object.entries(PICTURES)) {
  if (process.argv[2] && !name.includes(process.argv[2])) continue;
  const drawings = await draw();
  writeFileSync(`docs/pictures/${name}.svg`, sheet(drawings, drawings.length % 3 === 0 ? 3 : 2).text);
}

if ("playground".includes(process.argv[2] ?? "")) {
  const server = await host("dist/playground", ISOLATION),
    browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1280, height: 740 } });
  await page.goto(server.url);
  await page.waitForFunction(() => globalThis.document.getElementById("progress").value > 0.75);
  await page.click("#toggle");
  await page.screenshot({ path: "docs/pictures/playground.png" });
  await browser.close();
  server.close();
}
