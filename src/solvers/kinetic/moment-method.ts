import { CartesianMesh } from "../../mesh/cartesian.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Model } from "../solver.js";
import type { Obstacle } from "./method.js";
import { createSuspensionModel } from "./suspension/model.js";
import type { Phase } from "./phase.js";
import type { Problem } from "./problem.js";

function isSuspension({ config: { gas, scheme }, species, spheres, packing }: Problem): boolean {
  const resolves = scheme.steps_per_drag_time ?? scheme.steps_per_collision_time;
  return (
    gas?.model === "incompressible" ||
    species.length > 1 ||
    spheres !== undefined ||
    packing < Infinity ||
    resolves !== undefined
  );
}

/** A method that carries moments on a Cartesian mesh: for one species alone, or for each of a suspension. */
export function momentMethod<Config>(
  phaseOf: (mesh: CartesianMesh, problem: Problem, method: Config) => Phase,
  ...obstacles: Obstacle[]
) {
  const create = (problem: Problem, method: Config, runtime: Runtime): Model => {
    if (isSuspension(problem))
      return createSuspensionModel(problem, (mesh, own) => phaseOf(mesh, own, method), runtime);
    const { model, start } = phaseOf(new CartesianMesh(runtime, problem.grid), problem, method);
    start();
    return model;
  };
  return { gases: ["incompressible" as const], mixes: true, obstacles, create };
}
