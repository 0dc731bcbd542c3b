// What all methods of the solver report, from the density and the first moment in the cells.
import type { Chart, Curve, Trend } from "../../mesh/chart.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { cellCentre } from "../../mesh/grid.js";
import { atan2 } from "../../runtime/math.js";
import type { Problem } from "./problem.js";

export const QUANTITIES: Quantity[] = [
  { name: "density", unit: "", featured: true, arrows: ["velocity_x", "velocity_y"] },
  { name: "velocity_x", unit: "m/s", featured: false },
  { name: "velocity_y", unit: "m/s", featured: false },
  { name: "heading", unit: "rad", featured: true },
  { name: "polarization", unit: "", featured: true, arrows: ["velocity_x", "velocity_y"] },
];

export const TRENDS: Trend[] = [
  { name: "order of the whole flock", y: { name: "polarization", unit: "" }, diagnostics: ["polarization"] },
];

/** Each part of a compact array of several. */
export function partsOf(values: Float64Array, count: number): Float64Array[] {
  const cells = values.length / count;
  return Array.from({ length: count }, (_, part) => values.slice(part * cells, (part + 1) * cells));
}

export function fieldsOf({ config }: Problem, density: Float64Array, re: Float64Array, im: Float64Array): Fields {
  const [x, y] = [re, im].map((part) => density.map((n, cell) => (n > 0 ? part[cell]! / n : 0))) as [
    Float64Array,
    Float64Array,
  ];
  return {
    density,
    velocity_x: x.map((value) => config.speed * value),
    velocity_y: y.map((value) => config.speed * value),
    heading: x.map((value, cell) => atan2(y[cell]! + 0, value + 0)),
    polarization: x.map((value, cell) => Math.sqrt(value * value + y[cell]! * y[cell]!)),
  };
}

export function diagnosticsOf({ cells, dimensions, config }: Problem, fields: Fields): Record<string, number> {
  const {
      density,
      velocity_x: u,
      velocity_y: v,
    } = fields as Record<"density" | "velocity_x" | "velocity_y", Float64Array>,
    size = cells.max.reduce((product, end, axis) => product * (end - cells.min[axis]!), 1),
    [columns] = cells.cells as [number];
  const total = (of: (cell: number) => number): number =>
      (size / density.length) * density.reduce((sum, n, cell) => sum + n * of(cell), 0),
    place = (axis: number, cell: number): number =>
      cellCentre(cells, axis, axis === 0 ? cell % columns : Math.floor(cell / columns));
  const mass = total(() => 1),
    [x, y] = [total((cell) => u[cell]!), total((cell) => v[cell]!)],
    share = (value: number): number => mass && value / mass;
  const circling = (cell: number): number => {
    const [a, b] = [0, 1].map((axis) => place(axis, cell) - (cells.min[axis]! + cells.max[axis]!) / 2) as [
      number,
      number,
    ];
    return (a || b) && (a * v[cell]! - b * u[cell]!) / Math.sqrt(a * a + b * b);
  };
  return {
    mass,
    momentum_x: x,
    momentum_y: y,
    polarization: share(Math.sqrt(x * x + y * y)) / config.speed,
    ...(dimensions > 0 && { centre_x: share(total((cell) => place(0, cell))) }),
    ...(dimensions > 1 && {
      centre_y: share(total((cell) => place(1, cell))),
      rotation: share(total(circling)) / config.speed,
    }),
  };
}

/** The centres of the bins in which the headings of the whole flock are reported. */
export const HEADINGS = Float64Array.from({ length: 180 }, (_, bin) => ((2 * bin + 1 - 180) * Math.PI) / 180);

export function headingChart(curve: Curve): Chart {
  return {
    name: "headings of the whole flock",
    x: { name: "theta", unit: "rad" },
    y: { name: "mean density", unit: "1/rad" },
    curves: [curve],
  };
}
