// A rigid slab in a compressible fluid between two walls (Baranger et al., part 2).
import type { Solver } from "../solver.js";
import { type SlabKeys, slabKeys } from "./keys.js";
import { SlabModel } from "./model.js";

export const rigidSlab: Solver<SlabKeys> = {
  module: "rigid-slab",
  keys: slabKeys,
  create: (config, runtime) => new SlabModel(config, runtime),
  methods: [],
  reference: "",
};
