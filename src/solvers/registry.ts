import { droplet } from "./droplet/index.js";
import { dustyGas } from "./dusty-gas/index.js";
import { fokkerPlanck } from "./fokker-planck/index.js";
import { kinetic } from "./kinetic/index.js";
import { populationBalance } from "./population-balance/index.js";
import type { Solver } from "./solver.js";
import { turbulentParticles } from "./turbulent-particles/index.js";
import { jointPdf } from "./joint-pdf/index.js";
import { vicsek } from "./vicsek/index.js";

/** Every solver, by the name that a case gives as `solver`. */
export const SOLVERS: Record<string, Solver> = {
  kinetic,
  "population-balance": populationBalance,
  droplet,
  "dusty-gas": dustyGas,
  "fokker-planck": fokkerPlanck,
  vicsek,
  "turbulent-particles": turbulentParticles,
  "joint-pdf": jointPdf,
};
