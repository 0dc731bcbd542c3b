// The gas around a case's droplet, over time.
import type { Field } from "../../case/field.js";
import { type Pointwise, pointwise } from "../../case/pointwise.js";
import { caseError } from "../../runtime/errors.js";
import { brief, quoted, suggestion } from "../../runtime/words.js";
import type { DropletSet } from "./droplet-set.js";
import { type Fuel, total } from "./fuel.js";
import type { DropletConfig } from "./schema.js";

function speciesNamed(name: string, { names, boilingPoints }: Fuel): number {
  const named = names.findIndex((own) => own.toLowerCase() === name.toLowerCase()),
    index = named >= 0 ? named : boilingPoints.indexOf(Number(name));
  if (index >= 0) return index;
  const advice =
    "Name one of its species, or give its boiling point. One that is only in the gas joins the fuel with a fraction of 0.";
  throw caseError(
    ["gas", "vapour", name],
    `the fuel has no species ${quoted(name)}. ${suggestion(name, names, advice)}`,
  );
}

export class FarField {
  readonly isSteady: boolean;
  private readonly state: Record<"temperature" | "pressure" | "slip", Pointwise>;
  private readonly vapours: [species: number, fraction: Pointwise][];

  constructor(
    { gas, film_radius: filmRadius, initial }: DropletConfig,
    private readonly set: DropletSet,
  ) {
    const { temperature, pressure, slip, vapour = {} } = gas,
      fields: Field[] = [temperature, pressure, slip, ...Object.values(vapour)];
    if (filmRadius !== undefined && slip.constant !== 0)
      throw caseError(["film_radius"], "a slip sets the film by its correlation, so give one or the other");
    if (filmRadius !== undefined && filmRadius <= initial.diameter / 2)
      throw caseError(["film_radius"], "the film must reach past the droplet's surface");
    this.isSteady = !fields.some((field) => field.usesTime);
    this.state = {
      temperature: pointwise(temperature, ["gas", "temperature"], { above: 0 }),
      pressure: pointwise(pressure, ["gas", "pressure"], { above: 0 }),
      slip: pointwise(slip, ["gas", "slip"], { least: 0 }),
    };
    this.vapours = Object.entries(vapour).map(([name, field]) => [
      speciesNamed(name, set.fuel),
      pointwise(field, ["gas", "vapour", name], { least: 0 }),
    ]);
  }

  /** Gives the droplet the gas of this time. */
  apply(time: number): void {
    const { temperature, pressure, slip } = this.state,
      vapour = [...this.set.fuel.vapour];
    for (const [species, fraction] of this.vapours) vapour[species] = fraction([], time);
    if (total(vapour) >= 1)
      throw caseError(
        ["gas", "vapour"],
        `the mole fractions add up to ${brief(total(vapour))} at t = ${brief(time)}, which leaves no air`,
      );
    this.set.setGas(
      { gasTemperature: temperature([], time), pressure: pressure([], time), slip: slip([], time) },
      vapour,
    );
  }
}
