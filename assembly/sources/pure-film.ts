// A droplet of one liquid and one temperature, in the film model of film.ts (Anand and Jenny 2009, equations 23 to 26). Its surface
// holds the vapour pressure of Clausius and Clapeyron, and its latent heat falls to 0 at the critical point, as Watson's does.
import { Real, larger, real, root, smaller } from "lanes";
import { cubeRoot } from "../lanes/roots";
import { ROW, Rows, STEP } from "../lanes/tile";
import { tameExp, tameLog } from "../stochastic/tame";
import { filmValue, heatBlowing, modifiedNumber, modifiedNusselt, spaldingNumber } from "./film";

const GAS_CONSTANT = 8314.462618,
  ATMOSPHERE = 101325.0;
/** The vapour's mole fraction at the surface stays below this, so that B is finite at the boiling point. */
const MOST_VAPOUR = 0.9999;

/** Of a gas. The heat capacity is capacity + slope T; each of the others is e^(its value + its power ln T). */
@unmanaged
export class PureGas {
  molarMass: f64;
  capacity: f64;
  slope: f64;
  conductivity: f64;
  conductivityPower: f64;
  viscosity: f64;
  viscosityPower: f64;
}


@unmanaged
export class PureFilm {
  gas: PureGas;
  vapour: PureGas;
  /** Whether the film is the pure gas at its far temperature, rather than the mixture a third of the way there. */
  isAmbient: bool;
  /** At one atmosphere, as e^(this + its power ln T). */
  diffusivity: f64;
  diffusivityPower: f64;
  boilingPoint: f64;
  criticalTemperature: f64;
  /** At the boiling point, and the power of Watson's law. */
  latentHeat: f64;
  latentPower: f64;
  liquidDensity: f64;
  liquidCapacity: f64;
}

/** A tile of droplets. The caller sets the first six. */
export enum PureRow {
  /** The square of the diameter. */
  area,
  temperature,
  slip,
  gasTemperature,
  pressure,
  /** A mass fraction. */
  farVapour,
  /** The mass that evaporates in a second, and its rise with the temperature. */
  flow,
  flowSlope,
  /** The heat from the gas, for each kelvin that it is warmer. */
  conductance,
  latentHeat,
  mass,
  /** The mole fraction at the surface. */
  surface,
  massSpalding,
  /** ln(1 + B_M) and ln(1 + B_T). */
  massLog,
  heatLog,
  sherwood,
  nusselt,
  reynolds,
  /** The rest is scratch. */
  filmTemperature,
  filmLog,
  filmVapour,
  viscosity,
  conductivity,
  transport,
  rows,
}


@inline function powerLaw(value: f64, power: f64, logarithm: Real): Real {
  return tameExp(real(value) + real(power) * logarithm);
}


@inline function mixed(gas: Real, vapour: Real, share: Real): Real {
  return gas + share * (vapour - gas);
}

/** 0.6 Re^(1/2), which times Sc^(1/3) or Pr^(1/3) is what the flow adds to 2 without blowing. */
@inline function flowing(rows: Rows): Real {
  return real(0.6) * root(rows.get(PureRow.reynolds, 0));
}

/** The gas constant of the mixture with this mass fraction of vapour. */
@inline function gasConstant(p: PureFilm, share: Real): Real {
  return mixed(real(GAS_CONSTANT / p.gas.molarMass), real(GAS_CONSTANT / p.vapour.molarMass), share);
}

/**
 * Fills in the rates. Nu* and B_T depend on each other: `rounds` of their fixed point are taken, each of which gains more than a
 * digit, or with 0 as many as it takes. Each pass is a loop of its own, so that the exponentials of a tile overlap.
 */
export function findPureRates(p: PureFilm, rounds: i32, rows: Rows): void {
  findSurface(p, rows);
  findFilm(p, rows);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = rows.from(at),
      schmidt = r.get(PureRow.viscosity, 0) / r.get(PureRow.transport, 0);
    r.set(PureRow.sherwood, 0, flowing(r) * cubeRoot(schmidt));
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = rows.from(at),
      temperature = r.get(PureRow.filmTemperature, 0),
      ofGas = real(p.gas.capacity) + real(p.gas.slope) * temperature,
      ofVapour = p.isAmbient ? ofGas : real(p.vapour.capacity) + real(p.vapour.slope) * temperature,
      prandtl =
        (r.get(PureRow.viscosity, 0) * mixed(ofGas, ofVapour, r.get(PureRow.filmVapour, 0))) /
        r.get(PureRow.conductivity, 0);
    // Until the end, these two hold what the flow adds to Nu*, and the vapour's heat capacity.
    r.set(PureRow.conductance, 0, flowing(r) * cubeRoot(prandtl));
    r.set(PureRow.heatLog, 0, ofVapour);
  }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = rows.from(at),
      logarithm = r.get(PureRow.massLog, 0),
      sherwood = modifiedNumber(r.get(PureRow.sherwood, 0), logarithm),
      transfer = r.get(PureRow.transport, 0) * sherwood,
      girth = real(Math.PI) * root(r.get(PureRow.area, 0));
    // The first guess of Nu* has the blowing of B_M.
    const blown = (sherwood - real(2)) / larger(r.get(PureRow.sherwood, 0), real(1e-300));
    r.set(PureRow.nusselt, 0, real(2) + blown * r.get(PureRow.conductance, 0));
    r.set(PureRow.sherwood, 0, sherwood);
    r.set(PureRow.flow, 0, girth * transfer * logarithm);
    r.set(PureRow.flowSlope, 0, girth * transfer * r.get(PureRow.flowSlope, 0));
    r.set(PureRow.heatLog, 0, (transfer * logarithm * r.get(PureRow.heatLog, 0)) / r.get(PureRow.conductivity, 0));
    r.set(PureRow.mass, 0, real(p.liquidDensity / 6) * girth * r.get(PureRow.area, 0));
  }
  for (let round = 0; round < max(rounds, 1); round++)
    for (let at: usize = 0; at < ROW; at += STEP) {
      const convective = rows.get(PureRow.conductance, at),
        capacity = rows.get(PureRow.heatLog, at);
      if (rounds == 0) rows.set(PureRow.nusselt, at, modifiedNusselt(convective, capacity));
      else rows.set(PureRow.nusselt, at, modifiedNumber(convective, capacity / rows.get(PureRow.nusselt, at)));
    }
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = rows.from(at),
      nusselt = r.get(PureRow.nusselt, 0),
      logarithm = r.get(PureRow.heatLog, 0) / nusselt,
      girth = real(Math.PI) * root(r.get(PureRow.area, 0));
    r.set(PureRow.heatLog, 0, logarithm);
    r.set(PureRow.conductance, 0, girth * r.get(PureRow.conductivity, 0) * nusselt * heatBlowing(logarithm));
  }
}

function findSurface(p: PureFilm, rows: Rows): void {
  const steepness = real((p.latentHeat * p.vapour.molarMass) / GAS_CONSTANT),
    ratio = real(p.gas.molarMass / p.vapour.molarMass),
    one = real(1);
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = rows.from(at),
      temperature = r.get(PureRow.temperature, 0),
      coldness = one / temperature,
      far = r.get(PureRow.farVapour, 0),
      saturated = tameExp(steepness * (real(1 / p.boilingPoint) - coldness)),
      moles = smaller((saturated * real(ATMOSPHERE)) / r.get(PureRow.pressure, 0), real(MOST_VAPOUR)),
      surface = moles / (moles + (one - moles) * ratio),
      gasTemperature = r.get(PureRow.gasTemperature, 0);
    r.set(PureRow.surface, 0, moles);
    r.set(PureRow.massSpalding, 0, spaldingNumber(surface, far));
    r.set(PureRow.flowSlope, 0, (surface * steepness * coldness * coldness) / (one - moles));
    r.set(PureRow.filmTemperature, 0, p.isAmbient ? gasTemperature : filmValue(temperature, gasTemperature));
    r.set(PureRow.filmVapour, 0, p.isAmbient ? real(0) : filmValue(surface, far));
  }
  const critical = real(p.criticalTemperature),
    scale = real(1 / (p.criticalTemperature - p.boilingPoint));
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = rows.from(at);
    r.set(PureRow.massLog, 0, tameLog(larger(one + r.get(PureRow.massSpalding, 0), real(1e-12))));
    r.set(PureRow.filmLog, 0, tameLog(r.get(PureRow.filmTemperature, 0)));
    r.set(PureRow.latentHeat, 0, tameLog(larger((critical - r.get(PureRow.temperature, 0)) * scale, real(1e-12))));
  }
}

/** The Reynolds number has the pure gas's far density and the film's viscosity. `transport` is the film's density times its diffusivity. */
function findFilm(p: PureFilm, rows: Rows): void {
  const gas = p.gas,
    vapour = p.vapour;
  for (let at: usize = 0; at < ROW; at += STEP) {
    const r = rows.from(at),
      logarithm = r.get(PureRow.filmLog, 0),
      share = r.get(PureRow.filmVapour, 0),
      viscosity = mixed(
        powerLaw(gas.viscosity, gas.viscosityPower, logarithm),
        powerLaw(vapour.viscosity, vapour.viscosityPower, logarithm),
        share,
      ),
      ofGas = powerLaw(gas.conductivity, gas.conductivityPower, logarithm),
      diffusivity = powerLaw(p.diffusivity, p.diffusivityPower - 1, logarithm),
      flux = r.get(PureRow.pressure, 0) * r.get(PureRow.slip, 0) * root(r.get(PureRow.area, 0));
    r.set(PureRow.viscosity, 0, viscosity);
    r.set(
      PureRow.conductivity,
      0,
      mixed(ofGas, powerLaw(vapour.conductivity, vapour.conductivityPower, logarithm), share),
    );
    r.set(PureRow.transport, 0, (real(ATMOSPHERE) * diffusivity) / gasConstant(p, share));
    r.set(
      PureRow.reynolds,
      0,
      flux / (real(GAS_CONSTANT / gas.molarMass) * r.get(PureRow.gasTemperature, 0) * viscosity),
    );
    r.set(PureRow.latentHeat, 0, real(p.latentHeat) * powerLaw(0, p.latentPower, r.get(PureRow.latentHeat, 0)));
  }
}

/** The heat that warms the liquid (equation 23). */
@inline export function pureHeating(rows: Rows, at: usize): Real {
  const warmer = rows.get(PureRow.gasTemperature, at) - rows.get(PureRow.temperature, at);
  return rows.get(PureRow.conductance, at) * warmer - rows.get(PureRow.flow, at) * rows.get(PureRow.latentHeat, at);
}

/** What the square of the diameter loses with each kilogram. */
@inline export function areaPerMass(rows: Rows, at: usize): Real {
  return (real(2.0 / 3) * rows.get(PureRow.area, at)) / rows.get(PureRow.mass, at);
}
