import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.js");

/** An empty folder that lasts for one test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "spume-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function node(args: string[], cwd: string, input?: string | Uint8Array) {
  return spawnSync(process.execPath, args, { cwd, input, encoding: "utf8", maxBuffer: 1e9, timeout: 200_000 });
}

export const spume = (args: string[], cwd = ROOT, input?: string | Uint8Array) => node([CLI, ...args], cwd, input);

/** Starts the command line without waiting for it. */
export function startSpume(args: string[], cwd: string) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (piece) => (output[name] += piece));
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, output, ended: new Promise((resolve) => child.on("close", resolve)) };
}

export async function until(condition: () => unknown) {
  for (let waited = 0; !condition(); waited += 5) {
    if (waited > 60_000) throw new Error(`Still false after a minute: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
