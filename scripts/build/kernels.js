// Builds the WebAssembly modules that are out of date. Run with --check, it only type-checks all of them.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { whenChanged } from "./fingerprint.js";

const SOLVER_TARGETS = ["simd", "scalar"];
const TOOLS = [
  "assembly/lanes",
  "asconfig.json",
  "scripts/build/compile.js",
  "scripts/build/bindings.js",
  "node_modules/assemblyscript/package.json",
];
const solverModules = () =>
  readdirSync("assembly/entries/solvers")
    .sort()
    .map((file) => basename(file, ".ts"));
const recordOf = (entry, target) => `src/generated/${entry}-${target}.json`;
const read = (path) => JSON.parse(readFileSync(path, "utf8"));

async function compile(...command) {
  const { stderr } = await promisify(execFile)(process.execPath, ["scripts/build/compile.js", ...command]).catch(
    (error) => {
      console.error(error.stderr);
      process.exit(1);
    },
  );
  process.stderr.write(stderr);
}

/** A module is out of date when one of the files that it was last compiled from has changed. */
function refresh(entry, target) {
  const record = recordOf(entry, target);
  const inputs = () => [...TOOLS, ...(existsSync(record) ? read(record).sources.filter(existsSync) : [])];
  const make = () => {
    console.error(`Compiling ${entry} to WebAssembly (${target}) ...`);
    return compile(entry, target);
  };
  return whenChanged(`src/generated/${entry}-${target}.stamp`, inputs, make, process.env.SPUME_PROFILE);
}

/** The TypeScript view of some modules. Kernels and blocks of one name must be the same in all. */
function writeBindings(name, entries, target) {
  const merged = { layouts: {}, blockLayouts: {}, enums: {} };
  for (const entry of entries) {
    for (const [kind, known] of Object.entries(merged)) {
      for (const [key, value] of Object.entries(read(recordOf(entry, target))[kind])) {
        if (JSON.stringify((known[key] ??= value)) !== JSON.stringify(value))
          throw new Error(`${entry}: another module has a different ${key}`);
      }
    }
  }
  const { enums, ...layouts } = merged;
  const lines = Object.entries({ ...layouts, ...enums }).map(
    ([key, value]) => `export const ${key} = ${JSON.stringify(value)} as const;\n`,
  );
  writeFileSync(`src/generated/${name}.ts`, lines.join(""));
}

function writeModuleTable(names) {
  const loaders = (name) =>
    SOLVER_TARGETS.map((target) => `${target}: () => import("./solvers/${name}-${target}.js")`).join(", ");
  writeFileSync(
    "src/generated/modules.ts",
    `export const BINARIES = {\n${names.map((name) => `  "${name}": { ${loaders(name)} },\n`).join("")}};\n`,
  );
}

/** `only` names the targets to renew. Another is compiled only if it never has been. */
export async function buildKernels({ check = false, only = SOLVER_TARGETS } = {}) {
  mkdirSync("src/generated/solvers", { recursive: true });
  const solvers = solverModules().map((name) => `solvers/${name}`);
  const modules = [
    ...solvers.map((entry) => [entry, SOLVER_TARGETS]),
    ["moments", ["simd", "scalar"]],
    ["math", ["scalar"]],
  ];
  const isWanted = (entry, target) =>
    check || only.includes(target) || !entry.startsWith("solvers") || !existsSync(recordOf(entry, target));
  const queue = modules.flatMap(([entry, targets]) =>
    targets.filter((target) => isWanted(entry, target)).map((target) => [entry, target]),
  );
  const compileNext = async () => {
    for (let job; (job = queue.shift());) await (check ? compile(...job, "--check") : refresh(...job));
  };
  await Promise.all(Array.from({ length: availableParallelism() }, compileNext));
  if (check) return;
  writeBindings("solvers", solvers, only[0]);
  for (const entry of ["moments", "math"]) writeBindings(entry, [entry], "scalar");
  writeModuleTable(solverModules());
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildKernels({ check: process.argv.includes("--check") });
