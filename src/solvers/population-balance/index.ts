// The population balance: how a distribution of sizes changes by nucleation, growth, aggregation, breakage and transport.
import { SIDE_NAMES } from "../../mesh/schema.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { comparedFields } from "../compared.js";
import type { Model, Solver } from "../solver.js";
import { BalanceModel } from "./model.js";
import { type Problem, problemOf } from "./problem.js";
import { type BalanceConfig, type BalanceKeys, balanceKeys } from "./schema.js";

/** Why the case's method cannot do it, and what can. */
function obstacleTo({ config, populations, sides, moments }: Problem): string | undefined {
  const { method, aggregation = [], drag, breakage, nucleation, vessel, diffusivity, gas } = config,
    given = populations.find(
      ({ givenMoments }) => givenMoments !== undefined && (method.name === "sectional" || givenMoments < moments),
    );
  if (given && method.name === "sectional") return "sections need sizes, not moments. Use qmom";
  if (given) return `it needs ${moments} moments, and the case gives ${given.givenMoments}. Use fewer nodes`;
  const hasInertia =
    drag ||
    populations.some(({ hasVelocity }) => hasVelocity) ||
    aggregation.some(({ kernel }) => kernel === "hard-spheres");
  if (method.name !== "spray-dqmom")
    return hasInertia ? "its particles have no velocity of their own. Use spray-dqmom" : undefined;
  const wall = SIDE_NAMES[sides.findIndex(({ type }) => type === "wall")],
    lacking = {
      breakage,
      nucleation,
      vessel,
      diffusivity,
      face_velocities: gas?.face_velocities,
      [`wall, as at ${wall}`]: wall,
    };
  const key = Object.keys(lacking).find((name) => lacking[name]);
  if (key) return `it has no ${key}. Use qmom, for particles that follow the fluid`;
  return gas?.velocity && !drag
    ? "without drag its particles would not feel the gas. Give drag, or use qmom"
    : undefined;
}

function create(config: BalanceConfig, runtime: Runtime): Model {
  const problem = problemOf(config),
    obstacle = obstacleTo(problem);
  if (obstacle) throw caseError(["method"], `${config.method.name} cannot do this case: ${obstacle}`);
  return new BalanceModel(problem, runtime);
}

export const populationBalance: Solver<BalanceKeys> = {
  module: "population-balance",
  keys: balanceKeys,
  create,
  methods: ["qmom", "dqmom", "gqmom-gamma", "gqmom-lognormal", "eqmom-gamma"],
  reference: "sectional",
  compared: comparedFields("density", "volume_fraction", "d32", "d43"),
};
