// What enters and leaves a cell by other ways than its faces: nuclei, a vessel's feed, and its outflow.
import { Real, equal, pick, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { StepRow, isSet } from "../ode/adaptive";
import { SizeFault, SizeSupply, SizeVariable } from "./plan";
import { SizeWork } from "./work";

/** Starts the rates of a stage with these terms, and gives the programs the stage's time. */
export function startRates(w: SizeWork, state: Rows, rates: Rows): void {
  const count = w.plan.count,
    washout = real(-w.plan.washout);
  w.variables.after(SizeVariable.t).copy(1, w.stepper.after(StepRow.now));
  for (let at: usize = 0; at < <usize>count * ROW; at += STEP) rates.set(0, at, washout * state.get(0, at));
  for (let supply = w.plan.supply; supply; supply = changetype<SizeSupply>(supply.next)) {
    const values = w.evaluate(supply.program);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const rate = w.checked(values.get(0, at), isSet(w.stepper, StepRow.ok, at), SizeFault.supply, real(0), at);
      for (let k = 0; k < count; k++) rates.add(k, at, rate * real(supply.state[k]));
    }
  }
}

/**
 * A cell that was empty has nothing to measure an error against: if a supply starts within the step, the relative error
 * is the same for any length. There it counts with the step's share of the span.
 */
@inline export function discountIfEmpty(error: Real, number: Real, stepper: Rows, at: usize): Real {
  return pick(equal(number, real(0)), (error * stepper.get(StepRow.trial, at)) / stepper.get(StepRow.span, at), error);
}
