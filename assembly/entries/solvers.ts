// The kernels that solvers run. Each is `kernel(parameters, from, to, scratch, tally)`; see docs/architecture.md.
export { evaluate } from "../expression/program";
export { streamFreely } from "../kinetic/free-streaming";
export { closeHyqmomField } from "../kinetic/hyqmom-field";
export { addPopulation } from "../kinetic/populations";
export { fillGhosts } from "../mesh/ghosts";
export { sumTiles } from "../mesh/sums";
export { stepHll } from "../transport/hll";
