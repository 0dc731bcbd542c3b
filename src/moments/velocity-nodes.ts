// `invert` for the kinetic closures, on the kernels that the solver runs.
import { layouts } from "../generated/moments.js";
import { FIRST_FREE_BYTE, ROW_BYTES, TILE, blockWriter } from "../runtime/wasm.js";
import { badArgument, finiteNumber, oneOf, permutation, wholeNumber } from "./arguments.js";
import { type ClosureName, closureParameters, closureShape } from "./closures.js";
import { momentKernels } from "./kernels.js";
import type { Inverter, MultivariateOptions } from "./multivariate.js";
import { STATUSES } from "./univariate.js";

const TILES_A_PIECE = 16;
const writeParameters = blockWriter(layouts.invertNodeSets, FIRST_FREE_BYTE);
const VARIANTS: Partial<Record<ClosureName, [string, string]>> = {
  "thirteen-moment": ["pivot", "summed"],
  "third-order": ["cholesky", "eigenvectors"],
};

/** Whether a closure's `variant` is its comparison method. */
export function isAlternative(name: ClosureName, variant: string | undefined): boolean {
  return variant !== undefined && oneOf("variant", variant, VARIANTS[name]!) === VARIANTS[name]![1];
}

export function prepareVelocityNodes(options: MultivariateOptions, count?: number): Inverter {
  const name = options.method as ClosureName;
  // The two-node paper carries the sum of the third moments, which is all that its inversion uses.
  const widths = (d: number): number[] => [
    closureShape(name, d).set.count,
    ...(name === "two-node" ? [2 + 2 * d] : []),
  ];
  const fitting = options.dimensions ?? [1, 2, 3].find((d) => widths(d).includes(count!));
  if (fitting === undefined) {
    const counts = [1, 2, 3].map((d) => widths(d)[0]).join(", ");
    throw badArgument(
      count === undefined
        ? `${name} needs the option dimensions.`
        : `${name} takes ${counts} moments in 1, 2 or 3 dimensions, not ${count}.`,
    );
  }
  const dimensions = wholeNumber("dimensions", fitting, 1, 3),
    shape = closureShape(name, dimensions),
    { set, nodes } = shape;
  const width = widths(dimensions).find((own) => own === count) ?? set.count;
  const closure = {
    ...closureParameters(shape, permutation(options.order, dimensions)),
    alternative: isAlternative(name, options.variant),
    speedLimit: options.speedLimit === undefined ? Infinity : finiteNumber("speedLimit", options.speedLimit, 0),
  };

  const invert: Inverter["invert"] = (table, result) => {
    const kernels = momentKernels(options.kernels),
      sets = result.status.length,
      piece = TILES_A_PIECE * ROW_BYTES;
    const values = { ...closure, moments: 0, width, tiles: 0, degrees: 0, nodeWeights: 0, abscissas: 0, reports: 0 };
    writeParameters(kernels.view, values);
    const [parameters, scratch, degrees, moments, weights, abscissas, reports] = kernels.reserve(
      layouts.invertNodeSets.bytes,
      kernels.call.nodeBatchRows!(FIRST_FREE_BYTE) * ROW_BYTES,
      4 * set.count,
      width * piece,
      nodes * piece,
      nodes * dimensions * piece,
      2 * piece,
    );
    const { doubles, view } = kernels;
    Object.assign(values, { moments, degrees, nodeWeights: weights, abscissas, reports });
    for (const [k, powers] of set.exponents.entries())
      view.setInt32(
        degrees + 4 * k,
        powers.reduce((sum, power) => sum + power),
        true,
      );

    for (let first = 0; first < sets; first += TILES_A_PIECE * TILE) {
      const size = Math.min(TILES_A_PIECE * TILE, sets - first);
      doubles.set(table.subarray(first * width, (first + size) * width), moments / 8);
      if (first === 0 || size < TILES_A_PIECE * TILE)
        writeParameters(view, { ...values, tiles: Math.ceil(size / TILE) });
      kernels.call.invertNodeSets!(parameters, scratch);
      result.weights.set(doubles.subarray(weights / 8, weights / 8 + size * nodes), first * nodes);
      result.abscissas.set(
        doubles.subarray(abscissas / 8, abscissas / 8 + size * nodes * dimensions),
        first * nodes * dimensions,
      );
      const { status, momentsUsed, nodesUsed } = result;
      for (let i = 0, start = reports / 8; i < size; i++) {
        const at = start + 2 * i - (i & (TILE - 1)),
          code = doubles[at]! | 0,
          used = doubles[at + TILE]! | 0;
        momentsUsed[first + i] = used;
        if (code === 0) continue;
        status[first + i] = STATUSES[code]!;
        if (used === 0) nodesUsed[first + i] = 0;
      }
    }
  };
  return { exponents: set.exponents.slice(0, width), nodes, invert };
}
