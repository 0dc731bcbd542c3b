// Refines and coarsens a simplex mesh around a surface, and carries fields along: see assembly/simplex/bisection.ts.
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { type DualMesh, pointersOf } from "./dual.js";

/** The length of a foot that is not known. */
export const NO_FOOT = 1e100;

export interface Sizing {
  /** Cells are of this size at most within `zone` of the surface. Beyond it they may grow by `growth` times the distance. */
  finest: number;
  zone: number;
  growth: number;
}

export interface Carried {
  values: Block;
  /** The values that a node has. */
  count: number;
}

export class Adaptation {
  private readonly counts: Block;
  private readonly spreading: Job<"spreadFeet">;
  private readonly drafting: Job<"draftMesh">;
  private readonly adopting: Job<"adoptDraft">;
  private readonly handing: Job<"handToParents">;
  private readonly carrying: Job<"carryField">;

  /** `feet` has the way from each node to the surface, where that is known. */
  constructor(
    private readonly mesh: DualMesh,
    feet: Block,
    readonly sizing: Sizing,
  ) {
    const { runtime, base, lineage } = mesh,
      { nodes, cells } = mesh.room,
      search = mesh.carve(),
      { doubles, integers } = mesh.carve();
    this.counts = mesh.integers(2);
    const draft = {
      mesh: mesh.pointer,
      lineage,
      baseNodes: base.places.length / 3,
      baseCells: base.labels.length,
      mostNodes: mesh.mostNodes,
      mostCells: cells,
      ...sizing,
      ...pointersOf({
        baseCorners: runtime.integers(base.corners),
        baseLabels: runtime.integers(base.labels),
        oldFeet: feet,
        counts: this.counts,
        oldFirsts: integers(nodes),
        oldSiblings: integers(nodes),
        survivors: integers(nodes),
        places: doubles(3 * nodes),
        feet: doubles(3 * nodes),
        gaps: doubles(nodes),
        parents: integers(2 * nodes),
        firsts: integers(nodes),
        siblings: integers(nodes),
        latest: integers(nodes),
        origins: integers(nodes),
        corners: integers(4 * cells),
        labels: integers(cells),
        bulks: doubles(cells),
        checked: integers(cells),
        nexts: integers(cells),
      }),
    };
    const queues = pointersOf({ queue: search.integers(nodes), isQueued: search.integers(nodes) });
    this.spreading = mesh.serial(
      "spreadFeet",
      { mesh: mesh.pointer, feet: feet.pointer, unknown: NO_FOOT / 2, ...queues },
      1,
    );
    this.drafting = mesh.serial("draftMesh", draft, 2);
    this.adopting = mesh.serial("adoptDraft", draft);
    this.handing = mesh.serial("handToParents", { mesh: mesh.pointer, lineage, survivors: draft.survivors, values: 0 });
    const old = mesh.carve().doubles(8 * nodes).pointer;
    this.carrying = mesh.serial("carryField", { lineage, oldNodes: 0, nodes: 0, values: 0, count: 0, old });
  }

  /** Gives a foot to each node whose own is `NO_FOOT` long. */
  spreadFeet(): void {
    this.spreading.run();
  }

  /** Plans the new mesh, and tells whether it fits. Nothing has changed yet. */
  draft(finest = this.sizing.finest): boolean {
    this.drafting.parameters.finest = finest;
    return this.drafting.run().fault === Infinity;
  }

  /** Right after `draft`. `conserved` keeps its integral; the others keep their values at the nodes that stay. */
  adopt(conserved?: Block, others: Carried[] = []): void {
    const { mesh, carrying } = this,
      [nodes, cells] = this.counts.integers;
    if (conserved) {
      this.handing.parameters.values = conserved.pointer;
      this.handing.run();
    }
    this.adopting.run();
    for (const { values, count } of [...(conserved ? [{ values: conserved, count: 1 }] : []), ...others]) {
      Object.assign(carrying.parameters, { oldNodes: mesh.nodes, nodes, values: values.pointer, count });
      carrying.run();
    }
    mesh.rebuild(nodes!, cells!);
  }
}
