// What the sweeps over a Cartesian mesh share. Fluxes are never stored for the whole mesh: a sweep walks over the tiles, and
// keeps those of the last few in a ring, back to the neighbour behind.
import { any, follow, larger, precede, real } from "lanes";
import { Closure } from "../closures/closure";
import { ROW, Rows, STEP, fetchAhead, rowAt } from "../lanes/tile";


@unmanaged
export class Sweep {
  closure: Closure;
  /** With their ghost cells filled. */
  moments: usize;
  /** Takes the moments of the nodes, averaged over the axes. A step must start from these to stay realizable. */
  projected: usize;
  /** Takes their rate of change. In an empty ghost cell, that is what leaves the mesh there. */
  rates: usize;
  inside: usize;
  stride: usize;
  tiles: i32;
  dimensions: i32;
  /** 1 over the spacing. */
  inverseX: f64;
  inverseY: f64;
  inverseZ: f64;
  limiter: i32;
  /** With two nodes: whether the velocities get slopes too. That is sharper, but not sure to stay realizable. */
  slopesVelocities: bool;


  @inline inverse(axis: i32): f64 {
    return axis == 0 ? this.inverseX : axis == 1 ? this.inverseY : this.inverseZ;
  }
}

// The first row of a ring's slot tells whether its tile holds anything.
@inline export function isOccupied(slot: Rows): bool {
  return load<i32>(slot.start) != 0;
}


@inline export function setOccupied(slot: Rows, occupied: bool): void {
  store<i32>(slot.start, i32(occupied));
}


@inline export function slotOf(ring: Rows, tile: i32, length: i32, rows: i32): Rows {
  return ring.after(((tile + 2 * length) % length) * rows);
}


@inline export function empty(slot: Rows, rows: i32): void {
  if (isOccupied(slot)) slot.fill(rows, 0);
}

/** Readies a ring whose slots may hold anything, and returns the rows after it. */
export function resetRing(ring: Rows, length: i32, rows: i32): Rows {
  for (let slot = 0; slot < length; slot++) setOccupied(ring.after(slot * rows), true);
  return ring.after(length * rows);
}

/** `fetchAhead` for all that a sweep reads and writes. */
export function fetchSwept(p: Sweep, tile: i32, to: i32, spare: Rows): void {
  fetchAhead(p.closure.count, p.moments, p.stride, tile, to, spare);
  fetchAhead(p.closure.count, p.projected, p.stride, tile, to, spare);
  fetchAhead(p.closure.count, p.rates, p.stride, tile, to, spare);
}

export function holdsParticles(c: Closure, densities: Rows): bool {
  let most = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) most = larger(most, densities.get(0, at));
  return any(most > real(c.vacuum));
}

/** What comes in from both neighbours, less what leaves. The axis 0, and one that is `alone`, starts the rates. */
export function balance(
  p: Sweep,
  axis: i32,
  tile: i32,
  behind: Rows,
  own: Rows,
  ahead: Rows,
  alone: bool = false,
): void {
  const count = p.closure.count,
    rates = p.rates + <usize>tile * ROW,
    stride = p.stride,
    inverse = real(p.inverse(axis)),
    alongX = axis == 0;
  if (!isOccupied(behind) && !isOccupied(own) && !isOccupied(ahead)) {
    if (alongX || alone) own.after(1).write(count, rates, stride);
    return;
  }
  for (let k = 0; k < count; k++) {
    const rate = rowAt(rates + <usize>k * stride),
      down = own.after(1 + k),
      up = down.after(count);
    const fromBehind = behind.after(1 + count + k),
      fromAhead = ahead.after(1 + k);
    if (!alongX) {
      for (let at: usize = 0; at < ROW; at += STEP) {
        const gain = inverse * (fromBehind.get(0, at) - up.get(0, at) + (fromAhead.get(0, at) - down.get(0, at)));
        rate.set(0, at, alone ? gain : rate.get(0, at) + gain);
      }
      continue;
    }
    let before = fromBehind.get(0, ROW - STEP),
      leavingDown = down.get(0, 0);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const leavingUp = up.get(0, at),
        after = at + STEP < ROW ? down.get(0, at + STEP) : fromAhead.get(0, 0);
      rate.set(0, at, inverse * (precede(before, leavingUp) - leavingUp + (follow(leavingDown, after) - leavingDown)));
      before = leavingUp;
      leavingDown = after;
    }
  }
}
