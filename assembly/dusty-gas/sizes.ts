// The weights and sizes of the nodes, from the moments of the size.
import { Real, larger, only, pick, real, not } from "lanes";
import { countOf, Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { sortPairs } from "../linear/jacobi";
import { factorVandermonde, solveVandermonde } from "../linear/factored-vandermonde";
import { chebyshev, sigmaLevel } from "../moments/chebyshev";
import { gaussRule } from "../moments/gauss";
import { Node, nodeOf } from "./cloud";
import { DustyPowder } from "./model";

/** A norm of Chebyshev's algorithm below this share of its moment has too few digits left to place another node. */
const RESOLVED = 1e-11;
/** Beyond every size, so that unused nodes are sorted last. */
const UNUSED = 2;

/** The canonical moment p_2i+1 of the beta distribution with this mean and this sum of its parameters (eq. 70). */
@inline function betaCanonical(i: i32, mean: Real, sum: Real): Real {
  return (mean * sum + real(<f64>i)) / (sum + real(<f64>(2 * i)));
}

/**
 * Beta-GQMOM (eqs. 66-72), as `continueBeta` does it for one cell. The recurrence is kept as far as its canonical
 * moments lie in (0, 1), and the a_k that follows its last b_k comes from the beta distribution. A set on the
 * boundary of the moment space, such as that of one size, so gets fewer nodes. Returns how many sets lay beyond it.
 */
function closeRecurrence(n: i32, known: i32, moments: Rows, table: Rows, a: Rows, b: Rows): f64 {
  let repairs = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const mean = a.get(0, at);
    let odd = mean,
      zeta = mean,
      sum = real(0),
      open = (moments.get(0, at) > real(0)) & (mean > real(1e-30)) & (mean < real(1)),
      broken = real(0);
    a.set(0, at, pick(open, mean, real(0.5)));
    b.set(0, at, only(open, moments.get(0, at)));
    for (let k = 1; k < n; k++) {
      const evenZeta = b.get(k, at) / zeta,
        even = evenZeta / (real(1) - odd),
        norm = sigmaLevel(known, table, k).get(k, at),
        least = real(RESOLVED) * moments.get(2 * k, at);
      broken += only(open & ((norm < -least) | (even >= real(1))), real(1));
      open = open & (norm > least) & (even < real(1));
      if (k == 1) sum = real(1) / even - real(1);

      const last = betaCanonical(k - 1, mean, sum),
        own = betaCanonical(k, mean, sum),
        rises = (odd > last) & (own > last);
      const continued = pick(
        rises,
        real(1) - ((real(1) - odd) * (real(1) - own)) / (real(1) - last),
        (odd * own) / last,
      );
      const given = 2 * k + 1 < known ? (a.get(k, at) - evenZeta) / (real(1) - even) : continued,
        fits = (given > real(0)) & (given < real(1));
      odd = pick(fits, given, continued);
      zeta = odd * (real(1) - even);
      a.set(k, at, pick(open, evenZeta + zeta, real(UNUSED)));
      b.set(k, at, only(open, b.get(k, at)));
      broken += only(open & not(fits), real(1));
      open = open & fits;
    }
    repairs += broken;
  }
  return countOf(repairs);
}

/** Unused nodes get no weight, and the size of the one before them. A cell that has no rule at all gets no weights. */
export function invertSizes(powder: DustyPowder, moments: Rows, cloud: Rows, work: Rows, tally: Tally): void {
  const n = powder.nodes,
    sizes = work.after(n),
    weights = work;
  if (powder.binned) {
    for (let a = 0; a < n; a++) sizes.after(a).fill(1, powder.start[a]);
    weights.copy(n, moments);
    factorVandermonde(n, sizes);
    solveVandermonde(n, sizes, weights);
  } else {
    // The mass must be among the moments that the nodes keep.
    const known = max(2 * n - 1, powder.root + 1),
      table = work.after(2 * n);
    table.copy(known, moments);
    chebyshev(known, table, sizes, weights);
    tally.repairs += closeRecurrence(n, known, moments, table, sizes, weights);
    if (n > 1) gaussRule(n, sizes, weights, table);
    sortPairs(n, sizes, weights);
  }
  let repairs = real(0);
  for (let a = 0; a < n; a++) {
    const node = nodeOf(cloud, a);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const size = larger(sizes.get(a, at), real(1e-30)),
        weight = weights.get(a, at);
      repairs += only(weight < real(-1e-9) * moments.get(0, at), real(1));
      node.set(Node.WEIGHT, at, larger(weight, real(0)));
      node.set(Node.SIZE, at, a > 0 ? pick(size < real(UNUSED), size, node.get(Node.SIZE - Node.ROWS, at)) : size);
    }
  }
  tally.repairs += countOf(repairs);
}
