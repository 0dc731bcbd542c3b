// The hydrodynamic limit of a case that is a Riemann problem: a method of its own, and a curve in the charts of the others.
import { CartesianMesh } from "../../mesh/cartesian.js";
import type { Chart } from "../../mesh/chart.js";
import { FieldReader } from "../../mesh/checked-field.js";
import type { Fields } from "../../mesh/fields.js";
import { cellCentres } from "../../mesh/grid.js";
import { caseError } from "../../runtime/errors.js";
import { atan2, cos, sin } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { StepRule } from "../step-rule.js";
import type { Model } from "../solver.js";
import { Hydrodynamics } from "./hydrodynamics.js";
import { type Population, populationsOf, summedMoments } from "./populations.js";
import type { Problem } from "./problem.js";
import { QUANTITIES, diagnosticsOf, fieldsOf, partsOf } from "./readings.js";

/** The quadratures of `Hydrodynamics` resolve the equilibrium up to here. */
const MOST_CONCENTRATION = 1e4;

export type Limit = (time: number) => Fields;

/** The limit's fields at any time, or the reason why there are none. */
export function limitOf(problem: Problem, populations: Population[]): Limit | string {
  const { dimensions, sides, rates, grid, config } = problem,
    concentration = rates.alignment / rates.noise,
    riemann = "it solves one jump on a line, between zero-gradient ends";
  if (dimensions !== 1 || sides.some((side) => side !== "zero-gradient")) return riemann;
  if (!(concentration > 0 && concentration <= MOST_CONCENTRATION)) return "it needs both alignment and noise";
  const parts = partsOf(summedMoments(populations, 1), 4) as [Float64Array, Float64Array, Float64Array, Float64Array],
    [density, , re, im] = parts,
    jumps = [...density.keys()].filter((cell) => cell > 0 && parts.some((part) => part[cell] !== part[cell - 1]));
  if (jumps.length !== 1) return riemann;
  const [left, right] = [0, jumps[0]!].map((cell) => ({
      density: density[cell]!,
      heading: atan2(im[cell]!, re[cell]!),
    })),
    model = new Hydrodynamics(concentration),
    solution = model.riemann(left!, right!),
    centres = cellCentres(grid, 0),
    origin = (centres[jumps[0]! - 1]! + centres[jumps[0]!]!) / 2;
  if (!solution) return "its equations are not conservative, and do not determine this jump";
  return (time) => {
    const states = Array.from(centres, (x) => solution((x - origin) / (config.speed * time))),
      column = (of: (heading: number) => number): Float64Array =>
        Float64Array.from(states, (state) => state.density * of(state.heading));
    return fieldsOf(
      problem,
      column(() => 1),
      column((heading) => model.c1 * cos(heading)),
      column((heading) => model.c1 * sin(heading)),
    );
  };
}

export function limitCharts(
  { grid }: Problem,
  limit: Limit | string,
  time: number,
  method: string,
  fields: Fields,
): Chart[] {
  if (typeof limit === "string") return [];
  const x = cellCentres(grid, 0),
    reference = limit(time);
  return QUANTITIES.filter(({ name }) => name === "density" || name === "heading").map(({ name, unit }) => ({
    name: `${name} and its hydrodynamic limit`,
    x: { name: "x", unit: "m" },
    y: { name, unit },
    curves: [
      { label: "hydrodynamic", x, y: reference[name]!, style: "reference" },
      { label: method, x, y: fields[name]! },
    ],
  }));
}

export function createLimitModel(problem: Problem, runtime: Runtime): Model {
  const mesh = new CartesianMesh(runtime, problem.cells),
    limit = limitOf(problem, populationsOf(new FieldReader(mesh), problem)),
    rule = new StepRule(problem.config.time, 1, () => "the particles' speed");
  if (typeof limit === "string")
    throw caseError(["method"], `hydrodynamic cannot do this case: ${limit}. Use poisson-eqmom or particles`);
  let now = 0,
    known: Fields | undefined;
  const fields = (): Fields => (known ??= limit(now));
  return {
    method: "hydrodynamic",
    grid: problem.grid,
    quantities: QUANTITIES,
    advance(time, maxDt) {
      const dt = rule.next(Infinity, maxDt, problem.config.time.end / 100 || Infinity);
      [now, known] = [time + dt, undefined];
      return dt;
    },
    field: (name) => fields()[name]!.slice(),
    diagnostics: () => diagnosticsOf(problem, fields()),
    warnings: () => [],
    save: () => ({ now: Float64Array.of(now) }),
    restore: (arrays) => void ([now, known] = [arrays.now![0]!, undefined]),
  };
}
