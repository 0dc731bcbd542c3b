import { Ghost } from "../generated/solvers.js";
import { NOBODY, type Ranks } from "../runtime/ranks.js";
import { type CartesianMesh } from "./cartesian.js";

export type GhostRule = keyof typeof Ghost;

/** Where a slab ends at another rank's, its ghost layers become that rank's last layers. */
function exchanger(
  { runtime, slab, steps, stride, ghosts }: CartesianMesh,
  ranks: Ranks,
  count: number,
  wraps: boolean,
) {
  const layer = steps.at(-2)!,
    size = ghosts * layer,
    [sent, received] = [new Float64Array(count * size), new Float64Array(count * size)];
  return (arrays: number): void => {
    const layersAt = (array: number, first: number): Float64Array =>
      runtime.at(arrays + array * stride + 8 * first * layer, size);
    for (const isUp of [true, false]) {
      const from = slab.neighbour(!isUp, wraps);
      for (let array = 0; array < count; array++) sent.set(layersAt(array, isUp ? slab.count : ghosts), array * size);
      ranks.pass(sent, slab.neighbour(isUp, wraps), received, from);
      for (let array = 0; from !== NOBODY && array < count; array++)
        layersAt(array, isUp ? 0 : ghosts + slab.count).set(received.subarray(array * size, (array + 1) * size));
    }
  };
}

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
  const jobs = mesh.held.flatMap((length, axis) => {
    if (!rules[2 * axis]) return [];
    const slice = steps[axis]!,
      pitch = steps[axis + 1]!,
      lines = steps.at(-1)! / pitch;
    const sides = { low: Ghost[rules[2 * axis]!], high: Ghost[rules[2 * axis + 1]!] };
    return mesh.runtime.job(
      "fillGhosts",
      { arrays: 0, stride, lines, pitch, length, layers, slice, ...sides },
      { items: count, nanoseconds: 2 * layers * lines * slice, silent: true },
    );
  });
  const last = rules[2 * mesh.dimensions - 2],
    exchange = last && mesh.slab.ranks && exchanger(mesh, mesh.slab.ranks, count, last === "wrap");
  return (arrays) => {
    for (const job of jobs) {
      job.parameters.arrays = arrays;
      job.run();
    }
    exchange?.(arrays);
  };
}
