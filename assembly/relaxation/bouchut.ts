// The kinetic scheme of Bouchut, Jin and Li (2003) for pressureless gas. Over a cell, with z from -1/2 to 1/2,
//   rho(z) = rho + Dr z,   u(z) = u - k Du/2 + Du z,   k = Dr/(6 rho),
// where the shift keeps the cell's momentum. These profiles stream freely for a step, so one stage is of second order.
import { Real, larger, magnitude, only, real, smaller, withSign } from "lanes";
import { GAS_DENSITY, GAS_VELOCITY } from "../fluid/gas-state";
import { FASTEST_WAVE } from "../fluid/suliciu";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Limiter, halfSlope } from "../transport/limiter";
import { RelaxationSweep } from "./fluxes";
import { stateRow } from "./spray";

// Rows of work.
const DENSITY_SLOPE = 0;
const TILT = 1;
/** The bound on the velocities' slopes: dx/dt, so that paths do not cross within a step, or 0 beside vacuum. */
const STEEPEST = 2;
/** For each component in the order of a state, its value at z = 0 and its slope. */
const PROFILES = 3;


@inline function minmod(behind: Real, ahead: Real): Real {
  return real(2) * halfSlope(Limiter.minmod, behind, ahead);
}

/** Adds the strips that leave a tile of cells by their high faces, for a `side` of 1, or their low ones. `work` needs 9 rows. */
export function addStrip(p: RelaxationSweep, cells: usize, side: f64, flux: Rows, work: Rows): void {
  const components = p.spray.components,
    ratio = real(p.ratio),
    sign = real(side);
  findProfiles(p, cells, work);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const middle = work.get(PROFILES, at),
      slope = work.get(PROFILES + 1, at),
      leaving = sign * middle + real(0.5) * slope;
    // The strip's width is dt/dx times this speed.
    const speed = only(leaving > real(0), leaving / (real(1) + ratio * slope)),
      width = ratio * speed,
      centre = sign * real(0.5) * (real(1) - width),
      densitySlope = work.get(DENSITY_SLOPE, at);
    const mass = sign * speed * (rowAt(cells).get(0, at) + densitySlope * centre),
      spread = sign * speed * densitySlope * width * width * real(1.0 / 12);
    flux.add(GAS_DENSITY, at, mass);
    for (let i = 0; i < components; i++) {
      const own = work.after(PROFILES + 2 * i);
      flux.add(GAS_VELOCITY + i, at, mass * (own.get(0, at) + own.get(1, at) * centre) + spread * own.get(1, at));
    }
    flux.set(FASTEST_WAVE, at, larger(flux.get(FASTEST_WAVE, at), leaving));
  }
}

function findProfiles(p: RelaxationSweep, cells: usize, work: Rows): void {
  const components = p.spray.components,
    behind = rowAt(cells - p.distance),
    own = rowAt(cells),
    ahead = rowAt(cells + p.distance),
    isSloped = p.limiter != Limiter.none;
  const share = real(isSloped ? 1 : 0),
    steepest = real(isSloped ? 1 / p.ratio : 0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const density = own.get(0, at),
      slope = share * minmod(density - behind.get(0, at), ahead.get(0, at) - density),
      thinnest = smaller(density, smaller(behind.get(0, at), ahead.get(0, at)));
    work.set(DENSITY_SLOPE, at, slope);
    work.set(TILT, at, only(density > real(0), slope / (real(6) * density)));
    work.set(STEEPEST, at, only(thinnest > real(0), steepest));
  }
  for (let k = 1; k <= components; k++) {
    const array = <usize>k * p.stride,
      profile = work.after(PROFILES + 2 * (stateRow(k, components, p.axis) - GAS_VELOCITY));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const velocity = own.get(0, array + at),
        tilt = work.get(TILT, at);
      const free = minmod(
        (velocity - behind.get(0, array + at)) / (real(1) + tilt),
        (ahead.get(0, array + at) - velocity) / (real(1) - tilt),
      );
      const slope = withSign(smaller(magnitude(free), work.get(STEEPEST, at)), free);
      profile.set(0, at, velocity - real(0.5) * tilt * slope);
      profile.set(1, at, slope);
    }
  }
}
