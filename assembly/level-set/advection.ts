// dphi/dt + xi . grad_x phi + a . grad_xi phi = 0 by upwind ENO2 differences: Liu, Wang and Fox (2011), section 3.1.
import { Real, larger, magnitude, pick, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { PhaseSpace, accelerations, valueAt } from "../phase-space/space";
import { PhaseStage, STRIP, finishStrip } from "../phase-space/stage";

/** The one of smaller size, whatever the signs. Minmod would flatten the kinks of a distance. */
@inline export function smoother(a: Real, b: Real): Real {
  return pick(magnitude(a) <= magnitude(b), a, b);
}

function addSpaceDifference(values: usize, downwind: usize, crossing: f64, bytes: usize, rates: usize): void {
  const speed = real(crossing),
    half = real(0.5);
  const ahead = values + downwind,
    behind = values - downwind,
    farBehind = behind - downwind;
  for (let at: usize = 0; at < bytes; at += STEP) {
    const own = valueAt(values + at),
      last = valueAt(behind + at),
      rise = own - last;
    const bend = smoother(rise - (last - valueAt(farBehind + at)), valueAt(ahead + at) - own - rise);
    store<Real>(rates + at, valueAt(rates + at) - speed * (rise + half * bend));
  }
}

function addVelocityDifference(
  space: PhaseSpace,
  node: i32,
  axis: i32,
  values: usize,
  speeds: usize,
  bytes: usize,
  rates: usize,
): void {
  const lowest = values + space.toNeighbour(node, axis, -2),
    lower = values + space.toNeighbour(node, axis, -1),
    higher = values + space.toNeighbour(node, axis, 1),
    highest = values + space.toNeighbour(node, axis, 2);
  const half = real(0.5),
    zero = real(0);
  for (let at: usize = 0; at < bytes; at += STEP) {
    const own = valueAt(values + at),
      low = valueAt(lower + at),
      high = valueAt(higher + at);
    const before = own - low,
      after = high - own,
      bend = after - before;
    const backward = before + half * smoother(before - (low - valueAt(lowest + at)), bend),
      forward = after - half * smoother(valueAt(highest + at) - high - after, bend),
      a = valueAt(speeds + at);
    store<Real>(rates + at, valueAt(rates + at) - (larger(a, zero) * backward + smaller(a, zero) * forward));
  }
}

/** A stage of a level set function, over strips. Scratch: 2 strips. */
export function advectLevelSet(p: PhaseStage, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const space = p.space,
    rates = scratch.start,
    speeds = scratch.after(STRIP).start;
  for (let item = from; item < to; item++) {
    const node = p.nodeOf(item),
      start = p.startOf(item),
      bytes = p.bytesOf(item),
      values = p.source + space.offset(node) + start;
    scratch.fill(<i32>(bytes / ROW), 0);
    for (let axis = 0; axis < space.dimensions; axis++)
      if (p.crossing(node, axis) > 0)
        addSpaceDifference(values, p.downwind(node, axis), p.crossing(node, axis), bytes, rates);
    for (let axis = 0; space.hasForces && axis < space.components; axis++) {
      accelerations(space, node, axis, 0, start, bytes, speeds);
      addVelocityDifference(space, node, axis, values, speeds, bytes, rates);
    }
    finishStrip(p, item, rates, tally);
  }
}
