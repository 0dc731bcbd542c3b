export * from "../common";
export { copyTiles } from "../../mesh/copy";
export { reactSizes } from "../../population/react";
export { surveySizes, tabulateSections } from "../../population/survey";
export { boundSizeTransport, findSizeZetas, receiveSizes, sendSizes } from "../../population/transport";
