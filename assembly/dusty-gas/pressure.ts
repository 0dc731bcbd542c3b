// The pressure of each node, and the speed of its compaction waves (eqs. 18-25 and 82-89):
//
//     p_a = b_a (Theta_a + sum_b K_ab alpha_b g_ab E_ab + theta_f),     E_ab = Theta_a + Theta_b + |u_a - u_b|^2/3,
//     K_ab = 2 (1 + e_ab) chi^3 mu y = (1 + e_ab) (d_a + d_b)^3 max(d_a^3, d_b^3)/(2 (d_a^3 + d_b^3)^2).
import { Real, any, larger, only, real, root } from "lanes";
import { takeCubeRoots, takeFifthRoots, wholePower } from "../lanes/roots";
import { ROW, Rows, STEP } from "../lanes/tile";
import { Cloud, Node, nodeOf } from "./cloud";
import { DustyPowder, squared } from "./model";

/** The share of the packing limit beyond which no cell or face may go. */
export const FULLEST = 0.9999;
/** 1 - e grows as the fifth root of the slip, so without this share of u* as a threshold, round-off would stir a warm cloud. */
const NO_IMPACT = 1e-9;

/**
 * Eq. 25, from the squares of the speeds of impact. Each link of its long chain has a loop of its own, so that many
 * cells overlap. `result` needs a second row.
 */
export function findRestitution(powder: DustyPowder, slips: Rows, result: Rows): void {
  if (powder.restitution >= 0) {
    result.fill(1, powder.restitution);
    return;
  }
  const scale = real(1 / powder.impactSpeed),
    plastic = real(powder.plasticSpeed * powder.plasticSpeed);
  for (let at: usize = 0; at < ROW; at += STEP)
    result.set(0, at, larger(root(slips.get(0, at)) * scale - real(NO_IMPACT), real(0)));
  takeFifthRoots(result, result.after(1));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const z = result.get(0, at),
      below = real(1) + z * real(3.583) + z * z * (real(2.983) + z * (real(1.148) + z * real(0.326)));
    result.set(0, at, only(slips.get(0, at) < plastic, (real(1) + real(2.583) * z) / below));
  }
}

/** The square of the difference of two velocities, whose components lie `spacing` rows apart. */
@inline export function findSlip(first: Rows, second: Rows, spacing: i32, slips: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP)
    slips.set(0, at, squared(first.get(0, at) - second.get(0, at), first.get(spacing, at) - second.get(spacing, at)));
}

/** Eqs. 23 and 24, and their slopes. The paper's eq. 87 has the wrong sign on both terms in 1/(1 - alpha)^2. */
export function findCrowding(powder: DustyPowder, cloud: Rows): void {
  const n = powder.nodes,
    packed = real(1 / powder.packed),
    roots = cloud.after(Cloud.WORK);
  for (let at: usize = 0; at < ROW; at += STEP) roots.set(0, at, cloud.get(Cloud.FRACTION, at) * packed);
  takeCubeRoots(roots, roots.after(1));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at),
      fraction = c.get(Cloud.FRACTION, 0);
    let area = real(0),
      volume = real(1e-300);
    for (let a = 0; a < n; a++) {
      const diameter = nodeOf(c, a).get(Node.DIAMETER, 0),
        term = nodeOf(c, a).get(Node.WEIGHT, 0) * diameter * diameter;
      area += term;
      volume += term * diameter;
    }
    const closeness = roots.get(0, at),
      crowding = real(1) / (real(1) - closeness),
      open = real(1) / (real(1) - fraction),
      openSlope = fraction * open * open,
      scale = (area + area) / volume;
    c.set(Cloud.CROWDING, 0, crowding);
    c.set(Cloud.VOID, 0, open);
    c.set(Cloud.VOID_SLOPE, 0, openSlope);
    c.set(Cloud.CONTACT, 0, (crowding - open) * scale);
    c.set(Cloud.CONTACT_SLOPE, 0, (crowding * crowding * closeness * real(1.0 / 3) - openSlope) * scale);
  }
}

/** Fills in the friction, and each node's agitation and compaction speed. */
export function findPressures(powder: DustyPowder, cloud: Rows): void {
  const n = powder.nodes;
  findCrowding(powder, cloud);
  for (let a = 0; a < n; a++) startWithLikeCollisions(powder, cloud, nodeOf(cloud, a));
  for (let a = 1; a < n; a++) for (let b = 0; b < a; b++) addPair(powder, cloud, nodeOf(cloud, a), nodeOf(cloud, b));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at),
      fraction = c.get(Cloud.FRACTION, 0),
      excess = fraction - real(powder.critical),
      rubs = excess > real(0);
    let friction = real(0),
      stiffness = real(0);
    if (any(rubs)) {
      const gap = real(powder.packed) - fraction,
        ratio = wholePower(excess, powder.rise) / wholePower(gap, powder.divergence),
        growth = real(1) + fraction * (real(<f64>powder.rise) / excess + real(<f64>powder.divergence) / gap);
      friction = only(rubs, real(powder.friction / powder.density) * ratio);
      stiffness = only(rubs, friction * growth);
    }
    c.set(Cloud.FRICTION, 0, friction);
    for (let a = 0; a < n; a++) {
      const node = nodeOf(c, a),
        heating = node.get(Node.WORK, 0);
      node.add(Node.COMPACTION, 0, real(2.0 / 3) * node.get(Node.VARIANCE, 0) * heating * heating + stiffness);
    }
  }
}

/** The work row gathers d(p_a/b_a)/d Theta_a, in which like collisions count twice, because E_aa = 2 Theta_a. */
@inline function startWithLikeCollisions(powder: DustyPowder, cloud: Rows, node: Rows): void {
  const factor = real(2 + 2 * (powder.restitution < 0 ? 1 : powder.restitution));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at),
      own = node.from(at),
      reach = real(0.5) * own.get(Node.DIAMETER, 0),
      partners = factor * own.get(Node.FRACTION, 0);
    const g = c.get(Cloud.VOID, 0) + c.get(Cloud.CONTACT, 0) * reach,
      slope = c.get(Cloud.VOID_SLOPE, 0) + c.get(Cloud.CONTACT_SLOPE, 0) * reach,
      variance = own.get(Node.VARIANCE, 0);
    own.set(Node.WORK, 0, real(1) + partners * g);
    own.set(Node.AGITATION, 0, variance * (real(1) + partners * g));
    own.set(Node.COMPACTION, 0, variance * (real(1) + partners * (g + g + slope)));
  }
}

function addPair(powder: DustyPowder, cloud: Rows, first: Rows, second: Rows): void {
  findSlip(first.after(Node.VELOCITY), second.after(Node.VELOCITY), 1, cloud.after(Cloud.WORK));
  findRestitution(powder, cloud.after(Cloud.WORK), cloud.after(Cloud.WORK + 1));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const c = cloud.from(at),
      a = first.from(at),
      b = second.from(at);
    const dA = a.get(Node.DIAMETER, 0),
      dB = b.get(Node.DIAMETER, 0),
      span = dA + dB,
      cubeA = dA * dA * dA,
      cubeB = dB * dB * dB,
      both = cubeA + cubeB;

    const energy = a.get(Node.VARIANCE, 0) + b.get(Node.VARIANCE, 0) + real(1.0 / 3) * c.get(Cloud.WORK, 0),
      shape = (span * span * larger(cubeA, cubeB)) / (real(2) * both * both),
      factor = (real(1) + c.get(Cloud.WORK + 1, 0)) * shape;
    const g = factor * (c.get(Cloud.VOID, 0) * span + c.get(Cloud.CONTACT, 0) * dA * dB),
      slope = factor * (c.get(Cloud.VOID_SLOPE, 0) * span + c.get(Cloud.CONTACT_SLOPE, 0) * dA * dB);
    addPartner(a, b.get(Node.FRACTION, 0), g, g * energy, (g + g + slope) * energy);
    addPartner(b, a.get(Node.FRACTION, 0), g, g * energy, (g + g + slope) * energy);
  }
}


@inline function addPartner(node: Rows, fraction: Real, heating: Real, pressure: Real, stiffness: Real): void {
  node.add(Node.WORK, 0, fraction * heating);
  node.add(Node.AGITATION, 0, fraction * pressure);
  node.add(Node.COMPACTION, 0, fraction * stiffness);
}

/** `cloud` and `node` start at the lane in question. */
@inline export function pressureOf(cloud: Rows, node: Rows): Real {
  return node.get(Node.FRACTION, 0) * (node.get(Node.AGITATION, 0) + cloud.get(Cloud.FRICTION, 0));
}
