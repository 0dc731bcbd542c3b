import { join } from "node:path";
import type { Command } from "commander";
import { parseCaseText } from "../../case/document.js";
import { comparisonHeader, comparisonHtml, comparisonMethod, comparisonRows } from "../../output/comparison-report.js";
import { csvRow } from "../../output/csv.js";
import { type MethodChoice, compare } from "../../run/compare.js";
import { plainCase, resolveCase } from "../../run/resolve.js";
import { SpumeError } from "../../runtime/errors.js";
import { writeWhole } from "../files.js";
import { claimFolder, prepareFolder, refuseUsedFolder, writeResolvedCase } from "../folders.js";
import { type CaseFlags, EXIT_FAILED, alignedRows, printable, withCaseFlags, workOnCase } from "./terminal.js";

interface Flags extends CaseFlags {
  methods?: string;
  reference?: string;
}

/** Names and blocks with commas between them. They are checked here, so that a slip is not blamed on the case file. */
function choicesOf(flag: string, text: string | undefined, input: Record<string, unknown>): MethodChoice[] | undefined {
  if (text === undefined) return undefined;
  const choices = parseCaseText(`[${text}]`, flag).value as MethodChoice[];
  try {
    for (const method of choices)
      if (method !== (resolveCase(input).config.method as { name: string } | undefined)?.name)
        resolveCase({ ...input, method });
  } catch (error) {
    throw error instanceof SpumeError ? new SpumeError("invalid-argument", `${flag}: ${error.message}`) : error;
  }
  return choices;
}

export function addCompareCommand(program: Command): void {
  withCaseFlags(
    program.command("compare").description("run a case with each method, and show error and cost side by side"),
  )
    .option("--methods <list>", 'the methods, such as "two-node,chyqmom,{name: hyqmom, n: 6}" (default: all)')
    .option("--reference <method>", "the method to trust (default: the exact solution, else the solver's)")
    .action(async (source: string, flags: Flags) => {
      const { out, overwrite = false, threads, kernels } = flags;
      const { comparison, summary } = await workOnCase(source, flags, async ({ id, input }, signal, show) => {
        const methods = choicesOf("--methods", flags.methods, input),
          reference = choicesOf("--reference", flags.reference, input)?.[0];
        if (out !== undefined && !overwrite) refuseUsedFolder(out, "Choose another folder, or add --overwrite.");
        if (out !== undefined) prepareFolder(out, false);
        const comparison = await compare(input, {
          methods,
          reference,
          threads,
          kernels,
          signal,
          onProgress: ({ fraction, method }) => show(fraction, method),
        });

        const folder = out ?? claimFolder(`${id}-compare`),
          resolved = resolveCase(input),
          title = resolved.config.title ?? id;
        const rows = comparison.methods.map(({ fields, charts, ...outcome }) => outcome),
          names = comparison.shown.errors;
        const summary = {
          format: 1,
          title,
          time: comparison.time,
          cells: comparison.grid.cells,
          reference: comparison.reference?.method,
          box: comparison.box,
          methods: rows,
          folder,
        };
        const lines = rows.map(({ method, status, errors, steps, seconds, memoryBytes, reason }) =>
          csvRow([method, status, ...names.map((name) => errors?.[name]), steps, seconds, memoryBytes, reason]),
        );
        prepareFolder(folder, overwrite, source);
        writeWhole(
          join(folder, "report.html"),
          comparisonHtml(title, writeResolvedCase(folder, plainCase(resolved), source), comparison),
        );
        writeWhole(join(folder, "comparison.csv"), [
          `method,status,${names.map((name) => `${name}_error`).join(",")},steps,seconds,memory_bytes,note\n`,
          ...lines,
        ]);
        writeWhole(join(folder, "summary.json"), `${JSON.stringify(summary, undefined, 2)}\n`);
        return { comparison, summary };
      });
      const text = [
        summary.title,
        alignedRows([comparisonHeader(comparison), ...comparisonRows(comparison)], "  "),
        comparisonMethod(comparison),
        `Report: ${join(summary.folder, "report.html")}`,
      ];
      console.log(flags.json ? JSON.stringify(summary, undefined, 2) : printable(text.join("\n")));
      if (comparison.methods.some(({ status }) => status === "failed")) process.exitCode = EXIT_FAILED;
    });
}
