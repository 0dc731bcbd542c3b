// Generators of triangles and tetrahedra in a box or a cylinder. Nodes lie on a grid of half cells.
import { caseError } from "../../runtime/errors.js";
import { scrambled } from "../../runtime/scramble.js";
import { AXES, type Grid } from "../grid.js";
import { SIDE_NAMES } from "../schema.js";
import { type BaseMesh, bulkOf, ordered } from "./base.js";

/** The curved side of a cylinder. */
export const MANTLE = "side";

export interface Lattice {
  grid: Grid;
  shape: "box" | "cylinder";
  lattice: "bisected" | "regular";
  /** Nodes move at random by up to this share of a cell, along each axis. */
  jitter: number;
  isPeriodic: boolean[];
  seed: number;
}

type Point = readonly number[];

const ORDERS = { 2: ["01", "10"], 3: ["012", "021", "102", "120", "201", "210"] };

function* cubesOf([nx = 1, ny = 1, nz = 1]: number[]): Generator<Point> {
  for (let k = 0; k < nz; k++) for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) yield [i, j, k];
}

/** Kuhn's simplices, mirrored from each cube to the next: what bisection itself gives. */
function* bisected({ cells }: Grid): Generator<Point[]> {
  for (const cube of cubesOf(cells)) {
    for (const order of ORDERS[cells.length as 2 | 3]) {
      const path = [cube.map((index) => 2 * (index + (index % 2)))];
      for (const axis of order) path.push(path.at(-1)!.with(+axis, 2 * (cube[+axis]! + 1 - (cube[+axis]! % 2))));
      yield path;
    }
  }
}

/** Rows of nodes, each shifted by half a cell against the last. Rows √3/2 of a cell apart make them equilateral. */
function* shiftedRows({ cells: [nx, ny] }: Grid, wraps: boolean): Generator<Point[]> {
  for (let j = 0; j < ny!; j++) {
    const rowOf = (x: number): number => 2 * (j + ((x + j + 2) % 2)),
      at = (x: number): Point => [wraps ? x : Math.max(0, Math.min(x, 2 * nx!)), rowOf(x), 0];
    for (let x = wraps ? 1 : 0; x <= 2 * nx!; x++) yield [at(x - 1), at(x), at(x + 1)];
  }
}

/** The body-centred lattice: four tetrahedra around the line between two cubes' centres, or from one to the boundary. */
function* bodyCentred({ cells }: Grid, isPeriodic: boolean[]): Generator<Point[]> {
  for (let axis = 0; axis < 3; axis++) {
    const [a, b] = [(axis + 1) % 3, (axis + 2) % 3],
      last = 2 * cells[axis]!;
    for (const cube of cubesOf(cells.with(axis, cells[axis]! + Number(!isPeriodic[axis])))) {
      const face = cube.map((index, own) => 2 * index + Number(own !== axis)),
        ends = [-1, 1].map((step) => face[axis]! + step),
        centres = ends.map((end) => face.with(axis, isPeriodic[axis] ? end : Math.max(0, Math.min(end, last))));
      const corner = (k: number): Point =>
        face.with(a, face[a]! + (k & 2 ? 1 : -1)).with(b, face[b]! + ((k + 1) & 2 ? 1 : -1));
      for (let k = 0; k < 4; k++) yield [...centres, corner(k), corner(k + 1)];
    }
  }
}

/** From the square of side 2 to the unit circle. The middle stays square. */
function rounded([x, y, z]: number[]): number[] {
  const reach = Math.max(Math.abs(y!), Math.abs(z!)),
    scale = reach > 0 ? 1 + reach * (reach / Math.sqrt(y! * y! + z! * z!) - 1) : 1;
  return [x!, scale * y!, scale * z!];
}

/** At least the number of nodes. */
export function nodesOf({ grid: { cells }, lattice }: Lattice): number {
  const corners = cells.reduce((product, count) => product * (count + 1), 1);
  if (lattice === "bisected") return corners;
  return cells.length === 2
    ? corners + cells[1]!
    : corners + cells.reduce((product, count) => product * (count + 2), 1);
}

function check({ grid: { cells }, shape, isPeriodic, lattice }: Lattice): void {
  if (cells.length < 2) throw caseError(["mesh"], "it needs x and y, since a surface has no curvature on a line");
  if (shape === "cylinder" && cells.length < 3)
    throw caseError(["mesh", "shape"], "a cylinder needs x, y and z. Its axis is x");
  for (const [axis, count] of cells.entries()) {
    const mustBeEven = lattice === "bisected" || (cells.length === 2 && axis === 1);
    if (isPeriodic[axis] && (count < 4 || (mustBeEven && count % 2 === 1)))
      throw caseError(
        ["mesh", "cells"],
        `the periodic axis ${AXES[axis]} needs ${mustBeEven ? "an even number of cells, " : ""}4 at least`,
      );
  }
}

export function latticeMesh(config: Lattice): BaseMesh {
  check(config);
  const { grid, shape, lattice, jitter, isPeriodic, seed } = config,
    { cells, min, max } = grid,
    dimensions = cells.length as 2 | 3,
    periods = [0, 1, 2].map((axis) => (isPeriodic[axis] ? max[axis]! - min[axis]! : 0));
  const numbers = new Map<number, number>(),
    points: Point[] = [],
    corners: number[] = [],
    labels: number[] = [];
  const numberOf = (point: Point): number => {
    let key = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const halves = 2 * cells[axis]!;
      key = key * (halves + 1) + (isPeriodic[axis] ? (point[axis]! + halves) % halves : point[axis]!);
    }
    if (!numbers.has(key)) numbers.set(key, points.push(point) - 1);
    return numbers.get(key)!;
  };
  const sides = shape === "box" ? SIDE_NAMES.slice(0, 2 * dimensions) : ["xmin", "xmax", MANTLE],
    isOn = (point: Point, side: number): boolean =>
      !isPeriodic[side >> 1] && point[side >> 1] === (side % 2) * 2 * cells[side >> 1]!;
  const simplices =
    lattice === "bisected"
      ? bisected(grid)
      : dimensions === 2
        ? shiftedRows(grid, isPeriodic[0]!)
        : bodyCentred(grid, isPeriodic);
  for (const simplex of simplices) {
    let label = 0;
    for (let side = 0; side < 2 * dimensions; side++) {
      let [off, corner] = [0, 0];
      for (let k = 0; k <= dimensions; k++) if (!isOn(simplex[k]!, side)) [off, corner] = [off + 1, k];
      if (off === 1) label |= Math.min(side + 1, sides.length) << (8 * corner);
    }
    labels.push(label);
    for (let k = 0; k < 4; k++) corners.push(k <= dimensions ? numberOf(simplex[k]!) : 0);
  }

  const placed = (shake: number): BaseMesh => {
    const places = new Float64Array(3 * points.length);
    for (const [node, point] of points.entries()) {
      const centred = cells.map((count, axis) => {
        const halves = isPeriodic[axis] ? (point[axis]! + 2 * count) % (2 * count) : point[axis]!,
          isFree = shake > 0 && !isOn(point, 2 * axis) && !isOn(point, 2 * axis + 1);
        return (halves - count + (isFree ? shake * (4 * scrambled(seed, node, axis) - 2) : 0)) / count;
      });
      for (const [axis, share] of (shape === "box" ? centred : rounded(centred)).entries())
        places[3 * node + axis] = ((1 - share) * min[axis]! + (1 + share) * max[axis]!) / 2;
    }
    return {
      dimensions,
      places,
      corners: Int32Array.from(corners),
      labels: Int32Array.from(labels),
      sides,
      min,
      max,
      periods,
    };
  };
  const mesh = placed(jitter),
    still = jitter > 0 ? placed(0) : undefined;
  if (still && labels.some((_, cell) => !(bulkOf(mesh, cell) / bulkOf(still, cell) > 0.02)))
    throw caseError(["mesh", "jitter"], "this much turns some cells flat or inside out. Lower it");
  return ordered(mesh);
}
