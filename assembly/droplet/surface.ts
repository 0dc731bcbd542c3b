// The gas film of a multicomponent droplet, and the surface temperature of a parabolic profile: Singer (2016), equations
// 2 to 5 and appendices A and B. With <f> = (1 + B) sum s_j f_j - sum x_i f_i over the surface's and the far field's vapours,
//
//     z = F <c_pv>/(k Nu*),     q = k Nu* z/(e^z - 1) (T_gas - T_s) - F <l_v>,     T_s = T + q/(10 k_l).
import { Mask, Real, any, larger, magnitude, not, pick, real, root, smaller } from "lanes";
import { finite } from "../lanes/exact";
import { exp, log } from "../lanes/exponential";
import {
  convection,
  filmValue,
  heatBlowing,
  massBlowing,
  modifiedNumber,
  modifiedNusselt,
  spaldingNumber,
  wilkeFactor,
} from "../sources/film";
import { farLatentHeat, watsonFactor } from "./far-field";
import { ATMOSPHERE, DropletFilm, DropletRow, FuelComponent, FuelProperty, GAS_CONSTANT } from "./plan";
import { DropletWork } from "./work";

const AIR_MOLAR_MASS = 28.97,
  /** The cube root of its diffusion volume, 19.7. */
  AIR_DIFFUSION_SIZE = 2.70077709684987;
/** In kelvins. */
const PRECISION = 1e-8;


@inline function airConductivity(t: Real): Real {
  const oxygen = real(-3.0474) / t + real(1.9928e-2) + t * (real(5.6861e-5) - real(2.2493e-9) * t),
    nitrogen = real(-5.4318) / t + real(3.5487e-2) + t * (real(2.6004e-5) + real(6.3342e-9) * t);
  return real(0.21) * oxygen + real(0.79) * nitrogen;
}


@inline function airHeatCapacity(t: Real): Real {
  return real(28110) + t * (real(1.967) + t * (real(4.802e-3) - real(1.966e-6) * t));
}

/** The mixture in the film, whose vapour has this fraction and mean boiling point. Gives the viscosity. */
function mixFilm(w: DropletWork, at: usize, vapour: Real, boilingPoint: Real, t: Real): Real {
  const p = w.plan,
    film = w.film,
    air = real(1) - vapour;
  const mass = p.of(FuelProperty.molarMass, boilingPoint, t),
    viscosity = p.of(FuelProperty.vapourViscosity, boilingPoint, t),
    conductivity = p.of(FuelProperty.vapourConductivity, boilingPoint, t),
    airViscosity = real(1.13e-6) * root(t),
    ofAir = airConductivity(t);
  // Fuller's correlation.
  const size = exp(real(1.0 / 3) * log(p.of(FuelProperty.diffusionVolume, boilingPoint, t))) + real(AIR_DIFFUSION_SIZE),
    speed = t * root(t * root(t)) * root(real(1) / mass + real(1 / AIR_MOLAR_MASS));
  film.set(DropletFilm.diffusivity, at, (real(1e-7) * speed * w.pressureFactor(at)) / (size * size));

  const ownShare = vapour / (vapour + air * wilkeFactor(viscosity / airViscosity, mass / real(AIR_MOLAR_MASS))),
    airShare = air / (air + vapour * wilkeFactor(airViscosity / viscosity, real(AIR_MOLAR_MASS) / mass));
  film.set(DropletFilm.filmConductivity, at, (ownShare * conductivity + airShare * ofAir) / real(1.065));
  film.set(DropletFilm.filmMolarMass, at, vapour * mass + real(AIR_MOLAR_MASS) * air);
  film.set(DropletFilm.vapourHeatCapacity, at, p.of(FuelProperty.vapourHeatCapacity, boilingPoint, t));
  film.set(DropletFilm.vapourViscosity, at, viscosity);
  film.set(DropletFilm.vapourConductivity, at, conductivity);
  film.set(DropletFilm.airConductivity, at, ofAir);
  return ownShare * viscosity + airShare * airViscosity;
}

/** The film over a surface at this temperature. Gives q, which is NaN at or above the bubble point. */
function evaluateFilm(w: DropletWork, at: usize, mask: Mask, surface: Real): Real {
  const p = w.plan,
    film = w.film,
    far = w.far,
    factor = w.pressureFactor(at),
    coldness = real(1) / surface;
  let total = real(0),
    first = total,
    second = total,
    latent = total;
  for (let j = 0, count = w.liquidCount; j < count; j++) {
    const exponent = w.component(j, FuelComponent.level, at) - w.component(j, FuelComponent.steepness, at) * coldness,
      volatility = factor * exp(exponent),
      share = w.fractions.get(j, at) * volatility,
      boilingPoint = w.component(j, FuelComponent.boilingPoint, at);
    w.volatilities.set(j, at, volatility);
    total += share;
    first += share * boilingPoint;
    second += share * boilingPoint * boilingPoint;
    latent +=
      share *
      w.component(j, FuelComponent.latent, at) *
      watsonFactor(w.component(j, FuelComponent.critical, at) - surface);
  }

  const gas = w.droplet.get(DropletRow.gasTemperature, at),
    t = filmValue(surface, gas),
    vapour = filmValue(total, far.get(0, at)),
    viscosity = mixFilm(w, at, vapour, filmValue(first, far.get(1, at)) / vapour, t);
  const spalding = spaldingNumber(total, far.get(0, at)),
    enriched = real(1) + spalding,
    blowing = massBlowing(spalding),
    concentration = real(ATMOSPHERE / GAS_CONSTANT) / (factor * t),
    diffusivity = film.get(DropletFilm.diffusivity, at),
    conductivity = film.get(DropletFilm.filmConductivity, at),
    radius = film.get(DropletFilm.radius, at),
    slip = w.droplet.get(DropletRow.slip, at);

  let sherwood = p.filmRadius > 0 ? real(2 * p.filmRadius) / (real(p.filmRadius) - radius) : real(2),
    thermal = real(0);
  if (any(slip > real(0))) {
    const mass = film.get(DropletFilm.filmMolarMass, at),
      kinematic = viscosity / (concentration * mass),
      reynolds = (real(2) * radius * slip) / kinematic,
      capacity = vapour * film.get(DropletFilm.vapourHeatCapacity, at) + (real(1) - vapour) * airHeatCapacity(t);
    sherwood = modifiedNumber(convection(reynolds, kinematic / diffusivity), spalding * blowing);
    thermal = convection(reynolds, (viscosity * capacity) / (conductivity * mass));
  }
  const conductance = concentration * diffusivity * sherwood * blowing,
    carried = p.sum(
      FuelProperty.vapourHeatCapacity,
      enriched * total - far.get(0, at),
      enriched * first - far.get(1, at),
      enriched * second - far.get(2, at),
      t,
    );
  const capacity = (conductance * carried) / conductivity,
    nusselt = p.filmRadius > 0 ? sherwood : modifiedNusselt(thermal, capacity),
    z = capacity / nusselt;
  const heat =
    conductivity * nusselt * heatBlowing(z) * (gas - surface) -
    conductance * (enriched * latent - farLatentHeat(w, at, mask, surface));

  film.set(DropletFilm.surfaceTemperature, at, surface);
  film.set(DropletFilm.surfaceVapour, at, total);
  film.set(DropletFilm.latentHeat, at, latent / total);
  film.set(DropletFilm.spalding, at, spalding);
  film.set(DropletFilm.conductance, at, conductance);
  film.set(DropletFilm.sherwood, at, sherwood);
  film.set(DropletFilm.nusselt, at, nusselt);
  film.set(DropletFilm.heatExponent, at, z);
  film.set(DropletFilm.heat, at, heat);
  return pick((total < real(1)) & (sherwood > real(0)), heat, real(NaN));
}

/** The fraction of vapour over the liquid at this temperature. At 1 it boils. */
export function vapourOver(w: DropletWork, at: usize, temperature: Real): Real {
  let total = real(0);
  for (let j = 0; j < w.liquidCount; j++) {
    const exponent =
      w.component(j, FuelComponent.level, at) - w.component(j, FuelComponent.steepness, at) / temperature;
    total += w.fractions.get(j, at) * exp(exponent);
  }
  return total * w.pressureFactor(at);
}

/**
 * Leaves the film of the surface temperature, and tells where there is one. The secant method starts from the last root
 * and slope, and keeps to a bracket: q falls without bound towards the bubble point, so the root lies below that.
 */
export function findSurface(w: DropletWork, at: usize, mask: Mask, mean: Real): Mask {
  if (w.plan.isUniform) return finite(evaluateFilm(w, at, mask, mean));
  const resistance = real(0.1) / w.film.get(DropletFilm.liquidConductivity, at);
  let surface = mean + w.droplet.get(DropletRow.offset, at),
    slope = larger(w.droplet.get(DropletRow.slope, at), real(1)),
    low = real(0),
    high = real(Infinity),
    before = real(NaN),
    residualBefore = before,
    open = mask;
  for (let round = 0; round < 100 && any(open); round++) {
    const residual = surface - mean - resistance * evaluateFilm(w, at, open, surface),
      secant = (residual - residualBefore) / (surface - before);
    slope = pick(open & (secant > real(0.5)) & finite(secant), secant, slope);
    const change = residual / slope,
      isBelow = residual < real(0);
    open = open & not(magnitude(change) <= real(PRECISION));
    low = pick(isBelow, surface, low);
    high = pick(isBelow, high, surface);
    const next = surface - smaller(larger(change, real(-50)), real(50)),
      fallback = larger(real(0.5) * (low + high), high - real(20));
    before = surface;
    residualBefore = residual;
    surface = pick(open, pick((next > low) & (next < high), next, fallback), surface);
  }
  const found = mask & not(open);
  w.droplet.update(DropletRow.offset, at, found, surface - mean);
  w.droplet.update(DropletRow.slope, at, found, slope);
  return found;
}
