// Error-free arithmetic and powers of two. WebAssembly has no fused multiply-add with fixed rounding.
import { Mask, Real, bitsLeft, bitsRight, keepBits, magnitude, real, setBits } from "lanes";

/** 2^52: adding it leaves a small whole number in the low bits of the mantissa. */
const MAGIC: f64 = 4503599627370496;


@inline export function finite(x: Real): Mask {
  return magnitude(x) < real(Infinity);
}

/** The rounding error of `sum = a + b` (Knuth). */
@inline export function sumError(a: Real, b: Real, sum: Real): Real {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}


@inline function upperHalf(x: Real): Real {
  const spread = x * real(134217729);
  return spread - (spread - x);
}

/** The rounding error of `product = a * b` (Dekker). */
@inline export function productError(a: Real, b: Real, product: Real): Real {
  const aHigh = upperHalf(a),
    aLow = a - aHigh;
  const bHigh = upperHalf(b),
    bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** 2^k for a whole k from -1022 to 1023. */
@inline export function twoTo(k: Real): Real {
  return bitsLeft(k + real(MAGIC + 1023), 52);
}

/** floor(log2 |x|) for a normal x; -1023 for zero and subnormals, 1024 for infinity and NaN. */
@inline export function exponentOf(x: Real): Real {
  return setBits(bitsRight(magnitude(x), 52), reinterpret<u64>(MAGIC)) - real(MAGIC + 1023);
}

/** |x| scaled into [1, 2). */
@inline export function mantissaOf(x: Real): Real {
  return setBits(keepBits(x, 0x000fffffffffffff), 0x3ff0000000000000);
}

/** `a / b` for whole numbers that a hot loop depends on. V8 would move an integer division into the loop; this it leaves in place. */
@inline export function quotientOf(a: i32, b: i32): i32 {
  return <i32>(<f64>a / <f64>b);
}
