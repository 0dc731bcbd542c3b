// Suliciu's relaxation Riemann solver for the Euler equations with any equation of state (Boileau et al. 2010,
// equations 3.5 to 3.9). It resolves contacts exactly, keeps density and energy positive, and takes vacuum and zero pressure.
import { larger, magnitude, only, pick, real, smaller } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { GAS_DENSITY, GAS_ENERGY, GAS_PRESSURE, GAS_SOUND, GAS_VELOCITY } from "./gas-state";

// A flux has the rows of a state: mass for density, total energy for energy, and momenta for velocities. The other two are:
/** The relaxation pressure at the face. It may be negative in an expansion. */
export const FACE_PRESSURE = GAS_PRESSURE;
/** The speed of the fastest wave. */
export const FASTEST_WAVE = GAS_SOUND;

/**
 * The flux from `left` to `right`, which have `components` velocities, and no pressure where they are vacuum.
 * `alpha` is (gamma + 1)/2 for an ideal gas, and `leastSound` a positive floor on the speed of sound.
 */
export function suliciuFlux(alpha: f64, leastSound: f64, components: i32, left: Rows, right: Rows, flux: Rows): void {
  chooseWaveSpeeds(alpha, leastSound, left, right, flux);
  findContact(left, right, flux);
  sampleFace(components, left, right, flux);
}

// Until the last of the three passes, the rows of the flux hold these.
const LEFT_SPEED = GAS_DENSITY;
const RIGHT_SPEED = GAS_ENERGY;
const CONTACT = GAS_VELOCITY;

/**
 * Bouchut's choice of s = a/rho. The side of lower pressure comes first, because the other needs its a:
 *   s_low = c_low + alpha (|dp|/(rho c)_high + u_L - u_R)+,   s_high = c_high + alpha (-|dp|/a_low + u_L - u_R)+.
 * Beside vacuum both brackets are 0.
 */
function chooseWaveSpeeds(alpha: f64, leastSound: f64, left: Rows, right: Rows, flux: Rows): void {
  const factor = real(alpha),
    floor = real(leastSound),
    zero = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const l = left.from(at),
      r = right.from(at),
      leftDensity = l.get(GAS_DENSITY, 0),
      rightDensity = r.get(GAS_DENSITY, 0),
      leftSound = larger(l.get(GAS_SOUND, 0), floor),
      rightSound = larger(r.get(GAS_SOUND, 0), floor);
    const rise = r.get(GAS_PRESSURE, 0) - l.get(GAS_PRESSURE, 0),
      closing = l.get(GAS_VELOCITY, 0) - r.get(GAS_VELOCITY, 0),
      rises = rise >= zero,
      meet = smaller(leftDensity, rightDensity) > zero;
    const highSound = pick(rises, rightSound, leftSound),
      push = magnitude(rise) / (pick(rises, rightDensity, leftDensity) * highSound),
      low = pick(rises, leftSound, rightSound) + only(meet, factor * larger(zero, closing + push));
    const pull = magnitude(rise) / (pick(rises, leftDensity, rightDensity) * low),
      high = highSound + only(meet, factor * larger(zero, closing - pull));
    flux.set(LEFT_SPEED, at, pick(rises, low, high));
    flux.set(RIGHT_SPEED, at, pick(rises, high, low));
  }
}

/** u* = (a_L u_L + a_R u_R + p_L - p_R)/(a_L + a_R) and Pi* = (a_R p_L + a_L p_R + a_L a_R (u_L - u_R))/(a_L + a_R). */
function findContact(left: Rows, right: Rows, flux: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const l = left.from(at),
      r = right.from(at),
      f = flux.from(at);
    const aLeft = l.get(GAS_DENSITY, 0) * f.get(LEFT_SPEED, 0),
      aRight = r.get(GAS_DENSITY, 0) * f.get(RIGHT_SPEED, 0),
      inverse = only(aLeft + aRight > real(0), real(1) / (aLeft + aRight));
    const uLeft = l.get(GAS_VELOCITY, 0),
      uRight = r.get(GAS_VELOCITY, 0),
      pLeft = l.get(GAS_PRESSURE, 0),
      pRight = r.get(GAS_PRESSURE, 0),
      contact = (aLeft * uLeft + aRight * uRight + (pLeft - pRight)) * inverse;
    // In this order the product does not underflow, and mirrored states give mirrored bits.
    const reduced = smaller(aLeft, aRight) * (larger(aLeft, aRight) * inverse);
    f.set(CONTACT, 0, contact);
    f.set(FACE_PRESSURE, 0, aRight * inverse * pLeft + aLeft * inverse * pRight + reduced * (uLeft - uRight));
    const leftWave = only(aLeft > real(0), magnitude(uLeft - f.get(LEFT_SPEED, 0))),
      rightWave = only(aRight > real(0), magnitude(uRight + f.get(RIGHT_SPEED, 0)));
    f.set(FASTEST_WAVE, 0, larger(magnitude(contact), larger(leftWave, rightWave)));
  }
}

/**
 * The state at the face is that of the contact's upwind side or, once that side's outer wave has passed the face,
 *   rho* = rho s/|u* - wave|,   e* = e + (Pi*^2 - p^2)/(2 a^2).
 * The velocities along the face go with the mass (equation 3.13).
 */
function sampleFace(components: i32, left: Rows, right: Rows, flux: Rows): void {
  const zero = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const l = left.from(at),
      r = right.from(at),
      f = flux.from(at),
      contact = f.get(CONTACT, 0),
      fromLeft = contact >= zero;
    const density = pick(fromLeft, l.get(GAS_DENSITY, 0), r.get(GAS_DENSITY, 0)),
      ownVelocity = pick(fromLeft, l.get(GAS_VELOCITY, 0), r.get(GAS_VELOCITY, 0)),
      ownPressure = pick(fromLeft, l.get(GAS_PRESSURE, 0), r.get(GAS_PRESSURE, 0)),
      speed = pick(fromLeft, f.get(LEFT_SPEED, 0), f.get(RIGHT_SPEED, 0));
    const retreat = speed - pick(fromLeft, ownVelocity, -ownVelocity),
      isStar = (retreat > zero) & (density > zero),
      a = density * speed,
      inverse = real(1) / a;
    const velocity = pick(isStar, contact, ownVelocity),
      pressure = pick(isStar, f.get(FACE_PRESSURE, 0), ownPressure),
      mass = pick(isStar, a / (retreat + magnitude(contact)), density) * velocity,
      heating = only(isStar, (pressure + ownPressure) * inverse * ((pressure - ownPressure) * inverse));
    let square = velocity * velocity + heating;
    for (let row = GAS_VELOCITY + 1; row < GAS_VELOCITY + components; row++) {
      const along = pick(fromLeft, l.get(row, 0), r.get(row, 0));
      square += along * along;
      f.set(row, 0, mass * along);
    }
    const energy = pick(fromLeft, l.get(GAS_ENERGY, 0), r.get(GAS_ENERGY, 0)) + real(0.5) * square;
    f.set(GAS_DENSITY, 0, mass);
    f.set(GAS_ENERGY, 0, mass * energy + pressure * velocity);
    f.set(FACE_PRESSURE, 0, pressure);
    f.set(GAS_VELOCITY, 0, mass * velocity + pressure);
  }
}
