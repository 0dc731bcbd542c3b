import { compare } from "spume";
import { loadCase } from "spume/node";
import { chartPlot, colourMap, comparisonPlots, linePlot, solve } from "../drawing.js";

async function aerosol() {
  const curves = [];
  for (const end of [0, 20, 120, 600]) {
    const { tables, diagnostics } = await solve("pbe-aerosol", { "time.end": end }),
      [diameter, density] = ["diameter", "volume_density"].map((name) =>
        tables.distribution[name].filter((_, i) => tables.distribution.diameter[i] > 1.5e-8),
      );
    curves.push({
      label: `${end} s`,
      x: diameter,
      y: density.map((own, i) => (own * diameter[i]) / diagnostics.volume),
    });
  }
  const x = { name: "diameter", unit: "m", log: true };
  return chartPlot({ name: "an aerosol, by qmom", x, y: { name: "share of the volume per ln d", unit: "" }, curves });
}

async function evaporation() {
  const series = [];
  for (const method of ["eqmom-gamma", "qmom"]) {
    const { time, number } = (await solve("pbe-evaporation", { method })).history,
      exact = time.map((t) => Math.exp(-t) * (1 + t + t ** 2 / 2));
    if (series.length === 0) series.push({ label: "exact", x: time, y: exact, style: "reference" });
    series.push({ label: method, x: time, y: number });
  }
  return linePlot({ title: "evaporation", xLabel: "t", yLabel: "number", series });
}

async function turned(order) {
  const { grid, fields } = await solve("pbe-advection", {
    "scheme.order": order,
    "mesh.cells": [64, 64],
    "time.dt": 1 / 1024,
  });
  return colourMap({ title: `density after one turn, order ${order}`, grid, values: fields.density });
}

export default {
  "population-balance": async () => {
    const methods = ["qmom", "gqmom-lognormal", "eqmom-gamma"],
      [byVolume, byNumber] = comparisonPlots(await compare(loadCase("pbe-aerosol"), { methods }));
    return [await aerosol(), byVolume, byNumber, await evaporation(), await turned(1), await turned(2)];
  },
};
