import type { Grid } from "../mesh/grid.js";
import { brief } from "../runtime/words.js";
import { ARROW_STROKES, type Vectors, arrowPath } from "./arrows.js";
import { type Interval, drawAxes, drawing, extentOf, labelWidth, linearScale, pixel, tickLabel } from "./axes.js";
import { type ColourScale, SHADES, colourScale } from "./colour-scale.js";
import { EDGE_COLOUR, edgePath } from "./section-plot.js";
import { type Markup, markup } from "./markup.js";
import { pngUrl } from "./png.js";
import { rasterOf } from "./raster.js";

const WIDTH = 440,
  TALLEST = 290;
/** Beyond this ratio of its sides a domain is stretched. */
const MOST_SLENDER = 5;

export interface ColourMap {
  title: string;
  /** Its first two axes are drawn. */
  grid: Grid;
  /** NaN leaves a cell blank. */
  values: Float64Array;
  labels?: [string, string];
  scale?: ColourScale;
  arrows?: Vectors;
  /** Drawn over it: the two ends of each, as four coordinates. */
  edges?: number[];
  /** Height over width. By default both axes have one scale. */
  aspect?: number;
}

export function colourMap({
  title,
  grid,
  values,
  arrows,
  edges = [],
  labels = ["x (m)", "y (m)"],
  scale = colourScale(values),
  aspect: given,
}: ColourMap): Markup {
  const [across, up] = [0, 1].map((axis): Interval => [grid.min[axis]!, grid.max[axis]!]) as [Interval, Interval];
  const left = 30 + labelWidth(up),
    room = WIDTH - left - 36 - labelWidth(scale.domain);
  const aspect = given ?? Math.min(Math.max((up[1] - up[0]) / (across[1] - across[0]), 1 / MOST_SLENDER), MOST_SLENDER);
  const width = pixel(Math.min(room, TALLEST / aspect)),
    height = pixel(width * aspect),
    top = 28,
    bar = left + width + 14;

  const { columns, rows, cellAt } = rasterOf(grid);
  const image = (x: number, size: number, url: string): Markup =>
    markup`<image x="${x}" y="${top}" width="${size}" height="${height}" preserveAspectRatio="none" image-rendering="pixelated" href="${url}"/>`;
  const level = linearScale(scale.domain, [top + height, top]),
    [low, high] = extentOf([values]);
  const ticks = level
    .ticks(height > 120 ? 5 : 2)
    .map((tick) => markup`<text x="${bar + 15}" y="${pixel(level(tick)) + 4}">${tickLabel(tick)}</text>`);
  const peak = Math.abs(low) > Math.abs(high) ? low : high,
    isCut = (peak > scale.domain[1] * 1.001 && peak > 0) || (peak < scale.domain[0] * 1.001 && peak < 0);
  const path = arrows && arrowPath(grid, arrows, [left, left + width], [top + height, top]),
    [x, y] = [linearScale(across, [left, left + width]), linearScale(up, [top + height, top])];

  return drawing(WIDTH, top + height + 44, title, [
    markup`<text x="${left}" y="17" font-weight="600">${title}<tspan font-weight="400" opacity="0.7">${isCut && ` · reaches ${brief(peak, 3)}`}</tspan></text>`,
    markup`<rect x="${left}" y="${top}" width="${width}" height="${height}" opacity="0.12"/>`,
    image(
      left,
      width,
      pngUrl(columns, rows, scale.palette, (column, row) => scale.colourOf(values[cellAt(column, row)] ?? NaN)),
    ),
    image(
      bar,
      10,
      pngUrl(1, SHADES, scale.palette, (_, row) => SHADES - row),
    ),
    edges.length > 0 &&
      markup`<path d="${edgePath(edges, x, y)}" fill="none" stroke="${EDGE_COLOUR}" stroke-width="0.25"/>`,
    (path ? ARROW_STROKES : []).map(
      ({ colour, width, opacity }) =>
        markup`<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" opacity="${opacity}" stroke-linecap="round"/>`,
    ),
    ticks,
    drawAxes(x, y, ...labels, false),
  ]);
}
