// The fluxes of Chalons, Fox and Massot (2010, sections 2.4 and 3): the mixture's Gauss rule in u, each node carried upwind.
// With two components each node has its conditional moments of v, as in CQMOM.
import { larger, magnitude, only, pick, real, root } from "lanes";
import { ROW, Rows, STEP } from "../lanes/tile";
import { chebyshev, sigmaLevel } from "../moments/chebyshev";
import { gaussRule } from "../moments/gauss";
import { CENTRE, MASS, MEAN, SLOPE, residualOf, setMoments, setNodeMoments } from "./mixture";
import { OFFSET, SECOND, SHARE, WIDTH, clamp } from "./pair";
import { MixtureSettings } from "./settings";
import { LEVEL, placesOf } from "./table";

/** A level of the recurrence whose norm is below this share of its moment is round-off, and the rule ends before it. */
const RESOLVED = 1e-11;

// The parts of a rule, in rows for each node: the recurrence, 1 over the norms of its polynomials Q_k (or 0), the nodes, the
// moments of x, a level of <Q_k v^j> for each k, and work.
const A = 0,
  B = 1,
  INVERSE_NORMS = 2,
  ABSCISSAS = 3,
  WEIGHTS = 4,
  MOMENTS = 5,
  PRODUCTS = 7,
  WORK = 12;

/** The rule of x = (u - mean)/deviation. It takes 22 rows a node, and 7. */
@unmanaged
class Rule {

  @inline get deviation(): Rows {
    return changetype<Rows>(this);
  }
  /** 1 over it, or 0. */
  @inline get inverse(): Rows {
    return this.deviation.after(1);
  }


  @inline part(n: i32, index: i32): Rows {
    return this.deviation.after(2 + index * n);
  }
}

/** `fluxes` takes what leaves downward, then what leaves upward. */
export function emitNodes(
  c: MixtureSettings,
  leading: i32,
  mixture: Rows,
  work: Rows,
  fluxes: Rows,
  speed: Rows,
): void {
  const n = c.fluxNodes,
    rule = changetype<Rule>(work),
    planar = c.components > 1,
    table = rule.part(n, WORK),
    places = placesOf(c, leading),
    count = c.count,
    zero = real(0);
  findRule(n, mixture, rule);
  if (planar) expand(n, mixture, rule);
  fluxes.fill(2 * count, 0);
  speed.fill(1, 0);
  for (let node = 0; node < n; node++) {
    const abscissa = rule.part(n, ABSCISSAS).after(node),
      weight = rule.part(n, WEIGHTS).after(node),
      powers = table.after(LEVEL);
    if (planar) condition(c, n, mixture, rule, abscissa, table);
    else table.fill(1, 1);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const u = mixture.get(MEAN, at) + rule.deviation.get(0, at) * abscissa.get(0, at),
        mass = mixture.get(MASS, at) * weight.get(0, at);
      speed.set(0, at, larger(speed.get(0, at), only(mass > zero, magnitude(u))));
      for (let i = 0, term = mass * magnitude(u); i <= 4; i++, term *= u) powers.set(i, at, term);
      powers.set(5, at, u);
    }
    for (let k = 0; k < count; k++) {
      const across = table.after(places[k] % LEVEL),
        along = powers.after(places[k] / LEVEL),
        down = fluxes.after(k),
        up = down.after(count);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const carried = along.get(0, at) * across.get(0, at),
          upward = only(powers.get(5, at) > zero, carried);
        up.add(0, at, upward);
        down.add(0, at, carried - upward);
      }
    }
  }
}

/** The moments of a Gaussian follow G_k+1 = x G_k + k sigma^2 G_k-1. */
function findRule(n: i32, mixture: Rows, rule: Rule): void {
  const count = 2 * n,
    moments = rule.part(n, MOMENTS),
    table = rule.part(n, WORK),
    a = rule.part(n, A),
    b = rule.part(n, B),
    inverseNorms = rule.part(n, INVERSE_NORMS),
    zero = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = mixture.from(at),
      deviation = root(own.get(SECOND, 0)),
      inverse = only(deviation > zero, real(1) / deviation);
    rule.deviation.set(0, at, deviation);
    rule.inverse.set(0, at, inverse);
    const near = own.get(OFFSET, 0) * inverse,
      far = own.get(OFFSET + 1, 0) * inverse,
      width = own.get(WIDTH, 0) * inverse * inverse;
    let heavy = own.get(SHARE, 0),
      light = own.get(SHARE + 1, 0),
      heavyBefore = zero,
      lightBefore = zero,
      factor = zero;
    for (let k = 0; k < count; k++, factor += width) {
      moments.set(k, at, heavy + light);
      const heavyNext = near * heavy + factor * heavyBefore,
        lightNext = far * light + factor * lightBefore;
      heavyBefore = heavy;
      lightBefore = light;
      heavy = heavyNext;
      light = lightNext;
    }
  }
  table.copy(count, moments);
  chebyshev(count, table, a, b);
  inverseNorms.fill(1, 1);
  for (let k = 1; k < n; k++) {
    const norms = sigmaLevel(count, table, k).after(k);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const norm = norms.get(0, at),
        resolved = (inverseNorms.get(k - 1, at) > zero) & (norm > real(RESOLVED) * moments.get(2 * k, at));
      a.set(k, at, only(resolved, a.get(k, at)));
      b.set(k, at, only(resolved, b.get(k, at)));
      inverseNorms.set(k, at, only(resolved, real(1) / norm));
    }
  }
  rule.part(n, ABSCISSAS).copy(2 * n, a);
  gaussRule(n, rule.part(n, ABSCISSAS), rule.part(n, WEIGHTS), table);
}

/** <Q_k v^j> for v about its mean: first <x^i v^j> by parts, and then the recurrence of the Q_k in place. */
function expand(n: i32, mixture: Rows, rule: Rule): void {
  const products = rule.part(n, PRODUCTS),
    levels = rule.part(n, WORK).after(LEVEL),
    older = levels.after(n * LEVEL),
    zero = real(0);
  products.fill(n * LEVEL, 0);
  levels.after(-LEVEL).fill(LEVEL, 0);
  for (let node = 0; node < 2; node++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      const own = mixture.from(at),
        inverse = rule.inverse.get(0, at),
        x = own.get(OFFSET + node, 0) * inverse,
        share = own.get(SHARE + node, 0);
      const width = own.get(WIDTH, 0) * inverse * inverse,
        mixed = own.get(SLOPE, 0) * own.get(WIDTH, 0) * inverse;
      setNodeMoments(levels.from(at), own.get(CENTRE + node, 0), own, residualOf(own, node));
      for (let i = 0, entry = levels.from(at), sum = products.from(at), factor = zero; i < n; i++, factor += width) {
        for (let j = 0, cross = zero, before = zero; j < LEVEL; j++, cross += mixed) {
          const value = entry.get(0, 0);
          sum.add(0, 0, share * value);
          entry.set(LEVEL, 0, x * value + factor * entry.get(-LEVEL, 0) + cross * before);
          before = value;
          entry = entry.after(1);
          sum = sum.after(1);
        }
      }
    }
  }
  // Before the turn k, level i >= k of `products` holds <Q_k x^(i - k) v^j>, and level i of `older` <Q_k-1 x^(i - k) v^j>.
  older.fill(n * LEVEL, 0);
  for (let k = 0; k < n - 1; k++) {
    const a = rule.part(n, A).after(k),
      b = rule.part(n, B).after(k);
    for (let row = n * LEVEL - 1; row >= (k + 1) * LEVEL; row--) {
      const entry = products.after(row),
        old = older.after(row);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const below = entry.get(-LEVEL, at);
        entry.add(0, at, -a.get(0, at) * below - b.get(0, at) * old.get(-LEVEL, at));
        old.set(0, at, below);
      }
    }
  }
}

/**
 * Writes the moments of v at one node to a level. They are sum_k Q_k(x) <Q_k v^j>/<Q_k^2>, which solves CQMOM's
 * Vandermonde system. A flux needs them to order four only, which three or four nodes in v give back as they are. So no
 * nodes are found; a set that is realizable only for fewer gets the moments of those.
 */
function condition(c: MixtureSettings, n: i32, mixture: Rows, rule: Rule, abscissa: Rows, level: Rows): void {
  const zero = real(0),
    limit = real(c.speedLimit),
    pitch = <usize>n * ROW;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const x = abscissa.get(0, at);
    let m1 = zero,
      m2 = zero,
      m3 = zero,
      m4 = zero,
      value = real(1),
      before = zero;
    for (let k = 0, own = rule.part(n, A).from(at), products = rule.part(n, PRODUCTS).from(at); k < n; k++) {
      const factor = value * own.get(0, pitch * INVERSE_NORMS),
        next = (x - own.get(0, 0)) * value - own.get(0, pitch * B) * before;
      m1 += factor * products.get(1, 0);
      m2 += factor * products.get(2, 0);
      m3 += factor * products.get(3, 0);
      m4 += factor * products.get(4, 0);
      before = value;
      value = next;
      own = own.after(1);
      products = products.after(LEVEL);
    }
    const square = m1 * m1,
      c2 = larger(m2 - square, zero),
      third = m3 - m1 * (square + real(3) * c2),
      fourth = m4 - m1 * (real(4) * third + m1 * (square + real(6) * c2));
    const c3 = clamp(third, -limit * c2, limit * c2),
      c4 = pick(c2 > zero, larger(fourth, c2 * c2 + (c3 * c3) / c2), zero);
    setMoments(level.from(at), mixture.get(MEAN + 1, at) + m1, c2, c3, c4);
  }
}
