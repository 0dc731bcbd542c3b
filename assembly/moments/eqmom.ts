// The search for the sigma of extended QMOM: it is where m*(sigma) first leaves the interior of the moment space.
// Chebyshev's algorithm tells that, so no iterate needs an eigen-solve (after Pigou et al. 2018).
import { Mask, any, equal, larger, only, pick, real, root, smaller } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { chebyshev } from "./chebyshev";
import { starMoments, widestSigma } from "./eqmom-kernels";
import { Family } from "./gqmom";

const PRECISION = 1e-13;
/** Trial points stay this far inside the bracket, relatively, so that both of its ends close. */
const CLEARANCE = 4e-14;
const MAX_ROUNDS = 64;

// Rows of the search. The caller sets KERNELS, 0 for a cell that has no part in it, and reads LOW and EVALUATIONS.
export const KERNELS = 0,
  LOW = 1,
  EVALUATIONS = 2;
const HIGH = 3,
  TRIAL = 4,
  OPEN = 5;
/** Which margin is the first not to be positive at the upper end, counted from 1, and its value there. */
const FAILING = 6,
  AT_HIGH = 7;
/** The point that Ridders' method proposes. */
const PROPOSAL = 8,
  STATE_ROWS = 9;


@inline export function searchRows(count: i32): i32 {
  return STATE_ROWS + 5 * count + 4;
}

/** The parts of those rows. A search leaves the recurrence of m* at the lower end of its bracket in `a` and `b`. */
@unmanaged
export class Search {

  @inline get state(): Rows {
    return changetype<Rows>(this);
  }


  @inline get a(): Rows {
    return this.state.after(STATE_ROWS);
  }


  @inline b(count: i32): Rows {
    return this.a.after(count / 2 + 1);
  }
  /** Row k is the k-th of the quantities that are all positive in the interior; row 0 is unused. */
  @inline margins(count: i32): Rows {
    return this.a.after(count + 2);
  }


  @inline marginsAtLow(count: i32): Rows {
    return this.margins(count).after(count);
  }


  @inline table(count: i32): Rows {
    return this.margins(count).after(2 * count);
  }
}


@inline function isOnLine(kernel: Family): bool {
  return kernel == Family.gaussian || kernel == Family.laplace;
}


@inline function marginCount(kernel: Family, count: i32): i32 {
  return isOnLine(kernel) ? count / 2 : count - 1;
}


@inline function isOpen(state: Rows, at: usize): Mask {
  return state.get(OPEN, at) > real(0);
}

/** Finds sigma in each cell of a tile of `count` moments, an odd number: by Ridders' method, or by bisection alone. */
export function searchSigma(kernel: Family, count: i32, moments: Rows, s: Search, onlyBisects: bool): void {
  const state = s.state,
    zero = real(0),
    half = real(0.5);
  state.after(LOW).fill(STATE_ROWS - LOW, 0);
  state.after(OPEN).copy(1, state.after(KERNELS));
  evaluate(kernel, count, moments, s);
  s.marginsAtLow(count).copy(count, s.margins(count));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const widest = widestSigma(kernel, s.a.get(0, at), s.b(count).get(1, at)) * real(1 + 1e-9);
    state.set(HIGH, at, only(widest > zero, widest));
    state.set(TRIAL, at, state.get(HIGH, at));
  }
  evaluate(kernel, count, moments, s);
  narrow(kernel, count, s);

  for (let round = 0; round < MAX_ROUNDS && markOpen(state); round++) {
    for (let at: usize = 0; at < ROW; at += STEP)
      state.set(TRIAL, at, half * (state.get(LOW, at) + state.get(HIGH, at)));
    evaluate(kernel, count, moments, s);
    if (!onlyBisects) propose(kernel, count, s);
    narrow(kernel, count, s);
    if (onlyBisects) continue;
    if (!markOpen(state)) break;
    for (let at: usize = 0; at < ROW; at += STEP) {
      const low = state.get(LOW, at),
        high = state.get(HIGH, at),
        clearance = real(CLEARANCE) * high,
        proposal = state.get(PROPOSAL, at);
      state.set(
        TRIAL,
        at,
        pick(
          equal(proposal, proposal),
          smaller(larger(proposal, low + clearance), high - clearance),
          half * (low + high),
        ),
      );
    }
    evaluate(kernel, count, moments, s);
    narrow(kernel, count, s);
  }
  state.after(TRIAL).copy(1, state.after(LOW));
  state.after(OPEN).copy(1, state.after(KERNELS));
  evaluate(kernel, count, moments, s);
}

function markOpen(state: Rows): bool {
  let most = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const high = state.get(HIGH, at);
    state.set(OPEN, at, only(high - state.get(LOW, at) > real(PRECISION) * high, state.get(KERNELS, at)));
    most = larger(most, state.get(OPEN, at));
  }
  return any(most > real(0));
}

/** The margins at the trial sigma: the b*_k on the line, the zeta*_k on the half line, the p*_k (1 - p*_k) on [0, 1]. */
function evaluate(kernel: Family, count: i32, moments: Rows, s: Search): void {
  const a = s.a,
    b = s.b(count),
    margins = s.margins(count);
  starMoments(kernel, count, moments, s.state.after(TRIAL), s.table(count));
  chebyshev(count, s.table(count), a, b);
  for (let at: usize = 0; at < ROW; at += STEP) s.state.add(EVALUATIONS, at, only(isOpen(s.state, at), real(1)));
  if (isOnLine(kernel)) return margins.copy(count / 2 + 1, b);
  margins.fill(1, 0);
  for (let k = 1; k < count; k += 2) {
    const zetas = margins.after(k),
      ak = a.after(k / 2),
      bk = b.after(k / 2 + 1);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const zeta = ak.get(0, at) - zetas.get(-1, at);
      zetas.set(0, at, zeta);
      zetas.set(1, at, bk.get(0, at) / zeta);
    }
  }
  for (let at: usize = 0; kernel == Family.beta && at < ROW; at += STEP) {
    for (let k = 1, rest = real(1); k < count; k++) {
      const p = margins.get(k, at) / rest;
      rest = real(1) - p;
      margins.set(k, at, p * rest);
    }
  }
}

/** Ridders' point for the margin that fails at the upper end, from its values at both ends and in the middle. */
function propose(kernel: Family, count: i32, s: Search): void {
  const state = s.state,
    margins = s.margins(count),
    marginsAtLow = s.marginsAtLow(count);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const end = at + <usize>marginCount(kernel, count) * ROW;
    let atLow = real(NaN),
      atMiddle = atLow;
    for (let row = at + ROW, left = state.get(FAILING, at); row <= end; row += ROW, left -= real(1)) {
      const chosen = equal(left, real(1));
      atLow = pick(chosen, marginsAtLow.get(0, row), atLow);
      atMiddle = pick(chosen, margins.get(0, row), atMiddle);
    }
    const middle = state.get(TRIAL, at),
      scale = root(atMiddle * atMiddle - atLow * state.get(AT_HIGH, at));
    state.set(PROPOSAL, at, middle + ((middle - state.get(LOW, at)) * atMiddle) / scale);
  }
}

/** Moves one end of each open bracket to the trial point: the lower if that is interior, else the upper. */
function narrow(kernel: Family, count: i32, s: Search): void {
  const margins = s.margins(count),
    marginsAtLow = s.marginsAtLow(count),
    last = marginCount(kernel, count),
    top = real(last),
    perKernel = real(isOnLine(kernel) ? 1 : 2),
    zero = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const state = s.state.from(at),
      open = isOpen(state, 0);
    if (!any(open)) continue;
    const own = state.get(KERNELS, 0) * perKernel,
      end = at + <usize>last * ROW;
    let failing = zero,
      value = zero;
    for (let row = end, k = top; row > at; row -= ROW, k -= real(1)) {
      const holds = (margins.get(0, row) > zero) | (k > own);
      failing = pick(holds, failing, k);
      value = pick(holds, value, margins.get(0, row));
    }
    const lowers = open & (failing > zero),
      raises = open & equal(failing, zero);
    state.update(HIGH, 0, lowers, state.get(TRIAL, 0));
    state.update(FAILING, 0, lowers, failing);
    state.update(AT_HIGH, 0, lowers, value);
    state.update(LOW, 0, raises, state.get(TRIAL, 0));
    for (let row = end; row > at; row -= ROW) marginsAtLow.update(0, row, raises, margins.get(0, row));
  }
}
