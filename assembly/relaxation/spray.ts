// A spray as a gas that may have no pressure (Boileau et al. 2010). With C velocity components its arrays are:
//   conserved:  density, C momenta, total energy
//   primitive:  density (0 in vacuum), C velocities, specific internal energy, and Y: 1 under pressure, else 0
//   fluxes:     those of the conserved ones through each cell's low face, and 1 if either side of it has pressure
import { Real, any, larger, not, only, real } from "lanes";
import {
  EquationOfState,
  GAS_DENSITY,
  GAS_ENERGY,
  GAS_PRESSURE,
  GAS_ROWS,
  GAS_SOUND,
  GAS_VELOCITY,
  applyEquationOfState,
} from "../fluid/gas-state";
import { suliciuFlux } from "../fluid/suliciu";
import { finite } from "../lanes/exact";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";

export enum RelaxationMode {
  pgd,
  ggd,
  hybrid,
}

/** Rows that hold any of the three kinds of array. */
export const CELL_ROWS = 6;


@unmanaged
export class RelaxedSpray extends EquationOfState {
  mode: i32;
  components: i32;
  /** c_min, and e_min, at which an ideal gas has that speed of sound. */
  leastSound: f64;
  leastEnergy: f64;
  /** Cells up to this density emit nothing. */
  vacuum: f64;
  /** Cells below this density keep no more than this internal energy. */
  thinDensity: f64;
  thinEnergy: f64;


  @inline get energyRow(): i32 {
    return this.components + 1;
  }


  @inline get warmRow(): i32 {
    return this.components + 2;
  }
}

/** The row of a state, or of its flux, that goes with the conserved or primitive array `k` at a face across `axis`. */
@inline export function stateRow(k: i32, components: i32, axis: i32): i32 {
  if (k == 0) return GAS_DENSITY;
  if (k > components) return GAS_ENERGY;
  return GAS_VELOCITY + (k - 1 == axis ? 0 : k - 1 < axis ? k : k - 1);
}


@inline export function isPositiveAnywhere(row: Rows): bool {
  let highest = row.get(0, 0);
  for (let at = STEP; at < ROW; at += STEP) highest = larger(highest, row.get(0, at));
  return any(highest > real(0));
}

/** Writes the density and the velocities of the cells at `at`, and returns their kinetic energy in unit volume. */
@inline export function splitMotion(components: i32, density: Real, inverse: Real, cells: Rows, primitive: Rows): Real {
  let twice = real(0);
  primitive.set(0, 0, density);
  for (let k = 1; k <= components; k++) {
    const velocity = cells.get(k, 0) * inverse;
    primitive.set(k, 0, velocity);
    twice += cells.get(k, 0) * velocity;
  }
  return real(0.5) * twice;
}

/** The primitive rows of conserved ones, but for Y. */
export function toPrimitive(spray: RelaxedSpray, cells: Rows, primitive: Rows): void {
  const components = spray.components,
    vacuum = real(spray.vacuum),
    warmth = real(spray.mode == RelaxationMode.pgd ? 0 : 1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const density = cells.get(0, at),
      occupied = density > vacuum,
      inverse = only(occupied, real(1) / density),
      kinetic = splitMotion(components, only(occupied, density), inverse, cells.from(at), primitive.from(at));
    primitive.set(components + 1, at, warmth * larger((cells.get(components + 1, at) - kinetic) * inverse, real(0)));
  }
}

/** The pressure and speed of sound of primitive rows, into a state. `work` is that of the equation of state. */
export function stateOf(spray: RelaxedSpray, primitive: Rows, state: Rows, work: Rows): void {
  state.after(GAS_DENSITY).copy(1, primitive);
  state.after(GAS_ENERGY).copy(1, primitive.after(spray.energyRow));
  applyEquationOfState(spray, state, work);
}

/**
 * Sets Y. A hybrid cell has pressure where sound is at least as fast as c_min, which in an ideal gas is e >= e_min.
 * Cells where the user's law has no answer are counted, and blamed from the place `offset` on.
 * `work` needs a state's rows and those of the equation of state.
 */
export function markPressure(spray: RelaxedSpray, primitive: Rows, work: Rows, offset: usize, tally: Tally): void {
  const warm = primitive.after(spray.warmRow),
    isHybrid = spray.mode == RelaxationMode.hybrid;
  if (spray.mode == RelaxationMode.pgd) {
    warm.fill(1, 0);
    return;
  }
  let measure = primitive.after(spray.energyRow),
    least = spray.leastEnergy;
  if (spray.pressure) {
    stateOf(spray, primitive, work, work.after(GAS_ROWS));
    measure = work.after(GAS_SOUND);
    least = spray.leastSound;
    for (let at: usize = 0; at < ROW; at += STEP) {
      const isSound = finite(work.get(GAS_PRESSURE, at) + measure.get(0, at)) & (measure.get(0, at) >= real(0)),
        fails = (primitive.get(0, at) > real(0)) & not(isSound);
      tally.blame(fails, offset + at);
      tally.count += countOf(only(fails, real(1)));
    }
  }
  const threshold = real(isHybrid ? least : 0);
  for (let at: usize = 0; at < ROW; at += STEP)
    warm.set(0, at, only((primitive.get(0, at) > real(0)) & (measure.get(0, at) >= threshold), real(1)));
}

/**
 * Gives a state its pressure at the faces where `warm` is 1, with e raised to e_min in the hybrid mode, and none at the
 * others. The paper raises e cell by cell, so that two cells may see different fluxes through their common face.
 */
export function closeState(spray: RelaxedSpray, warm: Rows, state: Rows, work: Rows): void {
  if (!isPositiveAnywhere(warm)) {
    state.after(GAS_ENERGY).fill(3, 0);
    return;
  }
  const floor = real(spray.mode == RelaxationMode.hybrid ? spray.leastEnergy : 0);
  for (let at: usize = 0; at < ROW; at += STEP)
    state.set(GAS_ENERGY, at, warm.get(0, at) * larger(state.get(GAS_ENERGY, at), floor));
  applyEquationOfState(spray, state, work);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const presses = warm.get(0, at) * state.get(GAS_DENSITY, at) > real(0);
    state.set(GAS_PRESSURE, at, only(presses, state.get(GAS_PRESSURE, at)));
    state.set(GAS_SOUND, at, only(presses, state.get(GAS_SOUND, at)));
  }
}


@inline export function solveFaces(spray: RelaxedSpray, left: Rows, right: Rows, flux: Rows): void {
  suliciuFlux((spray.gamma + 1) / 2, spray.leastSound, spray.components, left, right, flux);
}

/** What the kernels over the mesh share. */
@unmanaged
export class RelaxationPass {
  spray: RelaxedSpray;
  primitives: usize;
  inside: usize;
  stride: usize;
}
