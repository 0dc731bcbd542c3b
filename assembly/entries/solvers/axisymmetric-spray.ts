export * from "../common";
export { sweepAlongAxis, sweepAlongRadius } from "../../axisymmetric-spray/adi";
export { depositOnNodes, removeSpentParcels } from "../../axisymmetric-spray/deposit";
export { correctParcels, predictParcels } from "../../axisymmetric-spray/heun";
export { launchParcels } from "../../injection/launch";
