export { readMixtures } from "./fields";
export { addMixtureInflow, sweepMixtures } from "./sweep";
