// The shares of the gamma and beta distributions above a point, each by its series or continued fraction.
import { lane, real } from "lanes";
import { exp, log } from "../lanes/exponential";
import { logGamma } from "../lanes/gamma";

/** Near the peak of a narrow distribution the terms needed grow as the square root of its shape. */
const MOST_TERMS = 1000000;
const TINY = 1e-300;


@inline function ln(x: f64): f64 {
  return lane(log(real(x)), 0);
}

/** The regularized upper incomplete gamma function Q(a, x), for x > 0. */
export function gammaAbove(a: f64, x: f64): f64 {
  const front = lane(exp(real(a * ln(x) - x - logGamma(a))), 0);
  if (x < a + 1) {
    let sum = 1 / a;
    for (let k = 1, term = sum; term > 1e-17 * sum && k < MOST_TERMS; k++) sum += term *= x / (a + k);
    return max(1 - front * sum, 0);
  }
  // Lentz's method.
  let value = x + 1 - a,
    upper = value,
    lower = 0.0;
  for (let k = 1; k < MOST_TERMS; k++) {
    const top = k * (a - k),
      bottom = x + 2 * k + 1 - a;
    lower = 1 / (bottom + top * lower + TINY);
    upper = bottom + top / upper + TINY;
    value *= upper * lower;
    if (!(abs(upper * lower - 1) > 4e-16)) break;
  }
  return front / value;
}

/** I_x(p, q), for x below the mean. */
function betaTail(p: f64, q: f64, x: f64): f64 {
  let value = 1.0,
    upper = 1.0,
    lower = 0.0;
  for (let k = 1; k < MOST_TERMS; k++) {
    const m = <f64>(k >> 1),
      top = (x * (k & 1 ? -(p + m) * (p + q + m) : m * (q - m))) / ((p + k - 1) * (p + k));
    lower = 1 / (1 + top * lower + TINY);
    upper = 1 + top / upper + TINY;
    value *= upper * lower;
    if (!(abs(upper * lower - 1) > 4e-16)) break;
  }
  return lane(exp(real(p * ln(x) + q * ln(1 - x) + logGamma(p + q) - logGamma(p) - logGamma(q))), 0) / (p * value);
}

/** 1 - I_x(p, q), for x > 0. */
export function betaAbove(p: f64, q: f64, x: f64): f64 {
  if (x >= 1) return 0;
  return x < (p + 1) / (p + q + 2) ? max(1 - betaTail(p, q, x), 0) : betaTail(q, p, 1 - x);
}
