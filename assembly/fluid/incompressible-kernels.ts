export { findPressureSource, openGasFaces, pushByPressure } from "./projection";
export { centreGasVelocity, findGasVelocity, predictGas } from "./staggered";
export { fixGasSide, mirrorGasSide } from "./staggered-sides";
