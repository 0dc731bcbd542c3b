// The report of a sweep: each diagnostic that changes, against the key that has the most values.
import { type SweepMean, groupsOf } from "../run/sweep/means.js";
import { pathsOf } from "../run/sweep/plan.js";
import type { SweepTables } from "../run/sweep/tables.js";
import { PALETTE } from "./axes.js";
import { type Series, linePlot } from "./line-plot.js";
import { type Content, type Markup, markup } from "./markup.js";
import { folded, notes, page, plots, table } from "./page.js";
import { type Cells, cellOf, changingNames, describeCounts, meanCells, orderCells, runCells } from "./sweep-tables.js";

const OPEN_PLOTS = 9,
  SHOWN_ROWS = 500,
  SHOWN_POINTS = 2000,
  SHOWN_REASONS = 5;

type Point = Pick<SweepMean, "parameters" | "diagnostics"> & Partial<SweepMean>;

/** A list, such as that of the cells, stands for its first entry. */
const numberOf = (value: unknown): number =>
  Array.isArray(value) ? numberOf(value[0]) : typeof value === "number" ? value : NaN;

function spansDecades(values: number[], ratio: number): boolean {
  const finite = values.filter(Number.isFinite);
  return Math.min(...finite) > 0 && Math.max(...finite) > ratio * Math.min(...finite);
}

/** Without a key whose values are numbers, the points are drawn in their order. */
function plotter(points: Point[]): (name: string) => Markup {
  const paths = pathsOf(points.map(({ parameters }) => parameters)),
    distinct = (path: string): number[] => [...new Set(points.map(({ parameters }) => numberOf(parameters[path])))],
    [across] = paths
      .filter((path) => distinct(path).some(Number.isFinite))
      .sort((a, b) => distinct(b).length - distinct(a).length),
    places = new Map(points.map((point, row) => [point, across ? numberOf(point.parameters[across]) : row + 1])),
    ordered = points
      .filter((point) => Number.isFinite(places.get(point)))
      .sort((a, b) => places.get(a)! - places.get(b)!),
    groups = groupsOf(ordered, across ?? ""),
    hasCurves = groups.length <= PALETTE.length,
    xs = across ? distinct(across).sort((a, b) => a - b) : [],
    logX = spansDecades(xs, 3) && xs[1]! - xs[0]! < 0.6 * (xs.at(-1)! - xs.at(-2)!);
  return (name) => {
    const series = (hasCurves ? groups : [ordered]).flatMap((group, colour): Series[] => {
      const x = group.map((point) => places.get(point)!),
        y = group.map(({ diagnostics }) => diagnostics[name] ?? NaN),
        others = Object.entries(group[0]!.parameters).filter(([path]) => hasCurves && path !== across),
        bars = group.flatMap(({ intervals }, k) =>
          intervals?.[name]
            ? [{ x: [x[k]!, x[k]!], y: [y[k]! - intervals[name], y[k]! + intervals[name]], colour }]
            : [],
        );
      const label = others.map(([path, value]) => `${path.replace(/^parameters\./, "")} = ${cellOf(value)}`).join(", ");
      return [{ x, y, colour, label, style: "points" }, ...(hasCurves ? [{ x, y, colour }] : []), ...bars];
    });
    const logY = spansDecades(
      points.map(({ diagnostics }) => diagnostics[name] ?? NaN),
      logX && name.endsWith("_error") ? 1.5 : 100,
    );
    return linePlot({ xLabel: across ?? "row", yLabel: name, series, logs: [logX, logY] });
  };
}

function shownTable({ header, rows }: Cells, file: string): Content {
  return [
    table(header, rows.slice(0, SHOWN_ROWS)),
    rows.length > SHOWN_ROWS && markup`<p class="soft">The other rows are in ${file}.</p>`,
  ];
}

export function sweepHtml(title: string, caseText: string, tables: SweepTables): string {
  const { rows, means, orders } = tables,
    names = changingNames(tables),
    all: Point[] = means.length > 1 ? means : rows,
    points = all.filter((_, k) => k % Math.ceil(all.length / SHOWN_POINTS) === 0),
    drawn = names.map(plotter(points)),
    reasons = [...new Set(rows.flatMap(({ reason }) => reason ?? []))];
  return page(title, [
    markup`<p class="soft">${describeCounts(tables)}${points.length < all.length && `; ${points.length} are drawn`}</p>`,
    notes(reasons.slice(0, SHOWN_REASONS)),
    plots(drawn.slice(0, OPEN_PLOTS)),
    drawn.length > OPEN_PLOTS && folded(`${drawn.length - OPEN_PLOTS} more`, plots(drawn.slice(OPEN_PLOTS))),
    orders.length > 0 && markup`<h2>Observed orders</h2>${shownTable(orderCells(tables), "orders.csv")}`,
    means.length > 0 &&
      markup`<h2>Means over the seeds</h2><p class="soft">Bars and ci95 are 95 % confidence intervals of the mean.</p>${shownTable(meanCells(tables, names), "means.csv")}`,
    markup`<h2>Runs</h2>${shownTable(runCells(tables, names), "sweep.csv")}`,
    folded("The case", markup`<pre>${caseText}</pre>`),
  ]);
}
