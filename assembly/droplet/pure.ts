// One droplet of a pure liquid over time: its size, its temperature and its age, which stop when it has shrunk to its last size.
import { Real, lane, only, real } from "lanes";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP } from "../lanes/tile";
import { StepRow, StepStage, insist, integrate, relativeError, stateOf, stepperRows } from "../ode/adaptive";
import { PureFilm, PureRow, areaPerMass, findPureRates, pureHeating } from "../sources/pure-film";

/** The state: the first two of `PureRow`, and the age. */
const AGE = 2,
  SIZE = 3;
const MOST_ATTEMPTS = 1000000;


@unmanaged
export class PureDroplet {
  film: PureFilm;
  /** A value for each of `PureRow`; then the age, and the integrator's next step. */
  values: Doubles;
  lastArea: f64;
  tolerance: f64;
  dt: f64;
  /** Set by the kernel. */
  rows: usize;

  rates(state: Rows, rates: Rows, stepper: Rows, _stage: StepStage): void {
    const rows = changetype<Rows>(this.rows),
      last = real(this.lastArea),
      critical = real(this.film.criticalTemperature);
    rows.copy(2, state);
    findPureRates(this.film, 0, rows);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const area = state.get(PureRow.area, at),
        temperature = state.get(PureRow.temperature, at),
        lives = area > last,
        capacity = real(this.film.liquidCapacity) * rows.get(PureRow.mass, at);
      insist(stepper, at, (area > real(0)) & (temperature > real(0)) & (temperature < critical));
      rates.set(PureRow.area, at, only(lives, -rows.get(PureRow.flow, at) * areaPerMass(rows, at)));
      rates.set(PureRow.temperature, at, only(lives, pureHeating(rows, at) / capacity));
      rates.set(AGE, at, only(lives, real(1)));
    }
  }

  error(before: Rows, after: Rows, error: Rows, _stepper: Rows, at: usize): Real {
    return relativeError(SIZE, before, after, error, at);
  }

  accept(_stepper: Rows): void {}
}

/** One item. The tally counts the integrator's steps, and has a fault if it failed. Scratch: `PureRow`'s rows and a stepper's. */
export function advancePureDroplet(p: PureDroplet, from: i32, to: i32, rows: Rows, tally: Tally): void {
  if (from == to) return;
  const values = p.values,
    stepper = rows.after(PureRow.rows),
    state = stateOf(stepper);
  p.rows = rows.start;
  stepper.fill(stepperRows(SIZE), 0);
  for (let k = 0; k < PureRow.flow; k++) rows.after(k).fill(1, values[k]);
  state.copy(2, rows);
  state.after(AGE).fill(1, values[PureRow.rows]);
  stepper.after(StepRow.step).fill(1, values[PureRow.rows + 1]);
  stepper.after(StepRow.span).fill(1, p.dt);
  integrate<PureDroplet>(p, SIZE, p.tolerance, MOST_ATTEMPTS, stepper);
  if (lane(stepper.get(StepRow.failed, 0), 0) > 0) tally.fault = 0;
  tally.count = lane(stepper.get(StepRow.accepted, 0), 0);
  rows.copy(2, state);
  findPureRates(p.film, 0, rows);
  for (let k = 0; k < PureRow.rows; k++) values[k] = rows.cell(0)[k];
  values[PureRow.rows] = state.cell(0)[AGE];
  values[PureRow.rows + 1] = stepper.cell(0)[StepRow.step];
}
