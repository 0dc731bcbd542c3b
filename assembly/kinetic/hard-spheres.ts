// A step of Boltzmann collisions within and between species, whose densities are volume fractions.
import { any, floored, larger, not, only, real, smaller } from "lanes";
import { Closure, ClosureKind, Nodes } from "../closures/closure";
import { invertMoments, projectInverted } from "../closures/index";
import { Tally } from "../lanes/tally";
import { Doubles, Integers, ROW, Rows, STEP } from "../lanes/tile";
import { SCATTER_ROWS, addScatterRates, scatterNode } from "../sources/boltzmann";

/** A cell that would need more steps than this is blamed. */
const MOST_STEPS = 10_000;


@unmanaged
export class HardSpheres {
  species: i32;
  /** For each species: its `Closure`, and its moments. All are of one kind, with three components. */
  closures: Integers;
  moments: Integers;
  stride: usize;
  /** For each species and each partner: the strength and the omega of `scatterNode`. */
  pairs: Doubles;
  /** The volume fraction at which g0 stops growing. */
  packed: f64;
  midpoint: bool;
  dt: f64;


  @inline closure(species: i32): Closure {
    return changetype<Closure>(<usize>this.closures[species]);
  }
}

// The first rows of the scratch.
const REMAINING = 0,
  CONTACT = 1,
  FREQUENCY = 2,
  LENGTH = 3,
  SUMS = 4,
  TABLES = SUMS + SCATTER_ROWS;

/**
 * Each cell takes its own steps, so short that no node loses more than its weight. An Euler step is then a mixture of
 * distributions, and realizable. Scratch: 24 + species (4 count + node rows) + count + the inversion's work.
 */
export function collideSpheres(p: HardSpheres, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const c = p.closure(0),
    count = c.count,
    rows = p.species * count,
    zero = real(0),
    one = real(1);
  const moments = scratch.after(TABLES),
    start = moments.after(rows),
    rates = start.after(rows),
    trial = rates.after(rows);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    for (let s = 0; s < p.species; s++) moments.after(s * count).read(count, <usize>p.moments[s] + tile, p.stride);
    if (!begin(p, moments, scratch)) continue;
    for (let goesOn = true; goesOn;) {
      findRates(p, moments, start, rates, trial.after(rows), scratch);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const remaining = scratch.get(REMAINING, at),
          contact = scratch.get(CONTACT, at);
        const steps = floored(remaining * contact * scratch.get(FREQUENCY, at)) + one,
          feasible = steps < real(MOST_STEPS);
        const length = only(feasible, remaining / steps);
        tally.blame((remaining > zero) & not(feasible), tile + at);
        scratch.set(REMAINING, at, only(feasible & (steps > one), remaining - length));
        scratch.set(LENGTH, at, length * contact);
      }
      if (p.midpoint) {
        trial.copy(rows, moments);
        advance(p, start, rates, 0.5, scratch.after(LENGTH), trial);
        findRates(p, trial, changetype<Rows>(0), rates, trial.after(rows), scratch);
      }
      advance(p, start, rates, 1, scratch.after(LENGTH), moments);
      goesOn = false;
      for (let at: usize = 0; at < ROW; at += STEP) goesOn = goesOn || any(scratch.get(REMAINING, at) > zero);
    }
    for (let s = 0; s < p.species; s++) moments.after(s * count).write(count, <usize>p.moments[s] + tile, p.stride);
  }
}

/** Carnahan and Starling's g0 at the total volume fraction. Tells whether the tile holds anything. */
function begin(p: HardSpheres, moments: Rows, scratch: Rows): bool {
  let occupied = false;
  for (let at: usize = 0; at < ROW; at += STEP) {
    let total = real(0);
    for (let s = 0; s < p.species; s++) total += moments.get(s * p.closure(0).count, at);
    const fraction = smaller(total, real(p.packed)),
      voidage = real(1) - fraction;
    scratch.set(CONTACT, at, (real(1) - real(0.5) * fraction) / (voidage * voidage * voidage));
    scratch.set(REMAINING, at, only(total > real(0), real(p.dt)));
    occupied = occupied || any(total > real(0));
  }
  return occupied;
}

/** The rates without g0, and the highest frequency, of all species at once. `projected` takes the nodes' moments, unless it is 0. */
function findRates(p: HardSpheres, moments: Rows, projected: Rows, rates: Rows, room: Rows, scratch: Rows): void {
  const c = p.closure(0),
    count = c.count,
    pure = c.kind == ClosureKind.chyqmom,
    sums = scratch.after(SUMS);
  const own = room.after(p.species * c.nodeRows),
    work = own.after(count);
  rates.fill(p.species * count, 0);
  if (projected) projected.fill(p.species * count, 0);
  scratch.after(FREQUENCY).fill(1, 0);
  for (let permutation = 0; permutation < c.permutations; permutation++) {
    for (let s = 0; s < p.species; s++) {
      invertMoments(p.closure(s), permutation, moments.after(s * count), nodesOf(c, room, s), work);
      if (!projected) continue;
      projectInverted(c, permutation, nodesOf(c, room, s), own, work);
      own.addTo(count, projected.after(s * count).start, ROW);
    }
    for (let s = 0; s < p.species; s++) {
      for (let node = 0; node < c.nodes; node++) {
        const weight = c.weights(nodesOf(c, room, s)).after(node),
          velocity = c.velocities(nodesOf(c, room, s)).after(3 * node);
        sums.fill(SCATTER_ROWS, 0);
        for (let r = 0; r < p.species; r++) {
          const others = nodesOf(c, room, r),
            pair = p.pairs.after(2 * (s * p.species + r));
          scatterNode(pure, velocity, c.nodes, c.weights(others), c.velocities(others), pair[0], pair[1], sums);
        }
        addScatterRates(pure, weight, velocity, sums, rates.after(s * count));
        for (let at: usize = 0; at < ROW; at += STEP)
          scratch.set(
            FREQUENCY,
            at,
            larger(scratch.get(FREQUENCY, at), only(weight.get(0, at) > real(0), sums.get(0, at))),
          );
      }
    }
  }
}


@inline function nodesOf(c: Closure, room: Rows, species: i32): Nodes {
  return changetype<Nodes>(room.after(species * c.nodeRows));
}

/** `start` and `rates` are sums over the permutations. A species keeps its density, and all its moments where it is absent. */
function advance(p: HardSpheres, start: Rows, rates: Rows, share: f64, lengths: Rows, result: Rows): void {
  const count = p.closure(0).count,
    mean = real(1.0 / p.closure(0).permutations);
  for (let first = 0, s = 0; s < p.species; s++, first += count) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const length = real(share) * lengths.get(0, at),
        moves = (length > real(0)) & (result.get(first, at) > real(p.closure(s).vacuum));
      for (let k = first + 1; k < first + count; k++)
        result.update(k, at, moves, mean * (start.get(k, at) + length * rates.get(k, at)));
    }
  }
}
