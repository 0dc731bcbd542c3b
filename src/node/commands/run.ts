import { join } from "node:path";
import type { Command } from "commander";
import { describeCells } from "../../mesh/grid.js";
import type { Ranks } from "../../runtime/ranks.js";
import { brief, formatBytes } from "../../runtime/words.js";
import { withRanks } from "../mpi.js";
import { type Summary, writeRun } from "../run-folder.js";
import {
  type CaseFlags,
  EXIT_FAILED,
  EXIT_INTERRUPTED,
  alignedRows,
  notNegative,
  printable,
  withCaseFlags,
  workOnCase,
} from "./terminal.js";

interface Flags extends CaseFlags {
  resume?: boolean;
  checkpointEvery?: number;
  mpi?: boolean;
}

function describe(summary: Summary): string {
  const {
    title,
    method,
    cells,
    time,
    steps,
    seconds,
    kernels,
    threads,
    ranks,
    memoryBytes,
    diagnostics,
    errors,
    folder,
  } = summary;
  const rows = Object.entries(diagnostics).map(([name, value]) => [name, brief(value)]);
  if (errors?.density !== undefined)
    rows.push(["density error", `${brief(100 * errors.density, 3)} % of the exact solution (L2)`]);
  return [
    printable(title),
    `  ${method}${cells.length > 0 ? ` on ${describeCells({ cells })}` : ""}, to t = ${brief(time)} in ${steps} steps`,
    `  ${brief(seconds, 2)} s with ${kernels === "simd" ? "SIMD" : kernels} kernels on ${threads} thread${threads > 1 ? "s" : ""}, ${formatBytes(memoryBytes)}${ranks > 1 ? `, on each of ${ranks} ranks` : ""}`,
    alignedRows(rows, "  "),
    `Report: ${join(folder, "report.html")}`,
  ].join("\n");
}

async function runCase(source: string, flags: Flags, ranks?: Ranks): Promise<void> {
  const { out, overwrite, resume, checkpointEvery, kernels, threads = ranks && 1 } = flags;
  const { summary } = await workOnCase(source, flags, ({ id, input, deck }, signal, show) =>
    writeRun(
      input,
      {
        out,
        overwrite,
        resume: resume || deck?.isRestart,
        checkpointEvery,
        threads,
        kernels,
        ranks,
        signal,
        onProgress: ({ fraction, time, steps }) =>
          !ranks?.own && show(fraction, `t = ${brief(time, 4)}, step ${steps}`),
      },
      id,
      source,
    ),
  );
  if (ranks?.own) return;
  for (const warning of summary.warnings) console.error(`warning: ${warning}`);
  if (flags.json) console.log(JSON.stringify(summary, undefined, 2));
  else if (summary.status === "done") console.log(describe(summary));
  if (summary.status === "done") return;
  const cancelled = summary.status === "cancelled";
  const advice = cancelled
    ? `Its checkpoint is in ${summary.folder}; add --resume to go on.`
    : `Its last good state is in ${summary.folder}.`;
  console.error(`spume: ${summary.message} ${advice}`);
  process.exitCode = cancelled ? EXIT_INTERRUPTED : EXIT_FAILED;
}

export function addRunCommand(program: Command): void {
  withCaseFlags(program.command("run").description("run a case and write its results and a report"))
    .option("--resume", "go on from the checkpoint in the folder")
    .option("--checkpoint-every <seconds>", "wall-clock time between checkpoints (default: 60)", notNegative)
    .option("--mpi", "share the mesh among the processes that mpirun starts, each on one thread by default")
    .action((source: string, flags: Flags) =>
      flags.mpi ? withRanks((ranks) => runCase(source, flags, ranks)) : runCase(source, flags),
    );
}
