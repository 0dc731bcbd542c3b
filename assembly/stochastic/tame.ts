// exp and log for material laws, whose arguments are tame: no overflow, no subnormal, no NaN. Good to 1e-12, at under half the cost.
import { Real, larger, real, rounded } from "lanes";
import { exponentOf, mantissaOf, twoTo } from "../lanes/exact";

/** For x below 700. */
@inline export function tameExp(x: Real): Real {
  const bounded = larger(x, real(-700)),
    k = rounded(bounded * real(Math.LOG2E)),
    r = bounded - k * real(Math.LN2),
    r2 = r * r,
    r4 = r2 * r2;
  const low = real(1) + r + r2 * (real(1.0 / 2) + r * real(1.0 / 6)),
    middle = real(1.0 / 24) + r * real(1.0 / 120) + r2 * (real(1.0 / 720) + r * real(1.0 / 5040)),
    high = real(1.0 / 40320) + r * real(1.0 / 362880) + r2 * real(1.0 / 3628800);
  return (low + r4 * (middle + r4 * high)) * twoTo(k);
}

/** For a positive x. With x sqrt 2 = 2^k m and s = (m - sqrt 2)/(m + sqrt 2), it is k ln 2 + 2 atanh s. */
@inline export function tameLog(x: Real): Real {
  const scaled = x * real(Math.SQRT2),
    m = mantissaOf(scaled),
    s = (m - real(Math.SQRT2)) / (m + real(Math.SQRT2)),
    z = s * s,
    z2 = z * z;
  const low = real(2) + z * real(2.0 / 3) + z2 * (real(2.0 / 5) + z * real(2.0 / 7)),
    high = real(2.0 / 9) + z * real(2.0 / 11) + z2 * real(2.0 / 13);
  return exponentOf(scaled) * real(Math.LN2) + s * (low + z2 * z2 * high);
}
