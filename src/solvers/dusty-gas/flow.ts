// The primitive arrays on a mesh, as the kernels' `DustyFlow`.
import { DustyLedger } from "../../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { tilesAround } from "../../mesh/span.js";
import type { Block } from "../../runtime/heap.js";
import type { Runtime, SharedBlock } from "../../runtime/runtime.js";

import { Gases } from "./gases.js";
import { Powder } from "./powder.js";
import type { DustyConfig } from "./schema.js";

/** Layers of ghost cells: the fifth-order edge of the first one needs two more. */
export const LAYERS = 3;
/** Enough for every kernel but the stage. */
export const SCRATCH_ROWS = 400;

type Layout = SharedBlock<"DustyLayout">["values"];

/** The gas and the powder, and the arrays that they need. */
export class Materials {
  readonly gases: Gases;
  readonly powder: Powder;
  readonly layout: SharedBlock<"DustyLayout">;
  readonly primitiveCount: number;
  readonly conservedCount: number;

  constructor(runtime: Runtime, config: DustyConfig) {
    this.gases = new Gases(runtime, config.gas.species);
    this.powder = new Powder(runtime, config);
    const { nodes, moments } = this.powder,
      species = this.gases.species.length;
    const counts: Layout = {
      ...{ pressure: 1, temperature: 1, fraction: 1, species },
      ...{ weights: nodes, sizes: nodes, diameters: nodes, variances: nodes, heats: nodes },
      ...{ density: 1, soundSquared: 1, agitations: nodes, compactions: nodes, dilation: 1, volume: 1 },
    };
    let next = 2 * (nodes + 1);
    const places = Object.entries(counts).map(([name, count]) => [name, (next += count) - count]);
    this.layout = runtime.block("DustyLayout", Object.fromEntries(places) as Layout);
    this.primitiveCount = next;
    this.conservedCount = 3 + species + moments + 4 * nodes;
  }
}

export class Flow {
  readonly primitives: Arrays;
  /** The tiles of the real rows, which the kernels of a step run over. */
  readonly tiles: number;
  /** What each cell has booked in the step under way. */
  readonly ledger: Arrays;
  readonly pointer: number;

  constructor(
    readonly mesh: CartesianMesh,
    readonly materials: Materials,
  ) {
    const { runtime, dimensions } = mesh,
      { first, count } = tilesAround(mesh, 0);
    this.primitives = mesh.allocate(materials.primitiveCount);
    this.tiles = count;
    this.ledger = mesh.allocate(DustyLedger.entries);
    this.pointer = runtime.block("DustyFlow", {
      gas: materials.gases.pointer,
      powder: materials.powder.pointer,
      layout: materials.layout.pointer,
      dimensions,
      primitives: this.primitives.pointer,
      stride: mesh.stride,
      inside: mesh.inside.pointer,
      firstTile: first,
      ledger: this.ledger.pointer,
    }).pointer;
  }

  /** `index` counts the nodes or the species. */
  array(name: keyof Layout, index = 0): Block {
    return this.primitives.array(this.materials.layout.values[name] + index);
  }

  /** The gas's, unless a node is named. */
  velocity(axis: number, node = -1): Block {
    return this.primitives.array(axis * (this.materials.powder.nodes + 1) + node + 1);
  }
}
