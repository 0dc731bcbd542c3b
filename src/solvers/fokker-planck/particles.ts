import type { Arrays } from "../../mesh/cartesian.js";
import type { Chart } from "../../mesh/chart.js";
import type { Fields } from "../../mesh/fields.js";
import type { Block } from "../../runtime/heap.js";
import type { Evolving, Stage } from "./multistep.js";

/** The particles' side of a step. The two methods differ in nothing else. */
export interface Particles {
  readonly state: Evolving;
  readonly dragTime: Block;
  /** Saved, and among the diagnostics. */
  readonly numbers: Record<string, number>;
  /** Leaves the first state in `state.next`, once the gas has its own there. */
  start(): void;
  /** The most cells that they cross in unit time. */
  crossing(): number;
  /** Moves them without drag, and returns arrays of their density and momentum. */
  move(stage: Stage): Arrays;
  /** The share of the drag that the projection takes, in a step of this length. */
  share(stage: Stage, dt: number): number;
  /** Lets the new gas act on them, and leaves them in `state.next`. */
  relax(stage: Stage): void;
  /** In the cells: the density, the momentum, and the mean of |v|^2 times the density. */
  moments(): Float64Array[];
  /** In the cells: the integral of |f - n M|. */
  disequilibrium(): Float64Array;
  /** The part of the gas's computed pressure that is the particles' own, over their density. */
  readonly pressureFactor: number;
  warnings(): string[];
  tables?(): Record<string, Fields>;
  charts?(): Chart[];
}
