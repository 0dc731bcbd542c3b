// How fast drag and collisions act on a species, for the choice of a step.
import { larger, only, real, root } from "lanes";
import { CENTRAL_ROWS, centre, variance } from "../closures/central";
import { Closure } from "../closures/closure";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { DENSITY, MEAN } from "../moments/gaussian";
import { COLLIDING, Collisions, aimCollisions } from "../sources/bgk";
import { Forces, dragRate } from "../sources/drag";

/** So short that the share of the particles that collide in it is in proportion to it. */
const INSTANT = 1e-30;


@unmanaged
export class RelaxationRates {
  closure: Closure;
  moments: usize;
  inside: usize;
  stride: usize;
  time: f64;
  /** Either may be 0. */
  forces: Forces;
  collisions: Collisions;
  /** The rate at which the drag of this species relaxes the gas is added to this. */
  stiffness: usize;
}

/**
 * The tally's highest is the largest rate of drag, at the root of the mean squared slip, and its lowest minus that of
 * collisions. Scratch: count + 25 rows, and the depth of the collision time's program.
 */
export function findRelaxationRates(p: RelaxationRates, from: i32, to: i32, moments: Rows, tally: Tally): void {
  const c = p.closure,
    forces = p.forces,
    central = moments.after(c.count),
    work = central.after(CENTRAL_ROWS),
    zero = real(0);
  const hasSpread = c.count > 1 + c.components,
    scale = real(c.scale);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    moments.read(c.count, p.moments + tile, p.stride);
    for (let at: usize = 0; at < ROW; at += STEP)
      moments.set(0, at, moments.get(0, at) * rowAt(p.inside + tile).get(0, at));
    centre(c, hasSpread ? 2 : 1, moments, central);
    for (let at: usize = 0; forces && at < ROW; at += STEP) {
      let square = zero;
      for (let i = 0; i < c.components; i++) {
        const gas = forces.gas ? rowAt(forces.gas + <usize>i * p.stride + tile).get(0, at) : zero;
        const slip = gas - (real(c.frame) + scale * central.get(MEAN + i, at));
        square += slip * slip + (hasSpread ? scale * scale * larger(variance(central, i).get(0, at), zero) : zero);
      }
      const density = central.get(DENSITY, at),
        solids = rowAt(forces.solids + tile).get(0, at);
      const rate = only(density > zero, dragRate(forces, root(square), solids));
      rowAt(p.stiffness + tile).add(0, at, (real(forces.loading) * density * rate) / (real(1) - solids));
      tally.raise(rate);
    }
    if (!p.collisions || !hasSpread) continue;
    aimCollisions(p.collisions, c.components, c.scale, p.time, INSTANT, tile, central, work, tally);
    for (let at: usize = 0; at < ROW; at += STEP) tally.lower(work.get(COLLIDING, at) * real(-1 / INSTANT));
  }
}
