// Poisson-EQMOM (Chen, Huang, Yong and Zhang): N Poisson kernels of one radius r, less a uniform lift l, have the moments
//
//     m_k = r^k sum of rho_a z_a^k,      m_0 + l = sum of rho_a,
//
// exactly when the Toeplitz matrix of s_0 = m_0 + l and s_k = m_k / r^k is singular and not indefinite. Szego's recursion
// (3.4) gives that matrix's pivots in O(N^2), and with them the polynomial whose roots are the z_a. No eigensolver is needed.
//
// The lanes of one `Real` are worked together, and a finished lane keeps its values.
import { Mask, Real, any, larger, magnitude, not, only, pick, real, root, smaller } from "lanes";
import { STEP } from "../lanes/tile";

/** The most kernels, and the highest moment of the reconstruction that a workspace holds. As in src/moments/circle.ts. */
const MOST_ORDER = 63;
export const MOST_TERMS = 400;

/** A pivot below this share of the diagonal is zero. */
const SINGULAR = 1e-13;
/** m_1 can vanish while other moments do not. */
const LEAST_RADIUS = 1e-3;

/** Complex numbers, for the lanes of one `Real`. */
@unmanaged
export class Series {

  @inline at(k: i32): usize {
    return changetype<usize>(this) + <usize>k * 2 * STEP;
  }


  @inline re(k: i32): Real {
    return load<Real>(this.at(k));
  }


  @inline im(k: i32): Real {
    return load<Real>(this.at(k), STEP);
  }


  @inline set(k: i32, re: Real, im: Real): void {
    store<Real>(this.at(k), re);
    store<Real>(this.at(k), im, STEP);
  }


  @inline after(count: i32): Series {
    return changetype<Series>(this.at(count));
  }
}

const LENGTH = MOST_ORDER + 2;

/** A workspace of 176 rows. */
@unmanaged
export class Circle {
  radius: Real;
  /** s_0. */
  diagonal: Real;
  /** Of the polynomial: below N where the recursion has met a zero pivot. */
  degree: Real;
  /** The last two pivots. */
  pivot: Real;
  lastButOne: Real;

  /** The polynomial, from its leading coefficient 1 down. */
  @inline get polynomial(): Series {
    return changetype<Series>(this).after(3);
  }


  @inline get scaled(): Series {
    return this.polynomial.after(LENGTH);
  }

  /** The recursion's coefficients. */
  @inline get reflections(): Series {
    return this.polynomial.after(2 * LENGTH);
  }

  /** m_0 to m_N, of size 1 at most, and room for those that follow. */
  @inline get moments(): Series {
    return this.polynomial.after(3 * LENGTH);
  }

  /** Room for `findNodes`. */
  @inline get rest(): usize {
    return this.moments.at(MOST_TERMS + 1);
  }
}

/** Returns a lower bound on the diagonal that makes the matrix definite. 4 N times that is an upper one. */
function scaleMoments(c: Circle, n: i32, radius: Real): Real {
  const inverse = real(1) / radius;
  let power = real(1),
    most = real(0);
  for (let k = 1; k <= n; k++) {
    power *= inverse;
    const re = power * c.moments.re(k),
      im = power * c.moments.im(k);
    c.scaled.set(k, re, im);
    most = larger(most, larger(magnitude(re), magnitude(im)));
  }
  return real(0.999) * most;
}

/** Szego's recursion. Tells where the matrix is definite; elsewhere it stops at the first pivot that is not positive. */
function recurse(c: Circle, n: i32, diagonal: Real): Mask {
  const q = c.polynomial,
    s = c.scaled,
    zero = real(0),
    least = real(SINGULAR) * diagonal;
  let pivot = diagonal,
    earlier = diagonal,
    degree = zero;
  q.set(0, real(1), zero);
  for (let k = 1; k <= n; k++) {
    const isLive = pivot > least,
      inverse = real(1) / pivot;
    let re = s.re(k),
      im = s.im(k);
    for (let a = q.at(1), b = s.at(k - 1); a < q.at(k); a += 2 * STEP, b -= 2 * STEP) {
      re += load<Real>(a) * load<Real>(b) - load<Real>(a, STEP) * load<Real>(b, STEP);
      im += load<Real>(a) * load<Real>(b, STEP) + load<Real>(a, STEP) * load<Real>(b);
    }
    re = only(isLive, re * inverse);
    im = only(isLive, im * inverse);
    for (let a = q.at(1), b = q.at(k - 1); a <= b; a += 2 * STEP, b -= 2 * STEP) {
      const ar = load<Real>(a),
        ai = load<Real>(a, STEP),
        br = load<Real>(b),
        bi = load<Real>(b, STEP);
      changetype<Series>(a).set(0, ar - (re * br + im * bi), ai - (im * br - re * bi));
      changetype<Series>(b).set(0, br - (re * ar + im * ai), bi - (im * ar - re * ai));
    }
    q.set(k, -re, -im);
    c.reflections.set(k, re, im);
    earlier = pick(isLive, pivot, earlier);
    pivot *= real(1) - (re * re + im * im);
    degree += only(isLive, real(1));
  }
  c.degree = degree;
  c.pivot = pivot;
  c.lastButOne = earlier;
  return (degree >= real(<f64>n)) & (pivot > zero);
}

/**
 * The diagonal that makes the scaled matrix singular, and its polynomial. The last pivot is a concave function of the
 * diagonal, with the slope sum |q_j|^2, so Newton's method rises to the root; a bracket catches it beyond the pole.
 */
function findDiagonal(c: Circle, n: i32, low: Real, guess: Real): void {
  let high = real(4.0 * n) * low,
    diagonal = pick((guess >= low) & (guess < high), guess, real(2) * low),
    isDone = not(low > real(0));
  for (let turn = 0; turn < 200; turn++) {
    const isDefinite = recurse(c, n, diagonal);
    let slope = real(1);
    for (let j = 1; j <= n; j++)
      slope += c.polynomial.re(j) * c.polynomial.re(j) + c.polynomial.im(j) * c.polynomial.im(j);
    const step = c.pivot / slope,
      defect = magnitude(c.pivot / c.lastButOne),
      isSmall = magnitude(step) <= real(1e-14) * diagonal;
    isDone |= (c.degree >= real(<f64>n)) & ((defect <= real(1e-13)) | (isSmall & (defect <= real(1e-6))));
    if (!any(not(isDone))) break;
    high = pick(isDefinite, diagonal, high);
    low = pick(isDefinite, low, diagonal);
    // Near the pole, and at the zero pivot of a smaller matrix, Newton's steps are too short to be of use.
    const newton = diagonal - step,
      isUseful = (newton > low) & (newton < high) & (c.degree >= real(<f64>n)) & (defect < real(3)),
      isTight = high - low <= real(1e-15) * high;
    diagonal = pick(isDone, diagonal, pick(isTight, low, pick(isUseful, newton, real(0.5) * (low + high))));
    isDone |= isTight;
  }
  c.diagonal = diagonal;
}

/** How r and l are fixed. */
@unmanaged
export class CircleRule {
  /** N. */
  order: i32;
  /** Whether r follows from a given lift, by bisection. If not, the lift follows from r = |m_1|/m_0. */
  isLiftGiven: bool;
  /** The cap on that r. */
  mostRadius: f64;
  /** Above this lift r is raised: each decade of lift costs a digit. */
  mostLift: f64;
}

/** The least radius at which this diagonal makes the matrix definite, or 1. */
function bisectRadius(c: Circle, n: i32, diagonal: Real): Real {
  let low = real(LEAST_RADIUS),
    high = real(1);
  for (let turn = 0; turn < 52; turn++) {
    const middle = real(0.5) * (low + high);
    scaleMoments(c, n, middle);
    const isDefinite = recurse(c, n, diagonal);
    high = pick(isDefinite, middle, high);
    low = pick(isDefinite, low, middle);
  }
  return high;
}

/** Inverts `c.moments`. `diagonal` is m_0 plus the given lift; without one it is a guess, or 0. */
export function invertOnCircle(c: Circle, rule: CircleRule, diagonal: Real): void {
  const n = rule.order,
    m = c.moments,
    most = real(1 + rule.mostLift);
  let radius = rule.isLiftGiven
    ? bisectRadius(c, n, diagonal)
    : larger(smaller(root(m.re(1) * m.re(1) + m.im(1) * m.im(1)), real(rule.mostRadius)), real(LEAST_RADIUS));
  // Equation 3.10 clips the lift instead, but then the matrix is indefinite and there are no nodes.
  for (let turn = 0; turn < 60; turn++) {
    const low = scaleMoments(c, n, radius);
    let isHigh = low > most;
    if (rule.isLiftGiven || !any(isHigh)) {
      findDiagonal(c, n, low, diagonal);
      isHigh = c.diagonal > most;
      if (rule.isLiftGiven || !any(isHigh)) break;
    }
    radius = pick(isHigh, real(0.5) * (radius + real(1)), radius);
  }
  c.radius = radius;
}

/** The smallest eigenvalue of the moments' own matrix, which is negative if no distribution has them; or `above`, if that is less. */
export function leastEigenvalue(c: Circle, n: i32, above: Real): Real {
  const low = scaleMoments(c, n, real(1)),
    density = c.moments.re(0),
    isAbove = recurse(c, n, density - above + real(1e-10));
  if (!any(not(isAbove))) return above;
  findDiagonal(c, n, low, density - above);
  return pick(isAbove, above, smaller(density - c.diagonal, above));
}
