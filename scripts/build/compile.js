// Compiles one entry of assembly/entries for one target of asconfig.json into src/generated.
// Usage: node compile.js ENTRY TARGET [--check]
import { writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import asc from "assemblyscript/asc";
import { Bindings } from "./bindings.js";

const [entry, target, check] = process.argv.slice(2);
// With SPUME_PROFILE set, functions keep their names, for `node --cpu-prof`.
const names = process.env.SPUME_PROFILE ? ["--debug"] : [];
// spume/moments has a limit on its size. Less inlining saves 3 kB of it, and costs 3 % of its speed.
const size = entry === "moments" ? ["--shrinkLevel", "1"] : [];
let binary;
Bindings.entry = entry;
const { error } = await asc.main(
  [
    `assembly/entries/${entry}.ts`,
    "--baseDir",
    process.cwd(),
    "--target",
    target,
    ...(check ? ["--noEmit", "--optimizeLevel", "0"] : ["--outFile", "module.wasm"]),
    ...names,
    ...size,
  ],
  { stderr: process.stderr, transforms: [Bindings], writeFile: (_name, bytes) => void (binary = bytes) },
);
if (error) {
  console.error(`${entry} (${target}): ${error.message}`);
  process.exit(1);
}
if (!check) {
  // Base64 hides repetition from a server's gzip, so the binary is compressed first.
  const text = deflateRawSync(binary, { level: 9 }).toString("base64");
  writeFileSync(`src/generated/${entry}-${target}.ts`, `export const wasm: string = "${text}";\n`);
  writeFileSync(`src/generated/${entry}-${target}.json`, JSON.stringify(Bindings.record));
}
