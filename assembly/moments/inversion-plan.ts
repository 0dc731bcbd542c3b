// What an inversion is asked for, what it reports, and the choice of a rule for one set.
import { Cell, Doubles } from "../lanes/tile";
import { fixBothEnds, fixOneNode } from "./fixed-nodes";
import { Family, continueBounded, continueGaussian } from "./gqmom";
import { Ends, INTERIOR, PLACE, Place, REALIZABLE, SIDE } from "./realizability";

/** HyQMOM is `gqmom` in the Gaussian family with one node more than Gauss. */
export enum Rule {
  gauss,
  radau,
  lobatto,
  gqmom,
  eqmom,
}
export enum Status {
  ok,
  reduced,
  empty,
  unrealizable,
  invalid,
}

/** The rows of a report. The first four are the verdict of realizability.ts. */
export enum Report {
  place,
  realizable,
  interior,
  side,
  status,
  nodesUsed,
  momentsUsed,
  sigma,
  lastError,
  evaluations,
  firstPin,
  secondPin,
  rows,
}


@unmanaged
export class Inversion {
  rule: i32;
  family: i32;
  /** Moments in a set, and nodes wanted. */
  count: i32;
  nodes: i32;
  /** The support. The lower end is finite if the upper is. */
  lower: f64;
  upper: f64;
  /** The relative change of the moments that counts as none. */
  tolerance: f64;
  /** Radau's node. */
  fixed: f64;
  /** Of the b_k in the Gaussian continuation. */
  exponent: f64;


  @inline get support(): Ends {
    return isFinite(this.upper) ? Ends.both : isFinite(this.lower) ? Ends.lower : Ends.none;
  }
  /** How many moments the rule reproduces when all goes well. */
  @inline get wanted(): i32 {
    return this.rule == Rule.gauss ? this.count & ~1 : this.count;
  }
}

/** Past this, in units of the set's own size, the eigen-solver's squares would overflow. */
export const LARGEST = 1e100;

/** For a mixture: the kernels that the interior moments of a set allow, or 0 if it gets a plain rule instead. */
export function kernelsFor(report: Cell): i32 {
  const place = <i32>report[PLACE],
    known = <i32>report[INTERIOR];
  const whole = place == Place.outside && known == <i32>report[REALIZABLE] && (known & 1) == 1;
  return place == Place.interior || place == Place.limited || whole ? (known - 1) / 2 : 0;
}

/**
 * Completes the recurrence of one classified set, whose abscissas have been multiplied by `scale`, so that its Gauss
 * rule is the answer. A set on or beyond the boundary gets the rule that touches the boundary on the same side.
 */
export function plan(p: Inversion, scale: f64, a: Cell, b: Cell, report: Cell, work: Doubles): void {
  const place = <i32>report[PLACE],
    known = <i32>report[INTERIOR],
    realizable = <i32>report[REALIZABLE];
  const lower = p.lower * scale,
    upper = p.upper * scale;
  const touches = place == Place.boundary || place == Place.outside;
  let ends = touches ? <i32>report[SIDE] : Ends.none,
    used = touches ? realizable : known,
    nodes = 0;

  if (known == 0) {
    ends = Ends.none;
  } else if (p.rule == Rule.gqmom && known >= 3 && place != Place.boundary && known == realizable) {
    nodes = p.nodes;
    ends = Ends.none;
    if (p.family == Family.gaussian) continueGaussian(known, nodes, p.exponent, a, b);
    else
      continueBounded(
        p.family,
        known,
        nodes,
        p.family == Family.beta ? lower : 0,
        p.family == Family.beta ? upper - lower : 1,
        a,
        b,
        work,
      );
  } else if (p.rule == Rule.radau && !touches) {
    nodes = (known + 1) / 2;
    used = 2 * nodes - 1;
    fixOneNode(nodes - 1, a, b, p.fixed * scale);
    report[Report.firstPin] = p.fixed;
  } else {
    if (!touches && p.rule == Rule.lobatto && known >= 2) ends = Ends.both;
    if (known / 2 + i32(ends != Ends.none) > p.nodes) {
      ends = Ends.none;
      used = 2 * p.nodes;
    }
    const n = min(known / 2, p.nodes);
    nodes = n + i32(ends != Ends.none);
    if (!touches) used = 2 * n;
    if (ends == Ends.both) fixBothEnds(n, a, b, lower, upper);
    else if (ends != Ends.none) fixOneNode(n, a, b, ends == Ends.lower ? lower : upper);
  }
  if (ends & Ends.lower) report[Report.firstPin] = p.lower;
  if (ends & Ends.upper) report[Report.secondPin] = p.upper;
  report[Report.momentsUsed] = used;
  keepSoundNodes(nodes, a, b, report);
}

/** Cuts a recurrence where it overflows, or where round-off has left a b_k that is not positive. */
export function keepSoundNodes(nodes: i32, a: Cell, b: Cell, report: Cell): void {
  let sound = 0;
  while (sound < nodes && abs(a[sound]) < LARGEST && b[sound] > 0 && b[sound] < LARGEST * LARGEST) sound++;
  report[Report.nodesUsed] = sound;
  if (sound == nodes) return;
  report[Report.momentsUsed] = min(report[Report.momentsUsed], 2.0 * sound);
  report[Report.firstPin] = report[Report.secondPin] = NaN;
}

export function statusOf(p: Inversion, report: Cell): Status {
  const place = <i32>report[PLACE];
  if (place == Place.invalid) return Status.invalid;
  if (place == Place.vacuum) return Status.empty;
  if (place == Place.outside) return Status.unrealizable;
  return report[Report.nodesUsed] < p.nodes || report[Report.momentsUsed] < p.wanted ? Status.reduced : Status.ok;
}
