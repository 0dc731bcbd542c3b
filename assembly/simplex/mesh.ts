// A conforming mesh of triangles or tetrahedra with its median dual. Unknowns sit at the nodes. Vectors have three
// components in the plane too, so one code serves both; the loops are gathers, and stay scalar.
import { Doubles, Integers } from "../lanes/tile";


@unmanaged
export class Triple {
  x: f64;
  y: f64;
  z: f64;


  @inline set(x: f64, y: f64, z: f64): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }


  @inline add(x: f64, y: f64, z: f64): void {
    this.set(this.x + x, this.y + y, this.z + z);
  }


  @inline addScaled(factor: f64, other: Triple): void {
    this.add(factor * other.x, factor * other.y, factor * other.z);
  }


  @inline setScaled(factor: f64, other: Triple): void {
    this.set(factor * other.x, factor * other.y, factor * other.z);
  }


  @inline copy(other: Triple): void {
    this.set(other.x, other.y, other.z);
  }


  @inline setCross(a: Triple, b: Triple): void {
    this.set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  }


  @inline along(x: f64, y: f64, z: f64): f64 {
    return this.x * x + this.y * y + this.z * z;
  }


  @inline dot(other: Triple): f64 {
    return this.along(other.x, other.y, other.z);
  }


  @inline get square(): f64 {
    return this.dot(this);
  }


  @inline get parts(): Doubles {
    return changetype<Doubles>(this);
  }
}


@unmanaged
export class Triples {

  @inline at(index: i32): Triple {
    return changetype<Triple>(changetype<usize>(this) + <usize>index * 24);
  }


  @inline after(count: i32): Triples {
    return changetype<Triples>(this.at(count));
  }
}

/** An edge, from its lower node to its higher. It fills one cache line. */
@unmanaged
export class Pair {
  /** The weight of the two-point Laplacian: dA . dx/|dx|^2, or more among poor cells. */
  weight: f64;
  /** 1/|dx|^2. */
  inverse: f64;

  /** dA, the dual face. */
  @inline get area(): Triple {
    return changetype<Triple>(changetype<usize>(this) + 16);
  }

  /** dx. */
  @inline get span(): Triple {
    return changetype<Triple>(changetype<usize>(this) + 40);
  }
}


@unmanaged
export class Pairs {

  @inline at(index: i32): Pair {
    return changetype<Pair>(changetype<usize>(this) + <usize>index * 64);
  }
}

/** The shortest of the differences that a period makes equal. A period of 0 is none. */
@inline export function wrapped(difference: f64, period: f64): f64 {
  return period > 0 ? difference - period * nearest(difference / period) : difference;
}

/** The side that a cell's face lies on, counted from 1, or 0 inside the mesh. A label has a byte for the face opposite each corner. */
@inline export function sideOf(label: i32, corner: i32): i32 {
  return (label >> (8 * corner)) & 255;
}


@unmanaged
export class SimplexMesh {
  dimensions: i32;
  nodes: i32;
  cells: i32;
  /** Whether any axis is periodic. The two ends of one are the same nodes. */
  wraps: bool;
  /** The low corner of the mesh, and the periods. */
  box: Triples;
  places: Triples;
  /** Four a cell. */
  corners: Integers;
  labels: Integers;
  /** The cells around each node. */
  aroundStarts: Integers;
  around: Integers;
  /** Each node's links: its neighbours in ascending order, their pairs, and their weights in its gradient. */
  linkStarts: Integers;
  /** The first link to a higher node. */
  linkMiddles: Integers;
  neighbours: Integers;
  linkPairs: Integers;
  weights: Triples;
  /** The pairs of which a node is the lower end, and their higher ends. */
  pairStarts: Integers;
  ends: Integers;
  pairs: Pairs;
  volumes: Doubles;


  @inline get factorial(): f64 {
    return this.dimensions == 2 ? 2 : 6;
  }

  /** A cell's bulk is D! times its volume, and its size the D-th root of that: the side of the cube that it was cut from. */
  @inline sizeOf(bulk: f64): f64 {
    return this.dimensions == 2 ? sqrt(bulk) : Math.cbrt(bulk);
  }

  /** The size of the mean cell around a node. */
  sizeAt(node: i32): f64 {
    const count = this.aroundStarts[node + 1] - this.aroundStarts[node];
    return this.sizeOf((this.factorial * (this.dimensions + 1) * this.volumes[node]) / count);
  }

  /** Writes `to` less `from`, across the periodic sides if that is shorter. */
  @inline between(from: Triple, to: Triple, result: Triple): void {
    result.set(to.x - from.x, to.y - from.y, to.z - from.z);
    if (!this.wraps) return;
    const periods = this.box.at(1);
    result.set(wrapped(result.x, periods.x), wrapped(result.y, periods.y), wrapped(result.z, periods.z));
  }

  /** Brings a point that has crossed a periodic side back in. */
  enclose(point: Triple): void {
    for (let axis = 0; axis < 3; axis++) {
      const period = this.box.at(1).parts[axis];
      if (period > 0) point.parts[axis] -= period * floor((point.parts[axis] - this.box.at(0).parts[axis]) / period);
    }
  }

  /** Writes a cell's three edges from its first corner to `frame`, and returns their determinant. A triangle's third is the unit along z. */
  @inline edgesOf(corners: Integers, cell: i32, places: Triples, frame: Triples): f64 {
    const first = places.at(corners[4 * cell]);
    frame.at(2).set(0, 0, 1);
    for (let k = 0; k < this.dimensions; k++) this.between(first, places.at(corners[4 * cell + k + 1]), frame.at(k));
    frame.at(4).setCross(frame.at(1), frame.at(2));
    return frame.at(4).dot(frame.at(0));
  }

  /** The same, followed by the gradients of the barycentric coordinates: seven triples in all. Returns the bulk. */
  frameOf(cell: i32, frame: Triples): f64 {
    const determinant = this.edgesOf(this.corners, cell, this.places, frame),
      inverse = 1 / determinant;
    frame.at(5).setCross(frame.at(2), frame.at(0));
    frame.at(6).setCross(frame.at(0), frame.at(1));
    frame.at(3).set(0, 0, 0);
    for (let k = 4; k < 4 + this.dimensions; k++) {
      frame.at(k).setScaled(inverse, frame.at(k));
      frame.at(3).addScaled(-1, frame.at(k));
    }
    return abs(determinant);
  }

  /** The pair of two neighbours. */
  pairOf(a: i32, b: i32): i32 {
    const higher = max(a, b),
      ends = this.ends;
    let pair = this.pairStarts[min(a, b)];
    while (ends[pair] != higher) pair++;
    return pair;
  }
}

/** Sorts a few integers in place. */
export function sortRange(values: Integers, from: i32, to: i32): void {
  for (let i = from + 1; i < to; i++) {
    const value = values[i];
    let j = i;
    for (; j > from && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
}


@inline export function fillIntegers(values: Integers, count: i32, byte: u8): void {
  memory.fill(changetype<usize>(values), byte, <usize>count * 4);
}


@inline export function clearDoubles(values: Doubles, count: i32): void {
  memory.fill(changetype<usize>(values), 0, <usize>count * 8);
}
