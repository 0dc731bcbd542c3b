// Advances tiles of droplets, each through a far field that is fixed for the call.
import { any, equal, not, only, pick, real } from "lanes";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { momentsOfNodes } from "../moments/stages";
import { StepRow, StepStage, anySet, integrate, isSet, stateOf } from "../ode/adaptive";
import { sumFarField } from "./far-field";
import { COMPOSITION, DropletFilm, DropletMethod, DropletPlan, DropletRow, DropletStatus } from "./plan";
import { DropletSystem, invertComposition } from "./system";
import { DropletWork, openDroplets } from "./work";

/** A droplet that cannot go on, with this much vapour over its surface, has reached its bubble point. */
const NEARLY_BOILING = 0.99;


@unmanaged
export class DropletStep {
  plan: DropletPlan;
  /** With 0, only the film is renewed. */
  dt: f64;
}

/** Integrates the stepper's state over its spans, and leaves there what has not been covered. */
function cover(w: DropletWork): void {
  const p = w.plan,
    s = w.stepper,
    droplet = w.droplet;
  s.after(StepRow.step).copy(1, droplet.after(DropletRow.step));
  integrate(changetype<DropletSystem>(w), COMPOSITION + p.count, p.tolerance, p.attempts, s);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const failed = isSet(s, StepRow.failed, at),
      isAlive = equal(droplet.get(DropletRow.status, at), real(DropletStatus.ok));
    droplet.add(DropletRow.age, at, s.get(StepRow.elapsed, at));
    droplet.add(DropletRow.accepted, at, s.get(StepRow.accepted, at));
    droplet.add(DropletRow.rejected, at, s.get(StepRow.rejected, at));
    droplet.update(DropletRow.step, at, isSet(s, StepRow.span, at) & not(failed), s.get(StepRow.step, at));
    s.set(StepRow.span, at, only(failed & isAlive, s.get(StepRow.span, at) - s.get(StepRow.elapsed, at)));
  }
}

/** Where DQMoM is singular, or has become so, QMoM takes the rest of the step. */
function finishByMoments(w: DropletWork, wanted: Rows): void {
  const p = w.plan,
    s = w.stepper,
    weights = w.state.after(COMPOSITION),
    moments = stateOf(s).after(COMPOSITION);
  wanted.copy(1, s.after(StepRow.span));
  momentsOfNodes(p.nodes, weights, weights.after(p.nodes), p.count, moments);
  w.hasMoments = true;
  cover(w);
  invertComposition(w, moments);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = isSet(wanted, 0, at);
    w.droplet.add(DropletRow.reduced, at, only(own, real(1)));
    for (let k = 0; k < COMPOSITION; k++) w.state.update(k, at, own, stateOf(s).get(k, at));
    for (let j = 0; j < p.nodes; j++) {
      weights.update(j, at, own, w.fractions.get(j, at));
      weights.update(p.nodes + j, at, own, w.nodes.get(j, at));
    }
  }
}

function probe(w: DropletWork): void {
  const s = w.stepper,
    system = changetype<DropletSystem>(w);
  s.after(StepRow.ok).copy(1, s.after(StepRow.span));
  system.rates(w.state, stateOf(s), s, StepStage.first);
  system.accept(s);
  for (let at: usize = 0; at < ROW; at += STEP) s.update(StepRow.span, at, isSet(s, StepRow.ok, at), real(0));
}

/** A droplet that boils or fails keeps its last good state. The tally's fault is the first that has just done so. */
export function advanceDroplets(p: DropletStep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const plan = p.plan,
    w = openDroplets(plan, scratch),
    s = w.stepper,
    size = COMPOSITION + plan.count,
    alive = w.take(1),
    wanted = w.take(1);
  w.isProbe = p.dt == 0;
  s.after(StepRow.start).fill(1, 0);
  for (let tile = from; tile < to; tile++) {
    w.choose(tile);
    w.hasMoments = plan.method == DropletMethod.qmom;
    for (let at: usize = 0; at < ROW; at += STEP) {
      const isAlive = equal(w.droplet.get(DropletRow.status, at), real(DropletStatus.ok));
      alive.set(0, at, only(isAlive, real(1)));
      s.set(StepRow.span, at, only(isAlive, real(w.isProbe ? 1 : p.dt)));
      if (any(isAlive)) sumFarField(w, at);
    }
    if (!anySet(alive, 0)) continue;
    if (w.isProbe) probe(w);
    else {
      stateOf(s).copy(size, w.state);
      cover(w);
      w.state.copy(size, stateOf(s));
      if (plan.method == DropletMethod.dqmom && anySet(s, StepRow.span)) finishByMoments(w, wanted);
    }
    for (let at: usize = 0; at < ROW; at += STEP) {
      const isStuck = isSet(s, StepRow.span, at) & equal(w.droplet.get(DropletRow.status, at), real(DropletStatus.ok)),
        boils = w.shown.get(DropletFilm.surfaceVapour, at) > real(NEARLY_BOILING);
      w.droplet.update(
        DropletRow.status,
        at,
        isStuck,
        pick(boils, real(DropletStatus.boiling), real(DropletStatus.failed)),
      );
      const isLost = w.droplet.get(DropletRow.status, at) >= real(DropletStatus.boiling);
      tally.blame(isSet(alive, 0, at) & isLost, <usize>tile * ROW + at);
    }
  }
}
