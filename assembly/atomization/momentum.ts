// A stage of the predictor, which carries density and momentum with the same fluxes (equations 2.40 to 2.46): so a dense
// liquid keeps its velocity as it moves into the gas's nodes.
import { Doubles } from "../lanes/tile";
import { Triples } from "../simplex/mesh";
import { fourthOrder, meanAlong } from "../simplex/operators";
import { TwoFluids } from "./fluids";
import { Surface } from "./surface";

/** Upwinding fades out over this many layers of the band. */
const UPWIND_LAYERS = 5;


@unmanaged
export class MomentumStage {
  surface: Surface;
  fluids: TwoFluids;
  flows: Doubles;
  /** The share of third-order upwinding's dissipation that the central flux gets. */
  dissipation: f64;
  dt: f64;
  /** The second stage of Heun's scheme starts from the first's result, and ends in the mean with the step's start. */
  isSecond: bool;
  start: Triples;
  /** At the stage's start, with their gradients. */
  velocities: Triples;
  gradients: Triples;
  /** The first stage's. */
  densities: Doubles;
  /** Four a pair: the momentum's and the mass's. */
  fluxes: Doubles;
  result: Triples;


  @inline densityAt(node: i32): f64 {
    return this.isSecond ? this.densities[node] : this.fluids.density(this.surface.fractions[node]);
  }
}

/** Equation 2.44, for one end of a pair. */
@inline function upwinding(level: i32): f64 {
  return level == 0 ? 0 : <f64>max(UPWIND_LAYERS + 1 - abs(level), 0) * (1.0 / UPWIND_LAYERS);
}

/** Over nodes. */
export function findMomentumFluxes(p: MomentumStage, from: i32, to: i32): void {
  const mesh = p.surface.mesh,
    levels = p.surface.levels,
    velocities = p.velocities,
    gradients = p.gradients,
    dimensions = mesh.dimensions,
    dissipation = p.dissipation / 3;
  for (let node = from; node < to; node++) {
    const lowerDensity = p.densityAt(node),
      ownUpwinding = upwinding(levels[node]),
      u = velocities.at(node).parts;
    for (let index = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; index < end; index++) {
      const other = mesh.ends[index],
        pair = mesh.pairs.at(index),
        flow = p.flows[index],
        higherDensity = p.densityAt(other),
        v = velocities.at(other).parts,
        fluxes = p.fluxes.after(4 * index),
        otherUpwinding = upwinding(levels[other]);
      // Liquid may enter where there is no band yet.
      const isStep = abs(higherDensity - lowerDensity) > 0.01 * lowerDensity,
        upwind = isStep ? 1 : ownUpwinding > otherUpwinding ? ownUpwinding : otherUpwinding,
        lean = copysign(0.5 * upwind, flow),
        fromLower = flow * (0.5 + lean) * lowerDensity,
        fromHigher = flow * (0.5 - lean) * higherDensity,
        mass = fromLower + fromHigher,
        damping = dissipation * (1 - upwind) * abs(mass);
      fluxes[2] = 0;
      fluxes[3] = mass;
      for (let axis = 0; axis < dimensions; axis++) {
        const lower = gradients.at(3 * node + axis),
          higher = gradients.at(3 * other + axis),
          roughness = v[axis] - u[axis] - meanAlong(lower, higher, pair.span);
        fluxes[axis] =
          fromLower * u[axis] + fromHigher * v[axis] + mass * fourthOrder(pair, lower, higher) - damping * roughness;
      }
    }
  }
}

/** What leaves a node of fluxes that have four values a pair: the first three go to `net`, and the last is returned. */
@inline export function gatherFours(surface: Surface, fluxes: Doubles, node: i32, net: Doubles, lastSign: f64): f64 {
  const mesh = surface.mesh;
  let x = 0.0,
    y = 0.0,
    z = 0.0,
    last = 0.0;
  for (let link = mesh.linkStarts[node], end = mesh.linkMiddles[node]; link < end; link++) {
    const own = fluxes.after(4 * mesh.linkPairs[link]);
    x -= own[0];
    y -= own[1];
    z -= own[2];
    last += lastSign * own[3];
  }
  for (let pair = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; pair < end; pair++) {
    const own = fluxes.after(4 * pair);
    x += own[0];
    y += own[1];
    z += own[2];
    last += own[3];
  }
  net[0] = x;
  net[1] = y;
  net[2] = z;
  return last;
}

/** Gas that enters through an outflow brings no momentum, or it could feed on itself. Over nodes. */
export function updateMomentum(p: MomentumStage, from: i32, to: i32): void {
  const surface = p.surface,
    borders = surface.borders,
    fluids = p.fluids;
  for (let node = from; node < to; node++) {
    const momentum = p.result.at(node),
      before = p.densityAt(node),
      rate = p.dt / surface.mesh.volumes[node];
    let leaving = gatherFours(surface, p.fluxes, node, momentum.parts, -1);
    if (borders.flags[node]) {
      const outlet = borders.outlets[node],
        wet = borders.wetInlets[node];
      momentum.addScaled(max(outlet, 0) * before, p.velocities.at(node));
      leaving +=
        max(outlet, 0) * before +
        wet * fluids.liquidDensity +
        (min(outlet, 0) + borders.inlets[node] - wet) * fluids.gasDensity;
    }
    let density = before - rate * leaving;
    momentum.setScaled(-rate, momentum);
    momentum.addScaled(before, p.velocities.at(node));
    if (p.isSecond) {
      const first = fluids.density(surface.fractions[node]);
      momentum.addScaled(first, p.start.at(node));
      density += first;
    } else p.densities[node] = density;
    momentum.setScaled(1 / density, momentum);
    borders.restrain(node, momentum);
  }
}
