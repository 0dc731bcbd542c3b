// The nodes on each side of the mesh, with their shares of its area and the directions of its walls.
import { cross, dot, edgeOf, sideOf } from "../../mesh/simplex/base.js";
import type { DualMesh } from "../../mesh/simplex/dual.js";

/** Faces whose normals have a larger cosine than this belong to one smooth wall. It is about 40 degrees. */
const SMOOTH = 0.77;

export interface SideNodes {
  nodes: number[];
  /** Outwards, for each node. */
  areas: number[][];
}

export function unit(vector: number[]): number[] {
  const length = Math.sqrt(dot(vector, vector));
  return vector.map((part) => part / length);
}

/** Visits each face of the boundary, with the outward area that each of its nodes gets. */
function forEachFace(mesh: DualMesh, visit: (side: number, nodes: number[], share: number[]) => void): void {
  const { dimensions } = mesh,
    labels = mesh.arrays.labels.integers,
    corners = mesh.arrays.corners.integers,
    shape = { places: mesh.arrays.places.values, periods: mesh.base.periods };
  for (let cell = 0; cell < mesh.cells; cell++) {
    for (let corner = 0; labels[cell] !== 0 && corner <= dimensions; corner++) {
      const side = sideOf(labels[cell]!, corner);
      if (side === 0) continue;
      const nodes = [0, 1, 2].slice(0, dimensions).map((k) => corners[4 * cell + k + Number(k >= corner)]!),
        from = (node: number): number[] => edgeOf(shape, nodes[0]!, node),
        normal = cross(from(nodes[1]!), dimensions === 3 ? from(nodes[2]!) : [0, 0, 1]),
        scale = -Math.sign(dot(normal, from(corners[4 * cell + corner]!))) / (dimensions === 3 ? 6 : 2);
      visit(
        side - 1,
        nodes,
        normal.map((part) => scale * part),
      );
    }
  }
}

function addTo(sum: number[], part: number[]): void {
  for (let axis = 0; axis < 3; axis++) sum[axis]! += part[axis]!;
}

/** `walls` has, for each node on a side that `isWall`, the area of each smooth wall that meets there. */
export function boundaryOf(mesh: DualMesh, isWall: boolean[]): { sides: SideNodes[]; walls: Map<number, number[][]> } {
  const areas = isWall.map(() => new Map<number, number[]>()),
    walls = new Map<number, number[][]>();
  forEachFace(mesh, (side, nodes, share) => {
    const normal = unit(share);
    for (const node of nodes) {
      if (!areas[side]!.has(node)) areas[side]!.set(node, [0, 0, 0]);
      addTo(areas[side]!.get(node)!, share);
      if (!isWall[side]) continue;
      if (!walls.has(node)) walls.set(node, []);
      const wall = walls.get(node)!.find((area) => dot(area, normal) > SMOOTH * Math.sqrt(dot(area, area)));
      if (wall) addTo(wall, share);
      else walls.get(node)!.push([...share]);
    }
  });
  return { sides: areas.map((own) => ({ nodes: [...own.keys()], areas: [...own.values()] })), walls };
}

/** How many directions some walls block; and their normal if one, or the line that they leave free if two. */
export function restraintOf([first, ...others]: number[][]): { blocked: number; direction: number[] } {
  const normal = unit(first!),
    line = others.map((area) => cross(normal, unit(area))).find((own) => dot(own, own) > 0.05);
  if (!line) return { blocked: 1, direction: normal };
  const direction = unit(line);
  return { blocked: others.some((area) => Math.abs(dot(unit(area), direction)) > 0.3) ? 3 : 2, direction };
}
