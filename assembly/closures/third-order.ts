// Third-order QMOM (Fox 2008): all moments up to order three, and two nodes along each of the axes in which the
// covariance is the identity. With S = A A^T and B the inverse of A, a node is U + A X.
import { Real, larger, magnitude, only, real, root, smaller, withSign } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { DENSITY, MEAN } from "../moments/gaussian";
import { CENTRAL_ROWS, INVERSE, centre, coldVariance, covariance, thirdOrderRow } from "./central";
import { Closure, Nodes, pairIndex } from "./closure";
import { HIGH_ABSCISSA, HIGH_WEIGHT, LOW_ABSCISSA, LOW_WEIGHT, PAIR_ROWS, unitPair } from "./two-node";

// Rows of `work`, all with the components in the order of conditioning, and 0 for those that are missing.
// S and the central third moments C are stored by their independent entries, A and B by rows.
const S = CENTRAL_ROWS,
  C = S + 6,
  A = C + 10,
  B = A + 9,
  PAIRS = B + 9,
  END_OF_PAIRS = PAIRS + 3 * PAIR_ROWS;

/** The place of C_ijk among xxx, xxy, xxz, xyy, xyz, xzz, yyy ..., for this many components. */
function tripleIndex(i: i32, j: i32, k: i32, components: i32): i32 {
  const low = min(i, min(j, k)),
    high = max(i, max(j, k));
  let index = pairIndex(i + j + k - low - high - low, high - low, components - low);
  for (let left = components; left > components - low; left--) index += (left * (left + 1)) / 2;
  return index;
}

export function invertThirdOrder(c: Closure, moments: Rows, nodes: Nodes, work: Rows): void {
  centre(c, 2, moments, work);
  arrange(c, moments, work);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const cold = coldVariance(c, work, at, real(1e-10));
    if (c.alternative) principalAxes(work.from(at), cold);
    else cholesky(work.from(at), cold);
  }
  for (let axis = 0; axis < c.components; axis++) {
    const b = work.after(B + 3 * axis),
      pair = work.after(PAIRS + PAIR_ROWS * axis);
    for (let at: usize = 0; at < ROW; at += STEP)
      pair.set(0, at, contract(work.after(C).from(at), b.from(at), b.from(at), b.from(at)));
    for (let at: usize = 0; at < ROW; at += STEP) unitPair(pair.get(0, at), pair.from(at));
  }
  place(c, nodes, work);
  nodes.repaired.fill(1, 0);
  if (c.components == 3 && !c.alternative) correctWeights(c.weights(nodes), nodes.repaired, work);
}

function arrange(c: Closure, moments: Rows, work: Rows): void {
  const d = c.components,
    third = moments.after(thirdOrderRow(c));
  if (d < 3) work.after(S).fill(16, 0);
  for (let p = 0; p < d; p++) {
    for (let q = p; q < d; q++) {
      const i = c.axis(p, 0),
        j = c.axis(q, 0);
      work.after(S + pairIndex(p, q)).copy(1, covariance(work, i, j));
      for (let r = q; r < d; r++) {
        const k = c.axis(r, 0),
          raw = third.after(tripleIndex(i, j, k, d)),
          own = work.after(C + tripleIndex(p, q, r, 3));
        const ui = work.after(MEAN + i),
          uj = work.after(MEAN + j),
          uk = work.after(MEAN + k);
        const sjk = covariance(work, j, k),
          sik = covariance(work, i, k),
          sij = covariance(work, i, j);
        for (let at: usize = 0; at < ROW; at += STEP) {
          const lower =
            ui.get(0, at) * (uj.get(0, at) * uk.get(0, at) + sjk.get(0, at)) +
            uj.get(0, at) * sik.get(0, at) +
            uk.get(0, at) * sij.get(0, at);
          own.set(0, at, raw.get(0, at) * work.get(INVERSE, at) - lower);
        }
      }
    }
  }
}

/** 1/sqrt of a pivot, or 0 for one that is only round-off: that axis then has no extent, and no skewness. */
@inline function inverseRoot(pivot: Real, cold: Real): Real {
  return only(pivot > cold, real(1) / root(pivot));
}


@inline function setRow(rows: Rows, row: i32, first: Real, second: Real, third: Real): void {
  rows.set(row, 0, first);
  rows.set(row + 1, 0, second);
  rows.set(row + 2, 0, third);
}


@inline function cholesky(w: Rows, cold: Real): void {
  const zero = real(0),
    b11 = inverseRoot(w.get(S, 0), cold),
    a21 = w.get(S + 1, 0) * b11,
    a31 = w.get(S + 2, 0) * b11;
  const second = w.get(S + 3, 0) - a21 * a21,
    b22 = inverseRoot(second, cold),
    a32 = (w.get(S + 4, 0) - a31 * a21) * b22;
  const third = w.get(S + 5, 0) - a31 * a31 - a32 * a32,
    b33 = inverseRoot(third, cold),
    b21 = -a21 * b11 * b22;
  setRow(w, A, w.get(S, 0) * b11, zero, zero);
  setRow(w, A + 3, a21, second * b22, zero);
  setRow(w, A + 6, a31, a32, third * b33);
  setRow(w, B, b11, zero, zero);
  setRow(w, B + 3, b21, b22, zero);
  setRow(w, B + 6, -(a31 * b11 + a32 * b21) * b33, -a32 * b22 * b33, b33);
}

/**
 * A from the eigenvectors of S, as Yoon and McGraw (2004) have it, by cyclic Jacobi rotations. Eigenvectors jump where
 * S is nearly isotropic, so the nodes of neighbouring cells need not resemble each other.
 */
function principalAxes(w: Rows, cold: Real): void {
  const s = w.after(S),
    v = w.after(A);
  for (let k = 0; k < 9; k++) v.set(k, 0, real(k % 4 == 0 ? 1 : 0));
  for (let turn = 0; turn < 18; turn++) {
    const p = turn % 3,
      q = (turn + 1) % 3,
      r = (turn + 2) % 3,
      coupling = s.get(pairIndex(p, q), 0);
    const gap = (s.get(pairIndex(q, q), 0) - s.get(pairIndex(p, p), 0)) * real(0.5),
      reach = root(gap * gap + coupling * coupling);
    const tangent = only(magnitude(coupling) > real(1e-6) * cold, coupling / (gap + withSign(reach, gap)));
    const cosine = real(1) / root(real(1) + tangent * tangent);
    s.add(pairIndex(p, p), 0, -tangent * coupling);
    s.add(pairIndex(q, q), 0, tangent * coupling);
    s.set(pairIndex(p, q), 0, real(0));
    rotate(s, pairIndex(r, p), pairIndex(r, q), tangent, cosine);
    for (let row = 0; row < 9; row += 3) rotate(v, row + p, row + q, tangent, cosine);
  }
  for (let axis = 0; axis < 3; axis++) {
    const value = s.get(pairIndex(axis, axis), 0),
      inverse = inverseRoot(value, cold);
    for (let i = 0; i < 3; i++) {
      w.set(B + 3 * axis + i, 0, v.get(3 * i + axis, 0) * inverse);
      v.set(3 * i + axis, 0, v.get(3 * i + axis, 0) * value * inverse);
    }
  }
}

function rotate(rows: Rows, p: i32, q: i32, tangent: Real, cosine: Real): void {
  const first = rows.get(p, 0),
    second = rows.get(q, 0);
  rows.set(p, 0, cosine * (first - tangent * second));
  rows.set(q, 0, cosine * (second + tangent * first));
}


@inline function dot(c: Rows, x: i32, y: i32, z: i32, v: Rows): Real {
  return c.get(x, 0) * v.get(0, 0) + c.get(y, 0) * v.get(1, 0) + c.get(z, 0) * v.get(2, 0);
}

/** sum C_ijk p_i q_j r_k. */
function contract(c: Rows, p: Rows, q: Rows, r: Rows): Real {
  const xx = dot(c, 0, 1, 2, p),
    xy = dot(c, 1, 3, 4, p),
    xz = dot(c, 2, 4, 5, p),
    yy = dot(c, 3, 6, 7, p),
    yz = dot(c, 4, 7, 8, p),
    zz = dot(c, 5, 8, 9, p);
  const x = q.get(0, 0),
    y = q.get(1, 0),
    z = q.get(2, 0);
  return (
    r.get(0, 0) * (xx * x + xy * y + xz * z) +
    r.get(1, 0) * (xy * x + yy * y + yz * z) +
    r.get(2, 0) * (xz * x + yz * y + zz * z)
  );
}

/** The tensor grid: bit k of a node's number tells its side along axis k. Each axis doubles the nodes so far. */
function place(c: Closure, nodes: Nodes, work: Rows): void {
  const d = c.components,
    weights = c.weights(nodes),
    velocities = c.velocities(nodes);
  weights.copy(1, work.after(DENSITY));
  velocities.copy(d, work.after(MEAN));
  for (let axis = 0; axis < d; axis++) {
    const pair = work.after(PAIRS + PAIR_ROWS * axis),
      half = 1 << axis;
    for (let node = 0; node < half; node++) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        weights.set(node + half, at, weights.get(node, at) * pair.get(HIGH_WEIGHT, at));
        weights.set(node, at, weights.get(node, at) * pair.get(LOW_WEIGHT, at));
      }
      for (let p = 0; p < d; p++) {
        const low = velocities.after(3 * node + c.axis(p, 0)),
          high = low.after(3 * half),
          a = work.after(A + 3 * p + axis);
        for (let at: usize = 0; at < ROW; at += STEP) {
          high.set(0, at, low.get(0, at) + a.get(0, at) * pair.get(HIGH_ABSCISSA, at));
          low.add(0, at, a.get(0, at) * pair.get(LOW_ABSCISSA, at));
        }
      }
    }
  }
}

/** Equations 46 to 49: shifts weight between the two tetrahedra of the grid to match m_123, as far as none turns negative. */
function correctWeights(weights: Rows, repaired: Rows, work: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const w = work.from(at),
      n = weights.from(at);
    let volume = real(1);
    for (let row = PAIRS; row < END_OF_PAIRS; row += PAIR_ROWS)
      volume *= w.get(row + HIGH_ABSCISSA, 0) - w.get(row + LOW_ABSCISSA, 0);
    const wanted = (w.get(DENSITY, 0) * contract(w.after(C), w.after(B), w.after(B + 3), w.after(B + 6))) / volume;
    const most = smaller(smaller(n.get(0, 0), n.get(3, 0)), smaller(n.get(5, 0), n.get(6, 0)));
    const least = -smaller(smaller(n.get(1, 0), n.get(2, 0)), smaller(n.get(4, 0), n.get(7, 0)));
    const shift = smaller(larger(wanted, least), most);
    for (let node = 0; node < 8; node++) n.add(node, 0, popcnt(node) & 1 ? shift : -shift);
    repaired.set(0, at, only(magnitude(wanted - shift) > real(1e-9) * w.get(DENSITY, 0), real(1)));
  }
}
