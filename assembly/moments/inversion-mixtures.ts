// EQMOM for a tile of classified sets.
import { real } from "lanes";
import { Doubles, ROW, Rows, STEP, TILE } from "../lanes/tile";
import { EVALUATIONS, KERNELS, LOW, searchSigma } from "./eqmom";
import { addKernelMoments } from "./eqmom-kernels";
import { Family } from "./gqmom";
import { Inversion, Report, keepSoundNodes, kernelsFor } from "./inversion-plan";
import { Workspace, pad, planTile, solve } from "./inversion-workspace";
import { Ends } from "./realizability";

/** A mixture with a b*_k below this share of the variance may be one of k kernels, blurred by round-off. */
const SUSPICIOUS = 1e-3;

/**
 * Moments that come from fewer kernels than were asked for would give a split kernel, or a far one of no weight. Such
 * a set is fitted again with fewer, and keeps them if they reproduce all its moments.
 */
export function invertMixtures(p: Inversion, w: Workspace): void {
  const state = w.search(p).state;
  toUnitMoments(p, w);
  for (let i = 0; i < TILE; i++) w.kernels.cell(i)[0] = kernelsFor(w.report.cell(i));
  state.after(KERNELS).copy(1, w.kernels);
  fit(p, w);

  let again = false;
  for (let i = 0; i < TILE; i++) {
    const b = w.search(p).b(p.count).cell(i),
      kernels = <i32>w.kernels.cell(i)[0];
    let variance = w.classifier.b(p.count, Ends.none).cell(i)[1];
    if (p.family == Family.beta) variance /= width(w, i) * width(w, i);
    let fewer = 1;
    while (fewer < kernels && b[fewer] >= SUSPICIOUS * variance) fewer++;
    if (fewer >= kernels) continue;
    state.cell(i)[KERNELS] = fewer;
    again = true;
  }
  if (!again) return;
  fit(p, w);

  again = false;
  for (let i = 0; i < TILE; i++) {
    const kernels = w.kernels.cell(i)[0];
    if (state.cell(i)[KERNELS] == kernels || w.report.cell(i)[Report.momentsUsed] > 2 * kernels) continue;
    state.cell(i)[KERNELS] = kernels;
    again = true;
  }
  if (again) fit(p, w);
}


@inline function width(w: Workspace, i: i32): f64 {
  return w.classifier.upper.cell(i)[0] - w.classifier.lower.cell(i)[0];
}

/** The scaled moments; for the beta kernel, those of (x - lower)/(upper - lower). */
function toUnitMoments(p: Inversion, w: Workspace): void {
  const m = w.unitMoments(p);
  m.copy(p.count, w.moments);
  for (let at: usize = 0; p.family == Family.beta && at < ROW; at += STEP) {
    const lower = w.classifier.lower.get(0, at),
      inverse = real(1) / (w.classifier.upper.get(0, at) - lower);
    for (let level = 1; level < p.count; level++) {
      for (let k = p.count - 1; k >= level; k--) m.set(k, at, (m.get(k, at) - lower * m.get(k - 1, at)) * inverse);
    }
  }
}

/** Fits each set with the kernels that the search's state gives it. A set with none gets its plain rule, and sigma = 0. */
function fit(p: Inversion, w: Workspace): void {
  const search = w.search(p),
    isBeta = p.family == Family.beta;
  planTile(p, w);
  searchSigma(p.family, p.count, w.unitMoments(p), search, false);
  for (let i = 0; i < TILE; i++) {
    const kernels = <i32>search.state.cell(i)[KERNELS];
    if (kernels == 0) continue;
    const a = w.abscissas(p).cell(i),
      b = w.weights(p).cell(i),
      report = w.report.cell(i);
    const origin = isBeta ? w.classifier.lower.cell(i)[0] : 0,
      unit = isBeta ? width(w, i) : 1;
    for (let k = 0; k < kernels; k++) {
      a[k] = origin + unit * search.a.cell(i)[k];
      b[k] = (k > 0 ? unit * unit : 1) * search.b(p.count).cell(i)[k];
    }
    report[Report.firstPin] = report[Report.secondPin] = NaN;
    keepSoundNodes(kernels, a, b, report);
    pad(p, a, b, report);
  }
  solve(p, w);
  for (let i = 0; i < TILE; i++) if (search.state.cell(i)[KERNELS] > 0) verify(p, w, i, search.state);
}

/** Reports sigma, how many moments the mixture gives back, and the relative error of the last. */
function verify(p: Inversion, w: Workspace, i: i32, state: Rows): void {
  const report = w.report.cell(i),
    sigma = state.cell(i)[LOW],
    count = 2 * <i32>w.kernels.cell(i)[0] + 1;
  const sums = changetype<Doubles>(w.work(p)),
    m = w.unitMoments(p).cell(i),
    isBeta = p.family == Family.beta;
  for (let k = 0; k < count; k++) sums[k] = 0;
  for (let node = 0; node < <i32>report[Report.nodesUsed]; node++) {
    let x = w.abscissas(p).cell(i)[node];
    if (isBeta) x = (x - w.classifier.lower.cell(i)[0]) / width(w, i);
    addKernelMoments(p.family, count, x, sigma, w.weights(p).cell(i)[node], sums);
  }
  const sizes = isBeta ? m : w.classifier.sizes(p.count).cell(i),
    tolerance = max(10 * p.tolerance, 1e-10);
  let used = 0;
  while (used < count && abs(sums[used] - m[used]) <= tolerance * sizes[used]) used++;
  const error = sums[count - 1] / m[count - 1] - 1;
  report[Report.momentsUsed] = used;
  report[Report.lastError] = isFinite(error) ? error : -1;
  report[Report.evaluations] = state.cell(i)[EVALUATIONS];
  report[Report.sigma] = isBeta || p.family == Family.lognormal ? sigma : sigma / w.sizeScale.cell(i)[0];
}
