// The joint-PDF method of Anand and Jenny (2009): what its kernels share.
//
// The flow is steady, so each cell has a time step of its own. A particle's weight is therefore a flow, and in a cell's statistics
// it counts with that flow times the step. The gas's weights are volumes a second and radian. y is the radius.
import { Real, floored, larger, real, smaller } from "lanes";
import { Doubles, Integers, ROW, Rows, STEP, TILE } from "../lanes/tile";
import { MeanGrid } from "../mean-flow/grid";
import { Particle, Store } from "../particles/store";
import { asPlace, placeAt } from "../stochastic/records";

/** A gas particle's arrays after those of the store, whose velocity is its fluctuation. */
export enum PdfTrait {
  frequency,
  vapour,
  cell,
  /** Into how many the next sort splits it. */
  copies,
  arrays,
}
export const FREQUENCY: i32 = Particle.arrays + PdfTrait.frequency;
export const VAPOUR: i32 = Particle.arrays + PdfTrait.vapour;
export const CELL: i32 = Particle.arrays + PdfTrait.cell;
export const COPIES: i32 = Particle.arrays + PdfTrait.copies;

/** A cell's sums over its gas particles, scaled so that `mass` is their density over the gas's. */
export enum PdfSum {
  mass,
  u,
  v,
  w,
  xx,
  yy,
  zz,
  xy,
  frequency,
  /** Of those at or above the mean frequency. */
  highMass,
  highFrequency,
  vapour,
  arrays,
}

/** Further arrays over the cells. */
export enum PdfArray {
  /** 1 over the time step is pace + paceX x + paceY y. */
  pace,
  paceX,
  paceY,
  /** The weight that gives a cell its due number of particles, and the sum of those that it has. */
  target,
  weight,
  /** The position correction on the faces, and its divergence. */
  correctionU,
  correctionV,
  crowding,
  /** The droplets' sources, averaged: mass and momentum a second. */
  evaporated,
  pushX,
  pushY,
  arrays,
}

/** A cell's record. Both kinds of particle take the first part, at the middle of their step. */
export enum PdfCell {
  /** The divergence of the stress. */
  driftX,
  driftY,
  dUdx,
  dUdy,
  dVdx,
  dVdy,
  /** V/r. */
  hoop,
  /** Omega, the conditional mean. */
  rate,
  k,
  meanVapour,
  // Gas particles, at the middle. U is u + uSlope x, and V is v/y + vSlope y, which keeps the cell's divergence.
  meanFrequency,
  frequencyLoss,
  u,
  uSlope,
  v,
  vSlope,
  pace,
  paceX,
  paceY,
  exitU,
  // Gas particles, at the start.
  halfStep,
  centreU,
  centreV,
  /** The velocity correction: u becomes (u - offset)(1 + stretch). */
  offsetU,
  offsetV,
  offsetW,
  stretch,
  /** The share of its weight that a particle gains as vapour. */
  gain,
  // Droplets. This velocity has no correction, and U has the slope dUdy too.
  gasU,
  gasUSlope,
  gasV,
  gasVSlope,
  pressureX,
  pressureY,
  inverseWidth,
  inverseHeight,
  /** Cholesky's factor of the stress. */
  spreadX,
  spreadXy,
  spreadY,
  spreadZ,
  entries,
}

export enum PdfDraw {
  gas,
  fate,
  place,
  velocity,
  frequency,
  acceptance,
  seen,
  sample,
  standIn,
  parcel,
  parcelVelocity,
  parcelSeen,
}

/** Finds the cell along a stretched axis. Its bins are at most half as wide as any cell, and each tells the cell of a point a little below it. */
@unmanaged
export class PdfRuler {
  low: f64;
  high: f64;
  scale: f64;
  bins: Integers;
  /** The high face of each cell; for the last, infinity. */
  ends: Doubles;


  @inline indexIn(bin: i32, x: f64): i32 {
    const index = this.bins[bin];
    return index + i32(x >= this.ends[index]);
  }

  /** NaN becomes the low end. */
  @inline clamp(x: Real): Real {
    return smaller(larger(real(this.low), x), real(this.high));
  }


  @inline binOf(x: Real): Real {
    return asPlace(floored((this.clamp(x) - real(this.low)) * real(this.scale)));
  }

  /** Mirrors a position that lies beyond an end, and tells whether it did. */
  @inline reflect(positions: Doubles, i: i32): bool {
    const x = positions[i];
    if (x >= this.low && x <= this.high) return false;
    positions[i] = min(max(2 * (x < this.low ? this.low : this.high) - x, this.low), this.high);
    return true;
  }


  @inline index(x: f64): i32 {
    return this.indexIn(<i32>((min(max(x, this.low), this.high) - this.low) * this.scale), x);
  }
}


@unmanaged
export class PdfGas {
  grid: MeanGrid;
  alongX: PdfRuler;
  alongY: PdfRuler;
  /** The sort fills `sorted` from `moved`, and the step fills `moved` from it. */
  moved: Store;
  sorted: Store;
  /** The particles of cell c lie from `starts[c]` to `starts[c + 1]`; `picks` holds as many there, drawn by weight. */
  starts: Integers;
  order: Integers;
  picks: Integers;
  records: Doubles;
  arrays: usize;
  /** `PdfSum`s of this iteration, their running averages, and a short average of the first four. */
  sample: usize;
  averages: usize;
  recent: usize;
  /** The share of an iteration in `averages`. */
  blend: f64;
  c0: f64;
  cOmega: f64;
  cOmega1: f64;
  cOmega2: f64;
  c3: f64;
  c4: f64;
  density: f64;
  perCell: f64;
  leastK: f64;
  leastFrequency: f64;
  /** The one step of a homogeneous gas, whose particles have no place. 0 on a mesh. */
  dt: f64;
  seed: u32;
  step: u32;


  @inline of(arrays: usize, index: i32): Doubles {
    return changetype<Doubles>(arrays + <usize>index * this.grid.stride);
  }


  @inline array(index: i32): Doubles {
    return this.of(this.arrays, index);
  }


  @inline record(cell: i32): Doubles {
    return this.records.after(cell * PdfCell.entries);
  }


  @inline cellOf(x: f64, y: f64): i32 {
    return this.grid.origin + this.alongX.index(x) + this.grid.pitch * this.alongY.index(y);
  }
}

/** The cells of a row of x and one of y, as places. The row after `places` is scratch. */
export function locatePdfTile(p: PdfGas, x: Rows, y: Rows, places: Rows): void {
  const alongX = p.alongX,
    alongY = p.alongY,
    origin = p.grid.origin,
    pitch = p.grid.pitch,
    others = places.after(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    places.set(0, at, alongX.binOf(x.get(0, at)));
    others.set(0, at, alongY.binOf(y.get(0, at)));
  }
  for (let i = 0; i < TILE; i++) {
    const column = alongX.indexIn(placeAt(places, i), x.cell(i)[0]),
      row = alongY.indexIn(placeAt(others, i), y.cell(i)[0]);
    store<i32>(places.start + <usize>i * 8, origin + column + pitch * row);
  }
}
