// From 5, 16 or 15 moments to a mixture.
import { Real, larger, magnitude, not, only, pick, real, root, smaller, withSign } from "lanes";
import { Closure, ClosureKind } from "../closures/closure";
import { ROW, Rows, STEP } from "../lanes/tile";
import { CENTRE, GUARDED, MASS, MEAN, RESIDUAL, SLOPE, residualOf } from "./mixture";
import { ENERGY, OFFSET, PAIR_ROWS, SECOND, SHARE, SPREAD, THIRD, WIDTH } from "./pair";
import { clamp, invertPair, leastVariance } from "./pair";
import { fitSharedWidth } from "./shared-width";
import { LEVEL, readTable, shiftTable } from "./table";

// Rows of the table that no list of moments reaches. They are the inversion's work.
const SHIFT = 5 * LEVEL,
  INVERSE = SHIFT + 2;
/** What the mixture has of the pure moment of v that was solved for last. */
const FITTED = SHIFT + 3;

/**
 * `table` is left with the central moments for a unit mass. With `gaussian-eqmom` the pairs of y get their moments only,
 * which is all that a flux needs: see `splitResiduals`.
 */
export function invertMixture(
  c: Closure,
  leading: i32,
  moments: usize,
  stride: usize,
  table: Rows,
  mixture: Rows,
): void {
  const vacuum = real(c.vacuum),
    planar = c.components > 1;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const mass = load<Real>(moments + at);
    mixture.set(MASS, at, only(mass > vacuum, mass));
    table.set(INVERSE, at, only(mass > vacuum, real(1) / mass));
  }
  readTable(c, leading, moments, stride, table.after(INVERSE), table);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const t = table.from(at),
      own = mixture.from(at);
    own.set(MEAN, 0, t.get(LEVEL, 0));
    own.set(ENERGY, 0, t.get(2 * LEVEL, 0));
    own.set(GUARDED, 0, real(0));
    t.set(SHIFT, 0, -t.get(LEVEL, 0));
    if (!planar) continue;
    own.set(MEAN + 1, 0, t.get(1, 0));
    own.set(RESIDUAL + ENERGY, 0, t.get(2, 0));
    own.set(RESIDUAL + PAIR_ROWS + ENERGY, 0, t.get(2, 0));
    t.set(SHIFT + 1, 0, -t.get(1, 0));
  }
  shiftTable(c, table.after(SHIFT), table);
  mixture.after(SECOND).read(3, table.after(2 * LEVEL).start, ROW * LEVEL);
  invertPair(c, mixture);
  if (!planar) return;

  const shares = c.kind == ClosureKind.multiGaussian;
  fitLine(c, table, mixture);
  if (shares) freeCentres(c, table, mixture);
  for (let order = 2; order <= 4; order++) solveOrder(c, order, table, mixture);
  if (shares) fitSharedWidth(c, mixture);
}

/** Gives the pairs of y their nodes. */
export function splitResiduals(c: Closure, mixture: Rows): void {
  if (c.kind == ClosureKind.multiGaussian || c.components == 1) return;
  for (let node = 0; node < 2; node++) invertPair(c, residualOf(mixture, node));
}

/** The regression of v on u: equations 4.6 and 4.7 of 2017. It cannot explain more variance than v has. */
@inline function fitLine(c: Closure, table: Rows, mixture: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP) {
    const t = table.from(at),
      own = mixture.from(at),
      e = own.get(SECOND, 0);
    const variance = only(t.get(2, 0) > leastVariance(c, own.get(RESIDUAL + ENERGY, 0)), t.get(2, 0)),
      most = root(e * variance),
      slope = only(e > real(0), clamp(t.get(LEVEL + 1, 0), -most, most) / e);
    t.set(2, 0, variance);
    t.set(FITTED, 0, real(0));
    own.set(SLOPE, 0, slope);
    own.set(CENTRE, 0, slope * own.get(OFFSET, 0));
    own.set(CENTRE + 1, 0, slope * own.get(OFFSET + 1, 0));
  }
}

/**
 * The paper of 2010 finds the kernels' covariance from M_22, and omits the formula. With s the sum of the offsets, the
 * centres have the covariance c with u, and the kernels the rest:
 *
 *     c^2 = C_11^2 - (C_22 - C_20 C_02 - s C_12)/2,     C_21 = s c,     C_31 - 3 C_20 C_11 = (s^2 - 2 D) c.
 *
 * The last two give its sign. The square root magnifies errors, and sweeps that take turns would feed on them, so the
 * `alternative`, for a plane, fits c to the last two by least squares.
 * It may leave the regression's value only as far as the variance of v and the speed limit allow.
 */
@inline function freeCentres(c: Closure, table: Rows, mixture: Rows): void {
  const zero = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const t = table.from(at),
      own = mixture.from(at);
    const e = own.get(SECOND, 0),
      spread = own.get(SPREAD, 0),
      width = own.get(WIDTH, 0),
      slope = own.get(SLOPE, 0),
      far = own.get(OFFSET + 1, 0),
      s = own.get(OFFSET, 0) + far;
    const c11 = slope * e,
      c02 = t.get(2, 0),
      square = c11 * c11 - real(0.5) * (t.get(2 * LEVEL + 2, 0) - e * c02 - s * t.get(LEVEL + 2, 0));
    const curve = s * s - spread - spread,
      sign = s * e * t.get(2 * LEVEL + 1, 0) + curve * (t.get(3 * LEVEL + 1, 0) - real(3) * e * c11);
    const covariance = c.alternative
      ? sign / (s * s * e + curve * curve)
      : only((square > real(1e-12) * e * c02) & (magnitude(sign) > zero), withSign(root(square), sign));
    const free = (spread > zero) & (width > zero),
      wanted = only(free, covariance / spread - slope);
    const most = smaller(
        root((larger(c02 - slope * c11, zero) * width) / (spread * e)),
        real(c.speedLimit) / magnitude(far),
      ),
      tilt = only(free, clamp(wanted, -most, most));
    own.add(CENTRE, 0, tilt * own.get(OFFSET, 0));
    own.add(CENTRE + 1, 0, tilt * far);
    own.add(SLOPE, 0, -only(free, (tilt * spread) / width));
    own.update(GUARDED, 0, magnitude(wanted - tilt) * spread > real(1e-5) * root(e * c02), real(1));
  }
}

/** What a node's moment of v is, but for the moment of y of the same order. `along` is slope^2 sigma^2. */
@inline function lowerTerms(order: i32, centre: Real, along: Real, y: Rows): Real {
  const square = centre * centre;
  if (order == 2) return square + along;
  const c2 = y.get(SECOND, 0),
    variance = c2 + along;
  if (order == 3) return centre * (square + real(3) * variance);
  return (
    square * (square + real(6) * variance) + real(4) * centre * y.get(THIRD, 0) + real(3) * along * (variance + c2)
  );
}

// The box of a moment of y: realizable, and with nodes no further apart than about `limit`.
@inline function lowest(order: i32, limit: Real, y: Rows): Real {
  if (order == 2) return real(0);
  const c2 = y.get(SECOND, 0);
  return order == 3 ? -limit * c2 : only(c2 > real(0), c2 * c2 + (y.get(THIRD, 0) * y.get(THIRD, 0)) / c2);
}


@inline function highest(order: i32, limit: Real, y: Rows): Real {
  if (order == 2) return limit * limit;
  const c2 = y.get(SECOND, 0);
  return order == 3 ? limit * c2 : real(3) * c2 * (c2 + limit * limit);
}

/**
 * Each node's moment of y from M_0j and M_1j (equations 4.13 to 4.15), or for one node from M_0j (4.20 to 4.22). The
 * solution divides by the lighter share, so it is often unrealizable, and as printed the scheme blows up. Here each value
 * is held to its box, and M_1j is given up before M_0j.
 */
function solveOrder(c: Closure, order: i32, table: Rows, mixture: Rows): void {
  const limit = real(c.speedLimit),
    power = real(order),
    // Without M_14, only the sum over the nodes is known.
    isPooled = order == 4 && c.kind == ClosureKind.multiGaussian,
    given = table.after(order),
    result = residualOf(mixture, 0).after(order - 2);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = mixture.from(at),
      heavyY = residualOf(own, 0),
      lightY = residualOf(own, 1);
    const heavy = own.get(SHARE, 0),
      light = own.get(SHARE + 1, 0),
      two = light > real(0),
      mixed = own.get(SLOPE, 0) * own.get(WIDTH, 0),
      along = mixed * own.get(SLOPE, 0);
    const heavyRest = lowerTerms(order, own.get(CENTRE, 0), along, heavyY),
      lightRest = lowerTerms(order, own.get(CENTRE + 1, 0), along, lightY),
      rest = heavy * heavyRest + light * lightRest;
    const pure = given.get(0, at),
      sum = pure - rest,
      near = own.get(OFFSET, 0);
    if (isPooled) {
      result.set(0, at, sum);
      result.set(PAIR_ROWS, at, sum);
      continue;
    }
    // The lighter node's share times its value.
    const wanted =
      (given.get(LEVEL, at) - power * mixed * table.get(FITTED, at) - near * pure) / (own.get(OFFSET + 1, 0) - near) -
      light * lightRest;
    const low = lowest(order, limit, heavyY),
      high = pick(two, highest(order, limit, heavyY), order == 3 ? -low : real(Infinity));
    const lightValue = clamp(
      clamp(wanted, sum - heavy * high, sum - heavy * low) / light,
      lowest(order, limit, lightY),
      highest(order, limit, lightY),
    );
    const part = only(two, light * lightValue),
      heavyValue = clamp((sum - part) / heavy, low, high),
      fitted = rest + part + heavy * heavyValue;
    result.set(0, at, heavyValue);
    result.set(PAIR_ROWS, at, pick(two, lightValue, heavyValue));
    table.set(FITTED, at, fitted);

    const energy = heavyY.get(ENERGY, 0),
      change = magnitude(fitted - pure) + only(two, magnitude(wanted - part));
    const size = order == 2 ? energy : order == 3 ? energy * root(energy) : energy * energy;
    own.update(GUARDED, 0, not(change <= real(1e-9) * size), real(1));
  }
}
