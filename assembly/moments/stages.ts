// What an integrator of moments needs: whether a stage is realizable, and the moments of nodes.
import { Mask, Real, equal, not, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Report } from "./inversion-plan";
import { Place } from "./realizability";

/**
 * From the report of an inversion. A set counts as inside if the first order that fails does so by round-off only: a
 * stage that has just left a single size is such a set, however short the step.
 */
@inline export function isRealizable(report: Rows, at: usize): Mask {
  const place = report.get(Report.place, at),
    isBeyond = equal(report.get(Report.realizable, at), report.get(Report.interior, at));
  return not(equal(place, real(Place.invalid)) | (equal(place, real(Place.outside)) & isBeyond));
}

/** Adds weight x^k to row k. */
@inline export function addPowers(count: i32, weight: Real, x: Real, sums: Rows, at: usize): void {
  let term = weight;
  for (let k = at, end = <usize>count * ROW; k < end; k += ROW) {
    sums.add(0, k, term);
    term *= x;
  }
}

export function momentsOfNodes(nodes: i32, weights: Rows, abscissas: Rows, count: i32, moments: Rows): void {
  moments.fill(count, 0);
  for (let node = 0; node < nodes; node++) {
    for (let at: usize = 0; at < ROW; at += STEP)
      addPowers(count, weights.get(node, at), abscissas.get(node, at), moments, at);
  }
}
