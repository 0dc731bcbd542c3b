// The scratch of an inversion, and the steps from its verdicts to scaled nodes.
import { Cell, Doubles, Rows, TILE } from "../lanes/tile";
import { sortPairs } from "../linear/jacobi";
import { directRule, hasDirectRule } from "./direct-gauss";
import { Search, searchRows } from "./eqmom";
import { gaussRows, gaussRule } from "./gauss";
import { Inversion, Report, plan } from "./inversion-plan";
import { Classifier, Ends, classifierRows } from "./realizability";

/** The diagonal entry of a node that is not there. It sorts last. */
const ABSENT = 1e120;

/** The rows that an inversion takes. */
export function inversionRows(count: i32, nodes: i32): i32 {
  return (
    Report.rows +
    4 +
    classifierRows(count) +
    2 * (max(nodes, count) + 1) +
    gaussRows(max(nodes, count)) +
    count +
    searchRows(count)
  );
}

/** The parts of those rows. The caller fills `moments`, and reads `abscissas`, `weights` and `report`. */
@unmanaged
export class Workspace {

  @inline get report(): Rows {
    return changetype<Rows>(this);
  }
  /** What the weights and the abscissas have been multiplied by: powers of two, so no digit changes. */
  @inline get weightScale(): Rows {
    return this.report.after(Report.rows);
  }


  @inline get sizeScale(): Rows {
    return this.weightScale.after(1);
  }


  @inline get clear(): Rows {
    return this.weightScale.after(2);
  }
  /** For mixtures: the kernels that a set was first given. */
  @inline get kernels(): Rows {
    return this.weightScale.after(3);
  }


  @inline get classifier(): Classifier {
    return changetype<Classifier>(this.weightScale.after(4));
  }


  @inline get moments(): Rows {
    return this.classifier.moments;
  }


  @inline abscissas(p: Inversion): Rows {
    return this.classifier.rows.after(classifierRows(p.count));
  }


  @inline weights(p: Inversion): Rows {
    return this.abscissas(p).after(max(p.nodes, p.count) + 1);
  }


  @inline work(p: Inversion): Rows {
    return this.weights(p).after(max(p.nodes, p.count) + 1);
  }


  @inline unitMoments(p: Inversion): Rows {
    return this.work(p).after(gaussRows(max(p.nodes, p.count)));
  }


  @inline search(p: Inversion): Search {
    return changetype<Search>(this.unitMoments(p).after(p.count));
  }
}

function copyRecurrence(p: Inversion, w: Workspace): void {
  w.abscissas(p).copy(p.count / 2, w.classifier.a(p.count, Ends.none));
  w.weights(p).copy((p.count + 1) / 2, w.classifier.b(p.count, Ends.none));
}

export function planTile(p: Inversion, w: Workspace): void {
  copyRecurrence(p, w);
  w.report.after(Report.sigma).fill(3, 0);
  w.report.after(Report.firstPin).fill(2, NaN);
  for (let i = 0; i < TILE; i++) {
    const a = w.abscissas(p).cell(i),
      b = w.weights(p).cell(i),
      report = w.report.cell(i);
    plan(p, w.sizeScale.cell(i)[0], a, b, report, changetype<Doubles>(w.work(p)));
    pad(p, a, b, report);
  }
}

export function pad(p: Inversion, a: Cell, b: Cell, report: Cell): void {
  for (let k = <i32>report[Report.nodesUsed]; k < p.nodes; k++) {
    a[k] = ABSENT;
    b[k] = 0;
  }
}

export function solve(p: Inversion, w: Workspace): void {
  gaussRule(p.nodes, w.abscissas(p), w.weights(p), w.work(p));
  sortPairs(p.nodes, w.abscissas(p), w.weights(p));
}

/** `solve` for a tile whose recurrences need no amendment. */
export function solvePlain(p: Inversion, w: Workspace): void {
  const c = w.classifier,
    abscissas = w.abscissas(p),
    weights = w.weights(p);
  if (
    hasDirectRule(p.nodes) &&
    directRule(p.nodes, c.a(p.count, Ends.none), c.b(p.count, Ends.none), abscissas, weights, w.work(p))
  )
    return sortPairs(p.nodes, abscissas, weights);
  copyRecurrence(p, w);
  solve(p, w);
}
