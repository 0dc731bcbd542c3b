import { Real, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";

/**
 * Chebyshev's algorithm (Fox and Laurent 2022, Algorithm 3): from `count` moments, the coefficients of
 *
 *     Q_k+1 = (x - a_k) Q_k - b_k Q_k-1,     b_0 = m_0,
 *
 * through sigma_k,l = <Q_k x^l>. It gives a_k for 2k + 1 < count and b_k for 2k < count, and checks nothing: past a
 * b_k that is not positive a cell holds garbage. The product-difference algorithm would divide by the odd moments,
 * which vanish for a symmetric distribution.
 *
 * `table` holds the moments on entry and needs 2 count + 2 rows. Even and odd levels k take turns in it, and each
 * sigma_k,k survives: see `sigmaLevel`.
 */
export function chebyshev(count: i32, table: Rows, a: Rows, b: Rows): void {
  // Of the level before: 1/sigma_k,k and sigma_k,k+1/sigma_k,k.
  const inverse = table.after(2 * count),
    ratio = inverse.after(1),
    one = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const reciprocal = one / table.get(0, at),
      mean = table.get(1, at) * reciprocal;
    a.set(0, at, mean);
    b.set(0, at, table.get(0, at));
    inverse.set(0, at, reciprocal);
    ratio.set(0, at, mean);
  }
  for (let k = 1; 2 * k < count; k++) {
    const next = sigmaLevel(count, table, k).after(k),
      last = sigmaLevel(count, table, k - 1).after(k);
    if (k == 1) firstLevel(count - 2, next, last, a);
    else laterLevel(count - 2 * k, next, last, a.after(k - 1), b.after(k - 1));

    const aRow = a.after(k),
      bRow = b.after(k);
    if (2 * k + 1 == count) {
      for (let at: usize = 0; at < ROW; at += STEP) bRow.set(0, at, next.get(0, at) * inverse.get(0, at));
      break;
    }
    for (let at: usize = 0; at < ROW; at += STEP) {
      const norm = next.get(0, at),
        reciprocal = one / norm,
        lead = next.get(1, at) * reciprocal;
      aRow.set(0, at, lead - ratio.get(0, at));
      bRow.set(0, at, norm * inverse.get(0, at));
      inverse.set(0, at, reciprocal);
      ratio.set(0, at, lead);
    }
  }
}

/** Level `k` of the table, indexed by l. After `chebyshev`, its row l = k is still there. */
@inline export function sigmaLevel(count: i32, table: Rows, k: i32): Rows {
  return table.after((k & 1) * count);
}

/** sigma_1,l = m_l+1 - a_0 m_l. */
@inline function firstLevel(rows: i32, next: Rows, last: Rows, a: Rows): void {
  for (let at: usize = 0; at < ROW; at += 4 * STEP) {
    const a0 = a.get(0, at),
      a1 = a.get(0, at + STEP),
      a2 = a.get(0, at + 2 * STEP),
      a3 = a.get(0, at + 3 * STEP);
    for (let l = at; l < <usize>rows * ROW; l += ROW) {
      const to = next.from(l),
        from = last.from(l);
      to.set(0, 0, from.get(1, 0) - a0 * from.get(0, 0));
      to.set(0, STEP, from.get(1, STEP) - a1 * from.get(0, STEP));
      to.set(0, 2 * STEP, from.get(1, 2 * STEP) - a2 * from.get(0, 2 * STEP));
      to.set(0, 3 * STEP, from.get(1, 3 * STEP) - a3 * from.get(0, 3 * STEP));
    }
  }
}

/** sigma_k,l = sigma_k-1,l+1 - a sigma_k-1,l - b sigma_k-2,l, over the level k - 2. Four lanes keep a and b in registers. */
@inline function laterLevel(rows: i32, next: Rows, last: Rows, a: Rows, b: Rows): void {
  for (let at: usize = 0; at < ROW; at += 4 * STEP) {
    const a0 = a.get(0, at),
      a1 = a.get(0, at + STEP),
      a2 = a.get(0, at + 2 * STEP),
      a3 = a.get(0, at + 3 * STEP);
    const b0 = b.get(0, at),
      b1 = b.get(0, at + STEP),
      b2 = b.get(0, at + 2 * STEP),
      b3 = b.get(0, at + 3 * STEP);
    let x0 = last.get(0, at),
      x1 = last.get(0, at + STEP),
      x2 = last.get(0, at + 2 * STEP),
      x3 = last.get(0, at + 3 * STEP);
    for (let l = at; l < <usize>rows * ROW; l += ROW) {
      const to = next.from(l),
        from = last.from(l);
      x0 = advance(to, from, 0, a0 * x0, b0);
      x1 = advance(to, from, STEP, a1 * x1, b1);
      x2 = advance(to, from, 2 * STEP, a2 * x2, b2);
      x3 = advance(to, from, 3 * STEP, a3 * x3, b3);
    }
  }
}

/** Returns sigma_k-1,l+1, which the next row needs again. */
@inline function advance(to: Rows, from: Rows, at: usize, scaled: Real, b: Real): Real {
  const above = from.get(1, at);
  to.set(0, at, above - scaled - b * to.get(0, at));
  return above;
}

/**
 * The reverse algorithm (Fox and Laurent 2022, Algorithm 4): `count` moments from the a_k and b_k.
 * It expands x^l = sum_k z_k Q_k with x Q_k = Q_k+1 + a_k Q_k + b_k Q_k-1; then m_l = b_0 z_0. Nothing is divided,
 * so boundary sets need no care. `work` needs count/2 + 2 rows.
 */
export function reverseChebyshev(count: i32, a: Rows, b: Rows, moments: Rows, work: Rows): void {
  work.fill(count / 2 + 2, 0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    work.set(0, at, b.get(0, at));
    moments.set(0, at, b.get(0, at));
    for (let l = 1; l < count; l++) {
      let below = real(0);
      for (let k = 0; k <= min(l, count - 1 - l); k++) {
        const own = work.get(k, at);
        let z = below;
        if (k < l) z += a.get(k, at) * own;
        if (k + 1 < l) z += b.get(k + 1, at) * work.get(k + 1, at);
        work.set(k, at, z);
        below = own;
      }
      moments.set(l, at, work.get(0, at));
    }
  }
}
