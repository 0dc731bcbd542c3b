// Plane, axisymmetric and spherical grids. The radius is the mesh's last axis.
import type { CartesianMesh } from "../../mesh/cartesian.js";
import { AXES, type Grid } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { DustyConfig } from "./schema.js";

type Geometry = DustyConfig["geometry"];

/** The axis that is a radius, or -1. */
export function radialAxis(geometry: Geometry, grid: Grid): number {
  const last = grid.cells.length - 1;
  if (last > 1)
    throw caseError(["mesh", "z"], "the dusty gas has one or two dimensions; for a round problem, set geometry");
  if (geometry === "planar") return -1;
  if (geometry === "spherical" && last > 0)
    throw caseError(["geometry"], "a spherical mesh has only x, the radius. In two dimensions use axisymmetric");
  if (grid.min[last]! < 0) throw caseError(["mesh", AXES[last]!], "this is the radius, and must not be negative");
  return last;
}

/** Each cell's volume over that of a plane one, and the areas of its two radial faces over its volume. */
export function fillMetrics(mesh: CartesianMesh, geometry: Geometry, volumes: Block, areas: Block[]): void {
  const inside = mesh.inside.values,
    axis = mesh.dimensions - 1,
    width = mesh.spacing[axis]!,
    radii = mesh.points.array(axis).values;
  if (geometry === "planar") return volumes.values.set(inside);
  const areaAt = (r: number): number => (geometry === "spherical" ? 4 * Math.PI * r * r : 2 * Math.PI * r);
  const { values } = volumes,
    [low, high] = areas.map((area) => area.values) as [Float64Array, Float64Array];
  for (const [i, r] of radii.entries()) {
    if (inside[i] === 0) continue;
    const inner = areaAt(r - width / 2),
      outer = areaAt(r + width / 2);
    // Simpson's rule is exact.
    values[i] = (inner + 4 * areaAt(r) + outer) / 6;
    low[i] = inner / (values[i] * width);
    high[i] = outer / (values[i] * width);
  }
}
