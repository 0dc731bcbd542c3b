// A steady mean flow of constant density on a staggered grid, plane or about the x axis. The grid may be stretched: its arrays are
// those of a Cartesian mesh with three layers of ghost cells, and some of them hold its measures. Volumes are per radian.
import { Real } from "lanes";
import { Doubles, ROW } from "../lanes/tile";

/** What lies on a face or a corner is stored with the cell above it. Stresses and the pressure are over the density. */
export enum MeanArray {
  width,
  height,
  /** From the centre of the cell below. */
  gapX,
  gapY,
  /** Of the centre and of the lower face; 1 in a plane. */
  radius,
  faceRadius,
  /** 1/r, and 0 in a plane. */
  curvature,
  /** 1 on the faces whose velocity is solved for. */
  freeX,
  freeY,
  inside,
  u,
  v,
  pressure,
  /** The viscosity acts on the velocity less this. */
  referenceU,
  referenceV,
  xx,
  yy,
  zz,
  viscosity,
  xy,
  forceX,
  forceY,
  /** The volume that a cell gives off in a second. */
  expansion,
  /** Of the x momentum along x and y, and of the y momentum. */
  fluxXx,
  fluxXy,
  fluxYx,
  fluxYy,
  source,
  modes,
  potential,
  centreU,
  centreV,
  dUdx,
  dUdy,
  dVdx,
  dVdy,
  arrays,
}


@unmanaged
export class MeanGrid {
  arrays: usize;
  stride: usize;
  /** Bytes from a cell to the one above it. */
  row: usize;
  /** The place of the first real cell. */
  origin: i32;
  cellsX: i32;
  cellsY: i32;
  /** Kernels over tiles start with this one, which begins the last row of ghost cells below the grid. */
  firstTile: i32;


  @inline get(array: i32, at: usize): Real {
    return load<Real>(this.arrays + <usize>array * this.stride + at);
  }


  @inline set(array: i32, at: usize, value: Real): void {
    store<Real>(this.arrays + <usize>array * this.stride + at, value);
  }


  @inline array(index: i32): Doubles {
    return changetype<Doubles>(this.arrays + <usize>index * this.stride);
  }


  @inline get pitch(): i32 {
    return <i32>(this.row / 8);
  }

  /** The bytes before a kernel's item. */
  @inline startOf(item: i32): usize {
    return <usize>(this.firstTile + item) * ROW;
  }
}
