// All the injectors of a case, step by step.
import type { Fields } from "../../mesh/fields.js";
import { SpumeError, caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import { brief } from "../../runtime/words.js";
import { SPHERE } from "../drag.js";
import { restoreNumbers, savedNumbers } from "../saved-numbers.js";
import { runFailure } from "../step-rule.js";
import type { Injector, Progress } from "./injector.js";
import { ListedDrops } from "./listed.js";
import { Nozzle } from "./nozzle.js";
import type { Parcels } from "./parcels.js";
import { MOST_PARCELS, type SprayConfig } from "./schema.js";

/** `origin` is the x of an injector that names no position. */
export function injectorsOf(config: SprayConfig, origin = 0): Injector[] {
  return config.injectors.map((own, index) =>
    own.drops
      ? new ListedDrops(own, ["injectors", index], origin)
      : new Nozzle(own, ["injectors", index], config, origin),
  );
}

/** `problemAt` says what is wrong with a place that has this reach across the axis, if anything. */
export function checkPlaces(
  injectors: Injector[],
  problemAt: (place: number[], reach: number) => string | false,
): void {
  for (const injector of injectors)
    for (const place of injector.places()) {
      const problem = problemAt(place, injector.reach);
      if (problem)
        throw caseError(
          injector.path,
          `it releases drops at (${place.map((own) => brief(own, 4)).join(", ")}), ${problem}`,
        );
    }
}

export function noRoom(capacity: number, remedy = "use fewer parcels"): Error {
  return runFailure(`the spray needs more than ${capacity} parcels. Raise parcels.capacity, or ${remedy}`);
}

export interface InjectionRules {
  /** Of every parcel. Without it each injector has its own. */
  weight?: number;
  /** Then: the parcels that a stream should have in a second. */
  wanted?(injector: Injector): number;
  /** Called when the store is full. It must take parcels out, or throw. */
  makeRoom(): void;
}

export class Injection {
  readonly totals = { parcels_in: 0, mass_in: 0 };
  private progress: Progress[];
  private readonly releases: ReturnType<Injector["prepare"]>[];
  private before: { progress: Progress[]; totals: Injection["totals"] };

  constructor(runtime: Runtime, config: SprayConfig, injectors: Injector[], parcels: Parcels, rules: InjectionRules) {
    const { weight = 0 } = rules;
    const append = (count: number, write: (done: number, piece: number) => void): void => {
      if (!(count <= MOST_PARCELS))
        throw runFailure(`an injector would release ${brief(count, 3)} parcels in one step. Use fewer, of more weight`);
      for (let done = 0, piece; done < count; done += piece) {
        if (parcels.count === parcels.capacity) rules.makeRoom();
        const first = parcels.count;
        write(done, (piece = Math.min(count - done, parcels.capacity - first)));
        this.totals.mass_in += SPHERE * config.particles.density * parcels.cubesFrom(first);
      }
      this.totals.parcels_in += count;
    };
    this.progress = injectors.map((injector) => ({
      ...{ next: 0, made: 0, carry: 0.5, weight },
      parcels: weight ? 0 : injector.parcels(rules.wanted!(injector)),
    }));
    this.releases = injectors.map((injector, index) => injector.prepare(runtime, { parcels, append }, index));
    this.before = this.state();
  }

  /** Appends the parcels that are born in a step, each with its delay. A step of length 0 gives those of the start. */
  release(time: number, dt: number): void {
    this.before = this.state();
    for (const [index, release] of this.releases.entries()) release(this.progress[index]!, time, dt);
  }

  /** Takes the last release back. The solver must drop its parcels. */
  undo(): void {
    this.progress = this.before.progress.map((own) => ({ ...own }));
    Object.assign(this.totals, this.before.totals);
  }

  save(): Fields {
    const column = (key: keyof Progress) => [`injector_${key}`, Float64Array.from(this.progress, (own) => own[key])];
    return { ...Object.fromEntries(KEYS.map(column)), ...savedNumbers(this.totals) };
  }

  restore(arrays: Fields): void {
    for (const [index, own] of this.progress.entries())
      for (const key of KEYS) own[key] = arrays[`injector_${key}`]![index]!;
    restoreNumbers(arrays, this.totals);
  }

  private state(): Injection["before"] {
    return { progress: this.progress.map((own) => ({ ...own })), totals: { ...this.totals } };
  }
}

const KEYS = ["next", "made", "carry", "weight", "parcels"] as const;

/** Releases the drops of the start through `step`. What goes wrong there is a fault of the case. */
export function atStart(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof SpumeError && error.code === "run-failed")) throw error;
    throw caseError([], `at the start, ${error.message}`);
  }
}
