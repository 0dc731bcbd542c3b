// A user's mesh as the base of a solver whose unknowns sit at the nodes.
import { caseError } from "../../runtime/errors.js";
import { shareOut } from "../unstructured/boundaries.js";
import { UNNAMED } from "../unstructured/elements.js";
import type { UnstructuredMesh } from "../unstructured/geometry.js";
import { type BaseMesh, MOST_SIDES, ordered } from "./base.js";

/** Where a node hangs on a neighbour's face, faces that seem to be on the boundary lie back to back. */
function refuseCracks(mesh: UnstructuredMesh): void {
  const { dimensions: d, normals } = mesh,
    facesAt = new Map<number, number[]>(),
    normalOf = (face: number): Float64Array => normals.subarray(d * face, d * face + d);
  for (const face of mesh.groups.get(UNNAMED)!) {
    for (const vertex of mesh.verticesOf(face)) {
      const others = facesAt.get(vertex) ?? [],
        isOpposed = (other: number): boolean =>
          normalOf(other).every((part, axis) => Math.abs(part + normalOf(face)[axis]!) < 1e-6);
      if (others.some(isOpposed))
        throw caseError(
          ["mesh"],
          `it is not conforming: ${mesh.describeFace(face)} touches a cell with which it shares only some of its nodes`,
        );
      facesAt.set(vertex, [...others, face]);
    }
  }
}

/** `sides` are the groups that the case gives a boundary. */
export function importedMesh(mesh: UnstructuredMesh, sides: string[]): BaseMesh {
  const { dimensions, points, corners: vertices, ends } = mesh.elements,
    count = dimensions + 1,
    odd = ends.findIndex((end, cell) => end !== count * (cell + 1));
  if (odd >= 0)
    throw caseError(
      ["mesh"],
      `${mesh.describeCell(odd)} is a quadrilateral, and this solver takes only triangles and tetrahedra`,
    );
  if (sides.length > MOST_SIDES) throw caseError(["boundaries"], `there may be ${MOST_SIDES} of them at most`);
  refuseCracks(mesh);
  const places = new Float64Array((3 * points.length) / dimensions),
    corners = new Int32Array(4 * ends.length),
    labels = new Int32Array(ends.length);
  for (const [at, value] of points.entries()) places[3 * Math.floor(at / dimensions) + (at % dimensions)] = value;
  for (const [at, vertex] of vertices.entries()) corners[4 * Math.floor(at / count) + (at % count)] = vertex;
  for (const [name, faces] of shareOut(mesh, sides))
    for (const face of faces)
      labels[mesh.owners[face]!]! |= (sides.indexOf(name) + 1) << (8 * ((face + dimensions) % count));
  const { min, max } = mesh.grid;
  return ordered({ dimensions, places, corners, labels, sides, min, max, periods: [0, 0, 0] });
}
