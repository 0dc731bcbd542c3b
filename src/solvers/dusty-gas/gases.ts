// The gases of a case, as the kernels' `GasMixture`.
import {
  type Infer,
  type Values,
  block,
  either,
  isBlock,
  list,
  optional,
  piped,
  reader,
  text,
  withDefault,
  taking,
} from "../../case/schema.js";
import { type Path, caseError } from "../../runtime/errors.js";
import { exp, log, pow } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief, quoted, suggestion } from "../../runtime/words.js";
import { property } from "../drag.js";

const MOST_SPECIES = 8;
/** In J/(mol K). */
const MOLAR_GAS_CONSTANT = 8.314462618;

function definitionSchema(values: Values) {
  const positive = property(values),
    // Tables list two constants of integration after the seven. Without reactions they have no effect.
    range = list(values.number(), 7, 9);
  return block({
    name: text,
    molar_mass: optional(positive),
    gas_constant: optional(positive),
    gamma: optional(values.number({ above: 1, most: 10 })),
    nasa9: optional(
      block({ low: range, high: range, temperatures: withDefault(list(positive, 3, 3), [200, 1000, 6000]) }),
    ),
    viscosity: optional(positive),
    prandtl: optional(positive),
    jwl: optional(
      block({ density: positive, a: positive, b: values.number({ least: 0 }), r1: positive, r2: positive }),
    ),
  });
}

export function speciesSchema(values: Values) {
  const named = reader((input) => (isBlock(input) ? input : { name: input })),
    definition = definitionSchema(values),
    one = taking(piped(named, definition), text, definition);
  return either(
    isBlock,
    piped(
      reader((input) => [input]),
      list(one, 1, 1),
    ),
    list(one, 1, MOST_SPECIES),
  );
}

type Definition = Infer<ReturnType<typeof definitionSchema>>;
type Polynomials = NonNullable<Definition["nasa9"]>;

export interface Species {
  name: string;
  gasConstant: number;
  /** One of these two. */
  gamma?: number;
  nasa9?: Polynomials;
  /** mu = scale T^exponent/(T + offset). */
  viscosity: [scale: number, exponent: number, offset: number];
  prandtl: number;
  jwl?: Definition["jwl"];
}

// NASA Glenn's data (McBride, Zehe and Gordon 2002).
const temperatures = [200, 1000, 6000];
const NITROGEN = {
  gasConstant: MOLAR_GAS_CONSTANT / 28.0134e-3,
  nasa9: {
    low: [2.210371497e4, -381.846182, 6.08273836, -8.53091441e-3, 1.384646189e-5, -9.62579362e-9, 2.519705809e-12],
    high: [5.87712406e5, -2239.249073, 6.06694922, -6.1396855e-4, 1.491806679e-7, -1.923105485e-11, 1.061954386e-15],
    temperatures,
  },
};
const OXYGEN = {
  gasConstant: MOLAR_GAS_CONSTANT / 31.9988e-3,
  nasa9: {
    low: [-3.42556342e4, 484.700097, 1.119010961, 4.29388924e-3, -6.83630052e-7, -2.0233727e-9, 1.039040018e-12],
    high: [-1.037939022e6, 2344.830282, 1.819732036, 1.267847582e-3, -2.188067988e-7, 2.053719572e-11, -8.19346705e-16],
    temperatures,
  },
};
const AIR_TRANSPORT: Pick<Species, "viscosity" | "prandtl"> = { viscosity: [1.458e-6, 1.5, 110.4], prandtl: 0.71 };

/** One species of 76.7 % nitrogen and 23.3 % oxygen by mass. */
function air(): Pick<Species, "gasConstant" | "nasa9"> {
  const gasConstant = 0.767 * NITROGEN.gasConstant + 0.233 * OXYGEN.gasConstant,
    moles = (0.767 * NITROGEN.gasConstant) / gasConstant;
  const mixed = (range: "low" | "high"): number[] =>
    NITROGEN.nasa9[range].map((value, k) => moles * value + (1 - moles) * OXYGEN.nasa9[range][k]!);
  return { gasConstant, nasa9: { low: mixed("low"), high: mixed("high"), temperatures } };
}

const KNOWN: Record<string, () => Omit<Species, "name">> = {
  air: () => ({ ...air(), ...AIR_TRANSPORT }),
  "simple-air": () => ({ gasConstant: 288.19, gamma: 1.4, ...AIR_TRANSPORT }),
  nitrogen: () => ({ ...NITROGEN, ...AIR_TRANSPORT }),
  oxygen: () => ({ ...OXYGEN, ...AIR_TRANSPORT }),
  helium: () => ({
    gasConstant: MOLAR_GAS_CONSTANT / 4.002602e-3,
    gamma: 5 / 3,
    viscosity: [1.99e-5 * pow(300, -0.68), 1.68, 0],
    prandtl: 0.667,
  }),
};

/** A known name gives defaults for whatever the case leaves out. */
function speciesOf(given: Definition, path: Path): Species {
  const { name, molar_mass, gas_constant, gamma, nasa9, viscosity, prandtl, jwl } = given,
    known = Object.hasOwn(KNOWN, name.toLowerCase()) ? KNOWN[name.toLowerCase()]!() : undefined;
  if (molar_mass && gas_constant) throw caseError(path, "give molar_mass or gas_constant, not both");
  if (gamma && nasa9) throw caseError(path, "give gamma or nasa9, not both");
  if (molar_mass && molar_mass >= 1.5)
    throw caseError([...path, "molar_mass"], `this is in kg/mol: did you mean ${brief(molar_mass / 1000)}?`);
  const gasConstant = gas_constant ?? (molar_mass ? MOLAR_GAS_CONSTANT / molar_mass : known?.gasConstant),
    caloric = gamma ? { gamma } : nasa9 ? { nasa9 } : known;
  if (!gasConstant || !caloric) {
    const hint = suggestion(name, Object.keys(KNOWN));
    throw caseError(
      path,
      `${quoted(name)} is not a known gas. ${hint} Another gas needs molar_mass or gas_constant, and gamma or nasa9`,
    );
  }
  if (nasa9) checkPolynomials(nasa9, [...path, "nasa9"]);
  return {
    name,
    gasConstant,
    gamma: caloric.gamma,
    nasa9: caloric.nasa9,
    viscosity: viscosity ? [viscosity, 1, 0] : (known ?? AIR_TRANSPORT).viscosity,
    prandtl: prandtl ?? (known ?? AIR_TRANSPORT).prandtl,
    jwl,
  };
}

const capacityAt = (c: number[], t: number): number =>
  c.slice(0, 7).reduceRight((sum, term) => sum * t + term, 0) / (t * t);
const energyAt = (c: number[], t: number): number =>
  c.slice(2, 7).reduceRight((sum, term, k) => (sum + term / (k + 1)) * t, 0) - c[0]! / t + c[1]! * log(t);

function checkPolynomials({ low, high, temperatures }: Polynomials, path: Path): void {
  const [coldest, middle, hottest] = temperatures as [number, number, number];
  if (!(coldest < middle && middle < hottest)) throw caseError([...path, "temperatures"], "these must ascend");
  for (let k = 0; k <= 100; k++) {
    const t = k < 50 ? coldest + ((middle - coldest) * k) / 50 : middle + ((hottest - middle) * (k - 50)) / 50,
      capacity = capacityAt(k < 50 ? low : high, t);
    if (!(capacity > 1)) throw caseError(path, `c_p/R must be above 1, but is ${brief(capacity, 3)} at ${brief(t)} K`);
  }
}

/** Those of c_v, with the constants that make the energy continuous, and 0 at 0 K. */
function coefficientsOf({ low, high, temperatures }: Polynomials, gasConstant: number): number[] {
  const [coldest, middle] = temperatures as [number, number],
    [cold, hot] = [low, high].map((c) => c.slice(0, 7).map((term, k) => gasConstant * (k === 2 ? term - 1 : term))) as [
      number[],
      number[],
    ];
  const start = capacityAt(cold, coldest) * coldest - energyAt(cold, coldest);
  return [...cold, start, ...hot, start + energyAt(cold, middle) - energyAt(hot, middle)];
}

export class Gases {
  readonly species: Species[];
  readonly pointer: number;

  constructor(runtime: Runtime, definitions: Definition[]) {
    const pathOf = (index: number): Path => ["gas", "species", index];
    this.species = definitions.map((definition, index) => speciesOf(definition, pathOf(index)));
    const products = this.species.findIndex(({ jwl }) => jwl);
    for (const [index, { name, jwl }] of this.species.entries()) {
      if (!/^\p{L}[\p{L}\d_-]*$/u.test(name))
        throw caseError(pathOf(index), "a name is made of letters, digits, - and _");
      if (this.species.findIndex((other) => fieldName(other.name) === fieldName(name)) < index)
        throw caseError(pathOf(index), `${quoted(name)} is listed twice`);
      if (jwl && index > products) throw caseError([...pathOf(index), "jwl"], "only one species may have it");
    }
    const first = this.species.reduceRight((following, { gasConstant, gamma, nasa9, viscosity, prandtl }) => {
      const [coldest = 0, middle = 0, hottest = 0] = nasa9?.temperatures ?? [],
        [viscosityScale, viscosityExponent, viscosityOffset] = viscosity;
      return runtime.block("GasSpecies", {
        ...{
          gasConstant,
          coldest,
          middle,
          hottest,
          viscosityScale,
          viscosityExponent,
          viscosityOffset,
          prandtl,
          following,
        },
        capacity: gamma ? gasConstant / (gamma - 1) : 0,
        coefficients: nasa9 ? runtime.doubles(coefficientsOf(nasa9, gasConstant)).pointer : 0,
      }).pointer;
    }, 0);
    const { density: referenceDensity = 0, a = 0, b = 0, r1 = 0, r2 = 0 } = this.species[products]?.jwl ?? {};
    this.pointer = runtime.block("GasMixture", {
      ...{ first, products, referenceDensity, a, b, r1, r2 },
      count: this.species.length,
      varies: this.species.some(({ nasa9 }) => nasa9),
    }).pointer;
  }

  indexOf(name: string, path: Path): number {
    const names = this.species.map((species) => species.name),
      index = names.findIndex((own) => own.toLowerCase() === name.toLowerCase());
    if (index < 0) throw caseError(path, `${quoted(name)} is not listed in gas.species. ${suggestion(name, names)}`);
    return index;
  }

  /** From the pressure, the density and the amounts of the species by mass. */
  temperatureOf(pressure: number, density: number, amounts: number[]): number {
    const total = amounts.reduce((sum, amount) => sum + amount, 0);
    let gasConstant = 0,
      cold = 0;
    for (const [k, { gasConstant: own, jwl }] of this.species.entries()) {
      const share = amounts[k]! / total,
        decay = (rate: number): number => exp((-rate * jwl!.density) / density);
      gasConstant += share * own;
      if (jwl) cold += share * (jwl.a * decay(jwl.r1) + jwl.b * decay(jwl.r2));
    }
    return (pressure - cold) / (density * gasConstant);
  }
}

/** That of a species' mass fraction. */
export function fieldName(species: string): string {
  return `gas_fraction_${species.toLowerCase().replaceAll("-", "_")}`;
}
