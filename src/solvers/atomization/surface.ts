// Finds the surface in the profile: the band, the distance, the normals and the curvature. They depend on nothing else.
import { CurvatureRule } from "../../generated/solvers.js";
import type { Surface } from "../../mesh/grid.js";
import { cross, dot } from "../../mesh/simplex/base.js";
import { type NodeKernel, pointersOf } from "../../mesh/simplex/dual.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { runFailure } from "../step-rule.js";

import { MARKER, type State } from "./state.js";

export class SurfaceFinder {
  /** It goes up whenever the surface is found anew. */
  version = 0;
  markers = 0;
  /** The shortest pair that the surface cuts. */
  shortest = Infinity;
  /** Whether the surface has come near the edge of the finest cells. */
  isExposed = false;
  readonly thicken: NodeKernel<"findThicknesses">;
  private readonly layerStarts: Block;
  private readonly cuts: { pairs: Block; curvatures: Block };
  private readonly banding: Job<"findBand">;
  private readonly sweeping: Job<"sweepMarkers">;
  private readonly listing: Job<"listCuts">;
  private readonly sloping: NodeKernel<"findSlopes">;
  private readonly bending: NodeKernel<"findNormalsAndCurvatures">;

  constructor(private readonly state: State) {
    const { mesh, runtime, width, mostMarkers } = state,
      { config, sizing, dimensions } = state.problem,
      { surface } = state.pointers,
      { nodes, cells } = mesh.room,
      { thickness, fixed_thickness: fixed = 0, curvature, markers: kept } = config.scheme;
    const { doubles, integers } = mesh.carve(),
      search = pointersOf({ order: integers(nodes), cellMarkers: integers(cells) }),
      lists = pointersOf({
        early: integers(kept * nodes),
        late: integers(kept * nodes),
        squares: doubles(kept * nodes),
      });
    this.layerStarts = mesh.integers(width + 1);
    this.thicken = mesh.overNodes(
      "findThicknesses",
      { surface, factor: thickness, fixed, finest: sizing?.finest ?? 0 },
      100,
    );
    this.banding = mesh.serial("findBand", { surface, ...search, layerStarts: this.layerStarts.pointer }, 2);
    const guard = { zone: sizing?.zone ?? 0, gaps: mesh.arrays.gaps.pointer };
    this.sweeping = runtime.job(
      "sweepMarkers",
      { surface, ...search, ...lists, ...guard, layer: 0, start: 0, isSecond: false, kept },
      { items: nodes, scratchRows: 20, nanoseconds: dimensions === 2 ? 60 : 400 },
    );
    this.sloping = mesh.overNodes("findSlopes", { surface }, 15);
    const rule =
      typeof curvature === "number"
        ? { rule: CurvatureRule.given, given: curvature }
        : { rule: CurvatureRule[curvature], given: 0 };
    this.bending = mesh.overNodes("findNormalsAndCurvatures", { surface, ...rule }, 30, 1);
    const work = mesh.carve();
    this.cuts = { pairs: work.integers(4 * mostMarkers), curvatures: work.doubles(4 * mostMarkers) };
    this.listing = runtime.job(
      "listCuts",
      { surface, ...pointersOf(this.cuts) },
      { items: 0, scratchRows: 1, nanoseconds: 100 },
    );
  }

  find(): void {
    const { sweeping } = this,
      { parameters } = sweeping,
      { count, lowest, fault } = this.banding.run();
    if (fault < Infinity)
      throw runFailure(`the surface cuts more than ${this.state.mostMarkers} cells, so the mesh no longer resolves it`);
    [this.markers, this.shortest, this.isExposed] = [count, Math.sqrt(lowest), false];
    this.version++;
    if (count === 0) return;
    const starts = this.layerStarts.integers;
    for (let layer = 1; layer <= this.state.width; layer++) {
      sweeping.items = starts[layer]! - starts[layer - 1]!;
      Object.assign(parameters, { layer, start: starts[layer - 1] });
      for (parameters.isSecond of [false, true]) if (sweeping.run().count > 0) this.isExposed = true;
    }
    this.sloping();
    this.bending();
  }

  /** The largest curvature over the square of its pair's length. */
  sharpest(): number {
    this.listing.items = this.markers;
    return Math.max(this.listing.run().highest, 0);
  }

  /** Its points are where it cuts the pairs. A quadrilateral becomes two triangles. */
  exported(): Surface {
    this.sharpest();
    const { dimensions } = this.state.problem,
      { values, integers } = this.state.surface.markers,
      places = this.state.mesh.arrays.places.values,
      [pairs, curvatures] = [this.cuts.pairs.integers, this.cuts.curvatures.values],
      near = 1e-3 * this.shortest;
    const known = new Map<number, number[]>(),
      points: number[] = [],
      corners: number[] = [],
      curvature: number[] = [];
    for (let marker = 0; marker < this.markers; marker++) {
      const own = Array.from({ length: integers[2 * MARKER * marker + 2]! }, (_, k) => {
        const start = MARKER * marker + 6 + 3 * k,
          place = values.subarray(start, start + dimensions),
          // A pair on a periodic side is met from both ends of the box.
          images = known.get(pairs[4 * marker + k]!) ?? [],
          same = images.find((point) =>
            place.every((part, axis) => Math.abs(part - points[dimensions * point + axis]!) < near),
          );
        if (same !== undefined) return same;
        points.push(...place);
        known.set(pairs[4 * marker + k]!, [...images, curvature.length]);
        return curvature.push(curvatures[4 * marker + k]!) - 1;
      });
      const owner = integers[2 * MARKER * marker + 4]!;
      if (facesOwner(points, own, places.subarray(3 * owner, 3 * owner + 3))) own.reverse();
      corners.push(...own.slice(0, dimensions), ...(own.length === 4 ? [own[0]!, own[2]!, own[3]!] : []));
    }
    return {
      points: Float64Array.from(points),
      corners: Uint32Array.from(corners),
      fields: { curvature: Float64Array.from(curvature) },
    };
  }
}

/** Whether a piece's normal, by the right hand, points at a place in the liquid. */
function facesOwner(points: number[], piece: number[], liquid: Float64Array): boolean {
  const dimensions = Math.min(piece.length, 3),
    from = (point: number): number[] =>
      [0, 1, 2].map((axis) => (axis < dimensions ? points[dimensions * point + axis]! - liquid[axis]! : 0));
  return dot(cross(from(piece[0]!), from(piece[1]!)), dimensions === 3 ? from(piece[2]!) : [0, 0, 1]) < 0;
}
