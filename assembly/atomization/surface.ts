// The liquid's profile psi = (1 + tanh(phi/2 eps))/2, and what is known of its surface in a band of nodes around it.
// Equation numbers in this folder are those of Janodet (2022).
import { Tally } from "../lanes/tally";
import { Doubles, Integers, Rows } from "../lanes/tile";
import { SimplexMesh, Triple, Triples } from "../simplex/mesh";
import { Borders } from "./borders";

/** The piece of the surface in one cell: a segment, a triangle, or a quadrilateral that counts as four triangles. */
@unmanaged
export class Marker {
  /** Of a sphere about the centre that holds it. */
  radius: f64;
  corners: i32;
  cell: i32;
  /** A liquid node of the cell, and how many it has. */
  owner: i32;
  wet: i32;


  @inline get centre(): Triple {
    return changetype<Triple>(changetype<usize>(this) + 24);
  }

  /** In cyclic order. */
  @inline get points(): Triples {
    return changetype<Triples>(changetype<usize>(this) + 48);
  }
}


@unmanaged
export class Markers {

  @inline at(index: i32): Marker {
    return changetype<Marker>(changetype<usize>(this) + <usize>index * 144);
  }
}


@inline export function isLiquid(fraction: f64): bool {
  return fraction > 0.5;
}

/** psi/(1 - psi). The bounds hold in here alone: the field is never clipped. */
@inline export function oddsOf(fraction: f64): f64 {
  const bounded = fraction < 1e-15 ? 1e-15 : fraction > 1 - 1e-15 ? 1 - 1e-15 : fraction;
  return bounded / (1 - bounded);
}


@unmanaged
export class Surface {
  mesh: SimplexMesh;
  borders: Borders;
  /** psi and eps. */
  fractions: Doubles;
  thicknesses: Doubles;
  /** The band has this many layers of nodes on each side. */
  width: i32;
  /** Each node's layer: positive in the liquid, and 0 beyond the band. */
  levels: Integers;
  markers: Markers;
  mostMarkers: i32;
  /** In the first layers: the distance that the profile implies (2.14), and the curvature. */
  inverted: Doubles;
  curvatures: Doubles;
  // In the band: the nearest marker, the way to it, the signed distance phi, and its gradients of second and fourth order.
  nearest: Integers;
  feet: Triples;
  distances: Doubles;
  slopes: Triples;
  normals: Triples;

  /** Equation 2.15: how far from the first node to the second the surface cuts their pair. */
  @inline cutBetween(from: i32, to: i32): f64 {
    return this.inverted[from] / (this.inverted[from] - this.inverted[to]);
  }

  /** Whether some of a node's neighbours may lie beyond the band. Its slope is then the direction of its foot. */
  @inline isOutermost(node: i32): bool {
    return abs(this.levels[node]) == this.width;
  }
}


@unmanaged
export class Thickening {
  surface: Surface;
  factor: f64;
  /** Unless 0, the thickness everywhere. */
  fixed: f64;
  /** The size of an adapting mesh's finest cells, or 0. */
  finest: f64;
}

/**
 * Equation 2.30. Where an adapting mesh is coarser than at the surface, the thickness is scaled to its finest cells: a
 * thicker profile there would draw liquid out into the tails. Over nodes.
 */
export function findThicknesses(p: Thickening, from: i32, to: i32): void {
  const mesh = p.surface.mesh;
  for (let node = from; node < to; node++) {
    let lengths = 0.0,
      areas = 0.0;
    for (let link = mesh.linkStarts[node]; link < mesh.linkStarts[node + 1]; link++) {
      const pair = mesh.pairs.at(mesh.linkPairs[link]),
        area = sqrt(pair.area.square);
      lengths += area * sqrt(pair.span.square);
      areas += area;
    }
    const scale = p.finest > 0 ? min(p.finest / mesh.sizeAt(node), 1) : 1;
    p.surface.thicknesses[node] = p.fixed > 0 ? p.fixed : (p.factor * scale * lengths) / areas;
  }
}


@unmanaged
export class OnSurface {
  surface: Surface;
}

/** Turns `distances` into the profile. Over nodes. */
export function layProfile(p: OnSurface, from: i32, to: i32): void {
  const surface = p.surface;
  for (let node = from; node < to; node++)
    surface.fractions[node] = 1 / (1 + Math.exp(min(-surface.distances[node] / surface.thicknesses[node], 200)));
}

/** The tally: how far psi lies outside 0 to 1 as its highest, that times the volume (3.5) as minus its lowest, and a fault past 0.5. */
export function checkProfile(p: OnSurface, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const fractions = p.surface.fractions,
    volumes = p.surface.mesh.volumes;
  for (let node = from; node < to; node++) {
    const excess = abs(fractions[node] - 0.5) - 0.5;
    if (excess <= 0) continue;
    if (!(excess <= 0.5)) tally.fault = min(tally.fault, node);
    if (excess > tally.highest) tally.highest = excess;
    if (-excess * volumes[node] < tally.lowest) tally.lowest = -excess * volumes[node];
  }
}
