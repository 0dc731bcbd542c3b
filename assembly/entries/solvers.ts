// The kernels that solvers run. Each is `kernel(parameters, from, to, scratch, tally)`; see docs/architecture.md.
export { evaluate } from "../expression/program";
export { streamFreely } from "../kinetic/free-streaming";
export { closeHyqmomField } from "../kinetic/hyqmom-field";
export { addPopulation } from "../kinetic/populations";
export { fillGhosts } from "../mesh/ghosts";
export { sumTiles } from "../mesh/sums";
export { stepHll } from "../transport/hll";
export { readNodes, update } from "../kinetic/update";
export { applyBounds, copyLastCells } from "../particles/bounds";
export { scatterMoments, sortIntoCells } from "../particles/cells";
export { collideParticles } from "../particles/collisions";
export { push, settle } from "../particles/push";
export { injectStream, seedCells } from "../particles/seeding";
export { addInflow, balanceSide } from "../transport/sides";
export { sweep } from "../transport/sweep";
export * from "../gaussian/kernels";
