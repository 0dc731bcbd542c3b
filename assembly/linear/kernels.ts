export { coarsenFaces, prolongCells, restrictCells } from "./coarsening";
export { applyStencil, prepareStencil } from "./stencil";
export { addVectors, multiplyVectors } from "./vectors";
