import { fokkerPlanck } from "./fokker-planck/index.js";
import { kinetic } from "./kinetic/index.js";
import type { Solver } from "./solver.js";
import { vicsek } from "./vicsek/index.js";

/** Every solver, by the name that a case gives as `solver`. */
export const SOLVERS: Record<string, Solver> = { kinetic, "fokker-planck": fokkerPlanck, vicsek };
