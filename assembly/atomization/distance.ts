// The signed distance by projection on markers (section 2.2.2). Each node of the band keeps a sorted list of its nearest
// markers. A layer takes them from the one before it in a first sweep, and from itself in a second: with the first alone
// the error far from the surface grows as the mesh is refined.
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows } from "../lanes/tile";
import { Triple } from "../simplex/mesh";
import { footOn, nearestCorner, squareBetween } from "./feet";
import { Marker, Surface } from "./surface";

/** Up to this layer the lists are sorted by exact distances. */
const EXACT_LAYERS = 2;
const SEEN = 256;


@unmanaged
export class MarkerSweep {
  surface: Surface;
  order: Integers;
  cellMarkers: Integers;
  /** The layer, and its place in `order`. */
  layer: i32;
  start: i32;
  isSecond: bool;
  /** The room in a list. One that is not full ends with -1. */
  kept: i32;
  /** The lists after the first sweep, with their squared distances, and after the second. */
  early: Integers;
  squares: Doubles;
  late: Integers;
  /** The tally counts the nodes within half of `zone` of the surface whose gap at the last adaptation was more than `zone`. */
  zone: f64;
  gaps: Doubles;
}

/** One node's list in the making. It takes 20 rows of scratch. */
@unmanaged
class Shortlist {
  node: i32;
  count: i32;
  /** The distance that a marker must beat. */
  reach: f64;


  @inline get point(): Triple {
    return changetype<Triple>(changetype<usize>(this) + 16);
  }


  @inline get foot(): Triple {
    return changetype<Triple>(changetype<usize>(this) + 40);
  }


  @inline get markers(): Integers {
    return changetype<Integers>(changetype<usize>(this) + 128);
  }


  @inline get squares(): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + 256);
  }

  /** A small table of the last offers, by node and marker, so that few are measured twice. */
  @inline get seen(): usize {
    return changetype<usize>(this) + 512;
  }


  @inline isNew(marker: i32): bool {
    const key = ((<i64>this.node) << 32) | marker,
      slot = this.seen + <usize>(marker & (SEEN - 1)) * 8;
    if (load<i64>(slot) == key) return false;
    store<i64>(slot, key);
    return true;
  }

  /** The node, or its image across periodic sides that is nearest to a marker. */
  @inline seenFrom(surface: Surface, marker: Marker): Triple {
    const mesh = surface.mesh,
      place = mesh.places.at(this.node);
    if (!mesh.wraps) return place;
    mesh.between(marker.centre, place, this.point);
    this.point.addScaled(1, marker.centre);
    return this.point;
  }

  /** Algorithm 1. */
  offer(p: MarkerSweep, index: i32): void {
    const marker = p.surface.markers.at(index),
      point = this.seenFrom(p.surface, marker),
      toCentre = squareBetween(point, marker.centre),
      bound = this.reach + marker.radius;
    if (toCentre > bound * bound) return;
    const square = p.layer <= EXACT_LAYERS ? footOn(marker, point, this.foot) : nearestCorner(marker, point, toCentre),
      markers = this.markers,
      squares = this.squares,
      kept = p.kept;
    let place = this.count;
    for (; place > 0 && square <= squares[place - 1]; place--) if (markers[place - 1] == index) return;
    if (place == kept) return;
    if (this.count < kept) this.count++;
    for (let k = this.count - 1; k > place; k--) {
      markers[k] = markers[k - 1];
      squares[k] = squares[k - 1];
    }
    markers[place] = index;
    squares[place] = square;
    if (this.count == kept) this.reach = min(this.reach, sqrt(squares[kept - 1]));
  }

  /** Takes up the node's list of the first sweep. */
  resume(p: MarkerSweep): void {
    for (let at = p.kept * this.node; this.count < p.kept && p.early[at] >= 0; at++) {
      this.isNew(p.early[at]);
      this.markers[this.count] = p.early[at];
      this.squares[this.count++] = p.squares[at];
    }
    if (this.count == p.kept) this.reach = sqrt(this.squares[p.kept - 1]);
  }

  takeAround(p: MarkerSweep, node: i32): void {
    const mesh = p.surface.mesh;
    for (let at = mesh.aroundStarts[node], end = mesh.aroundStarts[node + 1]; at < end; at++) {
      const marker = p.cellMarkers[mesh.around[at]];
      if (marker >= 0 && this.isNew(marker)) this.offer(p, marker);
    }
  }

  /** Moves on over the surface while a marker that touches the nearest is nearer still. The lists alone can miss that one. */
  descend(p: MarkerSweep): void {
    const surface = p.surface;
    for (let least = Infinity; this.squares[0] < least;) {
      least = this.squares[0];
      this.reach = sqrt(least);
      const marker = surface.markers.at(this.markers[0]),
        // All that touch it have one of its liquid nodes, and one of its others.
        isWet = marker.wet <= 2;
      for (let k = 0; k <= surface.mesh.dimensions; k++) {
        const node = surface.mesh.corners[4 * marker.cell + k];
        if (surface.levels[node] > 0 == isWet) this.takeAround(p, node);
      }
    }
  }

  takeFromNeighbours(p: MarkerSweep, layer: i32, lists: Integers): void {
    const mesh = p.surface.mesh,
      levels = p.surface.levels,
      kept = p.kept;
    for (let link = mesh.linkStarts[this.node], end = mesh.linkStarts[this.node + 1]; link < end; link++) {
      const other = mesh.neighbours[link];
      if (abs(levels[other]) != layer) continue;
      for (let at = kept * other, stop = at + kept; at < stop && lists[at] >= 0; at++)
        if (this.isNew(lists[at])) this.offer(p, lists[at]);
    }
  }
}

/** Over the nodes of one layer. */
export function sweepMarkers(p: MarkerSweep, from: i32, to: i32, scratch: Rows, tally: Tally): void {
  const surface = p.surface,
    list = changetype<Shortlist>(scratch),
    lists = p.isSecond ? p.late : p.early;
  memory.fill(list.seen, 255, 8 * SEEN);
  for (let item = from; item < to; item++) {
    const node = p.order[p.start + item],
      first = p.kept * node;
    list.node = node;
    list.count = 0;
    list.reach = Infinity;
    if (p.isSecond) {
      list.resume(p);
      list.takeFromNeighbours(p, p.layer, p.early);
      if (p.layer <= EXACT_LAYERS) list.descend(p);
    } else if (p.layer > 1) list.takeFromNeighbours(p, p.layer - 1, p.late);
    else list.takeAround(p, node);
    for (let k = 0; k < list.count; k++) {
      lists[first + k] = list.markers[k];
      if (!p.isSecond) p.squares[first + k] = list.squares[k];
    }
    if (list.count < p.kept) lists[first + list.count] = -1;
    if (!p.isSecond) continue;

    const marker = surface.markers.at(list.markers[0]),
      distance = sqrt(footOn(marker, list.seenFrom(surface, marker), surface.feet.at(node)));
    surface.nearest[node] = list.markers[0];
    surface.distances[node] = surface.levels[node] > 0 ? distance : -distance;
    if (2 * distance < p.zone && p.gaps[node] > p.zone) tally.count += 1;
  }
}
