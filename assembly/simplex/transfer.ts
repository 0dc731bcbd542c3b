// What goes with an adaptation: the distances that steer it, and the fields' way to the new mesh.
import { Doubles, Integers, Rows } from "../lanes/tile";
import { Lineage } from "./bisection";
import { SimplexMesh, Triples } from "./mesh";

/** A foot is taken over only if it is nearer by this much, in squares, so that the search settles soon. */
const GAIN = 0.98;


@unmanaged
export class FeetSpread {
  mesh: SimplexMesh;
  /** From each node to the nearest point of a surface. Those that are not known are longer than `unknown`. */
  feet: Triples;
  unknown: f64;
  /** Work: one a node each. */
  queue: Integers;
  isQueued: Integers;
}

/** Each node takes the nearest of its neighbours' feet, until none gains. Serial; scratch: one row. */
export function spreadFeet(p: FeetSpread, _from: i32, _to: i32, scratch: Rows): void {
  const mesh = p.mesh,
    feet = p.feet,
    nodes = mesh.nodes,
    offered = changetype<Triples>(scratch).at(0);
  let waiting = 0;
  for (let node = 0; node < nodes; node++) {
    p.isQueued[node] = <i32>(feet.at(node).square < p.unknown * p.unknown);
    if (p.isQueued[node]) p.queue[waiting++] = node;
  }
  for (let head = 0; waiting > 0; head = head + 1 < nodes ? head + 1 : 0, waiting--) {
    const node = p.queue[head],
      middle = mesh.linkMiddles[node];
    for (let link = mesh.linkStarts[node], end = mesh.linkStarts[node + 1]; link < end; link++) {
      const other = mesh.neighbours[link];
      offered.copy(feet.at(node));
      offered.addScaled(link < middle ? 1 : -1, mesh.pairs.at(mesh.linkPairs[link]).span);
      if (!(offered.square < GAIN * feet.at(other).square)) continue;
      feet.at(other).copy(offered);
      if (p.isQueued[other]) continue;
      p.isQueued[other] = 1;
      p.queue[(head + waiting++) % nodes] = other;
    }
    p.isQueued[node] = 0;
  }
}


@unmanaged
export class Handover {
  mesh: SimplexMesh;
  lineage: Lineage;
  /** Of the draft: negative for the nodes that go. */
  survivors: Integers;
  values: Doubles;
}

/**
 * Before coarsening: each node that goes leaves half of its content and of its volume to each parent, the youngest first.
 * That is the transpose of interpolation, so the integral stays, and no new extreme appears. It spoils the volumes. Serial.
 */
export function handToParents(p: Handover): void {
  const values = p.values,
    volumes = p.mesh.volumes;
  for (let birth = p.mesh.nodes - 1; birth >= 0; birth--) {
    const node = p.lineage.births[birth];
    if (p.survivors[node] >= 0) continue;
    for (let k = 0, half = volumes[node] / 2; k < 2; k++) {
      const parent = p.lineage.parents[2 * node + k];
      volumes[parent] += half;
      values[parent] += ((values[node] - values[parent]) * half) / volumes[parent];
    }
  }
}


@unmanaged
export class FieldCarry {
  lineage: Lineage;
  oldNodes: i32;
  nodes: i32;
  values: Doubles;
  /** The values that a node has. */
  count: i32;
  /** Work. */
  old: Doubles;
}

/** A node that stays keeps its values, and a new one takes the mean of its parents', which keeps the integral. Serial. */
export function carryField(p: FieldCarry): void {
  const values = p.values,
    count = p.count,
    lineage = p.lineage;
  memory.copy(changetype<usize>(p.old), changetype<usize>(values), <usize>(p.oldNodes * count) * 8);
  for (let birth = 0; birth < p.nodes; birth++) {
    const node = lineage.births[birth],
      origin = lineage.origins[node],
      a = lineage.parents[2 * node],
      b = lineage.parents[2 * node + 1];
    for (let k = 0; k < count; k++)
      values[count * node + k] =
        origin >= 0 ? p.old[count * origin + k] : (values[count * a + k] + values[count * b + k]) / 2;
  }
}
