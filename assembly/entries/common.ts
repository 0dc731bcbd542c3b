// The kernels of every solver. Each is `kernel(parameters, from, to, scratch, tally)`; see docs/architecture.md.
export { evaluate } from "../expression/program";
export { fillGhosts } from "../mesh/ghosts";
export { sumTiles } from "../mesh/sums";
