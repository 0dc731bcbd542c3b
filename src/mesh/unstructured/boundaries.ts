// Which of a case's boundaries each face belongs to, and which faces are joined by periodic pairs.
import { caseError } from "../../runtime/errors.js";
import { listed, quoted } from "../../runtime/words.js";
import { UNNAMED } from "./elements.js";
import type { UnstructuredMesh } from "./geometry.js";

/** Faces of a periodic pair may miss each other by this share of their size. */
const MISMATCH = 1e-5;
/** No mesh is likely to have many faces in a plane across this direction. */
const SKEW = [0.7548776662, 0.5698402909, 0.324717957];

export interface Boundaries {
  /** The faces of each boundary that is not periodic. In a plane they are in order along it. */
  faces: Map<string, number[]>;
  /** As the mesh has them, with the periodic pairs joined. */
  twins: Int32Array;
  /** From each periodic boundary to its partner. */
  shifts: number[][];
}

/** A group that lies within a larger one takes its faces out of that. */
export function shareOut(mesh: UnstructuredMesh, names: string[]): Map<string, number[]> {
  const taken = new Map<number, string>(),
    facesOf = (name: string): number[] => mesh.groups.get(name)!;
  for (const name of names.toSorted((a, b) => facesOf(a).length - facesOf(b).length)) {
    const own = new Set(facesOf(name)),
      nested = new Set<string>();
    for (const face of own) {
      const path = ["boundaries", name],
        other = taken.get(face);
      if (mesh.twins[face]! >= 0)
        throw caseError(path, `${mesh.describeFace(face)} lies inside the mesh, not on its boundary`);
      if (other === undefined) taken.set(face, name);
      else if (nested.has(other) || (facesOf(other).length < own.size && facesOf(other).every((one) => own.has(one))))
        nested.add(other);
      else throw caseError(path, `${mesh.describeFace(face)} is in ${quoted(other)} too; give only one of the two`);
    }
  }
  const left = mesh.twins.findIndex((twin, face) => twin < 0 && !taken.has(face));
  if (left >= 0) {
    const owners = [...mesh.groups.keys()].filter((name) => facesOf(name).includes(left));
    throw caseError(
      ["boundaries"],
      owners[0] === UNNAMED
        ? `${mesh.describeFace(left)} is on the boundary, but in none of the mesh's groups. Name it there, or give all such faces a side as "${UNNAMED}"`
        : `${listed(owners.map(quoted))} needs a side: it has ${mesh.describeFace(left)}`,
    );
  }
  return new Map(names.map((name) => [name, facesOf(name).filter((face) => taken.get(face) === name)]));
}

/** For each of `faces`, the one of `others` that a common shift takes it to; or nothing if there is no such shift. */
function matchByShift(
  mesh: UnstructuredMesh,
  faces: number[],
  others: number[],
): { partners: number[]; shift: number[] } | undefined {
  const { dimensions: d, midpoints, normals, areas } = mesh;
  if (faces.length !== others.length) return undefined;
  const mean = (list: number[], axis: number): number =>
    list.reduce((sum, face) => sum + midpoints[d * face + axis]!, 0) / list.length;
  const shift = SKEW.slice(0, d).map((_, axis) => mean(others, axis) - mean(faces, axis)),
    along = (point: ArrayLike<number>): number => shift.reduce((sum, _, axis) => sum + SKEW[axis]! * point[axis]!, 0);
  const sorted = others
    .map((face) => ({ face, key: along(mesh.midpointOf(face)) - along(shift) }))
    .sort((a, b) => a.key - b.key);
  const partners: number[] = [];
  for (const face of faces) {
    const slack = MISMATCH * (d === 2 ? areas[face]! : Math.sqrt(areas[face]!)),
      key = along(mesh.midpointOf(face));
    const fits = (other: number): boolean =>
      Math.abs(areas[other]! / areas[face]! - 1) < MISMATCH &&
      shift.every(
        (part, axis) =>
          Math.abs(midpoints[d * other + axis]! - midpoints[d * face + axis]! - part) < slack &&
          Math.abs(normals[d * other + axis]! + normals[d * face + axis]!) < MISMATCH,
      );
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle]!.key < key - 2 * slack) low = middle + 1;
      else high = middle;
    }
    while (low < sorted.length && sorted[low]!.key < key + 2 * slack && !fits(sorted[low]!.face)) low++;
    if (low === sorted.length || !fits(sorted[low]!.face)) return undefined;
    partners.push(sorted[low]!.face);
  }
  return { partners, shift };
}

/** Edges in chains, one after the other. An open chain starts at its end of least x, then y; a loop at its most x, behind a body. */
function chained(mesh: UnstructuredMesh, faces: number[]): number[] {
  const { points } = mesh.elements,
    edgesAt = new Map<number, number[]>();
  for (const face of faces)
    for (const vertex of mesh.verticesOf(face)) edgesAt.set(vertex, [...(edgesAt.get(vertex) ?? []), face]);
  const isInner = (vertex: number): number => Number(edgesAt.get(vertex)!.length > 1);
  const starts = [...edgesAt.keys()].sort(
    (a, b) =>
      isInner(a) - isInner(b) ||
      (1 - 2 * isInner(a)) * (points[2 * a]! - points[2 * b]!) ||
      points[2 * a + 1]! - points[2 * b + 1]!,
  );
  const order = new Set<number>();
  for (let vertex of starts) {
    for (let face; (face = edgesAt.get(vertex)!.find((edge) => !order.has(edge))) !== undefined;) {
      order.add(face);
      const [from, to] = mesh.verticesOf(face) as [number, number];
      vertex = from === vertex ? to : from;
    }
  }
  return [...order];
}

/** `names` are groups of the mesh, and must cover its boundary. The `periodic` among them find their partners by shape. */
export function boundariesOf(mesh: UnstructuredMesh, names: string[], periodic: string[]): Boundaries {
  const faces = shareOut(mesh, names),
    twins = mesh.twins.slice(),
    shifts: number[][] = [];
  for (const [name, own] of faces) {
    if (own.length === 0) faces.delete(name);
    else if (mesh.dimensions === 2) faces.set(name, chained(mesh, own));
  }
  for (const name of periodic) {
    const own = faces.get(name);
    if (!own) continue;
    faces.delete(name);
    const [pair] = periodic.flatMap((other) => {
      const match = matchByShift(mesh, own, faces.get(other) ?? []);
      return match ? [{ other, ...match }] : [];
    });
    if (!pair)
      throw caseError(
        ["boundaries", name],
        "a periodic side needs another periodic one whose faces are a shifted copy of its own",
      );
    faces.delete(pair.other);
    shifts.push(pair.shift);
    for (const [index, face] of own.entries()) twins[(twins[face] = pair.partners[index]!)] = face;
  }
  return { faces, twins, shifts };
}
