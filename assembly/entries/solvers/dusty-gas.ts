export * from "../common";
export { recoverDusty } from "../../dusty-gas/recover";
export { fillDustySide } from "../../dusty-gas/sides";
export { relaxDusty } from "../../dusty-gas/sources";
export { advanceDusty } from "../../dusty-gas/stage";
export { shockDusty, startDusty } from "../../dusty-gas/start";
export { readDusty } from "../../dusty-gas/output";
