// The cells' statistics as fields: those of the instant, and their time averages with the noise about them.
import { LangevinAverage, LangevinStatistic } from "../../generated/solvers.js";
import type { Arrays } from "../../mesh/cartesian.js";
import type { Fields } from "../../mesh/fields.js";
import { AXES } from "../../mesh/grid.js";
import type { Block } from "../../runtime/heap.js";
import type { Job } from "../../runtime/runtime.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import type { Cloud } from "./cloud.js";
import type { Problem } from "./problem.js";
import { type Reading, stressesOf, vectorReadings, whereCounted } from "./readings.js";

/** A normal number lies within this of its mean in 19 cases of 20. */
const CONFIDENCE = 1.96;
const statistic = (unit: string, featured = false) => ({ unit, featured, hasGaps: true, everywhere: true });

export function instantReadings({ mesh, components, config }: Problem, cloud: Cloud): Reading[] {
  const read = (array: number): Float64Array => {
    cloud.measure();
    return mesh.read(cloud.statistics.array(array));
  };
  const counted = (values: Float64Array, least = 1): Float64Array =>
    whereCounted(values, read(LangevinStatistic.count), least);
  /** Equation 1.4.37, with the number of equal particles that would be as noisy. */
  const confidence = (i: number): Float64Array => {
    const density = read(LangevinStatistic.density),
      squares = read(LangevinStatistic.squares),
      interval = (variance: number, cell: number): number =>
        CONFIDENCE *
        Math.sqrt(
          (variance * squares[cell]!) / Math.max(density[cell]! * density[cell]! - squares[cell]!, Number.MIN_VALUE),
        );
    return counted(read(LangevinStatistic.xx + i).map(interval), 2);
  };
  const featured = !config.averages;
  return [
    { name: "density", unit: "", featured: true, read: () => read(LangevinStatistic.density) },
    ...vectorReadings(components, "velocity_*", statistic("m/s", featured), (i) =>
      counted(read(LangevinStatistic.velocityX + i)),
    ),
    ...stressesOf(components).map(([name, entry]) => ({
      name,
      ...statistic("m²/s²", featured && entry === 0),
      read: () => counted(read(LangevinStatistic.xx + entry), 2),
    })),
    ...vectorReadings(components, "seen_velocity_*", statistic("m/s"), (i) =>
      counted(read(LangevinStatistic.seenX + i)),
    ),
    ...vectorReadings(components, "drag_*", statistic("m/s²"), (i) => counted(read(LangevinStatistic.dragX + i))),
    { name: "count", unit: "", featured: false, everywhere: true, read: () => read(LangevinStatistic.count) },
    {
      name: "density_confidence",
      ...statistic(""),
      read: () => counted(read(LangevinStatistic.squares).map((sum) => CONFIDENCE * Math.sqrt(sum))),
    },
    ...vectorReadings(components, "velocity_*_confidence", statistic("m/s"), confidence),
  ];
}

/** The L1 norm of the difference, over that of the first. */
export function mismatch(first: Float64Array, second: Float64Array): number {
  let gap = 0,
    size = 0;
  for (let cell = 0; cell < first.length; cell++) {
    gap += Math.abs(first[cell]! - second[cell]!);
    size += Math.abs(first[cell]!);
  }
  return size && gap / size;
}

export class Averages {
  private readonly numbers = { averaged: 0 };
  private readonly arrays: Arrays;
  private readonly job: Job<"averageLangevin">;

  /** `eulerian` is the state of the finite volumes, if there are any. */
  constructor(
    private readonly problem: Problem,
    cloud: Cloud,
    private readonly eulerian?: Block,
  ) {
    const { mesh, components } = problem;
    this.arrays = mesh.allocate(LangevinAverage.arrays + LangevinAverage.tracked);
    const pointers = {
      statistics: cloud.statistics.pointer,
      eulerian: eulerian?.pointer ?? 0,
      averages: this.arrays.pointer,
    };
    this.job = mesh.runtime.job(
      "averageLangevin",
      { ...pointers, stride: mesh.stride, components, share: 0 },
      { items: mesh.tiles, nanoseconds: 300 },
    );
  }

  /** Lets the present statistics stand for this long. */
  add(span: number): void {
    this.job.parameters.share = span / (this.numbers.averaged += span);
    this.job.run();
  }

  readings(): Reading[] {
    const { components } = this.problem,
      read = (array: number): Float64Array => this.read(array),
      occupied = (array: number): Float64Array => whereCounted(read(array), read(LangevinAverage.density));
    const begun = (array: number): Float64Array => (this.numbers.averaged > 0 ? read(array) : read(array).fill(NaN));
    const copy = (name: string, array: number, featured: boolean): Reading[] => [
      { name: `${name}density`, ...statistic("", true), read: () => begun(array) },
      ...vectorReadings(components, `${name}velocity_*`, statistic("m/s", featured), (i) => {
        const density = read(array);
        return whereCounted(
          read(array + 1 + i).map((momentum, cell) => momentum / density[cell]!),
          density,
        );
      }),
    ];
    const stresses = (name: string, first: number, shown = -1): Reading[] =>
      stressesOf(components).map(([own, entry]) => ({
        name: name + own,
        ...statistic("m²/s²", entry === shown),
        read: () => occupied(first + entry),
      }));
    return [
      ...copy("average_", LangevinAverage.density, true),
      ...(this.eulerian ? copy("average_eulerian_", LangevinAverage.eulerianDensity, false) : []),
      ...stresses("average_", LangevinAverage.xx, components - 1),
      ...stresses("average_cell_", LangevinAverage.cellXx),
      ...vectorReadings(components, "average_drag_*", statistic("m/s²"), (i) => occupied(LangevinAverage.dragX + i)),
      { name: "average_count", ...statistic(""), read: () => begun(LangevinAverage.count) },
    ];
  }

  /** The noise is equation 4.3.3, as a root mean square over time: the L2 norm of a field less its average, over the average's. */
  diagnostics(): Record<string, number> {
    const { components } = this.problem,
      copy = (name: string, array: number): [string, number][] => [
        [`${name}density`, array],
        ...AXES.slice(0, components).map((axis, i): [string, number] => [`${name}momentum_${axis}`, array + 1 + i]),
      ];
    const tracked = [
      ...copy("", LangevinAverage.density),
      ...stressesOf(components).map(([name, entry]): [string, number] => [name, LangevinAverage.cellXx + entry]),
      ...(this.eulerian ? copy("eulerian_", LangevinAverage.eulerianDensity) : []),
    ];
    const noises = tracked.map(([name, array]) => {
      const means = this.read(array),
        variances = this.read(LangevinAverage.arrays + array);
      let size = 0,
        spread = 0;
      for (let cell = 0; cell < means.length; cell++) {
        size += means[cell]! * means[cell]!;
        spread += variances[cell]!;
      }
      return [`noise_${name}`, size && Math.sqrt(spread / size)] as const;
    });
    const gap = (): number => mismatch(this.read(LangevinAverage.density), this.read(LangevinAverage.eulerianDensity));
    return {
      averaged_time: this.numbers.averaged,
      ...Object.fromEntries(noises),
      ...(this.eulerian && { average_density_mismatch: gap() }),
    };
  }

  save(): Fields {
    return { averages: this.problem.mesh.read(this.arrays, this.arrays.count), ...savedNumbers(this.numbers) };
  }

  restore(arrays: Fields): void {
    this.problem.mesh.write(this.arrays, arrays.averages!);
    restoreNumbers(arrays, this.numbers);
  }

  private read(array: number): Float64Array {
    return this.problem.mesh.read(this.arrays.array(array));
  }
}
