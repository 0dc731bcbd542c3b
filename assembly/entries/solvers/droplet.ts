export * from "../common";
export { advanceDroplets } from "../../droplet/advance";
export { delumpRecords, readDropletSpecies, spreadDropletVapour } from "../../droplet/species";
