export * from "../common";
export { advanceColumns, solveColumnFaces } from "../../rigid-slab/column";
