// `invert` for the kinetic closures, on the kernels that the solver runs.
import { layouts } from "../generated/moments.js";
import { FIRST_FREE_BYTE, ROW_BYTES, TILE, blockWriter } from "../runtime/wasm.js";
import { badArgument, finiteNumber, oneOf, permutation, wholeNumber } from "./arguments.js";
import { type ClosureName, type MixtureName, NO_GUARD, closureParameters, closureShape } from "./closures.js";
import { momentKernels } from "./kernels.js";
import type { Inverter, MultivariateOptions } from "./multivariate.js";
import type { BatchInversion } from "./results.js";
import { STATUSES } from "./univariate.js";

const TILES_A_PIECE = 16;
const writeParameters = blockWriter(layouts.invertNodeSets, FIRST_FREE_BYTE);
const VARIANTS: Partial<Record<ClosureName | MixtureName, [string, string]>> = {
  "thirteen-moment": ["pivot", "summed"],
  "third-order": ["cholesky", "eigenvectors"],
};

/** Whether a closure's `variant` is its comparison method. */
export function isAlternative(name: ClosureName | MixtureName, variant: string | undefined): boolean {
  return variant !== undefined && oneOf("variant", variant, VARIANTS[name]!) === VARIANTS[name]![1];
}

function limitsOf(limiter: unknown): { limitStart?: number; limitEnd?: number; speedLimit: number } {
  if (limiter === undefined) return { speedLimit: NO_GUARD };
  if (!Array.isArray(limiter) || limiter.length !== 2) throw badArgument("limiter must be two speeds, such as [3, 4].");
  const limitStart = finiteNumber("limiter[0]", limiter[0], 0),
    limitEnd = finiteNumber("limiter[1]", limiter[1], limitStart);
  return { limitStart, limitEnd, speedLimit: Math.min(limitEnd, NO_GUARD) };
}

/** Each tile has a row of statuses, and one of the moments used. */
function readReports(
  reports: Float64Array,
  first: number,
  size: number,
  result: BatchInversion,
  entries: number,
): void {
  const { status, momentsUsed, nodesUsed, covariances } = result;
  for (let start = 0; start < size; start += TILE) {
    for (let at = 2 * start, set = first + start, end = first + Math.min(start + TILE, size); set < end; at++, set++) {
      const code = reports[at]!,
        used = reports[at + TILE]!;
      momentsUsed[set] = used;
      if (code === 0) continue;
      status[set] = STATUSES[code]!;
      if (used > 0) continue;
      nodesUsed[set] = 0;
      covariances?.fill(0, set * entries, (set + 1) * entries);
    }
  }
}

export function prepareVelocityNodes(options: MultivariateOptions, count?: number): Inverter {
  const name = options.method as ClosureName | MixtureName,
    isMixture = name.includes("gaussian"),
    possible = isMixture ? [1, 2] : [1, 2, 3];
  // The two-node paper carries the sum of the third moments, which is all that its inversion uses.
  const widths = (d: number): number[] => [
    closureShape(name, d).set.count,
    ...(name === "two-node" ? [2 + 2 * d] : []),
  ];
  const fitting = options.dimensions ?? possible.find((d) => widths(d).includes(count!));
  if (fitting === undefined) {
    const counts = possible.map((d) => widths(d)[0]).join(", ");
    throw badArgument(
      count === undefined
        ? `${name} needs the option dimensions.`
        : `${name} takes ${counts} moments in ${isMixture ? "1" : "1, 2"} or ${possible.length} dimensions, not ${count}.`,
    );
  }
  const dimensions = wholeNumber("dimensions", fitting, 1, possible.length),
    shape = closureShape(name, dimensions),
    { set, nodes } = shape;
  const width = widths(dimensions).find((own) => own === count) ?? set.count;
  const closure = Object.assign(
    closureParameters(shape, permutation(options.order, dimensions)),
    {
      alternative: isAlternative(name, options.variant),
      speedLimit: options.speedLimit === undefined ? Infinity : finiteNumber("speedLimit", options.speedLimit, 0),
    },
    isMixture ? limitsOf(options.limiter) : {},
  );
  const entries = isMixture ? nodes * (2 * dimensions - 1) : 0;

  const values = Object.assign(closure, {
    moments: 0,
    width,
    tiles: 0,
    degrees: 0,
    nodeWeights: 0,
    abscissas: 0,
    covariances: 0,
    reports: 0,
  });

  const invert: Inverter["invert"] = (table, result) => {
    const kernels = momentKernels(options.kernels),
      sets = result.status.length,
      piece = TILES_A_PIECE * ROW_BYTES;
    writeParameters(kernels.view, values);
    const [parameters, scratch, degrees, moments, weights, abscissas, covariances, reports] = kernels.reserve(
      layouts.invertNodeSets.bytes,
      kernels.call.nodeBatchRows!(FIRST_FREE_BYTE) * ROW_BYTES,
      4 * set.count,
      width * piece,
      nodes * piece,
      nodes * dimensions * piece,
      entries * piece,
      2 * piece,
    );
    const { doubles, view } = kernels;
    Object.assign(values, { moments, degrees, nodeWeights: weights, abscissas, covariances, reports });
    for (const [k, powers] of set.exponents.entries())
      view.setInt32(
        degrees + 4 * k,
        powers.reduce((sum, power) => sum + power),
        true,
      );

    for (let first = 0; first < sets; first += TILES_A_PIECE * TILE) {
      const size = Math.min(TILES_A_PIECE * TILE, sets - first);
      doubles.set(table.subarray(first * width, (first + size) * width), moments / 8);
      values.tiles = Math.ceil(size / TILE);
      if (first === 0 || size < TILES_A_PIECE * TILE) writeParameters(view, values);
      kernels.call.invertNodeSets!(parameters, scratch);
      result.weights.set(doubles.subarray(weights / 8, weights / 8 + size * nodes), first * nodes);
      result.abscissas.set(
        doubles.subarray(abscissas / 8, abscissas / 8 + size * nodes * dimensions),
        first * nodes * dimensions,
      );
      result.covariances?.set(doubles.subarray(covariances / 8, covariances / 8 + size * entries), first * entries);
      readReports(doubles.subarray(reports / 8), first, size, result, entries);
    }
  };
  return { exponents: set.exponents.slice(0, width), nodes, covariances: entries, invert };
}
