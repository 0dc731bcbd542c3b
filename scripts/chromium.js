// Chromium, for the tests, the benchmark and the pictures, and a server on loopback for it to visit.
import { once } from "node:events";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** The browser that `CHROMIUM` names, or the first on the path. */
export const chromiumPath =
  process.env.CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

export function launch() {
  const quiet = ["quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
  return chromium.launch({ executablePath: chromiumPath, args: ["--disable-gpu", "--no-first-run", ...quiet] });
}

/** A plain static host. `served` lists the files that it has sent. */
export async function host(folder, headers = {}) {
  const served = [];
  const server = createServer((request, response) => {
    const path = join(folder, new URL(request.url, "http://host").pathname.replace(/\/$/, "/index.html"));
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404, headers).end();
    served.push(path);
    response.writeHead(200, { ...headers, "Content-Type": `${TYPES[extname(path)] ?? "text/plain"}; charset=utf-8` });
    response.end(readFileSync(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    served,
    close: () => void server.close().closeAllConnections(),
  };
}
