// Integrals of a Fokker-Planck run on the unit square.
import { centres, range, sum } from "./numbers.js";

export function integrals(result) {
  const { fields, diagnostics, grid } = result,
    [xs, ys] = [0, 1].map((axis) => centres(result, axis).map((place) => place - 0.5)),
    cells = range(fields.density.length).map((i) => ({ i, x: xs[i % xs.length], y: ys[Math.floor(i / xs.length)] }));
  const mean = (of) => sum(cells.map(of)) / (grid.cells[0] * grid.cells[1]),
    { density: n, velocity_x: u, velocity_y: v, gas_velocity_x: gasU, gas_velocity_y: gasV, slip } = fields;
  return {
    mass: diagnostics.mass,
    centroid: [diagnostics.centre_x, diagnostics.centre_y],
    energy: diagnostics.gas_energy,
    radius: mean(({ i, x, y }) => n[i] * (x * x + y * y)) / diagnostics.mass,
    spin: mean(({ i, x, y }) => n[i] * (x * v[i] - y * u[i])),
    gasSpin: mean(({ i, x, y }) => x * gasV[i] - y * gasU[i]),
    /** The mean slip of the particles in the columns whose x this picks. */
    slip: (picks) => mean(({ i, x }) => picks(x + 0.5) * n[i] * slip[i]) / mean(({ i, x }) => picks(x + 0.5) * n[i]),
  };
}

/** Square arrays of `n` columns, one after another, averaged over 2 × 2 cells. */
export function coarsened(values: Float64Array, n: number) {
  return Float64Array.from({ length: values.length / 4 }, (_, k) => {
    const first = 2 * (k % (n / 2)) + 2 * n * Math.floor(k / (n / 2));
    return (values[first] + values[first + 1] + values[first + n] + values[first + n + 1]) / 4;
  });
}

export function relativeNorm(values: Float64Array, reference: Float64Array, power: number) {
  const norm = (of) => reference.reduce((total, value, i) => total + Math.abs(of(value, i)) ** power, 0) ** (1 / power);
  return norm((value, i) => value - values[i]) / norm((value) => value);
}
