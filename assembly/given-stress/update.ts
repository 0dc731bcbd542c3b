// A step of the finite volumes: relax to the given stress, find the fluxes, and update with the sources.
import { Real, any, larger, magnitude, not, only, pick, real, root, smaller } from "lanes";
import { finite } from "../lanes/exact";
import { exp, log } from "../lanes/exponential";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, TILE } from "../lanes/tile";
import { dragRate, velocityGain } from "../sources/drag";
import { numberItems, uniformRows } from "../stochastic/draws";
import { LangevinDraw, tensorEntry } from "../turbulent/cloud";
import { StressedFan, linearizedFan, relaxationFan, shearFlux } from "./fans";
import { StressedCell, StressedFlux, StressedGas, StressedState } from "./gas";


@inline export function densityPower(density: Real, exponent: f64): Real {
  return exponent == 0 ? real(1) : exponent == 2 ? density * density : exp(real(exponent) * log(density));
}

/** The cells' velocities, and the stress that they relax to (equation 2.3.6). Scratch: 6 rows. */
export function relaxStressedGas(p: StressedGas, from: i32, to: i32, scratch: Rows): void {
  const components = p.components,
    cells = p.cells,
    least = real(p.leastStress);
  for (let tile = p.firstTile + from; tile < p.firstTile + to; tile++) {
    if (p.noise) {
      numberItems(tile * TILE, scratch);
      uniformRows(p.seed, scratch, p.step, LangevinDraw.step, scratch.after(1));
    }
    for (let own: usize = 0, at = <usize>tile * ROW; own < ROW; own += STEP, at += STEP) {
      const density = larger(p.of(p.state, StressedState.density, at), real(p.leastDensity)),
        inverse = real(1) / density;
      let factor = densityPower(density, p.exponent);
      if (p.noise) factor *= real(1) + p.of(p.noise, 0, at) * (real(0.5) - scratch.get(1, own));
      p.put(cells, StressedCell.density, at, density);
      for (let i = 0; i < components; i++) {
        p.put(cells, StressedCell.velocityX + i, at, p.of(p.state, StressedState.momentumX + i, at) * inverse);
        p.put(cells, StressedCell.xx + i, at, larger(factor * p.of(p.tensor, i, at), least));
        for (let j = 0; j < i; j++)
          p.put(cells, StressedCell.xx + tensorEntry(i, j), at, factor * p.of(p.tensor, tensorEntry(i, j), at));
      }
    }
  }
}

/** The tally's highest is the most cells that a wave crosses in a second. Scratch: the rows of a `StressedFan`. */
export function findStressedFluxes(p: StressedGas, from: i32, to: i32, fan: Rows, tally: Tally): void {
  const cells = p.cells,
    stride = p.stride;
  for (let tile = <usize>(p.firstTile + from) * ROW; tile < <usize>(p.firstTile + to) * ROW; tile += ROW) {
    for (let axis = 0; axis < p.dimensions; axis++) {
      const back = <usize>p.steps[axis] * 8,
        fluxes = p.fluxesAlong(axis),
        scale = real(1 / p.spacing[axis]);
      for (let side = 0; side < 2; side++) {
        const first = cells + tile - (side ? 0 : back),
          rows = fan.after(side ? StressedFan.rightDensity : StressedFan.leftDensity);
        rows.read(2, first, <usize>(StressedCell.velocityX + axis) * stride);
        rows.after(2).read(1, first + <usize>(StressedCell.xx + axis) * stride, 0);
      }
      solveFans(p, fan);
      for (let own: usize = 0, at = tile; own < ROW; own += STEP, at += STEP) {
        const f = fan.from(own),
          isFace = p.of(p.inside, 0, at) + p.of(p.inside, 0, at - back) > real(0),
          spread = f.get(StressedFan.leftDensity, 0) - f.get(StressedFan.rightDensity, 0);
        tally.raiseAt(only(isFace, f.get(StressedFan.fastest, 0) * scale), <i32>(at / 8));
        p.put(fluxes, StressedState.density, at, f.get(StressedFan.mass, 0) + f.get(StressedFan.viscosity, 0) * spread);
        p.put(fluxes, StressedState.momentumX + axis, at, f.get(StressedFan.momentum, 0));
      }
      for (let i = 0; i < p.components; i++) {
        if (i == axis) continue;
        const along = cells + <usize>(StressedCell.velocityX + i) * stride,
          shear = cells + <usize>(StressedCell.xx + tensorEntry(i, axis)) * stride,
          flux = fluxes + <usize>(StressedState.momentumX + i) * stride;
        for (let own: usize = 0, at = tile; own < ROW; own += STEP, at += STEP) {
          const vLeft = load<Real>(along + at - back),
            rLeft = load<Real>(shear + at - back);
          store<Real>(
            flux + at,
            shearFlux(fan.from(own), vLeft, load<Real>(along + at), rLeft, load<Real>(shear + at)),
          );
        }
      }
    }
  }
}

function solveFans(p: StressedGas, fan: Rows): void {
  const rule = p.flux;
  if (rule == StressedFlux.vfroe)
    for (let at: usize = 0; at < ROW; at += STEP) linearizedFan(p.fixesEntropy, fan.from(at));
  else for (let at: usize = 0; at < ROW; at += STEP) relaxationFan(rule, p.fixesEntropy, fan.from(at));
}

/**
 * The unsplit update (equation 3.4.1), then the sources (2.1.3). A cell that falls below the floor keeps its velocity, and is
 * counted in the tally's repairs. One with a negative or no number is a fault. Scratch: 4 rows.
 */
export function updateStressedGas(p: StressedGas, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const components = p.components,
    state = p.state,
    floor = real(p.leastDensity),
    zero = real(0);
  let floored = zero;
  for (let tile = <usize>(p.firstTile + from) * ROW; tile < <usize>(p.firstTile + to) * ROW; tile += ROW) {
    scratch.read(1 + components, state + tile, p.stride);
    for (let axis = 0; axis < p.dimensions; axis++) {
      const ratio = real(p.dt / p.spacing[axis]),
        ahead = <usize>p.steps[axis] * 8;
      for (let k = 0; k <= components; k++) {
        const flux = p.fluxesAlong(axis) + <usize>k * p.stride + tile,
          row = scratch.after(k);
        for (let at: usize = 0; at < ROW; at += STEP)
          row.add(0, at, ratio * (load<Real>(flux + at) - load<Real>(flux + at + ahead)));
      }
    }
    for (let own: usize = 0, at = tile; own < ROW; own += STEP, at += STEP) {
      const inside = p.of(p.inside, 0, at) > zero,
        next = scratch.from(own),
        density = next.get(StressedState.density, 0),
        isThin = inside & (density < floor);
      let size = density;
      addSources(p, at, next);
      if (any(isThin)) {
        floored += only(isThin, real(1));
        p.put(state, StressedState.added, at, p.of(state, StressedState.added, at) + only(isThin, floor - density));
      }
      for (let i = 0; i < components; i++) {
        const kept = floor * p.of(p.cells, StressedCell.velocityX + i, at),
          momentum = pick(isThin, kept, next.get(StressedState.momentumX + i, 0));
        size += magnitude(momentum);
        p.put(state, StressedState.momentumX + i, at, only(inside, momentum));
      }
      tally.blame(inside & not(finite(size) & (density >= -floor)), at);
      p.put(state, StressedState.density, at, only(inside, larger(density, floor)));
    }
  }
  tally.repairs += countOf(floored);
}


@inline function addSources(p: StressedGas, at: usize, next: Rows): void {
  const density = next.get(StressedState.density, 0);
  let rate = real(0),
    span = real(p.dt);
  if (p.gas) {
    let square = real(0);
    for (let i = 0; i < p.components; i++) {
      const slip = p.of(p.gas, i, at) - p.of(p.cells, StressedCell.velocityX + i, at);
      square += slip * slip;
    }
    rate = smaller(p.of(p.dragRate, 0, at), real(1e100)) * dragRate(p.drag, root(square), real(0));
    span *= velocityGain(rate * span);
  }
  for (let i = 0; i < p.components; i++) {
    let force = density * (p.acceleration ? real(p.gravity[i]) + p.of(p.acceleration, i, at) : real(p.gravity[i]));
    if (p.gas) force += rate * (density * p.of(p.gas, i, at) - next.get(StressedState.momentumX + i, 0));
    next.add(StressedState.momentumX + i, 0, span * force);
  }
}
