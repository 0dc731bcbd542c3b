// One explicit stage of a field on phase space: target = baseShare base + sourceShare source + dt L(source).
// The work comes in strips, a run of tiles of one node, whose rate L is summed in scratch one direction at a time.
import { Real, any, larger, magnitude, only, real } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, STEP, rowAt } from "../lanes/tile";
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
export function finishStrip(p: PhaseStage, item: i32, rates: usize, tally: Tally): void {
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
