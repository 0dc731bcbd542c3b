// Special functions on plain numbers, built on the kernels' own so that every engine gives the same bits.
import { momentKernels } from "./kernels.js";

export const exp = (x: number): number => momentKernels().call.exp!(x);
export const log = (x: number): number => momentKernels().call.log!(x);
export const erfc = (x: number): number => momentKernels().call.erfc!(x);
export const logGamma = (x: number): number => momentKernels().call.logGamma!(x);

export function log1p(x: number): number {
  const sum = 1 + x;
  return sum === 1 ? x : (log(sum) * x) / (sum - 1);
}

/** (e^x - 1)/x. */
export function expRatio(x: number): number {
  const power = exp(x);
  return power === 1 ? 1 : (power - 1) / (Math.abs(x) < 1 ? log(power) : x);
}

/** Near the peak of a narrow kernel the series and fractions below need some square root of its shape in terms. */
const MAX_TERMS = 1e7;

/** 1/(first + a_1/(b_1 + a_2/(b_2 + ...))), by Lentz's method. */
function continuedFraction(first: number, term: (k: number) => [a: number, b: number]): number {
  const nonzero = (value: number): number => value || 1e-300;
  let value = nonzero(first),
    upper = value,
    lower = 0;
  for (let k = 1; k < MAX_TERMS; k++) {
    const [a, b] = term(k);
    lower = 1 / nonzero(b + a * lower);
    upper = nonzero(b + a / upper);
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > 4e-16)) break;
  }
  return 1 / value;
}

/** Gamma(a, x) x^-a e^x, for any a, and x not small. */
function scaledUpperGamma(a: number, x: number): number {
  return continuedFraction(x + 1 - a, (k) => [-k * (k - a), x + 2 * k + 1 - a]);
}

/** The regularized lower incomplete gamma function P(a, x). */
export function gammaP(a: number, x: number): number {
  if (!(x > 0) || x === Infinity) return Number(x > 0);
  const front = exp(a * log(x) - x - logGamma(a));
  if (x > a + 1) return 1 - front * scaledUpperGamma(a, x);
  let sum = 1 / a;
  for (let k = 1, term = sum; term > 1e-17 * sum && k < MAX_TERMS; k++) sum += term *= x / (a + k);
  return front * sum;
}

/** The upper incomplete gamma function, for x > 0 and any a. */
export function upperGamma(a: number, x: number): number {
  if (x >= Math.max(1, a + 1)) return exp(a * log(x) - x) * scaledUpperGamma(a, x);
  if (a >= 1) return exp(logGamma(a)) * (1 - gammaP(a, x));
  // From x to 2, term by term: the integral of t^(p - 1) is finite for every p, 0 included.
  const span = log(2 / x);
  let sum = upperGamma(a, 2);
  for (let k = 0, factor = 1; k < 30; factor /= -++k)
    sum += factor * exp((a + k) * log(2)) * span * expRatio(-(a + k) * span);
  return sum;
}

export const logBeta = (a: number, b: number): number => logGamma(a) + logGamma(b) - logGamma(a + b);

/** The regularized incomplete beta function I_x(a, b). */
export function betaI(a: number, b: number, x: number): number {
  if (!(x > 0 && x < 1)) return Number(x > 0);
  const tail = (p: number, q: number, t: number): number => {
    const fraction = continuedFraction(1, (k) => {
      const m = k >> 1,
        divisor = (p + k - 1) * (p + k);
      return [(t * (k % 2 ? -(p + m) * (p + q + m) : m * (q - m))) / divisor, 1];
    });
    return (exp(p * log(t) + q * log1p(-t) - logBeta(p, q)) * fraction) / p;
  };
  return x < (a + 1) / (a + b + 2) ? tail(a, b, x) : 1 - tail(b, a, 1 - x);
}
