// Brings a clone to a working state: installs the tools if they are missing or out of date, then builds what is.
import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { whenChanged } from "./build/fingerprint.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
await whenChanged(
  "node_modules/.stamp",
  () => ["package-lock.json"],
  () => {
    console.error("Installing the build tools ...");
    execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", {
      stdio: ["ignore", 2, 2],
    });
  },
);
await import("./build.js");
