// What a tile of faces hands to the cells on its two sides.
import { Rows } from "../lanes/tile";
import { DustyFlow } from "./model";

export abstract class Face {
  /** Its first value tells whether the dust's rows have been filled. */
  static readonly DUSTY: i32 = 0;
  static readonly PRESSURE: i32 = 1;
  static readonly DENSITY: i32 = 2;
  static readonly VELOCITY: i32 = 3;
  /** In the order of the conserved arrays. The rows of `DustFace` follow them. */
  static readonly FLUXES: i32 = 5;
}

/** Where no dust is on a face, its velocities and its granular temperature are NaN, and each cell takes its own. */
export abstract class DustFace {
  static readonly FRACTION: i32 = 0;
  /** The means by mass. */
  static readonly VELOCITY: i32 = 1;
  static readonly VARIANCE: i32 = 3;
  static readonly VOLUME_FLUX: i32 = 4;
  /** The nodes' normal velocities, and then the moments of their pressures. */
  static readonly NODES: i32 = 5;
}


@inline export function dustOf(flow: DustyFlow, face: Rows): Rows {
  return face.after(Face.FLUXES + flow.gasArrays + flow.dustArrays);
}


@inline export function faceRows(flow: DustyFlow, dusty: bool): i32 {
  return Face.FLUXES + flow.gasArrays + (dusty ? flow.dustArrays + DustFace.NODES + 2 * flow.powder.nodes : 0);
}


@inline export function isDusty(face: Rows): bool {
  return face.cell(0)[Face.DUSTY] > 0;
}

export function emptyDust(flow: DustyFlow, face: Rows): void {
  const dust = dustOf(flow, face),
    n = flow.powder.nodes;
  face.after(Face.FLUXES + flow.gasArrays).fill(flow.dustArrays + DustFace.NODES + 2 * n, 0);
  dust.after(DustFace.VELOCITY).fill(3, NaN);
  dust.after(DustFace.NODES).fill(n, NaN);
}
