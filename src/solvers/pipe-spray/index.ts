// A thick spray in a pipe that rises and falls (Benjelloun, Desvillettes, Ghidaglia and Nielsen 2012).
import type { Solver } from "../solver.js";
import { type PipeKeys, pipeKeys } from "./keys.js";
import { PipeModel } from "./model.js";

export const pipeSpray: Solver<PipeKeys> = {
  module: "pipe-spray",
  keys: pipeKeys,
  create: (config, runtime) => new PipeModel(config, runtime),
  methods: [],
  reference: "",
};
