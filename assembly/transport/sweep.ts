// The kinetic fluxes of a Cartesian mesh. One walk over the tiles serves all axes: the moments come from memory once, and are
// inverted once, unless the closure has a permutation for each axis.
import { any, real, smaller } from "lanes";
import { centre } from "../closures/central";
import { CHYQMOM_ROWS } from "../closures/chyqmom";
import { invertToGroups } from "../closures/chyqmom-nodes";
import { Nodes } from "../closures/closure";
import { hasGroups, projectGroups } from "../closures/groups";
import { invertMoments, project } from "../closures/index";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { emitThrough, emitWithSlopes, measureGroups, measureSpeeds } from "./emission";
import { Limiter } from "./limiter";
import { Sweep, balance, empty, fetchSwept, holdsParticles, isOccupied, resetRing, setOccupied, slotOf } from "./ring";


@unmanaged
export class NodeSweep extends Sweep {
  /** Tiles from a cell to its neighbour. Along x that is the next cell, which is one tile away at most. */
  distanceY: i32;
  distanceZ: i32;


  @inline distance(axis: i32): i32 {
    return axis == 0 ? 1 : axis == 1 ? this.distanceY : this.distanceZ;
  }
  /** Slopes need the nodes of the neighbour ahead, so a tile's fluxes come this many tiles after its nodes. */
  @inline lag(axis: i32): i32 {
    return this.limiter == Limiter.none ? 0 : this.distance(axis);
  }
  /** The axis whose ring has the nodes for this one. */
  @inline keeper(axis: i32): i32 {
    return hasGroups(this.closure) ? axis : this.dimensions - 1;
  }
}


@inline function nodesOf(slot: Rows): Nodes {
  return changetype<Nodes>(slot.after(1));
}

/**
 * Writes `projected` and `rates`. The tally's highest is the largest share of a node that leaves its cell in unit time, its
 * lowest minus the largest speed, and its repairs those of the inversion. Scratch: 3 count + 4 node rows + the inversion's
 * work; for each axis, (2 distance + 1)(2 count + 1); and for each keeper, (2 lag + 1)(node rows + 1).
 */
export function sweep(p: NodeSweep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const c = p.closure,
    last = p.dimensions - 1,
    permutes = hasGroups(c),
    nodeRows = c.nodeRows + 1,
    fluxRows = 2 * c.count + 1;
  const moments = scratch,
    projected = moments.after(c.count),
    central = moments.after(3 * c.count),
    work = central.after(CHYQMOM_ROWS),
    faces = central.after(c.workRows),
    firstFluxRing = faces.after(4 * c.nodeRows);
  let end = firstFluxRing;
  for (let axis = 0; axis <= last; axis++) end = resetRing(end, 2 * p.distance(axis) + 1, fluxRows);
  const firstNodeRing = end;
  for (let axis = p.keeper(0); axis <= last; axis++) end = resetRing(end, 2 * p.lag(axis) + 1, nodeRows);

  for (let lead = p.distance(last) + p.lag(last), tile = from - lead; tile < to + lead; tile++) {
    const place = <usize>tile * ROW,
      isOwn = tile >= from && tile < to,
      holds = tile >= 0 && tile < p.tiles && holdsParticles(c, rowAt(p.moments + place));
    if (isOwn) fetchSwept(p, tile, to, work);
    if (holds || isOwn) moments.read(c.count, p.moments + place, p.stride);
    let fluxRing = firstFluxRing,
      nodeRing = firstNodeRing,
      isCentred = false;
    for (let axis = 0; axis <= last; axis++) {
      const distance = p.distance(axis),
        lag = p.lag(axis),
        length = 2 * distance + 1,
        nodeSlots = 2 * p.lag(p.keeper(axis)) + 1,
        isNear = tile >= from - distance - lag && tile < to + distance + lag,
        newest = lag > 0 ? slotOf(nodeRing, tile, nodeSlots, nodeRows) : nodeRing;
      if (permutes ? isNear : axis == 0) {
        if (holds) {
          const nodes = nodesOf(newest);
          if (permutes) {
            if (!isCentred) centre(c, 4, moments, central);
            isCentred = true;
            // The sums stay in `work` for the tile's projection and, at first order, for its fluxes.
            invertToGroups(c, axis, lag > 0, nodes, central, work);
          } else invertMoments(c, 0, moments, nodes, central);
          setOccupied(newest, true);
          if (isOwn) recordTile(p, axis, place, moments, nodes, work, tally);
        } else empty(newest, nodeRows);
      }
      const emitting = tile - lag,
        settled = emitting - distance;
      if (isNear && emitting >= from - distance) {
        const fluxes = slotOf(fluxRing, emitting, length, fluxRows),
          own = lag > 0 ? slotOf(nodeRing, emitting, nodeSlots, nodeRows) : newest;
        if (!isOccupied(own)) empty(fluxes, fluxRows);
        else if (lag > 0) {
          const behind = slotOf(nodeRing, settled, nodeSlots, nodeRows);
          emitWithSlopes(p, axis, nodesOf(behind), nodesOf(own), nodesOf(newest), faces, fluxes, work);
        } else {
          for (let side = -1.0; side < 2; side += 2)
            emitThrough(p, axis, side, c.weights(nodesOf(own)), c.velocities(nodesOf(own)), fluxes, work);
        }
        if (settled >= from) {
          const behind = slotOf(fluxRing, settled - distance, length, fluxRows);
          balance(p, axis, settled, behind, slotOf(fluxRing, settled, length, fluxRows), fluxes);
        }
      }
      fluxRing = fluxRing.after(length * fluxRows);
      if (permutes) nodeRing = nodeRing.after(nodeSlots * nodeRows);
    }
    if (isOwn) (holds ? projected : moments).write(c.count, p.projected + place, p.stride);
  }
}

/** The projection is summed in the rows after `moments`. A vacuum cell emits nothing and keeps its moments, so that no mass is lost. */
function recordTile(p: Sweep, axis: i32, place: usize, moments: Rows, nodes: Nodes, work: Rows, tally: Tally): void {
  const c = p.closure,
    permutes = hasGroups(c),
    projected = moments.after(c.count),
    own = axis > 0 ? projected.after(c.count) : projected,
    inside = rowAt(p.inside + place),
    vacuum = real(c.vacuum),
    first = <i32>(place / 8);
  if (permutes) measureGroups(p, axis, work, c.velocities(nodes), inside, first, tally);
  else measureSpeeds(p, axis, nodes, inside, first, tally);
  let repairs = real(0),
    least = real(Infinity);
  for (let at: usize = 0; at < ROW; at += STEP) {
    repairs += nodes.repaired.get(0, at) * inside.get(0, at);
    least = smaller(least, moments.get(0, at));
  }
  tally.repairs += countOf(repairs);

  if (permutes) projectGroups(c, axis, 0, 1.0 / p.dimensions, c.velocities(nodes), work, own);
  else project(c, c.weights(nodes), c.velocities(nodes), own);
  if (axis > 0) return own.addTo(c.count, projected.start, ROW);
  for (let k = 0; k < c.count && any(least <= vacuum); k++) {
    for (let at: usize = 0; at < ROW; at += STEP) own.update(k, at, moments.get(0, at) <= vacuum, moments.get(k, at));
  }
}
