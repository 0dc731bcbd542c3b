import { CartesianMesh } from "../../mesh/cartesian.js";
import type { Cells } from "../../mesh/cells.js";
import type { Runtime } from "../../runtime/runtime.js";
import { IncompressibleGas } from "../gas/incompressible.js";
import type { SolvedGas } from "../gas/solved-gas.js";
import type { Model } from "../solver.js";
import type { Obstacle } from "./method.js";
import { incompressibleSpec } from "./suspension/keys.js";
import { createSuspensionModel } from "./suspension/model.js";
import type { Phase } from "./phase.js";
import { type Problem, hasSolvedGas } from "./problem.js";

function isSuspension({ config, species, spheres, packing }: Problem): boolean {
  const resolves = config.scheme.steps_per_drag_time ?? config.scheme.steps_per_collision_time;
  return (
    hasSolvedGas(config) || species.length > 1 || spheres !== undefined || packing < Infinity || resolves !== undefined
  );
}

/** One species alone, or each of a suspension. `phaseOf` gets the problem of one species. */
export function momentModel(
  mesh: Cells,
  problem: Problem,
  gas: SolvedGas | undefined,
  phaseOf: (problem: Problem) => Phase,
): Model {
  if (isSuspension(problem)) return createSuspensionModel(mesh, problem, gas, phaseOf);
  const { model, start } = phaseOf(problem);
  start();
  return model;
}

/** A method that carries moments on a Cartesian mesh. */
export function momentMethod<Config>(
  phaseOf: (mesh: CartesianMesh, problem: Problem, method: Config) => Phase,
  ...obstacles: Obstacle[]
) {
  const create = (problem: Problem, method: Config, runtime: Runtime): Model => {
    const mesh = new CartesianMesh(runtime, problem.grid),
      keys = problem.config.gas;
    const gas =
      keys?.model === "incompressible" ? new IncompressibleGas(mesh, incompressibleSpec(problem, keys)) : undefined;
    return momentModel(mesh, problem, gas, (own) => phaseOf(mesh, own, method));
  };
  return { gases: ["incompressible" as const], mixes: true, obstacles, create };
}
