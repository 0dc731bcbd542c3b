import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { chartPlot, colourMap, sectionPlot } from "../drawing.js";

async function drawn(id, set, draw, full = false) {
  const simulation = await createSimulation(loadCase(id, { set, full }));
  while (simulation.time < simulation.config.time.end) simulation.step();
  const drawing = draw(simulation);
  simulation.dispose();
  return drawing;
}

const lit = (name) => (simulation) => chartPlot({ ...simulation.charts()[0], name });

export default {
  atomization: async () => [
    await drawn("acls-adaptation", {}, ({ grid, quantities, fields }) => {
      const { edges, ...map } = sectionPlot(grid, quantities[0], fields);
      return colourMap({ title: "liquid_fraction around a bubble", ...map, edges: edges() });
    }),
    await drawn(
      "acls-rayleigh-plateau",
      {
        "time.end": 11.5,
        "mesh.y": [-3, 3],
        "mesh.z": [-3, 3],
        "mesh.cells": [12, 6, 6],
        adaptation: { size: 0.25, layers: 3 },
      },
      lit("a column about to break"),
    ),
    await drawn(
      "acls-jet-in-crossflow-hybrid",
      { "adaptation.size": "d/4" },
      lit("a jet, four cells across, and its drops"),
      true,
    ),
  ],
};
