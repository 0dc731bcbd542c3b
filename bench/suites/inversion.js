import { mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { SETS, inverting, measuredProcess, twoLognormalSets, wheeler, wheelerUnit } from "../variants.js";

const gauss = (nodes) => ({
  name: `inversion, Gauss, ${nodes} nodes`,
  unit: "ns a set",
  targets: { c: [nodes === 2 ? 3 : 10] },
  variants() {
    const rows = twoLognormalSets(2 * nodes),
      options = { momentCount: 2 * nodes, method: "qmom", support: "positive" };
    return {
      simd: inverting(rows, options),
      scalar: inverting(rows, { ...options, kernels: "scalar" }),
      c: wheeler(nodes, rows),
    };
  },
});

const againstUnit = (title, options, targets) => ({
  name: `inversion, ${title}`,
  unit: "ns a set",
  targets,
  variants() {
    const rows = twoLognormalSets(options.momentCount);
    return {
      simd: inverting(rows, options, 10),
      scalar: inverting(rows, { ...options, kernels: "scalar" }, 10),
      "c, Gauss 3": wheelerUnit(),
    };
  },
});

function bundledSize() {
  const { outputFiles } = buildSync({
    stdin: { contents: 'export * from "spume/moments";', resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return { value: gzipSync(outputFiles[0].contents).length / 1000 };
}

function millionRows() {
  const sets = twoLognormalSets(6),
    lines = Array.from({ length: SETS }, (_, i) => `${sets.subarray(6 * i, 6 * i + 6).join(",")}\n`);
  mkdirSync("build", { recursive: true });
  writeFileSync("build/million.csv", lines.join("").repeat(Math.ceil(1e6 / SETS)));
  const peak =
    (...args) =>
    () => ({
      value: measuredProcess(["dist/cli.js", "invert", "build/million.csv", "--support", "positive", ...args])
        .megabytes,
    });
  return { csv: peak(), json: peak("--json") };
}

export default [
  ...[2, 3, 4, 5].map(gauss),
  ...["lognormal", "gamma"].map((kernel) =>
    againstUnit(`EQMOM, 2 ${kernel} kernels`, { method: `eqmom-${kernel}`, momentCount: 5 }, { "c, Gauss 3": [0.5] }),
  ),
  againstUnit("GQMOM, gamma, 8 nodes", { method: "gqmom-gamma", momentCount: 5, nodes: 8 }),
  {
    name: "inversion, spume/moments bundled and gzipped",
    unit: "kB",
    rounds: 1,
    most: 60,
    variants: () => ({ size: bundledSize }),
  },
  { name: "inversion, peak memory for a million rows", unit: "MB", rounds: 1, most: 200, variants: millionRows },
];
