// Ahead of a plane shock, and behind it until something reflects, a flow does not change along x. There a tile has the
// rates of the one before it to the last bit, and finding that out costs a twentieth of computing them.
import { any, equal, not, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { DustyFlow } from "./model";

/** Whether a row of an array equals the row before it. */
@inline function repeatsRow(row: Rows): bool {
  let differs = real(0) > real(0);
  for (let at: usize = 0; at < ROW; at += STEP) differs = differs | not(equal(row.get(0, at), row.get(-1, at)));
  return !any(differs);
}

function repeatsArrays(flow: DustyFlow, first: i32, count: i32, offset: usize, pitch: usize): bool {
  for (let k = first; k < first + count; k++) {
    const row = flow.array(k, offset);
    if (!repeatsRow(row.from(24)) || !repeatsRow(row.from(-24))) return false;
    for (let reach = pitch; flow.dimensions > 1 && reach <= 3 * pitch; reach += pitch)
      if (!repeatsRow(row.from(reach)) || !repeatsRow(row.from(-reach))) return false;
  }
  return true;
}

/** Whether all that a tile's rates depend on is as it was for the tile before, which was `dusty` or not. */
export function repeatsStencil(flow: DustyFlow, offset: usize, pitch: usize, dusty: bool): bool {
  const layout = flow.layout,
    bodies = flow.powder.nodes + 1,
    velocities = dusty ? bodies : 1;
  return (
    repeatsArrays(flow, layout.pressure, (dusty ? layout.density : layout.weights) - layout.pressure, offset, pitch) &&
    repeatsArrays(flow, 0, velocities, offset, pitch) &&
    repeatsArrays(flow, bodies, velocities, offset, pitch) &&
    repeatsRow(flow.array(layout.density, offset))
  );
}
