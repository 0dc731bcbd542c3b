// The line of the pipe. x is the length along it, and the angle that of its axis above the horizontal.
import type { Field } from "../../case/field.js";
import { pointwise } from "../../case/pointwise.js";
import { PipeShape } from "../../generated/solvers.js";
import type { Grid } from "../../mesh/grid.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { atan2, cos, sin } from "../../runtime/math.js";
import { brief } from "../../runtime/words.js";
import type { PipeConfig } from "./keys.js";

/** Bends are looked for in steps of this many diameters, so that a coarse mesh hides none; but in no more steps than this. */
const LOOK = 1 / 8,
  MOST_LOOKS = 20_000;

/** A field of x, or the straight lines between some points. */
function profileOf(given: Field | number[][], path: Path, { min, max }: Grid): (x: number) => number {
  if (!Array.isArray(given)) {
    const at = pointwise(given, path);
    return (x) => at([x], 0);
  }
  const wrong = given.findIndex(([x], k) => k > 0 && !(x! > given[k - 1]![0]!));
  if (wrong > 0) throw caseError([...path, wrong], "the points must be [x, value], with x ascending");
  if (given[0]![0]! > min[0]! || given.at(-1)![0]! < max[0]!)
    throw caseError(path, `the points must reach over the whole mesh, from x = ${min[0]} to ${max[0]}`);
  return (x) => {
    let low = 0;
    for (let high = given.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (given[middle]![0]! <= x) low = middle;
      else high = middle;
    }
    const [[x0, y0], [x1, y1]] = [given[low], given[low + 1]] as [[number, number], [number, number]];
    return y0 + ((x - x0) / (x1 - x0)) * (y1 - y0);
  };
}

/** From an elevation the angle is that of a chord of one diameter, which rounds the corners of a surveyed line. */
function angleOf({ pipe }: PipeConfig, grid: Grid): { path: Path; at: (x: number) => number } {
  const { angle, elevation, diameter } = pipe,
    path = ["pipe", elevation ? "elevation" : "angle"];
  if (angle && elevation) throw caseError(path, "give the angle or the elevation, not both");
  if (!elevation) return { path, at: angle ? profileOf(angle, path, grid) : () => 0 };
  const height = profileOf(elevation, path, grid);
  const at = (x: number): number => {
    const low = Math.max(x - diameter / 2, grid.min[0]!),
      high = Math.min(x + diameter / 2, grid.max[0]!),
      rise = (height(high) - height(low)) / (high - low);
    if (Math.abs(rise) > 1 + 1e-9)
      throw caseError(path, `at x = ${brief(x)} it changes faster than x, which is the length along the pipe`);
    return atan2(rise, Math.sqrt(Math.max(1 - rise * rise, 0)));
  };
  return { path, at };
}

export interface Shape {
  /** The rows of `PipeShape`. */
  rows: Float64Array[];
  /** At the cells' centres. */
  angles: Float64Array;
}

export function shapeOf(config: PipeConfig, grid: Grid): Shape {
  const { diameter } = config.pipe,
    { path, at } = angleOf(config, grid),
    cells = grid.cells[0]!,
    low = grid.min[0]!,
    high = grid.max[0]!,
    divided = (parts: number): Float64Array =>
      Float64Array.from({ length: parts + 1 }, (_, k) => (k === parts ? high : low + ((high - low) * k) / parts));
  const bendsAt = (places: Float64Array): { angles: Float64Array; bends: Float64Array } => {
    const angles = places.map(at),
      bends = angles.subarray(1).map((angle, k) => (angle - angles[k]!) / (places[k + 1]! - places[k]!)),
      tight = bends.findIndex((bend) => !(diameter * Math.abs(bend) < 2));
    if (tight < 0) return { angles, bends };
    throw caseError(
      path,
      `the bend at x = ${brief(places[tight]!, 4)} is tighter than the pipe: its radius, ${brief(1 / Math.abs(bends[tight]!), 3)} m or less, must exceed the pipe's ${brief(diameter / 2)} m. Angles are in radians, and a corner must be rounded`,
    );
  };
  bendsAt(divided(Math.min(Math.ceil((high - low) / (LOOK * diameter)), MOST_LOOKS)));

  const faces = divided(cells),
    { angles: atFaces, bends } = bendsAt(faces),
    angles = bends.map((_, cell) => (atFaces[cell]! + atFaces[cell + 1]!) / 2),
    [level, up] = config.gravity as [number, number],
    rows: Float64Array[] = [];
  rows[PipeShape.face] = faces;
  rows[PipeShape.bend] = bends;
  // The mean of 1/(1 - h angle') over the cross-section.
  rows[PipeShape.stretch] = bends.map((bend) => 2 / (1 + Math.sqrt(1 - (diameter * diameter * bend * bend) / 4)));
  rows[PipeShape.along] = angles.map((angle) => level * cos(angle) + up * sin(angle));
  rows[PipeShape.across] = angles.map((angle) => up * cos(angle) - level * sin(angle));
  return { rows, angles };
}
