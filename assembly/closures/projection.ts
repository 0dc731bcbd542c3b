// From nodes to moments. With the nodes' weights this rebuilds the state; with weights times a normal speed it is a flux.
import { Real, real } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Closure, ClosureKind } from "./closure";

/** The moments of the closures in several components. */
export function projectNodes(c: Closure, weights: Rows, velocities: Rows, moments: Rows): void {
  const d = c.components,
    n = c.nodes,
    kind = c.kind;
  if (kind == ClosureKind.chyqmom) {
    if (d == 2) sum(2, 4, true, false, n, weights, velocities, moments);
    else sum(3, 4, true, false, n, weights, velocities, moments);
  } else if (kind == ClosureKind.thirdOrder) {
    if (d == 2) sum(2, 3, true, true, n, weights, velocities, moments);
    else sum(3, 3, true, true, n, weights, velocities, moments);
  } else if (kind == ClosureKind.thirteenMoment) {
    if (d == 2) sum(2, 3, true, false, n, weights, velocities, moments);
    else sum(3, 3, true, false, n, weights, velocities, moments);
  } else if (kind == ClosureKind.twoNode) {
    if (d == 2) sum(2, 3, false, false, n, weights, velocities, moments);
    else sum(3, 3, false, false, n, weights, velocities, moments);
  } else if (d == 2) sum(2, 1, false, false, n, weights, velocities, moments);
  else sum(3, 1, false, false, n, weights, velocities, moments);
}

/** M_0..M_count-1 of one component, in the closure's frame. */
export function projectLine(c: Closure, weights: Rows, velocities: Rows, moments: Rows): void {
  const frame = real(c.frame),
    inverse = real(1 / c.scale),
    end = <usize>c.count * ROW;
  moments.fill(c.count, 0);
  for (let node = 0; node < c.nodes; node++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const u = (velocities.get(3 * node, at) - frame) * inverse;
      let term = weights.get(node, at);
      for (let row = at; row < end; row += ROW, term *= u) moments.add(0, row, term);
    }
  }
}

/** Stores a moment if the list has it, and gives the next row. */
@inline function put(row: Rows, present: bool, moment: Real): Rows {
  if (!present) return row;
  row.set(0, 0, moment);
  return row.after(1);
}

/**
 * The first four arguments are constants at each call, so the compiler keeps only the sums that a list has: `d`
 * components, orders up to `top`, and beside the pure moments those with `cross` terms of order two, and `mixed` of three.
 */
@inline function sum(
  d: i32,
  top: i32,
  cross: bool,
  mixed: bool,
  nodes: i32,
  weights: Rows,
  velocities: Rows,
  moments: Rows,
): void {
  const zero = real(0),
    has3 = d == 3;
  for (let at: usize = 0; at < ROW; at += STEP) {
    let m = zero,
      x = zero,
      y = zero,
      z = zero,
      xx = zero,
      xy = zero,
      xz = zero,
      yy = zero,
      yz = zero,
      zz = zero;
    let xxx = zero,
      xxy = zero,
      xxz = zero,
      xyy = zero,
      xyz = zero,
      xzz = zero,
      yyy = zero,
      yyz = zero,
      yzz = zero,
      zzz = zero;
    let xxxx = zero,
      yyyy = zero,
      zzzz = zero;
    for (let node = 0, own = velocities.from(at); node < nodes; node++, own = own.after(3)) {
      const n = weights.get(node, at),
        u = own.get(0, 0),
        v = own.get(1, 0),
        w = has3 ? own.get(2, 0) : zero;
      const nu = n * u,
        nv = n * v,
        nw = n * w,
        nuu = nu * u,
        nvv = nv * v,
        nww = nw * w,
        nuv = nu * v;
      m += n;
      x += nu;
      y += nv;
      if (has3) z += nw;
      if (top < 2) continue;
      xx += nuu;
      yy += nvv;
      xxx += nuu * u;
      yyy += nvv * v;
      if (has3) zz += nww;
      if (has3) zzz += nww * w;
      if (cross) xy += nuv;
      if (cross && has3) xz += nu * w;
      if (cross && has3) yz += nv * w;
      if (top == 4) xxxx += nuu * u * u;
      if (top == 4) yyyy += nvv * v * v;
      if (top == 4 && has3) zzzz += nww * w * w;
      if (mixed) xxy += nuu * v;
      if (mixed) xyy += nvv * u;
      if (!(mixed && has3)) continue;
      xxz += nuu * w;
      xyz += nuv * w;
      xzz += nww * u;
      yyz += nvv * w;
      yzz += nww * v;
    }
    let row = put(put(put(put(moments.from(at), true, m), true, x), true, y), has3, z);
    if (top < 2) continue;
    row = put(put(put(row, true, xx), cross, xy), cross && has3, xz);
    row = put(put(put(row, true, yy), cross && has3, yz), has3, zz);
    row = put(put(put(row, true, xxx), mixed, xxy), mixed && has3, xxz);
    row = put(put(put(row, mixed, xyy), mixed && has3, xyz), mixed && has3, xzz);
    row = put(put(put(put(row, true, yyy), mixed && has3, yyz), mixed && has3, yzz), has3, zzz);
    if (top == 4) put(put(put(row, true, xxxx), true, yyyy), has3, zzzz);
  }
}
