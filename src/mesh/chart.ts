// Pictures of results that do not lie on the mesh: distributions, histories, profiles, diagrams.
import type { Grid } from "./grid.js";

/** What an axis or a colour shows. */
export interface Measure {
  name: string;
  unit: string;
  log?: boolean;
}

export interface Curve {
  /** A curve without a label stays out of the legend. */
  label?: string;
  x: ArrayLike<number>;
  /** NaN leaves a gap. */
  y: ArrayLike<number>;
  /** A `reference` is drawn in grey beneath the others, and `stems` rise from zero. */
  style?: "line" | "reference" | "stems" | "points";
  /** A place in the palette. By default the curves take their turns. */
  colour?: number;
}

interface Frame {
  /** Its title, and its name in the menu of a view. It must differ from those of the fields. */
  name: string;
  x: Measure;
  y: Measure;
}

export interface CurveChart extends Frame {
  curves: Curve[];
}

/** Values on a plane grid, x fastest, such as a diagram over x and t. */
export interface MapChart extends Frame {
  grid: Grid;
  values: Float64Array;
}

export type Chart = CurveChart | MapChart;

/** Some diagnostics, to be drawn over time. */
export interface Trend {
  name: string;
  y: Measure;
  diagnostics: string[];
}

export function trendChart({ name, y, diagnostics }: Trend, history: Record<string, number[]>): CurveChart {
  const curves = diagnostics.map((own) => ({
    label: diagnostics.length > 1 ? own : undefined,
    x: history.time ?? [],
    y: history[own] ?? [],
  }));
  return { name, x: { name: "t", unit: "s" }, y, curves };
}
