// Both phases' Riemann problems on a tile of faces.
import { real } from "lanes";
import { correctForLowMach, solveHllc } from "../fluid/hllc";
import { Gas, gasFromPressure, normalizeSpecies, startGas } from "../fluid/mixture";
import { ROW, Rows, STEP } from "../lanes/tile";
import { musclEdge } from "../transport/fifth-order";
import { DustFace, Face, dustOf } from "./face";
import { findDustFluxes } from "./granular-flux";
import { DustyFlow, MOMENTUM, PARTIAL_DENSITY, TOTAL_ENERGY, holdsAny } from "./model";

/** The first rows of `work` must stay as this leaves them from one call of `findFluxes` to the next. */
export const KEPT_ROWS = 2 * Gas.ROWS + 1;

export function startFluxes(work: Rows): void {
  startGas(work);
  startGas(work.after(Gas.ROWS));
  work.after(2 * Gas.ROWS).fill(1, 0);
}

function findGasEdge(flow: DustyFlow, offset: usize, step: isize, gas: Rows): void {
  const layout = flow.layout;
  musclEdge(flow.array(layout.pressure, offset).start, step, gas.after(Gas.PRESSURE));
  musclEdge(flow.array(layout.temperature, offset).start, step, gas.after(Gas.TEMPERATURE));
  musclEdge(flow.velocity(0, -1, offset).start, step, gas.after(Gas.VELOCITY));
  if (flow.dimensions == 1) gas.after(Gas.VELOCITY + 1).fill(1, 0);
  else musclEdge(flow.velocity(1, -1, offset).start, step, gas.after(Gas.VELOCITY + 1));
  if (flow.gas.count > 1) {
    for (let k = 0; k < flow.gas.count; k++)
      musclEdge(flow.array(layout.species + k, offset).start, step, gas.after(Gas.SPECIES + k));
    normalizeSpecies(flow.gas, gas, gas.after(Gas.DENSITY));
  }
  gasFromPressure(flow.gas, gas);
}

/**
 * For the lower faces along `axis` of the cells at `offset`, whose neighbours lie `step` bytes before them. The gas's
 * fluxes are alpha_g rho u (u, E + p/rho, Y): its pressure acts through its gradient, or a jump in alpha_g would stir it.
 */
export function findFluxes(flow: DustyFlow, axis: i32, offset: usize, step: isize, face: Rows, work: Rows): void {
  const gas = work,
    upper = gas.after(Gas.ROWS),
    fractions = flow.array(flow.layout.fraction, offset);
  const dusty = holdsAny(fractions) || holdsAny(fractions.from(-step));
  face.cell(0)[Face.DUSTY] = dusty ? 1 : 0;
  if (dusty) findDustFluxes(flow, axis, offset, step, face, work.after(KEPT_ROWS));

  findGasEdge(flow, offset - step, step, gas);
  findGasEdge(flow, offset, -step, upper);
  correctForLowMach(gas, upper);
  solveHllc(flow.gas, axis, gas, upper);
  const count = flow.gas.count,
    blocked = dusty ? dustOf(flow, face).after(DustFace.FRACTION) : work.after(2 * Gas.ROWS);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = gas.from(at),
      out = face.from(at),
      fluxes = out.after(Face.FLUXES);
    const u = g.get(Gas.VELOCITY, 0),
      v = g.get(Gas.VELOCITY + 1, 0),
      volume = (real(1) - blocked.get(0, at)) * g.get(Gas.VELOCITY + axis, 0),
      mass = volume * g.get(Gas.DENSITY, 0);
    out.set(Face.PRESSURE, 0, g.get(Gas.PRESSURE, 0));
    out.set(Face.DENSITY, 0, g.get(Gas.DENSITY, 0));
    out.set(Face.VELOCITY, 0, u);
    out.set(Face.VELOCITY + 1, 0, v);
    fluxes.set(MOMENTUM, 0, mass * u);
    fluxes.set(MOMENTUM + 1, 0, mass * v);
    fluxes.set(TOTAL_ENERGY, 0, mass * g.get(Gas.ENERGY, 0) + volume * g.get(Gas.PRESSURE, 0));
    for (let k = 0; k < count; k++) fluxes.set(PARTIAL_DENSITY + k, 0, mass * g.get(Gas.SPECIES + k, 0));
  }
}
