// From a tile of moments to the nodes that the sources are summed over.
import { Mask, any, equal, larger, not, only, real } from "lanes";
import { exp, expm1 } from "../lanes/exponential";
import { Doubles, ROW, Rows, STEP, TILE } from "../lanes/tile";
import { gaussRule } from "../moments/gauss";
import { Family, continueBounded } from "../moments/gqmom";
import { invertTile } from "../moments/inversion";
import { LARGEST, Report } from "../moments/inversion-plan";
import { isRealizable } from "../moments/stages";
import { SizeWork, UNDERFLOW } from "./work";

/** The search for sigma stops this close, relative to the mean size, to where a kernel reaches size 0. */
const AT_ZERO = 1e-11;

/** Inverts the moments, and tells whether there is a report; without one all are interior. */
export function invertMoments(w: SizeWork, moments: Rows): bool {
  const own = w.inversion.moments;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const number = moments.get(0, at),
      counts = not((number > real(0)) & (number < real(UNDERFLOW)));
    for (let k = 0; k < w.plan.count; k++) own.set(k, at, only(counts, moments.get(k, at)));
  }
  return invertTile(w.plan.closure, w.inversion);
}

/** After `invertMoments`: the weights, sizes, diameters and volumes of the nodes. */
export function spreadNodes(w: SizeWork): void {
  const p = w.plan,
    closure = p.closure;
  if (p.secondary > 0) {
    for (let kernel = 0; kernel < closure.nodes; kernel++) spreadKernel(w, kernel);
  } else {
    w.weights.copy(p.nodes, w.inversion.weights(closure));
    w.sizes.copy(p.nodes, w.inversion.abscissas(closure));
  }
  w.measure(p.nodes);
}


@inline export function isOutside(w: SizeWork, at: usize): Mask {
  return not(isRealizable(w.inversion.report, at));
}

/** Whether an EQMOM mixture misses a moment. */
@inline export function hasLostMoment(w: SizeWork, at: usize): Mask {
  const report = w.inversion.report;
  return (report.get(Report.sigma, at) > real(0)) & (report.get(Report.momentsUsed, at) < real(w.plan.count));
}

/** The Gauss rule of one kernel of a mixture. GQMOM's continuation of a mean and a variance is that kernel's recurrence. */
function spreadKernel(w: SizeWork, kernel: i32): void {
  const closure = w.plan.closure,
    n = w.plan.secondary,
    family = closure.family,
    width = family == Family.beta ? closure.upper : 1;
  const a = w.sizes.after(kernel * n),
    b = w.weights.after(kernel * n),
    weight = w.inversion.weights(closure).after(kernel),
    centres = w.inversion.abscissas(closure);
  a.fill(n, 0);
  b.fill(n, 0);
  b.fill(1, 1);
  let widest = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const sigma = w.inversion.report.get(Report.sigma, at),
      next = centres.get(min(kernel + 1, closure.nodes - 1), at);
    let mean = centres.get(kernel, at);
    mean = only(not(hasLostMoment(w, at) & (mean < real(AT_ZERO) * next)), mean);
    let variance = mean * sigma;
    if (family == Family.beta) variance *= (real(width) - mean) / (real(1) + sigma);
    if (family == Family.lognormal) {
      mean *= exp(real(0.5) * sigma * sigma);
      variance = mean * mean * expm1(sigma * sigma);
    }
    a.set(0, at, mean);
    b.set(1, at, only(variance > real(0), variance));
    widest = larger(widest, variance);
  }
  if (any(widest > real(0))) {
    for (let i = 0; i < TILE; i++) {
      const diagonal = a.cell(i),
        couplings = b.cell(i);
      if (couplings[1] == 0) continue;
      continueBounded(family, 3, n, 0, width, diagonal, couplings, changetype<Doubles>(w.spare));
      let sound = 1;
      while (sound < n && diagonal[sound] < LARGEST && couplings[sound] > 0 && couplings[sound] < LARGEST) sound++;
      for (let k = sound; k < n; k++) diagonal[k] = couplings[k] = 0;
    }
    gaussRule(n, a, b, w.spare);
  }
  for (let k = 0; k < n; k++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      b.set(k, at, b.get(k, at) * weight.get(0, at));
      a.set(k, at, only(not(equal(b.get(k, at), real(0))), larger(a.get(k, at), real(0))));
    }
  }
}
