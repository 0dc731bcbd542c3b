// The kinetic solver: a cloud of particles with a distribution of velocities at each point.
import { isUnstructured } from "../../mesh/unstructured/schema.js";
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { listed } from "../../runtime/words.js";
import type { Model, Solver } from "../solver.js";
import { levelSet } from "./level-set/index.js";
import { gaussianEqmom, multiGaussian } from "./gaussian/index.js";
import {
  type Method,
  type MethodName,
  type Obstacle,
  atMostComponents,
  collisionless,
  noMoments,
  noSpheres,
} from "./method.js";
import { momentMethod } from "./moment-method.js";
import { nodePhase } from "./moment-model.js";
import { createParticleModel } from "./particle-model.js";
import { type Problem, problemOf } from "./problem.js";
import { relaxation } from "./relaxation/index.js";
import { type KineticConfig, type KineticKeys, kineticKeys } from "./schema.js";
import { onAnyMesh } from "./unstructured/index.js";

const closure = (...obstacles: Obstacle[]) => onAnyMesh(momentMethod(nodePhase, ...obstacles));

/** From the cheapest to the dearest. */
const METHODS: { [Name in MethodName]: Method<Name> } = {
  monokinetic: closure(collisionless),
  relaxation,
  "two-node": closure(collisionless),
  "thirteen-moment": closure(collisionless),
  "third-order": closure(),
  chyqmom: closure(),
  hyqmom: closure(atMostComponents(1)),
  "multi-gaussian": multiGaussian,
  "gaussian-eqmom": gaussianEqmom,
  "off-lattice": closure(atMostComponents(1)),
  "level-set": levelSet,
  particles: { obstacles: [noMoments], create: createParticleModel },
};

/** Off-lattice is a foil from one paper, and has no default for its velocities. */
const USUAL = (Object.keys(METHODS) as MethodName[]).filter((name) => name !== "off-lattice");

function obstacleTo(name: MethodName, problem: Problem): string | undefined {
  const { gases = [], mixes, unstructured, obstacles } = METHODS[name],
    gas = problem.config.gas?.model ?? "given";
  if (problem.unstructured && !unstructured) return "it needs a Cartesian mesh";
  if (gas !== "given" && !gases.includes(gas)) return `it cannot be coupled to a gas of the model ${gas}`;
  if (!mixes && problem.species.length > 1) return "it has one species";
  if (!mixes && problem.packing < Infinity) return noSpheres(problem) ?? "it has no packing limit";
  return obstacles.map((obstacle) => obstacle(problem)).find(Boolean);
}

function create(config: KineticConfig, runtime: Runtime): Model {
  const problem = problemOf(config),
    { method } = config,
    obstacle = obstacleTo(method.name, problem);
  if (obstacle) {
    const able = USUAL.filter((name) => !obstacleTo(name, problem));
    const advice = able.length > 0 ? `Use ${listed(able)}` : "Nor can any other method";
    throw caseError(["method"], `${method.name} cannot do this case: ${obstacle}. ${advice}`);
  }
  return (METHODS[method.name] as Method).create(problem, method, runtime);
}

function whyWhole({ mesh, method, gas }: KineticConfig): string | undefined {
  if (isUnstructured(mesh)) return "its mesh is unstructured";
  if (gas && gas.model !== "given") return "its gas is solved";
  return method.name === "particles" || method.name === "level-set" ? `${method.name} is no moment method` : undefined;
}

export const kinetic: Solver<KineticKeys> = {
  module: "kinetic",
  keys: kineticKeys,
  create,
  whyWhole,
  methods: USUAL,
  reference: "particles",
};
