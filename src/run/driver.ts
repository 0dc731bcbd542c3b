// The one time loop: snapshots at exact times, the history, progress, cancellation and checkpoints.
import { type CommonConfig, MAX_SNAPSHOTS } from "../case/common.js";
import { SpumeError, caseError } from "../runtime/errors.js";
import { fromAll } from "../runtime/ranks.js";
import { brief } from "../runtime/words.js";
import type { Fields } from "../mesh/fields.js";
import { LiveSimulation } from "./simulation.js";
import type { Case, RunOptions, RunResult } from "./types.js";

const PAUSE_MILLISECONDS = 50;
/** A timer would idle for a millisecond. */
const later = globalThis.setImmediate ?? setTimeout;
const MAX_FIXED_STEPS = 1e10;

export interface DriveOptions extends Pick<RunOptions, "onProgress" | "onSnapshot" | "signal"> {
  /** Called when a checkpoint is due. */
  onCheckpoint?: () => void | Promise<void>;
  checkpointSeconds?: number;
  /** Whether to record the diagnostics on the way; true by default. */
  history?: boolean;
}

/** @internal The times of the snapshots, ascending. Also refuses a `time` block that no machine would get through. */
export function snapshotTimes({ time, output }: CommonConfig): number[] {
  const { every, times = [] } = output,
    { end } = time;
  for (const key of ["dt", "max_dt"] as const) {
    if (end / (time[key] ?? end) > MAX_FIXED_STEPS)
      throw caseError(["time", key], `this takes more than ${brief(MAX_FIXED_STEPS)} steps to reach time.end`);
  }
  if (every !== undefined && end / every > MAX_SNAPSHOTS)
    throw caseError(["output", "every"], `this gives more than ${MAX_SNAPSHOTS} snapshots`);
  const count = every === undefined ? 0 : Math.floor((end / every) * (1 + 1e-12)) + 1;
  // Rounding turns 3 * 0.1 into the 0.3 that the user means.
  const regular = Array.from({ length: count }, (_, k) => Number((k * every!).toPrecision(15)));
  const all = [...regular, ...times].map((at) => (Math.abs(at - end) <= 1e-12 * end ? end : at));
  return [...new Set(all)].filter((at) => at <= end).sort((a, b) => a - b);
}

/** @internal Takes a simulation to its end time. If it throws, the simulation holds its last good state, and that has been checkpointed. */
export async function drive(simulation: LiveSimulation, options: DriveOptions): Promise<void> {
  const { onProgress, onSnapshot, onCheckpoint, signal, checkpointSeconds = 60, history = true } = options;
  const { end } = simulation.config.time;
  const due = snapshotTimes(simulation.config).filter(
    (at) => at >= simulation.time && !simulation.snapshots.includes(at),
  );
  const report = (): void =>
    onProgress?.({
      time: simulation.time,
      steps: simulation.steps,
      fraction: simulation.time < end ? simulation.time / end : 1,
    });

  const { ranks } = simulation.runtime;
  /** Clocks and signals differ from rank to rank, and what they decide must not. */
  const anywhere = (holds: boolean): boolean => (ranks ? fromAll(ranks, [Number(holds)]).some(([own]) => own) : holds);
  let lastPause = performance.now(),
    lastCheckpoint = lastPause,
    isCancelled = false;

  try {
    if (history && simulation.steps === 0) simulation.record(true);
    for (;;) {
      if (due[0] === simulation.time) {
        await onSnapshot?.(simulation.snapshot());
        simulation.snapshots.push(due.shift()!);
      }
      if (simulation.time >= end) break;
      if (ranks ? isCancelled : signal?.aborted)
        throw new SpumeError(
          "cancelled",
          `The run was cancelled at t = ${brief(simulation.time)}, after ${simulation.steps} steps.`,
        );
      simulation.stepTowards(due[0] ?? end);
      if (history) simulation.record(false);

      const now = performance.now();
      if (!anywhere(now - lastPause >= PAUSE_MILLISECONDS)) continue;
      report();
      if (onCheckpoint && anywhere(now - lastCheckpoint >= 1000 * checkpointSeconds)) {
        await onCheckpoint();
        lastCheckpoint = performance.now();
      }
      // Signals, timers and the page get their turn.
      await new Promise<void>((resolve) => later(resolve));
      isCancelled = anywhere(signal?.aborted ?? false);
      lastPause = performance.now();
    }
  } catch (error) {
    if (error instanceof SpumeError && error.code !== "file") await onCheckpoint?.();
    throw error;
  }
  if (history) simulation.record(true);
  report();
  await onCheckpoint?.();
}

/** The L2 norm of `values - reference` over that of the reference, or the plain norm a cell if the reference is 0. */
export function relativeError(values: Float64Array, reference: Float64Array): number {
  let error = 0,
    size = 0;
  for (let i = 0; i < values.length; i++) {
    const difference = values[i]! - reference[i]!;
    error += difference * difference;
    size += reference[i]! * reference[i]!;
  }
  return Math.sqrt(error / (size || values.length));
}

/** @internal */
export function resultOf(simulation: LiveSimulation, withExact: boolean): RunResult {
  const result = { ...simulation.snapshot(), history: simulation.history, warnings: simulation.warnings };
  const exact: Fields | undefined = withExact ? simulation.exact() : undefined;
  if (!exact) return result;
  const errors = Object.entries(exact).map(
    ([name, values]) => [name, relativeError(result.fields[name]!, values)] as const,
  );
  return { ...result, exact, errors: Object.fromEntries(errors) };
}

/** Runs a case to its end time. */
export async function run(input: Case, options: RunOptions = {}): Promise<RunResult> {
  const simulation = await LiveSimulation.create(input, options);
  try {
    const { onProgress, onSnapshot, onCheckpoint, signal } = options;
    await drive(simulation, {
      onProgress,
      onSnapshot,
      signal,
      onCheckpoint: onCheckpoint && (() => onCheckpoint(simulation.checkpoint())),
    });
    return resultOf(simulation, options.exact ?? false);
  } finally {
    simulation.dispose();
  }
}
