// Many droplets, for use inside another code.
import { readParameters } from "../../case/common.js";
import { type Range, block, isBlock, parseWith, rangeProblem } from "../../case/schema.js";
import { DropletRow, DropletStatus } from "../../generated/solvers.js";
import { badArgument, checkKeys, wholeNumber } from "../../moments/arguments.js";
import { caseError } from "../../runtime/errors.js";
import { Runtime, type RuntimeOptions } from "../../runtime/runtime.js";
import { brief, quoted } from "../../runtime/words.js";
import { DropletSet } from "./droplet-set.js";
import { type Physics, physicsKeys } from "./schema.js";
import type { DropletGas, DropletSpecies, DropletStates, Droplets } from "./types.js";

const STATUSES = Object.keys(DropletStatus) as DropletStates["status"];

function checked(name: string, value: unknown, range: Range): void {
  const problem = typeof value === "number" ? rangeProblem(value, range) : `must be a number, not ${quoted(value)}`;
  if (problem) throw badArgument(`${name} ${problem}.`);
}

class Batch implements Droplets {
  readonly count: number;
  readonly boilingPoints: Float64Array;

  constructor(
    private readonly physics: Physics,
    private readonly set: DropletSet,
    private readonly runtime: Runtime,
  ) {
    this.count = set.count;
    this.boilingPoints = Float64Array.from(set.fuel.boilingPoints);
  }

  inject(slot: number, droplet: { diameter: number; temperature: number }): void {
    wholeNumber("slot", slot, 0, this.count - 1);
    checkKeys("The droplet", droplet, ["diameter", "temperature"]);
    const { diameter, temperature } = droplet;
    checked("diameter", diameter, { least: 1e-9, below: 2 * (this.physics.film_radius ?? 1) });
    checked("temperature", temperature, { above: 0 });
    const problem = this.set.temperatureProblem(temperature);
    if (problem) throw badArgument(`temperature: ${problem}.`);
    this.set.inject(slot, diameter, temperature);
  }

  advance(dt: number, gas: DropletGas): void {
    checked("dt", dt, { least: 0 });
    checkKeys("The gas", gas, ["temperature", "pressure", "slip", "vapour"]);
    const { temperature, pressure, slip = 0, vapour = this.set.fuel.vapour } = gas;
    this.checkEach("temperature", temperature, { above: 0 });
    this.checkEach("pressure", pressure, { above: 0 });
    this.checkEach(this.physics.film_radius ? "With a film_radius, slip" : "slip", slip, {
      least: 0,
      most: this.physics.film_radius && 0,
    });
    this.checkVapour(vapour);
    this.set.setGas({ gasTemperature: temperature, pressure, slip }, vapour);
    this.set.advance(dt);
  }

  states(): DropletStates {
    return { status: Array.from(this.set.row(DropletRow.status), (own) => STATUSES[own]!), fields: this.set.fields() };
  }

  species(): DropletSpecies {
    return this.set.species();
  }

  dispose(): void {
    this.runtime.dispose();
  }

  private checkEach(name: string, given: number | ArrayLike<number>, range: Range): void {
    if (typeof given !== "object" || given === null) return checked(name, given, range);
    if (given.length !== this.count)
      throw badArgument(`${name} needs one value, or ${this.count}, but has ${given.length}.`);
    for (let slot = 0; slot < this.count; slot++) {
      const value = given[slot]!;
      if (!(value > 0 && value < Infinity && range.most === undefined) && value !== range.least)
        checked(`${name}[${slot}]`, value, range);
    }
  }

  private checkVapour(vapour: ArrayLike<number>): void {
    const width = this.boilingPoints.length,
      length = vapour?.length;
    if (length !== width && length !== width * this.count)
      throw badArgument(`vapour needs ${width} fractions, or that many for each droplet, but has ${length ?? "none"}.`);
    for (let first = 0; first < length; first += width) {
      let sum = 0;
      for (let i = first; i < first + width; i++) {
        if (!(vapour[i]! >= 0)) checked(`vapour[${i}]`, vapour[i], { least: 0 });
        sum += vapour[i]!;
      }
      if (!(sum < 1))
        throw badArgument(`The vapour around droplet ${first / width} adds up to ${brief(sum)}, which leaves no air.`);
    }
  }
}

/**
 * Makes `count` empty slots for droplets. `model` has the keys of a `droplet` case that describe no one droplet: `fuel`,
 * `method`, `properties`, `heating`, `radius`, `film_radius` and `stop`.
 */
export async function createDroplets(
  model: Readonly<Record<string, unknown>>,
  count: number,
  options?: RuntimeOptions,
): Promise<Droplets> {
  if (!isBlock(model)) throw badArgument(`The model must be a block of keys, such as fuel, not ${quoted(model)}.`);
  wholeNumber("count", count, 1, 1e8);
  const physics = parseWith(block(physicsKeys(readParameters(undefined))), model);
  if (physics.method.name !== "discrete" && physics.method.delumping === "after")
    throw caseError(["method", "delumping"], "a batch keeps no history, so it delumps at each step");
  const runtime = await Runtime.create("droplet", options);
  try {
    const set = new DropletSet(physics, count, runtime);
    // This takes the memory, or refuses, before any worker starts.
    set.advance(0);
    await runtime.startWorkers();
    return new Batch(physics, set, runtime);
  } catch (error) {
    runtime.dispose();
    throw error;
  }
}
