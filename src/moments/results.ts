/**
 * - `ok`.
 * - `reduced`: fewer nodes or moments than were asked for.
 * - `empty`: every moment is 0.
 * - `unrealizable`: no distribution has these moments. The nodes are those of the leading ones, which one has.
 * - `invalid`: a moment is NaN or infinite.
 */
export type Status = "ok" | "reduced" | "empty" | "unrealizable" | "invalid";

export interface Inversion<Abscissa = number> {
  status: Status;
  /** They sum to m_0. */
  weights: number[];
  /** Ascending, for one variable. For several, a point for each node. */
  abscissas: Abscissa[];
  /** How many of the leading moments the result gives back. */
  momentsUsed: number;
  /** EQMOM: the kernels' shared width. */
  sigma?: number;
  /** EQMOM: the relative error of the last moment, which is not small if no sigma fits it. */
  lastMomentError?: number;
  /** For nodes that are Gaussians: the variance of each, or in two variables its covariances xx, xy and yy. */
  covariances?: number[][];
}

export interface BatchInversion {
  /** Entries for each set in `weights`. Those that a set does not use come last, and are 0. */
  nodes: number;
  weights: Float64Array;
  /** With several variables, each node has an entry for each. */
  abscissas: Float64Array;
  status: Status[];
  nodesUsed: Uint16Array;
  momentsUsed: Uint16Array;
  sigma?: Float64Array;
  lastMomentError?: Float64Array;
  covariances?: Float64Array;
}
