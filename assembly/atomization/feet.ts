// The distance from a point to a marker: exact (equations 2.18 and 2.19), or cheap enough for sorting (2.20).
import { Triple } from "../simplex/mesh";
import { Marker } from "./surface";


@inline function ratio(part: f64, whole: f64): f64 {
  return whole > 0 ? part / whole : 0;
}

/** Keeps in `foot` the shorter of what it holds and of the way from the point to a + s (b - a) + t (c - a). */
function towardsTriangle(point: Triple, a: Triple, b: Triple, c: Triple, foot: Triple): void {
  const bx = b.x - a.x,
    by = b.y - a.y,
    bz = b.z - a.z,
    cx = c.x - a.x,
    cy = c.y - a.y,
    cz = c.z - a.z,
    px = point.x - a.x,
    py = point.y - a.y,
    pz = point.z - a.z;
  const bb = bx * bx + by * by + bz * bz,
    bc = bx * cx + by * cy + bz * cz,
    cc = cx * cx + cy * cy + cz * cz,
    pb = px * bx + py * by + pz * bz,
    pc = px * cx + py * cy + pz * cz;
  // The barycentric coordinates of the point's shadow on the plane, times the determinant.
  const determinant = bb * cc - bc * bc;
  let s = cc * pb - bc * pc,
    t = bb * pc - bc * pb;
  if (s >= 0 && t >= 0 && s + t < determinant) {
    s /= determinant;
    t /= determinant;
  } else {
    // The nearest point of each edge, and the square of its distance less that of a.
    const across = bb + cc - 2 * bc,
      lead = pc - pb + bb - bc,
      onB = pb <= 0 ? 0 : pb >= bb ? 1 : pb / bb,
      onC = pc <= 0 ? 0 : pc >= cc ? 1 : pc / cc,
      onFar = lead <= 0 ? 0 : lead >= across ? 1 : lead / across,
      viaB = onB * (onB * bb - 2 * pb),
      viaC = onC * (onC * cc - 2 * pc),
      viaFar = bb - 2 * pb + onFar * (onFar * across - 2 * lead),
      isFar = viaFar < viaB && viaFar < viaC;
    s = isFar ? 1 - onFar : viaB <= viaC ? onB : 0;
    t = isFar ? onFar : viaB <= viaC ? 0 : onC;
  }
  const x = s * bx + t * cx - px,
    y = s * by + t * cy - py,
    z = s * bz + t * cz - pz;
  if (x * x + y * y + z * z < foot.square) foot.set(x, y, z);
}

/** Writes the way from the point to the nearest point of the marker, and returns its square. */
export function footOn(marker: Marker, point: Triple, foot: Triple): f64 {
  const points = marker.points,
    a = points.at(0),
    b = points.at(1);
  if (marker.corners == 2) {
    const x = b.x - a.x,
      y = b.y - a.y,
      along = min(max(ratio((point.x - a.x) * x + (point.y - a.y) * y, x * x + y * y), 0), 1);
    foot.set(a.x - point.x + along * x, a.y - point.y + along * y, 0);
    return foot.square;
  }
  foot.set(Infinity, 0, 0);
  if (marker.corners == 3) towardsTriangle(point, a, b, points.at(2), foot);
  else for (let k = 0; k < 4; k++) towardsTriangle(point, marker.centre, points.at(k), points.at((k + 1) & 3), foot);
  return foot.square;
}


@inline export function squareBetween(a: Triple, b: Triple): f64 {
  const x = a.x - b.x,
    y = a.y - b.y,
    z = a.z - b.z;
  return x * x + y * y + z * z;
}

/** The least square of the distance to a corner, or `least` if that is less. */
@inline export function nearestCorner(marker: Marker, point: Triple, least: f64): f64 {
  for (let k = 0, count = marker.corners; k < count; k++) {
    const square = squareBetween(point, marker.points.at(k));
    least = square < least ? square : least;
  }
  return least;
}
