// The adaptive integrator of sources: the three-stage SSP Runge-Kutta method, with a step of its own for each cell.
//
//     y_1 = y + h k_1,    y_2 = y + h (k_1 + k_2)/4,    y' = y + h (k_1 + k_2 + 4 k_3)/6,    error = h (2 k_3 - k_1 - k_2)/3.
//
// Each stage is a convex combination of Euler steps, so a short enough step stays in a convex set of states, such as the
// moment space. A step that leaves it is halved and taken again. Nothing is clipped.
import { Mask, Real, any, equal, larger, magnitude, not, only, pick, real, smaller } from "lanes";
import { exp, log } from "../lanes/exponential";
import { ROW, Rows, STEP } from "../lanes/tile";

/** The rows of a stepper. The caller sets the first three. */
export enum StepRow {
  start,
  /** The time to cover. A cell with none is left alone. */
  span,
  /** The step to try first, or 0; afterwards the one to try next. */
  step,
  elapsed,
  /** The time of the state that a system is given, and the step being tried. */
  now,
  trial,
  /** Positive in the cells that a system must look at. It clears those whose state it cannot accept. */
  ok,
  running,
  failed,
  accepted,
  rejected,
  rows,
}

/** Which state a system is given. Of a `final` one, only the verdict is needed. */
export enum StepStage {
  first,
  inner,
  result,
  final,
}

/** A step below this share of the time already covered, or at the start its cube of the span, has collapsed. */
const COLLAPSE = 1e-12;


@inline export function stepperRows(size: i32): i32 {
  return StepRow.rows + 5 * size;
}

/** The state, which the caller fills and reads. */
@inline export function stateOf(stepper: Rows): Rows {
  return stepper.after(StepRow.rows);
}


@inline export function isSet(rows: Rows, row: i32, at: usize): Mask {
  return rows.get(row, at) > real(0);
}

export function anySet(rows: Rows, row: i32): bool {
  let most = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) most = larger(most, rows.get(row, at));
  return any(most > real(0));
}

/** Clears `ok` except where the mask holds. */
@inline export function insist(stepper: Rows, at: usize, mask: Mask): void {
  stepper.set(StepRow.ok, at, only(mask, stepper.get(StepRow.ok, at)));
}

/** |error|/scale, with 0/0 = 0. */
@inline export function errorShare(error: Real, scale: Real): Real {
  return only(not(equal(error, real(0))), magnitude(error) / scale);
}

/** The largest relative error among some rows, each against its own size. */
@inline export function relativeError(rows: i32, before: Rows, after: Rows, error: Rows, at: usize): Real {
  let worst = real(0);
  for (let k = 0; k < rows; k++) {
    const scale = larger(magnitude(before.get(k, at)), magnitude(after.get(k, at)));
    worst = larger(worst, errorShare(error.get(k, at), scale));
  }
  return worst;
}

/** What a step is multiplied by after this error, in units of the tolerance. */
@inline export function stepFactor(error: Real): Real {
  return smaller(larger(real(0.2), real(0.9) * exp(real(-1.0 / 3) * log(error))), real(2));
}

/**
 * Takes the `size` rows of the state over each cell's span. A cell that cannot get there is `failed`, and keeps its last
 * good state. A system has three methods:
 *
 * - `rates(state, rates, stepper, stage)`;
 * - `error(before, after, error, stepper, at)`, which gives the error's relative size;
 * - `accept(stepper)`, called at the start and after each attempt, when `ok` marks the cells that have moved on.
 */
export function integrate<System>(system: System, size: i32, tolerance: f64, attempts: i32, s: Rows): void {
  const state = stateOf(s),
    slope = state.after(size),
    stage = slope.after(size),
    rate = stage.after(size),
    sum = rate.after(size),
    bytes = <usize>size * ROW;
  s.after(StepRow.elapsed).fill(StepRow.rows - StepRow.elapsed, 0);
  if (!anySet(s, StepRow.span)) return;
  s.after(StepRow.now).copy(1, s.after(StepRow.start));
  s.after(StepRow.ok).copy(1, s.after(StepRow.span));
  system.rates(state, slope, s, StepStage.first);
  for (let at: usize = 0; at < ROW; at += STEP) {
    s.set(StepRow.running, at, only(isSet(s, StepRow.ok, at), real(1)));
    s.set(StepRow.failed, at, only(isSet(s, StepRow.span, at) & not(isSet(s, StepRow.ok, at)), real(1)));
    s.update(StepRow.step, at, not(isSet(s, StepRow.step, at)), s.get(StepRow.span, at));
  }
  system.accept(s);

  for (let attempt = 1; anySet(s, StepRow.running); attempt++) {
    const isFinal = chooseSteps(s);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const h = s.get(StepRow.trial, at);
      for (let k = at; k < bytes; k += ROW) stage.set(0, k, state.get(0, k) + h * slope.get(0, k));
    }
    setTime(s, 1);
    system.rates(stage, rate, s, StepStage.inner);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const h = real(0.25) * s.get(StepRow.trial, at);
      for (let k = at; k < bytes; k += ROW) {
        sum.set(0, k, slope.get(0, k) + rate.get(0, k));
        stage.set(0, k, state.get(0, k) + h * sum.get(0, k));
      }
    }
    setTime(s, 0.5);
    system.rates(stage, rate, s, StepStage.inner);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const h = s.get(StepRow.trial, at) * real(1.0 / 6);
      for (let k = at; k < bytes; k += ROW) {
        const twice = rate.get(0, k) + rate.get(0, k);
        stage.set(0, k, state.get(0, k) + h * (sum.get(0, k) + twice + twice));
        sum.set(0, k, (h + h) * (twice - sum.get(0, k)));
      }
    }
    setTime(s, 1);
    system.rates(stage, rate, s, isFinal ? StepStage.final : StepStage.result);

    for (let at: usize = 0; at < ROW; at += STEP) {
      if (!any(isSet(s, StepRow.running, at))) continue;
      const accepted = judge(s, at, system.error(state, stage, sum, s, at) / real(tolerance), attempt >= attempts);
      for (let k = at; k < bytes; k += ROW) {
        state.update(0, k, accepted, stage.get(0, k));
        slope.update(0, k, accepted, rate.get(0, k));
      }
    }
    system.accept(s);
  }
}

/** Tells whether every cell is on its last step. */
function chooseSteps(s: Rows): bool {
  let left = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const running = isSet(s, StepRow.running, at),
      rest = s.get(StepRow.span, at) - s.get(StepRow.elapsed, at),
      h = smaller(s.get(StepRow.step, at), rest);
    s.set(StepRow.trial, at, only(running, h));
    s.set(StepRow.ok, at, s.get(StepRow.running, at));
    left = larger(left, only(running, rest - h));
  }
  return !any(left > real(0));
}

function setTime(s: Rows, share: f64): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const elapsed = s.get(StepRow.elapsed, at) + real(share) * s.get(StepRow.trial, at);
    s.set(StepRow.now, at, s.get(StepRow.start, at) + elapsed);
  }
}

/** Accepts or refuses the step, and sets the next. */
function judge(s: Rows, at: usize, error: Real, isLastAttempt: bool): Mask {
  const running = isSet(s, StepRow.running, at),
    ok = isSet(s, StepRow.ok, at),
    accepted = ok & (error <= real(1)),
    one = real(1);
  const h = s.get(StepRow.trial, at),
    span = s.get(StepRow.span, at),
    before = s.get(StepRow.elapsed, at),
    done = accepted & (h >= span - before);
  const factor = pick(ok, stepFactor(error), real(0.5)),
    // A last step that was cut short says little about the next.
    next = larger(h * factor, only(done & (factor >= one), s.get(StepRow.step, at)));
  const least = real(COLLAPSE) * larger(before, real(COLLAPSE * COLLAPSE) * span),
    failed = running & not(done) & ((next < least) | (real(f64(isLastAttempt)) > real(0)));

  s.update(StepRow.step, at, running, next);
  s.update(StepRow.elapsed, at, accepted, pick(done, span, before + h));
  s.set(StepRow.ok, at, only(accepted, one));
  s.set(StepRow.running, at, only(running & not(done | failed), one));
  s.add(StepRow.failed, at, only(failed, one));
  s.add(StepRow.accepted, at, only(accepted, one));
  s.add(StepRow.rejected, at, only(running & not(accepted), one));
  return accepted;
}
