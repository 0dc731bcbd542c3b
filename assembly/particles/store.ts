// The particle store: one array a quantity, in whole tiles. The places after the last particle hold zeros.
import { Doubles } from "../lanes/tile";

/** The arrays that every solver's particles have. A solver may add its own after these. */
export enum Particle {
  x,
  y,
  z,
  u,
  v,
  w,
  weight,
  id,
  arrays,
}


@unmanaged
export class Store {
  data: usize;
  stride: usize;
  arrays: i32;
  capacity: i32;
  /** The number of particles, and the next id. Kernels that add or remove particles change them, on one thread. */
  counters: Doubles;


  @inline get count(): i32 {
    return <i32>this.counters[0];
  }


  @inline array(index: i32): Doubles {
    return changetype<Doubles>(this.data + <usize>index * this.stride);
  }

  /** Makes room for a particle and gives it an id. Returns its place, or -1 if the store is full. */
  append(): i32 {
    const place = this.count;
    if (place == this.capacity) return -1;
    this.counters[0] += 1;
    this.array(Particle.id)[place] = this.counters[1];
    this.counters[1] += 1;
    return place;
  }

  /** The last particle takes its place. */
  remove(place: i32): void {
    const last = this.count - 1;
    for (let k = 0; k < this.arrays; k++) {
      this.array(k)[place] = this.array(k)[last];
      this.array(k)[last] = 0;
    }
    this.counters[0] -= 1;
  }
}

/** A Cartesian mesh, as particles see it. */
@unmanaged
export class Box {
  dimensions: i32;
  /** For each axis: the low end, the high end, the spacing, the cells, and the values from a cell to the next. */
  axes: Doubles;
  /** The place of the first real cell in a padded array, and the length of one. */
  origin: i32;
  length: i32;
  stride: usize;


  @inline low(axis: i32): f64 {
    return this.axes[5 * axis];
  }


  @inline high(axis: i32): f64 {
    return this.axes[5 * axis + 1];
  }


  @inline spacing(axis: i32): f64 {
    return this.axes[5 * axis + 2];
  }


  @inline cells(axis: i32): i32 {
    return <i32>this.axes[5 * axis + 3];
  }


  @inline step(axis: i32): i32 {
    return <i32>this.axes[5 * axis + 4];
  }

  /** The nearest cell along an axis. */
  @inline index(axis: i32, position: f64): i32 {
    return <i32>min(max((position - this.low(axis)) / this.spacing(axis), 0), this.cells(axis) - 1);
  }

  cellOf(store: Store, particle: i32): i32 {
    let cell = this.origin;
    for (let axis = 0; axis < this.dimensions; axis++)
      cell += this.step(axis) * this.index(axis, store.array(axis)[particle]);
    return cell;
  }
}
