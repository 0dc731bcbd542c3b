// The Boltzmann integral of inelastic hard spheres over the nodes of two species. A particle at u that meets one at
// u - g leaves at u + D, with D uniform on a sphere about -omega g/2 of radius omega |g|/2, where
// omega = (1 + e) m_other/(m_own + m_other). So the moments of D are sums of powers of g.
import { Real, real, root } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";

/** The rows of `sums`: the frequency of a node's collisions, and their rate times the moments of D from order 1 on. */
const FREQUENCY = 0,
  FIRST = 1,
  SECOND = 4,
  HIGHER = 10;
export const SCATTER_ROWS = 20;

/**
 * Adds to `sums` what one node meets in the nodes of a species. `strength` is 6 g0 ((d_own + d_other)/2)^2/d_other^3
 * without g0. After the second order come all ten moments of the third or, if `pure`, three each of the third and fourth.
 */
export function scatterNode(
  pure: bool,
  velocity: Rows,
  nodes: i32,
  weights: Rows,
  velocities: Rows,
  strength: f64,
  omega: f64,
  sums: Rows,
): void {
  if (pure) scatter(true, velocity, nodes, weights, velocities, strength, omega, sums);
  else scatter(false, velocity, nodes, weights, velocities, strength, omega, sums);
}


@inline function scatter(
  pure: bool,
  velocity: Rows,
  nodes: i32,
  weights: Rows,
  velocities: Rows,
  strength: f64,
  omega: f64,
  sums: Rows,
): void {
  const zero = real(0),
    half = -omega / 2,
    third = real(1.0 / 3),
    end = <usize>nodes * ROW;
  const k0 = real(strength),
    k1 = real(strength * half),
    k2 = real(strength * half * half),
    k3 = real(strength * half * half * half);
  const k4 = k3 * real(half);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const u = velocity.get(0, at),
      v = velocity.get(1, at),
      w = velocity.get(2, at),
      s = sums.from(at);
    let n = zero,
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
    // For the pure moments: g_i |g|^2, and g_i^4 + 2 g_i^2 |g|^2 + |g|^4/5.
    let xs = zero,
      ys = zero,
      zs = zero,
      x4 = zero,
      y4 = zero,
      z4 = zero;
    for (let row = at, other = velocities.from(at); row < end; row += ROW, other = other.after(3)) {
      const a = u - other.get(0, 0),
        b = v - other.get(1, 0),
        c = w - other.get(2, 0),
        square = a * a + b * b + c * c;
      const rate = weights.get(0, row) * root(square),
        ra = rate * a,
        rb = rate * b,
        rc = rate * c;
      const raa = ra * a,
        rab = ra * b,
        rbb = rb * b,
        rcc = rc * c;
      n += rate;
      x += ra;
      y += rb;
      z += rc;
      xx += raa;
      xy += rab;
      xz += ra * c;
      yy += rbb;
      yz += rb * c;
      zz += rcc;
      xxx += raa * a;
      yyy += rbb * b;
      zzz += rcc * c;
      if (pure) {
        const twice = square + square,
          common = real(0.2) * rate * square * square;
        xs += ra * square;
        ys += rb * square;
        zs += rc * square;
        x4 += raa * (a * a + twice) + common;
        y4 += rbb * (b * b + twice) + common;
        z4 += rcc * (c * c + twice) + common;
      } else {
        xxy += raa * b;
        xxz += raa * c;
        xyy += rbb * a;
        xyz += rab * c;
        xzz += rcc * a;
        yyz += rbb * c;
        yzz += rcc * b;
      }
    }
    if (!pure) {
      xs = xxx + xyy + xzz;
      ys = xxy + yyy + yzz;
      zs = xxz + yyz + zzz;
    }
    const spread = third * (xx + yy + zz),
      higher = s.after(HIGHER);
    s.add(FREQUENCY, 0, k0 * n);
    addThree(s.after(FIRST), k1, x, y, z);
    addThree(s.after(SECOND), k2, xx + spread, xy, xz);
    addThree(s.after(SECOND + 3), k2, yy + spread, yz, zz + spread);
    if (pure) {
      addThree(higher, k3, xxx + xs, yyy + ys, zzz + zs);
      addThree(higher.after(3), k4, x4, y4, z4);
    } else {
      addThree(higher, k3, xxx + xs, xxy + third * ys, xxz + third * zs);
      addThree(higher.after(3), k3, xyy + third * xs, xyz, xzz + third * xs);
      addThree(higher.after(6), k3, yyy + ys, yyz + third * zs, yzz + third * ys);
      higher.add(9, 0, k3 * (zzz + zs));
    }
  }
}


@inline function addThree(rows: Rows, factor: Real, first: Real, second: Real, third: Real): void {
  rows.add(0, 0, factor * first);
  rows.add(1, 0, factor * second);
  rows.add(2, 0, factor * third);
}

/** Adds the change of the moments that a node's `sums` make: <(u + D)^k - u^k>, by the binomial theorem. */
export function addScatterRates(pure: bool, weight: Rows, velocity: Rows, sums: Rows, rates: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const n = weight.get(0, at),
      u = velocity.from(at),
      s = sums.from(at),
      r = rates.from(at);
    addThree(r.after(FIRST), n, s.get(FIRST, 0), s.get(FIRST + 1, 0), s.get(FIRST + 2, 0));
    addThree(r.after(SECOND), n, second(u, s, 0, 0, 0), second(u, s, 0, 1, 1), second(u, s, 0, 2, 2));
    addThree(r.after(SECOND + 3), n, second(u, s, 1, 1, 3), second(u, s, 1, 2, 4), second(u, s, 2, 2, 5));
    const higher = r.after(HIGHER);
    if (pure) {
      addThree(higher, n, cubic(u, s, 0, 0, 0, 0), cubic(u, s, 1, 1, 1, 1), cubic(u, s, 2, 2, 2, 2));
      addThree(higher.after(3), n, quartic(u, s, 0), quartic(u, s, 1), quartic(u, s, 2));
      continue;
    }
    addThree(higher, n, cubic(u, s, 0, 0, 0, 0), cubic(u, s, 0, 0, 1, 1), cubic(u, s, 0, 0, 2, 2));
    addThree(higher.after(3), n, cubic(u, s, 0, 1, 1, 3), cubic(u, s, 0, 1, 2, 4), cubic(u, s, 0, 2, 2, 5));
    addThree(higher.after(6), n, cubic(u, s, 1, 1, 1, 6), cubic(u, s, 1, 1, 2, 7), cubic(u, s, 1, 2, 2, 8));
    higher.add(9, 0, n * cubic(u, s, 2, 2, 2, 9));
  }
}

/** The sum of D_i D_j, for i <= j. */
@inline function pair(s: Rows, i: i32, j: i32): Real {
  return s.get(SECOND + 2 * i - (i >> 1) + j, 0);
}


@inline function second(u: Rows, s: Rows, i: i32, j: i32, index: i32): Real {
  return u.get(i, 0) * s.get(FIRST + j, 0) + u.get(j, 0) * s.get(FIRST + i, 0) + s.get(SECOND + index, 0);
}


@inline function cubic(u: Rows, s: Rows, i: i32, j: i32, k: i32, index: i32): Real {
  const a = u.get(i, 0),
    b = u.get(j, 0),
    c = u.get(k, 0);
  return (
    a * (b * s.get(FIRST + k, 0) + pair(s, j, k)) +
    b * (c * s.get(FIRST + i, 0) + pair(s, i, k)) +
    c * (a * s.get(FIRST + j, 0) + pair(s, i, j)) +
    s.get(HIGHER + index, 0)
  );
}


@inline function quartic(u: Rows, s: Rows, i: i32): Real {
  const a = u.get(i, 0);
  return (
    a * (a * (real(4) * a * s.get(FIRST + i, 0) + real(6) * pair(s, i, i)) + real(4) * s.get(HIGHER + i, 0)) +
    s.get(HIGHER + 3 + i, 0)
  );
}
