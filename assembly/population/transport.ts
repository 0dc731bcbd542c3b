// Transport of a population by upwind finite volumes, with diffusion. Limiting each moment on its own is not realizable,
// so the second order is the zeta scheme of Laurent and Nguyen (2017): m_0 and the zeta_k of
//
//     a_k = zeta_2k + zeta_2k+1,     b_k = zeta_2k-1 zeta_2k
//
// get limited slopes, and the moments at the faces are built from those. A stage has three passes: the zeta_k; what
// leaves each cell through each face; and the balance.
import { Real, any, larger, magnitude, only, pick, real, smaller, withSign } from "lanes";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { chebyshev, reverseChebyshev } from "../moments/chebyshev";
import { anySet, isSet } from "../ode/adaptive";
import { UNDERFLOW } from "./work";

/** A moment this close to the least that the lower ones allow, relatively, has no zeta to speak of. */
const MARGIN = 1e-12;


@unmanaged
export class SizeTransport {
  /** The state is `groups` of `width` arrays. The first of a group is a number, and the others go with it. */
  groups: i32;
  width: i32;
  isLinear: bool;
  /** For the zeta scheme: an array that marks the interior of the moment space, and one for each zeta_k. Else 0. */
  zetas: usize;
  /** For each axis, the velocity at the low face of each cell. Without it each group is a node of a spray, and has its own. */
  faces: usize;
  /** For each face of a cell, low x first, the arrays of what leaves through it. */
  outflows: usize;
  source: usize;
  /** The stage gives `share` of the target, and the rest of the source's Euler step. */
  target: usize;
  share: f64;
  dt: f64;
  diffusivity: f64;
  dimensions: i32;
  inverseX: f64;
  inverseY: f64;
  pitch: usize;
  stride: usize;
  inside: usize;
  /** Tiles at each end that have no neighbours to read. */
  margin: i32;


  @inline inverse(axis: i32): f64 {
    return axis == 0 ? this.inverseX : this.inverseY;
  }


  @inline offset(axis: i32): usize {
    return axis == 0 ? 8 : this.pitch;
  }


  @inline outflow(face: i32, array: i32): usize {
    return this.outflows + <usize>(face * this.groups * this.width + array) * this.stride;
  }

  /** The speed at which a group, which starts at `own`, leaves through a face, over the cell's width. */
  @inline leaving(face: i32, own: usize, place: usize): Real {
    const axis = face >> 1;
    let speed: Real;
    if (this.faces) {
      speed = load<Real>(this.faces + <usize>axis * this.stride + place + (face & 1 ? this.offset(axis) : 0));
    } else {
      const volume = load<Real>(own + this.stride + place);
      speed = only(volume > real(UNDERFLOW), load<Real>(own + <usize>(2 + axis) * this.stride + place) / volume);
    }
    return larger(real(0), speed * real(face & 1 ? this.inverse(axis) : -this.inverse(axis)));
  }

  /** The share of a cell that diffuses through one face along this axis in unit time. */
  @inline mixing(axis: i32): f64 {
    return this.diffusivity * this.inverse(axis) * this.inverse(axis);
  }
}

/** Half the monotonized central slope of the array at `place`. */
@inline function centralSlope(place: usize, offset: usize): Real {
  const own = load<Real>(place),
    behind = own - load<Real>(place - offset),
    ahead = load<Real>(place + offset) - own;
  const size = smaller(real(0.25) * magnitude(behind + ahead), smaller(magnitude(behind), magnitude(ahead)));
  return only(withSign(real(1), behind) * ahead > real(0), withSign(size, ahead));
}

/** From the moments in `table`, which needs 5 count + 4 rows: 1 or 0 for the interior in row 0 of `zetas`, and zeta_k in row k. */
function findZetas(count: i32, table: Rows, zetas: Rows): void {
  const moments = table.after(2 * count + 2),
    a = moments.after(count),
    b = a.after(count / 2 + 1);
  moments.copy(count, table);
  chebyshev(count, table, a, b);
  for (let at: usize = 0; at < ROW; at += STEP) {
    let zeta = real(0),
      excess = moments.get(0, at),
      interior = excess > real(UNDERFLOW);
    for (let k = 1; k < count; k++) {
      zeta = k & 1 ? a.get(k / 2, at) - zeta : b.get(k / 2, at) / zeta;
      excess *= zeta;
      interior = interior & (excess > real(MARGIN) * magnitude(moments.get(k, at)));
      zetas.set(k, at, zeta);
    }
    zetas.set(0, at, only(interior, real(1)));
  }
}

/** Over all tiles. Scratch: 6 width + 4 rows. */
export function findSizeZetas(p: SizeTransport, from: i32, to: i32, scratch: Rows): void {
  const table = scratch.after(p.width);
  for (let tile = <usize>from * ROW; tile < <usize>to * ROW; tile += ROW) {
    table.read(p.width, p.source + tile, p.stride);
    findZetas(p.width, table, scratch);
    scratch.write(p.width, p.zetas + tile, p.stride);
  }
}

/** The highest sum over a cell's faces of twice the speed at which it empties, and of its diffusion: 1 over the stable step. */
export function boundSizeTransport(p: SizeTransport, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  for (let place = <usize>(from + p.margin) * ROW; place < <usize>(to + p.margin) * ROW; place += STEP) {
    for (let group = 0; group < (p.faces ? 1 : p.groups); group++) {
      const own = p.source + <usize>(group * p.width) * p.stride;
      let rate = real(0);
      for (let face = 0; face < 2 * p.dimensions; face++)
        rate += real(2) * p.leaving(face, own, place) + real(p.mixing(face >> 1));
      // What is about to enter counts too, so the ghost cells of a spray are not left out.
      tally.raiseAt(p.faces ? only(load<Real>(p.inside + place) > real(0), rate) : rate, <i32>(place / 8));
    }
  }
}

/** With slopes in the number alone. `shares` gets, for each face, the number that flows out over that of the cell. */
function sendScaled(p: SizeTransport, group: i32, tile: usize, shares: Rows): void {
  const own = p.source + <usize>(group * p.width) * p.stride,
    dt = real(p.dt);
  for (let face = 0; face < 2 * p.dimensions; face++) {
    const offset = p.offset(face >> 1),
      mixing = real(p.dt * p.mixing(face >> 1)),
      share = shares.after(face);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const number = load<Real>(own + tile + at),
        slope = p.isLinear ? only(number > real(UNDERFLOW), centralSlope(own + tile + at, offset) / number) : real(0);
      share.set(0, at, dt * p.leaving(face, own, tile + at) * (face & 1 ? real(1) + slope : real(1) - slope));
    }
    for (let k = 0; k < p.width; k++) {
      const amounts = rowAt(own + <usize>k * p.stride + tile),
        outflow = rowAt(p.outflow(face, group * p.width + k) + tile);
      for (let at: usize = 0; at < ROW; at += STEP)
        outflow.set(0, at, (share.get(0, at) + mixing) * amounts.get(0, at));
    }
  }
}

/** The moments that flow through one face, with slopes in the zeta_k where the cell and both neighbours have them. */
function sendShaped(p: SizeTransport, face: i32, tile: usize, share: Rows, flows: Rows, work: Rows): void {
  const count = p.width,
    offset = p.offset(face >> 1),
    a = work,
    b = a.after(count / 2 + 1),
    mixing = real(p.dt * p.mixing(face >> 1));
  for (let at: usize = 0; at < ROW; at += STEP) {
    b.set(0, at, share.get(0, at) * load<Real>(p.source + tile + at));
    let before = real(0);
    for (let k = 1; k < count; k++) {
      const place = p.zetas + <usize>k * p.stride + tile + at,
        slope = centralSlope(place, offset),
        zeta = face & 1 ? load<Real>(place) + slope : load<Real>(place) - slope;
      if (k & 1) a.set(k / 2, at, before + zeta);
      else b.set(k / 2, at, before * zeta);
      before = zeta;
    }
  }
  reverseChebyshev(count, a, b, flows, b.after(count / 2 + 1));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const marks = p.zetas + tile + at,
      isSmooth =
        load<Real>(marks - offset) * load<Real>(marks) * load<Real>(marks + offset) * share.get(0, at) > real(0);
    for (let k = 0; k < count; k++) {
      const shaped = flows.get(k, at) + mixing * load<Real>(p.source + <usize>k * p.stride + tile + at);
      flows.set(k, at, pick(isSmooth, shaped, load<Real>(p.outflow(face, k) + tile + at)));
    }
  }
}

/** Gives a tile slopes in its zeta_k, except in the cells where what stays behind would not be realizable. */
function reshape(p: SizeTransport, tile: usize, shares: Rows, tally: Tally): void {
  const count = p.width,
    faces = 2 * p.dimensions,
    flows = shares.after(faces),
    zetas = flows.after(faces * count),
    rest = zetas.after(count);
  for (let face = 0; face < faces; face++) {
    if (anySet(shares, face)) sendShaped(p, face, tile, shares.after(face), flows.after(face * count), rest);
    else flows.after(face * count).read(count, p.outflow(face, 0) + tile, p.stride);
  }
  rest.read(count, p.source + tile, p.stride);
  for (let face = 0; face < faces; face++) {
    for (let at: usize = 0; at < <usize>count * ROW; at += STEP) rest.add(0, at, -flows.get(face * count, at));
  }
  findZetas(count, rest, zetas);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const isSafe = isSet(zetas, 0, at),
      couldHave = load<Real>(p.zetas + tile + at) * load<Real>(p.inside + tile + at);
    tally.count += countOf(pick(isSafe, real(0), couldHave));
    for (let k = 0; any(isSafe) && k < faces * count; k++)
      rowAt(p.outflows + <usize>k * p.stride + tile).update(0, at, isSafe, flows.get(k, at));
  }
}

/** The tally counts the cells that lost their slopes in the zeta_k. Scratch: 10 width + 8 rows. */
export function sendSizes(p: SizeTransport, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  for (let tile = <usize>(from + p.margin) * ROW; tile < <usize>(to + p.margin) * ROW; tile += ROW) {
    for (let group = 0; group < p.groups; group++) sendScaled(p, group, tile, scratch);
    if (p.zetas && anySet(rowAt(p.zetas + tile), 0)) reshape(p, tile, scratch, tally);
  }
}

export function receiveSizes(p: SizeTransport, from: i32, to: i32): void {
  const share = real(p.share),
    rest = real(1 - p.share),
    first = <usize>(from + p.margin) * ROW,
    end = <usize>(to + p.margin) * ROW,
    isPlane = p.dimensions > 1;
  for (let k = 0; k < p.groups * p.width; k++) {
    const source = p.source + <usize>k * p.stride,
      target = p.target + <usize>k * p.stride;
    const west = p.outflow(0, k),
      east = p.outflow(1, k),
      south = p.outflow(2, k),
      north = p.outflow(3, k),
      pitch = p.pitch,
      inside = p.inside;
    for (let at = first; at < end; at += STEP) {
      let lost = load<Real>(west + at) + load<Real>(east + at),
        gained = load<Real>(west + at + 8) + load<Real>(east + at - 8);
      if (isPlane) {
        lost += load<Real>(south + at) + load<Real>(north + at);
        gained += load<Real>(south + at + pitch) + load<Real>(north + at - pitch);
      }
      const value = share * load<Real>(target + at) + rest * (load<Real>(source + at) - lost + gained);
      store<Real>(target + at, only(load<Real>(inside + at) > real(0), value));
    }
  }
}
