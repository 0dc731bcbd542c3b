// The mean gas from expressions, or from values on a grid of its own: a table, or a solved flow.
import { type Columns, bracket, distinct } from "../../case/columns.js";
import type { Field } from "../../case/field.js";
import type { Range } from "../../case/schema.js";
import { CartesianMesh } from "../../mesh/cartesian.js";
import { FieldReader } from "../../mesh/checked-field.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES, type Grid, cellCentre } from "../../mesh/grid.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { AMOUNT, type GasConfig, SIGNED, STRESSES } from "./keys.js";
import type { Problem } from "./problem.js";
import { type Sampled, Sampler, checkStress, stressEntries } from "./sampled.js";

/** Its names are those of a table's columns. It gives nothing for a field that it lacks, or for a slope that is 0. */
export interface GasSource {
  value(name: string): Sampled | undefined;
  /** The mean over each cell. */
  slope(name: string, axis: number): Sampled | undefined;
  diagnostics?: Record<string, number>;
}

/** Slopes are taken between points just within a cell's faces, so that no field is asked for outside the mesh. */
const SPAN = 1 - 1e-6;

export function expressionSource(
  { mesh, components }: Problem,
  gas: Extract<GasConfig, { model: "given" }>,
  sampler: Sampler,
): GasSource {
  const fields = new Map<string, { field?: Field; path: Path; range: Range }>();
  for (const key of ["k", "epsilon", "pressure"] as const)
    fields.set(key, { field: gas[key], path: ["gas", key], range: key === "pressure" ? SIGNED : AMOUNT });
  for (const key of ["velocity", "pressure_gradient"] as const)
    for (const [i, field] of (gas[key] ?? []).entries())
      fields.set(`${key}_${AXES[i]}`, { field, path: ["gas", key, i], range: SIGNED });
  if (gas.variance || gas.covariance)
    for (const [k, entry] of stressEntries(gas, components, ["gas"]).entries()) fields.set(STRESSES[k]!, entry);

  const shifted: Sampler[][] = [];
  const samplersAcross = (axis: number): Sampler[] =>
    (shifted[axis] ??= [-1, 1].map((sign) => {
      const move = (ends: number[]): number[] => ends.with(axis, ends[axis]! + (sign * SPAN * mesh.spacing[axis]!) / 2),
        grid = { ...mesh.grid, min: move(mesh.grid.min), max: move(mesh.grid.max) };
      return new Sampler(new FieldReader(new CartesianMesh(mesh.runtime, grid)));
    }));
  return {
    value(name) {
      const entry = fields.get(name);
      return entry?.field && sampler.prepare(entry.field, entry.path, entry.range);
    },
    slope(name, axis) {
      const { field, path } = fields.get(name) ?? {};
      if (!field || field.constant !== undefined) return undefined;
      const [low, high] = samplersAcross(axis).map((own) => own.prepare(field, path!)),
        gap = SPAN * mesh.spacing[axis]!;
      return (time) => {
        const below = low!(time);
        return high!(time).map((value, cell) => (value - below[cell]!) / gap);
      };
    },
  };
}

/** For each cell along an axis, the points that it takes from, with their weights. */
type Stencils = [point: number, weight: number][][];

/**
 * The mean over as many places in a cell as it holds points; or the slope between its faces. `goesOn` tells whether the field
 * keeps its slope beyond the first point and the last, or stays as it is.
 */
function stencilsOf(points: number[], grid: Grid, axis: number, isSlope: boolean, goesOn: boolean[]): Stencils {
  const count = grid.cells[axis]!,
    width = (grid.max[axis]! - grid.min[axis]!) / count;
  const at = (x: number, weight: number): Stencils[number] => {
    const [index, beyond] = bracket(points, x),
      share = isSlope && goesOn[Number(beyond > 0)] ? beyond : Math.min(Math.max(beyond, 0), 1);
    return [
      [index, weight * (1 - share)],
      [Math.min(index + 1, points.length - 1), weight * share],
    ];
  };
  return Array.from({ length: count }, (_, cell) => {
    const low = cellCentre(grid, axis, cell) - width / 2;
    if (isSlope) return [...at(low, -1 / width), ...at(low + width, 1 / width)];
    const places = Math.max(1, points.filter((x) => x >= low && x < low + width).length);
    return Array.from({ length: places }, (_, k) => at(low + ((k + 0.5) * width) / places, 1 / places)).flat();
  });
}

/** Fields on the product of these points, x fastest, which may be finer or coarser than the mesh. */
export function gridSource({ mesh: { grid }, sides }: Problem, points: number[][], fields: Fields): GasSource {
  const resampled = (name: string, slopeAxis: number): Sampled | undefined => {
    let values = fields[name],
      inner = 1;
    if (!values) return undefined;
    for (const [axis, own] of points.entries()) {
      // A wall mirrors the particles, so it must mirror the pressure and the stresses too, or tracers would gather at it.
      const goesOn = [0, 1].map((end) => name.startsWith("velocity") || sides[2 * axis + end]!.type !== "wall"),
        stencils = stencilsOf(own, grid, axis, axis === slopeAxis, goesOn),
        from: Float64Array = values,
        lines = from.length / (inner * own.length);
      values = new Float64Array(lines * stencils.length * inner);
      for (let line = 0, to = 0; line < lines; line++)
        for (const stencil of stencils)
          for (let i = 0; i < inner; i++, to++)
            for (const [point, weight] of stencil)
              values[to]! += weight * from[i + inner * (point + own.length * line)]!;
      inner *= stencils.length;
    }
    const result = values;
    return () => result;
  };
  return { value: (name) => resampled(name, -1), slope: resampled };
}

/** The rows may come in any order, but must fill a grid that reaches the sides to within one of its spacings. */
export function tableSource(problem: Problem, { source: _source, ...table }: Columns): GasSource {
  const { grid } = problem.mesh,
    path = ["gas", "table"],
    rows = table.x!.length,
    axes = AXES.slice(0, grid.cells.length);
  const points = axes.map((name, axis) => {
    if (!table[name]) throw caseError(path, `the mesh has a ${name} axis, so the table needs that column`);
    const own = distinct(table[name]),
      [low, high] = [grid.min[axis]!, grid.max[axis]!];
    if (own.length > 1 && (2 * own[0]! - own[1]! > low || 2 * own.at(-1)! - own.at(-2)! < high)) {
      const ranges = `${name} runs from ${brief(own[0]!)} to ${brief(own.at(-1)!)}, and the mesh from ${brief(low)} to ${brief(high)}`;
      throw caseError([...path, name], `the table does not cover the mesh: its ${ranges}`);
    }
    return own;
  });
  if (points.reduce((product, own) => product * own.length, 1) !== rows)
    throw caseError(
      path,
      `its ${rows} rows do not fill a grid of its ${points.map((own) => own.length).join(" × ")} coordinates`,
    );
  const describe = (row: number): string =>
      `the row at ${axes.map((name) => `${name} = ${brief(table[name]![row]!)}`).join(", ")}`,
    rowAt = new Int32Array(rows).fill(-1);
  for (let row = 0; row < rows; row++) {
    const place = points.reduceRight((sum, own, axis) => {
      const [index, share] = bracket(own, table[axes[axis]!]![row]!);
      return sum * own.length + index + Math.round(share);
    }, 0);
    if (rowAt[place]! >= 0) throw caseError(path, `${describe(row)} comes twice`);
    rowAt[place] = row;
  }
  const lacking = STRESSES.slice(0, problem.components).find((name) => !table[name]);
  if (lacking && STRESSES.some((name) => table[name])) throw caseError(path, `it has stresses, but not ${lacking}`);
  checkStress(
    STRESSES.map((name) => table[name]),
    path,
    describe,
  );
  const fields = Object.entries(table).flatMap(([name, column]) =>
    column ? [[name, Float64Array.from(rowAt, (row) => column[row]!)] as const] : [],
  );
  return gridSource(problem, points, Object.fromEntries(fields));
}
