// The populations of a case in the cells: their moments, and headings drawn from them.
import { type Field, ONE, ZERO } from "../../case/field.js";
import { FlockDraw } from "../../generated/solvers.js";
import type { FieldReader } from "../../mesh/checked-field.js";
import { cellCount } from "../../mesh/grid.js";
import { invertBatch } from "../../moments/invert.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { cos, exp, sin } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { HEADING_VARIABLES, MOST_CONCENTRATION, type PopulationConfig } from "./keys.js";
import type { Problem } from "./problem.js";
import { vonMisesMoments } from "./von-mises.js";

/** A `distribution` is sampled at this many angles, from 0 on. */
const ANGLES = 1024,
  STEP = (2 * Math.PI) / ANGLES;

export interface Population {
  /** For each of m_0, Im m_0 = 0, Re m_1 ... Im m_order, its values in the cells. */
  moments(order: number): Float64Array;
  /** Headings for particles in these cells, which ascend, from one uniform number each. */
  headings(cells: Uint32Array, draws: Float64Array): Float64Array;
}

/** Prepares four uniform numbers for each of `count` items. */
export function uniformDraws(
  runtime: Runtime,
  count: number,
  seed: number,
  purpose: number,
  stream = 0,
): () => Float64Array {
  const values = runtime.allocate(4 * count),
    job = runtime.job(
      "drawUniforms",
      { seed, stream, purpose, values: values.pointer },
      { items: count, nanoseconds: 0 },
    );
  return () => {
    job.run();
    return values.values.slice();
  };
}

/** Where the integral of these weights, each over one step of angle, reaches a share of the whole. */
function quantile(cumulative: Float64Array, share: number): number {
  const wanted = share * cumulative[ANGLES]!;
  let low = 0;
  for (let span = ANGLES / 2; span >= 1; span /= 2) if (cumulative[low + span]! < wanted) low += span;
  return low + (wanted - cumulative[low]!) / (cumulative[low + 1]! - cumulative[low]!);
}

function vonMises(reader: FieldReader, problem: Problem, config: PopulationConfig, path: Path): Population {
  const { alignment, noise } = problem.rates,
    { density, heading = ZERO, concentration } = config,
    cells = cellCount(problem.cells);
  if (!density) throw caseError([...path, "density"], "give this key, a distribution, or moments");
  if (concentration && !config.heading) throw caseError([...path, "heading"], "a concentration needs a heading");
  const prepare = (key: string, field: Field, range = {}) => reader.prepare(field, [...path, key], range),
    where = prepare("where", config.where ?? ONE),
    densities = prepare("density", density, { least: 0, most: 1e100 });
  const random =
    heading === "random" &&
    uniformDraws(reader.mesh.runtime, cells, problem.config.seed, FlockDraw.heading, Number(path[1]));
  const means = heading === "random" ? undefined : prepare("heading", heading);
  // Without a heading it is uniform. With one it is in equilibrium, or without noise a beam.
  const usual = !config.heading
      ? 0
      : concentration || !(alignment < MOST_CONCENTRATION * noise)
        ? Infinity
        : alignment / noise,
    widths =
      typeof concentration === "object" &&
      prepare("concentration", concentration, { least: 0, most: MOST_CONCENTRATION });
  const read = (): [Float64Array, Float64Array, Float64Array] => {
    const inside = where(0),
      draws = random && random();
    return [
      densities(0, inside),
      draws ? inside.map((_, cell) => 2 * Math.PI * draws[4 * cell]!) : means!(0, inside),
      widths ? widths(0, inside) : inside.map(() => usual),
    ];
  };
  return {
    moments(order) {
      const [amounts, angles, concentrations] = read(),
        moments = new Float64Array(2 * (order + 1) * cells);
      let shape: Float64Array = new Float64Array();
      for (const [cell, concentration] of concentrations.entries()) {
        if (concentration !== concentrations[cell - 1]) shape = vonMisesMoments(concentration, order);
        const [c, s] = [cos(angles[cell]!), sin(angles[cell]!)];
        for (let k = 0, re = amounts[cell]!, im = 0; k <= order; k++, [re, im] = [re * c - im * s, re * s + im * c]) {
          moments[2 * k * cells + cell] = re * shape[k]!;
          moments[(2 * k + 1) * cells + cell] = im * shape[k]!;
        }
      }
      return moments;
    },
    headings(places, draws) {
      const [, angles, concentrations] = read(),
        cumulative = new Float64Array(ANGLES + 1);
      let tabulated = NaN;
      return draws.map((draw, i) => {
        const concentration = concentrations[places[i]!]!,
          step = STEP * Math.min(1, 3 / Math.sqrt(concentration));
        if (concentration === Infinity) return angles[places[i]!]!;
        for (let j = 0; j < ANGLES && concentration !== tabulated; j++)
          cumulative[j + 1] = cumulative[j]! + exp(concentration * (cos((j + 0.5 - ANGLES / 2) * step) - 1));
        tabulated = concentration;
        return angles[places[i]!]! + (quantile(cumulative, draw) - ANGLES / 2) * step;
      });
    },
  };
}

function expressed(reader: FieldReader, problem: Problem, config: PopulationConfig, path: Path): Population {
  const cells = cellCount(problem.cells),
    where = reader.prepare(config.where ?? ONE, [...path, "where"]),
    formula = reader.prepareFormula(config.distribution!, HEADING_VARIABLES, problem.config, [...path, "distribution"]);
  const forEachAngle = (visit: (angle: number, masses: Float64Array) => void): void => {
    const inside = where(0);
    for (let j = 0; j < ANGLES; j++)
      visit(
        j * STEP,
        formula.at(0, [j * STEP], inside).map((value) => value * STEP),
      );
  };
  const moments: Population["moments"] = (order) => {
    const sums = new Float64Array(2 * (order + 1) * cells);
    forEachAngle((angle, masses) => {
      for (let part = 0; part < 2 * order + 2; part++) {
        const factor = (part % 2 ? sin : cos)((part >> 1) * angle);
        for (let cell = 0; cell < cells; cell++) sums[part * cells + cell]! += factor * masses[cell]!;
      }
    });
    return sums;
  };
  return {
    moments,
    headings(places, draws) {
      const totals = moments(0),
        left = draws.map((draw, i) => draw * totals[places[i]!]!),
        headings = new Float64Array(draws.length);
      forEachAngle((angle, masses) => {
        for (let i = 0; i < left.length; i++) {
          const mass = masses[places[i]!]!;
          if (left[i]! >= 0 && mass > 0) headings[i] = angle + STEP * (Math.min(left[i]! / mass, 1) - 0.5);
          left[i]! -= mass;
        }
      });
      return headings;
    },
  };
}

function given(reader: FieldReader, problem: Problem, config: PopulationConfig, path: Path): Population {
  const cells = cellCount(problem.cells),
    own = [...path, "moments"],
    where = reader.prepare(config.where ?? ONE, [...path, "where"]),
    parts = config.moments!.map((field, index) =>
      reader.prepare(field, [...own, index], { least: -1e100, most: 1e100 }),
    );
  return {
    moments(order) {
      const width = 2 * order + 1,
        inside = where(0),
        moments = new Float64Array((width + 1) * cells);
      if (parts.length < width)
        throw caseError(own, `expected the ${width} numbers m0, Re m1, Im m1 ... Im m${order}, found ${parts.length}`);
      const columns = parts.slice(0, width).map((part) => part(0, inside));
      for (const [index, column] of columns.entries()) moments.set(column, (index && index + 1) * cells);
      if (order === 0) return moments;
      const rows = Float64Array.from({ length: width * cells }, (_, i) => columns[i % width]![Math.floor(i / width)]!),
        bad = invertBatch(rows, { method: "poisson-eqmom", momentCount: width }).status.indexOf("unrealizable");
      if (bad >= 0) throw caseError(own, `no distribution on the circle has these moments, in ${reader.describe(bad)}`);
      return moments;
    },
    headings() {
      throw caseError(
        ["method"],
        "particles cannot do this case: moments do not tell their headings. Use poisson-eqmom",
      );
    },
  };
}

export function populationsOf(reader: FieldReader, problem: Problem): Population[] {
  return problem.config.initial.map((config, index) => {
    const path = ["initial", index],
      form = (["moments", "distribution"] as const).find((key) => config[key] !== undefined);
    if (!form) return vonMises(reader, problem, config, path);
    const other = Object.entries(config).find(([key, value]) => value !== undefined && key !== form && key !== "where");
    if (other) throw caseError([...path, other[0]], `beside ${form} a population takes only where`);
    return (form === "moments" ? given : expressed)(reader, problem, config, path);
  });
}

export function summedMoments(populations: Population[], order: number): Float64Array {
  return populations
    .map((population) => population.moments(order))
    .reduce((sum, moments) => sum.map((value, i) => value + moments[i]!));
}
