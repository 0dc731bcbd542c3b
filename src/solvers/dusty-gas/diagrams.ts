// x-t diagrams along one line of cells.
import { DustyOutput } from "../../generated/solvers.js";
import type { Chart } from "../../mesh/chart.js";
import type { Fields } from "../../mesh/fields.js";
import { cellCentre } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import type { DustyFields } from "./fields.js";
import type { Flow } from "./flow.js";
import type { DustyConfig } from "./schema.js";

/** A run to its end takes this many lines. One that goes on to twice as many thins them out. */
const LINES = 100;
const MOST_COLUMNS = 300;
/** Below this share of the largest volume fraction, d43 is that of numerical tails, and is not drawn. */
const THIN = 1e-4;

const NAMES = ["volume_fraction", "d43", "gas_pressure"] as const;
const UNITS = ["", "m", "Pa"];

export class Diagrams {
  /** A line is its time, and then the columns of each field in turn. */
  private lines: Float64Array[] = [];
  private interval: number;
  /** The first cell along x, its row, and the cells in a column. */
  private readonly first: number;
  private readonly row: number;
  private readonly width: number;
  private readonly columns: number;

  constructor(
    private readonly flow: Flow,
    private readonly fields: DustyFields,
    private readonly config: DustyConfig,
  ) {
    const { grid, spacing, dimensions } = flow.mesh,
      { x: [low, high] = [grid.min[0]!, grid.max[0]!], y } = config.diagram;
    if (!(grid.min[0]! <= low! && low! < high! && high! <= grid.max[0]!))
      throw caseError(
        ["diagram", "x"],
        `expected two ascending places on the mesh, from ${grid.min[0]} to ${grid.max[0]}`,
      );
    if (y !== undefined && !(grid.min[1]! <= y && y <= grid.max[1]!))
      throw caseError(["diagram", "y"], dimensions > 1 ? "this lies outside the mesh" : "the mesh has no y");
    const cellAt = (axis: number, at: number): number =>
      Math.min(Math.floor((at - grid.min[axis]!) / spacing[axis]!), grid.cells[axis]! - 1);
    this.first = cellAt(0, low!);
    const cells = cellAt(0, high!) + 1 - this.first;
    this.row = y === undefined ? 0 : cellAt(1, y);
    this.width = Math.ceil(cells / MOST_COLUMNS);
    this.columns = Math.floor(cells / this.width);
    this.interval = config.time.end / LINES;
  }

  record(time: number): void {
    const last = this.lines.at(-1)?.[0];
    this.interval ||= time;
    if (last !== undefined && this.slotOf(time) === this.slotOf(last)) return;
    const { flow, columns, width } = this,
      line = new Float64Array(1 + NAMES.length * columns);
    const fractions = flow.mesh.row(flow.array("fraction"), this.row),
      diameters = flow.mesh.row(this.fields.derived(DustyOutput.d43), this.row),
      pressures = flow.mesh.row(flow.array("pressure"), this.row);
    line[0] = time;
    for (let column = 0, cell = this.first; column < columns; column++) {
      let [fraction, moment, pressure] = [0, 0, 0];
      for (const end = cell + width; cell < end; cell++) {
        fraction += fractions[cell]!;
        moment += fractions[cell]! * diameters[cell]!;
        pressure += pressures[cell]!;
      }
      line[1 + column] = fraction / width;
      line[1 + columns + column] = fraction > 0 ? moment / fraction : 0;
      line[1 + 2 * columns + column] = pressure / width;
    }
    this.lines.push(line);
    if (this.lines.length <= 2 * LINES) return;
    this.interval = time / LINES;
    this.lines = this.lines.filter(
      (own, index, all) => index === 0 || this.slotOf(own[0]!) > this.slotOf(all[index - 1]![0]!),
    );
  }

  table(): Fields {
    const { lines, columns, width } = this,
      column = (value: (line: Float64Array, index: number) => number): Float64Array =>
        Float64Array.from({ length: lines.length * columns }, (_, i) =>
          value(lines[Math.floor(i / columns)]!, i % columns),
        );
    return {
      time: column((line) => line[0]!),
      x: column((_, index) => cellCentre(this.flow.mesh.grid, 0, this.first + index * width + (width - 1) / 2)),
      ...Object.fromEntries(NAMES.map((name, k) => [name, column((line, index) => line[1 + k * columns + index]!)])),
    };
  }

  /** Steps are uneven, so each row of a picture shows the line that is nearest to it in time. */
  charts(): Chart[] {
    const { lines, columns, flow } = this,
      { grid, spacing } = flow.mesh,
      end = lines.at(-1)![0] || this.interval || 1,
      start = grid.min[0]! + this.first * spacing[0]!;
    const rows = lines.map((_, row) => {
      const gap = (line: Float64Array): number => Math.abs(line[0]! - (end * (row + 0.5)) / lines.length);
      return lines.reduce((best, line) => (gap(line) < gap(best) ? line : best));
    });
    const [fractions, diameters, pressures] = NAMES.map((_, k) => {
      const values = new Float64Array(rows.length * columns);
      for (const [row, line] of rows.entries())
        values.set(line.subarray(1 + k * columns, 1 + (k + 1) * columns), row * columns);
      return values;
    }) as [Float64Array, Float64Array, Float64Array];
    const least = THIN * fractions.reduce((most, value) => Math.max(most, value), 0),
      shown = [fractions, diameters.map((value, i) => (fractions[i]! > least ? value : NaN)), pressures];
    return NAMES.map((name, k) => ({
      name: `${name}${UNITS[k] && ` (${UNITS[k]})`} over x and t`,
      x: { name: "x", unit: "m" },
      y: { name: "t", unit: "s" },
      grid: { cells: [columns, rows.length], min: [start, 0], max: [start + columns * this.width * spacing[0]!, end] },
      values: shown[k]!,
    })).slice(this.config.particles ? 0 : -1);
  }

  save(): Fields {
    return {
      diagram_interval: Float64Array.of(this.interval),
      diagram_lines: Float64Array.from(this.lines.flatMap((line) => [...line])),
    };
  }

  restore({ diagram_interval, diagram_lines }: Fields): void {
    const length = 1 + NAMES.length * this.columns;
    this.interval = diagram_interval![0]!;
    this.lines = Array.from({ length: diagram_lines!.length / length }, (_, k) =>
      diagram_lines!.slice(k * length, (k + 1) * length),
    );
  }

  private slotOf(time: number): number {
    return Math.floor(time / this.interval + 1e-9);
  }
}
