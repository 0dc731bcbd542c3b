// What the two kinds of injector, a nozzle and a list of drops, have in common.
import { ZERO } from "../../case/field.js";
import { pointwise } from "../../case/pointwise.js";
import { type Path, caseError } from "../../runtime/errors.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Parcels } from "./parcels.js";
import type { ListConfig, NozzleConfig } from "./schema.js";

/** A step takes what is due from its start to its end, less round-off. One of length 0 takes what is due at its time. */
export const isDue = (delay: number, dt: number): boolean => (dt > 0 ? delay < dt * (1 - 1e-9) : delay <= 0);

/** The changing numbers of an injector. */
export interface Progress {
  /** The next pulse or row. */
  next: number;
  /** The parcels so far. */
  made: number;
  /** The part of a parcel that is owed. */
  carry: number;
  /** Of all parcels, if they are alike; else 0. */
  weight: number;
  /** Otherwise: the parcels of a batch, or of a stream in a second. */
  parcels: number;
}

/** Where new parcels go. */
export interface Outlet {
  readonly parcels: Parcels;
  /** Has `write` append `count` parcels, in as many pieces as it takes. */
  append(count: number, write: (done: number, piece: number) => void): void;
}

/** What a solver needs to know beforehand, to choose its parcels, its room and its steps. Amounts are numbers of drops. */
export interface Outlook {
  /** The highest rate of a stream or of repeated batches, and how long it lasts, which may be for ever. */
  rate: number;
  duration: number;
  /** Of a batch, or of all the rows of a list. 0 for a stream. */
  batch: number;
  /** The weight that the injector's own keys ask for. */
  weight?: number;
  /** Typical values, by volume. */
  speed: number;
  radius: number;
}

export interface Injector {
  readonly path: Path;
  readonly outlook: Outlook;
  /** Places whose hull holds all of its drops when they are born, but for the orifice's `reach` across its axis. */
  places(): Iterable<number[]>;
  readonly reach: number;
  /** The parcels of a batch or in a second, for a solver that would like this many in a second of a stream. */
  parcels(wanted: number): number;
  /** Allocates, and returns the function that releases what is due in a step. */
  prepare(runtime: Runtime, outlet: Outlet, index: number): (progress: Progress, time: number, dt: number) => void;
}

export interface Placement {
  position: number[];
  direction: number[];
  start: number;
  speedAt(time: number): number;
}

export function placementOf(config: NozzleConfig | ListConfig, path: Path, origin: number): Placement {
  const spatial = (vector: number[]): number[] => [0, 1, 2].map((axis) => vector[axis] ?? 0),
    position = spatial(config.position ?? [origin]),
    direction = spatial(config.direction ?? [1]),
    length = Math.sqrt(direction.reduce((sum, part) => sum + part * part, 0)),
    speed = pointwise(config.speed ?? ZERO, [...path, "speed"], { least: 0, most: 1e100 });
  if (!(length > 0)) throw caseError([...path, "direction"], "must not be zero");
  return {
    position,
    direction: direction.map((part) => part / length),
    start: config.start ?? 0,
    speedAt: (time) => speed(position, time),
  };
}
