// Kinetic fluxes: each node is carried upwind at its own speed. They hold for any closure and any face normal.
import { any, equal, larger, magnitude, not, pick, real } from "lanes";
import { project } from "../closures/index";
import { Closure, Nodes } from "../closures/closure";
import { ROW, Rows, STEP } from "../lanes/tile";

/**
 * The moments that nodes carry through a face of unit area in unit time. `speeds` holds each node's velocity along the
 * face's normal, `pitch` rows apart; only nodes with `side` times that positive count. `work` needs a row a node.
 */
export function outflow(
  c: Closure,
  weights: Rows,
  velocities: Rows,
  speeds: Rows,
  pitch: i32,
  side: f64,
  flux: Rows,
  work: Rows,
): void {
  const sign = real(side);
  let most = real(0);
  for (let node = 0; node < c.nodes; node++) {
    const weight = weights.after(node),
      speed = speeds.after(node * pitch),
      carried = work.after(node);
    for (let at: usize = 0; at < ROW; at += 2 * STEP) {
      const first = weight.get(0, at) * larger(sign * speed.get(0, at), real(0)),
        second = weight.get(0, at + STEP) * larger(sign * speed.get(0, at + STEP), real(0));
      carried.set(0, at, first);
      carried.set(0, at + STEP, second);
      most += magnitude(first) + magnitude(second);
    }
  }
  // In a stream, nothing leaves upstream.
  if (any(not(equal(most, real(0))))) project(c, work, velocities, flux);
  else flux.fill(c.count, 0);
}

/** `outflow` through faces with the unit normals in the rows of `normal`, one for each of the mesh's dimensions. */
export function outflowAlong(c: Closure, nodes: Nodes, normal: Rows, dimensions: i32, flux: Rows, work: Rows): void {
  const velocities = c.velocities(nodes);
  for (let node = 0; node < c.nodes; node++) {
    for (let at: usize = 0; at < ROW; at += STEP) {
      let speed = real(0);
      for (let axis = 0; axis < dimensions; axis++) speed += normal.get(axis, at) * velocities.get(3 * node + axis, at);
      work.set(node, at, speed);
    }
  }
  outflow(c, c.weights(nodes), velocities, work, 1, 1, flux, work);
}

/**
 * The two nodes of a neighbour, in the order that best matches a cell's own: their numbering follows the axis of the
 * largest variance, and so may differ from cell to cell. An empty neighbour gets the cell's own velocities.
 */
export function matchPair(c: Closure, own: Nodes, other: Nodes, matched: Nodes): void {
  const mine = c.velocities(own),
    theirs = c.velocities(other),
    weights = c.weights(other),
    result = c.velocities(matched);
  for (let at: usize = 0; at < ROW; at += STEP) {
    let alignment = real(0);
    for (let i = 0; i < c.components; i++)
      alignment += (mine.get(3 + i, at) - mine.get(i, at)) * (theirs.get(3 + i, at) - theirs.get(i, at));
    const swaps = alignment < real(0),
      first = weights.get(0, at),
      second = weights.get(1, at),
      occupied = first + second > real(0);
    c.weights(matched).set(0, at, pick(swaps, second, first));
    c.weights(matched).set(1, at, pick(swaps, first, second));
    for (let i = 0; i < c.components; i++) {
      const low = theirs.get(i, at),
        high = theirs.get(3 + i, at);
      result.set(i, at, pick(occupied, pick(swaps, high, low), mine.get(i, at)));
      result.set(3 + i, at, pick(occupied, pick(swaps, low, high), mine.get(3 + i, at)));
    }
  }
}
