// The Fokker-Planck solver: Brownian particles, coupled by Stokes drag to an incompressible gas on a plane.
import { CartesianMesh } from "../../mesh/cartesian.js";
import { FieldReader } from "../../mesh/checked-field.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Compared } from "../compared.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Model, Solver } from "../solver.js";
import { StepRule } from "../step-rule.js";
import { CarriedParticles } from "./carried.js";
import { Distribution } from "./distribution.js";
import { Fluid } from "./fluid.js";
import { type FokkerPlanckConfig, type FokkerPlanckKeys, fokkerPlanckKeys } from "./keys.js";
import { Multistep } from "./multistep.js";
import type { Particles } from "./particles.js";
import { problemOf } from "./problem.js";
import { QUANTITIES, type Readings, readingsOf } from "./readings.js";

/** Extrapolated transport is stable for half a cell a step. The default step is then the paper's dx/(5 v_max). */
const STABLE_CELLS = 0.5,
  DEFAULT_CFL = 0.8;

function create(config: FokkerPlanckConfig, runtime: Runtime): Model {
  const problem = problemOf(config),
    { method } = config,
    isLimit = method.name === "limit";
  if (isLimit && problem.walls.some(({ streams }) => streams?.length)) {
    throw caseError(
      ["method"],
      "limit cannot do this case: its particles move with the gas, so none can enter by an inlet. Use asymptotic-preserving",
    );
  }
  const mesh = new CartesianMesh(runtime, problem.grid),
    reader = new FieldReader(mesh),
    fluid = new Fluid(mesh, problem, reader);
  const particles: Particles = isLimit
    ? new CarriedParticles(mesh, problem, fluid, reader)
    : new Distribution(mesh, problem, fluid, reader, method);
  const steps = new Multistep([fluid.state, particles.state], config.scheme.order),
    rule = new StepRule(config.time, DEFAULT_CFL, () => (isLimit ? "the gas's speed" : "the gas or velocity_grid.max")),
    numbers = [steps.numbers, fluid.numbers, particles.numbers];
  fluid.start();
  particles.start();
  steps.accept(0);

  let known: Readings | undefined;
  const readings = (): Readings => (known ??= readingsOf(mesh, problem, fluid, particles));
  return {
    method: method.name,
    grid: problem.grid,
    quantities: QUANTITIES,
    advance(time, maxDt) {
      const dt = rule.next(STABLE_CELLS / particles.crossing(), maxDt),
        stage = steps.begin(time, dt);
      fluid.step(stage, particles.move(stage), particles.dragTime, particles.share(stage, dt));
      particles.relax(stage);
      fluid.accept(stage);
      steps.accept(dt);
      known = undefined;
      return dt;
    },
    field: (name) => readings().fields[name]!.slice(),
    diagnostics: () => ({ ...readings().diagnostics }),
    tables: particles.tables?.bind(particles),
    charts: particles.charts?.bind(particles),
    warnings: () => particles.warnings(),
    save: () => ({
      ...fluid.state.save(),
      ...particles.state.save(),
      pressure: mesh.read(fluid.pressure),
      ...savedNumbers(...numbers),
    }),
    restore(arrays) {
      for (const part of steps.parts) part.restore(arrays);
      mesh.write(fluid.pressure, arrays.pressure!);
      restoreNumbers(arrays, ...numbers);
      known = undefined;
    },
  };
}

const COMPARED: Compared = {
  fields: ["density", "gas_velocity_x", "gas_velocity_y"],
  measures: ({ fields }) => ({ density: [fields.density!], gas: [fields.gas_velocity_x!, fields.gas_velocity_y!] }),
  isNoisy: false,
};

export const fokkerPlanck: Solver<FokkerPlanckKeys> = {
  module: "fokker-planck",
  keys: fokkerPlanckKeys,
  create,
  methods: ["limit", "asymptotic-preserving"],
  reference: "asymptotic-preserving",
  compared: COMPARED,
};
