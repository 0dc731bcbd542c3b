// Cube and fifth roots without a division, at a third of the cost of exp(log(x)/n).
import { Real, floored, real } from "lanes";
import { exponentOf, mantissaOf, twoTo } from "./exact";
import { ROW, Rows, STEP } from "./tile";

/** x^power to 6 %, from the straight lines between the powers of two. */
@inline function roughPower(x: Real, power: Real): Real {
  const exponent = (exponentOf(x) + mantissaOf(x) - real(0.957)) * power - real(0.043),
    whole = floored(exponent);
  return twoTo(whole) * (real(1) + exponent - whole);
}

/** y (1 - e)^(-1/3) to second order, where e = 1 - x y^3: three times the digits of x^(-1/3). */
@inline function towardsThird(x: Real, y: Real): Real {
  const e = real(1) - x * y * (y * y);
  return y + y * e * (real(1.0 / 3) + e * real(2.0 / 9));
}


@inline function towardsFifth(x: Real, y: Real): Real {
  const square = y * y,
    e = real(1) - x * y * (square * square);
  return y + y * e * (real(1.0 / 5) + e * real(3.0 / 25));
}

/** For x >= 0. It is 0 at 0. */
@inline export function cubeRoot(x: Real): Real {
  const y = towardsThird(x, towardsThird(x, towardsThird(x, roughPower(x, real(-1.0 / 3)))));
  return x * y * y;
}

/** Good to 1e-7, which is enough for the fits that use it. */
@inline export function fifthRoot(x: Real): Real {
  const y = towardsFifth(x, towardsFifth(x, roughPower(x, real(-1.0 / 5)))),
    square = y * y;
  return x * square * square;
}

// The same for a row, with a second as scratch. A loop for each step lets those of many cells overlap.

export function takeCubeRoots(row: Rows, guesses: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) guesses.set(0, at, roughPower(row.get(0, at), real(-1.0 / 3)));
  for (let step = 0; step < 3; step++)
    for (let at: usize = 0; at < ROW; at += STEP) guesses.set(0, at, towardsThird(row.get(0, at), guesses.get(0, at)));
  for (let at: usize = 0; at < ROW; at += STEP)
    row.set(0, at, row.get(0, at) * guesses.get(0, at) * guesses.get(0, at));
}

export function takeFifthRoots(row: Rows, guesses: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) guesses.set(0, at, roughPower(row.get(0, at), real(-1.0 / 5)));
  for (let step = 0; step < 2; step++)
    for (let at: usize = 0; at < ROW; at += STEP) guesses.set(0, at, towardsFifth(row.get(0, at), guesses.get(0, at)));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const square = guesses.get(0, at) * guesses.get(0, at);
    row.set(0, at, row.get(0, at) * square * square);
  }
}

/** x^n for a small whole n >= 1. */
@inline export function wholePower(x: Real, n: i32): Real {
  let power = x;
  for (let k = 1; k < n; k++) power *= x;
  return power;
}
