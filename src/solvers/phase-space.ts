// A Cartesian mesh times a set of velocity nodes, for every solver that keeps fields there: see assembly/phase-space.
import type { Arrays, CartesianMesh } from "../mesh/cartesian.js";
import { tilesAround } from "../mesh/span.js";
import type { Job, KernelParameters, SharedBlock } from "../runtime/runtime.js";

/** The most tiles in a strip, as in assembly/phase-space/stage.ts. */
const STRIP = 32;

/** Evenly spaced values of one component of the velocity. */
export interface VelocityAxis {
  middle: number;
  step: number;
  count: number;
}

/** A lattice, x fastest; or, for free flight only, any list, which has the one count. */
export interface VelocityNodes {
  /** The one or two components of each node. */
  velocities: number[][];
  counts: number[];
  steps: number[];
}

export function velocityAt({ middle, step, count }: VelocityAxis, index: number): number {
  return middle + (index - (count - 1) / 2) * step;
}

export function latticeOf(axes: VelocityAxis[]): VelocityNodes {
  const [along, across] = axes.map((axis) => Array.from({ length: axis.count }, (_, index) => velocityAt(axis, index)));
  return {
    velocities: across ? across.flatMap((v) => along!.map((u) => [u, v])) : along!.map((u) => [u]),
    counts: axes.map(({ count }) => count),
    steps: axes.map(({ step }) => step),
  };
}

/** A sparse matrix over the nodes: for each, the nodes that it takes from and their factors. */
export type NodeMap = [source: number, factor: number][][];

/** The kernels that take a `PhaseStage`. */
type StageKernel = "transportPhase" | "advectLevelSet";

export class PhaseSpace {
  /** The kernels' `PhaseSpace`. It starts without forces. */
  readonly block: SharedBlock<"PhaseSpace">;
  readonly count: number;
  /** Those that hold real cells. */
  readonly tiles: number;
  /** The most cells that a node crosses in unit time, summed over the axes. */
  readonly crossing: number;
  private readonly bound: Job<"boundAcceleration">;

  constructor(
    readonly mesh: CartesianMesh,
    readonly nodes: VelocityNodes,
  ) {
    const { runtime, dimensions, spacing, steps } = mesh,
      { velocities, counts } = nodes,
      { first: firstTile, count: tiles } = tilesAround(mesh, 0);
    this.count = velocities.length;
    this.tiles = tiles;
    this.crossing = velocities.reduce(
      (most, velocity) =>
        Math.max(
          most,
          spacing.reduce((sum, size, axis) => sum + Math.abs(velocity[axis]!) / size, 0),
        ),
      0,
    );
    this.block = runtime.block("PhaseSpace", {
      dimensions,
      inverseX: 1 / spacing[0]!,
      inverseY: 1 / (spacing[1] ?? 1),
      pitch: 8 * steps[1]!,
      stride: mesh.stride,
      inside: mesh.inside.pointer,
      firstTile,
      tiles: this.tiles,
      components: velocities[0]!.length,
      countX: counts[0]!,
      countY: counts[1] ?? 1,
      stepX: nodes.steps[0]!,
      stepY: nodes.steps.at(-1)!,
      velocities: runtime.doubles(velocities.flatMap(([u, v = 0]) => [u!, v])).pointer,
      forces: 0,
      fraction: 0,
      isUniform: false,
    });
    this.bound = runtime.job(
      "boundAcceleration",
      { space: this.block.pointer },
      { items: this.tiles, scratchRows: 2, nanoseconds: 100 },
    );
  }

  /** Several fields, one after the other. */
  allocate(fields: number): Arrays {
    return this.mesh.allocate(fields * this.count);
  }

  /** Bytes from one field to the next. */
  get fieldBytes(): number {
    return this.count * this.mesh.stride;
  }

  /** Set the stage's arrays and shares before each run. */
  stage(kernel: StageKernel, isClosed = false): Job<StageKernel> {
    const strips = Math.ceil(this.tiles / STRIP);
    return this.mesh.runtime.job(
      kernel,
      { space: this.block.pointer, source: 0, base: 0, target: 0, baseShare: 0, sourceShare: 0, dt: 0, isClosed },
      { items: strips * this.count, scratchRows: 3 * STRIP, nanoseconds: (40 * this.tiles) / strips },
    );
  }

  /** The most steps of velocity that anything crosses in unit time, and the first cell where that is not finite. */
  acceleration(): { crossing: number; fault: number } {
    if (!this.block.values.forces) return { crossing: 0, fault: Infinity };
    const { highest, fault } = this.bound.run();
    return { crossing: highest, fault };
  }

  /** Prepares to overwrite the ghost cells by which a field enters through a side, the kernels' `PhaseSide`. */
  feed(
    side: number,
    rebound: NodeMap,
    own: Pick<KernelParameters<"feedPhaseSide">, "held" | "isAmount">,
  ): Job<"feedPhaseSide"> {
    const { runtime, grid, dimensions } = this.mesh,
      entries = rebound.flat(),
      starts = [0];
    for (const row of rebound) starts.push(starts.at(-1)! + row.length);
    return runtime.job(
      "feedPhaseSide",
      {
        side,
        field: 0,
        starts: runtime.integers(starts).pointer,
        sources: runtime.integers(entries.map(([source]) => source)).pointer,
        factors: runtime.doubles(entries.map(([, factor]) => factor)).pointer,
        ...own,
      },
      { items: this.count, nanoseconds: dimensions > 1 ? 5 * grid.cells[0]! : 5 },
    );
  }
}
