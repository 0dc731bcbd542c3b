// The parts of the transport of psi: central fluxes of fourth order (equation 2.37), and the terms of the TFV4A scheme (1.76).
// They use the projected volume fluxes U, since only those are free of divergence.
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { SimplexMesh, Triples } from "../simplex/mesh";
import { compactAlong, fourthOrder, outflowAt } from "../simplex/operators";
import { Borders } from "./borders";


@unmanaged
export class ProfileFlux {
  mesh: SimplexMesh;
  flows: Doubles;
  velocities: Triples;
  values: Doubles;
  gradients: Triples;
  /** `fluxes` become `earlier` times `before`, plus `carried` times U f, plus `spread` times U u . grad f. */
  fluxes: Doubles;
  earlier: Doubles;
  before: f64;
  carried: f64;
  spread: f64;
  /** Unless 0, this gets U f. */
  plain: Doubles;
}

/** Over nodes. */
export function findProfileFluxes(p: ProfileFlux, from: i32, to: i32): void {
  const mesh = p.mesh,
    ends = mesh.ends,
    pairs = mesh.pairs,
    values = p.values,
    gradients = p.gradients,
    velocities = p.velocities,
    before = p.before,
    carried = p.carried,
    spread = 0.5 * p.spread;
  for (let node = from; node < to; node++) {
    const own = values[node],
      lower = gradients.at(node),
      u = velocities.at(node);
    for (let index = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; index < end; index++) {
      const other = ends[index],
        pair = pairs.at(index),
        higher = gradients.at(other),
        v = velocities.at(other),
        flow = p.flows[index];
      let flux =
        flow * spread * compactAlong(pair, values[other] - own, lower, higher, u.x + v.x, u.y + v.y, u.z + v.z);
      if (before != 0) flux += before * p.earlier[index];
      if (carried != 0) {
        const plain = flow * (0.5 * (own + values[other]) + fourthOrder(pair, lower, higher));
        if (changetype<usize>(p.plain)) p.plain[index] = plain;
        flux += carried * plain;
      }
      p.fluxes[index] = flux;
    }
  }
}


@unmanaged
export class ProfileUpdate {
  mesh: SimplexMesh;
  borders: Borders;
  /** `result` = `kept` times `values`, plus the divergence of the fluxes, plus `crossing` times that of what crosses the sides. */
  values: Doubles;
  kept: f64;
  fluxes: Doubles;
  crossing: f64;
  result: Doubles;
}

/** What enters through an outflow is gas. Over nodes. */
export function updateProfile(p: ProfileUpdate, from: i32, to: i32): void {
  const mesh = p.mesh,
    borders = p.borders;
  for (let node = from; node < to; node++) {
    const own = p.values[node];
    let net = outflowAt(mesh, p.fluxes, node);
    if (borders.flags[node]) net += p.crossing * (borders.wetInlets[node] + max(borders.outlets[node], 0) * own);
    const value = p.kept * own + net / mesh.volumes[node];
    // Tails would otherwise reach the subnormal numbers, which are slow.
    p.result[node] = abs(value) < 1e-100 ? 0 : value;
  }
}


@unmanaged
export class FlowRates {
  mesh: SimplexMesh;
  borders: Borders;
  flows: Doubles;
}

/**
 * The tally's highest is the square of the largest |U|/(|dA| |dx|), which sets the step (2.38). Its lowest is minus the
 * largest share of its volume that passes through a node in unit time. Over nodes.
 */
export function measureFlows(p: FlowRates, from: i32, to: i32, _scratch: Rows, tally: Tally): void {
  const mesh = p.mesh,
    flows = p.flows;
  for (let node = from; node < to; node++) {
    let passing = abs(p.borders.inlets[node]) + abs(p.borders.outlets[node]);
    for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++)
      passing += abs(flows[mesh.linkPairs[link]]);
    tally.lowest = min(tally.lowest, (-0.5 * passing) / mesh.volumes[node]);
    for (let index = mesh.pairStarts[node], end = mesh.pairStarts[node + 1]; index < end; index++) {
      const pair = mesh.pairs.at(index),
        square = (flows[index] * flows[index] * pair.inverse) / pair.area.square;
      if (!(square > tally.highest)) continue;
      tally.highest = square;
      tally.highestAt = node;
    }
  }
}
