// The last step of the 15-moment inversion (Chalons, Fox and Massot 2010, step g): the width r that both pairs of y share.
// With d = c_2 - r, a pair has the fourth moment 3 c_2^2 - 2 d^2 + c_3^2/d. That rises with r, so M_04 has one root at most.
import { Real, any, larger, magnitude, not, only, real, smaller } from "lanes";
import { Closure } from "../closures/closure";
import { ROW, Rows, STEP } from "../lanes/tile";
import { GUARDED, residualOf } from "./mixture";
import { FOURTH, GAUSSIAN, OFFSET, SECOND, SHARE, SPREAD, THIRD, placeNodes } from "./pair";

// Rows of the heavier node's pair, which are free until its nodes are placed.
const TARGET = SHARE,
  LOW = OFFSET,
  BRACKET = OFFSET + 1;
const HALVINGS = 46;


@inline function excessOf(y: Rows, width: Real): Real {
  const spread = y.get(SECOND, 0) - width,
    third = y.get(THIRD, 0);
  return (third * third) / larger(spread, real(1e-200)) - real(2) * spread * spread;
}

/** By how much the mixture's fourth moment is too large at this width. The rows are those of a lane. */
@inline function overshoot(mixture: Rows, width: Real): Real {
  return (
    mixture.get(SHARE, 0) * excessOf(residualOf(mixture, 0), width) +
    mixture.get(SHARE + 1, 0) * excessOf(residualOf(mixture, 1), width) -
    residualOf(mixture, 0).get(TARGET, 0)
  );
}

/** Without a root, the nearer end is taken. A Gaussian has a double root at the widest end, where a secant would crawl. */
export function fitSharedWidth(c: Closure, mixture: Rows): void {
  const zero = real(0),
    search = residualOf(mixture, 0);
  let open = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = mixture.from(at);
    let widest = real(Infinity),
      target = zero,
      size = zero;
    for (let node = 0; node < 2; node++) {
      const y = residualOf(own, node),
        c2 = y.get(SECOND, 0),
        c3 = y.get(THIRD, 0),
        share = own.get(SHARE + node, 0);
      y.set(THIRD, 0, only(c3 * c3 > real(GAUSSIAN * GAUSSIAN) * c2 * c2 * c2, c3));
      widest = smaller(widest, larger(c2 - magnitude(y.get(THIRD, 0)) / real(c.speedLimit), zero));
      target += share * (y.get(FOURTH, 0) - real(3) * c2 * c2);
      size += share * c2 * c2;
    }
    search.set(TARGET, at, target);
    const atWidest = overshoot(own, widest),
      inside = atWidest > real(1e-13) * size;
    const slack = real(GAUSSIAN) * size;
    own.update(GUARDED, 0, (atWidest < -slack) | (overshoot(own, zero) > slack), real(1));
    search.set(LOW, at, only(not(inside), widest));
    search.set(BRACKET, at, only(inside, widest));
    if (any(inside)) open = true;
  }
  for (let round = 0; open && round < HALVINGS; round++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const half = real(0.5) * search.get(BRACKET, at),
        middle = search.get(LOW, at) + half;
      search.update(LOW, at, overshoot(mixture.from(at), middle) <= zero, middle);
      search.set(BRACKET, at, half);
    }
  }
  for (let node = 1; node >= 0; node--) {
    const y = residualOf(mixture, node);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const c2 = y.get(SECOND, at),
        spread = c2 - search.get(LOW, at);
      y.set(SPREAD, at, only((spread > real(GAUSSIAN) * c2) | (magnitude(y.get(THIRD, at)) > zero), spread));
    }
    placeNodes(y);
  }
}
