// The library's public types.
import type { Grid, Surface } from "../mesh/grid.js";
import type { RuntimeOptions } from "../runtime/runtime.js";
import type { Fields, Quantity } from "../mesh/fields.js";

/** A case: the object that a YAML or JSON case file holds. It is checked when it is used. */
export type Case = Readonly<Record<string, unknown>>;

export interface SimulationOptions extends RuntimeOptions {
  /** A checkpoint of the same case, to go on from. */
  resume?: Uint8Array;
}

export interface Snapshot {
  readonly time: number;
  readonly steps: number;
  readonly grid: Grid;
  /** One value a cell, x fastest. The arrays are yours to keep. */
  readonly fields: Fields;
  readonly diagnostics: Record<string, number>;
  /** For each wall, inflow and outflow: its faces' coordinates, the `mass_flux` onto them in the last step, and the `mass` so far, per area. */
  readonly boundaries: Record<string, Fields>;
  /** With a Lagrangian method: the particles' coordinates, velocities and weights. */
  readonly particles?: Fields;
  /** Where a solver resolves it: the surface of the liquid. */
  readonly surface?: Surface;
  /** Results that do not lie on the mesh, such as a size distribution, where a solver has any. */
  readonly tables?: Record<string, Fields>;
}

/** A case that you step yourself. `fields` and `diagnostics` are those of the present time; each field is made when it is read. */
export interface Simulation extends Snapshot {
  /** The name and unit of each field. */
  readonly quantities: readonly Quantity[];
  readonly warnings: string[];
  /**
   * Takes one stable step of at most `maxDt`, and returns its length. Without `maxDt` it lands on the case's end time,
   * and from there goes on. A step that fails throws, and leaves the state as it was.
   */
  step(maxDt?: number): number;
  /** The exact solution at the present time, if the solver knows one for this problem. */
  exact(): Fields | undefined;
  /** The state, for the option `resume`. */
  checkpoint(): Uint8Array;
  /** Gives back the memory and the threads. */
  dispose(): void;
}

export interface Progress {
  time: number;
  steps: number;
  /** From 0 to 1. */
  fraction: number;
}

export interface RunOptions extends SimulationOptions {
  /** Called about twenty times a second, and at the end. */
  onProgress?: (progress: Progress) => void;
  /** Called at each time that the case's `output` names. The run waits for a promise. */
  onSnapshot?: (snapshot: Snapshot) => void | Promise<void>;
  /** Called once a minute, and when the run ends, fails or is cancelled. */
  onCheckpoint?: (checkpoint: Uint8Array) => void | Promise<void>;
  signal?: AbortSignal;
  /** Whether to add `exact` and `errors` to the result, where the solver knows an exact solution. */
  exact?: boolean;
}

export interface RunResult extends Snapshot {
  /** The diagnostics at about 200 times: a column for each, and `time`. */
  readonly history: Record<string, number[]>;
  readonly warnings: string[];
  readonly exact?: Fields;
  /** For each field of `exact`, the L2 norm of the error over that of the exact field. */
  readonly errors?: Record<string, number>;
}
