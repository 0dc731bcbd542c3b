// `spume list` and `spume init`.
import { existsSync } from "node:fs";
import { parse } from "node:path";
import type { Command } from "commander";
import { bundledCases, findBundledCase } from "../../case/bundled.js";
import { SpumeError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/words.js";
import { nearestCase, openCase } from "../case-file.js";
import { writeWhole } from "../files.js";
import { caseText } from "../folders.js";
import { alignedRows, printNotes } from "./terminal.js";

/** A bundled case as it is written, or the case that a deck stands for. */
function textToEdit(source: string): { name: string; text: string } {
  const bundled = findBundledCase(source);
  if (bundled) return { name: source, text: bundled.text };
  if (!existsSync(source)) {
    const problem = /[./\\]/.test(source)
      ? `There is no file ${quoted(source)}.`
      : `There is no bundled case ${quoted(source)}. ${nearestCase(source)}`;
    throw new SpumeError("invalid-argument", problem);
  }
  const opened = openCase(source, false, []);
  if (!opened.deck) throw new SpumeError("invalid-argument", `${source} is a case already, not an MFIX deck.`);
  printNotes(opened);
  return { name: parse(source).name, text: caseText(opened.input) };
}

export function addCaseCommands(program: Command): void {
  program
    .command("list")
    .description("list the bundled cases")
    .option("--json", "print the list as JSON")
    .action((flags: { json?: boolean }) => {
      const rows = bundledCases.map(({ id, solver, title }) => ({ id, solver, title }));
      console.log(flags.json ? JSON.stringify(rows, undefined, 2) : alignedRows(rows.map((row) => Object.values(row))));
    });

  program
    .command("init")
    .description("copy a bundled case to a file, to edit, or turn an MFIX deck into one")
    .argument("<id>", "a bundled case, or an MFIX deck")
    .argument("[file]", "the file to write (default: ID.yaml)")
    .option("--overwrite", "replace the file if it exists")
    .action((id: string, given: string | undefined, flags: { overwrite?: boolean }) => {
      const { name, text } = textToEdit(id),
        file = given ?? `${name}.yaml`;
      if (existsSync(file) && !flags.overwrite)
        throw new SpumeError("file", `${file} already exists. Name another file, or add --overwrite.`);
      writeWhole(file, text);
      console.log(`Wrote ${file}. Edit it, then: spume run ${file}`);
    });
}
