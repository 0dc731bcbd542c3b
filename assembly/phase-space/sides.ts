// What enters phase space through a wall or an inlet.
import { Doubles, Integers } from "../lanes/tile";
import { PhaseSpace } from "./space";

/** A side of a mesh of one or two dimensions. */
@unmanaged
export class PhaseSide {
  space: PhaseSpace;
  axis: i32;
  faces: i32;
  /** Values to the cell at the first face, from there to the cell at the next, and to the ghost cell beyond. */
  firstCell: i32;
  cellAlong: i32;
  outward: i32;

  /** A node's speed towards the side. */
  @inline approach(node: i32): f64 {
    return this.outward > 0 ? this.space.velocity(node, this.axis) : -this.space.velocity(node, this.axis);
  }
}


@unmanaged
export class PhaseFeed {
  side: PhaseSide;
  field: usize;
  /** The rebound, a sparse matrix: node k takes `factors` times the `sources`, from `starts[k]` to `starts[k + 1]`. */
  starts: Integers;
  sources: Integers;
  factors: Doubles;
  /** What the inlets hold, for each node and face; or 0. */
  held: usize;
  /** Amounts add up, and are 0 if nothing feeds them. Other fields take the least of their feeds, or stay as they are. */
  isAmount: bool;
}

/** Overwrites the ghost cells of those of the nodes `from` to `to` that move into the mesh. */
export function feedPhaseSide(p: PhaseFeed, from: i32, to: i32): void {
  const side = p.side,
    space = side.space,
    faces = side.faces,
    outward = side.outward;
  for (let node = from; node < to; node++) {
    const first = p.starts[node],
      end = p.starts[node + 1],
      values = changetype<Doubles>(p.field + space.offset(node));
    if (side.approach(node) >= 0 || !(p.isAmount || p.held || end > first)) continue;
    for (let face = 0; face < faces; face++) {
      const cell = side.firstCell + face * side.cellAlong;
      let value = p.isAmount || end > first ? 0.0 : Infinity;
      for (let k = first; k < end; k++)
        value += p.factors[k] * changetype<Doubles>(p.field + space.offset(p.sources[k]))[cell];
      if (p.held) {
        const held = changetype<Doubles>(p.held)[node * faces + face];
        value = p.isAmount ? value + held : min(value, held);
      }
      if (value == Infinity) continue;
      values[cell + outward] = value;
      values[cell + 2 * outward] = value;
    }
  }
}
