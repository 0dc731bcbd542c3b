export { transportPhase } from "../phase-space/muscl";
export { feedPhaseSide } from "../phase-space/sides";
export { boundAcceleration } from "../phase-space/space";
export { advectLevelSet } from "./advection";
export { findBranches } from "./branches";
export { dragOnBurgers, stepBurgers } from "./burgers";
export { levelSetFluxes, levelSetMoments } from "./moments";
