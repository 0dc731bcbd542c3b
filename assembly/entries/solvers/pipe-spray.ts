export * from "../common";
export { launchParcels } from "../../injection/launch";
export { relaxPipeDrops, stepPipeCells } from "../../pipe-spray/cells";
export { advancePipeGas } from "../../pipe-spray/gas";
export { admitPipeDrops, planPipeCells, sortPipeMovers } from "../../pipe-spray/sort";
