// Centred differences for a plane fluid whose unknowns all lie at the cell centres. A face's velocity is the mean of its two
// cells, or 0 at a wall. The divergence of these is the negative transpose of the centred gradient, so the projection is
// exact, and convection by them conserves energy. The compact Laplacian with div(u u) would not, and blows up.
import { Real, larger, magnitude, pick, real } from "lanes";
import { Tally } from "../lanes/tally";
import { Doubles, Integers, ROW, Rows, STEP } from "../lanes/tile";
import { vanLeerSlope } from "../transport/limiter";

/** Arrays that are read across a side must have their ghost cells filled: with copies at a wall. */
@unmanaged
export class CentredMesh {
  inside: usize;
  /** For each axis, 1 where the face below a cell lets the fluid through. */
  open: usize;
  stride: usize;
  pitch: usize;
  inverseX: f64;
  inverseY: f64;
  /** The kernels' items are the tiles from this one on. */
  firstTile: i32;


  @inline start(item: i32): usize {
    return <usize>(this.firstTile + item) * ROW;
  }


  @inline get(arrays: usize, index: i32, at: usize): Real {
    return load<Real>(arrays + <usize>index * this.stride + at);
  }

  /** Cells that are not real get 0. */
  @inline set(arrays: usize, index: i32, at: usize, value: Real): void {
    store<Real>(arrays + <usize>index * this.stride + at, pick(load<Real>(this.inside + at) > real(0), value, real(0)));
  }


  @inline step(axis: i32): usize {
    return axis == 0 ? 8 : this.pitch;
  }


  @inline inverse(axis: i32): f64 {
    return axis == 0 ? this.inverseX : this.inverseY;
  }

  /** The mean of an array at the face below a cell. */
  @inline mean(arrays: usize, index: i32, axis: i32, at: usize): Real {
    return real(0.5) * (this.get(arrays, index, at - this.step(axis)) + this.get(arrays, index, at));
  }

  /** The velocity through that face, over the spacing. */
  @inline flow(velocity: usize, axis: i32, at: usize): Real {
    return real(this.inverse(axis)) * this.get(this.open, axis, at) * this.mean(velocity, axis, axis, at);
  }


  @inline gradient(array: usize, axis: i32, at: usize): Real {
    const step = this.step(axis);
    return real(0.5 * this.inverse(axis)) * (load<Real>(array + at + step) - load<Real>(array + at - step));
  }
}


@unmanaged
export class Convection {
  mesh: CentredMesh;
  velocity: usize;
  /** What the fluid carries, or 0 for a density of 1. */
  density: usize;
  isLimited: bool;
  /** Arrays for div(n u u), and with a density a third for div(n u). */
  rates: usize;
  /** Two arrays for n u, or 0. */
  momentum: usize;
}

/** The upwind value of the density at the face below a cell. */
@inline function carried(p: Convection, flow: Real, step: usize, at: usize): Real {
  const values = p.density + at,
    below = load<Real>(values - step),
    above = load<Real>(values),
    rise = above - below,
    isRising = flow > real(0);
  const other = pick(isRising, below - load<Real>(values - 2 * step), load<Real>(values + step) - above),
    half = real(0.5) * (p.isLimited ? vanLeerSlope(other, rise) : real(0.5) * (other + rise));
  return pick(isRising, below + half, above - half);
}

/** The tally's highest is the most cells that the fluid crosses in unit time. */
export function findConvection(p: Convection, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const mesh = p.mesh;
  for (let at = mesh.start(from); at < mesh.start(to); at += STEP) {
    let mass = real(0),
      u = real(0),
      v = real(0),
      crossing = real(0);
    for (let axis = 0; axis < 2; axis++) {
      const step = mesh.step(axis);
      let low = mesh.flow(p.velocity, axis, at),
        high = mesh.flow(p.velocity, axis, at + step);
      crossing += larger(magnitude(low), magnitude(high));
      if (p.density) {
        low *= carried(p, low, step, at);
        high *= carried(p, high, step, at + step);
      }
      mass += high - low;
      u += high * mesh.mean(p.velocity, 0, axis, at + step) - low * mesh.mean(p.velocity, 0, axis, at);
      v += high * mesh.mean(p.velocity, 1, axis, at + step) - low * mesh.mean(p.velocity, 1, axis, at);
    }
    mesh.set(p.rates, 0, at, u);
    mesh.set(p.rates, 1, at, v);
    if (p.density) mesh.set(p.rates, 2, at, mass);
    for (let axis = 0; p.momentum && axis < 2; axis++)
      mesh.set(p.momentum, axis, at, load<Real>(p.density + at) * mesh.get(p.velocity, axis, at));
    tally.raise(crossing * load<Real>(mesh.inside + at));
  }
}


@unmanaged
export class CentredProjection {
  mesh: CentredMesh;
  velocity: usize;
  /** 1 over the density. */
  mobility: usize;
  dt: f64;
  /** The right side, and then the pressure. */
  values: usize;
}

/** -div(u) / dt. The tally's highest is its largest term. */
export function findCentredDivergence(p: CentredProjection, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const mesh = p.mesh,
    rate = real(1 / p.dt);
  for (let at = mesh.start(from); at < mesh.start(to); at += STEP) {
    let sum = real(0);
    for (let axis = 0; axis < 2; axis++) {
      const low = rate * mesh.flow(p.velocity, axis, at);
      sum += low - rate * mesh.flow(p.velocity, axis, at + mesh.step(axis));
      tally.raise(magnitude(low) * load<Real>(mesh.inside + at));
    }
    mesh.set(p.values, 0, at, sum);
  }
}

export function pushByGradient(p: CentredProjection, from: i32, to: i32): void {
  const mesh = p.mesh;
  for (let at = mesh.start(from); at < mesh.start(to); at += STEP) {
    const reach = real(p.dt) * load<Real>(p.mobility + at);
    for (let axis = 0; axis < 2; axis++)
      mesh.set(p.velocity, axis, at, mesh.get(p.velocity, axis, at) - reach * mesh.gradient(p.values, axis, at));
  }
}

/** Entry (i, j) of an array is at the sum of its two places. */
@unmanaged
export class CellPermutation {
  source: Doubles;
  sourceX: Integers;
  sourceY: Integers;
  target: Doubles;
  targetX: Integers;
  targetY: Integers;
  columns: i32;
  factor: f64;
}

/** Over the rows. */
export function permuteCells(p: CellPermutation, from: i32, to: i32): void {
  for (let j = from; j < to; j++) {
    const source = p.source.after(p.sourceY[j]),
      target = p.target.after(p.targetY[j]);
    for (let i = 0; i < p.columns; i++) target[p.targetX[i]] = p.factor * source[p.sourceX[i]];
  }
}
