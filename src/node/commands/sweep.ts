import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { parseCaseText } from "../../case/document.js";
import type { DecimalMark } from "../../case/numerals.js";
import { readRunTable } from "../../case/run-table.js";
import { MAX_TABLE_BYTES } from "../../case/sizes.js";
import { badArgument } from "../../moments/arguments.js";
import {
  type Cells,
  changingNames,
  describeCounts,
  meanCells,
  orderCells,
  runCells,
} from "../../output/sweep-tables.js";
import { topKeysOf } from "../../run/resolve.js";
import type { SweepRange } from "../../run/sweep/plan.js";
import { brief, quoted } from "../../runtime/words.js";
import { readSmallFile } from "../files.js";
import { type SweepResult, writeSweep } from "../sweep/index.js";
import { type Shard, shardOfJob } from "../sweep/shard.js";
import {
  type CaseFlags,
  EXIT_FAILED,
  alignedRows,
  decimalOption,
  positiveInteger,
  printable,
  repeated,
  withCaseFlags,
  workOnCase,
} from "./terminal.js";

const SHOWN_ROWS = 24,
  SHOWN_COLUMNS = 4;

interface Flags extends CaseFlags {
  vary?: string[];
  table?: string;
  decimal?: DecimalMark;
  seeds?: number;
  workers?: number;
  shard?: Shard;
}

function variationsOf(texts: string[] = []): Record<string, unknown[] | SweepRange> {
  const entries = texts.map((text): [string, unknown[] | SweepRange] => {
    const [, path, values] = /^\s*([^=]+?)\s*=\s*(\S.*)$/s.exec(text) ?? [];
    if (!path || !values) throw badArgument(`--vary expects path=a,b,c or path=from:to:count, not ${quoted(text)}.`);
    if (!/^[-+\d.][^,[{]*:/.test(values))
      return [path, parseCaseText(`[${values}]`, `--vary ${path}`).value as unknown[]];
    const [, from, to, count, log] = /^([^:]+):([^:]+):(\d+)(:log)?\s*$/.exec(values) ?? [];
    if (!count)
      throw badArgument(`--vary ${path}: a range is from:to:count, or from:to:count:log, not ${quoted(values)}.`);
    return [path, { from: Number(from), to: Number(to), count: Number(count), log: log !== undefined }];
  });
  const twice = entries.find(([path], place) => entries.findIndex(([other]) => other === path) < place);
  if (twice) throw badArgument(`${twice[0]} is varied twice.`);
  return Object.fromEntries(entries);
}

function shardOf(text: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (!count) throw new InvalidArgumentError("Expected i/n, such as 3/8.");
  return { index: Number(index), count: Number(count) };
}

function describe(result: SweepResult): string {
  const { title, folder, ran, rows, means } = result,
    names = changingNames(result).slice(0, SHOWN_COLUMNS),
    orders = result.orders
      .filter(({ diagnostic }) => names.includes(diagnostic))
      .sort((a, b) => names.indexOf(a.diagnostic) - names.indexOf(b.diagnostic)),
    reasons = [...new Set(rows.flatMap(({ reason }) => reason ?? []))].slice(0, SHOWN_COLUMNS),
    runs = runCells(result, names);
  const aligned = ({ header, rows: cells }: Cells): string =>
    alignedRows(
      [header, ...cells.slice(0, SHOWN_ROWS), ...(cells.length > SHOWN_ROWS ? [["..."]] : [])].map((row) =>
        row
          .slice(0, header.length)
          .map((cell) => (typeof cell === "number" ? brief(cell, Number.isInteger(cell) ? 10 : 4) : (cell ?? ""))),
      ),
      "  ",
    );
  return [
    title,
    aligned(means.length > 0 ? meanCells(result, names.slice(0, 3)) : { ...runs, header: runs.header.slice(0, -1) }),
    ...(orders.length > 0 ? ["Observed orders", aligned(orderCells({ orders }))] : []),
    `${describeCounts(result)}${ran < rows.length ? ` (${ran} run here and now)` : ""}`,
    ...reasons.map((reason) => `  ${reason}`),
    `Table: ${join(folder, "sweep.csv")}`,
    `Report: ${join(folder, "report.html")}`,
  ].join("\n");
}

export function addSweepCommand(program: Command): void {
  withCaseFlags(
    program.command("sweep").description("run a case many times, and make one table of the results"),
    "the threads of each run (default: 1)",
  )
    .option(
      "--vary <path=values>",
      "a,b,c or from:to:count or from:to:count:log; several give all combinations",
      repeated,
    )
    .option("--table <file>", "one run a row, under a header of paths")
    .addOption(decimalOption())
    .option("--seeds <count>", "repeat each run with this many seeds", positiveInteger)
    .option("--workers <count>", "the runs at a time (default: one a core)", positiveInteger)
    .option("--shard <i/n>", "do every n-th run (default: from a Slurm array or the MPI rank)", shardOf)
    .action(async (source: string, flags: Flags) => {
      const { out, overwrite, seeds, workers, threads, kernels, shard = shardOfJob() } = flags,
        vary = variationsOf(flags.vary);
      const result = await workOnCase(source, flags, (opened, signal, show) => {
        const file = flags.table,
          table =
            file === undefined
              ? undefined
              : readRunTable(readSmallFile(file, MAX_TABLE_BYTES), file, topKeysOf(opened.input), flags.decimal);
        const onProgress = ({ done, total }: { done: number; total: number }): void =>
          show(done / total, `${done} of ${total} runs`);
        return writeSweep(
          { ...opened, file: source },
          { vary, table, seeds, out, overwrite, workers, threads, kernels, shard, signal, onProgress },
        );
      });
      console.log(flags.json ? JSON.stringify({ format: 1, ...result }, undefined, 2) : printable(describe(result)));
      // Under mpirun, a status other than 0 would end the shards that are still at work.
      const isSafe = shard.count === 1 || result.rows.every(({ status }) => status !== "missing");
      if (isSafe && result.rows.some(({ status }) => status === "failed")) process.exitCode = EXIT_FAILED;
    });
}
