// Measures of a resolved surface, and exact solutions for it.
import { createSimulation, run } from "spume";
import { THREADS, caseFile } from "./cases.js";
import { range, sum } from "./numbers.js";

export const SIDES = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];
export const allSides = (type, dimensions) =>
  Object.fromEntries(SIDES.slice(0, 2 * dimensions).map((name) => [name, type]));

/** The cells of a square or cube, n along x: `eq` equilateral, `jit` those shaken, `bcc` body-centred, `bis` bisected. */
export function latticeOf(kind, n, dimensions = 2) {
  const rows = kind === "eq" || kind === "jit" ? Math.round((2 * n) / Math.sqrt(3)) : n;
  return {
    cells: [n, rows, n].slice(0, dimensions),
    lattice: kind === "bis" ? "bisected" : "regular",
    jitter: kind === "jit" ? 0.15 : 0,
  };
}

export function unitBox(kind, n, dimensions = 2, half = 0.5) {
  const axes = ["x", "y", "z"].slice(0, dimensions).map((axis) => [axis, [-half, half]]);
  return { ...Object.fromEntries(axes), ...latticeOf(kind, n, dimensions) };
}

export const OFF_CENTRE = [0.003, 0.003, 0.003];

/** A case in which nothing moves. */
export function still(mesh, initial, more = {}) {
  const dimensions = mesh.cells.length;
  return {
    solver: "atomization",
    mesh,
    boundaries: allSides("slip", dimensions),
    gas: { velocity: Array(dimensions).fill(0) },
    initial,
    time: { end: 0 },
    ...more,
  };
}

export const ball = (radius, centre) => ({ shape: "sphere", radius, centre });
export const runAlone = (input) => run(input, { threads: THREADS });

export function pointsOf({ points }, dimensions) {
  return range(points.length / dimensions).map((point) => [
    ...points.subarray(dimensions * point, dimensions * (point + 1)),
  ]);
}

export const radiusOf = (point, centre = OFF_CENTRE) => Math.hypot(...point.map((part, axis) => part - centre[axis]));
export const rms = (values) => Math.sqrt(sum(values.map((value) => value * value)) / values.length);

/** Calls `look` at the start and after each step, until it returns true or the case ends. Gives the last snapshot. */
export async function watch(input, look, options = {}) {
  const simulation = await createSimulation(input, { threads: THREADS, ...options });
  try {
    for (let dt = 0; look(simulation, dt) !== true && simulation.time < simulation.config.time.end;)
      dt = simulation.step();
    return simulation.snapshot();
  } finally {
    simulation.dispose();
  }
}

export const watchCase = (id, set, look, full = false) => watch(caseFile(id, set, full), look);

/** The coefficient b of the least-squares fit a + b cos(k x) to pairs of x and a value. */
export function cosinePart(samples, k) {
  const mean = (of) => sum(samples.map(of)) / samples.length,
    [wave, value] = [mean(([x]) => Math.cos(k * x)), mean(([, y]) => y)];
  return mean(([x, y]) => (Math.cos(k * x) - wave) * (y - value)) / mean(([x]) => (Math.cos(k * x) - wave) ** 2);
}

/** Hysing et al.'s measures of a bubble in a box of this area. They are means over what its surface encloses. */
export function bubbleOf({ fields: { distance, cell_size, node_volume, velocity_y }, grid, diagnostics }, area = 2) {
  const weights = distance.map(
      (own, node) => Math.min(Math.max(0.5 - own / cell_size[node], 0), 1) * node_volume[node],
    ),
    mean = (of) => sum(weights.map((weight, node) => weight * of(node))) / sum(weights);
  return {
    height: mean((node) => grid.simplices.points[2 * node + 1]),
    velocity: mean((node) => velocity_y[node]),
    circularity: (2 * Math.sqrt(Math.PI * (area - diagnostics.enclosed_volume))) / diagnostics.surface_area,
  };
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c],
  plus = ([a, b], [c, d], factor = 1) => [a + factor * c, b + factor * d],
  over = (top, [c, d]) => times(top, [c / (c * c + d * d), -d / (c * c + d * d)]);

/** Prosperetti's amplitude over the first, for two like fluids and a wave number of 1: equations 3.12 and 3.13 of Janodet (2022). */
export function prosperetti(nu, omega) {
  const coefficients = [1, -Math.sqrt(nu), -nu, nu ** 1.5, omega * omega],
    polynomial = (z) => coefficients.reduce((value, own) => plus(times(value, z), [own, 0]), [0, 0]),
    spread = (roots, i) =>
      roots.reduce((product, root, j) => (j === i ? product : times(product, plus(root, roots[i], -1))), [1, 0]);
  let roots = range(4).map((k) => [Math.cos(0.7 + 1.6 * k), Math.sin(0.7 + 1.6 * k)]);
  for (let pass = 0; pass < 100; pass++) roots = roots.map((z, i) => plus(z, over(polynomial(z), spread(roots, i))));
  /** f = exp(z^2 s^2) erfc(z s) solves df/ds = 2 z^2 s f - 2 z/sqrt(pi), from f = 1. */
  const faddeeva = (z, end) => {
    const square = times(z, z),
      steps = 400,
      h = end / steps,
      slope = (s, f) => plus(times(square, [2 * s * f[0], 2 * s * f[1]]), z, -2 / Math.sqrt(Math.PI));
    let f = [1, 0];
    for (let step = 0; step < steps; step++) {
      const a = slope(step * h, f),
        b = slope((step + 0.5) * h, plus(f, a, h / 2)),
        c = slope((step + 0.5) * h, plus(f, b, h / 2)),
        d = slope((step + 1) * h, plus(f, c, h));
      f = plus(f, plus(plus(a, d), plus(b, c), 2), h / 6);
    }
    return f;
  };
  const amplitudeAt = (time) =>
    omega *
    omega *
    Math.exp(-nu * time) *
    sum(
      roots.map(
        (z, i) => times(over(z, times(spread(roots, i), plus(times(z, z), [-nu, 0]))), faddeeva(z, Math.sqrt(time)))[0],
      ),
    );
  return amplitudeAt;
}

/** A sphere under Schiller and Naumann's drag along one axis, by Runge-Kutta: its place and velocity after `time`. */
export function dropPath({ diameter, density, gas, viscosity, wind = 0, gravity = 0 }, start, time) {
  const slope = ([, u]) => {
    const reynolds = (gas * Math.abs(wind - u) * diameter) / viscosity;
    return [u, gravity + ((18 * viscosity) / (density * diameter ** 2)) * (1 + 0.15 * reynolds ** 0.687) * (wind - u)];
  };
  let state = start;
  for (let step = 0, h = time / 4000; step < 4000; step++) {
    const a = slope(state),
      b = slope(plus(state, a, h / 2)),
      c = slope(plus(state, b, h / 2));
    state = plus(state, plus(plus(a, slope(plus(state, c, h))), plus(b, c), 2), h / 6);
  }
  return state;
}

/** The volumes of a mesh's cells, and the faces that only one cell has. Faces that more than two have throw. */
export function cellsOf({ simplices, min }) {
  const dimensions = min.length,
    points = pointsOf(simplices, dimensions),
    faces = new Map();
  const volumes = range(simplices.corners.length / (dimensions + 1)).map((cell) => {
    const own = [...simplices.corners.subarray((dimensions + 1) * cell, (dimensions + 1) * (cell + 1))],
      [a, b, c = [0, 0, 1]] = own
        .slice(1)
        .map((point) => [0, 1, 2].map((axis) => points[point][axis] - points[own[0]][axis] || 0));
    for (const corner of own) {
      const key = own
        .filter((point) => point !== corner)
        .sort()
        .join();
      faces.set(key, (faces.get(key) ?? 0) + 1);
      if (faces.get(key) > 2) throw new Error(`three cells share the face ${key}`);
    }
    return (
      sum([0, 1, 2].map((i) => c[i] * (a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]))) /
      (dimensions === 2 ? 2 : 6)
    );
  });
  return {
    volumes,
    loose: [...faces].filter(([, count]) => count === 1).map(([key]) => key.split(",").map((point) => points[point])),
  };
}

/** The faces that belong to one cell alone, yet lie inside the box. */
export function hangingFaces(grid, loose = cellsOf(grid).loose) {
  const isOn = (face, ends) =>
    ends.some((end, axis) =>
      face.every((point) => Math.abs(point[axis] - end) < 1e-9 * (grid.max[axis] - grid.min[axis])),
    );
  return loose.filter((face) => !isOn(face, grid.min) && !isOn(face, grid.max)).length;
}
