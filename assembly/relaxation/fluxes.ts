// The fluxes through the faces across one axis.
import { larger, not, only, real, smaller } from "lanes";
import { GAS_ROWS } from "../fluid/gas-state";
import { FASTEST_WAVE } from "../fluid/suliciu";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Limiter, halfSlope } from "../transport/limiter";
import { addStrip } from "./bouchut";
import { RelaxationPass, closeState, isPositiveAnywhere, solveFaces, stateRow } from "./spray";


@unmanaged
export class RelaxationSweep extends RelaxationPass {
  fluxes: usize;
  axis: i32;
  /** Bytes from a cell to its neighbour along the axis. */
  distance: usize;
  /** dt/dx. */
  ratio: f64;
  limiter: i32;
  flattensPeaks: bool;
  /** Bouchut's kinetic flux in place of Suliciu's. */
  isKinetic: bool;
}

/**
 * From primitives with filled ghost cells. The tally's highest is the fastest wave.
 * Scratch: 23 rows, and the equation of state's.
 */
export function relaxationFluxes(p: RelaxationSweep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const spray = p.spray,
    components = spray.components,
    distance = p.distance,
    warmArray = <usize>spray.warmRow * p.stride;
  const left = scratch,
    right = left.after(GAS_ROWS),
    flux = right.after(GAS_ROWS),
    work = flux.after(GAS_ROWS);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    if (tile + ROW <= distance) continue;
    const inside = rowAt(p.inside + tile),
      insideBehind = rowAt(p.inside + tile - distance),
      cells = p.primitives + tile;
    if (!isPositiveAnywhere(inside) && !isPositiveAnywhere(insideBehind)) continue;
    if (!isPositiveAnywhere(rowAt(cells)) && !isPositiveAnywhere(rowAt(cells - distance))) {
      for (let k = 0; k <= spray.warmRow; k++) rowAt(p.fluxes + <usize>k * p.stride + tile).fill(1, 0);
      continue;
    }
    const warm = rowAt(p.fluxes + warmArray + tile),
      ownWarmth = rowAt(cells + warmArray),
      warmthBehind = rowAt(cells + warmArray - distance);
    for (let at: usize = 0; at < ROW; at += STEP)
      warm.set(0, at, larger(ownWarmth.get(0, at), warmthBehind.get(0, at)));
    if (p.isKinetic) {
      flux.fill(GAS_ROWS, 0);
      addStrip(p, cells - distance, 1, flux, left);
      addStrip(p, cells, -1, flux, left);
    } else {
      faceState(p, cells - distance, 1, left, work);
      faceState(p, cells, -1, right, work);
      closeState(spray, warm, left, work);
      closeState(spray, warm, right, work);
      solveFaces(spray, left, right, flux);
    }
    for (let k = 0; k < components + 2; k++)
      rowAt(p.fluxes + <usize>k * p.stride + tile).copy(1, flux.after(stateRow(k, components, p.axis)));
    for (let at: usize = 0; at < ROW; at += STEP) {
      const isFace = inside.get(0, at) + insideBehind.get(0, at) > real(0);
      tally.raiseAt(only(isFace, flux.get(FASTEST_WAVE, at)), <i32>((tile + at) / 8));
    }
  }
}

/** The primitives of a tile of cells at their high faces, for a `side` of 1, or at their low ones, for -1. */
function faceState(p: RelaxationSweep, cells: usize, side: f64, state: Rows, reach: Rows): void {
  const components = p.spray.components;
  if (p.limiter != Limiter.none) chooseReach(p, cells, side, reach);
  for (let k = 0; k < components + 2; k++) {
    const own = cells + <usize>k * p.stride,
      row = state.after(stateRow(k, components, p.axis)),
      share = reach.after(k == 0 ? 0 : 1);
    if (p.limiter == Limiter.none) row.copy(1, rowAt(own));
    else if (p.limiter == Limiter.minmod) extrapolate(Limiter.minmod, own, p.distance, share, row);
    else extrapolate(Limiter.superbee, own, p.distance, share, row);
  }
}


@inline function extrapolate(limiter: Limiter, own: usize, distance: usize, share: Rows, result: Rows): void {
  const behind = rowAt(own - distance),
    ahead = rowAt(own + distance);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const value = rowAt(own).get(0, at),
      half = halfSlope(limiter, value - behind.get(0, at), ahead.get(0, at) - value);
    result.set(0, at, value + share.get(0, at) * half);
  }
}

/**
 * Two rows that hold `side` where the density, and where the rest, may have a slope, and else 0. Vacuum has no velocity
 * or energy to take a slope from. A cold, compressed peak gets none at all: with slopes, a delta shock moves too slowly.
 */
function chooseReach(p: RelaxationSweep, cells: usize, side: f64, reach: Rows): void {
  const behind = rowAt(cells - p.distance),
    ahead = rowAt(cells + p.distance),
    velocity = <usize>(1 + p.axis) * p.stride,
    warm = rowAt(cells + <usize>p.spray.warmRow * p.stride),
    contrast = real(p.flattensPeaks ? 2 : Infinity),
    sign = real(side);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const thinner = smaller(behind.get(0, at), ahead.get(0, at)),
      converges = ahead.get(0, velocity + at) < behind.get(0, velocity + at),
      isPeak = (warm.get(0, at) <= real(0)) & converges & (rowAt(cells).get(0, at) > contrast * thinner),
      share = only(not(isPeak), sign);
    reach.set(0, at, share);
    reach.set(1, at, only(thinner > real(0), share));
  }
}
