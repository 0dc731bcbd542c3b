// The operator of a diffusion equation on a padded Cartesian mesh:
//
//     (A x)_c = shift_c x_c + sum over the faces of c of K (x_c - x_neighbour).
//
// A face's conductance K is stored with the cell above it. Beyond a side that is not periodic, x is 0.
import { Real, only, real } from "lanes";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";


@unmanaged
export class Stencil {
  /** An array for each dimension. */
  conductances: usize;
  /** 0 for none. */
  shift: usize;
  /** The diagonal and its inverse. Both are 0 outside the mesh. */
  diagonal: usize;
  inverse: usize;
  inside: usize;
  stride: usize;
  dimensions: i32;
  /** Bytes from a cell to its neighbour. */
  stepY: usize;
  stepZ: usize;
  /** The kernels' items are the tiles from this one on. */
  firstTile: i32;


  @inline step(axis: i32): usize {
    return axis == 0 ? 8 : axis == 1 ? this.stepY : this.stepZ;
  }
}


@unmanaged
export class StencilPass {
  stencil: Stencil;
  /** With filled ghost cells, or 0 for zeros. */
  x: usize;
  /** The right side, or 0 for none. */
  b: usize;
  /** Of a Jacobi sweep. */
  weight: f64;
  result: usize;
}

export function prepareStencil(p: StencilPass, from: i32, to: i32): void {
  const s = p.stencil,
    zero = real(0);
  for (let at = <usize>(s.firstTile + from) * ROW; at < <usize>(s.firstTile + to) * ROW; at += STEP) {
    let sum = s.shift ? load<Real>(s.shift + at) : zero;
    for (let axis = 0; axis < s.dimensions; axis++) {
      const face = s.conductances + <usize>axis * s.stride + at;
      sum += load<Real>(face) + load<Real>(face + s.step(axis));
    }
    const diagonal = sum * load<Real>(s.inside + at);
    store<Real>(s.diagonal + at, diagonal);
    store<Real>(s.inverse + at, only(diagonal > zero, real(1) / diagonal));
  }
}

/** Without `b`, A x. With it, the residual b - A x or, with a weight, x plus that times the residual over the diagonal. */
export function applyStencil(p: StencilPass, from: i32, to: i32): void {
  const s = p.stencil,
    start = <usize>(s.firstTile + from) * ROW,
    end = <usize>(s.firstTile + to) * ROW;
  if (!p.x) {
    const weight = real(p.weight),
      inverse = rowAt(s.inverse),
      b = rowAt(p.b),
      result = rowAt(p.result);
    for (let at = start; at < end; at += STEP) result.set(0, at, weight * inverse.get(0, at) * b.get(0, at));
  } else if (s.dimensions == 1) passAlong(1, p, start, end);
  else if (s.dimensions == 2) passAlong(2, p, start, end);
  else passAlong(3, p, start, end);
}


@inline function passAlong(dimensions: i32, p: StencilPass, start: usize, end: usize): void {
  if (!p.b) pass(dimensions, false, false, p, start, end);
  else if (p.weight == 0) pass(dimensions, true, false, p, start, end);
  else pass(dimensions, true, true, p, start, end);
}


@inline function neighbours(faces: Rows, x: Rows, at: usize, step: usize): Real {
  return faces.get(0, at) * x.get(0, at - step) + faces.get(0, at + step) * x.get(0, at + step);
}


@inline function pass(dimensions: i32, subtracts: bool, smooths: bool, p: StencilPass, start: usize, end: usize): void {
  const s = p.stencil,
    stepY = s.stepY,
    stepZ = s.stepZ,
    weight = real(p.weight);
  const x = rowAt(p.x),
    b = rowAt(p.b),
    result = rowAt(p.result),
    diagonal = rowAt(s.diagonal),
    factor = rowAt(smooths ? s.inverse : s.inside);
  const facesX = rowAt(s.conductances),
    facesY = facesX.from(s.stride),
    facesZ = facesY.from(s.stride);
  for (let at = start; at < end; at += STEP) {
    let around = neighbours(facesX, x, at, 8);
    if (dimensions > 1) around += neighbours(facesY, x, at, stepY);
    if (dimensions > 2) around += neighbours(facesZ, x, at, stepZ);
    const own = x.get(0, at),
      product = diagonal.get(0, at) * own - around;
    const change = factor.get(0, at) * (subtracts ? b.get(0, at) - product : product);
    result.set(0, at, smooths ? own + weight * change : change);
  }
}
