// The particles that a node stands for: f dxi = rho delta_eps(phi) dxi, with the cosine kernel of Liu, Wang and Fox (2011), (2.8).
import { Real, any, larger, magnitude, only, real } from "lanes";
import { Rows, STEP } from "../lanes/tile";
import { cos } from "../lanes/trigonometric";
import { PhaseSpace, valueAt } from "../phase-space/space";

export enum LevelSetForm {
  signed,
  distance,
  conservative,
}

/** A state is the weight rho, then the functions phi: one for each component if signed, one distance, or none. */
@unmanaged
export class LevelSet {
  space: PhaseSpace;
  form: i32;
  /** The kernel's half-width, in steps of velocity. */
  width: f64;

  /** Bytes from the weight of a node to one of its functions. */
  @inline toFunction(index: i32): usize {
    return this.space.offset((1 + index) * this.space.nodes);
  }
}

/** 1 at phi = 0, and 0 from eps on. */
@inline function bell(phi: Real, eps: Real): Real {
  return only(magnitude(phi) < eps, real(0.5) + real(0.5) * cos((real(Math.PI) * phi) / eps));
}

/**
 * Multiplies by delta_eps(phi) dxi, where eps = width max(|grad_xi phi|, 1) dxi. A fixed width would fall between the
 * nodes where phi is steep.
 */
function applySigned(set: LevelSet, node: i32, axis: i32, phi: usize, bytes: usize, masses: Rows): bool {
  const space = set.space,
    step = real(space.step(axis)),
    width = real(set.width),
    half = real(0.5);
  const left = phi + space.toNeighbour(node, 0, -1),
    right = phi + space.toNeighbour(node, 0, 1),
    below = phi + space.toNeighbour(node, 1, -1),
    above = phi + space.toNeighbour(node, 1, 1);
  let occupied = false;
  for (let at: usize = 0; at < bytes; at += STEP) {
    const change =
        magnitude(valueAt(right + at) - valueAt(left + at)) + magnitude(valueAt(above + at) - valueAt(below + at)),
      eps = width * larger(half * change, step),
      value = valueAt(phi + at),
      isNear = any(magnitude(value) < eps);
    masses.set(0, at, isNear ? masses.get(0, at) * bell(value, eps) * (step / eps) : real(0));
    if (isNear) occupied = true;
  }
  return occupied;
}

/** The density at a node, in `bytes` of cells from `cells` in a state's first array. If it returns false, that is 0. */
export function nodeMasses(set: LevelSet, node: i32, cells: usize, bytes: usize, masses: Rows): bool {
  const weights = cells + set.space.offset(node);
  let sizes = real(0);
  for (let at: usize = 0; at < bytes; at += STEP) {
    masses.set(0, at, valueAt(weights + at));
    sizes += magnitude(valueAt(weights + at));
  }
  if (!any(sizes > real(0))) return false;
  if (set.form == LevelSetForm.signed) {
    for (let axis = 0; axis < set.space.components; axis++)
      if (!applySigned(set, node, axis, weights + set.toFunction(axis), bytes, masses)) return false;
  } else if (set.form == LevelSetForm.distance) {
    // A cloud sits on its node, and its weight is scaled so that phi = 0 gives its density, with one component or two.
    const phi = weights + set.toFunction(0),
      eps = real(set.width * set.space.stepX);
    for (let at: usize = 0; at < bytes; at += STEP) masses.set(0, at, masses.get(0, at) * bell(valueAt(phi + at), eps));
  }
  return true;
}
