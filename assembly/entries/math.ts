// One operation on plain numbers, for TypeScript: constants in cases, and set-up formulas. Built scalar only.
export { operate } from "../expression/operations";
