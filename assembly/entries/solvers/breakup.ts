export * from "../common";
export { emitChildren } from "../../breakup/children";
export { mergeParcels } from "../../breakup/merge";
export { readWaves, stripParcels } from "../../breakup/step";
export { launchParcels } from "../../injection/launch";
export { totalParcels } from "../../breakup/totals";
