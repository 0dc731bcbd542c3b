// A run that leaves its results in a folder.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Grid, dimensionsOf } from "../mesh/grid.js";
import { csvProfiles, csvSides, csvTable } from "../output/csv.js";
import { fieldsContent, fieldsEnding } from "../output/field-files.js";
import { reportHtml } from "../output/report.js";
import { vtkPoints, vtkSeries, vtkSurface } from "../output/vtk.js";
import { drive, resultOf, snapshotTimes } from "../run/driver.js";
import { plainCase } from "../run/resolve.js";
import { LiveSimulation } from "../run/simulation.js";
import type { Case, RunOptions, RunResult, Snapshot } from "../run/types.js";
import { SpumeError } from "../runtime/errors.js";
import { fileError, writeWhole } from "./files.js";
import { claimFolder, latestFolder, prepareFolder, refuseUsedFolder, writeResolvedCase } from "./folders.js";

const CHECKPOINT = "checkpoint.spume";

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
  threads: number;
  /** Of the time loop, in this process. */
  seconds: number;
  memoryBytes: number;
  folder: string;
}

function readCheckpoint(folder: string): Uint8Array {
  const path = join(folder, CHECKPOINT);
  if (!existsSync(path)) throw new SpumeError("checkpoint", `There is no checkpoint to resume in ${folder}.`);
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

const suffixOf = (index?: number): string => (index === undefined ? "" : `-${String(index).padStart(4, "0")}`);
const fieldsFile = (grid: Grid, index?: number): string => `fields${suffixOf(index)}.${fieldsEnding(grid)}`;

/** Writes the snapshot with this index or, without one, the final state. `times` are those of the snapshots before it. */
function writeState(
  folder: string,
  { grid, time, fields, particles, surface, tables = {} }: Snapshot,
  times: number[],
  index?: number,
): void {
  const series = (file: (index?: number) => string): string => {
    const entries = times.map((earlier, own) => ({ time: earlier, file: file(own) }));
    return vtkSeries(times.at(-1) === time ? entries : [...entries, { time, file: file(index) }]);
  };
  writeWhole(join(folder, fieldsFile(grid, index)), fieldsContent(grid, time, fields));
  if (dimensionsOf(grid) > 1)
    writeWhole(
      join(folder, "fields.pvd"),
      series((own) => fieldsFile(grid, own)),
    );
  for (const [name, columns] of Object.entries(tables))
    writeWhole(join(folder, `table-${name}${suffixOf(index)}.csv`), csvTable(columns));
  const writeInSeries = (name: string, ending: string, content: Parameters<typeof writeWhole>[1]): void => {
    const file = (own?: number): string => `${name}${suffixOf(own)}.${ending}`;
    writeWhole(join(folder, file(index)), content);
    writeWhole(join(folder, `${name}.pvd`), series(file));
  };
  if (surface) writeInSeries("surface", "vtu", vtkSurface(grid, time, surface));
  if (particles) writeInSeries("particles", "vtp", vtkPoints(time, particles));
}

/**
 * Runs a case and writes its folder. A run that fails or is cancelled still writes its last good state, and says so in
 * the summary. `id` names the default folder; `caseFile`, the file that the case came from, is never replaced.
 */
export async function writeRun(
  input: Case,
  options: FolderOptions,
  id: string,
  caseFile?: string,
): Promise<{ summary: Summary; result: RunResult }> {
  const { out, resume = false, overwrite = false, checkpointEvery, onProgress, signal, ...runtimeOptions } = options;
  if (resume && overwrite)
    throw new SpumeError("invalid-argument", "A run can resume its folder or overwrite it, not both.");
  if (out !== undefined && !resume && !overwrite)
    refuseUsedFolder(out, "Choose another folder, or add --resume or --overwrite.");
  const earlier = resume ? (out ?? latestFolder(id, CHECKPOINT)) : undefined;
  const simulation = await LiveSimulation.create(input, {
    ...runtimeOptions,
    resume: earlier === undefined ? undefined : readCheckpoint(earlier),
  });
  try {
    const { config, runtime } = simulation;
    snapshotTimes(config);
    const folder = earlier ?? out ?? claimFolder(id);
    const write = (name: string, content: Parameters<typeof writeWhole>[1]): void =>
      writeWhole(join(folder, name), content);
    prepareFolder(folder, overwrite, caseFile);
    const caseText = writeResolvedCase(folder, plainCase(simulation.resolved), caseFile);

    const start = performance.now(),
      threads = runtime.threads;
    const stop = await drive(simulation, {
      onProgress,
      signal,
      checkpointSeconds: checkpointEvery,
      onSnapshot: (snapshot) => writeState(folder, snapshot, simulation.snapshots, simulation.snapshots.length),
      onCheckpoint: () => write(CHECKPOINT, simulation.checkpointPieces()),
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
      snapshots: simulation.snapshots.map((time, index) => ({ time, file: fieldsFile(result.grid, index) })),
      kernels: runtime.variant,
      threads,
      seconds,
      memoryBytes: runtime.bytes,
      folder,
    };
    writeState(folder, result, simulation.snapshots);
    if (Object.keys(result.boundaries).length > 0) write("boundaries.csv", csvSides(result.boundaries));
    if (result.exact) write("exact.csv", csvProfiles(result.grid, result.exact));
    write("history.csv", csvTable(result.history));
    write(
      "report.html",
      reportHtml({
        title,
        description: config.description,
        method,
        caseText,
        quantities: simulation.quantities,
        charts: simulation.charts(),
        result,
        failure: stop?.message,
      }),
    );
    write("summary.json", `${JSON.stringify(summary, undefined, 2)}\n`);
    return { summary, result };
  } finally {
    simulation.dispose();
  }
}
