// A simplex mesh as users get it.
import type { Grid } from "../grid.js";
import { bulkOf } from "./base.js";
import type { DualMesh } from "./dual.js";

export interface ExportedMesh {
  grid: Grid;
  /** The node of each point that follows the nodes themselves: their images on the high periodic sides. */
  images: number[];
}

export function exportedMesh(mesh: DualMesh): ExportedMesh {
  const { dimensions, nodes, cells, base } = mesh,
    { periods } = base,
    places = mesh.arrays.places.values,
    own = mesh.arrays.corners.integers,
    count = dimensions + 1;
  const corners = new Uint32Array(count * cells),
    shape = { dimensions, places, corners: own, periods },
    images = new Map<number, number>();
  for (let cell = 0; cell < cells; cell++) {
    const isTurned = bulkOf(shape, cell) < 0;
    for (let k = 0; k < count; k++) {
      const node = own[4 * cell + k]!;
      let shifts = 0;
      for (let axis = 0; axis < dimensions; axis++)
        for (let other = 0; periods[axis]! > 0 && other < count; other++)
          if (places[3 * own[4 * cell + other]! + axis]! - places[3 * node + axis]! > periods[axis]! / 2)
            shifts |= 1 << axis;
      const key = 8 * node + shifts;
      if (shifts && !images.has(key)) images.set(key, nodes + images.size);
      corners[count * cell + (isTurned && k < 2 ? 1 - k : k)] = shifts ? images.get(key)! : node;
    }
  }
  const keys = [...images.keys()],
    points = new Float64Array(dimensions * (nodes + keys.length));
  for (let point = 0; point < nodes + keys.length; point++) {
    const key = point < nodes ? 8 * point : keys[point - nodes]!;
    for (let axis = 0; axis < dimensions; axis++)
      points[dimensions * point + axis] = places[3 * (key >> 3) + axis]! + ((key >> axis) & 1) * periods[axis]!;
  }
  return {
    grid: { cells: [cells], min: base.min, max: base.max, simplices: { points, corners } },
    images: keys.map((key) => key >> 3),
  };
}
