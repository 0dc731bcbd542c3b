// Stands in for the compiler's empty `V128` wrapper class, so that `v128` values take arithmetic
// operators as two doubles. Comparisons give a lane mask, for `pick` and `any`.
@final @unmanaged
export abstract class V128 {

  @inline @operator("+") static add(a: v128, b: v128): v128 {
    return f64x2.add(a, b);
  }


  @inline @operator("-") static sub(a: v128, b: v128): v128 {
    return f64x2.sub(a, b);
  }


  @inline @operator("*") static mul(a: v128, b: v128): v128 {
    return f64x2.mul(a, b);
  }


  @inline @operator("/") static div(a: v128, b: v128): v128 {
    return f64x2.div(a, b);
  }


  @inline @operator("<") static lt(a: v128, b: v128): v128 {
    return f64x2.lt(a, b);
  }


  @inline @operator(">") static gt(a: v128, b: v128): v128 {
    return f64x2.gt(a, b);
  }


  @inline @operator("<=") static le(a: v128, b: v128): v128 {
    return f64x2.le(a, b);
  }


  @inline @operator(">=") static ge(a: v128, b: v128): v128 {
    return f64x2.ge(a, b);
  }


  @inline @operator("|") static or(a: v128, b: v128): v128 {
    return v128.or(a, b);
  }


  @inline @operator("&") static and(a: v128, b: v128): v128 {
    return v128.and(a, b);
  }


  @inline @operator.prefix("-") static neg(a: v128): v128 {
    return f64x2.neg(a);
  }
}
