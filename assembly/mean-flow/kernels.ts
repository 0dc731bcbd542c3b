export { advanceMeanFlow, findMeanFluxes, findMeanGradients } from "./momentum";
export { findMeanDefect, pushByPotential, solveMeanModes, sumMeanModes } from "./projection";
export { balanceMeanExit, fillMeanSide } from "./sides";
