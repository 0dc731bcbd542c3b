import type { Chart, Curve, CurveChart } from "../mesh/chart.js";
import { cellCentres, describeCells, dimensionsOf } from "../mesh/grid.js";
import type { Comparison } from "../run/compare.js";
import { brief, formatBytes } from "../runtime/words.js";
import { extentOf } from "./axes.js";
import { chartPlot } from "./chart-plot.js";
import { colourMap } from "./colour-map.js";
import { colourScale } from "./colour-scale.js";
import { shownPlane } from "./field-plots.js";
import { type Series, linePlot } from "./line-plot.js";
import { type Markup, markup } from "./markup.js";
import { folded, page, plots, table } from "./page.js";

const percent = (share: number | undefined): string => (share === undefined ? "" : `${brief(100 * share, 3)} %`);

export function comparisonHeader({ shown }: Comparison): string[] {
  return ["method", ...shown.errors.map((name) => `${name} error`), "steps", "time", "memory", "note"];
}

export function comparisonRows({ methods, shown }: Comparison): string[][] {
  return methods.map(({ method, status, reason, errors, steps, seconds, memoryBytes }) => [
    method,
    ...shown.errors.map((name) => percent(errors?.[name])),
    ...(status === "done" ? [String(steps), `${brief(seconds!, 2)} s`, formatBytes(memoryBytes!)] : ["", "", ""]),
    reason ?? "",
  ]);
}

export function comparisonMethod({ reference, box }: Comparison): string {
  if (!reference) return "There is no reference for this case, so there are no errors.";
  const boxes = box.some((cells) => cells > 1)
    ? `, averaged over boxes of ${box.join(" × ")} cells to lower its noise`
    : "";
  return `Errors are L1 norms relative to ${reference.method === "exact" ? "the exact solution" : `the reference (${reference.method})`}${boxes}.`;
}

/** A chart for each curve over time. Any other chart keeps its last curve, which is taken to be that of the end. */
function singleCurves(charts: Chart[] = []): CurveChart[] {
  return charts.flatMap((chart) => {
    if (!("curves" in chart)) return [];
    if (chart.x.name !== "t" || chart.curves.length < 2) return [{ ...chart, curves: chart.curves.slice(-1) }];
    return chart.curves.map((curve) => ({ ...chart, name: curve.label ?? chart.name, curves: [curve] }));
  });
}

/** The methods' charts, laid over the reference's. */
function overlaidCharts({ reference, methods }: Comparison): Markup[] {
  const overlaid = new Map<string, CurveChart>();
  const add = (charts: Chart[] | undefined, look: Partial<Curve>): void => {
    for (const chart of singleCurves(charts)) {
      const curves = chart.curves.map((curve) => ({ ...curve, ...look }));
      overlaid.set(chart.name, { ...chart, curves: [...(overlaid.get(chart.name)?.curves ?? []), ...curves] });
    }
  };
  add(reference?.charts, { label: reference?.method, style: "reference" });
  const others = methods.filter(({ method, charts }) => charts && method !== reference?.method);
  for (const [colour, { method, charts }] of others.entries()) add(charts, { label: method, colour });
  return [...overlaid.values()].map(chartPlot);
}

/** One field of each method, on the reference's scale; without a mesh, the charts. */
export function comparisonPlots(comparison: Comparison): Markup[] {
  const { reference, methods, grid } = comparison,
    { field } = comparison.shown;
  if (grid.cells.length === 0) return overlaidCharts(comparison);
  const shown = methods.filter(({ fields }) => fields),
    first = (reference ?? shown[0])?.fields![field];
  if (!first) return [];
  if (dimensionsOf(grid) > 1) {
    const plane = shownPlane(grid, first),
      scale = colourScale(plane.of(first));
    const panels = [...(reference ? [{ ...reference, method: `reference (${reference.method})` }] : []), ...shown];
    return panels.map(({ method, fields }) =>
      colourMap({ title: method + plane.note, grid, values: plane.of(fields![field]!), scale }),
    );
  }
  const x = cellCentres(grid, 0),
    [low, high] = extentOf([first]),
    margin = 0.25 * (high - low);
  return shown.map(({ method, fields }, colour) => {
    const series: Series[] = [{ label: method, x, y: fields![field]!, colour }];
    if (reference) series.unshift({ label: reference.method, x, y: first, style: "reference" });
    return linePlot({
      xLabel: "x (m)",
      yLabel: field,
      series,
      yDomain: reference && [Math.max(low - margin, Math.min(low, 0)), high + 2 * margin],
    });
  });
}

export function comparisonHtml(title: string, caseText: string, comparison: Comparison): string {
  const { field } = comparison.shown,
    heading = comparison.grid.cells.length > 0 ? field[0]!.toUpperCase() + field.slice(1) : "Charts";
  return page(title, [
    markup`<p class="soft">${describeCells(comparison.grid)}, t = ${brief(comparison.time)} s. ${comparisonMethod(comparison)}</p>`,
    table(comparisonHeader(comparison), comparisonRows(comparison)),
    markup`<h2>${heading}</h2>`,
    plots(comparisonPlots(comparison)),
    folded("The case", markup`<pre>${caseText}</pre>`),
  ]);
}
