// The cells and faces of an unstructured mesh in two or three dimensions, checked as they are worked out.
import { brief } from "../../runtime/words.js";
import { AXES, type Grid } from "../grid.js";
import { type Elements, UNNAMED } from "./elements.js";

/** What is wrong with a mesh. Whoever knows where the mesh came from adds that. */
export class MeshFault extends Error {}

/** A cell is flat if its centre is nearer to a face than this share of the face's size. */
const FLAT = 1e-10;

export function describePlace(point: ArrayLike<number>): string {
  return Array.from(point, (value, axis) => `${AXES[axis]} = ${brief(value)}`).join(", ");
}

/**
 * Each cell has as many faces as corners, so the faces are numbered as `corners` is. A face between two cells is thus
 * there twice, as twins. Vectors are stored one after the other.
 */
export class UnstructuredMesh {
  readonly dimensions: 2 | 3;
  readonly volumes: Float64Array;
  readonly centres: Float64Array;
  /** Of each face: its cell, and its twin, or -1 on the boundary. */
  readonly owners: Int32Array;
  readonly twins: Int32Array;
  readonly areas: Float64Array;
  /** Of unit length, out of the cell. Those of twins are opposite to the last bit. */
  readonly normals: Float64Array;
  readonly midpoints: Float64Array;
  /** The faces of each group. One that lies inside the mesh is there as either twin. */
  readonly groups = new Map<string, number[]>();
  /** The faces by their lowest vertex, as linked lists. */
  private readonly firstFaces: Int32Array;
  private readonly nextFaces: Int32Array;

  /** `nameOf` says what a cell is called where it came from. */
  constructor(
    readonly elements: Elements,
    private readonly nameOf = (cell: number): string => `cell ${cell}`,
  ) {
    const { dimensions, points, corners, ends } = elements,
      faces = corners.length;
    this.dimensions = dimensions;
    this.volumes = new Float64Array(ends.length);
    this.centres = new Float64Array(dimensions * ends.length);
    this.owners = new Int32Array(faces);
    this.twins = new Int32Array(faces).fill(-1);
    this.areas = new Float64Array(faces);
    this.normals = new Float64Array(dimensions * faces);
    this.midpoints = new Float64Array(dimensions * faces);
    this.firstFaces = new Int32Array(points.length / dimensions).fill(-1);
    this.nextFaces = new Int32Array(faces);
    for (let cell = 0; cell < ends.length; cell++) this.measureCell(cell);
    for (let face = 0; face < faces; face++) this.join(face);
    this.findGroups();
  }

  /** What users get. A plane mesh comes with its polygons. */
  get grid(): Grid {
    const { points, corners, ends } = this.elements,
      { dimensions, centres, volumes } = this;
    const [min, max] = [Math.min, Math.max].map((pick) =>
      Array.from(this.centreOf(0), (start, axis) =>
        corners.reduce((found, corner) => pick(found, points[dimensions * corner + axis]!), start),
      ),
    ) as [number[], number[]];
    const polygons = { points, corners, ends, centres, areas: volumes };
    return { cells: [ends.length], min, max, ...(dimensions === 2 && { polygons }) };
  }

  centreOf(cell: number): Float64Array {
    return this.centres.subarray(this.dimensions * cell, this.dimensions * (cell + 1));
  }

  midpointOf(face: number): Float64Array {
    return this.midpoints.subarray(this.dimensions * face, this.dimensions * (face + 1));
  }

  describeCell(cell: number): string {
    return `${this.nameOf(cell)} at ${describePlace(this.centreOf(cell))}`;
  }

  describeFace(face: number): string {
    return `the face of ${this.nameOf(this.owners[face]!)} at ${describePlace(this.midpointOf(face))}`;
  }

  /** The corner of the face's number, and those that follow it in its cell. */
  verticesOf(face: number): number[] {
    const { corners, ends } = this.elements,
      cell = this.owners[face]!,
      start = ends[cell - 1] ?? 0,
      count = ends[cell]! - start;
    const vertices = [corners[face]!, corners[start + ((face - start + 1) % count)]!];
    if (this.dimensions === 3) vertices.push(corners[start + ((face - start + 2) % count)]!);
    return vertices;
  }

  /** A cell is the sum of the cones from the mean of its corners over its faces. */
  private measureCell(cell: number): void {
    const { dimensions: d, points, corners, ends } = this.elements,
      { normals, midpoints, areas, centres } = this;
    const start = ends[cell - 1] ?? 0,
      end = ends[cell]!,
      apex = [0, 0, 0],
      moment = [0, 0, 0];
    this.owners.fill(cell, start, end);
    for (let face = start; face < end; face++)
      for (let axis = 0; axis < d; axis++) apex[axis]! += points[d * corners[face]! + axis]! / (end - start);
    const heightOver = (face: number, point: ArrayLike<number>): number => {
      let height = 0;
      for (let axis = 0; axis < d; axis++)
        height += normals[d * face + axis]! * (midpoints[d * face + axis]! - point[axis]!);
      return height;
    };

    let volume = 0;
    for (let face = start; face < end; face++) {
      this.measureFace(face, d === 3 && (face - start) % 2 === 1);
      const cone = (areas[face]! * heightOver(face, apex)) / d;
      volume += cone;
      for (let axis = 0; axis < d; axis++) moment[axis]! += cone * (midpoints[d * face + axis]! - apex[axis]!);
    }
    if (volume < 0) for (let at = d * start; at < d * end; at++) normals[at]! *= -1;
    for (let axis = 0; axis < d; axis++)
      centres[d * cell + axis] = apex[axis]! + (moment[axis]! * d) / (d + 1) / volume;
    this.volumes[cell] = Math.abs(volume);

    for (let face = start, centre = this.centreOf(cell); face < end; face++) {
      const least = FLAT * (d === 2 ? areas[face]! : Math.sqrt(areas[face]!));
      if (heightOver(face, centre) > least) continue;
      const problem =
        d === 2 && Math.abs(volume) > 4 * least * areas[face]!
          ? "is twisted or too concave: its corners must go round it in order"
          : `has no ${d === 2 ? "area" : "volume"}, or a face of no size`;
      throw new MeshFault(`${this.nameOf(cell)} at ${describePlace(apex.slice(0, d))} ${problem}`);
    }
  }

  /** From its vertices in ascending order, so that twins get the same bits. `turned` reverses the normal. */
  private measureFace(face: number, turned: boolean): void {
    const { dimensions: d, points } = this.elements,
      vertices = this.verticesOf(face),
      sign = sortFew(vertices) * (turned ? -1 : 1);
    const edge = (to: number, axis: number): number =>
      points[d * vertices[to]! + axis]! - points[d * vertices[0]! + axis]!;
    const cross = (i: number, j: number): number => (edge(1, i) * edge(2, j) - edge(1, j) * edge(2, i)) / 2;
    const normal = d === 2 ? [edge(1, 1), -edge(1, 0)] : [cross(1, 2), cross(2, 0), cross(0, 1)],
      area = Math.sqrt(normal.reduce((sum, part) => sum + part * part, 0));
    this.areas[face] = area;
    for (let axis = 0; axis < d; axis++) {
      this.normals[d * face + axis] = (sign * normal[axis]!) / area;
      for (const vertex of vertices) this.midpoints[d * face + axis]! += points[d * vertex + axis]! / d;
    }
  }

  /** The first face with these vertices, which are in ascending order; or -1. */
  private find(vertices: number[]): number {
    let face = this.firstFaces[vertices[0]!] ?? -1;
    while (face >= 0 && !this.verticesOf(face).every((vertex) => vertices.includes(vertex)))
      face = this.nextFaces[face]!;
    return face;
  }

  private join(face: number): void {
    const { dimensions: d, twins, owners, normals } = this,
      vertices = this.verticesOf(face);
    sortFew(vertices);
    const twin = this.find(vertices);
    if (twin < 0) {
      this.nextFaces[face] = this.firstFaces[vertices[0]!]!;
      this.firstFaces[vertices[0]!] = face;
      return;
    }
    if (twins[twin]! >= 0) {
      const others = [twin, twins[twin]!].map((other) => this.nameOf(owners[other]!)).join(" and ");
      throw new MeshFault(
        `${this.describeFace(face)} also belongs to ${others}, but a face can have two cells at most`,
      );
    }
    if (vertices.every((_, axis) => normals[d * face + axis] === normals[d * twin + axis])) {
      throw new MeshFault(
        `${this.describeCell(owners[face]!)} overlaps ${this.nameOf(owners[twin]!)}: they lie on the same side of their common face, so one of them is inverted`,
      );
    }
    twins[face] = twin;
    twins[twin] = face;
  }

  private findGroups(): void {
    const { dimensions: d, groups, points } = this.elements,
      isNamed = new Uint8Array(this.twins.length);
    for (const [name, list] of groups) {
      const faces = new Set<number>();
      for (let at = 0; at < list.length; at += d) {
        const vertices = [...list.subarray(at, at + d)];
        sortFew(vertices);
        const face = this.find(vertices);
        if (face < 0) {
          const places = vertices.map((vertex) => `(${describePlace(points.subarray(d * vertex, d * (vertex + 1)))})`);
          throw new MeshFault(
            `the boundary ${JSON.stringify(name)} has a face from ${places.join(" to ")}, which no cell has`,
          );
        }
        faces.add(face);
        isNamed[face] = 1;
      }
      this.groups.set(name, [...faces]);
    }
    const rest = [...this.twins.keys()].filter((face) => this.twins[face]! < 0 && !isNamed[face]);
    this.groups.set(UNNAMED, [...(this.groups.get(UNNAMED) ?? []), ...rest]);
  }
}

/** Sorts two or three numbers in place, and gives the sign of that permutation. */
function sortFew(numbers: number[]): number {
  let sign = 1;
  for (let last = numbers.length - 1; last > 0; last--) {
    for (let i = 0; i < last; i++) {
      const first = numbers[i]!;
      if (first <= numbers[i + 1]!) continue;
      numbers[i] = numbers[i + 1]!;
      numbers[i + 1] = first;
      sign = -sign;
    }
  }
  return sign;
}
