// All that happens within a cell. What moves the nodes is joined to the other sources by Strang splitting.
import { larger, not, only, pick, real, smaller } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { anySet, relativeError, stepFactor } from "../ode/adaptive";
import { growMoments } from "./growth";
import { advanceDirectly, advanceMoments } from "./moment-sources";
import { SizeForm, SizeLedger, SizePlan, SizeVariable } from "./plan";
import { advanceSections, growSections } from "./sections";
import { coalesceSpray, moveSpray } from "./spray";
import { SizeWork, openWork } from "./work";

/** Step doubling divides a step into this many parts at most. The first from an empty cell has no order. */
const MOST_PARTS = 64;


@unmanaged
export class SizeReaction {
  plan: SizePlan;
  /** The arrays of the state, then those of the ledger. */
  state: usize;
  stride: usize;
  inside: usize;
  points: usize;
  dimensions: i32;
  time: f64;
  dt: f64;
  /** Whether the error of the splitting is controlled. */
  doubles: bool;
}


@inline function hasSources(p: SizePlan): bool {
  return !!p.aggregation || !!p.breakage || !!p.supply || p.washout > 0;
}


@inline function hasMotion(p: SizePlan): bool {
  return !!p.growth || !!p.forces;
}

function advanceSources(w: SizeWork): void {
  const form = w.plan.form;
  if (form == SizeForm.moments) advanceMoments(w);
  else if (form == SizeForm.direct) advanceDirectly(w);
  else if (form == SizeForm.sections) advanceSections(w);
  else coalesceSpray(w);
}

function move(w: SizeWork): void {
  if (w.plan.form == SizeForm.spray) moveSpray(w);
  else if (w.plan.form == SizeForm.sections) growSections(w);
  else growMoments(w);
}

/** Sets the stretch of time to a part of the one that `clock` holds as its start and its length. */
function choose(w: SizeWork, clock: Rows, from: f64, share: f64): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    w.start.set(0, at, clock.get(0, at) + real(from) * clock.get(1, at));
    w.span.set(0, at, only(w.isSound(at), real(share) * clock.get(1, at)));
  }
}

function split(w: SizeWork, clock: Rows, from: f64, share: f64): void {
  choose(w, clock, from, 0.5 * share);
  move(w);
  choose(w, clock, from, share);
  advanceSources(w);
  choose(w, clock, from + 0.5 * share, 0.5 * share);
  move(w);
}

/** Each cell compares one split step with two of half the length, whose error is a third of the difference. */
function splitAdaptively(w: SizeWork, clock: Rows, rest: Rows, dt: f64): void {
  const count = w.plan.count,
    first = w.trials,
    whole = first.after(count),
    shortest = real(dt / MOST_PARTS);
  while (anySet(rest, 0)) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const wanted = w.ledger.get(SizeLedger.split, at);
      clock.set(1, at, smaller(rest.get(0, at), pick(wanted > real(0), larger(wanted, shortest), real(dt))));
    }
    first.copy(count, w.state);
    split(w, clock, 0, 1);
    whole.copy(count, w.state);
    w.state.copy(count, first);
    split(w, clock, 0, 0.5);
    split(w, clock, 0.5, 0.5);
    for (let at: usize = 0; at < ROW; at += STEP) {
      for (let k = 0; k < count; k++) whole.add(k, at, -w.state.get(k, at));
      const h = clock.get(1, at),
        error = relativeError(count, first, w.state, whole, at) / real(3 * w.plan.tolerance);
      const isGood = error <= real(1),
        accepted = isGood | (h <= shortest) | not(w.isSound(at));
      const next = larger(
        h * stepFactor(error),
        only(isGood & (h >= rest.get(0, at)), w.ledger.get(SizeLedger.split, at)),
      );
      w.ledger.update(SizeLedger.split, at, h > real(0), next);
      w.count(SizeLedger.unresolved, at, (h > real(0)) & accepted & not(isGood));
      for (let k = 0; k < count; k++) w.state.update(k, at, not(accepted), first.get(k, at));
      clock.add(0, at, only(accepted, h));
      rest.set(0, at, only(w.isSound(at), rest.get(0, at) - only(accepted, h)));
    }
  }
}

/** Advances the state in place. The tally's fault is the first cell that failed, whose ledger says why. */
export function reactSizes(p: SizeReaction, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const plan = p.plan,
    w = openWork(plan, scratch),
    clock = w.take(2),
    rest = w.take(1);
  w.gas.fill(3, 0);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    if (!anySet(rowAt(p.inside + tile), 0)) continue;
    w.state.read(plan.count + SizeLedger.fault, p.state + tile, p.stride);
    w.ledger.after(SizeLedger.fault).fill(SizeLedger.rows - SizeLedger.fault, 0);
    w.ledger.after(SizeLedger.faultTime).fill(1, -1);
    w.variables.after(SizeVariable.x).read(p.dimensions, p.points + tile, p.stride);
    if (plan.forces && plan.forces.gas) w.gas.read(plan.components, plan.forces.gas + tile, p.stride);
    clock.fill(1, p.time);
    for (let at: usize = 0; at < ROW; at += STEP) clock.set(1, at, rowAt(p.inside + tile).get(0, at) * real(p.dt));
    rest.copy(1, clock.after(1));

    choose(w, clock, 0, 1);
    if (!hasMotion(plan)) advanceSources(w);
    else if (!hasSources(plan)) move(w);
    else if (p.doubles) splitAdaptively(w, clock, rest, p.dt);
    else split(w, clock, 0, 1);

    w.state.write(plan.count + SizeLedger.rows, p.state + tile, p.stride);
    for (let at: usize = 0; at < ROW; at += STEP) tally.blame(not(w.isSound(at)), tile + at);
  }
}
