const dot = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i]!, 0);

/** Least squares by modified Gram-Schmidt with the target as a last column, which is backward stable (Björck 1967). */
function leastSquares(columns: number[][], target: number[]): { solution: number[]; residual: number[] } {
  const work = [...columns, target].map((column) => [...column]),
    count = columns.length;
  const triangle = columns.map((_, i) => {
    const own = work[i]!,
      square = dot(own, own);
    return work.map((other, j) => {
      const share = j > i ? dot(own, other) / square : 0;
      for (let row = 0; j > i && row < own.length; row++) other[row]! -= share * own[row]!;
      return share;
    });
  });
  const solution = new Array<number>(count).fill(0);
  for (let i = count - 1; i >= 0; i--) solution[i] = triangle[i]![count]! - dot(solution, triangle[i]!);
  return { solution, residual: work[count]! };
}

/** Lawson and Hanson's active-set method: the x >= 0 that brings sum x_j column_j nearest to the target, by column. */
export function nonnegativeLeastSquares(columns: number[][], target: number[]): Map<number, number> {
  let best = new Map<number, number>(),
    residual = target;
  const norms = columns.map((column) => Math.sqrt(dot(column, column)));
  for (let round = 0; round < 100 * target.length && best.size < target.length; round++) {
    let entering = -1,
      steepest = 0;
    for (const [j, column] of columns.entries()) {
      const slope = dot(column, residual) / norms[j]!;
      if (slope > steepest && !best.has(j)) [entering, steepest] = [j, slope];
    }
    if (entering < 0) break;

    const x = new Map(best).set(entering, 0);
    for (;;) {
      const active = [...x.keys()],
        fit = leastSquares(
          active.map((j) => columns[j]!),
          target,
        );
      if (fit.solution.every((value) => value > 0)) {
        // No gain means that round-off has the say from here on.
        if (!(dot(fit.residual, fit.residual) < dot(residual, residual))) return best;
        best = new Map(active.map((j, i) => [j, fit.solution[i]!]));
        residual = fit.residual;
        break;
      }
      // Go towards that solution until the first weight reaches 0, and drop it.
      const reach = active.map((j, i) =>
        fit.solution[i]! > 0 ? Infinity : x.get(j)! / (x.get(j)! - fit.solution[i]!) || 0,
      );
      const step = Math.min(...reach);
      for (const [i, j] of active.entries()) x.set(j, x.get(j)! + step * (fit.solution[i]! - x.get(j)!));
      x.delete(active[reach.indexOf(step)]!);
    }
  }
  return best;
}
