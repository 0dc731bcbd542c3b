// Where `<spume-view>` gets its worker from, with no file beside it and no help from a bundler.
import { engine } from "../generated/engine.js";
import { WORKER_NAME } from "./protocol.js";

/** This script: the package's own file, or the bundle that it has been built into. */
const OWN_URL =
  (import.meta.url as string | undefined) ??
  (globalThis.document?.currentScript as HTMLScriptElement | null)?.src ??
  globalThis.location?.href;

if (typeof document === "undefined" && Reflect.get(globalThis, "name") === WORKER_NAME) {
  engine();
  // The rest of a bundle is the page's own code, which must not run here.
  onerror = () => true;
  throw new Error("The worker has what it needs from this script.");
}

let blobUrl: string | undefined;

/** A blob is tried first, unless this is the package's own file: a policy may allow either. */
export function workerUrls(): string[] {
  blobUrl ??= URL.createObjectURL(new Blob([`(${String(engine)})()`], { type: "text/javascript" }));
  const url = new URL(OWN_URL, location.href);
  return url.origin !== location.origin
    ? [blobUrl]
    : url.pathname.endsWith("/dist/element.js")
      ? [OWN_URL, blobUrl]
      : [blobUrl, OWN_URL];
}
