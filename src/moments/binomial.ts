/** Row `k` of Pascal's triangle. */
export function binomials(k: number): number[] {
  const row = [1];
  for (let level = 1; level <= k; level++) {
    for (let i = level; i > 0; i--) row[i] = (row[i] ?? 0) + row[i - 1]!;
  }
  return row;
}

/** x^k for a whole k that is not negative, by products alone, so that all engines agree. */
export function power(x: number, k: number): number {
  let product = 1;
  for (let i = 0; i < k; i++) product *= x;
  return product;
}

/** The moments of `shift + scale x` from those of x. */
export function affineMoments(moments: ArrayLike<number>, shift: number, scale = 1): number[] {
  const result = Array.from(moments, (moment, k) => moment * power(scale, k));
  for (let level = 1; level < result.length; level++) {
    for (let k = result.length - 1; k >= level; k--) result[k]! += shift * result[k - 1]!;
  }
  return result;
}
