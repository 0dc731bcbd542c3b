// Kinetic fluxes on an unstructured mesh, after Vikas, Wang, Passalacqua and Fox (2010), equations 31 and 32. Only the
// weights are reconstructed, so what stays in a cell and what leaves it are the same nodes, and a step is realizable if
//
//     dt <= n vol / sum over the faces of n_face max(u.normal, 0) area          for each node.
import { larger, magnitude, only, pick, real } from "lanes";
import { Closure, Nodes } from "../closures/closure";
import { invertMoments, projectInverted, projectWeighted } from "../closures/index";
import { Tally, countOf } from "../lanes/tally";
import { ROW, Rows, STEP, TILE, rowAt } from "../lanes/tile";
import { CellGeometry, CellLinks, SideGeometry, extrapolate, fetch, tileOf } from "../mesh/links";
import { matchPair } from "./kinetic-flux";
import { holdsParticles } from "./ring";

/** The three kernels run in turn for each permutation. The first starts `projected` and `rates`, and the others add to them. */
@unmanaged
export class NodeTransfer {
  closure: Closure;
  links: CellLinks;
  permutation: i32;
  hasSlopes: bool;
  /** As in `Sweep`. */
  moments: usize;
  projected: usize;
  rates: usize;
  stride: usize;
  /** Stores: the nodes of each cell; the weight of each that leaves through each side in unit time; and their moments. */
  nodes: usize;
  carried: usize;
  fluxes: usize;
}

/** The tally's repairs are those of the inversion. Scratch: 2 count + the inversion's work. */
export function invertCells(p: NodeTransfer, from: i32, to: i32, moments: Rows, tally: Tally): void {
  const c = p.closure,
    count = c.count,
    own = moments.after(count),
    work = own.after(count);
  const share = real(1.0 / c.permutations),
    vacuum = real(c.vacuum),
    isFirst = p.permutation == 0;
  for (let tile = from; tile < to; tile++) {
    const place = <usize>tile * ROW,
      nodes = changetype<Nodes>(tileOf(p.nodes, c.nodeRows, tile));
    moments.read(count, p.moments + place, p.stride);
    if (!holdsParticles(c, moments)) {
      nodes.rows.fill(c.nodeRows, 0);
      if (isFirst) moments.write(count, p.projected + place, p.stride);
      continue;
    }
    invertMoments(c, p.permutation, moments, nodes, work);
    projectInverted(c, p.permutation, nodes, own, work);
    let repairs = real(0);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const occupied = moments.get(0, at) > vacuum;
      repairs += only(occupied, nodes.repaired.get(0, at));
      // The density is left as it is, and so is all of a vacuum cell.
      for (let row = at + ROW; row < <usize>count * ROW; row += ROW)
        own.set(0, row, pick(occupied, share * own.get(0, row), isFirst ? moments.get(0, row) : real(0)));
    }
    tally.repairs += countOf(repairs);
    own.copy(1, moments);
    if (isFirst) own.write(count, p.projected + place, p.stride);
    else own.after(1).addTo(count - 1, p.projected + p.stride + place, p.stride);
  }
}

/** Nodes are matched by their number. Only a pair has none that is the same from cell to cell. */
function reconstructWeights(p: NodeTransfer, tile: i32, nodes: Nodes, faces: Rows, scratch: Rows): void {
  const c = p.closure,
    links = p.links,
    around = scratch,
    gradient = around.after(links.sides * c.nodes);
  const other = changetype<Nodes>(gradient.after(2)),
    matched = changetype<Nodes>(other.rows.after(c.nodeRows));
  for (let side = 0; side < links.sides; side++) {
    const slots = links.slots(links.neighbours, tile, side),
      weights = around.after(side * c.nodes);
    if (c.nodes == 2) {
      fetch(other.rows, c.nodeRows, p.nodes, c.nodeRows, slots);
      matchPair(c, nodes, other, matched);
      weights.copy(2, c.weights(matched));
    } else fetch(weights, c.nodes, c.weights(changetype<Nodes>(p.nodes)).start, c.nodeRows, slots);
  }
  for (let node = 0; node < c.nodes; node++)
    extrapolate(
      links,
      tile,
      true,
      c.weights(nodes).after(node),
      around.after(node),
      c.nodes,
      gradient,
      faces.after(node),
    );
}

/**
 * The tally's highest is the largest share of a node that leaves its cell in unit time, and its lowest minus the largest
 * speed along an axis. Scratch: (sides + 1) nodes + 2 node rows + the inversion's work.
 */
export function emitFromCells(p: NodeTransfer, from: i32, to: i32, leaving: Rows, tally: Tally): void {
  const c = p.closure,
    links = p.links,
    sides = links.sides,
    work = leaving.after(c.nodes),
    zero = real(0);
  for (let tile = from; tile < to; tile++) {
    const nodes = changetype<Nodes>(tileOf(p.nodes, c.nodeRows, tile)),
      weights = c.weights(nodes),
      velocities = c.velocities(nodes);
    const carried = tileOf(p.carried, sides * c.nodes, tile),
      fluxes = tileOf(p.fluxes, sides * c.count, tile);
    if (!holdsParticles(c, rowAt(p.moments + <usize>tile * ROW))) {
      carried.fill(sides * c.nodes, 0);
      fluxes.fill(sides * c.count, 0);
      continue;
    }
    if (p.hasSlopes) reconstructWeights(p, tile, nodes, carried, work);
    leaving.fill(c.nodes, 0);
    for (let side = 0; side < sides; side++) {
      const geometry = links.side(tile, side),
        own = carried.after(side * c.nodes);
      for (let node = 0; node < c.nodes; node++) {
        const weight = (p.hasSlopes ? own : weights).after(node),
          velocity = velocities.after(3 * node),
          result = own.after(node),
          sum = leaving.after(node);
        for (let at: usize = 0; at < ROW; at += STEP) {
          const swept =
            velocity.get(0, at) * geometry.get(SideGeometry.areaX, at) +
            velocity.get(1, at) * geometry.get(SideGeometry.areaY, at);
          const flow = larger(weight.get(0, at), zero) * larger(swept, zero);
          result.set(0, at, flow);
          sum.add(0, at, flow);
        }
      }
      projectWeighted(c, p.permutation, own, velocities, fluxes.after(side * c.count), work);
    }
    measureNodes(c, tile, nodes, leaving, links.cell(tile), tally);
  }
}

function measureNodes(c: Closure, tile: i32, nodes: Nodes, leaving: Rows, geometry: Rows, tally: Tally): void {
  const weights = c.weights(nodes),
    velocities = c.velocities(nodes),
    count = c.nodes;
  let fastest = real(0);
  for (let at: usize = 0; at < ROW; at += STEP) {
    let share = real(0);
    for (let node = 0; node < count; node++) {
      const weight = weights.get(node, at),
        counts = weight > real(0);
      share = larger(share, only(counts, leaving.get(node, at) / weight));
      fastest = larger(
        fastest,
        only(counts, larger(magnitude(velocities.get(3 * node, at)), magnitude(velocities.get(3 * node + 1, at)))),
      );
    }
    tally.raiseAt(share * geometry.get(CellGeometry.inverseVolume, at), tile * TILE + <i32>(at / 8));
  }
  tally.lower(-fastest);
}

/** After the boundaries have given their fluxes. Scratch: sides times count. */
export function collectInCells(p: NodeTransfer, from: i32, to: i32, entering: Rows): void {
  const c = p.closure,
    count = c.count,
    links = p.links,
    sides = links.sides;
  const share = real(1.0 / c.permutations),
    gap = <usize>count * ROW,
    isFirst = p.permutation == 0;
  for (let tile = from; tile < to; tile++) {
    const leaving = tileOf(p.fluxes, sides * count, tile),
      geometry = links.cell(tile);
    for (let side = 0; side < sides; side++)
      fetch(entering.after(side * count), count, p.fluxes, count, links.slots(links.otherSides, tile, side));
    for (let k = 0; k < count; k++) {
      const rates = rowAt(p.rates + <usize>k * p.stride + <usize>tile * ROW),
        gains = entering.after(k),
        losses = leaving.after(k);
      for (let at: usize = 0; at < ROW; at += STEP) {
        let sum = gains.get(0, at) - losses.get(0, at);
        sum += gains.get(0, at + gap) - losses.get(0, at + gap);
        sum += gains.get(0, at + 2 * gap) - losses.get(0, at + 2 * gap);
        if (sides > 3) sum += gains.get(0, at + 3 * gap) - losses.get(0, at + 3 * gap);
        const rate = share * geometry.get(CellGeometry.inverseVolume, at) * sum;
        rates.set(0, at, isFirst ? rate : rates.get(0, at) + rate);
      }
    }
  }
}
