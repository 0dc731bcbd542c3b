// The stretched grid of a meridian plane, in which y is the radius.
import type { Grid } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import { exp } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { type MeanGeometry, centresOf, widthsOf } from "../mean-flow/mean-flow.js";
import type { MeshConfig } from "./keys.js";

/** The most that an axis may be longer than its narrowest cell. */
const MOST_SLENDER = 1e6;

/** Each part between two of the axis's points gets its share of the cells, with faces at (e^(s i/n) - 1)/(e^s - 1) for its stretch s. */
function facesAlong(mesh: MeshConfig, name: "x" | "y", count: number): number[] {
  const points = mesh[name],
    lengths = widthsOf(points),
    shares = mesh.shares?.[name] ?? lengths,
    stretches = mesh.stretch?.[name] ?? lengths.map(() => 0),
    total = shares.reduce((sum, share) => sum + share);
  if (!lengths.every((length) => length > 0)) throw caseError(["mesh", name], "its points must ascend");
  for (const [key, given] of Object.entries({ shares, stretch: stretches }))
    if (given.length !== lengths.length)
      throw caseError(
        ["mesh", key, name],
        `expected a value for each of the ${lengths.length} parts of mesh.${name}, found ${given.length}`,
      );
  const faces = [points[0]!];
  let before = 0;
  for (const [part, length] of lengths.entries()) {
    const cells = Math.round((count * (before += shares[part]!)) / total) - (faces.length - 1),
      stretch = stretches[part]!,
      shape = (share: number): number =>
        Math.abs(stretch) < 1e-6 ? share : (exp(stretch * share) - 1) / (exp(stretch) - 1);
    if (cells < 1)
      throw caseError(["mesh", "cells"], `with ${count} cells along ${name}, part ${part + 1} of that axis gets none`);
    for (let i = 1; i < cells; i++) faces.push(points[part]! + length * shape(i / cells));
    faces.push(points[part + 1]!);
  }
  if (!(faces.at(-1)! - faces[0]! < MOST_SLENDER * Math.min(...widthsOf(faces))))
    throw caseError(["mesh", name], "its narrowest cell is less than a millionth of its length");
  return faces;
}

export function geometryOf(mesh: MeshConfig): MeanGeometry {
  if (mesh.y[0]! < 0) throw caseError(["mesh", "y"], "it is the radius, so it must not be negative");
  return {
    faces: [facesAlong(mesh, "x", mesh.cells[0]!), facesAlong(mesh, "y", mesh.cells[1]!)],
    isAxisymmetric: true,
  };
}

/** As output takes a mesh that is not uniform: quadrilaterals, x fastest. */
export function gridOf({ faces }: MeanGeometry): Grid {
  const [xs, ys] = faces,
    [across, up] = faces.map(centresOf) as [number[], number[]],
    [widths, heights] = faces.map(widthsOf) as [number[], number[]],
    firsts = up.flatMap((_, j) => across.map((_, i) => i + j * xs.length));
  return {
    cells: [firsts.length],
    min: faces.map((own) => own[0]!),
    max: faces.map((own) => own.at(-1)!),
    polygons: {
      points: Float64Array.from(ys.flatMap((y) => xs.flatMap((x) => [x, y]))),
      corners: Uint32Array.from(
        firsts.flatMap((first) => [first, first + 1, first + 1 + xs.length, first + xs.length]),
      ),
      ends: Uint32Array.from(firsts, (_, cell) => 4 * (cell + 1)),
      centres: Float64Array.from(up.flatMap((y) => across.flatMap((x) => [x, y]))),
      areas: Float64Array.from(heights.flatMap((height) => widths.map((width) => width * height))),
    },
  };
}

/** A value for each cell, x fastest. */
export function overCells({ faces: [xs, ys] }: MeanGeometry, value: (i: number, j: number) => number): Float64Array {
  const count = xs.length - 1;
  return new Float64Array(count * (ys.length - 1)).map((_, cell) => value(cell % count, Math.floor(cell / count)));
}

/** The area of a ring, per radian. */
export const ringOf = (inner: number, outer: number): number => ((outer - inner) * (outer + inner)) / 2;

/** Per radian. */
export function volumesOf(geometry: MeanGeometry): Float64Array {
  const [xs, ys] = geometry.faces;
  return overCells(geometry, (i, j) => (xs[i + 1]! - xs[i]!) * ringOf(ys[j]!, ys[j + 1]!));
}

/** The kernels' `PdfRuler`. */
export function rulerOf(runtime: Runtime, faces: number[]): number {
  const low = faces[0]!,
    high = faces.at(-1)!,
    scale = 2 / Math.min(...widthsOf(faces)),
    ends = [...faces.slice(1, -1), Infinity];
  let cell = 0;
  const bins = Array.from({ length: Math.ceil((high - low) * scale) + 2 }, (_, bin) => {
    while (low + (bin - 0.25) / scale >= ends[cell]!) cell++;
    return cell;
  });
  return runtime.block("PdfRuler", {
    low,
    high,
    scale,
    bins: runtime.integers(bins).pointer,
    ends: runtime.doubles(ends).pointer,
  }).pointer;
}
