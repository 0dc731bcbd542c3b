import { lane, real } from "lanes";
import { log } from "./exponential";

/** ln Gamma(x) for x > 0: Stirling's series, after raising x past 16 with Gamma(x + 1) = x Gamma(x). */
export function logGamma(x: f64): f64 {
  if (!(x > 0)) return NaN;
  let product = 1.0;
  for (; x < 16; x += 1) product *= x;
  const z = 1 / (x * x);
  const series =
    (1.0 / 12 + z * (-1.0 / 360 + z * (1.0 / 1260 + z * (-1.0 / 1680 + z * (1.0 / 1188 - (z * 691.0) / 360360))))) / x;
  return (x - 0.5) * lane(log(real(x)), 0) - x + 0.9189385332046728 + series - lane(log(real(product)), 0);
}
