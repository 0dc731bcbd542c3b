// Two Gaussians of one width from the central moments e, q and eta of orders two to four (Chalons et al. 2017, section 3).
import { Real, any, floored, larger, magnitude, not, only, pick, real, root, smaller, withSign } from "lanes";
import { Closure } from "../closures/closure";
import { exponentOf, mantissaOf, twoTo } from "../lanes/exact";
import { exp } from "../lanes/exponential";
import { ROW, Rows, STEP } from "../lanes/tile";

// The rows of a pair. The first three come out as the moments that the two Gaussians have.
export const SECOND = 0,
  THIRD = 1,
  FOURTH = 2;
/** The second moment about zero. The central moments' round-off is relative to its powers. */
export const ENERGY = 3;
/** sigma^2, and what the nodes' places add to it: D = e - sigma^2. */
export const WIDTH = 4,
  SPREAD = 5;
/** Two rows each, with the heavier node first. The offsets are from the mean. */
export const SHARE = 6,
  OFFSET = 8;
/** 1 where the fourth moment is more than the pair may have; and where no distribution has the moments. */
export const LIMITED = 10,
  OUTSIDE = 11;
const EXCESS = 12,
  SKEW = 13;
export const PAIR_ROWS = 14;

/** Skewness and excess kurtosis below this are those of one Gaussian. */
export const GAUSSIAN = 1e-6;
/** A variance below this share of the second moment is round-off. */
const COLD = 1e-10;
const ROUND_OFF = 1e-14;
const NEWTON_STEPS = 5;


@inline export function clamp(x: Real, low: Real, high: Real): Real {
  return smaller(larger(x, low), high);
}


@inline export function leastVariance(c: Closure, energy: Real): Real {
  return real(COLD) * energy + real(c.cold);
}

/** Up to 9 % above the cube root, by straight lines through log2 and its inverse. */
@inline function aboveCubeRoot(x: Real): Real {
  const power = (exponentOf(x) + mantissaOf(x) - real(0.91)) * real(1.0 / 3),
    whole = floored(power);
  return twoTo(whole) * (real(1) + power - whole);
}

/**
 * With Q = q/e^1.5 and K = eta/e^2 - 3, y = D/e is the one positive root of 2 y^3 + K y - Q^2. The paper's closed form
 * (3.6) gives NaN where the cubic has three real roots, as for two distinct streams. Newton's method from above cannot fail,
 * and y^2 <= max(-K/2, 0) + (Q^2/2)^(2/3) and y <= Q^2/K start it near enough for five steps.
 */
export function invertPair(c: Closure, pair: Rows): void {
  const zero = real(0),
    one = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = pair.from(at),
      e = own.get(SECOND, 0),
      least = leastVariance(c, own.get(ENERGY, 0)),
      warm = e > least;
    const inverse = only(warm, one / e),
      lean = own.get(THIRD, 0) * inverse,
      skew = lean * lean * inverse,
      excess = own.get(FOURTH, 0) * inverse * inverse - real(3);
    const drift = own.get(ENERGY, 0) * inverse,
      noise = real(ROUND_OFF) * drift * drift,
      slack = real(GAUSSIAN) + noise;
    const symmetric = skew < real(GAUSSIAN * GAUSSIAN) + real(ROUND_OFF) * noise * drift,
      two = warm & not(symmetric & (excess > -slack));
    const floor = skew - real(2),
      k = pick(two, larger(excess, floor), one),
      cubic = aboveCubeRoot(real(0.5) * skew),
      start = smaller(root(larger(real(-0.5) * k, zero) + cubic * cubic), one);
    own.set(SECOND, 0, only(warm, e));
    own.set(LIMITED, 0, only(warm & symmetric & (excess > slack), one));
    own.set(OUTSIDE, 0, only((warm & (excess < floor - slack * (one + skew))) | (e < -least), one));
    own.set(EXCESS, 0, k);
    own.set(SKEW, 0, only(two, skew));
    own.set(SPREAD, 0, only(two, pick(k * start > skew, skew / k, start)));
  }
  for (let step = 0; step < NEWTON_STEPS; step++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = pair.from(at),
        y = own.get(SPREAD, 0),
        square = y * y;
      own.set(SPREAD, 0, (real(4) * square * y + own.get(SKEW, 0)) / (real(6) * square + own.get(EXCESS, 0)));
    }
  }
  limit(c, pair);
  placeNodes(pair);
}

/**
 * As Q goes to 0 with K > 0 the lighter node runs to infinity. Equations 3.7 and 3.8 hold |q|/D below `limitEnd` by
 * narrowing the Gaussians, which gives up the fourth moment alone.
 */
@inline function limit(c: Closure, pair: Rows): void {
  const one = real(1),
    start = real(c.limitStart),
    range = real(c.limitEnd - c.limitStart),
    steepness = real(-2 / (c.limitEnd - c.limitStart));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = pair.from(at),
      e = own.get(SECOND, 0),
      y = own.get(SPREAD, 0),
      size = magnitude(own.get(THIRD, 0));
    let spread = pick(y > real(1 - ROUND_OFF), e, y * e);
    const limited = (spread > real(0)) & (spread < e) & (size > start * spread);
    if (any(limited)) {
      const decay = exp(steepness * (size / spread - start));
      spread = pick(
        limited,
        smaller((size * (one + decay)) / (start * (one + decay) + range * (one - decay)), e),
        spread,
      );
      own.update(LIMITED, 0, limited, one);
    }
    own.set(SPREAD, 0, spread);
  }
}

/** From D and q: with s = q/D and R^2 = s^2 + 4 D, the lighter node lies at d = (s ± R)/2 with the share D/(|d| R), and the other at -D/d. */
export function placeNodes(pair: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = pair.from(at),
      e = own.get(SECOND, 0),
      spread = own.get(SPREAD, 0),
      two = spread > real(0);
    const third = only(two, own.get(THIRD, 0)),
      sum = only(two, third / spread) + real(0),
      gap = withSign(root(sum * sum + real(4) * spread), sum);
    const far = real(0.5) * (sum + gap),
      light = only(two, spread / (far * gap));
    own.set(WIDTH, 0, e - spread);
    own.set(SHARE, 0, real(1) - light);
    own.set(SHARE + 1, 0, light);
    own.set(OFFSET, 0, -light * gap);
    own.set(OFFSET + 1, 0, far);
    own.set(THIRD, 0, third);
    own.set(FOURTH, 0, real(3) * e * e - real(2) * spread * spread + sum * third);
  }
}
