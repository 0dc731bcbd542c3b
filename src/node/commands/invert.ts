import { once } from "node:events";
import { createReadStream, existsSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { DecimalMark } from "../../case/numerals.js";
import { type Row, TableReader } from "../../case/table.js";
import { type Support, badArgument, oneOf } from "../../moments/arguments.js";
import { CORRECTIONS, type CorrectOptions } from "../../moments/correct.js";
import { METHOD_NAMES } from "../../moments/invert.js";
import { UNIVARIATE_METHODS } from "../../moments/methods.js";
import { reconstruct } from "../../moments/reconstruct.js";
import type { Nodes } from "../../moments/recurrence.js";
import { sheet } from "../../output/axes.js";
import { inversionPlot } from "../../output/inversion-plot.js";
import { page, plots } from "../../output/page.js";
import { SpumeError } from "../../runtime/errors.js";
import { fileError, writeWhole } from "../files.js";
import { EXTRAS } from "./invert-extras.js";
import { type Outcome, RowInverter, type RowSettings, momentColumn } from "./invert-rows.js";
import { EXIT_FAILED, anyNumber, decimalOption, positiveInteger, printable } from "./terminal.js";

const PLOTTED_ROWS = 12;
const NAMED_ROWS = 100;
/** A live stream that pauses for this long has its layout fixed by the lines so far. */
const QUIET_MILLISECONDS = 250;

interface Flags {
  method: string;
  support?: Support[];
  nodes?: number[];
  order?: number[];
  dimensions?: number;
  variant?: string;
  limiter?: number[];
  tolerance?: number;
  fixed?: number;
  exponent?: number;
  correct?: CorrectOptions["method"];
  hold?: number[];
  with?: string;
  secondary: number;
  plot?: string;
  overwrite?: boolean;
  decimal?: DecimalMark;
  json?: boolean;
}

const numberList = (text: string): number[] =>
  text
    .replace(/^\[|\]$/g, "")
    .split(/[,:]/)
    .map(anyNumber);

function supportList(text: string, earlier: Support[] = []): Support[] {
  const word = text.toLowerCase();
  if (word === "real" || word === "positive") return [...earlier, word];
  if (!/\d.*[,:].*\d/.test(text) || numberList(text).length !== 2)
    throw new InvalidArgumentError("Expected real, positive, or an interval such as 0,1.");
  return [...earlier, numberList(text) as [number, number]];
}

function settingsOf(flags: Flags): RowSettings {
  const { support, nodes, order, dimensions, variant, limiter, tolerance, fixed, exponent, hold } = flags;
  const method = oneOf("--method", flags.method.toLowerCase(), METHOD_NAMES),
    single = method in UNIVARIATE_METHODS;
  if (single && (nodes?.[1] !== undefined || support?.[1] !== undefined))
    throw badArgument(`${method} is for one variable, so it takes one count of nodes and one support.`);
  if (hold && !flags.correct) throw badArgument("--hold goes with --correct nearest.");
  const options = {
    method,
    support: single ? support?.[0] : support,
    nodes: single ? nodes?.[0] : nodes,
    order,
    dimensions,
    variant,
    limiter,
    tolerance,
    fixed,
    exponent,
  };
  const extras = (flags.with?.split(",") ?? []).map(
    (name) => EXTRAS[oneOf("--with", name.trim(), Object.keys(EXTRAS))]!,
  );
  const correction = flags.correct && { method: flags.correct, hold };
  return {
    options: options as RowSettings["options"],
    json: flags.json ?? false,
    extras,
    secondary: flags.secondary,
    correction,
  };
}

/** The rows of a file or of standard input, as they come. */
async function* rowsOf(file: string, table: TableReader): AsyncGenerator<Row[]> {
  const pieces = (file === "-" ? process.stdin : createReadStream(file))[
    Symbol.asyncIterator
  ]() as AsyncIterator<Uint8Array>;
  try {
    for (;;) {
      const next = pieces.next();
      if (file === "-" && table.width === 0) {
        const quiet = new Promise((resolve) => setTimeout(resolve, QUIET_MILLISECONDS, "quiet").unref());
        if ((await Promise.race([next, quiet])) === "quiet") yield table.settle();
      }
      const piece = await next;
      yield piece.done ? table.push(new Uint8Array(), true) : table.push(piece.value);
      if (piece.done) return;
    }
  } catch (error) {
    throw fileError("read", table.name, error);
  } finally {
    await pieces.return?.();
  }
}

function writePlot(path: string, name: string, inverter: RowInverter, outcomes: Outcome[]): void {
  const options = inverter.univariate!;
  const drawings = outcomes.map(({ line, moments, result }) =>
    inversionPlot(
      `line ${line}: ${result.status}`,
      result as Nodes,
      result.sigma ? reconstruct(moments, options) : undefined,
    ),
  );
  if (drawings.length === 0) throw new SpumeError("run-failed", "No row has nodes to plot.");
  writeWhole(
    path,
    /\.svg$/i.test(path) ? sheet(drawings, 3).text : page(`${name}: ${options.method}`, plots(drawings)),
  );
}

async function invertFile(file: string, flags: Flags): Promise<void> {
  const settings = settingsOf(flags),
    { plot } = flags,
    name = file === "-" ? "standard input" : file;
  if (plot && !/\.(svg|html?)$/i.test(plot)) throw badArgument("--plot writes a .svg or a .html file.");
  if (plot && !(settings.options.method! in UNIVARIATE_METHODS))
    throw badArgument("--plot is for moments of one variable.");
  if (plot && existsSync(plot) && !flags.overwrite)
    throw new SpumeError("file", `${plot} already exists. Name another file, or add --overwrite.`);
  const table = new TableReader(name, {
    decimal: flags.decimal,
    isKnownColumn: (column) => momentColumn(column) !== undefined,
  });
  const plotted: Outcome[] = [];
  let inverter: RowInverter | undefined;
  let total = 0,
    failed = 0;

  for await (const rows of rowsOf(file, table)) {
    if (rows.length === 0) continue;
    inverter ??= new RowInverter(table, settings);
    const outcomes = inverter.invert(rows),
      lines = outcomes.map((outcome) => inverter!.format(outcome));
    const text = settings.json
      ? (total === 0 ? "[\n" : ",\n") + lines.join(",\n")
      : `${total === 0 ? inverter.header() : ""}${lines.join("\n")}\n`;
    total += rows.length;
    for (const outcome of outcomes) {
      if (outcome.problem && ++failed <= NAMED_ROWS)
        console.error(printable(`${name}:${outcome.line}: ${outcome.problem}`));
      if (plot && plotted.length < PLOTTED_ROWS && outcome.result.weights.length > 0) plotted.push(outcome);
    }
    if (!process.stdout.write(text)) await once(process.stdout, "drain");
  }
  if (settings.json) process.stdout.write("\n]\n");
  if (plot) writePlot(plot, name, inverter!, plotted);
  if (failed === 0) return;
  console.error(
    `spume: ${failed} of ${total} rows failed${failed > NAMED_ROWS ? `; the first ${NAMED_ROWS} are named above, and all have their status` : ""}.`,
  );
  process.exitCode = EXIT_FAILED;
}

export function addInvertCommand(program: Command): void {
  program
    .command("invert")
    .description("invert each row of a table of moments")
    .argument("<file>", "a table with the moments m0, m1 ... of one set in each row; - is standard input")
    .option("--method <name>", METHOD_NAMES.join(", "), "qmom")
    .option("--support <support>", "real, positive, or an interval a,b; once for each variable", supportList)
    .option("--nodes <count>", "the number of nodes; for cqmom one for each variable, such as 2,2", numberList)
    .option("--order <variables>", "the order of conditioning, such as 1,0", numberList)
    .option(
      "--dimensions <count>",
      "velocity components of a kinetic closure (default: what fits the columns)",
      positiveInteger,
    )
    .option("--variant <name>", "summed for thirteen-moment, eigenvectors for third-order")
    .option("--limiter <speeds>", "of gaussian-eqmom and multi-gaussian, such as 3,4 (default: none)", numberList)
    .option("--tolerance <share>", "the relative change of the moments that counts as none (default: 1e-10)", anyNumber)
    .option("--fixed <abscissa>", "the given node of radau", anyNumber)
    .option("--exponent <power>", "of the continuation in gqmom-gaussian", anyNumber)
    .addOption(new Option("--correct <method>", "make unrealizable rows realizable first").choices(CORRECTIONS))
    .option("--hold <orders>", "the moments that --correct nearest keeps, such as 0,3", numberList)
    .option("--with <extras>", `further columns: ${Object.keys(EXTRAS).join(", ")}`)
    .option("--secondary <count>", "nodes for each kernel in --with secondary", positiveInteger, 4)
    .option("--plot <file>", `draw the nodes and density of the first ${PLOTTED_ROWS} rows, as .svg or .html`)
    .option("--overwrite", "replace that file if it exists")
    .addOption(decimalOption())
    .option("--json", "print an array of results instead of CSV")
    .action(invertFile);
}
