// Mass and momentum under a stress R that is given from outside (Dorogan 2012, equation 3.1.2):
//
//     d rho/dt + div(rho U) = 0,     d(rho U)/dt + div(rho U U + rho R) = rho (g + drag).
//
// A step lets rho R evolve with the waves of each face, and then puts the given R back.
import { Real } from "lanes";
import { Doubles, Integers } from "../lanes/tile";
import { Drag } from "../sources/drag";

/** The state. A face's fluxes have the first four. */
export enum StressedState {
  density,
  momentumX,
  momentumY,
  momentumZ,
  /** The density that the floor has added so far. */
  added,
  arrays,
}

export enum StressedCell {
  density,
  velocityX,
  velocityY,
  velocityZ,
  xx,
  yy,
  zz,
  xy,
  xz,
  yz,
  arrays,
}

/** The first four are the choices of the wave speed in schemes A2 and R2. The last is A1 and R1. */
export enum StressedFlux {
  whitham,
  secant,
  amin,
  twoSpeed,
  vfroe,
}


@unmanaged
export class StressedGas {
  state: usize;
  cells: usize;
  /** For each axis, at the face below each cell. */
  fluxes: usize;
  inside: usize;
  stride: usize;
  /** The kernels' items are the tiles from this one on. */
  firstTile: i32;
  dimensions: i32;
  components: i32;
  /** For each axis: the values from a cell to the next, and the spacing. */
  steps: Integers;
  spacing: Doubles;
  flux: i32;
  fixesEntropy: bool;
  /** R is these six arrays, times the density to this power, times 1 + noise (1/2 - a uniform number), where `noise` is an array or 0. */
  tensor: usize;
  exponent: f64;
  noise: usize;
  seed: u32;
  step: u32;
  leastDensity: f64;
  leastStress: f64;
  dt: f64;
  gravity: Doubles;
  /** Unless 0: the arrays of a given drag; and those of a gas to relax to, with the array of its rate. */
  acceleration: usize;
  gas: usize;
  dragRate: usize;
  drag: Drag;


  @inline of(arrays: usize, array: i32, at: usize): Real {
    return load<Real>(arrays + <usize>array * this.stride + at);
  }


  @inline put(arrays: usize, array: i32, at: usize, value: Real): void {
    store<Real>(arrays + <usize>array * this.stride + at, value);
  }


  @inline fluxesAlong(axis: i32): usize {
    return this.fluxes + <usize>(axis * StressedState.added) * this.stride;
  }
}
