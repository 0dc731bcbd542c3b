// The messages between a page and the worker that runs its simulation. Each request gets one reply.
import type { Chart } from "../mesh/chart.js";
import type { Fields, Quantity } from "../mesh/fields.js";
import type { Grid, Surface } from "../mesh/grid.js";
import type { Case } from "../run/types.js";
import type { ErrorCode, Path } from "../runtime/errors.js";
import type { RuntimeOptions } from "../runtime/runtime.js";
import type { Variant } from "../runtime/wasm.js";

/** The name of the workers, by which a script knows that it is running in one. */
export const WORKER_NAME = "spume-worker";
/** Stands among the fields for the particles themselves. */
export const PARTICLES = "particles";

export interface Setup {
  title?: string;
  method: string;
  /** Its name alone. */
  methodName: string;
  /** The solver's other methods. */
  methods: readonly string[];
  end: number;
  grid: Grid;
  quantities: readonly Quantity[];
  hasParticles: boolean;
  /** Whether its time counts iterations. */
  iterates: boolean;
  charts: string[];
  threads: number;
  kernels: Variant;
}

export interface Advance {
  /** Steps are taken while the time is below this. */
  until: number;
  /** Whether to land on it exactly. Otherwise the steps are those of a run from the command line. */
  lands: boolean;
  /** A frame comes back after this long, wherever the run is. */
  milliseconds: number;
  /** The field or chart to send beside the density, with its arrows, or `true` for all of them. */
  field: string | true;
}

export interface Frame {
  time: number;
  steps: number;
  /** Of a mesh that may change. */
  grid?: Grid;
  fields: Fields;
  exact?: Fields;
  /** At most some tens of thousands of them. */
  particles?: Fields;
  /** The one that was asked for. */
  chart?: Chart;
  /** With all the fields. */
  tables?: Record<string, Fields>;
  surface?: Surface;
  boundaries?: Record<string, Fields>;
  diagnostics: Record<string, number>;
  warnings: string[];
  /** Spent on steps since the case was loaded. */
  seconds: number;
}

export interface Requests {
  load: [{ input: Case; options: RuntimeOptions }, Setup];
  advance: [Advance, Frame];
}

export type Request = { [Kind in keyof Requests]: { kind: Kind; body: Requests[Kind][0] } }[keyof Requests];
export type Reply = { value: unknown } | { error: { code: ErrorCode; message: string; path?: Path } };
