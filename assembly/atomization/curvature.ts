// Normals (equation 2.25) and curvature (2.26 to 2.29), from the signed distance. A drop's curvature is positive.
import { Rows } from "../lanes/tile";
import { SimplexMesh, Triple, Triples } from "../simplex/mesh";
import { fourthOrder, gradientAt, meanAlong, vectorGradientAt } from "../simplex/operators";
import { OnSurface, Surface } from "./surface";

export enum CurvatureRule {
  goldman,
  compact,
  divergence,
  given,
}

/** Between two surfaces the slope of the distance vanishes. Below this square it has no direction. */
const LEAST_SLOPE = 1e-6;

/** Whether a node of the boundary has a neighbour there in the other fluid. */
function isAtContact(surface: Surface, node: i32): bool {
  const mesh = surface.mesh;
  for (let link = mesh.linkStarts[node]; link < mesh.linkStarts[node + 1]; link++) {
    const other = mesh.neighbours[link];
    if (surface.borders.flags[other] && surface.levels[other] * surface.levels[node] < 0) return true;
  }
  return false;
}

/**
 * Where the surface meets a wall the distance is mirrored, which makes the contact angle 90 degrees. Where it only passes
 * by, the mirror's ridge would spoil its curvature: so a slope that points mostly into the wall stays.
 */
export function mirrorAtWall(surface: Surface, node: i32, slope: Triple): void {
  const x = slope.x,
    y = slope.y,
    z = slope.z;
  surface.borders.mirror(node, slope);
  if (2 * slope.square < x * x + y * y + z * z && !isAtContact(surface, node)) slope.set(x, y, z);
}

/** Over nodes. */
export function findSlopes(p: OnSurface, from: i32, to: i32): void {
  const surface = p.surface,
    mesh = surface.mesh;
  for (let node = from; node < to; node++) {
    if (!surface.levels[node]) continue;
    const slope = surface.slopes.at(node);
    if (surface.isOutermost(node)) slope.setScaled(-1 / surface.distances[node], surface.feet.at(node));
    else gradientAt(mesh, surface.distances, node, slope);
    if (surface.borders.flags[node]) mirrorAtWall(surface, node, slope);
  }
}

/** Equation 2.23. Normals are left shorter than 1 where two surfaces meet, which lets them merge. */
@inline function findNormal(surface: Surface, mesh: SimplexMesh, node: i32): void {
  const normal = surface.normals.at(node),
    slopes = surface.slopes,
    own = slopes.at(node);
  normal.copy(own);
  if (surface.isOutermost(node)) return;
  for (
    let link = mesh.linkStarts[node], middle = mesh.linkMiddles[node], end = mesh.linkStarts[node + 1];
    link < end;
    link++
  ) {
    const term = fourthOrder(mesh.pairs.at(mesh.linkPairs[link]), own, slopes.at(mesh.neighbours[link]));
    normal.addScaled(link < middle ? -2 * term : 2 * term, mesh.weights.at(link));
  }
  if (surface.borders.flags[node]) mirrorAtWall(surface, node, normal);
}

/** Equation 2.27. */
function compactHessian(surface: Surface, node: i32, hessian: Triples): void {
  const mesh = surface.mesh,
    own = surface.slopes.at(node);
  for (let row = 0; row < 3; row++) hessian.at(row).set(0, 0, 0);
  for (let link = mesh.linkStarts[node]; link < mesh.linkStarts[node + 1]; link++) {
    const other = mesh.neighbours[link],
      pair = mesh.pairs.at(mesh.linkPairs[link]),
      slope = surface.slopes.at(other),
      rise = (surface.distances[other] - surface.distances[node]) * (other > node ? 1 : -1),
      excess = (rise - meanAlong(own, slope, pair.span)) * pair.inverse;
    for (let row = 0; row < 3; row++)
      hessian
        .at(row)
        .addScaled(slope.parts[row] - own.parts[row] + 2 * excess * pair.span.parts[row], mesh.weights.at(link));
  }
}


@inline function unitAlong(slope: Triple, direction: Triple): f64 {
  return slope.dot(direction) / sqrt(max(slope.square, LEAST_SLOPE));
}

function divergenceOfNormal(surface: Surface, node: i32): f64 {
  const mesh = surface.mesh;
  let sum = 0.0;
  for (let link = mesh.linkStarts[node]; link < mesh.linkStarts[node + 1]; link++) {
    const weight = mesh.weights.at(link);
    sum += unitAlong(surface.slopes.at(mesh.neighbours[link]), weight) - unitAlong(surface.slopes.at(node), weight);
  }
  return sum;
}

/** Equation 2.26. */
function goldman(slope: Triple, hessian: Triples): f64 {
  const square = max(slope.square, LEAST_SLOPE),
    bent = slope.along(hessian.at(0).dot(slope), hessian.at(1).dot(slope), hessian.at(2).dot(slope));
  return (hessian.at(0).x + hessian.at(1).y + hessian.at(2).z - bent / square) / sqrt(square);
}


@unmanaged
export class Bending {
  surface: Surface;
  rule: i32;
  given: f64;
}

/** Over nodes; scratch: one row. */
export function findNormalsAndCurvatures(p: Bending, from: i32, to: i32, scratch: Rows): void {
  const surface = p.surface,
    mesh = surface.mesh,
    hessian = changetype<Triples>(scratch);
  for (let node = from; node < to; node++) {
    if (!surface.levels[node]) continue;
    findNormal(surface, mesh, node);
    if (abs(surface.levels[node]) > 1) continue;
    if (p.rule == CurvatureRule.given) surface.curvatures[node] = p.given;
    else if (p.rule == CurvatureRule.divergence) surface.curvatures[node] = -divergenceOfNormal(surface, node);
    else {
      if (p.rule == CurvatureRule.compact) compactHessian(surface, node, hessian);
      else vectorGradientAt(mesh, surface.slopes, node, hessian);
      surface.curvatures[node] = -goldman(surface.slopes.at(node), hessian);
    }
  }
}

/** Equation 2.29 with its weights in their right places: the radius is linear along the pair, unless it changes sign. */
@inline export function curvatureBetween(first: f64, second: f64, cut: f64): f64 {
  return first * second > 0 ? (first * second) / ((1 - cut) * second + cut * first) : first + cut * (second - first);
}

/** Where the surface cuts a pair, whose 1/|dx|^2 is given. No sphere smaller than the pair can be resolved. */
export function curvatureOnPair(surface: Surface, from: i32, to: i32, inverse: f64): f64 {
  const most = (surface.mesh.dimensions - 1) * sqrt(inverse),
    curvature = curvatureBetween(surface.curvatures[from], surface.curvatures[to], surface.cutBetween(from, to));
  return min(max(curvature, -most), most);
}
