import type { Curve } from "../mesh/chart.js";
import {
  type Interval,
  PALETTE,
  type Scale,
  drawAxes,
  drawing,
  extentOf,
  labelWidth,
  linearScale,
  logScale,
  pixel,
  positiveExtentOf,
} from "./axes.js";
import { type Markup, markup } from "./markup.js";

export type Series = Curve;

export interface LinePlot {
  title?: string;
  xLabel: string;
  yLabel: string;
  series: Series[];
  yDomain?: Interval;
  /** Whether each axis is logarithmic. */
  logs?: [boolean | undefined, boolean | undefined];
}

const WIDTH = 440,
  HEIGHT = 300;

/** Keeps the first, lowest, highest and last point in each half pixel, so that size does not grow with the cells. NaN leaves a gap. */
function linePath({ x: xs, y: ys }: Series, x: Scale, y: Scale): string {
  const points: string[] = [];
  let lastHeight = NaN,
    level = false;
  for (let first = 0, last; first < xs.length; first = last + 1) {
    const column = Math.round(2 * x(xs[first]!));
    let lowest = first,
      highest = first;
    for (last = first; last + 1 < xs.length && Math.round(2 * x(xs[last + 1]!)) === column; last++) {
      if (ys[last + 1]! < ys[lowest]!) lowest = last + 1;
      if (ys[last + 1]! > ys[highest]!) highest = last + 1;
    }
    for (const i of [...new Set([first, lowest, highest, last])].sort((a, b) => a - b)) {
      if (!Number.isFinite(ys[i])) {
        lastHeight = NaN;
        continue;
      }
      const height = pixel(y(ys[i]!));
      if (level && height === lastHeight) points.pop();
      level = height === lastHeight;
      points.push(`${Number.isNaN(lastHeight) ? "M" : ""}${pixel(x(xs[i]!))} ${height}`);
      lastHeight = height;
    }
  }
  return points.join(" ");
}

const DOT = "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0";

function markPath({ x: xs, y: ys, style }: Series, x: Scale, y: Scale): string {
  const foot = pixel(y(Math.max(0, y.domain()[0]!)));
  return Array.from(xs, (at, i) =>
    Number.isFinite(x(at) + y(ys[i]!))
      ? `M${pixel(x(at))} ${style === "stems" ? `${foot}V` : ""}${pixel(y(ys[i]!))}${DOT}`
      : "",
  ).join("");
}

/** Without the points that a logarithmic axis cannot show. */
export function visible(series: Series, [logX, logY]: NonNullable<LinePlot["logs"]>): Series {
  if (!logX && !logY) return series;
  const kept = Array.from(series.x, (_, i) => i).filter((i) => !logX || series.x[i]! > 0);
  return {
    ...series,
    x: kept.map((i) => series.x[i]!),
    y: kept.map((i) => (logY && !(series.y[i]! > 0) ? NaN : series.y[i]!)),
  };
}

/** The ranges that show all the series. */
export function domainsOf(series: Series[], [logX, logY]: NonNullable<LinePlot["logs"]>): [Interval, Interval] {
  const hasStems = series.some(({ style }) => style === "stems"),
    xs = series.map(({ x }) => x),
    ys = series.map(({ y }) => y);
  const nice = (extent: Interval): Interval => linearScale(extent, [0, 1]).nice(5).domain() as Interval;
  return [
    logX ? positiveExtentOf(xs) : hasStems ? nice(extentOf(xs)) : extentOf(xs),
    logY ? positiveExtentOf(ys) : nice(extentOf([...ys, hasStems ? [0] : []])),
  ];
}

export function linePlot({ title, xLabel, yLabel, series: given, yDomain, logs = [false, false] }: LinePlot): Markup {
  const series = given.map((one) => visible(one, logs));
  let turn = 0;
  const pens = series.map(({ style, colour }) =>
    style === "reference"
      ? markup`stroke="currentColor" stroke-opacity="0.35" stroke-width="3.5"`
      : markup`stroke="${PALETTE[(colour ?? turn++) % PALETTE.length]}" stroke-width="1.5"`,
  );
  let legendX = 30,
    legendY = title ? 34 : 14;
  const legend = series.map(({ label, style }, index) => {
    if (!label) return undefined;
    const width = 36 + 6.5 * label.length;
    if (legendX + width > WIDTH) [legendX, legendY] = [30, legendY + 16];
    legendX += width;
    return markup`<path d="M${legendX - width} ${legendY - 4}${style === "points" ? `m9 0${DOT}` : "h18"}" fill="none" ${pens[index]}/><text x="${legendX - width + 23}" y="${legendY}">${label}</text>`;
  });

  const [across, up] = domainsOf(series, logs),
    domain = yDomain ?? up;
  const x = (logs[0] ? logScale : linearScale)(across, [30 + labelWidth(domain, logs[1]), WIDTH - 18]);
  const y = (logs[1] ? logScale : linearScale)(domain, [
    HEIGHT - 42,
    legendY + (legend.some(Boolean) ? 12 : title ? 0 : -4),
  ]).clamp(true);
  const lines = series.map(
    (one, index) =>
      markup`<path d="${(one.style === "stems" || one.style === "points" ? markPath : linePath)(one, x, y)}" fill="none" stroke-linejoin="round" ${pens[index]}/>`,
  );
  const heading = title && markup`<text x="30" y="15" font-weight="600">${title}</text>`;
  return drawing(WIDTH, HEIGHT, title ?? `${yLabel} against ${xLabel}`, [
    heading,
    drawAxes(x, y, xLabel, yLabel, true),
    lines,
    legend,
  ]);
}
