// References and measures for the kinetic tests, written without any of the solver's code.
import { createSimulation } from "spume";
import { THREADS } from "./cases.js";
import { centres, range, sum } from "./numbers.js";

/** A passive scalar on a periodic grid, carried by first-order upwinding at these Courant numbers, one list a step. */
export function upwinded(initial: ArrayLike<number>, cells: number[], courants: number[][]) {
  let values = Float64Array.from(initial);
  const strides = cells.map((_, axis) => cells.slice(0, axis).reduce((product, count) => product * count, 1));
  for (const courant of courants) {
    const last = values;
    values = last.map((value, cell) => {
      let next = value;
      for (const [axis, number] of courant.entries()) {
        const index = Math.floor(cell / strides[axis]) % cells[axis],
          from = (index - Math.sign(number) + cells[axis]) % cells[axis];
        next += Math.abs(number) * (last[cell + (from - index) * strides[axis]] - value);
      }
      return next;
    });
  }
  return values;
}

export const added = (fields: ArrayLike<number>[]) =>
  Float64Array.from(fields[0], (_, i) => sum(fields.map((field) => field[i])));

/** The L1 norm of the difference, over that of the reference. */
export const l1Error = (found: ArrayLike<number>, reference: ArrayLike<number>) =>
  sum(Array.from(reference, (value, i) => Math.abs(found[i] - value))) / sum(reference);

/** The mean of `value` with these weights. */
export const weightedMean = (weights: ArrayLike<number>, value: (index: number) => number) =>
  sum(Array.from(weights, (weight, i) => weight * value(i))) / sum(weights);

export const centroid = (result, axis = 0) => {
  const places = centres(result, axis),
    [nx] = result.grid.cells;
  return weightedMean(result.fields.density, (cell) => places[axis === 0 ? cell % nx : Math.floor(cell / nx)]);
};

/** One column (at x) or row (at y) of a 2-D field: that of the nearest cells. */
export function lineOf(result, field: ArrayLike<number>, axis: number, position: number) {
  const { cells, min, max } = result.grid,
    [nx, ny] = cells;
  const index = Math.min(
    Math.floor(((position - min[axis]) / (max[axis] - min[axis])) * cells[axis] + 1e-9),
    cells[axis] - 1,
  );
  return axis === 0 ? range(ny).map((j) => field[index + nx * j]) : range(nx).map((i) => field[i + nx * index]);
}

export const cellAt = (result, field: ArrayLike<number>, x: number, y: number) =>
  lineOf(result, field, 0, x)[Math.floor(y * result.grid.cells[1] + 1e-9)];

/** What a run has gained or lost beyond what went through its sides, relative to the most that it has held. */
export function massDefect({ history, diagnostics: { mass, mass_in = 0, mass_out = 0 } }) {
  return Math.abs(mass - history.mass[0] - mass_in + mass_out) / Math.max(...history.mass);
}

/** Steps a case to each of some times, and gives its state there, with the steps taken and the largest node speed so far. */
export async function statesAt(input, times: number[]) {
  const simulation = await createSimulation(input, { threads: THREADS }),
    states = [],
    steps = [];
  let fastest = 0;
  for (const time of times) {
    while (simulation.time < time * (1 - 1e-14)) {
      steps.push(simulation.step(time - simulation.time));
      if (simulation.grid.cells.length === 1) fastest = Math.max(fastest, simulation.diagnostics.max_speed);
    }
    states.push({
      grid: simulation.grid,
      fields: { ...simulation.fields },
      diagnostics: simulation.diagnostics,
      steps: [...steps],
      fastest,
    });
  }
  simulation.dispose();
  return states;
}

/** The density on a square of boxes, with mean 1 for a uniform one. A cell that straddles boxes is shared among them. */
export function boxed(density: ArrayLike<number>, boxes: number) {
  const n = Math.sqrt(density.length),
    result = new Float64Array(boxes * boxes);
  const shares = range(n).map((i) =>
    range(boxes)
      .map((b) => [b, Math.min(((i + 1) * boxes) / n, b + 1) - Math.max((i * boxes) / n, b)])
      .filter(([, share]) => share > 0),
  );
  for (let cell = 0; cell < density.length; cell++) {
    for (const [a, first] of shares[cell % n])
      for (const [b, second] of shares[Math.floor(cell / n)]) result[a + boxes * b] += density[cell] * first * second;
  }
  return result;
}

export function correlation(a: Float64Array, b: Float64Array) {
  const [x, y] = [a, b].map((values) => values.map((value) => value - sum(values) / values.length));
  const dot = (p, q) => sum(p.map((value, i) => value * q[i]));
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

/** The mean change of a square field under the mirror in x, and under a quarter turn within the first vortex. */
export function asymmetries(density: Float64Array) {
  const n = Math.sqrt(density.length),
    half = n / 2;
  const mirror =
    sum(density.map((value, cell) => Math.abs(value - density[cell - (cell % n) + n - 1 - (cell % n)]))) /
    density.length;
  const turn =
    sum(
      range(half * half)
        .map((k) => [k % half, Math.floor(k / half)])
        .map(([i, j]) => Math.abs(density[i + n * j] - density[half - 1 - j + n * i])),
    ) /
    (half * half);
  return { mirror, turn };
}

/** Kinetic energy for each unit of mass. */
export const meanEnergy = ({ diagnostics }) => diagnostics.energy / diagnostics.mass;
