// The table of drag laws for drops that each have a size of their own.
import { Real, pick, real } from "lanes";
import { cubeRoot } from "../lanes/roots";
import { Drag, DragLaw, dragRate } from "./drag";

/** Its `rate` and `reynolds` are 1. */
@unmanaged
export class DropDrag extends Drag {
  /** The rate times r^2 at zero slip, 9 mu/(2 rho_l); times r^3 for `constant`, and times r for `inverseRadius`. */
  scale: f64;
  /** 1 over the viscosity of the gas. */
  fluidity: f64;


  @inline get isOfSpheres(): bool {
    return this.law != DragLaw.none && this.law <= DragLaw.putnam;
  }
}

/** C_D Re/24 after Putnam (1961), as in KIVA: 1 + Re^(2/3)/6, and above Re = 1000 that of C_D = 0.424. */
@inline function putnam(reynolds: Real): Real {
  const third = cubeRoot(reynolds);
  return pick(reynolds > real(1000), real(0.424 / 24) * reynolds, real(1) + third * third * real(1.0 / 6));
}

/** 1 over the relaxation time of a sphere. `massSlip` is the slip times the density of the gas. */
@inline export function sphereRate(drag: DropDrag, radius: Real, massSlip: Real, fraction: Real): Real {
  const reynolds = (radius + radius) * massSlip * real(drag.fluidity),
    stokes = real(drag.scale) / (radius * radius);
  return stokes * (drag.law == DragLaw.putnam ? putnam(reynolds) : dragRate(drag, reynolds, fraction));
}

/** The same for the laws that do not depend on the slip. */
@inline export function modelRate(drag: DropDrag, radius: Real): Real {
  return real(drag.scale) / (drag.law == DragLaw.constant ? radius * radius * radius : radius);
}

/** For any law, of a drop that is alone. */
@inline export function dropRate(drag: DropDrag, radius: Real, massSlip: Real): Real {
  return drag.isOfSpheres ? sphereRate(drag, radius, massSlip, real(0)) : modelRate(drag, radius);
}
