// A pseudo-step that restores the profile within the band. With phi_map = eps ln(psi/(1 - psi)), Chiodi and Desjardins's
// form (equation 2.31) has the flux
//
//     psi (1 - psi) (grad phi_map . n - n . n) n,
//
// and a pair with a node outside ]0, 1[ has eps grad psi instead (2.33). The original form (2.5) has (eps grad psi . n - psi (1 - psi)) n.
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { Triples } from "../simplex/mesh";
import { compactAlong, compactFlux, gradientAt, outflowAt } from "../simplex/operators";
import { mirrorAtWall } from "./curvature";
import { OnSurface, Surface, oddsOf } from "./surface";


@unmanaged
export class Reshaping {
  surface: Surface;
  isOriginal: bool;
  pseudoStep: f64;
  /** For each node: phi_map; the root of psi/(1 - psi), or 0 outside ]0, 1[; and the gradients of phi_map and of psi. */
  mapped: Doubles;
  roots: Doubles;
  mappedSlopes: Triples;
  slopes: Triples;
  /** 0 on the pairs that leave the band, so that nothing does. */
  fluxes: Doubles;
}

/** The tally's lowest is the stable pseudo-step: 2.34 as printed blows up on good meshes. Over nodes, as all of these are. */
export function findPseudoStep(p: OnSurface, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const surface = p.surface,
    mesh = surface.mesh;
  for (let node = from; node < to; node++) {
    if (!surface.levels[node]) continue;
    let weights = 0.0;
    for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++)
      weights += mesh.pairs.at(mesh.linkPairs[link]).weight;
    tally.lowest = min(tally.lowest, (0.5 * mesh.volumes[node]) / (surface.thicknesses[node] * weights));
  }
}

export function mapProfile(p: Reshaping, from: i32, to: i32): void {
  const surface = p.surface;
  for (let node = from; node < to; node++) {
    if (!surface.levels[node]) continue;
    const fraction = surface.fractions[node],
      odds = oddsOf(fraction);
    p.mapped[node] = surface.thicknesses[node] * Math.log(odds);
    p.roots[node] = fraction > 0 && fraction < 1 ? sqrt(odds) : 0;
  }
}

export function findProfileSlopes(p: Reshaping, from: i32, to: i32): void {
  const surface = p.surface,
    mesh = surface.mesh;
  for (let node = from; node < to; node++) {
    if (!surface.levels[node]) continue;
    gradientAt(mesh, surface.fractions, node, p.slopes.at(node));
    if (surface.isOutermost(node)) p.mappedSlopes.at(node).copy(surface.slopes.at(node));
    else gradientAt(mesh, p.mapped, node, p.mappedSlopes.at(node));
    if (!surface.borders.flags[node]) continue;
    // As the normals are; else the flux does not vanish at a wall, and the surface creeps along it.
    mirrorAtWall(surface, node, p.slopes.at(node));
    mirrorAtWall(surface, node, p.mappedSlopes.at(node));
  }
}

export function findReshapingFluxes(p: Reshaping, from: i32, to: i32): void {
  const surface = p.surface,
    mesh = surface.mesh,
    levels = surface.levels,
    fractions = surface.fractions,
    normals = surface.normals,
    mappedSlopes = p.mappedSlopes,
    fluxes = p.fluxes;
  for (let node = from; node < to; node++) {
    const isInside = levels[node] != 0,
      own = normals.at(node);
    for (let index = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; index < end; index++) {
      const other = mesh.ends[index];
      if (!isInside || !levels[other]) {
        fluxes[index] = 0;
        continue;
      }
      // With z the odds at the pair's middle, psi (1 - psi) = z/(1 + z)^2.
      const pair = mesh.pairs.at(index),
        odds = p.roots[node] * p.roots[other],
        normal = normals.at(other),
        x = 0.5 * (own.x + normal.x),
        y = 0.5 * (own.y + normal.y),
        z = 0.5 * (own.z + normal.z);
      if (odds > 0 && !p.isOriginal) {
        const steepness = compactAlong(
          pair,
          p.mapped[other] - p.mapped[node],
          mappedSlopes.at(node),
          mappedSlopes.at(other),
          x,
          y,
          z,
        );
        fluxes[index] =
          (odds / ((1 + odds) * (1 + odds))) * (steepness - (x * x + y * y + z * z)) * pair.area.along(x, y, z);
        continue;
      }
      const thickness = 0.5 * (surface.thicknesses[node] + surface.thicknesses[other]),
        rise = fractions[other] - fractions[node],
        mean = fractions[node] + 0.5 * rise,
        lower = p.slopes.at(node),
        higher = p.slopes.at(other);
      fluxes[index] =
        odds > 0
          ? (thickness * compactAlong(pair, rise, lower, higher, x, y, z) - mean * (1 - mean)) *
            pair.area.along(x, y, z)
          : thickness * compactFlux(pair, rise, lower, higher);
    }
  }
}

export function reshapeProfile(p: Reshaping, from: i32, to: i32): void {
  const surface = p.surface,
    mesh = surface.mesh;
  for (let node = from; node < to; node++)
    if (surface.levels[node])
      surface.fractions[node] += (p.pseudoStep * outflowAt(mesh, p.fluxes, node)) / mesh.volumes[node];
}
