// Drops that a given gas strips to pieces, by Reitz's wave model (Baranger et al., part 1).
import { comparedFields } from "../compared.js";
import type { Solver } from "../solver.js";
import { type BreakupKeys, breakupKeys } from "./keys.js";
import { BreakupModel } from "./model.js";

export const breakup: Solver<BreakupKeys> = {
  module: "breakup",
  keys: breakupKeys,
  create: (config, runtime) => new BreakupModel(config, runtime),
  methods: ["conservative", "stochastic"],
  reference: "conservative",
  compared: comparedFields("d32", "drops", "mass"),
};
