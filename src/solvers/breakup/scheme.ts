// The step of the breakup solver: it is tried, shortened if it is too long, and taken once its children have room.
import { Pace } from "../../generated/solvers.js";
import type { Fields } from "../../mesh/fields.js";
import type { Runtime, Tally } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { Injection, atStart, injectorsOf, noRoom } from "../injection/injection.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { LEAST_STEPS, StepRule, runFailure } from "../step-rule.js";
import { type BreakupKernels, kernelsOf } from "./kernels.js";
import type { BreakupConfig } from "./keys.js";

const USUAL_CAPACITY = 100_000;
/** By default a stream has this many parcels over the run. */
const STREAM_PARCELS = 2000;
/** A step is aimed at this share of the one that is wanted, and taken again if it is longer than that. */
const AIM = 0.9;
const MOST_STEPS = 1e12;

export class BreakupScheme {
  readonly kernels: BreakupKernels;
  readonly injection: Injection;
  readonly counts = { merged_parcels: 0, grouped_litters: 0, rejected_steps: 0 };
  /** `pace` is 1 over the step that is wanted next, and `speed` the largest so far, of a drop or of the gas at one. */
  readonly clock = { time: 0, step: 0, pace: 0, speed: 0 };
  private readonly rule: StepRule;

  /** During a step: the parcels before it, and all of them once any have been merged. */
  private before: { count: number; nextId: number; arrays?: Fields } = { count: 0, nextId: 0 };

  constructor(
    private readonly config: BreakupConfig,
    runtime: Runtime,
  ) {
    const injectors = injectorsOf(config),
      { weight, capacity } = config.parcels,
      end = config.time.end || 1,
      given = injectors.reduce(
        (sum, own) => sum + (weight ? own.outlook.batch / weight : own.outlook.batch && own.parcels(0)),
        0,
      );
    this.kernels = kernelsOf(
      runtime,
      config,
      capacity ?? Math.min(Math.max(USUAL_CAPACITY, Math.ceil(2 * given)), 2e6),
    );
    this.injection = new Injection(runtime, config, injectors, this.kernels.parcels, {
      weight,
      wanted: ({ outlook }) => STREAM_PARCELS / Math.min(outlook.duration, end),
      makeRoom: () => this.makeRoom(),
    });
    this.rule = new StepRule(config.time, 1, () => "");

    atStart(() => {
      this.injection.release(0, 0);
      this.attempt(0, 0);
    });
  }

  advance(time: number, maxDt: number): number {
    const { parcels, moved, emit } = this.kernels,
      { clock, counts, config } = this,
      longest = this.rule.next(Infinity, maxDt, (config.time.end || 1) / LEAST_STEPS);
    for (let pace = clock.pace, rejected = 0; ; rejected++) {
      const dt = Math.min(longest, AIM / pace);
      if (dt < longest && !(dt > Math.max(time, config.time.end) / MOST_STEPS))
        throw runFailure(`the time step has collapsed to ${brief(dt, 3)}, because drops break or stop in no time`);
      const merged = counts.merged_parcels,
        takeBack = (): void => {
          if (this.before.arrays) parcels.restore(this.before.arrays);
          parcels.truncate(this.before.count, this.before.nextId);
          this.injection.undo();
          counts.merged_parcels = merged;
        };
      this.before = { count: parcels.count, nextId: parcels.nextId };
      try {
        this.injection.release(time, dt);
        let trial = this.attempt(time, dt);
        const wanted = this.paceOf(trial);
        if (dt * wanted > 1) {
          pace = wanted;
          takeBack();
          continue;
        }
        const needed = ({ count, repairs }: Tally): number => (config.parcels.when_full === "stop" ? count : repairs);
        while (parcels.count + needed(trial) > parcels.capacity) {
          this.makeRoom();
          trial = this.attempt(time, dt);
        }

        const { count: children, repairs: mothers } = trial,
          room = parcels.capacity - parcels.count;
        parcels.exchange(moved);
        if (mothers > 0) {
          // Half of the room is left for the next steps.
          const most = children <= room ? Infinity : Math.max(Math.floor(room / (2 * mothers)), 1);
          Object.assign(emit.parameters, { most, step: clock.step });
          counts.grouped_litters += emit.run().count;
        }
        counts.rejected_steps += rejected;
        clock.pace = Math.max(wanted, pace / 2);
        clock.speed = Math.max(clock.speed, -trial.lowest);
        clock.time = time + dt;
        clock.step++;
        return dt;
      } catch (error) {
        takeBack();
        throw error;
      } finally {
        this.before.arrays = undefined;
      }
    }
  }

  save(): Fields {
    return { ...this.kernels.parcels.save(), ...this.injection.save(), ...savedNumbers(this.counts, this.clock) };
  }

  restore(arrays: Fields): void {
    this.kernels.parcels.restore(arrays);
    this.injection.restore(arrays);
    restoreNumbers(arrays, this.counts, this.clock);
  }

  private attempt(time: number, dt: number): Tally {
    const { parcels, strip } = this.kernels;
    parcels.padTile();
    Object.assign(strip.parameters, { time, dt, step: this.clock.step, speed: this.clock.speed });
    strip.items = parcels.tiles;
    const tally = { ...strip.run() };
    if (tally.fault < Infinity)
      throw runFailure(
        `gas.velocity or gas.density is not finite, or the density negative, at the drop at ${parcels.placeOf(tally.fault)}`,
      );
    return tally;
  }

  /** 1 over the step that an attempt asks for. Even a fixed step must keep every stochastic breakup unlikely. */
  private paceOf({ highest }: Tally): number {
    const { method, scheme, time } = this.config,
      { parcels, paces } = this.kernels,
      chance = method.name === "stochastic" ? Math.max(highest, 0) : 0;
    if (time.dt !== undefined) return scheme.steps_per_breakup_time * chance;
    const [drag, dragWeight, stripping, strippingWeight] = [
      Pace.drag,
      Pace.dragWeight,
      Pace.stripping,
      Pace.strippingWeight,
    ].map((first) => {
      let sum = 0;
      for (let at: number = first, { values } = paces, end = Pace.sums * parcels.tiles; at < end; at += Pace.sums)
        sum += values[at]!;
      return sum;
    });
    return Math.max(
      scheme.steps_per_breakup_time * Math.max(chance, stripping! / (strippingWeight! || 1)),
      (scheme.steps_per_drag_time * drag!) / (dragWeight! || 1),
    );
  }

  private makeRoom(): void {
    const { parcels, merge } = this.kernels;
    if (this.config.parcels.when_full === "stop") throw noRoom(parcels.capacity, "set parcels.when_full to merge");
    this.before.arrays ??= parcels.save();
    this.counts.merged_parcels += merge.run().count;
  }
}
