// Means over time (Janodet 2022, equations 4.1 and 4.2), and what they tell of a jet: its spreading angle and its trajectory.
import type { Chart } from "../../mesh/chart.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES, type Grid, cellCentre } from "../../mesh/grid.js";
import { pictureGrid, sectionOf } from "../../mesh/section.js";
import type { NodeKernel } from "../../mesh/simplex/dual.js";
import { caseError } from "../../runtime/errors.js";
import type { Block } from "../../runtime/heap.js";
import { atan2 } from "../../runtime/math.js";
import type { Job } from "../../runtime/runtime.js";
import type { AtomizationConfig } from "./keys.js";
import { vectorOf } from "./problem.js";
import type { State } from "./state.js";

/** The sums that a node has: the profile, the velocity, and its components' squares. */
export const SUMS = 7;
/** A place belongs to the spray if it lies in the liquid's shadow for this share of the time. */
const SHADED = 0.1;
const MOST_PIXELS = 400;

type AveragesConfig = NonNullable<AtomizationConfig["averages"]>;

class Jet {
  readonly times: Block;
  /** The picture's first axis runs across the jet, and its second along it. */
  private readonly axes: [number, number];
  private readonly origin: number[];
  private readonly grid: Grid;
  private readonly casting: Job<"castShadow">;

  constructor(
    private readonly state: State,
    private readonly config: NonNullable<AveragesConfig["jet"]>,
  ) {
    const { mesh, problem } = state,
      { base, dimensions } = problem,
      path = ["averages", "jet"],
      [across, up] = (this.axes = [AXES.indexOf(config.across), AXES.indexOf(config.axis)]);
    if (across === up || Math.max(across, up) >= dimensions)
      throw caseError(path, "axis and across must be two different axes of the mesh");
    this.origin = vectorOf(config.origin, dimensions, [...path, "origin"], 0);
    const longest = Math.max(...this.axes.map((axis) => base.max[axis]! - base.min[axis]!));
    this.grid = pictureGrid(base, this.axes, Math.min(Math.round((2 * longest) / problem.smallest), MOST_PIXELS));
    const [columns, rows] = this.grid.cells as [number, number],
      [width, height] = this.grid.cells.map((count, k) => (this.grid.max[k]! - this.grid.min[k]!) / count) as [
        number,
        number,
      ];
    this.times = mesh.doubles(columns * rows);
    const pixels = { times: this.times.pointer, isDark: mesh.doubles(columns * rows).pointer };
    this.casting = mesh.serial("castShadow", {
      surface: state.pointers.surface,
      across,
      up,
      columns,
      rows,
      width,
      height,
      dt: 0,
      ...pixels,
    });
  }

  add(dt: number): void {
    this.casting.parameters.dt = dt;
    this.casting.run();
  }

  shadow(duration: number): Chart {
    const [x, y] = this.axes.map((axis) => ({ name: AXES[axis]!, unit: "m" }));
    return {
      name: "mean shadow",
      x: x!,
      y: y!,
      grid: this.grid,
      values: this.times.values.map((time) => time / (duration || 1)),
    };
  }

  /** At each distance past the first diameter: the mean shadow's width, and the full angle at which that has grown from the diameter. */
  spreading(duration: number): Fields {
    const { grid } = this,
      { diameter } = this.config,
      [columns, rows] = grid.cells as [number, number],
      found: number[][] = [];
    for (let row = 0; row < rows; row++) {
      const distance = this.distanceOf(cellCentre(grid, 1, row)),
        line = this.times.values.subarray(row * columns, (row + 1) * columns),
        isShaded = (time: number): boolean => time > SHADED * duration,
        width =
          ((line.findLastIndex(isShaded) - line.findIndex(isShaded) + 1) * (grid.max[0]! - grid.min[0]!)) / columns;
      if (distance >= diameter && line.some(isShaded))
        found.push([distance, width, (360 / Math.PI) * atan2((width - diameter) / 2, distance)]);
    }
    return columnsOf(["distance", "width", "angle"], found);
  }

  /** At each place downstream of the origin, in its plane: the distance along the axis at which the mean profile falls most steeply. */
  trajectory(mesh: Grid, fractions: Float64Array): Fields {
    const [across, up] = this.axes,
      section = sectionOf(mesh, {
        axes: this.axes,
        at: this.origin[3 - across - up],
        pixels: Math.max(...this.grid.cells),
      }),
      { grid } = section,
      [columns, rows] = grid.cells as [number, number],
      values = section.of(fractions),
      found: number[][] = [];
    for (let column = 0; column < columns; column++) {
      const downstream = cellCentre(grid, 0, column) - this.origin[across]!;
      let [steepest, distance] = [1e-3, NaN];
      for (let row = 1; downstream >= 0 && row + 1 < rows; row++) {
        const fall = this.sign * (values[column + columns * (row - 1)]! - values[column + columns * (row + 1)]!);
        if (fall > steepest) [steepest, distance] = [fall, this.distanceOf(cellCentre(grid, 1, row))];
      }
      if (distance >= 0) found.push([downstream, distance]);
    }
    return columnsOf(["downstream", "penetration"], found);
  }

  /** The jet points to the farther end of the mesh. */
  private get sign(): number {
    return 2 * this.origin[this.axes[1]]! <= this.grid.min[1]! + this.grid.max[1]! ? 1 : -1;
  }

  private distanceOf(coordinate: number): number {
    return this.sign * (coordinate - this.origin[this.axes[1]]!);
  }
}

function columnsOf(names: string[], rows: number[][]): Fields {
  return Object.fromEntries(names.map((name, k) => [name, Float64Array.from(rows, (row) => row[k]!)]));
}

export class Averages {
  readonly sums: Block;
  readonly jet?: Jet;
  readonly numbers = { averaged_time: 0 };
  private readonly adding: NodeKernel<"addToMeans">;

  constructor(
    private readonly state: State,
    private readonly config: AveragesConfig,
  ) {
    const { mesh, velocities } = state,
      { surface, fluids } = state.pointers;
    this.sums = mesh.doubles(SUMS * mesh.room.nodes);
    this.adding = mesh.overNodes(
      "addToMeans",
      { surface, fluids, velocities: velocities.pointer, which: 0, dt: 0, result: this.sums.pointer },
      5,
    );
    if (config.jet) this.jet = new Jet(state, config.jet);
  }

  /** After the step from `time`. */
  add(time: number, step: number): void {
    const dt = Math.min(step, time + step - this.config.start);
    if (!(dt > 0)) return;
    this.adding({ dt });
    this.jet?.add(dt);
    this.numbers.averaged_time += dt;
  }

  /** One of the `SUMS`. It is 0 until the averaging starts. */
  mean(sum: number): Float64Array {
    const { values } = this.sums,
      duration = this.numbers.averaged_time || 1;
    return new Float64Array(this.state.mesh.nodes).map((_, node) => values[SUMS * node + sum]! / duration);
  }

  deviation(axis: number): Float64Array {
    const means = this.mean(1 + axis);
    return this.mean(4 + axis).map((square, node) => Math.sqrt(Math.max(square - means[node]! * means[node]!, 0)));
  }
}
