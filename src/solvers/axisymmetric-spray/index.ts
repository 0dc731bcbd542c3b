// Evaporating drops that cool a uniform stream, coupled at second order (Aggarwal, Fix, Lee and Sirignano 1983).
import { comparedFields } from "../compared.js";
import type { Solver } from "../solver.js";
import { type AxisymmetricKeys, axisymmetricKeys } from "./keys.js";
import { AxisymmetricModel } from "./model.js";

export const axisymmetricSpray: Solver<AxisymmetricKeys> = {
  module: "axisymmetric-spray",
  keys: axisymmetricKeys,
  create: (config, runtime) => new AxisymmetricModel(config, runtime),
  methods: ["lagged", "iterated", "quasilinear"],
  reference: "quasilinear",
  compared: comparedFields("gas_temperature"),
};
