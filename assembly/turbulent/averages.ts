// Time averages of the cells' statistics, and their variances in time (Dorogan 2012, equations 4.3.2 and 4.3.3). Each is
// updated about its mean so far, as Welford did, since sums of squares would cancel.
import { Real, only, real } from "lanes";
import { ROW, STEP } from "../lanes/tile";
import { LangevinStatistic, tensorEntry } from "./cloud";

/** Those before `tracked` have their variances in time in as many further arrays, from `arrays` on. */
export enum LangevinAverage {
  density,
  momentumX,
  momentumY,
  momentumZ,
  eulerianDensity,
  eulerianMomentumX,
  eulerianMomentumY,
  eulerianMomentumZ,
  /** The stress of each instant, over the time in which the cell is occupied. */
  cellXx,
  cellYy,
  cellZz,
  cellXy,
  cellXz,
  cellYz,
  tracked,
  count,
  /** The stress and the drag of all the particles that have been in the cell. */
  xx,
  yy,
  zz,
  xy,
  xz,
  yz,
  dragX,
  dragY,
  dragZ,
  arrays,
}
/** The share of the time in which a cell is occupied. */
const OCCUPIED: i32 = LangevinAverage.tracked;


@unmanaged
export class LangevinAveraging {
  statistics: usize;
  /** The density and the momentum of the finite volumes, or 0. */
  eulerian: usize;
  averages: usize;
  stride: usize;
  components: i32;
  /** Of this step in the time so far. */
  share: f64;


  @inline now(array: i32, at: usize): Real {
    return load<Real>(this.statistics + <usize>array * this.stride + at);
  }


  @inline mean(array: i32, at: usize): Real {
    return load<Real>(this.averages + <usize>array * this.stride + at);
  }


  @inline blend(array: i32, at: usize, value: Real, share: Real): void {
    const mean = this.mean(array, at);
    store<Real>(this.averages + <usize>array * this.stride + at, mean + share * (value - mean));
  }


  @inline track(array: i32, at: usize, value: Real, share: Real): void {
    const gap = value - this.mean(array, at);
    this.blend(LangevinAverage.arrays + array, at, (real(1) - share) * gap * gap, share);
    this.blend(array, at, value, share);
  }
}

export function averageLangevin(p: LangevinAveraging, from: i32, to: i32): void {
  const share = real(p.share),
    components = p.components,
    zero = real(0);
  for (let at = <usize>from * ROW; at < <usize>to * ROW; at += STEP) {
    const density = p.now(LangevinStatistic.density, at),
      before = p.mean(LangevinAverage.density, at),
      isOccupied = density > zero;
    p.track(LangevinAverage.density, at, density, share);
    p.blend(LangevinAverage.count, at, p.now(LangevinStatistic.count, at), share);
    p.blend(OCCUPIED, at, only(isOccupied, real(1)), share);
    const byTime = only(isOccupied, share / p.mean(OCCUPIED, at)),
      byMass = only(isOccupied, (share * density) / p.mean(LangevinAverage.density, at)),
      inverse = only(before > zero, real(1) / before);
    for (let i = 0; i < components; i++) {
      const velocity = p.now(LangevinStatistic.velocityX + i, at),
        gap = (real(1) - byMass) * (velocity - inverse * p.mean(LangevinAverage.momentumX + i, at));
      for (let j = i; j < components; j++) {
        const entry = tensorEntry(i, j),
          stress = p.now(LangevinStatistic.xx + entry, at),
          other = p.now(LangevinStatistic.velocityX + j, at) - inverse * p.mean(LangevinAverage.momentumX + j, at);
        p.track(LangevinAverage.cellXx + entry, at, stress, byTime);
        p.blend(LangevinAverage.xx + entry, at, stress + gap * other, byMass);
      }
      p.track(LangevinAverage.momentumX + i, at, density * velocity, share);
      p.blend(LangevinAverage.dragX + i, at, p.now(LangevinStatistic.dragX + i, at), byMass);
    }
    for (let k = 0; p.eulerian && k <= components; k++)
      p.track(LangevinAverage.eulerianDensity + k, at, load<Real>(p.eulerian + <usize>k * p.stride + at), share);
  }
}
