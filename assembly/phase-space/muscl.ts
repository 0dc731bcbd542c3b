// dq/dt + div_x(xi q) + div_xi(a q) = 0 by finite volumes, with minmod slopes and upwind fluxes: Liu, Wang and Fox
// (2011), (3.3) to (3.5).
import { Real, larger, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { TURN, accelerations, valueAt } from "./space";
import { PhaseStage, STRIP, finishStrip } from "./stage";


@inline function minmod(a: Real, b: Real): Real {
  return larger(smaller(a, b), smaller(larger(a, b), real(0)));
}

/** From the far upwind cell to the downwind one. */
@inline function spaceFlux(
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
  const slopes = minmod(rise, valueAt(ahead + at) - own) - minmod(rise, last - valueAt(farBehind + at));
  rowAt(rates).add(0, at, speed * (rise + real(0.5) * slopes));
}

/** The speed is that of the node, so the upwind side is the same for the whole strip. */
function addSpaceFluxes(values: usize, downwind: usize, crossing: f64, bytes: usize, rates: usize): void {
  const speed = real(-crossing);
  for (const end = rates + bytes; rates < end; rates += TURN, values += TURN) {
    const behind = values - downwind;
    spaceFlux(behind - downwind, behind, values, values + downwind, speed, rates, 0);
    spaceFlux(behind - downwind, behind, values, values + downwind, speed, rates, STEP);
    spaceFlux(behind - downwind, behind, values, values + downwind, speed, rates, 2 * STEP);
    spaceFlux(behind - downwind, behind, values, values + downwind, speed, rates, 3 * STEP);
  }
}

/** `faces` holds a strip of accelerations at the lower face, then one at the upper. */
@inline function velocityFlux(
  lowest: usize,
  lower: usize,
  values: usize,
  higher: usize,
  highest: usize,
  faces: usize,
  rates: usize,
  at: usize,
): void {
  const own = valueAt(values + at),
    low = valueAt(lower + at),
    high = valueAt(higher + at),
    half = real(0.5),
    zero = real(0);
  const slope = half * minmod(own - low, high - own),
    fromLow = low + half * minmod(low - valueAt(lowest + at), own - low),
    fromHigh = high - half * minmod(high - own, valueAt(highest + at) - high);
  const a = rowAt(faces).get(0, at),
    b = rowAt(faces).get(STRIP, at);
  const entering = larger(a, zero) * fromLow + smaller(a, zero) * (own - slope),
    leaving = larger(b, zero) * (own + slope) + smaller(b, zero) * fromHigh;
  rowAt(rates).add(0, at, entering - leaving);
}

function addVelocityFluxes(
  p: PhaseStage,
  node: i32,
  axis: i32,
  values: usize,
  faces: usize,
  bytes: usize,
  rates: usize,
): void {
  let lowest = values + p.space.toNeighbour(node, axis, -2),
    lower = values + p.space.toNeighbour(node, axis, -1),
    higher = values + p.space.toNeighbour(node, axis, 1),
    highest = values + p.space.toNeighbour(node, axis, 2);
  if (p.isClosed && lower == values) memory.fill(faces, 0, bytes);
  if (p.isClosed && higher == values) memory.fill(faces + <usize>STRIP * ROW, 0, bytes);
  for (const end = rates + bytes; rates < end; rates += TURN, faces += TURN) {
    velocityFlux(lowest, lower, values, higher, highest, faces, rates, 0);
    velocityFlux(lowest, lower, values, higher, highest, faces, rates, STEP);
    velocityFlux(lowest, lower, values, higher, highest, faces, rates, 2 * STEP);
    velocityFlux(lowest, lower, values, higher, highest, faces, rates, 3 * STEP);
    lowest += TURN;
    lower += TURN;
    values += TURN;
    higher += TURN;
    highest += TURN;
  }
}

/** A stage of a conserved field, over strips. Scratch: 3 strips. */
export function transportPhase(p: PhaseStage, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const space = p.space,
    rates = scratch.start,
    below = scratch.after(STRIP).start,
    above = scratch.after(2 * STRIP).start;
  for (let item = from; item < to; item++) {
    const node = p.nodeOf(item),
      start = p.startOf(item),
      bytes = p.bytesOf(item),
      values = p.source + space.offset(node) + start;
    scratch.fill(<i32>(bytes / ROW), 0);
    for (let axis = 0; axis < space.dimensions; axis++)
      if (p.crossing(node, axis) > 0)
        addSpaceFluxes(values, p.downwind(node, axis), p.crossing(node, axis), bytes, rates);
    for (let axis = 0; space.hasForces && axis < space.components; axis++) {
      accelerations(space, node, axis, -0.5, start, bytes, below);
      accelerations(space, node, axis, 0.5, start, bytes, above);
      addVelocityFluxes(p, node, axis, values, below, bytes, rates);
    }
    finishStrip(p, item, rates, tally);
  }
}
