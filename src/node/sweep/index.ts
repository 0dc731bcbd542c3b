// Many runs of one case, in a folder that several processes may share and that a crash does not spoil.
import { createHash } from "node:crypto";
import { join } from "node:path";
import type { CaseInput } from "../../case/overrides.js";
import { badArgument, checkKeys, oneOf, wholeNumber } from "../../moments/arguments.js";
import { csvRow } from "../../output/csv.js";
import { sweepHtml } from "../../output/sweep-report.js";
import { type Cells, meanCells, orderCells, runCells } from "../../output/sweep-tables.js";
import { plainCase, resolveCase } from "../../run/resolve.js";
import { type SweepRow, failure } from "../../run/sweep/outcome.js";
import { type Changes, type SweepPlan, keyOf, runsOf, withChanges } from "../../run/sweep/plan.js";
import { type SweepTables, tablesOf } from "../../run/sweep/tables.js";
import type { Case, RunOptions } from "../../run/types.js";
import { SpumeError } from "../../runtime/errors.js";
import type { CaseSource } from "../case-file.js";
import { writeWhole } from "../files.js";
import { RUNS, prepareFolder, writeResolvedCase } from "../folders.js";
import { ADVICE, Journal, type Subject } from "./journal.js";
import { Runner, workerScript } from "./runner.js";
import { type Shard, checkedShard, ownCores } from "./shard.js";

const OPTIONS = "vary table seeds out overwrite workers shard threads kernels memoryLimit onProgress signal".split(" ");
/** If none of this many runs is a valid case, the slip is in the plan. */
const TRIED_RUNS = 300;

export interface SweepOptions extends SweepPlan, Pick<RunOptions, "kernels" | "memoryLimit" | "signal"> {
  /** The folder. By default one under `runs` that is named after the plan, so that the same call goes on with it. */
  out?: string;
  /** Drops the runs that the folder holds. */
  overwrite?: boolean;
  /** The runs at a time; by default as many as keep the cores busy. */
  workers?: number;
  /** The threads of each run; 1 by default. */
  threads?: number;
  /** Does only a part of the runs. Other processes may do the other parts in the same folder. */
  shard?: Shard;
  /** Called after each run. The counts are this shard's. */
  onProgress?: (progress: { done: number; total: number; row: SweepRow }) => void;
}

export interface SweepResult extends SweepTables {
  title: string;
  folder: string;
  /** How many runs this call has made. */
  ran: number;
}

export type SweepSource = Pick<CaseSource, "id" | "input"> &
  Partial<Pick<CaseSource, "changed" | "files">> & { file?: string };

function refuseHopelessPlan(runs: Changes[], caseOf: (changes: Changes) => CaseInput): void {
  let first: unknown;
  // The golden ratio spreads the tries over all combinations.
  for (let k = 0; k < Math.min(runs.length, TRIED_RUNS); k++) {
    try {
      return void resolveCase(
        caseOf(runs[runs.length > TRIED_RUNS ? Math.floor(((k * 0.6180339887) % 1) * runs.length) : k]!),
      );
    } catch (error) {
      first ??= error;
    }
  }
  throw first instanceof SpumeError
    ? new SpumeError(first.code, `No run of the sweep is a valid case. In the first, ${first.message}`)
    : first;
}

function isCloneable(input: Case): boolean {
  try {
    return Boolean(structuredClone(input));
  } catch {
    return false;
  }
}

function writeTables({ folder, title, rows, means, orders }: SweepResult, subject: Subject, caseFile?: string): void {
  const tables = { rows, means, orders },
    writeCsv = (name: string, cells: Cells): void =>
      writeWhole(join(folder, name), [cells.header, ...cells.rows].map(csvRow).join(""));
  writeCsv("sweep.csv", runCells(tables));
  if (means.length > 0) writeCsv("means.csv", meanCells(tables));
  if (orders.length > 0) writeCsv("orders.csv", orderCells(tables));
  writeWhole(join(folder, "report.html"), sweepHtml(title, writeResolvedCase(folder, subject.case, caseFile), tables));
  writeWhole(join(folder, "sweep.json"), `${JSON.stringify({ format: 1, title, ...tables }, undefined, 1)}\n`);
}

export async function writeSweep(
  { id, input, file, changed, files }: SweepSource,
  options: SweepOptions,
): Promise<SweepResult> {
  checkKeys("The options", options, OPTIONS);
  const { out, overwrite = false, threads = 1, kernels, memoryLimit, onProgress, signal } = options,
    workers = wholeNumber(
      "workers",
      options.workers ?? Math.max(1, Math.floor(ownCores() / wholeNumber("threads", threads, 1, 256))),
      1,
      1024,
    ),
    shard = checkedShard(options.shard),
    resolved = resolveCase(input),
    runs = runsOf(options, resolved.config.seed),
    keys = runs.map((run) => keyOf(run)),
    caseOf = changed ?? ((changes: Changes): CaseInput => withChanges(input, changes));
  if (kernels !== undefined) oneOf("kernels", kernels, ["simd", "scalar"]);
  if (overwrite && shard.count > 1)
    throw badArgument("Shards cannot overwrite the folder that they share. Empty it before they start.");
  refuseHopelessPlan(runs, caseOf);

  const subject = { case: plainCase(resolved), files: files?.(runs) ?? {} },
    folder = out ?? join(RUNS, `${id}-sweep-${createHash("sha256").update(keys.join()).digest("hex").slice(0, 6)}`),
    journal = new Journal(folder, subject, shard);
  if (overwrite) prepareFolder(folder, true, file);
  const earlier = journal.read(),
    planned = new Set(keys),
    stranger = [...earlier].find(([key]) => !planned.has(key))?.[1];
  if (stranger)
    throw new SpumeError(
      "file",
      `${folder} holds a run that is not in this sweep, ${JSON.stringify(stranger.parameters)}. ${ADVICE}`,
    );
  journal.open(overwrite);

  const own = runs.filter((_, place) => place % shard.count === shard.index),
    waiting = own.filter((run) => !earlier.has(keyOf(run))),
    script = isCloneable(input) ? workerScript() : undefined,
    fault = new AbortController(),
    stopped = AbortSignal.any([fault.signal, ...(signal ? [signal] : [])]);
  let next = 0,
    ran = 0;
  const work = async (): Promise<void> => {
    const runner = new Runner(script, { threads, kernels, memoryLimit }, stopped);
    try {
      while (next < waiting.length && !stopped.aborted) {
        const parameters = waiting[next++]!,
          row = { parameters, ...(await (async () => runner.run(caseOf(parameters)))().catch(failure)) };
        if (stopped.aborted && row.status !== "done") return;
        journal.add(row);
        ran++;
        onProgress?.({ done: own.length - waiting.length + ran, total: own.length, row });
      }
    } catch (error) {
      fault.abort(error);
    } finally {
      await runner.stop();
    }
  };
  await Promise.all(Array.from({ length: script ? workers : 1 }, work));
  fault.signal.throwIfAborted();

  const merged = (found: Map<string, SweepRow>): SweepResult => {
    const rows = runs.map((parameters, place): SweepRow => ({
        status: "missing",
        diagnostics: {},
        ...found.get(keys[place]!),
        parameters,
      })),
      result = { title: resolved.config.title ?? id, folder, ran, ...tablesOf(rows) };
    writeTables(result, subject, file);
    return result;
  };
  let found = journal.read(),
    result = merged(found);
  // The last shard may have ended meanwhile, and had its whole tables replaced by these.
  if (found.size < runs.length && (found = journal.read()).size === runs.length) result = merged(found);
  if (ran < waiting.length)
    throw new SpumeError(
      "cancelled",
      `The sweep was cancelled with ${waiting.length - ran} runs to go. The others are in ${folder}; start it again to go on.`,
    );
  return result;
}
