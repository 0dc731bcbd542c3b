// Moments of Gaussian distributions: whole, in up to three variables, and on a half line.
import { Mask, Real, larger, only, pick, real, root, smaller } from "lanes";
import { erfc } from "../lanes/error-function";
import { exp } from "../lanes/exponential";
import { Integers, ROW, Rows, STEP } from "../lanes/tile";

// Rows that describe a Gaussian: its density, three means, and the covariances xx, xy, xz, yy, yz, zz.
export const DENSITY = 0,
  MEAN = 1,
  COVARIANCE = 4,
  GAUSSIAN_ROWS = 10;

/**
 * The moments of a Gaussian, each from those before it: M_(e + i) = U_i M_e + sum_j e_j S_ij M_(e - j).
 * After the first, each moment has 11 numbers in `recipe`: the row of M_e and the axis i, then for each axis j the
 * factor e_j, the row of M_(e - j) and the place of S_ij among the covariances.
 */
export function gaussianMoments(count: i32, recipe: Integers, gaussian: Rows, moments: Rows): void {
  moments.copy(1, gaussian.after(DENSITY));
  for (let k = 1; k < count; k++) {
    const first = 11 * (k - 1),
      moment = moments.after(k);
    const parent = moments.after(recipe[first]),
      mean = gaussian.after(MEAN + recipe[first + 1]);
    for (let at: usize = 0; at < ROW; at += STEP) moment.set(0, at, mean.get(0, at) * parent.get(0, at));
    for (let term = first + 2; term < first + 11; term += 3) {
      if (recipe[term] == 0) continue;
      const factor = real(recipe[term]),
        lower = moments.after(recipe[term + 1]),
        covariance = gaussian.after(COVARIANCE + recipe[term + 2]);
      for (let at: usize = 0; at < ROW; at += STEP)
        moment.add(0, at, factor * covariance.get(0, at) * lower.get(0, at));
    }
  }
}

/**
 * Adds `weight` times T_0..T_count-1 to one lane of `moments`: the moments of a unit Gaussian above `cut` (side 1) or
 * below it (side -1). With g = side sqrt(variance/2 pi) exp(-(cut - mean)^2/(2 variance)),
 *
 *     T_0 = Phi(side (mean - cut)/sqrt(variance)),   T_k = mean T_k-1 + (k - 1) variance T_k-2 + cut^(k-1) g.
 */
export function addHalfRangeMoments(
  count: i32,
  mean: Real,
  variance: Real,
  cut: Real,
  side: Real,
  weight: Real,
  moments: Rows,
): void {
  const deviation = root(variance),
    warm = variance > real(0),
    reach = real(40);
  const cold = pick(cut > mean, reach, only(cut < mean, -reach));
  const z = pick(warm, smaller(larger((cut - mean) / deviation, -reach), reach), cold);
  const edge = mean + z * deviation;
  let border = side * deviation * real(0.3989422804014327) * exp(real(-0.5) * z * z);
  let moment = real(0.5) * erfc(side * z * real(Math.SQRT1_2)),
    before = real(0);
  for (let k = 0; k < count; k++) {
    moments.add(k, 0, weight * moment);
    const next = mean * moment + real(k) * variance * before + border;
    before = moment;
    moment = next;
    border *= edge;
  }
}

/** Whether no principal minor of a lane's six covariances is negative beyond round-off. */
export function isSemidefinite(s: Rows): Mask {
  const zero = real(0),
    slack = real(1 + 1e-12);
  const xx = s.get(0, 0),
    xy = s.get(1, 0),
    xz = s.get(2, 0),
    yy = s.get(3, 0),
    yz = s.get(4, 0),
    zz = s.get(5, 0);
  const pairs = (xx * yy * slack >= xy * xy) & (xx * zz * slack >= xz * xz) & (yy * zz * slack >= yz * yz);
  const whole = xx * yy * zz * slack + real(2) * xy * xz * yz >= xx * yz * yz + yy * xz * xz + zz * xy * xy;
  return (xx >= zero) & (yy >= zero) & (zz >= zero) & pairs & whole;
}
