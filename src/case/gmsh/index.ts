// A Gmsh file to a mesh: its elements of the highest dimension are the cells, and those of the next name the boundaries.
import { type Elements, MOST_ELEMENTS, elementsOf } from "../../mesh/unstructured/elements.js";
import { MeshFault, UnstructuredMesh } from "../../mesh/unstructured/geometry.js";
import { brief } from "../../runtime/words.js";
import { Scanner } from "./scanner.js";
import { type GmshElement, type GmshFile, keyOf, readSections } from "./sections.js";

export const MAX_GMSH_BYTES = 400_000_000;
/** The share of a plane mesh's size by which its z may vary. */
const UNEVEN = 1e-9;

/** Format 2 repeats an element for each of its groups. */
function distinct(cells: GmshElement[]): GmshElement[] {
  if (cells.every(({ groups }) => groups[0] === cells[0]!.groups[0])) return cells;
  const seen = new Set<string>();
  return cells.filter(({ nodes }) => seen.size < seen.add(nodes.toSorted().join()).size);
}

/** A face in no physical group goes by its curve or surface. */
function namesOf({ names }: GmshFile, { dimension, groups, entity }: GmshElement): string[] {
  if (groups.length === 0) return [`${dimension === 1 ? "curve" : "surface"}_${entity}`];
  return groups.map((group) => names.get(keyOf(dimension, group)) ?? `group_${group}`);
}

/** `unit` is that of the file's coordinates, in metres. The mesh is checked, so that a fault can name its element. */
export function readGmsh(bytes: Uint8Array, name: string, unit = 1): Elements {
  if (bytes.length === 0) throw new MeshFault(`${name} is empty`);
  const scanner = new Scanner(bytes, name),
    file = readSections(scanner),
    dimensions = file.elements.reduce((most, { dimension }) => Math.max(most, dimension), 0);
  if (file.elements.length === 0)
    throw new MeshFault(`${name} has no $Elements. It may be cut off, or was saved before it was meshed`);
  if (dimensions !== 2 && dimensions !== 3) {
    throw new MeshFault(
      `${name} has no triangles, quadrilaterals or tetrahedra. Once there is a physical group, Gmsh saves only what is in one: add a Physical Surface`,
    );
  }
  const cells = distinct(file.elements.filter(({ dimension }) => dimension === dimensions));
  if (cells.length > MOST_ELEMENTS)
    throw new MeshFault(`${name} has ${cells.length} cells, and a mesh may have ${MOST_ELEMENTS} at most`);

  // Vertices are numbered as the cells come to them, so that the file's own tags leave no trace.
  const vertices = new Int32Array(file.nodes.size).fill(-1),
    points: number[][] = [];
  const nodeOf = ({ tag, offset }: GmshElement, node: number): number => {
    if (!file.nodes.has(node))
      throw scanner.fault(`element ${tag} has the node ${node}, which is not in $Nodes`, offset);
    return file.nodes.get(node)!;
  };
  const corners = cells.map((cell) =>
    cell.nodes.map((tag) => {
      const node = nodeOf(cell, tag);
      if (vertices[node]! < 0) vertices[node] = points.push(file.points.slice(3 * node, 3 * node + 3)) - 1;
      return vertices[node]!;
    }),
  );
  if (dimensions === 2) requirePlane(points, name);

  const groups = new Map<string, number[][]>();
  for (const element of file.elements.filter(({ dimension }) => dimension === dimensions - 1)) {
    const face = element.nodes.map((tag) => vertices[nodeOf(element, tag)]!),
      isLoose = face.length > dimensions || face.includes(-1);
    if (isLoose && element.groups.length > 0)
      throw scanner.fault(
        `element ${element.tag} of ${namesOf(file, element)[0]} is the face of no cell`,
        element.offset,
      );
    for (const group of isLoose ? [] : namesOf(file, element)) {
      if (!groups.has(group)) groups.set(group, []);
      groups.get(group)!.push(face);
    }
  }

  const coordinates = points.flatMap((point) => point.slice(0, dimensions).map((value) => value * unit)),
    elements = elementsOf(dimensions, coordinates, corners, groups);
  try {
    return new UnstructuredMesh(
      elements,
      (cell) => `element ${cells[cell]!.tag} (${scanner.placeOf(cells[cell]!.offset)})`,
    ).elements;
  } catch (error) {
    throw error instanceof MeshFault ? new MeshFault(`${name}: ${error.message}`) : error;
  }
}

function requirePlane(points: number[][], name: string): void {
  const [x, y, z] = points[0] as [number, number, number],
    size = points.reduce((most, point) => Math.max(most, Math.abs(point[0]! - x), Math.abs(point[1]! - y)), 0);
  const off = points.find((point) => Math.abs(point[2]! - z) > UNEVEN * size);
  if (!off) return;
  throw new MeshFault(
    `${name} has no tetrahedra, so it must lie in a plane of constant z, but it has nodes at z = ${brief(z)} and ${brief(off[2]!)}`,
  );
}
