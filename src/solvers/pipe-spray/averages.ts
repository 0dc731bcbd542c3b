// Means over time, from a given moment on.
import { PipeGas, PipeSum } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import type { PipeKernels } from "./kernels.js";
import { CARRIED, type Parts, SUMMED } from "./readings.js";

export class Averages {
  private readonly integrals: Parts;
  private duration = 0;

  constructor(
    private readonly kernels: PipeKernels,
    private readonly from: number,
    cells: number,
  ) {
    this.integrals = Object.fromEntries(
      [...SUMMED, ...CARRIED].map((name) => [name, new Float64Array(cells)]),
    ) as Parts;
  }

  /** Adds the step that has just been taken, or its part after the start. */
  add(time: number, dt: number): void {
    const span = Math.min(dt, time + dt - this.from),
      { row } = this.kernels;
    if (!(span > 0)) return;
    const accumulate = (integral: Float64Array, values: Float64Array): void => {
      for (let cell = 0; cell < values.length; cell++) integral[cell]! += span * values[cell]!;
    };
    for (const name of SUMMED) accumulate(this.integrals[name], row("sums", PipeSum[name]));
    for (const name of CARRIED) accumulate(this.integrals[name], row("gas", PipeGas[name]));
    this.duration += span;
  }

  /** Missing until the averaging has begun. */
  means(): Parts | undefined {
    const entries = Object.entries(this.integrals).map(([name, own]) => [name, own.map((sum) => sum / this.duration)]);
    return this.duration > 0 ? (Object.fromEntries(entries) as Parts) : undefined;
  }

  save(): Fields {
    const entries = Object.entries(this.integrals).map(([name, own]) => [`integral_${name}`, own.slice()]);
    return { ...Object.fromEntries(entries), averaged_time: Float64Array.of(this.duration) };
  }

  restore(arrays: Fields): void {
    for (const [name, own] of Object.entries(this.integrals)) own.set(arrays[`integral_${name}`]!);
    this.duration = arrays.averaged_time![0]!;
  }
}
