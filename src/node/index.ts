// The public surface of `spume/node`: cases from files, and results to files.
import "./library.js";
import type { Case, RunResult } from "../run/types.js";
import { SpumeError } from "../runtime/errors.js";
import { openCase } from "./case-file.js";
import { type FolderOptions, writeRun } from "./run-folder.js";
import { type SweepOptions, type SweepResult, writeSweep } from "./sweep/index.js";

export type { SweepRow } from "../run/sweep/outcome.js";
export type { FolderOptions, SweepOptions, SweepResult };

export interface LoadOptions {
  /** Applies the case's `full` block. */
  full?: boolean;
  /** Values by path, as `--set` gives them: `{ "mesh.cells": [400] }`. */
  set?: Record<string, unknown>;
}

/** Reads and checks a YAML or JSON file, an MFIX deck, or a bundled case by its id. */
export function loadCase(source: string, { full = false, set = {} }: LoadOptions = {}): Case {
  return openCase(source, full, Object.entries(set)).input;
}

/** Runs a case and writes the folder that `spume run` writes. A run that stops early throws after writing it. */
export async function runToFolder(input: Case, options: FolderOptions = {}): Promise<RunResult & { folder: string }> {
  const { summary, result } = await writeRun(input, options, "run");
  if (summary.status !== "done")
    throw new SpumeError(summary.status === "failed" ? "run-failed" : "cancelled", summary.message!);
  return { ...result, folder: summary.folder };
}

/** Runs a case many times, and writes the folder that `spume sweep` writes. It does only the runs that the folder lacks. */
export function sweep(input: Case, options: SweepOptions): Promise<SweepResult> {
  return writeSweep({ id: "run", input }, options);
}

export { type SizeTableOptions, loadSizeTable } from "./size-table.js";
