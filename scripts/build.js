// Builds what is out of date: the kernels and other embedded data into src/generated, then the package into dist.
// With --quick it renews only what a test with SIMD needs.
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundle } from "./build/bundle.js";
import { embed } from "./build/embed.js";
import { whenChanged } from "./build/fingerprint.js";
import { buildKernels } from "./build/kernels.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
for (const folder of ["src/generated", "dist"]) mkdirSync(folder, { recursive: true });

const isQuick = process.argv.includes("--quick");
await buildKernels(isQuick ? { only: ["simd"] } : {});
await embed();
if (!isQuick) {
  await whenChanged(
    "dist/.stamp",
    () => ["src", "tsconfig.json", "scripts/build", "scripts/reference", "package.json"],
    () => {
      console.error("Building the package ...");
      return bundle();
    },
  );
}
