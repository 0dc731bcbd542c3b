import { readdirSync } from "node:fs";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** AssemblyScript puts `@inline` on functions, where TypeScript's parser allows no decorator. Blanks keep the columns. */
const assemblyScript = {
  preprocess: (text) => [text.replaceAll("@inline", "       ")],
  postprocess: (lists) => lists.flat(),
};

/** Each folder of src may import those on the lines below its own. */
const LAYERS = [["node", "web"], ["run", "output"], ["solvers"], ["case", "mesh", "moments"], ["runtime"]];
const ENGINE_DEPENDENT = [
  "exp",
  "expm1",
  "log",
  "log1p",
  "log2",
  "log10",
  "pow",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "atan2",
  "sinh",
  "cosh",
  "tanh",
  "cbrt",
  "hypot",
  "random",
];

function importRules(folder, depth, ...more) {
  const above = depth === 0 ? LAYERS[0].filter((other) => other !== folder) : LAYERS.slice(0, depth).flat();
  const patterns = [
    { regex: `^(\\.\\./)+(${above.join("|")})/`, message: "Imports run one way: see docs/architecture.md." },
    ...(folder === "node" ? [] : [{ regex: "^node:", message: "Only src/node may use Node's modules." }]),
    ...more,
  ];
  return { "no-restricted-imports": ["error", { patterns }] };
}

/** Each has a folder in src/solvers, and an entry for its kernels. */
const SOLVERS = readdirSync(new URL("assembly/entries/solvers", import.meta.url)).map((file) =>
  file.replace(".ts", ""),
);

function solverRules(own) {
  const regex = `^(\\.\\.?/)+(${SOLVERS.filter((other) => other !== own).join("|")})/`;
  return importRules("solvers", 2, { regex, message: "Only the registry imports a solver: move what two need down." });
}

const layering = [
  ...LAYERS.flatMap((layer, depth) =>
    layer.map((folder) => ({ files: [`src/${folder}/**`], rules: importRules(folder, depth) })),
  ),
  { files: ["src/solvers/**"], ignores: ["src/solvers/registry.ts"], rules: solverRules() },
  ...SOLVERS.map((own) => ({ files: [`src/solvers/${own}/**`], rules: solverRules(own) })),
];

export default defineConfig(
  { ignores: ["dist", "build", "runs", "src/generated"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_+", ignoreRestSiblings: true }] },
  },
  { files: ["src/**"], rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" } },
  {
    files: ["src/{run,solvers,case,mesh,moments,runtime}/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...ENGINE_DEPENDENT.map((property) => ({
          object: "Math",
          property,
          message: "Engines differ here; use the kernels' function.",
        })),
      ],
      "no-restricted-syntax": [
        "error",
        { selector: "[operator=/^\\*\\*/]", message: "Engines differ here; multiply, or use the kernels' pow." },
      ],
    },
  },
  layering,
  { files: ["assembly/**/*.ts"], processor: assemblyScript },
  // AssemblyScript has 64-bit integers.
  { files: ["assembly/**"], rules: { "no-loss-of-precision": "off" } },
);
