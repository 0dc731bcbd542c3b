// What the nodes of a tile send through the faces of a Cartesian mesh along one axis, and how fast that empties their cells.
import { Real, follow, larger, magnitude, only, precede, real } from "lanes";
import { Nodes } from "../closures/closure";
import { GROUP_ROWS, hasGroups, projectGroups, sumGroups } from "../closures/groups";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP } from "../lanes/tile";
import { matchPair, outflow } from "./kinetic-flux";
import { reconstruct } from "./limiter";
import { Sweep, setOccupied } from "./ring";

/**
 * A node leaves through all faces at once. With a permutation for each axis, each has its share of the cell and empties
 * it along its own axis. Nodes of no weight do not count.
 */
export function measureSpeeds(p: Sweep, axis: i32, nodes: Nodes, inside: Rows, first: i32, tally: Tally): void {
  const c = p.closure,
    count = c.nodes,
    weights = c.weights(nodes),
    permutes = c.permutations > 1,
    axes = permutes ? 1 : p.dimensions,
    along = c.velocities(nodes).after(permutes ? axis : 0),
    zero = real(0);
  const x = real(permutes ? p.dimensions * p.inverse(axis) : p.inverseX),
    y = real(p.inverseY),
    z = real(p.inverseZ);
  let fastest = zero;
  for (let at: usize = 0; at < ROW; at += STEP) {
    let emptying = zero,
      speed = zero;
    for (
      let node = 0, weight = weights.from(at), own = along.from(at);
      node < count;
      node++, weight = weight.after(1), own = own.after(3)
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

/** `measureSpeeds` from the sums of three groups. */
export function measureGroups(
  p: Sweep,
  axis: i32,
  sums: Rows,
  velocities: Rows,
  inside: Rows,
  first: i32,
  tally: Tally,
): void {
  const low = velocities.after(axis),
    middle = low.after(p.closure.nodes),
    high = middle.after(p.closure.nodes),
    pace = real(p.dimensions * p.inverse(axis));
  let fastest = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = sums.from(at),
      lower = larger(larger(real(0), speedOf(own, 0, low.get(0, at))), speedOf(own, 1, middle.get(0, at))),
      speed = only(inside.get(0, at) > real(0), larger(lower, speedOf(own, 2, high.get(0, at))));
    tally.raiseAt(speed * pace, first + <i32>(at / 8));
    fastest = larger(fastest, speed);
  }
  tally.lower(-fastest);
}


@inline function speedOf(sums: Rows, group: i32, velocity: Real): Real {
  return only(magnitude(sums.get(group * GROUP_ROWS, 0)) > real(0), magnitude(velocity));
}

/** What leaves through the face on one side: -1 or 1. With groups, `work` must hold the sums of these weights. */
export function emitThrough(
  p: Sweep,
  axis: i32,
  side: f64,
  weights: Rows,
  velocities: Rows,
  fluxes: Rows,
  work: Rows,
): void {
  const c = p.closure,
    flux = fluxes.after(side < 0 ? 1 : 1 + c.count);
  if (hasGroups(c)) projectGroups(c, axis, side, 0, velocities, work, flux);
  else outflow(c, weights, velocities, velocities.after(axis), 3, side, flux, work);
  setOccupied(fluxes, true);
}

/** Quasi-second order (Vikas et al. 2011): weights get slopes and abscissas stay, so the update is a sum of the same nodes. */
export function emitWithSlopes(
  p: Sweep,
  axis: i32,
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
  if (axis == 0) {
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
    if (hasGroups(c)) sumGroups(c, axis, c.weights(face), velocities, work);
    emitThrough(p, axis, side, c.weights(face), velocities, fluxes, work);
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
