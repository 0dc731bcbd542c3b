import { type Command, Option } from "commander";
import { MAX_CASE_BYTES, parseCaseText } from "../../case/document.js";
import { decodeText } from "../../case/text.js";
import { badArgument } from "../../moments/arguments.js";
import { type Distribution, type MomentsOptions, momentsOf } from "../../moments/distributions.js";
import { TABLE_BASES, TABLE_FORMS, TABLE_SPREADS } from "../../moments/size-table.js";
import { statistics } from "../../moments/statistics.js";
import { csvRow } from "../../output/csv.js";
import { readSmallFile } from "../files.js";
import { type SizeTableOptions, loadSizeTable } from "../size-table.js";
import { anyNumber, decimalOption, positiveInteger } from "./terminal.js";

interface Flags extends MomentsOptions, Partial<SizeTableOptions> {
  count: number;
  json?: boolean;
}

function distributionOf(source: string, { basis, form, within, unit, decimal }: Flags): Distribution {
  const inline = source.trimStart().startsWith("{");
  if (inline || /\.(ya?ml|json)$/i.test(source)) {
    if ([basis, form, within, unit].some((flag) => flag !== undefined))
      throw badArgument(
        "--basis, --form, --within and --unit describe a table. A named distribution has its own keys.",
      );
    return parseCaseText(
      inline ? source : decodeText(readSmallFile(source, MAX_CASE_BYTES)),
      inline ? "the distribution" : source,
    ).value as Distribution;
  }
  if (!basis)
    throw badArgument(
      `Say what the table's values measure with --basis: ${TABLE_BASES.join(", ")}. A sieve analysis is by mass.`,
    );
  return loadSizeTable(source === "-" ? "/dev/stdin" : source, { basis, form, within, unit, decimal });
}

export function addMomentsCommand(program: Command): void {
  program
    .command("moments")
    .description("the moments and mean diameters of a distribution or a sieve table")
    .argument(
      "<source>",
      'a table, a YAML or JSON file, or a distribution such as "{name: lognormal, mean: 80e-6, deviation: 30e-6}"',
    )
    .option("--count <count>", "the number of moments", positiveInteger, 6)
    .addOption(new Option("--basis <basis>", "what a table's values measure").choices(TABLE_BASES))
    .addOption(
      new Option("--form <form>", "shares by bin (the default), densities, or cumulative shares").choices(TABLE_FORMS),
    )
    .addOption(
      new Option("--within <spread>", "how the values lie within a bin (default: uniform)").choices(TABLE_SPREADS),
    )
    .option("--unit <metres>", "the size of the table's unit, such as 1e-6", anyNumber)
    .option("--number-density <count>", "scale to this m0", anyNumber)
    .option("--volume-fraction <share>", "scale to this volume of spheres", anyNumber)
    .addOption(decimalOption())
    .option("--json", "print JSON instead of CSV")
    .action((source: string, flags: Flags) => {
      const { count, numberDensity, volumeFraction } = flags,
        distribution = distributionOf(source, flags);
      const moments = momentsOf(distribution, count, { numberDensity, volumeFraction }),
        means = { ...statistics(momentsOf(distribution, 5)) };
      if (flags.json) console.log(JSON.stringify({ moments, ...means }, undefined, 2));
      else
        process.stdout.write(
          csvRow([...moments.map((_, k) => `m${k}`), ...Object.keys(means)]) +
            csvRow([...moments, ...Object.values(means)]),
        );
    });
}
