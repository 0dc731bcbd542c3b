// The kinetic fluxes of a Cartesian mesh along one axis. Nodes are never stored for the whole mesh: a sweep walks over
// the tiles, and keeps those of the last few in a ring, back to the neighbour behind.
import { any, equal, follow, larger, magnitude, not, only, pick, precede, real } from "lanes";
import { Closure, Nodes } from "../closures/closure";
import { invertMoments, project } from "../closures/index";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { Limiter, matchPair, outflow, reconstruct } from "./kinetic-flux";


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


@inline function setOccupied(slot: Rows, occupied: bool): void {
  store<i32>(slot.start, i32(occupied));
}


@inline function nodesOf(slot: Rows): Nodes {
  return changetype<Nodes>(slot.after(1));
}


@inline function slotOf(ring: Rows, tile: i32, length: i32, rows: i32): Rows {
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
    if (tile >= from && tile < to) recordTile(p, tile, moments, newest, tally);

    const emitting = tile - lag;
    if (emitting < from - distance) continue;
    const fluxes = slotOf(fluxRing, emitting, length, fluxRows),
      own = lag > 0 ? slotOf(nodeRing, emitting, length, nodeRows) : newest;
    if (!isOccupied(own)) empty(fluxes, fluxRows);
    else if (lag == 0) emit(p, nodesOf(own), nodesOf(own), nodesOf(own), fluxes, work);
    else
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
        moments,
      );
  }
}


@inline function empty(slot: Rows, rows: i32): void {
  if (isOccupied(slot)) slot.fill(rows, 0);
}

function invertTile(p: Sweep, tile: i32, moments: Rows, slot: Rows, work: Rows): void {
  const c = p.closure,
    first = p.moments + <usize>tile * ROW;
  if (tile < 0 || tile >= p.tiles || !holdsParticles(c, rowAt(first))) return empty(slot, c.nodeRows + 1);
  moments.read(c.count, first, p.stride);
  invertMoments(c, c.permutations > 1 ? p.axis : 0, moments, nodesOf(slot), work);
  setOccupied(slot, true);
}

export function holdsParticles(c: Closure, densities: Rows): bool {
  let most = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) most = larger(most, densities.get(0, at));
  return any(most > real(c.vacuum));
}

/** A vacuum cell emits nothing and keeps its moments, so that no mass is lost. */
function recordTile(p: Sweep, tile: i32, moments: Rows, slot: Rows, tally: Tally): void {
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
    share = real(permutes ? 1.0 / p.dimensions : 1);
  measureSpeeds(p, nodes, inside, <i32>(at0 / 8), own, tally);
  let repairs = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) repairs += nodes.repaired.get(0, at) * inside.get(0, at);
  tally.repairs += countOf(repairs);

  project(c, c.weights(nodes), c.velocities(nodes), own);
  for (let k = 0; k < c.count; k++) {
    const sum = rowAt(p.projected + <usize>k * p.stride + at0),
      stored = moments.after(k),
      rebuilt = own.after(k);
    if (p.axis == 0) {
      for (let at: usize = 0; at < ROW; at += STEP)
        sum.set(0, at, pick(moments.get(0, at) > vacuum, share * rebuilt.get(0, at), stored.get(0, at)));
    } else {
      for (let at: usize = 0; at < ROW; at += STEP) sum.add(0, at, share * rebuilt.get(0, at));
    }
  }
}

/**
 * A node leaves through all faces at once. With a permutation for each axis, each has its share of the cell and empties
 * it along its own axis. Nodes of no weight do not count. `work` needs a row a dimension.
 */
export function measureSpeeds(p: Sweep, nodes: Nodes, inside: Rows, first: i32, work: Rows, tally: Tally): void {
  const c = p.closure,
    permutes = c.permutations > 1,
    weights = c.weights(nodes),
    velocities = c.velocities(nodes),
    zero = real(0);
  const low = permutes ? p.axis : 0,
    high = permutes ? p.axis + 1 : p.dimensions;
  const scales = work;
  for (let axis = low; axis < high; axis++) scales.set(axis, 0, real(p.inverse(axis) * (permutes ? p.dimensions : 1)));
  for (let at: usize = 0; at < ROW; at += STEP) {
    let emptying = zero,
      speed = zero;
    for (let node = 0; node < c.nodes; node++) {
      const counts = not(equal(weights.get(node, at), zero));
      let own = zero;
      for (let axis = low; axis < high; axis++) {
        const size = only(counts, magnitude(velocities.get(3 * node + axis, at)));
        own += size * scales.get(axis, 0);
        speed = larger(speed, size);
      }
      emptying = larger(emptying, own);
    }
    const counted = inside.get(0, at) > zero;
    tally.raiseAt(only(counted, emptying), first + <i32>(at / 8));
    tally.lower(-only(counted, speed));
  }
}

/** What leaves through the low faces, then through the high ones. `moving` has the velocities, unless they have slopes. */
function emit(p: Sweep, low: Nodes, high: Nodes, moving: Nodes, fluxes: Rows, work: Rows): void {
  const c = p.closure,
    lowVelocities = c.velocities(p.slopesVelocities ? low : moving),
    highVelocities = c.velocities(p.slopesVelocities ? high : moving);
  outflow(c, c.weights(low), lowVelocities, lowVelocities.after(p.axis), 3, -1, fluxes.after(1), work);
  outflow(c, c.weights(high), highVelocities, highVelocities.after(p.axis), 3, 1, fluxes.after(1 + c.count), work);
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
  emit(p, low, high, own, fluxes, work);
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

/** What comes in from both neighbours, less what leaves. `work` needs 2 count rows. */
function balance(p: Sweep, tile: i32, behind: Rows, own: Rows, ahead: Rows, work: Rows): void {
  const count = p.closure.count,
    rates = p.rates + <usize>tile * ROW,
    inverse = real(p.inverse(p.axis));
  const down = own.after(1),
    up = down.after(count);
  let fromBehind = behind.after(1 + count),
    fromAhead = ahead.after(1);
  if (!isOccupied(behind) && !isOccupied(own) && !isOccupied(ahead)) {
    if (p.axis == 0) down.write(count, rates, p.stride);
    return;
  }
  if (p.axis == 0) {
    shiftForward(count, fromBehind, up, work);
    shiftBack(count, down, fromAhead, work.after(count));
    fromBehind = work;
    fromAhead = work.after(count);
  }
  for (let k = 0; k < count; k++) {
    const rate = rowAt(rates + <usize>k * p.stride),
      a = fromBehind.after(k),
      b = up.after(k),
      c = fromAhead.after(k),
      d = down.after(k);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const change = inverse * (a.get(0, at) - b.get(0, at) + (c.get(0, at) - d.get(0, at)));
      rate.set(0, at, p.axis == 0 ? change : rate.get(0, at) + change);
    }
  }
}
