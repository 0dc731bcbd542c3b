// Particles on a Cartesian mesh, for every solver that has them: see assembly/particles.
import { Particle } from "../generated/solvers.js";
import type { Arrays, CartesianMesh } from "../mesh/cartesian.js";
import type { Fields } from "../mesh/fields.js";
import { AXES } from "../mesh/grid.js";
import type { MomentSet } from "../moments/moment-set.js";
import type { Block } from "../runtime/heap.js";
import type { Job, KernelParameters } from "../runtime/runtime.js";
import { TILE } from "../runtime/wasm.js";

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

export class ParticleStore {
  /** The kernels' `Store` and `Box`. */
  readonly pointer: number;
  readonly box: number;
  /** Values from one array to the next. */
  readonly length: number;
  private readonly data: Block;
  private readonly counters: Block;

  /** `extra` is the number of arrays that the solver adds. They must hold 0 between steps, and are not saved. */
  constructor(
    readonly mesh: CartesianMesh,
    readonly capacity: number,
    private readonly extra: number,
  ) {
    const { runtime } = mesh,
      arrays = Particle.arrays + extra;
    this.length = (Math.ceil(capacity / TILE) + 1 + (Math.ceil(capacity / TILE) % 2)) * TILE;
    this.data = runtime.allocate(arrays * this.length);
    this.counters = runtime.allocate(2);
    this.pointer = runtime.block("Store", {
      data: this.data.pointer,
      stride: 8 * this.length,
      arrays,
      capacity,
      counters: this.counters.pointer,
    }).pointer;
    this.box = boxOf(mesh);
  }

  get count(): number {
    return this.counters.values[0]!;
  }

  get tiles(): number {
    return Math.ceil(this.count / TILE);
  }

  get nextId(): number {
    return this.counters.values[1]!;
  }

  /** Forgets the particles from `count` on. */
  truncate(count: number, nextId: number): void {
    for (let array = 0; array < Particle.arrays + this.extra; array++)
      this.data.values.fill(0, array * this.length + count, array * this.length + this.count);
    this.counters.values.set([count, nextId]);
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
    return `a particle in ${this.mesh.describePoint(AXES.map((_, axis) => this.data.values[axis * this.length + particle]!))}`;
  }

  save(): Fields {
    return {
      ...Object.fromEntries(NAMES.map((name, array) => [`particle_${name}`, this.read(array)])),
      next_id: Float64Array.of(this.nextId),
    };
  }

  restore(arrays: Fields): void {
    this.truncate(0, 0);
    for (const [array, name] of NAMES.entries()) this.data.values.set(arrays[`particle_${name}`]!, array * this.length);
    this.counters.values.set([arrays.particle_id!.length, arrays.next_id![0]!]);
  }

  private read(array: number): Float64Array {
    return this.data.values.slice(array * this.length, array * this.length + this.count);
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
