// Builds what is out of date: the kernels and other embedded data into src/generated, then the package into dist.
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundle } from "./build/bundle.js";
import { embed } from "./build/embed.js";
import { whenChanged } from "./build/fingerprint.js";
import { buildKernels } from "./build/kernels.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
for (const folder of ["src/generated", "dist"]) mkdirSync(folder, { recursive: true });

const tools = ["scripts/build", "package.json"];
await whenChanged(
  "src/generated/.stamp",
  ["assembly", "asconfig.json", ...tools],
  () => {
    console.error("Compiling the kernels to WebAssembly ...");
    return buildKernels();
  },
  process.env.SPUME_PROFILE,
);
await embed();
await whenChanged("dist/.stamp", ["src", "tsconfig.json", ...tools], () => {
  console.error("Building the package ...");
  return bundle();
});
