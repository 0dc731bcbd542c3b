import type { CartesianMesh } from "./cartesian.js";

/**
 * What work within each cell asks of a mesh, Cartesian or not: arrays, fields and sums. On an unstructured mesh `spacing`
 * is the width of the smallest cell, `cellVolume` the mean, and `grid` one row of all cells.
 */
export type Cells = Pick<
  CartesianMesh,
  | "runtime"
  | "grid"
  | "dimensions"
  | "spacing"
  | "cellVolume"
  | "tiles"
  | "stride"
  | "inside"
  | "points"
  | "allocate"
  | "forEachRow"
  | "read"
  | "write"
  | "measure"
  | "evaluator"
  | "sampler"
  | "held"
  | "valueAt"
  | "findCell"
  | "firstNotFinite"
  | "describeHeldCell"
  | "describeCell"
>;
