// A steady mean flow under given stresses, on a grid that may be stretched and axisymmetric: see assembly/mean-flow.
import { MeanArray, MeanFace, MeanSide } from "../../generated/solvers.js";
import { type Arrays, CartesianMesh } from "../../mesh/cartesian.js";
import { type GhostRule, ghostFiller } from "../../mesh/ghosts.js";
import { tilesAround } from "../../mesh/span.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import type { Job, Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { runFailure } from "../step-rule.js";
import { modesOf } from "./modes.js";

const GHOSTS = 3;
const CFL = 0.35;
/** The pressure solver's set-up grows with the cube of this. */
const MOST_ACROSS = 1000;

export interface MeanBoundary {
  kind: keyof typeof MeanSide;
  /** Whether the given shear stress acts on it. */
  isSheared: boolean;
  /** By face; 0 by default. */
  normal?: ArrayLike<number>;
  /** By face: the tangential velocity that enters, or NaN where the gas slips. By default it slips everywhere. */
  tangential?: ArrayLike<number>;
  /** Whether the gas sticks to all of it. */
  sticks?: boolean;
}

export interface MeanGeometry {
  /** Along x and y. */
  faces: [number[], number[]];
  isAxisymmetric: boolean;
}

export const centresOf = (faces: readonly number[]): number[] =>
  faces.slice(1).map((face, i) => (faces[i]! + face) / 2);
export const widthsOf = (faces: readonly number[]): number[] => faces.slice(1).map((face, i) => face - faces[i]!);

export class MeanFlow {
  /** Its coordinates mean nothing if the grid is stretched. */
  readonly mesh: CartesianMesh;
  readonly arrays: Arrays;
  /** The kernels' `MeanGrid`, and their tiles. */
  readonly grid: number;
  readonly tiles: number;
  /** The largest acceleration in the last step. */
  residual = 0;
  private pace = 0;
  private readonly inflow: number;
  private readonly stepping: Job<"findMeanFluxes" | "advanceMeanFlow">[];
  private readonly measuring: Job<"findMeanGradients">;
  private readonly projecting: Job<"findMeanDefect" | "solveMeanModes" | "sumMeanModes">[];
  private readonly pushing: Job<"pushByPotential">;
  private readonly balancing?: Job<"balanceMeanExit">;
  private readonly filling: Job<"fillMeanSide">[];
  private readonly ghosts: Record<"potential" | "normal" | "shear", (arrays: number) => void>;

  /** `sides` are xmin, xmax, ymin and ymax. */
  constructor(
    runtime: Runtime,
    readonly geometry: MeanGeometry,
    private readonly sides: MeanBoundary[],
  ) {
    const { faces } = geometry,
      cells = faces.map((own) => own.length - 1),
      [cellsX, cellsY] = cells as [number, number];
    if (cellsY > MOST_ACROSS)
      throw caseError(["mesh", "cells"], `a mean flow is solved on at most ${MOST_ACROSS} cells along y`, "too-large");
    const box = { cells, min: faces.map((own) => own[0]!), max: faces.map((own) => own.at(-1)!) },
      mesh = (this.mesh = new CartesianMesh(runtime, box, undefined, GHOSTS)),
      { first: firstTile, count: items } = tilesAround(mesh, 1);
    this.tiles = items;
    this.arrays = mesh.allocate(MeanArray.arrays, () => this.fillMeasures());
    const layout = { stride: mesh.stride, row: 8 * mesh.steps[1]!, origin: mesh.origin, cellsX, cellsY, firstTile },
      grid = (this.grid = runtime.block("MeanGrid", { arrays: this.arrays.pointer, ...layout }).pointer),
      step = { grid, dt: 0 };
    this.stepping = [
      runtime.job("findMeanFluxes", step, { items, nanoseconds: 250 }),
      runtime.job("advanceMeanFlow", step, { items, nanoseconds: 200 }),
    ];
    this.measuring = runtime.job("findMeanGradients", step, { items, nanoseconds: 100 });

    const [along, across] = [0, 1].map((axis) => this.lineOf(axis)),
      vectors = runtime.allocate(cellsY * cellsY),
      pivots = runtime.allocate(cellsX * cellsY, ({ values }) => {
        const modes = modesOf(along!, across!);
        vectors.values.set(modes.vectors);
        values.set(modes.pivots);
      });
    const tables = { vectors: vectors.pointer, pivots: pivots.pointer, links: runtime.doubles(along!.links).pointer },
      projection = { grid, velocity: 0, expansion: 0, rate: 0, ...tables },
      byRows = { items: cellsY, nanoseconds: cellsX * (2 + cellsY / 8) };
    this.projecting = [
      runtime.job("findMeanDefect", projection, { items, nanoseconds: 40 }),
      runtime.job("solveMeanModes", projection, byRows),
      runtime.job("sumMeanModes", projection, byRows),
    ];
    this.pushing = runtime.job("pushByPotential", projection, { items, nanoseconds: 50 });

    const once = { items: 1, nanoseconds: 0, serial: true };
    if (sides[1]!.kind === "exit")
      this.balancing = runtime.job("balanceMeanExit", { grid, velocity: 0, total: 0 }, once);
    this.inflow = across!.sizes.reduce((sum, area, j) => sum + area * (sides[0]!.normal?.[j] ?? 0), 0);
    this.filling = sides.map((side, index) => {
      const edge = this.edge(index),
        table = runtime.doubles(faceTable(side, edge.count)).pointer;
      return runtime.job("fillMeanSide", { ...edge, kind: MeanSide[side.kind], faces: table }, once);
    });
    const filler = (count: number, isOdd: (side: MeanBoundary) => boolean) =>
      ghostFiller(
        mesh,
        count,
        sides.map((side): GhostRule => (isOdd(side) ? "negate" : "mirror")),
      );
    this.ghosts = {
      potential: filler(1, ({ kind }) => kind === "open"),
      normal: filler(MeanArray.xy - MeanArray.xx, () => false),
      shear: filler(1, ({ isSheared }) => !isSheared),
    };
  }

  /** `count` arrays from one of `MeanArray`. */
  array(index: number, count = 1): Block {
    const length = this.mesh.stride / 8;
    return this.arrays.part(index * length, count * length);
  }

  /** The kernels' `MeanEdge` of a side. */
  edge(side: number) {
    const { grid, steps, origin } = this.mesh,
      axis = side >> 1,
      isHigh = side % 2 === 1;
    return {
      grid: this.grid,
      axis,
      first: origin + (isHigh ? (grid.cells[axis]! - 1) * steps[axis]! : 0),
      count: grid.cells[1 - axis]!,
      along: steps[1 - axis]!,
      outward: (isHigh ? 1 : -1) * steps[axis]!,
    };
  }

  /** Makes the velocity obey its sides and continuity, and leaves the pressure. */
  start(): void {
    this.fillSides();
    this.finish(0);
  }

  /** The step that `advance` would take. */
  get dt(): number {
    return CFL / this.pace;
  }

  /** Call it after changing the stresses or the viscosity. */
  fillStresses(): void {
    this.ghosts.normal(this.array(MeanArray.xx).pointer);
    this.ghosts.shear(this.array(MeanArray.xy).pointer);
  }

  advance(): void {
    const { dt } = this,
      [fluxes, update] = this.stepping;
    update!.parameters.dt = dt;
    fluxes!.run();
    this.residual = update!.run().highest;
    this.finish(1 / dt);
  }

  /** Adds a gradient to two arrays on the faces, so that they give off the volumes in `expansion`, and the exit passes those. */
  project(velocity: Block, expansion: Block, inflow = 0, rate = 0): void {
    const { balancing, pushing, mesh } = this;
    if (balancing) {
      balancing.parameters.velocity = velocity.pointer;
      balancing.parameters.total = inflow + mesh.measure(expansion).integral / mesh.cellVolume;
      balancing.run();
    }
    Object.assign(pushing.parameters, { velocity: velocity.pointer, expansion: expansion.pointer, rate });
    for (const job of this.projecting) job.run();
    this.ghosts.potential(this.array(MeanArray.potential).pointer);
    pushing.run();
  }

  /** Renews the gradients and the step, as after a change of the velocity from outside. */
  measure(): void {
    const { highest, fault } = this.measuring.run();
    if (fault < Infinity) throw runFailure(`the mean flow has diverged at ${this.describe(fault)}`);
    this.pace = highest;
  }

  private finish(rate: number): void {
    this.project(this.array(MeanArray.u), this.array(MeanArray.expansion), this.inflow, rate);
    this.fillSides();
    this.measure();
  }

  private fillSides(): void {
    for (const job of this.filling) job.run();
  }

  private describe(place: number): string {
    const pitch = this.mesh.steps[1]!,
      indices = [place % pitch, Math.floor(place / pitch)],
      [x, y] = indices.map((index, axis) => brief(centresOf(this.geometry.faces[axis]!)[index - GHOSTS]!));
    return `x = ${x}, y = ${y}`;
  }

  private lineOf(axis: number) {
    const faces = this.geometry.faces[axis]!,
      centres = centresOf(faces),
      radius = (y: number): number => (axis === 1 && this.geometry.isAxisymmetric ? y : 1);
    const links = faces.map((face, i) => {
      const side = i === 0 ? this.sides[2 * axis] : i === centres.length ? this.sides[2 * axis + 1] : undefined;
      return side && side.kind !== "open" ? 0 : radius(face) / ((centres[i] ?? face) - (centres[i - 1] ?? face));
    });
    return { links, sizes: widthsOf(faces).map((width, i) => width * radius(centres[i]!)) };
  }

  /** Ghost cells have the measures of the nearest real ones. */
  private fillMeasures(): void {
    const { mesh, sides } = this,
      { faces, isAxisymmetric } = this.geometry,
      pitch = mesh.steps[1]!,
      widths = faces.map(widthsOf),
      radii = centresOf(faces[1]),
      nearest = (values: number[], i: number): number => values[Math.min(Math.max(i, 0), values.length - 1)]!;
    const fill = (array: number, value: (i: number, j: number) => number): void => {
      const { values } = this.array(array);
      for (let at = 0; at < values.length; at++)
        values[at] = value((at % pitch) - GHOSTS, Math.floor(at / pitch) - GHOSTS);
    };
    const holds = (axis: number, i: number): boolean => i >= 0 && i < widths[axis]!.length;
    for (const [axis, own] of widths.entries()) {
      const isOpen = (end: number): boolean => sides[2 * axis + end]!.kind === "open",
        isFree = (i: number): boolean => (i === 0 ? isOpen(0) : i === own.length ? isOpen(1) : holds(axis, i));
      fill(MeanArray.width + axis, (i, j) => nearest(own, axis ? j : i));
      fill(MeanArray.gapX + axis, (i, j) => (nearest(own, axis ? j : i) + nearest(own, (axis ? j : i) - 1)) / 2);
      fill(MeanArray.freeX + axis, (i, j) => Number(isFree(axis ? j : i) && holds(1 - axis, axis ? i : j)));
    }
    fill(MeanArray.radius, (_, j) => (isAxisymmetric ? nearest(radii, j) : 1));
    fill(MeanArray.faceRadius, (_, j) => (isAxisymmetric ? nearest(faces[1], j) : 1));
    fill(MeanArray.curvature, (_, j) => (isAxisymmetric ? 1 / nearest(radii, j) : 0));
    fill(MeanArray.inside, (i, j) => Number(holds(0, i) && holds(1, j)));
  }
}

/** The tangential velocity lies between two faces, and is given where either gives it. */
function faceTable({ normal, tangential, sticks }: MeanBoundary, count: number): Float64Array {
  const table = new Float64Array((count + 1) * MeanFace.entries);
  for (let i = 0; i <= count; i++) {
    const given = [i - 1, i].map((face) => tangential?.[face] ?? NaN).filter((value) => !Number.isNaN(value)),
      face = table.subarray(i * MeanFace.entries);
    face[MeanFace.normal] = normal?.[i] ?? 0;
    face[MeanFace.factor] = sticks ? -1 : Number(given.length === 0);
    face[MeanFace.offset] = given.reduce((sum, value) => sum + value / given.length, 0);
  }
  return table;
}
