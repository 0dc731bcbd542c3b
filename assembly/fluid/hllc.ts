// HLLC (Toro, Spruce and Speares 1994) that gives the state on the face instead of a flux, because a gas among
// particles needs the face's pressure and velocity apart.
import { Mask, larger, pick, real, root, smaller } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Gas, GasMixture, findGasEnergy } from "./mixture";

// Between its two passes the solver keeps these in rows of `left` that it has no other use for.
const WAVE = Gas.VISCOSITY,
  CONTACT = Gas.CONDUCTIVITY;

/**
 * Thornber et al. (2008): upwinding damps a jump in velocity at the speed of sound, which swamps slow flow. So the
 * jump is scaled by z = min(1, max(M_L, M_R)).
 */
export function correctForLowMach(left: Rows, right: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const l = left.from(at),
      r = right.from(at);
    const uL = l.get(Gas.VELOCITY, 0),
      vL = l.get(Gas.VELOCITY + 1, 0),
      uR = r.get(Gas.VELOCITY, 0),
      vR = r.get(Gas.VELOCITY + 1, 0);
    const machL = (uL * uL + vL * vL) / l.get(Gas.SOUND_SQUARED, 0),
      machR = (uR * uR + vR * vR) / r.get(Gas.SOUND_SQUARED, 0),
      cut = real(0.5) - real(0.5) * root(smaller(larger(machL, machR), real(1)));
    l.set(Gas.VELOCITY, 0, uL + cut * (uR - uL));
    r.set(Gas.VELOCITY, 0, uR - cut * (uR - uL));
    l.set(Gas.VELOCITY + 1, 0, vL + cut * (vR - vL));
    r.set(Gas.VELOCITY + 1, 0, vR - cut * (vR - vL));
  }
}


@inline function choose(row: i32, fromLeft: Mask, l: Rows, r: Rows): void {
  l.set(row, 0, pick(fromLeft, l.get(row, 0), r.get(row, 0)));
}

/**
 * Turns `left` into the face's density, pressure, velocity and mass fractions, with the total energy in the row of the
 * internal one. The outer speeds are Davis's. On the upwind side K, with the mass flux j = rho_K (S_K - u_K):
 *
 *     rho = j/(S_K - S*),     p = p_K + j (S* - u_K),     E = E_K + (S* - u_K)(S* + p_K/j).
 */
export function solveHllc(mixture: GasMixture, axis: i32, left: Rows, right: Rows): void {
  const normal = Gas.VELOCITY + axis,
    species = mixture.count > 1 ? mixture.count : 0;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const l = left.from(at),
      r = right.from(at);
    const uL = l.get(normal, 0),
      uR = r.get(normal, 0),
      cL = root(l.get(Gas.SOUND_SQUARED, 0)),
      cR = root(r.get(Gas.SOUND_SQUARED, 0));
    const slowest = smaller(uL - cL, uR - cR),
      fastest = larger(uL + cL, uR + cR),
      jL = l.get(Gas.DENSITY, 0) * (slowest - uL),
      jR = r.get(Gas.DENSITY, 0) * (fastest - uR);
    const contact = (r.get(Gas.PRESSURE, 0) - l.get(Gas.PRESSURE, 0) + (jL * uL - jR * uR)) / (jL - jR),
      fromLeft = (slowest >= real(0)) | ((contact >= real(0)) & (fastest > real(0))),
      subsonic = (slowest < real(0)) & (fastest > real(0));
    l.set(WAVE, 0, pick(fromLeft, slowest, fastest));
    l.set(CONTACT, 0, pick(subsonic, contact, pick(fromLeft, uL, uR)));
    choose(Gas.DENSITY, fromLeft, l, r);
    choose(Gas.PRESSURE, fromLeft, l, r);
    choose(Gas.TEMPERATURE, fromLeft, l, r);
    choose(Gas.VELOCITY, fromLeft, l, r);
    choose(Gas.VELOCITY + 1, fromLeft, l, r);
    for (let k = 0; k < species; k++) choose(Gas.SPECIES + k, fromLeft, l, r);
  }
  // Only the upwind side's energy is needed, and it is the dear part of the gas law.
  findGasEnergy(mixture, left);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const l = left.from(at),
      u = l.get(Gas.VELOCITY, 0),
      v = l.get(Gas.VELOCITY + 1, 0);
    const wave = l.get(WAVE, 0),
      contact = l.get(CONTACT, 0),
      density = l.get(Gas.DENSITY, 0),
      pressure = l.get(Gas.PRESSURE, 0),
      jump = contact - l.get(normal, 0),
      flux = density * (wave - l.get(normal, 0));
    const energy = l.get(Gas.ENERGY, 0) + real(0.5) * (u * u + v * v);
    l.set(Gas.ENERGY, 0, energy + jump * (contact + pressure / flux));
    l.set(Gas.DENSITY, 0, density + (density * jump) / (wave - contact));
    l.set(Gas.PRESSURE, 0, pressure + flux * jump);
    l.set(normal, 0, contact);
  }
}
