// The form of the level set and its velocity nodes: as the case gives them, or else from its data.
import type { LevelSetForm } from "../../../generated/solvers.js";
import type { CartesianMesh } from "../../../mesh/cartesian.js";
import { AXES, cellCount } from "../../../mesh/grid.js";
import { caseError } from "../../../runtime/errors.js";
import { MEMORY_CEILING } from "../../../runtime/heap.js";
import { brief, formatBytes } from "../../../runtime/words.js";
import { type VelocityAxis, type VelocityNodes, latticeOf, velocityAt } from "../../phase-space.js";
import { MEAN, checkComponents } from "../populations.js";
import type { Problem } from "../problem.js";
import { type Beam, type Inlet, isSingleValued, sameVelocity } from "./beams.js";
import { forcesAreUniform } from "./carrier.js";
import type { LevelSetOptions } from "./keys.js";
import { MOST_CLOUDS, type Span, cloudVelocities, reachOf, spansOf, withRebounds } from "./reach.js";

export interface Plan {
  form: keyof typeof LevelSetForm;
  /** The kernel's half-width, in steps of velocity. */
  width: number;
  /** The weight, and the functions phi. */
  fields: number;
  nodes: VelocityNodes;
  /** Of the lattice. The distance form has a list of nodes instead. */
  axes: VelocityAxis[];
}

export interface Data {
  initial: Beam[];
  inlets: Inlet[];
  /** The spans of the gas, if there is drag. */
  gas?: Span[];
}

/** dt times the sum of speed over spacing in all directions, up to which ENO2 with Heun's steps is stable. */
export const COURANT = 0.5;
/** What a velocity grid may cost that nobody asked for: bytes, and differences taken, about half a minute's worth. */
const DEFAULT_BYTES = 5e8,
  DEFAULT_WORK = 5e9;
/** The default nodes for two components, on a mesh of one dimension and of two. */
const PLANE_NODES = [2000, 650];
/** Under drag a default grid goes on by this share of its span, on each side. */
const DRAG_MARGIN = 0.25;
/** The least default step, as a share of the largest speed. A component that never changes gets this one. */
const FINEST = 1e-6;
const GRID = ["method", "velocity_grid"];

const spanText = ([low, high]: Span): string => `[${brief(low, 4)}, ${brief(high, 4)}]`;

function givenRanges({ components }: Problem, { velocity_grid: grid }: LevelSetOptions): (Span | undefined)[] {
  if (grid.nodes && grid.nodes.length > 1) checkComponents(grid.nodes, components, [...GRID, "nodes"]);
  if (grid.y && components < 2) throw caseError([...GRID, "y"], "the velocity has no y component");
  return [grid.x, grid.y].slice(0, components).map((range, axis) => {
    if (range && !(range[0]! < range[1]!))
      throw caseError([...GRID, AXES[axis]!], "the low end must come first, and be below the high one");
    return range as Span | undefined;
  });
}

const givenCount = ({ velocity_grid: { nodes } }: LevelSetOptions, axis: number): number | undefined =>
  nodes?.[axis] ?? nodes?.[0];

/** `room` is what the kernel needs beyond the data, in steps. */
function requireCover(range: Span, count: number, needed: Span, room: number, axis: number): void {
  const step = (range[1] - range[0]) / (count - 1),
    margin = (room - 1e-9) * step;
  if (range[0] <= needed[0] - margin && needed[1] + margin <= range[1]) return;
  const wanted: Span = [Math.min(range[0], needed[0] - room * step), Math.max(range[1], needed[1] + room * step)];
  throw caseError(
    [...GRID, AXES[axis]!],
    `does not cover the particles, whose velocities span ${spanText(needed)}. At this spacing it needs ${spanText(wanted)}, with ${Math.ceil((wanted[1] - wanted[0]) / step - 1e-9) + 1} nodes`,
  );
}

/** The steps of each axis across the velocities that particles can have. The wider a span, the more it gets. */
function defaultIntervals({ grid }: Problem, reach: Span[], countFor: (intervals: number) => number): number[] {
  if (reach.length === 1) return [Math.min(Math.max(Math.round(grid.cells[0]! / 2), 64), 256)];
  const spans = reach.map(([low, high]) => high - low),
    widest = Math.max(...spans) || 1,
    split = (most: number): number[] => spans.map((span) => Math.ceil(most * Math.sqrt(span / widest)));
  let most = 64;
  while (most > 8 && cellCount({ cells: split(most).map(countFor) }) > PLANE_NODES[grid.cells.length - 1]!) most--;
  return split(most);
}

function latticeAxes(
  problem: Problem,
  options: LevelSetOptions,
  data: Span[],
  reach: Span[],
  { form, width }: Pick<Plan, "form" | "width">,
): VelocityAxis[] {
  const { grid, config, hasForces } = problem,
    ranges = givenRanges(problem, options);
  // Drag draws the flat phi beyond the grid inwards, and it must stay clear of the kernel.
  const spare = form === "signed" && config.drag ? DRAG_MARGIN : 0,
    countFor = (intervals: number): number => intervals + 1 + 2 * (width + 2 + Math.floor(spare * intervals)),
    intervals = defaultIntervals(problem, reach, countFor);
  const speed = Math.max(...reach.flat().map(Math.abs)) || (grid.max[0]! - grid.min[0]!) / (config.time.end || 1);
  return reach.map(([low, high], axis) => {
    const range = ranges[axis],
      count = givenCount(options, axis) ?? countFor(range ? Math.max(...intervals) : intervals[axis]!);
    if (range) {
      const whole = { middle: (range[0] + range[1]) / 2, step: (range[1] - range[0]) / (count - 1), count };
      requireCover(range, count, withRebounds(problem, data[axis]!, axis), width, axis);
      return hasForces ? whole : trimmed(whole, [low, high], 2 * width + 4);
    }
    const least = Number(high > low);
    if (count < countFor(least))
      throw caseError(
        [...GRID, "nodes"],
        `a kernel of width ${width} needs at least ${countFor(least)} nodes along ${AXES[axis]}`,
      );
    let across = count;
    while (countFor(across) > count) across--;
    return { middle: (low + high) / 2, step: Math.max((high - low) / (across || 1), FINEST * speed), count };
  });
}

/** Without forces the nodes are independent, and those far from every particle are left out. */
function trimmed(axis: VelocityAxis, [low, high]: Span, margin: number): VelocityAxis {
  const index = (velocity: number): number => (velocity - velocityAt(axis, 0)) / axis.step;
  const first = Math.max(Math.floor(index(low)) - margin, 0),
    last = Math.min(Math.ceil(index(high)) + margin, axis.count - 1);
  return { middle: velocityAt(axis, (first + last) / 2), step: axis.step, count: last - first + 1 };
}

/** Only the nodes that clouds sit on are kept. It says why not, if a given grid lacks one of them. */
function cloudNodes(problem: Problem, options: LevelSetOptions, clouds: number[][]): VelocityNodes | string {
  const velocities = clouds.length > 0 ? clouds : [problem.gravity.map(() => 0)];
  const gaps = velocities.flatMap((a, i) =>
    velocities.slice(0, i).map((b) => Math.max(...a.map((value, axis) => Math.abs(value - b[axis]!)))),
  );
  for (const [axis, range] of givenRanges(problem, options).entries()) {
    if (!range) continue;
    const count = givenCount(options, axis),
      values = velocities.map((velocity) => velocity[axis]!);
    requireCover(range, count ?? 3, [Math.min(...values), Math.max(...values)], 0, axis);
    if (count === undefined) continue;
    const step = (range[1] - range[0]) / (count - 1),
      stray = values.find(
        (value) => Math.abs((value - range[0]) / step - Math.round((value - range[0]) / step)) > 1e-6,
      );
    if (stray !== undefined)
      return `the velocity ${brief(stray)} of a cloud or its rebound is no node of velocity_grid.${AXES[axis]}; without that key the nodes follow the clouds`;
    gaps.push(step);
  }
  return { velocities, counts: [velocities.length], steps: [gaps.length > 0 ? Math.min(...gaps) : 1] };
}

function distanceNodes(problem: Problem, options: LevelSetOptions, beams: Beam[]): VelocityNodes | string {
  if (problem.hasForces) return "drag and gravity would move the clouds off their nodes";
  const streams = problem.sides.flatMap((side) => side.streams);
  if (streams.some(({ parts }) => parts.slice(MEAN).some(({ field }) => field.usesTime)))
    return "the velocity of a stream changes in time";
  const clouds = cloudVelocities(problem, beams);
  return clouds
    ? cloudNodes(problem, options, clouds)
    : `it takes up to ${MOST_CLOUDS} clouds, each of one velocity, and a few rebounds`;
}

function againstSigned({ initial, inlets }: Data): string | undefined {
  if (!isSingleValued(initial)) return "populations of different velocities overlap";
  const crowded = inlets.find(({ looks, faces }) => faces.side.returned > 0 || !looks.every(isSingleValued));
  return crowded && `particles of different velocities enter through the same faces of ${crowded.faces.side.name}`;
}

function requireAffordable(
  problem: Problem,
  mesh: CartesianMesh,
  axes: VelocityAxis[],
  fields: number,
  isGiven: boolean,
): void {
  const { config, drag, gravity, grid } = problem,
    counts = axes.map(({ count }) => count),
    nodes = cellCount({ cells: counts }),
    bytes = 2 * fields * nodes * mesh.stride;
  const crossings = axes.map((axis, i) => {
    const speed = Math.max(-velocityAt(axis, 0), velocityAt(axis, axis.count - 1));
    return speed / (mesh.spacing[i] ?? Infinity) + drag.rate * axis.count + Math.abs(gravity[i]!) / axis.step;
  });
  const steps = Math.ceil((config.time.end * crossings.reduce((sum, value) => sum + value)) / COURANT),
    need = `${counts.join(" × ")} nodes in each of ${cellCount(grid)} cells need ${formatBytes(bytes)}`;
  const isDear = drag.reynolds > 0 && !forcesAreUniform(problem),
    work =
      nodes *
      cellCount(grid) *
      steps *
      fields *
      (mesh.dimensions + (problem.hasForces ? axes.length : 0)) *
      (isDear ? 6 : 1);
  if (bytes > MEMORY_CEILING)
    throw caseError(
      GRID,
      `${need} of memory, and the limit is ${formatBytes(MEMORY_CEILING)}. Use fewer nodes or cells`,
      "too-large",
    );
  if (!isGiven && (bytes > DEFAULT_BYTES || work > DEFAULT_WORK))
    throw caseError(
      GRID,
      `${need} and about ${brief(steps, 2)} steps, which is too much for a default. To run it, give nodes: [${counts.join(", ")}]`,
      "too-large",
    );
}

/** Whether particles of this velocity have a place on the nodes. */
export function holds({ form, nodes, axes }: Plan, velocity: readonly number[]): boolean {
  if (form === "distance") return nodes.velocities.some((own) => sameVelocity(own, velocity));
  return axes.every(({ middle, step, count }, axis) => Math.abs(velocity[axis]! - middle) <= (step * (count - 1)) / 2);
}

export function planOf(problem: Problem, options: LevelSetOptions, mesh: CartesianMesh, data: Data): Plan {
  const { components } = problem,
    beams = [...data.initial, ...data.inlets.flatMap(({ looks }) => looks.flat())],
    refuse = (reason: string) =>
      caseError(["method", "form"], `${options.form} cannot hold this case: ${reason}. Remove this key`);
  if (options.form === "auto" || options.form === "distance") {
    const nodes = distanceNodes(problem, options, beams);
    if (typeof nodes !== "string") return { form: "distance", width: options.width ?? 1, fields: 2, nodes, axes: [] };
    if (options.form === "distance") throw refuse(nodes);
  }
  const reason = againstSigned(data);
  if (reason && options.form === "signed") throw refuse(reason);
  const form = reason || options.form === "conservative" ? "conservative" : "signed",
    width = options.width ?? 2,
    fields = form === "signed" ? 1 + components : 1;
  const spans = spansOf(beams, components),
    axes = latticeAxes(problem, options, spans, reachOf(problem, spans, data.gas), { form, width });
  requireAffordable(problem, mesh, axes, fields, options.velocity_grid.nodes !== undefined);
  return { form, width, fields, nodes: latticeOf(axes), axes };
}
