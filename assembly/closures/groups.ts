// CHyQMOM's nodes come in three groups, each with one value of the first component. Summing the other components once
// for each group makes a projection, and every flux along the first component, several times cheaper.
import { Real, larger, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Closure, ClosureKind, pairIndex } from "./closure";

/** Rows for each group: its mass, the sums of v to v^4, those of w to w^4, and that of v w. */
export const GROUP_ROWS = 10;
const V = 1,
  W = 5,
  VW = 9;


@inline export function hasGroups(c: Closure): bool {
  return c.kind == ClosureKind.chyqmom && c.components > 1;
}

/** `turn` is the permutation that the nodes come from. `sums` gets 3 GROUP_ROWS rows. */
export function sumGroups(c: Closure, turn: i32, weights: Rows, velocities: Rows, sums: Rows): void {
  const size = c.nodes / 3,
    vs = velocities.after(c.axis(1, turn)),
    ws = velocities.after(c.axis(2, turn));
  for (let group = 0; group < 3; group++) {
    const own = sums.after(GROUP_ROWS * group),
      first = size * group;
    if (size == 3) sumThree(weights.after(first), vs.after(3 * first), own);
    else sumNine(weights.after(first), vs.after(3 * first), ws.after(3 * first), own);
  }
  if (c.alternative) takeExcess(c, velocities, sums);
}

/** See `Closure.excess`. */
export function takeExcess(c: Closure, velocities: Rows, sums: Rows): void {
  for (let group = 0; group < 3; group++) {
    for (let level = 1; level < c.components; level++) {
      const own = sums.after(GROUP_ROWS * group),
        fourths = own.after(level == 1 ? V + 3 : W + 3),
        excess = c.excess(velocities).after(level - 1);
      for (let at: usize = 0; at < ROW; at += STEP) fourths.add(0, at, -own.get(0, at) * excess.get(0, at));
    }
  }
}

/** Writes, or adds, the sums of n x to n x^4 over three nodes whose values lie `pitch` rows apart. */
@inline function powers(n0: Real, n1: Real, n2: Real, values: Rows, pitch: i32, sums: Rows, adds: bool): void {
  powersOf(n0, n1, n2, values.get(0, 0), values.get(pitch, 0), values.get(2 * pitch, 0), sums, adds);
}

/** The sums of a group of three nodes with these weights and second components. */
@inline export function setGroup(n0: Real, n1: Real, n2: Real, v0: Real, v1: Real, v2: Real, sums: Rows): void {
  sums.set(0, 0, n0 + n1 + n2);
  powersOf(n0, n1, n2, v0, v1, v2, sums.after(V), false);
}


@inline function powersOf(n0: Real, n1: Real, n2: Real, x0: Real, x1: Real, x2: Real, sums: Rows, adds: bool): void {
  const a0 = n0 * x0,
    a1 = n1 * x1,
    a2 = n2 * x2,
    b0 = a0 * x0,
    b1 = a1 * x1,
    b2 = a2 * x2,
    c0 = b0 * x0,
    c1 = b1 * x1,
    c2 = b2 * x2;
  put(sums, 0, a0 + a1 + a2, adds);
  put(sums, 1, b0 + b1 + b2, adds);
  put(sums, 2, c0 + c1 + c2, adds);
  put(sums, 3, c0 * x0 + c1 * x1 + c2 * x2, adds);
}


@inline function put(rows: Rows, k: i32, value: Real, adds: bool): void {
  rows.set(k, 0, adds ? rows.get(k, 0) + value : value);
}


@inline function sumThree(weights: Rows, vs: Rows, sums: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const n = weights.from(at),
      v = vs.from(at);
    setGroup(n.get(0, 0), n.get(1, 0), n.get(2, 0), v.get(0, 0), v.get(3, 0), v.get(6, 0), sums.from(at));
  }
}

/** Each three nodes in a row also share v. */
function sumNine(weights: Rows, vs: Rows, ws: Rows, sums: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const n = weights.from(at),
      v = vs.from(at),
      w = ws.from(at),
      own = sums.from(at);
    powers(n.get(0, 0), n.get(1, 0), n.get(2, 0), w, 3, own.after(W), false);
    const first = own.get(W, 0);
    powers(n.get(3, 0), n.get(4, 0), n.get(5, 0), w.after(9), 3, own.after(W), true);
    const second = own.get(W, 0);
    powers(n.get(6, 0), n.get(7, 0), n.get(8, 0), w.after(18), 3, own.after(W), true);
    own.set(VW, 0, v.get(0, 0) * first + v.get(9, 0) * (second - first) + v.get(18, 0) * (own.get(W, 0) - second));
    const n0 = n.get(0, 0) + n.get(1, 0) + n.get(2, 0),
      n1 = n.get(3, 0) + n.get(4, 0) + n.get(5, 0),
      n2 = n.get(6, 0) + n.get(7, 0) + n.get(8, 0);
    own.set(0, 0, n0 + n1 + n2);
    powers(n0, n1, n2, v, 9, own.after(V), false);
  }
}


@inline function combined(f0: Real, f1: Real, f2: Real, sums: Rows, k: i32): Real {
  return f0 * sums.get(k, 0) + f1 * sums.get(GROUP_ROWS + k, 0) + f2 * sums.get(2 * GROUP_ROWS + k, 0);
}

/**
 * With a `side` of 0, the moments of the nodes times `share`. With 1 or -1, what they carry through the face on that side
 * along the first component.
 */
export function projectGroups(
  c: Closure,
  turn: i32,
  side: f64,
  share: f64,
  velocities: Rows,
  sums: Rows,
  moments: Rows,
): void {
  const u = c.axis(0, turn),
    sign = real(side),
    constant = real(side == 0 ? share : 0);
  // With constant components every row is at a constant offset.
  if (c.components == 3) combine(3, u, c.axis(1, turn), c.axis(2, turn), sign, constant, velocities, sums, moments);
  else if (u == 0) combine(2, 0, 1, 0, sign, constant, velocities, sums, moments);
  else combine(2, 1, 0, 0, sign, constant, velocities, sums, moments);
}


@inline function combine(
  d: i32,
  u: i32,
  v: i32,
  w: i32,
  sign: Real,
  constant: Real,
  velocities: Rows,
  sums: Rows,
  moments: Rows,
): void {
  const pitch = d == 2 ? 9 : 27,
    second = 1 + d,
    third = second + (d * (d + 1)) / 2;
  const uu = second + pairIndex(u, u, d),
    uv = second + pairIndex(u, v, d),
    vv = second + pairIndex(v, v, d);
  const uw = second + pairIndex(u, w, d),
    vw = second + pairIndex(v, w, d),
    ww = second + pairIndex(w, w, d);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const us = velocities.from(at),
      s = sums.from(at),
      m = moments.from(at);
    const x0 = us.get(u, 0),
      x1 = us.get(u + pitch, 0),
      x2 = us.get(u + 2 * pitch, 0);
    const f0 = larger(sign * x0, constant),
      f1 = larger(sign * x1, constant),
      f2 = larger(sign * x2, constant);
    let a0 = f0 * s.get(0, 0),
      a1 = f1 * s.get(GROUP_ROWS, 0),
      a2 = f2 * s.get(2 * GROUP_ROWS, 0);
    m.set(0, 0, a0 + a1 + a2);
    m.set(1 + u, 0, (a0 *= x0) + (a1 *= x1) + (a2 *= x2));
    m.set(uu, 0, (a0 *= x0) + (a1 *= x1) + (a2 *= x2));
    m.set(third + u, 0, (a0 *= x0) + (a1 *= x1) + (a2 *= x2));
    m.set(third + d + u, 0, a0 * x0 + a1 * x1 + a2 * x2);

    m.set(1 + v, 0, combined(f0, f1, f2, s, V));
    m.set(uv, 0, combined(f0 * x0, f1 * x1, f2 * x2, s, V));
    m.set(vv, 0, combined(f0, f1, f2, s, V + 1));
    m.set(third + v, 0, combined(f0, f1, f2, s, V + 2));
    m.set(third + d + v, 0, combined(f0, f1, f2, s, V + 3));
    if (d == 2) continue;
    m.set(1 + w, 0, combined(f0, f1, f2, s, W));
    m.set(uw, 0, combined(f0 * x0, f1 * x1, f2 * x2, s, W));
    m.set(vw, 0, combined(f0, f1, f2, s, VW));
    m.set(ww, 0, combined(f0, f1, f2, s, W + 1));
    m.set(third + w, 0, combined(f0, f1, f2, s, W + 2));
    m.set(third + d + w, 0, combined(f0, f1, f2, s, W + 3));
  }
}
