// The kernels' functions on plain numbers. `Math.exp` and its kin differ between engines; these do not.
import { Operation } from "../generated/math.js";
import { wasm } from "../generated/math-scalar.js";
import { type Exports, createMemory, unpackModule, instantiate } from "./wasm.js";

let kernels: Exports | undefined;

export function operate(operation: number, a: number, b = 0, c = 0): number {
  kernels ??= instantiate(new WebAssembly.Module(unpackModule(wasm)), createMemory());
  return kernels.operate!(operation, a, b, c);
}

const bits = new DataView(new ArrayBuffer(8));

/** The largest power of two that does not exceed |x|; 0 for zero and subnormal numbers. */
export function powerOfTwoBelow(x: number): number {
  bits.setFloat64(0, x);
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

export const exp = (x: number): number => operate(Operation.exp, x);
export const log = (x: number): number => operate(Operation.log, x);
export const pow = (base: number, exponent: number): number => operate(Operation.pow, base, exponent);
export const sin = (x: number): number => operate(Operation.sin, x);
export const cos = (x: number): number => operate(Operation.cos, x);
export const erfc = (x: number): number => operate(Operation.erfc, x);
export const atan2 = (y: number, x: number): number => operate(Operation.atan2, y, x);
