// Particles on a Cartesian mesh, for every solver that has them: see assembly/particles.
import { Particle } from "../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../mesh/cartesian.js";
import type { Fields } from "../mesh/fields.js";
import { AXES } from "../mesh/grid.js";
import type { MomentSet } from "../moments/moment-set.js";
import type { Job, KernelParameters } from "../runtime/runtime.js";
import { TILE } from "../runtime/wasm.js";
import { ParticleArrays } from "./particle-arrays.js";

const NAMES = Object.keys(Particle).slice(0, Particle.arrays);

/** A mesh as the kernels' `Box`. */
export function boxOf({ runtime, grid, dimensions, spacing, steps, origin, stride }: CartesianMesh): number {
  const axes = runtime.doubles(
    grid.cells.flatMap((cells, axis) => [grid.min[axis]!, grid.max[axis]!, spacing[axis]!, cells, steps[axis]!]),
  );
  return runtime.block("Box", { dimensions, axes: axes.pointer, origin, length: steps.at(-1)!, stride }).pointer;
}

/** Room to sort a store's particles into the cells of a mesh, whose `Box` is given. */
export function sortingOf(store: ParticleStore, mesh: CartesianMesh, box: number): KernelParameters<"sortIntoCells"> {
  const integers = (count: number): number => mesh.runtime.allocate(Math.ceil(count / 2)).pointer;
  return {
    store: store.pointer,
    box,
    order: integers(store.capacity),
    cells: integers(store.capacity),
    starts: integers(mesh.tiles * TILE + 1),
  };
}

export class ParticleStore extends ParticleArrays {
  /** The kernels' `Box`. */
  readonly box: number;

  /** `extra` is the number of arrays that the solver adds. They must hold 0 between steps, and are not saved. */
  constructor(
    readonly mesh: CartesianMesh,
    capacity: number,
    extra: number,
  ) {
    super(mesh.runtime, capacity, NAMES, extra);
    this.box = boxOf(mesh);
  }

  /** Positions, velocities and weights, as users see them. */
  fields(components: number): Fields {
    const positions = AXES.slice(0, this.mesh.dimensions).map((axis, i) => [axis, this.read(Particle.x + i)] as const);
    const velocities = AXES.slice(0, components).map(
      (axis, i) => [`velocity_${axis}`, this.read(Particle.u + i)] as const,
    );
    return Object.fromEntries([...positions, ...velocities, ["weight", this.read(Particle.weight)]]);
  }

  describe(particle: number): string {
    return `a particle in ${this.mesh.describePoint(AXES.map((_, axis) => this.array(axis)[particle]!))}`;
  }
}

/** The velocity moments of the particles in each cell. */
export class CellMoments {
  readonly moments: Arrays;
  /** What a kernel that goes through the sorted cells needs. */
  readonly parameters: KernelParameters<"scatterMoments">;
  private readonly sort: Job<"sortIntoCells">;
  private readonly scatter: Job<"scatterMoments">;

  constructor(store: ParticleStore, set: MomentSet) {
    const { mesh } = store,
      { runtime } = mesh,
      sorting = sortingOf(store, mesh, store.box);
    this.moments = mesh.allocate(set.count);
    this.parameters = {
      ...sorting,
      count: set.count,
      recipe: runtime.integers(set.gaussianRecipe()).pointer,
      scale: 1 / mesh.cellVolume,
      moments: this.moments.pointer,
    };
    this.sort = runtime.job("sortIntoCells", sorting, { items: 1, nanoseconds: 0, serial: true });
    this.scatter = runtime.job("scatterMoments", this.parameters, {
      items: mesh.tiles,
      scratchRows: set.count,
      nanoseconds: (5 * store.capacity) / mesh.tiles,
    });
  }

  update(): void {
    this.sort.run();
    this.scatter.run();
  }
}
