import { Mask, equal, magnitude, not, only, real, root } from "lanes";
import { pairIndex } from "../closures/closure";
import { finite } from "../lanes/exact";
import { Tally, countOf } from "../lanes/tally";
import { Integers, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { COVARIANCE, DENSITY, GAUSSIAN_ROWS, MEAN, gaussianMoments, isSemidefinite } from "../moments/gaussian";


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
  /** Or 0, to check only. */
  moments: usize;
}

/**
 * Adds a Maxwellian population to the moments, and blames the cells where it is none. The tally counts its cells; its
 * highest is the largest density, and its lowest minus the largest mean speed plus three deviations. Scratch: 10 + count rows.
 */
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
      tally.raise(only(present, gaussian.get(DENSITY, at)));
      for (let i = 0; i < 3; i++) {
        const speed =
          magnitude(gaussian.get(MEAN + i, at)) + real(3) * root(gaussian.get(COVARIANCE + pairIndex(i, i), at));
        tally.lower(-only(present & (gaussian.get(DENSITY, at) > zero), speed));
      }
      tally.count += countOf(only(present & (gaussian.get(DENSITY, at) > zero), real(1)));
      gaussian.set(MEAN, at, (gaussian.get(MEAN, at) - real(p.frame)) / scale);
      gaussian.set(COVARIANCE, at, gaussian.get(COVARIANCE, at) / (scale * scale));
      for (let k = 0; k < GAUSSIAN_ROWS; k++) gaussian.set(k, at, only(present, gaussian.get(k, at)));
    }
    if (!p.moments) continue;
    gaussianMoments(p.count, p.recipe, gaussian, moments);
    for (let k = 0; k < p.count; k++) {
      const sum = rowAt(p.moments + <usize>k * p.stride + tile);
      for (let at: usize = 0; at < ROW; at += STEP) sum.add(0, at, moments.get(k, at));
    }
  }
}

function isGaussian(g: Rows): Mask {
  let sound = g.get(DENSITY, 0) >= real(0);
  for (let k = 0; k < GAUSSIAN_ROWS; k++) sound = sound & finite(g.get(k, 0));
  return sound & isSemidefinite(g.after(COVARIANCE));
}
