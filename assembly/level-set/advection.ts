// dphi/dt + xi . grad_x phi + a . grad_xi phi = 0 by upwind ENO2 differences: Liu, Wang and Fox (2011), section 3.1.
import { Real, larger, magnitude, pick, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { PhaseSpace, TURN, accelerations, valueAt } from "../phase-space/space";
import { PhaseStage, STRIP, finishStrip } from "../phase-space/stage";

/** The one of smaller size, whatever the signs. Minmod would flatten the kinks of a distance. */
@inline export function smoother(a: Real, b: Real): Real {
  return pick(magnitude(a) <= magnitude(b), a, b);
}


@inline function spaceDifference(
  farBehind: usize,
  behind: usize,
  values: usize,
  ahead: usize,
  speed: Real,
  rates: usize,
  at: usize,
): void {
  const own = valueAt(values + at),
    last = valueAt(behind + at),
    rise = own - last;
  const bend = smoother(rise - (last - valueAt(farBehind + at)), valueAt(ahead + at) - own - rise);
  rowAt(rates).add(0, at, speed * (rise + real(0.5) * bend));
}

function addSpaceDifferences(values: usize, downwind: usize, crossing: f64, bytes: usize, rates: usize): void {
  const speed = real(-crossing);
  for (const end = rates + bytes; rates < end; rates += TURN, values += TURN) {
    const behind = values - downwind;
    spaceDifference(behind - downwind, behind, values, values + downwind, speed, rates, 0);
    spaceDifference(behind - downwind, behind, values, values + downwind, speed, rates, STEP);
    spaceDifference(behind - downwind, behind, values, values + downwind, speed, rates, 2 * STEP);
    spaceDifference(behind - downwind, behind, values, values + downwind, speed, rates, 3 * STEP);
  }
}

/** The accelerations lie a strip after the rates. */
@inline function velocityDifference(
  lowest: usize,
  lower: usize,
  values: usize,
  higher: usize,
  highest: usize,
  rates: usize,
  at: usize,
): void {
  const own = valueAt(values + at),
    low = valueAt(lower + at),
    high = valueAt(higher + at);
  const before = own - low,
    after = high - own,
    bend = after - before;
  const backward = before + real(0.5) * smoother(before - (low - valueAt(lowest + at)), bend),
    forward = after - real(0.5) * smoother(valueAt(highest + at) - high - after, bend),
    a = rowAt(rates).get(STRIP, at);
  rowAt(rates).set(0, at, valueAt(rates + at) - (larger(a, real(0)) * backward + smaller(a, real(0)) * forward));
}

function addVelocityDifferences(
  space: PhaseSpace,
  node: i32,
  axis: i32,
  values: usize,
  bytes: usize,
  rates: usize,
): void {
  let lowest = values + space.toNeighbour(node, axis, -2),
    lower = values + space.toNeighbour(node, axis, -1),
    higher = values + space.toNeighbour(node, axis, 1),
    highest = values + space.toNeighbour(node, axis, 2);
  for (const end = rates + bytes; rates < end; rates += TURN) {
    velocityDifference(lowest, lower, values, higher, highest, rates, 0);
    velocityDifference(lowest, lower, values, higher, highest, rates, STEP);
    velocityDifference(lowest, lower, values, higher, highest, rates, 2 * STEP);
    velocityDifference(lowest, lower, values, higher, highest, rates, 3 * STEP);
    lowest += TURN;
    lower += TURN;
    values += TURN;
    higher += TURN;
    highest += TURN;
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
        addSpaceDifferences(values, p.downwind(node, axis), p.crossing(node, axis), bytes, rates);
    for (let axis = 0; space.hasForces && axis < space.components; axis++) {
      accelerations(space, node, axis, 0, start, bytes, speeds);
      addVelocityDifferences(space, node, axis, values, bytes, rates);
    }
    finishStrip(p, item, rates, tally);
  }
}
