import { dustyGas } from "./dusty-gas/index.js";
import { kinetic } from "./kinetic/index.js";
import type { Solver } from "./solver.js";

/** Every solver, by the name that a case gives as `solver`. */
export const SOLVERS: Record<string, Solver> = { kinetic, "dusty-gas": dustyGas };
