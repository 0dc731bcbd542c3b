// From a case's populations to values at the nodes of the lattice, in the cells or along an inlet.
import { ONE, ZERO } from "../../case/field.js";
import type { FieldReader } from "../../mesh/checked-field.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { erfc, exp } from "../../runtime/math.js";
import { type VelocityAxis, velocityAt } from "../phase-space.js";
import { PHASE_VARIABLES, type PopulationConfig } from "./keys.js";
import type { Problem } from "./problem.js";

export interface NodeValues {
  /** f at a node, for each cell. It is valid until the next call. */
  at(node: number): Float64Array;
  /** Summed over the cells: the density, and what of it lies beyond the lattice. Both are 0 for a `distribution`. */
  mass: number;
  lost: number;
}

export interface Population {
  usesTime: boolean;
  /** `shares` tells how much of each cell it covers. */
  sample(time: number, shares: Float64Array): NodeValues;
}

/**
 * Writes a Gaussian's shares at the nodes of one axis, and returns the share beyond the lattice. One that is narrower than
 * half a step is a beam: the two nodes around it keep its mass and momentum.
 */
function spread(lattice: VelocityAxis, mean: number, variance: number, shares: Float64Array): number {
  const { step, count } = lattice,
    edge = (step * count) / 2,
    isBeam = variance < (step * step) / 4,
    nearest = Math.max(velocityAt(lattice, 0), Math.min(mean, velocityAt(lattice, count - 1)));
  for (let i = 0; i < count; i++) {
    const velocity = velocityAt(lattice, i);
    shares[i] = isBeam
      ? Math.max(0, 1 - Math.abs(velocity - nearest) / step)
      : exp(((nearest - velocity) * (velocity + nearest - 2 * mean)) / (2 * variance));
  }
  const sum = shares.reduce((total, share) => total + share, 0);
  for (let i = 0; i < count; i++) shares[i]! /= sum * step;
  if (variance === 0) return Number(Math.abs(mean) > edge);
  const tail = (gap: number): number => erfc(gap / Math.sqrt(2 * variance)) / 2;
  return tail(edge - mean) + tail(edge + mean);
}

function maxwellian(reader: FieldReader, lattice: VelocityAxis, config: PopulationConfig, path: Path): Population {
  const { density, velocity = [ZERO, ZERO], variance = [ZERO] } = config,
    { count } = lattice;
  if (!density) throw caseError([...path, "density"], "give this key, or a distribution");
  const readDensity = reader.prepare(density, [...path, "density"], { least: 0 });
  const axes = [0, 1].map((axis) => ({
    mean: reader.prepare(velocity[axis]!, [...path, "velocity", axis]),
    variance: reader.prepare(variance[axis] ?? variance[0]!, [...path, "variance"], { least: 0 }),
  }));
  const sample: Population["sample"] = (time, shares) => {
    const densities = readDensity(time, shares).map((value, cell) => value * shares[cell]!),
      kept = densities.slice(),
      values = new Float64Array(densities.length);
    const [alongX, alongY] = axes.map((axis) => {
      const means = axis.mean(time, shares),
        variances = axis.variance(time, shares),
        factors = new Float64Array(count * means.length);
      for (let cell = 0; cell < means.length; cell++) {
        const own = factors.subarray(count * cell, count * (cell + 1));
        if (densities[cell]! > 0) kept[cell]! *= 1 - spread(lattice, means[cell]!, variances[cell]!, own);
      }
      return factors;
    }) as [Float64Array, Float64Array];
    const at = (node: number): Float64Array => {
      const i = node % count,
        j = (node - i) / count;
      for (let cell = 0; cell < values.length; cell++)
        values[cell] = densities[cell]! * alongX[count * cell + i]! * alongY[count * cell + j]!;
      return values;
    };
    const mass = densities.reduce((sum, value) => sum + value, 0);
    return { at, mass, lost: mass - kept.reduce((sum, value) => sum + value, 0) };
  };
  return { sample, usesTime: [density, ...velocity, ...variance].some((field) => field.usesTime) };
}

function expressed(reader: FieldReader, { lattice, config }: Problem, source: string, path: Path): Population {
  const formula = reader.prepareFormula(source, PHASE_VARIABLES, config, path),
    velocityOf = (node: number): number[] =>
      [node % lattice.count, Math.floor(node / lattice.count)].map((index) => velocityAt(lattice, index));
  const sample: Population["sample"] = (time, shares) => ({
    at: (node) => formula.at(time, velocityOf(node), shares).map((value, cell) => value * shares[cell]!),
    mass: 0,
    lost: 0,
  });
  return { sample, usesTime: formula.usesTime };
}

export function populationOf(reader: FieldReader, problem: Problem, config: PopulationConfig, path: Path): Population {
  if (config.distribution === undefined) return maxwellian(reader, problem.lattice, config, path);
  const other = (["density", "velocity", "variance"] as const).find((key) => config[key]);
  if (other) throw caseError([...path, other], "a population with a distribution takes only where beside it");
  return expressed(reader, problem, config.distribution, [...path, "distribution"]);
}

/** Prepares the initial state. The function visits each node of each population, and returns the share that the lattice cuts off. */
export function initialState(
  reader: FieldReader,
  problem: Problem,
): (visit: (node: number, values: Float64Array) => void) => number {
  const parts = problem.config.initial.map((config, index) => ({
    population: populationOf(reader, problem, config, ["initial", index]),
    where: reader.prepare(config.where ?? ONE, ["initial", index, "where"]),
  }));
  return (visit) => {
    let mass = 0,
      lost = 0;
    for (const { population, where } of parts) {
      const shares = where(0).map((value) => Number(value !== 0)),
        values = population.sample(0, shares);
      for (let node = 0; node < problem.lattice.count * problem.lattice.count; node++) visit(node, values.at(node));
      mass += values.mass;
      lost += values.lost;
    }
    return mass && lost / mass;
  };
}
