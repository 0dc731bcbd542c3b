// The coupled step: the drops take one whole step and the gas two halves, again and again until they agree.
import type { Fields } from "../../mesh/fields.js";
import { log } from "../../runtime/math.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { SPHERE } from "../drag.js";
import { Injection, atStart, checkPlaces, injectorsOf, noRoom } from "../injection/injection.js";
import type { Injector } from "../injection/injector.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { LEAST_STEPS, StepRule, runFailure } from "../step-rule.js";
import { Cloud } from "./cloud.js";
import { NodeGas } from "./gas.js";
import type { AxisymmetricConfig } from "./keys.js";
import type { Constants, Lattice } from "./problem.js";

/** By default a stream has this many parcels for each cell that it crosses. */
const PARCELS_PER_CELL = 25;
const LEAST_CAPACITY = 10_000,
  /** The default room over the parcels that are expected. */
  MARGIN = 4;
/** A free step is at most this share of the life of a typical drop, and of its Stokes time. */
const LIFE_SHARE = 0.05,
  DRAG_SHARE = 0.5;
/** A free step that fails is halved this often. Those after it grow back by this factor. */
const MOST_HALVINGS = 12,
  RECOVERY = 1.1;

export class AxisymmetricScheme {
  readonly gas: NodeGas;
  readonly cloud: Cloud;
  readonly injection: Injection;
  readonly totals = {
    parcels_out: 0,
    parcels_evaporated: 0,
    mass_out: 0,
    passes: 0,
    rejected_steps: 0,
    lowest_gas_temperature: 0,
  };
  /** `share` is that of the free step which failures have left. */
  readonly clock = { time: 0, share: 1 };
  private readonly rule: StepRule;
  private readonly freeStep: number;
  /** Of the temperatures, for the tolerance. */
  private readonly scale: number;

  constructor(
    private readonly config: AxisymmetricConfig,
    private readonly lattice: Lattice,
    private readonly constants: Constants,
    runtime: Runtime,
  ) {
    const { min, max } = lattice.cells,
      injectors = injectorsOf(config, min[0]),
      { weight, capacity } = config.parcels,
      [gasSpeed = 0] = config.gas.velocity,
      end = config.time.end || 1;
    checkPlaces(injectors, ([x, y, z], reach) => {
      const isInside = min[0]! <= x! && x! <= max[0]! && Math.sqrt(y! * y! + z! * z!) + reach <= max[1]!;
      return !isInside && `${reach > 0 ? `and up to ${brief(reach)} around it, ` : ""}outside the mesh`;
    });
    const wanted = ({ outlook }: Injector): number =>
      PARCELS_PER_CELL * (Math.max(outlook.speed, gasSpeed) / lattice.spacing[0] || lattice.cells.cells[0]! / end);
    const expected = injectors.reduce((sum, injector) => {
      const { rate, batch, duration, speed } = injector.outlook,
        stay = Math.min(
          duration,
          (max[0]! - min[0]!) / (Math.min(speed, gasSpeed) || gasSpeed),
          gasSpeed > 0 ? Infinity : end,
        ),
        parcels = injector.parcels(wanted(injector));
      return sum + ((batch + rate * stay) / (weight ?? (batch || rate) / parcels) || 0);
    }, 0);
    const room = capacity ?? Math.min(Math.ceil(MARGIN * expected) + LEAST_CAPACITY, 2e6);
    this.gas = new NodeGas(runtime, config, lattice, constants.diffusivity);
    this.cloud = new Cloud(runtime, config, constants, this.gas, room);
    const makeRoom = (): never => {
      throw noRoom(room);
    };
    this.injection = new Injection(runtime, config, injectors, this.cloud.parcels, { weight, wanted, makeRoom });
    this.rule = new StepRule(config.time, 0.5, () => "");

    this.gas.start();
    const { min: coldest, max: hottest } = this.gas.mesh.measure(this.gas.temperature);
    this.totals.lowest_gas_temperature = coldest;
    this.scale = Math.max(hottest, ...this.gas.inletAt(0));
    this.freeStep = this.freeStepFor(injectors);
    atStart(() => {
      this.injection.release(0, 0);
      const fault = this.cloud.predict(0);
      if (fault < Infinity) throw runFailure(this.tooCold(fault));
    });
  }

  advance(time: number, maxDt: number): number {
    const { cloud, gas, totals, clock, config } = this,
      { count, nextId } = cloud.parcels,
      longest = Math.min(this.freeStep, (config.time.end || 1) / LEAST_STEPS);
    let dt = this.rule.next(Infinity, maxDt, clock.share * longest);
    for (let halvings = 0; ; halvings++, dt /= 2) {
      let outcome: number | string | undefined;
      try {
        this.injection.release(time, dt);
        outcome = this.solve(time, dt);
      } finally {
        if (typeof outcome !== "number") {
          cloud.parcels.truncate(count, nextId);
          this.injection.undo();
        }
      }
      if (typeof outcome === "number") {
        totals.passes += outcome;
        totals.rejected_steps += halvings;
        clock.share = halvings > 0 ? dt / longest : Math.min(RECOVERY * clock.share, 1);
        break;
      }
      if (config.time.dt !== undefined) throw runFailure(`${outcome}. Lower time.dt, or leave it out`);
      if (!(dt > longest / (1 << MOST_HALVINGS))) throw runFailure(`${outcome}, even with a step of ${brief(dt, 3)}`);
    }
    gas.accept();
    const { left, evaporated, cubes } = cloud.accept();
    totals.parcels_out += left;
    totals.parcels_evaporated += evaporated;
    totals.mass_out += SPHERE * config.particles.density * cubes;
    totals.lowest_gas_temperature = Math.min(totals.lowest_gas_temperature, gas.mesh.measure(gas.temperature).min);
    clock.time = time + dt;
    return dt;
  }

  save(): Fields {
    const { mesh, temperature } = this.gas;
    return {
      gas_temperature: mesh.read(temperature),
      ...this.cloud.parcels.save(),
      ...this.injection.save(),
      ...savedNumbers(this.totals, this.clock),
    };
  }

  restore(arrays: Fields): void {
    this.gas.mesh.write(this.gas.temperature, arrays.gas_temperature!);
    this.cloud.parcels.restore(arrays);
    this.injection.restore(arrays);
    restoreNumbers(arrays, this.totals, this.clock);
  }

  /** The number of passes, or what went wrong. */
  private solve(time: number, dt: number): number | string {
    const { cloud, gas } = this,
      { method } = this.config,
      first = cloud.predict(dt);
    if (first < Infinity) return this.tooCold(first);
    gas.beginStep(time, dt);
    for (let pass = 1; ; pass++) {
      const cold = cloud.correct(method.name !== "lagged");
      if (cold < Infinity) return this.tooCold(cold);
      const { highest: change, fault } = gas.improve();
      if (fault < Infinity) return `the temperature is not finite in ${gas.mesh.describeCell(fault)}`;
      if (method.name === "lagged" || change <= method.tolerance * this.scale) return pass;
      if (pass === method.max_iterations)
        return `the drops and the gas do not agree after ${pass} passes: the temperature still changes by ${brief(change, 3)}`;
    }
  }

  private tooCold(parcel: number): string {
    const limit = this.config.particles.temperature - 1 / this.constants.transfer;
    return `the gas around the drops at ${this.cloud.describe(parcel)} is colder than ${brief(limit, 4)}, where their law of evaporation has no value`;
  }

  /** The scheme is stable for any step. This one resolves the motion over a cell, and the life and the drag of typical drops. */
  private freeStepFor(injectors: Injector[]): number {
    const { config, constants } = this,
      { gas, particles, drag, time } = config,
      [axial, radial] = this.lattice.spacing,
      shrinking =
        constants.evaporation *
        Math.abs(log(Math.max(1 + constants.transfer * (this.scale - particles.temperature), 0.1)));
    const limits = injectors.flatMap(({ outlook: { speed, radius } }) => [
      Math.min(axial, 2 * radial) / speed,
      (LIFE_SHARE * radius * radius) / shrinking,
      drag.law === "inverse-radius" ? (DRAG_SHARE * radius) / drag.speed : Infinity,
      drag.law === "constant"
        ? (DRAG_SHARE * SPHERE * particles.density * radius * radius * radius) / drag.coefficient
        : Infinity,
      drag.law !== "none" && gas.viscosity
        ? (DRAG_SHARE * particles.density * radius * radius) / (4.5 * gas.viscosity)
        : Infinity,
    ]);
    return (time.cfl ?? 0.5) * Math.min(axial / gas.velocity[0]!, ...limits);
  }
}
