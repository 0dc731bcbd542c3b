// The slab and its fluid on the fixed grid, whose cut cells are mixtures (eq. 2.21).
import type { Fields, Quantity } from "../../mesh/fields.js";
import { type Grid, cellCentre } from "../../mesh/grid.js";
import { type GasState, type RiemannSide, exactRiemann } from "../exact-riemann.js";
import type { Column } from "./column.js";
import type { SlabConfig } from "./keys.js";

export const QUANTITIES: Quantity[] = [
  { name: "density", unit: "kg/m³", featured: true },
  { name: "velocity_x", unit: "m/s", featured: true },
  { name: "gas_pressure", unit: "Pa", featured: true },
  { name: "gas_density", unit: "kg/m³", featured: false },
  { name: "gas_velocity_x", unit: "m/s", featured: false },
  { name: "gas_mass_fraction", unit: "", featured: false },
  { name: "volume_fraction", unit: "", featured: false },
].map((quantity) => ({ ...quantity, everywhere: true }));

interface Side {
  /** From the wall to the slab. */
  gap: number;
  /** Cells are counted from the wall. */
  stateOf(cell: number): GasState;
}

/** The fluid's own fields are means over the fluid in a cell, and 0 where it has none. */
export function fieldsOf(grid: Grid, sides: Side[], slab: { density: number; velocity: number }): Fields {
  const cells = grid.cells[0]!,
    spacing = (grid.max[0]! - grid.min[0]!) / cells,
    fields = Object.fromEntries(QUANTITIES.map(({ name }) => [name, new Float64Array(cells)]));
  for (let cell = 0; cell < cells; cell++) {
    let [fluid, mass, momentum, pressure] = [0, 0, 0, 0];
    for (const [k, side] of sides.entries()) {
      const own = k === 0 ? cell : cells - 1 - cell,
        share = Math.min(side.gap / spacing - own, 1);
      if (!(share > 1e-9)) continue;
      const state = side.stateOf(own);
      fluid += share;
      mass += share * state.density;
      momentum += share * state.density * state.velocity;
      pressure += share * state.pressure;
    }
    const solid = Math.max(1 - fluid, 0),
      density = mass + solid * slab.density;
    fields.density![cell] = density;
    fields.velocity_x![cell] = (momentum + solid * slab.density * slab.velocity) / (density || 1);
    fields.gas_pressure![cell] = pressure / (fluid || 1);
    fields.gas_density![cell] = mass / (fluid || 1);
    fields.gas_velocity_x![cell] = momentum / (mass || 1);
    fields.gas_mass_fraction![cell] = density > 0 ? mass / density : 1;
    fields.volume_fraction![cell] = solid;
  }
  return fields;
}

/** A slab whose speed the pressures change by less than this share is a piston. */
const STEADY = 1e-6;

/**
 * For a fluid that starts uniform and at rest on each side: the exact solution while the slab keeps its speed and no wave
 * has reached a wall. A piston is the plane of symmetry of a Riemann problem between the fluid and its mirror image.
 */
export function pistonSolution(config: SlabConfig, grid: Grid, columns: Column[], gaps: number[]) {
  const { length, density, velocity: velocities } = config.slab,
    velocity = velocities[0]!,
    isUniform = (column: Column): boolean => {
      const first = column.stateOf(0),
        near = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-12 * (Math.abs(b) + config.gas.stiffening);
      return Array.from({ length: column.cells }, (_, cell) => column.stateOf(cell)).every(
        (own) => own.velocity === 0 && near(own.density, first.density) && near(own.pressure, first.pressure),
      );
    };
  if (!columns.every(isUniform)) return undefined;
  const solutions = columns.map((column) => {
    const fluid: RiemannSide = { ...column.stateOf(0), ...config.gas };
    return exactRiemann(fluid, { ...fluid, velocity: 2 * column.sign * velocity });
  });
  const force = Math.abs(solutions[0]!.left!.pressure - solutions[1]!.left!.pressure);
  return (time: number): Fields | undefined => {
    const isFree = solutions.every(({ left }, k) => gaps[k]! + left!.head * time > 0);
    if (!(time > 0 && isFree && force * time <= STEADY * length * density * Math.abs(velocity))) return undefined;
    const sides = columns.map(({ sign }, k) => ({
      gap: gaps[k]! + sign * velocity * time,
      stateOf(cell: number): GasState {
        const distance = cellCentre(grid, 0, cell) - grid.min[0]! - gaps[k]!,
          state = solutions[k]!.at(Math.min(distance / time, sign * velocity));
        return { ...state, velocity: sign * state.velocity };
      },
    }));
    return fieldsOf(grid, sides, { density, velocity });
  };
}
