import { mkdirSync, writeFileSync } from "node:fs";
import { runCase } from "./cases.js";
import { centres, range, sum } from "./numbers.js";

export const ATM = 101325;

const aluminium = (microns: number[], shares: number[]) => ({
  density: 2700,
  heat_capacity: 1176,
  diameter: microns.map((size) => size * 1e-6),
  shares,
  max_diameter: 1e-4,
});
export const H2 = aluminium([1.8, 4, 7.4], [17.2, 63.2, 19.6]);
export const H10 = aluminium([7.13, 15.43, 29.07], [25.2, 55.8, 19]);
export const H10_SIX = aluminium([5.7, 9.35, 16.47, 23.79, 31.51, 37.47], [6.27, 34.87, 30.7, 21.81, 5.32, 1.03]);
export const oneSize = (microns: number) => aluminium([microns], [1]);

export const NO_SOURCES = { drag: "none", heat_transfer: "none", collisions: "none", friction: { damping: false } };

/** One periodic cell of simple air at 1 atm and 300 K, in which only the sources act. */
export function cellCase(dust, keys = {}, gas = {}) {
  return {
    solver: "dusty-gas",
    mesh: { x: [0, 1], cells: [1] },
    gas: { species: "simple-air" },
    particles: H10,
    initial: [{ gas: { pressure: ATM, temperature: 300, ...gas }, dust }],
    boundaries: { xmin: "periodic", xmax: "periodic" },
    time: { end: 0 },
    output: { nodes: true },
    ...keys,
  };
}

/** Of the first cell. */
export const nodeValues = ({ fields }, name: string, count = 3) =>
  range(count).map((node) => fields[`node_${node + 1}_${name}`][0]);

/** The share of all the dust that the mesh, the sides and the removal do not account for, and that which was removed. */
export function massBalance({ diagnostics, history }) {
  const { mass, mass_in, mass_out, removed_mass } = diagnostics,
    whole = history.mass[0] + mass_in;
  return { lost: Math.abs(whole - mass - mass_out) / whole, removed: Math.abs(removed_mass) / whole };
}

/** The place before which a share of a line's dust lies. */
export function quantile(result, share: number) {
  const { density } = result.fields,
    x = centres(result);
  let rest = share * sum(density);
  const cell = density.findIndex((mass) => (rest -= mass) <= 0);
  return x[cell] + (x[1] - x[0]) * (0.5 + rest / density[cell]);
}

export const massMean = ({ fields }, values: ArrayLike<number>) =>
  sum(fields.density.map((mass, i) => mass * values[i])) / sum(fields.density);

/** The cells of a plane result, each with its place and its fields. */
export function cellsOf(result) {
  const [x, y] = [centres(result, 0), centres(result, 1)],
    { volume_fraction, d43, gas_pressure, velocity_x, velocity_y } = result.fields;
  return Array.from(volume_fraction, (fraction: number, i) => ({
    x: x[i % x.length],
    y: y[Math.floor(i / x.length)],
    fraction,
    d43: d43[i],
    pressure: gas_pressure[i],
    speed: Math.hypot(velocity_x[i], velocity_y[i]),
  }));
}

/** A full size takes minutes, so its last state is left for `npm run pictures` to go on from. */
export function runFull(id: string, set = {}, name = id) {
  mkdirSync("build/checkpoints", { recursive: true });
  return runCase(id, set, {
    full: true,
    onCheckpoint: (bytes) => writeFileSync(`build/checkpoints/${name}.spume`, bytes),
  });
}
