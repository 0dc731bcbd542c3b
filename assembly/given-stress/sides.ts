// The open sides of the finite volumes, and what crosses any side. Each kernel is one item.
import { lane, real } from "lanes";
import { Doubles } from "../lanes/tile";
import { Faces } from "../mesh/faces";
import { StressedCell, StressedState } from "./gas";
import { densityPower } from "./update";


@unmanaged
export class StressedSide extends Faces {
  cells: Doubles;
  /** Those along the side's axis. */
  fluxes: Doubles;
  /** Values from one of the mesh's arrays to the next. */
  length: i32;
  axis: i32;
  /** The side's own arrays of a `StressedCell` for what enters, or 0. */
  inflow: Doubles;
  /** Whether the inflow's stress is its own. If not it is that of the last cell, at the inflow's density. */
  hasOwnStress: bool;
  exponent: f64;
  /** Gets the sums of the four fluxes inward, and that of the mass where it is inward. */
  sums: Doubles;
}

/** Ghost cells that are copies get the inflow, or where there is none a velocity that lets nothing in. */
export function openStressedSide(p: StressedSide): void {
  const length = p.length,
    faceLength = <i32>(p.faceStride / 8);
  for (let j = 0; j < p.across; j++) {
    for (let i = 0; i < p.along; i++) {
      const ghost = p.cells.after(p.firstCell + i * p.cellAlong + j * p.cellAcross + p.outward),
        inflow = p.inflow.after(p.firstFace + i + j * p.faceAcross),
        normal = (StressedCell.velocityX + p.axis) * length;
      if (changetype<usize>(p.inflow) == 0 || inflow[StressedCell.density] == 0) {
        ghost[normal] = copysign(ghost[normal], <f64>p.outward);
        continue;
      }
      const factor = lane(
        densityPower(real(inflow[StressedCell.density] / ghost[StressedCell.density]), p.exponent),
        0,
      );
      for (let k = 0; k < StressedCell.arrays; k++)
        ghost[k * length] = k < StressedCell.xx || p.hasOwnStress ? inflow[k * faceLength] : factor * ghost[k * length];
    }
  }
}

export function sumStressedSide(p: StressedSide): void {
  const sign = p.outward > 0 ? -1.0 : 1.0,
    sums = p.sums;
  for (let k = 0; k <= StressedState.added; k++) sums[k] = 0;
  for (let j = 0; j < p.across; j++) {
    for (let i = 0; i < p.along; i++) {
      const flux = p.fluxes.after(p.firstCell + i * p.cellAlong + j * p.cellAcross + max(p.outward, 0));
      for (let k = 0; k < StressedState.added; k++) sums[k] += sign * flux[k * p.length];
      sums[StressedState.added] += max(sign * flux[0], 0);
    }
  }
}
