// The kinetic fluxes of a Cartesian mesh along one axis. Nodes are never stored for the whole mesh: a sweep walks over
// the tiles, and keeps those of the last few in a ring, back to the neighbour behind.
import { any, follow, larger, magnitude, only, precede, real, smaller } from "lanes";
import { Closure, Nodes } from "../closures/closure";
import { GROUP_ROWS, hasGroups, projectGroups, sumGroups } from "../closures/groups";
import { invertMoments, project } from "../closures/index";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { matchPair, outflow } from "./kinetic-flux";
import { Limiter, reconstruct } from "./limiter";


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
  axis: i32;
  /** Tiles from a cell to its neighbour; 1 along x, where the neighbour is the next cell. */
  distance: i32;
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
@inline function isOccupied(slot: Rows): bool {
  return load<i32>(slot.start) != 0;
}


@inline export function setOccupied(slot: Rows, occupied: bool): void {
  store<i32>(slot.start, i32(occupied));
}


@inline function nodesOf(slot: Rows): Nodes {
  return changetype<Nodes>(slot.after(1));
}


@inline export function slotOf(ring: Rows, tile: i32, length: i32, rows: i32): Rows {
  return ring.after(((tile + 2 * length) % length) * rows);
}

/**
 * The axis 0 starts `projected` and `rates`, and the others add to them. The tally's highest is the largest share of a
 * node that leaves its cell in unit time, its lowest minus the largest speed, and its repairs those of the inversion.
 * Scratch, with L = 2 distance + 1: L (2 count + 1) + (L + 4)(node rows + 1) + 2 count + the inversion's work; at first
 * order, 1 in place of L + 4.
 */
export function sweep(p: Sweep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const c = p.closure,
    distance = p.distance,
    length = 2 * distance + 1,
    lag = p.limiter == Limiter.none ? 0 : distance;
  const nodeSlots = lag > 0 ? length : 1,
    nodeRows = c.nodeRows + 1,
    fluxRows = 2 * c.count + 1;
  const moments = scratch,
    work = moments.after(2 * c.count),
    fluxRing = work.after(c.workRows),
    nodeRing = fluxRing.after(length * fluxRows);
  const faces = nodeRing.after(nodeSlots * nodeRows);
  for (let slot = 0; slot < length; slot++) setOccupied(fluxRing.after(slot * fluxRows), true);
  for (let slot = 0; slot < nodeSlots; slot++) setOccupied(nodeRing.after(slot * nodeRows), true);

  for (let tile = from - distance - lag; tile < to + distance + lag; tile++) {
    const newest = lag > 0 ? slotOf(nodeRing, tile, length, nodeRows) : nodeRing;
    invertTile(p, tile, moments, newest, work);
    if (tile >= from && tile < to) recordTile(p, tile, moments, newest, work, tally);

    const emitting = tile - lag;
    if (emitting < from - distance) continue;
    const fluxes = slotOf(fluxRing, emitting, length, fluxRows),
      own = lag > 0 ? slotOf(nodeRing, emitting, length, nodeRows) : newest;
    if (!isOccupied(own)) empty(fluxes, fluxRows);
    else if (lag == 0) {
      for (let side = -1.0; side < 2; side += 2)
        emitThrough(p, side, c.weights(nodesOf(own)), c.velocities(nodesOf(own)), fluxes, work);
    } else
      emitWithSlopes(
        p,
        nodesOf(slotOf(nodeRing, emitting - distance, length, nodeRows)),
        nodesOf(own),
        nodesOf(newest),
        faces,
        fluxes,
        work,
      );

    const settled = emitting - distance;
    if (settled >= from)
      balance(
        p,
        settled,
        slotOf(fluxRing, settled - distance, length, fluxRows),
        slotOf(fluxRing, settled, length, fluxRows),
        fluxes,
      );
  }
}


@inline export function empty(slot: Rows, rows: i32): void {
  if (isOccupied(slot)) slot.fill(rows, 0);
}

function invertTile(p: Sweep, tile: i32, moments: Rows, slot: Rows, work: Rows): void {
  const c = p.closure,
    first = p.moments + <usize>tile * ROW;
  if (tile < 0 || tile >= p.tiles || !holdsParticles(c, rowAt(first))) return empty(slot, c.nodeRows + 1);
  moments.read(c.count, first, p.stride);
  invertMoments(c, c.permutations > 1 ? p.axis : 0, moments, nodesOf(slot), work);
  // These sums stay in `work` for the tile's projection and, at first order, for its fluxes.
  if (hasGroups(c)) sumGroups(c, p.axis, c.weights(nodesOf(slot)), c.velocities(nodesOf(slot)), work);
  setOccupied(slot, true);
}

export function holdsParticles(c: Closure, densities: Rows): bool {
  let most = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) most = larger(most, densities.get(0, at));
  return any(most > real(c.vacuum));
}

/** A vacuum cell emits nothing and keeps its moments, so that no mass is lost. */
function recordTile(p: Sweep, tile: i32, moments: Rows, slot: Rows, work: Rows, tally: Tally): void {
  const c = p.closure,
    at0 = <usize>tile * ROW,
    permutes = c.permutations > 1,
    own = moments.after(c.count),
    nodes = nodesOf(slot);
  if (p.axis > 0 && !(permutes && isOccupied(slot))) return;
  if (!isOccupied(slot)) {
    moments.read(c.count, p.moments + at0, p.stride);
    return moments.write(c.count, p.projected + at0, p.stride);
  }
  const inside = rowAt(p.inside + at0),
    vacuum = real(c.vacuum),
    first = <i32>(at0 / 8);
  if (permutes) measureSpeeds(p, 3, work, GROUP_ROWS, c.velocities(nodes), c.nodes, inside, first, tally);
  else measureSpeeds(p, c.nodes, c.weights(nodes), 1, c.velocities(nodes), 3, inside, first, tally);
  let repairs = real(0),
    least = real(Infinity);
  for (let at: usize = 0; at < ROW; at += STEP) {
    repairs += nodes.repaired.get(0, at) * inside.get(0, at);
    least = smaller(least, moments.get(0, at));
  }
  tally.repairs += countOf(repairs);

  if (permutes) projectGroups(c, p.axis, 0, 1.0 / p.dimensions, c.velocities(nodes), work, own);
  else project(c, c.weights(nodes), c.velocities(nodes), own);
  if (p.axis > 0) return own.addTo(c.count, p.projected + at0, p.stride);
  for (let k = 0; k < c.count && any(least <= vacuum); k++) {
    for (let at: usize = 0; at < ROW; at += STEP) own.update(k, at, moments.get(0, at) <= vacuum, moments.get(k, at));
  }
  own.write(c.count, p.projected + at0, p.stride);
}

/**
 * A node leaves through all faces at once. With a permutation for each axis, each has its share of the cell and empties
 * it along its own axis. Nodes of no weight do not count. The pitches are the rows from one node, or group, to the next.
 */
export function measureSpeeds(
  p: Sweep,
  count: i32,
  weights: Rows,
  weightPitch: i32,
  velocities: Rows,
  pitch: i32,
  inside: Rows,
  first: i32,
  tally: Tally,
): void {
  const permutes = p.closure.permutations > 1,
    axes = permutes ? 1 : p.dimensions,
    along = velocities.after(permutes ? p.axis : 0),
    zero = real(0);
  const x = real(permutes ? p.dimensions * p.inverse(p.axis) : p.inverseX),
    y = real(p.inverseY),
    z = real(p.inverseZ);
  let fastest = zero;
  for (let at: usize = 0; at < ROW; at += STEP) {
    let emptying = zero,
      speed = zero;
    for (
      let node = 0, weight = weights.from(at), own = along.from(at);
      node < count;
      node++, weight = weight.after(weightPitch), own = own.after(pitch)
    ) {
      let size = magnitude(own.get(0, 0)),
        leaving = size * x;
      if (axes > 1) {
        const v = magnitude(own.get(1, 0)),
          w = axes > 2 ? magnitude(own.get(2, 0)) : zero;
        leaving += v * y + w * z;
        size = larger(size, larger(v, w));
      }
      const counts = magnitude(weight.get(0, 0)) > zero;
      emptying = larger(emptying, only(counts, leaving));
      speed = larger(speed, only(counts, size));
    }
    const counted = inside.get(0, at) > zero;
    tally.raiseAt(only(counted, emptying), first + <i32>(at / 8));
    fastest = larger(fastest, only(counted, speed));
  }
  tally.lower(-fastest);
}

/** What leaves through the face on one side: -1 or 1. With groups, `work` must hold the sums of these weights. */
function emitThrough(p: Sweep, side: f64, weights: Rows, velocities: Rows, fluxes: Rows, work: Rows): void {
  const c = p.closure,
    flux = fluxes.after(side < 0 ? 1 : 1 + c.count);
  if (hasGroups(c)) projectGroups(c, p.axis, side, 0, velocities, work, flux);
  else outflow(c, weights, velocities, velocities.after(p.axis), 3, side, flux, work);
  setOccupied(fluxes, true);
}

/** Quasi-second order (Vikas et al. 2011): weights get slopes and abscissas stay, so the update is a sum of the same nodes. */
function emitWithSlopes(
  p: Sweep,
  behind: Nodes,
  own: Nodes,
  ahead: Nodes,
  faces: Rows,
  fluxes: Rows,
  work: Rows,
): void {
  const c = p.closure,
    rows = c.nodeRows,
    isPair = c.nodes == 2 && c.components > 1;
  const low = changetype<Nodes>(faces),
    high = changetype<Nodes>(faces.after(rows));
  const spareBehind = changetype<Nodes>(faces.after(2 * rows)),
    spareAhead = changetype<Nodes>(faces.after(3 * rows));
  if (p.axis == 0) {
    const needed = isPair || p.slopesVelocities ? rows : 1 + c.nodes;
    shiftForward(needed, behind.rows, own.rows, spareBehind.rows);
    shiftBack(needed, own.rows, ahead.rows, spareAhead.rows);
    behind = spareBehind;
    ahead = spareAhead;
  }
  if (isPair || p.slopesVelocities) {
    matchPair(c, own, behind, spareBehind);
    matchPair(c, own, ahead, spareAhead);
    behind = spareBehind;
    ahead = spareAhead;
  }
  reconstruct(
    p.limiter,
    p.slopesVelocities ? rows - 1 : c.nodes,
    c.weights(behind),
    c.weights(own),
    c.weights(ahead),
    c.weights(low),
    c.weights(high),
  );
  for (let side = -1.0; side < 2; side += 2) {
    const face = side < 0 ? low : high,
      velocities = c.velocities(p.slopesVelocities ? face : own);
    if (hasGroups(c)) sumGroups(c, p.axis, c.weights(face), velocities, work);
    emitThrough(p, side, c.weights(face), velocities, fluxes, work);
  }
}

/** Each cell gets the values of the cell before it. */
function shiftForward(rows: i32, before: Rows, own: Rows, shifted: Rows): void {
  for (let row: usize = 0; row < <usize>rows * ROW; row += ROW) {
    let last = before.get(0, row + ROW - STEP);
    for (let at = row; at < row + ROW; at += STEP) {
      const value = own.get(0, at);
      shifted.set(0, at, precede(last, value));
      last = value;
    }
  }
}

/** Each cell gets the values of the cell after it. */
function shiftBack(rows: i32, own: Rows, after: Rows, shifted: Rows): void {
  for (let row: usize = 0; row < <usize>rows * ROW; row += ROW) {
    let last = own.get(0, row);
    for (let at = row; at < row + ROW - STEP; at += STEP) {
      const value = own.get(0, at + STEP);
      shifted.set(0, at, follow(last, value));
      last = value;
    }
    shifted.set(0, row + ROW - STEP, follow(last, after.get(0, row)));
  }
}

/** What comes in from both neighbours, less what leaves. The axis 0, and one that is `alone`, starts the rates. */
export function balance(p: Sweep, tile: i32, behind: Rows, own: Rows, ahead: Rows, alone: bool = false): void {
  const count = p.closure.count,
    rates = p.rates + <usize>tile * ROW,
    stride = p.stride,
    inverse = real(p.inverse(p.axis)),
    alongX = p.axis == 0;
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
