// npm run validate [-- --full] [filter]: runs the validation tests, and writes docs/validation.md from what they record.
// The records of checks that did not run are kept, in docs/validation.json.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";

const STORE = "docs/validation.json",
  LOG = "build/validation.jsonl";
const COLUMNS = ["id", "title", "size", "metric", "origin", "reference", "tolerance", "measured", "passed"];
const {
  values: { full },
  positionals: filters,
} = parseArgs({ options: { full: { type: "boolean" } }, allowPositionals: true });

mkdirSync("build", { recursive: true });
writeFileSync(LOG, "");
const args = [
  "node_modules/vitest/vitest.mjs",
  "run",
  "test/validation",
  ...(filters.length > 0 ? ["-t", filters.join("|")] : []),
  ...(full ? ["--no-file-parallelism"] : []),
];
const { status } = spawnSync(process.execPath, args, {
  stdio: "inherit",
  env: { ...process.env, SPUME_RECORDS: resolve(LOG), SPUME_FULL: full ? "1" : "" },
});
const fresh = readFileSync(LOG, "utf8")
  .split("\n")
  .filter(Boolean)
  .map((line) => JSON.parse(line));
if (fresh.length === 0) {
  console.error("No check ran.");
  process.exit(status || 2);
}

const testOf = ({ id, size, title }) => `${id} ${size === "full" ? 1 : 0} ${title}`,
  ran = new Set(fresh.map(testOf));
const isSuperseded = (record) => ran.has(testOf(record)) || (filters.length === 0 && (full || record.size === "quick"));
const stored = existsSync(STORE)
  ? JSON.parse(readFileSync(STORE, "utf8")).map((row) => Object.fromEntries(COLUMNS.map((name, i) => [name, row[i]])))
  : [];
const records = [...stored.filter((record) => !isSuperseded(record)), ...fresh].sort((a, b) =>
  testOf(a) < testOf(b) ? -1 : Number(testOf(a) > testOf(b)),
);
writeFileSync(
  STORE,
  `[\n${records.map((record) => JSON.stringify(COLUMNS.map((name) => record[name]))).join(",\n")}\n]\n`,
);

const failed = records.filter(({ passed }) => !passed).length,
  cell = (text) => text.replaceAll("|", "\\|");
const lines = [
  `# Validation

${records.length} checks on ${new Set(records.map(({ id }) => id)).size} cases; ${failed === 0 ? "all pass" : `${failed} fail`}. \`npm run validate\` runs them and writes this page.
\`npm run validate -- --full\` adds the full sizes, and a further word runs only the cases that contain it.

This is verification: it shows that the equations are solved as stated. Only the single droplet is held against an experiment, Nomura's.
A reference is **exact** (a closed form, an accurately solved equation or a conservation law), from the **paper**, or from an
**independent** implementation of the same method. Some of the last kind pin a closure's known failure, and say so.`,
];
for (const [index, record] of records.entries()) {
  const before = records[index - 1],
    { id, title, size, metric, origin, reference, tolerance, measured, passed } = record;
  if (before?.id !== id) lines.push(`\n## ${id}`);
  if (!before || testOf(before) !== testOf(record)) {
    lines.push(
      `\n${title[0].toUpperCase()}${title.slice(1)}${size === "full" ? " (full size)" : ""}:\n\n| metric | reference | origin | measured |\n|---|---|---|---|`,
    );
  }
  lines.push(
    `| ${cell(metric)} | ${cell(`${reference} ${tolerance}`.trim())} | ${origin} | ${cell(measured)}${passed ? "" : " **failed**"} |`,
  );
}
writeFileSync("docs/validation.md", `${lines.join("\n")}\n`);
console.log(`docs/validation.md: ${records.length} checks, ${failed} failed.`);
process.exit(status);
