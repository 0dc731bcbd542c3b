// The SIMD build's number type: one value for each of two cells. scalar/lanes.ts has the same exports.
export type Real = v128;
export type Mask = v128;


@inline export function real(x: f64): Real {
  return f64x2.splat(x);
}


@inline export function root(x: Real): Real {
  return f64x2.sqrt(x);
}


@inline export function magnitude(x: Real): Real {
  return f64x2.abs(x);
}


@inline export function rounded(x: Real): Real {
  return f64x2.nearest(x);
}


@inline export function floored(x: Real): Real {
  return f64x2.floor(x);
}


@inline export function withSign(x: Real, sign: Real): Real {
  return v128.bitselect(sign, x, real(-0.0));
}
/** `a < b ? b : a`, so a NaN in `a` stays and a NaN in `b` is dropped. */
@inline export function larger(a: Real, b: Real): Real {
  return f64x2.pmax(a, b);
}
/** `b < a ? b : a`. */
@inline export function smaller(a: Real, b: Real): Real {
  return f64x2.pmin(a, b);
}


@inline export function equal(a: Real, b: Real): Mask {
  return f64x2.eq(a, b);
}


@inline export function not(mask: Mask): Mask {
  return v128.not(mask);
}


@inline export function any(mask: Mask): bool {
  return v128.any_true(mask);
}


@inline export function pick(mask: Mask, yes: Real, no: Real): Real {
  return v128.bitselect(yes, no, mask);
}
/** `x` where the mask holds, else 0. Cheaper than `pick`. */
@inline export function only(mask: Mask, x: Real): Real {
  return v128.and(x, mask);
}

/** The value of one cell: `index` is below `sizeof<Real>() / 8`. */
@inline export function lane(x: Real, index: i32): f64 {
  return index == 0 ? f64x2.extract_lane(x, 0) : f64x2.extract_lane(x, 1);
}


@inline export function withLane(x: Real, index: i32, value: f64): Real {
  return index == 0 ? f64x2.replace_lane(x, 0, value) : f64x2.replace_lane(x, 1, value);
}
/** Loads neighbouring cells that lie `stride` bytes apart. */
@inline export function gather(pointer: usize, stride: usize): Real {
  return v128.load64_lane(pointer + stride, v128.load64_zero(pointer), 1);
}


@inline export function scatter(pointer: usize, stride: usize, x: Real): void {
  v128.store64_lane(pointer, x, 0);
  v128.store64_lane(pointer + stride, x, 1);
}

// The bit patterns of doubles.
@inline export function keepBits(x: Real, bits: u64): Real {
  return v128.and(x, i64x2.splat(bits));
}


@inline export function setBits(x: Real, bits: u64): Real {
  return v128.or(x, i64x2.splat(bits));
}


@inline export function bitsLeft(x: Real, count: i32): Real {
  return i64x2.shl(x, count);
}


@inline export function bitsRight(x: Real, count: i32): Real {
  return i64x2.shr_u(x, count);
}

/** The values one cell earlier than those of `x`, given the lane `before` it. */
@inline export function precede(before: Real, x: Real): Real {
  return f64x2.shuffle(before, x, 1, 2);
}
/** The values one cell later than those of `x`, given the lane `after` it. */
@inline export function follow(x: Real, after: Real): Real {
  return f64x2.shuffle(x, after, 1, 2);
}
