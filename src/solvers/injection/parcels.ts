// The particle store as the sprays use it: see assembly/injection/parcels.ts.
import { Parcel } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import type { Runtime } from "../../runtime/runtime.js";
import { TILE } from "../../runtime/wasm.js";
import { brief } from "../../runtime/words.js";
import { ParticleArrays } from "../particle-arrays.js";

export class Parcels extends ParticleArrays {
  /** `areAlike` if all parcels must have one weight. */
  constructor(
    runtime: Runtime,
    capacity: number,
    readonly areAlike = false,
  ) {
    super(runtime, capacity, Object.keys(Parcel).slice(0, Parcel.delay), 1);
  }

  /** Appends copies of a parcel, whose `values` are by `Parcel`. Those that are missing are 0. */
  add(values: readonly number[], copies: number): void {
    const { count, nextId } = this;
    for (let index = 0; index < Parcel.arrays; index++)
      this.array(index).fill(values[index] ?? 0, count, count + copies);
    const ids = this.array(Parcel.id);
    for (let k = 0; k < copies; k++) ids[count + k] = nextId + k;
    this.recount(count + copies, nextId + copies);
  }

  /** Makes the rest of the last tile weightless: after `exchange` it may hold old parcels. */
  padTile(): void {
    this.array(Parcel.weight).fill(0, this.count, this.tiles * TILE);
  }

  /** The sum of r^3, banks included, over the drops of the parcels from `first` on. */
  cubesFrom(first: number): number {
    const { count } = this,
      weights = this.array(Parcel.weight),
      radii = this.array(Parcel.radius),
      banks = this.array(Parcel.bank);
    let sum = 0;
    for (let i = first; i < count; i++) sum += weights[i]! * (radii[i]! * radii[i]! * radii[i]! + banks[i]!);
    return sum;
  }

  /** Views, which the next step spoils. */
  sized(): { radii: Float64Array; weights: Float64Array } {
    const { count } = this;
    return {
      radii: this.array(Parcel.radius).subarray(0, count),
      weights: this.array(Parcel.weight).subarray(0, count),
    };
  }

  /** As users see them. */
  fields(): Fields {
    return {
      ...{ x: this.read(Parcel.x), y: this.read(Parcel.y), z: this.read(Parcel.z) },
      ...{ velocity_x: this.read(Parcel.u), velocity_y: this.read(Parcel.v), velocity_z: this.read(Parcel.w) },
      diameter: this.read(Parcel.radius).map((radius) => 2 * radius),
      weight: this.read(Parcel.weight),
      id: this.read(Parcel.id),
    };
  }

  placeOf(parcel: number): string {
    return `(${[Parcel.x, Parcel.y, Parcel.z].map((axis) => brief(this.array(axis)[parcel]!, 4)).join(", ")})`;
  }
}
