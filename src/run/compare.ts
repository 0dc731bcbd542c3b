// One problem, every method.
import { isBlock } from "../case/schema.js";
import type { Chart } from "../mesh/chart.js";
import type { Fields } from "../mesh/fields.js";
import { type Grid, cellCount } from "../mesh/grid.js";
import { SpumeError, caseError } from "../runtime/errors.js";
import type { RuntimeOptions } from "../runtime/runtime.js";
import { CLOUD, type Compared, type Results } from "../solvers/compared.js";
import { drive } from "./driver.js";
import { resolveCase } from "./resolve.js";
import { LiveSimulation } from "./simulation.js";
import type { Case, Progress } from "./types.js";

/** What a case takes as `method`: a name, or a block with `name`. */
export type MethodChoice = string | Readonly<Record<string, unknown>>;

export interface CompareOptions extends RuntimeOptions {
  /** By default all of the solver's. A name that is the case's own keeps the case's options. */
  methods?: readonly MethodChoice[];
  /** The method to trust. By default the exact solution if there is one, else the solver's own reference. */
  reference?: MethodChoice;
  onProgress?: (progress: Progress & { method: string }) => void;
  signal?: AbortSignal;
}

export interface MethodOutcome {
  method: string;
  /** `unable`: it cannot do this case. `failed`: its run went wrong. */
  status: "done" | "unable" | "failed";
  /** Why not, or what else there is to say. */
  reason?: string;
  /** L1 norms of the difference from the reference, relative to the reference's. For `kinetic`: `density` and `momentum`. */
  errors?: Record<string, number>;
  steps?: number;
  /** Of the time loop. */
  seconds?: number;
  memoryBytes?: number;
  /** Those that are compared. For `kinetic`: the density and the velocity. */
  fields?: Fields;
  /** @internal Where there is no mesh. */
  charts?: Chart[];
}

export interface Comparison {
  time: number;
  grid: Grid;
  /** Its method is `"exact"` for the exact solution. It is missing if there is none, and the reference method cannot run. */
  reference?: {
    method: string;
    fields: Fields;
    /** @internal */
    charts?: Chart[];
  };
  /** @internal The names of the errors, and the field to draw. */
  shown: { errors: string[]; field: string };
  /** Cells along each axis that are summed before errors are taken. */
  box: number[];
  methods: MethodOutcome[];
}

/** By dimensions: the boxes along an axis against a reference of particles. */
const BOXES = [100, 25, 12];

type Measures = ReturnType<Compared["measures"]>;

/** A field summed over boxes, or over each cell of an unstructured mesh. */
function boxed(values: Float64Array, grid: Grid, box: number[]): Float64Array {
  if (grid.polygons) return values.map((value, cell) => value * grid.polygons!.areas[cell]!);
  if (box.every((cells) => cells === 1)) return values;
  const [nx, ny = 1] = grid.cells as [number, number?],
    [bx, by = 1, bz = 1] = box as [number, number?, number?];
  const counts = grid.cells.map((cells, axis) => Math.ceil(cells / box[axis]!)),
    sums = new Float64Array(cellCount({ cells: counts }));
  for (let cell = 0; cell < values.length; cell++) {
    const i = Math.floor((cell % nx) / bx),
      j = Math.floor((Math.floor(cell / nx) % ny) / by),
      k = Math.floor(cell / (nx * ny * bz));
    sums[i + counts[0]! * (j + (counts[1] ?? 1) * k)]! += values[cell]!;
  }
  return sums;
}

function errorsOf(own: Measures, trusted: Measures, grid: Grid, box: number[]): Record<string, number> {
  const distance = (name: string): number => {
    let error = 0,
      size = 0;
    for (const [row, array] of trusted[name]!.entries()) {
      const values = boxed(own[name]![row]!, grid, box);
      for (const [i, value] of boxed(array, grid, box).entries()) {
        error += Math.abs(values[i]! - value);
        size += Math.abs(value);
      }
    }
    return error / (size || 1);
  };
  const names = Object.keys(trusted).filter((name) => own[name]);
  return Object.fromEntries(names.map((name) => [name, distance(name)]));
}

interface Trial {
  outcome: MethodOutcome;
  grid?: Grid;
  results?: Results;
  exact?: Fields;
  error?: SpumeError;
}

async function tryMethod(input: Case, name: string, wantsExact: boolean, options: CompareOptions): Promise<Trial> {
  let simulation: LiveSimulation | undefined;
  try {
    simulation = await LiveSimulation.create(input, options);
    const { method, grid, fields, runtime } = simulation,
      { compared = CLOUD } = simulation.resolved.solver,
      isMeshless = grid.cells.length === 0,
      start = performance.now();
    await drive(simulation, {
      signal: options.signal,
      onProgress: (progress) => options.onProgress?.({ ...progress, method }),
      history: isMeshless,
    });
    const seconds = (performance.now() - start) / 1000,
      kept = (all: Fields): Fields =>
        Object.fromEntries(compared.fields.filter((key) => key in all).map((key) => [key, all[key]!]));
    const outcome: MethodOutcome = {
      method,
      status: "done",
      reason: simulation.warnings[0],
      steps: simulation.steps,
      seconds,
      memoryBytes: runtime.bytes,
      fields: kept(fields),
      ...(isMeshless && { charts: simulation.charts() }),
    };
    const results = { fields: outcome.fields!, diagnostics: simulation.diagnostics, tables: simulation.tables };
    const exact = wantsExact ? simulation.exact() : undefined;
    return { outcome, grid, results, exact: exact && kept(exact) };
  } catch (error) {
    if (!(error instanceof SpumeError) || error.code === "cancelled" || error.code === "invalid-argument") throw error;
    const reason = error.message.replace(
      /^method: \S+ cannot do this case: (.*?)\. Use .*$/,
      "cannot do this case: $1",
    );
    return {
      outcome: {
        method: simulation?.method ?? name,
        status: error.code === "run-failed" ? "failed" : "unable",
        reason,
      },
      error,
    };
  } finally {
    simulation?.dispose();
  }
}

/** Runs a case with each method in turn. It throws only if the case itself is bad, or no method gets through it. */
export async function compare(input: Case, options: CompareOptions = {}): Promise<Comparison> {
  const { solver, config } = resolveCase(input),
    { compared = CLOUD } = solver;
  if (!config.method)
    throw caseError(["solver"], `${config.solver} has one method only, so there is nothing to compare`);
  const own = (config.method as { name: string }).name;
  const nameOf = (choice: MethodChoice): string => String(isBlock(choice) ? choice.name : choice).toLowerCase();
  const caseWith = (choice: MethodChoice, seed = config.seed): Case => ({
    ...input,
    method: choice === own ? input.method : choice,
    output: undefined,
    seed,
  });
  const choices = options.methods ?? [...new Set([...solver.methods, own])],
    trusted = options.reference ?? solver.reference;
  if (!(choices instanceof Array) || choices.length === 0)
    throw new SpumeError("invalid-argument", "methods must be a list of at least one.");
  for (const choice of [...choices, trusted]) resolveCase(caseWith(choice));

  const trials: Trial[] = [];
  let exact: Fields | undefined;
  for (const choice of choices) {
    trials.push(await tryMethod(caseWith(choice), nameOf(choice), !exact && !options.reference, options));
    exact ??= trials.at(-1)!.exact;
  }
  const grid = trials.find((trial) => trial.grid)?.grid;
  if (!grid) throw trials[0]!.error!;

  // The reference has another seed, so that the same method in the table shows how much of an error is noise.
  const attempt = (choice: MethodChoice): Promise<Trial> =>
    tryMethod(caseWith(choice, (config.seed + 1) >>> 0), nameOf(choice), false, options);
  const preferred =
      !exact && !options.reference && solver.preferredReference && (await attempt(solver.preferredReference)),
    isPreferred = preferred && preferred.results !== undefined,
    run = exact ? undefined : isPreferred ? preferred : await attempt(trusted);
  const { method = "exact", fields = exact, charts } = run?.outcome ?? {},
    reference = fields && { method, fields, ...(charts && { charts }) },
    measures = fields && compared.measures(run?.results ?? { fields });
  const isNoisy = !exact && !isPreferred && compared.isNoisy && nameOf(trusted) === solver.reference;
  const box = grid.cells.map((cells) => (isNoisy ? Math.ceil(cells / BOXES[grid.cells.length - 1]!) : 1));
  const methods = trials.map(({ outcome, results }) => {
    const noise = isNoisy && outcome.method === reference?.method ? "another seed: this error is the noise" : undefined;
    return {
      ...outcome,
      reason: outcome.reason ?? noise,
      errors: results && measures && errorsOf(compared.measures(results), measures, grid, box),
    };
  });
  const errors = Object.keys(measures ?? compared.measures(trials.find((trial) => trial.results)!.results!));
  return { time: config.time.end, grid, reference, box, methods, shown: { errors, field: compared.fields[0]! } };
}
