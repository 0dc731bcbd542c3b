import { createSimulation } from "spume";
import { loadCase } from "spume/node";
import { chartPlot, colourMap, solve } from "../drawing.js";

/** The fields and the charts at the end of a case. */
async function finish(id, set) {
  const simulation = await createSimulation(loadCase(id, { set })),
    { end } = simulation.config.time;
  while (simulation.time < end) simulation.step();
  const { grid, fields } = simulation.snapshot(),
    charts = simulation.charts();
  simulation.dispose();
  return {
    map: (title, name) => colourMap({ title, grid, values: fields[name], aspect: 0.45 }),
    chart: (name) => charts.find((chart) => chart.name === name),
  };
}

async function nomura(title, id) {
  const [film, ambient] = [await finish(id, {}), await finish(id, { method: "ambient" })].map(({ chart }) =>
    chart("area over time"),
  );
  return chartPlot({ ...film, name: title, curves: [...film.curves, ambient.curves[1]] });
}

export default {
  async "turbulent-particles"() {
    const jet = await finish("hybrid-wall-jet", {}),
      { grid, fields } = await solve("hybrid-anisotropic-collapse");
    return [
      jet.map("a wall jet: the particles' density", "density"),
      jet.map("and the finite volumes', at the same instant", "eulerian_density"),
      chartPlot(jet.chart("profiles of average_density")),
      colourMap({ title: "a disc under a noisy, anisotropic stress", grid, values: fields.density }),
    ];
  },
  async "joint-pdf"() {
    const spray = await finish("jpdf-evaporating-spray", {
      "mesh.cells": [40, 30],
      "parameters.iterations": 3000,
      "spray.parcels": 100,
    });
    return [
      spray.map("the gas's axial velocity (m/s)", "gas_velocity_x"),
      spray.map("the droplets' mean diameter by mass (m)", "droplet_diameter_by_mass"),
      ...["gas_velocity_x", "droplet_velocity_x_by_number"].map((name) =>
        chartPlot(spray.chart(`profiles of ${name}`)),
      ),
    ];
  },
  "pure-droplet": async () => [
    await nomura("n-heptane at 471 K", "jpdf-nomura-droplet"),
    await nomura("and at 741 K", "jpdf-nomura-droplet-hot"),
  ],
};
