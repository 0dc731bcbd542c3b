import { TILE } from "../runtime/wasm.js";
import type { CartesianMesh } from "./cartesian.js";

/** The tiles that hold a mesh's real cells and, along its last axis, this many layers of ghost cells on each side. */
export function tilesAround(
  { steps, dimensions, tiles, ghosts }: CartesianMesh,
  layers: number,
): { first: number; count: number } {
  const first = Math.floor(((ghosts - layers) * steps[dimensions - 1]!) / TILE);
  return { first, count: tiles - 2 * first };
}
