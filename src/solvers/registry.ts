import { atomization } from "./atomization/index.js";
import { axisymmetricSpray } from "./axisymmetric-spray/index.js";
import { breakup } from "./breakup/index.js";
import { droplet } from "./droplet/index.js";
import { dustyGas } from "./dusty-gas/index.js";
import { fokkerPlanck } from "./fokker-planck/index.js";
import { jointPdf } from "./joint-pdf/index.js";
import { kinetic } from "./kinetic/index.js";
import { pipeSpray } from "./pipe-spray/index.js";
import { populationBalance } from "./population-balance/index.js";
import { rigidSlab } from "./rigid-slab/index.js";
import type { Solver } from "./solver.js";
import { turbulentParticles } from "./turbulent-particles/index.js";
import { vicsek } from "./vicsek/index.js";

/** Every solver, by the name that a case gives as `solver`. */
export const SOLVERS: Record<string, Solver> = {
  kinetic,
  "population-balance": populationBalance,
  droplet,
  "dusty-gas": dustyGas,
  "fokker-planck": fokkerPlanck,
  vicsek,
  "axisymmetric-spray": axisymmetricSpray,
  "pipe-spray": pipeSpray,
  breakup,
  "rigid-slab": rigidSlab,
  "turbulent-particles": turbulentParticles,
  "joint-pdf": jointPdf,
  atomization,
};
