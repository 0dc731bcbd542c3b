// The kernels of `spume/moments`. The solvers are built from the same source.
import { lane, real } from "lanes";
import { erfc as erfcOfLanes } from "../lanes/error-function";
import { exp as expOfLanes, log as logOfLanes } from "../lanes/exponential";

export { logGamma } from "../lanes/gamma";
export { invertSets } from "../moments/batch";
export { chebyshev, reverseChebyshev } from "../moments/chebyshev";
export { gaussRule } from "../moments/gauss";
export { continueBounded } from "../moments/gqmom";
export { closeHyqmom, waveMatrix } from "../moments/hyqmom";
export { inversionRows } from "../moments/inversion-workspace";

export function exp(x: f64): f64 {
  return lane(expOfLanes(real(x)), 0);
}
export function log(x: f64): f64 {
  return lane(logOfLanes(real(x)), 0);
}
export function erfc(x: f64): f64 {
  return lane(erfcOfLanes(real(x)), 0);
}
export { invertNodeSets, nodeBatchRows } from "../closures/batch";
export { invertCircleSet } from "../circle/single";
