// BGK collisions for particles: those that collide draw a new velocity from their cell's Gaussian.
import { CENTRAL_ROWS, centre } from "../closures/central";
import { Closure } from "../closures/closure";
import { normals, uniforms } from "../lanes/random";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, TILE } from "../lanes/tile";
import { COVARIANCE, GAUSSIAN_ROWS, MEAN } from "../moments/gaussian";
import { COLLIDING, Collisions, FINAL_TEMPERATURE, aimCollisions } from "../sources/bgk";
import { Scatter } from "./cells";
import { Draw, deviate } from "./seeding";
import { Particle } from "./store";


@unmanaged
export class ParticleCollisions extends Scatter {
  /** Describes the moments, which must have been scattered. */
  closure: Closure;
  collisions: Collisions;
  time: f64;
  dt: f64;
  seed: u32;
  step: u32;
}

/** Over tiles of cells. Blames as `aimCollisions` does. Scratch: count + 28 rows, and the depth of the collision time's program. */
export function collideParticles(p: ParticleCollisions, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const c = p.closure,
    gaussian = changetype<Doubles>(scratch),
    moments = scratch.after(2),
    central = moments.after(c.count),
    work = central.after(CENTRAL_ROWS);
  for (let tile = from; tile < to; tile++) {
    if (p.starts[tile * TILE] == p.starts[(tile + 1) * TILE]) continue;
    moments.read(c.count, p.moments + <usize>tile * ROW, p.box.stride);
    central.fill(GAUSSIAN_ROWS, 0);
    centre(c, 2, moments, central);
    aimCollisions(p.collisions, c.components, 1, p.time, p.dt, <usize>tile * ROW, central, work, tally);
    for (let i = 0; i < TILE; i++) {
      for (let k = 0; k < GAUSSIAN_ROWS; k++) gaussian[k] = central.cell(i)[k];
      collideCell(p, tile * TILE + i, gaussian, work.cell(i)[COLLIDING], work.cell(i)[FINAL_TEMPERATURE]);
    }
  }
}

/** A shift and a stretch of all the cell's velocities then give it its momentum back, and exactly its new temperature. */
function collideCell(p: ParticleCollisions, cell: i32, gaussian: Doubles, share: f64, temperature: f64): void {
  const store = p.store,
    first = p.starts[cell],
    end = p.starts[cell + 1],
    components = p.closure.components;
  const draw = gaussian.after(GAUSSIAN_ROWS),
    velocity = draw.after(4),
    mean = velocity.after(3),
    weights = store.array(Particle.weight);
  if (share == 0 || end - first < 2) return;
  let mass = 0.0,
    energy = 0.0;
  for (let k = 0; k < 3; k++) mean[k] = 0;
  for (let place = first; place < end; place++) {
    const i = p.order[place],
      id = store.array(Particle.id)[i];
    uniforms(p.seed, id, p.step, Draw.collision, draw);
    if (draw[0] < share) {
      normals(p.seed, id, p.step + 1, Draw.velocity, draw);
      for (let k = 0; k < 3; k++) velocity[k] = gaussian[MEAN + k];
      deviate(gaussian.after(COVARIANCE), 0, draw, velocity);
      for (let k = 0; k < components; k++) store.array(Particle.u + k)[i] = velocity[k];
    }
    mass += weights[i];
    for (let k = 0; k < components; k++) mean[k] += weights[i] * store.array(Particle.u + k)[i];
  }
  for (let k = 0; k < components; k++) {
    mean[k] /= mass;
    for (let place = first; place < end; place++) {
      const deviation = store.array(Particle.u + k)[p.order[place]] - mean[k];
      energy += weights[p.order[place]] * deviation * deviation;
    }
  }
  // In a beam the deviations are round-off, which must not be stretched into a drift.
  let square = 0.0;
  for (let k = 0; k < components; k++) square += mean[k] * mean[k];
  const stretch = energy > 1e-12 * mass * square ? sqrt((components * temperature * mass) / energy) : 1;
  for (let k = 0; k < components; k++) {
    const u = store.array(Particle.u + k);
    for (let place = first; place < end; place++)
      u[p.order[place]] = gaussian[MEAN + k] + stretch * (u[p.order[place]] - mean[k]);
  }
}
