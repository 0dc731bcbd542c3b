// A step of the moments of the heading: upwind transport (5.1), then the semi-implicit source (5.2) of Chen, Huang, Yong and Zhang.
import { Real, larger, magnitude, not, only, real, root } from "lanes";
import { finite } from "../lanes/exact";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, rowAt } from "../lanes/tile";

/** Below this share of the density, m_1 has no direction to align with. */
const NO_DIRECTION = 1e-12;
/** Smaller values become 0, since subnormal numbers are slow. */
const LEAST = 1e-250;


@unmanaged
export class HeadingStep {
  order: i32;
  dimensions: i32;
  firstTile: i32;
  stride: usize;
  pitch: usize;
  inside: usize;
  /** As `closeCircle` leaves them, with their ghost cells filled. */
  moments: usize;
  spreads: usize;
  next: usize;
  /** The cells that a particle flies along each axis in the step. */
  flightX: f64;
  flightY: f64;
  /** The step times the rates: m_k changes by -(noise k^2 + tumbling) m_k + alignment k (e m_k-1 - conj(e) m_k+1)/2. */
  noise: f64;
  tumbling: f64;
  alignment: f64;
}


@inline function across(values: usize, step: usize): Real {
  return load<Real>(values + step) - load<Real>(values - step);
}


@inline function bend(values: usize, step: usize): Real {
  const own = load<Real>(values);
  return own - load<Real>(values + step) + (own - load<Real>(values - step));
}

/** The face flux is F+ of the cell below plus F- of the cell above: see closure.ts. */
function transport(p: HeadingStep, start: usize, m: Rows): void {
  const stride = p.stride,
    pitch = p.pitch,
    flightX = real(p.flightX),
    flightY = real(p.flightY),
    quarter = real(0.25);
  m.read(2 * p.order + 4, p.moments + start, stride);
  for (let k = 0; k <= p.order && p.dimensions > 0; k++) {
    const above = p.moments + <usize>(2 * k + 2) * stride + start,
      below = p.moments + <usize>(2 * abs(k - 1)) * stride + start,
      conjugate = real(k == 0 ? -1.0 : 1.0),
      alongX = p.spreads + <usize>(2 * k) * stride + start,
      alongY = alongX + <usize>(2 * p.order + 2) * stride,
      own = m.after(2 * k);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const re = across(above + at, 8) + across(below + at, 8),
        im = across(above + stride + at, 8) + conjugate * across(below + stride + at, 8);
      own.add(0, at, -flightX * (quarter * re + bend(alongX + at, 8)));
      own.add(1, at, -flightX * (quarter * im + bend(alongX + stride + at, 8)));
    }
    for (let at: usize = 0; at < ROW && p.dimensions > 1; at += STEP) {
      const re = across(above + stride + at, pitch) - conjugate * across(below + stride + at, pitch),
        im = across(below + at, pitch) - across(above + at, pitch);
      own.add(0, at, -flightY * (quarter * re + bend(alongY + at, pitch)));
      own.add(1, at, -flightY * (quarter * im + bend(alongY + stride + at, pitch)));
    }
  }
  m.after(1).fill(1, 0);
}

/** The tridiagonal system, with m_N+1 from the old state. Its pivots are real and at least 1, so it needs no pivoting. */
function collide(p: HeadingStep, m: Rows, work: Rows): void {
  const n = p.order,
    factors = work.after(2);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const scale = real(1) / larger(magnitude(m.get(0, at)), larger(magnitude(m.get(2, at)), magnitude(m.get(3, at)))),
      re = scale * m.get(2, at),
      im = scale * m.get(3, at),
      size = root(re * re + im * im),
      isDirected = size > real(NO_DIRECTION),
      pull = real(0.5 * p.alignment) / size;
    work.set(0, at, only(isDirected, pull * re));
    work.set(1, at, only(isDirected, pull * im));
    factors.set(0, at, real(0));
  }
  for (let k = 1; k <= n; k++) {
    const order = real(<f64>k),
      diagonal = real(1 + p.tumbling + p.noise * k * k),
      own = m.after(2 * k),
      below = m.after(2 * k - 2);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const re = order * work.get(0, at),
        im = order * work.get(1, at),
        inverse = real(1) / (diagonal + (re * work.get(0, at) + im * work.get(1, at)) * factors.get(k - 1, at));
      own.set(0, at, inverse * (own.get(0, at) + (re * below.get(0, at) - im * below.get(1, at))));
      own.set(1, at, inverse * (own.get(1, at) + (re * below.get(1, at) + im * below.get(0, at))));
      factors.set(k, at, order * inverse);
    }
  }
  for (let k = n; k >= 1; k--) {
    const own = m.after(2 * k);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const re = factors.get(k, at) * work.get(0, at),
        im = factors.get(k, at) * work.get(1, at);
      own.add(0, at, -(re * own.get(2, at) + im * own.get(3, at)));
      own.add(1, at, im * own.get(2, at) - re * own.get(3, at));
    }
  }
}

/** Over the tiles that hold real cells. It blames those that are no longer finite. Scratch: 3 N + 7 rows. */
export function stepHeadings(p: HeadingStep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const rows = 2 * p.order + 2;
  for (let start = <usize>(p.firstTile + from) * ROW; start < <usize>(p.firstTile + to) * ROW; start += ROW) {
    transport(p, start, scratch);
    collide(p, scratch, scratch.after(rows + 2));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const isReal = rowAt(p.inside + start).get(0, at) > real(0);
      let sum = real(0);
      for (let k = 0, to = p.next + start + at; k < rows; k++, to += p.stride) {
        const value = scratch.get(k, at);
        sum += value;
        store<Real>(to, only(isReal & (magnitude(value) > real(LEAST)), value));
      }
      tally.blame(isReal & not(finite(sum)), start + at);
    }
  }
}

/** The ghost cells along one side. */
@unmanaged
export class HeadingWall {
  arrays: usize;
  stride: usize;
  axis: i32;
  firstGhost: i32;
  along: i32;
  faces: i32;
}

/** Turns copies into mirror images: m_k becomes (-1)^k conj(m_k) at an x wall, and conj(m_k) at a y wall. Over the orders k. */
export function mirrorHeadings(p: HeadingWall, from: i32, to: i32): void {
  for (let item = from; item < to; item++) {
    const part = p.axis == 0 && item & 1 ? 0 : 1,
      ghosts = changetype<Doubles>(p.arrays + <usize>(2 * item + part) * p.stride).after(p.firstGhost);
    for (let face = 0; face < p.faces; face++) ghosts[face * p.along] *= -1;
  }
}
