import { readFileSync } from "node:fs";
import { run } from "spume";
import { parse } from "yaml";
import { colourMap, linePlot } from "../drawing.js";

export default {
  async tutorial() {
    const chute = parse(/```yaml\n(.*?)```/s.exec(readFileSync("docs/tutorial.md", "utf8"))[1]),
      runs = {
        "first order": await run(chute),
        "second order": await run({ ...chute, scheme: { order: 2 } }),
        particles: await run({ ...chute, method: "particles" }),
      },
      { grid, fields } = runs["second order"],
      series = Object.entries(runs).map(([label, { boundaries }]) => ({
        label,
        x: boundaries.ymin.x,
        y: boundaries.ymin.mass,
      }));
    return [
      colourMap({ title: "density at second order (kg/m³)", grid, values: fields.density }),
      linePlot({ xLabel: "x (m)", yLabel: "deposit (kg/m²)", series }),
    ];
  },
};
