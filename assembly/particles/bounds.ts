// Particles at the sides of a Cartesian mesh. Each kernel is one item, so sums over faces have one order.
import { any, real } from "lanes";
import { Tally } from "../lanes/tally";
import { Doubles, ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { Box, Particle, Store } from "./store";

export enum Crossing {
  wraps,
  copies,
  returns,
}
/** What `Bounds.sides` holds for each side: a `Crossing`; the share of the weight that returns, with the factors on its normal and tangential velocity; and where the mass that arrives is summed, by face. */
export enum SideEntry {
  crossing,
  returned,
  normal,
  tangential,
  arrivals,
  firstFace,
  faceAcross,
  entries,
}


@unmanaged
export class Bounds {
  store: Store;
  box: Box;
  sides: Doubles;
  /** What an arriving particle adds for each unit of its weight, times the spacing across the side. */
  scale: f64;


  @inline side(axis: i32, isHigh: bool): Doubles {
    return this.sides.after((2 * axis + i32(isHigh)) * SideEntry.entries);
  }
}

/** Wraps, reflects or removes the particles that have left the mesh. */
export function applyBounds(p: Bounds): void {
  const store = p.store,
    box = p.box;
  // Backwards, so that a particle which fills a gap has been dealt with.
  for (let tile = (store.count + TILE - 1) / TILE - 1; tile >= 0; tile--) {
    let leaves = false;
    for (let axis = 0; axis < box.dimensions; axis++) {
      const position = rowAt(changetype<usize>(store.array(axis))).after(tile),
        low = real(box.low(axis)),
        high = real(box.high(axis));
      for (let at: usize = 0; at < ROW; at += STEP)
        if (any((position.get(0, at) < low) | (position.get(0, at) > high))) leaves = true;
    }
    for (let i = min(store.count, (tile + 1) * TILE) - 1; leaves && i >= tile * TILE; i--)
      if (!bringBack(p, i)) store.remove(i);
  }
}

/** Tells whether the particle stays. */
function bringBack(p: Bounds, particle: i32): bool {
  const store = p.store,
    box = p.box;
  for (let axis = 0; axis < box.dimensions; axis++) {
    const position = store.array(axis),
      low = box.low(axis),
      high = box.high(axis);
    for (let bounce = 0; position[particle] < low || position[particle] > high; bounce++) {
      const isHigh = position[particle] > high,
        side = p.side(axis, isHigh),
        wall = isHigh ? high : low;
      if (side[SideEntry.crossing] == Crossing.wraps || bounce > 1000) {
        position[particle] = min(
          max(position[particle] - (high - low) * floor((position[particle] - low) / (high - low)), low),
          high,
        );
        break;
      }
      if (side[SideEntry.crossing] == Crossing.copies) return false;
      arrive(p, side, axis, particle);
      if ((store.array(Particle.weight)[particle] *= side[SideEntry.returned]) == 0) return false;
      position[particle] = wall - side[SideEntry.normal] * (position[particle] - wall);
      for (let i = 0; i < 3; i++)
        store.array(Particle.u + i)[particle] *= i == axis ? -side[SideEntry.normal] : side[SideEntry.tangential];
    }
  }
  return true;
}

function arrive(p: Bounds, side: Doubles, axis: i32, particle: i32): void {
  const box = p.box;
  let face = <i32>side[SideEntry.firstFace];
  for (let other = 0, step = 1; other < box.dimensions; other++) {
    if (other == axis) continue;
    face += step * box.index(other, p.store.array(other)[particle]);
    step = <i32>side[SideEntry.faceAcross];
  }
  changetype<Doubles>(<usize>side[SideEntry.arrivals])[face] +=
    p.scale * box.spacing(axis) * p.store.array(Particle.weight)[particle];
}

/**
 * A side of zero gradient has a copy of its last cells beyond it. Those copies that do not enter in the step are removed
 * after it. A fault means that the store is full.
 */
export function copyLastCells(p: Bounds, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  const store = p.store,
    box = p.box;
  for (let axis = 0; axis < box.dimensions; axis++) {
    const position = store.array(axis),
      spacing = box.spacing(axis),
      count = store.count;
    for (let end = 0; end < 2; end++) {
      if (p.side(axis, end == 1)[SideEntry.crossing] != Crossing.copies) continue;
      const sign = end == 1 ? 1.0 : -1.0,
        edge = sign * (end == 1 ? box.high(axis) : box.low(axis)) - spacing;
      for (let i = 0; i < count; i++) {
        if (sign * position[i] <= edge) continue;
        const copy = store.append();
        if (copy < 0) {
          tally.fault = 0;
          return;
        }
        for (let k = 0; k < store.arrays; k++) if (k != Particle.id) store.array(k)[copy] = store.array(k)[i];
        position[copy] += sign * spacing;
      }
    }
  }
}
