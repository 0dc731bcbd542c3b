// Distributions on the circle, by plain quadrature.
import { range, sum } from "./numbers.js";

const POINTS = 2048;
export const ANGLES = range(POINTS).map((j) => (2 * Math.PI * (j + 0.5)) / POINTS - Math.PI);
export const integral = (of: (angle: number) => number) => (sum(ANGLES.map(of)) * 2 * Math.PI) / POINTS;

/** m_0, Re m_1, Im m_1 ... */
export function circleMoments(density: (angle: number) => number, order: number) {
  const parts = range(order + 1).flatMap((k) =>
    [Math.cos, Math.sin].map((of) => integral((a) => density(a) * of(k * a))),
  );
  return parts.filter((_, part) => part !== 1);
}

export function vonMises(concentration: number, heading = 0, mass = 1) {
  const shape = (angle) => Math.exp(concentration * Math.cos(angle - heading)),
    scale = mass / integral(shape);
  return (angle) => scale * shape(angle);
}

export function kernelMoments(radius: number, weights: number[], angles: number[], order: number) {
  const part = (k, of) => radius ** k * sum(weights.map((weight, i) => weight * of(k * angles[i])));
  return [sum(weights), ...range(order).flatMap((k) => [part(k + 1, Math.cos), part(k + 1, Math.sin)])];
}

export const distance = (f, g) => Math.sqrt(integral((angle) => (f(angle) - g(angle)) ** 2));

/** The moments of one cell of a run with `output.moments`. */
export const cellMoments = ({ fields }, order: number, cell = 0) => [
  fields.density[cell],
  ...range(order).flatMap((k) => ["re", "im"].map((part) => fields[`moment_${k + 1}_${part}`][cell])),
];
