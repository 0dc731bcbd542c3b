// Particles with traits of their own, which last from step to step and are saved.
import { Particle, WeightedTerm } from "../generated/solvers.js";
import type { CartesianMesh } from "../mesh/cartesian.js";
import type { Fields } from "../mesh/fields.js";
import type { Job, Tally } from "../runtime/runtime.js";
import { ParticleStore } from "./particle-store.js";

/** Each block of particles sums into records of its own, so there are few. */
const MOST_BLOCKS = 8;

/** The blocks for this many particles, each of which is to have `least`: a power of two, for even shares of the threads. */
export function blocksFor(count: number, least: number): number {
  let blocks = 1;
  while (blocks < MOST_BLOCKS && count >= 2 * blocks * least) blocks *= 2;
  return blocks;
}

export class TraitStore extends ParticleStore {
  private readonly traits: string[];
  private readonly removing: Job<"removeLeavers">;
  private readonly summing: Job<"sumWeighted">;

  /** `traits` is the kernels' enum of the further arrays. `name` tells the store from others in a checkpoint. */
  constructor(
    mesh: CartesianMesh,
    capacity: number,
    traits: { arrays: number },
    private readonly name: string,
  ) {
    super(mesh, capacity, traits.arrays);
    this.traits = Object.keys(traits).slice(0, traits.arrays);
    this.removing = mesh.runtime.job(
      "removeLeavers",
      { store: this.pointer },
      { items: 1, nanoseconds: 0, serial: true },
    );
    this.summing = mesh.runtime.job(
      "sumWeighted",
      { store: this.pointer, term: 0, first: 0, second: 0, firstCentre: 0, secondCentre: 0 },
      { items: 1, scratchRows: 2, nanoseconds: 0, serial: true },
    );
  }

  /** One of `Particle`'s arrays. Do not keep the view. */
  view(array: number): Float64Array {
    return this.array(array).subarray(0, this.count);
  }

  trait(trait: number): Float64Array {
    return this.view(Particle.arrays + trait);
  }

  /** Makes room for particles that a kernel then fills in. */
  extend(count: number): { first: number; firstId: number } {
    const { count: first, nextId: firstId } = this;
    this.truncate(first + count, firstId + count);
    return { first, firstId };
  }

  /** Removes the particles whose weight is negative, and returns the size of its sum. */
  removeLeavers(): number {
    return this.removing.run().highest;
  }

  get totalWeight(): number {
    return this.sum(WeightedTerm.value, Particle.weight).lowest;
  }

  /** The weighted mean of an array, or of its square root; 0 without particles. The traits follow `Particle`'s arrays. */
  mean(array: number, term: "value" | "root" = "value"): number {
    const { highest, lowest } = this.sum(WeightedTerm[term], array);
    return lowest && highest / lowest;
  }

  meanAndVariance(array: number): [mean: number, variance: number] {
    const mean = this.mean(array);
    return [mean, this.covariance(array, array, mean, mean)];
  }

  covariance(first: number, second: number, firstMean: number, secondMean: number): number {
    const { highest, lowest } = this.sum(WeightedTerm.product, first, second, firstMean, secondMean);
    return lowest && highest / lowest;
  }

  override save(): Fields {
    const traits = this.traits.map((trait, index) => [trait, this.trait(index).slice()] as const),
      all = [...Object.entries(super.save()), ...traits];
    return Object.fromEntries(all.map(([key, values]) => [`${this.name}_${key}`, values]));
  }

  override restore(arrays: Fields): void {
    const prefix = `${this.name}_`,
      own = Object.entries(arrays).filter(([key]) => key.startsWith(prefix));
    super.restore(Object.fromEntries(own.map(([key, values]) => [key.slice(prefix.length), values])));
    for (const [index, trait] of this.traits.entries()) this.trait(index).set(arrays[prefix + trait]!);
  }

  private sum(term: number, first: number, second = first, firstCentre = 0, secondCentre = 0): Readonly<Tally> {
    Object.assign(this.summing.parameters, { term, first, second, firstCentre, secondCentre });
    return this.summing.run();
  }
}
