import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      "spume/moments": source("moments/index.ts"),
      "spume/node": source("node/index.ts"),
      spume: source("node/library.ts"),
    },
  },
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: process.env.SPUME_FULL ? 3_600_000 : 240_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
  },
});
