// Several bodies that each exchange momentum or heat with one bath, at frozen rates:
//
//     dy_a/dt = k_a (y - y_a),     dy/dt = sum_a r_a k_a (y_a - y),
//
// where r_a is a body's capacity over the bath's. The differences w_a = y_a - y obey dw/dt = A w, with
// A = -diag(k) - 1 (r k)^T, and y follows from conservation, which then holds at any step.
import { any, larger, only, real, smaller } from "lanes";
import { exponentOf, twoTo } from "../lanes/exact";
import { ROW, Rows, STEP } from "../lanes/tile";

const TERMS = 7;
/** Nothing is left of a difference long before k dt reaches this. */
const STIFFEST = 1e12;

/** Between n bodies it takes 2 n^2 + 3 n + 2 rows. */
@unmanaged
export class Exchange {
  /** Given: k_a dt. They are lost. */
  @inline get rates(): Rows {
    return changetype<Rows>(this);
  }
  /** Given: r_a. */
  @inline loads(n: i32): Rows {
    return this.rates.after(n);
  }
  /** e^(A dt) - 1. Without the 1, squaring would lose the slow bodies' digits beside a stiff one. */
  @inline change(n: i32): Rows {
    return this.rates.after(2 * n);
  }


  @inline work(n: i32): Rows {
    return this.change(n).after(n * n);
  }
}

/** The matrix exponential, by scaling each cell's A dt below 1/8, Taylor's series to 1e-11, and squaring. */
export function prepareExchange(n: i32, exchange: Exchange): void {
  const rates = exchange.rates,
    loads = exchange.loads(n),
    change = exchange.change(n),
    squarings = exchange.work(n),
    sum = squarings.after(1),
    pulls = sum.after(1),
    square = pulls.after(n);
  for (let at: usize = 0; at < ROW; at += STEP) {
    let norm = real(0);
    for (let a = 0; a < n; a++) norm += smaller(rates.get(a, at), real(STIFFEST)) * (real(1) + loads.get(a, at));
    const count = only(norm > real(0), smaller(larger(exponentOf(norm) + real(4), real(0)), real(100))),
      scale = twoTo(-count);
    squarings.set(0, at, count);
    for (let a = 0; a < n; a++) {
      rates.set(a, at, smaller(rates.get(a, at), real(STIFFEST)) * scale);
      pulls.set(a, at, rates.get(a, at) * loads.get(a, at));
    }
  }
  change.fill(n * n, 0);
  for (let b = 0; b < n; b++) {
    // Column b, by Horner's rule: X <- (A/term)(1 + X).
    const column = change.after(b * n);
    for (let term = TERMS; term > 0; term--) {
      const factor = real(-1.0 / term);
      for (let at: usize = 0; at < ROW; at += STEP) column.add(b, at, real(1));
      sum.fill(1, 0);
      for (let a = 0; a < n; a++) addProduct(sum, pulls.after(a), column.after(a));
      for (let a = 0; a < n; a++) {
        const entry = column.after(a),
          rate = rates.after(a);
        for (let at: usize = 0; at < ROW; at += STEP)
          entry.set(0, at, factor * (rate.get(0, at) * entry.get(0, at) + sum.get(0, at)));
      }
    }
  }
  for (let done = 0; anyAbove(squarings, done); done++) {
    square.copy(n * n, change);
    for (let b = 0; b < n; b++)
      for (let a = 0; a < n; a++)
        for (let c = 0; c < n; c++)
          addProduct(square.after(b * n + a), change.after(c * n + a), change.after(b * n + c));
    for (let entry = 0; entry < n * n; entry++)
      for (let at: usize = 0; at < ROW; at += STEP)
        change.add(entry, at, only(squarings.get(0, at) > real(done), square.get(entry, at)));
  }
}


@inline function addProduct(sum: Rows, a: Rows, b: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) sum.add(0, at, a.get(0, at) * b.get(0, at));
}


@inline function anyAbove(row: Rows, level: f64): bool {
  for (let at: usize = 0; at < ROW; at += STEP) if (any(row.get(0, at) > real(level))) return true;
  return false;
}

/** Advances the bath's row, and the bodies', which lie `spacing` rows apart. */
export function applyExchange(n: i32, exchange: Exchange, bath: Rows, bodies: Rows, spacing: i32): void {
  const loads = exchange.loads(n),
    change = exchange.change(n),
    gains = exchange.work(n);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const level = bath.get(0, at);
    let taken = real(0),
      capacity = real(1);
    for (let a = 0; a < n; a++) {
      let gain = real(0);
      for (let b = 0; b < n; b++) gain += change.get(b * n + a, at) * (bodies.get(b * spacing, at) - level);
      gains.set(a, at, gain);
      taken += loads.get(a, at) * gain;
      capacity += loads.get(a, at);
    }
    const fall = taken / capacity;
    bath.set(0, at, level - fall);
    for (let a = 0; a < n; a++) bodies.add(a * spacing, at, gains.get(a, at) - fall);
  }
}
