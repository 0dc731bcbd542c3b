import { range, sum } from "./numbers.js";

/** Evenly spaced boiling points, with fractions from Lehmer's generator: first the liquid's, then 0.05 of vapour. */
export function syntheticFuel(count: number) {
  let state = 1;
  const shares = (total: number) => {
    const draws = range(count).map(() => (state = (state * 16807) % 2147483647));
    return draws.map((draw) => (total * draw) / sum(draws));
  };
  return {
    boiling_points: range(count).map((i) => 331 + (229 * i) / (count - 1)),
    fractions: shares(1),
    vapour: shares(0.05),
  };
}
