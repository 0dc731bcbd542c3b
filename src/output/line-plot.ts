import {
  type Interval,
  PALETTE,
  type Scale,
  drawAxes,
  drawing,
  extentOf,
  labelWidth,
  linearScale,
  pixel,
} from "./axes.js";
import { type Markup, markup } from "./markup.js";

export interface Series {
  /** A series without a label stays out of the legend. */
  label?: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** A `reference` is drawn in grey beneath the others, and `stems` rise from zero. */
  style?: "line" | "reference" | "stems";
  /** A place in the palette. By default the series take their turns. */
  colour?: number;
}

export interface LinePlot {
  title?: string;
  xLabel: string;
  yLabel: string;
  series: Series[];
  yDomain?: Interval;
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

function stemPath({ x: xs, y: ys }: Series, x: Scale, y: Scale): string {
  return Array.from(
    xs,
    (at, i) => `M${pixel(x(at))} ${pixel(y(0))}V${pixel(y(ys[i]!))}m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0`,
  ).join("");
}

export function linePlot({ title, xLabel, yLabel, series, yDomain }: LinePlot): Markup {
  let turn = 0;
  const pens = series.map(({ style, colour }) =>
    style === "reference"
      ? markup`stroke="currentColor" stroke-opacity="0.35" stroke-width="3.5"`
      : markup`stroke="${PALETTE[(colour ?? turn++) % PALETTE.length]}" stroke-width="1.5"`,
  );
  let legendX = 30,
    legendY = title ? 34 : 14;
  const legend = series.map(({ label }, index) => {
    if (!label) return undefined;
    const width = 36 + 6.5 * label.length;
    if (legendX + width > WIDTH) [legendX, legendY] = [30, legendY + 16];
    legendX += width;
    return markup`<path d="M${legendX - width} ${legendY - 4}h18" ${pens[index]}/><text x="${legendX - width + 23}" y="${legendY}">${label}</text>`;
  });

  const hasStems = series.some(({ style }) => style === "stems");
  const domain =
    yDomain ??
    (linearScale(extentOf([...series.map((one) => one.y), hasStems ? [0] : []]), [0, 1])
      .nice(5)
      .domain() as Interval);
  const x = linearScale(extentOf(series.map((one) => one.x)), [30 + labelWidth(domain), WIDTH - 18]);
  if (hasStems) x.nice(5);
  const y = linearScale(domain, [HEIGHT - 42, legendY + (legend.some(Boolean) ? 12 : -4)]).clamp(true);
  const lines = series.map(
    (one, index) =>
      markup`<path d="${(one.style === "stems" ? stemPath : linePath)(one, x, y)}" fill="none" stroke-linejoin="round" ${pens[index]}/>`,
  );
  const heading = title && markup`<text x="30" y="15" font-weight="600">${title}</text>`;
  return drawing(WIDTH, HEIGHT, title ?? `${yLabel} against ${xLabel}`, [
    heading,
    drawAxes(x, y, xLabel, yLabel, true),
    lines,
    legend,
  ]);
}
