// What a tile of faces hands to the cells on its two sides.
import { Rows } from "../lanes/tile";
import { DustyFlow } from "./model";

export namespace Face {
  /** Its first value tells whether the dust's rows have been filled. */
  export const DUSTY = 0;
  export const PRESSURE = 1;
  export const DENSITY = 2;
  export const VELOCITY = 3;
  /** In the order of the conserved arrays. The rows of `DustFace` follow them. */
  export const FLUXES = 5;
}

/** Where no dust is on a face, its velocities and its granular temperature are NaN, and each cell takes its own. */
export namespace DustFace {
  export const FRACTION = 0;
  /** The means by mass. */
  export const VELOCITY = 1;
  export const VARIANCE = 3;
  export const VOLUME_FLUX = 4;
  /** The nodes' normal velocities, and then the moments of their pressures. */
  export const NODES = 5;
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
