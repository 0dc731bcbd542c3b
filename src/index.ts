// The public surface of `spume`. What is exported here has to keep working in every later release.
export type { Grid, Polygons, Simplices, Surface } from "./mesh/grid.js";
export { compare } from "./run/compare.js";
export type { CompareOptions, Comparison, MethodChoice, MethodOutcome } from "./run/compare.js";
export { run } from "./run/driver.js";
export { createSimulation } from "./run/simulation.js";
export type { Case, Progress, RunOptions, RunResult, Simulation, SimulationOptions, Snapshot } from "./run/types.js";
export { type ErrorCode, SpumeError } from "./runtime/errors.js";
export type { Fields, Quantity } from "./mesh/fields.js";
export { createDroplets } from "./solvers/droplet/batch.js";
export type { DropletGas, DropletSpecies, DropletStates, Droplets } from "./solvers/droplet/types.js";
