export * from "../common";
export { findProfileFluxes, measureFlows, updateProfile } from "../../atomization/advection";
export { findBand } from "../../atomization/band";
export { findNormalsAndCurvatures, findSlopes } from "../../atomization/curvature";
export { sweepMarkers } from "../../atomization/distance";
export { anchorDrops, findDrops, flyDrops } from "../../atomization/drops";
export { compareScales, findEddyViscosities, findStrains } from "../../atomization/eddies";
export { findMomentumFluxes, updateMomentum } from "../../atomization/momentum";
export {
  assemblePressure,
  correctNodes,
  correctPairs,
  findOutflows,
  loadDivergence,
  loadPairs,
} from "../../atomization/pressure";
export { addToMeans, castShadow, deriveField, sumFlow } from "../../atomization/readings";
export {
  findProfileSlopes,
  findPseudoStep,
  findReshapingFluxes,
  mapProfile,
  reshapeProfile,
} from "../../atomization/reinitialization";
export { sumInletModes } from "../../atomization/stirring";
export { countIntruders, findBodies, listCuts, removeBodies } from "../../atomization/structures";
export { checkProfile, findThicknesses, layProfile } from "../../atomization/surface";
export {
  addViscousChange,
  assembleViscous,
  findViscousAccelerations,
  findViscousFluxes,
  loadViscous,
  unloadViscous,
} from "../../atomization/viscosity";
export {
  correctGraph,
  findGraphResidual,
  measureOnGraph,
  multiplyGraph,
  prepareGraph,
  sweepGraphDown,
  sweepGraphUp,
} from "../../linear/graph";
export { groupGraph } from "../../linear/grouping";
export { addVectors, multiplyVectors } from "../../linear/vectors";
export { adoptDraft, draftMesh } from "../../simplex/bisection";
export { buildDual, measureExcesses, measureSkewness, stiffenPairs, weighLinks } from "../../simplex/dual";
export { copyPairWeights, scalarGradients, vectorGradients } from "../../simplex/operators";
export { carryField, handToParents, spreadFeet } from "../../simplex/transfer";
