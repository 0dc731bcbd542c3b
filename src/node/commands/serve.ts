import { once } from "node:events";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError } from "commander";
import { SpumeError, messageOf } from "../../runtime/errors.js";
import { makeFolder, writeWhole } from "../files.js";

const DEFAULT_PORT = 8350;
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
/** The first two make the page cross-origin isolated, which threads need. */
const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

/** The playground's files, by name. A request is only ever looked up here, and never turned into a path. */
function playgroundFiles(): Map<string, Uint8Array> {
  const folder = fileURLToPath(new URL("playground", import.meta.url));
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Expected a port from 0 to 65535.");
  return Number(text);
}

async function serve(port: number | undefined): Promise<void> {
  const files = playgroundFiles();
  const server = createServer(({ method, url = "/" }, response) => {
    const name = url.replace(/\?.*/s, "").slice(1) || "index.html",
      body = files.get(name);
    const status = method !== "GET" && method !== "HEAD" ? 405 : body ? 200 : 404;
    response.writeHead(status, {
      ...HEADERS,
      "Content-Type": `${(status === 200 && TYPES[extname(name)]) || "text/plain"}; charset=utf-8`,
    });
    response.end(status === 200 ? body : "The playground has no such file.\n");
  });
  const listen = (wanted: number): Promise<unknown> => once(server.listen(wanted, "127.0.0.1"), "listening");
  // If the usual port is taken, any free one will do.
  await listen(port ?? DEFAULT_PORT).catch((error: unknown) => {
    if (port === undefined) return listen(0);
    throw new SpumeError("invalid-argument", `Cannot listen on port ${port}: ${messageOf(error)}.`);
  });
  console.log(`The playground is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl-C stops it)`);
}

function exportTo(folder: string, overwrite: boolean): void {
  const files = playgroundFiles(),
    taken = [...files.keys()].find((name) => existsSync(join(folder, name)));
  if (taken && !overwrite)
    throw new SpumeError("file", `${folder} already holds ${taken}. Choose another folder, or add --overwrite.`);
  makeFolder(folder);
  for (const [name, bytes] of files) writeWhole(join(folder, name), bytes);
  console.log(`Wrote the playground to ${folder}. Any static host can serve it.`);
}

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("serve the playground on this machine only")
    .option("--port <port>", `the port; 0 is any free one (default: ${DEFAULT_PORT}, if it is free)`, portNumber)
    .option("--export <folder>", "write the playground as static files instead")
    .option("--overwrite", "replace an earlier export")
    .action((flags: { port?: number; export?: string; overwrite?: boolean }) =>
      flags.export === undefined ? serve(flags.port) : exportTo(flags.export, flags.overwrite ?? false),
    );
}
