// Langevin particles on a Cartesian mesh: what their kernels share.
import { Real, floored, larger, real, root, smaller } from "lanes";
import { Doubles, Integers, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Box, Particle, Store } from "../particles/store";
import { Drag, dragRate } from "../sources/drag";
import { asPlace, rowOf } from "../stochastic/records";

/** A particle's arrays after those of the store. */
export enum LangevinTrait {
  seenX,
  seenY,
  seenZ,
  diameter,
  arrays,
}
export const SEEN: i32 = Particle.arrays + LangevinTrait.seenX;
export const DIAMETER: i32 = Particle.arrays + LangevinTrait.diameter;

/** The mean gas over the mesh. The nine gradients follow: that of component i along axis j is number 3 i + j. */
export enum LangevinGas {
  velocityX,
  velocityY,
  velocityZ,
  /** -grad P/rho. */
  forceX,
  forceY,
  forceZ,
  k,
  epsilon,
  /** 1/T_L and B^2 without slip. */
  rate,
  diffusion,
  /** 1 over the Stokes time of a particle of the unit size. */
  dragRate,
  xx,
  yy,
  zz,
  xy,
  xz,
  yz,
  gradients,
}

/** The particles' statistics over the mesh. An empty cell holds zeros. */
export enum LangevinStatistic {
  count,
  density,
  /** The sum of the squares of what each particle adds to the density. */
  squares,
  velocityX,
  velocityY,
  velocityZ,
  xx,
  yy,
  zz,
  xy,
  xz,
  yz,
  seenX,
  seenY,
  seenZ,
  dragX,
  dragY,
  dragZ,
  /** The mean position. */
  x,
  y,
  z,
  arrays,
}

export enum LangevinSide {
  open,
  wall,
  periodic,
}

/** The purposes of random numbers. A step takes three. */
export enum LangevinDraw {
  step,
  secondStep,
  thirdStep,
  place,
  size,
  seen,
  velocity,
}

/** The place of an entry of a symmetric tensor, in the order xx, yy, zz, xy, xz, yz. */
@inline export function tensorEntry(i: i32, j: i32): i32 {
  return i == j ? i : 2 + i + j;
}


@unmanaged
export class LangevinCloud {
  store: Store;
  box: Box;
  inside: usize;
  /** A `LangevinSide` for xmin, xmax, ymin ... */
  sides: Integers;
  components: i32;
  gas: usize;
  statistics: usize;
  /** A record for each cell: see cells.ts. */
  records: Doubles;
  /** The full model, with its constants and the arrays of the mean velocity that it slips by. */
  isFull: bool;
  c0: f64;
  beta: f64;
  meanVelocity: usize;
  /** Whether `statistics` are of the present particles, so that empty cells can be passed over. */
  isCounted: bool;
  /** Whether the gas's velocity varies within a cell. */
  isLinear: bool;
  /** Whether the drag time differs among the particles of a cell. */
  hasOwnDrag: bool;
  /** With a rate of 1, and the Reynolds number of the unit size. */
  drag: Drag;
  unitSize: f64;
  gravity: Doubles;
  dt: f64;
  seed: u32;
  step: u32;
  /** For each block of particles, a record of sums for each cell: see statistics.ts. */
  sums: Doubles;
  blocks: i32;
  cellVolume: f64;


  @inline gasAt(array: i32, at: usize): Real {
    return load<Real>(this.gas + <usize>array * this.box.stride + at);
  }


  @inline statistic(array: i32): Doubles {
    return changetype<Doubles>(this.statistics + <usize>array * this.box.stride);
  }


  @inline statisticAt(array: i32, at: usize): Real {
    return rowAt(changetype<usize>(this.statistic(array))).get(0, at);
  }
}

/** The index of the nearest cell along an axis. */
@inline export function cellAlong(position: Real, low: Real, scale: Real, last: Real): Real {
  return smaller(larger(real(0), floored((position - low) * scale)), last);
}

/** The cells of a tile of particles, as places. */
export function locateTile(p: LangevinCloud, tile: i32, places: Rows): void {
  const box = p.box,
    origin = asPlace(real(box.origin));
  for (let at: usize = 0; at < ROW; at += STEP) places.set(0, at, origin);
  for (let axis = 0; axis < box.dimensions; axis++) {
    const position = rowOf(p.store, axis, tile),
      low = real(box.low(axis)),
      scale = real(1 / box.spacing(axis)),
      last = real(box.cells(axis) - 1),
      step = real(box.step(axis));
    for (let at: usize = 0; at < ROW; at += STEP)
      places.add(0, at, step * cellAlong(position.get(0, at), low, scale, last));
  }
}

/** Turns a row of the cells' drag rates into the particles' own, by their sizes and slips (equations 1.2.35 to 1.2.37). */
export function takeOwnDrag(p: LangevinCloud, tile: i32, rates: Rows): void {
  const store = p.store;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const size = larger(rowOf(store, DIAMETER, tile).get(0, at) / real(p.unitSize), real(1e-30));
    let square = real(0);
    for (let i = 0; i < p.components; i++) {
      const slip = rowOf(store, SEEN + i, tile).get(0, at) - rowOf(store, Particle.u + i, tile).get(0, at);
      square += slip * slip;
    }
    rates.set(0, at, (rates.get(0, at) * dragRate(p.drag, size * root(square), real(0))) / (size * size));
  }
}

/**
 * Brings a particle back into the mesh. A wall turns the normal component of both velocities (equation 1.4.31). Tells whether
 * it has left instead, and then marks it for `removeLeavers`.
 */
export function confine(p: LangevinCloud, particle: i32): bool {
  const store = p.store,
    box = p.box;
  for (let axis = 0; axis < box.dimensions; axis++) {
    const low = box.low(axis),
      high = box.high(axis),
      length = high - low;
    let x = store.array(axis)[particle];
    for (let bounce = 0; bounce < 3 && (x < low || x > high); bounce++) {
      const side = 2 * axis + i32(x > high),
        wall = x > high ? high : low;
      if (p.sides[side] == LangevinSide.open) {
        store.array(Particle.weight)[particle] *= -1;
        return true;
      }
      if (p.sides[side] == LangevinSide.periodic) {
        x -= length * floor((x - low) / length);
        break;
      }
      if (p.sides[side ^ 1] == LangevinSide.wall) x -= 2 * length * trunc((x - wall) / (2 * length));
      x = 2 * wall - x;
      store.array(Particle.u + axis)[particle] *= -1;
      store.array(SEEN + axis)[particle] *= -1;
    }
    store.array(axis)[particle] = min(max(x, low), high);
  }
  return false;
}
