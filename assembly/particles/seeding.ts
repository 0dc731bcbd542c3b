// New particles: those of a population at the start, and those that a stream brings in. Each kernel is one item.
import { lane, real } from "lanes";
import { pairIndex } from "../closures/closure";
import { runProgram } from "../expression/program";
import { normals, uniforms } from "../lanes/random";
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows, TILE } from "../lanes/tile";
import { COVARIANCE, DENSITY, GAUSSIAN_ROWS, MEAN, addHalfRangeMoments } from "../moments/gaussian";
import { Faces } from "../mesh/faces";
import { DELAY } from "./push";
import { Box, Particle, Store } from "./store";

/** What a random draw is for. */
export enum Draw {
  place,
  velocity,
  collision,
  outcome,
}

/** Adds to `mean` a deviation with this covariance, by its Cholesky factor with the component `first` leading. */
export function deviate(covariance: Doubles, first: i32, normal: Doubles, mean: Doubles): void {
  const i = first,
    j = (first + 1) % 3,
    k = (first + 2) % 3;
  const a11 = sqrt(max(covariance[pairIndex(i, i)], 0));
  const a21 = a11 > 0 ? covariance[pairIndex(i, j)] / a11 : 0,
    a31 = a11 > 0 ? covariance[pairIndex(i, k)] / a11 : 0;
  const left = covariance[pairIndex(j, j)] - a21 * a21,
    a22 = left > 1e-14 * covariance[pairIndex(j, j)] ? sqrt(max(left, 0)) : 0;
  const a32 = a22 > 0 ? (covariance[pairIndex(j, k)] - a31 * a21) / a22 : 0,
    a33 = sqrt(max(covariance[pairIndex(k, k)] - a31 * a31 - a32 * a32, 0));
  mean[i] += a11 * normal[0];
  mean[j] += a21 * normal[0] + a22 * normal[1];
  mean[k] += a31 * normal[0] + a32 * normal[1] + a33 * normal[2];
}

/** Point `n` of a sequence that fills the unit cube evenly (Roberts' additive recurrence), shifted by `offset`. */
function evenly(axis: i32, dimensions: i32, n: i32, count: i32, offset: f64): f64 {
  const step =
    axis == 0 ? 1.0 / count : dimensions < 3 ? 0.6180339887498949 : axis == 1 ? 0.7548776662466927 : 0.5698402909980532;
  const position = axis == 0 ? (n + offset) * step : offset + n * step;
  return position - floor(position);
}

/** A population, sampled on the mesh or on the faces of a side. */
@unmanaged
export class Source extends Faces {
  store: Store;
  box: Box;
  gaussians: usize;
  where: Doubles;
  inside: Doubles;
  perCell: i32;
  seed: u32;
  /** At the start: for each component of the mean velocity, a program to take it at the particle's own place, or 0. */
  programs: Integers;
  /** For a stream: the side's axis, and the step. `inflow` takes the mass flux through each face. */
  axis: i32;
  dt: f64;
  inflow: Doubles;
}

function readGaussian(p: Source, stride: usize, index: i32, gaussian: Doubles): bool {
  if (p.inside[index] == 0 || p.where[index] == 0) return false;
  for (let k = 0; k < GAUSSIAN_ROWS; k++) gaussian[k] = changetype<Doubles>(p.gaussians + <usize>k * stride)[index];
  return gaussian[DENSITY] > 0;
}

function setVelocity(store: Store, particle: i32, gaussian: Doubles, first: i32, normal: Doubles): void {
  const velocity = normal.after(4);
  for (let i = 0; i < 3; i++) velocity[i] = gaussian[MEAN + i];
  deviate(gaussian.after(COVARIANCE), first, normal, velocity);
  for (let i = 0; i < 3; i++) store.array(Particle.u + i)[particle] = velocity[i];
}

/**
 * Fills each cell of a population with `perCell` particles that share its mass, spread evenly. Their velocities come in
 * mirrored pairs, so the mean has no noise. Scratch: 6 rows and the programs' depth.
 */
export function seedCells(p: Source, _from: i32, _to: i32, scratch: Rows): void {
  const store = p.store,
    box = p.box,
    gaussian = changetype<Doubles>(scratch),
    offsets = gaussian.after(16),
    normal = offsets.after(4);
  const positions = scratch.after(3),
    stack = positions.after(3);
  let volume = 1.0;
  for (let axis = 0; axis < box.dimensions; axis++) volume *= box.spacing(axis);
  for (let cell = 0; cell < box.length; cell++) {
    if (!readGaussian(p, box.stride, cell, gaussian)) continue;
    const first = store.count;
    uniforms(p.seed, store.counters[1], 0, Draw.place, offsets);
    for (let n = 0; n < p.perCell; n++) {
      const particle = store.append();
      for (let axis = box.dimensions - 1, rest = cell - box.origin; axis >= 0; rest %= box.step(axis--)) {
        const within = evenly(axis, box.dimensions, n, p.perCell, offsets[axis]);
        store.array(axis)[particle] = box.low(axis) + (rest / box.step(axis) + within) * box.spacing(axis);
      }
      store.array(Particle.weight)[particle] = (gaussian[DENSITY] * volume) / p.perCell;
      if (n & 1) for (let i = 0; i < 3; i++) normal[i] = -normal[i];
      else normals(p.seed, store.array(Particle.id)[particle], 0, Draw.velocity, normal);
      setVelocity(store, particle, gaussian, 0, normal);
    }
    // With one mean velocity for a whole cell, a smooth cold flow would break up into strips.
    for (let i = 0; i < 3; i++) {
      for (let start = first; p.programs[i] && start < store.count; start += TILE) {
        positions.read(box.dimensions, store.data + 8 * <usize>start, store.stride);
        runProgram(changetype<Doubles>(p.programs[i]), positions, 0, stack);
        for (let n = 0; n < min(TILE, store.count - start); n++) {
          const change = stack.cell(n)[0] - gaussian[MEAN + i];
          if (isFinite(change)) store.array(Particle.u + i)[start + n] += change;
        }
      }
    }
  }
}

/** The flux of a unit Gaussian's particles that are faster than `cut`. `work` needs two rows. */
function fluxAbove(mean: f64, variance: f64, cut: f64, work: Rows): f64 {
  work.set(0, 0, real(0));
  work.set(1, 0, real(0));
  addHalfRangeMoments(2, real(mean), real(variance), real(cut), real(1), real(1), work);
  return lane(work.get(1, 0), 0);
}

/** The normal deviate of the particle that has this share of the flux above it. Fast particles cross more often. */
function crossingDeviate(mean: f64, variance: f64, flux: f64, work: Rows): f64 {
  const deviation = sqrt(variance);
  let low = max(-mean / deviation, -7),
    high = max(low, 0) + 7;
  for (let round = 0; round < 20; round++) {
    const middle = (low + high) / 2;
    if (fluxAbove(mean, variance, mean + middle * deviation, work) > flux) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/**
 * Brings in the exact mass of a stream's half-range flux, in as many particles as fill a cell with `perCell`. With a
 * `dt` of 0 it only measures. The tally's highest is the most cells that they cross in unit time, and a fault means that
 * the store is full. Scratch: 4 rows.
 */
export function injectStream(p: Source, _from: i32, _to: i32, scratch: Rows, tally: Tally): void {
  const store = p.store,
    box = p.box,
    axis = p.axis,
    inward = p.outward < 0 ? 1.0 : -1.0,
    work = scratch.after(2);
  const gaussian = changetype<Doubles>(scratch),
    offsets = gaussian.after(12),
    normal = offsets.after(4),
    draw = normal.after(8);
  const alongAxis = axis == 0 ? 1 : 0,
    acrossAxis = axis == 2 ? 1 : 2;
  let area = 1.0;
  for (let other = 0; other < box.dimensions; other++) if (other != axis) area *= box.spacing(other);

  for (let face = 0; face < p.along * p.across; face++) {
    const i = face % p.along,
      j = face / p.along,
      index = p.firstFace + i + j * p.faceAcross;
    if (!readGaussian(p, p.faceStride, index, gaussian)) continue;
    const mean = inward * gaussian[MEAN + axis],
      variance = gaussian[COVARIANCE + pairIndex(axis, axis)],
      speed = fluxAbove(mean, variance, 0, work);
    if (!(speed > 0)) continue;
    for (let other = 0; other < box.dimensions; other++) {
      tally.highest = max(
        tally.highest,
        (abs(gaussian[MEAN + other]) + 4 * sqrt(gaussian[COVARIANCE + pairIndex(other, other)])) / box.spacing(other),
      );
    }
    p.inflow[index] += gaussian[DENSITY] * speed;
    const count = <i32>min(ceil((p.perCell * speed * p.dt) / p.spacing), 2e9);
    uniforms(p.seed, store.counters[1], 0, Draw.place, offsets);
    for (let n = 0; n < count; n++) {
      const particle = store.append();
      if (particle < 0) {
        tally.fault = 0;
        return;
      }
      const id = store.array(Particle.id)[particle];
      store.array(axis)[particle] = inward > 0 ? box.low(axis) : box.high(axis);
      if (box.dimensions > 1)
        store.array(alongAxis)[particle] =
          box.low(alongAxis) + (i + evenly(1, box.dimensions, n, count, offsets[1])) * box.spacing(alongAxis);
      if (box.dimensions > 2)
        store.array(acrossAxis)[particle] =
          box.low(acrossAxis) + (j + evenly(2, 3, n, count, offsets[2])) * box.spacing(acrossAxis);
      store.array(DELAY)[particle] = evenly(0, box.dimensions, n, count, offsets[0]);
      store.array(Particle.weight)[particle] = (gaussian[DENSITY] * speed * area * p.dt) / count;
      normals(p.seed, id, 0, Draw.velocity, normal);
      if (variance > 0) {
        uniforms(p.seed, id, 0, Draw.outcome, draw);
        normal[0] = inward * crossingDeviate(mean, variance, draw[0] * speed, work);
      }
      setVelocity(store, particle, gaussian, axis, normal);
    }
  }
}
