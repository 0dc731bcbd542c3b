// The sources of moments, integrated as they are (QMOM, GQMOM, EQMOM) or through the nodes (DQMOM).
import { Real, equal, not, only, real } from "lanes";
import { finite } from "../lanes/exact";
import { ROW, Rows, STEP } from "../lanes/tile";
import { solveConfluent } from "../linear/vandermonde";
import { addPowers, momentsOfNodes } from "../moments/stages";
import { StepRow, StepStage, insist, integrate, isSet, relativeError, stateOf } from "../ode/adaptive";
import { addAggregation } from "./aggregation";
import { addBreakage } from "./breakage";
import { hasLostMoment, invertMoments, isOutside, spreadNodes } from "./closure";
import { discountIfEmpty, startRates } from "./exchange";
import { SizeFault, SizeLedger } from "./plan";
import { advanceRest, areRegular, DIRECT_ATTEMPTS, finishDirect, startDirect } from "./stepping";
import { SizeWork } from "./work";

function sumSources(w: SizeWork, moments: Rows, sources: Rows): void {
  const p = w.plan;
  startRates(w, moments, sources);
  w.losses.fill(p.nodes, 0);
  if (p.aggregation) addAggregation(w, sources);
  if (p.breakage) addBreakage(w, sources);
  for (let node = 0; node < p.nodes; node++) {
    for (let at: usize = 0; at < ROW; at += STEP)
      addPowers(p.count, -w.losses.get(node, at), w.sizes.get(node, at), sources, at);
  }
}

/** Moments that come unrealizable from elsewhere, by round-off, become those of the nodes of their sound leading part. */
function repair(w: SizeWork, moments: Rows, s: Rows): void {
  const p = w.plan;
  momentsOfNodes(p.nodes, w.weights, w.sizes, p.count, w.spare);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const broken = isSet(s, StepRow.ok, at) & isOutside(w, at);
    for (let k = 0; k < p.count; k++) moments.update(k, at, broken, w.spare.get(k, at));
    w.count(SizeLedger.repaired, at, broken);
    if (p.secondary > 0) w.count(SizeLedger.reduced, at, isSet(s, StepRow.ok, at) & hasLostMoment(w, at));
  }
}


@unmanaged
class MomentSystem {
  rates(moments: Rows, rates: Rows, s: Rows, stage: StepStage): void {
    const w = changetype<SizeWork>(this),
      isReported = invertMoments(w, moments);
    for (let at: usize = 0; isReported && stage != StepStage.first && at < ROW; at += STEP) {
      const outside = isSet(s, StepRow.ok, at) & isOutside(w, at),
        isFirstCause = equal(w.ledger.get(SizeLedger.fault, at), real(SizeFault.none));
      w.ledger.update(SizeLedger.fault, at, outside & isFirstCause, real(SizeFault.unrealizable));
      insist(s, at, not(outside));
    }
    if (stage == StepStage.final) return;
    spreadNodes(w);
    if (isReported && stage == StepStage.first) repair(w, moments, s);
    sumSources(w, moments, rates);
  }


  @inline error(before: Rows, after: Rows, error: Rows, s: Rows, at: usize): Real {
    const worst = relativeError(changetype<SizeWork>(this).plan.count, before, after, error, at);
    return discountIfEmpty(worst, before.get(0, at), s, at);
  }


  @inline accept(_s: Rows): void {}
}

/** Its state is w_i in row 2i, and w_i x_i in row 2i + 1. */
@unmanaged
class DirectSystem {
  rates(state: Rows, rates: Rows, s: Rows, stage: StepStage): void {
    const w = changetype<SizeWork>(this),
      nodes = w.plan.nodes;
    readNodes(w, state);
    for (let at: usize = 0; at < ROW; at += STEP) insist(s, at, areRegular(w, at));
    if (stage == StepStage.final) return;
    w.measure(nodes);
    momentsOfNodes(nodes, w.weights, w.sizes, 2 * nodes, w.spare);
    sumSources(w, w.spare, rates);
    for (let at: usize = 0; at < ROW; at += STEP) {
      solveConfluent(nodes, w.sizes, rates, at);
      for (let i = 0; i < nodes; i++) {
        rates.add(2 * i + 1, at, w.sizes.get(i, at) * rates.get(2 * i, at));
        insist(s, at, finite(rates.get(2 * i + 1, at)));
      }
    }
  }


  @inline error(before: Rows, after: Rows, error: Rows, _s: Rows, at: usize): Real {
    return relativeError(changetype<SizeWork>(this).plan.count, before, after, error, at);
  }


  @inline accept(_s: Rows): void {}
}

function readNodes(w: SizeWork, state: Rows): void {
  for (let i = 0; i < w.plan.nodes; i++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const weight = state.get(2 * i, at);
      w.weights.set(i, at, weight);
      w.sizes.set(i, at, only(weight > real(0), state.get(2 * i + 1, at) / weight));
    }
  }
}

export function advanceMoments(w: SizeWork): void {
  w.schedule(w.stepper);
  advanceRest(changetype<MomentSystem>(w), w);
}

/** DQMOM. Where its system is singular, or becomes so, the step is taken by QMOM. */
export function advanceDirectly(w: SizeWork): void {
  const p = w.plan,
    nodes = stateOf(w.stepper);
  invertMoments(w, w.state);
  spreadNodes(w);
  for (let i = 0; i < p.nodes; i++) {
    nodes.after(2 * i).copy(1, w.weights.after(i));
    for (let at: usize = 0; at < ROW; at += STEP) nodes.set(2 * i + 1, at, w.weights.get(i, at) * w.sizes.get(i, at));
  }
  startDirect(w);
  integrate(changetype<DirectSystem>(w), p.count, p.tolerance, DIRECT_ATTEMPTS, w.stepper);
  readNodes(w, nodes);
  momentsOfNodes(p.nodes, w.weights, w.sizes, p.count, w.spare);
  finishDirect(w, w.spare);
  advanceRest(changetype<MomentSystem>(w), w);
}
