// The five kernels of EQMOM. A mixture of kernels with one sigma, at x_i with weights w_i, has moments m_k that are a
// linear, triangular function of m*_k = sum w_i x_i^k. The beta kernel lives on [0, 1].
import { Real, lane, real, root } from "lanes";
import { exp, log } from "../lanes/exponential";
import { Doubles, ROW, Rows, STEP } from "../lanes/tile";
import { Family } from "./gqmom";

/** The sigma of a single kernel with the mixture's mean and variance. No mixture has a larger one. */
export function widestSigma(kernel: Family, mean: Real, variance: Real): Real {
  switch (kernel) {
    case Family.gaussian:
      return root(variance);
    case Family.laplace:
      return root(variance * real(0.5));
    case Family.gamma:
      return variance / mean;
    case Family.beta:
      return variance / (mean - mean * mean - variance);
  }
  // ln(1 + x) as ln(u) x/(u - 1), which keeps its digits for a narrow distribution.
  const excess = variance / (mean * mean),
    sum = real(1) + excess;
  return root((log(sum) * excess) / (sum - real(1)));
}

/** The m*_k that go with the moments `m` for the sigma in each cell. */
export function starMoments(kernel: Family, count: i32, m: Rows, sigma: Rows, star: Rows): void {
  switch (kernel) {
    case Family.gaussian:
      return gaussianStar(count, m, sigma, star);
    case Family.laplace:
      return laplaceStar(count, m, sigma, star);
    case Family.lognormal:
      return lognormalStar(count, m, sigma, star);
  }
  star.copy(count, m);
  for (let at: usize = 0; kernel == Family.beta && at < ROW; at += STEP) {
    let product = real(1);
    for (let k = 2; k < count; k++) {
      product *= real(1) + real(k - 1) * sigma.get(0, at);
      star.set(k, at, star.get(k, at) * product);
    }
  }
  risingToPlain(count, sigma, star);
}

/** m*_k = sum_j k!/(j! (k - 2j)!) (-sigma^2/2)^j m_k-2j. */
function gaussianStar(count: i32, m: Rows, sigma: Rows, star: Rows): void {
  for (let k = 0; k < count; k++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const step = real(-0.5) * sigma.get(0, at) * sigma.get(0, at);
      let sum = m.get(k & 1, at);
      for (let j = k / 2; j > 0; j--) {
        const order = k - 2 * j + 2;
        sum = m.get(order, at) + real(<f64>(order * (order - 1)) / j) * step * sum;
      }
      star.set(k, at, sum);
    }
  }
}

/** m*_k = m_k - k (k - 1) sigma^2 m_k-2. */
function laplaceStar(count: i32, m: Rows, sigma: Rows, star: Rows): void {
  star.copy(2, m);
  for (let k = 2; k < count; k++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      star.set(k, at, m.get(k, at) - real(k * (k - 1)) * sigma.get(0, at) * sigma.get(0, at) * m.get(k - 2, at));
    }
  }
}

/** m*_k = m_k exp(-k^2 sigma^2/2), with one exponential for all k. */
function lognormalStar(count: i32, m: Rows, sigma: Rows, star: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) star.set(0, at, exp(real(-0.5) * sigma.get(0, at) * sigma.get(0, at)));
  for (let at: usize = 0; at < ROW; at += STEP) {
    let step = star.get(0, at),
      factor = real(1);
    const square = step * step;
    for (let k = 0; k < count; k++) {
      star.set(k, at, m.get(k, at) * factor);
      factor *= step;
      step *= square;
    }
  }
}

/**
 * From the means of the rising products r_j = x (x + sigma) ... (x + (j - 1) sigma) to those of x^k, by x r_j = r_j+1 -
 * j sigma r_j. This is the sum over Stirling numbers without a table of them.
 */
function risingToPlain(count: i32, sigma: Rows, star: Rows): void {
  for (let level = 1; level < count; level++) {
    for (let k = count - 1; k > level; k--) {
      const j = real(k - level);
      for (let at: usize = 0; at < ROW; at += STEP)
        star.set(k, at, star.get(k, at) - j * sigma.get(0, at) * star.get(k - 1, at));
    }
  }
}

/** Adds `weight` times the moments of one kernel to `sums`. */
export function addKernelMoments(kernel: Family, count: i32, x: f64, sigma: f64, weight: f64, sums: Doubles): void {
  const growth = kernel == Family.lognormal ? lane(exp(real(0.5 * sigma * sigma)), 0) : 1;
  let moment = 1.0,
    before = 0.0,
    power = 1.0,
    step = growth;
  for (let k = 0; k < count; k++) {
    sums[k] += weight * moment;
    power *= x;
    let next = moment * (x + k * sigma);
    if (kernel == Family.beta) next /= 1 + k * sigma;
    else if (kernel == Family.gaussian) next = x * moment + k * sigma * sigma * before;
    else if (kernel == Family.laplace) next = power + (k + 1) * k * sigma * sigma * before;
    else if (kernel == Family.lognormal) next = moment * x * step;
    step *= growth * growth;
    before = moment;
    moment = next;
  }
}
