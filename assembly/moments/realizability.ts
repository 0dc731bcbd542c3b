// Where a set of moments lies in the moment space of the real line, the half line from 0, or an interval.
//
// No absolute threshold can work in SI units. The measure is instead the relative change of the moments that would
// reach the boundary. For each order k take P = g Q^2 of degree k, where g is 1, x - lower, upper - x or their product,
// and Q is the orthogonal polynomial of the g-weighted moments. With c_i the coefficients of P and A_i the size of m_i,
//
//     rho_k,j = sum_i c_i m_i+j / sum_i |c_i| A_i+j.
//
// rho_k,0 is positive in the interior, and every rho_k,j is 0 on the boundary.
import { any, larger, magnitude, only, real, root } from "lanes";
import { Cell, Doubles, ROW, Rows, STEP } from "../lanes/tile";
import { chebyshev, sigmaLevel } from "./chebyshev";

/** `limited`: the digits ran out before the highest orders could be judged. */
export enum Place {
  interior,
  boundary,
  limited,
  outside,
  vacuum,
  invalid,
}

/** The ends of the support at which g vanishes. As bits: the lower, and the upper. */
export enum Ends {
  none,
  lower,
  upper,
  both,
}

// Rows of a verdict.
export const PLACE = 0;
/** How many leading moments are realizable. */
export const REALIZABLE = 1;
/** How many leading moments lie in the interior of their space. */
export const INTERIOR = 2;
/** For a set on or beyond the boundary: the `Ends` of the side that it touches. */
export const SIDE = 3;

/** Below this, rho_k,0 has no digit left. */
const ROUND_OFF = 4e-16;

/** The rows that classifying `count` moments takes. */
@inline export function classifierRows(count: i32): i32 {
  return 12 * count + 24;
}

/** The parts of those rows. The recurrence of the moments themselves is `a(Ends.none)` and `b(Ends.none)`. */
@unmanaged
export class Classifier {

  @inline get rows(): Rows {
    return changetype<Rows>(this);
  }


  @inline get lower(): Rows {
    return this.rows;
  }


  @inline get upper(): Rows {
    return this.rows.after(1);
  }


  @inline get moments(): Rows {
    return this.rows.after(2);
  }


  @inline sizes(count: i32): Rows {
    return this.rows.after(2 + count);
  }


  @inline a(count: i32, ends: Ends): Rows {
    return this.rows.after(2 + 2 * count + ends * (count + 2));
  }


  @inline b(count: i32, ends: Ends): Rows {
    return this.a(count, ends).after(count / 2 + 1);
  }


  @inline work(count: i32): Rows {
    return this.a(count, 4);
  }
}


@inline function degreeOf(ends: Ends): i32 {
  return (ends & 1) + (ends >> 1);
}

/**
 * Runs the recurrences of a tile whose moments and support are in `c`, scaled to order one, and passes the sets that
 * are clearly interior: those get a positive `clear`. The others need `classify`. `support` tells its finite ends.
 * If all pass, only the recurrence of the moments themselves is sure to be there.
 */
export function screen(count: i32, support: Ends, tolerance: f64, c: Classifier, clear: Rows): void {
  clear.fill(1, 1);
  if (support == Ends.both) measureSizes(count, c);
  const table = c.work(count),
    sizes = table.after(2 * count + 2),
    work = sizes.after(count);
  for (let ends = 0; ends <= support && degreeOf(ends) < count; ends++) {
    const weighted = count - degreeOf(ends),
      a = c.a(count, ends),
      b = c.b(count, ends);
    // On the line and the half line g is 1 or x, so the weighted moments and their sizes are the moments themselves.
    const plain = support != Ends.both || ends == Ends.none,
      own = c.moments.after(degreeOf(ends));
    if (plain) table.copy(weighted, own);
    else weigh(count, ends, c, table, sizes);
    chebyshev(weighted, table, a, b);
    if (support == Ends.lower && ends == Ends.none && isFarInside(count, 4 * tolerance + 1e-13, c)) return;
    requireMargins(weighted, 2 * max(tolerance, ROUND_OFF), table, plain ? own : sizes, a, b, work, clear);
  }
}

/**
 * Whether all sets have every rho_k,0 above `margin` on the half line, found without the weighted recurrence. The numerator is
 * m_0 zeta_1 ... zeta_k. The roots of Q are positive, so by Hoelder's inequality the denominator is at most Q(-1)^2 max(m_0, m_k).
 */
function isFarInside(count: i32, margin: f64, c: Classifier): bool {
  const m = c.moments,
    a = c.a(count, Ends.none),
    b = c.b(count, Ends.none),
    share = real(1 / margin);
  let clear = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const mass = m.get(0, at);
    clear = only(mass > real(0), clear);
    // `even` and `odd` are |Q(-1)| at the last orders of their kind.
    let zeta = real(0),
      norm = mass * share,
      even = real(1),
      odd = real(0);
    for (let k = 1, row = at, own = m.from(at); k < count; k += 2, row += ROW, own = own.after(2)) {
      odd = even + zeta * odd;
      zeta = a.get(0, row) - zeta;
      norm *= zeta;
      clear = only(norm > odd * odd * larger(own.get(1, 0), mass), clear);
      if (k + 1 == count) break;
      even = odd + zeta * even;
      zeta = b.get(1, row) / zeta;
      norm *= zeta;
      clear = only(norm > even * even * larger(own.get(2, 0), mass), clear);
    }
  }
  return !any(clear < real(1));
}

/** A_i: |m_i|, but an odd moment that may have cancelled is as large as its even neighbours say. */
export function measureSizes(count: i32, c: Classifier): void {
  const m = c.moments,
    sizes = c.sizes(count);
  for (let k = 0; k < count; k++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      let implied = real(0);
      if (k & 1 && k + 1 < count) implied = root(m.get(k - 1, at) * m.get(k + 1, at));
      else if (k & 1 && k >= 3) implied = m.get(k - 1, at) * root(m.get(k - 1, at) / m.get(k - 3, at));
      sizes.set(k, at, larger(magnitude(m.get(k, at)), only(c.lower.get(0, at) < real(0), implied)));
    }
  }
}

/** The g-weighted moments into `table`, and the sizes of the even ones into `weightedSizes`. */
function weigh(count: i32, ends: Ends, c: Classifier, table: Rows, weightedSizes: Rows): void {
  const m = c.moments,
    sizes = c.sizes(count);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const lower = c.lower.get(0, at),
      upper = c.upper.get(0, at);
    if (ends == Ends.both) {
      const sum = lower + upper,
        product = lower * upper;
      for (let k = 0; k + 2 < count; k++) {
        table.set(k, at, sum * m.get(k + 1, at) - product * m.get(k, at) - m.get(k + 2, at));
        weightedSizes.set(
          k,
          at,
          magnitude(sum) * sizes.get(k + 1, at) + magnitude(product) * sizes.get(k, at) + sizes.get(k + 2, at),
        );
      }
      continue;
    }
    const end = ends == Ends.lower ? lower : upper,
      sign = real(ends == Ends.lower ? 1 : -1);
    for (let k = 0; k + 1 < count; k++) table.set(k, at, sign * (m.get(k + 1, at) - end * m.get(k, at)));
    for (let k = 0; k + 1 < count; k += 2)
      weightedSizes.set(k, at, sizes.get(k + 1, at) + magnitude(end) * sizes.get(k, at));
  }
}

/**
 * With q_i the coefficients of Q_k, the denominator of rho is at most (k + 1) sum_i q_i^2 A_2i, by Cauchy and Schwarz.
 * So sigma_k,k above `margin` times that is safe, and finding out takes no division.
 */
function requireMargins(
  count: i32,
  margin: f64,
  table: Rows,
  sizes: Rows,
  a: Rows,
  b: Rows,
  work: Rows,
  clear: Rows,
): void {
  const zero = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    clear.set(0, at, only(table.get(0, at) > real(margin) * magnitude(sizes.get(0, at)), clear.get(0, at)));
  }
  // The coefficients below the leading 1, of Q_k and Q_k-1 in turns.
  let q = work,
    older = work.after(count / 2 + 1);
  for (let k = 1; 2 * k < count; k++) {
    const next = older,
      norm = sigmaLevel(count, table, k).after(k),
      factor = real(margin * (k + 1));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const ak = a.get(k - 1, at),
        bk = b.get(k - 1, at);
      let bound = sizes.get(2 * k, at),
        below = zero;
      for (let i = 0; i < k - 1; i++) {
        const own = q.get(i, at),
          coefficient = below - ak * own - (i < k - 2 ? bk * older.get(i, at) : bk);
        next.set(i, at, coefficient);
        bound += coefficient * coefficient * sizes.get(2 * i, at);
        below = own;
      }
      const last = below - ak;
      next.set(k - 1, at, last);
      bound += last * last * sizes.get(2 * k - 2, at);
      clear.set(0, at, only(norm.get(0, at) > factor * magnitude(bound), clear.get(0, at)));
    }
    older = q;
    q = next;
  }
}

/** The full rule, for one set with m_0 > 0, after `screen` and `measureSizes`. An order is flat if every |rho_k,j| <= tolerance. */
export function classify(count: i32, support: Ends, tolerance: f64, c: Classifier, index: i32, verdict: Cell): void {
  const m = c.moments.cell(index),
    sizes = c.sizes(count).cell(index);
  const coefficients = changetype<Doubles>(c.work(count));
  let previous = 1.0,
    lastFlat = 0;
  for (let k = 1; k < count; k++) {
    if (support == Ends.none && k & 1) continue;
    let side = k & 1 ? Ends.lower : Ends.none;
    let least = rho(k, 0, expand(count, k, side, c, index, coefficients), m, sizes);
    if (support == Ends.both) {
      const other = rho(k, 0, expand(count, k, Ends.both - side, c, index, coefficients), m, sizes);
      if (other < least) {
        least = other;
        side = Ends.both - side;
      }
      expand(count, k, side, c, index, coefficients);
    }
    let j = 0;
    while (k + j < count && abs(rho(k, j, coefficients, m, sizes)) <= tolerance) j++;
    const flat = k + j == count;

    // A true boundary comes with a sudden fall. Smooth distributions drift towards it by a steady factor an order.
    if (flat && least <= 1e-3 * previous) return judge(verdict, Place.boundary, count, k, side);
    if (flat) lastFlat = k;
    if (!(least > ROUND_OFF)) {
      if (lastFlat > 0) return judge(verdict, Place.limited, lastFlat, lastFlat, Ends.none);
      return judge(verdict, Place.outside, k + j, k, side);
    }
    previous = least;
  }
  judge(verdict, Place.interior, count, count, Ends.none);
}

export function judge(verdict: Cell, place: Place, realizable: i32, interior: i32, side: Ends): void {
  verdict[PLACE] = place;
  verdict[REALIZABLE] = realizable;
  verdict[INTERIOR] = interior;
  verdict[SIDE] = side;
}

function rho(k: i32, j: i32, coefficients: Doubles, m: Cell, sizes: Cell): f64 {
  let sum = 0.0,
    size = 0.0;
  for (let i = 0; i <= k; i++) {
    sum += coefficients[i] * m[i + j];
    size += abs(coefficients[i]) * sizes[i + j];
  }
  return size == 0 ? 0 : sum / size;
}

/** Writes the coefficients of P = g Q^2, of degree k, into `p`, and uses the 2 count + 2 places after them. */
function expand(count: i32, k: i32, ends: Ends, c: Classifier, index: i32, p: Doubles): Doubles {
  const a = c.a(count, ends).cell(index),
    b = c.b(count, ends).cell(index),
    n = (k - degreeOf(ends)) / 2;
  let q = p.after(count + 1),
    older = q.after(count / 2 + 2);
  q[0] = 1;
  for (let level = 0; level < n; level++) {
    const next = older;
    for (let i = 0; i <= level; i++)
      next[i] = (i > 0 ? q[i - 1] : 0) - a[level] * q[i] - (i < level ? b[level] * older[i] : 0);
    next[level + 1] = 1;
    older = q;
    q = next;
  }
  for (let i = 0; i <= k; i++) p[i] = 0;
  for (let i = 0; i <= n; i++) for (let j = 0; j <= n; j++) p[i + j] += q[i] * q[j];
  if (ends & Ends.lower) multiply(k, p, c.lower.cell(index)[0], 1);
  if (ends & Ends.upper) multiply(k, p, c.upper.cell(index)[0], -1);
  return p;
}

/** p times sign (x - end). */
function multiply(degree: i32, p: Doubles, end: f64, sign: f64): void {
  for (let i = degree; i >= 0; i--) p[i] = sign * ((i > 0 ? p[i - 1] : 0) - end * p[i]);
}
