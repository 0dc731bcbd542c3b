// A shaded picture of a surface in space, and of the point drops, as seen along z.
import type { MapChart } from "../../mesh/chart.js";
import type { Grid, Surface } from "../../mesh/grid.js";
import { fillTriangle, pictureGrid } from "../../mesh/section.js";
import { cross, dot } from "../../mesh/simplex/base.js";
import type { Drop } from "./drops.js";
import { unit } from "./faces.js";

const PIXELS = 480;
const LIGHT = unit([-0.4, 0.5, 0.8]);

export function surfaceView(box: Pick<Grid, "min" | "max">, { points, corners }: Surface, drops: Drop[]): MapChart {
  const grid = pictureGrid(box, [0, 1], PIXELS),
    values = new Float64Array(grid.cells[0]! * grid.cells[1]!).fill(NaN),
    depths = values.map(() => -Infinity);
  const paint = (pixel: number, depth: number, normal: number[]): void => {
    if (!(depth > depths[pixel]!)) return;
    depths[pixel] = depth;
    values[pixel] = Math.max((Math.sign(normal[2]!) * dot(normal, LIGHT)) / Math.sqrt(dot(normal, normal)) || 0, 0);
  };
  for (let start = 0; start < corners.length; start += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => [
        ...points.subarray(3 * corners[start + k]!, 3 * corners[start + k]! + 3),
      ]) as [number[], number[], number[]],
      [ab, ac] = [b, c].map((end) => end.map((part, axis) => part - a[axis]!)) as [number[], number[]],
      normal = cross(ab, ac);
    fillTriangle(
      grid,
      [a, b, c].map(([x, y]) => ({ x: x!, y: y! })),
      (pixel, second, third) => paint(pixel, a[2]! + second * ab[2]! + third * ac[2]!, normal),
    );
  }
  // A drop is drawn a pixel wide at least.
  const least = (0.75 * (grid.max[0]! - grid.min[0]!)) / grid.cells[0]!;
  for (const {
    place: [x, y, z],
    diameter,
  } of drops) {
    const radius = Math.max(diameter / 2, least),
      cover = [
        [-1, -1],
        [3, -1],
        [-1, 3],
      ].map(([across, up]) => ({ x: x! + 1.3 * radius * across!, y: y! + 1.3 * radius * up! }));
    fillTriangle(grid, cover, (pixel, second, third) => {
      const [across, up] = [1.3 * (4 * second - 1), 1.3 * (4 * third - 1)],
        height = Math.sqrt(1 - across * across - up * up);
      paint(pixel, z! + radius * height, [across, up, height]);
    });
  }
  return {
    name: "surface, lit and seen along z",
    x: { name: "x", unit: "m" },
    y: { name: "y", unit: "m" },
    grid,
    values,
  };
}
