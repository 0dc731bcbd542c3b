// The microscopic Vicsek model, with its fields summed over the cells of the mesh.
import { FlockDraw } from "../../generated/solvers.js";
import { CartesianMesh } from "../../mesh/cartesian.js";
import { FieldReader } from "../../mesh/checked-field.js";
import type { Fields } from "../../mesh/fields.js";
import { cellCount } from "../../mesh/grid.js";
import { MomentSet } from "../../moments/moment-set.js";
import { atan2 } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { CellMoments, ParticleStore } from "../particle-store.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model } from "../solver.js";
import { StepRule } from "../step-rule.js";
import { Flock } from "./flock.js";
import type { MethodConfig } from "./keys.js";
import { populationsOf, uniformDraws } from "./populations.js";
import type { Problem } from "./problem.js";
import { HEADINGS, QUANTITIES, TRENDS, diagnosticsOf, fieldsOf, headingChart, partsOf } from "./readings.js";
import { seedFlock } from "./seeding.js";

/** A free step, in alignment times. Euler's method then widens the equilibrium by about 2 %. */
const FREE_STEP = 0.04;
/** Times the first count, where particles can enter. */
const OPEN_ROOM = 5;
const FIRST_MOMENTS = new MomentSet([
  [0, 0],
  [1, 0],
  [0, 1],
]);

export function createParticleModel(problem: Problem, options: MethodConfig<"particles">, runtime: Runtime): Model {
  const { config, rates, dimensions } = problem,
    isOpen = problem.sides.includes("zero-gradient"),
    mesh = new CartesianMesh(runtime, problem.cells),
    populations = populationsOf(new FieldReader(mesh), problem),
    store = new ParticleStore(mesh, isOpen ? OPEN_ROOM * options.count + 100 : options.count, 0),
    sums = new CellMoments(store, FIRST_MOMENTS),
    flock = new Flock(store, problem, options),
    draws = uniformDraws(runtime, options.count, config.seed, FlockDraw.seeding),
    rule = new StepRule(config.time, 0.5, () => "the particles' speed, or the alignment"),
    counters = { step: 0 };
  store.restore(seedFlock(problem, populations, draws()));

  // An open side feeds copies of its last cells, so no particle may fly further than those are wide.
  const flight = dimensions > 0 ? Math.min(...mesh.spacing) / config.speed : Infinity,
    stable = Math.min(1 / rates.alignment, isOpen ? flight : Infinity),
    accurate = Math.min(FREE_STEP / Math.max(rates.alignment, rates.noise, rates.tumbling), flight);
  const moments = (): Float64Array[] => {
    sums.update();
    return partsOf(mesh.read(sums.moments, 3), 3);
  };
  const fields = (): Fields => {
    const [density, ...momenta] = moments(),
      [re, im] = momenta.map((part) => part.map((value) => value / config.speed));
    return fieldsOf(problem, density!, re!, im!);
  };
  const histogram = (): Float64Array => {
    const { velocity_x: u, velocity_y: v, weight } = store.fields(2),
      bins = new Float64Array(HEADINGS.length),
      width = (2 * Math.PI) / bins.length,
      scale = 1 / (width * mesh.cellVolume * cellCount(mesh.grid));
    for (const [i, own] of weight!.entries())
      bins[Math.floor((atan2(v![i]!, u![i]!) + Math.PI) / width) % bins.length]! += scale * own;
    return bins;
  };

  return {
    method: "particles",
    grid: problem.grid,
    quantities: QUANTITIES,
    trends: TRENDS,
    advance(_, maxDt) {
      const dt = rule.next(stable, maxDt, accurate),
        sum =
          flock.radius > 0
            ? [0, 0]
            : moments()
                .slice(1)
                .map((part) => part[0]!);
      flock.step(dt, counters.step, sum);
      counters.step++;
      return dt;
    },
    field: (name) => fields()[name]!,
    diagnostics: () => ({ ...diagnosticsOf(problem, fields()), particles: store.count }),
    ...(dimensions > 0 && { particles: () => store.fields(2) }),
    tables: () => ({ headings: { theta: HEADINGS.slice(), density: histogram() } }),
    charts: () => [headingChart({ x: HEADINGS, y: histogram() })],
    warnings: () => [],
    save: () => ({ ...store.save(), ...savedNumbers(counters) }),
    restore(arrays) {
      store.restore(arrays);
      restoreNumbers(arrays, counters);
    },
  };
}
