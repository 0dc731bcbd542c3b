// What is read from a state of the level set: its moments, and its branches.
import type { Arrays } from "../../../mesh/cartesian.js";
import type { Quantity } from "../../../mesh/fields.js";
import { AXES } from "../../../mesh/grid.js";
import { power } from "../../../moments/binomial.js";
import { type Exponents, MomentSet } from "../../../moments/moment-set.js";
import type { Job } from "../../../runtime/runtime.js";
import type { PhaseSpace } from "../../phase-space.js";

/** All the moments up to an order. */
export function momentsUpTo(order: number, components: number): MomentSet {
  if (components === 1) return MomentSet.univariate(order + 1);
  return new MomentSet(
    Array.from({ length: order + 1 }, (_, sum) => Array.from({ length: sum + 1 }, (_, j) => [sum - j, j])).flat(),
  );
}

/** Moments of the particles on some of the nodes; by default, the density on all. */
export class NodeSums {
  readonly moments: Arrays;
  private readonly job: Job<"levelSetMoments">;

  /** `set` is the kernels' `LevelSet`. */
  constructor(
    space: PhaseSpace,
    set: number,
    exponents: readonly Exponents[] = [[]],
    nodes = [...space.nodes.velocities.keys()],
  ) {
    const { runtime } = space.mesh,
      count = exponents.length;
    const monomials = nodes.flatMap((node) =>
      exponents.map((powers) =>
        powers.reduce((product, k, axis) => product * power(space.nodes.velocities[node]![axis]!, k), 1),
      ),
    );
    this.moments = space.mesh.allocate(count);
    this.job = runtime.job(
      "levelSetMoments",
      {
        set,
        state: 0,
        nodes: runtime.integers(nodes).pointer,
        nodeCount: nodes.length,
        monomials: runtime.doubles(monomials).pointer,
        count,
        moments: this.moments.pointer,
      },
      { items: space.tiles, scratchRows: 1 + count, nanoseconds: 40 * nodes.length },
    );
  }

  of(state: number): Arrays {
    this.job.parameters.state = state;
    this.job.run();
    return this.moments;
  }
}

/** The nodes on the rim of a lattice. */
export function edgeNodes({ nodes: { velocities, counts } }: PhaseSpace): number[] {
  const indices = (node: number): number[] => [node % counts[0]!, Math.floor(node / counts[0]!)];
  return [...velocities.keys()].filter((node) =>
    counts.some((count, axis) => indices(node)[axis]! % (count - 1) === 0),
  );
}

export class Branches {
  /** In the order of the results. */
  readonly quantities: Quantity[];
  private readonly results: Arrays;
  private readonly job: Job<"findBranches">;

  constructor(space: PhaseSpace, search: { set: number; state: number; listed: number; negligible: number }) {
    const axes = AXES.slice(0, space.block.values.components);
    const nodes = Array.from({ length: search.listed }, (_, rank) => [
      { name: `node_${rank + 1}_weight`, unit: "", featured: false },
      ...axes.map((axis) => ({ name: `node_${rank + 1}_velocity_${axis}`, unit: "m/s", featured: false })),
    ]);
    this.quantities = [{ name: "branches", unit: "", featured: true }, ...nodes.flat()];
    this.results = space.mesh.allocate(this.quantities.length);
    this.job = space.mesh.runtime.job(
      "findBranches",
      { ...search, results: this.results.pointer },
      { items: space.tiles, scratchRows: Math.ceil(1.5 * space.count), nanoseconds: 100 * space.count },
    );
  }

  find(): Arrays {
    this.job.run();
    return this.results;
  }
}
