// Breakage of nodes: S_k = sum_i w_i a_i x_i^k (theta_k - 1), where theta_k sums the fragments' (x/x_i)^k.
import { Real, lane, only, real, smaller } from "lanes";
import { exp, log } from "../lanes/exponential";
import { ROW, Rows, STEP, TILE } from "../lanes/tile";
import { addPowers } from "../moments/stages";
import { SizeFault, SizeVariable } from "./plan";
import { SizeWork } from "./work";

/** The rate rises from 0 over this share of the smallest diameter. At a jump a node would chatter, and hold the step down. */
const RAMP = 0.01;


@inline function onset(diameter: Real, smallest: f64): Real {
  return smaller(real(1), (diameter - real(smallest)) / real(RAMP * smallest));
}

/** The events of a node in unit time and volume, from the rate of one particle. */
@inline export function breakageRate(w: SizeWork, node: i32, rate: Real, at: usize): Real {
  const weight = w.weights.get(node, at),
    diameter = w.diameters.get(node, at),
    needed = (weight > real(0)) & (diameter > real(w.plan.breakage.smallest));
  return weight * w.checked(rate * onset(diameter, w.plan.breakage.smallest), needed, SizeFault.breakage, diameter, at);
}

export function addBreakage(w: SizeWork, sources: Rows): void {
  const p = w.plan,
    breakage = p.breakage;
  for (let node = 0; node < p.nodes; node++) {
    if (!breakage.program) {
      addTabulated(w, node, sources);
      continue;
    }
    w.load(node, SizeVariable.d1);
    const rates = w.evaluate(breakage.program);
    for (let at: usize = 0; at < ROW; at += STEP) {
      let events = breakageRate(w, node, rates.get(0, at), at);
      if (breakage.piece > 0) {
        erode(w, node, events, sources, at);
        continue;
      }
      for (let k = 0; k < p.count; k++) {
        sources.add(k, at, events * real(breakage.table[k + 1]));
        events *= w.sizes.get(node, at);
      }
    }
  }
}

function erode(w: SizeWork, node: i32, events: Real, sources: Rows, at: usize): void {
  const p = w.plan,
    piece = real(p.breakage.piece),
    diameter = w.diameters.get(node, at);
  const share = piece / diameter,
    rest = diameter * exp(log(real(1) - share * share * share) * real(1.0 / 3));
  addPowers(p.count, events, p.coordinateOf(piece), sources, at);
  addPowers(p.count, events, only(diameter > piece, p.coordinateOf(rest)), sources, at);
  w.losses.add(node, at, events);
}

/** A law that brings its own fragments, linear between the lines of its table. Past the last, the rate keeps its slope. */
function addTabulated(w: SizeWork, node: i32, sources: Rows): void {
  const count = w.plan.count,
    breakage = w.plan.breakage;
  for (let i = 0; i < TILE; i++) {
    const diameter = w.diameters.cell(i)[node],
      weight = w.weights.cell(i)[node];
    if (!(weight > 0 && diameter > breakage.smallest)) continue;
    const place = lane(log(real(diameter / breakage.smallest)), 0) / breakage.spacing,
      line = <i32>min(place, breakage.lines - 2.0);
    const low = breakage.table.after(line * (count + 1)),
      high = low.after(count + 1),
      share = place - line;
    let events =
      weight * lane(onset(real(diameter), breakage.smallest) * exp(real(low[0] + share * (high[0] - low[0]))), 0);
    for (let k = 1; k <= count; k++) {
      sources.cell(i)[k - 1] += events * (low[k] + min(share, 1) * (high[k] - low[k]));
      events *= w.sizes.cell(i)[node];
    }
  }
}
