// The implicit Fokker-Planck step of Goudon, Jin, Liu and Yan (2013): in each cell (1 - lambda L) f = S, with
//
//     L f = div_v((v - u) f + T grad_v f).
//
// In y = f / sqrt(M), with M the Maxwellian about u, their operator (36) is a symmetric five-point stencil; a neighbour
// beyond the lattice is left out of it. When lambda is large the mode of M is nearly singular, and conjugate gradients
// would lose the mass. So f = n M + g, and they solve for g alone.
//
// A solve takes one `Real` of cells, not a tile: then its four vectors stay in the first cache.
import { Mask, Real, any, magnitude, not, only, pick, real } from "lanes";
import { erfc } from "../lanes/error-function";
import { exp } from "../lanes/exponential";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { PhaseSpace } from "../phase-space/space";

/** A node's entries lie together: the direction, the residual, the product and the solution. */
const DIRECTION: usize = 0,
  RESIDUAL: usize = STEP,
  PRODUCT: usize = 2 * STEP,
  SOLUTION: usize = 3 * STEP,
  NODE: usize = 4 * STEP;
/** Smaller values become 0, since subnormal numbers are slow. */
const LEAST = 1e-200;


@unmanaged
export class FokkerPlanck {
  space: PhaseSpace;
  /** S, which becomes f. */
  field: usize;
  /** Two arrays. */
  gas: usize;
  dragTime: usize;
  dt: f64;
  temperature: f64;
  /** On the 2-norm of the residual, relative to the cell's sum of |S|. */
  tolerance: f64;
  mostIterations: i32;
  /** Each kernel says what it writes here. */
  result: usize;
}

/** The factors of sqrt(M) along the two axes. For each index it holds the factor, its inverse, and its part of the diagonal. */
@unmanaged
class Factors {

  @inline at(axis: i32, index: i32): usize {
    return changetype<usize>(this) + <usize>(2 * index + axis) * 3 * STEP;
  }


  @inline root(axis: i32, index: i32): Real {
    return load<Real>(this.at(axis, index));
  }


  @inline inverse(axis: i32, index: i32): Real {
    return load<Real>(this.at(axis, index), STEP);
  }


  @inline diagonal(axis: i32, index: i32): Real {
    return load<Real>(this.at(axis, index), 2 * STEP);
  }
}

/** Fills the factors for the cells at byte `cell`, and returns the sum of M. */
function findFactors(p: FokkerPlanck, cell: usize, isReal: Mask, factors: Factors): Real {
  const space = p.space,
    count = space.countX;
  let total = real(1);
  for (let axis = 0; axis < 2; axis++) {
    const gas = only(isReal, load<Real>(p.gas + <usize>axis * space.stride + cell));
    let sum = real(0);
    for (let i = 0; i < count; i++) {
      const slip = real(space.velocity(i, 0)) - gas,
        root = exp(real(-0.25 / p.temperature) * slip * slip);
      store<Real>(factors.at(axis, i), root);
      store<Real>(factors.at(axis, i), real(1) / root, STEP);
      sum += root * root;
    }
    for (let i = 0; i < count; i++) {
      const below = i > 0 ? factors.root(axis, i - 1) : real(0),
        above = i < count - 1 ? factors.root(axis, i + 1) : real(0);
      store<Real>(factors.at(axis, i), (below + above) * factors.inverse(axis, i), 2 * STEP);
    }
    total *= sum;
  }
  return total;
}


@inline function multiplyNode(node: usize, pitch: usize, diagonal: Real, left: Real, own: Real, right: Real): Real {
  const product = diagonal * own - (left + right + (load<Real>(node - pitch) + load<Real>(node + pitch)));
  store<Real>(node, product, PRODUCT);
  return own * product;
}

/** The product of the matrix and the direction. Returns its scalar product with the direction. */
function multiply(first: usize, count: i32, factors: Factors, shift: Real): Real {
  const pitch = <usize>(count + 1) * NODE;
  let even = real(0),
    odd = real(0);
  for (let j = 0; j < count; j++) {
    const rest = shift + factors.diagonal(1, j);
    let node = first + <usize>j * pitch,
      part = factors.at(0, 0),
      left = real(0),
      own = load<Real>(node);
    for (const end = node + <usize>count * NODE; node < end; node += 2 * NODE, part += 12 * STEP) {
      const next = load<Real>(node, NODE),
        after = load<Real>(node, 2 * NODE);
      even += multiplyNode(node, pitch, rest + load<Real>(part, 2 * STEP), left, own, next);
      odd += multiplyNode(node + NODE, pitch, rest + load<Real>(part, 8 * STEP), own, next, after);
      left = next;
      own = after;
    }
  }
  return even + odd;
}

/** Returns the square of the new residual. */
function descend(first: usize, end: usize, length: Real): Real {
  let even = real(0),
    odd = real(0);
  for (let node = first; node < end; node += 2 * NODE) {
    const a = load<Real>(node, RESIDUAL) - length * load<Real>(node, PRODUCT),
      b = load<Real>(node, NODE + RESIDUAL) - length * load<Real>(node, NODE + PRODUCT);
    store<Real>(node, a, RESIDUAL);
    store<Real>(node, b, NODE + RESIDUAL);
    even += a * a;
    odd += b * b;
  }
  return even + odd;
}

function turn(first: usize, end: usize, length: Real, kept: Real): void {
  for (let node = first; node < end; node += 2 * NODE) {
    const a = load<Real>(node, DIRECTION),
      b = load<Real>(node, NODE + DIRECTION);
    store<Real>(node, load<Real>(node, SOLUTION) + length * a, SOLUTION);
    store<Real>(node, load<Real>(node, NODE + SOLUTION) + length * b, NODE + SOLUTION);
    store<Real>(node, load<Real>(node, RESIDUAL) + kept * a, DIRECTION);
    store<Real>(node, load<Real>(node, NODE + RESIDUAL) + kept * b, NODE + DIRECTION);
  }
}

/** The share of a Maxwellian about the gas that lies beyond the lattice. */
function lostShare(p: FokkerPlanck, cell: usize): Real {
  const edge = real(0.5 * p.space.countX * p.space.stepX),
    scale = real(1 / sqrt(2 * p.temperature));
  let lost = real(0);
  for (let axis = 0; axis < 2; axis++) {
    const gas = load<Real>(p.gas + <usize>axis * p.space.stride + cell),
      tails = real(0.5) * (erfc((edge - gas) * scale) + erfc((edge + gas) * scale));
    lost += tails - lost * tails;
  }
  return lost;
}

/** The nodes lie in rows of `count` + 1 from `first` on. The spare node of a row, and the rows around, hold zeros. */
function solveCells(p: FokkerPlanck, cell: usize, isReal: Mask, factors: Factors, first: usize, tally: Tally): void {
  const count = p.space.countX,
    stride = p.space.stride,
    end = first + <usize>(count * (count + 1)) * NODE,
    zero = real(0);
  const total = findFactors(p, cell, isReal, factors);
  let mass = zero,
    size = zero;
  for (let j = 0, node = first, from = p.field + cell; j < count; j++, node += NODE) {
    for (let i = 0; i < count; i++, node += NODE, from += stride) {
      const value = only(isReal, load<Real>(from));
      store<Real>(node, value, RESIDUAL);
      mass += value;
      size += magnitude(value);
    }
  }
  const scale = only(size > zero, real(1) / size);
  let square = zero;
  for (let j = 0, node = first; j < count; j++, node += NODE) {
    const over = scale * factors.inverse(1, j),
      settled = ((scale * mass) / total) * factors.root(1, j);
    for (let i = 0; i < count; i++, node += NODE) {
      const residual = over * factors.inverse(0, i) * load<Real>(node, RESIDUAL) - settled * factors.root(0, i);
      store<Real>(node, residual, DIRECTION);
      store<Real>(node, residual, RESIDUAL);
      store<Real>(node, zero, SOLUTION);
      square += residual * residual;
    }
  }

  // The equation is divided by lambda T / dv^2, so that the stencil's neighbours count 1.
  const time = pick(isReal, load<Real>(p.dragTime + cell), real(1)),
    shift = time * real((p.space.stepX * p.space.stepX) / (p.dt * p.temperature)),
    enough = real(p.tolerance * p.tolerance);
  let iterations = zero;
  for (let turns = 0; turns < p.mostIterations && any(square > enough); turns++) {
    const isActive = square > enough,
      length = only(isActive, square / multiply(first, count, factors, shift)),
      next = descend(first, end, length);
    turn(first, end, length, only(isActive, next / square));
    square = pick(isActive, next, square);
    iterations += only(isActive, real(1));
  }
  tally.count += countOf(iterations);

  let stray = zero;
  for (let j = 0, node = first; j < count; j++, node += NODE) {
    const across = size * shift * factors.root(1, j);
    for (let i = 0; i < count; i++, node += NODE) {
      const deviation = across * factors.root(0, i) * load<Real>(node, SOLUTION);
      store<Real>(node, deviation, SOLUTION);
      stray += deviation;
    }
  }
  // g has no mass. If it seems to have much, round-off has ruined it, whatever the residual says.
  tally.blame(isReal & not((square <= enough) & (magnitude(stray) <= real(sqrt(p.tolerance)) * size)), cell);
  for (let j = 0, node = first, to = p.field + cell; j < count; j++, node += NODE) {
    const across = ((mass - stray) / total) * factors.root(1, j) * factors.root(1, j);
    for (let i = 0; i < count; i++, node += NODE, to += stride) {
      const value = across * factors.root(0, i) * factors.root(0, i) + load<Real>(node, SOLUTION);
      store<Real>(to, only(isReal & (magnitude(value) > real(LEAST)), value));
    }
  }
  store<Real>(p.result + cell, only(isReal, real(p.space.stepX * p.space.stepY) * mass * lostShare(p, cell)));
}

/**
 * Over the tiles that hold real cells, for an even count of nodes. The result is the density that the lattice cuts off the
 * Maxwellian. The tally counts the iterations of all cells. Scratch: 6 count + 4 (count + 1) (count + 2) pairs of doubles.
 */
export function solveFokkerPlanck(p: FokkerPlanck, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const space = p.space,
    count = <usize>space.countX,
    nodes = scratch.start + 6 * count * STEP,
    first = nodes + (count + 1) * NODE;
  memory.fill(nodes, 0, (count + 1) * (count + 2) * NODE);
  for (let cell = <usize>(space.firstTile + from) * ROW; cell < <usize>(space.firstTile + to) * ROW; cell += STEP) {
    const isReal = load<Real>(space.inside + cell) > real(0);
    if (any(isReal)) solveCells(p, cell, isReal, changetype<Factors>(scratch), first, tally);
  }
}

/** The result is the integral of |f - n M| over the velocities. */
export function measureDisequilibrium(p: FokkerPlanck, from: i32, to: i32, scratch: Rows): void {
  const space = p.space,
    count = space.countX,
    factors = changetype<Factors>(scratch);
  for (let cell = <usize>(space.firstTile + from) * ROW; cell < <usize>(space.firstTile + to) * ROW; cell += STEP) {
    const isReal = load<Real>(space.inside + cell) > real(0);
    if (!any(isReal)) continue;
    let mass = real(0),
      distance = real(0);
    for (let node = 0; node < space.nodes; node++) mass += load<Real>(p.field + cell + space.offset(node));
    const scale = mass / findFactors(p, cell, isReal, factors);
    for (let j = 0, at = p.field + cell; j < count; j++) {
      for (let i = 0; i < count; i++, at += space.stride) {
        const root = factors.root(0, i) * factors.root(1, j);
        distance += magnitude(load<Real>(at) - scale * root * root);
      }
    }
    store<Real>(p.result + cell, only(isReal, real(space.stepX * space.stepY) * distance));
  }
}
