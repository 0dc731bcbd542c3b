// The populations of a case, in the cells or on the faces of an inflow.
import { ONE } from "../../case/field.js";
import { LangevinGas } from "../../generated/solvers.js";
import { FieldReader } from "../../mesh/checked-field.js";
import { type Grid, cellCount } from "../../mesh/grid.js";
import { MeshSide } from "../../mesh/side.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { GasState } from "./gas.js";
import { AMOUNT, type PopulationConfig, SIGNED } from "./keys.js";
import { type Problem, streamsOf } from "./problem.js";
import { eachVariance } from "./sampled.js";

/** Each array has a value for each of `cells`. */
export interface Population {
  /** The mesh's cells that it lies in, or enters. */
  cells: Int32Array;
  density: Float64Array;
  velocity: Float64Array[];
  variance: Float64Array[];
  seen: Float64Array[];
  seenVariance: Float64Array;
  /** Of a point source. */
  position?: number[];
  /** Of a stream. */
  side?: number;
}

type Reader = (time: number, gas?: GasState) => Population;

export function indicesOf({ cells }: Grid, cell: number): number[] {
  return cells.map((count) => {
    const index = cell % count;
    cell = (cell - index) / count;
    return index;
  });
}

const cellAt = ({ cells }: Grid, indices: number[]): number =>
  indices.reduceRight((sum, index, axis) => sum * cells[axis]! + index, 0);

/** Both velocities are the gas's unless given, and the seen one varies by 2k/3 (equation 1.4.30). */
function readerOf(
  { components }: Problem,
  reader: FieldReader,
  cells: Int32Array,
  own: PopulationConfig,
  path: Path,
): Reader {
  if (!own.density) throw caseError([...path, "density"], "this key is required");
  const where = reader.prepare(own.where ?? ONE, [...path, "where"]),
    density = reader.prepare(own.density, [...path, "density"], AMOUNT),
    seenVariance = own.seen_variance && reader.prepare(own.seen_variance, [...path, "seen_variance"], AMOUNT),
    [velocity, seen] = (["velocity", "seen_velocity"] as const).map((key) =>
      own[key]?.map((field, i) => reader.prepare(field, [...path, key, i], SIGNED)),
    );
  const variancePath = [...path, "variance"],
    variance =
      own.variance &&
      eachVariance(own.variance, components, variancePath).map((field) => reader.prepare(field, variancePath, AMOUNT));
  return (time, gas) => {
    const mask = where(time),
      ofGas = (array: number, factor = 1): Float64Array => {
        const values = gas?.(array);
        return values ? Float64Array.from(cells, (cell) => factor * values[cell]!) : new Float64Array(cells.length);
      },
      each = (read: (i: number) => Float64Array): Float64Array[] =>
        Array.from({ length: components }, (_, i) => read(i));
    return {
      cells,
      density: density(time, mask),
      velocity: each((i) => velocity?.[i]!(time, mask) ?? ofGas(LangevinGas.velocityX + i)),
      variance: each((i) => variance?.[i]!(time, mask) ?? new Float64Array(cells.length)),
      seen: each((i) => seen?.[i]!(time, mask) ?? ofGas(LangevinGas.velocityX + i)),
      seenVariance: seenVariance?.(time, mask) ?? ofGas(LangevinGas.k, 2 / 3),
    };
  };
}

function pointCell(
  { mesh: { grid, spacing } }: Problem,
  { position, where, density }: PopulationConfig,
  path: Path,
): number {
  if (where || density) throw caseError([...path, "position"], "a point source has a mass, and no where or density");
  if (position!.length !== spacing.length || position!.some((x, axis) => x < grid.min[axis]! || x > grid.max[axis]!))
    throw caseError([...path, "position"], "expected a point within the mesh, with a coordinate for each of its axes");
  const indices = position!.map((x, axis) =>
    Math.min(Math.floor((x - grid.min[axis]!) / spacing[axis]!), grid.cells[axis]! - 1),
  );
  return cellAt(grid, indices);
}

export function initialPopulations(problem: Problem, gas?: GasState): Population[] {
  const { config, reader, mesh } = problem,
    cells = new Int32Array(problem.cells).map((_, cell) => cell);
  return config.initial.map((own, index) => {
    const path = ["initial", index],
      { position, mass = 1 } = own;
    if (!position && own.mass !== undefined)
      throw caseError([...path, "mass"], "only a point source, with a position, has it");
    if (!position) return readerOf(problem, reader, cells, own, path)(0, gas);
    const cell = pointCell(problem, own, path),
      population = readerOf(problem, reader, cells, { ...own, density: ONE }, path)(0, gas);
    population.density.fill(0)[cell] = mass / mesh.cellVolume;
    return { ...population, position };
  });
}

/** The streams of all sides. */
export class Inlets {
  readonly isSteady: boolean;
  /** By side. */
  readonly faces: MeshSide[];
  /** The faces of all streams together. */
  readonly count: number;
  private readonly readers: Reader[] = [];

  constructor(problem: Problem) {
    const { mesh, sides } = problem,
      { grid } = mesh;
    this.faces = sides.map((_, side) => new MeshSide(mesh, side >> 1, side % 2 === 1));
    this.isSteady = true;
    this.count = 0;
    for (const [side, { mesh: faces, others }] of this.faces.entries())
      for (const [own, path] of streamsOf(sides[side]!, side)) {
        const cells = new Int32Array(cellCount(faces.grid)).map((_, face) => {
          const along = indicesOf(faces.grid, face);
          return cellAt(
            grid,
            grid.cells.map((count, axis) => along[others.indexOf(axis)] ?? (side % 2) * (count - 1)),
          );
        });
        const read = readerOf(problem, new FieldReader(faces), cells, own, path),
          fields = [own.where, own.density, own.velocity, own.variance, own.seen_velocity, own.seen_variance].flat();
        this.readers.push((time, gas) => ({ ...read(time, gas), side }));
        this.isSteady &&= !fields.some((field) => field?.usesTime);
        this.count += cells.length;
      }
  }

  read(time: number, gas?: GasState): Population[] {
    return this.readers.map((read) => read(time, gas));
  }
}
