// The public types of `createDroplets`.
import type { Fields } from "../../mesh/fields.js";

/** Line j holds the coefficients of 1, I and I^2 that multiply T^j, for the boiling point I. Units are SI with kmol. */
type Polynomial = readonly (readonly number[])[];

/** The correlations of a family of fuels. Those left out are kerosene's. */
export interface FuelProperties {
  latent_heat?: Polynomial;
  molar_mass?: Polynomial;
  critical_temperature?: Polynomial;
  diffusion_volume?: Polynomial;
  liquid_concentration?: Polynomial;
  liquid_heat_capacity?: Polynomial;
  liquid_conductivity?: Polynomial;
  vapour_heat_capacity?: Polynomial;
  vapour_viscosity?: Polynomial;
  vapour_conductivity?: Polynomial;
}

/** One value for all droplets, or one for each. */
type Each = number | ArrayLike<number>;

/** The gas around the droplets during one step. */
export interface DropletGas {
  temperature: Each;
  pressure: Each;
  /** The speed of the gas past a droplet; 0 by default. */
  slip?: Each;
  /** The species' mole fractions: one line for all droplets, or a line for each. By default the fuel's own `vapour`. */
  vapour?: ArrayLike<number>;
}

export interface DropletStates {
  /** A droplet that is not `"ok"` keeps its last state, and is no longer advanced. A slot is `"empty"` until it is filled. */
  status: ("empty" | "ok" | "evaporated" | "boiling" | "failed")[];
  /** A value for each droplet: `diameter`, `temperature`, `surface_temperature`, `molar_flow`, `heat_flow` and more. */
  fields: Fields;
}

/** Each has a line of species for each droplet. */
export interface DropletSpecies {
  /** Mole fractions in the liquid. */
  fractions: Float64Array;
  /** Out of the droplet, in kmol/s. */
  flows: Float64Array;
  /** In the liquid, in kmol. What a step takes from these is what the gas gains. */
  moles: Float64Array;
}

/** Many droplets of one fuel, for another code to step. Arrays that it gives are yours to keep. */
export interface Droplets {
  readonly count: number;
  /** Of the species, in the order of every line. */
  readonly boilingPoints: Float64Array;
  /** Puts a fresh droplet into a slot, whatever was there. */
  inject(slot: number, droplet: { diameter: number; temperature: number }): void;
  /** Advances every droplet by `dt`, each with steps of its own. A `dt` of 0 only renews the flows. */
  advance(dt: number, gas: DropletGas): void;
  states(): DropletStates;
  species(): DropletSpecies;
  /** Gives back the memory and the threads. */
  dispose(): void;
}
