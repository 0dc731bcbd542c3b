// The systems  shift_i x_i + sum_k c_ik (x_i - x_k) = b_i  on a graph, and a multigrid cycle over groups of its nodes.
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows, TILE } from "../lanes/tile";
import { clearDoubles } from "../simplex/mesh";

/** On the finest level Gauss-Seidel runs within blocks of this many nodes, and Jacobi between them: so threads change nothing. */
export const GRAPH_BLOCK: i32 = 2048;
/** Constants over groups are too stiff by about 2, so their correction is scaled up. Below 2 the cycle stays positive. */
const OVERCORRECTION = 1.8;


@unmanaged
export class GraphLevel {
  count: i32;
  /** Each node's links, in the ascending order of its neighbours; `middles` has the first to a higher one. */
  starts: Integers;
  middles: Integers;
  neighbours: Integers;
  coefficients: Doubles;
  shifts: Doubles;
  /** 1 over the diagonal, or 0 for a node that is no unknown. */
  inverses: Doubles;
  /** The next level, or 0; each node's node there; and each link's link, or -1 within a group. */
  coarser: usize;
  groups: Integers;
  targets: Integers;
  /** A cycle turns `right` into `result`. */
  right: Doubles;
  result: Doubles;
  guess: Doubles;
  residual: Doubles;
  /** The first of two cycles. */
  earlier: Doubles;


  @inline get next(): GraphLevel {
    return changetype<GraphLevel>(this.coarser);
  }

  /** The sum of c x over some links. */
  @inline pull(values: Doubles, from: i32, to: i32): f64 {
    const coefficients = this.coefficients,
      neighbours = this.neighbours;
    let even = 0.0,
      odd = 0.0,
      link = from;
    for (; link + 1 < to; link += 2) {
      even += coefficients[link] * values[neighbours[link]];
      odd += coefficients[link + 1] * values[neighbours[link + 1]];
    }
    return link < to ? even + odd + coefficients[link] * values[neighbours[link]] : even + odd;
  }


  @inline product(values: Doubles, node: i32): f64 {
    const coefficients = this.coefficients,
      neighbours = this.neighbours,
      own = values[node];
    let even = this.shifts[node] * own,
      odd = 0.0,
      link = this.starts[node];
    const end = this.starts[node + 1];
    for (; link + 1 < end; link += 2) {
      even += coefficients[link] * (own - values[neighbours[link]]);
      odd += coefficients[link + 1] * (own - values[neighbours[link + 1]]);
    }
    return link < end ? even + odd + coefficients[link] * (own - values[neighbours[link]]) : even + odd;
  }

  /** The first of a node's links that does not lead below `low`. */
  @inline firstWithin(node: i32, low: i32): i32 {
    let link = this.starts[node];
    for (const middle = this.middles[node]; link < middle && this.neighbours[link] < low;) link++;
    return link;
  }

  /** From a guess of 0. */
  sweepUp(low: i32, high: i32): void {
    const guess = this.guess;
    for (let node = low; node < high; node++)
      guess[node] =
        this.inverses[node] * (this.right[node] + this.pull(guess, this.firstWithin(node, low), this.middles[node]));
  }

  /** What that sweep has not seen. */
  findResidual(low: i32, high: i32): void {
    const guess = this.guess;
    for (let node = low; node < high; node++)
      this.residual[node] =
        this.pull(guess, this.starts[node], this.firstWithin(node, low)) +
        this.pull(guess, this.middles[node], this.starts[node + 1]);
  }

  sweepDown(low: i32, high: i32): void {
    const guess = this.guess,
      result = this.result;
    for (let node = high - 1; node >= low; node--) {
      const middle = this.middles[node],
        end = this.starts[node + 1];
      let within = end;
      while (within > middle && this.neighbours[within - 1] >= high) within--;
      const old = this.right[node] + this.pull(guess, this.starts[node], middle) + this.pull(guess, within, end);
      result[node] = this.inverses[node] * (old + this.pull(result, middle, within));
    }
  }

  /** Adds to the guess what two cycles on the next level make of the residual. */
  correct(): void {
    if (!this.coarser) return;
    const next = this.next,
      groups = this.groups,
      right = next.right,
      count = this.count;
    clearDoubles(right, next.count);
    for (let node = 0; node < count; node++) right[groups[node]] += this.residual[node];
    next.cycle();
    for (let node = 0; node < next.count; node++) {
      right[node] -= next.product(next.result, node);
      next.earlier[node] = next.result[node];
    }
    next.cycle();
    for (let node = 0; node < next.count; node++)
      next.result[node] = OVERCORRECTION * (next.result[node] + next.earlier[node]);
    for (let node = 0; node < count; node++) this.guess[node] += next.result[groups[node]];
  }

  cycle(): void {
    this.sweepUp(0, this.count);
    this.findResidual(0, this.count);
    this.correct();
    this.sweepDown(0, this.count);
  }

  /** The next level's coefficients and shifts are sums of these. */
  sumIntoNext(): void {
    const next = this.next,
      targets = this.targets,
      sums = next.coefficients;
    clearDoubles(next.shifts, next.count);
    clearDoubles(sums, next.starts[next.count]);
    for (let node = 0; node < this.count; node++) next.shifts[this.groups[node]] += this.shifts[node];
    for (let link = 0, end = this.starts[this.count]; link < end; link++)
      if (targets[link] >= 0) sums[targets[link]] += this.coefficients[link];
  }

  invertDiagonal(): void {
    for (let node = 0; node < this.count; node++) {
      let diagonal = this.shifts[node];
      for (let link = this.starts[node], end = this.starts[node + 1]; link < end; link++)
        diagonal += this.coefficients[link];
      this.inverses[node] = diagonal > 0 ? 1 / diagonal : 0;
    }
  }
}


@unmanaged
export class GraphWork {
  level: GraphLevel;
  /** Whether the coarser levels take part. */
  isMultilevel: bool;
  values: Doubles;
  product: Doubles;
}

/** After the finest coefficients have changed. Serial. */
export function prepareGraph(p: GraphWork): void {
  let level = p.level;
  for (level.invertDiagonal(); p.isMultilevel && level.coarser; level.invertDiagonal()) {
    level.sumIntoNext();
    level = level.next;
  }
}

/** Over nodes. The rest of the last tile is cleared, for the vector operations. */
export function multiplyGraph(p: GraphWork, from: i32, to: i32): void {
  const level = p.level,
    values = p.values,
    product = p.product;
  for (let node = from; node < to; node++) product[node] = level.product(values, node);
  if (to == level.count) clearDoubles(product.after(to), TILE);
}

/** The tally's highest is the largest of the values, each over its entry of `product`. Over nodes. */
export function measureOnGraph(p: GraphWork, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const values = p.values,
    scales = p.product;
  let highest = tally.highest;
  for (let node = from; node < to; node++) {
    const size = abs(values[node]) / scales[node];
    if (!(size <= highest)) highest = isFinite(size) ? size : Infinity;
  }
  tally.highest = highest;
}

// The four parts of a cycle on the finest level. All but `correctGraph` run over blocks.
export function sweepGraphUp(p: GraphWork, from: i32, to: i32): void {
  for (let block = from; block < to; block++)
    p.level.sweepUp(block * GRAPH_BLOCK, min((block + 1) * GRAPH_BLOCK, p.level.count));
}

export function findGraphResidual(p: GraphWork, from: i32, to: i32): void {
  for (let block = from; block < to; block++)
    p.level.findResidual(block * GRAPH_BLOCK, min((block + 1) * GRAPH_BLOCK, p.level.count));
}

export function correctGraph(p: GraphWork): void {
  p.level.correct();
}

export function sweepGraphDown(p: GraphWork, from: i32, to: i32): void {
  for (let block = from; block < to; block++)
    p.level.sweepDown(block * GRAPH_BLOCK, min((block + 1) * GRAPH_BLOCK, p.level.count));
}
