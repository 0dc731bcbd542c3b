// What enters an unstructured mesh through the faces of one boundary.
import { larger, only, real } from "lanes";
import { Closure, Nodes } from "../closures/closure";
import { invertMoments, project, projectWeighted } from "../closures/index";
import { Tally } from "../lanes/tally";
import { ROW, Rows, STEP, rowAt } from "../lanes/tile";
import { FaceGeometry, FaceLinks, fetch, slotsOf, tileOf } from "../mesh/links";
import { NodeTransfer } from "./unstructured";


@unmanaged
export class BoundaryTransfer {
  cells: NodeTransfer;
  faces: FaceLinks;
  permutation: i32;
  /** Whether the cells go on beyond the faces, as at a zero-gradient side. */
  continues: bool;
  /** The share of the arriving mass that returns, and the factors on its normal and tangential velocity. */
  returned: f64;
  normal: f64;
  tangential: f64;
  /** Arrays over the faces, per area, as in `SideBalance`. Either may be 0. */
  inflow: usize;
  arriving: usize;
  stride: usize;
  kept: f64;
  added: f64;
}

/** A wall returns the very weights that have left through it, so no mass leaks. Scratch: nodes + node rows + the inversion's work. */
export function enterAtBoundary(p: BoundaryTransfer, from: i32, to: i32, carried: Rows): void {
  const cells = p.cells,
    c = cells.closure,
    faces = p.faces,
    first = cells.links.tiles * cells.links.sides + faces.first;
  const nodes = changetype<Nodes>(carried.after(c.nodes)),
    velocities = c.velocities(nodes),
    work = nodes.rows.after(c.nodeRows);
  for (let tile = from; tile < to; tile++) {
    const geometry = faces.face(tile),
      flux = tileOf(cells.fluxes, c.count, first + tile),
      place = <usize>tile * ROW;
    if (p.continues || p.returned > 0)
      fetch(nodes.rows, c.nodeRows, cells.nodes, c.nodeRows, slotsOf(faces.cells, tile));
    if (p.continues) {
      carryIn(c, nodes, geometry, carried);
      for (let row: usize = 0; row < <usize>c.nodes * ROW; row += STEP)
        carried.set(0, row, carried.get(0, row) * geometry.get(FaceGeometry.area, row % ROW));
      projectWeighted(c, p.permutation, carried, velocities, flux, work);
      continue;
    }
    fetch(carried, c.nodes, cells.carried, c.nodes, slotsOf(faces.sides, tile));
    for (let at: usize = 0; at < ROW; at += STEP) {
      let mass = real(0);
      for (let node = 0; node < c.nodes; node++) mass += carried.get(node, at);
      const arriving = rowAt(p.arriving + place);
      arriving.set(
        0,
        at,
        real(p.kept) * arriving.get(0, at) + real(p.added) * mass * geometry.get(FaceGeometry.inverseArea, at),
      );
    }
    if (p.returned > 0) {
      rebound(p, c, geometry, carried, velocities);
      project(c, carried, velocities, flux);
    } else flux.fill(c.count, 0);
    for (let k = 0; k < c.count && p.inflow; k++) {
      const inflow = rowAt(p.inflow + <usize>k * p.stride + place);
      for (let at: usize = 0; at < ROW; at += STEP)
        flux.add(k, at, inflow.get(0, at) * geometry.get(FaceGeometry.area, at));
    }
  }
}

/** u becomes t u - (t + e)(u.n) n. */
function rebound(p: BoundaryTransfer, c: Closure, geometry: Rows, weights: Rows, velocities: Rows): void {
  const kept = real(p.tangential),
    turned = real(p.tangential + p.normal),
    returned = real(p.returned),
    hasThird = c.components == 3;
  for (let node = 0; node < c.nodes; node++) {
    const u = velocities.after(3 * node);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const x = geometry.get(FaceGeometry.normalX, at),
        y = geometry.get(FaceGeometry.normalY, at),
        change = turned * (u.get(0, at) * x + u.get(1, at) * y);
      u.set(0, at, kept * u.get(0, at) - change * x);
      u.set(1, at, kept * u.get(1, at) - change * y);
      if (hasThird) u.set(2, at, kept * u.get(2, at));
      weights.set(node, at, returned * weights.get(node, at));
    }
  }
}

/** The weight of each node that crosses a unit of area against the normal in unit time. */
function carryIn(c: Closure, nodes: Nodes, geometry: Rows, carried: Rows): void {
  for (let node = 0; node < c.nodes; node++) {
    const u = c.velocities(nodes).after(3 * node);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const speed =
        u.get(0, at) * geometry.get(FaceGeometry.normalX, at) + u.get(1, at) * geometry.get(FaceGeometry.normalY, at);
      carried.set(node, at, c.weights(nodes).get(node, at) * larger(-speed, real(0)));
    }
  }
}


@unmanaged
export class BoundaryStream {
  closure: Closure;
  faces: FaceLinks;
  /** Arrays over the faces: the stream's moments, and the fluxes that it adds to. */
  moments: usize;
  fluxes: usize;
  stride: usize;
}

/**
 * As `addInflow`. The tally's highest is the most cells that a node crosses in unit time.
 * Scratch: 2 count + nodes + node rows + the inversion's work.
 */
export function addBoundaryStream(p: BoundaryStream, from: i32, to: i32, moments: Rows, tally: Tally): void {
  const c = p.closure,
    flux = moments.after(c.count),
    carried = flux.after(c.count);
  const nodes = changetype<Nodes>(carried.after(c.nodes)),
    work = nodes.rows.after(c.nodeRows);
  for (let tile = from; tile < to; tile++) {
    const geometry = p.faces.face(tile);
    moments.read(c.count, p.moments + <usize>tile * ROW, p.stride);
    for (let permutation = 0; permutation < c.permutations; permutation++) {
      invertMoments(c, permutation, moments, nodes, work);
      carryIn(c, nodes, geometry, carried);
      for (let row: usize = 0; row < <usize>c.nodes * ROW; row += STEP) {
        const weight = c.weights(nodes).get(0, row),
          flow = carried.get(0, row);
        tally.raise(only(weight > real(0), (flow / weight) * geometry.get(FaceGeometry.reach, row % ROW)));
        carried.set(0, row, flow * real(1.0 / c.permutations));
      }
      projectWeighted(c, permutation, carried, c.velocities(nodes), flux, work);
      flux.addTo(c.count, p.fluxes + <usize>tile * ROW, p.stride);
    }
  }
}
