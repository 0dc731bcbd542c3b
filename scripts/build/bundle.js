// The package: ES modules with every dependency inside, so that a page can import them with no build step.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { jsonSchema } from "../reference/json-schema.js";
import { outlines } from "../reference/outlines.js";

const common = {
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  outdir: "dist",
  metafile: true,
  minifySyntax: true,
  legalComments: "none",
  logLevel: "warning",
};

/** Some dependencies are CommonJS, and ask for Node's own modules with `require`. This hands them over as imports. */
const builtinsAsImports = {
  name: "builtins-as-imports",
  setup(builder) {
    builder.onResolve({ filter: /^(node:.*|events|readline|process|buffer|stream)$/ }, ({ path, kind }) =>
      kind === "require-call" ? { path: path.replace("node:", ""), namespace: "required" } : { path, external: true },
    );
    builder.onResolve({ filter: /./, namespace: "required" }, ({ importer }) => ({
      path: importer,
      namespace: "imported",
    }));
    builder.onLoad({ filter: /./, namespace: "required" }, () => ({
      contents: 'module.exports = require("it").default;',
    }));
    builder.onLoad({ filter: /./, namespace: "imported" }, ({ path }) => ({
      contents: `export { default } from "node:${path}";`,
    }));
  },
};

const LONG_CASE = 20_000;

/** The playground fetches a case that holds a mesh when it is chosen, and not with its first load. */
const longCasesAsFiles = {
  name: "long-cases-as-files",
  setup(builder) {
    builder.onLoad({ filter: /generated.cases\.ts$/ }, ({ path }) => {
      const cases = JSON.parse(/= (.*);/s.exec(readFileSync(path, "utf8"))[1]);
      mkdirSync("dist/playground", { recursive: true });
      for (const own of cases.filter(({ text }) => text.length > LONG_CASE)) {
        writeFileSync(`dist/playground/${own.id}.yaml`, own.text);
        own.text = "";
      }
      return { contents: `export const BUNDLED_CASES = ${JSON.stringify(cases)};` };
    });
  },
};

export async function bundle() {
  for (const name of readdirSync("dist")) rmSync(`dist/${name}`, { recursive: true });
  const entryPoints = {
    index: "src/web/library.ts",
    moments: "src/moments/index.ts",
    "index.node": "src/node/library.ts",
    node: "src/node/index.ts",
    cli: "src/node/cli.ts",
    "sweep-worker": "src/node/sweep/worker.ts",
  };
  const { metafile } = await build({
    ...common,
    entryPoints,
    chunkNames: "chunks/[name]-[hash]",
    platform: "browser",
    plugins: [builtinsAsImports],
    external: ["koffi"],
  });
  chmodSync("dist/cli.js", 0o755);
  writeFileSync("dist/case.schema.json", JSON.stringify(jsonSchema(await outlines())));
  // One file, which is its own worker's script too.
  await build({ ...common, splitting: false, minify: true, entryPoints: ["src/web/element.ts"] });
  const playground = await build({
    ...common,
    minify: true,
    outdir: "dist/playground",
    plugins: [longCasesAsFiles],
    entryPoints: {
      main: "src/web/playground/main.ts",
      engine: "src/web/engine.ts",
      style: "src/web/playground/style.css",
    },
  });
  copyFileSync("src/web/playground/index.html", "dist/playground/index.html");
  writeLicences(Object.keys({ ...metafile.inputs, ...playground.metafile.inputs }));
  copyFileSync("dist/THIRD-PARTY-LICENSES.txt", "dist/playground/THIRD-PARTY-LICENSES.txt");
  const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(
    process.execPath,
    [compiler, "--noCheck", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"],
    { stdio: "inherit" },
  );
}

function writeLicences(inputs) {
  const packages = new Set(inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  const notices = [...packages, "node_modules/assemblyscript"].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const files = readdirSync(folder).filter((file) => /^(licen[sc]e|notice)/i.test(file));
    return [`==== ${name} ${version} ====`, ...files.map((file) => readFileSync(`${folder}/${file}`, "utf8"))].join(
      "\n\n",
    );
  });
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n\n"));
}
