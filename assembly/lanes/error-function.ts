import { Real, magnitude, pick, real, smaller } from "lanes";
import { productError } from "./exact";
import { expWithTail } from "./exponential";
import { ROW, Rows, STEP } from "./tile";

/**
 * (1 + 2x) exp(x^2) erfc(x) as a polynomial in t = (x - 4)/(x + 4), highest power first: the Chebyshev
 * interpolant on 0 <= x <= 28, good to 2e-17. scripts/reference-values.py prints it.
 */
const SCALED_ERFC = memory.data<f64>([
  -1.8206098680308682e-9, -1.3670989863347383e-8, -7.71541861441783e-9, 1.1534943745754157e-7, 6.270727157198311e-8,
  -8.351619688696847e-7, 3.0135049944875397e-7, 5.7178872846321855e-6, -1.1224789135154701e-5, -2.4403169244974074e-5,
  0.000150622243948303, -0.00019925550755614952, -0.00075777334141333, 0.005031969755895426, -0.016197734059115006,
  0.03716751556249286, -0.06633036581152939, 0.09373283499679412, -0.10103906603635213, 0.06809705425473732,
  0.01537965210262074, -0.1396211168405629, 1.2329951186255526,
]);
const TERMS: usize = 23;

export function erfc(x: Real): Real {
  const size = smaller(magnitude(x), real(28));
  const t = argumentOf(size);
  let scaled = real(0);
  for (let k: usize = 0; k < TERMS; k++) scaled = scaled * t + real(load<f64>(SCALED_ERFC + 8 * k));
  const square = size * size;
  const tail = (scaled / (real(1) + size + size)) * expWithTail(-square, -productError(size, size, square));
  return pick(x < real(0), real(2) - tail, tail);
}


@inline function argumentOf(x: Real): Real {
  return (x - real(4)) / (x + real(4));
}

/** exp(x^2) erfc(x) for a row of x from 0 to 28. Four lanes at a time, because one would wait for each of its own products. */
export function scaledErfcRow(row: Rows, result: Rows): void {
  for (let at: usize = 0; at < ROW; at += 4 * STEP) {
    const x = row.from(at),
      to = result.from(at);
    const t0 = argumentOf(x.get(0, 0)),
      t1 = argumentOf(x.get(0, STEP)),
      t2 = argumentOf(x.get(0, 2 * STEP)),
      t3 = argumentOf(x.get(0, 3 * STEP));
    let s0 = real(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let k: usize = 0; k < TERMS; k++) {
      const term = real(load<f64>(SCALED_ERFC + 8 * k));
      s0 = s0 * t0 + term;
      s1 = s1 * t1 + term;
      s2 = s2 * t2 + term;
      s3 = s3 * t3 + term;
    }
    to.set(0, 0, s0);
    to.set(0, STEP, s1);
    to.set(0, 2 * STEP, s2);
    to.set(0, 3 * STEP, s3);
  }
  for (let at: usize = 0; at < ROW; at += STEP)
    result.set(0, at, result.get(0, at) / (real(1) + real(2) * row.get(0, at)));
}

/** Near zero, where 1 - erfc(x) cancels, erf(x) = (2/sqrt pi) sum (-1)^k x^(2k+1)/(k! (2k+1)). */
export function erf(x: Real): Real {
  let term = x,
    sum = real(0);
  for (let k = 1; k < 14; k++) {
    term = term * x * x * real(-1.0 / k);
    sum += term * real(1.0 / (2 * k + 1));
  }
  return pick(magnitude(x) < real(0.5), (x + sum) * real(1.1283791670955126), real(1) - erfc(x));
}
