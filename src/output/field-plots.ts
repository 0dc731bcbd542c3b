// Which picture a field gets: a line in 1-D, a colour map in 2-D, and one of a slice in 3-D.
import type { Fields, Quantity } from "../mesh/fields.js";
import { AXES, type Grid, cellCentre } from "../mesh/grid.js";
import { brief } from "../runtime/words.js";
import { colourMap } from "./colour-map.js";
import { linePlot } from "./line-plot.js";
import type { Markup } from "./markup.js";

/** Below this share of the largest density, a velocity or a temperature is that of numerical tails, and is not drawn. */
const THIN = 1e-4;

/** The plane of cells to draw: in 3-D the one that holds the most, and of equals the one nearest the middle. */
export function shownPlane(
  grid: Grid,
  density: Float64Array | undefined,
): { of(values: Float64Array): Float64Array; note: string } {
  const [nx, ny = 1, nz = 1] = grid.cells as [number, number?, number?],
    size = nx * ny;
  const planeOf = (values: Float64Array, k: number): Float64Array => values.subarray(k * size, (k + 1) * size);
  const scores = Array.from(
    { length: nz },
    (_, k) =>
      (density ? planeOf(density, k).reduce((sum, value) => sum + value, 0) : 1) *
      (1 - (1e-6 * Math.abs(2 * k + 1 - nz)) / nz),
  );
  const best = Math.max(scores.indexOf(Math.max(...scores)), 0);
  return {
    of: (values) => planeOf(values, best),
    note: grid.cells.length > 2 ? ` at z = ${brief(cellCentre(grid, 2, best), 3)}` : "",
  };
}

/** Amounts, and what belongs to a gas or says that it is `everywhere`, are drawn in all cells. */
export function withoutThinCells(
  { name, everywhere }: Quantity,
  values: Float64Array,
  density: Float64Array | undefined,
): Float64Array {
  if (!density || everywhere || /(^|_)(density$|moment_)|^gas_/.test(name)) return values;
  const least = THIN * density.reduce((most, value) => Math.max(most, value), 0);
  return values.map((value, i) => (density[i]! > least ? value : NaN));
}

/** The mass that has reached each face of a side of a 2-D or 3-D mesh. */
export function sidePlot(name: string, grid: Grid, side: Fields): Markup {
  if (side.distance) {
    const sticks = side.deposit!.some(Boolean);
    return linePlot({
      title: `${sticks ? "deposit on" : "mass onto"} ${name}, per area`,
      xLabel: `distance along it from (${brief(side.x![0]!, 3)}, ${brief(side.y![0]!, 3)}) (m)`,
      yLabel: "mass",
      series: [{ x: side.distance, y: sticks ? side.deposit! : side.mass! }],
    });
  }
  const axes = grid.cells.map((_, axis) => axis).filter((axis) => AXES[axis] !== name[0]),
    labels = axes.map((axis) => `${AXES[axis]} (m)`);
  const title = `mass onto ${name}, per area`,
    along = (values: number[]): number[] => axes.map((axis) => values[axis]!);
  if (axes.length === 1)
    return linePlot({
      title,
      xLabel: labels[0]!,
      yLabel: "mass",
      series: [{ x: side[AXES[axes[0]!]!]!, y: side.mass! }],
    });
  return colourMap({
    title,
    grid: { cells: along(grid.cells), min: along(grid.min), max: along(grid.max) },
    values: side.mass!,
    labels: labels as [string, string],
  });
}
