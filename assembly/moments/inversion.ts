// From a tile of moment sets to their nodes: scale, classify, complete the recurrence, diagonalize.
import { any, equal, larger, magnitude, not, only, real, rounded, smaller } from "lanes";
import { exponentOf, finite, twoTo } from "../lanes/exact";
import { Cell, ROW, STEP, TILE } from "../lanes/tile";
import { invertMixtures } from "./inversion-mixtures";
import { Inversion, LARGEST, Report, Rule, statusOf } from "./inversion-plan";
import { Workspace, planTile, solve, solvePlain } from "./inversion-workspace";
import { Ends, Place, classify, judge, measureSizes, screen } from "./realizability";

/**
 * Inverts a tile. The abscissas ascend, and nodes that a set does not use are 0 in both arrays. A set's result depends
 * on its own moments alone. Tells whether it wrote a report: it need not if every set is interior and has its Gauss rule.
 */
export function invertTile(p: Inversion, w: Workspace): bool {
  const plain = classifyTile(p, w);
  if (plain) {
    w.report.after(Report.nodesUsed).fill(1, p.nodes);
    w.report.after(Report.momentsUsed).fill(1, p.wanted);
    solvePlain(p, w);
  } else if (p.rule == Rule.eqmom) {
    invertMixtures(p, w);
  } else {
    planTile(p, w);
    solve(p, w);
  }
  if (unscale(p, w) && plain) return false;

  for (let i = 0; i < TILE; i++) {
    const report = w.report.cell(i);
    if (plain) judge(report, Place.interior, p.count, p.count, Ends.none);
    finish(p, !plain, w.abscissas(p).cell(i), w.weights(p).cell(i), report);
  }
  return true;
}

/** Scales the sets and writes their verdicts, unless all are clearly interior and want their Gauss rule: then it only says so. */
function classifyTile(p: Inversion, w: Workspace): bool {
  const count = p.count,
    c = w.classifier;
  normalize(p, w);
  screen(count, p.support, p.tolerance, c, w.clear);
  const lastA = c.a(count, Ends.none).after(max(count / 2 - 1, 0));
  let least = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const clear = only(
      (magnitude(lastA.get(0, at)) < real(LARGEST)) & (w.sizeScale.get(0, at) > real(0)),
      w.clear.get(0, at),
    );
    w.clear.set(0, at, clear);
    least = smaller(least, clear);
  }
  if (p.rule == Rule.gauss && p.nodes == count / 2 && !any(least < real(1))) return true;

  measureSizes(count, c);
  for (let i = 0; i < TILE; i++) {
    const report = w.report.cell(i),
      m = w.moments.cell(i);
    if (w.clear.cell(i)[0] > 0) judge(report, Place.interior, count, count, Ends.none);
    else if (isNaN(w.sizeScale.cell(i)[0])) judge(report, Place.invalid, 0, 0, Ends.none);
    else if (m[0] > 0) classify(count, p.support, p.tolerance, c, i, report);
    else if (isZero(count, m)) judge(report, Place.vacuum, count, 0, Ends.none);
    else judge(report, Place.outside, 0, 0, Ends.none);
  }
  return false;
}

function isZero(count: i32, m: Cell): bool {
  for (let k = 0; k < count; k++) if (m[k] != 0) return false;
  return true;
}

/** Brings m_0 and the highest even moment near 1. A set that is not finite gets a NaN for its scale. */
function normalize(p: Inversion, w: Workspace): void {
  const count = p.count,
    m = w.moments,
    zero = real(0);
  const top = count > 2 ? (count - 1) & ~1 : 1,
    share = real(1.0 / top),
    highest = m.after(top),
    end = <usize>count * ROW,
    lower = real(p.lower),
    upper = real(p.upper);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const positive = m.get(0, at) > zero,
      own = exponentOf(m.get(0, at));
    const size = only(
      positive & not(equal(highest.get(0, at), zero)),
      rounded((own - exponentOf(highest.get(0, at))) * share),
    );
    const scale = twoTo(smaller(larger(size, real(-1000)), real(1000)));
    let factor = twoTo(only(positive, smaller(larger(-own, real(-1022)), real(1022)))),
      check = zero;
    w.weightScale.set(0, at, factor);
    for (let row = at; row < end; row += ROW) {
      const moment = m.get(0, row);
      check += moment - moment;
      m.set(0, row, moment * factor);
      factor *= scale;
    }
    w.sizeScale.set(0, at, scale + check);
    w.classifier.lower.set(0, at, lower * scale);
    w.classifier.upper.set(0, at, upper * scale);
  }
}

/** Also takes back into the support the nodes that round-off has put just outside. Tells whether all are finite. */
function unscale(p: Inversion, w: Workspace): bool {
  const abscissas = w.abscissas(p),
    weights = w.weights(p),
    lower = real(p.lower),
    upper = real(p.upper),
    end = <usize>p.nodes * ROW;
  let check = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const size = real(1) / w.sizeScale.get(0, at),
      weight = real(1) / w.weightScale.get(0, at);
    let left = w.report.get(Report.nodesUsed, at);
    for (let row = at; row < end; row += ROW, left -= real(1)) {
      const used = left > real(0);
      const x = only(used, smaller(larger(abscissas.get(0, row) * size, lower), upper)),
        share = only(used, weights.get(0, row) * weight);
      abscissas.set(0, row, x);
      weights.set(0, row, share);
      check += x - x + (share - share);
    }
  }
  return !any(not(finite(check)));
}

function finish(p: Inversion, pinned: bool, abscissas: Cell, weights: Cell, report: Cell): void {
  const nodes = <i32>report[Report.nodesUsed];
  let sound = p.rule != Rule.eqmom || isFinite(report[Report.sigma]);
  for (let k = 0; k < nodes; k++) sound = sound && isFinite(abscissas[k]) && isFinite(weights[k]);
  if (!sound) {
    for (let k = 0; k < nodes; k++) abscissas[k] = weights[k] = 0;
    report[Report.nodesUsed] = report[Report.momentsUsed] = report[Report.sigma] = report[Report.lastError] = 0;
  } else if (pinned) {
    pin(nodes, abscissas, report[Report.firstPin]);
    pin(nodes, abscissas, report[Report.secondPin]);
  }
  report[Report.status] = statusOf(p, report);
}

/** Puts the nearest node exactly where the rule has fixed one. */
function pin(nodes: i32, abscissas: Cell, fixed: f64): void {
  if (isNaN(fixed) || nodes == 0) return;
  let nearest = 0;
  for (let k = 1; k < nodes; k++) if (abs(abscissas[k] - fixed) < abs(abscissas[nearest] - fixed)) nearest = k;
  abscissas[nearest] = fixed;
}
