// Vicsek's particles: dx = v e dt and d theta = alignment sin(mean - theta) dt + sqrt(2 noise) dW, by Euler-Maruyama.
// The mean is the direction of the sum of e over all particles within a radius, the particle itself included.
import { lane, real } from "lanes";
import { normals, uniforms } from "../lanes/random";
import { Doubles, Integers, Rows, TILE } from "../lanes/tile";
import { cos, sin } from "../lanes/trigonometric";
import { CellSort } from "../particles/cells";
import { Particle } from "../particles/store";

export enum FlockDraw {
  seeding,
  heading,
  noise,
  tumble,
}

/** Its cells are those of the neighbour search: none is narrower than the radius. */
@unmanaged
export class Flock extends CellSort {
  /** x, y, u and v of each particle in the sorted order, so that neighbours lie together. */
  sorted: Doubles;
  /** For each axis its length if it is periodic, else 0. */
  periodX: f64;
  periodY: f64;
  /** 0 if all particles see each other. Then the sum of their velocities is given. */
  radius: f64;
  sumX: f64;
  sumY: f64;
  speed: f64;
  dt: f64;
  /** The step times the alignment rate, the standard deviation of the noise, and the chance of a tumble. */
  alignment: f64;
  deviation: f64;
  tumbling: f64;
  seed: u32;
  step: u32;
}

/** Over tiles of the sorted particles. */
export function lineUpFlock(p: Flock, from: i32, to: i32): void {
  const store = p.store;
  for (let place = from * TILE; place < min(to * TILE, store.count); place++) {
    const i = p.order[place],
      entry = p.sorted.after(4 * place);
    entry[0] = store.array(Particle.x)[i];
    entry[1] = store.array(Particle.y)[i];
    entry[2] = store.array(Particle.u)[i];
    entry[3] = store.array(Particle.v)[i];
  }
}

/** Writes the sum of the velocities within the radius of a point, in the nine cells around it. */
function sumNeighbours(p: Flock, x: f64, y: f64, sum: Doubles): void {
  const box = p.box,
    starts: Integers = p.starts,
    reach = p.radius * p.radius,
    isPlane = box.dimensions > 1,
    columns = box.cells(0),
    rows = isPlane ? box.cells(1) : 1,
    column = box.index(0, x),
    row = isPlane ? box.index(1, y) : 0;
  let u = 0.0,
    v = 0.0;
  for (let j = row - i32(isPlane); j <= row + i32(isPlane); j++) {
    const turnsY = i32(j >= rows) - i32(j < 0);
    if (turnsY != 0 && p.periodY == 0) continue;
    for (let i = column - 1; i <= column + 1; i++) {
      const turnsX = i32(i >= columns) - i32(i < 0);
      if (turnsX != 0 && p.periodX == 0) continue;
      const cell = box.origin + i - turnsX * columns + (isPlane ? (j - turnsY * rows) * box.step(1) : 0),
        imageX = x - turnsX * p.periodX,
        imageY = y - turnsY * p.periodY,
        end = changetype<usize>(p.sorted.after(4 * starts[cell + 1]));
      for (let other = p.sorted.after(4 * starts[cell]); changetype<usize>(other) < end; other = other.after(4)) {
        const dx = other[0] - imageX,
          dy = other[1] - imageY,
          isNear = f64(dx * dx + dy * dy <= reach);
        u += isNear * other[2];
        v += isNear * other[3];
      }
    }
  }
  sum[0] = u;
  sum[1] = v;
}

/** Moves and turns tiles of the sorted particles. Scratch: one row. */
export function stepFlock(p: Flock, from: i32, to: i32, scratch: Rows): void {
  const store = p.store,
    values = changetype<Doubles>(scratch);
  for (let place = from * TILE; place < min(to * TILE, store.count); place++) {
    const i = p.order[place],
      id = store.array(Particle.id)[i],
      own = p.sorted.after(4 * place),
      u = own[2],
      v = own[3];
    values[0] = p.sumX;
    values[1] = p.sumY;
    if (p.radius > 0 && p.alignment > 0) sumNeighbours(p, own[0], own[1], values);
    const size = p.speed * sqrt(values[0] * values[0] + values[1] * values[1]);
    let turn = size > 0 ? (p.alignment * (u * values[1] - v * values[0])) / size : 0;
    if (p.deviation > 0) {
      normals(p.seed, id, p.step, FlockDraw.noise, values);
      turn += p.deviation * values[0];
    }
    if (p.tumbling > 0) {
      uniforms(p.seed, id, p.step, FlockDraw.tumble, values);
      if (values[0] < p.tumbling) turn = 2 * Math.PI * values[1];
    }
    const scale = p.speed / sqrt(u * u + v * v),
      cosine = scale * lane(cos(real(turn)), 0),
      sine = scale * lane(sin(real(turn)), 0);
    store.array(Particle.u)[i] = cosine * u - sine * v;
    store.array(Particle.v)[i] = sine * u + cosine * v;
    for (let axis = 0; axis < p.box.dimensions; axis++) store.array(axis)[i] = own[axis] + p.dt * own[2 + axis];
  }
}


@unmanaged
export class UniformDraws {
  seed: u32;
  stream: u32;
  purpose: u32;
  values: Doubles;
}

/** Four uniform numbers for each item. */
export function drawUniforms(p: UniformDraws, from: i32, to: i32): void {
  for (let item = from; item < to; item++) uniforms(p.seed, item, p.stream, p.purpose, p.values.after(4 * item));
}
