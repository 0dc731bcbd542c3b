import { Real, any, equal, floored, lane, magnitude, pick, real, rounded, withLane } from "lanes";
import { LANES } from "./tile";

// pi/2 in four parts; the first three have 33 bits, so that their products with a count below 2^20 are exact.
const PART_1 = 1.5707963267341256,
  PART_2 = 6.077100506303966e-11,
  PART_3 = 2.0222662487111665e-21,
  PART_4 = 8.4784276603689e-32;
const REDUCTION_LIMIT = 1e6;

/** sin(x + quarters pi/2): reduces x to |r| <= pi/4, then picks the series of the sine or of the cosine. */
@inline function shiftedSine(x: Real, quarters: f64): Real {
  const k = rounded(x * real(2 / Math.PI));
  const r = x - k * real(PART_1) - k * real(PART_2) - k * real(PART_3) - k * real(PART_4);
  const z = r * r,
    z2 = z * z,
    z4 = z2 * z2;
  const sineLow = real(-1.0 / 6) + z * real(1.0 / 120) + z2 * (real(-1.0 / 5040) + z * real(1.0 / 362880));
  const sineHigh =
    real(-1.0 / 39916800) +
    z * real(1.0 / 6227020800.0) +
    z2 * (real(-1.0 / 1307674368000.0) + z * real(1.0 / 355687428096000.0));
  const cosineLow = real(-1.0 / 2) + z * real(1.0 / 24) + z2 * (real(-1.0 / 720) + z * real(1.0 / 40320));
  const cosineHigh =
    real(-1.0 / 3628800) +
    z * real(1.0 / 479001600) +
    z2 * (real(-1.0 / 87178291200.0) + z * real(1.0 / 20922789888000.0));
  const sine = r + r * z * (sineLow + z4 * sineHigh);
  const cosine = real(1) + z * (cosineLow + z4 * cosineHigh);

  const turns = (k + real(quarters)) * real(0.25);
  const phase = turns - floored(turns);
  const value = pick(equal(phase, real(0)) | equal(phase, real(0.5)), sine, cosine);
  return pick(phase < real(0.5), value, -value);
}

/** Huge arguments need hundreds of bits of pi, which the compiler's own scalar routines carry. */
function withHugeArguments(x: Real, value: Real, cosine: bool): Real {
  for (let i = 0; i < LANES; i++) {
    const angle = lane(x, i);
    if (abs(angle) > REDUCTION_LIMIT) value = withLane(value, i, cosine ? Math.cos(angle) : Math.sin(angle));
  }
  return value;
}

export function sin(x: Real): Real {
  const value = shiftedSine(x, 0);
  return any(magnitude(x) > real(REDUCTION_LIMIT)) ? withHugeArguments(x, value, false) : value;
}

export function cos(x: Real): Real {
  const value = shiftedSine(x, 1);
  return any(magnitude(x) > real(REDUCTION_LIMIT)) ? withHugeArguments(x, value, true) : value;
}
