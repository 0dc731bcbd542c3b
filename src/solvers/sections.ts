// Profiles across a plane mesh at chosen x, as a table and as charts, with the user's measurements.
import { type Columns, bracket } from "../case/columns.js";
import { type Values, list, optional } from "../case/schema.js";
import type { Curve, CurveChart } from "../mesh/chart.js";
import type { Fields, Quantity } from "../mesh/fields.js";
import { type Path, caseError } from "../runtime/errors.js";
import { brief } from "../runtime/words.js";

export const MOST_SECTIONS = 100;

export function sectionsSchema(values: Values) {
  return optional(list(values.number(), 1, MOST_SECTIONS));
}

export function checkSection(x: number, [low, high]: readonly number[], path: Path): void {
  if (!(x >= low! && x <= high!))
    throw caseError(path, `x = ${brief(x)} lies outside the mesh, which runs from ${brief(low!)} to ${brief(high!)}`);
}

export class Sections {
  /** `centres` are those of the cells along x and y. */
  constructor(
    readonly places: readonly number[],
    private readonly centres: readonly ArrayLike<number>[],
  ) {}

  /** A field along y, linearly between the two nearest columns. Beside a cell without a value it is the nearer one's. */
  profile(field: Float64Array, x: number): Float64Array {
    const [along, across] = this.centres as [ArrayLike<number>, ArrayLike<number>],
      [column, beyond] = bracket(along, x),
      share = Math.min(Math.max(beyond, 0), 1);
    return Float64Array.from(across, (_, j) => {
      const near = field[column + j * along.length]!,
        far = field[column + Math.ceil(share) + j * along.length]!;
      return Number.isNaN(near + far) ? (share < 0.5 ? near : far) : near + share * (far - near);
    });
  }

  /** A row for each section and cell across it. */
  table(fields: Fields): Fields {
    const across = Array.from(this.centres[1]!),
      joined = (part: (x: number) => ArrayLike<number>): Float64Array =>
        Float64Array.from(this.places.flatMap((x) => Array.from(part(x))));
    const columns = Object.entries(fields).map(
      ([name, field]) => [name, joined((x) => this.profile(field, x))] as const,
    );
    return { x: joined((x) => across.map(() => x)), y: joined(() => across), ...Object.fromEntries(columns) };
  }

  /** Measurements are points in the colour of their section. */
  chart({ name, unit }: Quantity, field: Float64Array, measured: readonly Columns[] = []): CurveChart {
    const lines = this.places.map((x, colour): Curve => ({
      label: `x = ${brief(x, 4)}`,
      x: this.centres[1]!,
      y: this.profile(field, x),
      colour,
    }));
    const slack = 1e-9 * (this.places.at(-1)! - this.places[0]!);
    const points = measured.flatMap((table) => {
      const values = table[name];
      if (!values) return [];
      const rowsAt = this.places.map((x) => [...values.keys()].filter((row) => Math.abs(table.x![row]! - x) <= slack)),
        first = rowsAt.findIndex((rows) => rows.length > 0);
      return rowsAt.map((rows, colour): Curve => ({
        label: colour === first ? (table.source ?? "measured") : undefined,
        x: rows.map((row) => Math.abs(table.y![row]!)),
        y: rows.map((row) => values[row]!),
        style: "points",
        colour,
      }));
    });
    const curves = [...lines, ...points.filter(({ x }) => x.length > 0)];
    return { name: `profiles of ${name}`, x: { name: "y", unit: "m" }, y: { name, unit }, curves };
  }
}
