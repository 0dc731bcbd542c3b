// Dilute heavy particles in a gas that is known by its mean fields: Langevin particles, finite volumes, and the two coupled.
import { AXES } from "../../mesh/grid.js";
import type { Compared } from "../compared.js";
import type { Solver } from "../solver.js";
import { type TurbulentKeys, turbulentKeys } from "./keys.js";
import { createParticleModel } from "./particle-model.js";
import { problemOf } from "./problem.js";
import { createVolumeModel } from "./volume-model.js";

const PREFIXES = ["", "average_", "eulerian_", "average_eulerian_"];

/** Time averages where there are any, and of the hybrid method the finite volumes' copy: its particles differ from the classical ones little or not at all. */
const compared: Compared = {
  fields: PREFIXES.flatMap((prefix) => [`${prefix}density`, ...AXES.map((axis) => `${prefix}velocity_${axis}`)]),
  measures({ fields }) {
    const prefix = PREFIXES.findLast((own) => fields[`${own}density`]?.some(Number.isFinite))!,
      density = fields[`${prefix}density`]!;
    const momentum = AXES.flatMap(
      (axis) => fields[`${prefix}velocity_${axis}`]?.map((speed, cell) => density[cell]! * speed || 0) ?? [],
    );
    return { density: [density], momentum };
  },
  isNoisy: true,
};

export const turbulentParticles: Solver<TurbulentKeys> = {
  module: "turbulent-particles",
  keys: turbulentKeys,
  create(config, runtime) {
    const problem = problemOf(config, runtime),
      { name } = config.method;
    return name === "relaxation" || name === "vfroe" ? createVolumeModel(problem, name) : createParticleModel(problem);
  },
  methods: ["particles", "hybrid", "relaxation", "vfroe"],
  reference: "particles",
  compared,
};
