import { Report, Rule } from "../generated/moments.js";
import { badArgument, checkKeys, numbers, oneOf } from "./arguments.js";
import { INVERT_KEYS, type InvertOptions, UNIVARIATE_METHODS, type UnivariateMethod, planOf } from "./methods.js";
import { MULTIVARIATE_METHODS, type MultivariateOptions, inverterOf } from "./multivariate.js";
import type { BatchInversion, Inversion, Status } from "./results.js";
import { STATUSES, invertTable } from "./univariate.js";

export const METHOD_NAMES = [...Object.keys(UNIVARIATE_METHODS), ...Object.keys(MULTIVARIATE_METHODS)];

export interface BatchOptions {
  /** The number of moments in a set. Methods in several variables know theirs. */
  momentCount?: number;
  /** Arrays to write the nodes into, at least as long as needed. An earlier result of the same size is reused whole. */
  out?: Pick<BatchInversion, "weights" | "abscissas"> & Partial<BatchInversion>;
}

function isMultivariate(options: InvertOptions | MultivariateOptions): options is MultivariateOptions {
  return Object.hasOwn(MULTIVARIATE_METHODS, options.method ?? "");
}

function outputArray(name: string, given: Float64Array | undefined, length: number): Float64Array {
  if (given === undefined) return new Float64Array(length);
  if (given instanceof Float64Array && given.length >= length)
    return given.length === length ? given : given.subarray(0, length);
  throw badArgument(`out.${name} must be a Float64Array of at least ${length} entries.`);
}

/** A result in which every set is `ok`, for the inversion to amend. */
function startResult(
  table: Float64Array,
  width: number,
  { nodes, dimensions, used }: { nodes: number; dimensions: number; used: number },
  out: BatchOptions["out"],
): BatchInversion {
  if (table.length % width !== 0)
    throw badArgument(`The ${table.length} numbers are not a whole number of sets of ${width} moments.`);
  const sets = table.length / width;
  return {
    nodes,
    weights: outputArray("weights", out?.weights, sets * nodes),
    abscissas: outputArray("abscissas", out?.abscissas, sets * nodes * dimensions),
    status: (out?.status?.length === sets ? out.status : new Array<Status>(sets)).fill("ok"),
    nodesUsed: (out?.nodesUsed?.length === sets ? out.nodesUsed : new Uint16Array(sets)).fill(nodes),
    momentsUsed: (out?.momentsUsed?.length === sets ? out.momentsUsed : new Uint16Array(sets)).fill(used),
  };
}

function invertSets(
  table: Float64Array,
  given: number | undefined,
  options: (InvertOptions | MultivariateOptions) & BatchOptions,
  extraKeys: string[],
): BatchInversion {
  const name = oneOf("method", options?.method ?? "qmom", METHOD_NAMES);
  if (options?.kernels !== undefined) oneOf("kernels", options.kernels, ["simd", "scalar"]);
  if (options && isMultivariate(options)) {
    const inverter = inverterOf(options, given, extraKeys),
      width = inverter.exponents.length;
    if (given !== undefined && given !== width)
      throw badArgument(`${name} takes ${width} moments here, not ${given}. momentExponents lists them.`);
    const result = startResult(
      table,
      width,
      { nodes: inverter.nodes, dimensions: inverter.exponents[0]!.length, used: width },
      options.out,
    );
    if (inverter.covariances)
      result.covariances = outputArray(
        "covariances",
        options.out?.covariances,
        inverter.covariances * result.status.length,
      );
    inverter.invert(table, result);
    return result;
  }
  checkKeys("The options", options, [...INVERT_KEYS, ...extraKeys]);
  if (given === undefined) throw badArgument("invertBatch needs the option momentCount.");
  const plan = planOf(name as UnivariateMethod, options, given);
  const result = startResult(table, given, { nodes: plan.nodes, dimensions: 1, used: plan.count & ~1 }, options.out);
  const mixes = plan.rule === Rule.eqmom;
  if (mixes) {
    result.sigma = new Float64Array(result.status.length);
    result.lastMomentError = new Float64Array(result.status.length);
  }
  invertTable(
    plan,
    table,
    given,
    result,
    (set, read) => {
      result.status[set] = STATUSES[read(Report.status)]!;
      result.nodesUsed[set] = read(Report.nodesUsed);
      result.momentsUsed[set] = read(Report.momentsUsed);
      if (!mixes) return;
      result.sigma![set] = read(Report.sigma);
      result.lastMomentError![set] = read(Report.lastError);
    },
    options.kernels,
  );
  return result;
}

/** Inverts a table of sets, one after another in `rows`. Each gets the result that `invert` would give it. */
export function invertBatch(
  rows: ArrayLike<number>,
  options: (InvertOptions | MultivariateOptions) & BatchOptions,
): BatchInversion {
  return invertSets(numbers("The rows", rows), options?.momentCount, options, ["momentCount", "out"]);
}

/** One set of a batch, with its unused nodes left out. */
export function inversionAt(batch: BatchInversion, set: number, asPoints: boolean): Inversion<number | number[]> {
  const first = set * batch.nodes,
    dimensions = batch.abscissas.length / batch.weights.length;
  const weights: number[] = [],
    abscissas: (number | number[])[] = [];
  for (let node = first; node < first + batch.nodesUsed[set]!; node++) {
    weights.push(batch.weights[node]!);
    abscissas.push(
      asPoints
        ? Array.from(batch.abscissas.subarray(node * dimensions, (node + 1) * dimensions))
        : batch.abscissas[node]!,
    );
  }
  const result: Inversion<number | number[]> = {
    status: batch.status[set]!,
    weights,
    abscissas,
    momentsUsed: batch.momentsUsed[set]!,
  };
  const { covariances } = batch,
    entries = 2 * dimensions - 1;
  if (covariances)
    result.covariances = weights.map((_, node) =>
      Array.from(covariances.subarray((first + node) * entries, (first + node + 1) * entries)),
    );
  if (batch.sigma) result.sigma = batch.sigma[set];
  if (batch.lastMomentError) result.lastMomentError = batch.lastMomentError[set];
  return result;
}

/** The nodes of one set of moments m_0, m_1 ... Bad data gives a status; only bad arguments throw. */
export function invert(moments: ArrayLike<number>, options?: InvertOptions): Inversion;
export function invert(moments: ArrayLike<number>, options: MultivariateOptions): Inversion<number[]>;
export function invert(
  moments: ArrayLike<number>,
  options: InvertOptions | MultivariateOptions = {},
): Inversion<number | number[]> {
  const set = numbers("The moments", moments);
  return inversionAt(invertSets(set, set.length, options, []), 0, isMultivariate(options));
}
