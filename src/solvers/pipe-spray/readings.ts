// The fields of the pipe, now and averaged over time.
import { PipeCount, PipeDrop, PipeGas, PipeShape } from "../../generated/solvers.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import type { PipeScheme } from "./scheme.js";

export const QUANTITIES: Quantity[] = [
  { name: "volume_fraction", unit: "", featured: true, everywhere: true },
  { name: "gas_pressure", unit: "Pa", featured: true },
  { name: "velocity_x", unit: "m/s", featured: true },
  { name: "gas_velocity_x", unit: "m/s", featured: true },
  { name: "density", unit: "kg/m³", featured: false },
  { name: "d32", unit: "m", featured: false },
  { name: "gas_density", unit: "kg/m³", featured: false },
  { name: "gas_mass_flux", unit: "kg/m²s", featured: false },
];

export const MEAN_QUANTITIES = QUANTITIES.map((own) => ({ ...own, name: `average_${own.name}`, everywhere: true }));

/** The rows of `PipeSum` and of `PipeGas` that the fields are made of. Their means over time make the mean fields. */
export const SUMMED = ["surface", "volume", "flow"] as const,
  CARRIED = ["momentum", "density", "velocity", "pressure"] as const;
export type Parts = Record<(typeof SUMMED)[number] | (typeof CARRIED)[number], Float64Array>;

/** The kernels' own sums may be those of a step that failed, or come before the drag, so the drops are summed afresh. */
export function presentParts({ kernels }: PipeScheme): Parts {
  const starts = kernels.starts(PipeCount.start),
    radii = kernels.drops.array(PipeDrop.radius),
    speeds = kernels.drops.array(PipeDrop.u),
    [surface, volume, flow] = SUMMED.map(() => new Float64Array(starts.length - 1)) as [
      Float64Array,
      Float64Array,
      Float64Array,
    ];
  for (let cell = 0; cell < surface.length; cell++) {
    let [squares, cubes, flows] = [0, 0, 0];
    for (let i = starts[cell]!, end = starts[cell + 1]!; i < end; i++) {
      const radius = radii[i]!;
      squares += radius * radius;
      cubes += radius * radius * radius;
      flows += radius * radius * radius * speeds[i]!;
    }
    [surface[cell], volume[cell], flow[cell]] = [squares, cubes, flows];
  }
  const gas = Object.fromEntries(CARRIED.map((name) => [name, kernels.row("gas", PipeGas[name]).slice()]));
  return { surface, volume, flow, ...gas } as Parts;
}

/** The drops' velocity is a mean by volume. It and d32 are 0 in an empty cell. */
export function fieldsOf(scheme: PipeScheme, parts: Parts, liquidDensity: number): Fields {
  const { surface, volume, flow, momentum } = parts,
    stretch = scheme.shape.rows[PipeShape.stretch]!,
    unit = scheme.unitVolume / (scheme.area * scheme.kernels.pipe.values.spacing),
    fraction = volume.map((own, cell) => stretch[cell]! * unit * own);
  return {
    volume_fraction: fraction,
    gas_pressure: parts.pressure,
    velocity_x: flow.map((own, cell) => own / (volume[cell]! || 1)),
    gas_velocity_x: parts.velocity,
    density: fraction.map((own) => liquidDensity * own),
    d32: volume.map((own, cell) => (2 * own) / (surface[cell]! || 1)),
    gas_density: parts.density,
    gas_mass_flux: momentum.map((own, cell) => stretch[cell]! * own),
  };
}
