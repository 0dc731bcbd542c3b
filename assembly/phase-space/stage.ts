// One explicit stage of a field on phase space: target = baseShare base + sourceShare source + dt L(source).
// The work comes in strips, a run of tiles of one node, whose rate L is summed in scratch one direction at a time.
import { Real, any, larger, magnitude, only, real } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { PhaseSpace, TURN, valueAt } from "./space";

/** The most tiles in a strip, as in src/solvers/phase-space.ts. */
export const STRIP: i32 = 32;
/** Smaller values become 0, since subnormal numbers are slow. */
const LEAST = 1e-200;
/** Larger values are a fault. A stable stage cannot take smaller ones to infinity. */
const MOST = 1e200;


@unmanaged
export class PhaseStage {
  space: PhaseSpace;
  /** With its ghost cells filled. */
  source: usize;
  /** `target` may be `base`. */
  base: usize;
  target: usize;
  baseShare: f64;
  sourceShare: f64;
  dt: f64;
  /** Whether nothing crosses the edges of the lattice. If not, its last nodes continue for ever. */
  isClosed: bool;

  // Items run through the nodes first, so that a strip finds its neighbours in velocity in the cache.
  @inline nodeOf(item: i32): i32 {
    return item % this.space.nodes;
  }


  @inline startOf(item: i32): usize {
    return <usize>(this.space.firstTile + (item / this.space.nodes) * STRIP) * ROW;
  }


  @inline bytesOf(item: i32): usize {
    return <usize>min(STRIP, this.space.tiles - (item / this.space.nodes) * STRIP) * ROW;
  }

  /** The cells that a node crosses along an axis in unit time. */
  @inline crossing(node: i32, axis: i32): f64 {
    return abs(this.space.velocity(node, axis)) * (axis == 0 ? this.space.inverseX : this.space.inverseY);
  }

  /** Bytes to the next cell downwind. */
  @inline downwind(node: i32, axis: i32): usize {
    const step: usize = axis == 0 ? 8 : this.space.pitch;
    return this.space.velocity(node, axis) < 0 ? 0 - step : step;
  }
}

/** Returns the size of what it wrote. Cells that are not real get 0. */
@inline function combine(
  base: usize,
  source: usize,
  rates: usize,
  inside: usize,
  target: usize,
  baseShare: Real,
  sourceShare: Real,
  dt: Real,
  at: usize,
): Real {
  const value = baseShare * valueAt(base + at) + sourceShare * valueAt(source + at) + dt * valueAt(rates + at),
    size = only(valueAt(inside + at) > real(0), magnitude(value));
  rowAt(target).set(0, at, only(size > real(LEAST), value));
  return size;
}

/** Writes a strip of the target from its `rates`, and blames the cells that have run away. */
function finishStrip(p: PhaseStage, item: i32, rates: usize, tally: Tally): void {
  const start = p.startOf(item),
    bytes = p.bytesOf(item),
    place = p.space.offset(p.nodeOf(item)) + start,
    baseShare = real(p.baseShare),
    sourceShare = real(p.sourceShare),
    dt = real(p.dt);
  let base = p.base + place,
    source = p.source + place,
    target = p.target + place,
    inside = p.space.inside + start,
    largest = real(0);
  for (const end = rates + bytes; rates < end; rates += TURN) {
    largest = larger(largest, combine(base, source, rates, inside, target, baseShare, sourceShare, dt, 0));
    largest = larger(largest, combine(base, source, rates, inside, target, baseShare, sourceShare, dt, STEP));
    largest = larger(largest, combine(base, source, rates, inside, target, baseShare, sourceShare, dt, 2 * STEP));
    largest = larger(largest, combine(base, source, rates, inside, target, baseShare, sourceShare, dt, 3 * STEP));
    base += TURN;
    source += TURN;
    target += TURN;
    inside += TURN;
  }
  if (!any(largest > real(MOST))) return;
  for (let at: usize = 0; at < bytes; at += STEP)
    tally.blame(magnitude(valueAt(p.target + place + at)) > real(MOST), start + at);
}


@inline function addAlongSpace<Scheme>(
  farBehind: usize,
  behind: usize,
  values: usize,
  ahead: usize,
  speed: Real,
  rates: usize,
  at: usize,
): void {
  const difference = changetype<Scheme>(0).difference(
    valueAt(farBehind + at),
    valueAt(behind + at),
    valueAt(values + at),
    valueAt(ahead + at),
  );
  rowAt(rates).add(0, at, speed * difference);
}

/** The speed is that of the node, so the upwind side is the same for the whole strip. */
function sweepSpace<Scheme>(values: usize, downwind: usize, crossing: f64, bytes: usize, rates: usize): void {
  const speed = real(-crossing);
  for (const end = rates + bytes; rates < end; rates += TURN, values += TURN) {
    const behind = values - downwind;
    addAlongSpace<Scheme>(behind - downwind, behind, values, values + downwind, speed, rates, 0);
    addAlongSpace<Scheme>(behind - downwind, behind, values, values + downwind, speed, rates, STEP);
    addAlongSpace<Scheme>(behind - downwind, behind, values, values + downwind, speed, rates, 2 * STEP);
    addAlongSpace<Scheme>(behind - downwind, behind, values, values + downwind, speed, rates, 3 * STEP);
  }
}


@inline function addAlongVelocity<Scheme>(
  lowest: usize,
  low: usize,
  values: usize,
  high: usize,
  highest: usize,
  rates: usize,
  at: usize,
): void {
  const rate = changetype<Scheme>(0).velocityRate(
    valueAt(lowest + at),
    valueAt(low + at),
    valueAt(values + at),
    valueAt(high + at),
    valueAt(highest + at),
    rowAt(rates).after(STRIP).from(at),
  );
  rowAt(rates).add(0, at, rate);
}

function sweepVelocity<Scheme>(
  space: PhaseSpace,
  node: i32,
  axis: i32,
  values: usize,
  bytes: usize,
  rates: usize,
): void {
  let lowest = values + space.toNeighbour(node, axis, -2),
    low = values + space.toNeighbour(node, axis, -1),
    high = values + space.toNeighbour(node, axis, 1),
    highest = values + space.toNeighbour(node, axis, 2);
  for (const end = rates + bytes; rates < end; rates += TURN) {
    addAlongVelocity<Scheme>(lowest, low, values, high, highest, rates, 0);
    addAlongVelocity<Scheme>(lowest, low, values, high, highest, rates, STEP);
    addAlongVelocity<Scheme>(lowest, low, values, high, highest, rates, 2 * STEP);
    addAlongVelocity<Scheme>(lowest, low, values, high, highest, rates, 3 * STEP);
    lowest += TURN;
    low += TURN;
    values += TURN;
    high += TURN;
    highest += TURN;
  }
}

/**
 * Over strips. A scheme is a class without fields: its `difference` is the upwind one along the mesh; `accelerate`
 * writes up to two strips of accelerations; and `velocityRate` uses them. Scratch: 3 strips.
 */
export function runStage<Scheme>(p: PhaseStage, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const space = p.space,
    rates = scratch.start;
  for (let item = from; item < to; item++) {
    const node = p.nodeOf(item),
      start = p.startOf(item),
      bytes = p.bytesOf(item),
      values = p.source + space.offset(node) + start;
    scratch.fill(<i32>(bytes / ROW), 0);
    for (let axis = 0; axis < space.dimensions; axis++)
      if (p.crossing(node, axis) > 0)
        sweepSpace<Scheme>(values, p.downwind(node, axis), p.crossing(node, axis), bytes, rates);
    for (let axis = 0; space.hasForces && axis < space.components; axis++) {
      changetype<Scheme>(0).accelerate(p, node, axis, start, bytes, scratch.after(STRIP));
      sweepVelocity<Scheme>(space, node, axis, values, bytes, rates);
    }
    finishStrip(p, item, rates, tally);
  }
}
