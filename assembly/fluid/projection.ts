// The pressure step of the gas in staggered.ts: q = q* - span alpha grad p, with p such that d alpha/dt + div q = 0.
// Here p is the pressure over the density, and `span` the time for which it acts.
import { Real, larger, magnitude, only, real } from "lanes";
import { Tally } from "../lanes/tally";
import { Rows, STEP } from "../lanes/tile";
import { Staggered, between } from "./staggered";


@unmanaged
export class GasProjection {
  mesh: Staggered;
  flux: usize;
  /** alpha at the start and at the end of the step. */
  earlier: usize;
  voidage: usize;
  dt: f64;
  span: f64;
  /** For each axis: the faces' conductances in a clear gas, and the present ones. */
  openings: usize;
  conductances: usize;
  source: usize;
  pressure: usize;
}

export function openGasFaces(p: GasProjection, from: i32, to: i32): void {
  const g = p.mesh,
    start = g.place(from),
    end = g.place(to),
    voidage = p.voidage;
  for (let axis = 0; axis < g.dimensions; axis++) {
    const openings = g.of(p.openings, axis),
      conductances = g.of(p.conductances, axis),
      step = <usize>g.steps[axis];
    for (let at = start; at < end; at += STEP)
      store<Real>(conductances + at, load<Real>(openings + at) * between(voidage + at, step));
  }
}

/** The right side of the pressure equation. The tally's highest is the size of its largest term. */
export function findPressureSource(p: GasProjection, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const g = p.mesh,
    perStep = real(1 / p.dt),
    factor = real(-1 / p.span);
  let largest = real(0);
  for (let at = g.place(from); at < g.place(to); at += STEP) {
    const inside = load<Real>(g.inside + at) > real(0);
    let excess = (load<Real>(p.voidage + at) - load<Real>(p.earlier + at)) * perStep,
      size = magnitude(excess);
    for (let axis = 0; axis < g.dimensions; axis++) {
      const face = g.of(p.flux, axis) + at,
        inverse = real(g.inverses[axis]);
      const low = load<Real>(face),
        high = load<Real>(face + <usize>g.steps[axis]);
      excess += (high - low) * inverse;
      size = larger(size, larger(magnitude(low), magnitude(high)) * inverse);
    }
    store<Real>(p.source + at, only(inside, factor * excess));
    largest = larger(largest, only(inside, -factor * size));
  }
  tally.raise(largest);
}

export function pushByPressure(p: GasProjection, from: i32, to: i32): void {
  const g = p.mesh,
    start = g.place(from),
    end = g.place(to),
    pressure = p.pressure;
  for (let axis = 0; axis < g.dimensions; axis++) {
    const flux = g.of(p.flux, axis),
      conductances = g.of(p.conductances, axis),
      step = <usize>g.steps[axis];
    const factor = real(p.span / g.inverses[axis]);
    for (let at = start; at < end; at += STEP) {
      const drop = load<Real>(pressure + at - step) - load<Real>(pressure + at);
      store<Real>(flux + at, load<Real>(flux + at) + factor * load<Real>(conductances + at) * drop);
    }
  }
}
