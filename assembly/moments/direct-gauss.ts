// A Gauss rule of a few nodes, without an eigen-solve. Laguerre's method takes the outermost roots off Q_n until a cubic
// is left, which has a closed form. Powers of x lose digits, so each root then takes one Newton step on the recurrence
// itself. Its weight is Christoffel's, 1/sum_k Q_k^2/(b_0 ... b_k).
import { Real, any, magnitude, only, real, root, withSign } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";

/** With more nodes, dividing out the largest root spoils the small ones of a wide distribution. */
@inline export function hasDirectRule(n: i32): bool {
  return n >= 3 && n <= 5;
}
/** A cell is sound if no Newton step is longer than this, relatively, and its weights sum to the mass so closely. */
const POLISH = 1e-9,
  BALANCE = 4e-15;

/** Two nodes, in place. They move apart from a_0 and a_1 by a shift that is found without a subtraction, so it never fails. */
export function pairRule(a: Rows, b: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const gap = (a.get(1, at) - a.get(0, at)) * real(0.5),
      reach = root(gap * gap + b.get(1, at)),
      inverse = only(reach > real(0), real(1) / (gap + withSign(reach, gap))),
      shift = b.get(1, at) * inverse,
      odds = shift * inverse,
      weight = b.get(0, at) / (real(1) + odds);
    a.add(0, at, real(0) - shift);
    a.add(1, at, shift + real(0));
    b.set(0, at, weight);
    b.set(1, at, weight * odds);
  }
}

/** Q_n in powers of x - a_0, without its leading 1. `spare` takes n rows. */
function expand(n: i32, a: Rows, b: Rows, result: Rows, spare: Rows): void {
  // Q_k and Q_k-1 take turns, so that Q_n ends in `result`.
  let q = n & 1 ? spare : result,
    older = n & 1 ? result : spare;
  for (let at: usize = 0; at < ROW; at += STEP) {
    older.set(0, at, real(0));
    q.set(0, at, -b.get(1, at));
    q.set(1, at, a.get(0, at) - a.get(1, at));
  }
  for (let k = 2; k < n; k++) {
    const next = older,
      end = <usize>(k - 1) * ROW;
    for (let at: usize = 0; at < ROW; at += STEP) {
      const ak = a.get(k, at) - a.get(0, at),
        bk = b.get(k, at);
      let below = real(0),
        row = at;
      for (; row < end; row += ROW) {
        const own = q.get(0, row);
        next.set(0, row, below - ak * own - bk * next.get(0, row));
        below = own;
      }
      next.set(0, row, below - ak * q.get(0, row) - bk);
      next.set(1, row, q.get(0, row) - ak);
    }
    older = q;
    q = next;
  }
}

/** Finds the last root on the side of `sides`, and divides it out: the quotient starts one row later. */
function takeOutermost(degree: i32, c: Rows, sides: Rows, x: Rows): void {
  const m = real(degree),
    others = real(degree - 1),
    share = real(1.0 / degree),
    top = c.after(degree - 2);
  // No root lies beyond Samuelson's bound.
  for (let at: usize = 0; at < ROW; at += STEP) {
    const lead = top.get(1, at),
      reach = root(others * (others * lead * lead - (m + m) * top.get(0, at)));
    x.set(0, at, (withSign(reach, sides.get(0, at)) - lead) * share);
  }
  for (let step = 0; step < degree - 1; step++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = x.get(0, at);
      let p = own + top.get(1, at),
        slope = own + p,
        bend = real(1);
      p = p * own + top.get(0, at);
      for (let row = top.start + at; row > c.start + at; row -= ROW) {
        bend = bend * own + slope;
        slope = slope * own + p;
        p = p * own + changetype<Rows>(row).get(-1, 0);
      }
      p *= m;
      x.set(0, at, own - p / (slope + withSign(root(others * (others * slope * slope - p * (bend + bend))), slope)));
    }
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    let carry = real(1);
    for (let row = at + <usize>(degree - 1) * ROW; row > at; row -= ROW) {
      carry = c.get(0, row) + carry * x.get(0, at);
      c.set(0, row, carry);
    }
  }
}

/** The roots are centre + 2 s cos(theta), with cos(3 theta) = r. The one that stands apart has a cosine that is smooth in r. */
function solveCubic(c: Rows, x: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const centre = c.get(2, at) * real(-1.0 / 3),
      square = centre * centre - c.get(1, at) * real(1.0 / 3),
      s = root(square),
      r = (centre * (centre * centre * real(2) - c.get(1, at)) - c.get(0, at)) / (square * (s + s));
    x.set(0, at, centre);
    x.set(1, at, withSign(s, r));
    x.set(2, at, magnitude(r));
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = x.get(2, at),
      guess = real(0.86607) + r * (real(0.16533) + r * (real(-0.04069) + r * real(0.00932))),
      square = guess * guess,
      excess = guess * (square * real(4) - real(3)) - r,
      slope = square * real(12) - real(3);
    // Halley's step on 4 cos^3 - 3 cos = r, from five digits to thirteen.
    x.set(2, at, guess - (excess * slope) / (slope * slope - excess * guess * real(12)));
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cosine = x.get(2, at),
      along = x.get(1, at) * cosine,
      across = x.get(1, at) * root(real(3) - real(3) * cosine * cosine),
      middle = x.get(0, at) - along;
    x.set(2, at, x.get(0, at) + along + along);
    x.set(1, at, middle + across);
    x.set(0, at, middle - across);
  }
}

/** `sound` becomes 0 where the step is too long to be trusted. */
function polish(n: i32, a: Rows, b: Rows, x: Rows, sound: Rows): void {
  const end = <usize>n * ROW;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = x.get(0, at),
      second = own - a.get(1, at);
    let last = own,
      lastSlope = real(1),
      q = second * own - b.get(1, at),
      slope = own + second;
    for (let row = at + 2 * ROW; row < end; row += ROW) {
      const distance = own - a.get(0, row),
        next = distance * q - b.get(0, row) * last,
        nextSlope = q + distance * slope - b.get(0, row) * lastSlope;
      last = q;
      lastSlope = slope;
      q = next;
      slope = nextSlope;
    }
    const step: Real = q / slope;
    x.set(0, at, own - step);
    sound.set(0, at, only(step * step < real(POLISH * POLISH) * (own * own + b.get(1, at)), sound.get(0, at)));
  }
}

/** `sound` holds b_1 ... b_n-1 multiplied. */
function weigh(n: i32, a: Rows, b: Rows, x: Rows, sound: Rows, weight: Rows, total: Rows): void {
  const end = <usize>(n - 1) * ROW;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = x.get(0, at);
    let last = real(1),
      q = own,
      sum = b.get(1, at) + q * q;
    for (let row = at + ROW; row < end; row += ROW) {
      const next = (own - a.get(0, row)) * q - b.get(0, row) * last;
      last = q;
      q = next;
      sum = sum * b.get(1, row) + q * q;
    }
    const share = sound.get(0, at) / sum;
    weight.set(0, at, share * b.get(0, at));
    total.add(0, at, share);
    x.set(0, at, own + a.get(0, at));
  }
}

/**
 * Writes the abscissas `x` and the `weights`. `work` needs n + 2 rows. Its row n is positive in the cells where they can be
 * trusted: not where nodes nearly meet, nor where a b_k is 0. Tells whether all can.
 */
export function directRule(n: i32, a: Rows, b: Rows, x: Rows, weights: Rows, work: Rows): bool {
  const c = work,
    sound = c.after(n),
    spare = sound.after(1);
  let isWorthIt = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    let product = b.get(1, at);
    for (let k = 2; k < n; k++) product *= b.get(k, at);
    sound.set(0, at, only(product > real(1e-280), product));
    spare.set(0, at, a.get(n - 1, at) - a.get(0, at));
    if (any(product > real(0))) isWorthIt = true;
  }
  if (!isWorthIt) return false;

  expand(n, a, b, c, weights);
  for (let degree = n; degree > 3; degree--) takeOutermost(degree, c.after(n - degree), spare, x.after(degree - 1));
  solveCubic(c.after(n - 3), x);
  // From here on, c is the diagonal: a_0 in its first row, and the others counted from there.
  for (let at: usize = 0; at < ROW; at += STEP) {
    c.set(0, at, a.get(0, at) + real(0));
    for (let k = 1; k < n; k++) c.set(k, at, a.get(k, at) - a.get(0, at));
    spare.set(0, at, real(0));
  }
  for (let k = 0; k < n; k++) polish(n, c, b, x.after(k), sound);
  for (let k = 0; k < n; k++) weigh(n, c, b, x.after(k), sound, weights.after(k), spare);
  let isWhole = true;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const trust = only(magnitude(spare.get(0, at) - real(1)) < real(BALANCE), real(1));
    sound.set(0, at, trust);
    if (any(trust < real(1))) isWhole = false;
  }
  return isWhole;
}
