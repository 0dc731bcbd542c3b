// dq/dt + div_x(xi q) + div_xi(a q) = 0 by finite volumes, with minmod slopes and upwind fluxes: Liu, Wang and Fox
// (2011), (3.3) to (3.5).
import { Real, larger, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { accelerations, valueAt } from "./space";
import { PhaseStage, STRIP, finishStrip } from "./stage";


@inline function minmod(a: Real, b: Real, zero: Real): Real {
  return larger(smaller(a, b), smaller(larger(a, b), zero));
}

/** The speed is that of the node, so the upwind side is the same for the whole strip. */
function addSpaceFluxes(values: usize, downwind: usize, crossing: f64, bytes: usize, rates: usize): void {
  const speed = real(crossing),
    half = real(0.5),
    zero = real(0);
  const ahead = values + downwind,
    behind = values - downwind,
    farBehind = behind - downwind;
  for (let at: usize = 0; at < bytes; at += STEP) {
    const own = valueAt(values + at),
      last = valueAt(behind + at),
      rise = own - last;
    const slopes = minmod(rise, valueAt(ahead + at) - own, zero) - minmod(rise, last - valueAt(farBehind + at), zero);
    store<Real>(rates + at, valueAt(rates + at) - speed * (rise + half * slopes));
  }
}

/** `below` and `above` hold the accelerations at the node's two faces. */
function addVelocityFluxes(
  p: PhaseStage,
  node: i32,
  axis: i32,
  values: usize,
  below: usize,
  above: usize,
  bytes: usize,
  rates: usize,
): void {
  const lowest = values + p.space.toNeighbour(node, axis, -2),
    lower = values + p.space.toNeighbour(node, axis, -1),
    higher = values + p.space.toNeighbour(node, axis, 1),
    highest = values + p.space.toNeighbour(node, axis, 2);
  if (p.isClosed && lower == values) memory.fill(below, 0, bytes);
  if (p.isClosed && higher == values) memory.fill(above, 0, bytes);
  const half = real(0.5),
    zero = real(0);
  for (let at: usize = 0; at < bytes; at += STEP) {
    const own = valueAt(values + at),
      low = valueAt(lower + at),
      high = valueAt(higher + at);
    const slope = half * minmod(own - low, high - own, zero),
      fromLow = low + half * minmod(low - valueAt(lowest + at), own - low, zero),
      fromHigh = high - half * minmod(high - own, valueAt(highest + at) - high, zero);
    const a = valueAt(below + at),
      b = valueAt(above + at);
    const entering = larger(a, zero) * fromLow + smaller(a, zero) * (own - slope),
      leaving = larger(b, zero) * (own + slope) + smaller(b, zero) * fromHigh;
    store<Real>(rates + at, valueAt(rates + at) + (entering - leaving));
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
      addVelocityFluxes(p, node, axis, values, below, above, bytes, rates);
    }
    finishStrip(p, item, rates, tally);
  }
}
