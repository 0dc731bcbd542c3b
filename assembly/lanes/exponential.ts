// exp, log and pow from arithmetic alone, so that every engine and both builds give the same bits.
import { Real, equal, larger, magnitude, not, only, pick, real, rounded, smaller } from "lanes";
import { exponentOf, finite, mantissaOf, productError, sumError, twoTo } from "./exact";

// ln 2 in two parts; the first has 32 bits, so that its products with an exponent are exact.
const LN2_HIGH = 0.6931471803691238,
  LN2_LOW = 1.9082149292705877e-10;

/** e^r - 1 for |r| <= ln(2)/2, by its series to r^13. Pairs of terms keep the chain of dependent products short. */
@inline function expSeries(r: Real): Real {
  const r2 = r * r,
    r4 = r2 * r2;
  const low = real(1.0 / 2) + r * real(1.0 / 6) + r2 * (real(1.0 / 24) + r * real(1.0 / 120));
  const middle = real(1.0 / 720) + r * real(1.0 / 5040) + r2 * (real(1.0 / 40320) + r * real(1.0 / 362880));
  const high =
    real(1.0 / 3628800) + r * real(1.0 / 39916800) + r2 * (real(1.0 / 479001600) + r * real(1.0 / 6227020800.0));
  return r + r2 * (low + r4 * (middle + r4 * high));
}

/** e^(x + tail), for a tail far smaller than x. */
export function expWithTail(x: Real, tail: Real): Real {
  const bounded = smaller(larger(x, real(-750)), real(710));
  const k = rounded(bounded * real(Math.LOG2E));
  const r = bounded - k * real(LN2_HIGH) + (only(equal(x, bounded), tail) - k * real(LN2_LOW));
  // Two factors, because 2^k itself may lie outside the doubles when the result does not.
  const half = rounded(k * real(0.5));
  return (real(1) + expSeries(r)) * twoTo(half) * twoTo(k - half);
}


@inline export function exp(x: Real): Real {
  return expWithTail(x, real(0));
}

/** e^x - 1, without cancellation near 0. */
export function expm1(x: Real): Real {
  return pick(magnitude(x) < real(0.34), expSeries(x), exp(x) - real(1));
}


@inline function normalized(x: Real): Real {
  return pick(x < real(f64.MIN_NORMAL_VALUE), x * real(18014398509481984.0), x);
}

/** m in x = 2^k m, with m between 1/sqrt 2 and sqrt 2. */
@inline function centredMantissa(x: Real): Real {
  const m = mantissaOf(normalized(x));
  return pick(m > real(Math.SQRT2), m * real(0.5), m);
}


@inline function centredExponent(x: Real, m: Real): Real {
  return exponentOf(normalized(x)) + only(m < real(1), real(1)) - only(x < real(f64.MIN_NORMAL_VALUE), real(54));
}

/** With z = s^2: 2 atanh(s) = 2 s + (2/3) s^3 + s^5 * this. */
@inline function atanhSeries(z: Real): Real {
  const z2 = z * z,
    z4 = z2 * z2;
  const low = real(2.0 / 5) + z * real(2.0 / 7) + z2 * (real(2.0 / 9) + z * real(2.0 / 11));
  const middle = real(2.0 / 13) + z * real(2.0 / 15) + z2 * (real(2.0 / 17) + z * real(2.0 / 19));
  return low + z4 * (middle + z4 * (real(2.0 / 21) + z * real(2.0 / 23) + z2 * real(2.0 / 25)));
}

/** `value` for a positive finite x, else the logarithm of zero, infinity, a negative number or NaN. */
@inline function withLimits(x: Real, value: Real): Real {
  const limit = pick(equal(x, real(0)), real(-Infinity), pick(x > real(0), x, real(NaN)));
  return pick((x > real(0)) & finite(x), value, limit);
}

/** ln x = k ln 2 + 2 atanh(s), with f = m - 1 and s = f/(2 + f). Since 2 s = f - s f, the exact f leads the sum. */
export function log(x: Real): Real {
  const m = centredMantissa(x),
    k = centredExponent(x, m);
  const f = m - real(1),
    s = f / (f + real(2)),
    z = s * s;
  const rest = s * (z * (real(2.0 / 3) + z * atanhSeries(z)) - f);
  return withLimits(x, k * real(LN2_HIGH) + (f + (rest + k * real(LN2_LOW))));
}

/** x^y. exp(y log x) would lose up to 700 units in the last place, so the logarithm is carried in two doubles. */
export function pow(x: Real, y: Real): Real {
  const size = magnitude(x);
  const m = centredMantissa(size),
    k = centredExponent(size, m);
  const f = m - real(1),
    d = f + real(2),
    s = f / d;
  const sd = s * d;
  const sTail = (f - sd - productError(s, d, sd) - s * sumError(f, real(2), d)) / d;
  const z = s * s,
    cube = z * s;
  const cubeTail = productError(z, s, cube) + productError(s, s, z) * s;
  const third = cube * real(2.0 / 3);
  const thirdTail =
    productError(cube, real(2.0 / 3), third) + cubeTail * real(2.0 / 3) + cube * real(3.700743415417188e-17);

  const whole = k * real(LN2_HIGH),
    first = whole + (s + s),
    second = first + third;
  const small =
    sumError(whole, s + s, first) +
    sumError(first, third, second) +
    thirdTail +
    k * real(LN2_LOW) +
    (sTail + sTail) * (real(1) + z + z * z) +
    cube * z * atanhSeries(z);
  const high = second + small,
    low = sumError(second, small, high);

  const product = y * withLimits(size, high);
  const tail = productError(y, high, product) + y * low;
  const power = expWithTail(product, only(finite(tail), tail));

  const integer = equal(rounded(y), y),
    odd = integer & not(equal(rounded(y * real(0.5)), y * real(0.5)));
  const signed = pick(x < real(0), pick(integer, pick(odd, -power, power), real(NaN)), power);
  return pick(equal(y, real(0)) | equal(x, real(1)), real(1), signed);
}
