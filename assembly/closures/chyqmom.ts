// Conditional HyQMOM (Li and Marchisio 2022): three nodes in the first component, and three in each further one given
// those before, all in closed form. The third component follows the same regression, with one conditional variance.
import { Real, any, larger, magnitude, not, only, pick, real, root, smaller, withSign } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { MEAN } from "../moments/gaussian";
import { CENTRAL_ROWS, FOURTH, THIRD, coldVariance, covariance, variance } from "./central";
import { Closure, Nodes } from "./closure";

// Rows of one level's rule: three weights, then three abscissas of which the middle one is 0. Before the rule is solved,
// it holds what it is solved from. DEVIATION is 0 for a level with no spread, which has the null rule (0, 1, 0).
export const R = 0,
  X = 3,
  SKEWNESS = 6,
  KURTOSIS = 7,
  DEVIATION = 8,
  RULE_ROWS = 9;
// Rows of `work`.
export const FIRST = CENTRAL_ROWS,
  SECOND = FIRST + RULE_ROWS,
  LAST = SECOND + RULE_ROWS,
  COLD = LAST + RULE_ROWS;
/** The second component is its mean + SLOPE x_i + SPREAD_i y_j. */
export const SLOPE = COLD + 1,
  SPREAD = SLOPE + 1;
/** The third is its mean + OFFSET_ij + its own deviation z_k. */
export const OFFSET = SPREAD + 3;
// What one loop hands to the next.
const CORRELATION = OFFSET + 9,
  INVERSE_FIRST = CORRELATION + 1,
  ON_FIRST = INVERSE_FIRST + 1,
  ON_SECOND = ON_FIRST + 1,
  RESIDUAL = ON_SECOND + 1,
  EXPLAINED = RESIDUAL + 1;
export const CHYQMOM_ROWS = EXPLAINED + 1;

/** Leaves the rule of each level in `work`. */
export function solveLevels(c: Closure, turn: i32, nodes: Nodes, work: Rows): void {
  const d = c.components,
    u = c.axis(0, turn),
    v = c.axis(1, turn),
    w = c.axis(2, turn);
  nodes.repaired.fill(1, 0);
  standardizeFirst(c, u, work);
  solveLevel(c, work.after(MEAN + u), work.after(FIRST), nodes.repaired);
  if (d > 1) {
    conditionSecond(u, v, real(1 - c.alignment), work);
    if (c.alternative) findExcess(work, true, c.excess(c.velocities(nodes)));
    solveLevel(c, work.after(MEAN + v), work.after(SECOND), nodes.repaired);
  }
  if (d > 2) {
    conditionThird(u, v, w, real(1 - c.alignment), work);
    if (c.alternative) findExcess(work, false, c.excess(c.velocities(nodes)).after(1));
    solveLevel(c, work.after(MEAN + w), work.after(LAST), nodes.repaired);
  }
}

/** What `solveRule` is about to add to the fourth moment of the second component, or of the third. */
function findExcess(work: Rows, isSecond: bool, excess: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = work.from(at),
      rule = own.after(isSecond ? SECOND : LAST),
      q = rule.get(SKEWNESS, 0);
    let fourths = real(0);
    for (let i = 0; i < 3; i++) {
      const spread = isSecond ? own.get(SPREAD + i, 0) : rule.get(DEVIATION, 0);
      fourths += own.get(FIRST + R + i, 0) * spread * spread * spread * spread;
    }
    excess.set(0, at, larger(real(1) + q * q - rule.get(KURTOSIS, 0), real(0)) * fourths);
  }
}


@inline function solveLevel(c: Closure, mean: Rows, rule: Rows, repaired: Rows): void {
  solveRule(rule, repaired);
  if (c.speedLimit < Infinity) limitSpeed(c.speedLimit, mean, rule, repaired);
}

/** Writes a level's deviation, skewness and kurtosis from its central moments. Returns 1 over the deviation, or 0. */
@inline function standardize(rule: Rows, second: Real, third: Real, fourth: Real, cold: Real): Real {
  const inverse = only(second > cold, real(1) / root(second)),
    square = inverse * inverse;
  rule.set(DEVIATION, 0, second * inverse);
  rule.set(SKEWNESS, 0, third * square * inverse);
  rule.set(KURTOSIS, 0, fourth * square * square);
  return inverse;
}

function standardizeFirst(c: Closure, u: i32, work: Rows): void {
  const second = variance(work, u),
    third = work.after(THIRD + u),
    fourth = work.after(FOURTH + u);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = work.from(at),
      cold = coldVariance(c, work, at, real(1e-9));
    own.set(COLD, 0, cold);
    own.set(
      INVERSE_FIRST,
      0,
      standardize(own.after(FIRST), second.get(0, at), third.get(0, at), fourth.get(0, at), cold),
    );
  }
}

/**
 * The three nodes with mean 0, variance 1, skewness q and kurtosis eta, the middle one at 0 (equations 13 to 15). The
 * outer ones have the sum q and the product -(eta - q^2). An eta below 1 + q^2 is raised to it, which leaves two nodes.
 * The skewness must not be capped: a thin second beam has a huge one, and would get a false speed.
 */
function solveRule(rule: Rows, repaired: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rule.from(at),
      q = own.get(SKEWNESS, 0),
      warm = own.get(DEVIATION, 0) > real(0);
    const excess = own.get(KURTOSIS, 0) - q * q - real(1),
      middle = only(excess > real(1e-13), excess),
      product = middle + real(1);
    const gap = root(q * q + real(4) * product),
      far = (magnitude(q) + gap) * real(0.5);
    const inverse = only(warm, real(1) / (far * product * gap)),
      share = far * inverse,
      near = product * product * gap * inverse;
    const rises = q >= real(0),
      high = pick(rises, far, near),
      low = pick(rises, near, far);
    own.set(R, 0, high * share);
    own.set(R + 1, 0, pick(warm, middle * gap * share, real(1)));
    own.set(R + 2, 0, low * share);
    own.set(X, 0, only(warm, -low));
    own.set(X + 1, 0, real(0));
    own.set(X + 2, 0, only(warm, high));
    repaired.update(0, at, warm & (excess < real(-1e-6) * (real(1) + q * q)), real(1));
  }
}

/**
 * Where three or more beams run into vacuum, a light node can reach any speed. This pulls a rule's outer nodes inside the
 * limit, and pushes the other one out to keep the variance, as far as there is room for it.
 */
function limitSpeed(speedLimit: f64, mean: Rows, rules: Rows, repaired: Rows): void {
  const limit = real(speedLimit),
    zero = real(0),
    one = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const rule = rules.from(at),
      deviation = rule.get(DEVIATION, 0),
      below = limit + mean.get(0, at),
      above = limit - mean.get(0, at);
    const exceeds =
      (deviation > zero) & ((-rule.get(X, 0) * deviation > below) | (rule.get(X + 2, 0) * deviation > above));
    if (!any(exceeds)) continue;
    const room = (below > zero) & (above > zero),
      lowest = below / deviation,
      highest = above / deviation;
    let low = smaller(-rule.get(X, 0), lowest),
      high = smaller(rule.get(X + 2, 0), highest);
    low = smaller(larger(low, one / high), lowest);
    high = smaller(larger(high, one / low), highest);
    const product = larger(low * high, one),
      share = one / (product * (low + high));
    rule.update(R, 0, exceeds, only(room, high * share));
    rule.update(R + 1, 0, exceeds, pick(room, (product - one) / product, one));
    rule.update(R + 2, 0, exceeds, only(room, low * share));
    rule.update(X, 0, exceeds, only(room, -low));
    rule.update(X + 2, 0, exceeds, only(room, high));
    repaired.update(0, at, exceeds, one);
  }
}

/**
 * Equations A.9 to A.40, in units of the second component's deviation: conditional means rho x_i, and conditional
 * variances b_0 + b_1 x_i, with b_1 held to where none is negative. What is left of C_03 and C_04 gives the rule.
 */
function conditionSecond(u: i32, v: i32, aligned: Real, work: Rows): void {
  const second = variance(work, v),
    mixed = covariance(work, u, v),
    third = work.after(THIRD + v),
    fourth = work.after(FOURTH + v);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = work.from(at),
      rule = own.after(SECOND);
    const inverse = standardize(rule, second.get(0, at), third.get(0, at), fourth.get(0, at), own.get(COLD, 0));
    const given = only(own.get(FIRST + X + 2, 0) > real(0), mixed.get(0, at) * own.get(INVERSE_FIRST, 0) * inverse);
    const rho = pick(given * given > aligned, withSign(real(1), given), given);
    own.set(CORRELATION, 0, rho);
    own.set(SLOPE, 0, rho * rule.get(DEVIATION, 0));
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = work.from(at),
      rule = own.after(SECOND),
      rho = own.get(CORRELATION, 0),
      deviation = rule.get(DEVIATION, 0);
    const x1 = own.get(FIRST + X, 0),
      x3 = own.get(FIRST + X + 2, 0),
      rest = real(1) - rho * rho;
    const warm = rest * deviation * deviation > own.get(COLD, 0),
      b0 = only(warm, rest);
    const reach = only(x3 > real(0), b0 / (x1 * x3));
    const b1 = smaller(larger(rho * (rule.get(SKEWNESS, 0) - rho * (x1 + x3)), -reach * x1), -reach * x3);
    own.set(SPREAD, 0, root(larger(b0 + b1 * x1, real(0))));
    own.set(SPREAD + 1, 0, root(b0));
    own.set(SPREAD + 2, 0, root(larger(b0 + b1 * x3, real(0))));
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = work.from(at),
      rule = own.after(SECOND),
      rho = own.get(CORRELATION, 0),
      deviation = rule.get(DEVIATION, 0);
    const r1 = own.get(FIRST + R, 0),
      r3 = own.get(FIRST + R + 2, 0),
      m1 = rho * own.get(FIRST + X, 0),
      m3 = rho * own.get(FIRST + X + 2, 0);
    const s1 = own.get(SPREAD, 0),
      s2 = own.get(SPREAD + 1, 0),
      s3 = own.get(SPREAD + 2, 0),
      t1 = s1 * s1,
      t3 = s3 * s3;
    const cube1 = r1 * t1 * s1,
      cube2 = own.get(FIRST + R + 1, 0) * s2 * s2 * s2,
      cube3 = r3 * t3 * s3;
    const cubes = cube1 + cube2 + cube3,
      fourths = cube1 * s1 + cube2 * s2 + cube3 * s3;
    const inverse = only(s2 > real(0), real(1) / (cubes * fourths)),
      w1 = r1 * m1,
      w3 = r3 * m3;
    const q =
      (rule.get(SKEWNESS, 0) - (w1 * (m1 * m1 + real(3) * t1) + w3 * (m3 * m3 + real(3) * t3))) * fourths * inverse;
    const known =
      w1 * m1 * (m1 * m1 + real(6) * t1) + w3 * m3 * (m3 * m3 + real(6) * t3) + real(4) * q * (m1 * cube1 + m3 * cube3);
    rule.set(SKEWNESS, 0, q);
    rule.set(KURTOSIS, 0, (rule.get(KURTOSIS, 0) - known) * cubes * inverse);
    rule.set(DEVIATION, 0, s2 * deviation);
    own.set(SPREAD, 0, s1 * deviation);
    own.set(SPREAD + 1, 0, s2 * deviation);
    own.set(SPREAD + 2, 0, s3 * deviation);
  }
}

/** The third component's mean given the others is k_1 x_i + k_2 s_i y_j/S, where S is the deviation left in the second. */
function conditionThird(u: i32, v: i32, w: i32, aligned: Real, work: Rows): void {
  const second = variance(work, w),
    withFirst = covariance(work, u, w),
    withSecond = covariance(work, v, w);
  const third = work.after(THIRD + w),
    fourth = work.after(FOURTH + w);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = work.from(at),
      cold = own.get(COLD, 0),
      total = only(second.get(0, at) > cold, second.get(0, at)),
      left = own.get(SECOND + DEVIATION, 0);
    const most1 = root(total),
      k1 = only(
        own.get(FIRST + X + 2, 0) > real(0),
        smaller(larger(withFirst.get(0, at) * own.get(INVERSE_FIRST, 0), -most1), most1),
      );
    const inverse = only(left > real(0), real(1) / left),
      most2 = root(larger(total - k1 * k1, real(0)));
    const k2 = smaller(larger((withSecond.get(0, at) - own.get(SLOPE, 0) * k1) * inverse, -most2), most2);
    const explained = k1 * k1 + k2 * k2,
      isAligned = explained > aligned * total;
    const stretch = any(isAligned) ? pick(isAligned, root(total / explained), real(1)) : real(1);
    own.set(ON_FIRST, 0, stretch * k1);
    own.set(ON_SECOND, 0, stretch * k2 * inverse);
    own.set(RESIDUAL, 0, only(not(isAligned), total - explained));
    own.set(EXPLAINED, 0, explained);
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = work.from(at),
      residual = own.get(RESIDUAL, 0);
    let cubes = real(0),
      fourths = real(0);
    for (let i = 0; i < 3; i++) {
      const base = own.get(ON_FIRST, 0) * own.get(FIRST + X + i, 0),
        slope = own.get(ON_SECOND, 0) * own.get(SPREAD + i, 0);
      for (let j = 0; j < 3; j++) {
        const offset = base + slope * own.get(SECOND + X + j, 0);
        const cube = own.get(FIRST + R + i, 0) * own.get(SECOND + R + j, 0) * offset * offset * offset;
        own.set(OFFSET + 3 * i + j, 0, offset);
        cubes += cube;
        fourths += cube * offset;
      }
    }
    const known = fourths + real(6) * own.get(EXPLAINED, 0) * residual;
    standardize(own.after(LAST), residual, third.get(0, at) - cubes, fourth.get(0, at) - known, own.get(COLD, 0));
  }
}
