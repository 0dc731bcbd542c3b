import { colourMap, linePlot, solve } from "../drawing.js";

export default {
  async unstructured() {
    const { grid, fields, boundaries } = await solve("cylinder-deposition", {}),
      { x, y, deposit } = boundaries.cylinder;
    const near = { ...grid, min: [-2, -2], max: [4, 2] },
      angles = x.map((own, face) => (Math.atan2(y[face], -own) * 180) / Math.PI);
    const front = [...angles.keys()]
      .filter((face) => Math.abs(angles[face]) < 120)
      .sort((a, b) => angles[a] - angles[b]);
    const cavity = await solve("uqmom-cavity", { "mesh.cells": [24, 24] });
    return [
      colourMap({ title: "dust past a cylinder: volume fraction", grid: near, values: fields.density }),
      linePlot({
        title: "its deposit",
        xLabel: "angle from the front (degrees)",
        yLabel: "volume per area (m)",
        series: [{ x: front.map((face) => angles[face]), y: front.map((face) => deposit[face]) }],
      }),
      colourMap({ title: "the laden cavity: volume fraction", grid: cavity.grid, values: cavity.fields.density }),
    ];
  },
};
