// A pure liquid and the gas that it evaporates into: their keys, some named ones, and the kernels' `PureFilm`.
import { type Infer, type Values, block, choice, either, isBlock, text, withDefault } from "../case/schema.js";
import { type Path, caseError } from "../runtime/errors.js";
import { log, pow } from "../runtime/math.js";
import type { Runtime } from "../runtime/runtime.js";
import { brief } from "../runtime/words.js";

/** Per kmol, and in Pa. */
const GAS_CONSTANT = 8314.462618;
export const ATMOSPHERE = 101325;

const positive = (values: Values) => values.number({ least: 1e-30, most: 1e30 });

/** A number, or `value` times (T/`at`) to a `power`. */
function powerLaw(values: Values) {
  return either(
    isBlock,
    block({ value: positive(values), at: positive(values), power: values.number({ least: -5, most: 5 }) }),
    positive(values),
  );
}

function transportKeys(values: Values) {
  const line = block({ value: positive(values), at: positive(values), slope: values.number({ least: 0, most: 1e3 }) });
  return {
    heat_capacity: either(isBlock, line, positive(values)),
    conductivity: powerLaw(values),
    viscosity: powerLaw(values),
  };
}

export function liquidSchema(values: Values) {
  return block({
    name: withDefault(text, "fuel"),
    molar_mass: values.number({ least: 1, most: 1e4 }),
    boiling_point: positive(values),
    critical_temperature: positive(values),
    latent_heat: positive(values),
    latent_power: withDefault(values.number({ least: 0, most: 2 }), 0.38),
    density: positive(values),
    heat_capacity: positive(values),
    diffusivity: powerLaw(values),
    vapour: block(transportKeys(values)),
  });
}

function carrierSchema(values: Values) {
  return block({ molar_mass: values.number({ least: 1, most: 1e4 }), ...transportKeys(values) });
}

export type Liquid = Infer<ReturnType<typeof liquidSchema>>;
export type Carrier = Infer<ReturnType<typeof carrierSchema>>;
type PowerLaw = Liquid["diffusivity"];

const law = (value: number, at: number, power: number): PowerLaw => ({ value, at, power });

/** Simple fits for about 300 to 500 K. */
const LIQUIDS = {
  "n-heptane": {
    name: "n-heptane",
    ...{
      molar_mass: 100.204,
      boiling_point: 371.6,
      critical_temperature: 540.2,
      latent_heat: 317.8e3,
      latent_power: 0.388,
    },
    ...{ density: 684, heat_capacity: 2360, diffusivity: law(7.1e-6, 298, 1.75) },
    vapour: {
      heat_capacity: { value: 1650, at: 300, slope: 4.45 },
      conductivity: law(0.0213, 400, 2.1),
      viscosity: law(7.86e-6, 400, 1),
    },
  },
  isopropanol: {
    name: "isopropanol",
    ...{
      molar_mass: 60.096,
      boiling_point: 355.4,
      critical_temperature: 508.3,
      latent_heat: 665e3,
      latent_power: 0.38,
    },
    ...{ density: 785, heat_capacity: 2700, diffusivity: law(1e-5, 298, 1.75) },
    vapour: {
      heat_capacity: { value: 1493, at: 300, slope: 3.8 },
      conductivity: law(0.0205, 356, 1.74),
      viscosity: law(9.3e-6, 356, 1),
    },
  },
} satisfies Record<string, Liquid>;

const CARRIERS = {
  air: {
    molar_mass: 28.965,
    heat_capacity: 1009,
    conductivity: law(0.0263, 300, 0.85),
    viscosity: law(1.85e-5, 300, 0.76),
  },
  nitrogen: {
    molar_mass: 28.013,
    heat_capacity: 1045,
    conductivity: law(0.0259, 300, 0.81),
    viscosity: law(1.79e-5, 300, 0.74),
  },
} satisfies Record<string, Carrier>;

export type LiquidName = keyof typeof LIQUIDS;
export const LIQUID_NAMES = Object.keys(LIQUIDS) as LiquidName[];

export function speciesSchema(values: Values) {
  return either(isBlock, carrierSchema(values), choice(Object.keys(CARRIERS) as (keyof typeof CARRIERS)[]));
}

export function carrierOf(given: Carrier | keyof typeof CARRIERS): Carrier {
  return typeof given === "string" ? CARRIERS[given] : given;
}

export function liquidOf(given: Liquid | LiquidName, path: Path): Liquid {
  if (typeof given === "string") return LIQUIDS[given];
  if (given.critical_temperature <= given.boiling_point)
    throw caseError([...path, "critical_temperature"], "it must be above the boiling point");
  return given;
}

export const idealDensity = ({ molar_mass }: Carrier, pressure: number, temperature: number): number =>
  (pressure * molar_mass) / (GAS_CONSTANT * temperature);

export const valueAt = (own: PowerLaw, temperature: number): number =>
  typeof own === "number" ? own : own.value * pow(temperature / own.at, own.power);

/** Where the liquid boils at this pressure; or, if that is lower, its critical temperature. */
export function hottestOf(
  { boiling_point, critical_temperature, latent_heat, molar_mass }: Liquid,
  pressure: number,
): number {
  const coldness = 1 / boiling_point - (GAS_CONSTANT * log(pressure / ATMOSPHERE)) / (latent_heat * molar_mass);
  return 1 / Math.max(coldness, 1 / critical_temperature);
}

export function checkLiquid(liquid: Liquid, temperature: number, pressure: number, path: Path): void {
  const hottest = hottestOf(liquid, pressure);
  if (temperature >= hottest)
    throw caseError(
      path,
      `at ${brief(pressure)} Pa ${liquid.name} is liquid only below ${brief(hottest, 4)} K, but this is ${brief(temperature)} K`,
    );
}

/** The logarithm of the value at 1 K, and the power. */
const logarithmic = (own: PowerLaw): [number, number] =>
  typeof own === "number" ? [log(own), 0] : [log(own.value) - own.power * log(own.at), own.power];

export function filmBlock(runtime: Runtime, liquid: Liquid, carrier: Carrier, isAmbient: boolean): number {
  const gasBlock = ({ molar_mass: molarMass, heat_capacity: line, ...laws }: Carrier): number => {
    const [conductivity, conductivityPower] = logarithmic(laws.conductivity),
      [viscosity, viscosityPower] = logarithmic(laws.viscosity),
      capacity =
        typeof line === "number"
          ? { capacity: line, slope: 0 }
          : { capacity: line.value - line.slope * line.at, slope: line.slope };
    return runtime.block("PureGas", {
      molarMass,
      ...capacity,
      conductivity,
      conductivityPower,
      viscosity,
      viscosityPower,
    }).pointer;
  };
  const [diffusivity, diffusivityPower] = logarithmic(liquid.diffusivity);
  return runtime.block("PureFilm", {
    gas: gasBlock(carrier),
    vapour: gasBlock({ molar_mass: liquid.molar_mass, ...liquid.vapour }),
    ...{ isAmbient, diffusivity, diffusivityPower },
    boilingPoint: liquid.boiling_point,
    criticalTemperature: liquid.critical_temperature,
    latentHeat: liquid.latent_heat,
    latentPower: liquid.latent_power,
    liquidDensity: liquid.density,
    liquidCapacity: liquid.heat_capacity,
  }).pointer;
}
