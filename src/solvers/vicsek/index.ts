// The Vicsek solver: particles of one speed in a plane, which differ only in their heading.
import type { Runtime } from "../../runtime/runtime.js";
import type { Model, Solver } from "../solver.js";
import { type VicsekConfig, type VicsekKeys, vicsekKeys } from "./keys.js";
import { createLimitModel } from "./limit.js";
import { createMomentModel } from "./moment-model.js";
import { createParticleModel } from "./particle-model.js";
import { problemOf } from "./problem.js";

function create(config: VicsekConfig, runtime: Runtime): Model {
  const problem = problemOf(config),
    { method } = config;
  if (method.name === "hydrodynamic") return createLimitModel(problem, runtime);
  return method.name === "particles"
    ? createParticleModel(problem, method, runtime)
    : createMomentModel(problem, method, runtime);
}

export const vicsek: Solver<VicsekKeys> = {
  module: "vicsek",
  keys: vicsekKeys,
  create,
  methods: ["hydrodynamic", "poisson-eqmom", "particles"],
  reference: "particles",
  preferredReference: "hydrodynamic",
};
