// What each method of the kinetic solver gives to the table in index.ts.
import type { Runtime } from "../../runtime/runtime.js";
import type { Model } from "../solver.js";
import type { Problem } from "./problem.js";
import type { GasConfig, MethodConfig } from "./schema.js";

export type MethodName = MethodConfig["name"];

/** Says why a method cannot do a problem, if it cannot. The case's `method` may be another one. */
export type Obstacle = (problem: Problem) => string | undefined;

export interface Method<Name extends MethodName = MethodName> {
  /** The solved gases that it can be coupled to. Every method takes a given one. */
  gases?: GasConfig["model"][];
  /** Whether it takes several species, the Boltzmann integral and a packing limit. */
  mixes?: boolean;
  /** Whether it takes an unstructured mesh. */
  unstructured?: boolean;
  obstacles: Obstacle[];
  create(problem: Problem, method: Extract<MethodConfig, { name: Name }>, runtime: Runtime): Model;
}

export const atMostComponents =
  (most: 1 | 2): Obstacle =>
  ({ components }) =>
    components > most
      ? `it has ${most === 1 ? "one velocity component" : "at most two velocity components"}, and the case has ${components}`
      : undefined;

export const collisionless: Obstacle = ({ collisions }) =>
  collisions && "it cannot hold the Maxwellian that collisions lead to";

export const noSpheres: Obstacle = ({ spheres }) => spheres && "it has no Boltzmann integral";

export const noMoments: Obstacle = ({ given }) =>
  given.length > 0 ? "it cannot start from a population that is given by its moments" : undefined;

/** A method in a few words. */
export function labelOf({ config }: Problem, ...details: string[]): string {
  return [config.method.name, ...details, ...(config.scheme.order === 2 ? ["second order"] : [])].join(", ");
}
