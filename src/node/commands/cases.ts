// `spume list` and `spume init`.
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { bundledCases, findBundledCase } from "../../case/bundled.js";
import { SpumeError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/words.js";
import { nearestCase } from "../case-file.js";
import { writeWhole } from "../files.js";
import { alignedRows } from "./terminal.js";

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
    .description("copy a bundled case to a file, to edit")
    .argument("<id>", "a bundled case")
    .argument("[file]", "the file to write (default: ID.yaml)")
    .option("--overwrite", "replace the file if it exists")
    .action((id: string, given: string | undefined, flags: { overwrite?: boolean }) => {
      const bundled = findBundledCase(id),
        file = given ?? `${id}.yaml`;
      if (!bundled)
        throw new SpumeError("invalid-argument", `There is no bundled case ${quoted(id)}. ${nearestCase(id)}`);
      if (existsSync(file) && !flags.overwrite)
        throw new SpumeError("file", `${file} already exists. Name another file, or add --overwrite.`);
      writeWhole(file, bundled.text);
      console.log(`Wrote ${file}. Edit it, then: spume run ${file}`);
    });
}
