// The mesh of triangles or tetrahedra that a run starts from, in the order that the kernels want.

export interface BaseMesh {
  dimensions: 2 | 3;
  /** Three a node, and four a cell, in the plane too. */
  places: Float64Array;
  corners: Int32Array;
  /** For each cell, a byte for the face opposite each corner: its place in `sides` plus 1, or 0 inside the mesh. */
  labels: Int32Array;
  sides: string[];
  min: number[];
  max: number[];
  /** For each of three axes; 0 if it is not periodic. */
  periods: number[];
}

export const MOST_SIDES = 255;

export const sideOf = (label: number, corner: number): number => (label >> (8 * corner)) & 255;

/** The shortest of the differences that a period makes equal. */
export function wrapped(difference: number, period: number): number {
  return period > 0 ? difference - period * Math.round(difference / period) : difference;
}

export function cross([a, b, c]: readonly number[], [x, y, z]: readonly number[]): number[] {
  return [b! * z! - c! * y!, c! * x! - a! * z!, a! * y! - b! * x!];
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0]! * b[0]! + a[1]! * b[1]! + a[2]! * b[2]!;
}

export function edgeOf({ places, periods }: Pick<BaseMesh, "places" | "periods">, from: number, to: number): number[] {
  return periods.map((period, axis) => wrapped(places[3 * to + axis]! - places[3 * from + axis]!, period));
}

/** D! times a cell's volume, with the sign of its orientation. */
export function bulkOf(mesh: Pick<BaseMesh, "dimensions" | "places" | "corners" | "periods">, cell: number): number {
  const edge = (corner: number): number[] => edgeOf(mesh, mesh.corners[4 * cell]!, mesh.corners[4 * cell + corner]!);
  return dot(cross(edge(1), edge(2)), mesh.dimensions === 3 ? edge(3) : [0, 0, 1]);
}

/** The cells along a Morton curve through their first corners. */
function curveOrder({ dimensions, places, corners, labels, min, max }: BaseMesh): Float64Array {
  const side = Math.max(...max.map((high, axis) => high - min[axis]!)),
    bits = dimensions === 2 ? 14 : 9,
    keys = new Float64Array(labels.length);
  for (let cell = 0; cell < keys.length; cell++) {
    let key = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const share = (places[3 * corners[4 * cell]! + axis]! - min[axis]!) / side,
        index = Math.max(0, Math.floor(share * ((1 << bits) - 1)));
      for (let bit = 0; bit < bits; bit++) key |= ((index >> bit) & 1) << (dimensions * bit + axis);
    }
    keys[cell] = key * keys.length + cell;
  }
  return keys.sort().map((key) => key % keys.length);
}

/** Puts cells that are near each other together, and numbers the nodes as the cells come to them. */
export function ordered(mesh: BaseMesh): BaseMesh {
  const numbers = new Int32Array(mesh.places.length / 3).fill(-1),
    places = new Float64Array(mesh.places.length),
    corners = new Int32Array(mesh.corners.length),
    labels = new Int32Array(mesh.labels.length);
  let count = 0;
  for (const [place, cell] of curveOrder(mesh).entries()) {
    labels[place] = mesh.labels[cell]!;
    for (let k = 0; k <= mesh.dimensions; k++) {
      const node = mesh.corners[4 * cell + k]!;
      if (numbers[node]! < 0) {
        numbers[node] = count++;
        places.set(mesh.places.subarray(3 * node, 3 * node + 3), 3 * numbers[node]);
      }
      corners[4 * place + k] = numbers[node]!;
    }
  }
  return { ...mesh, places: places.slice(0, 3 * count), corners, labels };
}
