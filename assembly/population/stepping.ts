// The integrator's part in a cell's step: its books, and the way back from a DQMOM that is singular.
import { Mask, magnitude, not, only, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { StepRow, integrate, isSet, stateOf } from "../ode/adaptive";
import { SizeLedger } from "./plan";
import { SizeWork } from "./work";

/** DQMOM gives up after this many steps in one of the run. */
export const DIRECT_ATTEMPTS = 500;
/** It counts as singular with a weight below this share of another, or two sizes this close. */
const LEAST_SHARE = 1e-10,
  LEAST_GAP = 1e-4;

export function areRegular(w: SizeWork, at: usize): Mask {
  let regular = w.weights.get(0, at) > real(0);
  for (let i = 0; i < w.plan.nodes; i++) {
    const weight = w.weights.get(i, at),
      size = w.sizes.get(i, at);
    regular = regular & (size > real(0));
    for (let j = 0; j < w.plan.nodes; j++) {
      if (j == i) continue;
      regular = regular & (weight > real(LEAST_SHARE) * w.weights.get(j, at));
      regular = regular & (magnitude(size - w.sizes.get(j, at)) > real(LEAST_GAP) * size);
    }
  }
  return regular;
}

function keepBooks(w: SizeWork, at: usize, mask: Mask): void {
  w.ledger.update(SizeLedger.step, at, mask, w.stepper.get(StepRow.step, at));
  w.ledger.add(SizeLedger.accepted, at, only(mask, w.stepper.get(StepRow.accepted, at)));
  w.ledger.add(SizeLedger.rejected, at, only(mask, w.stepper.get(StepRow.rejected, at)));
}

/** Advances the cells' state wherever the stepper has a span. */
export function advanceRest<System>(system: System, w: SizeWork): void {
  const p = w.plan,
    s = w.stepper;
  s.after(StepRow.step).copy(1, w.ledger.after(SizeLedger.step));
  stateOf(s).copy(p.count, w.state);
  integrate(system, p.count, p.tolerance, p.attempts, s);
  w.state.copy(p.count, stateOf(s));
  for (let at: usize = 0; at < ROW; at += STEP) keepBooks(w, at, isSet(s, StepRow.span, at));
  w.noteFailures(s);
}

export function startDirect(w: SizeWork): void {
  w.schedule(w.stepper);
  w.stepper.after(StepRow.step).copy(1, w.ledger.after(SizeLedger.step));
}

/** Takes the `result` where DQMOM got through, and leaves the stepper a span in the other cells. */
export function finishDirect(w: SizeWork, result: Rows): void {
  const s = w.stepper;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const failed = isSet(s, StepRow.failed, at),
      done = isSet(s, StepRow.span, at) & not(failed);
    let number = real(0);
    for (let k = 0; k < w.plan.count; k++) {
      w.state.update(k, at, done, result.get(k, at));
      number += magnitude(w.state.get(k, at));
    }
    keepBooks(w, at, done);
    w.count(SizeLedger.reduced, at, failed & (number > real(0)));
    s.set(StepRow.span, at, only(failed, s.get(StepRow.span, at)));
  }
}
