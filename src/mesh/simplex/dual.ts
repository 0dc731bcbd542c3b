// A simplex mesh in the kernels' memory, with room to grow: see assembly/simplex.
import type { Block } from "../../runtime/heap.js";
import type { Job, KernelName, KernelParameters, Runtime, SharedBlock, Tally } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import type { Fields } from "../fields.js";
import { describePlace } from "../unstructured/geometry.js";
import { type BaseMesh, sideOf } from "./base.js";

/** The cells that a node may have, with half of the boundary's faces. Bisection gives 2 and at most 6. */
const CELLS_PER_NODE = { 2: 2.05, 3: 6.2 };

export type NodeKernel<Name extends KernelName> = (changes?: Partial<KernelParameters<Name>>) => Readonly<Tally>;

/** Hands out parts of the work space, from its start. */
export interface Carver {
  doubles(count: number): Block;
  integers(count: number): Block;
}

export class DualMesh {
  readonly dimensions: 2 | 3;
  /** What there is room for. `nodes` is whole tiles, and one more. */
  readonly room: { nodes: number; cells: number; pairs: number };
  readonly pointer: number;
  /** The kernels' `Lineage`. */
  readonly lineage: number;
  readonly arrays;
  /** It goes up whenever the mesh changes. */
  version = 0;
  pairs = 0;
  /** The nodes whose cells are so poor that their pairs had to be stiffened. */
  stiffened = 0;
  private readonly block: SharedBlock<"SimplexMesh">;
  private readonly workspace: Block;
  private readonly building: Job<"buildDual">;
  private readonly weighing: NodeKernel<"weighLinks">;
  private readonly stiffening: NodeKernel<"measureExcesses" | "stiffenPairs">[];
  private readonly skewing: Job<"measureSkewness">;

  /** With `mostNodes`, the mesh may be refined to so many. */
  constructor(
    readonly runtime: Runtime,
    readonly base: BaseMesh,
    readonly mostNodes = base.places.length / 3,
  ) {
    const { dimensions, labels, min, periods } = base;
    let faces = 0;
    for (const label of labels) if (label) for (let k = 0; k < 4; k++) faces += Number(sideOf(label, k) > 0);
    const grown = mostNodes > base.places.length / 3 ? CELLS_PER_NODE[dimensions] * mostNodes : 0,
      nodes = (Math.ceil(mostNodes / TILE) + 1) * TILE,
      cells = Math.ceil(Math.max(grown, labels.length + faces / 2)),
      // Euler's formula; a hole or a handle takes more than three faces.
      pairs = nodes + cells + Math.ceil(faces / 3);
    this.dimensions = dimensions;
    this.room = { nodes, cells, pairs };

    const { doubles, integers } = this;
    const own = {
      box: runtime.doubles([min[0]!, min[1]!, min[2] ?? 0, ...periods]),
      places: doubles(3 * nodes),
      corners: integers(4 * cells),
      labels: integers(cells),
      aroundStarts: integers(nodes),
      around: integers((dimensions + 1) * cells),
      linkStarts: integers(nodes),
      linkMiddles: integers(nodes),
      neighbours: integers(2 * pairs),
      linkPairs: integers(2 * pairs),
      weights: doubles(6 * pairs),
      pairStarts: integers(nodes),
      ends: integers(pairs),
      pairs: doubles(8 * pairs),
      volumes: doubles(nodes),
    };
    const family = {
      parents: integers(2 * nodes),
      births: integers(nodes),
      origins: integers(nodes),
      gaps: doubles(nodes),
    };
    this.arrays = { ...own, ...family };
    this.block = runtime.block("SimplexMesh", {
      dimensions,
      nodes: 0,
      cells: 0,
      wraps: periods.some(Boolean),
      ...pointersOf(own),
    });
    this.pointer = this.block.pointer;
    this.lineage = runtime.block("Lineage", pointersOf(family)).pointer;
    this.workspace = doubles(4 * pairs + 26 * nodes + 64 * TILE);

    const work = this.carve(),
      mesh = this.pointer;
    this.building = this.serial(
      "buildDual",
      { mesh, marks: work.integers(nodes).pointer, cursors: work.integers(nodes).pointer },
      2,
    );
    this.weighing = this.overNodes("weighLinks", { mesh }, 100, 2);
    const excesses = work.doubles(nodes).pointer;
    this.stiffening = (["measureExcesses", "stiffenPairs"] as const).map((name) =>
      this.overNodes(name, { mesh, excesses }, 50, 1),
    );
    this.skewing = runtime.job("measureSkewness", { mesh }, { items: cells, scratchRows: 2, nanoseconds: 30 });
  }

  get nodes(): number {
    return this.block.values.nodes;
  }

  get cells(): number {
    return this.block.values.cells;
  }

  readonly doubles = (count: number): Block => this.runtime.allocate(count);
  readonly integers = (count: number): Block => this.runtime.allocate(Math.ceil(count / 2));

  /** All who carve the work space share it, so nothing in it outlasts the task that put it there. */
  carve(): Carver {
    let used = 0;
    const doubles = (count: number): Block => {
      const part = this.workspace.part(used, Math.ceil(count));
      used += Math.ceil(count / TILE) * TILE;
      if (used > this.workspace.length) throw new Error("The mesh's work space is too small.");
      return part;
    };
    return { doubles, integers: (count) => doubles(count / 2) };
  }

  /** A kernel that runs over the nodes that the mesh has at the time. `nanoseconds` is a tetrahedral node's cost. */
  overNodes<Name extends KernelName>(
    name: Name,
    parameters: KernelParameters<Name>,
    nanoseconds: number,
    scratchRows = 0,
  ): NodeKernel<Name> {
    const work = {
        items: this.mostNodes,
        scratchRows,
        nanoseconds: this.dimensions === 3 ? nanoseconds : nanoseconds / 2.5,
      },
      job = this.runtime.job(name, parameters, work);
    return (changes) => {
      Object.assign(parameters, changes);
      job.items = this.nodes;
      return job.run();
    };
  }

  serial<Name extends KernelName>(name: Name, parameters: KernelParameters<Name>, scratchRows = 0): Job<Name> {
    return this.runtime.job(name, parameters, { items: 1, nanoseconds: 0, scratchRows, serial: true });
  }

  /** Becomes the base mesh. */
  start(): void {
    const { places, corners, labels } = this.base,
      births = new Int32Array(places.length / 3).map((_, node) => node);
    this.load(
      places,
      corners,
      labels,
      new Int32Array(2 * births.length).map((_, at) => -1 - (at >> 1)),
      births,
    );
  }

  /** After the kernels have written new places and cells. */
  rebuild(nodes: number, cells: number): void {
    Object.assign(this.block.values, { nodes, cells });
    this.block.write();
    this.building.run();
    this.weighing();
    for (const part of this.stiffening) this.stiffened = part().count;
    this.pairs = this.arrays.pairStarts.integers[nodes]!;
    this.version++;
  }

  /** That of the worst cell: 0 is regular, and 1 flat. */
  skewness(): number {
    this.skewing.items = this.cells;
    return this.skewing.run().highest;
  }

  describe(node: number): string {
    return describePlace(this.arrays.places.values.subarray(3 * node, 3 * node + this.dimensions));
  }

  save(): Fields {
    const { places, corners, labels, parents, births } = this.arrays,
      copy = ({ integers }: Block, count: number): Float64Array => new Float64Array(integers.subarray(0, count));
    return {
      mesh_places: places.values.slice(0, 3 * this.nodes),
      mesh_corners: copy(corners, 4 * this.cells),
      mesh_labels: copy(labels, this.cells),
      mesh_parents: copy(parents, 2 * this.nodes),
      mesh_births: copy(births, this.nodes),
    };
  }

  /** Tells whether there was room. */
  restore({ mesh_places, mesh_corners, mesh_labels, mesh_parents, mesh_births }: Fields): boolean {
    const fits = mesh_births!.length <= this.mostNodes && mesh_labels!.length <= this.room.cells;
    if (fits) this.load(mesh_places!, mesh_corners!, mesh_labels!, mesh_parents!, mesh_births!);
    return fits;
  }

  private load(...[places, corners, labels, parents, births]: ArrayLike<number>[]): void {
    const { arrays } = this;
    arrays.places.values.set(places!);
    arrays.corners.integers.set(corners!);
    arrays.labels.integers.set(labels!);
    arrays.parents.integers.set(parents!);
    arrays.births.integers.set(births!);
    this.rebuild(births!.length, labels!.length);
  }
}

export function pointersOf<Name extends string>(blocks: Record<Name, Block>): Record<Name, number> {
  return Object.fromEntries(Object.entries<Block>(blocks).map(([name, { pointer }]) => [name, pointer])) as Record<
    Name,
    number
  >;
}

/** A function whose result is kept until `stamp` changes. */
export function keptWhile<T>(stamp: () => unknown, make: () => T): () => T {
  let kept: { stamp: unknown; value: T } | undefined;
  return () => {
    if (!kept || kept.stamp !== stamp()) kept = { stamp: stamp(), value: make() };
    return kept.value;
  };
}
