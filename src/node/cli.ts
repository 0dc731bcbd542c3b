#!/usr/bin/env node
import "./library.js";
import { Command, CommanderError } from "commander";
import { VERSION } from "../generated/version.js";
import { SpumeError } from "../runtime/errors.js";
import { addCaseCommands } from "./commands/cases.js";
import { addCompareCommand } from "./commands/compare.js";
import { addInvertCommand } from "./commands/invert.js";
import { addMomentsCommand } from "./commands/moments.js";
import { addRunCommand } from "./commands/run.js";
import { addServeCommand } from "./commands/serve.js";
import { addSweepCommand } from "./commands/sweep.js";
import { EXIT_BAD_INPUT, EXIT_FAILED, EXIT_INTERRUPTED, printable } from "./commands/terminal.js";

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`spume: Cannot write to standard output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? process.exitCode : EXIT_FAILED);
});

const program = new Command("spume")
  .description("Sprays, dust and other particle-laden flows")
  .version(VERSION)
  .exitOverride();
for (const add of [
  addRunCommand,
  addCompareCommand,
  addSweepCommand,
  addCaseCommands,
  addInvertCommand,
  addMomentsCommand,
  addServeCommand,
])
  add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else if (error instanceof SpumeError) {
    console.error(`spume: ${printable(error.message)}`);
    process.exitCode =
      error.code === "cancelled" ? EXIT_INTERRUPTED : error.code === "run-failed" ? EXIT_FAILED : EXIT_BAD_INPUT;
  } else {
    throw error;
  }
}
