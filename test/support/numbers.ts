export const range = (count: number) => Array.from({ length: count }, (_, i) => i);
export const sum = (values: ArrayLike<number>) => Array.from(values).reduce((total, value) => total + value, 0);
export const largest = (values: ArrayLike<number>) =>
  Array.from(values).reduce((most, value) => Math.max(most, value), -Infinity);
export const largestGap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  largest(Array.from(a, (value, i) => Math.abs(value - b[i])));

export function atomMoments(weights: ArrayLike<number>, abscissas: ArrayLike<number>, count: number) {
  return range(count).map((k) => sum(Array.from(weights, (weight, i) => weight * abscissas[i] ** k)));
}

/** The moments of weighted points in several variables. */
export function pointMoments(weights: number[], points: number[][], exponents: number[][]) {
  return exponents.map((powers) =>
    sum(weights.map((weight, i) => powers.reduce((product, k, axis) => product * points[i][axis] ** k, weight))),
  );
}

/** Uniform numbers in [low, high), the same in every run (Lehmer's generator). */
export function seeded(seed: number) {
  let state = (seed * 7919 + 104729) % 2147483647;
  return (low = 0, high = 1) => low + ((high - low) * (state = (state * 48271) % 2147483647)) / 2147483647;
}

/** The cell centres of a result along one axis. */
export function centres({ grid }, axis = 0) {
  return range(grid.cells[axis]).map(
    (i) => grid.min[axis] + ((i + 0.5) * (grid.max[axis] - grid.min[axis])) / grid.cells[axis],
  );
}

/** A 1-D field at x, between the two nearest centres. */
export function valueAt(result, field: ArrayLike<number>, x: number) {
  const { cells, min, max } = result.grid;
  const position = ((x - min[0]) / (max[0] - min[0])) * cells[0] - 0.5,
    i = Math.min(Math.floor(position), cells[0] - 2);
  return field[i] + (position - i) * (field[i + 1] - field[i]);
}

export const bitsOf = (values: Float64Array) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);
