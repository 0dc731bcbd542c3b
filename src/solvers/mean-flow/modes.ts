// The tables of the separable Poisson solver: see assembly/mean-flow/projection.ts.

/** One axis of the operator: the conductance of each face, and the size of each cell. */
export interface Line {
  links: number[];
  sizes: number[];
}

/** The eigenvalues and orthonormal vectors of a symmetric tridiagonal matrix, by QL sweeps with implicit shifts. */
function diagonalize(diagonal: number[], beside: number[]): { values: number[]; vectors: Float64Array[] } {
  const n = diagonal.length,
    d = [...diagonal],
    e = [...beside, 0],
    vectors = d.map((_, k) => new Float64Array(n).fill(1, k, k + 1));
  for (let first = 0; first < n;) {
    let last = first;
    while (last < n - 1 && Math.abs(e[last]!) > 1e-17 * (Math.abs(d[last]!) + Math.abs(d[last + 1]!))) last++;
    if (last === first) {
      first++;
      continue;
    }
    const slope = (d[first + 1]! - d[first]!) / (2 * e[first]!);
    let lead = d[last]! - d[first]! + e[first]! / (slope + (slope < 0 ? -1 : 1) * Math.sqrt(slope * slope + 1)),
      sine = 1,
      cosine = 1,
      moved = 0;
    for (let i = last - 1; i >= first; i--) {
      const bulge = sine * e[i]!,
        kept = cosine * e[i]!,
        length = (e[i + 1] = Math.sqrt(bulge * bulge + lead * lead));
      [sine, cosine] = length > 0 ? [bulge / length, lead / length] : [0, 1];
      const lower = d[i + 1]! - moved,
        turn = (d[i]! - lower) * sine + 2 * cosine * kept;
      moved = sine * turn;
      d[i + 1] = lower + moved;
      lead = cosine * turn - kept;
      const [upper, under] = [vectors[i]!, vectors[i + 1]!];
      for (let k = 0; k < n; k++) {
        const own = under[k]!;
        under[k] = sine * upper[k]! + cosine * own;
        upper[k] = cosine * upper[k]! - sine * own;
      }
    }
    d[first]! -= moved;
    e[first] = lead;
    e[last] = 0;
  }
  return { values: d, vectors };
}

/** If no side fixes the potential, the flat mode's last value is set to 0. */
export function modesOf(along: Line, { links, sizes }: Line): { vectors: Float64Array; pivots: Float64Array } {
  const roots = sizes.map(Math.sqrt),
    { values, vectors: found } = diagonalize(
      sizes.map((size, j) => (links[j]! + links[j + 1]!) / size),
      roots.slice(1).map((root, j) => -links[j + 1]! / (root * roots[j]!)),
    );
  const isClosed = (own: number[]): boolean => own[0] === 0 && own.at(-1) === 0,
    flat = isClosed(links) ? values.indexOf(Math.min(...values)) : -1,
    count = along.sizes.length,
    vectors = new Float64Array(sizes.length * sizes.length),
    pivots = new Float64Array(sizes.length * count);
  for (const [mode, value] of values.entries()) {
    vectors.set(
      found[mode]!.map((entry, j) => entry / roots[j]!),
      mode * sizes.length,
    );
    for (let i = 0, pivot = 0; i < count; i++) {
      const link = along.links[i]!,
        diagonal = link + along.links[i + 1]! + (mode === flat ? 0 : value) * along.sizes[i]!,
        isFree = mode === flat && i === count - 1 && isClosed(along.links);
      pivots[mode * count + i] = pivot = isFree ? 0 : 1 / (diagonal - link * link * pivot);
    }
  }
  return { vectors, pivots };
}
