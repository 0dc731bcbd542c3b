export * from "../common";
export { advanceDroplets } from "../../droplet/advance";
export { advancePureDroplet } from "../../droplet/pure";
export { delumpRecords, readDropletSpecies, spreadDropletVapour } from "../../droplet/species";
