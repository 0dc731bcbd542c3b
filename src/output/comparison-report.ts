import { cellCentres } from "../mesh/grid.js";
import type { Comparison } from "../run/compare.js";
import { brief, formatBytes } from "../runtime/words.js";
import { extentOf } from "./axes.js";
import { colourMap } from "./colour-map.js";
import { colourScale } from "./colour-scale.js";
import { shownPlane } from "./field-plots.js";
import { type Series, linePlot } from "./line-plot.js";
import { type Markup, markup } from "./markup.js";
import { folded, page, plots, table } from "./page.js";

export const COMPARISON_HEADER = ["method", "density error", "momentum error", "steps", "time", "memory", "note"];

const percent = (share: number | undefined): string => (share === undefined ? "" : `${brief(100 * share, 3)} %`);

export function comparisonRows({ methods }: Comparison): string[][] {
  return methods.map(({ method, status, reason, errors, steps, seconds, memoryBytes }) =>
    status === "done"
      ? [
          method,
          percent(errors?.density),
          percent(errors?.momentum),
          String(steps),
          `${brief(seconds!, 2)} s`,
          formatBytes(memoryBytes!),
          reason ?? "",
        ]
      : [method, "", "", "", "", "", reason!],
  );
}

export function comparisonMethod({ reference, box }: Comparison): string {
  if (!reference) return "There is no reference for this case, so there are no errors.";
  const boxes = box.some((cells) => cells > 1)
    ? `, averaged over boxes of ${box.join(" × ")} cells to lower its noise`
    : "";
  return `Errors are L1 norms relative to ${reference.method === "exact" ? "the exact solution" : `the reference (${reference.method})`}${boxes}.`;
}

/** The density of each method, on the reference's scale. */
export function comparisonPlots({ reference, methods, grid }: Comparison): Markup[] {
  const shown = methods.filter(({ fields }) => fields),
    first = (reference ?? shown[0])?.fields!.density;
  if (!first) return [];
  if (grid.cells.length > 1) {
    const plane = shownPlane(grid, first),
      scale = colourScale(plane.of(first));
    const panels = [...(reference ? [{ ...reference, method: `reference (${reference.method})` }] : []), ...shown];
    return panels.map(({ method, fields }) =>
      colourMap({ title: method + plane.note, grid, values: plane.of(fields!.density!), scale }),
    );
  }
  const x = cellCentres(grid, 0),
    [low, high] = extentOf([first]),
    margin = 0.25 * (high - low);
  return shown.map(({ method, fields }, colour) => {
    const series: Series[] = [{ label: method, x, y: fields!.density!, colour }];
    if (reference) series.unshift({ label: reference.method, x, y: first, style: "reference" });
    return linePlot({
      xLabel: "x (m)",
      yLabel: "density",
      series,
      yDomain: reference && [Math.max(low - margin, Math.min(low, 0)), high + 2 * margin],
    });
  });
}

export function comparisonHtml(title: string, caseText: string, comparison: Comparison): string {
  return page(title, [
    markup`<p class="soft">${comparison.grid.cells.join(" × ")} cells, t = ${brief(comparison.time)} s. ${comparisonMethod(comparison)}</p>`,
    table(COMPARISON_HEADER, comparisonRows(comparison)),
    markup`<h2>Density</h2>`,
    plots(comparisonPlots(comparison)),
    folded("The case", markup`<pre>${caseText}</pre>`),
  ]);
}
