// The kinetic solver: a cloud of particles with a distribution of velocities at each point.
import { caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { listed } from "../../runtime/words.js";
import type { Model, Solver } from "../solver.js";
import { createMomentModel } from "./moment-model.js";
import { createParticleModel } from "./particle-model.js";
import { type Problem, problemOf } from "./problem.js";
import { type KineticConfig, type KineticKeys, type MethodConfig, kineticKeys } from "./schema.js";

/** Says why a method cannot do a problem, if it cannot. */
type Obstacle = (problem: Problem) => string | undefined;

const oneComponent: Obstacle = ({ components }) =>
  components > 1 ? `it has one velocity component, and the case has ${components}` : undefined;
const collisionless: Obstacle = ({ collisions }) =>
  collisions && "its nodes cannot hold the Maxwellian that collisions lead to";
const noMoments: Obstacle = ({ given }) =>
  given.length > 0 ? "it cannot draw particles from a population that is given by its moments" : undefined;
const none: Obstacle = () => undefined;

/** From the cheapest to the dearest. */
const METHODS: Record<MethodConfig["name"], Obstacle> = {
  monokinetic: collisionless,
  "two-node": collisionless,
  "thirteen-moment": collisionless,
  "third-order": none,
  chyqmom: none,
  hyqmom: oneComponent,
  "off-lattice": oneComponent,
  particles: noMoments,
};

/** Off-lattice is a foil from one paper, and has no default for its velocities. */
const USUAL = (Object.keys(METHODS) as MethodConfig["name"][]).filter((name) => name !== "off-lattice");

function labelOf({ method, scheme }: KineticConfig): string {
  const details =
    method.name === "hyqmom" ? [`n = ${method.n}`, ...(method.gamma ? [`gamma = ${method.gamma}`] : [])] : [];
  if ("variant" in method && ["summed", "eigenvectors", "2018"].includes(method.variant)) details.push(method.variant);
  return [method.name, ...details, ...(scheme.order === 2 ? ["second order"] : [])].join(", ");
}

function create(config: KineticConfig, runtime: Runtime): Model {
  const problem = problemOf(config),
    { method } = config,
    obstacle = METHODS[method.name](problem);
  if (obstacle) {
    const able = USUAL.filter((name) => !METHODS[name](problem));
    throw caseError(["method"], `${method.name} cannot do this case: ${obstacle}. Use ${listed(able)}`);
  }
  return method.name === "particles"
    ? createParticleModel(problem, method, runtime)
    : createMomentModel(problem, method, labelOf(config), runtime);
}

export const kinetic: Solver<KineticKeys> = { keys: kineticKeys, create, methods: USUAL, reference: "particles" };
