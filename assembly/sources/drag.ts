// The drag laws of all solvers, and their exact integration over a step in which the rate is frozen.
import { Real, larger, pick, real } from "lanes";
import { exp, expm1, log } from "../lanes/exponential";
import { osnesErgunFactor } from "./compressible-drag";

export enum DragLaw {
  none,
  stokes,
  schillerNaumann,
  wenYu,
  /** Only for `dragFactor`, because it needs the gas's speed of sound. */
  osnesErgun,
  /** These three are only for `dropRate`, which knows each drop's size. */
  putnam,
  constant,
  inverseRadius,
}


@unmanaged
export class Drag {
  law: i32;
  /** 1 over the Stokes relaxation time. */
  rate: f64;
  /** The particle Reynolds number at a slip of 1. */
  reynolds: f64;


  @inline get isLinear(): bool {
    return this.law <= DragLaw.stokes;
  }
}

/** Wen and Yu's law would diverge in a cell that the particles have filled. */
const LEAST_VOIDAGE = 0.2;

/** C_D Re/24: 1 + 0.15 Re^0.687, and above Re = 1000 that of C_D = 0.44. Unlike C_D it is finite at zero slip. */
@inline function schillerNaumann(reynolds: Real): Real {
  return pick(
    reynolds > real(1000),
    real(0.44 / 24) * reynolds,
    real(1) + real(0.15) * exp(real(0.687) * log(reynolds)),
  );
}

/** The voidage that the law sees among particles of this volume fraction. */
@inline export function seenVoidage(drag: Drag, fraction: Real): Real {
  return drag.law == DragLaw.wenYu ? larger(real(1) - fraction, real(LEAST_VOIDAGE)) : real(1);
}

/** The factor by which the neighbours raise the drag. */
@inline export function crowding(drag: Drag, voidage: Real): Real {
  return drag.law == DragLaw.wenYu ? exp(real(-2.65) * log(voidage)) : real(1);
}

/** `dragRate` of a nonlinear law, less the `crowding`, which many nodes of a cell share. */
@inline export function loneRate(drag: Drag, slip: Real, voidage: Real): Real {
  return real(drag.rate) * schillerNaumann(voidage * (real(drag.reynolds) * slip));
}

/** 1 over the relaxation time of a particle that slips at this speed, among others of this volume fraction. */
export function dragRate(drag: Drag, slip: Real, fraction: Real): Real {
  if (drag.isLinear) return real(drag.rate);
  const voidage = seenVoidage(drag, fraction);
  return loneRate(drag, slip, voidage) * crowding(drag, voidage);
}

/** The drag over Stokes's in a compressible gas, for a `rate` and a `reynolds` of 1. `acoustic` is the Reynolds number at a slip of Mach 1. */
export function dragFactor(drag: Drag, mach: Real, acoustic: Real, gamma: Real, fraction: Real): Real {
  if (drag.law == DragLaw.osnesErgun) return osnesErgunFactor(mach, acoustic, gamma, fraction);
  return dragRate(drag, mach * acoustic, fraction);
}

/**
 * With h = rate dt and the acceleration a = rate (u_gas - u) + g at the start, the velocity changes by a dt times this,
 * (1 - e^-h)/h. An explicit step would make the variance of a slipping beam negative.
 */
export function velocityGain(h: Real): Real {
  return pick(h > real(0), -expm1(-h) / h, real(1));
}

/** And the position by u dt + a dt^2 times this, (h - 1 + e^-h)/h^2. `gain` is `velocityGain(h)`. */
@inline export function positionGain(h: Real, gain: Real): Real {
  const series = real(0.5) - h * (real(1.0 / 6) - h * (real(1.0 / 24) - h * real(1.0 / 120)));
  return pick(h > real(1e-3), (real(1) - gain) / h, series);
}

/** Drag towards a gas, and gravity. */
@unmanaged
export class Forces extends Drag {
  gravityX: f64;
  gravityY: f64;
  gravityZ: f64;
  /** The gas velocity in the cells: an array for each component, or 0 if the gas is at rest. */
  gas: usize;
  /** The volume fraction of all species, or 0 if there is only this one. */
  solids: usize;
  /** Unless 0: arrays that lose what drag gives to the first moments, times `loading`. */
  impulse: usize;
  loading: f64;


  @inline gravity(axis: i32): f64 {
    return axis == 0 ? this.gravityX : axis == 1 ? this.gravityY : this.gravityZ;
  }
}
