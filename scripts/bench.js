// npm run bench [-- filter] [--json] [--rounds N]: measures the variants of each benchmark in turn, round after round, so that
// a change in the machine's speed touches them alike. Prints medians and ratios, and writes build/bench.json.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";

/** Results of two variants may differ by this, relative to their size. */
const AGREEMENT = 1e-6;

const { values: flags, positionals: filters } = parseArgs({
  options: { json: { type: "boolean" }, rounds: { type: "string", default: "7" } },
  allowPositionals: true,
});
const ROUNDS = Number(flags.rounds);
if (!Number.isInteger(ROUNDS) || ROUNDS < 1) {
  console.error(`--rounds must be a whole number from 1, not ${flags.rounds}.`);
  process.exit(2);
}
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const short = (value) => String(Number(value.toPrecision(3)));

function disagreement(result, reference) {
  if (result.length !== reference.length) return Infinity;
  const floor =
    reference.reduce((most, value) => Math.max(most, Math.abs(value)), 0) *
    (reference.every((value) => value > 0) ? 0 : 1e-3);
  return reference.reduce(
    (worst, value, i) => Math.max(worst, Math.abs(result[i] - value) / (Math.abs(value) + floor)),
    0,
  );
}

/** `targets` bounds a variant's ratio to the first as [least, most]; `most` bounds the values themselves. */
async function measure({ name, unit, variants, rounds = ROUNDS, targets = {}, most, compare = true }) {
  const entries = Object.entries(await variants()).filter(([, run]) => run);
  const samples = entries.map(() => []),
    results = [],
    errors = [];
  for (let round = rounds > 1 ? -1 : 0; round < rounds; round++) {
    for (const [index, [, run]] of entries.entries()) {
      const { value, result, error } = await run();
      if (round >= 0) samples[index].push(value);
      results[index] = result;
      errors[index] = error;
    }
  }
  return entries.map(([variant], index) => {
    const value = median(samples[index]),
      ratio = median(samples[index].map((sample, round) => sample / samples[0][round]));
    // Other work on the host only ever slows a variant down, and not each alike. The best rounds show what they do without it.
    const [best, bestOfFirst] = [index, 0].map((own) => (rounds > 1 ? Math.min(...samples[own]) : undefined));
    const difference = compare && index > 0 && results[index] ? disagreement(results[index], results[0]) : undefined;
    if (difference !== undefined && !(difference <= AGREEMENT))
      throw new Error(`${name}: ${variant} differs from ${entries[0][0]} by ${difference}`);
    const [least, highest] = targets[variant] ?? [];
    const target = most
      ? `≤ ${most} ${unit}`
      : least && highest
        ? `${least} to ${highest}`
        : highest
          ? `≤ ${highest}`
          : least
            ? `≥ ${least}`
            : undefined;
    const met = target && (most ? value <= most : ratio >= least && ratio <= (highest ?? Infinity));
    return {
      benchmark: name,
      variant,
      median: value,
      unit,
      ratio,
      best,
      bestRatio: best && best / bestOfFirst,
      error: errors[index],
      difference,
      target,
      met,
    };
  });
}

mkdirSync("build", { recursive: true });
const benchmarks = [];
for (const file of readdirSync("bench/suites").sort())
  benchmarks.push(...(await import(`../bench/suites/${file}`)).default);
const chosen = benchmarks.filter(
  ({ name }) => filters.length === 0 || filters.some((filter) => name.toLowerCase().includes(filter.toLowerCase())),
);
if (chosen.length === 0) {
  console.error(`No benchmark matches. There are:\n${benchmarks.map(({ name }) => `  ${name}`).join("\n")}`);
  process.exit(2);
}

const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`,
  rows = [];
const print = flags.json ? () => {} : console.log;
print(
  `${machine}\n\n| benchmark | variant | median | over the first | best | target or error |\n|---|---|---|---|---|---|`,
);
for (const benchmark of chosen) {
  for (const [index, row] of (await measure(benchmark)).entries()) {
    const verdict = row.target
      ? `${row.target}${row.met ? "" : ", **missed**"}`
      : row.error === undefined
        ? ""
        : `error ${row.error.toExponential(0)}`;
    const best = row.best ? short(index === 0 ? row.best : row.bestRatio) : "";
    print(
      `| ${index === 0 ? row.benchmark : ""} | ${row.variant} | ${short(row.median)} ${index === 0 ? row.unit : ""} | ${index > 0 ? short(row.ratio) : ""} | ${best} | ${verdict} |`,
    );
    rows.push(row);
  }
}
const json = `${JSON.stringify({ machine, rows }, undefined, 2)}\n`;
writeFileSync("build/bench.json", json);
if (flags.json) process.stdout.write(json);
