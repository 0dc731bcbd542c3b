// Populations as the table that new particles are drawn from: see assembly/turbulent/seeding.ts.
import { LangevinSource } from "../../generated/solvers.js";
import type { CartesianMesh } from "../../mesh/cartesian.js";
import { erfc, exp } from "../../runtime/math.js";
import { type Population, indicesOf } from "./populations.js";

export interface Sources {
  records: Float64Array;
  /** The mass of the populations; or of streams, the mass and the volume that enter in a second. */
  mass: number;
  volume: number;
}

/** The mean of the positive part of a normal speed. */
function speedInward(mean: number, variance: number): number {
  if (variance === 0) return Math.max(mean, 0);
  const scaled = mean / Math.sqrt(2 * variance);
  return Math.max((mean * erfc(-scaled)) / 2 + Math.sqrt(variance / (2 * Math.PI)) * exp(-scaled * scaled), 0);
}

export function sourcesOf({ grid, spacing, cellVolume }: CartesianMesh, populations: Population[]): Sources {
  const { entries } = LangevinSource,
    filled = populations.reduce((sum, { density }) => sum + density.filter(Boolean).length, 0),
    records = new Float64Array(filled * entries);
  let mass = 0,
    volume = 0,
    end = 0;
  for (const { cells, density, velocity, variance, seen, seenVariance, position, side = -1 } of populations)
    for (const [item, cell] of cells.entries()) {
      const normal = side >> 1,
        speed = side < 0 ? 0 : speedInward((side % 2 ? -1 : 1) * velocity[normal]![item]!, variance[normal]![item]!),
        size = side < 0 ? cellVolume : (speed * cellVolume) / spacing[normal]!;
      if (!(size * density[item]! > 0)) continue;
      const record = records.subarray(end, (end += entries));
      volume += size;
      record[LangevinSource.total] = mass += size * density[item]!;
      for (const [axis, index] of indicesOf(grid, cell).entries()) {
        const low =
          axis === normal ? (side % 2 ? grid.max : grid.min)[axis]! : grid.min[axis]! + index * spacing[axis]!;
        record[LangevinSource.lowX + axis] = position?.[axis] ?? low;
        record[LangevinSource.widthX + axis] = position || axis === normal ? 0 : spacing[axis]!;
      }
      for (const i of velocity.keys()) {
        record[LangevinSource.velocityX + i] = velocity[i]![item]!;
        record[LangevinSource.deviationX + i] = Math.sqrt(variance[i]![item]!);
        record[LangevinSource.seenX + i] = seen[i]![item]!;
      }
      record[LangevinSource.seenDeviation] = Math.sqrt(seenVariance[item]!);
      record[LangevinSource.side] = side;
    }
  for (let at = LangevinSource.total; at < end; at += entries) records[at]! /= mass;
  return { records: records.subarray(0, end), mass, volume };
}
