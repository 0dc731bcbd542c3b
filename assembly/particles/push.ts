// Moves particles under drag and gravity: exactly, for a gas and a drag rate that are frozen at the middle of the step.
import { Real, larger, magnitude, not, only, real, root, smaller } from "lanes";
import { runProgram } from "../expression/program";
import { finite } from "../lanes/exact";
import { Tally } from "../lanes/tally";
import { Doubles, Integers, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Forces, dragRate, positionGain, velocityGain } from "../sources/drag";
import { gatherField } from "./cells";
import { Box, Particle, Store } from "./store";

/** The kinetic solver's own array: the share of the coming step that has passed when a new particle enters. */
export const DELAY = Particle.arrays;


@unmanaged
export class Push {
  store: Store;
  box: Box;
  components: i32;
  /** Or 0. */
  forces: Forces;
  /** For each component of the gas velocity: its program over the coordinates, or 0 to gather it from `forces.gas`. */
  programs: Integers;
  /** The particles' volume fraction in the cells, or 0. */
  fraction: Doubles;
  /** The middle of the step. */
  time: f64;
  dt: f64;
  /** Takes the positions and velocities, so that a step that fails leaves the store as it was. */
  moved: usize;
}

// Rows of scratch, after the six of the positions and velocities.
const SPAN = 6,
  MIDDLE = 7,
  GAS = 10,
  FRACTION = 13,
  STACK = 14;

/** Particles that are not finite are blamed. Scratch: 18 rows and the programs' depth. */
export function push(p: Push, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const store = p.store,
    dimensions = p.box.dimensions;
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    const velocity = scratch.after(Particle.u),
      delay = rowAt(changetype<usize>(store.array(DELAY)) + tile);
    const weight = rowAt(changetype<usize>(store.array(Particle.weight)) + tile);
    scratch.read(dimensions, store.data + tile, store.stride);
    velocity.read(p.components, changetype<usize>(store.array(Particle.u)) + tile, store.stride);
    for (let at: usize = 0; at < ROW; at += STEP)
      scratch.set(SPAN, at, only(weight.get(0, at) > real(0), real(p.dt) * (real(1) - delay.get(0, at))));
    if (p.forces) accelerate(p, scratch);
    else
      for (let axis = 0; axis < dimensions; axis++)
        for (let at: usize = 0; at < ROW; at += STEP)
          scratch.add(axis, at, scratch.get(SPAN, at) * velocity.get(axis, at));

    for (let at: usize = 0; at < ROW; at += STEP) {
      let sum = scratch.get(0, at);
      for (let i = 0; i < p.components; i++) sum += velocity.get(i, at);
      tally.blame(not(finite(sum)), tile + at);
    }
    scratch.write(dimensions, p.moved + tile, store.stride);
    velocity.write(p.components, p.moved + <usize>Particle.u * store.stride + tile, store.stride);
  }
}

function accelerate(p: Push, rows: Rows): void {
  const forces = p.forces,
    dimensions = p.box.dimensions,
    stack = rows.after(STACK),
    velocity = rows.after(Particle.u),
    gas = rows.after(GAS);
  // The gas is taken inside the mesh, because an expression such as sqrt(x) has no value beyond it.
  for (let axis = 0; axis < dimensions; axis++) {
    const low = real(p.box.low(axis)),
      high = real(p.box.high(axis));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const middle = rows.get(axis, at) + real(0.5) * rows.get(SPAN, at) * velocity.get(axis, at);
      rows.set(MIDDLE + axis, at, smaller(larger(middle, low), high));
    }
  }
  for (let i = 0; i < p.components; i++) {
    if (p.programs[i]) runProgram(changetype<Doubles>(p.programs[i]), rows.after(MIDDLE), p.time, stack);
    else gatherField(p.box, changetype<Doubles>(forces.gas + <usize>i * p.box.stride), rows.after(MIDDLE), stack);
    for (let at: usize = 0; at < ROW; at += STEP) gas.set(i, at, only(rows.get(SPAN, at) > real(0), stack.get(0, at)));
  }
  if (p.fraction) gatherField(p.box, p.fraction, rows.after(MIDDLE), rows.after(FRACTION));

  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = rows.from(at),
      span = own.get(SPAN, 0);
    let rate = real(forces.rate);
    if (!forces.isLinear) {
      rate = dragRate(forces, slipAfter(p, own, real(0), real(0)), own.get(FRACTION, 0));
      const half = real(0.5) * span;
      rate = dragRate(forces, slipAfter(p, own, rate, half * velocityGain(rate * half)), own.get(FRACTION, 0));
    }
    const h = rate * span,
      gain = velocityGain(h),
      reach = span * span * positionGain(h, gain);
    for (let i = 0; i < p.components; i++) {
      const u = own.get(Particle.u + i, 0),
        acceleration = rate * (own.get(GAS + i, 0) - u) + real(forces.gravity(i));
      if (i < dimensions) own.add(i, 0, u * span + acceleration * reach);
      own.set(Particle.u + i, 0, u + acceleration * span * gain);
    }
  }
}

/** The speed of the slip once the acceleration at this rate has acted for `time`. */
function slipAfter(p: Push, own: Rows, rate: Real, time: Real): Real {
  let square = real(0);
  for (let i = 0; i < p.components; i++) {
    const before = own.get(GAS + i, 0) - own.get(Particle.u + i, 0),
      slip = before - (rate * before + real(p.forces.gravity(i))) * time;
    square += slip * slip;
  }
  return root(square);
}

/**
 * Takes over what `push` has made, if `moved` is not 0. The tally's highest is the most cells that a particle crosses
 * along an axis in unit time, and its lowest minus the largest speed along one.
 */
export function settle(p: Push, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const store = p.store,
    start = <usize>from * ROW,
    bytes = <usize>(to - from) * ROW;
  for (let k = 0; p.moved && k < Particle.u + p.components; k++) {
    const place = <usize>k * store.stride + start;
    if (k < p.box.dimensions || k >= Particle.u) memory.copy(store.data + place, p.moved + place, bytes);
  }
  memory.fill(changetype<usize>(store.array(DELAY)) + start, 0, bytes);
  for (let axis = 0; axis < p.box.dimensions; axis++) {
    const velocity = rowAt(changetype<usize>(store.array(Particle.u + axis)));
    let speed = real(0);
    for (let at = start; at < start + bytes; at += STEP) speed = larger(speed, magnitude(velocity.get(0, at)));
    tally.raise(speed / real(p.box.spacing(axis)));
    tally.lower(-speed);
  }
}
