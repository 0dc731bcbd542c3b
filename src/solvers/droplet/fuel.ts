// A fuel, checked: its species, and its properties as functions of their boiling points.
import { FuelProperty } from "../../generated/solvers.js";
import { exp, log } from "../../moments/special.js";
import { caseError } from "../../runtime/errors.js";
import { brief } from "../../runtime/words.js";
import { KEROSENE_PROPERTIES, KEROSENE_RANGE, KEROSENE_SURROGATE } from "./kerosene.js";
import type { Physics } from "./schema.js";
import type { FuelProperties } from "./types.js";

/** As in assembly/droplet/plan.ts. */
const GAS_CONSTANT = 8314,
  WATSON = 0.38;
/** Rounded columns do not quite reach 1 or 100. */
const SLACK = 0.005;
/** These do not depend on the temperature. */
const CONSTANTS = ["latent_heat", "molar_mass", "critical_temperature", "diffusion_volume"] as const;

export const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

export class Fuel {
  readonly names: readonly string[];
  readonly boilingPoints: readonly number[];
  /** By mole, with a sum of 1. */
  readonly fractions: number[];
  /** In the far field, unless it is given otherwise. */
  readonly vapour: number[];
  readonly meanBoilingPoint: number;
  readonly warnings: string[] = [];
  private readonly meanSquare: number;
  private readonly properties: Required<FuelProperties>;

  constructor({ fuel, properties = {} }: Physics) {
    const table: Exclude<Physics["fuel"], string> = typeof fuel === "string" ? KEROSENE_SURROGATE : fuel,
      { boiling_points: points, fractions, names = [], vapour = points.map(() => 0), basis } = table;
    for (const key of ["fractions", "names", "vapour"] as const) {
      if ((table[key] ?? points).length !== points.length)
        throw caseError(["fuel", key], `there are ${points.length} boiling points, but ${table[key]!.length} of these`);
    }
    const given = Object.entries(properties).filter(([, lines]) => lines);
    this.properties = { ...KEROSENE_PROPERTIES, ...Object.fromEntries(given) };
    this.names = names;
    this.boilingPoints = points;
    this.vapour = vapour;
    this.checkSpecies();

    const sum = total(fractions);
    if (Math.abs(sum - 1) > SLACK && Math.abs(sum / 100 - 1) > SLACK)
      throw caseError(["fuel", "fractions"], `they add up to ${brief(sum)}, not to 1 or 100`);
    if (total(vapour) >= 1)
      throw caseError(
        ["fuel", "vapour"],
        `these mole fractions add up to ${brief(total(vapour))}, which leaves no air`,
      );
    const moles = fractions.map((own, i) => (basis === "mass" ? own / this.property("molar_mass", points[i]!) : own)),
      all = total(moles);
    this.fractions = moles.map((own) => own / all);
    this.meanBoilingPoint = total(this.fractions.map((own, i) => own * points[i]!));
    this.meanSquare = total(this.fractions.map((own, i) => own * points[i]! * points[i]!));
    const [low, high] = KEROSENE_RANGE,
      outside = points.find((point) => point < low || point > high);
    if (outside !== undefined && given.length === 0)
      this.warnings.push(
        `A species boils at ${brief(outside)} K, but kerosene's correlations have been tried only from ${low} to ${high} K.`,
      );
  }

  property(
    name: keyof FuelProperties,
    boilingPoint: number,
    temperature = 0,
    square = boilingPoint * boilingPoint,
  ): number {
    return this.properties[name].reduceRight(
      (sum, [a = 0, b = 0, c = 0]) => sum * temperature + a + b * boilingPoint + c * square,
      0,
    );
  }

  /** Of the fresh liquid. */
  mean(name: keyof FuelProperties, temperature: number): number {
    return this.property(name, this.meanBoilingPoint, temperature, this.meanSquare);
  }

  /** The table of `FuelProperty`. */
  coefficients(): number[] {
    return Object.keys(FuelProperty).flatMap((name) => {
      const lines =
        this.properties[name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) as keyof FuelProperties];
      return Array.from({ length: 9 }, (_, k) => lines[Math.floor(k / 3)]?.[k % 3] ?? 0);
    });
  }

  /** The table of `FuelComponent`. */
  components(): number[] {
    return this.boilingPoints.flatMap((point) => {
      const latent = this.property("latent_heat", point),
        critical = this.property("critical_temperature", point);
      return [
        point,
        latent / (GAS_CONSTANT * point),
        latent / GAS_CONSTANT,
        critical,
        latent / exp(WATSON * log(critical - point)),
      ];
    });
  }

  private checkSpecies(): void {
    for (const name of CONSTANTS) {
      if (this.properties[name].length > 1)
        throw caseError(
          ["properties", name],
          "this does not depend on the temperature, so it has one line: [[a, b, c]]",
        );
      for (const [i, point] of this.boilingPoints.entries()) {
        const value = this.property(name, point);
        if (value > (name === "critical_temperature" ? point : 0)) continue;
        const problem = `at ${brief(point)} K the correlations give a ${name.replace("_", " ")} of ${brief(value, 3)}`;
        throw caseError(
          ["fuel", "boiling_points", i],
          `${problem}. Boiling points are in kelvins; another family of fuels needs its own properties`,
        );
      }
    }
  }
}
