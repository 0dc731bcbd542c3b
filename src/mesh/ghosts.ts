import { Ghost } from "../generated/solvers.js";
import { type CartesianMesh } from "./cartesian.js";

export type GhostRule = keyof typeof Ghost;

/**
 * Prepares to fill the ghost cells of `count` arrays, with a rule for each side (xmin, xmax, ymin ...). An axis without
 * rules is left as it is. This is the one place where a cell learns of its neighbours beyond the mesh.
 */
export function ghostFiller(
  mesh: CartesianMesh,
  count: number,
  rules: readonly (GhostRule | undefined)[],
): (arrays: number) => void {
  const { steps, stride, ghosts: layers } = mesh;
  const jobs = mesh.grid.cells.flatMap((length, axis) => {
    if (!rules[2 * axis]) return [];
    const slice = steps[axis]!,
      pitch = steps[axis + 1]!,
      lines = steps.at(-1)! / pitch;
    const sides = { low: Ghost[rules[2 * axis]!], high: Ghost[rules[2 * axis + 1]!] };
    return mesh.runtime.job(
      "fillGhosts",
      { arrays: 0, stride, lines, pitch, length, layers, slice, ...sides },
      { items: count, nanoseconds: 2 * layers * lines * slice },
    );
  });
  return (arrays) => {
    for (const job of jobs) {
      job.parameters.arrays = arrays;
      job.run();
    }
  };
}
