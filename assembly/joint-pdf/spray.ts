// The droplets of the joint-PDF method. A parcel's weight is a number of droplets a second, and it has a time step of its own.
import { Doubles } from "../lanes/tile";
import { Particle, Store } from "../particles/store";
import { Drag } from "../sources/drag";
import { PureFilm } from "../sources/pure-film";
import { PdfGas } from "./gas";

/** A parcel's arrays after those of the store. */
export enum PdfDropTrait {
  /** The fluctuation of the gas that it sees. */
  seenU,
  seenV,
  seenW,
  /** The square of the diameter. */
  area,
  temperature,
  dt,
  arrays,
}
export const SEEN_U: i32 = Particle.arrays + PdfDropTrait.seenU;
export const AREA: i32 = Particle.arrays + PdfDropTrait.area;
export const TEMPERATURE: i32 = Particle.arrays + PdfDropTrait.temperature;
export const OWN_STEP: i32 = Particle.arrays + PdfDropTrait.dt;

/** A cell's sums over the droplets, for the whole ring. After these come the `PdfDropMoment`s by number and by mass. */
export enum PdfDropSum {
  /** Mass and momentum that the gas gains in a second. */
  evaporated,
  pushX,
  pushY,
  /** Mass a second, through the exit and onto walls. */
  escaped,
  deposited,
  /** The mass times its velocity along x. */
  momentum,
  parcels,
  moments,
}

export enum PdfDropMoment {
  weight,
  u,
  v,
  uu,
  vv,
  diameter,
  area,
  temperature,
  entries,
}
export const DROP_SUMS: i32 = PdfDropSum.moments + 2 * PdfDropMoment.entries;

/** The mass a second that crosses a section, less what crosses back; and that times what it carries. */
export enum PdfCrossing {
  flow,
  velocity,
  diameter,
  radius,
  temperature,
  entries,
}


@unmanaged
export class PdfSpray extends PdfGas {
  parcels: Store;
  film: PureFilm;
  evaporates: bool;
  decorrelates: bool;
  /** Whether walls take the droplets that reach them, rather than reflect them. */
  sticks: bool;
  gasTemperature: f64;
  pressure: f64;
  /** The highest temperature of the liquid. */
  hottest: f64;
  gravity: f64;
  /** With a rate and a Reynolds number of 1. */
  drag: Drag;
  /** The drag rate is rate + areaRate/d^2, and the Reynolds number (reynolds + sizeReynolds d) times the slip. */
  rate: f64;
  areaRate: f64;
  reynolds: f64;
  sizeReynolds: f64;
  cfl: f64;
  /** For each block of parcels, a record for each cell; and the arrays that those are joined into. */
  sums: Doubles;
  blocks: i32;
  joined: usize;
  /** The x of each section, and for each block a record for each. */
  sections: Doubles;
  sectionCount: i32;
  crossings: Doubles;

  /** The place in `sorted` of a gas particle of a cell, drawn by weight; or -1 if it has none. */
  @inline pick(cell: i32, share: f64): i32 {
    const starts = this.starts,
      count = starts[cell + 1] - starts[cell];
    return count > 0 ? this.picks[starts[cell] + <i32>(share * count)] : -1;
  }
}
