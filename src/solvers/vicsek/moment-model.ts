// Poisson-EQMOM for the Vicsek model.
import { CartesianMesh } from "../../mesh/cartesian.js";
import type { Curve } from "../../mesh/chart.js";
import { FieldReader } from "../../mesh/checked-field.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { reconstruct } from "../../moments/reconstruct.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model } from "../solver.js";
import { StepRule } from "../step-rule.js";
import { HeadingScheme } from "./heading-scheme.js";
import type { MethodConfig } from "./keys.js";
import { type Limit, limitCharts, limitOf } from "./limit.js";
import { populationsOf, summedMoments } from "./populations.js";
import { type Problem, homogeneousStep } from "./problem.js";
import { HEADINGS, QUANTITIES, TRENDS, diagnosticsOf, fieldsOf, headingChart, partsOf } from "./readings.js";

/** The paper tries no higher order. */
const TRIED_ORDER = 32;
/** Kernels with a larger radius are narrower than the bins of a chart. */
const BEAM_RADIUS = 0.99;

/** Transport is stable while no heading crosses more than a cell. The source's matrix stays diagonally dominant. */
function stableStep({ config, dimensions, rates }: Problem, spacing: number[], order: number): number {
  const worst = Math.min(rates.alignment / (2 * rates.noise) || 0, order),
    crossing = dimensions && config.speed * Math.sqrt(spacing.reduce((sum, size) => sum + 1 / (size * size), 0));
  return 1 / Math.max(crossing, worst * (rates.alignment - rates.noise * worst));
}

export function createMomentModel(problem: Problem, options: MethodConfig<"poisson-eqmom">, runtime: Runtime): Model {
  const { config } = problem,
    { n: order } = options,
    method = `poisson-eqmom, n = ${order}`,
    parts = 2 * order + 2,
    mesh = new CartesianMesh(runtime, problem.cells),
    populations = populationsOf(new FieldReader(mesh), problem),
    scheme = new HeadingScheme(mesh, problem, options),
    rule = new StepRule(config.time, 0.5, () => "the particles' speed, or the alignment"),
    stable = stableStep(problem, mesh.spacing, order);
  mesh.write(scheme.moments, summedMoments(populations, order));
  const numbers = { lowest_eigenvalue: 1, lifted_cells: 0 },
    clock = { now: 0 };
  numbers.lowest_eigenvalue = scheme.close(1).lowest;

  // m_0 is real, so its second part has no field.
  const momentNames = Array.from({ length: config.output.moments ? parts + 2 : 0 }, (_, part) =>
    part < 2 ? undefined : `moment_${part >> 1}_${part % 2 ? "im" : "re"}`,
  );
  const own = ["radius", "lift", ...momentNames.filter((name) => name !== undefined)];
  const quantities: Quantity[] = [...QUANTITIES, ...own.map((name) => ({ name, unit: "", featured: false }))];
  const usual = (): Fields => {
    const [density, , re, im] = partsOf(mesh.read(scheme.moments, 4), 4);
    return fieldsOf(problem, density!, re!, im!);
  };
  const headings = (): Curve & { y: ArrayLike<number> } => {
    const means = partsOf(mesh.read(scheme.moments, parts), parts)
      .filter((_, part) => part !== 1)
      .map((values) => values.reduce((sum, value) => sum + value, 0) / values.length);
    const mixture = reconstruct(means, { method: "poisson-eqmom", lift: options.lift, maxRadius: options.max_radius });
    return mixture.radius! > BEAM_RADIUS
      ? { x: mixture.abscissas, y: mixture.weights, style: "stems" }
      : { x: HEADINGS, y: HEADINGS.map((angle) => mixture.density(angle)) };
  };
  let limit: Limit | string | undefined;

  return {
    method,
    grid: problem.grid,
    quantities,
    trends: TRENDS,
    advance(time, maxDt) {
      const dt = rule.next(stable, maxDt, homogeneousStep(problem)),
        { lowest, repairs } = scheme.close(numbers.lowest_eigenvalue);
      scheme.step(dt);
      numbers.lowest_eigenvalue = lowest;
      numbers.lifted_cells += repairs;
      clock.now = time + dt;
      return dt;
    },
    field(name) {
      if (!own.includes(name)) return usual()[name]!;
      scheme.close(numbers.lowest_eigenvalue);
      const part = momentNames.indexOf(name);
      return mesh.read(part < 0 ? scheme.shapes.array(own.indexOf(name)) : scheme.moments.array(part));
    },
    diagnostics: () => ({ ...diagnosticsOf(problem, usual()), ...numbers }),
    tables() {
      const { x, y, style } = headings();
      return { headings: { theta: Float64Array.from(x), [style ? "weight" : "density"]: Float64Array.from(y) } };
    },
    charts: () => [
      headingChart(headings()),
      ...limitCharts(problem, (limit ??= limitOf(problem, populations)), clock.now, method, usual()),
    ],
    warnings: () => [
      ...(order > TRIED_ORDER
        ? [`Above n = ${TRIED_ORDER} the inversion loses digits, and its authors have not tried it.`]
        : []),
      ...(numbers.lifted_cells > 0
        ? [
            `The lift of ${brief(Number(options.lift))} was too small in ${numbers.lifted_cells} inversions, which took the least that works.`,
          ]
        : []),
    ],
    save: () => ({
      moments: mesh.read(scheme.moments, parts),
      guesses: mesh.read(scheme.guesses),
      ...savedNumbers(numbers, clock),
    }),
    restore(arrays) {
      mesh.write(scheme.moments, arrays.moments!);
      mesh.write(scheme.guesses, arrays.guesses!);
      restoreNumbers(arrays, numbers, clock);
    },
  };
}
