// Builds every WebAssembly module. Run with --check, it only type-checks them.
import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const MODULES = {
  solvers: ["simd", "scalar", "simd-shared", "scalar-shared"],
  moments: ["simd", "scalar"],
  math: ["scalar"],
};

export async function buildKernels({ check = false } = {}) {
  const queue = Object.entries(MODULES).flatMap(([entry, targets]) =>
    targets.filter((target) => !check || !target.endsWith("shared")).map((target) => [entry, target]),
  );
  const compileNext = async () => {
    for (let job; (job = queue.shift());) {
      const command = ["scripts/build/compile.js", ...job, ...(check ? ["--check"] : [])];
      const { stderr } = await promisify(execFile)(process.execPath, command).catch((error) => {
        console.error(error.stderr);
        process.exit(1);
      });
      process.stderr.write(stderr);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, compileNext));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildKernels({ check: process.argv.includes("--check") });
