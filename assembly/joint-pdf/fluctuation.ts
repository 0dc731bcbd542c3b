// What gas particles and the gas that droplets see have in common: the simplified Langevin model (Anand and Jenny 2009, equation 9),
//
//     du = (div R - u . grad U - (1/2 + 3 C0/4) Omega u) dt + sqrt(C0 k Omega) dW,
//
// and motion about an axis.
import { Real, larger, real, root } from "lanes";
import { Rows } from "../lanes/tile";
import { PdfCell } from "./gas";

/**
 * A midpoint step from the three rows of `before` to those of `after`. The relaxation is implicit, which keeps the variance of
 * equilibrium at any step. `cell` has the rows of a record, and `noise` three of normal numbers.
 */
@inline export function stepFluctuation(c0: Real, dt: Real, cell: Rows, noise: Rows, before: Rows, after: Rows): void {
  const u = before.get(0, 0),
    v = before.get(1, 0),
    w = before.get(2, 0),
    turns = cell.get(PdfCell.rate, 0) * dt,
    relaxed = (real(0.5) + real(0.75) * c0) * turns,
    damping = real(1) / (real(1) + real(0.5) * relaxed),
    kick = root(c0 * cell.get(PdfCell.k, 0) * turns);
  const dUdx = dt * cell.get(PdfCell.dUdx, 0),
    dUdy = dt * cell.get(PdfCell.dUdy, 0),
    dVdx = dt * cell.get(PdfCell.dVdx, 0),
    dVdy = dt * cell.get(PdfCell.dVdy, 0),
    hoop = dt * cell.get(PdfCell.hoop, 0);
  const x = damping * (dt * cell.get(PdfCell.driftX, 0) - (dUdx + relaxed) * u - dUdy * v + kick * noise.get(0, 0)),
    y = damping * (dt * cell.get(PdfCell.driftY, 0) - dVdx * u - (dVdy + relaxed) * v + kick * noise.get(1, 0)),
    z = damping * (kick * noise.get(2, 0) - (hoop + relaxed) * w),
    half = real(0.5) * damping;
  after.set(0, 0, u + x - half * (dUdx * x + dUdy * y));
  after.set(1, 0, v + y - half * (dVdx * x + dVdy * y));
  after.set(2, 0, w + z - half * hoop * z);
}

/** The radius of a point that has left the meridian plane. It is never 0. */
@inline export function radiusOf(y: Real, z: Real): Real {
  return larger(root(y * y + z * z), real(1e-150));
}

/** Turns the second and third rows of a velocity into the plane of a point with this cosine and sine. */
@inline export function turnVelocity(velocity: Rows, cosine: Real, sine: Real): void {
  const v = velocity.get(1, 0),
    w = velocity.get(2, 0);
  velocity.set(1, 0, cosine * v + sine * w);
  velocity.set(2, 0, cosine * w - sine * v);
}

/** The two components of the mean velocity at a point, from the four rows that `fitVelocity` wrote. */
@inline export function axialAt(fit: Rows, x: Real): Real {
  return fit.get(0, 0) + fit.get(1, 0) * x;
}


@inline export function radialAt(fit: Rows, y: Real): Real {
  return fit.get(2, 0) / y + fit.get(3, 0) * y;
}
