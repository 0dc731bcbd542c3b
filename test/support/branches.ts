import { centres, range } from "./numbers.js";

/** The listed branches of a cell, by rising first component. */
export function branchesAt({ fields }, cell: number) {
  const axes = ["x", "y"].filter((axis) => fields[`velocity_${axis}`]);
  return range(fields.branches[cell])
    .map((rank) => ({
      weight: fields[`node_${rank + 1}_weight`][cell],
      velocity: axes.map((axis) => fields[`node_${rank + 1}_velocity_${axis}`][cell]),
    }))
    .sort((a, b) => a.velocity[0] - b.velocity[0]);
}

/** On a line, in |x| < `within`. */
export function mostBranches(state, within: number) {
  return Math.max(...centres(state).map((x, cell) => (Math.abs(x) < within ? state.fields.branches[cell] : 0)));
}
