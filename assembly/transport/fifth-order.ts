// Fifth-order values at the edges of cells, under a TVD limiter. `cells` is a tile in a mesh array, and `step` the bytes
// to the neighbour beyond the edge: it is negative for the lower edge.
import { Real, larger, magnitude, pick, real, smaller } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";

/** The smallest of the three if they have one sign, else 0. */
@inline function minmod(a: Real, b: Real, c: Real): Real {
  return larger(smaller(smaller(a, b), c), smaller(larger(larger(a, b), c), real(0)));
}

/** MUSCL5 (Kim and Kim 2005): (2, -13, 47, 27, -3)/60 of the five cells, limited so as to make no new extreme. */
export function musclEdge(cells: usize, step: isize, edge: Rows): void {
  const before = cells - step,
    first = before - step,
    after = cells + step,
    last = after + step;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = load<Real>(cells + at),
      behind = load<Real>(before + at),
      ahead = load<Real>(after + at);
    const d1 = behind - load<Real>(first + at),
      d2 = own - behind,
      d3 = ahead - own,
      d4 = load<Real>(last + at) - ahead;
    const change = real(11.0 / 60) * d2 - real(2.0 / 60) * d1 + (real(24.0 / 60) * d3 - real(3.0 / 60) * d4);
    edge.set(0, at, own + minmod(d2, d3, change));
  }
}

// The rows of a stencil's description.
/** 5 or 3. */
export const WENO_ORDER = 0;
/** From 1, the whole TVD range, to 0, first order. */
export const WENO_LIMIT = 1;

/** Jiang and Shu's epsilon must be relative, because the values have any size. Its floor keeps the products below in range. */
@inline function epsilonOf(size: Real): Real {
  return real(1e-12) * size * size + real(1e-60);
}

/**
 * WENO5 (Jiang and Shu 1996), or WENO3 where `stencil` says so and `mixed` allows it. The weights are multiplied by
 * each other's denominators, which leaves one division.
 */
export function wenoEdge(cells: usize, step: isize, stencil: Rows, mixed: bool, edge: Rows): void {
  const before = cells - step,
    first = before - step,
    after = cells + step,
    last = after + step;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = load<Real>(cells + at),
      behind = load<Real>(before + at),
      ahead = load<Real>(after + at),
      farBehind = load<Real>(first + at),
      farAhead = load<Real>(last + at);
    const d1 = behind - farBehind,
      d2 = own - behind,
      d3 = ahead - own,
      d4 = farAhead - ahead;
    const near = larger(magnitude(own), larger(magnitude(behind), magnitude(ahead))),
      epsilon = epsilonOf(larger(near, larger(magnitude(farBehind), magnitude(farAhead))));
    const bend0 = d2 - d1,
      bend1 = d3 - d2,
      bend2 = d4 - d3;
    const rough0 = roughness(bend0, real(0.5) * bend0 + d2, epsilon),
      rough1 = roughness(bend1, real(0.5) * bend1 + d2, epsilon),
      rough2 = roughness(bend2, real(0.5) * bend2 - d3, epsilon);
    const w0 = rough1 * rough2,
      w1 = real(6) * rough0 * rough2,
      w2 = real(3) * rough0 * rough1;
    // Six times each candidate's distance from the cell's value.
    const middle = d2 + d3 + d3,
      sum = w0 * (real(3) * d2 + bend0 + bend0) + w1 * middle + w2 * (real(3) * d3 - bend2);
    let change = sum / (real(6) * (w0 + w1 + w2));
    if (mixed) change = pick(stencil.get(WENO_ORDER, at) > real(4), change, weno3(d2, d3, epsilonOf(near)));
    const limit = stencil.get(WENO_LIMIT, at);
    edge.set(0, at, own + minmod(limit * d2, limit * d3, change));
  }
}

/** (epsilon + beta)^2. */
@inline function roughness(bend: Real, slope: Real, epsilon: Real): Real {
  const beta = real(13.0 / 12) * bend * bend + (slope * slope + epsilon);
  return beta * beta;
}


@inline function weno3(behind: Real, ahead: Real, epsilon: Real): Real {
  const roughBehind = behind * behind + epsilon,
    roughAhead = ahead * ahead + epsilon;
  const w0 = roughAhead * roughAhead,
    w1 = real(2) * roughBehind * roughBehind;
  return (real(0.5) * (w0 * behind + w1 * ahead)) / (w0 + w1);
}
