// The sides of the gas in staggered.ts that are not periodic.
import { Doubles } from "../lanes/tile";
import { Faces } from "../mesh/faces";
import { Staggered } from "./staggered";

export enum GasSideKind {
  /** A given velocity: a wall at rest or in motion, a porous one, or an inlet. */
  given,
  /** A given flux across the side, and no shear along it. */
  slip,
  /** A given pressure. */
  open,
}


@unmanaged
export class GasSide extends Faces {
  mesh: Staggered;
  kind: i32;
  axis: i32;
  flux: usize;
  /** At the faces: an array for each component. */
  given: usize;
}

/** From a cell at the side to its face on the side. */
@inline function faceOffset(p: GasSide): i32 {
  return max(p.outward, 0);
}

/** Sets the flux through the side, before a projection. An open side takes that of the faces next to it. */
export function fixGasSide(p: GasSide): void {
  const flux = changetype<Doubles>(p.mesh.of(p.flux, p.axis)).after(p.firstCell + faceOffset(p)),
    given = changetype<Doubles>(p.given + <usize>p.axis * p.faceStride).after(p.firstFace);
  for (let j = 0; j < p.across; j++) {
    for (let i = 0; i < p.along; i++) {
      const face = i * p.cellAlong + j * p.cellAcross;
      flux[face] = p.kind == GasSideKind.open ? flux[face - p.outward] : given[i + j * p.faceAcross];
    }
  }
}

/** Continues the velocity beyond the side: through its value there in a straight line, or else as a mirror image. */
export function mirrorGasSide(p: GasSide): void {
  const g = p.mesh,
    outward = p.outward;
  for (let component = 0; component < g.components; component++) {
    const u = changetype<Doubles>(g.of(g.velocity, component)).after(p.firstCell),
      given = changetype<Doubles>(p.given + <usize>component * p.faceStride).after(p.firstFace);
    // A tangential component lies between two of the side's faces.
    const step = g.steps[component] / 8,
      back = step == 0 ? 0 : step == p.cellAlong ? 1 : p.faceAcross;
    for (let j = 0; j < p.across; j++) {
      for (let i = 0; i < p.along; i++) {
        const cell = i * p.cellAlong + j * p.cellAcross,
          face = i + j * p.faceAcross;
        if (component == p.axis) {
          const on = cell + faceOffset(p);
          u[on + outward] = p.kind == GasSideKind.open ? u[on] : 2 * u[on] - u[on - outward];
          continue;
        }
        for (let layer = 0; layer < 2; layer++) {
          const inner = u[cell - layer * outward];
          u[cell + (layer + 1) * outward] =
            p.kind == GasSideKind.given ? given[face] + given[face - back] - inner : inner;
        }
      }
    }
  }
}
