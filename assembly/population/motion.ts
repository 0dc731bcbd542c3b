// Diameters moved along d(diameter)/dt = G: exactly for a power law, else by the adaptive integrator. An Euler step of the
// growth term of the moments would give a single size the variance -(G h)^2, however short the step.
import { Real, any, larger, magnitude, not, only, pick, real, root } from "lanes";
import { finite } from "../lanes/exact";
import { exp, pow } from "../lanes/exponential";
import { ROW, Rows, STEP } from "../lanes/tile";
import { StepRow, StepStage, errorShare, integrate, isSet, stateOf } from "../ode/adaptive";
import { SizeFault, SizeGrowth, SizeLedger, SizeVariable } from "./plan";
import { SizeWork } from "./work";

/** Below this share of its first diameter a node keeps its speed, so that a law like 1/d lets it reach 0. */
const FLOOR = 1e-4;

/** d^(1 - n) changes at the steady rate (1 - n) c. */
function afterPowerLaw(growth: SizeGrowth, diameter: Real, dt: Real): Real {
  const exponent = 1 - growth.exponent,
    change = real(growth.rate) * dt;
  if (exponent == 0) return diameter * exp(change);
  if (exponent == 1) return diameter + change;
  const raised = (exponent == 2 ? diameter * diameter : pow(diameter, real(exponent))) + real(exponent) * change;
  const moved = exponent == 2 ? root(raised) : pow(raised, real(1 / exponent));
  return pick(raised < real(0), real(exponent > 0 ? -1 : Infinity), moved);
}


@unmanaged
class MotionSystem {
  work: SizeWork;
  nodes: i32;
  direction: f64;


  @inline scale(node: i32, at: usize): Real {
    const first = this.work.diameters.get(node, at);
    return pick(first > real(0), first, real(0.01 * this.work.plan.unit));
  }

  rates(diameters: Rows, rates: Rows, s: Rows, _stage: StepStage): void {
    const w = this.work,
      direction = real(this.direction);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const start = w.start.get(0, at),
        elapsed = s.get(StepRow.now, at) - start;
      w.variables.set(SizeVariable.t, at, start + (this.direction > 0 ? elapsed : w.span.get(0, at) - elapsed));
    }
    for (let node = 0; node < this.nodes; node++) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        const diameter = larger(diameters.get(node, at), real(FLOOR) * this.scale(node, at));
        w.variables.set(SizeVariable.d1, at, diameter);
        w.variables.set(SizeVariable.v1, at, w.plan.volumeOf(diameter));
      }
      const values = w.evaluate(w.plan.growth.program);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const rate = only(isSet(w.weights, node, at), values.get(0, at));
        if (any(not(finite(rate))))
          w.blame(s, not(finite(rate)), SizeFault.growth, w.variables.get(SizeVariable.d1, at), rate, at);
        rates.set(node, at, direction * rate);
      }
    }
  }

  error(_before: Rows, after: Rows, error: Rows, _s: Rows, at: usize): Real {
    let worst = real(0);
    for (let node = 0; node < this.nodes; node++) {
      const diameter = after.get(node, at),
        own = error.get(node, at);
      // Of a node that has clearly passed 0, nothing more is asked.
      const matters = diameter > real(-10) * magnitude(own);
      worst = larger(worst, only(matters, errorShare(own, larger(this.scale(node, at), diameter))));
    }
    return worst;
  }


  @inline accept(_s: Rows): void {}
}

/** Moves the diameters of the nodes that have a weight, forward or (-1) back in time. One that passes 0 becomes negative. */
export function moveDiameters(w: SizeWork, nodes: i32, direction: f64): void {
  const growth = w.plan.growth;
  if (growth.program) {
    const system = changetype<MotionSystem>(w.term);
    system.work = w;
    system.nodes = nodes;
    system.direction = direction;
    w.schedule(w.mover);
    w.mover.after(StepRow.step).fill(1, 0);
    stateOf(w.mover).copy(nodes, w.diameters);
    integrate(system, nodes, 0.1 * w.plan.tolerance, w.plan.attempts, w.mover);
    w.diameters.copy(nodes, stateOf(w.mover));
    for (let at: usize = 0; at < ROW; at += STEP)
      w.ledger.update(SizeLedger.fault, at, isSet(w.mover, StepRow.failed, at), real(SizeFault.growth));
    return w.noteFailures(w.mover);
  }
  for (let node = 0; node < nodes; node++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const moved = afterPowerLaw(growth, w.diameters.get(node, at), real(direction) * w.span.get(0, at));
      w.diameters.update(node, at, isSet(w.weights, node, at), moved);
    }
  }
}

/** Moves the nodes forward, drops those that reach size 0, and renews their sizes. */
export function moveNodes(w: SizeWork): void {
  const p = w.plan;
  moveDiameters(w, p.nodes, 1);
  for (let node = 0; node < p.nodes; node++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const diameter = w.diameters.get(node, at),
        stays = diameter >= real(0),
        size = only(stays, p.coordinateOf(diameter));
      const lost = not(finite(size)) & isSet(w.span, 0, at) & w.isSound(at);
      w.ledger.update(SizeLedger.fault, at, lost, real(SizeFault.growth));
      w.ledger.update(SizeLedger.faultTime, at, lost, w.start.get(0, at));
      w.weights.set(node, at, only(stays, w.weights.get(node, at)));
      w.sizes.set(node, at, size);
    }
  }
}
