// Phase space: a Cartesian mesh times a set of velocity nodes. A field is one mesh array for each node, so that lanes
// run along x, and a node's neighbours in velocity lie a whole array away.
import { Real, magnitude, not, only, real, root } from "lanes";
import { finite, quotientOf } from "../lanes/exact";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Forces, dragRate } from "../sources/drag";

/** Bytes in one turn of a hot loop. Those move their pointers along, because V8 would work an address out anew in each turn. */
export const TURN: usize = 4 * STEP;


@inline export function valueAt(pointer: usize): Real {
  return load<Real>(pointer);
}


@unmanaged
export class PhaseSpace {
  dimensions: i32;
  /** 1 over the mesh's spacing. */
  inverseX: f64;
  inverseY: f64;
  /** Bytes from a cell to its neighbour along y, and from one node's array to the next. */
  pitch: usize;
  stride: usize;
  inside: usize;
  /** The tiles that hold real cells. */
  firstTile: i32;
  tiles: i32;

  components: i32;
  /** The nodes form a lattice, x fastest. Without forces they may be any list: then `countY` is 1. */
  countX: i32;
  countY: i32;
  stepX: f64;
  stepY: f64;
  /** Two components for each node. */
  velocities: Doubles;

  /** Or 0, for free flight. Its gas must have arrays, even at rest. */
  forces: Forces;
  /** The particles' volume fraction, or 0 if the drag does not depend on it. */
  fraction: usize;
  /** Whether the forces are the same in all cells. */
  isUniform: bool;


  @inline get nodes(): i32 {
    return this.countX * this.countY;
  }


  @inline get hasForces(): bool {
    return changetype<usize>(this.forces) != 0;
  }


  @inline velocity(node: i32, axis: i32): f64 {
    return this.velocities[2 * node + axis];
  }


  @inline step(axis: i32): f64 {
    return axis == 0 ? this.stepX : this.stepY;
  }

  /** Bytes from the start of a field to the array of a node. */
  @inline offset(node: i32): usize {
    return <usize>node * this.stride;
  }

  /** Bytes from a node's array to that of the node `by` steps along an axis. Beyond the lattice its last node continues. */
  toNeighbour(node: i32, axis: i32, by: i32): usize {
    const row = quotientOf(node, this.countX),
      index = axis == 0 ? node - row * this.countX : row,
      last = (axis == 0 ? this.countX : this.countY) - 1;
    return this.offset((max(0, min(index + by, last)) - index) * (axis == 0 ? 1 : this.countX));
  }

  /** The drag rate of the velocity (u, v), in the cells from byte `at` on. */
  @inline dragRateAt(u: Real, v: Real, at: usize): Real {
    const gas = this.forces.gas + at;
    u -= valueAt(gas);
    if (this.components > 1) v -= valueAt(gas + this.stride);
    return dragRate(this.forces, root(u * u + v * v), this.fraction ? valueAt(this.fraction + at) : real(0));
  }
}

/**
 * a = rate (u_gas - xi) + g along an axis, over the spacing of the nodes, in `bytes` of cells from byte `start` on.
 * The velocity xi lies `shift` steps from a node along that axis.
 */
export function accelerations(
  space: PhaseSpace,
  node: i32,
  axis: i32,
  shift: f64,
  start: usize,
  bytes: usize,
  out: usize,
): void {
  const forces = space.forces,
    step = space.step(axis),
    own = real(space.velocity(node, axis) + shift * step),
    gravity = real(forces.gravity(axis) / step),
    end = out + bytes;
  let gas = forces.gas + <usize>axis * space.stride + start;
  if (forces.isLinear && !space.isUniform) {
    const rate = real(forces.rate / step),
      atRest = gravity - rate * own;
    for (; out < end; out += TURN, gas += TURN) {
      rowAt(out).set(0, 0, rate * valueAt(gas) + atRest);
      rowAt(out).set(0, STEP, rate * valueAt(gas + STEP) + atRest);
      rowAt(out).set(0, 2 * STEP, rate * valueAt(gas + 2 * STEP) + atRest);
      rowAt(out).set(0, 3 * STEP, rate * valueAt(gas + 3 * STEP) + atRest);
    }
    return;
  }
  const other = real(space.velocity(node, 1 - axis)),
    worked = space.isUniform ? STEP : bytes;
  for (let at: usize = 0; at < worked; at += STEP) {
    const rate = space.dragRateAt(axis == 0 ? own : other, axis == 0 ? other : own, start + at);
    store<Real>(out + at, rate * real(1 / step) * (valueAt(gas + at) - own) + gravity);
  }
  if (space.isUniform) rowAt(out).fill(<i32>(bytes / ROW), load<f64>(out));
}


@unmanaged
export class PhaseBound {
  space: PhaseSpace;
}

/**
 * The tally's highest is the most steps of velocity that anything crosses in unit time, summed over the axes. Drag grows
 * with the slip, so that is at a corner of the lattice. Scratch: 2 rows.
 */
export function boundAcceleration(p: PhaseBound, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const space = p.space;
  for (let tile = from; tile < to; tile++) {
    const start = <usize>(space.firstTile + tile) * ROW;
    scratch.fill(2, 0);
    for (let corner = 0; corner < 1 << space.components; corner++) {
      const node = (corner & 1) * (space.countX - 1) + (corner >> 1) * (space.nodes - space.countX);
      for (let axis = 0; axis < space.components; axis++)
        accelerations(space, node, axis, <f64>((corner >> axis) & 1) - 0.5, start, ROW, scratch.after(axis).start);
      for (let at: usize = 0; at < ROW; at += STEP) {
        const sum = only(
          rowAt(space.inside + start).get(0, at) > real(0),
          magnitude(scratch.get(0, at)) + magnitude(scratch.get(1, at)),
        );
        tally.blame(not(finite(sum)), start + at);
        tally.raise(sum);
      }
    }
  }
}
