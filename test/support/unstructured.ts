import fc from "fast-check";
import { mixedRectangle } from "../../src/mesh/unstructured/elements.js";

export const WALLS = { xmin: "wall", xmax: "wall", ymin: "wall", ymax: "wall" };
export const PERIODIC = { xmin: "periodic", xmax: "periodic", ymin: "periodic", ymax: "periodic" };

export const mixed = (n: number, layers: number) => ({
  x: [0, 1],
  y: [0, 1],
  cells: [n, n],
  quadrilateral_layers: layers,
});

/** The mixed unit square as an inline mesh, with its inner vertices displaced and then all of them mapped. */
export function jittered(n: number, layers: number, seed = 1, map = (x: number, y: number) => [x, y]) {
  const { points, corners, ends, groups } = mixedRectangle({ cells: [n, n], min: [0, 0], max: [1, 1] }, layers);
  const noise = fc.sample(fc.noBias(fc.integer({ min: -200, max: 200 })), { seed, numRuns: points.length });
  const pairs = (values) => Array.from({ length: values.length / 2 }, (_, i) => [values[2 * i], values[2 * i + 1]]);
  return {
    vertices: pairs(points).map(([x, y], i) => {
      const reach = x > 0 && x < 1 && y > 0 && y < 1 ? 1e-3 / n : 0;
      return map(x + reach * noise[2 * i], y + reach * noise[2 * i + 1]);
    }),
    cells: Array.from(ends, (end, cell) => [...corners.subarray(ends[cell - 1] ?? 0, end)]),
    boundaries: Object.fromEntries([...groups].map(([name, faces]) => [name, pairs(faces)])),
  };
}

export function atCentres({ polygons: { areas, centres } }, value: (x: number, y: number, cell: number) => number) {
  return areas.map((_, cell) => value(centres[2 * cell], centres[2 * cell + 1], cell));
}

export function integral(grid, value: (x: number, y: number, cell: number) => number) {
  return atCentres(grid, value).reduce((sum, own, cell) => sum + own * grid.polygons.areas[cell], 0);
}

/** The place of the largest value. */
export function peakOf({ polygons: { centres } }, values: Float64Array) {
  const cell = values.indexOf(Math.max(...values));
  return [centres[2 * cell], centres[2 * cell + 1]];
}

/** A field where the coordinate `axis` is 0.5: linear between the centroids of each two cells that share an edge there. */
export function onCentreline({ polygons: { points, corners, ends, centres } }, values: Float64Array, axis: number) {
  const seen = new Map(),
    line = [];
  for (const [cell, end] of ends.entries()) {
    const edge = [...corners.subarray(ends[cell - 1] ?? 0, end)].filter((vertex) => points[2 * vertex + axis] === 0.5);
    if (edge.length < 2) continue;
    const key = edge.sort().join(),
      other = seen.get(key);
    seen.set(key, cell);
    if (other === undefined) continue;
    const share = (0.5 - centres[2 * cell + axis]) / (centres[2 * other + axis] - centres[2 * cell + axis]);
    line.push(values[cell] + share * (values[other] - values[cell]));
  }
  return line;
}
