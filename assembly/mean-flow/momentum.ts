// A step in pseudo-time of
//
//     dU/dt + div(U U + T - nu (grad U' + grad U'^T)) + grad p = force,     div U = expansion,     U' = U - reference,
//
// with van Leer's upwind values, a given stress T, and a projection that updates the pressure.
import { Real, larger, magnitude, not, only, pick, real } from "lanes";
import { finite } from "../lanes/exact";
import { Tally } from "../lanes/tally";
import { Rows, STEP } from "../lanes/tile";
import { MeanArray, MeanGrid } from "./grid";


@unmanaged
export class MeanStep {
  grid: MeanGrid;
  dt: f64;
}

/** The value between `at - step` and `at` that a flow of this sign carries. */
@inline function upwind(g: MeanGrid, array: i32, at: usize, step: usize, flow: Real): Real {
  const forward = flow >= real(0),
    below = g.get(array, at - step),
    above = g.get(array, at),
    near = pick(forward, below, above),
    behind = near - pick(forward, g.get(array, at - 2 * step), g.get(array, at + step)),
    ahead = pick(forward, above, below) - near,
    product = behind * ahead;
  return near + only(product > real(0), product / (behind + ahead));
}

/** The rise of U' from `at - step` to `at`, for u or v. */
@inline function strain(g: MeanGrid, array: i32, at: usize, step: usize): Real {
  const reference = array + MeanArray.referenceU - MeanArray.u;
  return g.get(array, at) - g.get(array, at - step) - (g.get(reference, at) - g.get(reference, at - step));
}


@inline function atCorner(g: MeanGrid, array: i32, at: usize): Real {
  return (
    real(0.25) * (g.get(array, at) + g.get(array, at - 8) + g.get(array, at - g.row) + g.get(array, at - g.row - 8))
  );
}

export function findMeanFluxes(p: MeanStep, from: i32, to: i32): void {
  const g = p.grid,
    row = g.row,
    half = real(0.5);
  for (let at = g.startOf(from), end = g.startOf(to); at < end; at += STEP) {
    const twice = real(2) * g.get(MeanArray.viscosity, at),
      width = g.get(MeanArray.width, at),
      height = g.get(MeanArray.height, at),
      radius = g.get(MeanArray.radius, at),
      faceRadius = g.get(MeanArray.faceRadius, at),
      u = g.get(MeanArray.u, at),
      v = g.get(MeanArray.v, at);
    const along = half * (u + g.get(MeanArray.u, at + 8)),
      normalX = g.get(MeanArray.xx, at) - (twice * strain(g, MeanArray.u, at + 8, 8)) / width;
    g.set(MeanArray.fluxXx, at, along * upwind(g, MeanArray.u, at + 8, 8, along) + normalX);
    const across = half * (faceRadius * v + g.get(MeanArray.faceRadius, at + row) * g.get(MeanArray.v, at + row)),
      normalY = g.get(MeanArray.yy, at) - (twice * strain(g, MeanArray.v, at + row, row)) / height;
    g.set(MeanArray.fluxYy, at, across * upwind(g, MeanArray.v, at + row, row, across) + radius * normalY);

    const gapX = g.get(MeanArray.gapX, at),
      slope = strain(g, MeanArray.u, at, row) / g.get(MeanArray.gapY, at) + strain(g, MeanArray.v, at, 8) / gapX,
      shear = atCorner(g, MeanArray.xy, at) - atCorner(g, MeanArray.viscosity, at) * slope;
    const cornerV = (half * (width * v + g.get(MeanArray.width, at - 8) * g.get(MeanArray.v, at - 8))) / gapX,
      area = radius * height,
      areaBelow = g.get(MeanArray.radius, at - row) * g.get(MeanArray.height, at - row),
      cornerU = (area * u + areaBelow * g.get(MeanArray.u, at - row)) / (area + areaBelow);
    g.set(MeanArray.fluxXy, at, faceRadius * (cornerV * upwind(g, MeanArray.u, at, row, cornerV) + shear));
    g.set(MeanArray.fluxYx, at, cornerU * upwind(g, MeanArray.v, at, 8, cornerU) + shear);
  }
}


@inline function rise(g: MeanGrid, array: i32, at: usize, step: usize): Real {
  return g.get(array, at) - g.get(array, at - step);
}


@inline function between(g: MeanGrid, array: i32, at: usize, step: usize): Real {
  return real(0.5) * (g.get(array, at) + g.get(array, at - step));
}

/**
 * The viscous terms' own cell is taken at the end of the step, so that they set no limit on it; the steady state is the same.
 * The tally's highest is the residual: the largest acceleration.
 */
export function advanceMeanFlow(p: MeanStep, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const g = p.grid,
    row = g.row,
    zero = real(0),
    rate = real(1 / p.dt);
  let residual = zero;
  for (let at = g.startOf(from), end = g.startOf(to); at < end; at += STEP) {
    const width = g.get(MeanArray.width, at),
      height = g.get(MeanArray.height, at),
      gapY = g.get(MeanArray.gapY, at),
      faceRadius = g.get(MeanArray.faceRadius, at),
      viscosity = g.get(MeanArray.viscosity, at);
    const most = larger(
        larger(viscosity, larger(g.get(MeanArray.viscosity, at - 8), g.get(MeanArray.viscosity, at + 8))),
        larger(g.get(MeanArray.viscosity, at - row), g.get(MeanArray.viscosity, at + row)),
      ),
      span = real(1) / (rate + real(4) * most * (real(1) / (width * width) + real(1) / (height * height)));
    const pushX =
      between(g, MeanArray.forceX, at, 8) -
      (rise(g, MeanArray.fluxXx, at, 8) + rise(g, MeanArray.pressure, at, 8)) / g.get(MeanArray.gapX, at) -
      rise(g, MeanArray.fluxXy, at + row, row) / (g.get(MeanArray.radius, at) * height);
    const strained = g.get(MeanArray.v, at) - g.get(MeanArray.referenceV, at),
      hoop =
        between(g, MeanArray.zz, at, row) -
        (real(2) * between(g, MeanArray.viscosity, at, row) * strained) / faceRadius;
    const pushY =
      between(g, MeanArray.forceY, at, row) -
      rise(g, MeanArray.fluxYx, at + 8, 8) / width -
      rise(g, MeanArray.pressure, at, row) / gapY +
      (only(g.get(MeanArray.curvature, at) > zero, hoop) - rise(g, MeanArray.fluxYy, at, row) / gapY) / faceRadius;
    const x = only(g.get(MeanArray.freeX, at) > zero, pushX),
      y = only(g.get(MeanArray.freeY, at) > zero, pushY);
    g.set(MeanArray.u, at, g.get(MeanArray.u, at) + only(g.get(MeanArray.freeX, at) > zero, span * x));
    g.set(MeanArray.v, at, g.get(MeanArray.v, at) + only(g.get(MeanArray.freeY, at) > zero, span * y));
    residual = larger(residual, larger(magnitude(x), magnitude(y)));
  }
  tally.raise(residual);
}

/**
 * The velocity and its gradients at the cells' centres. The tally's highest is the most cells that the flow crosses in a
 * second, and a cell without numbers is a fault.
 */
export function findMeanGradients(p: MeanStep, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const g = p.grid,
    row = g.row;
  for (let at = g.startOf(from), end = g.startOf(to); at < end; at += STEP) {
    const inside = g.get(MeanArray.inside, at) > real(0),
      width = g.get(MeanArray.width, at),
      height = g.get(MeanArray.height, at),
      riseU = between(g, MeanArray.u, at + row + 8, 8) - between(g, MeanArray.u, at - row + 8, 8),
      riseV = between(g, MeanArray.v, at + row + 8, row) - between(g, MeanArray.v, at + row - 8, row);
    g.set(MeanArray.centreU, at, only(inside, between(g, MeanArray.u, at + 8, 8)));
    g.set(MeanArray.centreV, at, only(inside, between(g, MeanArray.v, at + row, row)));
    g.set(MeanArray.dUdx, at, only(inside, rise(g, MeanArray.u, at + 8, 8) / width));
    g.set(MeanArray.dVdy, at, only(inside, rise(g, MeanArray.v, at + row, row) / height));
    g.set(MeanArray.dUdy, at, only(inside, riseU / (g.get(MeanArray.gapY, at) + g.get(MeanArray.gapY, at + row))));
    g.set(MeanArray.dVdx, at, only(inside, riseV / (g.get(MeanArray.gapX, at) + g.get(MeanArray.gapX, at + 8))));
    const pace =
      larger(magnitude(g.get(MeanArray.u, at)), magnitude(g.get(MeanArray.u, at + 8))) / width +
      larger(magnitude(g.get(MeanArray.v, at)), magnitude(g.get(MeanArray.v, at + row))) / height;
    tally.raiseAt(only(inside, pace), <i32>(at / 8));
    tally.blame(inside & not(finite(pace)), at);
  }
}
