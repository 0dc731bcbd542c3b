import type { CommonConfig } from "../case/common.js";
import type { CaseInput } from "../case/overrides.js";
import { type Chart, trendChart } from "../mesh/chart.js";
import type { Fields, Quantity } from "../mesh/fields.js";
import type { Grid, Surface } from "../mesh/grid.js";
import { SpumeError, formatPath, messageOf } from "../runtime/errors.js";
import { onFirst } from "../runtime/ranks.js";
import { Runtime } from "../runtime/runtime.js";
import { brief, quoted } from "../runtime/words.js";
import type { Model } from "../solvers/solver.js";
import {
  type Checkpoint,
  type CheckpointSource,
  type OpenCheckpoint,
  arraysOf,
  encodeCheckpoint,
  openCheckpoint,
  sourceOf,
  verifyCheckpoint,
} from "./checkpoint.js";
import { type ResolvedCase, firstDifference, plainCase, refreshed, resolveCase } from "./resolve.js";
import type { Case, Simulation, SimulationOptions, Snapshot } from "./types.js";

const HISTORY_ROWS = 200;
/** Diagnostics cost about as much as a step, so a short run gets fewer rows, unless they are what it is run for. */
const STEPS_PER_ROW = 5;

/** A case without what may change between a checkpoint and the run that resumes it. */
function physicsOf(plain: CaseInput): CaseInput {
  return { ...plain, title: undefined, description: undefined, output: undefined, time: undefined, budget: undefined };
}

function requireSplittable({ solver, config }: ResolvedCase): void {
  const reason = solver.whyWhole ? solver.whyWhole(config) : `its solver is ${config.solver}`;
  if (reason)
    throw new SpumeError(
      "invalid-argument",
      `This case cannot be split among ranks: ${reason}. Only dusty-gas can, and the moment methods of kinetic in a given gas on a Cartesian mesh.`,
    );
}

/** @internal A solver's model with the clock, the guards and the records that all solvers share. */
export class LiveSimulation implements Simulation {
  time = 0;
  steps = 0;
  history: Checkpoint["history"] = {};
  snapshots: number[] = [];
  readonly method: string;

  readonly quantities: readonly Quantity[];
  readonly config: CommonConfig;
  private cachedFields?: Fields;
  private lastGrid: Grid;

  static async create(
    input: Case,
    options: SimulationOptions = {},
    stored?: CheckpointSource,
  ): Promise<LiveSimulation> {
    const resolved = resolveCase(input),
      { ranks, resume } = options;
    if (ranks) requireSplittable(resolved);
    const source = resume === undefined ? stored : sourceOf(resume);
    if (source) onFirst(ranks, () => verifyCheckpoint(source));
    const checkpoint = source && openCheckpoint(source);
    const runtime = await Runtime.create(resolved.solver.module, options);
    try {
      const simulation = new LiveSimulation(resolved, runtime, resolved.solver.create(resolved.config, runtime));
      if (checkpoint) simulation.restore(checkpoint);
      await runtime.startWorkers();
      return simulation;
    } catch (error) {
      runtime.dispose();
      throw error;
    }
  }

  private constructor(
    readonly resolved: ResolvedCase,
    readonly runtime: Runtime,
    private model: Model | undefined,
  ) {
    this.config = resolved.config;
    this.method = model!.method;
    this.lastGrid = model!.grid;
    this.quantities = model!.quantities;
  }

  get grid(): Grid {
    return (this.lastGrid = this.model?.grid ?? this.lastGrid);
  }

  get fields(): Fields {
    if (this.cachedFields) return this.cachedFields;
    const fields: Fields = {};
    for (const { name } of this.quantities) {
      let values: Float64Array | undefined,
        steps = -1;
      const get = (): Float64Array => {
        if (steps !== this.steps) [values, steps] = [this.live.field(name), this.steps];
        return values!;
      };
      Object.defineProperty(fields, name, { enumerable: true, get });
    }
    return (this.cachedFields = fields);
  }

  get diagnostics(): Record<string, number> {
    return this.live.diagnostics();
  }

  get boundaries(): Record<string, Fields> {
    return this.live.boundaries?.() ?? {};
  }

  get particles(): Fields | undefined {
    return this.live.particles?.();
  }

  get surface(): Surface | undefined {
    return this.live.surface?.();
  }

  get tables(): Record<string, Fields> | undefined {
    return this.live.tables?.();
  }

  get iterates(): boolean {
    return this.live.iterates ?? false;
  }

  get hasTrends(): boolean {
    return (this.live.trends ?? []).length > 0;
  }

  charts(): Chart[] {
    const { trends = [] } = this.live;
    return [...(this.live.charts?.() ?? []), ...trends.map((trend) => trendChart(trend, this.history))];
  }

  /** Adds the diagnostics to the history: always, or only if the run has come far enough for another row. */
  record(always: boolean): void {
    const { history, time } = this,
      { end } = this.config.time,
      last = history.time?.at(-1);
    const rowOf = (at: number): number => Math.floor((HISTORY_ROWS * at) / end);
    const isDue = (this.hasTrends || this.steps % STEPS_PER_ROW === 0) && rowOf(time) > rowOf(last ?? -end);
    if (last === time || !(always || isDue)) return;
    const { diagnostics } = this;
    (history.time ??= []).push(time);
    for (const name in diagnostics) (history[name] ??= []).push(diagnostics[name]!);
  }

  get warnings(): string[] {
    return this.live.warnings();
  }

  step(maxDt = Infinity): number {
    if (!(maxDt > 0)) throw new SpumeError("invalid-argument", `maxDt must be positive, not ${quoted(maxDt)}.`);
    if (maxDt < Infinity) return this.advance(maxDt, this.time + maxDt);
    const { end } = this.config.time;
    return this.stepTowards(this.time < end ? end : this.time + (end || 1));
  }

  /** One step, which lands on `target` exactly if it gets there. */
  stepTowards(target: number): number {
    return this.advance(target - this.time, target);
  }

  snapshot(): Snapshot {
    const fields = Object.fromEntries(this.quantities.map(({ name }) => [name, this.live.field(name)]));
    const { time, steps, grid, diagnostics, boundaries, particles, surface, tables } = this;
    return {
      time,
      steps,
      grid,
      fields,
      diagnostics,
      boundaries,
      ...(particles && { particles }),
      ...(surface && { surface }),
      ...(tables && { tables }),
    };
  }

  exact(): Fields | undefined {
    return this.live.exact?.(this.time);
  }

  checkpoint(): Uint8Array {
    const pieces = [...this.checkpointPieces()],
      bytes = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
    let at = 0;
    for (const piece of pieces) {
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes;
  }

  /** The same bytes, without the copy that joining them takes. */
  checkpointPieces(): Iterable<Uint8Array> {
    const { time, steps, history, snapshots } = this;
    return encodeCheckpoint({
      case: plainCase(this.resolved),
      time,
      steps,
      history,
      snapshots,
      arrays: this.live.save(),
    });
  }

  dispose(): void {
    this.model = undefined;
    this.runtime.dispose();
  }

  private get live(): Model {
    if (!this.model) throw new SpumeError("invalid-argument", "The simulation has been disposed of.");
    return this.model;
  }

  private advance(maxDt: number, target: number): number {
    const model = this.live;
    let dt: number;
    try {
      dt = model.advance(this.time, maxDt);
    } catch (error) {
      this.runtime.ranks?.fail(messageOf(error));
      this.runtime.stopWorkers();
      // A step may have changed the mesh before it failed.
      this.cachedFields = undefined;
      if (!(error instanceof SpumeError || error instanceof WebAssembly.RuntimeError)) throw error;
      const when = `The run stopped at t = ${brief(this.time)}, after ${this.steps} steps`;
      throw new SpumeError("run-failed", `${when}: ${messageOf(error).replace(/\.$/, "")}.`);
    }
    this.time = dt === maxDt ? target : this.time + dt;
    this.steps++;
    return dt;
  }

  private restore(checkpoint: OpenCheckpoint): void {
    const refuse = (problem: string): SpumeError => new SpumeError("checkpoint", `The checkpoint ${problem}.`);
    let saved: CaseInput;
    try {
      saved = refreshed(checkpoint.case);
    } catch (error) {
      throw refuse(`holds a case that this version of Spume cannot read (${messageOf(error)})`);
    }
    const difference = firstDifference(physicsOf(saved), physicsOf(plainCase(this.resolved)));
    if (difference)
      throw refuse(
        `belongs to another case: ${formatPath(difference)} differs. Only time, output, a budget and the title may change`,
      );
    try {
      this.live.restore(arraysOf(checkpoint, this.live.save()), checkpoint.time);
    } catch (error) {
      throw error instanceof SpumeError ? error : refuse("is damaged: its arrays do not fit its case");
    }
    this.time = checkpoint.time;
    this.steps = checkpoint.steps;
    this.history = checkpoint.history;
    this.snapshots = checkpoint.snapshots;
  }
}

/** Checks a case and sets it up at t = 0, or at the time of the checkpoint in `options.resume`. */
export function createSimulation(input: Case, options?: SimulationOptions): Promise<Simulation> {
  return LiveSimulation.create(input, options);
}
