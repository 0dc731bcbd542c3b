// Growth laws. All give the rate of the diameter, whatever the coordinate.
import { exp, log } from "../../moments/special.js";
import type { Problem } from "./problem.js";
import type { Rate } from "./rate.js";

/** `rate` d^`exponent`, unless there is an expression. */
export interface Growth {
  rate: number;
  exponent: number;
  expression?: Rate;
}

const EXPONENTS = { constant: 0, proportional: 1, diffusion: -1 };

export function growthOf({ config: { growth } }: Problem): Growth | undefined {
  if (!growth) return undefined;
  if (growth.law === "expression") return { rate: 0, exponent: 0, expression: growth.rate };
  if (growth.law === "d-squared") return { rate: -growth.rate / 2, exponent: -1 };
  return { rate: growth.rate, exponent: growth.law === "power" ? growth.exponent : EXPONENTS[growth.law] };
}

/** In the middle of the mesh. */
export function growthRate(growth: Growth, { grid, geometry }: Problem, d: number, time: number): number {
  const [x = 0, y = 0] = grid.min.map((low, axis) => (low + grid.max[axis]!) / 2);
  if (growth.expression) return growth.expression.at([x, y, time, d, geometry.shape * d * d * d]);
  return growth.exponent === 0 ? growth.rate : growth.rate * exp(growth.exponent * log(d));
}

/** Roughly the largest diameter that one reaches by the end, and whether it ever shrinks. */
export function reachOf(
  growth: Growth | undefined,
  problem: Problem,
  start: number,
): { size: number; shrinks: boolean } {
  const { end } = problem.config.time;
  let size = start,
    shrinks = false;
  for (let time = 0, step = 0; growth && time < end && step < 2000; step++) {
    const rate = growthRate(growth, problem, size, time),
      dt = Math.min(end / 100, rate > 0 && size > 0 ? (0.1 * size) / rate : Infinity);
    if (rate > 0 && rate < Infinity) size += rate * dt;
    shrinks ||= rate < 0;
    time += dt;
  }
  return { size: Math.min(size, start > 0 ? 1e6 * start : Infinity), shrinks };
}
