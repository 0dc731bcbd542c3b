// Cuts the cells at psi = 1/2 (equations 2.14 to 2.16), and lays the band around the cuts.
import { Tally } from "../lanes/tally";
import { Integers, Rows } from "../lanes/tile";
import { Triples, fillIntegers } from "../simplex/mesh";
import { Surface, isLiquid, oddsOf } from "./surface";

/** How a cell is cut: its corners with the liquid ones first, and the pairs that join the two kinds, in cyclic order. One row of scratch. */
@unmanaged
export class Cut {
  wet: i32;
  dry: i32;


  @inline get nodes(): Integers {
    return changetype<Integers>(changetype<usize>(this) + 8);
  }


  @inline get pairs(): i32 {
    return this.wet * this.dry;
  }


  @inline wetEnd(pair: i32): i32 {
    return this.nodes[this.dry == 1 ? pair : this.wet == 1 ? 0 : pair >> 1];
  }


  @inline dryEnd(pair: i32): i32 {
    return this.nodes[this.wet + (this.dry == 1 ? 0 : this.wet == 1 ? pair : (pair ^ (pair >> 1)) & 1)];
  }

  read(surface: Surface, cell: i32): void {
    const last = surface.mesh.dimensions;
    this.wet = 0;
    this.dry = 0;
    for (let k = 0; k <= last; k++) {
      const node = surface.mesh.corners[4 * cell + k];
      if (isLiquid(surface.fractions[node])) this.nodes[this.wet++] = node;
      else this.nodes[last - this.dry++] = node;
    }
  }
}


@unmanaged
export class BandSearch {
  surface: Surface;
  /** The band's nodes, layer by layer; layer L is from `layerStarts[L - 1]` to `layerStarts[L]`. */
  order: Integers;
  layerStarts: Integers;
  /** Each cell's marker, or -1. */
  cellMarkers: Integers;
}

/** Returns the square of the shortest pair that it cuts. */
function placeMarker(surface: Surface, index: i32, cell: i32, cut: Cut, frame: Triples): f64 {
  const mesh = surface.mesh,
    marker = surface.markers.at(index),
    anchor = mesh.places.at(cut.nodes[0]),
    edge = frame.at(0),
    centre = marker.centre;
  let shortest = Infinity,
    reach = 0.0;
  marker.corners = cut.pairs;
  marker.cell = cell;
  marker.owner = cut.nodes[0];
  marker.wet = cut.wet;
  centre.set(0, 0, 0);
  for (let k = 0; k < marker.corners; k++) {
    const wet = cut.wetEnd(k),
      dry = cut.dryEnd(k),
      point = marker.points.at(k);
    mesh.between(anchor, mesh.places.at(wet), point);
    mesh.between(mesh.places.at(wet), mesh.places.at(dry), edge);
    point.addScaled(surface.cutBetween(wet, dry), edge);
    point.addScaled(1, anchor);
    centre.addScaled(1, point);
    shortest = min(shortest, edge.square);
  }
  centre.setScaled(1.0 / marker.corners, centre);
  for (let k = 0; k < marker.corners; k++) {
    edge.copy(marker.points.at(k));
    edge.addScaled(-1, centre);
    reach = max(reach, edge.square);
  }
  marker.radius = sqrt(reach);
  return shortest;
}

/** The tally counts the markers, has the square of the shortest cut pair as its lowest, and a fault if they do not fit. Serial; scratch: two rows. */
export function findBand(p: BandSearch, _from: i32, _to: i32, scratch: Rows, tally: Tally): void {
  const surface = p.surface,
    mesh = surface.mesh,
    corners = mesh.corners,
    fractions = surface.fractions,
    levels = surface.levels,
    order = p.order,
    last = mesh.dimensions,
    cut = changetype<Cut>(scratch);
  let markers = 0,
    count = 0;
  fillIntegers(levels, mesh.nodes, 0);
  fillIntegers(p.cellMarkers, mesh.cells, 255);
  for (let cell = 0, cells = mesh.cells; cell < cells; cell++) {
    const at = 4 * cell,
      wet =
        <i32>isLiquid(fractions[corners[at]]) +
        <i32>isLiquid(fractions[corners[at + 1]]) +
        <i32>isLiquid(fractions[corners[at + 2]]) +
        <i32>isLiquid(fractions[corners[at + last]]);
    if ((wet & 3) == 0) continue;
    if (markers == surface.mostMarkers) {
      tally.fault = 0;
      return;
    }
    cut.read(surface, cell);
    for (let k = 0; k <= last; k++) {
      const node = cut.nodes[k];
      if (levels[node]) continue;
      levels[node] = k < cut.wet ? 1 : -1;
      surface.inverted[node] = surface.thicknesses[node] * Math.log(oddsOf(fractions[node]));
      order[count++] = node;
    }
    tally.lowest = min(tally.lowest, placeMarker(surface, markers, cell, cut, changetype<Triples>(scratch.after(1))));
    p.cellMarkers[cell] = markers++;
  }
  tally.count = markers;

  p.layerStarts[0] = 0;
  p.layerStarts[1] = count;
  for (let layer = 2, neighbours = mesh.neighbours; layer <= surface.width; layer++) {
    for (let at = p.layerStarts[layer - 2], end = count; at < end; at++) {
      const node = order[at],
        level = levels[node] > 0 ? layer : -layer;
      for (let link = mesh.linkStarts[node], stop = mesh.linkStarts[node + 1]; link < stop; link++) {
        const other = neighbours[link];
        if (levels[other]) continue;
        levels[other] = level;
        order[count++] = other;
      }
    }
    p.layerStarts[layer] = count;
  }
}
