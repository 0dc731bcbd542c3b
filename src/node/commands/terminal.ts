// What the commands share: options, the progress bar, Ctrl-C and plain tables.
import { SingleBar } from "cli-progress";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Variant } from "../../runtime/wasm.js";
import { type CaseSource, openCase, parseAssignment } from "../case-file.js";

export const EXIT_FAILED = 1,
  EXIT_BAD_INPUT = 2,
  EXIT_INTERRUPTED = 130;

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a positive whole number.");
  return Number(text);
}

export function anyNumber(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("Expected a number.");
  return Number(text);
}

export function notNegative(text: string): number {
  if (anyNumber(text) < 0) throw new InvalidArgumentError("Expected a number that is not negative.");
  return Number(text);
}

export const repeated = (one: string, all: string[] = []): string[] => [...all, one];

export function decimalOption(): Option {
  return new Option("--decimal <mark>", "the decimal mark, where the table leaves it open").choices([".", ","]);
}

export interface CaseFlags {
  set?: string[];
  full?: boolean;
  out?: string;
  overwrite?: boolean;
  threads?: number;
  kernels?: Variant;
  json?: boolean;
}

/** The argument and options of every command that runs a case. */
export function withCaseFlags(
  command: Command,
  threads = "the most threads to use (default: one a core, up to 8)",
): Command {
  return command
    .argument("<case>", "a YAML or JSON file, or the id of a bundled case")
    .option("--set <path=value>", "change one key of the case; may be repeated", repeated)
    .option("--full", "apply the case's `full` block")
    .option("--out <folder>", "where the results go (default: a new folder under runs/)")
    .option("--overwrite", "replace the results in that folder")
    .option("--threads <count>", threads, positiveInteger)
    .addOption(new Option("--kernels <variant>", "which build of the kernels").choices(["simd", "scalar"]))
    .option("--json", "print the summary as JSON");
}

/** Opens the case, and runs `work` with a progress bar and a signal that Ctrl-C aborts. A second Ctrl-C ends the process. */
export async function workOnCase<T>(
  source: string,
  flags: CaseFlags,
  work: (opened: CaseSource, signal: AbortSignal, show: (fraction: number, note: string) => void) => Promise<T>,
): Promise<T> {
  const opened = openCase(source, flags.full ?? false, (flags.set ?? []).map(parseAssignment));
  printNotes(opened);
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const bar = new SingleBar({
    format: "{bar} {percentage}%  {note}",
    barCompleteChar: "█",
    barIncompleteChar: "░",
    barsize: 30,
    stream: process.stderr,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 10_000,
    gracefulExit: false,
  });
  let started = false;
  const show = (fraction: number, note: string): void => {
    if (!started) bar.start(1, 0, { note: "" });
    started = true;
    bar.update(fraction, { note });
  };
  process.once("SIGINT", abort).once("SIGTERM", abort);
  try {
    return await work(opened, controller.signal, show);
  } catch (error) {
    throw opened.locate(error);
  } finally {
    bar.stop();
    process.off("SIGINT", abort).off("SIGTERM", abort);
  }
}

export function printNotes({ deck }: CaseSource): void {
  for (const note of deck?.notes ?? []) console.error(`note: ${note}`);
}

/** A user's text without the control characters that would steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}

export function alignedRows(rows: readonly (readonly string[])[], indent = ""): string {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, text] of row.slice(0, -1).entries())
      widths[column] = Math.max(widths[column] ?? 0, text.length);
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((text, column) => text.padEnd(widths[column] ?? 0))
          .join("  ")
          .trimEnd(),
    )
    .join("\n");
}
