// A Lagrange-projection scheme for a stiffened gas between a wall, at face 0, and a piston (Baranger et al., section 2.4).
// The cells have one width, but for the last, which ends at the piston. Each kernel takes the two columns as its items.
import { Real, any, lane, larger, magnitude, not, only, pick, real, root, smaller } from "lanes";
import { finite } from "../lanes/exact";
import { Tally, countOf } from "../lanes/tally";
import { Doubles, LANES, Rows, STEP } from "../lanes/tile";

/** What a cell holds, for a unit of cross-section. After the last cell the width is 0. */
export enum ColumnState {
  mass,
  momentum,
  energy,
  width,
  arrays,
}

/** Of the cells, and of the face before each. */
export enum ColumnWork {
  density,
  velocity,
  pressure,
  /** rho c^2. */
  stiffness,
  facePressure,
  faceVelocity,
  /** Z over the lesser mass of the two cells. */
  faceRate,
  arrays,
}


@unmanaged
export class GasColumn {
  cells: i32;
  pistonSpeed: f64;
  state: usize;
  next: usize;
  work: usize;
  /** Takes the mass that the floor has added in a step. */
  added: Doubles;
}


@unmanaged
export class ColumnPair {
  left: GasColumn;
  right: GasColumn;
  stride: usize;
  gamma: f64;
  stiffening: f64;
  /** What stands for vacuum. */
  leastDensity: f64;
  leastSoundSquared: f64;
  dt: f64;
}


@inline function at(array: usize, offset: usize): Real {
  return load<Real>(array + offset);
}

/** At a wall or a piston: u* = v and p* = p + rho c (the speed at which the gas runs into it). */
function solveEnd(p: ColumnPair, work: usize, cell: i32, face: i32, speed: f64, sign: f64): bool {
  const own = changetype<Doubles>(work + <usize>cell * 8),
    end = changetype<Doubles>(work + <usize>face * 8),
    length = <i32>(p.stride / 8);
  const impedance = sqrt(own[ColumnWork.stiffness * length] * own[ColumnWork.density * length]),
    pressure = own[ColumnWork.pressure * length] + sign * impedance * (own[ColumnWork.velocity * length] - speed);
  end[ColumnWork.facePressure * length] = max(pressure, -p.stiffening);
  end[ColumnWork.faceVelocity * length] = speed;
  end[ColumnWork.faceRate * length] = 0;
  return pressure < -p.stiffening;
}

/**
 * With Z = sqrt(max(rho c^2) min(rho)): p* = mean p - Z [u]/2, held above -pi, and u* = mean u - [p]/(2 Z). The tally's
 * highest is 1 over the stable step, in the cell that it names; it counts the clipped faces, and repairs are cold cells.
 */
export function solveColumnFaces(p: ColumnPair, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const stride = p.stride,
    gamma = real(p.gamma),
    floor = real(-p.stiffening),
    leastSound = real(p.leastSoundSquared);
  for (let item = from; item < to; item++) {
    const column = item == 0 ? p.left : p.right,
      end = <usize>column.cells * 8,
      mass = column.state,
      width = mass + stride * ColumnState.width,
      density = column.work,
      velocity = density + stride * ColumnWork.velocity,
      pressure = density + stride * ColumnWork.pressure,
      stiffness = density + stride * ColumnWork.stiffness,
      facePressure = density + stride * ColumnWork.facePressure,
      faceVelocity = density + stride * ColumnWork.faceVelocity,
      faceRate = density + stride * ColumnWork.faceRate;
    let clipped = real(0),
      cold = real(0);
    for (let i: usize = 0; i < end; i += STEP) {
      const momentum = at(mass + stride, i),
        perWidth = real(1) / at(width, i),
        rho = at(mass, i) * perWidth,
        u = momentum / at(mass, i);
      const own = (gamma - real(1)) * (at(mass + 2 * stride, i) - real(0.5) * momentum * u) * perWidth + gamma * floor,
        bulk = gamma * (own - floor);
      cold += only((at(width, i) > real(0)) & (bulk < rho * leastSound), real(1));
      store<Real>(density + i, rho);
      store<Real>(velocity + i, u);
      store<Real>(pressure + i, own);
      store<Real>(stiffness + i, larger(bulk, rho * leastSound));
    }
    for (let i: usize = 8; i < end; i += STEP) {
      const before = i - 8,
        z = root(larger(at(stiffness, before), at(stiffness, i)) * smaller(at(density, before), at(density, i)));
      const star = real(0.5) * (at(pressure, before) + at(pressure, i) + z * (at(velocity, before) - at(velocity, i))),
        speed = real(0.5) * (at(velocity, before) + at(velocity, i) + (at(pressure, before) - at(pressure, i)) / z);
      clipped += only((at(width, i) > real(0)) & (star < floor), real(1));
      store<Real>(facePressure + i, larger(star, floor));
      store<Real>(faceVelocity + i, speed);
      store<Real>(faceRate + i, z / smaller(at(mass, before), at(mass, i)));
    }
    tally.count += countOf(clipped) + <i32>solveEnd(p, density, 0, 0, 0, -1);
    tally.count += <i32>solveEnd(p, density, column.cells - 1, column.cells, column.pistonSpeed, 1);
    tally.repairs += countOf(cold);

    for (let i: usize = 0; i < end; i += STEP) {
      const flow = larger(magnitude(at(faceVelocity, i)), magnitude(at(faceVelocity, i + 8))),
        rate = larger((root(at(stiffness, i) / at(density, i)) + flow) / at(width, i), at(faceRate, i));
      tally.raiseAt(only(at(width, i) > real(0), rate), <i32>((i + <usize>item * stride) / 8));
    }
  }
}

/**
 * Moves each cell with its faces, then passes the volume dt u* of the upwind cell back through each inner face. Blames
 * cells that are not finite, and counts those that are raised to the least density. It uses up the cells' work arrays.
 */
export function advanceColumns(p: ColumnPair, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const stride = p.stride,
    dt = real(p.dt);
  for (let item = from; item < to; item++) {
    const column = item == 0 ? p.left : p.right,
      end = <usize>column.cells * 8,
      state = column.state,
      next = column.next,
      width = state + stride * ColumnState.width,
      moved = column.work,
      facePressure = moved + stride * ColumnWork.facePressure,
      faceVelocity = moved + stride * ColumnWork.faceVelocity,
      flux = moved + stride * ColumnWork.faceRate;
    for (let i: usize = 0; i < end; i += STEP) {
      const lowSpeed = at(faceVelocity, i),
        highSpeed = at(faceVelocity, i + 8),
        low = at(facePressure, i),
        high = at(facePressure, i + 8);
      const perWidth = real(1) / (at(width, i) + dt * (highSpeed - lowSpeed)),
        momentum = at(state + stride, i) - dt * (high - low),
        energy = at(state + 2 * stride, i) - dt * (high * highSpeed - low * lowSpeed);
      store<Real>(next + i, at(state, i));
      store<Real>(next + stride + i, momentum);
      store<Real>(next + 2 * stride + i, energy);
      store<Real>(moved + i, at(state, i) * perWidth);
      store<Real>(moved + stride + i, momentum * perWidth);
      store<Real>(moved + 2 * stride + i, energy * perWidth);
    }
    for (let k: usize = 0; k < 3; k++) {
      const carried = moved + k * stride,
        held = next + k * stride;
      for (let i: usize = 8; i < end; i += STEP) {
        const speed = at(faceVelocity, i);
        store<Real>(flux + i, dt * speed * pick(speed > real(0), at(carried, i - 8), at(carried, i)));
      }
      store<f64>(flux + end, 0);
      for (let i: usize = 0; i < end; i += STEP) store<Real>(held + i, at(held, i) - (at(flux, i + 8) - at(flux, i)));
    }

    column.added[0] = 0;
    for (let i: usize = 0; i < end; i += STEP) {
      const least = real(p.leastDensity) * at(width, i),
        isCell = at(width, i) > real(0);
      tally.blame(isCell & not(finite(at(next + 2 * stride, i)) & (at(next, i) > real(0))), i + <usize>item * stride);
      if (any(isCell & (at(next, i) < least))) fillVacuum(column, i, stride, least, tally);
    }
  }
}

/** The thin gas behind a fast piston would underflow. More of it, in the same state, takes its place. */
function fillVacuum(column: GasColumn, offset: usize, stride: usize, least: Real, tally: Tally): void {
  for (let i = 0; i < LANES; i++) {
    const cell = column.next + offset + <usize>i * 8,
      mass = load<f64>(cell),
      wanted = lane(least, i);
    if (!(wanted > 0 && mass < wanted)) continue;
    for (let k: usize = 0; k < 3; k++) store<f64>(cell + k * stride, load<f64>(cell + k * stride) * (wanted / mass));
    column.added[0] += wanted - mass;
    tally.count += 1;
  }
}
