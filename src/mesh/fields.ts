/** Arrays by name. On a grid each has one value a cell, x fastest. */
export type Fields = Record<string, Float64Array>;

/** What a field is, for plots and files. */
export interface Quantity {
  name: string;
  /** Empty for a pure number, and where the unit is that of the user's density. */
  unit: string;
  /** Whether a report shows it without being asked. */
  featured: boolean;
  /** @internal Whether it has a meaning where there are no particles. */
  everywhere?: boolean;
  /** @internal Whether it is a statistic, which is NaN in a cell without samples. */
  hasGaps?: boolean;
  /** @internal The two fields of a vector that its map shows as arrows. */
  arrows?: [string, string];
}
