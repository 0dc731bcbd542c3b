import type { Chart } from "../mesh/chart.js";
import { labelOf } from "./axes.js";
import { colourMap } from "./colour-map.js";
import { linePlot } from "./line-plot.js";
import type { Markup } from "./markup.js";

export function chartPlot(chart: Chart): Markup {
  const { name: title, x, y } = chart,
    xLabel = labelOf(x.name, x.unit),
    yLabel = labelOf(y.name, y.unit);
  return "curves" in chart
    ? linePlot({ title, xLabel, yLabel, series: chart.curves, logs: [x.log, y.log] })
    : colourMap({ title, grid: chart.grid, values: chart.values, labels: [xLabel, yLabel], aspect: 0.75 });
}
