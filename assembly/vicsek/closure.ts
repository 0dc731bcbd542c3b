// What a cell's reconstruction gives to a step: the moment m_N+1, and the spread of the kinetic flux (5.3),
//
//     F+-_k = v (m_k+1 + m_k-1)/4 +- v A_k,      A_k = integral of |cos theta|/2 e^(ik theta) f,
//
// with the sine for the y axis. A_k is a sum over the Fourier series of |cos| and the reconstruction's own moments, in which
// the lift cancels. The paper's closed form loses a factor r^k in accuracy, so it serves only near r = 1, where the series is long.
import { Mask, Real, any, lane, larger, magnitude, only, pick, real, withLane } from "lanes";
import { Circle, CircleRule, MOST_TERMS, Series, invertOnCircle, leastEigenvalue } from "../circle/inversion";
import { findNodes } from "../circle/nodes";
import { log } from "../lanes/exponential";
import { Tally, countOf } from "../lanes/tally";
import { Doubles, LANES, ROW, Rows, STEP } from "../lanes/tile";

/** The series ends where its terms fall below this. */
const TAIL = 1e-11;
/** Beyond this radius the closed form takes over. */
const SERIES_RADIUS = 0.9;
/** A cell whose moments are all smaller is empty. */
const LEAST = 1e-200;


@unmanaged
export class CircleClosure extends CircleRule {
  dimensions: i32;
  firstTile: i32;
  stride: usize;
  inside: usize;
  /** The real and the imaginary part of m_0 to m_N, and of m_N+1, which this kernel writes. */
  moments: usize;
  /** The given lift, in the unit of the density. */
  lift: f64;
  /** s_0 over the cell's size: the last step's, and this one's. */
  guesses: usize;
  diagonals: usize;
  /** Two arrays, for the radius and the lift. */
  shapes: usize;
  /** The parts of A_0 to A_N, for each axis. */
  spreads: usize;
  /** For each k, and each j of its parity: the factors on the parts of m_j, for x and for y. */
  factors: Doubles;
  factorsPerOrder: i32;
  /** The lowest eigenvalue so far, over the cell's size. */
  eigenvalue: f64;


  @inline spread(axis: i32, k: i32, cell: usize): usize {
    return this.spreads + <usize>(2 * (axis * (this.order + 1) + k)) * this.stride + cell;
  }
}

/** m_k = -sum of q_j r^j m_k-j, since the polynomial vanishes at the nodes. Returns the last k of any lane. */
function extend(c: Circle, n: i32, usesSeries: Mask): i32 {
  const m = c.moments,
    q = c.scaled,
    radius = c.radius;
  let power = real(1);
  for (let j = 1; j <= n; j++) {
    power *= radius;
    q.set(j, power * c.polynomial.re(j), power * c.polynomial.im(j));
  }
  let bound = only(usesSeries, c.diagonal * power),
    k = n + 1;
  for (let isWanted = radius > real(0); any(isWanted) && k <= MOST_TERMS; k++) {
    let re = real(0),
      im = real(0);
    // The newest moment comes last, so that the sum need not wait for it.
    for (let a = q.at(n), b = m.at(k - n); b < m.at(k); a -= 2 * STEP, b += 2 * STEP) {
      re -= load<Real>(a) * load<Real>(b) - load<Real>(a, STEP) * load<Real>(b, STEP);
      im -= load<Real>(a) * load<Real>(b, STEP) + load<Real>(a, STEP) * load<Real>(b);
    }
    m.set(k, only(isWanted, re), only(isWanted, im));
    bound *= radius;
    isWanted = bound > real(TAIL);
  }
  return k - 1;
}


@inline function sumSeries(dimensions: i32, p: CircleClosure, m: Series, last: i32, size: Real, cell: usize): void {
  for (let k = 0; k <= p.order; k++) {
    let xRe = real(0),
      xIm = real(0),
      yRe = real(0),
      yIm = real(0),
      factors = p.factors.after(k * p.factorsPerOrder);
    for (let at = m.at(k & 1); at <= m.at(last); at += 4 * STEP, factors = factors.after(4)) {
      xRe += real(factors[0]) * load<Real>(at);
      xIm += real(factors[1]) * load<Real>(at, STEP);
      if (dimensions < 2) continue;
      yRe += real(factors[2]) * load<Real>(at);
      yIm += real(factors[3]) * load<Real>(at, STEP);
    }
    store<Real>(p.spread(0, k, cell), size * xRe);
    store<Real>(p.spread(0, k, cell) + p.stride, size * xIm);
    if (dimensions < 2) continue;
    store<Real>(p.spread(1, k, cell), size * yRe);
    store<Real>(p.spread(1, k, cell) + p.stride, size * yIm);
  }
}

/** Adds `weight` times I_k - r^k z^k/2 to `sums`, where I_k is a kernel's moment over the half circle about the x axis. */
function addHalfMoments(count: i32, r: f64, x: f64, y: f64, weight: f64, sums: Doubles): void {
  const above = max((1 + r * y) * (1 + r * y) + r * r * x * x, 1e-100),
    below = max((1 - r * y) * (1 - r * y) + r * r * x * x, 1e-100),
    logarithm = 0.5 * lane(log(real(above / below)), 0),
    angle = Math.atan2(-2 * r * x, 1 - r * r);
  // With t_m = (i^m - (-i)^m)/m, these are the sums of t_m (r z)^(k - m) and of t_m (z/r)^(k - m), begun with the logarithms.
  let innerRe = -logarithm,
    innerIm = -angle,
    outerRe = -logarithm,
    outerIm = angle;
  for (let k = 0; k < count; k++) {
    sums[2 * k] += (weight * (innerIm - outerIm)) / (2 * Math.PI);
    sums[2 * k + 1] -= (weight * (innerRe - outerRe)) / (2 * Math.PI);
    const term = k & 1 ? 0 : <f64>(2 - 2 * (k & 2)) / (k + 1),
      inner = r * (x * innerRe - y * innerIm),
      outer = (x * outerRe - y * outerIm) / r;
    innerIm = r * (x * innerIm + y * innerRe) + term;
    outerIm = (x * outerIm + y * outerRe) / r + term;
    innerRe = inner;
    outerRe = outer;
  }
}

/** The spreads of one lane from its nodes. At r = 1 this upwinds each beam. */
function sumKernels(p: CircleClosure, c: Circle, index: i32, size: f64, cell: usize): void {
  const count = findNodes(c, index),
    nodes = changetype<Doubles>(c.rest),
    sums = nodes.after(3 * count),
    lift = lane(c.diagonal - c.moments.re(0), index);
  for (let axis = 0; axis < p.dimensions; axis++) {
    for (let k = 0; k < 2 * p.order + 4; k++) sums[k] = 0;
    for (let i = 0; i < 3 * count; i += 3) {
      const x = axis == 0 ? nodes[i] : nodes[i + 1],
        y = axis == 0 ? nodes[i + 1] : -nodes[i];
      addHalfMoments(p.order + 2, lane(c.radius, index), x, y, nodes[i + 2], sums);
    }
    for (let k = 0; k <= p.order; k++) {
      const before = abs(k - 1),
        uniform = k & 1 ? 0 : <f64>((k & 2) - 1) / (Math.PI * (k * k - 1));
      let re = 0.5 * (sums[2 * k + 2] + sums[2 * before]) - lift * uniform,
        im = k == 0 ? 0 : 0.5 * (sums[2 * k + 3] + sums[2 * before + 1]);
      for (let quarter = 0; quarter < axis * (k & 3); quarter++) {
        const turned = -im;
        im = re;
        re = turned;
      }
      const place = p.spread(axis, k, cell);
      store<Real>(place, withLane(load<Real>(place), index, size * re));
      store<Real>(place + p.stride, withLane(load<Real>(place + p.stride), index, size * im));
    }
  }
}

function closeCells(p: CircleClosure, c: Circle, cell: usize, isReal: Mask, tally: Tally): void {
  const n = p.order,
    stride = p.stride,
    m = c.moments,
    moments = p.moments + cell;
  // Near a vacuum the density may be no larger than the other moments. The closure does not depend on it.
  let size = real(0);
  for (let k = 0; k < 2 * n + 2; k++) size = larger(size, magnitude(load<Real>(moments + <usize>k * stride)));
  const isFilled = isReal & (size > real(LEAST)),
    scale = only(isFilled, real(1) / size);
  size = only(isFilled, size);
  for (let k = 0, at = moments; k <= n; k++, at += 2 * stride)
    m.set(k, only(isFilled, scale * load<Real>(at)), only(isFilled, scale * load<Real>(at + stride)));
  m.set(0, pick(isFilled, m.re(0), real(1)), real(0));
  tally.lower(leastEigenvalue(c, n, real(p.eigenvalue)));

  const given = m.re(0) + real(p.lift) * scale;
  invertOnCircle(c, p, p.isLiftGiven ? given : load<Real>(p.guesses + cell));
  store<Real>(p.diagonals + cell, c.diagonal);
  store<Real>(p.shapes + cell, only(isFilled, c.radius));
  store<Real>(p.shapes + stride + cell, size * (c.diagonal - m.re(0)));
  if (p.isLiftGiven) tally.repairs += countOf(only(isFilled & (c.diagonal > given + real(1e-8)), real(1)));

  const last = extend(c, n, (c.radius <= real(SERIES_RADIUS)) & (real(p.dimensions) > real(0)));
  store<Real>(moments + <usize>(2 * n + 2) * stride, size * m.re(n + 1));
  store<Real>(moments + <usize>(2 * n + 3) * stride, size * m.im(n + 1));
  if (p.dimensions == 0) return;
  if (p.dimensions == 1) sumSeries(1, p, m, last, size, cell);
  else sumSeries(2, p, m, last, size, cell);
  for (let i = 0; i < LANES; i++)
    if (lane(only(isFilled, c.radius), i) > SERIES_RADIUS) sumKernels(p, c, i, lane(size, i), cell);
}

/**
 * Over the tiles that hold real cells. The tally's lowest is the new `eigenvalue`, and its repairs are the cells for which a
 * given lift was too small. Scratch: a `Circle`.
 */
export function closeCircle(p: CircleClosure, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  for (let cell = <usize>(p.firstTile + from) * ROW; cell < <usize>(p.firstTile + to) * ROW; cell += STEP) {
    const isReal = load<Real>(p.inside + cell) > real(0);
    if (any(isReal)) closeCells(p, changetype<Circle>(scratch), cell, isReal, tally);
  }
}
