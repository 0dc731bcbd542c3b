// Multicomponent droplets: Singer (2016). Amounts are in kmol, and a species is known by its normal boiling point I.
import { Real, real } from "lanes";
import { Doubles, Rows } from "../lanes/tile";
import { Inversion } from "../moments/inversion-plan";

export const GAS_CONSTANT = 8314.0;
export const ATMOSPHERE = 101325.0;
/** The latent heat goes as the distance from the critical temperature to this power. */
export const WATSON = 0.38;

/** The composition is the species' fractions, 2N moments, or N weights and then N nodes. */
export enum DropletMethod {
  discrete,
  qmom,
  dqmom,
}

export enum DropletStatus {
  empty,
  ok,
  evaporated,
  boiling,
  failed,
}

/** Each is nine coefficients: of 1, I and I^2, times 1, T and T^2. */
export enum FuelProperty {
  latentHeat,
  molarMass,
  criticalTemperature,
  diffusionVolume,
  liquidConcentration,
  liquidHeatCapacity,
  liquidConductivity,
  vapourHeatCapacity,
  vapourViscosity,
  vapourConductivity,
}

/** What is kept of each species or node: P_sat = 1 atm exp(level - steepness/T), and l_v = latent (critical - T)^0.38. */
export enum FuelComponent {
  boilingPoint,
  level,
  steepness,
  critical,
  latent,
  rows,
}

/** What an evaluation of the film gives. */
export enum DropletFilm {
  radius,
  surfaceTemperature,
  surfaceVapour,
  meanBoilingPoint,
  spalding,
  /** F, A = 3F/(2 R^2 C_l), and z of assembly/sources/film.ts. */
  conductance,
  transfer,
  heatExponent,
  sherwood,
  nusselt,
  /** Into the liquid, over pi d. */
  heat,
  heating,
  liquidConcentration,
  liquidMolarMass,
  liquidHeatCapacity,
  liquidConductivity,
  latentHeat,
  diffusivity,
  vapourHeatCapacity,
  vapourViscosity,
  vapourConductivity,
  airConductivity,
  filmConductivity,
  filmMolarMass,
  rows,
}

/** The first rows of a tile of droplets. Then come the film, the state, the delumped species and the far field's vapours. */
export enum DropletRow {
  gasTemperature,
  pressure,
  slip,
  status,
  /** The radius at which it counts as evaporated. */
  lastRadius,
  age,
  step,
  /** Where the search for the surface temperature starts, above the mean, and the slope that it last found. */
  offset,
  slope,
  accepted,
  rejected,
  reduced,
  rows,
}

/** The state starts with R^2 C_l^(2/3), which is moles^(2/3) up to a factor, or with the paper's R^2; then the mean temperature. */
export const SIZE = 0,
  TEMPERATURE = 1,
  COMPOSITION = 2;


@unmanaged
export class DropletPlan {
  method: i32;
  species: i32;
  /** N, and the rows of the composition. */
  nodes: i32;
  count: i32;
  /** A node is (I - centre)/halfWidth. */
  centre: f64;
  halfWidth: f64;
  closure: Inversion;
  properties: Doubles;
  /** A line of `FuelComponent` for each species. */
  components: Doubles;
  isUniform: bool;
  hasPaperRadius: bool;
  hasTrapezoid: bool;
  /** Of the film; 0 for the correlation. */
  filmRadius: f64;
  tolerance: f64;
  attempts: i32;
  /** The tiles, and the rows of each. */
  tiles: Rows;
  rows: i32;
  /** To delump after the run: the count of records, then for each step of the first droplet dt, A, B and T_s. Else 0. */
  records: Doubles;
  scratchRows: i32;

  /** A property's sum over components with these sums of 1, I and I^2. */
  sum(property: FuelProperty, total: Real, first: Real, second: Real, temperature: Real): Real {
    let value = real(0);
    for (let power = 2; power >= 0; power--) {
      const own = this.properties.after(9 * property + 3 * power);
      value = value * temperature + (real(own[0]) * total + real(own[1]) * first + real(own[2]) * second);
    }
    return value;
  }


  @inline of(property: FuelProperty, boilingPoint: Real, temperature: Real): Real {
    return this.sum(property, real(1), boilingPoint, boilingPoint * boilingPoint, temperature);
  }


  @inline constant(species: i32, field: FuelComponent): Real {
    return real(this.components[species * FuelComponent.rows + field]);
  }
}
