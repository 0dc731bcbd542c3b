// Two closures of a plane mean flow. With the production P_ij = -R_ik dU_j/dx_k - R_jk dU_i/dx_k, and P half its trace:
//
//     k-epsilon:      Dk/Dt = P - epsilon + div((nu + nu_t/sigma_k) grad k),     nu_t = C_mu k^2/epsilon,
//     Rij-epsilon:    DR_ij/Dt = P_ij - 2 R_ij/T_L + C0 epsilon delta_ij + div((nu + C_s (k/epsilon) R) grad R_ij),
//     both:           D epsilon/Dt = (C_1 P - C_2 epsilon) epsilon/k + its diffusion.
//
// The second is Rotta's, which the simple Langevin model implies (Dorogan 2012, equations 1.3.1 to 1.3.4). Both are upwind, with
// each cell's own value taken at the end of the step, which keeps k, epsilon and the normal stresses positive.
import { Real, any, equal, lane, larger, magnitude, not, only, pick, real, root, smaller } from "lanes";
import { log } from "../lanes/exponential";
import { Tally } from "../lanes/tally";
import { Doubles, Rows, STEP } from "../lanes/tile";
import { MeanArray, MeanGrid } from "../mean-flow/grid";
import { MeanEdge } from "../mean-flow/sides";

export enum RansArray {
  k,
  epsilon,
  xx,
  yy,
  zz,
  xy,
  /** The turbulent diffusivity, less each equation's constant. */
  diffusivityXx,
  diffusivityYy,
  diffusivityXy,
  /** In a cell beside a wall, its centre's coordinate less the wall's; else 0. */
  wallX,
  wallY,
  /** The new values of the first six follow. */
  next,
}

const C_MU = 0.09,
  C_1 = 1.44,
  C_2 = 1.92,
  SIGMA_EPSILON = 1.3,
  C_S = 0.22,
  C_EPSILON = 0.18;
/** The logarithmic law u+ = ln(E y+)/kappa, and where it meets u+ = y+. */
const KAPPA = 0.41,
  WALL_E = 9.8,
  VISCOUS_LAYER = 11.53;


@unmanaged
export class RansClosure {
  grid: MeanGrid;
  arrays: usize;
  hasStresses: bool;
  c0: f64;
  /** Kinematic. */
  viscosity: f64;
  /** The friction velocity over sqrt(k), in this closure's logarithmic layer. */
  friction: f64;
  dt: f64;


  @inline get(array: i32, at: usize): Real {
    return load<Real>(this.arrays + <usize>array * this.grid.stride + at);
  }


  @inline set(array: i32, at: usize, value: Real): void {
    store<Real>(this.arrays + <usize>array * this.grid.stride + at, value);
  }
}

/** The viscosity that gives a wall's stress from the velocity at this distance. */
function wallViscosity(p: RansClosure, friction: Real, distance: Real): Real {
  const viscosity = real(p.viscosity),
    reach = (friction * distance) / viscosity;
  return pick(reach > real(VISCOUS_LAYER), (viscosity * real(KAPPA) * reach) / log(real(WALL_E) * reach), viscosity);
}

/** Beside a wall, the law's slope takes the place of the mesh's. */
function followWall(p: RansClosure, wall: i32, velocity: i32, slope: i32, at: usize): void {
  const g = p.grid,
    offset = p.get(wall, at),
    isBeside = not(equal(offset, real(0)));
  if (!any(isBeside)) return;
  const friction = real(p.friction) * root(p.get(RansArray.k, at)),
    stress = (wallViscosity(p, friction, magnitude(offset)) * g.get(velocity, at)) / magnitude(offset);
  g.set(slope, at, pick(isBeside, stress / (real(KAPPA) * friction * offset), g.get(slope, at)));
}

/** Gives the mean flow its stresses. The viscosity stays with Rij-epsilon too, but acts only on what the cells' gradients miss. */
export function closeRans(p: RansClosure, from: i32, to: i32): void {
  const g = p.grid;
  for (let at = g.startOf(from), end = g.startOf(to); at < end; at += STEP) {
    followWall(p, RansArray.wallX, MeanArray.centreV, MeanArray.dVdx, at);
    followWall(p, RansArray.wallY, MeanArray.centreU, MeanArray.dUdy, at);
    const k = p.get(RansArray.k, at),
      time = only(g.get(MeanArray.inside, at) > real(0), k / p.get(RansArray.epsilon, at)),
      eddy = real(C_MU) * k * time;
    g.set(MeanArray.viscosity, at, real(p.viscosity) + eddy);
    if (p.hasStresses) {
      g.set(MeanArray.xx, at, p.get(RansArray.xx, at) + real(2) * eddy * g.get(MeanArray.dUdx, at));
      g.set(MeanArray.yy, at, p.get(RansArray.yy, at) + real(2) * eddy * g.get(MeanArray.dVdy, at));
      g.set(MeanArray.xy, at, p.get(RansArray.xy, at) + eddy * (g.get(MeanArray.dUdy, at) + g.get(MeanArray.dVdx, at)));
      p.set(RansArray.diffusivityXx, at, time * p.get(RansArray.xx, at));
      p.set(RansArray.diffusivityYy, at, time * p.get(RansArray.yy, at));
      p.set(RansArray.diffusivityXy, at, time * p.get(RansArray.xy, at));
    } else {
      // With 2k/3 among the stresses, the pressure is the true one, which the particles need.
      g.set(MeanArray.xx, at, real(2.0 / 3) * k);
      g.set(MeanArray.yy, at, real(2.0 / 3) * k);
      p.set(RansArray.diffusivityXx, at, eddy);
      p.set(RansArray.diffusivityYy, at, eddy);
    }
  }
}

/** The mixed derivatives of the diffusion, on a uniform grid. */
function crossDiffusion(p: RansClosure, array: i32, at: usize): Real {
  const g = p.grid,
    row = g.row,
    upRight = p.get(array, at + row + 8),
    upLeft = p.get(array, at + row - 8),
    downRight = p.get(array, at - row + 8),
    downLeft = p.get(array, at - row - 8);
  const sum =
    p.get(RansArray.diffusivityXy, at + 8) * (upRight - downRight) -
    p.get(RansArray.diffusivityXy, at - 8) * (upLeft - downLeft) +
    p.get(RansArray.diffusivityXy, at + row) * (upRight - upLeft) -
    p.get(RansArray.diffusivityXy, at - row) * (downRight - downLeft);
  return (real(0.25) * sum) / (g.get(MeanArray.width, at) * g.get(MeanArray.height, at));
}

/** The new value of a quantity with this `gain`, and this `loss` for each unit of itself. */
function transported(p: RansClosure, array: i32, at: usize, constant: f64, gain: Real, loss: Real): Real {
  const g = p.grid,
    zero = real(0),
    own = p.get(array, at);
  if (p.hasStresses) gain += real(constant) * crossDiffusion(p, array, at);
  if (array != RansArray.xy) {
    loss -= smaller(gain, zero) / own;
    gain = larger(gain, zero);
  }
  let sum = own / real(p.dt) + gain,
    weight = real(1 / p.dt) + loss;
  for (let axis = 0; axis < 2; axis++) {
    const step = axis ? g.row : 8,
      inverse = real(1) / g.get(MeanArray.width + axis, at),
      diffusivity = RansArray.diffusivityXx + axis,
      half = real(0.5 * constant),
      base = real(p.viscosity) + half * p.get(diffusivity, at);
    const below =
        inverse *
        (larger(g.get(MeanArray.u + axis, at), zero) + inverse * (base + half * p.get(diffusivity, at - step))),
      above =
        inverse *
        (larger(-g.get(MeanArray.u + axis, at + step), zero) + inverse * (base + half * p.get(diffusivity, at + step)));
    sum += below * p.get(array, at - step) + above * p.get(array, at + step);
    weight += below + above;
  }
  return sum / weight;
}

/** Writes the new stresses and their k. Returns the production. */
function advanceStresses(p: RansClosure, at: usize, frequency: Real): Real {
  const g = p.grid,
    xx = p.get(RansArray.xx, at),
    yy = p.get(RansArray.yy, at),
    xy = p.get(RansArray.xy, at),
    dUdy = g.get(MeanArray.dUdy, at),
    dVdx = g.get(MeanArray.dVdx, at);
  const alongX = -(xx * g.get(MeanArray.dUdx, at) + xy * dUdy),
    alongY = -(xy * dVdx + yy * g.get(MeanArray.dVdy, at)),
    gain = real(p.c0) * p.get(RansArray.epsilon, at),
    loss = real(1 + 1.5 * p.c0) * frequency;
  const nextXx = transported(p, RansArray.xx, at, C_S, gain + alongX + alongX, loss),
    nextYy = transported(p, RansArray.yy, at, C_S, gain + alongY + alongY, loss),
    nextZz = transported(p, RansArray.zz, at, C_S, gain, loss),
    nextXy = transported(p, RansArray.xy, at, C_S, -(xx * dVdx + yy * dUdy), loss),
    most = root(nextXx * nextYy);
  p.set(RansArray.next + RansArray.xx, at, nextXx);
  p.set(RansArray.next + RansArray.yy, at, nextYy);
  p.set(RansArray.next + RansArray.zz, at, nextZz);
  p.set(RansArray.next + RansArray.xy, at, smaller(larger(nextXy, -most), most));
  p.set(RansArray.next + RansArray.k, at, real(0.5) * (nextXx + nextYy + nextZz));
  return alongX + alongY;
}

/** The tally's highest is the largest relative change of k or epsilon. */
export function advanceRans(p: RansClosure, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const g = p.grid,
    zero = real(0);
  let change = zero;
  for (let at = g.startOf(from), end = g.startOf(to); at < end; at += STEP) {
    const inside = g.get(MeanArray.inside, at) > zero;
    if (!any(inside)) continue;
    const k = p.get(RansArray.k, at),
      epsilon = p.get(RansArray.epsilon, at),
      frequency = epsilon / k;
    let production: Real;
    if (p.hasStresses) production = advanceStresses(p, at, frequency);
    else {
      const dUdx = g.get(MeanArray.dUdx, at),
        dVdy = g.get(MeanArray.dVdy, at),
        shear = g.get(MeanArray.dUdy, at) + g.get(MeanArray.dVdx, at);
      production = p.get(RansArray.diffusivityXx, at) * (real(2) * (dUdx * dUdx + dVdy * dVdy) + shear * shear);
      p.set(RansArray.next + RansArray.k, at, transported(p, RansArray.k, at, 1, production, frequency));
    }
    const nextK = p.get(RansArray.next + RansArray.k, at),
      constant = p.hasStresses ? C_EPSILON : 1 / SIGMA_EPSILON,
      free = transported(p, RansArray.epsilon, at, constant, real(C_1) * frequency * production, real(C_2) * frequency);
    const distance = larger(magnitude(p.get(RansArray.wallX, at)), magnitude(p.get(RansArray.wallY, at))),
      friction = real(p.friction) * root(nextK),
      nextEpsilon = pick(distance > zero, (friction * friction * friction) / (real(KAPPA) * distance), free);
    p.set(RansArray.next + RansArray.epsilon, at, nextEpsilon);
    change = larger(
      change,
      only(inside, larger(magnitude(nextK / k - real(1)), magnitude(nextEpsilon / epsilon - real(1)))),
    );
  }
  tally.raise(change);
}


@unmanaged
export class RansSide extends MeanEdge {
  closure: RansClosure;
  /** Of an inlet: k and epsilon for each face, or zeros where nothing enters. A wall has 0 instead. */
  inflow: Doubles;
}

/** After the ghost cells have been mirrored. At a wall, a ghost cell's viscosity makes the mean of the two the law's. One item. */
export function fillRansSide(p: RansSide): void {
  const g = p.grid,
    length = <i32>(g.stride / 8),
    viscosity = g.array(MeanArray.viscosity);
  for (let i = 0, cell = p.first; i < p.count; i++, cell += p.along) {
    const own = changetype<Doubles>(p.closure.arrays).after(cell),
      ghost = own.after(p.outward);
    if (changetype<usize>(p.inflow) == 0) {
      const friction = real(p.closure.friction * sqrt(own[RansArray.k])),
        distance = real(0.5 * g.array(MeanArray.width + p.axis)[cell]);
      viscosity[cell + p.outward] = 2 * lane(wallViscosity(p.closure, friction, distance), 0) - viscosity[cell];
    } else if (p.inflow[2 * i] > 0) {
      ghost[RansArray.k] = p.inflow[2 * i];
      ghost[RansArray.epsilon * length] = p.inflow[2 * i + 1];
      for (let k = RansArray.xx; k <= RansArray.xy; k++)
        ghost[k * length] = k == RansArray.xy ? 0 : (2.0 / 3) * p.inflow[2 * i];
    }
  }
}
