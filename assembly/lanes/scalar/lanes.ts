// The scalar build's number type: one cell at a time, with the same rounding as the SIMD build.
export type Real = f64;
export type Mask = bool;


@inline export function real(x: f64): Real {
  return x;
}


@inline export function root(x: Real): Real {
  return sqrt(x);
}


@inline export function magnitude(x: Real): Real {
  return abs(x);
}


@inline export function rounded(x: Real): Real {
  return nearest(x);
}


@inline export function floored(x: Real): Real {
  return floor(x);
}


@inline export function withSign(x: Real, sign: Real): Real {
  return copysign(x, sign);
}


@inline export function larger(a: Real, b: Real): Real {
  return select(b, a, a < b);
}


@inline export function smaller(a: Real, b: Real): Real {
  return select(b, a, b < a);
}


@inline export function equal(a: Real, b: Real): Mask {
  return a == b;
}


@inline export function not(mask: Mask): Mask {
  return !mask;
}


@inline export function any(mask: Mask): bool {
  return mask;
}


@inline export function pick(mask: Mask, yes: Real, no: Real): Real {
  return select(yes, no, mask);
}


@inline export function only(mask: Mask, x: Real): Real {
  return select(x, 0.0, mask);
}


@inline export function lane(x: Real, _index: i32): f64 {
  return x;
}


@inline export function withLane(_x: Real, _index: i32, value: f64): Real {
  return value;
}


@inline export function gather(pointer: usize, _stride: usize): Real {
  return load<f64>(pointer);
}


@inline export function scatter(pointer: usize, _stride: usize, x: Real): void {
  store<f64>(pointer, x);
}


@inline export function keepBits(x: Real, bits: u64): Real {
  return reinterpret<f64>(reinterpret<u64>(x) & bits);
}


@inline export function setBits(x: Real, bits: u64): Real {
  return reinterpret<f64>(reinterpret<u64>(x) | bits);
}


@inline export function bitsLeft(x: Real, count: i32): Real {
  return reinterpret<f64>(reinterpret<u64>(x) << count);
}


@inline export function bitsRight(x: Real, count: i32): Real {
  return reinterpret<f64>(reinterpret<u64>(x) >> count);
}


@inline export function precede(before: Real, _x: Real): Real {
  return before;
}


@inline export function follow(_x: Real, after: Real): Real {
  return after;
}
