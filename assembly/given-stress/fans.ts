// The waves of a face under a given stress, with p = rho R_nn. Between the two acoustic waves lie a shear wave, the contact and
// another shear wave, so the velocity along the face is no passive scalar.
import { Mask, Real, larger, magnitude, not, only, pick, real, root, smaller } from "lanes";
import { cubeRoot } from "../lanes/roots";
import { Rows } from "../lanes/tile";
import { StressedFlux } from "./gas";

/** A tile of faces: the states on their two sides, and what the normal waves leave for the shear. */
export enum StressedFan {
  leftDensity,
  leftVelocity,
  leftStress,
  rightDensity,
  rightVelocity,
  rightStress,
  mass,
  momentum,
  fastest,
  /** The face lies on the contact's left at 1, and beyond 0, 1 or 2 waves counted from the contact. */
  isLeft,
  passed,
  /** Across an acoustic wave q = rho R_nt is multiplied by `squeeze`, and U_t changes by `twist` q. */
  leftSqueeze,
  rightSqueeze,
  leftTwist,
  rightTwist,
  /** The shear waves' mass fluxes. */
  leftShear,
  rightShear,
  /** The viscosity of the entropy fix. */
  viscosity,
  rows,
}

const THIRD_ROOT = 0.5773502691896258;

/** The larger root of a^2/rho + a dU/2 - dp/2, above which the density behind the wave is positive (equations 2.2.13 and 2.2.14). */
@inline function orderingSpeed(density: Real, parting: Real, rise: Real): Real {
  const square = parting * parting + (real(8) * rise) / density;
  return only(square >= real(0), real(0.25) * density * (root(square) - parting));
}

/** Schemes A2 and R2: the exact solution of the relaxation system, whose waves are all contacts (equations 2.2.15 to 2.2.17). */
@inline export function relaxationFan(rule: i32, fixesEntropy: bool, f: Rows): void {
  const zero = real(0),
    left = f.get(StressedFan.leftDensity, 0),
    right = f.get(StressedFan.rightDensity, 0),
    uLeft = f.get(StressedFan.leftVelocity, 0),
    uRight = f.get(StressedFan.rightVelocity, 0),
    rLeft = f.get(StressedFan.leftStress, 0),
    rRight = f.get(StressedFan.rightStress, 0);
  const pLeft = left * rLeft,
    pRight = right * rRight,
    rise = pRight - pLeft,
    parting = uRight - uLeft,
    cLeft = root(real(3) * rLeft),
    cRight = root(real(3) * rRight);
  let aLeft: Real, aRight: Real;
  if (rule == StressedFlux.twoSpeed) {
    // Bouchut's speeds, the side of lower pressure first. One speed for both would be huge on the side of a thin cell.
    const rises = rise >= zero,
      jump = magnitude(rise),
      highDensity = pick(rises, right, left),
      highSound = pick(rises, cRight, cLeft),
      push = larger(jump / (highDensity * highSound) - parting, zero),
      low = pick(rises, left, right) * (pick(rises, cLeft, cRight) + push + push),
      pull = larger(-(jump / low) - parting, zero),
      high = highDensity * (highSound + pull + pull);
    aLeft = pick(rises, low, high);
    aRight = pick(rises, high, low);
  } else {
    if (rule == StressedFlux.whitham) aLeft = larger(left * cLeft, right * cRight);
    else if (rule == StressedFlux.amin)
      aLeft = larger(left * (magnitude(uLeft) + cLeft), right * (magnitude(uRight) + cRight));
    else {
      const stiffness = real(0.5) * (rLeft * (right / left) + rRight * (left / right));
      aLeft = root(stiffness * (left * left + right * right + left * right));
      // The secant fits any jump exactly, a false shock in a fan too. So a sonic face takes Whitham's speed.
      const isSonic =
        sonicViscosity(uLeft - cLeft, uRight - cRight) + sonicViscosity(uLeft + cLeft, uRight + cRight) > zero;
      if (fixesEntropy) aLeft = pick(isSonic, larger(left * cLeft, right * cRight), aLeft);
    }
    const ordering = larger(orderingSpeed(left, parting, rise), orderingSpeed(right, parting, -rise));
    aRight = aLeft = larger(aLeft, real(1.01) * ordering);
  }

  // The changes of velocity are formed from differences: in a cold gas they are far below the round-off of the velocity.
  const inverse = real(1) / (aLeft + aRight),
    leftChange = (aRight * parting - rise) * inverse,
    rightChange = (aLeft * parting + rise) * inverse,
    contact = real(0.5) * (uLeft + leftChange + (uRight - rightChange)),
    pressure = (aRight * pLeft + aLeft * pRight - aLeft * aRight * parting) * inverse;
  const leftSpeed = aLeft / left,
    rightSpeed = aRight / right,
    leftRatio = leftSpeed / (leftSpeed + leftChange),
    rightRatio = rightSpeed / (rightSpeed + rightChange),
    leftSqueeze = leftRatio * leftRatio * leftRatio,
    rightSqueeze = rightRatio * rightRatio * rightRatio;
  const isLeft = contact >= zero,
    isOuter = (uLeft >= leftSpeed) | (-uRight >= rightSpeed),
    behind = pick(isLeft, leftSpeed + leftChange, rightSpeed + rightChange),
    density = pick(isLeft, left * leftRatio, right * rightRatio);
  sample(f, isLeft, magnitude(contact) >= real(THIRD_ROOT) * behind, isOuter, density, contact, pressure);
  f.set(StressedFan.fastest, 0, larger(magnitude(uLeft - leftSpeed), magnitude(uRight + rightSpeed)));
  f.set(StressedFan.leftSqueeze, 0, leftSqueeze);
  f.set(StressedFan.rightSqueeze, 0, rightSqueeze);
  f.set(StressedFan.leftTwist, 0, (real(1) - leftSqueeze) / aLeft);
  f.set(StressedFan.rightTwist, 0, (real(1) - rightSqueeze) / aRight);
  f.set(StressedFan.leftShear, 0, real(THIRD_ROOT) * aLeft);
  f.set(StressedFan.rightShear, 0, real(THIRD_ROOT) * aRight);
  f.set(StressedFan.viscosity, 0, zero);
}

/** Half the slower of the two speeds, where a wave's speed rises through 0. */
@inline function sonicViscosity(left: Real, right: Real): Real {
  return real(0.5) * larger(smaller(-left, right), real(0));
}

/** Schemes A1 and R1: the Riemann problem of a gas with gamma = 3, linearized in U, w = p^(1/3) and s = w/rho (VFRoe-ncv). */
export function linearizedFan(fixesEntropy: bool, f: Rows): void {
  const half = real(0.5),
    left = f.get(StressedFan.leftDensity, 0),
    right = f.get(StressedFan.rightDensity, 0),
    uLeft = f.get(StressedFan.leftVelocity, 0),
    uRight = f.get(StressedFan.rightVelocity, 0),
    cLeft = root(real(3) * f.get(StressedFan.leftStress, 0)),
    cRight = root(real(3) * f.get(StressedFan.rightStress, 0));
  const wLeft = cubeRoot(left * f.get(StressedFan.leftStress, 0)),
    wRight = cubeRoot(right * f.get(StressedFan.rightStress, 0)),
    impedance = root(real(1.5) * (wLeft / left + wRight / right)),
    w = half * (wLeft + wRight),
    u = half * (uLeft + uRight),
    sound = impedance * w;
  const star = larger(w - (half * (uRight - uLeft)) / impedance, real(1e-12) * w),
    pressure = star * star * star,
    leftRatio = star / wLeft,
    rightRatio = star / wRight,
    leftSqueeze = leftRatio * leftRatio * leftRatio,
    rightSqueeze = rightRatio * rightRatio * rightRatio,
    leftShear = root(left * leftRatio * pressure),
    rightShear = root(right * rightRatio * pressure);
  const isLeft = u >= real(0),
    density = pick(isLeft, left * leftRatio, right * rightRatio),
    contact = u - half * impedance * (wRight - wLeft);
  sample(f, isLeft, magnitude(u) >= real(THIRD_ROOT) * sound, magnitude(u) >= sound, density, contact, pressure);
  f.set(StressedFan.fastest, 0, larger(magnitude(uLeft) + cLeft, magnitude(uRight) + cRight));
  f.set(StressedFan.leftSqueeze, 0, leftSqueeze);
  f.set(StressedFan.rightSqueeze, 0, rightSqueeze);
  f.set(StressedFan.leftTwist, 0, real(3) / (left * cLeft) - leftSqueeze / (real(THIRD_ROOT) * leftShear));
  f.set(StressedFan.rightTwist, 0, real(3) / (right * cRight) - rightSqueeze / (real(THIRD_ROOT) * rightShear));
  f.set(StressedFan.leftShear, 0, leftShear);
  f.set(StressedFan.rightShear, 0, rightShear);

  const sonic = sonicViscosity(uLeft - cLeft, uRight - cRight) + sonicViscosity(uLeft + cLeft, uRight + cRight),
    viscosity = fixesEntropy ? sonic : real(0);
  f.set(StressedFan.viscosity, 0, viscosity);
  f.add(StressedFan.momentum, 0, viscosity * (left * uLeft - right * uRight));
}

/** The normal fluxes of the state at the face: that between the waves, unless the acoustic one has passed too. */
@inline function sample(
  f: Rows,
  isLeft: Mask,
  isPastShear: Mask,
  isOuter: Mask,
  density: Real,
  contact: Real,
  pressure: Real,
): void {
  const own = pick(isLeft, f.get(StressedFan.leftDensity, 0), f.get(StressedFan.rightDensity, 0)),
    stress = pick(isLeft, f.get(StressedFan.leftStress, 0), f.get(StressedFan.rightStress, 0)),
    outer = pick(isLeft, f.get(StressedFan.leftVelocity, 0), f.get(StressedFan.rightVelocity, 0)),
    velocity = pick(isOuter, outer, contact),
    mass = pick(isOuter, own, density) * velocity;
  f.set(StressedFan.mass, 0, mass);
  f.set(StressedFan.momentum, 0, mass * velocity + pick(isOuter, own * stress, pressure));
  f.set(StressedFan.isLeft, 0, only(isLeft, real(1)));
  f.set(StressedFan.passed, 0, only(isOuter, real(2)) + only(isPastShear & not(isOuter), real(1)));
}

/** rho U_n U_t + rho R_nt at the face, from U_t and R_nt on its two sides (equations 3.5.3 and 3.5.4). */
@inline export function shearFlux(f: Rows, vLeft: Real, vRight: Real, rLeft: Real, rRight: Real): Real {
  const left = f.get(StressedFan.leftDensity, 0),
    right = f.get(StressedFan.rightDensity, 0),
    qLeft = left * rLeft,
    qRight = right * rRight,
    bLeft = f.get(StressedFan.leftShear, 0),
    bRight = f.get(StressedFan.rightShear, 0);
  const q1 = qLeft * f.get(StressedFan.leftSqueeze, 0),
    q4 = qRight * f.get(StressedFan.rightSqueeze, 0),
    v1 = vLeft + qLeft * f.get(StressedFan.leftTwist, 0),
    v4 = vRight - qRight * f.get(StressedFan.rightTwist, 0),
    inverse = real(1) / (bLeft + bRight),
    vStar = (bLeft * v1 + bRight * v4 + (q1 - q4)) * inverse,
    qStar = (bRight * q1 + bLeft * q4 + bLeft * bRight * (v1 - v4)) * inverse;
  const isLeft = f.get(StressedFan.isLeft, 0) > real(0),
    isInner = f.get(StressedFan.passed, 0) < real(0.5),
    isOuter = f.get(StressedFan.passed, 0) > real(1.5),
    v = pick(isInner, vStar, pick(isOuter, pick(isLeft, vLeft, vRight), pick(isLeft, v1, v4))),
    q = pick(isInner, qStar, pick(isOuter, pick(isLeft, qLeft, qRight), pick(isLeft, q1, q4)));
  return f.get(StressedFan.mass, 0) * v + q + f.get(StressedFan.viscosity, 0) * (left * vLeft - right * vRight);
}
