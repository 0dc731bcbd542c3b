// The operations of the expression language. The build hands this enum to the TypeScript parser.
import {
  Mask,
  Real,
  equal,
  floored,
  lane,
  larger,
  magnitude,
  not,
  only,
  pick,
  real,
  root,
  smaller,
  withLane,
} from "lanes";
import { erf, erfc } from "../lanes/error-function";
import { exp, log, pow } from "../lanes/exponential";
import { logGamma } from "../lanes/gamma";
import { LANES } from "../lanes/tile";
import { cos, sin } from "../lanes/trigonometric";

export enum Operation {
  constant,
  variable,
  time,
  add,
  subtract,
  multiply,
  divide,
  negate,
  square,
  pow,
  less,
  lessOrEqual,
  equal,
  and,
  or,
  not,
  choose,
  min,
  max,
  abs,
  sign,
  floor,
  ceil,
  mod,
  sqrt,
  exp,
  log,
  log10,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  atan2,
  sinh,
  cosh,
  tanh,
  erf,
  erfc,
  lgamma,
  /** No expression has this: see waves.ts. */
  waves,
}


@inline function truth(x: Real): Mask {
  return not(equal(x, real(0)));
}
/** 1 or 0; but NaN if an operand is, so that a condition cannot hide a fault. */
@inline function indicator(mask: Mask, a: Real, b: Real): Real {
  return unlessNaN(only(mask, real(1)), a, b);
}


@inline function unlessNaN(value: Real, a: Real, b: Real): Real {
  return pick(equal(a, a) & equal(b, b), value, real(NaN));
}

/** Applies an operation to its one, two or three operands. */
export function operate(operation: Operation, a: Real, b: Real, c: Real): Real {
  switch (operation) {
    case Operation.add:
      return a + b;
    case Operation.subtract:
      return a - b;
    case Operation.multiply:
      return a * b;
    case Operation.divide:
      return a / b;
    case Operation.negate:
      return -a;
    case Operation.square:
      return a * a;
    case Operation.pow:
      return pow(a, b);
    case Operation.less:
      return indicator(a < b, a, b);
    case Operation.lessOrEqual:
      return indicator(a <= b, a, b);
    case Operation.equal:
      return indicator(equal(a, b), a, b);
    case Operation.and:
      return pick(truth(a), indicator(truth(b), a, b), real(0));
    case Operation.or:
      return pick(truth(a), indicator(truth(a), a, a), indicator(truth(b), b, b));
    case Operation.not:
      return indicator(not(truth(a)), a, a);
    case Operation.choose:
      return unlessNaN(pick(truth(a), b, c), a, a);
    case Operation.min:
      return unlessNaN(smaller(a, b), a, b);
    case Operation.max:
      return unlessNaN(larger(a, b), a, b);
    case Operation.abs:
      return magnitude(a);
    case Operation.sign:
      return pick(a > real(0), real(1), pick(a < real(0), real(-1), a));
    case Operation.floor:
      return floored(a);
    case Operation.ceil:
      return -floored(-a);
    case Operation.mod:
      return a - b * floored(a / b);
    case Operation.sqrt:
      return root(a);
    case Operation.exp:
      return exp(a);
    case Operation.log:
      return log(a);
    case Operation.sin:
      return sin(a);
    case Operation.cos:
      return cos(a);
    case Operation.tan:
      return sin(a) / cos(a);
    case Operation.erf:
      return erf(a);
    case Operation.erfc:
      return erfc(a);
  }
  for (let i = 0; i < LANES; i++) a = withLane(a, i, operateOnLane(operation, lane(a, i), lane(b, i)));
  return a;
}

/** The rarely used functions. These are compiled into the module, so they too are the same in every engine. */
function operateOnLane(operation: Operation, a: f64, b: f64): f64 {
  switch (operation) {
    case Operation.log10:
      return Math.log10(a);
    case Operation.asin:
      return Math.asin(a);
    case Operation.acos:
      return Math.acos(a);
    case Operation.atan:
      return Math.atan(a);
    case Operation.atan2:
      return Math.atan2(a, b);
    case Operation.sinh:
      return Math.sinh(a);
    case Operation.cosh:
      return Math.cosh(a);
    case Operation.tanh:
      return Math.tanh(a);
    default:
      return logGamma(a);
  }
}
