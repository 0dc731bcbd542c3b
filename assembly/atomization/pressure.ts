// The ghost-fluid projection (equations 2.54 to 2.60). One antisymmetric number a pair serves the matrix, the flux and the nodes:
//
//     G = (p_k - p_i - J)/rho* - g . dx,    U = (u*_i + u*_k)/2 . dA - dt w G,    u = u* - dt grad(G),
//
// where a cut pair has the jump J = ±sigma kappa and rho* = theta rho_i + (1 - theta) rho_k. With gravity inside G, a level
// surface is at rest on any mesh. The unknown is dt times the change of p.
import { GraphLevel } from "../linear/graph";
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { Triples } from "../simplex/mesh";
import { meanAlong, outflowAt } from "../simplex/operators";
import { Border, has } from "./borders";
import { curvatureOnPair } from "./curvature";
import { TwoFluids } from "./fluids";
import { Surface, isLiquid } from "./surface";

/** A pair's record: w/rho*, dt G, and U. */
const CONDUCTANCE = 0,
  KICK = 1,
  FLOW = 2,
  RECORD = 3;


@unmanaged
export class GhostProjection {
  surface: Surface;
  fluids: TwoFluids;
  /** 0 leaves out the pressure and all forces. */
  dt: f64;
  predicted: Triples;
  pressures: Doubles;
  /** Unless 0, those of the velocity, for the viscous part of the jump (2.11). */
  gradients: Triples;
  records: Doubles;
  level: GraphLevel;
  right: Doubles;
  change: Doubles;
  flows: Doubles;
  velocities: Triples;
  /** What the projection adds to each velocity. */
  kicks: Triples;
}

/** n . grad u . n at a node. */
function stretchAt(p: GhostProjection, node: i32): f64 {
  const normal = p.surface.normals.at(node),
    gradient = p.gradients.after(3 * node);
  return normal.along(gradient.at(0).dot(normal), gradient.at(1).dot(normal), gradient.at(2).dot(normal));
}

/** Over nodes, as all of these are. */
export function loadPairs(p: GhostProjection, from: i32, to: i32): void {
  const surface = p.surface,
    mesh = surface.mesh,
    fluids = p.fluids,
    dt = p.dt;
  for (let node = from; node < to; node++) {
    const isWet = isLiquid(surface.fractions[node]),
      own = fluids.density(surface.fractions[node]),
      ownMobility = 1 / own;
    for (let index = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; index < end; index++) {
      const other = mesh.ends[index],
        pair = mesh.pairs.at(index),
        record = p.records.after(RECORD * index);
      let mobility = ownMobility,
        rise = p.pressures[other] - p.pressures[node];
      if (isLiquid(surface.fractions[other]) != isWet) {
        const cut = surface.cutBetween(node, other);
        let jump = fluids.tension * curvatureOnPair(surface, node, other, pair.inverse);
        if (changetype<usize>(p.gradients))
          jump +=
            2 *
            (fluids.liquidViscosity - fluids.gasViscosity) *
            ((1 - cut) * stretchAt(p, node) + cut * stretchAt(p, other));
        // On an outflow the liquid has the gas's pressure.
        if (!has(surface.borders.flags[isWet ? node : other], Border.open)) rise += isWet ? jump : -jump;
        mobility = 1 / (cut * own + (1 - cut) * fluids.density(surface.fractions[other]));
      }
      const kick = dt * (rise * mobility - pair.span.along(fluids.gravityX, fluids.gravityY, fluids.gravityZ));
      record[CONDUCTANCE] = pair.weight * mobility;
      record[KICK] = kick;
      record[FLOW] = meanAlong(p.predicted.at(node), p.predicted.at(other), pair.area) - pair.weight * kick;
    }
  }
}

/** A node on an outflow is no unknown. */
export function assemblePressure(p: GhostProjection, from: i32, to: i32): void {
  const mesh = p.surface.mesh,
    flags = p.surface.borders.flags,
    coefficients = p.level.coefficients;
  for (let node = from; node < to; node++) {
    const isOpen = has(flags[node], Border.open);
    let shift = 0.0;
    for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++) {
      const conductance = p.records[RECORD * mesh.linkPairs[link] + CONDUCTANCE],
        isFree = !isOpen && !has(flags[mesh.neighbours[link]], Border.open);
      coefficients[link] = isFree ? conductance : 0;
      if (!isFree) shift += conductance;
    }
    p.level.shifts[node] = isOpen ? 0 : shift;
  }
}

/** The tally's highest is the largest share of its volume that passes through a node in unit time, and its fault a node whose flow is not finite. */
export function loadDivergence(p: GhostProjection, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const mesh = p.surface.mesh,
    borders = p.surface.borders,
    flows = p.records.after(FLOW);
  for (let node = from; node < to; node++) {
    const net = outflowAt(mesh, flows, node, RECORD) + borders.inlets[node];
    p.right[node] = has(borders.flags[node], Border.open) ? 0 : -net;
    if (!isFinite(net)) tally.fault = min(tally.fault, node);
    let passing = abs(borders.inlets[node]);
    for (let pair = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; pair < end; pair++)
      passing += abs(flows[RECORD * pair]);
    passing /= mesh.volumes[node];
    if (passing > tally.highest) tally.highest = passing;
  }
}

export function correctPairs(p: GhostProjection, from: i32, to: i32): void {
  const mesh = p.surface.mesh,
    change = p.change;
  for (let node = from; node < to; node++) {
    for (let index = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; index < end; index++) {
      const record = p.records.after(RECORD * index),
        back = record[CONDUCTANCE] * (change[mesh.ends[index]] - change[node]);
      p.flows[index] = record[FLOW] - back;
      record[KICK] += back / mesh.pairs.at(index).weight;
    }
  }
}

/** Whatever a node on an outflow is left with crosses that side. */
export function findOutflows(p: GhostProjection, from: i32, to: i32): void {
  const borders = p.surface.borders;
  for (let node = from; node < to; node++)
    borders.outlets[node] = has(borders.flags[node], Border.open)
      ? -outflowAt(p.surface.mesh, p.flows, node) - borders.inlets[node]
      : 0;
}

export function correctNodes(p: GhostProjection, from: i32, to: i32): void {
  const mesh = p.surface.mesh;
  for (let node = from; node < to; node++) {
    const velocity = p.velocities.at(node),
      predicted = p.predicted.at(node),
      middle = mesh.linkMiddles[node];
    let x = 0.0,
      y = 0.0,
      z = 0.0;
    for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++) {
      const kick = p.records[RECORD * mesh.linkPairs[link] + KICK],
        signed = link < middle ? kick : -kick,
        weight = mesh.weights.at(link);
      x += signed * weight.x;
      y += signed * weight.y;
      z += signed * weight.z;
    }
    velocity.set(predicted.x + x, predicted.y + y, predicted.z + z);
    p.surface.borders.restrain(node, velocity);
    p.kicks.at(node).set(velocity.x - predicted.x, velocity.y - predicted.y, velocity.z - predicted.z);
    if (p.dt > 0) p.pressures[node] += p.change[node] / p.dt;
  }
}
