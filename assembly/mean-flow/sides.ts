// The sides of the mean flow. Each kernel is one item.
import { Doubles } from "../lanes/tile";
import { MeanArray, MeanGrid } from "./grid";

export enum MeanSide {
  /** A wall, an axis or an inlet: its normal velocity is given. */
  given,
  /** At a pressure of 0. */
  open,
  /** At xmax only. It passes what the other sides and the cells give, and lets nothing flow back. */
  exit,
}

/** What a side's table holds for each face, and for one more: a ghost cell's tangential velocity is factor times its image's, plus offset. */
export enum MeanFace {
  normal,
  factor,
  offset,
  entries,
}


@unmanaged
export class MeanEdge {
  grid: MeanGrid;
  axis: i32;
  /** The cells beside it: the first, their number, and the steps to the next and to the ghost. */
  first: i32;
  count: i32;
  along: i32;
  outward: i32;
}


@unmanaged
export class MeanSideFilling extends MeanEdge {
  kind: i32;
  faces: Doubles;
}

export function fillMeanSide(p: MeanSideFilling): void {
  const outward = p.outward,
    normal = p.grid.array(MeanArray.u + p.axis).after(p.first + max(outward, 0)),
    tangential = p.grid.array(MeanArray.v - p.axis).after(p.first);
  for (let i = 0, at = 0; i <= p.count; i++, at += p.along) {
    const face = p.faces.after(i * MeanFace.entries);
    for (let layer = 0; layer < 2; layer++)
      tangential[at + (layer + 1) * outward] =
        face[MeanFace.factor] * tangential[at - layer * outward] + face[MeanFace.offset];
    if (i == p.count) break;
    if (p.kind == MeanSide.given) normal[at] = face[MeanFace.normal];
    // What an open side draws in comes from rest, or it could bring any energy with it.
    const beyond = p.kind == MeanSide.open && normal[at] * outward < 0 ? 0 : normal[at];
    normal[at + outward] = normal[at + 2 * outward] = beyond;
  }
}


@unmanaged
export class MeanExit {
  grid: MeanGrid;
  /** The array whose last faces are set, and the volume that they pass in a second. */
  velocity: Doubles;
  total: f64;
}

/** The exit takes the shape of the forward flow on the faces before it; or, while there is none, a flat one. */
export function balanceMeanExit(p: MeanExit): void {
  const g = p.grid,
    u = g.array(MeanArray.u),
    first = g.origin + g.cellsX - 1,
    end = first + g.cellsY * g.pitch;
  let flow = 0.0,
    area = 0.0;
  for (let cell = first; cell < end; cell += g.pitch) {
    const own = g.array(MeanArray.radius)[cell] * g.array(MeanArray.height)[cell];
    area += own;
    flow += own * max(u[cell], 0);
  }
  for (let cell = first; cell < end; cell += g.pitch)
    p.velocity[cell + 1] = flow > 0 ? (p.total * max(u[cell], 0)) / flow : p.total / area;
}
