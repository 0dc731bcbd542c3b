export * from "../common";
export { applyBounds, copyLastCells } from "../../particles/bounds";
export { scatterMoments, sortIntoCells } from "../../particles/cells";
export { closeCircle } from "../../vicsek/closure";
export { FlockDraw, drawUniforms, lineUpFlock, stepFlock } from "../../vicsek/flock";
export { mirrorHeadings, stepHeadings } from "../../vicsek/update";
