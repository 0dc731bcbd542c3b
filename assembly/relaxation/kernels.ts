export { relaxationFluxes } from "./fluxes";
export { relaxationFields } from "./output";
export { relaxationSide } from "./sides";
export { relaxationSources } from "./sources";
export { relaxationUpdate } from "./update";
