// BGK and ES-BGK collisions: f relaxes to a Gaussian of the same density and mean, and of covariance
//
//     lambda = (alpha + beta) T I + beta (S - T I) + fixed I,     T = trace(S)/components.
import { Real, equal, larger, not, only, pick, real } from "lanes";
import { covariance, variance } from "../closures/central";
import { runProgram } from "../expression/program";
import { expm1 } from "../lanes/exponential";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP } from "../lanes/tile";
import { DENSITY } from "../moments/gaussian";


@unmanaged
export class Collisions {
  /** The collision time, as a program over the density, the temperature and the mesh's coordinates. */
  timeProgram: Doubles;
  /** In collision times, the rates at which T and S - T I decay: 1 - alpha - beta, and 1 - beta. */
  cooling: f64;
  isotropizing: f64;
  /** The temperature of an isothermal model, else 0. */
  fixed: f64;
  /** The cell centres. */
  points: usize;
  dimensions: i32;
  stride: usize;
}

// Rows that `aimCollisions` leaves at the start of its work.
/** The share of the particles that collide in the step. */
export const COLLIDING = 0;
/** The temperature at its end. */
export const FINAL_TEMPERATURE = 1;

/** What is left of a quantity that decays at `rate`, in the particles that have collided. `share` is 1 - e^-h. */
@inline function kept(rate: f64, h: Real, share: Real): Real {
  if (rate == 0 || rate == 1) return real(1 - rate);
  return pick(share > real(0), real(1) + expm1(-h * real(rate)) / share, real(1 - rate));
}

/**
 * Turns the central moments of a tile into the Gaussian that its colliding particles take on. Its covariance is lambda
 * averaged over the step, so the second moments are exact for any step, also when they cool. Cells whose collision time
 * is negative or NaN are blamed. `work` needs 7 rows and the program's depth.
 */
export function aimCollisions(
  p: Collisions,
  components: i32,
  unit: f64,
  time: f64,
  dt: f64,
  tile: usize,
  central: Rows,
  work: Rows,
  tally: Tally,
): void {
  const variables = work.after(2),
    stack = variables.after(5),
    zero = real(0);
  variables.copy(1, central.after(DENSITY));
  variables.after(2).read(p.dimensions, p.points + tile, p.stride);
  for (let at: usize = 0; at < ROW; at += STEP) {
    let trace = zero;
    for (let i = 0; i < components; i++) trace += variance(central, i).get(0, at);
    work.set(FINAL_TEMPERATURE, at, larger(trace / real(components), zero));
    variables.set(1, at, work.get(FINAL_TEMPERATURE, at) * real(unit * unit));
  }
  runProgram(p.timeProgram, variables, time, stack);

  for (let at: usize = 0; at < ROW; at += STEP) {
    const occupied = central.get(DENSITY, at) > zero,
      collisionTime = stack.get(0, at),
      temperature = work.get(FINAL_TEMPERATURE, at);
    const sound = collisionTime >= zero;
    tally.blame(occupied & not(sound), tile + at);
    const h = only(occupied & sound, pick(equal(collisionTime, zero), real(Infinity), real(dt) / collisionTime)),
      share = -expm1(-h);
    const target = kept(p.cooling, h, share) * temperature + real(p.fixed / (unit * unit)),
      deviator = kept(p.isotropizing, h, share);
    for (let i = 0; i < components; i++) {
      variance(central, i).set(0, at, target + deviator * (variance(central, i).get(0, at) - temperature));
      for (let j = 0; j < i; j++) covariance(central, i, j).set(0, at, deviator * covariance(central, i, j).get(0, at));
    }
    work.set(COLLIDING, at, share);
    work.set(FINAL_TEMPERATURE, at, temperature + share * (target - temperature));
  }
}
