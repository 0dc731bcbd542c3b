// The public surface of `spume/moments`. What is exported here has to keep working in every later release.
export { type ErrorCode, SpumeError } from "../runtime/errors.js";
export type { Support } from "./arguments.js";
export { type Closure, type ClosureOptions, closure } from "./closure.js";
export { type ConvertOptions, type MomentForm, convert } from "./convert.js";
export { type CorrectOptions, type Correction, correct } from "./correct.js";
export { type Distribution, type MomentsOptions, momentsOf } from "./distributions.js";
export { type BatchOptions, invert, invertBatch } from "./invert.js";
export type { InvertOptions } from "./methods.js";
export type { GaussianMixture } from "./mixture.js";
export { type MultivariateOptions, momentExponents } from "./multivariate.js";
export { type Realizability, realizability } from "./realizability.js";
export { type Reconstruction, reconstruct } from "./reconstruct.js";
export type { BatchInversion, Inversion, Status } from "./results.js";
export type { SizeTable } from "./size-table.js";
export { type Statistics, meanDiameter, statistics } from "./statistics.js";
