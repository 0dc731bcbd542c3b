// A run that leaves its results in a folder.
import { join } from "node:path";
import { slabOfFields, thinnedFields } from "../mesh/slab.js";
import { csvProfiles, csvSides, csvTable } from "../output/csv.js";
import { reportHtml } from "../output/report.js";
import type { CheckpointSource } from "../run/checkpoint.js";
import { drive, resultOf, snapshotTimes } from "../run/driver.js";
import { plainCase } from "../run/resolve.js";
import { LiveSimulation } from "../run/simulation.js";
import type { Case, RunOptions, RunResult } from "../run/types.js";
import { SpumeError } from "../runtime/errors.js";
import { type Ranks, onFirst } from "../runtime/ranks.js";
import { CHECKPOINT, withCheckpoint, writeCheckpoint } from "./checkpoint-file.js";
import { writeWhole } from "./files.js";
import { claimFolder, latestFolder, prepareFolder, refuseUsedFolder, writeResolvedCase } from "./folders.js";
import { StateFiles } from "./state-files.js";

export interface FolderOptions extends Pick<
  RunOptions,
  "threads" | "kernels" | "memoryLimit" | "onProgress" | "signal"
> {
  /** The folder. By default a new one under `runs`. */
  out?: string;
  /** Goes on from the folder's checkpoint. */
  resume?: boolean;
  /** Replaces the results that the folder holds. */
  overwrite?: boolean;
  /** Seconds between checkpoints; 60 by default. */
  checkpointEvery?: number;
}

/** What `summary.json` holds. */
export interface Summary {
  format: 1;
  title: string;
  solver: string;
  method: string;
  status: "done" | "failed" | "cancelled";
  message?: string;
  time: number;
  steps: number;
  cells: number[];
  diagnostics: Record<string, number>;
  /** Relative L2 errors against the exact solution, where there is one. */
  errors?: Record<string, number>;
  warnings: string[];
  snapshots: { time: number; file: string }[];
  kernels: string;
  /** This and the memory are those of one rank. */
  threads: number;
  ranks: number;
  /** Of the time loop, in this process. */
  seconds: number;
  memoryBytes: number;
  folder: string;
}

/**
 * Runs a case and writes its folder. A run that fails or is cancelled still writes its last good state, and says so in
 * the summary. `id` names the default folder; `caseFile`, the file that the case came from, is never replaced.
 */
export async function writeRun(
  input: Case,
  options: FolderOptions & { ranks?: Ranks },
  id: string,
  caseFile?: string,
): Promise<{ summary: Summary; result: RunResult }> {
  const { out, resume = false, overwrite = false, checkpointEvery, onProgress, signal, ...runtimeOptions } = options;
  if (resume && overwrite)
    throw new SpumeError("invalid-argument", "A run can resume its folder or overwrite it, not both.");
  const { ranks } = options;
  if (out !== undefined && !resume && !overwrite)
    onFirst(ranks, () => refuseUsedFolder(out, "Choose another folder, or add --resume or --overwrite."));
  const earlier = resume ? (out ?? onFirst(ranks, () => latestFolder(id, CHECKPOINT))) : undefined,
    create = (stored?: CheckpointSource): Promise<LiveSimulation> =>
      LiveSimulation.create(input, runtimeOptions, stored);
  const simulation = await (earlier === undefined ? create() : withCheckpoint(earlier, create));
  try {
    const { config, runtime } = simulation;
    snapshotTimes(config);
    const folder = earlier ?? out ?? onFirst(ranks, () => claimFolder(id)),
      states = new StateFiles(folder, ranks);
    const write = (name: string, content: Parameters<typeof writeWhole>[1]): void =>
      writeWhole(join(folder, name), content);
    const caseText = onFirst(ranks, () => {
      prepareFolder(folder, overwrite, caseFile);
      return writeResolvedCase(folder, plainCase(simulation.resolved), caseFile);
    });

    const start = performance.now(),
      threads = runtime.threads;
    const stop = await drive(simulation, {
      onProgress,
      signal,
      checkpointSeconds: checkpointEvery,
      onSnapshot: (snapshot) => states.write(snapshot, simulation.snapshots, simulation.snapshots.length),
      onCheckpoint: () => writeCheckpoint(folder, simulation),
    }).catch((error: unknown) => {
      if (error instanceof SpumeError && (error.code === "run-failed" || error.code === "cancelled")) return error;
      throw error;
    });
    const seconds = (performance.now() - start) / 1000;

    const result = resultOf(simulation, !stop);
    const title = config.title ?? id,
      method = simulation.method;
    const summary: Summary = {
      format: 1,
      title,
      solver: config.solver,
      method,
      status: !stop ? "done" : stop.code === "cancelled" ? "cancelled" : "failed",
      message: stop?.message,
      time: result.time,
      steps: result.steps,
      cells: result.grid.cells,
      diagnostics: result.diagnostics,
      errors: result.errors,
      warnings: result.warnings,
      snapshots: simulation.snapshots.map((time, index) => ({ time, file: states.writtenFields(result.grid, index) })),
      kernels: runtime.variant,
      threads,
      ranks: ranks?.count ?? 1,
      seconds,
      memoryBytes: runtime.bytes,
      folder,
    };
    states.write(result, simulation.snapshots);
    const { quantities, iterates } = simulation,
      charts = simulation.charts(),
      slab = slabOfFields(result.grid, ranks),
      shown = slab && thinnedFields(slab, result);
    onFirst(ranks, () => {
      if (Object.keys(result.boundaries).length > 0) write("boundaries.csv", csvSides(result.boundaries));
      if (result.exact) write("exact.csv", csvProfiles(result.grid, result.exact));
      write("history.csv", csvTable(result.history));
      const { description } = config;
      write(
        "report.html",
        reportHtml({
          title,
          description,
          method,
          caseText,
          quantities,
          charts,
          result,
          shown,
          iterates,
          failure: stop?.message,
        }),
      );
      write("summary.json", `${JSON.stringify(summary, undefined, 2)}\n`);
    });
    return { summary, result };
  } finally {
    simulation.dispose();
  }
}
