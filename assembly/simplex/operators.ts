// Gradients and divergences on the median dual (Janodet 2022, equations 2.22 to 2.24 and 2.32).
import { Doubles } from "../lanes/tile";
import { Pair, SimplexMesh, Triple, Triples } from "./mesh";


@inline export function gradientAt(mesh: SimplexMesh, values: Doubles, node: i32, result: Triple): void {
  const own = values[node],
    neighbours = mesh.neighbours,
    weights = mesh.weights;
  let x = 0.0,
    y = 0.0,
    z = 0.0;
  for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++) {
    const rise = values[neighbours[link]] - own,
      weight = weights.at(link);
    x += rise * weight.x;
    y += rise * weight.y;
    z += rise * weight.z;
  }
  result.set(x, y, z);
}

/** The gradient of each of the three components. */
@inline export function vectorGradientAt(mesh: SimplexMesh, values: Triples, node: i32, result: Triples): void {
  const own = values.at(node),
    u = own.x,
    v = own.y,
    w = own.z,
    neighbours = mesh.neighbours,
    weights = mesh.weights;
  let ux = 0.0,
    uy = 0.0,
    uz = 0.0,
    vx = 0.0,
    vy = 0.0,
    vz = 0.0,
    wx = 0.0,
    wy = 0.0,
    wz = 0.0;
  for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++) {
    const other = values.at(neighbours[link]),
      weight = weights.at(link),
      x = weight.x,
      y = weight.y,
      z = weight.z;
    let rise = other.x - u;
    ux += rise * x;
    uy += rise * y;
    uz += rise * z;
    rise = other.y - v;
    vx += rise * x;
    vy += rise * y;
    vz += rise * z;
    rise = other.z - w;
    wx += rise * x;
    wy += rise * y;
    wz += rise * z;
  }
  result.at(0).set(ux, uy, uz);
  result.at(1).set(vx, vy, vz);
  result.at(2).set(wx, wy, wz);
}

/** What leaves a node, of fluxes that run along their pairs and lie `stride` values apart. */
@inline export function outflowAt(mesh: SimplexMesh, fluxes: Doubles, node: i32, stride: i32 = 1): f64 {
  const linkPairs = mesh.linkPairs;
  let entering = 0.0,
    leaving = 0.0;
  for (let link = mesh.linkStarts[node], end = mesh.linkMiddles[node]; link < end; link++)
    entering += fluxes[stride * linkPairs[link]];
  for (let pair = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; pair < end; pair++)
    leaving += fluxes[stride * pair];
  return leaving - entering;
}

/** The mean of two vectors, along a third. */
@inline export function meanAlong(a: Triple, b: Triple, direction: Triple): f64 {
  return 0.5 * direction.along(a.x + b.x, a.y + b.y, a.z + b.z);
}

/** The flux through a pair's face of the compact gradient, which is the nodes' mean across the pair and `rise` along it. */
@inline export function compactFlux(pair: Pair, rise: f64, lower: Triple, higher: Triple): f64 {
  return meanAlong(lower, higher, pair.area) + (rise - meanAlong(lower, higher, pair.span)) * pair.weight;
}

/** The compact gradient along a vector. */
@inline export function compactAlong(
  pair: Pair,
  rise: f64,
  lower: Triple,
  higher: Triple,
  x: f64,
  y: f64,
  z: f64,
): f64 {
  const sumX = lower.x + higher.x,
    sumY = lower.y + higher.y,
    sumZ = lower.z + higher.z,
    span = pair.span;
  return (
    0.5 * (sumX * x + sumY * y + sumZ * z) +
    (rise - 0.5 * span.along(sumX, sumY, sumZ)) * span.along(x, y, z) * pair.inverse
  );
}

/** What the value of fourth order at a pair's middle adds to the mean of its ends. */
@inline export function fourthOrder(pair: Pair, lower: Triple, higher: Triple): f64 {
  return pair.span.along(lower.x - higher.x, lower.y - higher.y, lower.z - higher.z) * (1.0 / 6);
}


@unmanaged
export class NodeGradients {
  mesh: SimplexMesh;
  values: usize;
  gradients: Triples;
}

export function scalarGradients(p: NodeGradients, from: i32, to: i32): void {
  const mesh = p.mesh,
    values = changetype<Doubles>(p.values),
    gradients = p.gradients;
  for (let node = from; node < to; node++) gradientAt(mesh, values, node, gradients.at(node));
}

export function vectorGradients(p: NodeGradients, from: i32, to: i32): void {
  const mesh = p.mesh,
    values = changetype<Triples>(p.values),
    gradients = p.gradients;
  for (let node = from; node < to; node++) vectorGradientAt(mesh, values, node, gradients.after(3 * node));
}


@unmanaged
export class LinkWeights {
  mesh: SimplexMesh;
  coefficients: Doubles;
}

/** Gives each link the weight of its pair. Over links. */
export function copyPairWeights(p: LinkWeights, from: i32, to: i32): void {
  for (let link = from; link < to; link++) p.coefficients[link] = p.mesh.pairs.at(p.mesh.linkPairs[link]).weight;
}
