// An incompressible gas that fills the share alpha of space, on a staggered Cartesian mesh:
//
//     d alpha/dt + div q = 0,     dq/dt + div(q u) = div(alpha tau)/rho + alpha (f - grad p/rho) + drag,     q = alpha u.
//
// A component of q lies on the faces across its axis, and is stored with the cell above. One along an axis that the
// mesh lacks lies in the cells, and follows the same formulas with a step of 0.
import { Real, any, larger, magnitude, not, only, pick, real, smaller, withSign } from "lanes";
import { finite } from "../lanes/exact";
import { Tally } from "../lanes/tally";
import { Doubles, Integers, ROW, Rows, STEP, rowAt } from "../lanes/tile";


@unmanaged
export class Staggered {
  /** u = q/alpha with its ghost cells: an array for each component. */
  velocity: usize;
  /** The kinematic viscosity, and that times alpha. */
  viscosity: usize;
  weighted: usize;
  inside: usize;
  stride: usize;
  dimensions: i32;
  components: i32;
  /** For each component: the bytes from a cell to its neighbour, and 1 over the spacing. */
  steps: Integers;
  inverses: Doubles;
  /** The kernels' items are the tiles from this one on. They take in one layer of ghost cells. */
  firstTile: i32;


  @inline place(item: i32): usize {
    return <usize>(this.firstTile + item) * ROW;
  }


  @inline of(arrays: usize, component: i32): usize {
    return arrays + <usize>component * this.stride;
  }
}


@inline function value(pointer: usize): Real {
  return load<Real>(pointer);
}

/** Halfway to the value `step` bytes before. */
@inline export function between(pointer: usize, step: usize): Real {
  return real(0.5) * (value(pointer) + value(pointer - step));
}


@unmanaged
export class GasVelocity {
  mesh: Staggered;
  flux: usize;
  voidage: usize;
}

export function findGasVelocity(p: GasVelocity, from: i32, to: i32): void {
  const g = p.mesh,
    start = g.place(from),
    end = g.place(to),
    voidage = p.voidage;
  for (let i = 0; i < g.components; i++) {
    const flux = g.of(p.flux, i),
      velocity = g.of(g.velocity, i),
      step = <usize>g.steps[i];
    for (let at = start; at < end; at += STEP)
      store<Real>(velocity + at, value(flux + at) / between(voidage + at, step));
  }
  for (let at = start; at < end; at += STEP)
    store<Real>(g.weighted + at, value(g.viscosity + at) * value(voidage + at));
}


@unmanaged
export class GasCentres {
  mesh: Staggered;
  centred: usize;
}

/** The velocity in the cells. The tally's highest is the most cells crossed in unit time; it blames those that are not finite. */
export function centreGasVelocity(p: GasCentres, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const g = p.mesh,
    zero = real(0);
  for (let at = g.place(from); at < g.place(to); at += STEP) {
    const inside = value(g.inside + at) > zero;
    let crossing = zero;
    for (let i = 0; i < g.components; i++) {
      const face = g.of(g.velocity, i) + at,
        low = value(face),
        high = value(face + <usize>g.steps[i]);
      store<Real>(g.of(p.centred, i) + at, only(inside, real(0.5) * (low + high)));
      crossing += (larger(magnitude(low), magnitude(high)) + zero * high) * real(g.inverses[i]);
    }
    tally.blame(inside & not(finite(crossing)), at);
    tally.raiseAt(only(inside, crossing), <i32>(at / 8));
  }
}


@unmanaged
export class GasStage {
  mesh: Staggered;
  /** q, of which `mesh.velocity` is the velocity. */
  flux: usize;
  /** The result is the mean of the Euler step and this, unless it is 0. */
  earlier: usize;
  /** What drag adds to q in the cells over the step. */
  impulse: usize;
  /** alpha at the end of the step, and the uniform acceleration f. */
  voidage: usize;
  acceleration: Doubles;
  dt: f64;
  result: usize;
}

/** The upwind value at a face, of third order where smooth, with Koren's limiter. */
@inline function upwind(far: Real, near: Real, ahead: Real): Real {
  const behind = near - far,
    front = ahead - near,
    a = magnitude(behind),
    b = magnitude(front);
  const size = smaller(smaller(a, b), (a + b + b) * real(1.0 / 6));
  return near + only(behind * front > real(0), withSign(size, front));
}

/** A forward Euler step without the pressure. Faces on the sides are left to `fixGasSide`. Scratch: one row. */
export function predictGas(p: GasStage, from: i32, to: i32, rate: Rows): void {
  const g = p.mesh,
    dt = real(p.dt);
  for (let tile = g.place(from); tile < g.place(to); tile += ROW) {
    const inside = rowAt(g.inside + tile);
    let most = real(0);
    for (let at: usize = 0; at < ROW; at += STEP) most = larger(most, inside.get(0, at));
    if (!any(most > real(0))) continue;
    for (let i = 0; i < g.components; i++) {
      const step = <usize>g.steps[i],
        own = g.of(tile, i),
        acceleration = real(p.acceleration[i]);
      for (let at: usize = 0; at < ROW; at += STEP)
        rate.set(0, at, acceleration * between(p.voidage + tile + at, step));
      for (let axis = 0; axis < g.dimensions; axis++) {
        addMomentumFlux(g, p.flux, i, axis, tile, 1, rate);
        addMomentumFlux(g, p.flux, i, axis, tile + <usize>g.steps[axis], -1, rate);
      }
      if (i < g.dimensions) addDilation(g, i, tile, rate);
      for (let at: usize = 0; at < ROW; at += STEP) {
        let next = value(p.flux + own + at) + (dt * rate.get(0, at) + between(p.impulse + own + at, step));
        if (p.earlier) next = real(0.5) * (next + value(p.earlier + own + at));
        store<Real>(p.result + own + at, only(inside.get(0, at) > real(0), next));
      }
    }
  }
}

/** Adds `sign` times the momentum along `i` that enters the volumes about a tile's faces from below along `axis`. */
function addMomentumFlux(g: Staggered, flux: usize, i: i32, axis: i32, tile: usize, sign: f64, rate: Rows): void {
  const own = <usize>g.steps[i],
    step = <usize>g.steps[axis],
    inverse = real(g.inverses[axis]),
    ownInverse = real(g.inverses[i]);
  const carrier = g.of(flux, axis) + tile,
    u = g.of(g.velocity, i) + tile,
    w = g.of(g.velocity, axis) + tile;
  const factor = real(sign * g.inverses[axis]),
    weighted = g.weighted + tile - step;
  // A normal stress lies in a cell, and a shear stress between four.
  const across: usize = i == axis ? 0 : own,
    ahead: usize = i == axis ? 0 : step;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const mass = between(carrier + at, own),
      below = value(u + at - step),
      above = value(u + at),
      rises = mass > real(0);
    const carried = upwind(
      pick(rises, value(u + at - 2 * step), value(u + at + step)),
      pick(rises, below, above),
      pick(rises, above, below),
    );
    const strain = (above - below) * inverse + (value(w + at) - value(w + at - own)) * ownInverse;
    const viscosity = real(0.5) * (between(weighted + at, across) + between(weighted + at + ahead, across));
    rate.add(0, at, factor * (mass * carried - viscosity * strain));
  }
}


@inline function dilationStress(g: Staggered, cell: usize): Real {
  let divergence = real(0);
  for (let axis = 0; axis < g.dimensions; axis++) {
    const face = g.of(g.velocity, axis) + cell;
    divergence += (value(face + <usize>g.steps[axis]) - value(face)) * real(g.inverses[axis]);
  }
  return divergence * value(g.weighted + cell);
}

/** The stress -2/3 mu div u: where particles displace the gas, its velocity has a divergence. */
function addDilation(g: Staggered, i: i32, tile: usize, rate: Rows): void {
  const factor = real((2.0 / 3) * g.inverses[i]),
    step = <usize>g.steps[i];
  for (let at: usize = 0; at < ROW; at += STEP)
    rate.add(0, at, factor * (dilationStress(g, tile + at - step) - dilationStress(g, tile + at)));
}
