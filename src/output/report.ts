import type { Chart } from "../mesh/chart.js";
import type { Quantity } from "../mesh/fields.js";
import { cellCentres, describeCells, dimensionsOf } from "../mesh/grid.js";
import type { RunResult } from "../run/types.js";
import { brief } from "../runtime/words.js";
import { vectorsOf } from "./arrows.js";
import { labelOf } from "./axes.js";
import { chartPlot } from "./chart-plot.js";
import { colourMap } from "./colour-map.js";
import { shownPlane, sidePlot, withoutThinCells } from "./field-plots.js";
import { type Series, linePlot } from "./line-plot.js";
import { type Markup, markup } from "./markup.js";
import { folded, notes, page, plots, table } from "./page.js";
import { sectionPlot } from "./section-plot.js";

export interface Report {
  title: string;
  description?: string;
  /** The solver and its method, in a few words. */
  method: string;
  caseText: string;
  quantities: readonly Quantity[];
  charts: Chart[];
  result: RunResult;
  /** What the pictures show, where the result holds only a slab. */
  shown?: Pick<RunResult, "grid" | "fields">;
  /** Whether its time counts iterations. */
  iterates?: boolean;
  /** Why the run did not reach its end, if it did not. */
  failure?: string;
}

function picture({ result, shown, method, quantities }: Report, quantity: Quantity): Markup {
  const { name, unit } = quantity,
    { grid, fields, exact } = { ...result, ...shown },
    label = labelOf(name, unit);
  if (grid.simplices) {
    const { note, edges, ...map } = sectionPlot(grid, quantity, fields);
    return colourMap({ title: label + note, ...map, edges: quantity === quantities[0] ? edges() : [] });
  }
  if (dimensionsOf(grid) > 1) {
    const plane = shownPlane(grid, fields.density);
    return colourMap({
      title: label + plane.note,
      grid,
      values: withoutThinCells(quantity, plane.of(fields[name]!), fields.density && plane.of(fields.density)),
      arrows: vectorsOf(quantity, fields),
    });
  }
  const x = cellCentres(grid, 0),
    series: Series[] = [{ label: method, x, y: withoutThinCells(quantity, fields[name]!, fields.density) }];
  if (exact?.[name])
    series.unshift({
      label: "exact",
      x,
      y: withoutThinCells(quantity, exact[name], exact.density),
      style: "reference",
    });
  return linePlot({ xLabel: "x (m)", yLabel: label, series });
}

export function reportHtml(report: Report): string {
  const { title, description, method, caseText, charts, result, failure } = report,
    quantities = result.grid.cells.length > 0 ? report.quantities : [];
  const { time: times = [], ...history } = result.history;
  const featured = quantities.filter((quantity) => quantity.featured),
    others = quantities.filter((quantity) => !quantity.featured);
  const draw = (list: readonly Quantity[]): Markup => plots(list.map((quantity) => picture(report, quantity)));
  const errors = report.quantities
    .filter(({ name, featured }) => featured && result.errors?.[name] !== undefined)
    .map(({ name }) => [name, result.errors![name]]);
  const struck = Object.entries(result.boundaries).filter(
    ([, side]) => dimensionsOf(result.grid) > 1 && side.mass!.some((mass) => mass > 1e-9 * result.diagnostics.mass!),
  );
  const changing = Object.entries(history).filter(([, values]) =>
    values.some((value) => Math.abs(value - values[0]!) > 1e-12),
  );

  return page(title, [
    description && markup`<p>${description}</p>`,
    markup`<p class="soft">${method} · ${describeCells(result.grid)} · ${result.steps} steps</p>`,
    notes([...(failure ? [failure] : []), ...result.warnings]),
    markup`<h2>${report.iterates ? `After ${result.steps} iterations` : `At t = ${brief(result.time)} s`}</h2>`,
    plots([...featured.map((quantity) => picture(report, quantity)), ...charts.map(chartPlot)]),
    others.length > 0 && folded(`${others.length} more`, draw(others)),
    struck.length > 0 &&
      markup`<h2>At the sides</h2>${plots(struck.map(([name, side]) => sidePlot(name, result.grid, side)))}`,
    errors.length > 0 && markup`<h2>Against the exact solution</h2>${table(["field", "relative L2 error"], errors)}`,
    markup`<h2>Diagnostics</h2>`,
    table(
      ["quantity", "at the start", "at the end"],
      Object.entries(result.diagnostics).map(([name, value]) => [name, history[name]?.[0], value]),
    ),
    changing.length > 0 &&
      folded(
        "Over time",
        plots(
          changing.map(([name, y]) =>
            linePlot({ xLabel: report.iterates ? "iteration" : "t (s)", yLabel: name, series: [{ x: times, y }] }),
          ),
        ),
      ),
    folded("The case", markup`<pre>${caseText}</pre>`),
  ]);
}
