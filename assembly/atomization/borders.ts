// What the sides ask of their nodes.
import { Doubles, Integers } from "../lanes/tile";
import { Triple, Triples } from "../simplex/mesh";

/** The bits of a node's flags. */
export enum Border {
  /** On one wall, whose normal is its direction. */
  plane,
  /** Where two walls meet, along its direction. With `plane` too it is a corner. */
  edge,
  /** Its velocity is given. */
  held,
  /** On an outflow: its pressure is given. */
  open,
  noSlip,
  /** Liquid enters here. */
  wet,
}


@inline export function has(flags: i32, bit: Border): bool {
  return <bool>((flags >> bit) & 1);
}


@unmanaged
export class Borders {
  flags: Integers;
  directions: Triples;
  velocities: Triples;
  /** Volume a second, outwards: through inlets, the liquid's part of that, and through outflows. */
  inlets: Doubles;
  wetInlets: Doubles;
  outlets: Doubles;

  /** Takes out of a vector what points into a wall. */
  @inline mirror(node: i32, vector: Triple): void {
    const flags = this.flags[node];
    if (!has(flags, Border.plane) && !has(flags, Border.edge)) return;
    const direction = this.directions.at(node),
      along = direction.dot(vector);
    if (!has(flags, Border.edge)) vector.addScaled(-along, direction);
    else vector.setScaled(has(flags, Border.plane) ? 0 : along, direction);
  }


  @inline restrain(node: i32, velocity: Triple): void {
    if (has(this.flags[node], Border.held)) velocity.copy(this.velocities.at(node));
    else this.mirror(node, velocity);
  }
}
