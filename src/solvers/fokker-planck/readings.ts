// The fields and diagnostics of particles and gas.
import type { CartesianMesh } from "../../mesh/cartesian.js";
import type { Fields, Quantity } from "../../mesh/fields.js";
import { cellCentre } from "../../mesh/grid.js";
import type { Fluid } from "./fluid.js";
import type { Particles } from "./particles.js";
import type { Problem } from "./problem.js";

export const QUANTITIES: Quantity[] = [
  { name: "density", unit: "", featured: true, arrows: ["gas_velocity_x", "gas_velocity_y"] },
  { name: "velocity_x", unit: "m/s", featured: false },
  { name: "velocity_y", unit: "m/s", featured: false },
  { name: "temperature", unit: "m²/s²", featured: false },
  { name: "slip", unit: "m/s", featured: true, arrows: ["velocity_x", "velocity_y"] },
  { name: "disequilibrium", unit: "", featured: false },
  { name: "gas_velocity_x", unit: "m/s", featured: true },
  { name: "gas_velocity_y", unit: "m/s", featured: true },
  { name: "gas_pressure", unit: "Pa", featured: false },
  { name: "mixture_density", unit: "kg/m³", featured: false },
];

export interface Readings {
  fields: Fields;
  diagnostics: Record<string, number>;
}

export function readingsOf(
  mesh: CartesianMesh,
  { config, grid }: Problem,
  fluid: Fluid,
  particles: Particles,
): Readings {
  const [density, jx, jy, square] = particles.moments() as [Float64Array, Float64Array, Float64Array, Float64Array],
    [u, v] = [0, 1].map((axis) => mesh.read(fluid.state.now.array(axis))) as [Float64Array, Float64Array],
    disequilibrium = particles.disequilibrium(),
    [columns] = grid.cells as [number],
    gasDensity = config.gas.density;
  const each = (of: (cell: number) => number): Float64Array => density.map((_, cell) => of(cell)),
    mean = (of: (cell: number) => number): Float64Array => density.map((n, cell) => (n > 0 ? of(cell) / n : 0)),
    total = (values: Float64Array): number => mesh.cellVolume * values.reduce((sum, value) => sum + value, 0),
    squared = (x: number, y: number): number => x * x + y * y;
  const [ux, uy] = [mean((i) => jx[i]!), mean((i) => jy[i]!)],
    mass = total(density),
    meanDensity = mass / (mesh.cellVolume * density.length);
  const pressure = mesh
    .read(fluid.pressure)
    .map((value, i) => gasDensity * (value - particles.pressureFactor * (density[i]! - meanDensity)));
  return {
    fields: {
      density,
      velocity_x: ux,
      velocity_y: uy,
      temperature: mean((i) => (square[i]! - density[i]! * squared(ux[i]!, uy[i]!)) / 2),
      slip: mean((i) => density[i]! * Math.sqrt(squared(ux[i]! - u[i]!, uy[i]! - v[i]!))),
      disequilibrium,
      gas_velocity_x: u,
      gas_velocity_y: v,
      gas_pressure: pressure,
      mixture_density: density.map((n) => gasDensity + config.particles.density * n),
    },
    diagnostics: {
      mass,
      momentum_x: total(jx),
      momentum_y: total(jy),
      energy: total(square) / 2,
      centre_x: mass && total(each((i) => density[i]! * cellCentre(grid, 0, i % columns))) / mass,
      centre_y: mass && total(each((i) => density[i]! * cellCentre(grid, 1, Math.floor(i / columns)))) / mass,
      disequilibrium: total(disequilibrium),
      gas_momentum_x: gasDensity * total(u),
      gas_momentum_y: gasDensity * total(v),
      gas_energy: (gasDensity * total(each((i) => squared(u[i]!, v[i]!)))) / 2,
      pressure_iterations: fluid.numbers.pressure_iterations,
      ...particles.numbers,
    },
  };
}
