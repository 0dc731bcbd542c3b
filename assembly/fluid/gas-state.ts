// The state of a compressible gas on one side of a face, and its equation of state.
import { magnitude, not, only, real, root } from "lanes";
import { runProgram } from "../expression/program";
import { Doubles, ROW, Rows, STEP } from "../lanes/tile";

// The rows of a state. A density of 0 is vacuum.
export const GAS_DENSITY = 0;
/** The specific internal energy. */
export const GAS_ENERGY = 1;
export const GAS_PRESSURE = 2;
export const GAS_SOUND = 3;
/** The velocity along the face's normal. Up to two components along the face follow it. */
export const GAS_VELOCITY = 4;
export const GAS_ROWS = 7;


@unmanaged
export class EquationOfState {
  gamma: f64;
  /** A program of the density and the energy, or 0 for the ideal gas. */
  pressure: Doubles;
  /** Another, or 0 to differentiate the pressure. */
  sound: Doubles;
}

/** The relative change of density over which the pressure is differentiated: about the root of the round-off. */
const NUDGE = 1e-8;

/** Fills in the pressure and the speed of sound. `work` needs 2 rows and the programs' depth. */
export function applyEquationOfState(law: EquationOfState, state: Rows, work: Rows): void {
  if (!law.pressure) {
    const excess = real(law.gamma - 1),
      gamma = real(law.gamma);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const temperature = excess * state.get(GAS_ENERGY, at);
      state.set(GAS_PRESSURE, at, state.get(GAS_DENSITY, at) * temperature);
      state.set(GAS_SOUND, at, root(gamma * temperature));
    }
    return;
  }
  runProgram(law.pressure, state, 0, work);
  state.after(GAS_PRESSURE).copy(1, work);
  if (!law.sound) {
    differentiate(law, state, work);
    return;
  }
  runProgram(law.sound, state, 0, work);
  state.after(GAS_SOUND).copy(1, work);
}

/** c^2 = dp/d rho along an isentrope, on which de = p d rho / rho^2. It is not a number where the law is unstable. */
function differentiate(law: EquationOfState, state: Rows, nudged: Rows): void {
  const stack = nudged.after(2);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const density = state.get(GAS_DENSITY, at);
    nudged.set(GAS_DENSITY, at, density + real(NUDGE) * density);
    nudged.set(GAS_ENERGY, at, state.get(GAS_ENERGY, at) + (real(NUDGE) * state.get(GAS_PRESSURE, at)) / density);
  }
  runProgram(law.pressure, nudged, 0, stack);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const pressure = state.get(GAS_PRESSURE, at),
      rise = stack.get(0, at) - pressure,
      isRoundOff = magnitude(rise) <= real(1e-15) * magnitude(pressure);
    state.set(GAS_SOUND, at, only(not(isRoundOff), root(rise / (real(NUDGE) * state.get(GAS_DENSITY, at)))));
  }
}
