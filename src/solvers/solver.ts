import type { CommonConfig } from "../case/common.js";
import type { Infer, Shape, Values } from "../case/schema.js";
import type { Chart, Trend } from "../mesh/chart.js";
import type { Fields, Quantity } from "../mesh/fields.js";
import type { Grid, Surface } from "../mesh/grid.js";
import type { ModuleName, Runtime } from "../runtime/runtime.js";
import type { Compared } from "./compared.js";

/** One solver's side of a simulation. The driver keeps the clock, and everything that is the same for all solvers. */
export interface Model {
  /** The method in a few words, for legends and summaries. */
  readonly method: string;
  /** Without a mesh its lists are empty, and a field has one value. A mesh that adapts gives a new object whenever it has changed. */
  readonly grid: Grid;
  readonly quantities: readonly Quantity[];
  /** For a steady solver, whose time counts iterations. */
  readonly iterates?: boolean;
  /** Takes one step of at most `maxDt` and returns its length. If it throws, the state is still that of `time`. */
  advance(time: number, maxDt: number): number;
  /** A new array, x fastest. */
  field(name: string): Float64Array;
  diagnostics(): Record<string, number>;
  /** For each side that particles can reach: its faces' places, and what has arrived there. */
  boundaries?(): Record<string, Fields>;
  particles?(): Fields;
  surface?(): Surface;
  /** Further results, each with columns of one length. The names are made of letters, digits and `_`. */
  tables?(): Record<string, Fields>;
  /** What reports and views draw beside the fields. The names must not change during a run. */
  charts?(): Chart[];
  readonly trends?: readonly Trend[];
  warnings(): string[];
  /** Copies of the arrays that make up the state, in a layout that does not depend on the kernels. */
  save(): Fields;
  restore(arrays: Fields, time: number): void;
  /** The exact solution of some of the fields, where the solver knows one for this problem. */
  exact?(time: number): Fields | undefined;
}

export type ConfigOf<Keys extends Shape> = CommonConfig & { [Key in keyof Keys]: Infer<Keys[Key]> };

export interface Solver<Keys extends Shape = Shape> {
  module: ModuleName;
  /** The case keys beyond the common ones. */
  keys(values: Values): Keys;
  /** The methods that `compare` tries unless told otherwise, and the one that it trusts without an exact solution. */
  methods: readonly string[];
  reference: string;
  /** A method without noise to trust instead, in a case that it can do. */
  preferredReference?: string;
  /** What `compare` measures; by default `CLOUD`. */
  compared?: Compared;
  /** Only a solver that has this can be split among ranks. It says what keeps a case from that, if anything does. */
  whyWhole?(config: ConfigOf<Keys>): string | undefined;
  /** Allocate everything first, then compute: see `Heap`. */
  create(config: ConfigOf<Keys>, runtime: Runtime): Model;
}
