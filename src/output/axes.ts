// The frame that every plot shares: scales, ticks and labels.
import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import { brief } from "../runtime/words.js";
import { type Content, type Markup, markup } from "./markup.js";

export type Scale = ScaleContinuousNumeric<number, number>;
export type Interval = [low: number, high: number];

/** Colours that stay apart in both themes and for most kinds of colour blindness. */
export const PALETTE = ["#2f7ed8", "#e0661b", "#1fa187", "#c0509b", "#b8960c", "#7a62d3", "#56b4e9", "#8c6d4f"];

export function labelOf(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}

/** The range of the finite values, widened if it is too narrow to show more than round-off. */
export function extentOf(arrays: Iterable<ArrayLike<number>>): Interval {
  let low = Infinity,
    high = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) continue;
      low = Math.min(low, values[i]!);
      high = Math.max(high, values[i]!);
    }
  }
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  return high - low > 1e-9 * size ? [low, high] : [low - (0.05 * size || 1), high + (0.05 * size || 1)];
}

export function linearScale(domain: Interval, range: Interval): Scale {
  return scaleLinear(domain, range);
}

/** The most decades that a logarithmic axis shows. */
const MOST_DECADES = 14;

/** `extentOf`, for a logarithmic axis. */
export function positiveExtentOf(arrays: ArrayLike<number>[]): Interval {
  const [low, high] = extentOf(arrays.map((values) => Float64Array.from(values, (value) => (value > 0 ? value : NaN))));
  return low > 0 ? [Math.max(low, high / 10 ** MOST_DECADES), high] : [0.1, 1];
}

/** Its ticks are few enough to have a label each. */
export function logScale(domain: Interval, range: Interval): Scale {
  const [low, high] = domain.map(Math.log10) as Interval,
    decades = high - low,
    every = Math.ceil(decades / 6);
  const powers = Array.from({ length: Math.ceil(decades) + 2 }, (_, k) => Math.floor(low) + k).filter(
    (power) => power % every === 0,
  );
  const round = powers.flatMap((power) =>
    (decades < 2.2 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)),
  );
  const ticks =
    decades < 1 ? scaleLinear(domain, range).ticks(4) : round.filter((tick) => tick >= domain[0] && tick <= domain[1]);
  return Object.assign(scaleLog(domain, range), { ticks: () => ticks });
}

export function tickLabel(value: number): string {
  return (Math.abs(value) >= 1e5 ? Number(value.toPrecision(10)).toExponential() : brief(value, 10))
    .replace("e+", "e")
    .replace(/^-/, "−");
}

/** Room for the tick labels of a vertical axis. */
export function labelWidth(domain: Interval, isLog = false): number {
  return (
    7 *
    Math.max(
      ...(isLog ? logScale : linearScale)(domain, [0, 1])
        .ticks(5)
        .map((tick) => tickLabel(tick).length),
      2,
    )
  );
}

export const pixel = (position: number): number => Math.round(10 * position) / 10;

export function drawAxes(x: Scale, y: Scale, xLabel: string, yLabel: string, grid: boolean): Markup {
  const [left, right] = x.range() as Interval,
    [bottom, top] = y.range() as Interval;
  const across = x.ticks(Math.min(5, Math.max(2, (right - left) / 60))).map((tick) => {
    const at = pixel(x(tick));
    return markup`<path d="M${at} ${grid ? top : bottom + 4}V${bottom}" stroke="currentColor" opacity="${grid ? 0.1 : 0.5}"/><text x="${at}" y="${bottom + 16}" text-anchor="middle">${tickLabel(tick)}</text>`;
  });
  const up = y.ticks(Math.min(5, Math.max(2, (bottom - top) / 35))).map((tick) => {
    const at = pixel(y(tick));
    return markup`<path d="M${left} ${at}H${grid ? right : left - 4}" stroke="currentColor" opacity="${grid ? 0.1 : 0.5}"/><text x="${left - 7}" y="${at + 4}" text-anchor="end">${tickLabel(tick)}</text>`;
  });
  return markup`${across}${up}<path d="M${left} ${top}V${bottom}H${right}" fill="none" stroke="currentColor" opacity="0.5"/>
<text x="${(left + right) / 2}" y="${bottom + 34}" text-anchor="middle">${xLabel}</text>
<text transform="translate(12 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text>`;
}

export function drawing(width: number, height: number, title: string, content: Content): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" aria-label="${title}" font-family="system-ui, sans-serif" font-size="12" fill="currentColor">${content}</svg>`;
}

/** Drawings side by side in rows, as one picture on white, for a file of its own. */
export function sheet(drawings: Markup[], columns: number): Markup {
  const sizes = drawings.map(({ text }) => /viewBox="0 0 (\S+) (\S+?)"/.exec(text)!.slice(1).map(Number));
  const width = Math.max(...sizes.map(([size]) => size!)),
    height = Math.max(...sizes.map(([, size]) => size!));
  const placed = drawings.map(
    (one, i) =>
      markup`<g transform="translate(${(i % columns) * width} ${Math.floor(i / columns) * height})">${one}</g>`,
  );
  const content = markup`<rect width="100%" height="100%" fill="#fff"/><g color="#1c2330">${placed}</g>`;
  return drawing(
    Math.min(columns, drawings.length) * width,
    Math.ceil(drawings.length / columns) * height,
    "plots",
    content,
  );
}
