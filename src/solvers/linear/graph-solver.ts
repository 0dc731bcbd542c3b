// Conjugate gradients for systems on the links of a simplex mesh, with a cycle of aggregation multigrid: see assembly/linear/graph.ts.
import { type DualMesh, type NodeKernel, pointersOf } from "../../mesh/simplex/dual.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, SharedBlock } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { ConjugateGradient } from "./conjugate-gradient.js";
import { Vectors } from "./vectors.js";

/** `GRAPH_BLOCK` in the kernels. */
const BLOCK = 2048;
const MOST_ITERATIONS = 500;

export class GraphSolver {
  /** Others write its coefficients and shifts, and `right`. `solve` improves `unknown`, and spoils `right`. */
  readonly level: number;
  readonly right: Block;
  readonly unknown: Block;
  private scales: Block;
  private readonly vectors: Vectors;
  private readonly iteration: ConjugateGradient;
  private readonly block: SharedBlock<"GraphLevel">;
  private readonly result: Block;
  private readonly multiplying: NodeKernel<"multiplyGraph">;
  private readonly weighing: Job<"copyPairWeights">;
  private readonly grouping: Job<"groupGraph">;
  private readonly preparing: Job<"prepareGraph">;
  private readonly sweeps: Job<"sweepGraphUp" | "findGraphResidual" | "sweepGraphDown">[];

  constructor(private readonly mesh: DualMesh) {
    const { runtime, doubles, integers } = mesh,
      { nodes, pairs } = mesh.room,
      { linkStarts: starts, linkMiddles: middles, neighbours, volumes } = mesh.arrays;
    const vectors = (this.vectors = new Vectors(runtime, nodes / TILE)),
      coefficients = doubles(2 * pairs),
      room = doubles(14 * nodes + 1024),
      work = mesh.carve();
    [this.right, this.unknown, this.result, this.scales] = [doubles(nodes), doubles(nodes), doubles(nodes), volumes];
    this.block = runtime.block("GraphLevel", {
      count: 0,
      coarser: 0,
      earlier: 0,
      ...pointersOf({ starts, middles, neighbours, coefficients, right: this.right, result: this.result }),
      ...pointersOf({
        shifts: doubles(nodes),
        inverses: doubles(nodes),
        guess: doubles(nodes),
        residual: doubles(nodes),
      }),
      ...pointersOf({ groups: integers(nodes), targets: integers(2 * pairs) }),
    });
    const level = (this.level = this.block.pointer),
      own = { level, isMultilevel: true, values: 0, product: 0 },
      lists = pointersOf({ firsts: work.integers(nodes), nexts: work.integers(nodes), marks: work.integers(nodes) });
    this.weighing = runtime.job(
      "copyPairWeights",
      { mesh: mesh.pointer, coefficients: coefficients.pointer },
      { items: 2 * pairs, nanoseconds: 1 },
    );
    this.grouping = mesh.serial("groupGraph", {
      level,
      free: room.pointer,
      end: room.pointer + 8 * room.length,
      ...lists,
    });
    this.preparing = mesh.serial("prepareGraph", own);
    this.multiplying = mesh.overNodes("multiplyGraph", own, 15);
    this.sweeps = (["sweepGraphUp", "findGraphResidual", "sweepGraphDown"] as const).map((name) =>
      runtime.job(name, own, { items: Math.floor(nodes / BLOCK), nanoseconds: 10 * BLOCK }),
    );
    const measuring = mesh.overNodes("measureOnGraph", own, 2),
      correcting = mesh.serial("correctGraph", own),
      [up, residual, down] = this.sweeps;
    const system = {
      multiply: (x: Block, product: Block) => void this.multiplying({ values: x.pointer, product: product.pointer }),
      measure: ({ pointer }: Block) => measuring({ values: pointer, product: this.scales.pointer }).highest,
      precondition: () => {
        for (const job of own.isMultilevel ? [up, residual, correcting, down] : [up, down]) job!.run();
        return this.result;
      },
    };
    this.iteration = new ConjugateGradient(vectors, system, MOST_ITERATIONS);
  }

  /** Of the last solve. */
  get iterations(): number {
    return this.iteration.iterations;
  }

  get residual(): number {
    return this.iteration.residual;
  }

  /** After the mesh has changed. The groups follow its geometry alone, so they serve wherever the surface moves. */
  regroup(): void {
    const { nodes, pairs } = this.mesh;
    this.block.values.count = nodes;
    this.block.write();
    this.vectors.resize(Math.ceil(nodes / TILE));
    for (const sweep of this.sweeps) sweep.items = Math.ceil(nodes / BLOCK);
    for (const { values } of [this.right, this.unknown, this.result]) values.fill(0, 0, nodes + TILE);
    this.weighing.items = 2 * pairs;
    this.weighing.run();
    this.grouping.run();
  }

  /** After the coefficients have changed. A system with a heavy diagonal needs no coarser levels. */
  prepare(isMultilevel: boolean): void {
    this.preparing.parameters.isMultilevel = isMultilevel;
    this.preparing.run();
  }

  /** Scales `unknown` to fit `right` best. */
  rescale(): void {
    const { vectors, unknown, result } = this;
    this.multiplying({ values: unknown.pointer, product: result.pointer });
    const energy = vectors.dot(unknown, result);
    vectors.add(unknown, energy > 0 ? vectors.dot(unknown, this.right) / energy : 0, unknown, 0, unknown);
  }

  /** Tells whether each residual, over its entry of `scales`, has come below the tolerance. */
  solve(tolerance: number, scales = this.mesh.arrays.volumes): boolean {
    this.scales = scales;
    return this.iteration.solve(this.unknown, this.right, tolerance);
  }
}
