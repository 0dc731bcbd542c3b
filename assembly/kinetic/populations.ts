import { Mask, equal, not, only, real } from "lanes";
import { finite } from "../lanes/exact";
import { Tally } from "../lanes/tally";
import { Integers, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { COVARIANCE, DENSITY, GAUSSIAN_ROWS, MEAN, gaussianMoments } from "../moments/gaussian";


@unmanaged
export class Population {
  /** A Gaussian in each cell: its density, three means and six covariances. */
  gaussians: usize;
  /** Not 0 where the population is. */
  where: usize;
  inside: usize;
  stride: usize;
  count: i32;
  recipe: Integers;
  /** The moments are those of (u - frame)/scale in the first component. */
  frame: f64;
  scale: f64;
  moments: usize;
}

/** Adds a Maxwellian population to the moments, and blames the cells where it is none. Scratch: 10 + count rows. */
export function addPopulation(p: Population, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const gaussian = scratch,
    moments = gaussian.after(GAUSSIAN_ROWS),
    zero = real(0),
    scale = real(p.scale);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    gaussian.read(GAUSSIAN_ROWS, p.gaussians + tile, p.stride);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const where = rowAt(p.where + tile).get(0, at);
      const present = (rowAt(p.inside + tile).get(0, at) > zero) & not(equal(where, zero));
      tally.blame(present & not(finite(where) & isGaussian(gaussian.from(at))), tile + at);
      gaussian.set(MEAN, at, (gaussian.get(MEAN, at) - real(p.frame)) / scale);
      gaussian.set(COVARIANCE, at, gaussian.get(COVARIANCE, at) / (scale * scale));
      for (let k = 0; k < GAUSSIAN_ROWS; k++) gaussian.set(k, at, only(present, gaussian.get(k, at)));
    }
    gaussianMoments(p.count, p.recipe, gaussian, moments);
    for (let k = 0; k < p.count; k++) {
      const sum = rowAt(p.moments + <usize>k * p.stride + tile);
      for (let at: usize = 0; at < ROW; at += STEP) sum.add(0, at, moments.get(k, at));
    }
  }
}

/** Finite, with no negative density, and a covariance whose principal minors are not negative beyond round-off. */
function isGaussian(g: Rows): Mask {
  const zero = real(0),
    slack = real(1 + 1e-12);
  let sound = g.get(DENSITY, 0) >= zero;
  for (let k = 0; k < GAUSSIAN_ROWS; k++) sound = sound & finite(g.get(k, 0));
  const s = g.after(COVARIANCE);
  const xx = s.get(0, 0),
    xy = s.get(1, 0),
    xz = s.get(2, 0),
    yy = s.get(3, 0),
    yz = s.get(4, 0),
    zz = s.get(5, 0);
  const pairs = (xx * yy * slack >= xy * xy) & (xx * zz * slack >= xz * xz) & (yy * zz * slack >= yz * yz);
  const whole = xx * yy * zz * slack + real(2) * xy * xz * yz >= xx * yz * yz + yy * xz * xz + zz * xy * xy;
  return sound & (xx >= zero) & (yy >= zero) & (zz >= zero) & pairs & whole;
}
