// A mixture of ideal gases with NASA-9 heat capacities (McBride, Zehe and Gordon 2002). One species may be detonation
// products, which add the cold curve of Jones, Wilkins and Lee in proportion to their mass fraction Y:
//
//     p = rho R T + Y (A e^(-R1 v) + B e^(-R2 v)),     v = rho_0/rho,
//     e = e_thermal(T) + Y (A e^(-R1 v)/R1 + B e^(-R2 v)/R2)/rho_0.
import { Real, any, larger, magnitude, only, pick, real, smaller } from "lanes";
import { exp, log } from "../lanes/exponential";
import { Doubles, ROW, Rows, STEP } from "../lanes/tile";

export const MOST_SPECIES = 8;

/** The rows of a state. */
export abstract class Gas {
  static readonly DENSITY: i32 = 0;
  static readonly PRESSURE: i32 = 1;
  static readonly TEMPERATURE: i32 = 2;
  /** Two components. */
  static readonly VELOCITY: i32 = 3;
  /** The specific internal energy. */
  static readonly ENERGY: i32 = 5;
  static readonly SOUND_SQUARED: i32 = 6;
  /** c_v and R. */
  static readonly CAPACITY: i32 = 7;
  static readonly CONSTANT: i32 = 8;
  static readonly VISCOSITY: i32 = 9;
  static readonly CONDUCTIVITY: i32 = 10;
  static readonly THERMAL_ENERGY: i32 = 11;
  /** The cold curve's pressure, its slope over the density, and its energy. */
  static readonly COLD_PRESSURE: i32 = 12;
  static readonly COLD_SLOPE: i32 = 13;
  static readonly COLD_ENERGY: i32 = 14;
  /** Positive in the cells that an iteration still works on. */
  static readonly PENDING: i32 = 15;
  /** The mass fractions. */
  static readonly SPECIES: i32 = 16;
  static readonly ROWS: i32 = Gas.SPECIES + MOST_SPECIES;
}


@unmanaged
export class GasSpecies {
  gasConstant: f64;
  /** c_v, where it does not depend on the temperature; else 0. */
  capacity: f64;
  /** The two ranges of temperature. Beyond them c_v stays as it is at their ends. */
  coldest: f64;
  middle: f64;
  hottest: f64;
  /** For each range, the factors of T^-2 ... T^4 in c_v, and then the constant in its integral. */
  coefficients: Doubles;
  /** mu = scale T^exponent/(T + offset), which holds Sutherland's law and the power laws. */
  viscosityScale: f64;
  viscosityExponent: f64;
  viscosityOffset: f64;
  prandtl: f64;
  following: usize;


  @inline get next(): GasSpecies {
    return changetype<GasSpecies>(this.following);
  }
}


@unmanaged
export class GasMixture {
  count: i32;
  first: GasSpecies;
  /** Whether any species' c_v depends on the temperature. */
  varies: bool;
  /** The species that has the cold curve, or -1. */
  products: i32;
  referenceDensity: f64;
  a: f64;
  b: f64;
  r1: f64;
  r2: f64;
}

const MOST_ITERATIONS = 50;
/** Newton's method squares this in the step that follows. */
const CLOSE = 1e-7;


@inline function capacityIn(c: Doubles, t: Real, inverse: Real): Real {
  const rising = real(c[3]) + t * (real(c[4]) + t * (real(c[5]) + t * real(c[6])));
  return (real(c[0]) * inverse + real(c[1])) * inverse + real(c[2]) + t * rising;
}


@inline function energyIn(c: Doubles, t: Real, inverse: Real, logarithm: Real): Real {
  const rising = real(c[3] * 0.5) + t * (real(c[4] * (1.0 / 3)) + t * (real(c[5] * 0.25) + t * real(c[6] * 0.2)));
  return real(c[7]) - real(c[0]) * inverse + real(c[1]) * logarithm + t * (real(c[2]) + t * rising);
}

/** c_v of one species. */
@inline export function speciesCapacity(species: GasSpecies, temperature: Real): Real {
  if (species.capacity > 0) return real(species.capacity);
  const t = smaller(larger(temperature, real(species.coldest)), real(species.hottest)),
    inverse = real(1) / t,
    hot = t > real(species.middle),
    low = capacityIn(species.coefficients, t, inverse);
  return any(hot) ? pick(hot, capacityIn(species.coefficients.after(8), t, inverse), low) : low;
}


@inline function speciesEnergy(species: GasSpecies, temperature: Real, capacity: Real): Real {
  if (species.capacity > 0) return capacity * temperature;
  const t = smaller(larger(temperature, real(species.coldest)), real(species.hottest)),
    inverse = real(1) / t,
    logarithm = log(t),
    hot = t > real(species.middle);
  let energy = energyIn(species.coefficients, t, inverse, logarithm);
  if (any(hot)) energy = pick(hot, energyIn(species.coefficients.after(8), t, inverse, logarithm), energy);
  return energy + capacity * (temperature - t);
}

/** c_v, R and on request the thermal energy, from the temperature and the mass fractions. */
function applyCaloricLaw(mixture: GasMixture, gas: Rows, withEnergy: bool): void {
  for (let k = 0, species = mixture.first; k < mixture.count; k++, species = species.next) {
    const constant = real(species.gasConstant),
      earlier = real(<f64>k) > real(0);
    for (let at: usize = 0; at < ROW; at += STEP) {
      const g = gas.from(at),
        share = g.get(Gas.SPECIES + k, 0),
        temperature = g.get(Gas.TEMPERATURE, 0),
        capacity = speciesCapacity(species, temperature);
      g.set(Gas.CAPACITY, 0, only(earlier, g.get(Gas.CAPACITY, 0)) + share * capacity);
      g.set(Gas.CONSTANT, 0, only(earlier, g.get(Gas.CONSTANT, 0)) + share * constant);
      if (!withEnergy) continue;
      const energy = share * speciesEnergy(species, temperature, capacity);
      g.set(Gas.THERMAL_ENERGY, 0, only(earlier, g.get(Gas.THERMAL_ENERGY, 0)) + energy);
    }
  }
}

/** Without products its rows hold 0: see `startGas`. */
function applyColdCurve(mixture: GasMixture, gas: Rows): void {
  if (mixture.products < 0) return;
  const reference = real(mixture.referenceDensity),
    r1 = real(mixture.r1),
    r2 = real(mixture.r2);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = gas.from(at),
      share = g.get(Gas.SPECIES + mixture.products, 0),
      inverse = real(1) / g.get(Gas.DENSITY, 0),
      v = reference * inverse;
    const first = share * real(mixture.a) * exp(larger(-r1 * v, real(-300))),
      second = share * real(mixture.b) * exp(larger(-r2 * v, real(-300)));
    g.set(Gas.COLD_PRESSURE, 0, first + second);
    g.set(Gas.COLD_SLOPE, 0, (r1 * first + r2 * second) * v * inverse);
    g.set(Gas.COLD_ENERGY, 0, (first / r1 + second / r2) / reference);
  }
}

/** Sets the rows that never change in a single gas without a cold curve. Call it before a state's first use. */
export function startGas(gas: Rows): void {
  gas.after(Gas.COLD_PRESSURE).fill(3, 0);
  gas.after(Gas.SPECIES).fill(1, 1);
}

/** c^2 = gamma R T + dp_cold/d rho. */
@inline function soundSquared(g: Rows): Real {
  const constant = g.get(Gas.CONSTANT, 0),
    gamma = real(1) + constant / g.get(Gas.CAPACITY, 0);
  return gamma * constant * g.get(Gas.TEMPERATURE, 0) + g.get(Gas.COLD_SLOPE, 0);
}

/** The density and the speed of sound, from the pressure and the temperature. */
export function gasFromPressure(mixture: GasMixture, gas: Rows): void {
  applyCaloricLaw(mixture, gas, false);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = gas.from(at);
    g.set(Gas.DENSITY, 0, g.get(Gas.PRESSURE, 0) / (g.get(Gas.CONSTANT, 0) * g.get(Gas.TEMPERATURE, 0)));
  }
  if (mixture.products >= 0) findDensity(mixture, gas);
  for (let at: usize = 0; at < ROW; at += STEP) gas.set(Gas.SOUND_SQUARED, at, soundSquared(gas.from(at)));
}

/** Newton's method, from the ideal gas's density or, if that is less, from rho_0. */
function findDensity(mixture: GasMixture, gas: Rows): void {
  for (let at: usize = 0; at < ROW; at += STEP)
    gas.set(Gas.DENSITY, at, smaller(gas.get(Gas.DENSITY, at), real(mixture.referenceDensity)));
  for (let turn = 0, goesOn = true; goesOn && turn < MOST_ITERATIONS; turn++) {
    applyColdCurve(mixture, gas);
    goesOn = false;
    for (let at: usize = 0; at < ROW; at += STEP) {
      const g = gas.from(at),
        density = g.get(Gas.DENSITY, 0),
        thermal = g.get(Gas.CONSTANT, 0) * g.get(Gas.TEMPERATURE, 0);
      const excess = density * thermal + g.get(Gas.COLD_PRESSURE, 0) - g.get(Gas.PRESSURE, 0),
        step = larger(excess / (thermal + g.get(Gas.COLD_SLOPE, 0)), real(-0.5) * density),
        pending = magnitude(step) > real(1e-14) * density;
      g.update(Gas.DENSITY, 0, pending, density - smaller(step, real(0.5) * density));
      if (any(pending)) goesOn = true;
    }
  }
}

/** The energy, from the density and the temperature. */
export function findGasEnergy(mixture: GasMixture, gas: Rows): void {
  applyCaloricLaw(mixture, gas, true);
  applyColdCurve(mixture, gas);
  for (let at: usize = 0; at < ROW; at += STEP)
    gas.set(Gas.ENERGY, at, gas.get(Gas.THERMAL_ENERGY, at) + gas.get(Gas.COLD_ENERGY, at));
}

/**
 * The temperature, the pressure and the speed of sound, from the density and the energy. Newton's method starts from
 * 0 K, where the thermal energy is 0, so that the result does not depend on any earlier state.
 */
export function gasFromEnergy(mixture: GasMixture, gas: Rows): void {
  applyColdCurve(mixture, gas);
  gas.after(Gas.TEMPERATURE).fill(1, 0);
  gas.after(Gas.THERMAL_ENERGY).fill(1, 0);
  gas.after(Gas.PENDING).fill(1, 1);
  for (let turn = 0, goesOn = true; goesOn && turn < (mixture.varies ? MOST_ITERATIONS : 1); turn++) {
    applyCaloricLaw(mixture, gas, turn > 0);
    goesOn = false;
    for (let at: usize = 0; at < ROW; at += STEP) {
      const g = gas.from(at),
        pending = g.get(Gas.PENDING, 0) > real(0),
        lack = g.get(Gas.ENERGY, 0) - g.get(Gas.COLD_ENERGY, 0) - g.get(Gas.THERMAL_ENERGY, 0);
      const step = only(pending, lack / g.get(Gas.CAPACITY, 0)),
        temperature = g.get(Gas.TEMPERATURE, 0) + step,
        far = magnitude(step) > real(CLOSE) * magnitude(temperature);
      g.set(Gas.TEMPERATURE, 0, temperature);
      g.set(Gas.PENDING, 0, only(far, real(1)));
      if (any(far)) goesOn = true;
    }
  }
  if (mixture.varies) applyCaloricLaw(mixture, gas, false);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const g = gas.from(at),
      thermal = g.get(Gas.DENSITY, 0) * g.get(Gas.CONSTANT, 0) * g.get(Gas.TEMPERATURE, 0);
    g.set(Gas.PRESSURE, 0, thermal + g.get(Gas.COLD_PRESSURE, 0));
    g.set(Gas.SOUND_SQUARED, 0, soundSquared(g));
  }
}

/** Scales the mass fractions, or partial densities, to a sum of 1, and leaves their old sum in `sum`. */
export function normalizeSpecies(mixture: GasMixture, gas: Rows, sum: Rows): void {
  const count = mixture.count;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const shares = gas.after(Gas.SPECIES).from(at);
    let total = real(0);
    for (let k = 0; k < count; k++) total += shares.get(k, 0);
    for (let k = 0; k < count; k++) shares.set(k, 0, shares.get(k, 0) / total);
    sum.set(0, at, total);
  }
}
