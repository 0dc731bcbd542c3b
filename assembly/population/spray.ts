// DQMOM in volume and velocity: Desjardins, Fox and Villedieu (2006), equations 2.6 to 2.10. A node has the rows w, w v,
// and w v u for each component. Coalescence keeps the moments v^k, k < 2N, and v^k u, k = 1..N.
import { Mask, Real, larger, magnitude, only, real, root } from "lanes";
import { finite } from "../lanes/exact";
import { ROW, Rows, STEP } from "../lanes/tile";
import { solveConfluent, solveVandermonde } from "../linear/vandermonde";
import { addPowers } from "../moments/stages";
import { StepRow, StepStage, errorShare, insist, integrate, isSet, relativeError, stateOf } from "../ode/adaptive";
import { dragRate, velocityGain } from "../sources/drag";
import { evaluateKernel, mergerRate, prepareKernel } from "./aggregation";
import { moveNodes } from "./motion";
import { SizeVariable } from "./plan";
import { DIRECT_ATTEMPTS, advanceRest, areRegular, finishDirect, startDirect } from "./stepping";
import { SizeWork, UNDERFLOW } from "./work";

/** See `isConditioned`. */
const MOST_AMPLIFIED = 30,
  SMALL_CHANGE = 0.05;

export function readSpray(w: SizeWork, state: Rows): void {
  const p = w.plan;
  for (let i = 0; i < p.nodes; i++) {
    const node = state.after(i * (2 + p.components));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const weight = node.get(0, at),
        volume = node.get(1, at),
        exists = (weight > real(UNDERFLOW)) & (volume > real(UNDERFLOW));
      w.weights.set(i, at, only(exists, weight));
      w.sizes.set(i, at, only(exists, volume / weight));
      for (let c = 0; c < p.components; c++)
        w.velocities.set(c * p.nodes + i, at, only(exists, node.get(2 + c, at) / volume));
    }
  }
  w.measure(p.nodes);
}

/** Into `w.kernel`: the mergers of a pair in unit time and volume. */
function findMergers(w: SizeWork, i: i32, j: i32): void {
  const p = w.plan;
  for (let at: usize = 0; at < ROW; at += STEP) {
    let square = real(0);
    for (let c = 0; c < p.components; c++) {
      const gap = w.velocities.get(c * p.nodes + i, at) - w.velocities.get(c * p.nodes + j, at);
      square += gap * gap;
    }
    w.approach.set(0, at, root(square));
  }
  evaluateKernel(w, i, j);
  for (let at: usize = 0; at < ROW; at += STEP) w.kernel.set(0, at, mergerRate(w, i, j, w.kernel.get(0, at), at));
}

/** Reads a stage, and refuses one with a negative number or volume. */
function startStage(w: SizeWork, state: Rows, s: Rows, stage: StepStage): void {
  const width = 2 + w.plan.components;
  for (let k = 0; stage != StepStage.first && k < w.plan.count; k += width) {
    for (let at: usize = 0; at < ROW; at += STEP)
      insist(s, at, (state.get(k, at) >= real(-UNDERFLOW)) & (state.get(k + 1, at) >= real(-UNDERFLOW)));
  }
  readSpray(w, state);
  w.variables.after(SizeVariable.t).copy(1, s.after(StepRow.now));
  prepareKernel(w);
}

/** A node's momentum may pass through 0, so its error is measured against its volume times the highest speed. */
function sprayError(w: SizeWork, before: Rows, after: Rows, error: Rows, at: usize): Real {
  const p = w.plan,
    width = 2 + p.components;
  let speed = real(0),
    worst = real(0);
  for (let k = 0; k < p.components * p.nodes; k++) speed = larger(speed, magnitude(w.velocities.get(k, at)));
  for (let k = 0; k < p.count; k += width) {
    worst = larger(worst, relativeError(2, before.after(k), after.after(k), error.after(k), at));
    for (let c = 2; c < width; c++)
      worst = larger(worst, errorShare(error.get(k + c, at), speed * after.get(k + 1, at)));
  }
  return worst;
}


@unmanaged
class CoalescenceSystem {
  rates(state: Rows, rates: Rows, s: Rows, stage: StepStage): void {
    const w = changetype<SizeWork>(this),
      n = w.plan.nodes,
      sums = w.spare;
    startStage(w, state, s, stage);
    for (let at: usize = 0; at < ROW; at += STEP) insist(s, at, areRegular(w, at));
    sums.fill(w.plan.count, 0);
    w.losses.fill(n, 0);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        findMergers(w, i, j);
        for (let at: usize = 0; at < ROW; at += STEP) this.addPair(i, j, at);
      }
    }
    for (let at: usize = 0; at < ROW; at += STEP) {
      this.solve(rates, s, at);
      if (stage == StepStage.first) insist(s, at, this.isConditioned(state, rates, at));
    }
  }

  /**
   * Where the nodes have flown apart, a light one would have to stand for the mergers of the heavy ones, and would race
   * off. The system counts as singular if a node changes much within the step, and far faster than any drop collides.
   */
  isConditioned(state: Rows, rates: Rows, at: usize): Mask {
    const w = changetype<SizeWork>(this),
      width = 2 + w.plan.components;
    let frequency = real(0),
      change = real(0);
    for (let i = 0; i < w.plan.nodes; i++) {
      frequency = larger(frequency, w.losses.get(i, at) / w.weights.get(i, at));
      change = larger(
        change,
        relativeError(2, state.after(i * width), state.after(i * width), rates.after(i * width), at),
      );
    }
    return (change <= real(MOST_AMPLIFIED) * frequency) | (change * w.span.get(0, at) <= real(SMALL_CHANGE));
  }

  /** The right side of equation 2.10: the rates of the volume's moments, then those of v^k u for each component. */
  addPair(i: i32, j: i32, at: usize): void {
    const w = changetype<SizeWork>(this),
      n = w.plan.nodes,
      rate = w.kernel.get(0, at);
    const first = w.sizes.get(i, at),
      second = w.sizes.get(j, at);
    w.losses.add(i, at, rate);
    w.losses.add(j, at, rate);
    addPowers(2 * n, rate, first + second, w.spare, at);
    addPowers(2 * n, -rate, first, w.spare, at);
    addPowers(2 * n, -rate, second, w.spare, at);
    for (let c = 0; c < w.plan.components; c++) {
      const sums = w.spare.after((2 + c) * n),
        own = rate * first * w.velocities.get(c * n + i, at),
        other = rate * second * w.velocities.get(c * n + j, at);
      addPowers(n, own + other, first + second, sums, at);
      addPowers(n, -own, first, sums, at);
      addPowers(n, -other, second, sums, at);
    }
  }

  /** d(w v^k u)/dt = v^(k-1) d(w v u)/dt + (k - 1) v^(k-1) u w dv/dt, and w dv/dt is known from the volume's moments. */
  solve(rates: Rows, s: Rows, at: usize): void {
    const w = changetype<SizeWork>(this),
      n = w.plan.nodes,
      width = 2 + w.plan.components,
      volumes = w.spare;
    solveConfluent(n, w.sizes, volumes, at);
    for (let i = 0; i < n; i++) {
      rates.set(i * width, at, volumes.get(2 * i, at));
      rates.set(i * width + 1, at, volumes.get(2 * i + 1, at) + w.sizes.get(i, at) * volumes.get(2 * i, at));
      insist(s, at, finite(rates.get(i * width + 1, at)));
    }
    for (let c = 2; c < width; c++) {
      const sums = w.spare.after(c * n);
      for (let i = 0; i < n; i++) {
        let term = volumes.get(2 * i + 1, at) * w.velocities.get((c - 2) * n + i, at);
        for (let k = 1; k < n; k++) {
          term *= w.sizes.get(i, at);
          sums.add(k, at, real(-k) * term);
        }
      }
      solveVandermonde(n, w.sizes, sums, at);
      for (let i = 0; i < n; i++) rates.set(i * width + c, at, sums.get(i, at));
    }
  }


  @inline error(before: Rows, after: Rows, error: Rows, _s: Rows, at: usize): Real {
    return sprayError(changetype<SizeWork>(this), before, after, error, at);
  }


  @inline accept(_s: Rows): void {}
}

/** Where that system is singular: the node that comes later absorbs the other's drop. It keeps number, volume and momentum. */
@unmanaged
class AbsorptionSystem {
  rates(state: Rows, rates: Rows, s: Rows, stage: StepStage): void {
    const w = changetype<SizeWork>(this),
      p = w.plan,
      width = 2 + p.components;
    startStage(w, state, s, stage);
    rates.fill(p.count, 0);
    for (let i = 0; i < p.nodes; i++) {
      for (let j = 0; j <= i; j++) {
        findMergers(w, i, j);
        for (let at: usize = 0; at < ROW; at += STEP) {
          const rate = w.kernel.get(0, at),
            volume = rate * w.sizes.get(j, at);
          rates.add(j * width, at, -rate);
          for (let c = 1; j < i && c < width; c++) {
            const amount = c == 1 ? volume : volume * w.velocities.get((c - 2) * p.nodes + j, at);
            rates.add(j * width + c, at, -amount);
            rates.add(i * width + c, at, amount);
          }
        }
      }
    }
  }


  @inline error(before: Rows, after: Rows, error: Rows, _s: Rows, at: usize): Real {
    return sprayError(changetype<SizeWork>(this), before, after, error, at);
  }


  @inline accept(_s: Rows): void {}
}

export function coalesceSpray(w: SizeWork): void {
  const p = w.plan;
  stateOf(w.stepper).copy(p.count, w.state);
  startDirect(w);
  integrate(changetype<CoalescenceSystem>(w), p.count, p.tolerance, DIRECT_ATTEMPTS, w.stepper);
  finishDirect(w, stateOf(w.stepper));
  advanceRest(changetype<AbsorptionSystem>(w), w);
}

/** Each node relaxes exactly, at the rate of its own slip and of its mean size over the step. */
function accelerate(w: SizeWork, before: Rows, at: usize): void {
  const p = w.plan,
    dt = w.span.get(0, at);
  let fraction = real(0);
  for (let i = 0; i < p.nodes; i++) fraction += w.weights.get(i, at) * w.volumes.get(i, at);
  for (let i = 0; i < p.nodes; i++) {
    const size = real(0.5 / p.unit) * (before.get(i, at) + w.diameters.get(i, at));
    let square = real(0);
    for (let c = 0; c < p.components; c++) {
      const slip = w.gas.get(c, at) - w.velocities.get(c * p.nodes + i, at);
      square += slip * slip;
    }
    const rate = only(size > real(0), dragRate(p.forces, root(square) * size, fraction) / (size * size)),
      gain = dt * velocityGain(rate * dt);
    for (let c = 0; c < p.components; c++) {
      const slip = w.gas.get(c, at) - w.velocities.get(c * p.nodes + i, at);
      w.velocities.add(c * p.nodes + i, at, gain * (rate * slip + real(p.forces.gravity(c))));
    }
  }
}

/** Evaporation, drag and gravity, which act on each node alone. */
export function moveSpray(w: SizeWork): void {
  const p = w.plan;
  readSpray(w, w.state);
  w.losses.copy(p.nodes, w.diameters);
  w.speeds.copy(p.nodes, w.weights);
  if (p.growth) moveNodes(w);
  for (let at: usize = 0; at < ROW; at += STEP) {
    if (p.forces) accelerate(w, w.losses, at);
    for (let i = 0; i < p.nodes; i++) {
      const node = w.state.after(i * (2 + p.components)),
        moves = isSet(w.span, 0, at) & isSet(w.speeds, i, at),
        volume = p.growth ? w.weights.get(i, at) * w.sizes.get(i, at) : node.get(1, at);
      node.update(0, at, moves, w.weights.get(i, at));
      node.update(1, at, moves, volume);
      for (let c = 0; c < p.components; c++)
        node.update(2 + c, at, moves, only(volume > real(0), volume * w.velocities.get(c * p.nodes + i, at)));
    }
  }
}
