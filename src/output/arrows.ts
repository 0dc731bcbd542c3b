// A vector field over a map, as the path of its arrows: for SVG, and for a canvas.
import type { Fields, Quantity } from "../mesh/fields.js";
import type { Grid } from "../mesh/grid.js";
import { type Interval, pixel } from "./axes.js";

export type Vectors = [x: Float64Array, y: Float64Array];

/** The least pixels between two arrows. */
const GAP = 16;
/** A dark line on a light one shows on every colour. */
export const ARROW_STROKES = [
  { colour: "#fff", width: 2.6, opacity: 0.55 },
  { colour: "#111", width: 1, opacity: 1 },
];

export function vectorsOf({ arrows }: Quantity, fields: Fields): Vectors | undefined {
  const [x, y] = arrows?.map((name) => fields[name]) ?? [];
  return x && y && [x, y];
}

/** For a uniform plane grid that is drawn between these pixels, low end first. The longest arrow nearly reaches the next. */
export function arrowPath({ cells }: Grid, [u, v]: Vectors, across: Interval, up: Interval): string {
  const [nx, ny] = cells as Interval,
    sizes = [across, up].map(([from, to]) => Math.abs(to - from)),
    [columns, rows] = sizes.map((size, axis) =>
      Math.max(1, Math.min(cells[axis]!, Math.floor(size / GAP))),
    ) as Interval;
  const arrows = Array.from({ length: columns * rows }, (_, index) => {
    const [a, b] = [((index % columns) + 0.5) / columns, (Math.floor(index / columns) + 0.5) / rows],
      cell = Math.floor(a * nx) + nx * Math.floor(b * ny);
    return { x: across[0] + a * (across[1] - across[0]), y: up[0] + b * (up[1] - up[0]), dx: u[cell]!, dy: -v[cell]! };
  });
  const longest = Math.max(...arrows.map(({ dx, dy }) => Math.hypot(dx, dy))),
    scale = (0.85 * Math.min(sizes[0]! / columns, sizes[1]! / rows, 2 * GAP)) / longest;
  return arrows
    .filter(({ dx, dy }) => scale * Math.hypot(dx, dy) > 1.5)
    .map(({ x, y, dx, dy }) => {
      const at = (along: number, aside: number): string =>
        `${pixel(x + scale * (along * dx - aside * dy))} ${pixel(y + scale * (along * dy + aside * dx))}`;
      return `M${at(-0.5, 0)}L${at(0.5, 0)}M${at(0.2, 0.17)}L${at(0.5, 0)}L${at(0.2, -0.17)}`;
    })
    .join("");
}
