// The page's side of one worker.
import { SpumeError, messageOf } from "../runtime/errors.js";
import { type Reply, type Requests, WORKER_NAME } from "./protocol.js";

/** Starts the first of these scripts that the page may run as a worker. */
async function startWorker(urls: readonly string[], signal: AbortSignal): Promise<Worker> {
  for (const url of urls) {
    const worker = await new Promise<Worker | undefined>((resolve) => {
      const attempt = new Worker(url, { name: WORKER_NAME, type: "module" });
      signal.addEventListener("abort", () => attempt.terminate());
      attempt.onmessage = () => resolve(attempt);
      attempt.onerror = () => resolve(undefined);
    }).catch(() => undefined);
    if (worker) return worker;
    if (signal.aborted) break;
  }
  throw new SpumeError(
    "run-failed",
    "The page may not start a worker. Allow `worker-src blob:` in its content security policy.",
  );
}

export class Session {
  private readonly worker: Promise<Worker>;
  private readonly life = new AbortController();
  private readonly waiting: ((reply: Reply) => void)[] = [];

  constructor(urls: readonly string[]) {
    this.worker = startWorker(urls, this.life.signal).then((worker) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data);
      worker.onerror = ({ message }) => this.failAll("run-failed", `The worker failed: ${message}`);
      return worker;
    });
  }

  request<Kind extends keyof Requests>(kind: Kind, body: Requests[Kind][0]): Promise<Requests[Kind][1]> {
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply): void =>
        "error" in reply
          ? reject(new SpumeError(reply.error.code, reply.error.message, reply.error.path))
          : resolve(reply.value as Requests[Kind][1]);
      this.waiting.push(settle);
      this.worker
        .then((worker) => worker.postMessage({ kind, body }))
        .catch((error: unknown) => {
          if (this.waiting.includes(settle)) this.waiting.splice(this.waiting.indexOf(settle), 1);
          reject(
            error instanceof SpumeError
              ? error
              : new SpumeError(
                  "invalid-case",
                  `A case that runs in a worker must be plain data, without functions (${messageOf(error)}).`,
                ),
          );
        });
    });
  }

  /** Ends the worker at once, whatever it is doing. */
  close(): void {
    this.life.abort();
    this.failAll("cancelled", "The view was closed.");
  }

  private failAll(code: SpumeError["code"], message: string): void {
    for (const settle of this.waiting.splice(0)) settle({ error: { code, message } });
  }
}
