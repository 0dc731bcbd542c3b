// The separate bodies of liquid, and their measures (equations 5.21 to 5.26). A body is its connected liquid nodes, and
// the gas nodes of the band whose nearest marker is its own: they hold the profile's tail.
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows } from "../lanes/tile";
import { Triple, Triples, clearDoubles, fillIntegers } from "../simplex/mesh";
import { Cut } from "./band";
import { Border, has } from "./borders";
import { curvatureOnPair } from "./curvature";
import { Marker, Surface, isLiquid } from "./surface";

/** A body's row. Vectors take three places. */
export enum Body {
  /** The integral of psi, and what the surface encloses. */
  volume,
  enclosed,
  area,
  x,
  y,
  z,
  u,
  v,
  w,
  /** The velocity of the gas around it, and the weight of that mean. */
  gasU,
  gasV,
  gasW,
  gasWeight,
  /** The least and the largest distance of its surface from its centroid. */
  nearest,
  farthest,
  /** Means over the cells that its surface cuts. */
  bulk,
  thickness,
  cuts,
  isAtInlet,
  isAtSide,
  /** Whether it joins itself across a periodic side. */
  isEndless,
  isTaken,
  entries,
}


@unmanaged
export class BodySearch {
  surface: Surface;
  markers: i32;
  velocities: Triples;
  /** Each node's body, or -1; and its place, with the body in one piece across periodic sides. */
  owners: Integers;
  places: Triples;
  queue: Integers;
  rows: Doubles;
  mostBodies: i32;
  /** For `countIntruders`. */
  clearance: f64;


  @inline row(body: i32): Doubles {
    return this.rows.after(Body.entries * body);
  }
}


@inline function tripleOf(row: Doubles, first: Body): Triple {
  return changetype<Triple>(row.after(first));
}

function flood(p: BodySearch, seed: i32, body: i32, step: Triple): void {
  const mesh = p.surface.mesh,
    row = p.row(body);
  p.owners[seed] = body;
  p.places.at(seed).copy(mesh.places.at(seed));
  p.queue[0] = seed;
  for (let head = 0, count = 1; head < count; head++) {
    const node = p.queue[head],
      flags = p.surface.borders.flags[node];
    if (flags) row[Body.isAtSide] = 1;
    if (has(flags, Border.wet)) row[Body.isAtInlet] = 1;
    row[Body.enclosed] += mesh.volumes[node];
    for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++) {
      const other = mesh.neighbours[link];
      if (!isLiquid(p.surface.fractions[other]) || (p.owners[other] >= 0 && !mesh.wraps)) continue;
      const pair = mesh.pairs.at(mesh.linkPairs[link]);
      step.copy(p.places.at(node));
      step.addScaled(other > node ? 1 : -1, pair.span);
      if (p.owners[other] < 0) {
        p.owners[other] = body;
        p.places.at(other).copy(step);
        p.queue[count++] = other;
      }
      step.addScaled(-1, p.places.at(other));
      if (step.square * pair.inverse > 1) row[Body.isEndless] = 1;
    }
  }
}

/** The liquid's share of a cut cell. */
function wetShare(surface: Surface, cut: Cut): f64 {
  if (cut.wet == 2 && cut.dry == 2) {
    const ac = surface.cutBetween(cut.wetEnd(0), cut.dryEnd(0)),
      ad = surface.cutBetween(cut.wetEnd(1), cut.dryEnd(1)),
      bd = surface.cutBetween(cut.wetEnd(2), cut.dryEnd(2)),
      bc = surface.cutBetween(cut.wetEnd(3), cut.dryEnd(3));
    return ac * ad + ac * (1 - ad) * bd + (1 - ac) * bc * bd;
  }
  let tip = 1.0;
  for (let k = 0; k < cut.pairs; k++) {
    const share = surface.cutBetween(cut.wetEnd(k), cut.dryEnd(k));
    tip *= cut.wet == 1 ? share : 1 - share;
  }
  return cut.wet == 1 ? tip : 1 - tip;
}

function areaOf(marker: Marker, frame: Triples): f64 {
  let area = 0.0;
  for (let k = 0; k < marker.corners; k++) {
    frame.at(k).copy(marker.points.at(k));
    frame.at(k).addScaled(-1, marker.centre);
  }
  if (marker.corners == 2) return 2 * sqrt(frame.at(0).square);
  for (let k = 0; k < marker.corners; k++) {
    frame.at(4).setCross(frame.at(k), frame.at((k + 1) % marker.corners));
    area += sqrt(frame.at(4).square) / 2;
  }
  return area;
}

function addMarker(p: BodySearch, marker: Marker, cut: Cut, frame: Triples): void {
  const surface = p.surface,
    mesh = surface.mesh,
    row = p.row(p.owners[marker.owner]),
    bulk = abs(mesh.edgesOf(mesh.corners, marker.cell, mesh.places, frame));
  cut.read(surface, marker.cell);
  row[Body.enclosed] += (bulk / mesh.factorial) * (wetShare(surface, cut) - <f64>cut.wet / (mesh.dimensions + 1));
  row[Body.area] += areaOf(marker, frame);
  row[Body.bulk] += bulk;
  row[Body.thickness] += surface.thicknesses[marker.owner];
  row[Body.cuts] += 1;
  for (let k = 0; k < marker.corners; k++) {
    mesh.between(tripleOf(row, Body.x), marker.points.at(k), frame.at(0));
    row[Body.nearest] = min(row[Body.nearest], sqrt(frame.at(0).square));
    row[Body.farthest] = max(row[Body.farthest], sqrt(frame.at(0).square));
  }
}

/** The tally counts the bodies. Those that find no row share the last, as an endless one. Serial; scratch: three rows. */
export function findBodies(p: BodySearch, _from: i32, _to: i32, scratch: Rows, tally: Tally): void {
  const surface = p.surface,
    mesh = surface.mesh,
    frame = changetype<Triples>(scratch.after(1));
  let bodies = 0;
  fillIntegers(p.owners, mesh.nodes, 255);
  for (let node = 0; node < mesh.nodes; node++) {
    if (p.owners[node] >= 0 || !isLiquid(surface.fractions[node])) continue;
    if (bodies < p.mostBodies) clearDoubles(p.row(bodies++), Body.entries);
    else p.row(bodies - 1)[Body.isEndless] = 1;
    flood(p, node, bodies - 1, frame.at(0));
  }
  for (let node = 0; node < mesh.nodes; node++) {
    const level = surface.levels[node];
    if (level < 0) {
      const owner = surface.markers.at(surface.nearest[node]).owner,
        square = <f64>(level * level),
        weight = square * square * mesh.volumes[node];
      p.owners[node] = p.owners[owner];
      mesh.between(mesh.places.at(owner), mesh.places.at(node), p.places.at(node));
      p.places.at(node).addScaled(1, p.places.at(owner));
      tripleOf(p.row(p.owners[node]), Body.gasU).addScaled(weight, p.velocities.at(node));
      p.row(p.owners[node])[Body.gasWeight] += weight;
    }
    if (p.owners[node] < 0) continue;
    const row = p.row(p.owners[node]),
      volume = surface.fractions[node] * mesh.volumes[node];
    row[Body.volume] += volume;
    tripleOf(row, Body.x).addScaled(volume, p.places.at(node));
    tripleOf(row, Body.u).addScaled(volume, p.velocities.at(node));
  }
  for (let body = 0; body < bodies; body++) {
    const row = p.row(body);
    for (let k: i32 = Body.x; k <= Body.w; k++) row[k] /= row[Body.volume];
    if (row[Body.gasWeight] > 0) for (let k: i32 = Body.gasU; k <= Body.gasW; k++) row[k] /= row[Body.gasWeight];
    mesh.enclose(tripleOf(row, Body.x));
    row[Body.nearest] = f64.MAX_VALUE;
  }
  for (let index = 0; index < p.markers; index++)
    addMarker(p, surface.markers.at(index), changetype<Cut>(scratch), frame);
  for (let body = 0; body < bodies; body++)
    for (let k: i32 = Body.bulk; k <= Body.thickness; k++) p.row(body)[k] /= max(p.row(body)[Body.cuts], 1);
  tally.count = bodies;
}

/** For one body: the tally counts the markers of others within `clearance` of its centroid (5.31 to 5.33). Scratch: one row. */
export function countIntruders(p: BodySearch, body: i32, _to: i32, scratch: Rows, tally: Tally): void {
  const surface = p.surface,
    way = changetype<Triple>(scratch);
  for (let index = 0; index < p.markers; index++) {
    const owner = surface.markers.at(index).owner;
    if (p.owners[owner] == body) continue;
    surface.mesh.between(tripleOf(p.row(body), Body.x), surface.mesh.places.at(owner), way);
    if (way.square < p.clearance * p.clearance) tally.count += 1;
  }
}

/** Clears the bodies that are taken, and fills their place with the gas around them. Over nodes. */
export function removeBodies(p: BodySearch, from: i32, to: i32): void {
  const surface = p.surface;
  for (let node = from; node < to; node++) {
    if (p.owners[node] < 0 || p.row(p.owners[node])[Body.isTaken] == 0) continue;
    surface.fractions[node] = 0;
    if (surface.levels[node] < -2) continue;
    p.velocities.at(node).copy(tripleOf(p.row(p.owners[node]), Body.gasU));
    surface.borders.restrain(node, p.velocities.at(node));
  }
}


@unmanaged
export class CutList {
  surface: Surface;
  /** For each corner of each marker, four places to a marker: its pair, and its curvature. */
  pairs: Integers;
  curvatures: Doubles;
}

/** Over markers. The tally's highest is the largest |kappa|/|dx|^2, for equation 2.61. Scratch: one row. */
export function listCuts(p: CutList, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const surface = p.surface,
    cut = changetype<Cut>(scratch);
  for (let index = from; index < to; index++) {
    cut.read(surface, surface.markers.at(index).cell);
    for (let k = 0; k < cut.pairs; k++) {
      const pair = surface.mesh.pairOf(cut.wetEnd(k), cut.dryEnd(k)),
        inverse = surface.mesh.pairs.at(pair).inverse,
        curvature = curvatureOnPair(surface, cut.wetEnd(k), cut.dryEnd(k), inverse);
      tally.highest = max(tally.highest, abs(curvature) * inverse);
      p.pairs[4 * index + k] = pair;
      p.curvatures[4 * index + k] = curvature;
    }
  }
}
