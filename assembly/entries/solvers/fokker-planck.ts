export * from "../common";
export * from "../../linear/kernels";
export { transportPhaseUnlimited, transportPhaseVanLeer } from "../../phase-space/muscl";
export { boundAcceleration } from "../../phase-space/space";
export { mirrorPhaseSide, sumDistribution } from "../../fokker-planck/distribution";
export { measureDisequilibrium, solveFokkerPlanck } from "../../fokker-planck/relaxation";
export { findCentredDivergence, findConvection, permuteCells, pushByGradient } from "../../fokker-planck/centred";
export { startProjection, startViscousStep } from "../../fokker-planck/coupling";
