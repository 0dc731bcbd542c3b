// The sectional method, which needs no closure: fixed pivots (Kumar and Ramkrishna 1996) on a geometric grid. A newborn
// particle is shared between the two pivots around it, so that number and volume are both kept.
import { Real, any, larger, magnitude, only, real } from "lanes";
import { exp } from "../lanes/exponential";
import { Cell, Doubles, ROW, Rows, STEP, TILE } from "../lanes/tile";
import { StepRow, StepStage, anySet, errorShare, insist, isSet } from "../ode/adaptive";
import { evaluateKernel, mergerRate, prepareKernel } from "./aggregation";
import { breakageRate } from "./breakage";
import { discountIfEmpty, startRates } from "./exchange";
import { moveDiameters } from "./motion";
import { SizeLedger, SizeVariable } from "./plan";
import { advanceRest } from "./stepping";
import { SizeWork } from "./work";

/** A section with less than this share of the particles waits. The far tails would be stiff, and slow as subnormals. */
const IDLE = 1e-40;
/** The numbers of one pair in the table. */
const PAIR = 4;

export function placePivots(w: SizeWork): void {
  const p = w.plan;
  for (let i = 0; i < p.nodes; i++) w.diameters.after(i).fill(1, p.sections.diameters[i]);
  for (let at: usize = 0; at < <usize>p.nodes * ROW; at += STEP) {
    w.sizes.set(0, at, p.coordinateOf(w.diameters.get(0, at)));
    w.volumes.set(0, at, p.volumeOf(w.diameters.get(0, at)));
  }
}

/** Fills the table of pairs. What outgrows the last pivot goes to it, with its volume. */
export function tabulatePairs(w: SizeWork): void {
  const p = w.plan,
    volumes = w.volumes.cell(0);
  placePivots(w);
  prepareKernel(w);
  for (let i = 0, pair = p.sections.pairs; i < p.nodes; i++) {
    for (let j = 0, below = min(i, p.nodes - 2); j <= i; j++, pair = pair.after(PAIR)) {
      const sum = volumes[i] + volumes[j];
      while (below < p.nodes - 2 && volumes[below + 1] <= sum) below++;
      const share = (volumes[i] - volumes[below] + volumes[j]) / (volumes[below + 1] - volumes[below]);
      // The larger partner's loss is taken here if its section gains, so that a tiny share is not lost in rounding.
      pair[0] = below;
      pair[1] = f64(below != i) - min(share, 1);
      pair[2] = share > 1 ? sum / volumes[below + 1] : share;
      if (!p.sections.isTabulated) continue;
      evaluateKernel(w, i, j);
      pair[3] = w.kernel.cell(0)[0];
    }
  }
}

function addMergers(w: SizeWork, rates: Rows, lanes: usize, end: usize): void {
  const p = w.plan,
    isTabulated = p.sections.isTabulated;
  if (!isTabulated) prepareKernel(w);
  for (let i = 0; i < p.nodes; i++) {
    if (!anySet(w.weights, i)) continue;
    for (let j = 0, pair = p.sections.pairs.after((PAIR * i * (i + 1)) / 2); j <= i; j++, pair = pair.after(PAIR)) {
      if (!isTabulated) evaluateKernel(w, i, j);
      const below = <i32>pair[0];
      for (let at = lanes; at < end; at += STEP) {
        const rate = mergerRate(w, i, j, isTabulated ? real(pair[3]) : w.kernel.get(0, at), at);
        rates.add(j, at, -rate);
        if (below != i) rates.add(i, at, -rate);
        rates.add(below, at, rate * real(pair[1]));
        rates.add(below + 1, at, rate * real(pair[2]));
      }
    }
  }
}

function addFragments(w: SizeWork, rates: Rows, lanes: usize, end: usize): void {
  const p = w.plan,
    program = p.breakage.program;
  for (let i = 0; i < p.nodes; i++) {
    if (!anySet(w.weights, i)) continue;
    const line = p.breakage.table.after(i * (p.nodes + 1));
    if (program) {
      w.load(i, SizeVariable.d1);
      w.evaluate(program);
    }
    for (let at = lanes; at < end; at += STEP) {
      const events = breakageRate(w, i, program ? w.stack.get(0, at) : exp(real(line[0])), at);
      for (let j = 0; j <= i; j++) rates.add(j, at, events * real(line[j + 1]));
    }
  }
}


@unmanaged
class SectionSystem {
  rates(numbers: Rows, rates: Rows, s: Rows, stage: StepStage): void {
    const w = changetype<SizeWork>(this),
      p = w.plan;
    // The lanes from the first to the last that has work.
    let lanes = ROW,
      end: usize = 0;
    for (let at: usize = 0; at < ROW; at += STEP) {
      let total = real(0);
      for (let i = 0; i < p.nodes; i++) total += numbers.get(i, at);
      const idle = real(IDLE) * magnitude(total);
      for (let i = 0; i < p.nodes; i++) {
        const number = numbers.get(i, at);
        if (stage != StepStage.first) insist(s, at, number >= -idle);
        else if (any(number < -idle)) this.repair(numbers, i, at);
        w.weights.set(i, at, only(number > idle, number));
      }
      if (!any(isSet(s, StepRow.ok, at))) continue;
      lanes = min(lanes, at);
      end = at + STEP;
    }
    if (stage == StepStage.final) return;
    startRates(w, numbers, rates);
    if (p.aggregation) addMergers(w, rates, lanes, end);
    if (p.breakage) addFragments(w, rates, lanes, end);
  }

  /** Transport at its stable limit may leave a section negative by round-off. */
  repair(numbers: Rows, section: i32, at: usize): void {
    const negative = numbers.get(section, at) < real(0);
    changetype<SizeWork>(this).count(SizeLedger.repaired, at, negative);
    numbers.update(section, at, negative, real(0));
  }

  /** The errors of all sections, weighed as in the number, the volume and its square. */
  error(before: Rows, after: Rows, error: Rows, s: Rows, at: usize): Real {
    const w = changetype<SizeWork>(this);
    let worst = real(0),
      number = real(0);
    for (let power = 0; power < 3; power++) {
      let errors = real(0),
        total = real(0);
      for (let i = 0; i < w.plan.nodes; i++) {
        const volume = w.volumes.get(i, at),
          factor = power == 0 ? real(1) : power == 1 ? volume : volume * volume;
        errors += factor * magnitude(error.get(i, at));
        total += factor * larger(before.get(i, at), after.get(i, at));
        number += before.get(i, at);
      }
      worst = larger(worst, errorShare(errors, total));
    }
    return discountIfEmpty(worst, number, s, at);
  }


  @inline accept(_s: Rows): void {}
}

export function advanceSections(w: SizeWork): void {
  placePivots(w);
  w.schedule(w.stepper);
  advanceRest(changetype<SectionSystem>(w), w);
}

/** The edge below a section: the mean of the two pivots' diameters, and 0 for the first. */
@inline function edgeOf(pivots: Doubles, count: i32, i: i32): f64 {
  return i == 0 ? 0 : i < count ? 0.5 * (pivots[i - 1] + pivots[i]) : 1.5 * pivots[i - 1] - 0.5 * pivots[i - 2];
}

/** The number of a section's particles below the diameter `d`, with a limited linear density. */
function numberBelow(pivots: Doubles, count: i32, numbers: Cell, i: i32, d: f64): f64 {
  const low = edgeOf(pivots, count, i),
    high = edgeOf(pivots, count, i + 1),
    share = (d - low) / (high - low),
    number = numbers[i];
  if (share >= 1 || share <= 0) return share > 0 ? number : 0;
  let slope = 0.0;
  if (i > 1 && i < count - 1) {
    const behind = number - (numbers[i - 1] * (high - low)) / (low - edgeOf(pivots, count, i - 1)),
      ahead = (numbers[i + 1] * (high - low)) / (edgeOf(pivots, count, i + 2) - high) - number;
    if (behind * ahead > 0) slope = copysign(min(0.5 * abs(behind + ahead), 2 * min(abs(behind), abs(ahead))), ahead);
  }
  return share * (number + 0.5 * slope * (share - 1));
}

/** Growth: each section takes what lay between its edges when these are traced back. The last keeps what outgrows it. */
export function growSections(w: SizeWork): void {
  const count = w.plan.nodes,
    pivots = w.plan.sections.diameters;
  for (let i = 0; i < count; i++) w.diameters.after(i).fill(1, edgeOf(pivots, count, i));
  w.weights.fill(count, 1);
  moveDiameters(w, count, -1);
  w.spare.copy(count, w.state);
  for (let cell = 0; cell < TILE; cell++) {
    if (!(w.span.cell(cell)[0] > 0)) continue;
    const old = w.spare.cell(cell),
      edges = w.diameters.cell(cell);
    // Section -1 is what has vanished.
    for (let i = -1, source = 0, taken = 0.0; i < count; i++) {
      const edge = i + 1 < count ? edges[i + 1] : Infinity;
      let number = 0.0;
      for (; source < count && edgeOf(pivots, count, source + 1) <= edge; source++, taken = 0)
        number += old[source] - taken;
      if (source < count) {
        const below = min(max(numberBelow(pivots, count, old, source, edge), taken), old[source]);
        number += below - taken;
        taken = below;
      }
      if (i >= 0) w.state.cell(cell)[i] = number;
    }
  }
}
