// The real species. Delumping (Singer 2016, equations 30 to 38) integrates the discrete model's linear equation
//
//     dx_i/dt = A x_far,i - lambda_i x_i,     lambda_i = A [(1 + B) K_i - B],
//
// with A, B and the surface temperature of a moment method. Over a step, with h = dt times the mean lambda_i,
// x <- x e^-h + dt (mean of A x_far) (1 - e^-h)/h. The paper's trapezoid tends to the wrong limit for volatile species.
import { Mask, Real, equal, only, pick, real } from "lanes";
import { expm1 } from "../lanes/exponential";
import { ROW, Rows, STEP, TILE } from "../lanes/tile";
import { readSets, writeSets } from "../moments/batch";
import { DropletFilm, DropletPlan, DropletRow, DropletStatus } from "./plan";
import { DropletWork, openDroplets } from "./work";

/** A fraction below this is left as it is, so that it never becomes subnormal and slow. */
export const TRACE = 1e-100;

/** Takes the species over a step that ends with these values. A step of length 0 starts a run of steps. */
export function delump(
  w: DropletWork,
  at: usize,
  mask: Mask,
  dt: Real,
  transfer: Real,
  spalding: Real,
  surface: Real,
): void {
  const p = w.plan,
    losses = w.losses.after(1),
    factor = w.pressureFactor(at) * transfer * (real(1) + spalding),
    coldness = real(1) / surface,
    shrinking = transfer * spalding;
  const half = real(0.5) * dt,
    moves = mask & (dt > real(0)),
    earlier = half * w.losses.get(0, at),
    later = half * transfer;
  for (let i = 0; i < p.species; i++) {
    const loss = w.volatility(i, factor, coldness) - shrinking,
      h = only(moves, half * (losses.get(i, at) + loss)),
      change = expm1(-h),
      fraction = w.species.get(i, at);
    const gain = p.hasTrapezoid
      ? earlier * (real(1) + change) + later
      : (earlier + later) * pick(equal(h, real(0)), real(1), -change / h);
    w.species.update(
      i,
      at,
      moves,
      fraction + only(fraction > real(TRACE), fraction * change) + gain * w.vapours.get(i, at),
    );
    losses.update(i, at, mask, loss);
  }
  w.losses.update(0, at, mask, transfer);
}


@unmanaged
export class DropletTables {
  plan: DropletPlan;
  /** Tables with a line of species for each droplet. */
  fractions: usize;
  flows: usize;
  moles: usize;
}

/** Delumps the first droplet over the plan's records. */
export function delumpRecords(p: DropletTables, _from: i32, _to: i32, scratch: Rows): void {
  const w = openDroplets(p.plan, scratch);
  w.choose(0);
  const isFirst = w.droplet.get(DropletRow.status, 0) > real(DropletStatus.empty);
  for (let k = 0; k < <i32>p.plan.records[0]; k++) {
    const record = p.plan.records.after(1 + 4 * k);
    delump(w, 0, isFirst, real(record[0]), real(record[1]), real(record[2]), real(record[3]));
  }
}

/** Takes the far field's vapours from the table `fractions`. */
export function spreadDropletVapour(p: DropletTables, from: i32, to: i32, scratch: Rows): void {
  const w = openDroplets(p.plan, scratch),
    count = p.plan.species;
  for (let tile = from; tile < to; tile++) {
    w.choose(tile);
    readSets(count, p.fractions + <usize>(tile * TILE * count) * 8, count, w.vapours);
  }
}

/** The normalized fractions (equation 35), the flows n_i = 2 pi R F [(1 + B) K_i x_i - x_far,i] (7), and the moles. */
export function readDropletSpecies(p: DropletTables, from: i32, to: i32, scratch: Rows): void {
  const w = openDroplets(p.plan, scratch),
    count = p.plan.species,
    fractions = w.take(count),
    flows = w.take(count),
    moles = w.take(count);
  for (let tile = from; tile < to; tile++) {
    w.choose(tile);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const status = w.droplet.get(DropletRow.status, at),
        exists = status > real(DropletStatus.empty),
        radius = w.shown.get(DropletFilm.radius, at);
      const factor = w.pressureFactor(at) * (real(1) + w.shown.get(DropletFilm.spalding, at)),
        coldness = real(1) / w.shown.get(DropletFilm.surfaceTemperature, at),
        reach = real(2 * Math.PI) * radius * w.shown.get(DropletFilm.conductance, at),
        liquid = real((4 * Math.PI) / 3) * radius * radius * radius * w.shown.get(DropletFilm.liquidConcentration, at);
      let sum = real(0);
      for (let i = 0; i < count; i++) sum += w.species.get(i, at);
      for (let i = 0; i < count; i++) {
        const fraction = only(exists, w.species.get(i, at) / sum),
          flow = reach * (w.volatility(i, factor, coldness) * fraction - w.vapours.get(i, at));
        fractions.set(i, at, fraction);
        flows.set(i, at, only(equal(status, real(DropletStatus.ok)), flow));
        moles.set(i, at, liquid * fraction);
      }
    }
    const offset = <usize>(tile * TILE * count) * 8;
    writeSets(count, p.fractions + offset, count, fractions);
    writeSets(count, p.flows + offset, count, flows);
    writeSets(count, p.moles + offset, count, moles);
  }
}
