// From the parcels to the nodes, and out of the mesh. Each kernel is one item, and takes the parcels in their order.
import { Parcel, closeGaps } from "../injection/parcels";
import { Tally } from "../lanes/tally";
import { Doubles, Rows } from "../lanes/tile";
import { Store } from "../particles/store";
import { NodeNote } from "./heun";
import { NodeLattice } from "./lattice";

export enum NodeDeposition {
  /** Each of the cell's four nodes gets the share of its volume that lies in the opposite ring: second order. */
  volume,
  /** Each gets a quarter. */
  cell,
  nearest,
}


@unmanaged
export class NodeDeposit {
  store: Store;
  notes: Doubles;
  lattice: NodeLattice;
  deposition: i32;
  isConservative: bool;
  /** Arrays over the nodes, for the two amounts in unit volume. */
  heat: Doubles;
  second: Doubles;
  /** Takes the sum of r^3 over the drops that leave the mesh. */
  lost: Doubles;
}


@inline function spread(nodes: Doubles, pitch: i32, amount: f64, along: f64, outward: f64): void {
  const outer = amount * outward,
    inner = amount - outer;
  nodes[0] += inner - inner * along;
  nodes[1] += inner * along;
  nodes[pitch] += outer - outer * along;
  nodes[pitch + 1] += outer * along;
}

/**
 * The volume of a node is the integral of its share, pi dx (y_above^2 - y_below^2)/2, and half of that at either end. So
 * an even cloud gives an even sink, on the axis too, where 2 pi y dy dx would vanish. But the differences conserve heat
 * in rings that end midway between the nodes, and that of the axis is half as large: of the heat that drops take there,
 * the gas would lose only half. The conservative form takes those rings, and leans the shares outward to match.
 */
export function depositOnNodes(p: NodeDeposit): void {
  const lattice = p.lattice,
    pitch = lattice.pitch,
    length = <i32>(p.store.stride / 8),
    heat = p.heat.after(lattice.origin),
    second = p.second.after(lattice.origin),
    bytes = <usize>(lattice.radialCells * pitch + lattice.axialCells + 1) * 8;
  memory.fill(changetype<usize>(heat), 0, bytes);
  memory.fill(changetype<usize>(second), 0, bytes);
  for (let i = 0, count = p.store.count; i < count; i++) {
    const note = p.notes.after(i),
      node = <i32>note[NodeNote.node * length],
      ring = <f64>(node / pitch);
    let along = note[NodeNote.axial * length],
      outward = note[NodeNote.radial * length];
    if (p.deposition == NodeDeposition.volume) {
      outward = (outward * (2 * ring + outward)) / (2 * ring + 1);
      if (p.isConservative) outward += (outward * (1 - outward) * (2 - outward)) / (2 * ring + 1);
    } else if (p.deposition == NodeDeposition.cell) {
      along = 0.5;
      outward = p.isConservative ? 0.5 + 0.25 / (2 * ring + 1) : 0.5;
    } else {
      along = nearest(along);
      outward = nearest(outward);
    }
    spread(heat.after(node), pitch, note[NodeNote.heat * length], along, outward);
    spread(second.after(node), pitch, note[NodeNote.second * length], along, outward);
  }

  const reach = p.isConservative ? 0.5 : 1.0,
    unit = (Math.PI * lattice.axialSpacing * lattice.radialSpacing * lattice.radialSpacing) / (2 * reach);
  for (let j = 0; j <= lattice.radialCells; j++) {
    const above = min(j + reach, lattice.radialCells),
      below = max(j - reach, 0),
      perVolume = 1 / (unit * (above * above - below * below));
    for (let i = 0; i <= lattice.axialCells; i++) {
      const scale = i == 0 || i == lattice.axialCells ? 2 * perVolume : perVolume;
      heat[j * pitch + i] *= scale;
      second[j * pitch + i] *= scale;
    }
  }
}

/** Takes out the parcels that have evaporated, which the tally counts as repairs, and those outside, which it counts. */
export function removeSpentParcels(p: NodeDeposit, _from: i32, _to: i32, _scratch: Rows, tally: Tally): void {
  const store = p.store,
    lattice = p.lattice,
    outlet = lattice.inlet + lattice.axialCells * lattice.axialSpacing,
    wall = lattice.radialCells * lattice.radialSpacing,
    weights = store.array(Parcel.weight);
  p.lost[0] = 0;
  for (let i = 0, count = store.count; i < count; i++) {
    const x = store.array(Parcel.x)[i],
      y = store.array(Parcel.y)[i],
      z = store.array(Parcel.z)[i],
      radius = store.array(Parcel.radius)[i];
    if (radius > 0 && lattice.inlet <= x && x <= outlet && y * y + z * z <= wall * wall) continue;
    if (radius > 0) tally.count += 1;
    else tally.repairs += 1;
    p.lost[0] += weights[i] * radius * radius * radius;
    weights[i] = 0;
  }
  closeGaps(store);
}
