// Data that the package carries as source, so that it needs no path at run time.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { inflateRawSync } from "node:zlib";
import zopfli from "@gfx/zopfli";
import { build } from "esbuild";
import { parse } from "yaml";
import { filesUnder, whenChanged } from "./fingerprint.js";

function writeModule(name, constants) {
  const lines = Object.entries(constants).map(
    ([declaration, value]) => `export const ${declaration} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(`src/generated/${name}.ts`, lines.join(""));
}

/** Joins the two builds of spume/moments, which has a limit on its size. */
async function weaveMoments() {
  const { outputFiles } = await build({ entryPoints: ["src/moments/twin-binaries.ts"], write: false });
  const { weave } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  const binaries = ["simd", "scalar"].map((target) =>
    inflateRawSync(Buffer.from(readFileSync(`src/generated/moments-${target}.ts`, "utf8").split('"')[1], "base64")),
  );
  const { stream, lengths } = weave(...binaries);
  // Zopfli writes the same format as zlib, 5 % shorter.
  const packed = await zopfli.deflateAsync(stream, { numiterations: 15 });
  writeModule("moments-twins", { "wasm: string": Buffer.from(packed).toString("base64"), lengths });
}

export async function embed() {
  const twins = ["src/generated/moments-simd.ts", "src/generated/moments-scalar.ts", "src/moments/twin-binaries.ts"];
  await whenChanged("src/generated/moments-twins.stamp", () => [...twins, "scripts/build/embed.js"], weaveMoments);
  const cases = filesUnder("cases")
    .filter((path) => path.endsWith(".yaml"))
    .map((path) => {
      const text = readFileSync(path, "utf8");
      const { title, description } = parse(text);
      return { id: basename(path, ".yaml"), solver: basename(dirname(path)), title, description, text };
    });
  writeModule("cases", {
    BUNDLED_CASES: cases.sort((a, b) => (`${a.solver} ${a.id}` < `${b.solver} ${b.id}` ? -1 : 1)),
  });
  writeModule("version", { "VERSION: string": JSON.parse(readFileSync("package.json", "utf8")).version });

  const script = async (entry, options) =>
    (
      await build({
        entryPoints: [entry],
        bundle: true,
        write: false,
        minify: true,
        target: "es2022",
        legalComments: "none",
        ...options,
      })
    ).outputFiles[0].text;
  writeModule("workers", {
    "nodeWorker: string": await script("src/node/worker.ts", { platform: "node", format: "cjs" }),
    "webWorker: string": await script("src/web/crew-worker.ts"),
  });
  // As a function, so that the element can both call it and make a blob of its text.
  writeFileSync(
    "src/generated/engine.ts",
    `// @ts-nocheck\nexport function engine(): void {\n${await script("src/web/engine.ts")}}\n`,
  );
}
