// The nodes of a tile of cells, or of one side of a tile of faces, and their moments.
import { Real, only, real } from "lanes";
import { Gas } from "../fluid/mixture";
import { takeCubeRoots, wholePower } from "../lanes/roots";
import { ROW, Rows, STEP } from "../lanes/tile";
import { DustyFlow, DustyPowder, MOST_NODES, squared } from "./model";

/** The rows of a node. */
export abstract class Node {
  static readonly WEIGHT: i32 = 0;
  static readonly SIZE: i32 = 1;
  static readonly DIAMETER: i32 = 2;
  /** The carried quantities, in the order of their moments. */
  static readonly VELOCITY: i32 = 3;
  static readonly VARIANCE: i32 = 5;
  static readonly HEAT: i32 = 6;
  /** m/m_max, and the node's own volume fraction. */
  static readonly MASS: i32 = 7;
  static readonly FRACTION: i32 = 8;
  /** The kinetic and collisional pressure over the bulk density. */
  static readonly AGITATION: i32 = 9;
  /** The square of the compaction speed. */
  static readonly COMPACTION: i32 = 10;
  static readonly WORK: i32 = 11;
  static readonly ROWS: i32 = 12;
}

/** The rows of the whole cloud, which the nodes' follow. */
export abstract class Cloud {
  static readonly FRACTION: i32 = 0;
  /** The frictional pressure over the bulk density. */
  static readonly FRICTION: i32 = 1;
  /** A pair's radial distribution is g = VOID + CONTACT d_a d_b/(d_a + d_b); alpha dg/d alpha has the two slopes. */
  static readonly VOID: i32 = 2;
  static readonly CONTACT: i32 = 3;
  static readonly VOID_SLOPE: i32 = 4;
  static readonly CONTACT_SLOPE: i32 = 5;
  /** g_0. */
  static readonly CROWDING: i32 = 6;
  /** Three rows. */
  static readonly WORK: i32 = 7;
  static readonly NODES: i32 = 10;
  static readonly ROWS: i32 = Cloud.NODES + MOST_NODES * Node.ROWS;
}


@inline export function nodeOf(cloud: Rows, node: i32): Rows {
  return cloud.after(Cloud.NODES + node * Node.ROWS);
}

/** From the masses. */
export function findDiameters(powder: DustyPowder, cloud: Rows): void {
  const largest = real(powder.largestDiameter);
  for (let a = 0; a < powder.nodes; a++) {
    const diameters = nodeOf(cloud, a).after(Node.DIAMETER);
    diameters.copy(1, nodeOf(cloud, a).after(Node.MASS));
    takeCubeRoots(diameters, cloud.after(Cloud.WORK));
    for (let at: usize = 0; at < ROW; at += STEP) diameters.set(0, at, largest * diameters.get(0, at));
  }
}

/** The masses and the volume fractions, from the weights and the sizes. */
export function weigh(powder: DustyPowder, cloud: Rows): void {
  const root = powder.root;
  cloud.fill(1, 0);
  for (let a = 0; a < powder.nodes; a++) {
    const node = nodeOf(cloud, a);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const n = node.from(at),
        mass = wholePower(n.get(Node.SIZE, 0), root),
        fraction = mass * n.get(Node.WEIGHT, 0);
      n.set(Node.MASS, 0, mass);
      n.set(Node.FRACTION, 0, fraction);
      cloud.add(Cloud.FRACTION, at, fraction);
    }
  }
}

export function loadCloud(flow: DustyFlow, offset: usize, cloud: Rows): void {
  const layout = flow.layout;
  for (let a = 0; a < flow.powder.nodes; a++) {
    const node = nodeOf(cloud, a);
    node.after(Node.WEIGHT).copy(1, flow.array(layout.weights + a, offset));
    node.after(Node.SIZE).copy(1, flow.array(layout.sizes + a, offset));
    node.after(Node.DIAMETER).copy(1, flow.array(layout.diameters + a, offset));
    node.after(Node.VELOCITY).copy(1, flow.velocity(0, a, offset));
    node.after(Node.VELOCITY + 1).copy(1, flow.velocity(1, a, offset));
    node.after(Node.VARIANCE).copy(1, flow.array(layout.variances + a, offset));
    node.after(Node.HEAT).copy(1, flow.array(layout.heats + a, offset));
  }
  weigh(flow.powder, cloud);
}

export function storeCloud(flow: DustyFlow, offset: usize, cloud: Rows): void {
  const layout = flow.layout;
  flow.array(layout.fraction, offset).copy(1, cloud);
  for (let a = 0; a < flow.powder.nodes; a++) {
    const node = nodeOf(cloud, a);
    flow.array(layout.weights + a, offset).copy(1, node.after(Node.WEIGHT));
    flow.array(layout.sizes + a, offset).copy(1, node.after(Node.SIZE));
    flow.array(layout.diameters + a, offset).copy(1, node.after(Node.DIAMETER));
    flow.velocity(0, a, offset).copy(1, node.after(Node.VELOCITY));
    flow.velocity(1, a, offset).copy(1, node.after(Node.VELOCITY + 1));
    flow.array(layout.variances + a, offset).copy(1, node.after(Node.VARIANCE));
    flow.array(layout.heats + a, offset).copy(1, node.after(Node.HEAT));
  }
}

/** All but the density and the energy. `gas` has been through `startGas`. */
export function loadGas(flow: DustyFlow, offset: usize, gas: Rows): void {
  const layout = flow.layout;
  gas.after(Gas.PRESSURE).copy(1, flow.array(layout.pressure, offset));
  gas.after(Gas.TEMPERATURE).copy(1, flow.array(layout.temperature, offset));
  gas.after(Gas.VELOCITY).copy(1, flow.velocity(0, -1, offset));
  gas.after(Gas.VELOCITY + 1).copy(1, flow.velocity(1, -1, offset));
  if (flow.gas.count > 1)
    gas.after(Gas.SPECIES).read(flow.gas.count, flow.array(layout.species, offset).start, flow.stride);
}

export function storeGas(flow: DustyFlow, offset: usize, gas: Rows): void {
  const layout = flow.layout;
  flow.array(layout.density, offset).copy(1, gas.after(Gas.DENSITY));
  flow.array(layout.soundSquared, offset).copy(1, gas.after(Gas.SOUND_SQUARED));
  flow.array(layout.pressure, offset).copy(1, gas.after(Gas.PRESSURE));
  flow.array(layout.temperature, offset).copy(1, gas.after(Gas.TEMPERATURE));
  flow.velocity(0, -1, offset).copy(1, gas.after(Gas.VELOCITY));
  flow.velocity(1, -1, offset).copy(1, gas.after(Gas.VELOCITY + 1));
  if (flow.gas.count > 1)
    gas.after(Gas.SPECIES).write(flow.gas.count, flow.array(layout.species, offset).start, flow.stride);
}

/** Adds w x^n, and w m^s times each carried quantity (eq. 10), with `amount` for the node's w: a weight, or its flux. */
export function addMoments(powder: DustyPowder, node: Rows, amount: Rows, moments: Rows): void {
  const count = powder.moments,
    n = powder.nodes,
    spacing = <usize>n * ROW;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const own = node.from(at),
      size = own.get(Node.SIZE, 0),
      mass = own.get(Node.MASS, 0);
    let term = amount.get(0, at),
      to = moments.from(at);
    for (let k = 0; k < count; k++, to = to.after(1), term *= size) to.add(0, 0, term);
    const u = own.get(Node.VELOCITY, 0),
      v = own.get(Node.VELOCITY + 1, 0),
      variance = own.get(Node.VARIANCE, 0),
      heat = own.get(Node.HEAT, 0);
    term = amount.get(0, at);
    for (let s = 0; s < n; s++, to = to.after(1), term *= mass) {
      to.add(0, 0, term * u);
      to.add(0, spacing, term * v);
      to.add(0, 2 * spacing, term * variance);
      to.add(0, 3 * spacing, term * heat);
    }
  }
}

/** Adds `term` m^s to n rows. */
@inline export function addPowers(n: i32, term: Real, mass: Real, rows: Rows): void {
  for (let s = 0; s < n; s++, term *= mass) rows.add(s, 0, term);
}

export function cloudMoments(powder: DustyPowder, cloud: Rows, rows: i32, moments: Rows): void {
  moments.fill(rows, 0);
  for (let a = 0; a < powder.nodes; a++) addMoments(powder, nodeOf(cloud, a), nodeOf(cloud, a), moments);
}

/** The mean of a row of the nodes, by mass. `cloud` starts at the lane in question. It is 0 without dust. */
@inline export function meanOf(n: i32, cloud: Rows, row: i32): Real {
  let sum = real(0);
  for (let a = 0; a < n; a++) sum += nodeOf(cloud, a).get(Node.FRACTION, 0) * nodeOf(cloud, a).get(row, 0);
  return only(cloud.get(Cloud.FRACTION, 0) > real(0), sum / cloud.get(Cloud.FRACTION, 0));
}

/** The kinetic and pseudo-thermal energy in a volume, over the material's density (eq. 162). */
@inline export function motionOf(n: i32, cloud: Rows): Real {
  let sum = real(0);
  for (let a = 0; a < n; a++) {
    const node = nodeOf(cloud, a),
      kinetic = squared(node.get(Node.VELOCITY, 0), node.get(Node.VELOCITY + 1, 0));
    sum += node.get(Node.FRACTION, 0) * (real(0.5) * kinetic + real(1.5) * node.get(Node.VARIANCE, 0));
  }
  return sum;
}
